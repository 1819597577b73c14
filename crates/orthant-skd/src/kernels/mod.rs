//! The vector kernels: a query against a node's eight boxes or a leaf's eight elements, and the
//! inner steps of a build.
//!
//! Those on boxes work in `f32`, in the node's frame, and only ever err towards keeping a box. Each
//! kernel takes the same steps as its scalar twin in the tests, and never fuses a multiply with an
//! add, so all vector levels agree, but for the plates of `leaf`. Kernels are always inlined, because only code inlined into
//! `dispatch!` gets the wider instructions.

mod lane_set;
mod leaf;
mod overlap;
mod plates;
mod ranking;
mod ranks;
mod slabs;
mod spot;
mod squares;
#[cfg(test)]
mod tests;
mod vectors;
mod window;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

pub(crate) use lane_set::LaneSet;
pub(crate) use leaf::fit_leaf;
pub(crate) use overlap::{Cells, FIRST_COLUMN, Overlaps, Transform, size_range};
pub(crate) use ranking::{Cutoff, Rank, Ranking};
pub(crate) use ranks::{GROUP, MOST_RANKED, ranks};
pub(crate) use slabs::Slabs;
pub(crate) use spot::Spot;
pub(crate) use squares::{point_squares, triangle_squares};
pub(crate) use window::Window;

use crate::node::LANES;

/// Eight times the relative error of rounding to `f32`: enough for the few steps of any kernel.
const ROUNDING: f64 = 4.0 * f32::EPSILON as f64;
/// More than the error of a coordinate that underflows `f32`, and far less than any node.
const TINY: f64 = 1e-25;

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &[f32; LANES]) -> f32x8<S> {
    f32x8::load_array_ref(simd, lanes)
}
