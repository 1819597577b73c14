//! From an id to its value and the place of its point.
//!
//! Ids count upwards, and an id's slot is its low bits. One whose slot is taken is skipped. So a
//! look-up needs no search, and no id is issued again until the counter wraps.

use alloc::collections::btree_map::{BTreeMap, Values, ValuesMut};
use alloc::vec::{self, Vec};
use core::iter::{Chain, Flatten};
use core::num::NonZeroU32;
use core::{mem, slice};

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

/// The entries of whole pages, then of slots picked from pages, then of strays.
type Walk<Pages, Picked, Strays> =
    Flatten<Chain<Flatten<Pages>, Chain<vec::IntoIter<Picked>, Strays>>>;
pub(super) type Entries<'a, V> =
    Walk<slice::Iter<'a, Vec<Slot<V>>>, &'a Slot<V>, Values<'a, usize, Slot<V>>>;
pub(super) type EntriesMut<'a, V> =
    Walk<slice::IterMut<'a, Vec<Slot<V>>>, &'a mut Slot<V>, ValuesMut<'a, usize, Slot<V>>>;

/// Slots come in pages, so that the table grows without being copied.
const PAGE_LEN: usize = 4096;
const LEAST_MASK: u32 = 7;
/// A table with more slots than this for each entry is loaded or shrunk as strays. They take about
/// four slots' memory each, and are slower to find.
const MOST_SLOTS_PER_ENTRY: usize = 16;
/// Scanning this many slots takes about as long as finding one entry by way of the leaves.
const SLOTS_PER_LOOK_UP: usize = 32;

#[derive(Clone)]
pub(super) struct IdTable<V> {
    /// Up to `mask + 1` slots. Those at the end of a page that have never been used are not stored.
    pages: Vec<Vec<Slot<V>>>,
    /// Slots that are in use but that no page stores yet. Only loading and shrinking make them, so
    /// that a few ids that are far apart do not cost all the slots between.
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
            stored.push(if self.strays.is_empty() {
                None
            } else {
                take_stray(&mut self.strays, index)
            });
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
        if !self.strays.is_empty() {
            take_stray(&mut self.strays, (id & self.mask) as usize);
        }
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

    pub fn is_slow_to_scan(&self) -> bool {
        self.mask as usize / SLOTS_PER_LOOK_UP > self.len
    }

    /// Every entry. If it is told every live id, it reads no empty slot. The order is the same.
    pub fn iter(&self, live: Option<Vec<u32>>) -> Entries<'_, V> {
        walk(self.pages.iter(), self.strays.values(), live, self.mask)
    }

    /// As [`iter`](Self::iter).
    pub fn iter_mut(&mut self, live: Option<Vec<u32>>) -> EntriesMut<'_, V> {
        walk(self.pages.iter_mut(), self.strays.values_mut(), live, self.mask)
    }

    /// Whether so many entries take less memory as strays than in pages.
    pub fn is_sparse_with(&self, len: usize) -> bool {
        self.mask as usize >= len.saturating_mul(MOST_SLOTS_PER_ENTRY).max(PAGE_LEN)
    }

    /// Frees the pages of a sparse table. The mask stays, since it decides the ids to come.
    pub fn shrink_to_fit(&mut self) {
        if self.is_sparse_with(self.len) {
            let entries = mem::take(&mut self.pages).into_iter().flatten().flatten();
            self.strays.extend(entries.map(|entry| ((entry.id & self.mask) as usize, Some(entry))));
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let strays = self.strays.len() * size_of::<(usize, Slot<V>)>();
        vec_bytes(&self.pages) + self.pages.iter().map(vec_bytes).sum::<usize>() + strays
    }
}

/// The entries of all the slots, or of just those of the `live` ids.
fn walk<Pages, S, Strays>(
    pages: Pages,
    strays: Strays,
    live: Option<Vec<u32>>,
    mask: u32,
) -> Walk<Pages, S, Strays>
where
    Pages: Iterator<Item: IntoIterator<Item = S>> + Default,
    S: IntoIterator,
    Strays: Iterator<Item = S>,
{
    let (whole, picked) = match live {
        None => (pages, Vec::new()),
        Some(ids) => {
            let mut indexes: Vec<usize> = ids.iter().map(|id| (id & mask) as usize).collect();
            indexes.sort_unstable();
            let by_page = || indexes.chunk_by(|one, other| one / PAGE_LEN == other / PAGE_LEN);
            let pages = pick(pages, by_page().map(|own| own[0] / PAGE_LEN));
            let slots = pages.zip(by_page()).flat_map(|(page, own)| {
                pick(page.into_iter(), own.iter().map(|index| index % PAGE_LEN))
            });
            (Pages::default(), slots.collect())
        }
    };
    whole.flatten().chain(picked.into_iter().chain(strays)).flatten()
}

/// The items at rising positions, as far as there are any. A slice skips to each in one step, and
/// unlike indexing this can lend them all mutably.
fn pick<I: Iterator>(
    mut items: I,
    positions: impl Iterator<Item = usize>,
) -> impl Iterator<Item = I::Item> {
    let mut next = 0;
    positions.map_while(move |position| items.nth(position - mem::replace(&mut next, position + 1)))
}

#[cold]
fn take_stray<V>(strays: &mut BTreeMap<usize, Slot<V>>, index: usize) -> Slot<V> {
    strays.remove(&index).flatten()
}

#[cold]
fn stray_mut<V>(strays: &mut BTreeMap<usize, Slot<V>>, index: usize) -> Option<&mut Slot<V>> {
    strays.get_mut(&index)
}

#[cfg(feature = "serde")]
impl<V> IdTable<V> {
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
    fn a_drained_table_is_walked_without_reading_its_empty_slots() {
        let mut table = IdTable::new();
        (0..100_000).for_each(|_| _ = table.add(()));
        (0..100_000).filter(|id| id % 9_999 != 0).for_each(|id| _ = table.remove(id));
        assert!(table.is_slow_to_scan());
        let live: Vec<u32> = table.iter(None).map(|entry| entry.id).collect();
        let backwards = || Some(live.iter().rev().copied().collect());
        assert!(table.iter_mut(backwards()).map(|entry| entry.id).eq(live.iter().copied()));

        // A scan would come upon an entry that the walk was not told of.
        table.add(());
        assert!(table.iter(backwards()).map(|entry| entry.id).eq(live.iter().copied()));
    }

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
