//! Meshes across the seam of longitude, round the globe and over its poles.

use orthant_mesh::MeshElement;
use orthant_mesh::remap::{AdaptOptions, Outside, PlaneMesh, Samples, Weights};
use proptest::prelude::*;
use rand::RngExt;
use rand::rngs::StdRng;

use crate::inputs::{Xy, check_rows, config, donors, rng, tiling};

/// The same place, in the convention whose longitudes start at `west`.
fn from(west: f64, [x, y]: Xy) -> Xy {
    [(x - west).rem_euclid(360.0) + west, y]
}

fn wrapped<E: Into<MeshElement> + Copy>(points: &[Xy], elements: &[E]) -> PlaneMesh {
    PlaneMesh::new(points, elements).unwrap().wrapping_longitude().unwrap()
}

/// Rings of nodes, with at each pole a node, or else a triangle that holds it.
fn globe(west: f64, rng: &mut StdRng) -> PlaneMesh {
    let (columns, rows) = (3 * rng.random_range(1..4u32), rng.random_range(2..5u32));
    let start = rng.random_range(0.0..360.0);
    let place = |node: u32| {
        let x = start + 360.0 * f64::from(node % columns) / f64::from(columns);
        from(west, [x, -70.0 + 140.0 * f64::from(node / columns) / f64::from(rows - 1)])
    };
    let mut points: Vec<Xy> = (0..columns * rows).map(place).collect();
    let east = |node: u32| node / columns * columns + (node + 1) % columns;
    let mut elements = Vec::<MeshElement>::new();
    for a in 0..columns * (rows - 1) {
        let [b, c, d] = [east(a), east(a) + columns, a + columns];
        match rng.random() {
            true => elements.push([a, b, c, d].into()),
            false => elements.extend([[a, b, c], [d, c, a]].map(MeshElement::from)),
        }
    }
    for (first, pole) in [(0, -90.0), (columns * (rows - 1), 90.0)] {
        if columns == 3 {
            elements.push([first, first + 1, first + 2].into());
        } else {
            let node = points.len() as u32;
            points.push([rng.random_range(0.0..180.0), pole]);
            elements
                .extend((first..first + columns).map(|a| MeshElement::from([a, east(a), node])));
        }
    }
    wrapped(&points, &elements)
}

