//! The `intersections` example, run as a user runs it.

use crate::support::Folder;

/// Three segments through (1/3, 1/3), and one that overlaps the first beyond it.
const TABLE: &str = "0 0 1 1\n0 1 1 -1\n1 0 -1 1\n0.5 0.5 2 2\n";
const COUNTS: &str = "pairs 4\npoints 3\n";

/// A square left open, and a line through two of its sides.
const SQUARE: &str = r#"{"type": "GeometryCollection", "geometries": [
{"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 2], [0, 2]]]},
{"type": "LineString", "coordinates": [[-1, 1.5], [3, 1.5]]}]}"#;

fn output_for(contents: impl AsRef<[u8]>) -> String {
    Folder::new().with("in.txt", contents).output_of("intersections", &["in.txt"])
}

#[test]
fn the_example_runs_on_its_own_input_and_marks_the_points() {
    // Each four of 13 corners give a crossing, and at each corner 12 chords meet.
    let (folder, crossings) = (Folder::new(), 13 * 12 * 11 * 10 / 24);
    let counts = format!("pairs {}\npoints {}\n", crossings + 13 * 66, crossings + 13);
    assert_eq!(folder.output_of("intersections", &["--svg", "out.svg"]), counts);
    assert_eq!(folder.read("out.svg").matches("h0").count(), crossings + 13);
}

#[test]
fn a_table_is_read_however_it_was_saved() {
    let with_header = "id,Y1,X1,x2,y2\na,0,0,1,1\nb,1,0,1,-1\nc,0,1,-1,1\nd,.5,5e-1,+2,2.";
    let forms = [
        TABLE.into(),
        format!("\u{feff}# a comment\n\n{TABLE}\n,,,\n").replace('\n', "\r\n"),
        TABLE.replace(' ', "\t"),
        TABLE.replace(' ', ", "),
        TABLE.replace(' ', ";").replace('-', "\u{2212}"),
        format!("\"x1\" \"y1\" \"x2\" \"y2\"\n{TABLE}"),
        with_header.into(),
        format!("Roads, 2024\nsep=,\n{}", with_header.replace("a,", "Main Street,")),
        with_header.replace("b,", "\"b, east\",").replace("c,", "#3,"),
        format!("# each line: x1 y1 x2 y2\n{}", TABLE.replace('\n', " # a road\n")),
        format!("x1,y1,x2,y2\n{}", TABLE.replace(' ', ",").replace('\n', " # a road\n")),
        "# x1 x2 y1 y2\n0 1 0 1\n0 1 1 -1\n1 -1 0 1\n0.5 2 0.5 2\n".into(),
    ];
    for form in forms {
        assert_eq!(output_for(&form), COUNTS, "{form}");
    }
    assert_eq!(
        output_for(TABLE.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
        COUNTS
    );
    assert_eq!(output_for(""), "pairs 0\npoints 0\n");
}

#[test]
fn geojson_is_known_by_its_contents_and_its_rings_are_closed() {
    assert_eq!(output_for(SQUARE), "pairs 6\npoints 6\n");
}

#[test]
fn with_two_files_only_meetings_between_them_count() {
    let folder = Folder::new().with("a.json", SQUARE).with("b.txt", "1 -1 1 3\n0 0 -1 -1\n");
    assert_eq!(folder.output_of("intersections", &["a.json", "b.txt"]), "pairs 5\npoints 4\n");
}

#[test]
fn a_bad_file_is_named_with_the_line_and_the_cause() {
    let cases = [
        ("0 0 1 1\n\n0 0 1\n", "line 3: expected 4 fields with the numbers x1 y1 x2 y2, found 3"),
        ("0 0 1 1 7\n", "line 1: expected 4 fields with the numbers x1 y1 x2 y2, found 5"),
        ("1,5 2,5\n", "line 1: expected 4 fields with the numbers x1 y1 x2 y2, found 2"),
        ("0;0;1,5;1\n", "line 1: column x2: \"1,5\" is not a number: write 1234.5, with no comma"),
        ("0,0,\"1,5\"\n", "line 1: column x2: \"\\\"1\" is not a number"),
        ("0 0 1 1\n0 zero 1 1\n", "line 2: column y1: \"zero\" is not a number"),
        ("0,0,1,1\n#N/A,0,1,1\n", "line 2: column x1: \"#N/A\" is not a number"),
        ("0 0 1 -1.#IND\n", "line 1: column y2: \"-1.#IND\" is not a number"),
        ("0 0 1 nan\n", "line 1: column y2: \"nan\" is not a number within ±1e60"),
        ("1e999 0 1 1\n", "line 1: column x1: \"1e999\" is not a number within ±1e60"),
        ("1e61 0 1 1\n", "line 1: column x1: \"1e61\" is not a number within ±1e60"),
        ("x1,y1,x2\n0,0,1\n", "line 1: there is no column y2: the header needs x1,y1,x2,y2"),
        ("0 0 1 1\nx1 y1 x2 y2\n", "line 1: a row of numbers comes before the header"),
        (
            "PK\u{3}\u{4}\u{14}\0",
            "line 1: a zero byte: the file is not plain text in UTF-8 or UTF-16",
        ),
        (
            r#"{"type": "Point", "coordinates": [0, 0]}"#,
            "line 1: feature 0: expected only lines and polygons in this file",
        ),
    ];
    for (contents, message) in cases {
        let error = Folder::new().with("in.txt", contents).error_of("intersections", &["in.txt"]);
        assert_eq!(error, format!("error: in.txt, {message}"));
    }
}
