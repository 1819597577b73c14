//! Generated meshes, and the plain ways of doing what `orthant::mesh` does.

pub mod baselines;

use orthant::mesh::Mesh;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::workloads::{Xy, rng};

/// The order of a mesh's nodes and elements in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbering {
    /// Row by row, so that neighbours have near numbers, as after a solver's renumbering.
    Rows,
    /// At random: the worst case for the caches.
    Shuffled,
}

/// About `nodes` nodes on a jittered lattice over the unit square, with two triangles to a cell.
pub fn lattice(nodes: usize, numbering: Numbering) -> Mesh {
    let (side, mut rng) = (nodes.isqrt() + 1, rng(5));
    let mut places: Vec<usize> = (0..side * side).collect();
    if numbering == Numbering::Shuffled {
        places.shuffle(&mut rng);
    }
    let mut ids = vec![0; places.len()];
    places.iter().zip(0..).for_each(|(&place, id)| ids[place] = id);

    // Rounded as in a file, so that reading them is not made dearer by 17 digits each.
    let rounded = |value: f64| (value * 1e10).round() / 1e10;
    let mut jittered =
        |step: usize| rounded((step as f64 + rng.random_range(0.3..0.7)) / side as f64);
    let points: Vec<Xy> =
        places.iter().map(|place| [place % side, place / side].map(&mut jittered)).collect();
    let depths = points.iter().map(|[x, y]| rounded(100.0 * x * y)).collect();

    let cells = (0..side * (side - 1)).filter(|place| place % side < side - 1);
    let halves = |place: usize| {
        let [a, b, c, d] = [0, 1, side + 1, side].map(|step| ids[place + step]);
        [[a, b, c], [a, c, d]]
    };
    let mut triangles: Vec<[u32; 3]> = cells.flat_map(halves).collect();
    if numbering == Numbering::Shuffled {
        triangles.shuffle(&mut rng);
    }
    Mesh::new(points, depths, Vec::from_iter(triangles)).expect("the lattice is sound")
}
