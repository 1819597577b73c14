//! Curves against surfaces and meshes, where the answer is known.

use std::f64::consts::{PI, TAU};

use orthant_geom::{Polygon, Segment};
use orthant_skd::Surface;
use orthant_skd::curves::{
    Bezier, BezierPatch, CircularArc, Curve, ParametricSurface, SurfaceIndex, Tolerance, Trimmed,
};

use crate::shapes::Expect::{self, Cross, Share, Touch};
use crate::shapes::{DEVIATIONS, Helix, Sphere, assert_found};

#[track_caller]
fn check(query: &dyn Curve<3>, target: &(dyn ParametricSurface + Sync), expected: &[Expect]) {
    for &deviation in &DEVIATIONS[..2] {
        let found = SurfaceIndex::new([target], deviation).unwrap().intersections(&query).unwrap();
        assert_found(&found, expected, 1e-9);
        for at in found.iter().flat_map(|found| [found.start(), found.end()]) {
            assert!(at.point.distance(target.point(at.parameter)) < 1e-9);
        }
    }
}

/// The unit square at z = 0.
fn floor() -> BezierPatch {
    BezierPatch::new([0.0, 1.0].map(|y| [[0.0, y, 0.0], [1.0, y, 0.0]])).unwrap()
}

fn square(low: f64, high: f64) -> [[f64; 2]; 4] {
    [[low, low], [high, low], [high, high], [low, high]]
}

fn needle(x: f64, y: f64) -> Segment<f64, 3> {
    Segment::new([x, y, -1.0], [x, y, 3.0])
}

fn ring(x: f64, y: f64, radius: f64) -> CircularArc<3> {
    CircularArc::about_axis([x, y, 0.0], [0.0, 0.0, 1.0], [x + radius, y, 0.0], TAU)
}

#[test]
fn a_helix_goes_through_a_plane_twice_a_turn() {
    let helix = Helix { rise: 0.01, angles: 0.0..=50.0 * TAU };
    let corners = |x: f64| [-1.0, 4.0].map(|z| [[x, -2.0, z], [x, 2.0, z]]);
    let turns = (0..50).map(|turn| f64::from(turn) * TAU);
    let crossings: Vec<_> =
        turns.clone().flat_map(|t| [Cross(t + PI / 3.0), Cross(t + 5.0 * PI / 3.0)]).collect();
    let touches: Vec<_> = turns.map(|t| Touch(t + PI)).collect();
    for (x, expected) in [(0.5, crossings), (-1.0, touches)] {
        check(&helix, &BezierPatch::new(corners(x)).unwrap(), &expected);
        let wall = Surface::new(corners(x).concat(), [[0, 1, 3], [0, 3, 2]]).unwrap();
        assert_found(&wall.curve_intersections(&helix, 0.01).unwrap(), &expected, 1e-9);
    }
}

#[test]
fn a_line_touches_a_sphere_anywhere_its_seam_and_poles_included() {
    let places = [
        ([0.48, 0.64, 0.6], [0.8, -0.6, 0.0]),
        ([0.6, 0.0, 0.8], [0.8, 1.0, -0.6]),
        ([0.0, 0.0, 1.0], [1.0, 0.3, 0.0]),
        ([0.0, 0.0, -1.0], [1.0, 0.0, 0.0]),
    ];
    for (place, direction) in places {
        let line = |height: f64| {
            let at = |along: f64| [0, 1, 2].map(|i| place[i] * height + direction[i] * along);
            Segment::new(at(-1.0), at(3.0))
        };
        check(&line(1.0), &Sphere(1.0), &[Touch(0.25)]);
        check(&line(1.0 + 1e-11), &Sphere(1.0), &[]);
        let (height, speed): (f64, _) = (1.0 - 1e-8, line(1.0).length());
        let half = ((1.0 - height) * (1.0 + height)).sqrt() / speed;
        check(&line(height), &Sphere(1.0), &[Cross(0.25 - half), Cross(0.25 + half)]);
    }
    check(&needle(0.0, 0.0), &Sphere(0.5), &[Cross(0.125), Cross(0.375)]);
}

#[test]
fn a_radius_crosses_a_sphere_near_its_pole() {
    for (u, v) in (1..40).map(|i| (f64::from(i), 0.9_f64.powi(2 * i))) {
        let radius = Segment::new([0.0; 3], Sphere(1.7).point([u % TAU, v]));
        check(&radius, &Sphere(1.0), &[Cross(1.0 / 1.7)]);
    }
}

