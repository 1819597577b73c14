//! Input that the examples make up, the same on every run.

use std::f64::consts::TAU;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::Xy;

pub fn rng(seed: u64) -> StdRng {
    StdRng::seed_from_u64(seed)
}

/// Points in the unit square: half spread evenly, half gathered round a dozen centres.
pub fn settlements(count: usize) -> Vec<Xy> {
    let mut rng = rng(1);
    let centers: [Xy; 12] = rng.random();
    let point = |index: usize| {
        if index.is_multiple_of(2) {
            return rng.random();
        }
        let (distance, angle) = (0.12 * rng.random::<f64>().powf(1.5), rng.random_range(0.0..TAU));
        let [x, y] = centers[index / 2 % centers.len()].map(|value| 0.12 + 0.76 * value);
        [x + distance * angle.cos(), y + distance * angle.sin()]
    };
    (0..count).map(point).collect()
}

/// A ring of 200 vertices with some lobes.
pub fn flower([x, y]: Xy, radius: f64, lobes: u32) -> Vec<Xy> {
    let vertex = |index: u32| {
        let angle = TAU * f64::from(index) / 200.0;
        let reach = radius * (0.8 + 0.2 * (f64::from(lobes) * angle).cos());
        [x + reach * angle.cos(), y + reach * angle.sin()]
    };
    (0..200).map(vertex).collect()
}
