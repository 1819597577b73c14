//! Meshes that are degenerate on purpose, in places where arithmetic is hard.

use orthant_mesh::MeshElement;
use orthant_mesh::remap::{PlaneMesh, Weights};
use proptest::test_runner::{Config, RngSeed};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

pub type Xy = [f64; 2];

pub fn config(cases: u32) -> Config {
    let scale: u32 = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |text| text.parse().unwrap());
    let unshrunk = Config { max_shrink_iters: 0, failure_persistence: None, ..Config::default() };
    Config { cases: cases * scale, rng_seed: RngSeed::Fixed(6), ..unshrunk }
}

pub fn rng(seed: u64) -> StdRng {
    StdRng::seed_from_u64(seed)
}

/// Where the unit square may be put.
pub const PLACEMENTS: [fn(Xy) -> Xy; 8] = [
    |at| at,
    // Turned, so that what was on one line is now only nearly so.
    |[x, y]| [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y],
    // A few metres in UTM, and a few in degrees.
    |[x, y]| [612_345.678 + 7.3 * x, 4_512_345.678 + 7.3 * y],
    |[x, y]| [-72.481_7 + 1e-4 * x, 40.843_1 + 1e-4 * y],
    // Slanted slivers, a billion times longer than wide.
    |[x, y]| [x + 1e-9 * y, 0.7 * x - 1e-9 * y],
    |[x, y]| [1e-12 * x, 1e3 * y],
    |[x, y]| [1e59 * x, -1e59 * y],
    |[x, y]| [1e-100 * x, 1e-100 * y],
];

/// The unit square in `side` by `side` cells, with the inner nodes moved by up to `jitter` cells.
/// Each cell is a quadrilateral or two triangles, wound either way.
pub fn tiling(side: u32, jitter: f64, place: impl Fn(Xy) -> Xy, rng: &mut StdRng) -> PlaneMesh {
    let point =
        |node: u32| {
            let steps = [node % (side + 1), node / (side + 1)];
            let reach = if steps.iter().all(|step| step % side != 0) { jitter } else { 0.0 };
            place(steps.map(|step| {
                (f64::from(step) + reach * rng.random_range(-1.0..1.0)) / f64::from(side)
            }))
        };
    let points: Vec<Xy> = (0..(side + 1).pow(2)).map(point).collect();
    let mut elements = Vec::<MeshElement>::new();
    for first in (0..side * (side + 1)).filter(|node| node % (side + 1) < side) {
        let mut ring = [first, first + 1, first + side + 2, first + side + 1];
        ring.rotate_left(rng.random_range(0..4));
        if rng.random() {
            ring.reverse();
        }
        let [a, b, c, d] = ring;
        match rng.random_bool(0.2) {
            true => elements.push(ring.into()),
            false => elements.extend([[a, b, c], [a, c, d]].map(MeshElement::from)),
        }
    }
    PlaneMesh::new(points, elements).unwrap()
}

/// Points of a small lattice over the unit square, a few of them moved by one rounding.
pub fn lattice_points(count: usize, place: fn(Xy) -> Xy, rng: &mut StdRng) -> Vec<Xy> {
    let point = |_| {
        let [x, y] = place([(); 2].map(|()| f64::from(rng.random_range(0..=4)) / 4.0));
        [if x != 0.0 && rng.random_bool(0.1) { x.next_up() } else { x }, y]
    };
    (0..count).map(point).collect()
}

/// Triangles among [`lattice_points`], which overlap, touch, repeat and are often flat.
pub fn heap(triangles: usize, place: fn(Xy) -> Xy, rng: &mut StdRng) -> PlaneMesh {
    let points = lattice_points(12, place, rng);
    PlaneMesh::new(
        points,
        Vec::from_iter((0..triangles).map(|_| [(); 3].map(|()| rng.random_range(0..12u32)))),
    )
    .unwrap()
}

/// The nodes' positions, for each element.
pub fn outlines(mesh: &PlaneMesh) -> Vec<Vec<Xy>> {
    let position = |&node: &u32| mesh.points()[node as usize].coords();
    mesh.elements().iter().map(|element| element.nodes().iter().map(position).collect()).collect()
}

pub fn donors(weights: &Weights, target: usize) -> Vec<(u32, f64)> {
    weights.donors_of(target as u32).collect()
}

/// Holds weights to what their type promises.
pub fn check_rows(weights: &Weights) {
    for target in 0..weights.target_count() {
        let row = donors(weights, target);
        assert!(row.is_sorted_by(|a, b| a.0 < b.0), "{row:?}");
        assert!(
            row.iter().all(|&(id, weight)| weight > 0.0 && (id as usize) < weights.donor_count())
        );
        let total: f64 = row.iter().map(|donor| donor.1).sum();
        assert!(row.is_empty() || (total - 1.0).abs() < 1e-13, "{row:?}");
    }
}
