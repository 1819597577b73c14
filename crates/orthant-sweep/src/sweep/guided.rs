//! A [`LinkedAvl`] with signposts, which take most searches straight to the right leaves.
//!
//! Each item is posted in a cell of an axis, by a rough key. A search starts at the nearest post
//! and walks a few links; failing that, it starts again from the root. Only the caller's comparison
//! decides, so a misleading post costs time and nothing else.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Deref, Index, IndexMut};

use orthant_geom::internal::prefetch;

use crate::avl::{Found, Handle, LinkedAvl};
use crate::internal::{Fault, require};
use crate::keys::{Cells, Extent};

/// With fewer cells, more items share one and have to be walked past.
const CELLS_PER_ITEM: usize = 32;
/// Keeps the table to 16 MB.
const MAX_CELLS: usize = 1 << 22;
/// How many words of cells a search looks through for a post.
const MAX_WORDS: usize = 8;
/// The longest walk, which costs about as much as a search from the root.
const MAX_WALK: usize = 8;
/// The cells are laid out afresh after this many wasted steps an item, which pay for the work.
const PATIENCE: usize = 4;
/// Laying out cells has a fixed cost too, of about this many items.
const OVERHEAD: usize = 16;

/// It reads as its tree does, but for the searches, which would miss the loose leaves.
#[derive(Clone)]
pub(super) struct Guided<T> {
    tree: LinkedAvl<T>,
    /// Hangs every leaf and posts none, as the textbook does. Only for comparison.
    is_plain: bool,
    cells: Cells,
    /// A bit for each cell, set if its post is the slot of a live item.
    is_posted: Vec<u64>,
    posts: Vec<u32>,
    /// By slot, the cell in which the item was posted. A later item may have taken it over.
    homes: Vec<u32>,
    wasted: usize,
}

impl<T> Guided<T> {
    pub fn new(is_plain: bool) -> Self {
        Self {
            tree: LinkedAvl::new(),
            is_plain,
            cells: Extent::new(0.0, 0.0).cells(1),
            is_posted: Vec::from([0]),
            posts: Vec::from([0]),
            homes: Vec::new(),
            wasted: 0,
        }
    }

    /// Inserts an item before the live place `next`, or at the end.
    #[inline(always)]
    pub fn insert(&mut self, item: T, key: f64, next: Option<Handle>) -> Handle {
        if self.is_plain {
            return self.tree.attach(item, next);
        }
        let place = self.tree.attach_loosely(item, next);
        self.post(place.slot(), key);
        place
    }

    #[inline(always)]
    pub fn remove(&mut self, place: Handle) -> Option<T> {
        if let Some(&home) = self.homes.get(place.slot()) {
            let is_mine = self.posts[home as usize] as usize == place.slot();
            self.is_posted[home as usize / 64] &= !(u64::from(is_mine) << (home % 64));
        }
        self.tree.remove(place)
    }

    /// Starts loading the posts that a search for `key` will read.
    #[inline(always)]
    pub fn prefetch_posts(&self, key: f64) {
        prefetch(&self.posts[self.cells.of(key) as usize]);
    }

    /// Searches for something whose rough key is `key`. `locate` is given each item and its slot.
    #[inline(always)]
    pub fn search(&mut self, key: f64, locate: impl FnMut(usize, &T) -> Ordering) -> Found {
        if self.is_plain {
            return self.search_from_root(locate);
        }
        let start = self.post_from(self.cells.of(key) as usize);
        self.search_from(start.or_else(|| self.last().map(|last| last.slot() as u32)), locate)
    }

    /// Searches for something that is likely to be near a live slot.
    #[inline(always)]
    pub fn search_from(
        &mut self,
        start: Option<u32>,
        mut locate: impl FnMut(usize, &T) -> Ordering,
    ) -> Found {
        let Some(start) = start else { return Found { place: None, is_equal: false } };
        if let Some((found, steps)) = self.tree.walk(start, MAX_WALK, &mut locate) {
            self.wasted += steps;
            return found;
        }
        self.wasted += 2 * MAX_WALK;
        self.search_from_root(locate)
    }

    #[inline(never)]
    pub fn search_from_root(&mut self, locate: impl FnMut(usize, &T) -> Ordering) -> Found {
        self.tree.seek(locate)
    }

    /// Whether it is time to call [`lay_out`](Self::lay_out).
    #[inline]
    pub fn is_misleading(&self) -> bool {
        self.wasted > PATIENCE * (self.len() + OVERHEAD)
    }

    /// Posts every item afresh. `extent` chooses the cells' stretch, from the items' keys in order.
    #[cold]
    pub fn lay_out(&mut self, key: impl Fn(&T) -> f64, extent: impl Fn(&[f64]) -> Extent) {
        self.wasted = 0;
        if self.is_empty() || self.is_plain {
            return;
        }
        let (slots, keys): (Vec<usize>, Vec<f64>) =
            self.iter().map(|(place, item)| (place.slot(), key(item))).unzip();
        let count = (keys.len() + OVERHEAD).saturating_mul(CELLS_PER_ITEM).min(MAX_CELLS);
        self.cells = extent(&keys).cells(count as u32);
        self.posts.resize(count, 0);
        self.is_posted.clear();
        self.is_posted.resize(count.div_ceil(64), 0);
        // From the last, so that a shared cell leads to the first of its items.
        slots.into_iter().zip(keys).rev().for_each(|(slot, key)| self.post(slot, key));
    }

    #[inline(always)]
    fn post(&mut self, slot: usize, key: f64) {
        let cell = self.cells.of(key);
        self.posts[cell as usize] = slot as u32;
        self.is_posted[cell as usize / 64] |= 1 << (cell % 64);
        match self.homes.get_mut(slot) {
            Some(home) => *home = cell,
            // The tree numbers its new slots in order.
            None => self.homes.push(cell),
        }
    }

    /// The first post in a cell or not far beyond it.
    #[inline(always)]
    fn post_from(&self, cell: usize) -> Option<u32> {
        // The next 64 cells come from two words at once, since a branch here is hard to predict.
        let word = |index: usize| u128::from(self.is_posted.get(index).copied().unwrap_or(0));
        let mut from = cell;
        while from < cell + 64 * MAX_WORDS {
            let bits = ((word(from / 64 + 1) << 64 | word(from / 64)) >> (from % 64)) as u64;
            if bits != 0 {
                return Some(self.posts[from + bits.trailing_zeros() as usize]);
            }
            from += 64;
        }
        None
    }

    pub fn check(&self) -> Result<(), Fault> {
        self.tree.check()?;
        let is_posted = |cell: usize| self.is_posted[cell / 64] >> (cell % 64) & 1 == 1;
        let at_home = self.iter().filter(|(place, _)| {
            let home = self.homes.get(place.slot()).map(|&home| home as usize);
            home.is_some_and(|home| is_posted(home) && self.posts[home] as usize == place.slot())
        });
        let posted: u32 = self.is_posted.iter().map(|word| word.count_ones()).sum();
        require(at_home.count() == posted as usize, "a post leads to no item")
    }
}

impl<T> Deref for Guided<T> {
    type Target = LinkedAvl<T>;

    #[inline]
    fn deref(&self) -> &LinkedAvl<T> {
        &self.tree
    }
}

impl<T> Index<Handle> for Guided<T> {
    type Output = T;

    #[inline]
    fn index(&self, place: Handle) -> &T {
        &self.tree[place]
    }
}

impl<T> IndexMut<Handle> for Guided<T> {
    #[inline]
    fn index_mut(&mut self, place: Handle) -> &mut T {
        &mut self.tree[place]
    }
}
