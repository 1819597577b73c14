//! Arcs of circles.

use core::f64::consts::TAU;
use core::ops::RangeInclusive;

use num_traits::Float;
use orthant_geom::{Point, Vector};

use super::Curve;
use crate::checksum::checksum_as;
use crate::geometry::cross;

/// An arc of a circle, run through at constant speed as the parameter goes from 0 to 1. Angles are
/// in radians. Making one cannot fail: a search checks it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CircularArc<const D: usize> {
    center: Point<f64, D>,
    /// From the centre to the start, and to a quarter turn on.
    spokes: [Vector<f64, D>; 2],
    sweep: f64,
}

impl CircularArc<2> {
    /// The arc that starts at `start_angle` from the x axis and turns by `sweep`, counter-clockwise
    /// if that is positive.
    pub fn new(center: impl Into<[f64; 2]>, radius: f64, start_angle: f64, sweep: f64) -> Self {
        let (sin, cos) = Float::sin_cos(start_angle);
        let spokes = [[cos, sin], [-sin, cos]].map(|spoke| Vector::new(spoke) * radius);
        Self { center: Point::new(center), spokes, sweep }
    }

    /// A whole circle, counter-clockwise from its rightmost point.
    pub fn circle(center: impl Into<[f64; 2]>, radius: f64) -> Self {
        Self::new(center, radius, 0.0, TAU)
    }
}

impl CircularArc<3> {
    /// The path of `start` as it turns by `sweep`, right-handed, about the line through `pivot`
    /// along `axis`. An axis of no length gives points that are NaN.
    pub fn about_axis(
        pivot: impl Into<[f64; 3]>,
        axis: impl Into<[f64; 3]>,
        start: impl Into<[f64; 3]>,
        sweep: f64,
    ) -> Self {
        let (pivot, start, axis) = (Point::new(pivot), Point::new(start), Vector::new(axis));
        let axis = axis * (1.0 / axis.length());
        let center = pivot + axis * axis.dot(start - pivot);
        let spoke = start - center;
        let ahead = cross(&axis.coords(), &spoke.coords());
        Self { center, spokes: [spoke, ahead.into()], sweep }
    }
}

impl<const D: usize> Curve<D> for CircularArc<D> {
    fn point(&self, t: f64) -> Point<f64, D> {
        let (sin, cos) = Float::sin_cos(self.sweep * t);
        self.center + (self.spokes[0] * cos + self.spokes[1] * sin)
    }

    fn derivative(&self, t: f64) -> Vector<f64, D> {
        let (sin, cos) = Float::sin_cos(self.sweep * t);
        (self.spokes[1] * cos - self.spokes[0] * sin) * self.sweep
    }

    fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
        self.spokes[0].length() * self.sweep * self.sweep
    }

    fn rounding_error(&self) -> f64 {
        // A short arc of a large circle may be near the origin, where centre and spoke cancel.
        2.0 * f64::EPSILON * self.spokes[0].length()
    }

    checksum_as!(CircularArc, |arc| (arc.center, arc.spokes, arc.sweep));
}
