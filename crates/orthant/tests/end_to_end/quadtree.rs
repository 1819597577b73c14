//! The examples that show the quadtree, run as a user runs them.

use crate::support::Folder;

const FILES: [&str; 2] = ["points.geojson", "polygons.geojson"];

/// One point in the frame, one in its hole, one on its edge, and one far off.
const POINTS: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "Åre"}, "geometry": {"type": "Point", "coordinates": [1.5, 0, 12]}},
{"type": "Feature", "properties": null, "geometry": null},
{"type": "Feature", "geometry": {"type": "MultiPoint", "coordinates": [[0, 0], [2, 2], [50, 50]]}}
]}"#;

/// A frame, nothing, and two overlapping triangles that both hold the far point.
const POLYGONS: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates":
  [[[-2, -2], [2, -2], [2, 2], [-2, 2], [-2, -2]], [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]]}},
{"type": "Feature", "properties": {}, "geometry": null},
{"type": "Feature", "properties": {}, "geometry": {"type": "GeometryCollection", "geometries": [
  {"type": "Polygon", "coordinates": [[[40, 40], [60, 40], [50, 60], [40, 40]]]},
  {"type": "MultiPolygon", "coordinates": [[[[41, 40], [61, 40], [51, 60], [41, 40]]]]}]}}
]}"#;

const COUNTS: &str = "feature,points\n0,2\n1,0\n2,1\n";

fn with_points(points: impl AsRef<[u8]>) -> Folder {
    Folder::new().with(FILES[0], points).with(FILES[1], POLYGONS)
}

#[test]
fn each_example_runs_on_its_own_input_and_draws() {
    for (example, words) in [
        ("tour", "1000000 points"),
        ("custom_shape", "The sector holds"),
        ("points_in_polygons", "\n15,"),
    ] {
        let folder = Folder::new();
        assert!(folder.output_of(example, &["--svg", "out.svg"]).contains(words), "{example}");
        let picture = folder.read("out.svg");
        assert!(
            picture.starts_with("<svg") && picture.contains("<path") && !picture.contains("NaN")
        );
    }
}

#[test]
fn points_are_counted_however_the_file_was_saved() {
    let utf16 =
        |text: &str, to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
    let one_feature_a_line: Vec<&str> =
        POINTS.lines().skip(1).take(3).map(|line| line.trim_end_matches(',')).collect();
    let forms: [Vec<u8>; 7] = [
        POINTS.into(),
        format!("\u{feff}{POINTS}").into(),
        POINTS.replace('\n', "\r\n").into(),
        utf16(&format!("\u{feff}{POINTS}"), u16::to_be_bytes),
        utf16(POINTS, u16::to_le_bytes),
        POINTS.chars().map(|letter| letter as u8).collect(),
        one_feature_a_line.join("\n").into(),
    ];
    for form in forms {
        assert_eq!(with_points(form).output_of("points_in_polygons", &FILES), COUNTS);
    }
}

