//! Spatial indexes that are fast and exact.
//!
//! [`PackedQuadtree`] indexes a fixed set of points in the plane, and [`Quadtree`] a changing one.
//! Both find the points in any [`Shape`], and the points nearest to a place.
//!
//! ```
//! use orthant::{Circle, PackedQuadtree, Polygon};
//!
//! let tree = PackedQuadtree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?;
//! assert_eq!(tree.count(&Circle::new([0.0, 0.0], 5.0)), 2);
//!
//! let field = Polygon::new([[5.0, 5.0], [12.0, 6.0], [9.0, 12.0]])?;
//! assert_eq!(tree.range(&field).collect::<Vec<_>>(), [2]);
//!
//! assert_eq!(tree.nearest([4.0, 4.0]).map(|found| found.id), Some(1));
//! # Ok::<(), orthant::Error>(())
//! ```
//!
//! The common types are here at the root. The rest are in [`geom`] and [`quadtree`].
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | The choice of vector instructions at run time. Without it, `no_std` + `alloc`. |
//! | `rayon` | Builds, batches and joins on the current thread pool. |
//! | `serde` | Saving and loading points and shapes. |
//! | `approx` | Approximate equality of points and shapes. |
//! | `geo-types` | Conversions with the shapes of geo-types. |

#![no_std]

#[cfg(doctest)]
mod manual;

pub use orthant_geom as geom;
pub use orthant_quadtree as quadtree;
pub use orthant_skd as skd;
pub use orthant_sweep as sweep;

#[doc(inline)]
pub use orthant_geom::{
    Aabb, Ball, Band, Circle, Distance, Ellipse, Error, Groups, Limit, Neighbor, Point, Polygon,
    Ray, Scalar, Segment, Triangle, Vector, VectorLevel,
};
#[doc(inline)]
pub use orthant_quadtree::{Coverage, PackedQuadtree, Quadtree, Shape, check_shape};
