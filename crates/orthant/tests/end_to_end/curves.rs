//! `curves`, run as a user runs it.

use crate::support::Folder;

#[test]
fn it_runs_with_no_input_and_draws() {
    let folder = Folder::new();
    let output = folder.output_of("curves", &["--svg", "curves.svg"]);
    let count = |words: &str| output.lines().filter(|line| line.contains(words)).count();
    assert_eq!(count("curve 0 meets curve 1 "), 9);
    assert_eq!((count("is tangent to curve"), count("curve 2 lies on curve 5 ")), (2, 1));
    // Five turns cross the dome's whole ten times, and three of those are in its hole.
    assert_eq!(count("the coil meets patch 0 "), 7);
    // Both of the coil's ends are outside the mesh.
    assert!(count("meets triangle") > 0 && count("meets triangle") % 2 == 0);
    assert!(folder.read("curves.svg").contains("<path"));
}

#[test]
fn it_reads_a_curve_a_line() {
    let curves = "# An arch and two beams\n0 0  1 2  2 0\n\n0 0.75 2 0.75\r\n0 1 4 1 # the top\n";
    let expected = "curve 0 meets curve 1 at t = 0.250000000 [0.500000000, 0.750000000]
curve 0 is tangent to curve 2 at t = 0.500000000 [1.000000000, 1.000000000]
curve 0 meets curve 1 at t = 0.750000000 [1.500000000, 0.750000000]
intersections 3
";
    let parted = ["\t", ",", " ; "].map(|by| curves.replace("  ", " ").replace(' ', by));
    for form in parted.into_iter().chain([curves.into()]) {
        assert_eq!(Folder::new().with("in.txt", form).output_of("curves", &["in.txt"]), expected);
    }
}

#[test]
fn bad_input_is_named() {
    let faults = [
        ("0 0 1 1\n0 0 1\n", "in.txt, line 2: the last control point has no y"),
        ("0 0 1 1\n\n0 nan\n", "in.txt, line 3"),
        ("# nothing\n", "in.txt: there are no curves"),
    ];
    for (contents, expected) in faults {
        let error = Folder::new().with("in.txt", contents).error_of("curves", &["in.txt"]);
        assert!(error.contains(expected), "{error}");
    }
    let folder = Folder::new().with("in.txt", "0 0 1 1 2 0");
    assert!(
        folder.error_of("curves", &["--deviation", "-1"]).contains("deviation: must be above 0")
    );
    assert!(folder.error_of("curves", &["--deviation=1e-30"]).contains("more than 1048576 pieces"));
    assert!(folder.error_of("curves", &["in.txt", "--svg", "in.txt"]).contains("is an input"));
}
