//! Element values by overlap.

use orthant_mesh::remap::{PlaneMesh, Weights};
use orthant_mesh::{Mesh, MeshElement};
use proptest::prelude::*;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::inputs::{PLACEMENTS, Xy, check_rows, config, donors, heap, outlines, rng, tiling};
use crate::rational::{area, common_part, exact};

/// Holds every pair of elements to rationals. The donor's must be convex.
fn check_every_pair(donor: &PlaneMesh, target: &PlaneMesh) {
    let weights = donor.element_weights(target).unwrap();
    check_rows(&weights);
    let windows: Vec<_> = outlines(donor).iter().map(|ring| exact(ring)).collect();
    let window_areas: Vec<f64> = windows.iter().map(|window| area(window)).collect();
    for (id, (ring, own_area)) in outlines(target).iter().zip(target.areas()).enumerate() {
        let (ring, row) = (exact(ring), donors(&weights, id));
        assert!((own_area - area(&ring)).abs() <= 1e-14 * own_area);
        for (window, donor) in windows.iter().zip(0..) {
            let weight = row.iter().find(|found| found.0 == donor).map_or(0.0, |found| found.1);
            let found = weight * weights.coverage()[id] * own_area;
            let right = area(&common_part(&ring, window));
            let smaller = own_area.min(window_areas[donor as usize]);
            assert!(
                (found - right).abs() <= 1e-13 * smaller,
                "{id}, {donor}: {found}, not {right}"
            );
            assert!(right > 0.0 || weight == 0.0, "{id} and {donor} at most touch");
        }
    }
}

/// Of a field on the target, over the part that is covered.
fn integral(field: &[f64], mesh: &PlaneMesh, weights: &Weights) -> f64 {
    let parts = field.iter().zip(mesh.areas()).zip(weights.coverage());
    parts.filter(|part| *part.1 > 0.0).map(|((value, area), share)| value * area * share).sum()
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn areas_are_those_of_rationals_wherever_the_triangles_are(seed: u64) {
        let mut rng = rng(seed);
        for place in PLACEMENTS {
            check_every_pair(&heap(5, place, &mut rng), &heap(5, place, &mut rng));
        }
    }

    #[test]
    fn a_speck_on_a_long_edge_keeps_its_digits(seed: u64) {
        let mut rng = rng(seed);
        let square = [[0.1, 0.3], [1e4, -7.0], [1.1e4, 0.9e4], [3.0, 1e4]];
        let large = PlaneMesh::new(square, [[0, 1, 2], [0, 2, 3]]).unwrap();
        let speck = |at: Xy| [5500.05 + 1e-6 * (at[0] - 0.5), 4500.15 + 1e-6 * (at[1] - 0.5)];
        let small = tiling(2, 0.2, speck, &mut rng);
        check_every_pair(&large, &small);
        check_every_pair(&small, &large);
    }

    #[test]
    fn the_integral_over_the_common_area_is_conserved(seed: u64) {
        let mut rng = rng(seed);
        for (place, shift) in PLACEMENTS.into_iter().flat_map(|place| [(place, 0.0), (place, 0.37)]) {
            let donor = tiling(9, 0.2, place, &mut rng);
            let target = tiling(rng.random_range(2..20), 0.2, |[x, y]| place([x + shift, y - shift]), &mut rng);
            let field: Vec<f64> = donor.elements().iter().map(|_| rng.random_range(1.0..9.0)).collect();
            let (there, back) = (donor.element_weights(&target)?, target.element_weights(&donor)?);
            let before = integral(&field, &donor, &back);
            let after = integral(&there.apply(&field)?, &target, &there);
            prop_assert!(before > 0.0 && (after / before - 1.0).abs() < 1e-12, "{before}, {after}");
        }
    }

    #[test]
    fn a_target_round_the_donor_takes_its_whole_integral_and_covers_it_once(seed: u64) {
        let mut rng = rng(seed);
        for place in PLACEMENTS {
            let donor = tiling(12, 0.2, place, &mut rng);
            let target = tiling(17, 0.2, |at| place(at.map(|value| 1.3 * value - 0.1)), &mut rng);
            let field: Vec<f64> = donor.elements().iter().map(|_| rng.random_range(1.0..9.0)).collect();
            let whole: f64 = field.iter().zip(donor.areas()).map(|(value, area)| value * area).sum();
            let weights = donor.element_weights(&target)?;
            prop_assert!((integral(&weights.apply(&field)?, &target, &weights) / whole - 1.0).abs() < 1e-12);
            let back = target.element_weights(&donor)?;
            prop_assert!(back.coverage().iter().all(|share| (share - 1.0).abs() < 1e-13));
        }
    }

    #[test]
    fn a_mesh_maps_to_itself_by_the_identity(seed: u64) {
        for place in PLACEMENTS {
            let mesh = tiling(6, [0.0, 0.2][seed as usize % 2], place, &mut rng(seed));
            let weights = mesh.element_weights(&mesh)?;
            for id in 0..mesh.elements().len() {
                prop_assert_eq!(donors(&weights, id), [(id as u32, 1.0)]);
                prop_assert!((weights.coverage()[id] - 1.0).abs() < 1e-14);
            }
        }
    }
}

