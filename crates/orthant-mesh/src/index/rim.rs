//! The edges on the boundary of a selection, and the nodes at which it pinches.

use super::MeshIndex;
use crate::{Elements, Mesh, Nodes, Selection};

/// Two nodes, in no direction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge([u32; 2]);

impl Edge {
    pub fn between([a, b]: [u32; 2]) -> Self {
        Self([a.min(b), a.max(b)])
    }

    pub fn ends(self) -> [u32; 2] {
        self.0
    }
}

/// An edge of one element.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    pub edge: Edge,
    /// The element's position in the list that was given.
    pub position: u32,
}

/// The sides of some elements, with those on one edge together.
pub(super) struct Sides(Vec<Side>);

impl Sides {
    pub fn new(mesh: &Mesh, elements: &[u32]) -> Self {
        let sides_of = |(&id, position): (&u32, u32)| {
            mesh.element(id).sides().map(move |ends| Side { edge: Edge::between(ends), position })
        };
        let mut sides: Vec<Side> = elements.iter().zip(0..).flat_map(sides_of).collect();
        sides.sort_unstable();
        Self(sides)
    }

    pub fn by_edge(&self) -> impl Iterator<Item = &[Side]> {
        self.0.chunk_by(|a, b| a.edge == b.edge)
    }

    /// One side for each edge of the boundary. In a sound mesh those are the edges with one side.
    /// Taking any odd number leaves an even number at each node even where elements overlap, so
    /// that loops always close.
    pub fn rim(&self) -> impl Iterator<Item = Side> {
        self.by_edge().filter(|sides| sides.len() % 2 == 1).map(|sides| sides[0])
    }
}

impl MeshIndex<'_> {
    /// The nodes at which more than two edges of a selection's boundary meet. A solver cannot use a
    /// mesh that has one.
    pub fn pinch_nodes(&self, selection: &Selection<Elements>) -> Selection<Nodes> {
        let elements: Vec<u32> = selection.below(self.mesh.elements().len()).collect();
        self.node_selection(pinches(self.mesh, &elements))
    }

    /// Adds the elements round each [pinch node](Self::pinch_nodes), and round those that this
    /// makes, until there are none. Returns those that remain because the mesh itself pinches there.
    pub fn grow_until_unpinched(&self, selection: &mut Selection<Elements>) -> Selection<Nodes> {
        let mut pinched = self.pinch_nodes(selection);
        loop {
            let mut added = self.elements_around(&pinched);
            added -= selection;
            if added.is_empty() {
                return pinched;
            }
            *selection |= &added;

            // Only the nodes of the new elements can have changed, so only they are looked at again.
            let changed = self.nodes_of(&added);
            let round = self.elements_around(&changed);
            let nearby: Vec<u32> = round.iter().filter(|&id| selection.contains(id)).collect();
            pinched -= &changed;
            pinched.extend(
                pinches(self.mesh, &nearby).into_iter().filter(|&node| changed.contains(node)),
            );
        }
    }
}

fn pinches(mesh: &Mesh, elements: &[u32]) -> Vec<u32> {
    let mut ends: Vec<u32> =
        Sides::new(mesh, elements).rim().flat_map(|side| side.edge.ends()).collect();
    ends.sort_unstable();
    ends.chunk_by(u32::eq).filter(|edges| edges.len() > 2).map(|edges| edges[0]).collect()
}
