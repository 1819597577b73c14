//! Points of a small lattice, so that many are collinear or equal; then nudged by ulps, and scaled
//! to anywhere in the range of the floats.

use std::array;

use orthant_geom::Scalar;
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub fn config(cases: u32) -> ProptestConfig {
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    ProptestConfig {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(1),
        // A smaller seed is just another input.
        max_shrink_iters: 0,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub struct Lattice<T> {
    pub rng: StdRng,
    /// One for each axis. They are not all powers of two, so that lines hold only nearly.
    steps: [T; 3],
    shift: f64,
    nudged: f64,
    /// The share of coordinates that are on a scale of their own.
    strays: f64,
    greatest: T,
}

impl<T: Scalar> Lattice<T> {
    /// A lattice with no coordinate's magnitude above `greatest`.
    pub fn new(seed: u64, greatest: T) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let shared = any_scale(&mut rng, greatest);
        let is_stretched = rng.random_bool(0.2);
        Self {
            steps: [0; 3]
                .map(|_| if is_stretched { any_scale(&mut rng, greatest) } else { shared }),
            shift: *[0.0, 0.0, 1000.0].choose(&mut rng).unwrap(),
            nudged: *[0.0, 0.3].choose(&mut rng).unwrap(),
            strays: *[0.0, 0.0, 0.1].choose(&mut rng).unwrap(),
            greatest,
            rng,
        }
    }

    pub fn point<const D: usize>(&mut self) -> [T; D] {
        array::from_fn(|axis| {
            let step = match self.rng.random_bool(self.strays) {
                true => any_scale(&mut self.rng, self.greatest),
                false => self.steps[axis % 3],
            };
            let value = step * T::from_f64(self.shift + f64::from(self.rng.random_range(-2..=2)));
            let ulps =
                if self.rng.random_bool(self.nudged) { self.rng.random_range(-2..=2) } else { 0 };
            let nudged = value + value * T::epsilon() * T::from_f64(f64::from(ulps));
            nudged.max(-self.greatest).min(self.greatest)
        })
    }

    pub fn points<const D: usize, const N: usize>(&mut self) -> [[T; D]; N] {
        array::from_fn(|_| self.point())
    }
}

/// Often an end of the range, or a scale at which `robust` changes from right to wrong.
fn any_scale<T: Scalar>(rng: &mut StdRng, greatest: T) -> T {
    let least = T::min_positive_value() * T::epsilon();
    let [low, high] = [least, greatest].map(|end| end.into().log2());
    let anywhere = rng.random_range(low..high);
    let known = [1e-170, 1e-110, 1e-43, 0.1, 1.0, 1.0, 1e60, 1e110, 1e160, 0.0, f64::MAX];
    let scale = match rng.random_range(0..3) {
        0 => anywhere.exp2(),
        1 => anywhere.round().exp2(),
        _ => *known.choose(rng).unwrap(),
    };
    T::from_f64(scale).max(least).min(greatest / T::from_f64(2.0))
}
