//! The area of a triangle, with an exact sign and 14 digits however thin or far from zero it is.

use orthant_geom::{Orientation, orient2d};

use crate::Xy;

/// How many times smaller than its two products a determinant may be, and still be taken from plain
/// arithmetic. More would lose digits, and less would send ordinary triangles the slow way.
pub(super) const MOST_CANCELLATION: f64 = 32.0;
/// A bound on the error of the compensated determinant, over the magnitudes of its products.
const COMPENSATED_ERROR: f64 = 16.0 * f64::EPSILON * f64::EPSILON;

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
    let [(ux, ux_error), (uy, uy_error)] = [0, 1].map(|axis| difference(a[axis], c[axis]));
    let [(vx, vx_error), (vy, vy_error)] = [0, 1].map(|axis| difference(b[axis], c[axis]));
    let (left, right) = (ux * vy, uy * vx);
    let of_products = ux.mul_add(vy, -left) - uy.mul_add(vx, -right);
    let of_differences = (ux * vy_error + ux_error * vy) - (uy * vx_error + uy_error * vx);
    let area = (left - right) + (of_products + of_differences);
    if area.abs() > COMPENSATED_ERROR * (left.abs() + right.abs()) + f64::MIN_POSITIVE {
        return area;
    }
    match orient2d(a, b, c) {
        Orientation::CounterClockwise => area.abs(),
        Orientation::Collinear => 0.0,
        Orientation::Clockwise => -area.abs(),
    }
}

/// `a - b` rounded, and exactly what the rounding took away.
fn difference(a: f64, b: f64) -> (f64, f64) {
    let rounded = a - b;
    let b_taken = a - rounded;
    (rounded, (a - (rounded + b_taken)) + (b_taken - b))
}