#[test]
fn a_tangency_where_a_curve_slants_over_the_rim_is_accurate() {
    let dip = CircularArc::about_axis([1.0, 0.5, 1.0], [2.0, 1.0, 0.0], [1.0, 0.5, 2.0], TAU);
    check(&dip, &floor(), &[Touch(0.5)]);
}

#[test]
fn a_curve_that_lies_on_a_sphere_is_one_stretch() {
    let circle = |axis: [f64; 3]| CircularArc::about_axis([0.0; 3], axis, [0.0, 0.6, 0.8], TAU);
    check(&circle([1.0, 2.0, 0.5]), &Sphere(1.0), &[Share(0.0, 1.0)]);
    check(&circle([1.0, 0.0, 0.0]), &Sphere(1.0), &[Share(0.0, 1.0)]);
}

#[test]
fn a_trimming_region_holds_its_boundary_and_not_its_holes() {
    let frame = Polygon::from_rings([square(0.1, 0.9), square(0.3, 0.7)]).unwrap();
    let frame = Trimmed::new(floor(), frame);
    for (x, y) in [(0.2, 0.5), (0.1, 0.5), (0.3, 0.3), (0.7, 0.4), (0.9, 0.9)] {
        check(&needle(x, y), &frame, &[Cross(0.25)]);
    }
    for (x, y) in [(0.5, 0.5), (0.1 - 1e-11, 0.5), (0.3 + 1e-11, 0.5), (1.0, 1.0)] {
        check(&needle(x, y), &frame, &[]);
    }
    let across = |y: f64| Segment::new([0.0, y, 0.0], [1.0, y, 0.0]);
    check(&across(0.5), &frame, &[Share(0.1, 0.3), Share(0.7, 0.9)]);
    check(&across(0.3), &frame, &[Share(0.1, 0.9)]);
    check(&ring(0.5, 0.5, 0.2), &frame, &[0.0, 0.25, 0.5, 0.75].map(Touch));
}

#[test]
fn a_stretch_is_cut_by_the_least_hole_or_excursion() {
    let pierced = Polygon::from_rings([square(-1.0, 2.0), square(0.4, 0.4 + 1e-8)]).unwrap();
    let line = Segment::new([0.0, 0.4 + 5e-9, 0.0], [1.0, 0.4 + 5e-9, 0.0]);
    check(&line, &Trimmed::new(floor(), pierced), &[Share(0.0, 0.4), Share(0.4 + 1e-8, 1.0)]);

    let (radius, y) = (0.3, 0.3 - 1e-8);
    let arc = CircularArc::about_axis([0.5, y, 0.0], [0.0, 0.0, 1.0], [0.8, y, 0.0], 5.0);
    let [out, back] = [-1.0, 1.0].map(|side| (1.5 * PI + side * f64::acos(y / radius)) / 5.0);
    check(&arc, &floor(), &[Share(0.0, out), Share(back, 1.0)]);
}

#[test]
fn a_trimmed_sphere_is_met_only_where_it_remains() {
    let east = Polygon::new([[0.0, 0.0], [PI, 0.0], [PI, PI], [0.0, PI]]).unwrap();
    let east = Trimmed::new(Sphere(1.0), east);
    check(&Segment::new([0.0, -2.0, 0.6], [0.0, 2.0, 0.6]), &east, &[Cross(0.7)]);
    check(&Segment::new([0.0, 0.0, -2.0], [0.0, 0.0, 2.0]), &east, &[Cross(0.25), Cross(0.75)]);
    check(&Segment::new([-1.0, -1.0, 0.0], [-1.0, 3.0, 0.0]), &east, &[Touch(0.25)]);
    check(&Segment::new([-1.0, -1.0, 0.0], [3.0, -1.0, 0.0]), &east, &[]);
    check(&ring(0.0, 0.0, 1.0), &east, &[Share(0.0, 0.5)]);
}

#[test]
fn patches_that_are_collapsed_are_ordinary_surfaces() {
    let wedge = BezierPatch::new([[[0.0; 3]; 2], [[-1.0, 1.0, 0.0], [1.0, 1.0, 0.0]]]).unwrap();
    check(&needle(0.0, 0.0), &wedge, &[Cross(0.25)]);
    check(&needle(0.0, -1e-11), &wedge, &[]);
    check(&Segment::new([0.0, -1.0, 0.0], [0.0, 3.0, 0.0]), &wedge, &[Share(0.25, 0.5)]);
    let line = BezierPatch::new([[[0.0; 3], [1.0, 1.0, 0.0]]]).unwrap();
    check(&needle(0.3, 0.3), &line, &[Cross(0.25)]);
    check(&needle(0.3, 0.3), &BezierPatch::new([[[0.3, 0.3, 0.0]]]).unwrap(), &[Cross(0.25)]);
}

