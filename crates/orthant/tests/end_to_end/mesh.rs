//! The examples on meshes and point clouds, run as a user runs them.

use crate::support::Folder;
use orthant_mesh::fort14;

/// Three triangles in a row. The outer two share only node 3.
const STRIP: &str = "strip\n3 5\n1 -2 0 1\n2 -1 1 2\n3 0 0 3\n4 1 1 4\n5 2 0 5\n\
                     1 3 1 3 2\n2 3 3 4 2\n3 3 3 5 4\n";
const HEXAGON: &str = "hexagon\n6.25 11.5\n4.75 9.25\n4.75 6.75\n6.25 4.5\n10 7.5\n10 8.5\n";

#[test]
fn each_example_runs_on_its_own_input_and_draws() {
    for (example, start) in [("subdomain", "nodes "), ("point_cloud", "x,y\n")] {
        let folder = Folder::new();
        assert!(folder.output_of(example, &["--svg", "out.svg"]).starts_with(start), "{example}");
        let picture = folder.read("out.svg");
        assert!(picture.contains("<path") && !picture.contains("NaN"));
    }
}

#[test]
fn the_made_up_subdomain_has_a_cut_a_coast_and_an_island() {
    let folder = Folder::new();
    folder.output_of("subdomain", &["--out", "part"]);
    let (mesh, warnings) = fort14::parse(folder.read("part/fort.14")).unwrap();
    let kinds: Vec<u32> = mesh.land_boundaries().iter().map(|land| land.kind()).collect();
    assert_eq!((mesh.open_boundaries().len(), kinds, warnings), (1, vec![20, 21], vec![]));
}

#[test]
fn the_picture_may_go_into_the_folder_that_is_yet_to_be_made() {
    let folder = Folder::new();
    folder.output_of("subdomain", &["--out=runs/part", "--svg=runs/part/cut.svg"]);
    assert!(folder.read("runs/part/cut.svg").starts_with("<svg"));
}

#[test]
fn each_shape_selects() {
    let folder = Folder::new().with("fort.14", STRIP);
    let cases = [
        ("--circle=-2,0,0", "nodes 1\nelements 1\n"),
        ("--rectangle=1,1,-1,0.5", "nodes 2\nelements 3\n"),
        ("--polygon=5,5,6,5,6,6", "nodes 0\nelements 0\n"),
    ];
    for (shape, counts) in cases {
        assert_eq!(folder.output_of("subdomain", &["fort.14", shape]), counts);
    }
}

#[test]
fn a_subdomain_is_written_as_selected_or_grown() {
    let folder = Folder::new().with("fort.14", STRIP);
    let ends = ["fort.14", "--polygon=-2,0,0,-1,2,0,0,-2", "--out=part", "--interval=7", "--grow"];
    for (arguments, map) in [(&ends[..4], "\n1 1\n2 3\n"), (&ends, "\n1 1\n2 2\n3 3\n")] {
        assert_eq!(folder.output_of("subdomain", arguments), "nodes 2\nelements 2\n");
        assert!(folder.read("part/py.141").ends_with(map));
        assert!(folder.read("part/full/fort.015").starts_with("1\n7\n0\n"));
    }
}

#[test]
fn the_user_is_told_what_adcirc_needs() {
    let mixed = STRIP.replace("3 5\n1", "2 5\n1").replace("2 3 3 4 2\n3 3 3 5 4", "2 4 3 5 4 2");
    for (text, has_quadrilateral) in [(STRIP, false), (&mixed, true)] {
        let folder = Folder::new().with("fort.14", text);
        let remarks = folder.remarks_of("subdomain", &["fort.14", "--circle=0,0,1", "--out=part"]);
        assert!(remarks.contains("&subdomainModeling subdomainOn=T /"), "{remarks}");
        let warning = "fort.14, line 9: element 2 is a quadrilateral";
        assert_eq!(remarks.contains(warning), has_quadrilateral, "{remarks}");
    }
}

