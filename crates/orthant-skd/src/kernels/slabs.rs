//! Where a ray enters boxes.
//!
//! The paper moves a segment's ends apart so that it never divides by zero. Here the query stays as
//! it is: a zero gives an infinity, and the NaN that may follow is read as "perhaps".

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::{ROUNDING, TINY, load};
use crate::frame::{Frame, HORIZON, SPAN};
use crate::geometry::path::Path;
use crate::geometry::{Coords, greater, lesser, magnitude};
use crate::node::Boxes;

/// A ray that starts beyond this is moved up to it, where `f32` has the digits to aim it.
const DOORSTEP: f64 = 2.0 * SPAN;
/// From further away than this the local numbers overflow, and every element is tried.
const FURTHEST_ORIGIN: f64 = 1e36;
/// At a smaller scale than this they underflow, and every element is tried too.
const LEAST_SCALE: f64 = 1e-300;

/// A path in a frame, with its direction scaled so that the largest component is 1.
///
/// The origin and the reciprocals come in two versions, one that makes entries early and one that
/// makes exits late, by more than all rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slabs<const D: usize> {
    pub(super) axes: [Slab; D],
    /// The local parameter for each unit of the path's own, rounded up.
    scale: f64,
    /// How far the origin was moved up, rounded down.
    skipped: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slab {
    pub is_falling: bool,
    pub entry_origin: f32,
    pub entry_rate: f32,
    pub exit_origin: f32,
    pub exit_rate: f32,
}

impl Slab {
    /// Lets every box through, at parameter 0.
    const OPEN: Self = Self {
        is_falling: false,
        entry_origin: HORIZON as f32,
        entry_rate: 1.0,
        exit_origin: -HORIZON as f32,
        exit_rate: 1.0,
    };

    #[inline(always)]
    fn new(origin: f64, error: f64, step: f64) -> Self {
        let margin = (origin.abs() * ROUNDING + error).copysign(step);
        let rate = 1.0 / step;
        Self {
            is_falling: step.is_sign_negative(),
            entry_origin: (origin + margin) as f32,
            // Finite, so that no entry is NaN.
            entry_rate: lesser(f32::MAX.into(), rate.abs() * (1.0 - ROUNDING)).copysign(step)
                as f32,
            exit_origin: (origin - margin) as f32,
            exit_rate: (rate * (1.0 + ROUNDING)) as f32,
        }
    }
}

impl<const D: usize> Slabs<D> {
    /// For boxes grown by `margin`.
    #[inline(always)]
    pub fn new(frame: &Frame<D>, path: &Path<D>, margin: f64) -> Self {
        let direction = path.direction.rounded();
        let unit = Some(magnitude(&direction)).filter(|&unit| unit > 0.0).unwrap_or(1.0);
        let (mut origin, mut step): (Coords<D>, Coords<D>) = ([0.0; D], [0.0; D]);
        for axis in 0..D {
            (origin[axis], step[axis]) =
                (frame.precise(axis, path.origin[axis]), direction[axis] / unit);
        }
        let (distance, scale) = (magnitude(&origin), frame.scale * unit);
        let mut slabs = Self { axes: [Slab::OPEN; D], scale: f64::INFINITY, skipped: 0.0 };
        let growth = margin * frame.scale * (1.0 + ROUNDING);
        if distance + growth < FURTHEST_ORIGIN && scale > LEAST_SCALE && unit.is_finite() {
            // No component is above 1, so the ray is still outside every box after this step.
            slabs.skipped = greater(0.0, distance - growth - DOORSTEP) * (1.0 - 8.0 * f64::EPSILON);
            slabs.scale = scale;
            for axis in 0..D {
                let moved = origin[axis] + slabs.skipped * step[axis];
                let error = origin[axis].abs() * (8.0 * f64::EPSILON) + (growth + TINY);
                slabs.axes[axis] = Slab::new(moved, error, step[axis]);
            }
        }
        slabs
    }

    /// Where the path enters each box, or +∞ if it surely does not.
    #[inline(always)]
    pub fn entries<S: Simd>(&self, simd: S, boxes: &Boxes<D>) -> f32x8<S> {
        let (mut enters, mut leaves) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, f32::MAX));
        for (axis, slab) in self.axes.iter().enumerate() {
            let (min, max) = (&boxes.min[axis], &boxes.max[axis]);
            let (near, far) = if slab.is_falling { (max, min) } else { (min, max) };
            enters = enters.max((load(simd, near) - slab.entry_origin) * slab.entry_rate);
            leaves = ((load(simd, far) - slab.exit_origin) * slab.exit_rate).min(leaves);
        }
        enters.simd_gt(leaves).select(f32x8::splat(simd, f32::INFINITY), enters)
    }

    /// A finite bound on the entry of any box that the path reaches by its parameter `t`.
    #[inline(always)]
    pub fn limit(&self, t: f64) -> f32 {
        let reach = greater(0.0, t * self.scale - self.skipped) * (1.0 + ROUNDING) + TINY;
        lesser(f64::from(f32::MAX), reach) as f32
    }
}
