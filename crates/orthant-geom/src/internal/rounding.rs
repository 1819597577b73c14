//! Bounds on the rounding of the distance formulas, with which a search prunes and loses nothing.

use crate::Scalar;

/// The greatest squared distance whose square root is at most `radius`. Comparing squares with it
/// gives the same answers as comparing distances with the radius. Nothing is at or below the result
/// for a negative or NaN radius.
#[inline]
pub fn squared_reach<T: Scalar>(radius: T) -> T {
    let square = radius * radius;
    if radius > underflow_distance() && square < T::max_value() {
        // The squares whose root rounds to `radius` end less than two steps above this one.
        let next = square.step_up();
        return if next.sqrt() <= radius { next } else { square };
    }
    extreme_squared_reach(radius)
}

#[cold]
fn extreme_squared_reach<T: Scalar>(radius: T) -> T {
    if radius.is_nan() || radius < T::zero() {
        return -T::one();
    }
    let mut square = radius * radius;
    // Each loop takes a step or two.
    while square.sqrt() > radius {
        square = square.step_down();
    }
    while square < T::infinity() && square.step_up().sqrt() <= radius {
        square = square.step_up();
    }
    square
}

/// A bound on every squared distance whose square root is at most that of `square`.
#[inline]
pub fn squared_reach_bound<T: Scalar>(square: T) -> T {
    square * (T::one() + T::epsilon() * T::from_f64(4.0))
}

/// How far a point whose computed distance is at most `radius` can truly be along any axis.
#[inline]
pub fn axis_reach<T: Scalar>(radius: T) -> T {
    squared_reach_bound(radius) + underflow_distance()
}

/// A bound on the error of `Segment::distance_to_point`, where `lengths` is that distance plus the
/// segment's length. The formula's own error is under 8 epsilons of that sum. This is four times as
/// much, which leaves room to compare two such distances and to round the comparison.
#[inline]
pub fn segment_distance_slack<T: Scalar>(lengths: T) -> T {
    lengths * T::epsilon() * T::from_f64(32.0) + underflow_distance::<T>() * T::from_f64(4.0)
}

/// The least normal power of two that is above a length.
#[inline]
pub fn power_of_two_above(length: f64) -> f64 {
    const EXPONENT: u64 = f64::INFINITY.to_bits();
    (2.0 * f64::from_bits(length.to_bits() & EXPONENT)).max(f64::MIN_POSITIVE)
}

/// The distance below which a square is no longer a normal number.
#[inline]
fn underflow_distance<T: Scalar>() -> T {
    T::min_positive_value().sqrt()
}
