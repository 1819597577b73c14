//! Adding and removing a leaf, together with one inner node.

use core::mem;

use super::slot::{NONE, Node, Side};
use super::{LinkedAvl, Place};

impl<T> LinkedAvl<T> {
    /// Inserts an item before a place.
    #[inline]
    pub(crate) fn attach(&mut self, item: T, next: Place) -> Place {
        let new = self.attach_loosely(item, next);
        self.hang_leaf(new.0, next);
        new
    }

    /// Links a new leaf to its neighbours, and leaves it loose.
    #[inline(always)]
    pub(super) fn link(&mut self, new: u32, Place(next): Place) {
        let previous = mem::replace(self.link_mut(next, Side::Left), new);
        *self.link_mut(previous, Side::Right) = new;
        let slot = self.at_mut(new);
        (slot.links, slot.is_loose) = ([previous, next], true);
    }

    /// Puts a loose leaf in the tree, given the next leaf that is there already.
    pub(super) fn hang_leaf(&mut self, new: u32, next: Place) {
        self.at_mut(new).is_loose = false;
        // An inner node takes the place of an old neighbour, with it and the new leaf as children.
        let (old, [left, right]) = match next {
            Place::END => match mem::replace(&mut self.last_hung, new) {
                NONE => return self.hang(Node::leaf(new), None),
                previous => (previous, [previous, new]),
            },
            Place(next) => (next, [new, next]),
        };
        self.hang(Node::inner(left), self.hook(Node::leaf(old)));
        self.adopt(left, [Node::leaf(left), Node::leaf(right)], 0);
        self.rebalance_after_growth(Node::inner(left));
    }

    /// Removes a live leaf.
    #[inline(always)]
    pub(crate) fn detach(&mut self, Place(leaf): Place) -> Option<T> {
        let [previous, next] = self.at(leaf).links;
        *self.link_mut(previous, Side::Right) = next;
        *self.link_mut(next, Side::Left) = previous;
        if !self.at(leaf).is_loose {
            self.unhang_leaf(leaf);
        }
        self.vacate(leaf)
    }

    /// Takes a leaf out of the tree. Its sibling takes the place of their parent.
    fn unhang_leaf(&mut self, leaf: u32) {
        let Some((parent, side)) = self.hook(Node::leaf(leaf)) else {
            self.last_hung = NONE;
            return;
        };
        let sibling = self.at(parent).children[!side];
        self.hang(sibling, self.hook(Node::inner(parent)));
        // The parent of a right leaf is in the slot of the leaf before it. That leaf now ends the
        // subtree that this one ended, and takes over its inner node if it has one.
        if leaf == self.last_hung {
            self.last_hung = parent;
        } else if side == Side::Right {
            self.hang(Node::inner(parent), self.hook(Node::inner(leaf)));
            self.adopt(parent, self.at(leaf).children, self.at(leaf).tilt);
        }
        self.rebalance_after_shrinking(sibling);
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
