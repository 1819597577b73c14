//! Spatial indexes that are fast and exact.
//!
//! | To search | Use |
//! |---|---|
//! | Points in the plane, by any [`Shape`] or by distance | [`PackedQuadtree`], or [`Quadtree`] if they move |
//! | Triangles, segments, boxes or anything with a box, in any dimension | [`SkdTree`], or [`Surface`] for a mesh of triangles |
//! | Parametric curves, for where they meet each other or a surface | [`skd::curves`] |
//! | Segments in the plane, for where they meet | [`intersecting_pairs`] or [`Sweep`] |
//!
//! ```
//! use orthant::{Circle, PackedQuadtree, Segment, SkdTree, Sweep};
//!
//! let tree = PackedQuadtree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?;
//! assert_eq!(tree.count(&Circle::new([0.0, 0.0], 5.0)), 2);
//! let cross = || [Segment::new([0.0, 0.0], [2.0, 2.0]), Segment::new([0.0, 2.0], [2.0, 0.0])];
//! assert_eq!(SkdTree::new(cross())?.nearest([3.0, -1.0]).map(|found| found.id), Some(1));
//! assert_eq!(Sweep::new(cross())?.count(), 1);
//! # Ok::<(), orthant::Error>(())
//! ```
//!
//! The common types are here at the root. The rest are in [`geom`], [`quadtree`], [`skd`] and
//! [`sweep`].
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | The choice of vector instructions at run time. Without it, `no_std` + `alloc`. |
//! | `mesh` | `orthant::mesh`: ADCIRC subdomains, refinement, remapping and point clouds. |
//! | `gpu` | `orthant::gpu`: joins of many polygons through wgpu. |
//! | `wgpu-31` | The same, on a device of your own from that version of wgpu. |
//! | `rayon` | Builds, batches and joins on the current thread pool. |
//! | `serde` | Saving and loading every index and shape. |
//! | `approx` | Approximate equality of points and shapes. |
//! | `geo-types` | Conversions with the shapes of geo-types. |

#![no_std]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use orthant_geom as geom;
#[cfg(feature = "gpu")]
pub use orthant_gpu as gpu;
#[cfg(feature = "mesh")]
pub use orthant_mesh as mesh;
pub use orthant_quadtree as quadtree;
pub use orthant_skd as skd;
pub use orthant_sweep as sweep;

#[doc(inline)]
pub use orthant_geom::{
    Aabb, Ball, Band, Circle, Contact, Distance, Ellipse, Error, Groups, Limit, Neighbor, Point,
    Polygon, Ray, Scalar, Segment, Tetrahedron, Triangle, Vector, VectorLevel,
};
#[doc(inline)]
pub use orthant_quadtree::{Coverage, PackedQuadtree, Quadtree, Shape, check_shape};
#[doc(inline)]
pub use orthant_skd::{Element, Hit, LazySkdTree, Nearest, Side, SkdTree, Surface};
#[doc(inline)]
pub use orthant_sweep::{
    Handle, LayerPoint, LinkedAvl, Pair, Sweep, SweepPoint, intersecting_pairs,
    intersecting_pairs_between, intersection_points_between,
};
