//! Boundary loops and pinch nodes against counts of edges.

use std::collections::{BTreeMap, BTreeSet};

use orthant_geom::{Orientation, orient2d};
use orthant_mesh::{Elements, Mesh, MeshIndex, Nodes, Selection};
use proptest::prelude::*;

use crate::inputs::{Inputs, config, grid, marked};

pub fn undirected([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The sides of the selected elements, counter-clockwise, by edge.
pub fn sides(mesh: &Mesh, selection: &Selection<Elements>) -> BTreeMap<[u32; 2], Vec<[u32; 2]>> {
    let mut sides: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for id in selection.iter() {
        let mut nodes = mesh.elements()[id as usize].nodes().to_vec();
        let [a, b, c] = [0, 1, 2].map(|i| mesh.points()[nodes[i] as usize]);
        if orient2d(a, b, c) == Orientation::Clockwise {
            nodes.reverse();
        }
        nodes.push(nodes[0]);
        for side in nodes.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[a, b]| a != b) {
            sides.entry(undirected(side)).or_default().push(side);
        }
    }
    sides
}

fn rim(mesh: &Mesh, selection: &Selection<Elements>) -> BTreeSet<[u32; 2]> {
    sides(mesh, selection)
        .into_values()
        .filter(|sides| sides.len() % 2 == 1)
        .map(|sides| sides[0])
        .collect()
}

fn pinches(mesh: &Mesh, selection: &Selection<Elements>) -> Selection<Nodes> {
    let mut edges_at = vec![0; mesh.points().len()];
    rim(mesh, selection).into_iter().flatten().for_each(|node| edges_at[node as usize] += 1);
    (0..).zip(edges_at).filter(|&(_, edges)| edges > 2).map(|(node, _)| node).collect()
}

/// The number of groups of elements that are joined by edges.
fn pieces(mesh: &Mesh, selection: &Selection<Elements>) -> usize {
    let edges_of = |id: u32| sides(mesh, &Selection::from_iter([id])).into_keys();
    let mut elements_on: BTreeMap<[u32; 2], Vec<u32>> = BTreeMap::new();
    selection
        .iter()
        .for_each(|id| edges_of(id).for_each(|edge| elements_on.entry(edge).or_default().push(id)));
    let (mut unseen, mut count) = (selection.iter().collect::<BTreeSet<u32>>(), 0);
    while let Some(first) = unseen.pop_first() {
        let mut pending = vec![first];
        while let Some(id) = pending.pop() {
            pending.extend(
                edges_of(id)
                    .flat_map(|edge| &elements_on[&edge])
                    .filter(|next| unseen.remove(next)),
            );
        }
        count += 1;
    }
    count
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn loops_go_once_along_every_boundary_edge_with_the_selection_on_the_left(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = inputs.planar_mesh();
        let selection = inputs.selection(&mesh);
        let loops = MeshIndex::new(&mesh).boundary_loops(&selection);

        let mut edges: Vec<[u32; 2]> = loops.iter().flat_map(|ring| ring.edges()).collect();
        edges.sort_unstable();
        assert_eq!(edges, Vec::from_iter(rim(&mesh, &selection)));
        for ring in &loops {
            assert_eq!(BTreeSet::from_iter(ring.nodes()).len(), ring.nodes().len());
            let offset = |node: u32| mesh.points()[node as usize] - mesh.points()[0];
            let cross = |[a, b]: [u32; 2]| offset(a)[0] * offset(b)[1] - offset(a)[1] * offset(b)[0];
            assert_eq!(ring.is_hole(), ring.edges().map(cross).sum::<f64>() < 0.0);
        }
        assert_eq!(loops.iter().filter(|ring| !ring.is_hole()).count(), pieces(&mesh, &selection));
    }

    #[test]
    fn loops_close_even_where_elements_overlap(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = inputs.tangled_mesh();
        let selection = inputs.selection(&mesh);
        let loops = MeshIndex::new(&mesh).boundary_loops(&selection);
        let mut edges: Vec<_> = loops.iter().flat_map(|ring| ring.edges()).map(undirected).collect();
        edges.sort_unstable();
        assert!(edges.iter().eq(&BTreeSet::from_iter(rim(&mesh, &selection).into_iter().map(undirected))));
    }

    #[test]
    fn growing_adds_the_elements_around_pinches_until_only_the_meshs_own_remain(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = if seed.is_multiple_of(2) { inputs.planar_mesh() } else { inputs.tangled_mesh() };
        let (index, mut selection) = (MeshIndex::new(&mesh), inputs.selection(&mesh));
        assert_eq!(index.pinch_nodes(&selection), pinches(&mesh, &selection));

        let mut expected = selection.clone();
        loop {
            let (pinched, before) = (pinches(&mesh, &expected), expected.len());
            let round = mesh.elements().iter().zip(0..).filter(|(element, _)| element.nodes().iter().any(|&node| pinched.contains(node)));
            expected.extend(round.map(|(_, id)| id));
            if expected.len() == before {
                break;
            }
        }
        let mut remaining = index.grow_until_unpinched(&mut selection);
        assert_eq!((&selection, &remaining), (&expected, &pinches(&mesh, &expected)));
        remaining -= &pinches(&mesh, &(0..mesh.elements().len() as u32).collect());
        assert!(remaining.is_empty());
    }
}

fn loops_of(rows: &[&str]) -> Vec<(Vec<u32>, bool)> {
    let loops = MeshIndex::new(&grid(rows.len() as u32)).boundary_loops(&marked(rows));
    loops.iter().map(|ring| (ring.nodes().to_vec(), ring.is_hole())).collect()
}

#[test]
fn pieces_that_share_a_node_have_a_loop_each() {
    assert_eq!(loops_of(&["#.", ".#"]), [(vec![0, 1, 4, 3], false), (vec![4, 5, 8, 7], false)]);
}

#[test]
fn a_hole_that_touches_the_outline_has_its_own_loop() {
    let outline = vec![0, 1, 2, 3, 7, 11, 10, 14, 13, 12, 8, 4];
    assert_eq!(loops_of(&["###", "#.#", "##."]), [(outline, false), (vec![5, 9, 10, 6], true)]);
}

#[test]
fn a_flat_element_turns_no_loop_round() {
    let points = [[0.0, 0.0], [2.0, 0.0], [1.0, 1.0], [-1.0, 0.0]];
    for flat in [[0, 1, 3], [1, 0, 3]] {
        let mesh = Mesh::new(points, vec![0.0; 4], [flat, [0, 1, 2]]).unwrap();
        let loops = MeshIndex::new(&mesh).boundary_loops(&Selection::from_iter([0, 1]));
        assert_eq!((loops[0].nodes(), loops[0].is_hole()), (&[0, 3, 1, 2][..], false));
    }
}
