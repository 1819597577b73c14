//! Edges against sketches.
//!
//! A point is in doubt if its sketch is about level with an edge and too near that edge's line to
//! tell the side. Any other gets the true parity, even if its sketch is on the wrong side of a
//! vertex's height. If both edges of that vertex are listed, they err alike and cancel. If only one
//! is, the vertex is east or west of the cell, so its crossing and its step err alike.

use core::hint::select_unpredictable;

use fearless_simd::prelude::*;
use orthant_geom::{Point, Scalar};

use crate::kernels::{SketchLanes, StripBits};
use crate::tree::Ruler;

/// Within this many steps of the leaf, no product overflows.
const MAX_STEPS: f32 = 1e12;

/// A vertex as the sketches of one strip see it.
pub(super) struct Vertex {
    place: [f32; 2],
    /// The points that are lower than it.
    pub lower: u64,
    /// The points for which it is a step.
    pub steps: u64,
}

impl Vertex {
    /// `corner` is the scope's, which is at or beyond the leaf's greatest x and y.
    #[inline(always)]
    pub fn new<T: Scalar, S: Simd>(
        vertex: Point<T, 2>,
        ruler: &Ruler,
        corner: [T; 2],
        sketches: &SketchLanes<S>,
    ) -> Self {
        let (place, mut lower) = (ruler.place(vertex), StripBits::default());
        for (index, &[_, y]) in sketches.iter().enumerate() {
            lower.add(index, y.simd_lt(place[1]));
        }
        // A sketch may be rounded up past the top of the leaf, but its point is not there.
        let lower = select_unpredictable(vertex.y() > corner[1], u64::MAX, lower.get());
        Self { place, lower, steps: select_unpredictable(vertex.x() > corner[0], lower, 0) }
    }
}

/// How far a sketch may be off, against an edge whose four coordinates add up to `magnitude` steps.
/// `None` if it cannot be measured.
#[inline(always)]
pub(super) fn blur_at(magnitude: f32) -> Option<f32> {
    (magnitude <= MAX_STEPS).then_some(Ruler::BLUR + Ruler::ROUNDING * magnitude)
}

/// The points whose rays cross an edge, and those that are in doubt.
#[inline(always)]
pub(super) fn test_edge<S: Simd>(
    start: &Vertex,
    end: &Vertex,
    sketches: &SketchLanes<S>,
) -> [u64; 2] {
    let ([x0, y0], [x1, y1]) = (start.place, end.place);
    let Some(blur) = blur_at(x0.abs() + y0.abs() + x1.abs() + y1.abs()) else {
        return [0, u64::MAX];
    };
    let (dx, dy) = (x1 - x0, y1 - y0);
    let doubt = (dx.abs() + dy.abs()) * blur + f32::MIN_POSITIVE;
    let (middle, half_height) = (0.5 * dy, 0.5 * dy.abs() + blur);
    let (mut left, mut doubtful) = (StripBits::default(), StripBits::default());
    for (index, &[x, y]) in sketches.iter().enumerate() {
        let (x, y) = (x - x0, y - y0);
        let side = y * dx - x * dy;
        let is_near = side.abs().simd_le(doubt) & (y - middle).abs().simd_le(half_height);
        left.add(index, side.simd_gt(0.0));
        doubtful.add(index, is_near);
    }
    // West is to the left of an edge that rises past a point, and to the right of one that falls.
    [(start.lower ^ end.lower) & (left.get() ^ start.lower), doubtful.get()]
}
