//! The sweep and the pair searches on real files, against answers from rational arithmetic.

use std::collections::{HashMap, HashSet};
use std::iter;

use crate::readers::segments::{self, Layer};
use crate::support::{Folder, data, expected};
use orthant::geom::Contact;
use orthant::sweep::{Intersector, Method, Pair, Sweep};
use orthant::{Segment, VectorLevel};

type Row = HashMap<String, String>;

fn read(file: &str) -> Layer {
    segments::read(&data(file)).unwrap()
}

fn intersectors() -> impl Iterator<Item = Intersector> {
    let scan = |level| Intersector::new().method(Method::StripScan).vector_level(level);
    let others = [Method::Sweep, Method::Automatic].map(|method| Intersector::new().method(method));
    VectorLevel::available().into_iter().map(scan).chain(others)
}

/// Every column but those of the file names must be among `found`, and equal.
fn assert_row(row: &Row, found: impl IntoIterator<Item = (&'static str, usize)>, by: Intersector) {
    let mut columns: Row =
        found.into_iter().map(|(name, value)| (name.into(), value.to_string())).collect();
    let is_name = |(column, _): &(String, String)| ["file", "red", "blue"].contains(&&column[..]);
    columns.extend(row.clone().into_iter().filter(is_name));
    assert_eq!(&columns, row, "{by:?}");
}

fn pair_columns(pairs: &[Pair], first: &Layer, second: &Layer) -> [(&'static str, usize); 6] {
    let ends = |segment: Segment<f64, 2>| [segment.start(), segment.end()];
    let share_an_end = |pair: &Pair| {
        let theirs = ends(second[pair.second as usize]);
        ends(first[pair.first as usize]).iter().any(|end| theirs.contains(end))
    };
    let with = |contact: Contact| pairs.iter().filter(move |pair| pair.contact == contact);
    let checksum = |pair: &Pair| pair.first as usize * second.len() + pair.second as usize;
    [
        ("pairs", pairs.len()),
        ("cross", with(Contact::Cross).count()),
        ("end_interior", with(Contact::Touch).filter(|pair| !share_an_end(pair)).count()),
        ("end_end", with(Contact::Touch).filter(|pair| share_an_end(pair)).count()),
        ("overlap", with(Contact::Overlap).count()),
        ("pair_sum", pairs.iter().map(checksum).sum()),
    ]
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_column_within_a_file_is_matched() {
    let rows = expected("intersections_within.csv");
    assert!(!rows.is_empty());
    for row in rows {
        let all = read(&row["file"]);
        let (points, mut stepped): (Vec<_>, _) =
            (Sweep::new(&all).unwrap().collect(), Sweep::new(&all).unwrap());
        let sizes = || points.iter().map(|point| point.segments().len());
        let point_columns = [
            ("segments", all.len()),
            ("zero_length", all.iter().filter(|one| one.start() == one.end()).count()),
            ("points", points.len()),
            ("interior_points", points.iter().filter(|point| !point.passing().is_empty()).count()),
            ("incidences", sizes().sum()),
            ("max_through_point", sizes().max().unwrap_or(0)),
            ("vertices", iter::from_fn(|| stepped.step()).count()),
        ];
        for search in intersectors() {
            let columns = pair_columns(&search.pairs(&all).unwrap(), &all, &all);
            assert_row(&row, point_columns.into_iter().chain(columns), search);
        }
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_column_between_two_files_is_matched() {
    let rows = expected("intersections_between.csv");
    assert!(!rows.is_empty());
    for row in rows {
        let (red, blue) = (read(&row["red"]), read(&row["blue"]));
        for search in intersectors() {
            let points = search.points_between(&red, &blue).unwrap();
            let interior = points.iter().map(|point| [point.first(), point.second()]);
            let interior =
                interior.filter(|layers| layers.iter().any(|at| !at.passing().is_empty()));
            let point_columns = [
                ("red_segments", red.len()),
                ("blue_segments", blue.len()),
                ("points", points.len()),
                ("interior_points", interior.count()),
            ];
            let columns = pair_columns(&search.pairs_between(&red, &blue).unwrap(), &red, &blue);
            assert_row(&row, point_columns.into_iter().chain(columns), search);
        }
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn the_countries_points_round_to_as_many_positions_as_the_true_ones_do() {
    let sweep = Sweep::new(read("geo/countries_50m.geojson")).unwrap();
    let positions: HashSet<_> =
        sweep.map(|point| point.position().coords().map(f64::to_bits)).collect();
    assert_eq!(positions.len(), 92_179);
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn the_example_prints_the_pairs_and_the_points() {
    let rows = expected("intersections_within.csv").into_iter();
    for row in rows.chain(expected("intersections_between.csv")) {
        let files = ["file", "red", "blue"].iter().filter_map(|&column| row.get(column));
        let files: Vec<_> = files.map(|file| data(file)).collect();
        let counts = format!("pairs {}\npoints {}\n", row["pairs"], row["points"]);
        assert_eq!(Folder::new().output_of("intersections", &files), counts, "{files:?}");
    }
}
