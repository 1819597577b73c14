//! The store of points.
//!
//! Ids are one plain array, so that a covered cell is a copy. Coordinates come in aligned blocks of
//! eight x and eight y, so that no vector load straddles two cache lines and a point's x and y
//! share a page. A span may start and end inside a block; a mask says which lanes are its own.

use alloc::vec::Vec;
use core::ops::Range;

use orthant_geom::{Point, Scalar};

use super::vec_bytes;

/// Points in a block.
pub(crate) const LANES: usize = 8;
/// The most points in a [`Run`]: one for each bit of its mask.
pub(crate) const RUN_LEN: usize = u64::BITS as usize;

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Block<T> {
    pub x: [T; LANES],
    pub y: [T; LANES],
}

impl<T: Scalar> Block<T> {
    #[inline]
    pub fn point(&self, lane: usize) -> Point<T, 2> {
        Point::new([self.x[lane], self.y[lane]])
    }
}

/// Consecutive positions in the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub len: u32,
}

impl Span {
    #[inline]
    pub fn positions(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

#[derive(Clone, Default)]
pub(crate) struct Points<T> {
    pub blocks: Vec<Block<T>>,
    /// One for each lane of `blocks`.
    pub ids: Vec<u32>,
}

impl<T: Scalar> Points<T> {
    #[inline]
    pub fn get(&self, position: usize) -> (u32, Point<T, 2>) {
        (self.ids[position], self.blocks[position / LANES].point(position % LANES))
    }

    #[inline]
    pub fn set(&mut self, position: usize, (id, point): (u32, Point<T, 2>)) {
        let (block, lane) = (&mut self.blocks[position / LANES], position % LANES);
        [block.x[lane], block.y[lane]] = point.coords();
        self.ids[position] = id;
    }

    /// The span in pieces that a mask can describe.
    #[inline(always)]
    pub fn runs(&self, span: Span) -> Runs<'_, T> {
        Runs { points: self, rest: span.positions() }
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.blocks) + vec_bytes(&self.ids)
    }
}

/// Up to eight blocks. In a mask over a run, bit `8 * b + l` is lane `l` of block `b`.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a, T> {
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
        self.blocks[bit / LANES].point(bit % LANES)
    }
}

pub(crate) struct Runs<'a, T> {
    points: &'a Points<T>,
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
            blocks: &self.points.blocks[blocks.clone()],
            ids: &self.points.ids.as_chunks().0[blocks],
            live: u64::MAX >> (RUN_LEN - len) << skipped,
        })
    }
}
