//! Damaged fort.14 files: which faults are errors, which are warnings, and what they say.

use orthant_mesh::fort14::{self, WarningKind};
use orthant_mesh::{ErrorKind, Mesh, MeshIndex, Subdomain};
use proptest::prelude::*;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::fort14_forms::{BAY, written};
use crate::inputs::config;

fn with_line(number: usize, text: &str) -> String {
    BAY.lines()
        .zip(1..)
        .map(|(line, at)| format!("{}\n", if at == number { text } else { line }))
        .collect()
}

#[test]
fn a_fault_in_the_nodes_or_elements_is_an_error_with_its_line_and_cause() {
    let cases = [
        (2, "2", "line 2: expected a whole number for the number of nodes, found nothing"),
        (2, "-2 5", "line 2: expected a whole number for the number of elements, found \"-2\""),
        (2, "2;5", "found \"2;5\": part values by blanks or commas"),
        (2, "2 99999999999", "line 2: a mesh has at most 1073741824 elements or nodes"),
        (2, "1000000000 1000000000", "line 8: node 1 is already on line 3"),
        (2, "1000000000 5", "line 10: expected a whole number for an element's number of nodes"),
        (2, "1 5", "line 9: more elements than the 1 in the header"),
        (2, "2 4", "line 7: expected a whole number for an element's node, found \"0.5\""),
        (4, "-1 1.5 0 2", "line 4: expected a whole number for a node's label, found \"-1\""),
        (9, "2 3 2 0 3", "line 9: element 2 names node 0, which the mesh lacks"),
        (4, "18446744073709551618 1.5 0 2", "line 4: expected a whole number"),
        (4, "2.5 1.5 0 2", "line 4: expected a whole number"),
        (4, "5 1.5 0 2", "line 7: node 5 is already on line 4"),
        (4, "2 1.5 0 ! 2", "line 4: expected a number for the depth, found nothing"),
        (4, "2,1.5,,2,3", "line 4: expected a number for y, found nothing"),
        (4, "2 1.5 0 NaN", "line 4: expected a finite number for the depth, found \"NaN\""),
        (4, "2 1.5 0 1.#QNAN", "line 4: expected a number for the depth, found \"1.#QNAN\""),
        (4, "#REF! 1.5 0 2", "line 4: expected a whole number for a node's label, found \"#REF!"),
        (2, "\u{1f}\0\0\u{3}", "the file is not plain text in UTF-8 or UTF-16"),
        (4, "2 1e999 0 2", "line 4: expected a finite number for x"),
        (4, "2 1.5 1e70 2", "line 4: y is 1e70, beyond the supported"),
        (4, "2 1.5-2.0 2", "line 4: expected a number for x, found \"1.5-2.0\""),
        (4, "2 1,5 0 2", "line 4: \"1,5\" has a comma inside a number"),
        (4, "2 1,5 0,0 2,5!pier", "line 4: \"1,5\" has a comma inside a number"),
        (4, "2\t1,500.5\t0\t2", "line 4: \"1,500.5\" has a comma inside a number"),
        (9, "2 2 2 5", "line 9: element 2 has 2 nodes, not 3 or 4"),
        (9, "2 3 2 6 3", "line 9: element 2 names node 6, which the mesh lacks"),
    ];
    for (line, text, words) in cases {
        let error = fort14::parse(with_line(line, text)).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
        assert_eq!(error.kind(), ErrorKind::Malformed);
    }
    let message = |lines| {
        fort14::parse(BAY.split_inclusive('\n').take(lines).collect::<String>())
            .unwrap_err()
            .to_string()
    };
    assert_eq!(message(0), "line 1: the file is empty");
    assert_eq!(message(4), "line 4: the file ends before node 3 of 5");
    assert_eq!(message(8), "line 8: the file ends before element 2 of 2");
}

#[test]
fn any_other_fault_is_a_warning_and_nothing_is_lost() {
    let cases = [
        (4, "2 1.5 0.0 2.5 7", WarningKind::ExtraNumber),
        (9, "2 3 2 3 5", WarningKind::ClockwiseElement),
        (9, "2 3 2 2 5", WarningKind::FlatElement),
        (9, "1 3 2 5 3", WarningKind::RepeatedElementLabel),
        (11, "3", WarningKind::WrongOpenTotal),
        (13, "77", WarningKind::UnknownBoundaryNode),
        (16, "4", WarningKind::WrongLandTotal),
        (10, "the end", WarningKind::BrokenBoundaries),
        (17, "3 99", WarningKind::BrokenBoundaries),
        (22, "3 4 1.5 1.0", WarningKind::BrokenBoundaries),
    ];
    for (line, text, kind) in cases {
        let (mesh, warnings) = fort14::parse(with_line(line, text)).unwrap();
        let found: Vec<_> = warnings
            .iter()
            .map(|warning| (warning.kind(), warning.line(), warning.count()))
            .collect();
        assert_eq!(found, [(kind, line, 1)], "{text}");
        assert_eq!(fort14::parse(written(&mesh)).unwrap().0, mesh);
    }
}