#[test]
fn a_mesh_is_met_once_at_an_edge_or_a_vertex_in_either_precision() {
    let mut vertices = Vec::new();
    let mut faces = vec![[0, 0, 0], [0, 1, 2]];
    for (x, y) in (0..33).flat_map(|y| (0..33).map(move |x| (x, y))) {
        vertices.push([x as f32 / 32.0, y as f32 / 32.0, 0.0]);
        let corner = 33 * y + x;
        if x < 32 && y < 32 {
            faces.extend([[corner, corner + 1, corner + 34], [corner, corner + 34, corner + 33]]);
        }
    }
    let wide: Vec<[f64; 3]> = vertices.iter().map(|vertex| vertex.map(f64::from)).collect();
    let (narrow, wide) =
        (Surface::new(vertices, &faces).unwrap(), Surface::new(wide, &faces).unwrap());
    let dip = CircularArc::about_axis([0.5, 0.5, 1.0], [1.0, 2.0, 0.0], [0.5, 0.5, 2.0], TAU);
    let cases: [(&(dyn Curve<3> + Sync), &[Expect]); 7] = [
        (&needle(0.5, 0.5), &[Cross(0.25)]),
        (&needle(0.3, 0.3), &[Cross(0.25)]),
        (&needle(0.0, 0.0), &[Cross(0.25)]),
        (&dip, &[Touch(0.5)]),
        (&ring(0.5, 0.5, 0.4), &[Share(0.0, 1.0)]),
        (&ring(1.5, 0.3, 0.5), &[Touch(0.5)]),
        (&Segment::new([-1.0, -1.0, 0.0], [3.0, 3.0, 0.0]), &[Share(0.25, 0.5)]),
    ];
    let batch = wide.curve_intersections_batch(cases.map(|case| case.0), 0.01).unwrap();
    for ((curve, expected), found) in cases.iter().zip(&batch) {
        assert_found(found, expected, 1e-9);
        assert_eq!(narrow.curve_intersections(curve, 0.01).unwrap(), found);
    }
}

#[test]
fn each_surface_of_an_index_is_named_in_the_order_met() {
    let index = SurfaceIndex::new([Sphere(0.5), Sphere(2.0), Sphere(1.0)], 0.01).unwrap();
    let found = index.intersections_batch([needle(0.1, 0.2), needle(5.0, 0.0)]).unwrap();
    assert_eq!(found[0].iter().map(|it| it.start().id).collect::<Vec<_>>(), [2, 0, 0, 2, 1]);
    assert!(found[1].is_empty());
}

#[test]
fn a_flat_mesh_answers_as_a_flat_patch_however_small_its_triangles() {
    // A strip along the x axis, whose triangles are far shorter than a visit.
    let vertices = (-1500..=1500).flat_map(|i| [-0.01, 0.02].map(|y| [f64::from(i) / 5e3, y, 0.0]));
    let faces: Vec<[u32; 3]> = (0..6000).map(|i| [i, i + 1, i + 2]).collect();
    let strip = Surface::new(vertices.collect::<Vec<_>>(), faces).unwrap();
    let power = |order: i32| {
        let x = |i: i32| 2.0 * f64::from(i) / f64::from(order) - 1.0;
        let controls = (0..=order).map(|i| [x(i), 0.0, (-1.0_f64).powi(order - i)]);
        Bezier::new(controls.collect::<Vec<_>>()).unwrap()
    };
    for (order, within) in [(2, 1e-12), (4, 1e-6), (6, 1e-4), (9, 1e-3)] {
        let found = strip.curve_intersections(&power(order), 0.01).unwrap();
        assert_found(&found, &[Touch(0.5)], within);
    }
    let wide = Tolerance::new(0.01).gap(1e-5);
    assert_found(&strip.curve_intersections(&power(2), wide).unwrap(), &[Touch(0.5)], 1e-9);
    let slant = Segment::new([-1.0, 0.0, -1e-3], [1.0, 0.0, 1e-3]);
    assert_found(&strip.curve_intersections(&slant, wide).unwrap(), &[Cross(0.5)], 1e-9);
    // It dips 2.5 gaps below the strip, so its two roots are one visit.
    let dip = [[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]].map(|[x, z]| [x, 0.0, z - 2.5e-5]);
    assert_eq!(strip.curve_intersections(&Bezier::new(dip).unwrap(), wide).unwrap().len(), 1);
}
