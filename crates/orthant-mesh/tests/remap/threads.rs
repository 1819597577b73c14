//! Results do not depend on the threads.

use orthant_mesh::remap::{AdaptOptions, Outside};
use rayon::ThreadPoolBuilder;

use crate::adapting::{ridge, survey};
use crate::inputs::{PLACEMENTS, rng, tiling};

#[test]
fn every_job_gives_the_same_bits_on_one_thread_and_on_three() {
    let run = || {
        let [donor, target] = [66, 71].map(|side| tiling(side, 0.2, PLACEMENTS[1], &mut rng(1)));
        let (samples, values) = survey(20_000, PLACEMENTS[1], ridge);
        let overlaps = donor.element_weights(&target).unwrap();
        (
            overlaps.apply(&donor.areas()).unwrap(),
            overlaps,
            donor.node_weights(target.points(), Outside::Nearest).unwrap(),
            samples.element_weights(&target),
            samples.adapt(&target, &values, &AdaptOptions::new().max_rounds(2)).unwrap(),
        )
    };
    let on = |threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(run);
    assert!(on(1) == on(3));
}
