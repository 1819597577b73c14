//! The area of a triangle, with an exact sign and 14 digits however thin or far from zero it is.

use orthant_geom::{Orientation, orient2d};

use crate::Xy;

/// How many times smaller than its two products a determinant may be, and still be taken from plain
/// arithmetic. More would lose digits, and less would send ordinary triangles the slow way.
pub(super) const MOST_CANCELLATION: f64 = 32.0;
/// The same for the compensated determinant, whose error is under 4ε² of its products.
const MOST_COMPENSATED_CANCELLATION: f64 = 1.0 / f64::EPSILON;

/// A rounded result, and exactly what the rounding took away.
type WithError = [f64; 2];

/// Twice the area: positive if the corners turn counter-clockwise, and 0 if they are on one line
/// or the area underflows.
#[inline]
pub(super) fn doubled_area([a, b, c]: [Xy; 3]) -> f64 {
    let (u, v) = (a - c, b - c);
    let (left, right) = (u[0] * v[1], u[1] * v[0]);
    let (area, products) = (left - right, left.abs() + right.abs());
    if products <= MOST_CANCELLATION * area.abs() { area } else { compensated([a, b, c]) }
}

/// The same, with the rounding errors of the differences and the products added back.
#[cold]
fn compensated([a, b, c]: [Xy; 3]) -> f64 {
    let [u, v] = [a, b].map(|corner| [0, 1].map(|axis| sum(corner[axis], -c[axis])));
    let ([[ux, ux_error], [uy, uy_error]], [[vx, vx_error], [vy, vy_error]]) = (u, v);
    let ([left, left_error], [right, right_error]) = (product(ux, vy), product(uy, vx));
    let of_differences = (ux * vy_error + ux_error * vy) - (uy * vx_error + uy_error * vx);
    let area = (left - right) + ((left_error - right_error) + of_differences);
    let products = left.abs() + right.abs();
    if area.is_normal() && products <= MOST_COMPENSATED_CANCELLATION * area.abs() {
        return area;
    }
    // The sign is asked apart, as it survives underflow.
    match orient2d(a, b, c) {
        Orientation::CounterClockwise => exact_cross(u, v).abs(),
        Orientation::Collinear => 0.0,
        Orientation::Clockwise => -exact_cross(u, v).abs(),
    }
}

/// The cross product, rounded only once all that cancels has done so.
fn exact_cross([ux, uy]: [WithError; 2], [vx, vy]: [WithError; 2]) -> f64 {
    let terms =
        |a: WithError, b: WithError| a.into_iter().flat_map(move |a| b.map(|b| product(a, b)));
    // Shewchuk's expansion: parts whose bits do not overlap, the least first.
    let mut parts = [0.0; 16];
    for (len, mut carry) in terms(ux, vy).chain(terms(uy, vx.map(|x| -x))).flatten().enumerate() {
        for part in &mut parts[..len] {
            [carry, *part] = sum(carry, *part);
        }
        parts[len] = carry;
    }
    parts.iter().sum()
}

fn sum(a: f64, b: f64) -> WithError {
    let rounded = a + b;
    let b_taken = rounded - a;
    [rounded, (a - (rounded - b_taken)) + (b - b_taken)]
}

fn product(a: f64, b: f64) -> WithError {
    let rounded = a * b;
    [rounded, a.mul_add(b, -rounded)]
}