/// Squares that overlap, repeat, and fill a hole; and last the first two as rings of one polygon.
pub fn check_unions(flags: &[&str]) {
    let square = |a: i32, b: i32| format!("[[{a},{a}],[{b},{a}],[{b},{b}],[{a},{b}]]");
    let (low, high, hole) = (square(0, 6), square(4, 9), square(2, 4));
    let of = |kind: &str, list: String| format!(r#"{{"type":"{kind}","coordinates":[{list}]}}"#);
    let overlapping = of("MultiPolygon", format!("[{low}],[{high}]"));
    let features = [
        overlapping.clone(),
        of("MultiPolygon", format!("[{low}],[],[{low}]")),
        of("MultiPolygon", format!("[{low},{hole}],[{}]", square(1, 5))),
        format!(r#"{{"type":"GeometryCollection","geometries":[{overlapping},{overlapping}]}}"#),
        of("MultiPolygon", String::new()),
        of("Polygon", format!("{low},{high}")),
    ];
    let points = of("MultiPoint", "[1.5,1.5],[3,3],[5,5],[8,8]".into());
    let folder = Folder::new().with(FILES[0], points).with(FILES[1], features.join("\n"));
    let counts = folder.output_of("points_in_polygons", &[&FILES, flags].concat());
    assert_eq!(counts, "feature,points\n0,4\n1,3\n2,3\n3,4\n4,0\n5,3\n");
}

#[test]
fn a_feature_is_the_union_of_its_members_and_a_polygon_is_even_odd() {
    check_unions(&[]);
}

#[test]
fn what_is_not_used_cannot_fail_a_file() {
    let deep = "[".repeat(500) + &"]".repeat(500);
    let properties = ["1e999", r#""\ud800""#, &deep, r#"["\"}", {"a": NaN}, -Infinity]"#];
    let mut forms = Vec::from(properties.map(|value| POINTS.replace("\"Åre\"", value)));
    forms.extend([
        POINTS.replace("\"properties\": null", r#""properties": [], "id": [1], "bbox": null"#),
        POINTS.replace("\"coordinates\"", r#""bbox": [-1e999], "area": 1e999, "coordinates""#),
        POINTS.replace("0, 12]", "0, 1e999, null]"),
    ]);
    for form in forms {
        assert_eq!(with_points(&form).output_of("points_in_polygons", &FILES), COUNTS, "{form}");
    }
}

#[test]
fn a_bad_file_is_named_with_the_place_and_the_cause() {
    let cases = [
        (POINTS[..200].to_owned(), "line 3, column 43: cut short"),
        (String::new(), "line 1: not GeoJSON: the file is empty"),
        ("x,y\n1,2\n".into(), "line 1, column 1: not GeoJSON"),
        ("\n[1, 2]".into(), "line 2: not GeoJSON: expected an object"),
        (r#"{"x": 1}"#.into(), "line 1: not GeoJSON: the object has no \"type\""),
        (
            r#"{"type": "FeatureCollection"}"#.into(),
            "line 1: not GeoJSON: the collection has no list",
        ),
        ("{\"x\": NaN}".into(), "line 1, column 7: not GeoJSON: expected value, at \"NaN}\""),
        (POINTS.replace("MultiPoint", "Bl\\nob"), "line 4: feature 2: not GeoJSON"),
        (
            POINTS.replace("geometry", "Geometry"),
            "line 2: feature 0: not GeoJSON: the feature has no",
        ),
        (POINTS.replace("MultiPoint", "Blob"), "line 4: feature 2: not GeoJSON"),
        (POINTS.replace("1.5", "NaN"), "line 2, column 99: not GeoJSON: expected value, at \"NaN"),
        (POINTS.replace("1.5", "1e999"), "line 2: feature 0: not GeoJSON: number out of range"),
        (POINTS.replace("1.5", "\"1.5\""), "line 2: feature 0: not GeoJSON: invalid type: string"),
        (POINTS.replace("coordinates", "coords"), "line 2: feature 0: not GeoJSON: the geometry"),
        (POINTS.replace("[50, 50]", "[50]"), "line 4: feature 2: "),
        (
            POINTS.replace("[50, 50]", "[50, 1e70]"),
            "line 4: feature 2: y is 1e70, beyond the supported",
        ),
        (POINTS.replace("MultiPoint", "LineString"), "line 4: feature 2: expected only points"),
    ];
    for (text, words) in cases {
        let message = with_points(text).error_of("points_in_polygons", &FILES);
        assert!(message.starts_with(&format!("error: points.geojson, {words}")), "{message}");
    }
    let missing = with_points(POINTS).error_of("points_in_polygons", &[FILES[0], "absent.geojson"]);
    assert!(missing.starts_with("error: cannot read absent.geojson"), "{missing}");
}

#[test]
fn a_picture_never_overwrites_an_input() {
    let folder = with_points(POINTS).with_hard_link("link.svg", FILES[0]);
    for picture in ["./points.geojson", "link.svg"] {
        let message =
            folder.error_of("points_in_polygons", &[FILES[0], FILES[1], "--svg", picture]);
        assert!(message.contains("is an input"), "{message}");
    }
    assert_eq!(folder.read(FILES[0]), POINTS);
}