#[test]
fn selecting_on_a_mesh_across_the_seam_is_warned_of() {
    let folder =
        Folder::new().with("fort.14", "seam\n1 3\n1 179 0 1\n2 -179 0 1\n3 179 1 1\n1 3 1 2 3");
    let remarks = folder.remarks_of("subdomain", &["fort.14", "--circle=180,0,2"]);
    assert!(remarks.contains("seam at ±180°") && remarks.contains("do not wrap"), "{remarks}");
}

#[test]
fn broken_boundaries_allow_counting_but_not_writing() {
    let folder = Folder::new().with("fort.14", format!("{STRIP}0\n0\n2\n4\n2 20\n1\n3\n2 77\n"));
    let arguments = ["fort.14", "--circle=0,0,1", "--out=part"];
    assert_eq!(folder.output_of("subdomain", &arguments[..2]), "nodes 1\nelements 3\n");
    let message = folder.error_of("subdomain", &arguments);
    assert!(
        message.contains("boundaries are broken") && !folder.path("part").exists(),
        "{message}"
    );
}

#[test]
#[cfg(all(feature = "mesh", feature = "serde"))]
fn a_mesh_labelled_from_zero_is_saved_and_loaded() {
    let text = "zero\n1 3\n0 0 0 1\n1 1 0 1\n2 0 1 1\n0 3 0 1 2\n1\n2\n2\n2\n0\n0\n0\n";
    let mesh = fort14::parse(text).unwrap().0;
    let loaded: orthant::mesh::Mesh =
        serde_json::from_str(&serde_json::to_string(&mesh).unwrap()).unwrap();
    assert_eq!((loaded.node_id(0), loaded), (Some(0), mesh));
}

#[test]
fn a_failure_is_named_and_spares_the_input() {
    let folder =
        Folder::new().with("fort.14", STRIP).with("bad.14", STRIP.replace("3 5 4", "3 9 4"));
    let cases = [
        (["bad.14", "--circle=0,0,1", "--grow"], "bad.14, line 10: element 3 names node 9"),
        (["fort.14", "--circle=0,0,1", "--out=."], "./fort.14: the mesh was read from this file"),
        (["fort.14", "--circle=0,0,1", "--svg=fort.14"], "fort.14 is an input"),
        (["fort.14", "--circle=9,9,1", "--out=part"], "the shape selects no element"),
    ];
    for (arguments, words) in cases {
        let message = folder.error_of("subdomain", &arguments);
        assert!(message.starts_with(&format!("error: {words}")), "{message}");
    }
    assert_eq!(folder.read("fort.14"), STRIP);
}

#[test]
fn the_hexagon_prints_the_papers_table() {
    let folder = Folder::new().with("hexagon.dat", HEXAGON);
    let print = |options: &[&str]| {
        folder.output_of("point_cloud", &[&["hexagon.dat", "--domain=0,0,16,16"], options].concat())
    };
    let table = "x,y 2,14 6,14 2,10 5,11 6.25,11.5 4.75,9.25 10,14 14,14 10,8.5 14,10 2,6 \
                 4.75,6.75 5,5 6.25,4.5 2,2 6,2 10,7.5 14,6 10,2 14,2 ";
    assert_eq!(print(&[]), table.replace(' ', "\n"));
    assert!(print(&["--stencils"]).contains("\n6.25,11.5,boundary,3,1 3 5 6 8\n"));
    assert_eq!(
        print(&["--gap=1"]),
        table.replace(" 5,11", "").replace(" 5,5", "").replace(' ', "\n")
    );
    assert!(print(&["--within=0,0,1,1", "--level=3"]).contains("\n1,1\n"));
    assert!(print(&["--near=0.1", "--level=4"]).contains("\n4.5,8.5\n"));
}

#[test]
fn a_bad_outline_is_named_with_its_line() {
    let folder = Folder::new().with("bad.dat", HEXAGON.replace("7.5", "7.S"));
    let message = folder.error_of("point_cloud", &["bad.dat"]);
    assert_eq!(message, "error: bad.dat, line 6: expected a number for y, found \"7.S\"");
}
