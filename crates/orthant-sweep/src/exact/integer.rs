//! The last tier: a coordinate as a fraction of big integers, times a power of two.

use core::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use orthant_geom::Scalar;

use super::Site;

/// The bits kept of a quotient before it is rounded: a few more than a float has.
const QUOTIENT_BITS: i64 = 62;

/// `value` as an odd integer times a power of two. Every power divides zero.
#[inline]
pub(super) fn odd_and_exponent(value: f64) -> (i64, i32) {
    let (mantissa, exponent, sign) = decode(value);
    match mantissa.trailing_zeros() {
        u64::BITS => (0, i32::MAX),
        zeros => ((mantissa >> zeros) as i64 * i64::from(sign), i32::from(exponent) + zeros as i32),
    }
}

#[inline]
fn decode<T: Scalar>(value: T) -> (u64, i16, i8) {
    value.integer_decode()
}

/// `numerator / denominator * 2^exponent`, with a positive denominator.
struct Fraction {
    numerator: BigInt,
    denominator: BigInt,
    exponent: i32,
}

impl Fraction {
    fn of(site: &Site, axis: usize) -> Self {
        let points = match site {
            Site::Vertex(point) => {
                let (odd, exponent) = odd_and_exponent(point[axis]);
                let exponent = if odd == 0 { 0 } else { exponent };
                return Self { numerator: odd.into(), denominator: 1.into(), exponent };
            }
            Site::Crossing([one, other]) => [one.start, one.end, other.start, other.end],
        };
        let parts = points.map(|point| point.map(odd_and_exponent));
        let exponent = parts.as_flattened().iter().map(|part| part.1).fold(i32::MAX, i32::min);
        let integer = |(odd, own): (i64, i32)| match odd {
            0 => BigInt::ZERO,
            _ => BigInt::from(odd) << (own - exponent),
        };
        let [start, end, from, to] = parts.map(|point| point.map(integer));
        let step_to = |[x, y]: &[BigInt; 2]| [x - &start[0], y - &start[1]];
        let (along, across) = (step_to(&end), [&to[0] - &from[0], &to[1] - &from[1]]);
        // The two cross products have one sign, since the crossing is ahead of `start`.
        let cross =
            |[x, y]: &[BigInt; 2]| BigInt::from((x * &across[1] - y * &across[0]).into_parts().1);
        let (part, whole) = (cross(&step_to(&from)), cross(&along));
        let numerator = &start[axis] * &whole + &along[axis] * part;
        Self { numerator, denominator: whole, exponent }
    }
}

/// The order of one coordinate of two points.
#[cold]
pub(super) fn order_along(sites: &[Site; 2], axis: usize) -> Ordering {
    let [one, other] = sites.each_ref().map(|site| Fraction::of(site, axis));
    let least = one.exponent.min(other.exponent);
    let left = (one.numerator * other.denominator) << (one.exponent - least);
    left.cmp(&((other.numerator * one.denominator) << (other.exponent - least)))
}

/// The `T` nearest to one coordinate, ties to even.
#[cold]
pub(super) fn rounded<T: Scalar>(site: &Site, axis: usize) -> T {
    let Fraction { numerator, denominator, exponent } = Fraction::of(site, axis);
    let ((sign, numerator), (_, denominator)) = (numerator.into_parts(), denominator.into_parts());
    let shift = QUOTIENT_BITS + denominator.bits() as i64 - numerator.bits() as i64;
    let (numerator, denominator) = (numerator << shift.max(0), denominator << (-shift).max(0));
    let quotient = &numerator / &denominator;
    // A remainder sets the lowest bit, so that what is just above a tie is not taken for one.
    let is_inexact = &quotient * denominator != numerator;
    let quotient = quotient.iter_u64_digits().next().unwrap_or(0) | u64::from(is_inexact);
    let magnitude = nearest::<T>(quotient, exponent - shift as i32);
    T::from_f64(if sign == Sign::Minus { 0.0 - magnitude } else { magnitude })
}

/// The `T` nearest to `integer * 2^exponent`, where `integer` is zero or has more bits than a `T`.
fn nearest<T: Scalar>(integer: u64, exponent: i32) -> f64 {
    let exponent_of = |power: T| odd_and_exponent(power.into()).1;
    let digits = 1 - exponent_of(T::epsilon());
    let finest = exponent_of(T::min_positive_value() * T::epsilon());
    let bits = (u64::BITS - integer.leading_zeros()) as i32;
    let dropped = (bits - digits).max(finest - exponent);
    if integer == 0 || dropped > bits {
        return 0.0;
    }
    let is_odd = integer >> dropped & 1;
    let kept = (integer + (1 << (dropped - 1)) - 1 + is_odd) >> dropped;
    // In two steps, as the whole power may be subnormal. Both are exact.
    let power = |exponent: i32| f64::from_bits(((exponent + f64::MAX_EXP - 1) as u64) << 52);
    let scale = exponent + dropped;
    kept as f64 * power(scale / 2) * power(scale - scale / 2)
}
