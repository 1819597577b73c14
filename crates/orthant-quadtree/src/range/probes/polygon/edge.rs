//! One edge against the coordinates of cells and points.
//!
//! Sides are found in plain arithmetic with an error bound. In doubt, a cell keeps the edge, and a
//! point goes to the exact test.

use core::hint::select_unpredictable;

use fearless_simd::prelude::*;
use orthant_geom::{Point, Scalar};

use crate::kernels::{BoxLanes, Mask, X4};

/// An edge, directed upwards.
#[derive(Clone, Copy)]
pub(super) struct Edge<T> {
    pub low: Point<T, 2>,
    pub high: Point<T, 2>,
    /// At the edge's own heights, a [`side`](Self::side) of greater magnitude has the true sign.
    pub doubt: T,
}

impl<T: Scalar> Edge<T> {
    #[inline(always)]
    pub fn new(start: &Point<T, 2>, end: &Point<T, 2>) -> Self {
        let (&low, &high) = select_unpredictable(end.y() < start.y(), (end, start), (start, end));
        // At those heights the first product of `side` is at most `area`, and the second at most
        // that plus the result, and each is off by under 2 epsilons. Scaling up before scaling down
        // makes the bound overflow before the products can.
        let area = ((high.x() - low.x()) * (high.y() - low.y())).abs();
        let doubt = area * T::from_f64(8.0) * T::epsilon() + T::min_positive_value();
        Self { low, high, doubt }
    }

    /// Positive to the west of the edge's line.
    #[inline(always)]
    pub fn side<S: Simd, V: SimdBase<S, Element = T>>(&self, x: V, y: V) -> V {
        let step = self.high - self.low;
        (y - self.low.y()) * step[0] - (x - self.low.x()) * step[1]
    }

    /// The parity of the steps for a point at height `y`, in a cell that ends at `east`.
    #[inline(always)]
    pub fn steps<S: Simd, V: SimdBase<S, Element = T>>(&self, east: V, y: V) -> V::Mask {
        let at_low = east.simd_lt(self.low.x()) & y.simd_lt(self.low.y());
        at_low ^ (east.simd_lt(self.high.x()) & y.simd_lt(self.high.y()))
    }

    #[inline(always)]
    pub fn straddles<S: Simd, V: SimdBase<S, Element = T>>(&self, y: V) -> V::Mask {
        y.simd_ge(self.low.y()) & y.simd_lt(self.high.y())
    }

    /// The cells that the edge may touch, and those that are wholly to its west.
    #[inline(always)]
    pub fn test_cells<S: Simd>(&self, cells: &BoxLanes<T, S>) -> [Mask<X4<T, S>, S>; 2] {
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
