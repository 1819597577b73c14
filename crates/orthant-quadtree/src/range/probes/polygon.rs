//! The probe for polygons and triangles. Each cell keeps only the edges that may touch it.
//!
//! A point is inside if the ray from it towards +x crosses an odd number of edges. Within a cell,
//! count for each edge its crossing, plus one for each of its ends that is east of the cell and
//! higher than the point. Every vertex ends two edges, so these extra *steps* leave the parity as it
//! was. But now an edge that does not touch the cell counts the same for every point there: as the
//! point rises past an end, its crossing and its step change together. So such an edge is counted
//! once, at the cell's lower corner, into [`Scope::is_odd`], and dropped.
//!
//! Sides are found in plain arithmetic with an error bound. In doubt, a cell keeps the edge, and a
//! point goes to the exact test.

use fearless_simd::prelude::*;
use orthant_geom::internal::{RayCrossing, ray_crossing};
use orthant_geom::{Aabb, Point, Scalar, Segment};

use super::{Parts, Probe, Relevance, Scope, Verdict, narrow};
use crate::kernels::{Bits, BoxLanes, Mask, X4, X8, load};
use crate::tree::{Boxes, LANES, Run};

pub(crate) struct PolygonProbe<'a, T> {
    /// Closed rings of finite points, end to end. Edge `i` runs from point `i` to the next.
    pub path: &'a [Point<T, 2>],
    pub ring_ends: &'a [u32],
    pub bounds: Aabb<T, 2>,
}

/// An edge, directed upwards.
#[derive(Clone, Copy)]
struct Edge<T> {
    low: Point<T, 2>,
    high: Point<T, 2>,
    /// At the edge's own heights, a [`side`](Self::side) of greater magnitude has the true sign.
    doubt: T,
}

impl<T: Scalar> Edge<T> {
    #[inline(always)]
    fn new(ends: &[Point<T, 2>]) -> Self {
        let lower = usize::from(ends[1].y() < ends[0].y());
        let (low, high) = (ends[lower], ends[1 - lower]);
        // At those heights the first product of `side` is at most `area`, and the second at most
        // that plus the result, and each is off by under 2 epsilons. Scaling up before scaling down
        // makes the bound overflow before the products can.
        let area = ((high.x() - low.x()) * (high.y() - low.y())).abs();
        let doubt = area * T::from_f64(8.0) * T::epsilon() + T::min_positive_value();
        Self { low, high, doubt }
    }

    /// Positive to the west of the edge's line.
    #[inline(always)]
    fn side<S: Simd, V: SimdBase<S, Element = T>>(&self, x: V, y: V) -> V {
        let step = self.high - self.low;
        (y - self.low.y()) * step[0] - (x - self.low.x()) * step[1]
    }

    /// The parity of the steps for a point at height `y`, in a cell that ends at `east`.
    #[inline(always)]
    fn steps<S: Simd, V: SimdBase<S, Element = T>>(&self, east: V, y: V) -> V::Mask {
        let at_low = east.simd_lt(self.low.x()) & y.simd_lt(self.low.y());
        at_low ^ (east.simd_lt(self.high.x()) & y.simd_lt(self.high.y()))
    }

    #[inline(always)]
    fn straddles<S: Simd, V: SimdBase<S, Element = T>>(&self, y: V) -> V::Mask {
        y.simd_ge(self.low.y()) & y.simd_lt(self.high.y())
    }

    /// The cells that the edge may touch, and those that are wholly to its west.
    #[inline(always)]
    fn test_cells<S: Simd>(&self, cells: &BoxLanes<T, S>) -> [Mask<X4<T, S>, S>; 2] {
        let (low, high) = (self.low, self.high);
        let level = cells.min_y.simd_le(high.y()) & cells.max_y.simd_ge(low.y());
        let (bottom, top) = (cells.min_y.max(low.y()), cells.max_y.min(high.y()));
        let least = self.side(cells.max_x, bottom).min(self.side(cells.max_x, top));
        let greatest = self.side(cells.min_x, bottom).max(self.side(cells.min_x, top));
        let (min_x, max_x) =
            if low.x() < high.x() { (low.x(), high.x()) } else { (high.x(), low.x()) };
        let west = least.simd_gt(self.doubt) | cells.max_x.simd_lt(min_x);
        let east = greatest.simd_lt(-self.doubt) | cells.min_x.simd_gt(max_x);
        [level & !(west | east), west]
    }
}

