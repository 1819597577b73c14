//! The kernels in vectors.
//!
//! None fuses a multiply with an add, so all levels round alike. They are always inlined, and use
//! no closures, because only code inlined into `dispatch!` gets the wider instructions.

use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x8, i32x8, mask32x8, mask64x8, u32x8, u64x4};
use orthant_geom::internal::SET_LANES;

use super::{BoxLanes, CellBox, Ends, HULL_ERROR, Hull, Kernels, LANES, Scalars, Verdicts};
use crate::edge::{SIGN_ERROR, Xy};
use crate::keys::{Cells, ROUNDER};
use crate::lanes::{EdgeLanes, Points, two};

#[derive(Clone, Copy)]
pub(in crate::scan) struct Vectors<S>(pub S);

impl<S: Simd> Kernels for Vectors<S> {
    #[inline(always)]
    fn round(self, ends: &[Ends], cells: [Cells; 2], limit: f64, boxes: &mut [CellBox]) -> bool {
        let (simd, [x, y]) = (self.0, cells);
        let low = f64x8::block_splat(f64x2::simd_from(simd, [x.low, y.low]));
        let scale = f64x8::block_splat(f64x2::simd_from(simd, [x.scale, y.scale]));
        let last = f64x8::block_splat(f64x2::simd_from(simd, [x.last, y.last]));
        let is_first_end = mask32x8::from_bitmask(simd, 0b0011_0011);
        let mut fits = mask64x8::splat(simd, true);

        let ((ends, odd_ends), (boxes, odd_box)) = (ends.as_chunks(), boxes.as_chunks_mut::<2>());
        for ([one, other], boxes) in ends.iter().zip(boxes) {
            let values = two(simd, one, other);
            fits &= values.abs().simd_le(limit);
            let (front, back) = (((values - low) * scale).max(0.0).min(last) + ROUNDER).split();
            let cells: i32x8<S> = front.bitcast::<u64x4<S>>().narrow(back.bitcast()).bitcast();
            let opposite = cells.slide_within_blocks::<2>(cells);
            let sides = (cells.simd_gt(opposite) ^ is_first_end).select(cells, opposite);
            sides.store_slice(boxes.as_flattened_mut());
        }
        fits.all_true() & Scalars.round(odd_ends, cells, limit, odd_box)
    }

    #[inline(always)]
    fn compare(self, own: &BoxLanes, others: &BoxLanes, floor: i32) -> [u8; 2] {
        let [_, low, right, high] = box_lanes(self.0, own);
        let [their_left, their_low, _, their_high] = box_lanes(self.0, others);
        let least = i32x8::splat(self.0, i32::MIN);
        let their_floor = low.simd_lt(floor).select(i32x8::splat(self.0, floor), least);
        let is_beyond = their_left.simd_gt(right);
        let misses =
            their_low.simd_gt(high) | their_high.simd_lt(low) | their_low.simd_lt(their_floor);
        [!is_beyond.to_bitmask() as u8, !(is_beyond | misses).to_bitmask() as u8]
    }

    #[inline(always)]
    fn positions(self, mask: u8, first: u32) -> [u32; LANES] {
        (u32x8::load_array_ref(self.0, &SET_LANES[usize::from(mask)]) + first).to_array()
    }

    #[inline(always)]
    fn test_pairs(self, ends: [&[Ends]; 2], at: [&[u32; LANES]; 2]) -> Verdicts {
        let mine = EdgeLanes::gather(self.0, ends[0], at[0]);
        mine.verdicts(&EdgeLanes::gather(self.0, ends[1], at[1]))
    }

    #[inline(always)]
    fn test_block(self, &[x1, y1, x2, y2]: &Ends, others: &[Ends; LANES]) -> Verdicts {
        let start = [f64x8::splat(self.0, x1), f64x8::splat(self.0, y1)];
        let end = [f64x8::splat(self.0, x2), f64x8::splat(self.0, y2)];
        EdgeLanes { start, end }.verdicts(&EdgeLanes::load(self.0, others))
    }

