//! From an id to its value and the place of its point.
//!
//! Ids count upwards, and an id's slot is its low bits. One whose slot is taken is skipped. So a
//! look-up needs no search, and no id is issued again until the counter wraps.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use orthant_geom::Scalar;

use crate::kernels::prefetch;
use crate::tree::{Place, Tree, vec_bytes};

/// Where a point is: its leaf, and its position there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Location {
    pub leaf: Place,
    pub offset: u32,
}

impl Location {
    /// Its position in the store of points.
    #[inline]
    pub fn position<T: Scalar>(self, tree: &Tree<T>) -> usize {
        (tree.node(self.leaf.node()).spans[self.leaf.quadrant()].start + self.offset) as usize
    }
}

#[derive(Clone)]
struct Entry<V> {
    id: u32,
    leaf: Place,
    /// The offset, inverted so that an empty slot needs no tag.
    not_offset: NonZeroU32,
    value: V,
}

impl<V> Entry<V> {
    #[inline]
    fn location(&self) -> Location {
        Location { leaf: self.leaf, offset: !self.not_offset.get() }
    }
}

/// Slots come in pages, so that the table grows without being copied.
const PAGE_LEN: usize = 4096;

#[derive(Clone)]
pub(super) struct IdTable<V> {
    /// Up to `mask + 1` slots. Those at the end of a page that have never been used are not stored.
    pages: Vec<Vec<Option<Entry<V>>>>,
    mask: u32,
    next_id: u32,
    has_lapped: bool,
    len: usize,
}

impl<V> IdTable<V> {
    pub fn new() -> Self {
        Self { pages: Vec::new(), mask: 7, next_id: 0, has_lapped: false, len: 0 }
    }

    /// Stores a value under a new id. The caller then sets its location.
    #[inline]
    pub fn add(&mut self, value: V) -> u32 {
        // With a quarter of the slots free, at least a quarter of the ids in each lap are used.
        if self.len >= (self.mask as usize + 1) / 4 * 3 {
            self.double();
        }
        loop {
            let id = self.next_id;
            self.next_id = id.wrapping_add(1);
            self.has_lapped |= id > self.mask;
            let slot = self.slot_or_new(id);
            if slot.is_none() {
                *slot = Some(Entry { id, leaf: Place::ROOT, not_offset: NonZeroU32::MAX, value });
                self.len += 1;
                return id;
            }
        }
    }

    /// Ids in different slots stay so when one more bit is told apart.
    #[cold]
    fn double(&mut self) {
        let new_bit = self.mask + 1;
        self.mask |= new_bit;
        // Until the counter has lapped the slots, every id is its own index.
        for index in (0..new_bit).take(if self.has_lapped { usize::MAX } else { 0 }) {
            let moving =
                self.slot_mut(index).and_then(|slot| slot.take_if(|it| it.id & new_bit != 0));
            if let Some(entry) = moving {
                let id = entry.id;
                *self.slot_or_new(id) = Some(entry);
            }
        }
    }

    /// An id's page, and its slot there.
    #[inline]
    fn address(&self, id: u32) -> (usize, usize) {
        let index = (id & self.mask) as usize;
        (index / PAGE_LEN, index % PAGE_LEN)
    }

    #[inline]
    fn slot_or_new(&mut self, id: u32) -> &mut Option<Entry<V>> {
        let (page, slot) = self.address(id);
        while page >= self.pages.len() {
            // The first page grows as it fills, for the sake of small trees.
            self.pages.push(Vec::with_capacity(if self.pages.is_empty() { 0 } else { PAGE_LEN }));
        }
        let page = &mut self.pages[page];
        while slot >= page.len() {
            page.push(None);
        }
        &mut page[slot]
    }

    #[inline]
    fn slot_mut(&mut self, id: u32) -> Option<&mut Option<Entry<V>>> {
        let (page, slot) = self.address(id);
        self.pages.get_mut(page)?.get_mut(slot)
    }

    #[inline]
    pub fn get(&self, id: u32) -> Option<(Location, &V)> {
        let (page, slot) = self.address(id);
        let entry = self.pages.get(page)?.get(slot)?.as_ref().filter(|entry| entry.id == id)?;
        Some((entry.location(), &entry.value))
    }

    #[inline]
    pub fn get_mut(&mut self, id: u32) -> Option<&mut V> {
        self.slot_mut(id)?.as_mut().filter(|entry| entry.id == id).map(|entry| &mut entry.value)
    }

    #[inline]
    pub fn remove(&mut self, id: u32) -> Option<(Location, V)> {
        let entry = self.slot_mut(id)?.take_if(|entry| entry.id == id)?;
        self.len -= 1;
        Some((entry.location(), entry.value))
    }

    /// Records where the point of a live id now is.
    #[inline]
    pub fn set_location(&mut self, id: u32, Location { leaf, offset }: Location) {
        if let (Some(Some(entry)), Some(not_offset)) = (self.slot_mut(id), NonZeroU32::new(!offset))
        {
            (entry.leaf, entry.not_offset) = (leaf, not_offset);
        }
    }

    /// Starts loading these ids' slots, which are scattered.
    #[inline(always)]
    pub fn prefetch(&self, ids: &[u32]) {
        for (page, slot) in ids.iter().map(|&id| self.address(id)) {
            if let Some(page) = self.pages.get(page) {
                prefetch(page.as_ptr().wrapping_add(slot).cast::<u8>());
            }
        }
    }

    /// An empty table whose counter runs on from this one's, so that these ids stay dead.
    pub fn successor(&self) -> Self {
        Self { next_id: self.next_id, ..Self::new() }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, Location, &V)> + Clone {
        self.pages
            .iter()
            .flatten()
            .flatten()
            .map(|entry| (entry.id, entry.location(), &entry.value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (u32, Location, &mut V)> {
        let entries = self.pages.iter_mut().flatten().flatten();
        entries.map(|entry| (entry.id, entry.location(), &mut entry.value))
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.pages) + self.pages.iter().map(vec_bytes).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapping_counter_skips_live_ids() {
        let mut table = IdTable::new();
        let first = table.add("first");
        table.next_id = u32::MAX;
        assert_eq!([first, table.add("last"), table.add("wrapped")], [0, u32::MAX, 1]);
        (0..100).for_each(|_| _ = table.add("filler"));
        let values = [0, u32::MAX, 1].map(|id| table.get(id).map(|(_, &value)| value));
        assert_eq!(values, [Some("first"), Some("last"), Some("wrapped")]);
    }
}
