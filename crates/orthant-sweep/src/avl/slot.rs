//! The arena: slots, and the nodes in them.

use core::num::NonZeroU32;
use core::ops::{Index, IndexMut, Not};

use super::LinkedAvl;

/// No slot.
pub(super) const NONE: u32 = u32::MAX;
/// A [`Node`] has 31 bits for its slot.
pub(super) const MAX_SLOTS: usize = (1 << 31) - 1;

/// Towards the first item, or towards the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    /// What a taller subtree on this side adds to a tilt.
    #[inline]
    pub(super) fn sign(self) -> i8 {
        2 * self as i8 - 1
    }
}

impl Not for Side {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

impl<E> Index<Side> for [E; 2] {
    type Output = E;

    #[inline]
    fn index(&self, side: Side) -> &E {
        &self[side as usize]
    }
}

impl<E> IndexMut<Side> for [E; 2] {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut E {
        &mut self[side as usize]
    }
}

/// The leaf or the inner node of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node(u32);

impl Node {
    #[inline]
    pub const fn leaf(slot: u32) -> Self {
        Self(slot << 1 | 1)
    }

    #[inline]
    pub const fn inner(slot: u32) -> Self {
        Self(slot << 1)
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn slot(self) -> u32 {
        self.0 >> 1
    }
}

/// A leaf, and the inner node that it routes. What a search reads comes first, in one piece.
#[derive(Clone)]
#[repr(C)]
pub(super) struct Slot<T> {
    pub children: [Node; 2],
    pub item: Option<T>,
    pub generation: NonZeroU32,
    /// The leaf's neighbours. In a vacant slot, the right one is the next vacant slot.
    pub links: [u32; 2],
    /// Where the inner node hangs, then the leaf: the parent's slot, and the side in the last bit.
    hooks: [u32; 2],
    /// The height of the right subtree less that of the left.
    pub tilt: i8,
    /// Whether the leaf is only linked, and so has no parent and routes no inner node.
    pub is_loose: bool,
}

impl<T> LinkedAvl<T> {
    #[inline]
    pub(super) fn at(&self, slot: u32) -> &Slot<T> {
        &self.slots[slot as usize]
    }

    #[inline]
    pub(super) fn at_mut(&mut self, slot: u32) -> &mut Slot<T> {
        &mut self.slots[slot as usize]
    }

    /// The parent of a node and the side on which it hangs, or `None` for the root.
    #[inline]
    pub(super) fn hook(&self, node: Node) -> Option<(u32, Side)> {
        let hook = self.at(node.slot()).hooks[usize::from(node.is_leaf())];
        (hook != NONE).then_some((hook >> 1, if hook & 1 == 1 { Side::Right } else { Side::Left }))
    }

    /// Hangs a node from a parent, or makes it the root.
    #[inline]
    pub(super) fn hang(&mut self, node: Node, hook: Option<(u32, Side)>) {
        match hook {
            Some((parent, side)) => self.at_mut(parent).children[side] = node,
            None => self.root = node,
        }
        self.at_mut(node.slot()).hooks[usize::from(node.is_leaf())] =
            hook.map_or(NONE, |(parent, side)| parent << 1 | side as u32);
    }

    /// Puts an item in a slot that is not yet part of the tree.
    #[inline]
    pub(super) fn occupy(&mut self, item: T) -> u32 {
        if self.vacant == NONE {
            self.add_slot();
        }
        let slot = self.vacant;
        self.vacant = self.at(slot).links[Side::Right];
        self.at_mut(slot).item = Some(item);
        self.len += 1;
        slot
    }

    #[cold]
    pub(super) fn add_slot(&mut self) {
        assert!(self.slots.len() < MAX_SLOTS, "a LinkedAvl holds at most {MAX_SLOTS} items");
        self.vacant = self.slots.len() as u32;
        self.slots.push(Slot {
            item: None,
            generation: NonZeroU32::MIN,
            links: [NONE; 2],
            hooks: [NONE; 2],
            children: [Node::leaf(0); 2],
            tilt: 0,
            is_loose: true,
        });
    }

    /// Takes the item from a slot that has left the tree. A slot that has run out of generations is
    /// never used again, so that no old handle comes back to life.
    #[inline]
    pub(super) fn vacate(&mut self, slot: u32) -> Option<T> {
        let vacated = &mut self.slots[slot as usize];
        if let Some(generation) = vacated.generation.checked_add(1) {
            vacated.generation = generation;
            vacated.links[Side::Right] = self.vacant;
            self.vacant = slot;
        }
        self.len -= 1;
        vacated.item.take()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slot_is_retired_before_its_generation_wraps() {
        let mut tree = LinkedAvl::new();
        let oldest = tree.push_last('a');
        tree.at_mut(0).generation = NonZeroU32::MAX;
        let newest = tree.first().unwrap();
        assert_eq!(tree.remove(newest), Some('a'));
        tree.push_last('b');
        assert_eq!((tree.get(oldest), tree.get(newest)), (None, None));
    }
}
