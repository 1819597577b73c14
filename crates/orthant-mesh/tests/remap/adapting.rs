//! r-adaptation.

use orthant_geom::orient2d;
use orthant_mesh::remap::{AdaptOptions, PlaneMesh, Samples};
use orthant_mesh::{Mesh, OpenBoundary};
use proptest::prelude::*;
use rand::RngExt;

use crate::inputs::{PLACEMENTS, Xy, config, heap, outlines, rng, tiling};

/// Samples of a function of the unit square, which is then placed.
pub fn survey(
    count: usize,
    place: fn(Xy) -> Xy,
    height: impl Fn(Xy) -> f64,
) -> (Samples, Vec<f64>) {
    let mut rng = rng(2);
    let points: Vec<Xy> = (0..count).map(|_| rng.random()).collect();
    let samples = Samples::new(points.iter().copied().map(place).collect::<Vec<_>>()).unwrap();
    (samples, points.into_iter().map(height).collect())
}

fn from_crest([x, y]: Xy) -> f64 {
    (y - 0.35 - 0.3 * x).abs()
}

pub fn ridge(at: Xy) -> f64 {
    (-(from_crest(at) / 0.06).powi(2)).exp()
}

/// The adapted mesh and whether it settled, once it is seen that no element was spoilt.
fn adapted(
    mesh: &PlaneMesh,
    (samples, values): &(Samples, Vec<f64>),
    options: &AdaptOptions,
) -> (PlaneMesh, bool) {
    let result = samples.adapt(mesh, values, options).unwrap();
    let moved = PlaneMesh::new(&result.points, mesh.elements()).unwrap();
    for (old, new) in outlines(mesh).iter().zip(outlines(&moved)) {
        for first in 0..old.len() {
            let turn = |ring: &[Xy]| {
                let [a, b, c] = [0, 1, 2].map(|step| ring[(first + step) % ring.len()]);
                orient2d(a, b, c)
            };
            assert_eq!(turn(old), turn(&new), "{old:?} became {new:?}");
        }
    }
    assert!(mesh.areas().iter().zip(moved.areas()).all(|(old, new)| new >= 0.0199 * old));
    (moved, result.converged)
}

fn assert_rim_is_kept(side: usize, mesh: &PlaneMesh, moved: &PlaneMesh) {
    let is_rim =
        |node: &usize| [node % (side + 1), node / (side + 1)].iter().any(|step| step % side == 0);
    let mut rim = (0..mesh.points().len()).filter(is_rim);
    assert!(rim.all(|node| mesh.points()[node] == moved.points()[node]));
}

/// The mean area of the elements whose first node is on the ridge and clear of the held rim.
fn area_on_ridge(mesh: &PlaneMesh, unplace: impl Fn(Xy) -> Xy) -> f64 {
    let is_on = |at: Xy| from_crest(at) < 0.07 && (0.2..0.8).contains(&at[0]);
    let areas =
        outlines(mesh).into_iter().zip(mesh.areas()).filter(|(ring, _)| is_on(unplace(ring[0])));
    let areas: Vec<f64> = areas.map(|(_, area)| area).collect();
    areas.iter().sum::<f64>() / areas.len() as f64
}

#[test]
fn elements_shrink_on_a_ridge_at_the_origin_or_far_from_it() {
    for place in [PLACEMENTS[0], PLACEMENTS[2], PLACEMENTS[3], PLACEMENTS[6], PLACEMENTS[7]] {
        let (low, high) = (place([0.0; 2]), place([1.0; 2]));
        let unplace = |at: Xy| [0, 1].map(|axis| (at[axis] - low[axis]) / (high[axis] - low[axis]));
        let mesh = tiling(20, 0.2, place, &mut rng(1));
        let (moved, converged) = adapted(&mesh, &survey(8000, place, ridge), &AdaptOptions::new());
        let share = area_on_ridge(&moved, unplace) / area_on_ridge(&mesh, unplace);
        assert!(converged && share < 0.6, "{converged}, {share}");
        assert_rim_is_kept(20, &mesh, &moved);
    }
}

