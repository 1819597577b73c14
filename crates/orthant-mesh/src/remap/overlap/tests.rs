//! The vector kernel against its scalar twin.

use orthant_geom::VectorLevel;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::{clip, kernel};
use crate::Xy;
use crate::remap::area::doubled_area;

/// Counter-clockwise triangles on a small lattice, so that many touch. A step of 0.1 rounds.
fn pairs(count: usize) -> Vec<[[Xy; 3]; 2]> {
    let mut rng = StdRng::seed_from_u64(1);
    let mut triangle = |step: f64| loop {
        let corners =
            [(); 3].map(|()| Xy::new([(); 2].map(|()| f64::from(rng.random_range(0..6)) * step)));
        if doubled_area(corners) > 0.0 {
            return corners;
        }
    };
    (0..count).map(|pair| [[1.0, 0.1][pair % 2]; 2].map(&mut triangle)).collect()
}

#[test]
fn every_vector_level_gives_the_same_bits_and_the_twins_areas() {
    let pairs = pairs(20_003);
    let areas_at = |level| {
        let mut areas = vec![0.0; pairs.len()];
        kernel::shared_areas(level, pairs.len(), |at| pairs[at], |at, area| areas[at] = area);
        areas
    };
    let areas = areas_at(VectorLevel::best());
    assert!(VectorLevel::available().into_iter().all(|level| areas_at(level) == areas));
    assert!(areas.iter().filter(|&&area| area > 0.0).count() > pairs.len() / 3);
    for (&pair, area) in pairs.iter().zip(areas) {
        let smaller = doubled_area(pair[0]).min(doubled_area(pair[1])) / 2.0;
        assert!((area - clip::shared_area(pair)).abs() <= 1e-14 * smaller, "{pair:?}");
    }
}