impl<T: Scalar> PolygonProbe<'_, T> {
    #[inline(always)]
    fn ends(&self, part: u32) -> &[Point<T, 2>] {
        &self.path[part as usize..part as usize + 2]
    }

    /// The scalar twin of `select`, in exact arithmetic.
    #[cold]
    fn contains_exactly(&self, point: Point<T, 2>, scope: Scope<T>, parts: &Parts) -> bool {
        let mut is_odd = scope.is_odd;
        for &part in &parts[scope.list()] {
            let ends = self.ends(part);
            match ray_crossing(Segment::new(ends[0], ends[1]), point) {
                RayCrossing::HoldsPoint => return true,
                crossing => is_odd ^= crossing == RayCrossing::Crosses,
            }
            for end in ends {
                is_odd ^= end.x() > scope.east && end.y() > point.y();
            }
        }
        is_odd
    }
}

impl<T: Scalar> Probe<T> for PolygonProbe<'_, T> {
    #[inline(always)]
    fn whole_scope(&self, parts: &mut Parts) -> Scope<T> {
        let mut start = 0;
        for &end in self.ring_ends {
            parts.extend(start..end - 1);
            start = end;
        }
        Scope { start: 0, end: parts.len(), east: T::infinity(), is_odd: false }
    }

    #[inline(always)]
    fn classify<S: Simd>(
        &self,
        simd: S,
        cells: &Boxes<T>,
        scope: Scope<T>,
        parts: &mut Parts,
    ) -> Verdict<T> {
        let lanes = BoxLanes::load(simd, cells);
        let near = lanes.meeting(&self.bounds);
        // On the way down to a small polygon, reading the edges would drop none of them.
        if near == 0 || (near.is_power_of_two() && is_around(cells, near, &self.bounds)) {
            return Verdict { inside: 0, cut: near, scopes: [scope; 4] };
        }

        let parent_east = X4::<T, S>::splat(simd, scope.east);
        let mut is_odd = Mask::<X4<T, S>, S>::splat(simd, scope.is_odd);
        let mut touched = 0;
        let mut relevance = Relevance::from_elem(0, scope.list().len());
        for (&part, relevant) in parts[scope.list()].iter().zip(&mut relevance) {
            let edge = Edge::new(self.ends(part));
            let [kept, west] = edge.test_cells(&lanes);
            // Take back the parent's steps. A kept edge gets the cell's own; a dropped one is
            // settled by its crossing at the lower corner.
            let settled = kept
                .select(edge.steps(lanes.max_x, lanes.min_y), edge.straddles(lanes.min_y) & west);
            is_odd ^= edge.steps(parent_east, lanes.min_y) ^ settled;
            *relevant = kept.to_bitmask() as u8;
            touched |= kept.to_bitmask();
        }

        let is_odd = is_odd.to_bitmask();
        let mut verdict = Verdict::new(is_odd & !touched & near, touched & near);
        for (quadrant, scope) in verdict.scopes.iter_mut().enumerate() {
            (scope.east, scope.is_odd) = (cells.max_x[quadrant], is_odd >> quadrant & 1 == 1);
        }
        narrow(parts, scope, &relevance, &mut verdict);
        verdict
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, run: Run<'_, T>, scope: Scope<T>, parts: &Parts) -> u64 {
        let east = X8::<T, S>::splat(simd, scope.east);
        let (mut inside, mut doubtful) = (if scope.is_odd { u64::MAX } else { 0 }, 0);
        for &part in &parts[scope.list()] {
            let edge = Edge::new(self.ends(part));
            for (index, block) in run.blocks.iter().enumerate() {
                let (x, y) = load(simd, block);
                let side = edge.side(x, y);
                let crosses = edge.straddles(y) & side.simd_gt(T::zero());
                let level = y.simd_ge(edge.low.y()) & y.simd_le(edge.high.y());
                inside ^= (crosses ^ edge.steps(east, y)).to_bitmask() << (index * LANES);
                doubtful |=
                    (level & !side.abs().simd_gt(edge.doubt)).to_bitmask() << (index * LANES);
            }
        }
        for bit in Bits(doubtful & run.live) {
            let exact = self.contains_exactly(run.point(bit), scope, parts);
            inside = inside & !(1 << bit) | u64::from(exact) << bit;
        }
        inside
    }
}

/// Whether the one cell in `only` holds all of `bounds`.
#[inline(always)]
fn is_around<T: Scalar>(cells: &Boxes<T>, only: u64, bounds: &Aabb<T, 2>) -> bool {
    let quadrant = only.trailing_zeros() as usize % 4;
    cells.holds(quadrant, bounds.min()) & cells.holds(quadrant, bounds.max())
}
