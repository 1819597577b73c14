//! The `quadtree/` rows.

mod indexes;
mod nearest;
mod polygons;
mod ranges;
mod updates;

use anyhow::Result;

use crate::race::{Race, Row};
use crate::workloads::Spread;
use indexes::Indexes;

/// The points in every row.
pub const POINTS: usize = 1_000_000;

type Workload = fn(&'static Indexes) -> Result<Race>;

pub(crate) fn rows() -> Vec<Row> {
    let on_both_spreads = |(name, workload): (&'static str, Workload)| {
        Spread::ALL.map(|spread| {
            Row::new(format!("quadtree/{name}/{}", spread.name()), move || {
                workload(Indexes::of(spread))
            })
        })
    };
    let queries: [(&str, Workload); 15] = [
        ("build", updates::build),
        ("rect-10", |on| ranges::rect(on, 10, 200_000)),
        ("rect-1k", |on| ranges::rect(on, 1_000, 20_000)),
        ("rect-100k", |on| ranges::rect(on, 100_000, 300)),
        ("circle-10", |on| ranges::circle(on, 10, 200_000)),
        ("circle-1k", |on| ranges::circle(on, 1_000, 20_000)),
        ("circle-100k", |on| ranges::circle(on, 100_000, 300)),
        ("count-circle-100k", |on| ranges::count_circle(on, 100_000, 300)),
        ("polygon-30-edges-1pct", |on| polygons::one_by_one(on, 30, POINTS / 100, 200)),
        ("polygon-1000-edges-20pct", |on| polygons::one_by_one(on, 1_000, POINTS / 5, 6)),
        ("custom-shape", ranges::custom_shape),
        ("nearest-1", nearest::one),
        ("nearest-10", nearest::ten),
        ("nearest-10-batch", nearest::ten_in_a_batch),
        ("join", polygons::join),
    ];
    let changes: [(&str, Workload); 2] = [("insert", updates::insert), ("remove", updates::remove)];

    let mut rows: Vec<Row> = queries.into_iter().flat_map(on_both_spreads).collect();
    if let Some(folder) = crate::data::folder() {
        rows.push(Row::new("quadtree/join/countries".into(), move || polygons::countries(&folder)));
    }
    rows.extend(changes.into_iter().flat_map(on_both_spreads));
    rows
}

/// The ids of the points that pass a test.
fn brute_force(points: &[crate::workloads::Xy], test: impl Fn([f64; 2]) -> bool) -> Vec<usize> {
    (0..points.len()).filter(|&id| test(points[id])).collect()
}