#[test]
fn elements_across_a_seam_are_named_so_and_long_ones_are_not() {
    let warnings = |west: f64, east: f64, north: f64| {
        let nodes = format!("1 {west} 0 1\n2 {east} 0 1\n3 {east} {north} 1\n4 {west} {north} 1");
        let text = format!("box\n2 4\n{nodes}\n1 3 1 2 3\n2 3 1 3 4\n");
        fort14::parse(text).unwrap().1
    };
    for (west, east, seam) in [(175.0, -175.0, "±180°"), (355.0, 5.0, "0° and 360°")] {
        let [warning] = &warnings(west, east, 9.0)[..] else { panic!("{seam}") };
        assert_eq!((warning.kind(), warning.count()), (WarningKind::ElementAcrossSeam, 2));
        let start = format!("line 7: element 1 crosses the seam at {seam}");
        assert!(warning.to_string().starts_with(&start), "{warning}");
    }
    assert_eq!((warnings(0.0, 300.0, 9.0), warnings(-180.0, 180.0, 90.0)), (vec![], vec![]));
    assert_eq!(warnings(175.0, -175.0, 200.0)[0].kind(), WarningKind::ClockwiseElement);
}

#[test]
fn boundaries_that_break_off_are_written_back_until_they_are_replaced() {
    let text = with_line(21, "18446744073709551615 24");
    let (mut mesh, warnings) = fort14::parse(&text).unwrap();
    assert!(warnings[0].to_string().starts_with("line 22: the file ends before the end of a land"));
    assert_eq!((mesh.open_boundaries().len(), mesh.land_boundaries().len()), (1, 1));
    assert!(written(&mesh).ends_with(text.split_once("2 5 3\n").unwrap().1.as_bytes()));

    mesh.set_boundaries(Vec::new(), mesh.land_boundaries().to_vec()).unwrap();
    assert_eq!(fort14::parse(written(&mesh)).unwrap(), (mesh, vec![]));
}

#[test]
fn boundaries_that_break_off_give_no_subdomain_until_they_are_replaced() {
    let extract = |mesh: &Mesh| {
        MeshIndex::new(mesh).extract(&[0, 1].into_iter().collect()).map(Subdomain::into_mesh)
    };
    let cases = [(13, "x", "0 open and 0"), (17, "3 99", "1 open and 0"), (22, "", "1 open and 1")];
    for (line, text, words) in cases {
        let mut mesh = fort14::parse(with_line(line, text)).unwrap().0;
        let message = extract(&mesh).unwrap_err().to_string();
        assert!(
            message.contains(&format!("boundaries are broken after {words} land")),
            "{message}"
        );

        mesh.set_boundaries(Vec::new(), mesh.land_boundaries().to_vec()).unwrap();
        assert_eq!(extract(&mesh), Ok(mesh));
    }
}

#[test]
fn a_line_may_reach_the_limit_and_not_pass_it() {
    for ending in ["\n", "\r\n", "\r"] {
        let parse = |len: usize| {
            let line = format!("2 1.5 0 2.5{}", " ".repeat(len - 11));
            fort14::parse(with_line(4, &line).replace('\n', ending)).map_err(|it| it.to_string())
        };
        assert_eq!(parse(1 << 20), Ok(fort14::parse(BAY).unwrap()));
        let message = "line 4: the line is over the limit of 1048576 bytes";
        assert_eq!(parse((1 << 20) + 1), Err(message.into()));
    }
}

#[test]
fn an_error_names_its_file() {
    let error = fort14::read("absent/fort.14").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
    assert!(error.to_string().starts_with("absent/fort.14: cannot read: "));
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn a_mangled_file_is_refused_by_line_or_gives_a_mesh_that_works(seed: u64) {
        let (mut rng, mut text) = (StdRng::seed_from_u64(seed), BAY.as_bytes().to_vec());
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..text.len());
            let end = text.len().min(at + rng.random_range(0..3));
            text.splice(at..end, b"0123459 \n\r,.-eD!\xff".choose(&mut rng).copied());
        }
        match fort14::parse(&text) {
            Err(error) => assert!(error.line().is_some()),
            Ok((mesh, _)) => {
                assert_eq!(fort14::parse(written(&mesh)).unwrap().0, mesh);
                if let Ok(part) = MeshIndex::new(&mesh).extract(&[0].into_iter().collect()) {
                    let (copy, warnings) = fort14::parse(written(part.mesh())).unwrap();
                    assert_eq!(&copy, part.mesh());
                    let is_of_elements = |kind| matches!(kind, WarningKind::ClockwiseElement | WarningKind::FlatElement);
                    assert!(warnings.iter().all(|warning| is_of_elements(warning.kind())));
                }
            }
        }
    }
}
