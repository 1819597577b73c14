//! Boxes against bounds on their corners.

use core::array;

use fearless_simd::mask32x8;
use fearless_simd::prelude::*;

use super::{LaneSet, load};
use crate::frame::Frame;
use crate::geometry::Coords;
use crate::node::Boxes;

/// Asks for boxes that start at or before one corner, and end at or after another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window<const D: usize> {
    pub(super) start_by: [f32; D],
    pub(super) end_from: [f32; D],
}

impl<const D: usize> Window<D> {
    /// For boxes grown by `margin`.
    #[inline(always)]
    pub fn new(frame: &Frame<D>, start_by: &Coords<D>, end_from: &Coords<D>, margin: f64) -> Self {
        Self {
            start_by: array::from_fn(|axis| frame.local(axis, start_by[axis] + margin)),
            end_from: array::from_fn(|axis| frame.local(axis, end_from[axis] - margin)),
        }
    }

    /// The boxes that may pass.
    #[inline(always)]
    pub fn possible<S: Simd>(&self, simd: S, boxes: &Boxes<D>) -> LaneSet {
        let mut pass = mask32x8::splat(simd, true);
        for axis in 0..D {
            pass &= load(simd, &boxes.min[axis]).simd_le(self.start_by[axis])
                & load(simd, &boxes.max[axis]).simd_ge(self.end_from[axis]);
        }
        LaneSet(pass.to_bitmask())
    }

    /// The boxes that pass with no tie, and so pass at full precision too.
    #[inline(always)]
    pub fn certain<S: Simd>(&self, simd: S, boxes: &Boxes<D>) -> LaneSet {
        let mut pass = mask32x8::splat(simd, true);
        for axis in 0..D {
            pass &= load(simd, &boxes.min[axis]).simd_lt(self.start_by[axis])
                & load(simd, &boxes.max[axis]).simd_gt(self.end_from[axis]);
        }
        LaneSet(pass.to_bitmask())
    }
}
