//! Points for meshless solvers, after Srivastava (2017).
//!
//! The paper finds the interior points by a ray that counts twice where it passes through a vertex.
//! Here they are a polygon search, which is exact.

mod build;
mod vertices;

use std::fmt;

use orthant_geom::{Point, Polygon};
use orthant_quadtree::CellTree;

pub use build::PointCloudBuilder;

use crate::{Error, Xy};

/// Points on and round some bodies: dense where the outlines' vertices are, and sparse far away.
///
/// The domain is split until no cell holds two vertices, and balanced. Each leaf then gives its
/// vertex or else its centre, unless that is inside a body.
///
/// ```
/// use orthant_geom::{Aabb, Polygon};
/// use orthant_mesh::{PointCloud, PointKind};
///
/// let wedge = Polygon::new([[3.0, 4.5], [5.5, 3.5], [5.5, 5.5]])?;
/// let cloud = PointCloud::builder().domain(Aabb::new([0.0, 0.0], [8.0, 8.0])).build([wedge])?;
/// assert_eq!(cloud.points().filter(|point| point.kind() == PointKind::Field).count(), 1);
/// assert!(cloud.points().all(|point| point.neighbors().len() == 3));
/// # Ok::<(), orthant_mesh::Error>(())
/// ```
#[derive(Clone)]
pub struct PointCloud {
    cells: CellTree,
    sites: Vec<Site>,
    /// The neighbours of all the points, end to end.
    neighbors: Vec<u32>,
    /// Where each point's start, and where the last one's end.
    neighbor_starts: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Site {
    position: Xy,
    kind: PointKind,
    level: u8,
}

/// Where a point of a [`PointCloud`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointKind {
    /// A vertex of an outline. Of several at one place, this is the first.
    #[non_exhaustive]
    Boundary {
        /// The body's position in the input.
        body: u32,
        /// The vertex's position in the body, counting on through its rings.
        vertex: u32,
    },
    /// The centre of a leaf.
    Field,
}

impl PointCloud {
    /// The cloud round some bodies, with the [builder](Self::builder)'s defaults.
    ///
    /// # Errors
    ///
    /// As for [`PointCloudBuilder::build`].
    pub fn new(bodies: impl AsRef<[Polygon]>) -> Result<Self, Error> {
        Self::builder().build(bodies)
    }

    /// Starts a cloud with a domain, refinement or a gap.
    pub fn builder<'a>() -> PointCloudBuilder<'a> {
        PointCloudBuilder::default()
    }

    /// The points by id, which is the order of their [leaves](CellTree::leaves).
    pub fn points(&self) -> impl ExactSizeIterator<Item = CloudPoint<'_>> + Clone {
        (0..self.sites.len() as u32).map(|id| CloudPoint { cloud: self, id })
    }

    /// The point with this id.
    pub fn get(&self, id: u32) -> Option<CloudPoint<'_>> {
        ((id as usize) < self.sites.len()).then_some(CloudPoint { cloud: self, id })
    }

    /// The balanced tree, with the leaves that gave no point.
    pub fn cells(&self) -> &CellTree {
        &self.cells
    }
}

impl fmt::Debug for PointCloud {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointCloud")
            .field("points", &self.sites.len())
            .field("cells", &self.cells)
            .finish_non_exhaustive()
    }
}

/// One point of a [`PointCloud`].
#[derive(Clone, Copy)]
pub struct CloudPoint<'a> {
    cloud: &'a PointCloud,
    id: u32,
}

impl<'a> CloudPoint<'a> {
    /// Its place in [`PointCloud::points`].
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Where it is.
    pub fn position(&self) -> Point<f64, 2> {
        self.site().position
    }

    /// Whether it is on a body or in the field.
    pub fn kind(&self) -> PointKind {
        self.site().kind
    }

    /// How many times the domain was halved to make its leaf.
    pub fn level(&self) -> u8 {
        self.site().level
    }

    /// The ids of the points whose leaves share a side or a corner with its own, ascending. Where a
    /// body is thinner than the leaves, that includes points on its far side.
    pub fn neighbors(&self) -> &'a [u32] {
        let starts = &self.cloud.neighbor_starts[self.id as usize..];
        &self.cloud.neighbors[starts[0]..starts[1]]
    }

    fn site(&self) -> Site {
        self.cloud.sites[self.id as usize]
    }
}

impl fmt::Debug for CloudPoint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CloudPoint")
            .field("id", &self.id)
            .field("position", &self.position())
            .field("kind", &self.kind())
            .field("level", &self.level())
            .field("neighbors", &self.neighbors())
            .finish()
    }
}
