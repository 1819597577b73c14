//! Files that another program wrote, with checksums worked out as the manual describes. One whose
//! checksum is right is still checked like any input.

use orthant::mesh::Mesh;
use orthant::quadtree::CellTree;
use orthant::*;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Every number of the parts in order. A list's length goes before it, and has been put into
/// `numbers` by the caller.
fn load<I: DeserializeOwned>(index: &str, parts: Value, numbers: Value) -> Result<I, String> {
    open(json!({ "format_version": 1, "index": index, "parts": parts }), numbers)
}

/// Loads a file, once it has been given the checksum of these numbers.
fn open<I: DeserializeOwned>(mut file: Value, numbers: Value) -> Result<I, String> {
    fn add(value: &Value, sum: &mut crc32fast::Hasher) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| add(item, sum)),
            _ => sum
                .update(&value.as_u64().unwrap_or(value.as_f64().unwrap().to_bits()).to_le_bytes()),
        }
    }
    let mut sum = crc32fast::Hasher::new();
    add(&numbers, &mut sum);
    file["parts_crc32"] = sum.finalize().into();
    serde_json::from_slice(file.to_string().as_bytes()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused<I>(outcome: Result<I, String>, said: &str) {
    let error = outcome.err().expect("it is refused");
    assert!(error.starts_with(said), "{error}");
}

#[test]
fn a_packed_quadtree_is_checked_as_a_build_is() {
    let tree = |bucket_size: u32, point: [f64; 2]| {
        let parts = json!({ "bucket_size": bucket_size, "points": [point] });
        load::<PackedQuadtree>("PackedQuadtree<f64, 2>", parts, json!([bucket_size, 1, point]))
    };
    assert_eq!(
        tree(1, [3.0, 4.0]).unwrap().nearest([0.0; 2]),
        Some(Neighbor { id: 0, distance: 5.0 })
    );
    assert_refused(tree(0, [3.0, 4.0]), "bucket_size: must be at least 1");
    assert_refused(tree(1, [3.0, 1e61]), "point 0: y is 1e61");
}

#[test]
fn only_an_index_that_has_the_setting_loads_with_mixed_units() {
    let file = |index: &str, parts: Value| json!({ "format_version": 2, "index": index, "parts": parts, "mixed_units": true });
    let points =
        file("PackedQuadtree<f64, 2>", json!({ "bucket_size": 192, "points": [[3.0, 4.0]] }));
    let tree: PackedQuadtree = open(points, json!([192, 1, 3.0, 4.0, 1])).unwrap();
    assert_eq!(json!(tree)["mixed_units"], true);

    let segments = file("Sweep<f64, 2>", json!({ "segments": [], "steps": 0 }));
    assert_refused(open::<Sweep>(segments, json!([0, 0, 1])), "a Sweep<f64, 2> has no setting");
}

#[test]
fn a_quadtrees_ids_must_differ_and_cost_no_memory_for_being_far_apart() {
    let tree = |id_period: u64, ids: &[u32]| {
        let entries = Vec::from_iter(
            ids.iter().map(|id| json!({ "id": id, "point": [1.0, 2.0], "value": id })),
        );
        let parts =
            json!({ "bucket_size": 4, "next_id": 5, "id_period": id_period, "entries": entries });
        let numbers = json!([
            4,
            5,
            id_period,
            ids.len(),
            Vec::from_iter(ids.iter().map(|id| json!([id, 1.0, 2.0])))
        ]);
        load::<Quadtree<u32>>("Quadtree<f64, 2>", parts, numbers)
    };
    let ids = Vec::from_iter((0..1000).map(|i| i * 2_000_001 + 5));
    let mut sparse = tree(1 << 31, &ids).unwrap();
    assert!(ids.iter().all(|&id| sparse[id] == id));
    assert_eq!(sparse.insert([0.0; 2], 0), Ok(6));
    assert!(sparse.heap_bytes() < 200_000);

    assert_refused(tree(8, &[3, 3]), "id 3: must be unlike every other id");
    assert_refused(tree(1 << 31, &[3, 3]), "id 3: must be unlike every other id");
    assert_refused(tree(8, &[3, 11]), "id 11: must be unlike every other id");
    assert_refused(tree(8, &[0, 1, 2, 3, 4, 5, 6]), "id_period: must be a power of two");
    for id_period in [0, 4, 24, 1 << 32, u64::MAX] {
        assert_refused(tree(id_period, &[]), "id_period: must be a power of two");
    }
}

#[test]
fn a_cell_trees_splits_must_be_possible_and_enough() {
    let tree = |splits: &[u32]| {
        let points = [[1.0, 1.0], [7.0, 7.0]];
        let parts = json!({ "domain": { "min": [0.0, 0.0], "max": [8.0, 8.0] }, "points": points, "splits": splits });
        load::<CellTree>(
            "CellTree<f64, 2>",
            parts,
            json!([0.0, 0.0, 8.0, 8.0, 2, points, splits.len(), splits]),
        )
    };
    assert_eq!(tree(&[0, 3]).unwrap().leaf_count(), 7);
    assert_refused(tree(&[]), "splits: must be enough to part the points");
    assert_refused(tree(&[0, 4]), "splits: must be of leaves that exist");
    assert_refused(tree(&[0; 300]), "splits: must be of leaves above the deepest level");
}

#[test]
fn an_skd_trees_settings_and_elements_are_checked() {
    let tree = |epsilon: f64, leaf_size: u32, radius: f64| {
        let parts = json!({
            "epsilon": epsilon, "is_default_epsilon": false, "leaf_size": leaf_size,
            "split_rule": "SurfaceArea", "elements": [{ "center": [1.0, 2.0], "radius": radius }],
        });
        let numbers = json!([epsilon, 0, leaf_size, 1, 1, 2, 1.0, 2.0, radius]);
        load::<LazySkdTree<Circle, f64, 2>>("SkdTree<f64, 2>", parts, numbers)
    };
    assert_eq!(tree(0.5, 8, 1.0).unwrap().epsilon(), 0.5);
    assert_refused(tree(-0.5, 8, 1.0), "epsilon: must be");
    assert_refused(tree(0.5, 9, 1.0), "leaf_size: must be");
    assert_refused(tree(0.5, 8, -1.0), "element 0: must be a ball");
}

#[test]
fn a_sweep_cannot_have_come_past_its_end() {
    let sweep = |steps: u64| {
        let parts =
            json!({ "segments": [{ "start": [0.0, 0.0], "end": [1.0, 1.0] }], "steps": steps });
        load::<Sweep>("Sweep<f64, 2>", parts, json!([1, 0.0, 0.0, 1.0, 1.0, steps]))
    };
    assert!(sweep(1).unwrap().status().eq([0]));
    assert_refused(sweep(u64::MAX), "steps: must be at most");
}

#[test]
fn a_linked_avls_slots_must_each_be_listed_once() {
    let tree = |slot: u32, retired: u32| {
        let entry = json!({ "handle": { "slot": slot, "generation": 9 }, "item": 'a' });
        let parts = json!({ "next_handles": [], "retired_slots": [retired], "entries": [entry] });
        load::<LinkedAvl<char>>("LinkedAvl", parts, json!([0, 1, retired, 1, slot, 9]))
    };
    assert!(tree(1, 0).unwrap().into_iter().eq(['a']));
    assert_refused(tree(0, 0), "the slots: must be numbered from 0");
    assert_refused(tree(u32::MAX, 0), "the slots: must be numbered from 0");
}

#[test]
fn a_meshs_labels_and_elements_are_checked() {
    let mesh = |labels: [u64; 2], nodes: &[u32]| {
        let parts = json!({
            "title": [], "nodes": labels.map(|label| json!({ "label": label, "point": [1.0, 2.0], "depth": 3.0 })),
            "elements": [{ "label": 1, "nodes": nodes }], "open_boundaries": [], "land_boundaries": [],
            "are_boundaries_broken": false, "remainder": [],
        });
        let node_numbers = labels.map(|label| json!([label, 1.0, 2.0, 3.0]));
        load::<Mesh>(
            "Mesh",
            parts,
            json!([0, 2, node_numbers, 1, 1, nodes.len(), nodes, 0, 0, 0, 0]),
        )
    };
    assert_eq!(mesh([1, u64::MAX], &[0, 1, 1]).unwrap().node_id(u64::MAX), Some(1));
    assert_refused(mesh([7, 7], &[0, 1, 1]), "nodes 0 and 1 have one label");
    assert_eq!(mesh([0, 7], &[0, 1, 1]).unwrap().node_id(0), Some(0));
    assert_refused(mesh([1, 2], &[0, 1]), "element 0 has neither 3 nodes nor 4");
    assert_refused(mesh([1, 2], &[0, 1, 2]), "element 0: there is no node 2");
}
