//! One edge against eight, in vectors.
//!
//! A kernel never fuses a multiply with an add, so it agrees with its scalar twin in the tests to
//! the last bit at every vector level. Kernels are always inlined, and use no closures, because
//! only code inlined into `dispatch!` gets the wider instructions.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use crate::edge::{Edge, SIGN_ERROR};

pub(super) const LANES: usize = 8;

type Points<S> = [f64x8<S>; 2];

/// Eight edges.
#[derive(Clone, Copy)]
pub(super) struct EdgeLanes<S: Simd> {
    start: Points<S>,
    end: Points<S>,
}

/// What plain arithmetic can tell of eight pairs, a bit for each. A pair in no mask does not meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Verdicts {
    pub cross: u64,
    pub touch: u64,
    pub unsure: u64,
}

/// Which points are surely above their edge's line, and which surely below.
struct Sides<S: Simd> {
    above: mask64x8<S>,
    below: mask64x8<S>,
}

impl<S: Simd> EdgeLanes<S> {
    #[inline(always)]
    pub fn splat(simd: S, edge: &Edge) -> Self {
        Self {
            start: [f64x8::splat(simd, edge.start[0]), f64x8::splat(simd, edge.start[1])],
            end: [f64x8::splat(simd, edge.end[0]), f64x8::splat(simd, edge.end[1])],
        }
    }

    /// From columns of the starts' x and y, and the ends' x and y.
    #[inline(always)]
    pub fn load(simd: S, columns: [&[f64]; 4], at: usize) -> Self {
        let lanes = at..at + LANES;
        Self {
            start: [
                f64x8::from_slice(simd, &columns[0][lanes.clone()]),
                f64x8::from_slice(simd, &columns[1][lanes.clone()]),
            ],
            end: [
                f64x8::from_slice(simd, &columns[2][lanes.clone()]),
                f64x8::from_slice(simd, &columns[3][lanes]),
            ],
        }
    }

    /// The lanes in which the boxes meet, and the lowest y of `others` is at least `floor`.
    #[inline(always)]
    pub fn boxes_meeting(&self, others: &Self, floor: f64) -> u64 {
        let (low, high) = (self.start[1].min(self.end[1]), self.start[1].max(self.end[1]));
        let their_low = others.start[1].min(others.end[1]);
        let their_high = others.start[1].max(others.end[1]);
        let along_x = others.start[0].simd_le(self.end[0]) & others.end[0].simd_ge(self.start[0]);
        let along_y = their_low.simd_le(high) & their_high.simd_ge(low);
        (along_x & along_y & their_low.simd_ge(floor)).to_bitmask()
    }

    /// How the edges of the `chosen` lanes meet.
    #[inline(always)]
    pub fn verdicts(&self, others: &Self, chosen: u64) -> Verdicts {
        let (a, b) = (self.sides_of(others.start), self.sides_of(others.end));
        let (c, d) = (others.sides_of(self.start), others.sides_of(self.end));
        let apart = a.above & b.above | a.below & b.below | c.above & d.above | c.below & d.below;
        let (a, b, c, d) =
            (a.above | a.below, b.above | b.below, c.above | c.below, d.above | d.below);
        let (open, all_sure) = (chosen & !apart.to_bitmask(), (a & b & c & d).to_bitmask());

        // Edges with a common end touch, unless they are on one line.
        let from_start = same(self.start, others.start) | same(self.start, others.end);
        let from_end = same(self.end, others.start) | same(self.end, others.end);
        let touch = open & ((from_start | from_end) & (a | b)).to_bitmask();
        Verdicts { cross: open & all_sure, touch, unsure: open & !all_sure & !touch }
    }

    /// The first step of [`Edge::side_of`].
    #[inline(always)]
    fn sides_of(&self, points: Points<S>) -> Sides<S> {
        let left = (self.end[0] - self.start[0]) * (points[1] - self.start[1]);
        let right = (self.end[1] - self.start[1]) * (points[0] - self.start[0]);
        let error = (left.abs() + right.abs()) * SIGN_ERROR + f64::MIN_POSITIVE;
        Sides { above: (left - right).simd_gt(error), below: (right - left).simd_gt(error) }
    }
}

#[inline(always)]
fn same<S: Simd>(one: Points<S>, other: Points<S>) -> mask64x8<S> {
    one[0].simd_eq(other[0]) & one[1].simd_eq(other[1])
}

#[cfg(test)]
mod tests;
