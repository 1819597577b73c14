//! The distances from a point to boxes.

use core::array;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::{ROUNDING, TINY, load};
use crate::frame::{Frame, HORIZON};
use crate::geometry::{Coords, greater, lesser, magnitude};
use crate::node::Boxes;

/// A point is drawn in to this distance, at which every squared distance has overflowed.
const FARTHEST: f64 = 1e300;
/// Boxes are shrunk by no less than this, at which they are all one speck, so that ∞ stays ∞.
const LEAST_SHRINK: f64 = 1e-25;
/// This margin, in the frame, already takes in every box.
const WIDEST_MARGIN: f64 = 4.0 * HORIZON;

/// A point, widened to a small box that covers the rounding of itself and of the boxes near it.
/// The rounding of a distant box is a share of its distance, and [`limit`](Self::limit) covers it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot<const D: usize> {
    pub(super) min: [f32; D],
    pub(super) max: [f32; D],
    /// Below 1 if the point is beyond the horizon: the frame then shrinks until the point is on it.
    pub(super) shrink: f32,
    scale: f64,
}

impl<const D: usize> Spot<D> {
    /// What rounding can add to a distance in `f32`, here and in an element's own formula.
    const SLACK: f64 = 1.0 + ROUNDING * (2.0 + D as f64 / 4.0);

    /// For boxes grown by `margin`.
    #[inline(always)]
    pub fn new(frame: &Frame<D>, point: &Coords<D>, margin: f64) -> Self {
        let offset: Coords<D> =
            array::from_fn(|axis| (point[axis] - frame.origin[axis]).clamp(-FARTHEST, FARTHEST));
        let (mut scale, mut shrink) = (frame.scale, 1.0);
        if magnitude(&offset) * scale > HORIZON {
            scale = HORIZON / magnitude(&offset);
            shrink = greater(LEAST_SHRINK, scale / frame.scale) as f32;
        }
        let local: [f32; D] = array::from_fn(|axis| (offset[axis] * scale) as f32);
        let growth = (lesser(WIDEST_MARGIN, margin * scale * (1.0 + ROUNDING)) + TINY) as f32;
        let reach = |axis: usize| local[axis].abs() * ROUNDING as f32 + growth;
        Self {
            min: array::from_fn(|axis| local[axis] - reach(axis)),
            max: array::from_fn(|axis| local[axis] + reach(axis)),
            shrink,
            scale: scale * Self::SLACK,
        }
    }

    /// The squared distance to each box: the paper's optimistic distance. Unused lanes are at +∞.
    #[inline(always)]
    pub fn squares<S: Simd>(&self, simd: S, boxes: &Boxes<D>) -> f32x8<S> {
        let mut sum = f32x8::splat(simd, 0.0);
        for axis in 0..D {
            let before = load(simd, &boxes.min[axis]) * self.shrink - self.max[axis];
            let after =
                f32x8::splat(simd, self.min[axis]) - load(simd, &boxes.max[axis]) * self.shrink;
            let gap = before.max(after).max(0.0);
            sum = if axis == 0 { gap * gap } else { sum + gap * gap };
        }
        sum
    }

    /// A finite bound on the square of any box within `distance`.
    #[inline(always)]
    pub fn limit(&self, distance: f64) -> f32 {
        let reach = distance * self.scale;
        lesser(f64::from(f32::MAX), reach * reach + f64::from(f32::MIN_POSITIVE)) as f32
    }

    /// The inverse of [`limit`](Self::limit): a box with this square is at least so far.
    #[inline]
    pub fn least_distance(&self, square: f32) -> f64 {
        num_traits::Float::sqrt(greater(0.0, f64::from(square - f32::MIN_POSITIVE))) / self.scale
    }
}
