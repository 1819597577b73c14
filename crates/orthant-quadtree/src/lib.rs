//! A bucket PR quadtree over points in the plane, searched by any [`Shape`].
//!
//! [`PackedQuadtree`] is built once and is the faster. [`Quadtree`] holds a value for each point,
//! and points come, move and go. Both answer the same queries, exactly as testing every point would.
//!
//! ```
//! use orthant_geom::{Circle, Polygon};
//! use orthant_quadtree::PackedQuadtree;
//!
//! let tree = PackedQuadtree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?;
//! assert_eq!(tree.count(&Circle::new([0.0, 0.0], 5.0)), 2);
//!
//! let field = Polygon::new([[5.0, 5.0], [12.0, 6.0], [9.0, 12.0]])?;
//! assert_eq!(tree.range(&field).collect::<Vec<_>>(), [2]);
//!
//! assert_eq!(tree.nearest([4.0, 4.0]).map(|found| found.id), Some(1));
//! # Ok::<(), orthant_geom::Error>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod batch;
mod builder;
mod cell_tree;
mod cells;
mod dynamic;
mod kernels;
mod nearest;
mod packed;
mod queries;
mod range;
mod shape;
mod tree;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use builder::QuadtreeBuilder;
pub use cell_tree::{CellTree, Direction, Leaf};
pub use cells::{Cell, Cells};
pub use dynamic::{Quadtree, QuadtreeIter, QuadtreeIterMut};
pub use nearest::NearestIter;
pub use packed::{PackedQuadtree, PackedQuadtreeIter};
pub use range::{RangeIter, SearchStats};
pub use shape::{Coverage, Shape, ShapeFault, check_shape};
