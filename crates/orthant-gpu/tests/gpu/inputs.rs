//! Points and shapes for the tests.

use std::f64::consts::TAU;

use orthant_geom::Polygon;
use orthant_quadtree::PackedQuadtree;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

/// Points spread evenly over the unit square.
pub fn uniform(count: usize) -> Vec<[f64; 2]> {
    StdRng::seed_from_u64(3).random_iter().take(count).collect()
}

pub fn uniform_tree(count: usize) -> PackedQuadtree {
    PackedQuadtree::new(uniform(count)).unwrap()
}

/// A ring whose radius waves by a fifth.
pub fn flower([x, y]: [f64; 2], radius: f64, petals: u32, edges: u32) -> Vec<[f64; 2]> {
    let vertex = |index: u32| {
        let angle = TAU * f64::from(index) / f64::from(edges);
        let reach = radius * (1.0 + 0.2 * (f64::from(petals) * angle).sin());
        [x + reach * angle.cos(), y + reach * angle.sin()]
    };
    (0..edges).map(vertex).collect()
}

/// Flowers with a hole each, scattered over the unit square.
pub fn flowers(count: usize, radius: f64) -> Vec<Polygon> {
    let rings = |at| [flower(at, radius, 5, 30), flower(at, radius / 3.0, 0, 7)];
    uniform(count).into_iter().map(|at| Polygon::from_rings(rings(at)).unwrap()).collect()
}
