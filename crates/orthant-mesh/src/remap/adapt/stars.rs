//! The triangles round each node.

use smallvec::SmallVec;

use crate::lists::Lists;
use crate::remap::PlaneMesh;

/// A triangle as one of its nodes sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Wedge {
    pub piece: u32,
    /// Its other two nodes, counter-clockwise.
    pub far_edge: [u32; 2],
}

/// The wedges of every node, end to end.
pub(super) struct Stars(Lists<Wedge>);

impl Stars {
    pub fn new(mesh: &PlaneMesh) -> Self {
        let wedges = mesh.pieces.iter().zip(0..).flat_map(|(triangle, piece)| {
            let [a, b, c] = triangle.nodes;
            [(a, [b, c]), (b, [c, a]), (c, [a, b])]
                .map(|(node, far_edge)| (node as usize, Wedge { piece, far_edge }))
        });
        Self(Lists::new(mesh.points.len(), wedges))
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[Wedge] {
        self.0.get(node)
    }

    /// Whether a node's wedges close round it, each edge being left by one and reached by one. Those
    /// of a node on the rim or on a fold do not.
    pub fn is_surrounded(&self, node: usize) -> bool {
        let ends = |end: usize| {
            let mut nodes: SmallVec<[u32; 16]> =
                self.of(node).iter().map(|wedge| wedge.far_edge[end]).collect();
            nodes.sort_unstable();
            nodes
        };
        let left = ends(0);
        !left.is_empty() && left == ends(1) && left.is_sorted_by(|a, b| a < b)
    }

    /// The length of each node's shortest edge, which is infinite if it has none.
    pub fn shortest_edges(&self, mesh: &PlaneMesh) -> Vec<f64> {
        let shortest = |node: usize| {
            let others = self.of(node).iter().flat_map(|wedge| wedge.far_edge);
            let lengths =
                others.map(|other| mesh.points[node].distance(mesh.points[other as usize]));
            lengths.fold(f64::INFINITY, f64::min)
        };
        (0..mesh.points.len()).map(shortest).collect()
    }
}
