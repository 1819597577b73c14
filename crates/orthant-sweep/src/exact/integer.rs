//! The last tier: a coordinate as a fraction of big integers, times a power of two.

use core::cmp::Ordering;
use core::ops::{Add, Mul, Sub};

use num_bigint::{BigInt, Sign};
use orthant_geom::Scalar;

use super::Site;
use super::wide::Wide;
use crate::edge::Xy;

/// The bits kept of a quotient before it is rounded: a few more than a float has.
const QUOTIENT_BITS: i64 = 62;
/// With coordinates below 2ᵇ, the difference that orders two fractions is below 2⁵ᵇ⁺⁷.
const NARROW_BITS: i32 = (Wide::BITS - 7) / 5;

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

/// The points that define a site. A vertex is given as many as a crossing, all alike.
fn points(site: &Site) -> [Xy; 4] {
    match site {
        &Site::Vertex(point) => [point; 4],
        Site::Crossing([one, other]) => [one.start, one.end, other.start, other.end],
    }
}

/// The exponent of the greatest power of two that divides every coordinate, up to a float's own.
#[inline]
pub(super) fn common_exponent(points: &[Xy]) -> i32 {
    let exponents = points.as_flattened().iter().map(|&value| odd_and_exponent(value).1);
    exponents.fold(f64::MAX_EXP - 1, i32::min)
}

/// One coordinate over `2^exponent`, as a numerator and a denominator of either sign. `shifted`
/// makes an integer from an odd one and a power of two.
fn fraction<I>(site: &Site, axis: usize, exponent: i32, shifted: impl Fn(i64, i32) -> I) -> [I; 2]
where
    for<'a> &'a I: Add<Output = I> + Sub<Output = I> + Mul<Output = I>,
{
    let integer = |value: f64| match odd_and_exponent(value) {
        (0, _) => shifted(0, 0),
        (odd, own) => shifted(odd, own - exponent),
    };
    let (one, other) = match site {
        Site::Vertex(point) => return [integer(point[axis]), shifted(1, 0)],
        Site::Crossing([one, other]) => (one, other),
    };
    let integers = |[x, y]: Xy| [integer(x), integer(y)];
    let step = |from: &[I; 2], to: &[I; 2]| [&to[0] - &from[0], &to[1] - &from[1]];
    let (start, from) = (integers(one.start), integers(other.start));
    let (along, across) = (step(&start, &integers(one.end)), step(&from, &integers(other.end)));
    let cross = |[x, y]: &[I; 2]| &(x * &across[1]) - &(y * &across[0]);
    let (part, whole) = (cross(&step(&start, &from)), cross(&along));
    [&(&start[axis] * &whole) + &(&along[axis] * &part), whole]
}

fn big(odd: i64, shift: i32) -> BigInt {
    BigInt::from(odd) << shift
}

/// The order of one coordinate of two points.
#[cold]
pub(super) fn order_along(sites: &[Site; 2], axis: usize) -> Ordering {
    let points = [points(&sites[0]), points(&sites[1])];
    let exponent = common_exponent(points.as_flattened());
    let is_narrow = |&value: &f64| {
        let (_, own, _) = decode(value);
        value == 0.0 || i32::from(own) + f64::MANTISSA_DIGITS as i32 - exponent <= NARROW_BITS
    };
    if points.as_flattened().as_flattened().iter().all(is_narrow) {
        let wide = |odd: i64, shift: i32| Wide::new(i128::from(odd) << shift);
        order_by::<Wide>(|index| fraction::<Wide>(&sites[index], axis, exponent, wide), Wide::sign)
    } else {
        let sign = |value: BigInt| value.cmp(&BigInt::ZERO);
        order_by::<BigInt>(|index| fraction::<BigInt>(&sites[index], axis, exponent, big), sign)
    }
}

/// The order of two fractions, by multiplying across.
fn order_by<I>(fraction: impl Fn(usize) -> [I; 2], sign: impl Fn(I) -> Ordering) -> Ordering
where
    for<'a> &'a I: Sub<Output = I> + Mul<Output = I>,
{
    let ([one, one_whole], [other, other_whole]) = (fraction(0), fraction(1));
    let order = sign(&(&one * &other_whole) - &(&other * &one_whole));
    if sign(one_whole) == sign(other_whole) { order } else { order.reverse() }
}

/// The `T` nearest to one coordinate, ties to even.
#[cold]
pub(super) fn rounded<T: Scalar>(site: &Site, axis: usize) -> T {
    let exponent = common_exponent(&points(site));
    let [numerator, denominator] = fraction::<BigInt>(site, axis, exponent, big);
    let sign = numerator.sign() * denominator.sign();
    let (numerator, denominator) = (numerator.into_parts().1, denominator.into_parts().1);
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

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::edge::Edge;

    #[test]
    fn order_is_right_on_both_sides_of_the_fixed_width() {
        let mut rng = StdRng::seed_from_u64(1);
        for bits in (NARROW_BITS - 20..NARROW_BITS + 10).flat_map(|bits| [bits; 50]) {
            let mut far = || rng.random_range(0.5..1.0) * (1u128 << bits) as f64;
            // The 1 keeps the grain fine, so the integers are as long as they can be.
            let sites = [(); 2].map(|()| {
                let rising = Edge { start: [-far(), -far()], end: [far(), far()] };
                Site::Crossing([rising, Edge { start: [-far(), far()], end: [1.0, -far()] }])
            });
            for axis in 0..2 {
                let [one, other] = sites.map(|site| rounded::<f64>(&site, axis));
                assert_eq!(order_along(&sites, axis), one.total_cmp(&other));
                assert_eq!(order_along(&[sites[0]; 2], axis), Ordering::Equal);
            }
        }
    }
}
