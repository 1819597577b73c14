//! What a subdomain holds, and what becomes of each kind of boundary.

use std::collections::BTreeSet;

use orthant_mesh::{
    BoundaryRow, Elements, Label, LandBoundary, Mesh, MeshIndex, OpenBoundary, Selection,
    Subdomain, fort14,
};
use proptest::prelude::*;
use rand::RngExt;

use crate::inputs::{Inputs, config, grid, marked};
use crate::loops::{sides, undirected};

fn plain(kind: u32, nodes: &[Label]) -> LandBoundary {
    let rows = nodes.iter().map(|&node| BoundaryRow::new(node, None, Vec::new()));
    LandBoundary::new(kind, rows.collect()).unwrap()
}

fn levee(pairs: &[[Label; 2]]) -> LandBoundary {
    let row = |&[node, pair]: &[Label; 2]| {
        BoundaryRow::new(node, Some(pair), vec![node as f64, 1.0, 0.5])
    };
    LandBoundary::new(24, pairs.iter().map(row).collect()).unwrap()
}

/// The squares of a grid that a picture marks, with all the grid's nodes.
fn bay(rows: &[&str], open: &[Label], land: Vec<LandBoundary>) -> Mesh {
    let all = grid(rows.len() as u32);
    let water: Vec<_> = marked(rows).iter().map(|id| all.elements()[id as usize]).collect();
    let mut mesh = Mesh::new(all.points(), all.depths().to_vec(), water).unwrap();
    let open = (!open.is_empty()).then(|| OpenBoundary::new(Some(0), open.to_vec()));
    mesh.set_boundaries(Vec::from_iter(open), land).unwrap();
    mesh
}

/// The boundaries of a subdomain, in the full mesh's labels.
fn boundaries_of(subdomain: &Subdomain) -> (Vec<Vec<Label>>, Vec<LandBoundary>) {
    let old = |label: Label| Label::from(subdomain.original_nodes()[label as usize - 1]) + 1;
    let old_row = |row: &BoundaryRow| {
        BoundaryRow::new(old(row.node()), row.paired_node().map(old), row.values().to_vec())
    };
    let (open, land) = (subdomain.mesh().open_boundaries(), subdomain.mesh().land_boundaries());
    (
        open.iter().map(|open| open.nodes().iter().copied().map(old).collect()).collect(),
        land.iter()
            .map(|land| {
                LandBoundary::new(land.kind(), land.rows().iter().map(old_row).collect()).unwrap()
            })
            .collect(),
    )
}

fn cut(
    mesh: &Mesh,
    elements: impl IntoIterator<Item = u32>,
) -> (Vec<Vec<Label>>, Vec<LandBoundary>) {
    boundaries_of(&MeshIndex::new(mesh).extract(&elements.into_iter().collect()).unwrap())
}

#[test]
fn a_cut_in_open_water_is_a_closed_loop() {
    assert_eq!(cut(&grid(3), [4]), (vec![vec![6, 7, 11, 10, 6]], vec![]));
    assert_eq!(cut(&grid(3), [0, 1, 2, 3, 5, 6, 7, 8]).0, [[6, 10, 11, 7, 6]]);
}

#[test]
fn a_coast_is_clipped_and_the_old_open_boundary_joins_the_cut() {
    let mesh = bay(&["###"; 3], &[13, 9, 5, 1], vec![plain(20, &[1, 2, 3, 4, 8])]);
    assert_eq!(cut(&mesh, [0, 1]), (vec![vec![3, 7, 6, 5, 1]], vec![plain(20, &[1, 2, 3])]));
    assert_eq!(cut(&mesh, [0, 2]).1, [plain(20, &[1, 2]), plain(20, &[3, 4, 8])]);

    let whole = MeshIndex::new(&mesh).extract(&(0..9).collect()).unwrap();
    assert_eq!(whole.into_mesh(), mesh);
}

#[test]
fn an_island_is_kept_whole_or_becomes_a_coast() {
    for ring in [&[6, 10, 11, 7][..], &[6, 10, 11, 7, 6]] {
        let mesh = bay(&["###", "#.#", "###"], &[], vec![plain(21, ring)]);
        assert_eq!(cut(&mesh, 1..8).1, [plain(21, ring)]);
        assert_eq!(cut(&mesh, [0, 1, 3]).1, [plain(20, &[7, 6, 10])]);
        // All its nodes are inside, but not the water along one edge.
        assert_eq!(cut(&mesh, [0, 2, 3, 4, 5, 6, 7]).1, [plain(20, &[6, 10, 11, 7])]);
    }
}

#[test]
fn a_levee_keeps_its_columns_where_both_sides_are_inside_and_is_open_where_one_is() {
    let pairs = [[5, 9], [6, 10], [7, 11], [8, 12]];
    let mesh = bay(&["###", "...", "###"], &[], vec![levee(&pairs)]);
    assert_eq!(cut(&mesh, 0..6), (vec![], vec![levee(&pairs)]));
    assert_eq!(cut(&mesh, 0..3), (vec![vec![8, 7, 6, 5]], vec![]));
    assert_eq!(cut(&mesh, 0..4), (vec![vec![8, 7, 6], vec![10, 14]], vec![levee(&pairs[..2])]));
}

