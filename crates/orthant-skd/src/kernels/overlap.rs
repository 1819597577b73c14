//! Eight boxes against eight boxes that are in another frame.

use core::array;

use fearless_simd::prelude::*;

use super::{ROUNDING, TINY, Window, load};
use crate::frame::Frame;
use crate::node::{Boxes, LANES};

/// A box that is moved this far meets none of the frame's own.
const FAR: f64 = 1e30;
/// More than the error of a coordinate times a ratio that underflows `f32`.
const FLOOR: f64 = TINY * 1e3;

/// The map from a frame to one whose scale is no larger, so that it cannot overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform<const D: usize> {
    pub(super) ratio: f32,
    pub(super) shift: [f32; D],
    pub(super) shift_error: [f32; D],
}

impl<const D: usize> Transform<D> {
    #[inline]
    pub fn new(from: &Frame<D>, to: &Frame<D>) -> Self {
        let shift: [f64; D] =
            array::from_fn(|axis| to.precise(axis, from.origin[axis]).clamp(-FAR, FAR));
        Self {
            ratio: (to.scale / from.scale) as f32,
            shift: shift.map(|shift| shift as f32),
            shift_error: shift.map(|shift| (shift.abs() * ROUNDING + FLOOR) as f32),
        }
    }

    /// The boxes in the new frame, with each side moved out by more than all rounding if `outwards`
    /// is 1, and in if it is -1. Unused lanes pass no test.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, boxes: &Boxes<D>, outwards: f32) -> Boxes<D> {
        let mut moved = Boxes { min: [[0.0; LANES]; D], max: [[0.0; LANES]; D] };
        for axis in 0..D {
            let (min, max) = (
                load(simd, &boxes.min[axis]) * self.ratio,
                load(simd, &boxes.max[axis]) * self.ratio,
            );
            let (share, least) = (ROUNDING as f32 * outwards, self.shift_error[axis] * outwards);
            moved.min[axis] = (min + self.shift[axis] - (min.abs() * share + least)).to_array();
            moved.max[axis] = (max + self.shift[axis] + (max.abs() * share + least)).to_array();
        }
        moved
    }
}

impl<const D: usize> Boxes<D> {
    /// Asks for the boxes that meet the one in `lane`.
    #[inline(always)]
    pub fn window(&self, lane: usize) -> Window<D> {
        Window {
            start_by: array::from_fn(|axis| self.max[axis][lane]),
            end_from: array::from_fn(|axis| self.min[axis][lane]),
        }
    }

    /// Bit `8 * i + j` is set if box `i` of these meets box `j` of `others`.
    #[inline(always)]
    pub fn overlaps<S: Simd>(&self, simd: S, others: &Self) -> u64 {
        let mut matrix = 0;
        for lane in 0..LANES {
            matrix |= self.window(lane).possible(simd, others).0 << (lane * LANES);
        }
        matrix
    }
}
