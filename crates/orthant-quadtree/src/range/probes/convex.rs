//! The probes for boxes, circles and ellipses.
//!
//! None needs a margin for cells. Each step of their point tests is monotone, and rounding keeps it
//! so, so the same steps on a cell's extremes bound the result for every point in the cell.

use core::f32::consts::SQRT_2;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use orthant_geom::internal::{ellipse_map, squared_reach};
use orthant_geom::{Aabb, Circle, Ellipse, Point, Scalar, Vector};

use super::{Parts, Preview, Probe, Scope, Verdict};
use crate::kernels::{BoxLanes, SketchLanes, StripBits, X4, load, squares};
use crate::tree::{Block, Boxes, LANES, Ruler, Run};

/// Tests that need nothing but the cells or the points in hand.
pub(crate) trait Convex<T: Scalar> {
    const READS_SKETCHES: bool = false;

    fn bounds(&self) -> Aabb<T, 2>;

    fn test_cells<S: Simd>(&self, cells: BoxLanes<T, S>) -> Verdict<T>;

    fn test_points<S: Simd>(&self, simd: S, block: &Block<T>) -> u64;

    #[inline(always)]
    fn test_sketches<S: Simd>(&self, _: &Ruler, _: &SketchLanes<S>) -> Preview {
        Preview::default()
    }
}

pub(crate) struct ConvexProbe<C>(pub C);

impl<T: Scalar, C: Convex<T>> Probe<T> for ConvexProbe<C> {
    const READS_SKETCHES: bool = C::READS_SKETCHES;

    #[inline(always)]
    fn window(&self) -> Option<Aabb<T, 2>> {
        // Only a box with a NaN does not meet itself.
        Some(self.0.bounds()).filter(|bounds| bounds.intersects(bounds))
    }

    #[inline(always)]
    fn classify<S: Simd>(
        &self,
        simd: S,
        cells: &Boxes<T>,
        _: Scope<T>,
        _: &mut Parts,
    ) -> Verdict<T> {
        self.0.test_cells(BoxLanes::load(simd, cells))
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, run: Run<'_, T>, _: Scope<T>, _: &Parts) -> u64 {
        let mut chosen = 0;
        for (index, block) in run.blocks.iter().enumerate() {
            chosen |= self.0.test_points(simd, block) << (index * LANES);
        }
        chosen
    }

    #[inline(always)]
    fn preview<S: Simd>(
        &self,
        ruler: &Ruler,
        sketches: &SketchLanes<S>,
        _: Scope<T>,
        _: &Parts,
    ) -> Preview {
        self.0.test_sketches(ruler, sketches)
    }
}

impl Preview {
    /// Settles points by a measure that is surely inside below `low`, and surely outside above `high`.
    #[inline(always)]
    fn by_measure<S: Simd>(
        sketches: &SketchLanes<S>,
        [low, high]: [f32; 2],
        measure: impl Fn(f32x16<S>, f32x16<S>) -> f32x16<S>,
    ) -> Self {
        let (mut inside, mut outside) = (StripBits::default(), StripBits::default());
        for (index, &[x, y]) in sketches.iter().enumerate() {
            let measure = measure(x, y);
            inside.add(index, measure.simd_lt(low));
            outside.add(index, measure.simd_gt(high));
        }
        Self { inside: inside.get(), outside: outside.get() }
    }
}

pub(crate) struct BoxTests<T>(pub Aabb<T, 2>);

impl<T: Scalar> Convex<T> for BoxTests<T> {
    const READS_SKETCHES: bool = true;

    #[inline(always)]
    fn bounds(&self) -> Aabb<T, 2> {
        self.0
    }

    #[inline(always)]
    fn test_cells<S: Simd>(&self, cells: BoxLanes<T, S>) -> Verdict<T> {
        Verdict::new(cells.within(&self.0), cells.meeting(&self.0))
    }

    #[inline(always)]
    fn test_points<S: Simd>(&self, simd: S, block: &Block<T>) -> u64 {
        let ((x, y), min, max) = (load(simd, block), self.0.min(), self.0.max());
        (x.simd_ge(min.x()) & x.simd_le(max.x()) & y.simd_ge(min.y()) & y.simd_le(max.y()))
            .to_bitmask()
    }

    #[inline(always)]
    fn test_sketches<S: Simd>(&self, ruler: &Ruler, sketches: &SketchLanes<S>) -> Preview {
        let ([left, bottom], [right, top]) = (ruler.place(self.0.min()), ruler.place(self.0.max()));
        Preview::by_measure(
            sketches,
            [-Ruler::BLUR, Ruler::BLUR],
            #[inline(always)]
            |x, y| (x - right).max(y - top).max(-(x - left).min(y - bottom)),
        )
    }
}

pub(crate) struct CircleTests<T> {
    circle: Circle<T>,
    /// The greatest squared distance that is inside.
    reach: T,
}

