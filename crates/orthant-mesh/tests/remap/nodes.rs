//! Node values by interpolation.

use orthant_geom::{Point, Tetrahedron};
use orthant_mesh::remap::{Outside, PlaneMesh, SolidMesh};
use orthant_skd::Proximity;
use proptest::prelude::*;
use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;

use crate::inputs::{
    PLACEMENTS, Xy, check_rows, config, donors, heap, lattice_points, outlines, rng, tiling,
};
use crate::rational::{exact, holds};

/// The cube from `origin` to 3 beyond it, with its inner nodes moved, and a flat element first.
fn cube(origin: f64, rng: &mut StdRng) -> SolidMesh {
    let steps = |node: u32| [node % 4, node / 4 % 4, node / 16];
    let point = |node: u32| {
        let reach = if steps(node).iter().all(|step| step % 3 != 0) { 0.15 } else { 0.0 };
        steps(node).map(|step| origin + f64::from(step) + reach * rng.random_range(-1.0..1.0))
    };
    let points: Vec<[f64; 3]> = (0..64).map(point).collect();
    let mut elements = vec![[0, 3, 15, 12]];
    for node in (0..64).filter(|&node| !steps(node).contains(&3)) {
        for (first, second) in [(1, 5), (1, 17), (4, 5), (4, 20), (16, 17), (16, 20)] {
            let mut nodes = [node, node + first, node + second, node + 21];
            nodes.shuffle(rng);
            elements.push(nodes);
        }
    }
    SolidMesh::new(points, elements).unwrap()
}

proptest! {
    #![proptest_config(config(4))]

    #[test]
    fn a_target_takes_from_the_first_triangle_that_holds_it(seed: u64) {
        let mut rng = rng(seed);
        for place in PLACEMENTS {
            let (donor, targets) = (heap(4, place, &mut rng), lattice_points(8, place, &mut rng));
            let weights = donor.node_weights(&targets, Outside::Skip)?;
            check_rows(&weights);
            let rings: Vec<_> = outlines(&donor).iter().map(|ring| exact(ring)).collect();
            for (id, target) in exact(&targets).iter().enumerate() {
                let holder = rings.iter().position(|ring| holds(ring, target));
                let nodes = holder.map_or(&[][..], |element| donor.elements()[element].nodes());
                let row = donors(&weights, id);
                prop_assert_eq!((row.is_empty(), weights.coverage()[id] == 0.0), (holder.is_none(), holder.is_none()));
                prop_assert!(row.iter().all(|(node, _)| nodes.contains(node)));
            }
        }
    }

    #[test]
    fn a_linear_field_on_triangles_is_remapped_exactly(seed: u64) {
        let mut rng = rng(seed);
        for place in PLACEMENTS {
            let [donor, target] = [6, 9].map(|side| tiling(side, [0.0, 0.2][seed as usize % 2], place, &mut rng));
            let origin = Point::new(place([0.0; 2]));
            let linear = |mesh: &PlaneMesh| -> Vec<f64> {
                mesh.points().iter().map(|&at| 3.0 * (at - origin)[0] - 2.0 * (at - origin)[1]).collect()
            };
            let weights = donor.node_weights(target.points(), Outside::Skip)?;
            let (found, right) = (weights.apply(&linear(&donor))?, linear(&target));
            let range = right.iter().fold(0.0, |most, value| value.abs().max(most));
            let inside: Vec<_> = (0..right.len()).filter(|&id| weights.coverage()[id] == 1.0).collect();
            prop_assert!(inside.len() >= 64);
            prop_assert!(inside.iter().all(|&id| (found[id] - right[id]).abs() < 1e-14 * range));
        }
    }

    #[test]
    fn a_linear_field_on_tetrahedra_is_exact_inside_and_that_of_the_nearest_point_outside(seed: u64) {
        let mut rng = rng(seed);
        for origin in [0.0, 4_512_345.0] {
            let donor = cube(origin, &mut rng);
            let mut coordinate = || match rng.random() {
                true => origin + f64::from(rng.random_range(-2..9)) / 2.0,
                false => origin + rng.random_range(-1.0..4.0),
            };
            let targets: Vec<[f64; 3]> = (0..200).map(|_| [(); 3].map(|()| coordinate())).collect();
            let linear = |at: [f64; 3]| {
                let [x, y, z] = at.map(|value| (value - origin).clamp(0.0, 3.0));
                3.0 * x - 2.0 * y + 5.0 * z
            };
            let field: Vec<f64> = donor.points().iter().map(|at| linear(at.coords())).collect();
            let weights = donor.node_weights(&targets, Outside::Nearest)?;
            check_rows(&weights);
            for ((&at, found), &coverage) in targets.iter().zip(weights.apply(&field)?).zip(weights.coverage()) {
                prop_assert!((found - linear(at)).abs() < 1e-13, "{at:?}");
                prop_assert_eq!(coverage == 1.0, at.iter().all(|value| (0.0..=3.0).contains(&(value - origin))));
            }
            let same = donor.node_weights(donor.points(), Outside::Refuse)?;
            prop_assert!((0..64).all(|node| donors(&same, node) == [(node as u32, 1.0)]));
        }
    }

    #[test]
    fn the_nearest_point_of_any_tetrahedron_is_found(seed: u64) {
        let mut rng = rng(seed);
        let corners: [[f64; 3]; 4] = rng.random();
        let targets: Vec<[f64; 3]> = (0..100).map(|_| [(); 3].map(|()| rng.random_range(-1.0..2.0))).collect();
        let weights = SolidMesh::new(corners, [[0, 1, 2, 3]])?.node_weights(&targets, Outside::Nearest)?;
        let [a, b, c, d] = corners;
        for axis in 0..3 {
            for (&at, found) in targets.iter().zip(weights.apply(&corners.map(|corner| corner[axis]))?) {
                prop_assert!((found - Tetrahedron::new(a, b, c, d).nearest_point(at.into())[axis]).abs() < 1e-12);
            }
        }
    }
}

