//! Every query equals brute force, on both trees, in both scalars, at every vector level.

use orthant_geom::{Scalar, VectorLevel};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use rand::seq::IteratorRandom;

use crate::inputs::Inputs;
use crate::oracle::Forest;

fn check_all<T: Scalar>(forest: &Forest<T>, inputs: &mut Inputs<T>, rounds: usize) {
    for _ in 0..rounds {
        forest.check_ranges(&inputs.shapes());
    }
    forest.check_nearest(&inputs.points(2 * rounds), &inputs.limits());
}

fn fresh_trees<T: Scalar>(seed: u64, most_points: usize) {
    let mut inputs = Inputs::<T>::new(seed);
    let forest = Forest::new(&inputs.points(most_points), inputs.bucket_size());
    check_all(&forest, &mut inputs, 3);
}

fn coast<T: Scalar>(seed: u64) {
    let mut inputs = Inputs::<T>::new(seed);
    let (polygon, points) = inputs.coast();
    Forest::new(&points, inputs.bucket_size()).check_ranges(&[Box::new(polygon)]);
}

/// Starts from `points` points, and then changes about as many.
fn changed_trees<T: Scalar>(seed: u64, points: usize, levels: &[VectorLevel]) {
    let mut inputs = Inputs::<T>::new(seed);
    let start: Vec<_> = (0..points).map(|_| inputs.point()).collect();
    let mut forest = Forest::at_levels(&start, inputs.bucket_size(), levels);
    forest.packed.clear();
    for _ in 0..3 {
        let removals = inputs.rng.random_range(0.0..0.8);
        let chosen = forest.model.0.keys().copied().sample(&mut inputs.rng, points / 2);
        for id in chosen {
            let (point, trees) = (inputs.point(), forest.dynamic.iter_mut());
            if inputs.rng.random_bool(removals) {
                trees.for_each(|tree| assert_eq!(tree.remove(id), Some(())));
                forest.model.0.remove(&id);
            } else if inputs.rng.random() {
                trees.for_each(|tree| tree.relocate(id, point).unwrap());
                forest.model.0.insert(id, point);
            } else {
                forest.model.0.extend(trees.map(|tree| (tree.insert(point, ()).unwrap(), point)));
            }
        }
        check_all(&forest, &mut inputs, 1);
    }
}

fn config(cases: u32) -> ProptestConfig {
    // A seed does not shrink: a smaller one is just another input.
    let fixed = ProptestConfig {
        rng_seed: RngSeed::Fixed(2),
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    };
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    ProptestConfig { cases: cases * scale, failure_persistence: None, ..fixed }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn queries_equal_brute_force_in_f64(seed: u64) {
        fresh_trees::<f64>(seed, 500);
    }

    #[test]
    fn queries_equal_brute_force_in_f32(seed: u64) {
        fresh_trees::<f32>(seed, 500);
    }

    #[test]
    fn finely_drawn_polygons_equal_brute_force(seed: u64) {
        coast::<f64>(seed);
        coast::<f32>(seed);
    }

    #[test]
    fn queries_equal_brute_force_after_changes(seed: u64) {
        changed_trees::<f64>(seed, 120, &VectorLevel::available());
        changed_trees::<f32>(seed, 120, &VectorLevel::available());
    }
}

proptest! {
    #![proptest_config(config(6))]

    /// Large enough for builds to use threads, and for new points to be placed in batches.
    #[test]
    fn queries_equal_brute_force_on_large_trees(seed: u64) {
        changed_trees::<f64>(seed, 20_000, &[VectorLevel::best()]);
        fresh_trees::<f32>(seed, 40_000);
    }
}
