//! Bad input gets an error that names the cause.

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use orthant_geom::{Cause, Error, Item, Point, Segment, Vector};
use orthant_skd::Surface;
use orthant_skd::curves::{
    Bezier, BezierPatch, CircularArc, Curve, CurveIndex, SurfaceIndex, Tolerance,
};

use crate::shapes::Sphere;

/// A graph of y over x, which may lie about itself.
#[derive(Clone)]
struct Graph {
    domain: RangeInclusive<f64>,
    height: fn(f64) -> f64,
    slope: fn(f64) -> f64,
    bound: f64,
}

const PARABOLA: Graph =
    Graph { domain: -1.0..=1.0, height: |x| x * x, slope: |x| 2.0 * x, bound: 2.0 };

impl Curve<2> for Graph {
    fn domain(&self) -> RangeInclusive<f64> {
        self.domain.clone()
    }

    fn point(&self, x: f64) -> Point<f64, 2> {
        Point::new([x, (self.height)(x)])
    }

    fn derivative(&self, x: f64) -> Vector<f64, 2> {
        Vector::new([1.0, (self.slope)(x)])
    }

    fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
        self.bound
    }
}

fn message<T: Debug>(outcome: Result<T, Error>) -> String {
    outcome.unwrap_err().to_string()
}

#[test]
fn a_tolerance_must_be_positive() {
    let mesh = Surface::new([[0.0; 3]], [[0; 3]]).unwrap();
    let line = Segment::new([0.0; 3], [1.0; 3]);
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for (name, tolerance) in [("deviation", bad.into()), ("gap", Tolerance::new(0.1).gap(bad))]
        {
            let expected =
                format!("{name}: must be above 0, and at most the largest supported coordinate");
            assert_eq!(message(CurveIndex::new([line], tolerance)), expected);
            assert_eq!(message(SurfaceIndex::new([Sphere(1.0)], tolerance)), expected);
            assert_eq!(message(mesh.curve_intersections(&line, tolerance)), expected);
            assert_eq!(message(mesh.curve_intersections_batch([line; 0], tolerance)), expected);
        }
    }
}

#[test]
fn too_many_pieces_are_refused() {
    let advice = "needs more than 1048576 pieces: allow a greater deviation";
    for deviation in [1e-13, 1e-30, f64::MIN_POSITIVE] {
        assert_eq!(message(CurveIndex::new([PARABOLA], deviation)), format!("curve 0: {advice}"));
        assert_eq!(
            message(SurfaceIndex::new([Sphere(1.0)], deviation)),
            format!("surface 0: {advice}")
        );
    }
}

#[test]
fn a_deviation_below_the_rounding_is_refused_at_once() {
    static POINTS: AtomicUsize = AtomicUsize::new(0);
    let height = |x: f64| {
        POINTS.fetch_add(1, Ordering::Relaxed);
        1.0 + x * x
    };
    let error = CurveIndex::new([Graph { height, ..PARABOLA }], 1e-30).unwrap_err();
    assert!(matches!(error.cause(), Cause::TooManyPieces { .. }));
    assert!(POINTS.load(Ordering::Relaxed) < 100);
}

#[test]
fn a_faulty_curve_is_named_in_an_index_and_as_a_query() {
    let bad_derivative = "a derivative or a bound on one is NaN, infinite or out of range";
    let wrong = "its points disagree with its derivative or with the bound on the second";
    let domain = "must be defined on a finite range of parameters, the lower end first";
    let faults = [
        (Graph { height: |x| if x > 0.9 { f64::NAN } else { x * x }, ..PARABOLA }, "y is NaN"),
        (
            Graph { height: |x| if x < 1.0 { x * x } else { f64::INFINITY }, ..PARABOLA },
            "y is infinite",
        ),
        (Graph { slope: |_| f64::NAN, ..PARABOLA }, bad_derivative),
        (Graph { bound: f64::NAN, ..PARABOLA }, bad_derivative),
        (Graph { bound: -1.0, ..PARABOLA }, bad_derivative),
        (Graph { bound: 1.9, ..PARABOLA }, wrong),
        (Graph { slope: |x| x, ..PARABOLA }, wrong),
        (Graph { height: f64::abs, slope: f64::signum, bound: 0.0, ..PARABOLA }, wrong),
        (Graph { domain: RangeInclusive::new(1.0, 0.0), ..PARABOLA }, domain),
        (Graph { domain: 0.0..=f64::INFINITY, ..PARABOLA }, domain),
    ];
    let index = CurveIndex::new([PARABOLA], 0.01).unwrap();
    for (curve, cause) in faults {
        assert_eq!(message(index.intersections(&curve)), format!("query curve 0: {cause}"));
        let both = [PARABOLA, curve];
        assert_eq!(message(index.intersections_batch(&both)), format!("query curve 1: {cause}"));
        assert_eq!(message(CurveIndex::new(both, 0.01)), format!("curve 1: {cause}"));
    }
}