impl<T: Scalar> CircleTests<T> {
    #[inline]
    pub fn new(circle: Circle<T>) -> Self {
        Self { circle, reach: squared_reach(circle.radius()) }
    }
}

impl<T: Scalar> Convex<T> for CircleTests<T> {
    const READS_SKETCHES: bool = true;

    #[inline(always)]
    fn bounds(&self) -> Aabb<T, 2> {
        self.circle.bounds()
    }

    #[inline(always)]
    fn test_cells<S: Simd>(&self, cells: BoxLanes<T, S>) -> Verdict<T> {
        let inside = cells.greatest_squares(self.circle.center()).simd_le(self.reach);
        let reached = cells.least_squares(self.circle.center()).simd_le(self.reach);
        Verdict::new(inside.to_bitmask(), reached.to_bitmask())
    }

    #[inline(always)]
    fn test_points<S: Simd>(&self, simd: S, block: &Block<T>) -> u64 {
        squares(simd, block, self.circle.center()).simd_le(self.reach).to_bitmask()
    }

    #[inline(always)]
    fn test_sketches<S: Simd>(&self, ruler: &Ruler, sketches: &SketchLanes<S>) -> Preview {
        // Where squares overflow, the point test takes nothing.
        let radius = self.circle.radius().min(T::max_value().sqrt());
        let (center, radius) = (ruler.place(self.circle.center()), ruler.length(radius));
        // Where squares underflow, the point test itself is blurred.
        let underflow = ruler.length(T::min_positive_value().sqrt());
        let margin = SQRT_2 * Ruler::BLUR + Ruler::ROUNDING * radius + underflow;
        let (inner, outer) = (if radius > margin { radius - margin } else { 0.0 }, radius + margin);
        Preview::by_measure(
            sketches,
            [inner * inner, outer * outer],
            #[inline(always)]
            |x, y| {
                let (dx, dy) = (x - center[0], y - center[1]);
                dx * dx + dy * dy
            },
        )
    }
}

pub(crate) struct EllipseTests<'a, T> {
    ellipse: &'a Ellipse<T>,
    center: Point<T, 2>,
    axes: [Vector<T, 2>; 2],
    scales: [T; 2],
}

impl<'a, T: Scalar> EllipseTests<'a, T> {
    /// `None` for an ellipse that contains nothing.
    pub fn new(ellipse: &'a Ellipse<T>) -> Option<Self> {
        let ((axes, scales), center) = (ellipse_map(ellipse), ellipse.center());
        ellipse.contains_point(center).then_some(Self { ellipse, center, axes, scales })
    }

    /// One coordinate of the map that makes the ellipse the unit circle.
    #[inline(always)]
    fn mapped<S: Simd, V: SimdBase<S, Element = T>>(&self, axis: usize, x: V, y: V) -> V {
        let (dx, dy) = (x - self.center.x(), y - self.center.y());
        (dx * self.axes[axis][0] + dy * self.axes[axis][1]) * self.scales[axis]
    }

    /// The least and greatest square of that coordinate over each cell.
    #[inline(always)]
    fn mapped_squares<S: Simd>(&self, axis: usize, cells: BoxLanes<T, S>) -> [X4<T, S>; 2] {
        let ([mut low_x, mut high_x], [mut low_y, mut high_y]) =
            ([cells.min_x, cells.max_x], [cells.min_y, cells.max_y]);
        if self.axes[axis][0] < T::zero() {
            (low_x, high_x) = (high_x, low_x);
        }
        if self.axes[axis][1] < T::zero() {
            (low_y, high_y) = (high_y, low_y);
        }
        let (low, high) = (self.mapped(axis, low_x, low_y), self.mapped(axis, high_x, high_y));
        let (least, greatest) = (high.min(low.max(T::zero())), low.abs().max(high.abs()));
        [least * least, greatest * greatest]
    }
}

impl<T: Scalar> Convex<T> for EllipseTests<'_, T> {
    #[inline(always)]
    fn bounds(&self) -> Aabb<T, 2> {
        self.ellipse.bounds()
    }

    #[inline(always)]
    fn test_cells<S: Simd>(&self, cells: BoxLanes<T, S>) -> Verdict<T> {
        let (along, across) = (self.mapped_squares(0, cells), self.mapped_squares(1, cells));
        let inside = (along[1] + across[1]).simd_le(T::one());
        Verdict::new(inside.to_bitmask(), (along[0] + across[0]).simd_le(T::one()).to_bitmask())
    }

    #[inline(always)]
    fn test_points<S: Simd>(&self, simd: S, block: &Block<T>) -> u64 {
        let (x, y) = load(simd, block);
        let (along, across) = (self.mapped(0, x, y), self.mapped(1, x, y));
        (along * along + across * across).simd_le(T::one()).to_bitmask()
    }
}
