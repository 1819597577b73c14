//! The elements round each leaf of the quadtree.
//!
//! Lists for each node would hold every triangle three times. Lists for each leaf hold most
//! triangles once, which makes them quicker both to build and to select from.

use orthant_geom::Aabb;
use orthant_quadtree::PackedQuadtree;

use crate::Mesh;
use crate::lists::Lists;

/// A patch is the nodes of one leaf. It *owns* the elements whose first node it holds, and other
/// elements with a node in it are its *guests*.
#[derive(Clone)]
pub(super) struct Patches {
    patch_of_node: Vec<u32>,
    node_counts: Vec<u32>,
    owned: Lists<u32>,
    guests: Lists<u32>,
}

impl Patches {
    /// Also gives each patch's box round its nodes and the elements that it owns.
    pub fn new(mesh: &Mesh, tree: &PackedQuadtree) -> (Self, Vec<Aabb<f64, 2>>) {
        let mut patch_of_node = vec![0; tree.len()];
        let (mut node_counts, mut reach) = (Vec::new(), Vec::new());
        for (leaf, patch) in tree.cells().filter(|cell| cell.is_leaf()).zip(0..) {
            leaf.points().for_each(|(node, _)| patch_of_node[node as usize] = patch);
            node_counts.push(leaf.points().len() as u32);
            reach.push(leaf.bounds());
        }

        let patch_of = |node: u32| patch_of_node[node as usize];
        let mut visits = Vec::new();
        for (element, id) in mesh.elements().iter().zip(0..) {
            let owner = patch_of(element.nodes()[0]);
            let mut last_host = owner;
            for &node in &element.nodes()[1..] {
                let host = patch_of(node);
                if host != owner {
                    let reach = &mut reach[owner as usize];
                    *reach = reach.union(&mesh.point(node).into());
                    if host != last_host {
                        visits.push((host, id));
                    }
                    last_host = host;
                }
            }
        }
        let owners = mesh.elements().iter().map(|element| patch_of(element.nodes()[0]));
        let owned = Lists::new(reach.len(), owners.map(|patch| patch as usize).zip(0..));
        let guests =
            Lists::new(reach.len(), visits.iter().map(|&(patch, id)| (patch as usize, id)));
        (Self { patch_of_node, node_counts, owned, guests }, reach)
    }

    /// The patches that hold any of these distinct nodes, each with whether they are all its nodes.
    pub fn holding(&self, nodes: impl Iterator<Item = u32>) -> impl Iterator<Item = (u32, bool)> {
        let mut counts = vec![0u32; self.node_counts.len()];
        let mut patches = Vec::new();
        for node in nodes {
            let patch = self.patch_of_node[node as usize];
            if counts[patch as usize] == 0 {
                patches.push(patch);
            }
            counts[patch as usize] += 1;
        }
        let is_whole = move |patch: u32| counts[patch as usize] == self.node_counts[patch as usize];
        patches.into_iter().map(move |patch| (patch, is_whole(patch)))
    }

    /// Ascending.
    pub fn owned(&self, patch: u32) -> &[u32] {
        self.owned.get(patch as usize)
    }

    /// A quadrilateral may come twice.
    pub fn guests(&self, patch: u32) -> &[u32] {
        self.guests.get(patch as usize)
    }

    pub fn heap_bytes(&self) -> usize {
        let Self { patch_of_node, node_counts, owned, guests } = self;
        let per_node_and_patch =
            (patch_of_node.capacity() + node_counts.capacity()) * size_of::<u32>();
        per_node_and_patch + owned.heap_bytes() + guests.heap_bytes()
    }
}