#[test]
fn level_or_evenly_sloping_data_leaves_a_graded_mesh_as_it_is() {
    let mesh = tiling(12, 0.2, |at| at.map(|value| value * (0.3 + 0.7 * value)), &mut rng(1));
    let options = AdaptOptions::new();
    for level in [0.0, 0.1, 1e300] {
        let (moved, converged) = adapted(&mesh, &survey(500, PLACEMENTS[0], |_| level), &options);
        assert!(converged && moved.points() == mesh.points());
    }
    let (moved, _) = adapted(&mesh, &survey(5000, PLACEMENTS[0], |[x, y]| 2.0 * x - y), &options);
    assert!(moved.points().iter().zip(mesh.points()).all(|(new, &old)| new.distance(old) < 0.003));
}

#[test]
fn fixed_nodes_and_those_of_a_listed_boundary_stay() {
    let (plain, data) =
        (tiling(10, 0.2, PLACEMENTS[0], &mut rng(1)), survey(2000, PLACEMENTS[0], ridge));
    let mut mesh = Mesh::new(plain.points(), vec![0.0; 121], plain.elements()).unwrap();
    mesh.set_boundaries(vec![OpenBoundary::new(None, vec![39])], Vec::new()).unwrap();
    let (moved, _) =
        adapted(&PlaneMesh::from(&mesh), &data, &AdaptOptions::new().fixed_nodes([36]));
    let stays = [36, 37, 38].map(|node| moved.points()[node] == mesh.points()[node]);
    assert_eq!(stays, [true, false, true]);

    mesh.set_points(moved.points()).unwrap();
    assert_eq!(mesh.points(), moved.points());
}

#[test]
fn running_out_of_rounds_is_reported() {
    let (samples, values) = survey(2000, PLACEMENTS[0], ridge);
    let options = AdaptOptions::new().max_rounds(2);
    let result =
        samples.adapt(&tiling(10, 0.2, PLACEMENTS[0], &mut rng(1)), &values, &options).unwrap();
    assert_eq!((result.rounds, result.converged), (2, false));
}

proptest! {
    #![proptest_config(config(3))]

    /// A notch makes the membrane itself fold, so that only the guard keeps the mesh sound.
    #[test]
    fn no_element_is_inverted_by_a_spike_beside_a_notch(seed: u64) {
        let mut rng = rng(seed);
        let options = AdaptOptions::new().contrast(100.0).max_rounds(4);
        for place in PLACEMENTS {
            let whole = tiling(10, 0.2, place, &mut rng);
            let is_notch = |nodes: &[u32]| nodes.iter().all(|node| (4..=5).contains(&(node % 11)) && node / 11 <= 6);
            let kept = whole.elements().iter().filter(|element| !is_notch(element.nodes()));
            let mesh = PlaneMesh::new(whole.points(), Vec::from_iter(kept.copied()))?;
            let [x, y]: Xy = [rng.random_range(0.2..0.8), rng.random_range(0.2..0.8)];
            let data = survey(600, place, |at| f64::from((at[0] - x).hypot(at[1] - y) < 0.1));
            assert_rim_is_kept(10, &mesh, &adapted(&mesh, &data, &options).0);
        }
    }

    #[test]
    fn tangled_and_flat_elements_are_made_no_worse(seed: u64) {
        let mut rng = rng(seed);
        for place in PLACEMENTS {
            let (whole, rubble) = (tiling(4, 0.0, place, &mut rng), heap(3, place, &mut rng));
            let elements = [whole.elements(), rubble.elements()].concat();
            let mesh = PlaneMesh::new(whole.points(), elements)?;
            adapted(&mesh, &survey(200, place, ridge), &AdaptOptions::new().max_rounds(3));
        }
    }
}
