//! What the index crates share. This is not public API: it may change in any release, which is why
//! they depend on one exact version of this crate.

mod bits;
mod chain;
mod deal;
mod dyadic;
mod fields;
mod lanes;
mod level;
pub mod parallel;
mod prefetch;
mod rounding;
#[cfg(feature = "serde")]
pub mod saved;
mod set_lanes;

pub use bits::{Bits, spread_bits};
pub use chain::{CHAIN_EDGES, Chain};
pub use deal::deal;
pub use dyadic::Dyadic;
pub use fields::{band_path, ellipse_map, polygon_chains, polygon_path, widened};
pub use lanes::Lanes;
pub use level::{simd_level, vector_level};
pub use prefetch::{CACHE_LINE, prefetch, prefetch_line};
pub use rounding::{
    axis_reach, power_of_two_above, segment_distance_slack, squared_reach, squared_reach_bound,
};
pub use set_lanes::SET_LANES;

pub use crate::predicates::{RayCrossing, ray_crossing};
