//! The `skd/` rows.
//!
//! Our answers must equal brute force on the sample. A peer works in `f32` or is not exact, so its
//! answer counts as ours where the two differ by no more than [`TOLERANCE`] explains.

mod boxes;
mod build;
mod indexes;
pub mod meshes;
mod nearest;
mod points;
mod rays;

use std::sync::OnceLock;

use anyhow::Result;

use crate::race::{Lap, Race, Row};
use indexes::Indexes;

/// The lengths by which a peer may be off, as a share of the model's diagonal.
const TOLERANCE: f64 = 1e-6;

type Workload = fn(&'static Indexes) -> Race;

pub(crate) fn rows() -> Vec<Row> {
    let workloads: [(&str, Workload); 6] = [
        ("build", build::build),
        ("nearest-near", |on| nearest::race(on, meshes::points_near(&on.triangles, 100_000))),
        ("nearest-anywhere", |on| nearest::race(on, meshes::points_around(&on.triangles, 20_000))),
        ("ray", rays::race),
        ("box", boxes::windows),
        ("pairs", boxes::pairs),
    ];
    let mut rows = Vec::new();
    for (name, workload) in workloads {
        if let Some(folder) = crate::data::folder() {
            let prepare = move || Ok(workload(koala(&folder)?));
            rows.push(Row::new(format!("skd/{name}/koala"), prepare));
        }
        rows.push(Row::new(format!("skd/{name}/bumpy"), move || Ok(workload(bumpy()))));
    }
    rows.push(Row::new("skd/nearest-10/points-3d".into(), || Ok(points::nearest_ten())));
    rows
}

fn koala(folder: &std::path::Path) -> Result<&'static Indexes> {
    static BUILT: OnceLock<Indexes> = OnceLock::new();
    let triangles = meshes::read_obj(&folder.join("solids/koala.obj"))?;
    Ok(BUILT.get_or_init(|| Indexes::over(triangles)))
}

fn bumpy() -> &'static Indexes {
    static BUILT: OnceLock<Indexes> = OnceLock::new();
    BUILT.get_or_init(|| Indexes::over(meshes::bumpy(1_000_000)))
}

/// Stands for an answer that is neither ours nor within tolerance of it.
const WRONG: usize = usize::MAX;

/// Hands in one answer. `verdict` sums it up in a number, and runs only in a checked lap.
#[inline]
fn hand_in<A>(lap: &mut Lap, answer: A, verdict: impl Fn(&A) -> usize) {
    lap.answer(&[answer], verdict);
}

/// The queries with their positions, for ever.
fn numbered<Q>(queries: impl IntoIterator<Item = Q>) -> &'static [(usize, Q)] {
    queries.into_iter().enumerate().collect::<Vec<_>>().leak()
}