fn square() -> PlaneMesh {
    let points = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    PlaneMesh::new(points, [[0, 1, 2], [0, 3, 2]]).unwrap()
}

#[test]
fn a_target_on_an_edge_or_a_node_is_safe_from_a_nan_beside_it() {
    let weights =
        square().node_weights([[1.0, 1.0], [4.0, 4.0], [2.0, 1.0]], Outside::Refuse).unwrap();
    let results = weights.apply(&[4.0, f64::NAN, 8.0, f64::NAN]).unwrap();
    assert_eq!(results[..2], [5.0, 8.0]);
    assert!(results[2].is_nan());
}

#[test]
fn each_choice_for_targets_outside_is_honoured() {
    let targets: [Xy; 4] = [[4.0, 1.0], [4f64.next_up(), 1.0], [1.0, -2.0], [-9.0, 1e6]];
    let results = |outside| {
        let (weights, mut results) = (square().node_weights(targets, outside).unwrap(), [-1.0; 4]);
        assert_eq!(weights.coverage(), [1.0, 0.0, 0.0, 0.0]);
        weights.apply_over(&[0.0, 4.0, 8.0, 12.0], &mut results).unwrap();
        results
    };
    assert_eq!(results(Outside::Skip), [5.0, -1.0, -1.0, -1.0]);
    assert_eq!(results(Outside::NearestWithin(1e-9)), [5.0, 5.0, -1.0, -1.0]);
    assert_eq!(results(Outside::NearestWithin(2.0)), [5.0, 5.0, 1.0, -1.0]);
    assert_eq!(results(Outside::Nearest), [5.0, 5.0, 1.0, 12.0]);
    let error = square().node_weights(targets, Outside::Refuse).unwrap_err();
    assert_eq!(error.to_string(), "target 1: [4.000000000000001, 1.0] is outside the donor");
}

#[test]
fn a_donor_with_no_area_has_no_nearest_point() {
    let flat = PlaneMesh::new([[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]], [[0, 1, 2]]).unwrap();
    assert_eq!(donors(&flat.node_weights([[1.0, 1.0]], Outside::Nearest).unwrap(), 0), []);
}
