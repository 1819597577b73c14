//! A table from a rough height to a place in the status, which spares most searches the tree.
//!
//! A post only says where a search starts, so a misleading one costs time and nothing else.

use alloc::vec::Vec;

use crate::avl::Place;
use crate::fault::{Fault, require};
use crate::keys::{Cells, Extent};

/// With fewer cells, more edges share one and have to be walked past.
const CELLS_PER_EDGE: usize = 32;
/// Keeps the table to 16 MB.
const MAX_CELLS: usize = 1 << 22;
/// How many words of cells a search looks through for a post.
const MAX_WORDS: usize = 8;
/// The cells are laid out afresh after this many wasted steps an edge, which pay for the work.
const PATIENCE: usize = 4;
/// Laying out cells has a fixed cost too, of about this many edges.
const OVERHEAD: usize = 16;

#[derive(Clone)]
pub(super) struct Signposts {
    cells: Cells,
    /// A bit for each cell, set if its post is a live place.
    is_posted: Vec<u64>,
    posts: Vec<Place>,
    /// By slot, the cell in which a place was posted. A later one may have taken it over.
    homes: Vec<u32>,
    /// The steps that searches have taken in vain since the cells were laid out.
    pub wasted: usize,
}

impl Signposts {
    pub fn new() -> Self {
        Self {
            cells: Extent::new(0.0, 0.0).cells(1),
            is_posted: Vec::from([0]),
            posts: Vec::from([Place::END]),
            homes: Vec::new(),
            wasted: 0,
        }
    }

    #[inline(always)]
    pub fn post(&mut self, place: Place, height: f64) {
        let cell = self.cells.of(height);
        self.posts[cell as usize] = place;
        self.is_posted[cell as usize / 64] |= 1 << (cell % 64);
        match self.homes.get_mut(place.slot()) {
            Some(home) => *home = cell,
            None => self.homes.resize(place.slot() + 1, cell),
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, place: Place) {
        if let Some(&home) = self.homes.get(place.slot()) {
            let is_mine = self.posts[home as usize] == place;
            self.is_posted[home as usize / 64] &= !(u64::from(is_mine) << (home % 64));
        }
    }

    /// The first post at a height or not far above it.
    #[inline(always)]
    pub fn above(&self, height: f64) -> Option<Place> {
        // The next 64 cells come from two words at once, since a branch here is hard to predict.
        let word = |index: usize| u128::from(self.is_posted.get(index).copied().unwrap_or(0));
        let cell = self.cells.of(height) as usize;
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

    /// Whether it is time to [`lay_out`](Self::lay_out) so many edges.
    #[inline]
    pub fn are_misleading(&self, edges: usize) -> bool {
        self.wasted > PATIENCE * (edges + OVERHEAD)
    }

    /// Posts every place afresh. They are given lowest first.
    pub fn lay_out(&mut self, places: &[Place], heights: &[f64]) {
        let count = (places.len() + OVERHEAD).saturating_mul(CELLS_PER_EDGE).min(MAX_CELLS);
        (self.cells, self.wasted) = (Extent::of_sorted(heights).cells(count as u32), 0);
        self.posts.resize(count, Place::END);
        self.is_posted.clear();
        self.is_posted.resize(count.div_ceil(64), 0);
        // From the last, so that a shared cell leads to the first of its edges.
        places.iter().zip(heights).rev().for_each(|(&place, &height)| self.post(place, height));
    }

    pub fn check(&self, live: impl Iterator<Item = Place>) -> Result<(), Fault> {
        let is_posted = |cell: usize| self.is_posted[cell / 64] >> (cell % 64) & 1 == 1;
        let at_home = live.filter(|&place| {
            let home = self.homes.get(place.slot()).map(|&home| home as usize);
            home.is_some_and(|home| is_posted(home) && self.posts[home] == place)
        });
        let posted: u32 = self.is_posted.iter().map(|word| word.count_ones()).sum();
        require(at_home.count() == posted as usize, "a post leads to no edge")
    }
}
