//! The last tier: determinants in big integers.
//!
//! Every finite float is an integer times a power of two. Scaling all coordinates by one power of
//! two makes them integers, and keeps the sign of a determinant.

use core::array;
use core::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Float;

/// The sign of `(b - a) × (c - a)`, or `Equal` if a coordinate is not finite.
pub(super) fn area_sign(points: [[f64; 2]; 3]) -> Ordering {
    let Some([a, b, c]) = to_integers(points) else { return Ordering::Equal };
    let (u, v) = (difference(&b, &a), difference(&c, &a));
    (&u[0] * &v[1]).cmp(&(&u[1] * &v[0]))
}

/// The sign of `(b - a) × (c - a) · (d - a)`, or `Equal` if a coordinate is not finite.
#[cold]
pub(super) fn volume_sign(points: [[f64; 3]; 4]) -> Ordering {
    let Some([a, b, c, d]) = to_integers(points) else { return Ordering::Equal };
    let (u, v, w) = (difference(&b, &a), difference(&c, &a), difference(&d, &a));
    let term = |i: usize, j: usize, k: usize| (&u[j] * &v[k] - &u[k] * &v[j]) * &w[i];
    (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)).cmp(&BigInt::ZERO)
}

fn difference<const D: usize>(a: &[BigInt; D], b: &[BigInt; D]) -> [BigInt; D] {
    array::from_fn(|axis| &a[axis] - &b[axis])
}

fn to_integers<const D: usize, const N: usize>(points: [[f64; D]; N]) -> Option<[[BigInt; D]; N]> {
    let coordinates = points.as_flattened();
    if !coordinates.iter().all(|value| value.is_finite()) {
        return None;
    }
    let nonzero = coordinates.iter().filter(|&&value| value != 0.0);
    let least_exponent = nonzero.map(|value| value.integer_decode().1).min().unwrap_or(0);
    let to_integer = |value: f64| {
        let (mantissa, exponent, sign) = value.integer_decode();
        (BigInt::from(mantissa) * sign) << (exponent - least_exponent).max(0)
    };
    Some(points.map(|point| point.map(to_integer)))
}
