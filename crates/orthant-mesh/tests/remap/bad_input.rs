//! Each refusal names its cause.

use std::fmt::Debug;

use orthant_mesh::remap::{AdaptOptions, Outside, PlaneMesh, Samples, SolidMesh};
use orthant_mesh::{Error, ErrorKind, Mesh};

const CORNERS: [[f64; 2]; 3] = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]];

fn triangle() -> PlaneMesh {
    PlaneMesh::new(CORNERS, [[0, 1, 2]]).unwrap()
}

#[track_caller]
fn assert_refused(result: Result<impl Debug, Error>, cause: &str) {
    let error = result.unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::InvalidInput, cause));
}

#[test]
fn a_bad_point_or_element_is_named() {
    let bad = [[0.0, 0.0], [1.0, f64::NAN], [0.0, 1.0]];
    assert_refused(PlaneMesh::new(bad, [[0, 1, 2]]), "node 1: y is NaN");
    assert_refused(
        PlaneMesh::new(CORNERS, [[0, 1, 2], [0, 3, 1]]),
        "element 1: there is no node 3",
    );
    assert_refused(SolidMesh::new([[0.0, 0.0, f64::INFINITY]], [[0; 4]]), "node 0: z is infinite");
    assert_refused(SolidMesh::new([[0.0; 3]], [[0, 0, 0, 1]]), "element 0: there is no node 1");
    assert_refused(triangle().node_weights(bad, Outside::Skip), "target 1: y is NaN");
    assert_refused(Samples::new(bad), "sample 1: y is NaN");

    let mut mesh = Mesh::new(CORNERS, vec![0.0; 3], [[0, 1, 2]]).unwrap();
    assert_refused(mesh.set_points(bad), "node 1: y is NaN");
    assert_refused(mesh.set_points(&CORNERS[..2]), "2 points for 3 nodes");
    assert_eq!(mesh.points(), triangle().points());
}

#[test]
fn a_field_of_the_wrong_length_changes_nothing() {
    let weights = triangle().node_weights([[1.0, 1.0]], Outside::Skip).unwrap();
    assert_refused(weights.apply(&[0.0; 4]), "a field of 4 values for 3 donors");
    let mut results = [7.0; 2];
    assert_refused(
        weights.apply_over(&[0.0; 3], &mut results),
        "a field of 2 values for 1 targets",
    );
    assert_eq!(results, [7.0; 2]);
}

#[test]
fn a_distance_must_be_positive() {
    for distance in [0.0, -1.0, f64::NAN] {
        let result = triangle().node_weights(CORNERS, Outside::NearestWithin(distance));
        assert_refused(
            result,
            &format!("the distance of NearestWithin is {distance}, not positive"),
        );
    }
}

#[test]
fn adapting_refuses_bad_options_and_bad_data() {
    let (samples, options) = (Samples::new([[1.0, 1.0], [2.0, 1.0]]).unwrap(), AdaptOptions::new);
    let cases = [
        (options().tolerance(0.0), "the tolerance is 0, not positive"),
        (options().tolerance(f64::NAN), "the tolerance is NaN, not positive"),
        (options().contrast(0.5), "the contrast is 0.5, not from 1 to 100"),
        (options().contrast(f64::NAN), "the contrast is NaN, not from 1 to 100"),
        (options().max_rounds(0), "max_rounds is 0, not from 1 to 10000"),
        (options().max_rounds(10_001), "max_rounds is 10001, not from 1 to 10000"),
        (options().fixed_nodes([2, 3]), "there is no node 3 to fix"),
    ];
    for (options, cause) in cases {
        assert_refused(samples.adapt(&triangle(), &[0.0, 1.0], &options), cause);
    }
    let adapt = |samples: &Samples, values: &[f64]| samples.adapt(&triangle(), values, &options());
    assert_refused(adapt(&samples, &[0.0; 3]), "a field of 3 values for 2 samples");
    assert_refused(adapt(&samples, &[0.0, f64::NAN]), "sample 1: the value is NaN");
    let elsewhere = Samples::new([[9.0, 9.0]]).unwrap();
    assert_refused(adapt(&elsewhere, &[0.0]), "no sample is in an element of the mesh");
}
