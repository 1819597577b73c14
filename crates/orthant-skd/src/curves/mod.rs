//! Where a parametric curve meets other curves, parametric surfaces or a triangle mesh, in `f64`.
//!
//! Each shape is cut into nearly straight or flat pieces, which an skD-tree holds. Two pieces are
//! discarded by safety box, then by safety cylinder, and what is left is refined on the shapes
//! themselves, so the pieces decide the speed and not the accuracy.
//!
//! | A [`Curve`] against | Use |
//! |---|---|
//! | Curves, in the plane or in space | [`CurveIndex`] |
//! | [`ParametricSurface`]s, whole or [`Trimmed`] | [`SurfaceIndex`] |
//! | A triangle mesh | [`Surface::curve_intersections`](crate::Surface::curve_intersections) |
//!
//! ```
//! use orthant_geom::Segment;
//! use orthant_skd::curves::{CircularArc, CurveIndex, Intersection};
//!
//! let index = CurveIndex::new([CircularArc::circle([0.0, 0.0], 5.0)], 0.01)?;
//!
//! let found = index.intersections(&Segment::new([0.0, 4.0], [6.0, 4.0]))?;
//! assert!(matches!(found[..], [Intersection::Point(at)] if at.point.distance([3.0, 4.0]) < 1e-12));
//!
//! let found = index.intersections(&Segment::new([-1.0, 5.0], [3.0, 5.0]))?;
//! assert!(matches!(found[..], [Intersection::Tangency(at)] if (at.t - 0.25).abs() < 1e-9));
//! # Ok::<(), orthant_geom::Error>(())
//! ```

mod batch;
mod cell;
mod found;
mod index;
mod map;
mod mesh;
mod piece_tree;
mod pieces;
#[cfg(feature = "serde")]
mod saved;
mod shapes;
mod solver;
mod tolerance;

pub use found::{Intersection, Meeting};
pub use index::{CurveIndex, SurfaceIndex};
pub use shapes::{Bezier, BezierPatch, CircularArc, Curve, ParametricSurface, Trimmed};
pub use tolerance::Tolerance;