#[track_caller]
fn assert_close(weights: &Weights, field: &[f64], expected: &Weights) {
    check_rows(weights);
    let values = [weights, expected].map(|weights| weights.apply(field).unwrap());
    let pairs = values[0].iter().zip(&values[1]);
    for (a, b) in pairs.chain(weights.coverage().iter().zip(expected.coverage())) {
        assert!((a - b).abs() < 1e-9 || a.is_nan() && b.is_nan(), "{a} is not {b}");
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn across_any_seam_the_weights_are_those_of_the_plane(seed: u64) {
        let rng = &mut rng(seed);
        let middle = [180.0, 0.0, 77.0][rng.random_range(0..3)];
        let mut patch = || {
            let west = middle - rng.random_range(5.0..35.0);
            tiling(4, 0.2, |[x, y]| [west + 40.0 * x, west - middle + 50.0 * y], rng)
        };
        let (donor, target) = (patch(), patch());
        let mut renamed = |mesh: &PlaneMesh| {
            let west = [-180.0, 0.0, -360.0][rng.random_range(0..3)];
            let points = Vec::from_iter(mesh.points().iter().map(|at| from(west, at.coords())));
            wrapped(&points, mesh.elements())
        };
        let (new_donor, new_target) = (renamed(&donor), renamed(&target));
        let field = |len: usize| Vec::from_iter((0..len).map(|id| (id as f64).sin()));

        let by_overlap = new_donor.element_weights(&new_target).unwrap();
        let expected = donor.element_weights(&target).unwrap();
        assert_close(&by_overlap, &field(donor.elements().len()), &expected);
        for outside in [Outside::Skip, Outside::Nearest, Outside::NearestWithin(6.0)] {
            let by_node = new_donor.node_weights(new_target.points(), outside).unwrap();
            assert_close(&by_node, &field(25), &donor.node_weights(target.points(), outside).unwrap());
        }
        assert_eq!(
            Samples::new(new_donor.points()).unwrap().element_weights(&new_target),
            Samples::new(donor.points()).unwrap().element_weights(&target)
        );
    }

    #[test]
    fn two_globes_cover_each_other_once(seed: u64) {
        let rng = &mut rng(seed);
        let (donor, target) = (globe(-180.0, rng), globe(0.0, rng));
        assert!((donor.areas().iter().sum::<f64>() - 360.0 * 180.0).abs() < 1e-9);
        for (from, to) in [(&donor, &target), (&target, &donor)] {
            let weights = from.element_weights(to).unwrap();
            check_rows(&weights);
            assert!(weights.coverage().iter().all(|share| (share - 1.0).abs() < 1e-12));
        }
        let to_itself = donor.element_weights(&donor).unwrap();
        assert!((0..donor.elements().len()).all(|id| donors(&to_itself, id) == [(id as u32, 1.0)]));

        let longitudes = [-180.0, 180.0, 180f64.next_down(), 0.0, 360.0, -1e-300, 1e40, 33.3];
        let places = longitudes.map(|x| [-90.0, -80.0, 1.0, 85.0, 90.0].map(|y| [x, y])).concat();
        check_rows(&donor.node_weights(&places, Outside::Refuse).unwrap());
        let sounded = Samples::new(&places).unwrap().element_weights(&donor);
        let counts = (0..donor.elements().len()).map(|id| donors(&sounded, id).len());
        assert_eq!(counts.sum::<usize>(), places.len());
    }
}

#[test]
fn a_pole_takes_its_own_value_or_that_of_the_side_below() {
    let points = [[0.0, 80.0], [120.0, 80.0], [-120.0, 80.0], [55.0, 90.0]];
    let value = |mesh: PlaneMesh, place: Xy| {
        let field = &[0.0, 2.0, 6.0, 9.0][..mesh.points().len()];
        mesh.node_weights([place], Outside::Refuse).unwrap().apply(field).unwrap()
    };
    assert_eq!(value(wrapped(&points[..3], &[[0, 1, 2]]), [180.0, 85.0]), [4.0]);
    assert_eq!(value(wrapped(&points, &[[0, 1, 3], [1, 2, 3], [2, 0, 3]]), [-7.0, 90.0]), [9.0]);
}

#[test]
fn a_grid_from_pole_to_pole_and_edge_to_edge_stays_as_it_is() {
    let grid = tiling(2, 0.0, |[x, y]| [360.0 * x - 180.0, 180.0 * y - 90.0], &mut rng(1));
    assert_eq!(grid.clone().wrapping_longitude().unwrap().areas(), grid.areas());
}

#[test]
fn the_nearest_point_may_be_across_the_seam() {
    let mesh = wrapped(&[[170.0, 0.0], [179.0, 0.0], [175.0, 5.0]], &[[0, 1, 2]]);
    let weights = mesh.node_weights([[-179.0, 0.0]], Outside::NearestWithin(3.0)).unwrap();
    assert_eq!(donors(&weights, 0), [(1, 1.0)]);
}

#[test]
fn adapting_holds_the_seam_and_moves_the_rest() {
    let place = |[x, y]: Xy| from(-180.0, [172.0 + 40.0 * x, 40.0 * y]);
    let mesh = tiling(8, 0.0, place, &mut rng(2)).wrapping_longitude().unwrap();
    let places =
        Vec::from_iter((0..1600).map(|id| [172.5 + f64::from(id % 40), f64::from(id / 40)]));
    let cliff = Vec::from_iter(places.iter().map(|at| (at[0] - 200.0).tanh()));
    let adapt = |places: &[Xy]| {
        Samples::new(places).unwrap().adapt(&mesh, &cliff[..places.len()], &AdaptOptions::new())
    };

    let moved = adapt(&places).unwrap().points;
    let mut at_seam = mesh.points().iter().zip(&moved).filter(|(old, _)| old.x().abs() > 176.0);
    assert!(moved != mesh.points() && at_seam.all(|(old, new)| old == new));
    let area: f64 = wrapped(&Vec::from_iter(moved.iter().map(|at| at.coords())), mesh.elements())
        .areas()
        .iter()
        .sum();
    assert!((area - 1600.0).abs() < 1e-9);
    assert_eq!(adapt(&[[180.0, 20.0]]).unwrap().points, mesh.points());
    assert!(adapt(&[[0.0, 20.0]]).is_err());
}

#[test]
fn what_cannot_wrap_is_refused() {
    let plane = |corners: [Xy; 3]| PlaneMesh::new(corners, [[0, 1, 2]]).unwrap();
    let message = |corners| plane(corners).wrapping_longitude().unwrap_err().to_string();
    assert!(
        message([[0.0, 0.0], [1.0, 0.0], [0.0, 91.0]]).starts_with("node 2: [0.0, 91.0] is not")
    );
    assert!(message([[0.0, 0.0], [360.0, 0.0], [0.0, 9.0]]).contains("no element has an area"));

    let flat = plane([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    let round = flat.clone().wrapping_longitude().unwrap();
    for error in [flat.element_weights(&round), round.element_weights(&flat)] {
        assert!(error.unwrap_err().to_string().starts_with("only one mesh wraps"));
    }
}
