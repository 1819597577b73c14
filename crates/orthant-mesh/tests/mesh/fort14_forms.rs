//! Sound fort.14 files in every form, and the round trip.

use std::fmt::Write;

use orthant_mesh::{Mesh, MeshElement, fort14};
use proptest::prelude::*;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::inputs::config;

/// A triangle and a quadrilateral, with an open boundary, a coast and a levee.
pub const BAY: &str = "\
bay
2 5
1 0.0 0.0 1.5e+01
2 1.5 0.0 2.5
3 1.5 1.5 -0.25
4 0.0 1.5 1.0e-120
5 3.0 0.5 4.0
1 4 1 2 3 4
2 3 2 5 3
1
2
2
4
1
2
5
3 20
1
2
5
1 24
3 4 1.5 1.0 0.5
";

pub fn written(mesh: &Mesh) -> Vec<u8> {
    let mut text = Vec::new();
    fort14::write_to(mesh, &mut text).unwrap();
    text
}

#[test]
fn a_file_gives_what_it_says() {
    let (mesh, warnings) = fort14::parse(BAY).unwrap();
    assert_eq!((mesh.title(), &warnings[..]), (&b"bay"[..], &[][..]));
    assert_eq!(mesh.points()[4].coords(), [3.0, 0.5]);
    assert_eq!(mesh.depths(), [15.0, 2.5, -0.25, 1e-120, 4.0]);
    assert_eq!(
        mesh.elements(),
        [MeshElement::Quadrilateral([0, 1, 2, 3]), MeshElement::Triangle([1, 4, 2])]
    );
    assert_eq!(mesh.open_boundaries()[0].nodes(), [4, 1]);
    let levee = &mesh.land_boundaries()[1];
    let row = &levee.rows()[0];
    assert_eq!(
        (levee.kind(), row.node(), row.paired_node(), row.values()),
        (24, 3, Some(4), &[1.5, 1.0, 0.5][..])
    );
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let body = |change: &dyn Fn(&str) -> String| format!("bay\n{}", change(&BAY[4..])).into_bytes();
    let replaced = |from: &str, to: &str| body(&|text| text.replace(from, to));
    let utf16 =
        |text: &str, to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
    let as_floats = |line: &str| {
        line.split(' ')
            .map(|word| format!("{:.18e} ", word.parse::<f64>().unwrap()))
            .collect::<String>()
            + "\n"
    };
    let forms: Vec<Vec<u8>> = vec![
        BAY.replace('\n', "\r\n").into(),
        BAY.replace('\n', "\r").into(),
        format!("\u{feff}{BAY}").into(),
        format!("{BAY}\n \n\u{1a}").into(),
        BAY.trim_end().into(),
        format!("\n \n{BAY}").into(),
        utf16(&format!("\u{feff}{BAY}"), u16::to_be_bytes),
        utf16(BAY, u16::to_le_bytes),
        replaced(" ", "\t"),
        replaced(" ", ","),
        replaced(" ", " , "),
        replaced("\n", ",,,\n"),
        replaced("\n", "\n\n \t"),
        replaced("\n", "! 1 2\n"),
        replaced("\n", "# 1 2\n"),
        replaced("\n", " = Number of 2nd things\n"),
        replaced("\n", " 2nd thought\n"),
        replaced("e", "D"),
        replaced("e", "d"),
        replaced("e-120", "-120"),
        replaced(" 2", " +2"),
        replaced("\n1 ", "\n# note\n! note\n,,\n01 "),
        body(&|text| text.lines().map(as_floats).collect()),
    ];
    let expected = fort14::parse(BAY).unwrap();
    for form in forms {
        assert_eq!(
            fort14::parse(&form).as_ref(),
            Ok(&expected),
            "{}",
            String::from_utf8_lossy(&form)
        );
    }
}

#[test]
fn a_periodic_pair_counts_once_and_a_levees_twice() {
    let text = BAY.replace("2\n5\n3 20\n1\n2\n5\n", "2\n4\n2 94\n1 2\n4 3\n");
    let (mesh, warnings) = fort14::parse(text).unwrap();
    assert_eq!((mesh.land_boundaries()[0].kind(), warnings), (94, vec![]));
    assert!(String::from_utf8(written(&mesh)).unwrap().contains("land boundaries\n4 !"));
}

