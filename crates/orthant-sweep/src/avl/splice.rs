//! Adding and removing a leaf, together with one inner node.

use super::slot::{NONE, Node, Side};
use super::{Handle, LinkedAvl};

impl<T> LinkedAvl<T> {
    /// Inserts an item before the live place `next`, or at the end.
    #[inline]
    pub(crate) fn attach(&mut self, item: T, next: Option<Handle>) -> Handle {
        let new = self.occupy(item);
        self.splice(new, next);
        Handle { slot: new, generation: self.at(new).generation }
    }

    fn splice(&mut self, new: u32, next: Option<Handle>) {
        let next = next.map_or(NONE, |next| next.slot);
        let previous = *self.link_mut(next, Side::Left);
        self.at_mut(new).links = [previous, next];
        *self.link_mut(previous, Side::Right) = new;
        *self.link_mut(next, Side::Left) = new;

        // An inner node takes the place of an old neighbour, with it and the new leaf as children.
        let (old, [left, right]) = match (previous, next) {
            (NONE, NONE) => return self.hang(Node::leaf(new), None),
            (_, NONE) => (previous, [previous, new]),
            _ => (next, [new, next]),
        };
        self.hang(Node::inner(left), self.hook(Node::leaf(old)));
        self.adopt(left, [Node::leaf(left), Node::leaf(right)], 0);
        self.rebalance_after_growth(Node::inner(left));
    }

    /// Removes a live leaf. Its sibling takes the place of their parent.
    #[inline]
    pub(super) fn detach(&mut self, leaf: u32) -> Option<T> {
        let [previous, next] = self.at(leaf).links;
        *self.link_mut(previous, Side::Right) = next;
        *self.link_mut(next, Side::Left) = previous;

        if let Some((parent, side)) = self.hook(Node::leaf(leaf)) {
            let sibling = self.at(parent).children[!side];
            self.hang(sibling, self.hook(Node::inner(parent)));
            // The parent of a right leaf is in the slot of the leaf before it. That leaf now ends
            // the subtree that this one ended, and takes over its inner node.
            if side == Side::Right && next != NONE {
                self.hang(Node::inner(previous), self.hook(Node::inner(leaf)));
                self.adopt(previous, self.at(leaf).children, self.at(leaf).tilt);
            }
            self.rebalance_after_shrinking(sibling);
        }
        self.vacate(leaf)
    }

    #[inline]
    fn adopt(&mut self, parent: u32, children: [Node; 2], tilt: i8) {
        self.at_mut(parent).tilt = tilt;
        self.hang(children[Side::Left], Some((parent, Side::Left)));
        self.hang(children[Side::Right], Some((parent, Side::Right)));
    }

    /// A leaf's link. The leaves form a ring through [`NONE`], whose links are the tree's ends.
    #[inline]
    fn link_mut(&mut self, leaf: u32, side: Side) -> &mut u32 {
        match self.slots.get_mut(leaf as usize) {
            Some(slot) => &mut slot.links[side],
            None => &mut self.ends[!side],
        }
    }
}
