//! The example `remap`, run as a user runs it, and remapping between real meshes.

use crate::support::{Folder, data};
use orthant_mesh::fort14;
use orthant_mesh::remap::{AdaptOptions, Outside, PlaneMesh, Samples};

/// A square of side 2 in two triangles, 3 deep on its diagonal.
const DONOR: &str = "donor\n2 4\n1 0 0 3\n2 2 0 0\n3 2 2 3\n4 0 2 6\n1 3 1 2 3\n2 3 1 3 4\n";
/// One quadrilateral, from x = 1 to 3.
const TARGET: &str = "target\n1 4\n1 1 0 0\n2 3 0 0\n3 3 2 0\n4 1 2 0\n1 4 1 2 3 4\n";

/// The volumes on the donor and on the target.
fn volumes(output: &str) -> [f64; 2] {
    ["donor", "target"].map(|mesh| {
        let start = format!("common volume on the {mesh}: ");
        output.lines().find_map(|line| line.strip_prefix(&start)).unwrap().parse().unwrap()
    })
}

#[test]
fn the_example_runs_on_its_own_input_and_draws() {
    let folder = Folder::new();
    let output = folder.output_of("remap", &["--svg", "out.svg"]);
    let [before, after] = volumes(&output);
    assert!((after / before - 1.0).abs() < 1e-12 && output.contains("nodes: settled"), "{output}");
    let picture = folder.read("out.svg");
    assert!(picture.contains("<path") && !picture.contains("NaN"));
}

#[test]
fn half_a_square_has_its_volume() {
    let folder = Folder::new().with("donor.14", DONOR).with("target.14", TARGET);
    let output = folder.output_of("remap", &["donor.14", "target.14"]);
    assert!(output.starts_with("nodes in the donor: 2 of 4\nelements that it overlaps: 1 of 1\n"));
    // An area of 1.5 at a mean depth of 2, and one of 0.5 at 4.
    assert!(volumes(&output).iter().all(|volume| (volume - 5.0).abs() < 1e-13), "{output}");
}

#[test]
fn a_seam_is_named_and_the_flag_wraps_it() {
    let strip = |west: i32, east: i32| {
        let nodes = format!("1 {west} 0 3\n2 {east} 0 3\n3 {east} 2 3\n4 {west} 2 3");
        format!("strip\n2 4\n{nodes}\n1 3 1 2 3\n2 3 1 3 4\n")
    };
    let cases = [
        (strip(170, -170), strip(-175, -165), "crosses the seam at ±180°"),
        (strip(350, 10), strip(5, 15), "crosses the seam at 0° and 360°"),
        (strip(170, 340), strip(-25, -10), "the meshes have their seams apart"),
    ];
    for (donor, target, words) in cases {
        let folder = Folder::new().with("donor.14", donor).with("target.14", target);
        let arguments = ["donor.14", "target.14", "--wrap", "--svg=out.svg"];
        let output = folder.output_of("remap", &arguments);
        assert!(volumes(&output).iter().all(|volume| (volume - 30.0).abs() < 1e-12), "{output}");
        assert!(!folder.remarks_of("remap", &arguments).contains("warning"));
        let remarks = folder.remarks_of("remap", &arguments[..2]);
        assert!(remarks.contains(words) && remarks.contains("--wrap"), "{remarks}");
    }
}

#[test]
fn a_failure_is_named_and_spares_the_input() {
    let far = "far\n1 3\n1 7 7 0\n2 8 7 0\n3 7 8 0\n1 3 1 2 3\n";
    let folder = Folder::new().with("donor.14", DONOR).with("target.14", TARGET);
    let folder = folder.with("far.14", far).with("bad.14", far.replace("1 2 3\n", "1 2 9\n"));
    let cases = [
        (["donor.14", "bad.14", "--svg=out.svg"], "bad.14, line 6: element 1 names node 9"),
        (["donor.14", "far.14", "--svg=out.svg"], "the meshes cover no common ground"),
        (["donor.14", "target.14", "--svg=target.14"], "target.14 is an input"),
    ];
    for (arguments, words) in cases {
        let message = folder.error_of("remap", &arguments);
        assert!(message.starts_with(&format!("error: {words}")), "{message}");
    }
    assert_eq!(folder.read("target.14"), TARGET);
}

fn real(name: &str) -> (PlaneMesh, Vec<f64>) {
    let mesh = fort14::read(data("meshes").join(name)).unwrap().0;
    (PlaneMesh::from(&mesh), mesh.depths().to_vec())
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn the_example_conserves_volume_between_real_meshes() {
    for names in [["ec95d.14", "west_atlantic.14"], ["shinnecock.14", "ec95d.14"]] {
        let output = Folder::new().output_of("remap", &names.map(|name| data("meshes").join(name)));
        let [before, after] = volumes(&output);
        assert!((after / before - 1.0).abs() < 1e-12, "{output}");
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn a_real_mesh_maps_to_itself_unchanged() {
    for name in ["ec95d.14", "mississippi_river.14", "siesta_key.14", "quarter_annular.14"] {
        let (mesh, depths) = real(name);
        let by_node = mesh.node_weights(mesh.points(), Outside::Refuse).unwrap();
        assert!(by_node.apply(&depths).unwrap() == depths, "{name}");
        let areas = mesh.areas();
        assert!(mesh.element_weights(&mesh).unwrap().apply(&areas).unwrap() == areas, "{name}");
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn a_real_mesh_still_tiles_its_ground_once_adapted() {
    let ((donor, depths), (mesh, _)) = (real("ec95d.14"), real("west_atlantic.14"));
    let soundings = Samples::new(donor.points()).unwrap();
    let adapted = soundings.adapt(&mesh, &depths, &AdaptOptions::new().max_rounds(5)).unwrap();
    assert!(adapted.points != mesh.points());
    let moved = PlaneMesh::new(adapted.points, mesh.elements()).unwrap();
    for (from, to) in [(&mesh, &moved), (&moved, &mesh)] {
        let weights = from.element_weights(to).unwrap();
        assert!(weights.coverage().iter().all(|share| (share - 1.0).abs() < 1e-12));
    }
}
