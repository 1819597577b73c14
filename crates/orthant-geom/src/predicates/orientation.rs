//! Which way three points turn, and which side of a plane a fourth is on.
//!
//! Each sign is found by the first of three tiers that can vouch for it: plain `f64` with an error
//! bound, the expansions of the `robust` crate where they can neither overflow nor underflow, and
//! big integers. `f32` input is widened, which is exact.

use core::cmp::Ordering;
use core::ops::RangeInclusive;

use crate::internal::Dyadic;
use crate::{Point, Scalar};

/// The way that three points turn, with y pointing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Orientation {
    /// To the right.
    Clockwise,
    /// Not at all: they are on one line.
    Collinear,
    /// To the left.
    CounterClockwise,
}

/// The magnitudes, besides 0, for which `robust` is exact: 2⁻¹⁴² to 2²⁰¹, rounded inwards.
const EXPANSION_RANGE: RangeInclusive<f64> = 2e-43..=3e60;

/// The error of the plain determinant over the sum of its two products' magnitudes. Each product
/// has three roundings of half an epsilon, and the last subtraction cannot change the sign.
const PLAIN_ERROR: f64 = 2.0 * f64::EPSILON;

/// The turn from `a` through `b` to `c`, decided exactly for all finite coordinates. If one is NaN
/// or infinite there is no turn, and the result is [`Orientation::Collinear`].
///
/// ```
/// use orthant_geom::{Orientation, orient2d};
///
/// // Every product here underflows to zero in plain arithmetic.
/// assert_eq!(orient2d([0.0, 0.0], [1e-200, 0.0], [0.0, 1e-200]), Orientation::CounterClockwise);
/// ```
#[inline]
pub fn orient2d<T: Scalar>(
    a: impl Into<[T; 2]>,
    b: impl Into<[T; 2]>,
    c: impl Into<[T; 2]>,
) -> Orientation {
    let [a, b, c] = [Point::new(a), Point::new(b), Point::new(c)].map(Point::widened);
    let left = (b[0] - a[0]) * (c[1] - a[1]);
    let right = (b[1] - a[1]) * (c[0] - a[0]);
    let area = left - right;
    // The last term covers underflow. After an overflow the comparison is false.
    let is_certain = area.abs() > PLAIN_ERROR * (left.abs() + right.abs()) + f64::MIN_POSITIVE;
    match if is_certain { sign(area) } else { exact_area_sign([a, b, c]) } {
        Ordering::Less => Orientation::Clockwise,
        Ordering::Equal => Orientation::Collinear,
        Ordering::Greater => Orientation::CounterClockwise,
    }
}

/// The sign of the height of `d` above the plane of `a`, `b` and `c`, where above is the side from
/// which those three appear counter-clockwise. It is decided exactly for all finite coordinates. If
/// one is NaN or infinite, the result is [`Ordering::Equal`].
///
/// ```
/// let [o, x, y, z] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// assert!(orthant_geom::orient3d(o, x, y, z).is_gt());
/// ```
#[inline]
pub fn orient3d<T: Scalar>(
    a: impl Into<[T; 3]>,
    b: impl Into<[T; 3]>,
    c: impl Into<[T; 3]>,
    d: impl Into<[T; 3]>,
) -> Ordering {
    let points = [Point::new(a), Point::new(b), Point::new(c), Point::new(d)].map(Point::widened);
    if suits_expansions(points.as_flattened()) {
        // `robust` has a plain first tier of its own, and counts the other side as positive.
        let [a, b, c, d] = points.map(|[x, y, z]| robust::Coord3D { x, y, z });
        sign(robust::orient3d(a, b, c, d)).reverse()
    } else {
        let [a, b, c, d] = points;
        integer_sign(a, [b, c, d])
    }
}

#[cold]
fn exact_area_sign(points: [[f64; 2]; 3]) -> Ordering {
    if suits_expansions(points.as_flattened()) {
        let [a, b, c] = points.map(|[x, y]| robust::Coord { x, y });
        sign(robust::orient2d(a, b, c))
    } else {
        let [a, b, c] = points;
        integer_sign(a, [b, c])
    }
}

/// The sign of the determinant of `heads` less `tail`, or `Equal` if a coordinate is not finite.
#[cold]
fn integer_sign<const N: usize>(tail: [f64; N], heads: [[f64; N]; N]) -> Ordering {
    let is_finite = heads.as_flattened().iter().chain(&tail).all(|value| value.is_finite());
    if is_finite { Dyadic::determinant([tail; N], heads).sign() } else { Ordering::Equal }
}

#[inline]
fn suits_expansions(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|&value| value == 0.0 || EXPANSION_RANGE.contains(&value.abs()))
}

#[inline]
fn sign(value: f64) -> Ordering {
    value.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}
