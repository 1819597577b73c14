//! From an id to its value and the place of its point.
//!
//! Ids count upwards, and an id's slot is its low bits. One whose slot is taken is skipped. So a
//! look-up needs no search, and no id is issued again until the counter wraps.

use alloc::collections::btree_map::{BTreeMap, Values, ValuesMut};
use alloc::vec::Vec;
use core::iter::{Chain, Flatten};
use core::num::NonZeroU32;
use core::slice;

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
pub(super) struct Entry<V> {
    pub id: u32,
    leaf: Place,
    /// The offset, inverted so that an empty slot needs no tag.
    not_offset: NonZeroU32,
    pub value: V,
}

impl<V> Entry<V> {
    #[inline]
    fn unplaced(id: u32, value: V) -> Self {
        Self { id, leaf: Place::ROOT, not_offset: NonZeroU32::MAX, value }
    }

    #[inline]
    pub fn location(&self) -> Location {
        Location { leaf: self.leaf, offset: !self.not_offset.get() }
    }
}

type Slot<V> = Option<Entry<V>>;

pub(super) type Entries<'a, V> =
    Flatten<Chain<Flatten<slice::Iter<'a, Vec<Slot<V>>>>, Values<'a, usize, Slot<V>>>>;
pub(super) type EntriesMut<'a, V> =
    Flatten<Chain<Flatten<slice::IterMut<'a, Vec<Slot<V>>>>, ValuesMut<'a, usize, Slot<V>>>>;

/// Slots come in pages, so that the table grows without being copied.
const PAGE_LEN: usize = 4096;
const LEAST_MASK: u32 = 7;

#[derive(Clone)]
pub(super) struct IdTable<V> {
    /// Up to `mask + 1` slots. Those at the end of a page that have never been used are not stored.
    pages: Vec<Vec<Slot<V>>>,
    /// Slots that are in use but that no page stores yet. Only loading makes them, so that a few
    /// ids that are far apart do not cost all the slots between.
    strays: BTreeMap<usize, Slot<V>>,
    mask: u32,
    next_id: u32,
    has_lapped: bool,
    len: usize,
}

impl<V> IdTable<V> {
    pub fn new() -> Self {
        Self {
            pages: Vec::new(),
            strays: BTreeMap::new(),
            mask: LEAST_MASK,
            next_id: 0,
            has_lapped: false,
            len: 0,
        }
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
                *slot = Some(Entry::unplaced(id, value));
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
    fn slot_or_new(&mut self, id: u32) -> &mut Slot<V> {
        let (page, slot) = self.address(id);
        if page >= self.pages.len() {
            self.add_pages(page);
        }
        let stored = &mut self.pages[page];
        while slot >= stored.len() {
            let index = page * PAGE_LEN + stored.len();
            stored.push(if self.strays.is_empty() { None } else { adopt(&mut self.strays, index) });
        }
        &mut stored[slot]
    }

    /// Pages that are passed over, and for the sake of small trees the first, grow as they fill.
    #[cold]
    fn add_pages(&mut self, last: usize) {
        self.pages.resize_with(last, Vec::new);
        self.pages.push(Vec::with_capacity(if last == 0 { 0 } else { PAGE_LEN }));
    }

    #[inline]
    fn slot_mut(&mut self, id: u32) -> Option<&mut Slot<V>> {
        let (page, slot) = self.address(id);
        let stored = self.pages.get_mut(page).and_then(|page| page.get_mut(slot));
        stored.or_else(|| stray_mut(&mut self.strays, page * PAGE_LEN + slot))
    }

    #[inline]
    pub fn get(&self, id: u32) -> Option<(Location, &V)> {
        let (page, slot) = self.address(id);
        let stored = self.pages.get(page).and_then(|page| page.get(slot));
        let slot = stored.or_else(|| self.strays.get(&(page * PAGE_LEN + slot)))?;
        let entry = slot.as_ref().filter(|entry| entry.id == id)?;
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

    pub fn iter(&self) -> Entries<'_, V> {
        self.pages.iter().flatten().chain(self.strays.values()).flatten()
    }

    pub fn iter_mut(&mut self) -> EntriesMut<'_, V> {
        self.pages.iter_mut().flatten().chain(self.strays.values_mut()).flatten()
    }

    pub fn heap_bytes(&self) -> usize {
        let strays = self.strays.len() * size_of::<(usize, Slot<V>)>();
        vec_bytes(&self.pages) + self.pages.iter().map(vec_bytes).sum::<usize>() + strays
    }
}

#[cold]
fn adopt<V>(strays: &mut BTreeMap<usize, Slot<V>>, index: usize) -> Slot<V> {
    strays.remove(&index).flatten()
}

#[cold]
fn stray_mut<V>(strays: &mut BTreeMap<usize, Slot<V>>, index: usize) -> Option<&mut Slot<V>> {
    strays.get_mut(&index)
}

#[cfg(feature = "serde")]
impl<V> IdTable<V> {
    /// A table with more slots than this for each entry is loaded as strays. They take about four
    /// slots' memory each, and are slower to find.
    const MOST_SLOTS_PER_ENTRY: usize = 16;

    /// The next id to try, and the number of slots. Together they decide every later id.
    pub fn counter(&self) -> (u32, u64) {
        (self.next_id, u64::from(self.mask) + 1)
    }

    /// An empty table with this [`counter`](Self::counter), if one with `len` entries can have it.
    pub fn resume(next_id: u32, slots: u64, len: usize) -> Option<Self> {
        let mask = u32::try_from(slots).ok()?.checked_sub(1)?;
        let is_possible =
            slots.is_power_of_two() && mask >= LEAST_MASK && len as u64 <= slots / 4 * 3;
        is_possible.then(|| Self { mask, next_id, has_lapped: true, ..Self::new() })
    }

    pub fn is_sparse_with(&self, len: usize) -> bool {
        self.mask as usize >= len.saturating_mul(Self::MOST_SLOTS_PER_ENTRY).max(PAGE_LEN)
    }

    /// Stores a value under an id that it had before. False if the id's slot is taken.
    pub fn restore(&mut self, id: u32, value: V, as_stray: bool) -> bool {
        self.len += 1;
        let slot = match as_stray {
            true => self.strays.entry((id & self.mask) as usize).or_default(),
            false => self.slot_or_new(id),
        };
        slot.replace(Entry::unplaced(id, value)).is_none()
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