#[test]
fn external_boundaries_come_first_and_otherwise_keep_their_order() {
    let pair = BoundaryRow::new(1, Some(4), Vec::new());
    let (periodic, wall) = (LandBoundary::new(94, vec![pair]).unwrap(), levee(&[[2, 3]]));
    let (island, river) = (plain(11, &[6, 10, 11, 7]), plain(122, &[1, 2]));
    let land = vec![periodic, river, wall, island, plain(41, &[3, 4])];
    let mesh = bay(&["###", "#.#", "###"], &[], land);
    let kinds = |last| Vec::from_iter(cut(&mesh, 0..last).1.iter().map(LandBoundary::kind));
    assert_eq!(kinds(8), [122, 41, 94, 24, 11]);
    assert_eq!(kinds(4), [122, 10, 41, 94, 24]);
}

#[test]
fn a_list_from_another_mesh_leaves_no_trace() {
    let mut text = Vec::new();
    fort14::write_to(&grid(2), &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let text = text[..text.find("0 ! open").unwrap()].to_owned()
        + "1\n3\n3\n1\n9\n99\n1\n3\n3 21\n3\n7\n98\n";
    assert_eq!(cut(&fort14::parse(text).unwrap().0, 0..4), (vec![], vec![]));
}

#[test]
fn unsound_boundaries_are_refused() {
    let row = BoundaryRow::new(1, None, vec![2.0]);
    let message = |kind| LandBoundary::new(kind, vec![row.clone()]).unwrap_err().to_string();
    assert_eq!(message(7), "7 is not a type of land boundary");
    assert_eq!(message(4), "row 0: type 4 takes a paired node and 3 finite values");
    let error = grid(1).set_boundaries(Vec::new(), vec![plain(0, &[1, 5])]).unwrap_err();
    assert_eq!(error.to_string(), "no node has the boundary's label 5");
}

/// Lists every edge of the mesh's own boundary: holes as islands, outlines as part open, part coast.
fn with_all_boundaries(mut mesh: Mesh, inputs: &mut Inputs) -> Mesh {
    let (mut open, mut land) = (Vec::new(), Vec::new());
    for ring in MeshIndex::new(&mesh).boundary_loops(&(0..mesh.elements().len() as u32).collect()) {
        let mut labels: Vec<Label> = ring.nodes().iter().map(|&id| Label::from(id) + 1).collect();
        if ring.is_hole() {
            land.push(plain(1, &labels));
        } else {
            let mouth = inputs.rng.random_range(1..labels.len());
            labels.push(labels[0]);
            open.push(OpenBoundary::new(None, labels[..=mouth].to_vec()));
            land.push(plain(0, &labels[mouth..]));
        }
    }
    mesh.set_boundaries(open, land).unwrap();
    mesh
}

/// Sorted, by id, with any repeats.
fn links(lines: impl IntoIterator<Item = Vec<Label>>) -> Vec<[u32; 2]> {
    let edge = |pair: &[Label]| undirected([pair[0] as u32 - 1, pair[1] as u32 - 1]);
    let mut links: Vec<_> =
        lines.into_iter().flat_map(|line| line.windows(2).map(edge).collect::<Vec<_>>()).collect();
    links.sort_unstable();
    links
}

fn land_links(land: &[LandBoundary]) -> Vec<[u32; 2]> {
    links(land.iter().map(|land| {
        let closing = land.rows().first().filter(|_| land.kind() == 1);
        land.rows().iter().chain(closing).map(BoundaryRow::node).collect()
    }))
}

fn check_maps(mesh: &Mesh, selection: &Selection<Elements>, subdomain: &Subdomain) {
    let (part, nodes) = (subdomain.mesh(), subdomain.original_nodes());
    assert!(subdomain.original_elements().iter().copied().eq(selection.iter()));
    assert_eq!((part.elements().len(), part.points().len()), (selection.len(), nodes.len()));
    for (element, old) in part.elements().iter().zip(selection.iter()) {
        let corners: Vec<u32> = element.nodes().iter().map(|&node| nodes[node as usize]).collect();
        assert_eq!(corners, mesh.elements()[old as usize].nodes());
    }
    assert!(nodes.iter().map(|&old| &mesh.points()[old as usize]).eq(part.points()));
    assert!(nodes.iter().map(|&old| &mesh.depths()[old as usize]).eq(part.depths()));
    assert_eq!(
        BTreeSet::from_iter(part.elements().iter().flat_map(|element| element.nodes())).len(),
        nodes.len()
    );
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn each_edge_of_a_subdomains_boundary_is_land_if_it_was_and_else_open(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = with_all_boundaries(inputs.planar_mesh(), &mut inputs);
        let selection = inputs.selection(&mesh);
        prop_assume!(!selection.is_empty());
        let subdomain = MeshIndex::new(&mesh).extract(&selection).unwrap();
        check_maps(&mesh, &selection, &subdomain);

        let was_land = land_links(mesh.land_boundaries());
        let rim = sides(&mesh, &selection).into_iter().filter(|(_, sides)| sides.len() == 1);
        let expected: (Vec<_>, Vec<_>) = rim.map(|(edge, _)| edge).partition(|edge| was_land.binary_search(edge).is_err());
        let (open, land) = boundaries_of(&subdomain);
        assert_eq!((links(open), land_links(&land)), expected);
    }
}
