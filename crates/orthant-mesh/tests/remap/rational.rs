//! Areas in rationals, by clipping polygons in the plane's own coordinates, which the crate never does.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::inputs::Xy;

pub type Exact = [BigRational; 2];

pub fn exact(points: &[Xy]) -> Vec<Exact> {
    points.iter().map(|point| point.map(|value| BigRational::from_float(value).unwrap())).collect()
}

fn sides(ring: &[Exact]) -> impl Iterator<Item = (&Exact, &Exact)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// Twice the area, and negative if the ring is clockwise.
pub fn shoelace(ring: &[Exact]) -> BigRational {
    sides(ring).map(|(a, b)| &a[0] * &b[1] - &a[1] * &b[0]).sum()
}

pub fn area(ring: &[Exact]) -> f64 {
    shoelace(ring).abs().to_f64().unwrap() / 2.0
}

fn height(a: &Exact, b: &Exact, point: &Exact) -> BigRational {
    (&b[0] - &a[0]) * (&point[1] - &a[1]) - (&b[1] - &a[1]) * (&point[0] - &a[0])
}

/// Whether a convex ring has area and holds a point.
pub fn holds(ring: &[Exact], point: &Exact) -> bool {
    let winding = shoelace(ring).signum();
    !winding.is_zero() && sides(ring).all(|(a, b)| height(a, b, point).signum() != -&winding)
}

/// What a convex window leaves of a ring, by Sutherland and Hodgman's method.
pub fn common_part(ring: &[Exact], window: &[Exact]) -> Vec<Exact> {
    let winding = shoelace(window).signum();
    let mut ring = if winding.is_zero() { Vec::new() } else { ring.to_vec() };
    for (a, b) in sides(window) {
        let heights: Vec<_> = ring.iter().map(|point| height(a, b, point) * &winding).collect();
        let mut kept = Vec::new();
        for (at, (from, to)) in sides(&ring).enumerate() {
            let (start, end) = (&heights[at], &heights[(at + 1) % ring.len()]);
            if !start.is_negative() {
                kept.push(from.clone());
            }
            if (start.signum() * end.signum()).is_negative() {
                let along = start / (start - end);
                kept.push([0, 1].map(|axis| &from[axis] + (&to[axis] - &from[axis]) * &along));
            }
        }
        ring = kept;
    }
    ring
}
