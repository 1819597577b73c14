//! Adaptive refinement of a rectilinear grid round a geometry, after section 6.5 of Khamayseh and
//! Hansen (2007), in two and three dimensions.
//!
//! Each cell of a [`Grid`] that meets the [`Geometry`] is halved along every axis, and so on down
//! to a given level. The result is a [`Refinement`], whose leaves are inside, outside or cut.
//!
//! ```
//! use orthant_geom::Aabb;
//! use orthant_mesh::refine::{Class, Grid, Refinement};
//! use orthant_skd::Surface;
//!
//! let vertices = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 4.0]];
//! let solid = Surface::new(vertices, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])?;
//! let grid = Grid::uniform(Aabb::new([-1.0; 3], [5.0; 3]), [3; 3])?;
//!
//! let cells = Refinement::new(&grid, &solid, 4)?;
//! let (inside, cut) = (cells.volume(Class::Inside), cells.volume(Class::Cut));
//! assert!(inside < 6.0 && 6.0 < inside + cut);
//! # Ok::<(), orthant_mesh::Error>(())
//! ```

mod balance;
mod builder;
mod cell;
mod classify;
mod cut;
mod descent;
mod geometry;
mod grid;
mod interior;
mod kernels;
mod leaves;
mod limit;
mod tree;
mod vtk;

pub use builder::{Balance, CutRule, RefinementBuilder};
pub use geometry::Geometry;
pub use grid::Grid;
pub use leaves::{Class, Leaf};
pub use tree::Refinement;