#[test]
fn a_sliver_far_thinner_than_a_rounding_keeps_the_digits_of_its_area() {
    for width in [1e-17, 1e-25, 1e-40, 1e-80] {
        let corners = [[0.1, 0.3], [0.2, 0.6], [width, 0.7 * width]];
        let (sliver, right) =
            (PlaneMesh::new(corners, [[0, 1, 2]]).unwrap(), area(&exact(&corners)));
        assert!((sliver.areas()[0] / right - 1.0).abs() < 1e-14, "{width}");
        check_every_pair(&tiling(2, 0.2, PLACEMENTS[0], &mut rng(1)), &sliver);
    }
}

#[test]
fn an_overlap_too_thin_for_f32_is_found_and_a_far_target_is_no_error() {
    let donor = tiling(1, 0.0, PLACEMENTS[0], &mut rng(1));
    for (shift, share) in [(1.0 - 2f64.powi(-40), 2f64.powi(-40)), (1.0, 0.0)] {
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[x, y]| [x + shift, y]);
        let weights = donor.element_weights(&PlaneMesh::new(square, [[0, 1, 2, 3]]).unwrap());
        assert!((weights.unwrap().coverage()[0] - share).abs() < 1e-14);
    }
    let far = tiling(2, 0.0, |at| at.map(|value| 1e59 * (1.0 + value)), &mut rng(1));
    assert!(donor.element_weights(&far).unwrap().coverage().iter().all(|&share| share == 0.0));
}

#[test]
fn many_tiles_of_a_shuffled_or_very_uneven_mesh_conserve_the_integral() {
    let uneven = |at: Xy| at.map(|value| value.powi(6));
    for place in [PLACEMENTS[0], uneven] {
        let [donor, ordered] = [40, 75].map(|side| tiling(side, 0.02, place, &mut rng(1)));
        let mut ids: Vec<usize> = (0..ordered.elements().len()).collect();
        ids.shuffle(&mut rng(2));
        let elements = Vec::from_iter(ids.iter().map(|&id| ordered.elements()[id]));
        let target = PlaneMesh::new(ordered.points(), elements).unwrap();

        let [weights, plain] = [&target, &ordered].map(|mesh| donor.element_weights(mesh).unwrap());
        check_rows(&weights);
        assert!((0..ids.len()).all(|id| donors(&weights, id) == donors(&plain, ids[id])));
        let field: Vec<f64> = (0..donor.elements().len()).map(|id| (id % 7) as f64).collect();
        let whole: f64 = field.iter().zip(donor.areas()).map(|(value, area)| value * area).sum();
        let after = integral(&weights.apply(&field).unwrap(), &target, &weights);
        assert!((after / whole - 1.0).abs() < 1e-12, "{whole}, {after}");
    }
}

