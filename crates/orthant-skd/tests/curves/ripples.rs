//! Shapes that wave so faintly or so finely that samples of them can mislead.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use orthant_geom::{Aabb, Point, Segment, Vector};
use orthant_skd::curves::{Bezier, Curve, CurveIndex, ParametricSurface, SurfaceIndex};

use crate::shapes::Expect::{self, Cross};
use crate::shapes::{DEVIATIONS, assert_found};

/// The graph over x from 0 to 1 of `scale` times the product of x less each root, on top of
/// the parabola `lift` + `bend` × x².
fn polynomial(roots: &[f64], scale: f64, lift: f64, bend: f64) -> Bezier<2> {
    let mut heights = vec![scale];
    for root in roots {
        let degree = heights.len();
        let raised = |i: usize| {
            let lower = if i > 0 { heights[i - 1] * (1.0 - root) * i as f64 } else { 0.0 };
            let upper = heights.get(i).map_or(0.0, |height| -height * root * (degree - i) as f64);
            (lower + upper) / degree as f64
        };
        heights = (0..=degree).map(raised).collect();
    }
    let degree = roots.len() as f64;
    let control = |(i, height): (f64, f64)| {
        [i / degree, height + lift + bend * i * (i - 1.0) / (degree * (degree - 1.0))]
    };
    Bezier::new((0..).map(|i: u32| f64::from(i)).zip(heights).map(control).collect::<Vec<_>>())
        .unwrap()
}

/// Where a function on 0 to 1 changes sign, by a fine scan and bisection.
fn crossings(height: impl Fn(f64) -> f64) -> Vec<Expect> {
    let steps = (0..5_003).map(|i| [i, i + 1].map(|i| f64::from(i) / 5_003.0));
    let bisect = |[mut low, mut high]: [f64; 2]| {
        for _ in 0..40 {
            let middle = 0.5 * (low + high);
            *(if height(low) * height(middle) > 0.0 { &mut low } else { &mut high }) = middle;
        }
        Cross(low)
    };
    steps.filter(|&[low, high]| height(low) * height(high) < 0.0).map(bisect).collect()
}

/// Each of the two has x for its parameter, so either as the query finds the same.
#[track_caller]
fn check_against_the_axis(graph: &(dyn Curve<2> + Sync), expected: &[Expect]) {
    let axis: &(dyn Curve<2> + Sync) = &Segment::new([0.0, 0.0], [1.0, 0.0]);
    assert!(!expected.is_empty());
    for deviation in DEVIATIONS {
        for (query, target) in [(graph, axis), (axis, graph)] {
            let index = CurveIndex::new([target], deviation).unwrap();
            assert_found(&index.intersections(&query).unwrap(), expected, 1e-7);
        }
    }
}

const QUARTERS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

#[test]
fn a_faint_wave_with_evenly_spaced_roots_is_not_a_stretch() {
    check_against_the_axis(&polynomial(&QUARTERS, 1e-3, 0.0, 0.0), &QUARTERS.map(Cross));
}

#[test]
fn a_faint_wave_that_is_level_at_even_steps_still_crosses() {
    let twice = [QUARTERS, QUARTERS].concat();
    for graph in [polynomial(&QUARTERS, 1e-3, 1e-7, 0.0), polynomial(&twice, -3e-2, 5e-9, 0.0)] {
        check_against_the_axis(&graph, &crossings(|x| graph.point(x).y()));
    }
}

#[test]
fn a_faint_wave_on_a_bend_crosses_it_at_each_root() {
    // Every 97th choice of roots among the twelfths.
    for choice in (3_u32..1 << 13).step_by(97).filter(|choice| choice.count_ones() > 1) {
        let roots: Vec<f64> =
            (0..13).filter(|i| choice >> i & 1 == 1).map(|i| f64::from(i) / 12.0).collect();
        let bend = [0.0, 0.005, 1.0][choice as usize % 3];
        let base = CurveIndex::new([polynomial(&[0.0; 2], 0.0, 0.0, bend)], 0.05).unwrap();
        let found = base.intersections(&polynomial(&roots, 1e-2, 0.0, bend)).unwrap();
        let places: Vec<f64> = found.iter().flat_map(|it| [it.start().t, it.end().t]).collect();
        let is_at = |(ends, root): (&[f64], &f64)| ends.iter().all(|t| (t - root).abs() < 1e-6);
        let is_right = found.len() == roots.len() && places.chunks(2).zip(&roots).all(is_at);
        assert!(is_right, "{roots:?} on {bend}: {found:?}");
    }
}

/// The height `amplitude` × (cos(`pace` × x) + `lift`), as a graph or as a long corrugated sheet.
struct Wave {
    amplitude: f64,
    pace: f64,
    lift: f64,
}

impl Wave {
    const SHEET_LENGTH: f64 = 100.0;

    fn height(&self, x: f64) -> f64 {
        self.amplitude * ((self.pace * x).cos() + self.lift)
    }

    fn slope(&self, x: f64) -> f64 {
        -self.amplitude * self.pace * (self.pace * x).sin()
    }

    fn bend(&self) -> f64 {
        self.amplitude * self.pace * self.pace
    }
}

impl Curve<2> for Wave {
    fn point(&self, x: f64) -> Point<f64, 2> {
        Point::new([x, self.height(x)])
    }

    fn derivative(&self, x: f64) -> Vector<f64, 2> {
        Vector::new([1.0, self.slope(x)])
    }

    fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
        self.bend()
    }
}

impl ParametricSurface for Wave {
    fn point(&self, [u, v]: [f64; 2]) -> Point<f64, 3> {
        Point::new([u, Self::SHEET_LENGTH * v, self.height(u)])
    }

    fn derivatives(&self, [u, _]: [f64; 2]) -> [Vector<f64, 3>; 2] {
        [[1.0, 0.0, self.slope(u)], [0.0, Self::SHEET_LENGTH, 0.0]].map(Vector::new)
    }

    fn second_derivative_bounds(&self, _: Aabb<f64, 2>) -> [f64; 3] {
        [self.bend(), 0.0, 0.0]
    }
}

#[test]
fn a_faint_ripple_of_any_period_crosses_twice_in_each() {
    for periods in [1, 3, 4, 7, 8, 13, 16, 21] {
        let wave = Wave { amplitude: 1e-6, pace: f64::from(periods) * TAU, lift: 0.6 };
        check_against_the_axis(&wave, &crossings(|x| wave.height(x)));
    }
}

#[test]
fn a_line_crosses_each_fold_of_a_long_corrugated_sheet() {
    let line = Segment::new([0.0, 37.0, 0.0], [1.0, 37.0, 0.0]);
    for (folds, steepest) in [(8, 0.3), (8, 1.0), (11, 5.0), (31, 0.3), (33, 1.0), (45, 5.0)] {
        let pace = f64::from(folds) * PI;
        let sheet = Wave { amplitude: steepest / pace, pace, lift: 0.6 };
        let expected = crossings(|x| sheet.height(x));
        for deviation in [1e3, 0.05] {
            let found = SurfaceIndex::new([&sheet], deviation).unwrap().intersections(&line);
            assert_found(&found.unwrap(), &expected, 1e-9);
        }
    }
}
