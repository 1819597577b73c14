//! The geometry under Orthant's spatial indexes: points, boxes and shapes, the distances among
//! them, and exact predicates.
//!
//! ```
//! use orthant_geom::{Aabb, Circle, Contact, Distance, Polygon, Segment};
//!
//! let triangle = Polygon::new([[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]])?;
//! assert!(triangle.contains_point([10.0, 5.0]));
//!
//! let rising = Segment::new([0.0, 0.0], [1.0, 1.0]);
//! assert_eq!(rising.contact(&Segment::new([0.0, 1.0], [1.0, -1.0])), Some(Contact::Cross));
//!
//! let square = Aabb::new([3.0, 4.0], [5.0, 6.0]);
//! assert_eq!(Circle::new([0.0, 0.0], 1.0).min_distance(&square), 4.0);
//! # Ok::<(), orthant_geom::Error>(())
//! ```
//!
//! Every region is closed: it holds its boundary. Tests on boxes, segments, triangles and polygons
//! are decided as in real arithmetic on the given floats. Tests on balls, ellipses and bands are
//! distances, and round as [`Point::distance`] describes.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod aabb;
mod ball;
mod band;
mod distance;
mod ellipse;
mod error;
mod groups;
#[doc(hidden)]
pub mod internal;
mod interop;
mod neighbor;
mod point;
mod polygon;
mod predicates;
mod ray;
mod scalar;
mod segment;
mod tetrahedron;
mod triangle;
mod vector;
mod vector_level;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use aabb::Aabb;
pub use ball::{Ball, Circle};
pub use band::Band;
pub use distance::Distance;
pub use ellipse::Ellipse;
pub use error::{Cause, Error, Item};
pub use groups::{Groups, GroupsIter};
pub use neighbor::{Limit, Neighbor};
pub use point::Point;
pub use polygon::Polygon;
pub use predicates::{Contact, Orientation, orient2d, orient3d};
pub use ray::Ray;
pub use scalar::Scalar;
pub use segment::Segment;
pub use tetrahedron::Tetrahedron;
pub use triangle::Triangle;
pub use vector::Vector;
pub use vector_level::VectorLevel;
