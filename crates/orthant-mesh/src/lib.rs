//! The indexes at work on meshes: cutting subdomains out of ADCIRC's, refining a grid round a
//! geometry, carrying fields between meshes, and placing points for meshless solvers.
//!
//! [`fort14`] reads and writes a [`Mesh`]. A [`MeshIndex`] selects from it by any
//! [`Shape`](orthant_quadtree::Shape) and extracts a [`Subdomain`], whose files
//! [`write_subdomains`] writes.
//!
//! ```
//! use orthant_geom::Circle;
//! use orthant_mesh::{Mesh, MeshIndex, SelectionRule};
//!
//! let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
//! let mesh = Mesh::new(points, vec![5.0; 4], [[0, 1, 2], [0, 2, 3]])?;
//! let index = MeshIndex::new(&mesh);
//!
//! let selection = index.elements_in(&Circle::new([0.0, 1.0], 0.5), SelectionRule::AnyNode);
//! let subdomain = index.extract(&selection)?;
//! assert_eq!(subdomain.original_nodes(), [0, 2, 3]);
//! # Ok::<(), orthant_mesh::Error>(())
//! ```
//!
//! [`refine`] and [`remap`] have their own pages. A [`PointCloud`] surrounds bodies, such as those that
//! [`airfoil`] reads.

pub mod airfoil;
mod cloud;
mod error;
pub mod fort14;
mod index;
mod lists;
mod mesh;
mod output;
pub mod refine;
pub mod remap;
mod seam;
mod selection;
mod subdomain;
mod text;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use cloud::{CloudPoint, PointCloud, PointCloudBuilder, PointKind};
pub use error::{Error, ErrorKind};
pub use index::{BoundaryLoop, MeshIndex, SelectionRule};
pub use mesh::{BoundaryRow, Label, LandBoundary, Mesh, MeshElement, OpenBoundary};
pub use selection::{Elements, Nodes, Selection};
pub use subdomain::{Subdomain, write_subdomains};

/// A point of the plane.
type Xy = orthant_geom::Point<f64, 2>;
