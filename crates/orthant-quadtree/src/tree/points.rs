//! The store of points.
//!
//! Ids are one plain array, so that a covered cell is a copy. Coordinates come in aligned blocks of
//! eight x and eight y, so that no vector load straddles two cache lines and a point's x and y
//! share a page. A span may start and end inside a block; a mask says which lanes are its own.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use orthant_geom::internal::CACHE_LINE;
use orthant_geom::{Point, Scalar};

use super::vec_bytes;

/// Points in a block.
pub(crate) const LANES: usize = 8;
/// The most points in a [`Run`]: one for each bit of its mask.
pub(crate) const RUN_LEN: usize = u64::BITS as usize;

/// The x of eight points, then their y.
pub(crate) type Block<T> = [[T; LANES]; 2];

#[inline]
fn point_of<T: Scalar>([x, y]: &Block<T>, lane: usize) -> Point<T, 2> {
    Point::new([x[lane], y[lane]])
}

/// Consecutive positions in the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub len: u32,
}

impl Span {
    #[inline(always)]
    pub fn between(start: u32, end: u32) -> Self {
        Self { start, len: end - start }
    }

    /// The blocks that hold its points. An empty span has none.
    #[inline(always)]
    pub fn blocks(self) -> Range<usize> {
        let (first, end) = (self.start as usize / LANES, self.positions().end.div_ceil(LANES));
        first..select_unpredictable(self.len == 0, first, end)
    }

    #[inline]
    pub fn positions(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    /// The offsets below one offset, when the span is a binary heap.
    pub fn heap_children(self, offset: u32) -> Range<u32> {
        let first = offset.saturating_mul(2).saturating_add(1);
        first..first.saturating_add(2).min(self.len)
    }
}

#[derive(Default)]
pub(crate) struct Points<T> {
    /// The blocks, after `skew` unused values. An over-aligned type would be simpler, but the
    /// allocator copies those to grow them, which costs a growing tree a fifth of its time.
    coordinates: Vec<T>,
    skew: usize,
    /// One for each lane of the blocks.
    pub ids: Vec<u32>,
}

impl<T> Points<T> {
    #[inline(always)]
    pub fn blocks(&self) -> &[Block<T>] {
        self.coordinates[self.skew..].as_chunks().0.as_chunks().0
    }

    #[inline(always)]
    pub fn blocks_and_ids_mut(&mut self) -> (&mut [Block<T>], &mut [u32]) {
        (self.coordinates[self.skew..].as_chunks_mut().0.as_chunks_mut().0, &mut self.ids)
    }

    /// Values kept spare, so that the blocks can start on a cache line wherever the buffer is.
    const SPARE: usize = CACHE_LINE / size_of::<T>() - 1;

    fn realign(&mut self) {
        let skew = skew_of(&self.coordinates);
        if !self.coordinates.is_empty() {
            match skew.checked_sub(self.skew) {
                Some(later) => self.coordinates.rotate_right(later),
                None => self.coordinates.rotate_left(self.skew - skew),
            }
            self.skew = skew;
        }
    }
}

/// How many values come before the first cache line starts.
fn skew_of<T>(buffer: &[T]) -> usize {
    buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>()
}

impl<T: Clone> Clone for Points<T> {
    fn clone(&self) -> Self {
        let mut copy =
            Self { coordinates: self.coordinates.clone(), skew: self.skew, ids: self.ids.clone() };
        copy.realign();
        copy
    }
}

impl<T: Scalar> Points<T> {
    /// A store of these ids, whole blocks of them, with every point at zero.
    pub fn with_ids(ids: Vec<u32>) -> Self {
        let coordinates = vec![T::zero(); 2 * ids.len() + Self::SPARE];
        Self { skew: skew_of(&coordinates), coordinates, ids }
    }

    /// Adds whole blocks.
    pub fn grow(&mut self, positions: usize) {
        self.ids.resize(self.ids.len() + positions, 0);
        self.coordinates.resize(2 * self.ids.len() + Self::SPARE, T::zero());
        self.realign();
    }

    #[inline]
    pub fn get(&self, position: usize) -> (u32, Point<T, 2>) {
        (self.ids[position], point_of(&self.blocks()[position / LANES], position % LANES))
    }

    #[inline]
    pub fn set(&mut self, position: usize, (id, point): (u32, Point<T, 2>)) {
        let ((blocks, ids), lane) = (self.blocks_and_ids_mut(), position % LANES);
        let [x, y] = &mut blocks[position / LANES];
        [x[lane], y[lane]] = point.coords();
        ids[position] = id;
    }

    /// The span in pieces that a mask can describe.
    #[inline(always)]
    pub fn runs(&self, span: Span) -> Runs<'_, T> {
        Runs { blocks: self.blocks(), ids: self.ids.as_chunks().0, rest: span.positions() }
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.coordinates) + vec_bytes(&self.ids)
    }
}

/// Up to eight blocks. In a mask over a run, bit `8 * b + l` is lane `l` of block `b`.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a, T> {
    /// The position of bit 0.
    pub start: u32,
    pub blocks: &'a [Block<T>],
    pub ids: &'a [[u32; LANES]],
    /// The lanes that belong to the span. They are consecutive, and there is at least one.
    pub live: u64,
}

impl<T: Scalar> Run<'_, T> {
    #[inline]
    pub fn id(&self, bit: usize) -> u32 {
        self.ids.as_flattened()[bit]
    }

    #[inline]
    pub fn point(&self, bit: usize) -> Point<T, 2> {
        point_of(&self.blocks[bit / LANES], bit % LANES)
    }
}

pub(crate) struct Runs<'a, T> {
    blocks: &'a [Block<T>],
    ids: &'a [[u32; LANES]],
    rest: Range<usize>,
}

impl<'a, T> Iterator for Runs<'a, T> {
    type Item = Run<'a, T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Run<'a, T>> {
        if self.rest.is_empty() {
            return None;
        }
        let (first_block, skipped) = (self.rest.start / LANES, self.rest.start % LANES);
        let len = self.rest.len().min(RUN_LEN - skipped);
        self.rest.start += len;
        let blocks = first_block..first_block + (skipped + len).div_ceil(LANES);
        Some(Run {
            start: (first_block * LANES) as u32,
            blocks: &self.blocks[blocks.clone()],
            ids: &self.ids[blocks],
            live: u64::MAX >> (RUN_LEN - len) << skipped,
        })
    }
}
