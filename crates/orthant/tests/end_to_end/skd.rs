//! `surface_queries`, run as a user runs it.

use crate::support::Folder;

const FILES: [&str; 2] = ["surface.obj", "queries.csv"];

/// Two cubes of side 2, one of quads with every form of corner, and one by negative numbers.
const CUBES: &str = "# Made by an exporter
mtllib absent.mtl
o First
v 0 0 0
v 2 0 0 1.0
v 2 2 0 0.5 0.5 0.5
v 0 2 0
v 0 0 2
v 2 0 2
v 2 2 2
v 0 2 2e0 # the last
vt 0 0
vn 0 0 1
usemtl Stahl für Würfel
s off
f 1 4 3 2
f 5/1 6/1 7/1 8/1
f 1/1/1 2/1/1 6/1/1 5/1/1
f 2//1 3//1 7//1 6//1
f\t3 4 \\
  8 7
f 4 1 5 8

o Second
g sides
v 5 0 0\nv 7 0 0\nv 7 2 0\nv 5 2 0\nv 5 0 2\nv 7 0 2\nv 7 2 2\nv 5 2 2
f -8 -5 -6 -7\nf -4 -3 -2 -1\nf -8 -7 -3 -4\nf -7 -6 -2 -3\nf -6 -5 -1 -2\nf -5 -8 -4 -1
l 1 2
";

const QUERIES: &str = "x,y,z,dx,dy,dz
1,1,0.5,0,0,2
3,1,1,1,0,0
6,1,2,0,0,1
6,1,5,0,0,1
";

const ANSWERS: &str = "distance,ray_t,inside\n0.5,0.75,1\n1,2,0\n0,0,1\n3,,0\n";

fn folder(surface: impl AsRef<[u8]>, queries: impl AsRef<[u8]>) -> Folder {
    Folder::new().with(FILES[0], surface).with(FILES[1], queries)
}

fn answers(surface: impl AsRef<[u8]>, queries: impl AsRef<[u8]>) -> String {
    folder(surface, queries).output_of("surface_queries", &FILES)
}

#[test]
fn it_runs_on_its_own_input_and_draws() {
    let folder = Folder::new();
    let output = folder.output_of("surface_queries", &["--svg", "out.svg"]);
    assert!(output.lines().count() == 101 && output.contains(",1\n") && output.contains(",,0\n"));
    let picture = folder.read("out.svg");
    assert!(picture.starts_with("<svg") && picture.contains("<path") && !picture.contains("NaN"));
}

#[test]
fn a_solid_whose_faces_have_backs_keeps_its_inside() {
    let backs = "f 2 3 4 1\nf 8 7 6 5\nf 6 2 1 5\nf 2 6 7 3\nf 7 8 4 3\nf 8 5 1 4\n";
    let two_sided = folder([CUBES, backs].concat(), QUERIES);
    assert_eq!(two_sided.output_of("surface_queries", &FILES), ANSWERS);
    let remarks = two_sided.remarks_of("surface_queries", &FILES);
    assert!(remarks.contains("doubled faces: 12, such as triangles 1 and 25"), "{remarks}");
}

#[test]
fn doubled_faces_that_stay_are_remarked_on() {
    let vertices = "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 0 0 4\nv 0 0 -4\nv 4 4 0\n";
    // Two tetrahedra share a face.
    let touching = "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\nf 1 2 3\nf 1 5 2\nf 1 3 5\nf 2 5 3\n";
    let solids = folder([vertices, touching].concat(), "x,y,z,dx,dy,dz\n1,1,-0.5,0,0,1\n");
    assert_eq!(solids.output_of("surface_queries", &FILES), "distance,ray_t,inside\n0.5,0.5,1\n");
    assert!(solids.remarks_of("surface_queries", &FILES).contains("those back to back cancel"));
    // The back of a square has the other diagonal.
    let sheet = folder([vertices, "f 1 2 6\nf 1 6 3\nf 1 3 2\nf 2 3 6\n"].concat(), QUERIES);
    assert!(sheet.remarks_of("surface_queries", &FILES).contains("enclose no volume"));
}

