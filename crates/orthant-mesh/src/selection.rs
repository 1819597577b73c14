//! Sets of nodes and of elements.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{BitAndAssign, BitOrAssign, SubAssign};

use fixedbitset::FixedBitSet;

/// Marks a [`Selection`] of nodes.
#[derive(Clone, Copy, Debug)]
pub enum Nodes {}

/// Marks a [`Selection`] of elements.
#[derive(Clone, Copy, Debug)]
pub enum Elements {}

/// A set of ids of [`Nodes`] or of [`Elements`], held as one bit for each id up to the greatest.
///
/// ```
/// use orthant_mesh::{Elements, Selection};
///
/// let mut selection: Selection<Elements> = [4, 1, 7].into_iter().collect();
/// selection |= &Selection::from_iter([2]);
/// selection -= &Selection::from_iter([4, 5]);
/// assert_eq!(selection.iter().collect::<Vec<_>>(), [1, 2, 7]);
/// selection &= &Selection::from_iter([2, 3]);
/// assert_eq!([selection.insert(2), selection.remove(2), selection.is_empty()], [false, true, true]);
/// ```
#[derive(Clone)]
pub struct Selection<Of> {
    bits: FixedBitSet,
    of: PhantomData<Of>,
}

impl<Of> Selection<Of> {
    /// An empty selection.
    pub fn new() -> Self {
        Self::with_room_for(0)
    }

    pub(crate) fn with_room_for(ids: usize) -> Self {
        Self { bits: FixedBitSet::with_capacity(ids), of: PhantomData }
    }

    /// The number of ids, which this counts.
    pub fn len(&self) -> usize {
        self.bits.count_ones(..)
    }

    /// Whether there are no ids.
    pub fn is_empty(&self) -> bool {
        self.bits.is_clear()
    }

    /// Whether this id is selected.
    #[inline]
    pub fn contains(&self, id: u32) -> bool {
        self.bits.contains(id as usize)
    }

    /// Selects one id, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, id: u32) -> bool {
        let is_new = !self.contains(id);
        self.bits.grow_and_insert(id as usize);
        is_new
    }

    /// Deselects one id, and says whether it was selected.
    pub fn remove(&mut self, id: u32) -> bool {
        let was_selected = self.contains(id);
        if was_selected {
            self.bits.remove(id as usize);
        }
        was_selected
    }

    /// Deselects every id.
    pub fn clear(&mut self) {
        self.bits.clear();
    }

    /// The ids, ascending.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.bits.ones().map(|id| id as u32)
    }

    /// The ids that a mesh with `count` items has.
    pub(crate) fn below(&self, count: usize) -> impl Iterator<Item = u32> {
        self.iter().take_while(move |&id| (id as usize) < count)
    }
}

impl<Of> BitOrAssign<&Self> for Selection<Of> {
    fn bitor_assign(&mut self, other: &Self) {
        self.bits.union_with(&other.bits);
    }
}

/// Keeps the ids that are in both.
impl<Of> BitAndAssign<&Self> for Selection<Of> {
    fn bitand_assign(&mut self, other: &Self) {
        self.bits.intersect_with(&other.bits);
    }
}

impl<Of> SubAssign<&Self> for Selection<Of> {
    fn sub_assign(&mut self, other: &Self) {
        self.bits.difference_with(&other.bits);
    }
}

impl<Of> Extend<u32> for Selection<Of> {
    #[inline]
    fn extend<I: IntoIterator<Item = u32>>(&mut self, ids: I) {
        ids.into_iter().for_each(|id| _ = self.insert(id));
    }
}

impl<Of> FromIterator<u32> for Selection<Of> {
    fn from_iter<I: IntoIterator<Item = u32>>(ids: I) -> Self {
        let mut selection = Self::new();
        selection.extend(ids);
        selection
    }
}

impl<Of> Default for Selection<Of> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Of> PartialEq for Selection<Of> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<Of> Eq for Selection<Of> {}

impl<Of> fmt::Debug for Selection<Of> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
