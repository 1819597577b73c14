//! An AVL tree with its items in the leaves, and each leaf linked to its neighbours.
//!
//! An inner node routes by the last leaf of its left subtree, so every leaf but the last has one
//! inner node of its own, and no rotation changes which. The two share a slot of the arena: a step
//! of a search finds the item and the children in one place.

mod balance;
mod invariants;
mod iter;
mod loose;
mod place;
#[cfg(feature = "serde")]
mod saved;
mod slot;
mod splice;

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::num::NonZeroU32;
use core::ops::{Index, IndexMut};
use core::{fmt, mem};

use orthant_geom::{Cause, Error, Item};

pub use iter::{LinkedAvlIntoIter, LinkedAvlIter, LinkedAvlRange};
pub(crate) use loose::{Found, MAX_WALK};
pub(crate) use place::Place;
pub(crate) use slot::Side;
use slot::{NONE, Node, Slot};

/// A place in a [`LinkedAvl`]. It stays valid, whatever else changes, until that place is removed.
///
/// After that it is stale for good, and the tree says so. It means nothing to any other tree but a
/// clone, or a copy that was saved and loaded. Handles are ordered, but not as their places are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Handle {
    slot: u32,
    generation: NonZeroU32,
}

impl Handle {
    #[inline]
    fn slot(self) -> usize {
        self.slot as usize
    }

    #[inline]
    pub(crate) fn place(self) -> Place {
        Place(self.slot)
    }
}

/// A [`Handle`] whose place has been removed was used. The tree has not changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StaleHandle;

impl fmt::Display for StaleHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the handle's item has been removed from the tree")
    }
}

impl core::error::Error for StaleHandle {}

impl From<StaleHandle> for Error {
    fn from(_: StaleHandle) -> Self {
        Self::new(Item::Setting("the handle"), Cause::UnknownId)
    }
}

/// A sequence that is searched in O(log n), and stepped along in O(1).
///
/// The tree keeps an order but knows no comparison: each search brings its own, as it must when the
/// order depends on where a sweep line is. A comparison that disagrees with the order finds some
/// place, and harms nothing. Insertions and removals take O(log n); nothing recurses.
///
/// ```
/// use orthant_sweep::LinkedAvl;
///
/// // Lines y = slope * x + offset, ordered by their height at x = 0.
/// let mut status = LinkedAvl::new();
/// let rising = status.insert_by((1, 0), |new, stored| new.1.cmp(&stored.1));
/// let falling = status.insert_by((-1, 4), |new, stored| new.1.cmp(&stored.1));
/// assert_eq!(status.next(rising), Some(falling));
///
/// // They cross at x = 2. Beyond it, search by the height there.
/// status.swap(rising, falling)?;
/// let found = status.find_by(|&(slope, offset)| (slope * 3 + offset).cmp(&3));
/// assert_eq!(found.map(|place| status[place]), Some((1, 0)));
/// # Ok::<(), orthant_sweep::StaleHandle>(())
/// ```
///
/// # Panics
///
/// Like a `Vec`, when it outgrows its capacity of 2³¹ − 1 items, and when indexed with `[]` by a
/// stale handle. Every method reports a stale handle in its result.
#[derive(Clone)]
pub struct LinkedAvl<T> {
    slots: Vec<Slot<T>>,
    /// Meaningless while no leaf hangs in the tree.
    root: Node,
    /// The last leaf that is not loose.
    last_hung: u32,
    /// The first and the last leaf.
    ends: [u32; 2],
    /// The head of the list of vacant slots.
    vacant: u32,
    len: usize,
}

impl<T> LinkedAvl<T> {
    /// An empty tree. It allocates nothing.
    pub const fn new() -> Self {
        Self {
            slots: Vec::new(),
            root: Node::leaf(0),
            last_hung: NONE,
            ends: [NONE; 2],
            vacant: NONE,
            len: 0,
        }
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether the handle's place is still there.
    #[inline]
    pub fn contains(&self, handle: Handle) -> bool {
        self.get(handle).is_some()
    }

    /// The item at a place, or `None` if the handle is stale.
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        let slot = self.slots.get(handle.slot())?;
        slot.item.as_ref().filter(|_| slot.generation == handle.generation)
    }

