//! Curves against curves, where the answer is known.

use std::f64::consts::{PI, TAU};

use orthant_geom::Segment;
use orthant_skd::curves::{Bezier, CircularArc, Curve, CurveIndex, Intersection, Tolerance};

use crate::shapes::Expect::{self, Cross, Share, Touch};
use crate::shapes::{DEVIATIONS, Helix, assert_found};

#[track_caller]
fn check<const D: usize>(
    query: &dyn Curve<D>,
    target: &(dyn Curve<D> + Sync),
    expected: &[Expect],
) {
    for deviation in DEVIATIONS {
        let found = CurveIndex::new([target], deviation).unwrap().intersections(&query).unwrap();
        assert_found(&found, expected, 1e-9);
        for at in found.iter().flat_map(|found| [found.start(), found.end()]) {
            assert!(
                at.point == query.point(at.t)
                    && at.point.distance(target.point(at.parameter)) < 1e-9
            );
        }
    }
}

fn bezier<const N: usize>(points: [[f64; 2]; N]) -> Bezier<2> {
    Bezier::new(points).unwrap()
}

fn unit_circle() -> CircularArc<2> {
    CircularArc::circle([0.0, 0.0], 1.0)
}

fn level(y: f64) -> Segment<f64, 2> {
    Segment::new([-2.0, y], [2.0, y])
}

#[test]
fn two_circles_cross_touch_or_miss() {
    let circle = |x: f64, radius: f64| CircularArc::circle([x * 0.6, x * 0.8], radius);
    let towards = 0.8_f64.atan2(0.6) / TAU;
    check(
        &unit_circle(),
        &circle(1.0, 1.0),
        &[Cross(towards + 1.0 / 6.0), Cross(towards + 5.0 / 6.0)],
    );
    check(&unit_circle(), &circle(3.0, 2.0), &[Touch(towards)]);
    check(&unit_circle(), &circle(0.25, 0.75), &[Touch(towards)]);
    check(&unit_circle(), &circle(0.001, 0.999), &[Touch(towards)]);
    check(&unit_circle(), &circle(3.0 + 1e-11, 2.0), &[]);
    check(&unit_circle(), &circle(0.0, 1.0 + 1e-12), &[]);
}

#[test]
fn two_cubics_cross_nine_times() {
    // y = T₃(x) and x = T₃(y) meet where T₉(x) = x, at the cosines of kπ/4 and kπ/5.
    let controls = [[-1.0, -1.0], [-1.0 / 3.0, 5.0], [1.0 / 3.0, -5.0], [1.0, 1.0]];
    let angles = [1.0, 0.8, 0.75, 0.6, 0.5, 0.4, 0.25, 0.2, 0.0];
    let expected = angles.map(|angle: f64| Cross(((angle * PI).cos() + 1.0) / 2.0));
    check(&bezier(controls), &bezier(controls.map(|[x, y]| [y, x])), &expected);
}

#[test]
fn two_roots_in_one_piece_are_both_found() {
    for depth in [1e-3, 1e-6, 1e-9, 1e-12] {
        let y: f64 = 1.0 - depth;
        let x = ((1.0 - y) * (1.0 + y)).sqrt();
        check(&level(y), &unit_circle(), &[Cross(0.5 - x / 4.0), Cross(0.5 + x / 4.0)]);
    }
}

#[test]
fn tangencies_of_higher_order_are_points_and_not_stretches() {
    // y = xⁿ, whose control values are ±1 in turn.
    for (order, within) in [(2, 1e-12), (3, 1e-6), (4, 1e-6), (5, 1e-4), (6, 1e-4), (9, 1e-3)] {
        let control =
            |i: i32| [2.0 * f64::from(i) / f64::from(order) - 1.0, (-1.0_f64).powi(order - i)];
        let power = Bezier::new((0..=order).map(control).collect::<Vec<_>>()).unwrap();
        for deviation in DEVIATIONS {
            let axis = CurveIndex::new([Segment::new([-2.0, 0.0], [1.7, 0.0])], deviation).unwrap();
            assert_found(&axis.intersections(&power).unwrap(), &[Touch(0.5)], within);
        }
    }
}