#[test]
fn a_batch_stops_at_an_error_and_names_the_first() {
    static SEARCHES: AtomicUsize = AtomicUsize::new(0);
    // Only a search comes to the end of the domain.
    let height = |x: f64| {
        SEARCHES.fetch_add(usize::from(x == 1.0), Ordering::Relaxed);
        if x < 1.0 { x * x } else { f64::NAN }
    };
    let curve = |i: u32| match i {
        0..7 => PARABOLA,
        _ => Graph { height, domain: -1.0 - 1.0 / f64::from(10_000 - i)..=1.0, ..PARABOLA },
    };
    let curves: Vec<Graph> = (0..10_000).map(curve).collect();
    let index = CurveIndex::new([Segment::new([0.0, -1.0], [0.0, 1.0])], 0.01).unwrap();
    assert_eq!(message(index.intersections_batch(curves)), "query curve 7: y is NaN");
    assert!(SEARCHES.load(Ordering::Relaxed) < 1_000);
}

#[test]
fn pieces_are_no_finer_than_the_gap_or_the_rounding() {
    let wide = Tolerance::new(1e-14).gap(0.5);
    for (x, tolerance) in [(0.0, wide), (1e14, 1e-14.into())] {
        let circle = CircularArc::circle([x, 0.0], 1.0);
        let index = CurveIndex::new([circle], tolerance).unwrap();
        assert_eq!(index.intersections(&circle).unwrap().len(), 1);
    }
}

#[test]
fn a_nan_that_only_the_search_meets_is_an_error_and_not_a_miss() {
    let holed =
        Graph { height: |x| if (x - 0.6).abs() < 1e-9 { f64::NAN } else { x * x }, ..PARABOLA };
    let index = CurveIndex::new([holed], 0.01).unwrap();
    assert_eq!(
        message(index.intersections(&Segment::new([0.6, 0.0], [0.6, 1.0]))),
        "curve 0: y is NaN"
    );
}

#[test]
fn a_search_that_runs_out_of_steps_says_so() {
    // The bound holds, but is so loose that the pieces never prove flat.
    let loose = Graph { bound: 1e9, ..PARABOLA };
    let error = CurveIndex::new([PARABOLA], 1e12).unwrap().intersections(&loose).unwrap_err();
    assert!(matches!(error.cause(), Cause::NoConvergence { against: Item::Curve(0), .. }));
    assert!(
        error.to_string().starts_with("query curve 0: the search against curve 0 did not converge")
    );
}

#[test]
fn built_in_shapes_are_checked() {
    let count = "the number of control points: must be from 1 to 32 along each parameter";
    assert_eq!(message(Bezier::new([[0.0; 2]; 0])), count);
    assert_eq!(message(Bezier::new([[0.0; 2]; 33])), count);
    assert_eq!(message(BezierPatch::new([[[0.0; 3]; 2]; 0])), count);
    assert_eq!(message(BezierPatch::new(std::iter::repeat([[0.0; 3]]))), count);
    assert_eq!(message(Bezier::new([[0.0, 0.0], [f64::NAN, 0.0]])), "point 1: x is NaN");
    let (two, nan) = (vec![[0.0; 3]; 2], vec![[0.0; 3], [0.0, 0.0, f64::NAN]]);
    assert_eq!(message(BezierPatch::new([&two, &nan])), "point 3: z is NaN");
    assert_eq!(
        message(BezierPatch::new([&two[..], &two[1..]])),
        "a row of control points: has 1 items, but must have 2"
    );
    assert_eq!(
        message(CurveIndex::new([CircularArc::circle([0.0; 2], f64::NAN)], 0.1)),
        "curve 0: x is NaN"
    );
    assert_eq!(
        message(SurfaceIndex::new([Sphere(1.0), Sphere(f64::NAN)], 0.1)),
        "surface 1: x is NaN"
    );
}

#[test]
fn nothing_and_the_largest_coordinates_are_ordinary_input() {
    let none = CurveIndex::new([PARABOLA; 0], 0.1).unwrap();
    assert!(
        none.intersections(&PARABOLA).unwrap().is_empty()
            && none.mutual_intersections().unwrap().is_empty()
    );
    let huge = CurveIndex::new([CircularArc::circle([0.0; 2], 0.99e60)], 1e59).unwrap();
    assert_eq!(huge.intersections(&Segment::new([-1e60; 2], [1e60; 2])).unwrap().len(), 2);
}