    /// The item at a place, to change, or `None` if the handle is stale.
    #[inline]
    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut T> {
        let slot = self.slots.get_mut(handle.slot())?;
        slot.item.as_mut().filter(|_| slot.generation == handle.generation)
    }

    /// The first place, in O(1).
    #[inline]
    pub fn first(&self) -> Option<Handle> {
        self.handle(self.ends[Side::Left])
    }

    /// The last place, in O(1).
    #[inline]
    pub fn last(&self) -> Option<Handle> {
        self.handle(self.ends[Side::Right])
    }

    /// The place after this one, in O(1). `None` at the end, or if the handle is stale.
    #[inline]
    pub fn next(&self, handle: Handle) -> Option<Handle> {
        self.neighbor(handle, Side::Right)
    }

    /// The place before this one, in O(1). `None` at the start, or if the handle is stale.
    #[inline]
    pub fn previous(&self, handle: Handle) -> Option<Handle> {
        self.neighbor(handle, Side::Left)
    }

    /// The first place whose item fails `is_before`, which must hold for all items up to some point
    /// and for none after it.
    #[inline]
    pub fn partition_point(&self, mut is_before: impl FnMut(&T) -> bool) -> Option<Handle> {
        let locate = |item: &T| if is_before(item) { Ordering::Less } else { Ordering::Greater };
        self.handle(self.descend(locate).0)
    }

    /// The first place whose item is `Equal`. As for a slice's `binary_search_by`, `locate` says
    /// whether an item is before (`Less`) or after (`Greater`) what is sought.
    pub fn find_by(&self, mut locate: impl FnMut(&T) -> Ordering) -> Option<Handle> {
        let place = self.partition_point(|item| locate(item).is_lt())?;
        locate(&self[place]).is_eq().then_some(place)
    }

