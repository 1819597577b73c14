//! Eight boxes, or eight pairs of edges, at a time.
//!
//! A kernel never fuses a multiply with an add, so it agrees with its scalar twin in the tests to
//! the last bit at every vector level. Kernels are always inlined, and use no closures, because
//! only code inlined into `dispatch!` gets the wider instructions.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, f64x8, i32x8, mask64x8, u32x8};

use crate::edge::SIGN_ERROR;

pub(super) const LANES: usize = 8;

/// A segment's coordinates, x and y of one end and then of the other.
pub(super) type Ends = [f64; 4];

/// A box in cells: its least x and y, then its greatest.
pub(super) type CellBox = [i32; 4];

/// For each mask of lanes, the lanes that are set.
static SET_LANES: [[u32; LANES]; 1 << LANES] = {
    let (mut table, mut mask) = ([[0; LANES]; 1 << LANES], 1usize);
    while mask < table.len() {
        let highest = mask.ilog2();
        table[mask] = table[mask ^ 1 << highest];
        table[mask][mask.count_ones() as usize - 1] = highest;
        mask += 1;
    }
    table
};

/// The positions, counted from `first`, of the lanes of a mask. What follows them is unspecified.
#[inline(always)]
pub(super) fn positions<S: Simd>(simd: S, mask: u8, first: u32) -> [u32; LANES] {
    (u32x8::load_array_ref(simd, &SET_LANES[usize::from(mask)]) + first).to_array()
}

/// Which of eight boxes, none of which starts to the left of `own`, meet it and have a least y of
/// at least `floor`. They are given as columns of their least x, least y and greatest y.
#[inline(always)]
pub(super) fn boxes_meeting<S: Simd>(simd: S, own: CellBox, floor: i32, boxes: [&[i32]; 3]) -> u8 {
    let (left, low) = (i32x8::from_slice(simd, boxes[0]), i32x8::from_slice(simd, boxes[1]));
    let high = i32x8::from_slice(simd, boxes[2]);
    let misses = left.simd_gt(own[2]) | low.simd_gt(own[3]) | high.simd_lt(own[1]);
    !(misses | low.simd_lt(floor)).to_bitmask() as u8
}

/// What plain arithmetic can tell of some pairs, a bit for each. A pair in no mask does not meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Verdicts {
    pub cross: u64,
    pub touch: u64,
    pub unsure: u64,
}

type Points<S> = [f64x8<S>; 2];

/// Eight segments.
#[derive(Clone, Copy)]
pub(super) struct EdgeLanes<S: Simd> {
    start: Points<S>,
    end: Points<S>,
}

impl<S: Simd> EdgeLanes<S> {
    /// The segments at eight positions.
    #[inline(always)]
    pub fn gather(simd: S, ends: &[Ends], at: &[u32; LANES]) -> Self {
        let (front_x, front_y) =
            two(simd, ends, at[0], at[1]).deinterleave(two(simd, ends, at[2], at[3]));
        let (back_x, back_y) =
            two(simd, ends, at[4], at[5]).deinterleave(two(simd, ends, at[6], at[7]));
        let ((start_x, end_x), (start_y, end_y)) =
            (front_x.deinterleave(back_x), front_y.deinterleave(back_y));
        Self { start: [start_x, start_y], end: [end_x, end_y] }
    }

    /// How the segments in each lane meet.
    #[inline(always)]
    pub fn verdicts(&self, others: &Self) -> Verdicts {
        let (theirs_apart, [a, b]) = self.sides_of(others);
        let (mine_apart, [c, d]) = others.sides_of(self);
        let open = !(theirs_apart | mine_apart).to_bitmask() & 0xff;
        let cross = open & (a & b & c & d).to_bitmask();
        if cross == open {
            return Verdicts { cross, touch: 0, unsure: 0 };
        }
        // Segments with a common end touch, unless they are on one line.
        let from_start = same(self.start, others.start) | same(self.start, others.end);
        let from_end = same(self.end, others.start) | same(self.end, others.end);
        let touch = open & ((from_start | from_end) & (a | b)).to_bitmask();
        Verdicts { cross, touch, unsure: open & !cross & !touch }
    }

    /// Where both ends of `others` are surely on one side, and where the side of each is sure.
    #[inline(always)]
    fn sides_of(&self, others: &Self) -> (mask64x8<S>, [mask64x8<S>; 2]) {
        let ((start, start_is_sure), (end, end_is_sure)) =
            (self.area(others.start), self.area(others.end));
        let opposite = start.simd_gt(0.0) ^ end.simd_gt(0.0);
        (start_is_sure & end_is_sure & !opposite, [start_is_sure, end_is_sure])
    }

    /// The first step of `Edge::side_of`: twice the signed area, and where its sign is sure.
    #[inline(always)]
    fn area(&self, points: Points<S>) -> (f64x8<S>, mask64x8<S>) {
        let left = (self.end[0] - self.start[0]) * (points[1] - self.start[1]);
        let right = (self.end[1] - self.start[1]) * (points[0] - self.start[0]);
        let error = (left.abs() + right.abs()) * SIGN_ERROR + f64::MIN_POSITIVE;
        (left - right, (left - right).abs().simd_gt(error))
    }
}

#[inline(always)]
fn two<S: Simd>(simd: S, ends: &[Ends], first: u32, second: u32) -> f64x8<S> {
    let first = f64x4::load_array_ref(simd, &ends[first as usize]);
    first.combine(f64x4::load_array_ref(simd, &ends[second as usize]))
}

#[inline(always)]
fn same<S: Simd>(one: Points<S>, other: Points<S>) -> mask64x8<S> {
    one[0].simd_eq(other[0]) & one[1].simd_eq(other[1])
}

#[cfg(test)]
mod tests;