#[test]
fn a_surface_loads_as_exporters_write_it() {
    let utf16 = format!("\u{feff}{CUBES}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = CUBES.chars().map(|letter| letter as u8).collect();
    let (before, after) = CUBES.split_at(CUBES.find("f 1 4 3 2").unwrap());
    let shift_jis = [before.as_bytes(), b"usemtl \x95\x5c\n", after.as_bytes()].concat();
    for form in [shift_jis, CUBES.into(), CUBES.replace('\n', "\r\n").into_bytes(), utf16, latin] {
        assert_eq!(answers(form, QUERIES), ANSWERS);
    }
}

#[test]
fn a_concave_face_keeps_its_notch() {
    let corners = "v 4 0 0\nv 4 4 0\nv 2 1 0\nv 0 4 0\nv 0 0 0\nv 2 0 0\n";
    let queries =
        "x,y,z,dx,dy,dz\n2,1.5,1,0,0,-1\n3.5,2,1,0,0,-1\n0.5,2,1,0,0,-1\n2,0.5,1,0,0,-1\n";
    for face in
        ["1 2 3 4 5 6", "2 3 4 5 6 1", "4 3 2 1 6 5", "5 6 1 2 3 4", "1 1 2 2 3 4 4 5 5 6 1"]
    {
        let output = answers(format!("f {face}\n{corners}"), queries);
        let hits: Vec<_> = output.lines().skip(1).filter_map(|row| row.split(',').nth(1)).collect();
        assert_eq!(hits, ["", "1", "1", "1"], "{face}");
    }
}

#[test]
fn columns_are_found_by_name_however_the_table_was_saved() {
    let turned = |row: &str| format!("\"a, b\",{}\n", Vec::from_iter(row.rsplit(',')).join(","));
    for form in [
        QUERIES.lines().map(turned).collect(),
        QUERIES.to_uppercase().replace(',', " ; "),
        QUERIES.replace(',', "\t").replace('\n', "\r\n"),
        format!("\u{feff}Probes, run 3\n\n{QUERIES},,,,,\n# the end\n"),
        format!("# {QUERIES}"),
        format!("# {}", QUERIES.replace(',', "  ")),
        QUERIES.replace("3,1,1,1", "\u{feff}x,y,z,dx,dy,dz\n3,1,1,1"),
    ] {
        assert_eq!(answers(CUBES, &form), ANSWERS, "{form}");
    }
    assert_eq!(answers(CUBES, "x,y,z,dx,dy,dz"), "distance,ray_t,inside\n");
}

#[test]
fn a_bad_surface_is_named_with_the_line_and_the_cause() {
    for (from, to, words) in [
        ("f 4 1 5 8", "f 4 1 17 8", ", line 22: face 6: names vertex 17, but there are only 16"),
        ("f 1 4 3 2", "f 0 4 3 2", ", line 16: face 1: names vertex 0"),
        ("f 1 4 3 2", "f -9 4 3", ", line 16: face 1: names vertex -9, but only 8 come before"),
        ("f 1 4 3 2", "f 1 4", ", line 16: face 1: needs 3 vertices or more, not 2"),
        ("f 1 4 3 2", "f 1 4 x", ", line 16: face 1: \"x\" is not the number of a vertex"),
        ("v 0 2 0", "v 0 2", ", line 7: a vertex needs 3 numbers, not 2"),
        ("v 0 2 0", "v 0 nan 0", ", line 7: \"nan\" is not a number within"),
        ("v 0 2 0", "v 0 2,5 0", ", line 7: \"2,5\" is not a number: write"),
        ("v 0 2 0", "v 0 2 1.#INF", ", line 7: \"1.#INF\" is not a number"),
        ("s off", "surf 0 1 0 1", ", line 15: free-form surfaces are not supported"),
        (CUBES, "solid cube\n", ", line 1: \"solid\" does not start a line of an OBJ file"),
        (CUBES, "v 0 0 0\n", ": there are no faces"),
    ] {
        let message = folder(CUBES.replace(from, to), QUERIES).error_of("surface_queries", &FILES);
        assert!(message.starts_with(&format!("error: surface.obj{words}")), "{message}");
    }
}

#[test]
fn a_bad_table_is_named_with_the_line_and_the_cause() {
    for (from, to, words) in [
        ("dy", "why", ", line 1: there is no column dy"),
        ("dz", "dz,x", ", line 1: more than one column is named x"),
        ("3,1,1,1,0,0", "\n\n3,1,1,1,0", ", line 5: column dz: a number is missing"),
        ("3,1,1,1,0,0", "3,5,1,1,1,0,0", ", line 3: has 7 fields, but the header has 6"),
        ("3,1,1,1,0,0", "3,1e99,1,1,0,0", ", line 3: column y: \"1e99\" is not a number within"),
        (QUERIES, "x,y,z,dx,dy,dz,w\n1,1,0,0,1,9", ", line 2: has 6 fields, but the header has 7"),
        (QUERIES, "x,y,z,dx,dy,dz,w\n3,5,1,1,1,0,0,", ", line 2: has 8 fields, but the header"),
        (QUERIES, "x,y,z,dx,dy,dz,w\n1,1,1,0,0,1,\"a\n1,1,1,0,0,1,b", ", line 2: a quote is not"),
        ("3,1,1,1,0,0", "# sizes,\"big\n3,1,1,1,0,0", ", line 3: a quote is not closed"),
        (
            QUERIES,
            "id,x,y,z,dx,dy,dz\na,1,1,1,0,0,1\nTOTAL:,1,1,1,0,0,1",
            ", line 3: \"TOTAL:\" marks a summary",
        ),
        (QUERIES, "", ": the file is empty"),
    ] {
        let message = folder(CUBES, QUERIES.replace(from, to)).error_of("surface_queries", &FILES);
        assert!(message.starts_with(&format!("error: queries.csv{words}")), "{message}");
    }
}

#[test]
fn a_header_may_follow_fifty_titles_and_no_more() {
    let below = |titles: usize| folder(CUBES, "Survey\n".repeat(titles) + QUERIES);
    let answers = |titles: usize| below(titles).output_of("surface_queries", &FILES);
    assert_eq!(answers(50), answers(0));
    let message = below(51).error_of("surface_queries", &FILES);
    assert!(message.ends_with("x,y,z,dx,dy,dz: at most 50 rows may come before it"), "{message}");
}