#[test]
fn contacts_at_the_ends_are_found() {
    let quarter = CircularArc::new([0.0, 0.0], 1.0, 0.0, PI / 2.0);
    check(&Segment::new([1.0, 0.0], [3.0, 1.0]), &quarter, &[Cross(0.0)]);
    check(&Segment::new([3.0, 4.0], [0.6, 0.8]), &quarter, &[Cross(1.0)]);
    check(&level(1.0), &quarter, &[Touch(0.5)]);
    check(&quarter, &level(1.0), &[Touch(1.0)]);
    check(&quarter, &CircularArc::new([0.0, 0.0], 1.0, PI / 2.0, 1.0), &[Touch(1.0)]);
    check(&level(0.0), &Segment::new([2.0, 0.0], [3.0, 0.0]), &[Touch(1.0)]);
    check(&Segment::new([1.0 + 1e-11, 0.0], [3.0, 1.0]), &quarter, &[]);
}

#[test]
fn a_seam_counts_once() {
    let (upright, across) = (Segment::new([1.0, -1.0], [1.0, 3.0]), level(0.0));
    check(&unit_circle(), &across, &[Cross(0.0), Cross(0.5)]);
    check(&across, &unit_circle(), &[Cross(0.25), Cross(0.75)]);
    check(&unit_circle(), &upright, &[Touch(0.0)]);
    check(&upright, &unit_circle(), &[Touch(0.25)]);
    for beside in [-1e-7, 1e-7, -3e-8, 3e-8] {
        let turned = CircularArc::new([0.0, 0.0], 1.0, -beside, TAU);
        check(&turned, &upright, &[Touch((beside / TAU).rem_euclid(1.0))]);
    }
}

#[test]
fn shared_stretches_are_reported_as_such() {
    let arc = |start: f64, sweep: f64| CircularArc::new([0.0, 0.0], 1.0, start, sweep);
    check(&level(1.0), &Segment::new([5.0, 1.0], [1.0, 1.0]), &[Share(0.75, 1.0)]);
    check(&arc(0.0, 4.0), &arc(3.0, -2.0), &[Share(0.25, 0.75)]);
    check(&arc(0.0, 4.0), &arc(3.0, TAU - 2.0), &[Share(0.0, 0.25), Share(0.75, 1.0)]);
    check(&arc(0.0, 4.0), &arc(3.0, TAU - 3.0), &[Touch(0.0), Share(0.75, 1.0)]);
    check(&arc(0.0, 1.0), &arc(1.0 - 1e-8, 1.0), &[Share(1.0 - 1e-8, 1.0)]);
    check(&unit_circle(), &arc(1.0, -TAU), &[Share(0.0, 1.0)]);
    check(&unit_circle(), &arc(-PI, PI), &[Share(0.5, 1.0)]);

    // A parabola, and its first half at a higher degree.
    let half = bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 3.0], [3.0, 3.0]]);
    check(&bezier([[0.0, 0.0], [3.0, 6.0], [6.0, 0.0]]), &half, &[Share(0.0, 0.5)]);
}

