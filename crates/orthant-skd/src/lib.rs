//! The skD-tree of Khamayseh and Hansen: a balanced hierarchy of safety boxes over elements of any
//! kind, in any dimension.
//!
//! [`SkdTree`] is built whole, and [`LazySkdTree`] as far as its queries reach. Both give
//! candidates by safety box, and final answers that are those of testing every element. [`Surface`]
//! adds what is particular to a triangle mesh, and [`curves`] finds where parametric curves meet
//! each other or a surface.
//!
//! ```
//! use orthant_geom::{Aabb, Ray, Triangle};
//! use orthant_skd::SkdTree;
//!
//! let floor = |z: f64| Triangle::new([0.0, 0.0, z], [4.0, 0.0, z], [0.0, 4.0, z]);
//! let tree = SkdTree::new([floor(0.0), floor(3.0)])?;
//!
//! let found = tree.nearest([1.0, 1.0, 2.0]).unwrap();
//! assert_eq!((found.id, found.distance, found.point.coords()), (1, 1.0, [1.0, 1.0, 3.0]));
//!
//! let hit = tree.first_hit(&Ray::new([1.0, 1.0, 2.0], [0.0, 0.0, -1.0])).unwrap();
//! assert_eq!((hit.id, hit.t), (0, 2.0));
//!
//! // This box is in both triangles' boxes, but beyond their long edges.
//! let corner = Aabb::new([3.0, 3.0, 0.0], [4.0, 4.0, 3.0]);
//! assert_eq!((tree.candidates(&corner).count(), tree.intersecting(&corner).count()), (2, 0));
//! # Ok::<(), orthant_geom::Error>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod admit;
mod batch;
mod builder;
mod built_in;
mod checksum;
pub mod curves;
mod element;
mod form;
mod found;
mod frame;
mod geometry;
mod kernels;
mod lazy;
mod margin;
mod node;
mod pairs;
mod plate;
mod pointers;
mod queries;
mod query;
#[cfg(feature = "serde")]
mod saved;
mod search;
mod source;
mod split;
mod surface;
mod tree;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use builder::{SkdTreeBuilder, SplitRule};
pub use element::{
    AdjacentTo, ContainedIn, Element, Encloses, HitBy, Locate, Matches, Meets, Proximity,
};
pub use found::{Hit, Location, Nearest, NearestOptions};
pub use lazy::LazySkdTree;
pub use query::{Query, Relation, Trace};
pub use surface::{Parts, Side, Surface};
pub use tree::{SkdTree, SkdTreeIter};
