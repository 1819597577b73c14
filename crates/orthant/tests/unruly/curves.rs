//! Parametric curves.

use std::ops::RangeInclusive;

use orthant::geom::Cause;
use orthant::skd::curves::{CircularArc, Curve, CurveIndex};
use orthant::*;

use crate::whim::{Whim, assert_ids_below, whims};

struct Unruly<'a>(CircularArc<2>, &'a Whim);

impl Curve<2> for Unruly<'_> {
    fn domain(&self) -> RangeInclusive<f64> {
        let [start, end] = self.1.numbers([0.0, 1.0]);
        start..=end
    }

    fn point(&self, t: f64) -> Point<f64, 2> {
        self.1.point(self.0.point(t))
    }

    fn derivative(&self, t: f64) -> Vector<f64, 2> {
        self.1.numbers(self.0.derivative(t).coords()).into()
    }

    fn second_derivative_bound(&self, range: RangeInclusive<f64>) -> f64 {
        self.1.number(self.0.second_derivative_bound(range))
    }
}

#[test]
fn an_index_outlives_curves_that_misbehave() {
    for (_, whim) in whims(5) {
        let circle = |x: f64, radius: f64| Unruly(CircularArc::circle([x, 0.0], radius), &whim);
        // The query crosses one, touches one and lies along one.
        let index =
            CurveIndex::new([circle(1.0, 2.0), circle(3.0, 1.0), circle(0.0, 2.0)], 0.1).unwrap();
        let (query, honest) = (circle(0.0, 2.0), CircularArc::circle([0.0; 2], 2.0));
        let right = index.intersections(&query).unwrap();
        for mood in whim.moods(5000) {
            for curve in [&query as &dyn Curve<2>, &honest] {
                let found = whim.during(mood, || index.intersections(curve).unwrap_or_default());
                assert_ids_below(3, found.iter().flatten().map(|it| it.start().id));
            }
        }
        assert_eq!(index.intersections(&query).unwrap(), right);
    }
}

#[test]
fn a_curve_whose_pieces_never_shrink_is_refused() {
    /// A straight line, whose derivative is right only where it is first asked for.
    struct Racing;

    impl Curve<2> for Racing {
        fn point(&self, t: f64) -> Point<f64, 2> {
            Point::new([t, t])
        }

        fn derivative(&self, t: f64) -> Vector<f64, 2> {
            Vector::new([if t == 0.5 { 1.0 } else { 1e100 }; 2])
        }

        fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
            0.0
        }
    }

    let specks = (0..20).map(|i| CircularArc::circle([0.04 * f64::from(i), 0.9], 1e-4));
    let error = CurveIndex::new(specks, 0.1).unwrap().intersections(&Racing).unwrap_err();
    assert_eq!(error.cause(), Cause::TooManyPieces { limit: 1 << 20 });
}
