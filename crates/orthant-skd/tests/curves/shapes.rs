//! Shapes of a user's own, and comparing what is found with what should be.

use std::f64::consts::{PI, TAU};
use std::fmt::Debug;
use std::ops::RangeInclusive;

use orthant_geom::{Aabb, Point, Vector};
use orthant_skd::curves::{Curve, Intersection, ParametricSurface};

/// The pieces must not change an answer: from a whole shape in one, to hundreds.
pub const DEVIATIONS: [f64; 3] = [1e3, 0.05, 1e-3];

/// Of radius 1 about the z axis, rising by `rise` a radian.
pub struct Helix {
    pub rise: f64,
    pub angles: RangeInclusive<f64>,
}

impl Curve<3> for Helix {
    fn domain(&self) -> RangeInclusive<f64> {
        self.angles.clone()
    }

    fn point(&self, t: f64) -> Point<f64, 3> {
        assert!(self.angles.contains(&t), "{t} is outside the domain");
        Point::new([t.cos(), t.sin(), self.rise * t])
    }

    fn derivative(&self, t: f64) -> Vector<f64, 3> {
        Vector::new([-t.sin(), t.cos(), self.rise])
    }

    fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
        1.0
    }
}

/// About the origin, by longitude and by the angle from the top. It has a seam and two poles, and
/// its bounds are the laziest that hold.
#[derive(Clone, Copy)]
pub struct Sphere(pub f64);

impl ParametricSurface for Sphere {
    fn domain(&self) -> Aabb<f64, 2> {
        Aabb::new([0.0, 0.0], [TAU, PI])
    }

    fn point(&self, [u, v]: [f64; 2]) -> Point<f64, 3> {
        assert!(self.domain().contains_point([u, v]), "{u}, {v} is outside the domain");
        Point::new([u.cos() * v.sin(), u.sin() * v.sin(), v.cos()].map(|unit| unit * self.0))
    }

    fn derivatives(&self, [u, v]: [f64; 2]) -> [Vector<f64, 3>; 2] {
        let by_u = [-u.sin() * v.sin(), u.cos() * v.sin(), 0.0];
        let by_v = [u.cos() * v.cos(), u.sin() * v.cos(), -v.sin()];
        [by_u, by_v].map(|unit| Vector::new(unit) * self.0)
    }

    fn second_derivative_bounds(&self, _: Aabb<f64, 2>) -> [f64; 3] {
        [self.0; 3]
    }
}

/// An intersection, by the query curve's parameter.
#[derive(Clone, Copy, Debug)]
pub enum Expect {
    Cross(f64),
    Touch(f64),
    Share(f64, f64),
}

#[track_caller]
pub fn assert_found<P: Copy + Debug, const D: usize>(
    found: &[Intersection<P, D>],
    expected: &[Expect],
    within: f64,
) {
    let is_near = |a: f64, b: f64| (a - b).abs() <= within;
    let agrees = |pair: (&Intersection<P, D>, &Expect)| match pair {
        (Intersection::Point(at), &Expect::Cross(t)) => is_near(at.t, t),
        (Intersection::Tangency(at), &Expect::Touch(t)) => is_near(at.t, t),
        (Intersection::Stretch(a, b), &Expect::Share(s, t)) => is_near(a.t, s) && is_near(b.t, t),
        _ => false,
    };
    let is_right = found.len() == expected.len() && found.iter().zip(expected).all(agrees);
    assert!(is_right, "found {found:?}, expected {expected:?}");
}
