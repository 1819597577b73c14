//! Carrying fields between meshes that have nothing in common but the ground they cover, after
//! section 6.6 of Khamayseh and Hansen.
//!
//! Each job finds [`Weights`], which then carry any number of fields.
//!
//! | From | To | By | Call |
//! |---|---|---|---|
//! | Nodes | Any points | Linear interpolation | [`PlaneMesh::node_weights`], [`SolidMesh::node_weights`] |
//! | Elements | Elements | Overlap, which conserves the integral | [`PlaneMesh::element_weights`] |
//! | Scattered samples | Elements | The mean | [`Samples::element_weights`] |
//!
//! ```
//! use orthant_mesh::remap::{Outside, PlaneMesh};
//!
//! let square = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]];
//! let donor = PlaneMesh::new(square, [[0, 1, 2], [0, 2, 3]])?;
//! let target = PlaneMesh::new(square, [[0, 1, 2, 3]])?;
//!
//! assert_eq!(donor.element_weights(&target)?.apply(&[10.0, 20.0])?, [15.0]);
//! let weights = donor.node_weights([[0.5, 0.0], [9.0, 9.0]], Outside::Nearest)?;
//! assert_eq!(weights.apply(&[0.0, 4.0, 8.0, 4.0])?, [1.0, 8.0]);
//! # Ok::<(), orthant_mesh::Error>(())
//! ```
//!
//! [`Samples::adapt`] moves a mesh's nodes towards the places where sampled data is steep.
//! [`PlaneMesh::wrapping_longitude`] is for meshes that cross 180° or go round the globe.

mod adapt;
mod area;
mod interpolate;
mod meshes;
mod overlap;
mod samples;
mod weights;
mod wrap;

pub use adapt::{AdaptOptions, Adapted};
pub use interpolate::Outside;
pub use meshes::{PlaneMesh, SolidMesh};
pub use samples::Samples;
pub use weights::Weights;

/// The arithmetic of [`PlaneMesh::element_weights`] without its trees, so that the benchmarks can
/// feed it from another index. This is not public API.
#[doc(hidden)]
pub mod internal {
    pub use super::overlap::{Pairs, overlap_weights, triangles};
}

/// Fewer nodes or elements than this are not worth handing to another thread.
const LEAST_PER_TASK: usize = 2048;