#[test]
fn each_part_of_a_split_triangle_has_one_donor() {
    for [x, y] in [[0.0, 0.0], [612_345.0, 4_512_345.0]] {
        let points = [[0, 0], [6, 2], [8, 10], [-2, 6], [3, 1], [7, 6], [4, 5], [3, 8], [-1, 3]];
        let points = points.map(|[across, up]| [x + f64::from(across), y + f64::from(up)]);
        let coarse = PlaneMesh::new(points, [[0, 1, 2], [0, 2, 3]]).unwrap();
        let parts = [
            [0, 4, 6],
            [4, 1, 5],
            [6, 5, 2],
            [4, 5, 6],
            [0, 6, 8],
            [6, 2, 7],
            [8, 7, 3],
            [6, 7, 8],
        ];
        let fine = PlaneMesh::new(points, parts).unwrap();
        let weights = coarse.element_weights(&fine).unwrap();
        assert!((0..8).all(|part| donors(&weights, part) == [(part as u32 / 4, 1.0)]));
        let weights = fine.element_weights(&coarse).unwrap();
        assert_eq!(donors(&weights, 1), [4, 5, 6, 7].map(|part| (part, 0.25)));
    }
}

#[test]
fn a_concave_quadrilateral_takes_nothing_from_its_notch() {
    let points = [[0.0, 0.0], [4.0, 2.0], [0.0, 4.0], [2.0, 2.0]];
    let donor = PlaneMesh::new(points, [[0, 3, 2], [0, 1, 3], [1, 2, 3]]).unwrap();
    for ring in [[0, 1, 2, 3], [1, 2, 3, 0], [3, 2, 1, 0]] {
        let dart = PlaneMesh::from(&Mesh::new(points, vec![0.0; 4], [ring]).unwrap());
        assert_eq!(donors(&donor.element_weights(&dart).unwrap(), 0), [(1, 0.5), (2, 0.5)]);
        check_every_pair(&donor, &dart);
    }
}

#[test]
fn a_partly_covered_target_gets_the_mean_of_that_part() {
    let strip = |from: f64, count: u32| {
        let points: Vec<Xy> =
            (0..2 * count + 2).map(|i| [from + f64::from(i / 2) * 4.0, f64::from(i % 2)]).collect();
        PlaneMesh::new(
            points,
            Vec::from_iter((0..count).map(|i| [0, 2, 3, 1].map(|step| 2 * i + step))),
        )
        .unwrap()
    };
    let weights = strip(0.0, 2).element_weights(&strip(3.0, 3)).unwrap();
    let mut results = [-1.0; 3];
    weights.apply_over(&[8.0, 4.0], &mut results).unwrap();
    let found = results.iter().chain(weights.coverage());
    assert!(found.zip([5.0, 4.0, -1.0, 1.0, 0.25, 0.0]).all(|(a, b)| (a - b).abs() < 1e-14));
    assert!(weights.apply(&[8.0, 4.0]).unwrap()[2].is_nan());
}

#[test]
fn a_constant_stays_exact_and_a_nan_or_infinity_reaches_only_what_it_overlaps() {
    let [donor, target] = [7, 11].map(|side| tiling(side, 0.2, PLACEMENTS[0], &mut rng(1)));
    let weights = donor.element_weights(&target).unwrap();
    for (constant, odd) in [(0.1, f64::NAN), (f64::MAX, f64::NEG_INFINITY), (-3.7, f64::INFINITY)] {
        let mut field = vec![constant; donor.elements().len()];
        field[40] = odd;
        let results = weights.apply(&field).unwrap();
        for (id, result) in results.iter().enumerate() {
            let is_reached = donors(&weights, id).iter().any(|donor| donor.0 == 40);
            let right = if is_reached { odd } else { constant };
            assert!(*result == right || (result.is_nan() && right.is_nan()));
        }
        assert!(results.iter().any(|result| !result.is_finite()));
    }
}

#[test]
fn flat_elements_and_empty_meshes_neither_give_nor_take() {
    let points = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [1.0, 1.0]];
    let mesh = PlaneMesh::new(points, [[1, 3, 2], [0, 1, 2], [0, 0, 3]]).unwrap();
    let weights = mesh.element_weights(&mesh).unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|id| donors(&weights, id)),
        [vec![], vec![(1, 1.0)], vec![], vec![]]
    );
    assert_eq!(weights.coverage(), [0.0, 1.0, 0.0]);

    let empty = PlaneMesh::new([[0.0; 2]; 0], Vec::<MeshElement>::new()).unwrap();
    assert_eq!(empty.element_weights(&mesh).unwrap().coverage(), [0.0; 3]);
    assert!(mesh.element_weights(&empty).unwrap().apply(&[0.0; 3]).unwrap().is_empty());
}
