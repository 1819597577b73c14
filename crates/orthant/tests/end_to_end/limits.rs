//! Past a limit, an example gives one clear line. Each runs under a cap on memory.

// Other systems do not enforce `ulimit -v`.
#![cfg(target_os = "linux")]

use crate::support::Folder;

const MEGABYTES: u32 = 200;
const LONG_LINE: &str = "the line is over the limit of 1048576 bytes";
const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

/// Each example's way to a reader of the file `in`.
const TEXT_READERS: [&[&str]; 4] = [
    &["refine", "in"],
    &["surface_queries", "triangle.obj", "in"],
    &["intersections", "in"],
    &["curves", "in"],
];
const JSON_READERS: [&[&str]; 3] =
    [&["custom_shape", "in"], &["points_in_polygons", "in", "in"], &["intersections", "in"]];
const MESH_READERS: [&[&str]; 3] =
    [&["subdomain", "in", "--circle=0,0,1"], &["remap", "in", "in"], &["point_cloud", "in"]];

fn folder(contents: impl AsRef<[u8]>) -> Folder {
    Folder::new().with("triangle.obj", TRIANGLE).with("in", contents)
}

fn assert_refused(folder: &Folder, commands: &[&[&str]], message: &str) {
    for command in commands {
        let error = folder.error_within(MEGABYTES, command[0], &command[1..]);
        assert_eq!(error, format!("error: {message}"), "{command:?}");
    }
}

#[test]
fn a_line_that_does_not_end_is_refused_before_it_is_read() {
    let start = format!("#\r\n\r\n{}", "1".repeat(5 << 20));
    let utf16 = start[..3 << 20].encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [start.into_bytes(), utf16] {
        let folder = folder(contents).with_len("in", 1 << 30);
        let commands = [&TEXT_READERS[..], &JSON_READERS, &MESH_READERS].concat();
        assert_refused(&folder, &commands, &format!("in, line 3: {LONG_LINE}"));
    }
}

#[test]
fn gigabytes_of_zeros_are_refused_before_they_are_read() {
    let folder = folder("{\n").with_len("in", 1 << 31);
    let commands = [&TEXT_READERS[..], &JSON_READERS].concat();
    let cause = "a zero byte: the file is not plain text in UTF-8 or UTF-16";
    assert_refused(&folder, &commands, &format!("in, line 2: {cause}"));

    let folder = folder.with_len("in", 8 << 30);
    assert_refused(&folder, &commands, "in: the file is over the limit of 2147483648 bytes");
    assert_refused(&folder, &MESH_READERS, &format!("in, line 2: {LONG_LINE}"));
}

#[test]
fn a_long_file_is_read_to_its_end_and_json_may_be_one_line() {
    let gap = " ".repeat(1 << 20);
    let line = format!(
        r#"{{"type": "LineString", {} "coordinates": [[0, 0], [1, 1], [2, 0]]}}"#,
        gap.repeat(5)
    );
    assert_eq!(folder(line).output_of("intersections", &["in"]), "pairs 1\npoints 1\n");

    let blanks = format!("{gap}\n").repeat(5);
    let segments = folder(format!("0 0 1 1\n{blanks}1 1 2 0"));
    assert_eq!(segments.output_of("intersections", &["in"]), "pairs 1\npoints 1\n");
    let mesh = folder(format!("bay\n0 1\n{blanks}1 0 0 0"));
    assert_eq!(mesh.output_of("subdomain", &["in", "--circle=0,0,1"]), "nodes 1\nelements 0\n");
}

#[test]
fn counts_that_lie_reserve_nothing() {
    let mesh = folder("bay\n1000000000 1000000000\n1 0 0 0\n");
    let cause = "in, line 3: the file ends before node 2 of 1000000000";
    assert_refused(&mesh, &MESH_READERS[..2], cause);

    let outline = folder("wing\n1000000000 1000000000\n0 0\n0.5 0.1\n1 0\n");
    let cause = "in, line 2: the counts promise 1000000000 + 1000000000 points, and 3 follow";
    assert_refused(&outline, &MESH_READERS[2..], cause);

    let surface = folder(TRIANGLE.replace("f 1", "f 4000000000"));
    let cause = "in, line 4: face 1: names vertex 4000000000, but there are only 3";
    assert_refused(&surface, &TEXT_READERS[..1], cause);
}

#[test]
fn faces_and_nesting_have_limits() {
    let face = folder(format!("{TRIANGLE}f{}", " 1".repeat(10_001)));
    let cause = "in, line 5: face 2: has 10001 vertices, over the limit of 10000";
    assert_refused(&face, &TEXT_READERS[..1], cause);

    let continued = folder(format!("f{}", format!("{}\\\n", " 1".repeat(1000)).repeat(600)));
    assert_refused(&continued, &TEXT_READERS[..1], &format!("in, line 1: {LONG_LINE}"));

    let [open, close] = [r#"{"type": "GeometryCollection", "geometries": ["#, "]}"];
    let nested = folder(open.repeat(10_000) + &close.repeat(10_000));
    let cause = "in, line 1: feature 0: not GeoJSON: recursion limit exceeded";
    assert_refused(&nested, &JSON_READERS, cause);
}

#[test]
fn options_that_ask_for_too_much_are_refused() {
    let cases: [(&[&str], _); 7] = [
        (&["refine", "in", "--level=25"], "level 25 needs more leaves than the limit of 20000000"),
        (&["refine", "in", "--level=255"], "level 255 is beyond this grid's deepest, 32"),
        (
            &["refine", "in", "--cells=65535"],
            "the grid has 25588634228550 cells, over the limit of 20000000",
        ),
        (
            &["point_cloud", "--near=0", "--level=255"],
            "level 255 is beyond this domain's deepest, 50",
        ),
        (
            &["point_cloud", "--within=0,0,2,2", "--level=25"],
            "refining to level 25 takes over 10000000 leaves",
        ),
        (
            &["point_cloud", "--near=0", "--level=28"],
            "refining to level 28 takes over 10000000 leaves",
        ),
        (
            &["curves", "--deviation=1e-30"],
            "curve 0: needs more than 1048576 pieces: allow a greater deviation",
        ),
    ];
    for (command, message) in cases {
        assert_refused(&folder(TRIANGLE), &[command], message);
    }
}
