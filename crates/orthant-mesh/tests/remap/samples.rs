//! The means of scattered samples.

use orthant_mesh::remap::{PlaneMesh, Samples};
use proptest::prelude::*;

use crate::inputs::{
    PLACEMENTS, check_rows, config, donors, heap, lattice_points, outlines, rng, tiling,
};
use crate::rational::{exact, holds};

proptest! {
    #![proptest_config(config(2))]

    #[test]
    fn an_element_weighs_alike_just_the_samples_that_it_is_first_to_hold(seed: u64) {
        let mut rng = rng(seed);
        for place in PLACEMENTS {
            let points = lattice_points(10, place, &mut rng);
            let (samples, points) = (Samples::new(&points)?, exact(&points));
            for mesh in [heap(4, place, &mut rng), tiling(2, 0.0, place, &mut rng)] {
                let weights = samples.element_weights(&mesh);
                check_rows(&weights);
                let rings: Vec<_> = outlines(&mesh).iter().map(|ring| exact(ring)).collect();
                let owner = |point| rings.iter().position(|ring| holds(ring, point));
                let owners: Vec<_> = points.iter().map(owner).collect();
                for id in 0..rings.len() {
                    let held: Vec<u32> = (0..10).filter(|&at| owners[at as usize] == Some(id)).collect();
                    let right: Vec<_> = held.iter().map(|&at| (at, 1.0 / held.len() as f64)).collect();
                    prop_assert_eq!(donors(&weights, id), right);
                    prop_assert_eq!(weights.coverage()[id] == 0.0, held.is_empty());
                }
            }
        }
    }
}

#[test]
fn a_sample_on_a_quadrilaterals_diagonal_counts_once_and_one_in_its_notch_not_at_all() {
    let dart =
        PlaneMesh::new([[0.0, 0.0], [4.0, 2.0], [0.0, 4.0], [2.0, 2.0]], [[0, 1, 2, 3]]).unwrap();
    let samples = Samples::new([[3.0, 2.0], [1.0, 2.0], [2.0, 1.5]]).unwrap();
    assert_eq!(samples.element_weights(&dart).apply(&[2.0, f64::NAN, 4.0]).unwrap(), [3.0]);

    let none = Samples::new([[0.0; 2]; 0]).unwrap();
    assert!(none.element_weights(&dart).apply(&[]).unwrap()[0].is_nan());
}

#[test]
fn a_sample_on_each_node_and_edge_counts_just_once() {
    let mesh = tiling(64, 0.0, PLACEMENTS[0], &mut rng(1));
    let place = |id: u32| [id % 129, id / 129].map(|step| f64::from(step) / 128.0);
    let samples = Samples::new((0..129 * 129).map(place).collect::<Vec<_>>()).unwrap();
    let weights = samples.element_weights(&mesh);
    let rows = (0..mesh.elements().len()).flat_map(|id| donors(&weights, id));
    let mut counted: Vec<u32> = rows.map(|(sample, _)| sample).collect();
    counted.sort_unstable();
    assert!(counted.into_iter().eq(0..129 * 129));
}

#[test]
fn each_of_many_elements_finds_the_sample_at_its_centre() {
    let mesh = tiling(70, 0.2, PLACEMENTS[2], &mut rng(1));
    let centre = |ring: &Vec<[f64; 2]>| {
        [0, 1].map(|axis| ring.iter().map(|at| at[axis]).sum::<f64>() / ring.len() as f64)
    };
    let centres: Vec<_> = outlines(&mesh).iter().map(centre).collect();
    let ids: Vec<f64> = (0..centres.len()).map(|id| id as f64).collect();
    assert_eq!(Samples::new(centres).unwrap().element_weights(&mesh).apply(&ids).unwrap(), ids);
    assert_eq!(mesh.element_weights(&mesh).unwrap().apply(&ids).unwrap(), ids);
}