#[test]
fn a_title_keeps_its_bytes() {
    for title in [&b""[..], b" Bah\xeda de C\xe1diz ! 2", b"3 4", b"# bay"] {
        let text = [title, b"\r\n2 5 ! Ca\xf1o", &BAY.as_bytes()[7..]].concat();
        let mesh = fort14::parse(written(&fort14::parse(text).unwrap().0)).unwrap().0;
        assert_eq!((mesh.title(), mesh.elements().len()), (title, 2));
    }
    let mut mesh = fort14::parse(BAY).unwrap().0;
    mesh.set_title("two\nlines");
    assert_eq!(fort14::parse(written(&mesh)).unwrap().0.title(), b"two lines");
}

fn labels(rng: &mut StdRng, count: u64) -> Vec<u64> {
    let (first, gap) =
        *[(1, 1), (1, 1), (1000, 3), (1, 1 << 40), (u64::MAX - count, 1)].choose(rng).unwrap();
    let mut labels: Vec<u64> = (0..count).map(|step| first + step * gap).collect();
    if rng.random() {
        labels.shuffle(rng);
    }
    labels
}

/// Any finite bits within `limit`, with the ends of the range now and then.
fn float(rng: &mut StdRng, limit: f64) -> String {
    let any = f64::from_bits(rng.random());
    let any = if any.abs() <= limit { any } else { rng.random() };
    format!(" {:?}", [any, any, any, -0.0, 5e-324, limit].choose(rng).unwrap())
}

/// Text as the writer would give it, with every type of boundary.
fn any_file(rng: &mut StdRng) -> Result<String, std::fmt::Error> {
    let [nodes, elements] = [20, 30].map(|count| labels(rng, count));
    let mut text = "title\n30 20\n".to_owned();
    for label in &nodes {
        writeln!(
            text,
            "{label}{}",
            [1e60, 1e60, f64::MAX].map(|limit| float(rng, limit)).concat()
        )?;
    }
    let some_nodes = |rng: &mut StdRng, count| {
        (0..count).map(|_| nodes.choose(rng).unwrap().to_string()).collect::<Vec<_>>()
    };
    for label in elements {
        let corners = rng.random_range(3..=4);
        writeln!(text, "{label} {corners} {}", some_nodes(rng, corners).join(" "))?;
    }
    writeln!(
        text,
        "3 ! open boundaries\n3 ! their total of nodes\n2 0\n{}",
        some_nodes(rng, 2).join("\n")
    )?;
    writeln!(text, "0\n1\n{}\n27 ! land boundaries\n64 ! their total of nodes", nodes[0])?;
    let simple = [0, 1, 2, 10, 11, 12, 20, 21, 22, 30, 32, 40, 41, 52, 102, 112, 122, 152];
    let layouts: [(&[u32], _, _); 5] = [
        (&simple, 1, 0),
        (&[94], 2, 0),
        (&[3, 13, 23], 1, 2),
        (&[4, 24, 64], 2, 3),
        (&[5, 25], 2, 6),
    ];
    for (kinds, labels, values) in layouts {
        for kind in kinds {
            writeln!(text, "2 {kind}")?;
            for _ in 0..2 {
                let values: String = (0..values).map(|_| float(rng, f64::MAX)).collect();
                writeln!(text, "{}{values}", some_nodes(rng, labels).join(" "))?;
            }
        }
    }
    Ok(text + "1 = a further section\n\n 7 8\n")
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_round_trip_loses_no_bit(seed: u64) {
        let text = any_file(&mut StdRng::seed_from_u64(seed)).unwrap();
        let mesh = fort14::parse(&text).unwrap().0;
        assert_eq!(mesh.land_boundaries().len(), 27);
        assert_eq!(String::from_utf8(written(&mesh)).unwrap(), text);
        assert!((0..20).all(|id| mesh.node_id(mesh.node_label(id).unwrap()) == Some(id)));
        assert_eq!((mesh.node_id(0), mesh.node_id(999), mesh.node_label(20)), (None, None, None));
    }
}

#[test]
fn a_title_that_looks_like_utf16_survives_a_round_trip() {
    for title in [&b"b\0a\0y"[..], b"\0b\0", b"\xff\xfe", b"\xfe\xffbay"] {
        let (mesh, _) =
            fort14::parse([b"\xef\xbb\xbf", title, b"\n0 1\n1 0 0 0\n"].concat()).unwrap();
        let mut copy = Vec::new();
        fort14::write_to(&mesh, &mut copy).unwrap();
        assert_eq!(fort14::parse(copy).unwrap().0.title(), title);
    }
}