    /// All the items for which `locate`, as in [`find_by`](Self::find_by), says `Equal`.
    pub fn range_by(&self, mut locate: impl FnMut(&T) -> Ordering) -> LinkedAvlRange<'_, T> {
        let ends = self.find_by(&mut locate).and_then(|first| {
            let beyond = self.partition_point(|item| locate(item).is_le());
            Some([first, beyond.map_or(self.last(), |beyond| self.previous(beyond))?])
        });
        LinkedAvlRange::new(self, ends)
    }

    /// Every place and its item, from either end.
    pub fn iter(&self) -> LinkedAvlIter<'_, T> {
        LinkedAvlIter::new(self)
    }

    /// Inserts an item where `compare(new, stored)` puts it, after any that it equals.
    #[inline]
    pub fn insert_by(&mut self, item: T, mut compare: impl FnMut(&T, &T) -> Ordering) -> Handle {
        let next = self.partition_point(|stored| compare(&item, stored).is_ge());
        self.insert(item, next)
    }

    /// Inserts an item just before a place, with no comparison.
    ///
    /// # Errors
    ///
    /// The handle is stale. The item is dropped.
    pub fn insert_before(&mut self, handle: Handle, item: T) -> Result<Handle, StaleHandle> {
        self.get(handle).ok_or(StaleHandle)?;
        Ok(self.insert(item, Some(handle)))
    }

    /// Inserts an item just after a place, with no comparison.
    ///
    /// # Errors
    ///
    /// The handle is stale. The item is dropped.
    pub fn insert_after(&mut self, handle: Handle, item: T) -> Result<Handle, StaleHandle> {
        self.get(handle).ok_or(StaleHandle)?;
        Ok(self.insert(item, self.next(handle)))
    }

    /// Inserts an item before all others.
    pub fn push_first(&mut self, item: T) -> Handle {
        self.insert(item, self.first())
    }

    /// Inserts an item after all others.
    pub fn push_last(&mut self, item: T) -> Handle {
        self.insert(item, None)
    }

    /// Removes a place and returns its item, or `None` if the handle is stale.
    #[inline]
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.get(handle)?;
        self.detach(handle.place())
    }

    /// Removes the first item.
    pub fn pop_first(&mut self) -> Option<T> {
        self.remove(self.first()?)
    }

    /// Removes the last item.
    pub fn pop_last(&mut self) -> Option<T> {
        self.remove(self.last()?)
    }

    /// Removes every item. All handles become stale.
    pub fn clear(&mut self) {
        while self.pop_last().is_some() {}
    }

    /// Puts another item in a place, in O(1), and returns the one that was there.
    ///
    /// # Errors
    ///
    /// The handle is stale. The item is dropped.
    pub fn replace(&mut self, handle: Handle, item: T) -> Result<T, StaleHandle> {
        Ok(mem::replace(self.get_mut(handle).ok_or(StaleHandle)?, item))
    }

    /// Exchanges the items of two places, in O(1). The handles stay with the places.
    ///
    /// # Errors
    ///
    /// Either handle is stale.
    #[inline]
    pub fn swap(&mut self, one: Handle, other: Handle) -> Result<(), StaleHandle> {
        self.get(one).and(self.get(other)).ok_or(StaleHandle)?;
        if let Ok([one, other]) = self.slots.get_disjoint_mut([one.slot(), other.slot()]) {
            mem::swap(&mut one.item, &mut other.item);
        }
        Ok(())
    }

    /// Inserts an item before the live place `next`, or at the end.
    #[inline]
    fn insert(&mut self, item: T, next: Option<Handle>) -> Handle {
        let Place(slot) = self.attach(item, next.map_or(Place::END, Handle::place));
        Handle { slot, generation: self.at(slot).generation }
    }

    /// Any place that is `Equal`, or else the first that is `Greater`. Loose leaves are not seen.
    #[inline(always)]
    fn descend(&self, mut locate: impl FnMut(&T) -> Ordering) -> Place {
        if self.last_hung == NONE {
            return Place::END;
        }
        let mut node = self.root;
        while !node.is_leaf() {
            let order = locate(self.item(Place(node.slot())));
            if order.is_eq() {
                return Place(node.slot());
            }
            node = self.at(node.slot()).children[usize::from(order.is_lt())];
        }
        // Any other leaf has been compared already, at the inner node that it routes.
        let leaf = Place(node.slot());
        if leaf.0 == self.last_hung && locate(self.item(leaf)).is_lt() { Place::END } else { leaf }
    }

    #[inline]
    fn neighbor(&self, handle: Handle, side: Side) -> Option<Handle> {
        self.get(handle)?;
        self.handle(self.at(handle.slot).links[side])
    }

    /// `None` for [`NONE`], which is beyond any arena.
    #[inline]
    fn handle(&self, slot: u32) -> Option<Handle> {
        Some(Handle { slot, generation: self.slots.get(slot as usize)?.generation })
    }
}

impl<T> Default for LinkedAvl<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Trees are equal if their items are, in order, whatever their handles.
impl<T: PartialEq> PartialEq for LinkedAvl<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().map(|(_, item)| item).eq(other.iter().map(|(_, item)| item))
    }
}

impl<T: Eq> Eq for LinkedAvl<T> {}

impl<T: fmt::Debug> fmt::Debug for LinkedAvl<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|(_, item)| item)).finish()
    }
}

impl<T> Index<Handle> for LinkedAvl<T> {
    type Output = T;

    #[inline]
    fn index(&self, handle: Handle) -> &T {
        self.get(handle).expect("the handle is stale")
    }
}

impl<T> IndexMut<Handle> for LinkedAvl<T> {
    #[inline]
    fn index_mut(&mut self, handle: Handle) -> &mut T {
        self.get_mut(handle).expect("the handle is stale")
    }
}

/// Appends the items in the order given.
impl<T> Extend<T> for LinkedAvl<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| _ = self.push_last(item));
    }
}

/// Keeps the items in the order given.
impl<T> FromIterator<T> for LinkedAvl<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut tree = Self::new();
        tree.extend(items);
        tree
    }
}