#[test]
fn points_and_cusps_are_ordinary_curves() {
    let (point, other) = (bezier([[0.6, 0.8]; 3]), Segment::new([0.6, 0.8], [0.6, 0.8]));
    check(&point, &unit_circle(), &[Cross(0.0)]);
    check(&unit_circle(), &point, &[Cross(0.8_f64.atan2(0.6) / TAU)]);
    check(&point, &other, &[Cross(0.0)]);
    check(&point, &level(0.0), &[]);
    check(&bezier([[0.0; 2]]), &CircularArc::circle([0.0; 2], 0.0), &[Cross(0.0)]);

    let cusp = bezier([[-1.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [1.0, 0.0]]);
    check(&cusp, &level(0.75), &[Cross(0.5)]);
    check(&level(0.75), &cusp, &[Cross(0.5)]);
    check(&level(0.75 + 1e-11), &cusp, &[]);
    check(&cusp, &cusp, &[Share(0.0, 1.0)]);
}

#[test]
fn curves_in_space_meet_only_if_they_do() {
    let helix = Helix { rise: 0.1, angles: 0.0..=20.0 };
    let upright = |x: f64| Segment::new([x, 0.0, -1.0], [x, 0.0, 3.0]);
    check(&helix, &upright(-1.0), &[Cross(PI), Cross(3.0 * PI), Cross(5.0 * PI)]);
    check(&helix, &upright(-1.0 - 1e-11), &[]);
    check(
        &helix,
        &Segment::new([-1.0, 1.0, 0.1 * PI - 0.1], [-1.0, -1.0, 0.1 * PI + 0.1]),
        &[Touch(PI)],
    );
    check(&helix, &Helix { rise: 0.1, angles: 17.0..=30.0 }, &[Share(17.0, 20.0)]);

    let ring = |axis: [f64; 3]| CircularArc::about_axis(axis, axis, [1.0, 0.0, 0.0], TAU);
    check(&ring([0.0, 0.0, 2.0]), &ring([0.0, 3.0, 4.0]), &[Cross(0.0), Cross(0.5)]);
    assert!(ring([0.0, 0.0, 2.0]).point(0.25).distance([0.0, 1.0, 0.0]) < 1e-15);
}

#[test]
fn a_wide_gap_joins_near_misses_and_keeps_crossings_accurate() {
    let index = CurveIndex::new([unit_circle()], Tolerance::new(0.01).gap(1e-4)).unwrap();
    let found = |y: f64| index.intersections(&level(y)).unwrap();
    assert_found(&found(1.0 + 0.9e-4), &[Touch(0.5)], 1e-6);
    assert_found(&found(1.0 - 0.9e-4), &[Touch(0.5)], 1e-6);
    assert_found(&found(1.0 + 2.1e-4), &[], 0.0);
    assert_found(&found(0.8), &[Cross(0.35), Cross(0.65)], 1e-12);
    // At the very threshold, rounding must not break a stretch into shreds.
    for gaps in [0.5, 1.0, 1.5, 2.0] {
        let found = index.intersections(&CircularArc::circle([0.0; 2], 1.0 + gaps * 1e-4)).unwrap();
        assert!(
            matches!(found[..], [Intersection::Stretch(..)]) || (gaps >= 1.0 && found.is_empty()),
            "{gaps}: {found:?}"
        );
    }
}

#[test]
fn a_small_model_far_away_is_as_accurate_as_its_coordinates() {
    let at = |x: f64, y: f64| [1e7 + 1e-3 * x, 1e7 + 1e-3 * y];
    let index = CurveIndex::new([CircularArc::circle(at(0.0, 0.0), 1e-3)], 1e-5).unwrap();
    let found = |y: f64| index.intersections(&Segment::new(at(-2.0, y), at(2.0, y))).unwrap();
    assert_found(&found(0.8), &[Cross(0.35), Cross(0.65)], 1e-5);
    assert_found(&found(1.0), &[Touch(0.5)], 1e-4);
    assert_found(&found(1.001), &[], 0.0);

    let gentle = CircularArc::new([0.0, -1e6], 1e6, PI / 2.0 - 1e-6, 2e-6);
    let found = CurveIndex::new([gentle], 0.01).unwrap().intersections(&level(0.0)).unwrap();
    assert_found(&found, &[Touch(0.5)], 1e-6);
}

#[test]
fn an_index_of_many_answers_as_its_curves_do_alone_on_any_threads() {
    let wave = |i: u32| {
        let y = f64::from(i) * 0.37 % 3.0;
        let x = f64::from(i) * 0.61 % 4.0;
        bezier([[x, y], [x + 0.3, y + 0.9], [x + 0.4, y - 0.8], [x + 0.9, y + x / 9.0]])
    };
    let curves: Vec<_> = (0..60).map(wave).chain([bezier([[0.0, 0.0], [5.0, 3.0]])]).collect();
    let alone: Vec<_> = curves.iter().map(|it| CurveIndex::new([it], 0.01).unwrap()).collect();
    let index = CurveIndex::new(&curves, 0.01).unwrap();
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            (index.intersections_batch(&curves).unwrap(), index.mutual_intersections().unwrap())
        })
    };
    let (batch, mutual) = on(1);
    assert!(on(3) == (batch.clone(), mutual.clone()) && mutual.total_len() > 100);
    for (id, curve) in curves.iter().enumerate() {
        let mut expected = Vec::new();
        for (other, index) in (0..).zip(&alone) {
            expected
                .extend(index.intersections(curve).unwrap().iter().map(|it| (it.start().t, other)));
        }
        expected.sort_by(|a, b| a.0.total_cmp(&b.0));
        let agree = |found: &[Intersection<f64, 2>], expected: &[(f64, u32)]| {
            let is_same = |(a, b): (&Intersection<f64, 2>, &(f64, u32))| {
                a.start().id == b.1 && (a.start().t - b.0).abs() < 1e-12
            };
            found.len() == expected.len() && found.iter().zip(expected).all(is_same)
        };
        assert!(agree(&batch[id], &expected), "{id}");
        expected.retain(|&(_, other)| other as usize > id);
        assert!(agree(&mutual[id], &expected), "{id}");
    }
}

