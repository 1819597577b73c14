//! Finding the nodes and elements of a mesh, after Dyer (2014).
//!
//! As in the paper, a quadtree holds the nodes and each leaf lists the elements that have a node in
//! it. The paper also looks for the element under a point in that point's leaf alone, which misses
//! a large element whose nodes are all elsewhere. Here each leaf has a box that reaches round its
//! elements too.

mod invariants;
mod locate;
mod loops;
mod patches;
mod pyramid;
mod rim;
mod select;

use std::fmt;

use orthant_geom::Neighbor;
use orthant_quadtree::PackedQuadtree;

pub use loops::BoundaryLoop;
use patches::Patches;
use pyramid::Pyramid;
pub(crate) use rim::Edge;
pub use select::SelectionRule;

use crate::Mesh;

/// A [`Mesh`] made ready for selecting, picking and extracting.
///
/// Every answer is the one that testing each node or element would give. Ids in a
/// [`Selection`](crate::Selection) that the mesh lacks are ignored, except by
/// [`extract`](Self::extract).
#[derive(Clone)]
pub struct MeshIndex<'m> {
    mesh: &'m Mesh,
    tree: PackedQuadtree,
    patches: Patches,
    /// Over each patch's box round the elements that it owns.
    reach: Pyramid,
}

impl<'m> MeshIndex<'m> {
    /// Indexes a mesh, in time about linear in its size.
    pub fn new(mesh: &'m Mesh) -> Self {
        let tree = PackedQuadtree::new(mesh.points());
        let tree = tree.expect("a mesh holds only points that a quadtree accepts");
        let (patches, reach) = Patches::new(mesh, &tree);
        Self { mesh, tree, patches, reach: Pyramid::new(reach) }
    }

    /// The mesh.
    pub fn mesh(&self) -> &'m Mesh {
        self.mesh
    }

    /// The node nearest to a point, and of several the one with the lowest id. `None` if there are
    /// no nodes or the point has a NaN.
    pub fn nearest_node(&self, point: impl Into<[f64; 2]>) -> Option<Neighbor> {
        self.tree.nearest(point)
    }

    /// The heap memory that the index holds, not counting the mesh.
    pub fn heap_bytes(&self) -> usize {
        self.tree.heap_bytes() + self.patches.heap_bytes() + self.reach.heap_bytes()
    }
}

impl fmt::Debug for MeshIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MeshIndex").field("mesh", self.mesh).finish_non_exhaustive()
    }
}
