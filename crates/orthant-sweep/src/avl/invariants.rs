//! What must hold of a tree after every change, and the way to a neighbour that the links replace.

use alloc::vec::Vec;
use core::iter::successors;

use super::slot::{NONE, Node};
use super::{Handle, LinkedAvl, Place, Side};
use crate::fault::{Fault, require};

impl<T> LinkedAvl<T> {
    pub(crate) fn check(&self) -> Result<(), Fault> {
        let mut hung = Vec::new();
        if self.last_hung != NONE {
            self.checked_height(self.root, None, &mut hung)?;
        }
        require(hung.last().unwrap_or(&NONE) == &self.last_hung, "the tree's last leaf is lost")?;
        let mut leaves = Vec::from([NONE]);
        let next = |&place: &Handle| self.next(place);
        leaves.extend(successors(self.first(), next).take(self.len + 1).map(|place| place.slot));
        let firm = leaves[1..].iter().filter(|&&leaf| !self.at(leaf).is_loose);
        require(firm.eq(&hung), "the links and the tree disagree")?;
        leaves.push(NONE);
        require(leaves.len() == self.len + 2, "the length is not the number of leaves")?;
        require(self.ends == [leaves[1], leaves[self.len]], "the ends are not the outer leaves")?;
        let is_linked = |run: &[u32]| self.at(run[1]).links == [run[0], run[2]];
        require(leaves.windows(3).all(is_linked), "a link does not lead to the neighbour")?;
        let items = self.slots.iter().filter(|slot| slot.item.is_some()).count();
        require(items == self.len, "an item is outside the tree")
    }

    /// Appends the leaves of a subtree. It recurses as deep as the tree is high: under 46.
    fn checked_height(
        &self,
        node: Node,
        hook: Option<(u32, Side)>,
        leaves: &mut Vec<u32>,
    ) -> Result<i8, Fault> {
        require(self.hook(node) == hook, "a node does not know its parent")?;
        let slot = self.at(node.slot());
        if node.is_leaf() {
            leaves.push(node.slot());
            return require(slot.item.is_some(), "a leaf is vacant").map(|()| 0);
        }
        let height = |side: Side, leaves: &mut Vec<u32>| {
            self.checked_height(slot.children[side], Some((node.slot(), side)), leaves)
        };
        let left = height(Side::Left, leaves)?;
        require(leaves.last() == Some(&node.slot()), "a node routes by the wrong leaf")?;
        let right = height(Side::Right, leaves)?;
        require(slot.tilt == right - left, "a tilt is out of date")?;
        require(slot.tilt.abs() <= 1, "a node is out of balance")?;
        Ok(left.max(right) + 1)
    }

    /// The twin of [`next`](Self::next) that uses no link.
    #[inline]
    pub(crate) fn next_through_tree(&self, handle: Handle) -> Option<Handle> {
        self.get(handle)?;
        self.handle(self.beside_through_tree(handle.place(), Side::Right).0)
    }

    /// The twin of [`beside`](Self::beside) that uses no link: up to the common ancestor, and down
    /// its other side. No leaf may be loose.
    #[inline]
    pub(crate) fn beside_through_tree(&self, place: Place, side: Side) -> Place {
        let up = |&(parent, _): &(u32, Side)| self.hook(Node::inner(parent));
        let mut hooks = successors(self.hook(Node::leaf(place.0)), up);
        let Some((ancestor, _)) = hooks.find(|hook| hook.1 != side) else { return Place::END };
        let mut node = self.at(ancestor).children[side];
        while !node.is_leaf() {
            node = self.at(node.slot()).children[!side];
        }
        Place(node.slot())
    }
}
