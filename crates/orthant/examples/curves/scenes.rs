//! The made-up input, with a curve of a user's own.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use orthant::skd::curves::{Bezier, BezierPatch, CircularArc, Curve, Trimmed};
use orthant::{Error, Point, Polygon, Segment, Vector};

use crate::support::solids::Mesh;

pub type PlaneCurve = Box<dyn Curve<2> + Sync>;

/// Two cubics that cross nine times, two circles that touch, a line that touches one and crosses the
/// other, and an arc that lies on the first.
pub fn plane_curves() -> Result<Vec<PlaneCurve>, Error> {
    let cubic = [[-1.0, -1.05], [-1.0 / 3.0, 4.2], [1.0 / 3.0, -4.2], [1.0, 1.05]];
    Ok(vec![
        Box::new(Bezier::new(cubic)?),
        Box::new(Bezier::new(cubic.map(|[x, y]| [y, x]))?),
        Box::new(CircularArc::circle([2.2, 0.0], 0.6)),
        Box::new(CircularArc::circle([3.7, 0.0], 0.9)),
        Box::new(Segment::new([1.4, 0.6], [4.7, 0.6])),
        Box::new(CircularArc::new([2.2, 0.0], 0.6, PI, 2.0)),
    ])
}

/// A spring that lies along x, across the unit cube.
pub struct Coil;

impl Coil {
    const RADIUS: f64 = 0.25;
    const TURNS: f64 = 5.0;
}

impl Curve<3> for Coil {
    fn point(&self, t: f64) -> Point<f64, 3> {
        let (sin, cos) = (Self::TURNS * TAU * t).sin_cos();
        Point::new([t, 0.5 + Self::RADIUS * sin, 0.5 + Self::RADIUS * cos])
    }

    fn derivative(&self, t: f64) -> Vector<f64, 3> {
        let (sin, cos) = (Self::TURNS * TAU * t).sin_cos();
        let speed = Self::RADIUS * Self::TURNS * TAU;
        Vector::new([1.0, speed * cos, -speed * sin])
    }

    fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
        Self::RADIUS * (Self::TURNS * TAU).powi(2)
    }
}

/// A gentle dome over the unit square, with a hole that the coil passes through.
pub fn trimmed_patch() -> Result<Trimmed<BezierPatch>, Error> {
    let row = |y: f64, z: f64| [[0.0, y, 0.45], [0.5, y, z], [1.0, y, 0.45]];
    let dome = BezierPatch::new([row(0.0, 0.45), row(0.5, 0.8), row(1.0, 0.45)])?;
    let outline = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let hole = [[0.28, 0.1], [0.82, 0.1], [0.82, 0.45], [0.28, 0.45]];
    Ok(Trimmed::new(dome, Polygon::from_rings([outline, hole])?))
}

pub fn mesh() -> Mesh {
    Mesh::ring(12)
}
