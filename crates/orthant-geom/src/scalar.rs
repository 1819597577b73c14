//! The two coordinate types.

use core::fmt::{Debug, Display};

use num_traits::{Float, NumAssign};

use crate::internal::Lanes;

/// A coordinate type: `f32` or `f64`. The trait is sealed.
///
/// In generic code, write a number with [`from_f64`](Self::from_f64). `T::from` is that of
/// num-traits, and gives an `Option`.
pub trait Scalar:
    Float + NumAssign + Into<f64> + Default + Debug + Display + Send + Sync + 'static + Lanes
{
    /// The greatest magnitude that an index or a polygon accepts: `1e60`, or `1e18` for `f32`.
    ///
    /// Within it no squared distance overflows.
    const MAX_COORDINATE: Self;

    /// The value of this type nearest to `value`.
    fn from_f64(value: f64) -> Self;
}

impl Scalar for f32 {
    const MAX_COORDINATE: Self = 1e18;

    #[inline]
    fn from_f64(value: f64) -> Self {
        value as f32
    }
}

impl Scalar for f64 {
    const MAX_COORDINATE: Self = 1e60;

    #[inline]
    fn from_f64(value: f64) -> Self {
        value
    }
}

/// The lesser and the greater of two numbers. Unlike `min` and `max`, this never drops a NaN.
#[inline]
pub(crate) fn ordered<T: Scalar>(a: T, b: T) -> (T, T) {
    if b < a { (b, a) } else { (a, b) }
}

/// The greater of two numbers, or NaN if either is.
#[inline]
pub(crate) fn greater<T: Scalar>(a: T, b: T) -> T {
    if a > b || a.is_nan() { a } else { b }
}
