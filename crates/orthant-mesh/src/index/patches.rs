//! The elements round each leaf of the quadtree.
//!
//! Lists for each node would hold every triangle three times. Lists for each leaf hold most
//! triangles once, which makes them quicker both to build and to select from.

use orthant_geom::Aabb;
use orthant_quadtree::PackedQuadtree;

use crate::Mesh;

/// A patch is the nodes of one leaf. It *owns* the elements whose first node it holds, and other
/// elements with a node in it are its *guests*.
#[derive(Clone)]
pub(super) struct Patches {
    patch_of_node: Vec<u32>,
    node_counts: Vec<u32>,
    owned: Lists,
    guests: Lists,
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
        let owned = Lists::new(reach.len(), owners.zip(0..));
        let guests = Lists::new(reach.len(), visits.iter().copied());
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
        self.owned.get(patch)
    }

    /// A quadrilateral may come twice.
    pub fn guests(&self, patch: u32) -> &[u32] {
        self.guests.get(patch)
    }

    pub fn heap_bytes(&self) -> usize {
        let Self { patch_of_node, node_counts, owned, guests } = self;
        let lists =
            [patch_of_node, node_counts, &owned.starts, &owned.ids, &guests.starts, &guests.ids];
        lists.iter().map(|list| list.capacity() * size_of::<u32>()).sum()
    }
}

/// A list of element ids for each patch, end to end.
#[derive(Clone)]
struct Lists {
    starts: Vec<u32>,
    ids: Vec<u32>,
}

impl Lists {
    /// A counting sort of `(patch, id)` pairs.
    fn new(patches: usize, entries: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0u32; patches + 1];
        entries.clone().for_each(|(patch, _)| starts[patch as usize + 1] += 1);
        (0..patches).for_each(|patch| starts[patch + 1] += starts[patch]);

        let (mut ids, mut next) = (vec![0; starts[patches] as usize], starts.clone());
        for (patch, id) in entries {
            ids[next[patch as usize] as usize] = id;
            next[patch as usize] += 1;
        }
        Self { starts, ids }
    }

    fn get(&self, patch: u32) -> &[u32] {
        &self.ids[self.starts[patch as usize] as usize..self.starts[patch as usize + 1] as usize]
    }
}
