//! Airfoil files in both orders, and plain polygons that must not be mistaken for either.

use orthant_geom::Polygon;
use orthant_mesh::airfoil;
use proptest::prelude::*;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::inputs::config;

const TOP: &str = "0 0\n0.3 0.1\n0.7 0.08\n1 0.01\n";
const BOTTOM: &str = "0 0\n0.4 -0.05\n1 -0.01\n";
const SELIG: &str = "1 0.01\n0.7 0.08\n0.3 0.1\n0 0\n0.4 -0.05\n1 -0.01\n";

#[test]
fn every_layout_gives_the_outline_in_selig_order() {
    let turned = |line: &str| Vec::from_iter(line.rsplit(' ')).join(",") + "\n";
    let turned: String = SELIG.lines().map(turned).collect();
    let forms = [
        format!("NACA 2412\n{SELIG}"),
        format!("2412\r\n\r\n{}", SELIG.replace('\n', "\r\n").trim_end()),
        format!("\u{feff}{SELIG}"),
        format!("747 root\nx,y\n{}", SELIG.replace(' ', ",")),
        format!("x;y\n{}", SELIG.replace(' ', ";")),
        format!("quoted\n\"{}", SELIG.replace(' ', "\",\"").replace('\n', "\"\n\"")),
        format!("wing\nY (mm),X (mm)\n{turned}"),
        format!("# z x\n\n{turned}"),
        format!("y/c,x/c\n-,-\n{turned}"),
        format!("Z-wing, 2 x 3\n{SELIG}"),
        format!("Clark Y, scaled in x\n{SELIG}"),
        format!("closed\n{SELIG}1 0.01\n"),
        format!("twice at the nose\n{}", SELIG.replace("0 0\n", "0 0\n-0.0 0\n")),
        format!("counted\n4. 2.\n{SELIG}"),
        format!("Lednicer\n  4.  3.\n\n{TOP}\n{BOTTOM}"),
        format!("4 3\n{TOP}{BOTTOM}"),
        format!("no counts\n{TOP}\n{BOTTOM}"),
        format!("no gap\n{TOP}{BOTTOM}"),
        format!("one nose\n{TOP}{}", &BOTTOM[4..]),
        format!("MSES\n-2.0  3.0  -2.5  3.5\n{SELIG}"),
        format!("-1,2,-1,1\nx,y\n{SELIG}"),
        format!("domain and counts\n-4 5 -4 4\n4. 3.\n{TOP}{BOTTOM}"),
        format!("faired\n{}", SELIG.replace("1 0.01", "1 (0.01)").replace("-0.01", "(-0.01)")),
        format!("faired\n{}", SELIG.replace("0.3 0.1", "[0.3],[0.1]")),
        format!("pairs\n({})", SELIG.trim_end().replace(' ', ", ").replace('\n', ")\n(")),
        format!("numbered\n{}", SELIG.replace('\n', " (1)\n")),
        format!("dots\n1.0 ......\n{}1 …\n", SELIG.replace("0 0\n", "0 . . .\n0 0\n")),
        format!("counted dots\n5. 3.\n{TOP}1.0 ....\n{BOTTOM}"),
    ];
    let ring = [[1.0, 0.01], [0.7, 0.08], [0.3, 0.1], [0.0, 0.0], [0.4, -0.05], [1.0, -0.01]];
    for form in forms {
        assert_eq!(airfoil::parse(&form), Ok(Polygon::new(ring).unwrap()), "{form}");
    }
}

#[test]
fn a_title_full_of_digits_is_not_taken_for_a_damaged_point() {
    let titles = [
        "E205  (10.48%)",
        "63-412 12%",
        "ЦАГИ-6 12",
        "wing\nÉpaisseur 12",
        "HQ 1.5",
        "12.5% thick",
        "wing\nchord: 1.5",
        "# 1.5 m",
    ];
    for title in titles {
        let outline = airfoil::parse(format!("{title}\n{SELIG}"));
        assert_eq!(outline, Ok(airfoil::parse(SELIG).unwrap()), "{title}");
    }
}

#[test]
fn a_damaged_first_point_is_not_taken_for_a_title() {
    let anywhere = ["1.O 0", "l.0 0.0", "1.0 O.01", "1.0", "1.0 abc", "n/a,0", "1 NA", "#DIV/0!,0"];
    let untitled = anywhere.map(|point| (point.to_owned(), 1));
    let titled = anywhere.iter().chain(&["about 1.0,0.01", "one 0.01"]);
    for (start, line) in titled.map(|point| (format!("wing\n{point}"), 2)).chain(untitled) {
        let error = airfoil::parse(format!("{start}\n{SELIG}")).unwrap_err();
        assert_eq!(error.line(), Some(line), "{start}");
        assert!(error.to_string().ends_with("if the line is a title, start it with #"), "{error}");
    }
}

#[test]
fn notes_below_the_points_are_left_out() {
    let notes = [
        "the end",
        "\nCamber 1.45\n2.5 mm thick\n0.3",
        "Mach 0.8",
        "camber: 0.02",
        "61 points",
        "17 May 1998",
        "17/05/98 14:30",
        "17.05.1998 2",
        "(12%)",
        "1.00002-->1.0 to close it",
        "\n200,000 and above",
        "edited\n1 0.02 -> 1 0.01",
        "alpha cl cd\n0 0.25 0.011",
    ];
    for note in notes {
        let outline = airfoil::parse(format!("wing\n{SELIG}{note}\n"));
        assert_eq!(outline, Ok(airfoil::parse(SELIG).unwrap()), "{note}");
    }
}