#[test]
fn a_stretch_of_a_few_dozen_gaps_is_one_from_either_side() {
    let tolerance = Tolerance::new(0.01).gap(1e-3);
    let found = |query: &dyn Curve<2>, target: &(dyn Curve<2> + Sync)| {
        CurveIndex::new([target], tolerance).unwrap().intersections(&query).unwrap()
    };
    for length in [0.04, 0.1, 0.4, 1.0] {
        let part = Segment::new([0.0, 0.0], [length, 0.0]);
        assert_found(&found(&part, &level(0.0)), &[Share(0.0, 1.0)], 1e-9);
        assert_found(&found(&level(0.0), &part), &[Share(0.5, 0.5 + length / 4.0)], 1e-9);
        let arc = CircularArc::new([0.0, 0.0], 1.0, 1.0, length);
        assert_found(&found(&unit_circle(), &arc), &[Share(1.0 / TAU, (1.0 + length) / TAU)], 1e-6);
    }
    let askew = Segment::new([-1.0, -0.9e-3], [1.0, 0.9e-3]);
    assert_found(&found(&level(0.0), &askew), &[Share(0.25, 0.75)], 1e-3);
    // Neither a tight bend nor a slant is a stretch, though each is within the gap for as long.
    for size in (0..30).map(|step| 0.02 * 1.2_f64.powi(step)) {
        for depth in [-0.9e-3, 0.0, 0.9e-3] {
            let wheel = CircularArc::circle([0.0, size - depth], size);
            assert_found(&found(&level(0.0), &wheel), &[Touch(0.5)], 1e-3);
            assert_found(&found(&wheel, &level(0.0)), &[Touch(0.75)], 1e-2);
        }
        let slant = Segment::new([-1.0, -0.2 * size], [1.0, 0.2 * size]);
        assert_found(&found(&level(0.0), &slant), &[Cross(0.5)], 1e-9);
    }
}

#[test]
fn the_least_coordinates_are_as_good_as_any() {
    for size in [1e-70, 1e-100, 1e-130] {
        let index = CurveIndex::new([CircularArc::circle([0.0; 2], size)], 0.01 * size).unwrap();
        let level = |y: f64| Segment::new([-2.0 * size, y * size], [2.0 * size, y * size]);
        let found = |query: &dyn Curve<2>| index.intersections(&query).unwrap();
        assert_found(&found(&level(0.8)), &[Cross(0.35), Cross(0.65)], 1e-9);
        assert_found(&found(&level(1.0)), &[Touch(0.5)], 1e-9);
        assert_found(&found(&CircularArc::new([0.0; 2], size, 1.0, 2.0)), &[Share(0.0, 1.0)], 1e-9);
    }
}
