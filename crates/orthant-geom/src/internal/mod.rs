//! What the index crates share. This is not public API: it may change in any release, which is why
//! they depend on one exact version of this crate.

mod chain;
mod deal;
mod lanes;
mod level;
pub mod parallel;
mod prefetch;
mod rounding;
mod set_lanes;
mod unzip;

pub use chain::{CHAIN_EDGES, Chain};
pub use deal::deal;
pub use lanes::Lanes;
pub use level::vector_level;
pub use prefetch::{prefetch, prefetch_line};
pub use rounding::{
    axis_reach, power_of_two_above, segment_distance_slack, squared_reach, squared_reach_bound,
};
pub use set_lanes::SET_LANES;
pub use unzip::tabulate_both;

pub use crate::predicates::{RayCrossing, ray_crossing};
use crate::{Ellipse, Point, Polygon, Vector, VectorLevel};

/// The proof of support that `fearless_simd::dispatch!` takes.
#[inline]
pub fn simd_level(level: VectorLevel) -> fearless_simd::Level {
    level.0
}

/// All the closed rings of a polygon end to end, and where each ends.
#[inline]
pub fn polygon_path<T>(polygon: &Polygon<T>) -> (&[Point<T, 2>], &[u32]) {
    (&polygon.path, &polygon.ring_ends)
}

/// A polygon's chains, which hold every edge. One with few edges has none.
#[inline]
pub fn polygon_chains<T>(polygon: &Polygon<T>) -> &[Chain<T>] {
    &polygon.chains
}

/// The axes and the scales that [`Ellipse::to_unit_circle`] uses.
#[inline]
pub fn ellipse_map<T: Copy>(ellipse: &Ellipse<T>) -> ([Vector<T, 2>; 2], [T; 2]) {
    (ellipse.axes, ellipse.scales)
}