#[test]
fn a_damaged_last_point_is_not_taken_for_a_note() {
    for point in ["1.O 0", "1.0 abc", "1", "1.0.0 0", "1 -", "n/a,0", "1 0 0", "1,0 0,5", "(1.0"] {
        for (gap, line) in [("", 8), ("\n", 9)] {
            let error = airfoil::parse(format!("wing\n{SELIG}{gap}{point}\nthe end")).unwrap_err();
            assert_eq!(error.line(), Some(line), "{point}");
            assert!(error.to_string().ends_with("a note, start it with #"), "{error}");
        }
    }
}

#[test]
fn half_a_point_right_below_the_others_is_not_taken_for_a_note() {
    for point in ["1 O", "tbd,-0.02"] {
        let error = airfoil::parse(format!("wing\n{SELIG}{point}")).unwrap_err();
        assert_eq!(error.line(), Some(8), "{point}");
    }
}

#[test]
fn counts_are_told_from_points_in_millimetres() {
    let surfaces = "0 0\n300 100\n1000 0\n0 0\n400 -50\n1000 0\n";
    let outline =
        Polygon::new([[1000.0, 0.0], [300.0, 100.0], [0.0, 0.0], [400.0, -50.0]]).unwrap();
    assert_eq!(airfoil::parse(format!("mm\n3 3\n{surfaces}")), Ok(outline));
    assert_eq!(airfoil::parse(format!("mm\n3 4\n{surfaces}")).unwrap_err().line(), Some(2));
}

#[test]
fn a_fault_is_named_with_its_line() {
    let cases = [
        (String::new(), "line 1: an outline needs 3 lines of \"x y\", and the file has 0"),
        ("thin\n0 0\n1 0\n0 0".into(), "line 4: an outline needs 3"),
        (
            format!("cut\n4. 4.\n{TOP}{BOTTOM}"),
            "line 2: the counts promise 4 + 4 points, and 7 follow",
        ),
        (format!("cut\n4. 3.\n{TOP}"), "line 2: the counts promise 4 + 3 points, and 4 follow"),
        (format!("typo\n1.O 0\n{SELIG}"), "line 2: expected a number for x, found \"1.O\""),
        (format!("\u{a0}1 0\n{SELIG}"), "line 1: expected a number for x"),
        (format!("dash\n\u{2212}1 0\n{SELIG}"), "line 2: expected a number for x"),
        (format!("cells\n1;0,5\n{SELIG}"), "line 2: \"0,5\" has a comma inside"),
        (format!("quoted\n\"1\",\"0,5\"\n{SELIG}"), "line 2: \"0,5\" has a comma inside"),
        (format!("formula\n{SELIG}#REF!,0"), "line 8: expected a number for x, found \"#REF!\""),
        (format!("old\n{SELIG}0 -1.#IND"), "line 8: expected a number for y, found \"-1.#IND\""),
        (format!("shifted\n,1,0\n{SELIG}"), "line 2: expected a number for x, found nothing"),
        (format!("hole\n{SELIG}0.5\n"), "line 8: expected a number for y, found nothing"),
        (format!("note\n{TOP}lower\n{BOTTOM}"), "line 6: expected a number for x, found \"lower\""),
        (format!("note\n{SELIG}\nand\n1 0 tail"), "line 9: expected a number for x, found \"and\""),
        (format!("note\n{SELIG}1999 2000 tests"), "line 8: cannot tell a last point from a note"),
        (format!("dash\n{TOP}lower\n0.4 \u{2212}0.05"), "line 6: expected a number for x"),
        (format!("gap\n{TOP}... ...\n{BOTTOM}"), "line 6: expected a number for x, found \"...\""),
        (format!("joined\n0 1 0 0.5\n{SELIG}"), "line 2: four numbers that are neither a point"),
        (format!("late\n{TOP}-2 3 -2 3\n{BOTTOM}"), "line 6: expected x and y, found more"),
        ("accounts\n1 0\n0.3 0.1\n0 0\n0.3 (0.1)".into(), "line 5: brackets may mean a negative"),
        (format!("nan\nNaN 0\n{SELIG}"), "line 2: expected a finite number for x"),
        (format!("huge\n{SELIG}0 1e70"), "line 8: y is 1e70"),
        ("indexed\n1 0.5 0.1\n".into(), "line 2: expected x and y, found more numbers"),
        (format!("commas\n{}", SELIG.replace('.', ",")), "line 2: \"0,01\" has a comma inside"),
        (format!("two\n{SELIG}999. 999.\n{SELIG}"), "line 8: 999 999 starts another body"),
    ];
    for (text, words) in cases {
        let message = airfoil::parse(&text).unwrap_err().to_string();
        assert!(message.starts_with(words), "{message}");
    }
}

proptest! {
    #![proptest_config(config(20_000))]

    /// Small whole numbers, so that the first line often looks like counts.
    #[test]
    fn a_simple_polygon_is_read_as_it_stands(seed: u64) {
        let mut rng = StdRng::seed_from_u64(seed);
        let vertices = rng.random_range(3..8);
        let ring: Vec<[f64; 2]> = (0..vertices).map(|_| [0; 2].map(|_| rng.random_range(0..7).into())).collect();
        let polygon = Polygon::new(&ring).unwrap();
        let edges: Vec<_> = polygon.edges().collect();
        let contacts = edges.iter().flat_map(|a| edges.iter().filter(move |b| a.intersects(b))).count();
        let has_no_point_twice = (1..vertices).all(|i| !ring[..i].contains(&ring[i]));
        if has_no_point_twice && contacts == 3 * vertices {
            let text: String = ring.iter().map(|[x, y]| format!("{x} {y}\n")).collect();
            assert_eq!(airfoil::parse(&text), Ok(polygon), "{text}");
        }
    }
}