    #[inline(always)]
    fn may_meet(self, hull: &Hull, ends: &[Ends], at: &[u32; LANES]) -> u8 {
        let ([left, bottom, right, top], Hull { low, high }) = (hull.bounds(), hull);
        let edges = EdgeLanes::gather(self.0, ends, at);
        let EdgeLanes { start: [x1, y1], end: [x2, y2] } = edges;
        let boxes_meet = (x1.simd_le(right) & x2.simd_ge(left))
            & (y1.min(y2).simd_le(top) & y1.max(y2).simd_ge(bottom));
        let lines = Lines::new(edges, hull);
        let starts = lines.area_range([low[0], low[1]], [high[0], high[1]]);
        let ends = lines.area_range([low[2], low[3]], [high[2], high[3]]);
        let pass_by = lines.pass_by(starts[0].min(ends[0]), starts[1].max(ends[1]));
        (boxes_meet & !pass_by).to_bitmask() as u8
    }

    #[inline(always)]
    fn may_cut(
        self,
        hull: &Hull,
        within: &[Ends],
        ends: &[Ends],
        at: &[u32; LANES],
        masks: &mut [u8],
    ) -> u8 {
        let (lines, mut union) = (Lines::new(EdgeLanes::gather(self.0, ends, at), hull), 0);
        for (&[x1, y1, x2, y2], mask) in within.iter().zip(masks) {
            let (start, end) = (lines.terms([x1, y1]), lines.terms([x2, y2]));
            let (start, end) = (start[0] - start[1], end[0] - end[1]);
            *mask = !lines.pass_by(start.min(end), start.max(end)).to_bitmask() as u8;
            union |= *mask;
        }
        union
    }
}

/// The lines of eight segments, ready to tell the sides of points in one hull's box.
struct Lines<S: Simd> {
    start: Points<S>,
    step: Points<S>,
    error: f64x8<S>,
}

impl<S: Simd> Lines<S> {
    #[inline(always)]
    fn new(EdgeLanes { start, end }: EdgeLanes<S>, hull: &Hull) -> Self {
        let (dx, dy, [width, height]) = (end[0] - start[0], end[1] - start[1], hull.size());
        let magnitude = dx * (dy.abs() + height) + dy.abs() * (dx + width);
        Self { start, step: [dx, dy], error: magnitude * HULL_ERROR + f64::MIN_POSITIVE }
    }

    /// The two products whose difference is twice the signed area at a point.
    #[inline(always)]
    fn terms(&self, [x, y]: Xy) -> [f64x8<S>; 2] {
        let (x, y) = (f64x8::splat(self.error.token(), x), f64x8::splat(self.error.token(), y));
        [self.step[0] * (y - self.start[1]), self.step[1] * (x - self.start[0])]
    }

    /// The least and the greatest area at the corners of a box. Rounding keeps order, so the
    /// extremes of the two products give them.
    #[inline(always)]
    fn area_range(&self, low: Xy, high: Xy) -> [f64x8<S>; 2] {
        let ([south, west], [north, east]) = (self.terms(low), self.terms(high));
        [south - west.max(east), north - west.min(east)]
    }

    /// Where all areas in this range surely have one sign.
    #[inline(always)]
    fn pass_by(&self, least: f64x8<S>, greatest: f64x8<S>) -> mask64x8<S> {
        least.simd_gt(self.error) | greatest.simd_lt(-self.error)
    }
}

#[inline(always)]
fn box_lanes<S: Simd>(simd: S, [left, low, right, high]: &BoxLanes) -> [i32x8<S>; 4] {
    [
        i32x8::load_array_ref(simd, left),
        i32x8::load_array_ref(simd, low),
        i32x8::load_array_ref(simd, right),
        i32x8::load_array_ref(simd, high),
    ]
}

impl<S: Simd> EdgeLanes<S> {
    /// How the segments in each lane meet.
    #[inline(always)]
    fn verdicts(&self, others: &Self) -> Verdicts {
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
fn same<S: Simd>(one: Points<S>, other: Points<S>) -> mask64x8<S> {
    one[0].simd_eq(other[0]) & one[1].simd_eq(other[1])
}
