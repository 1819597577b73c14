//! A half-line.

use crate::{Point, Scalar, Vector};

/// The points `origin + t * direction` for `t >= 0`. The direction is kept as given, so `t` counts
/// in its lengths.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "T: Scalar + serde::Deserialize<'de>")))]
pub struct Ray<T, const D: usize> {
    origin: Point<T, D>,
    direction: Vector<T, D>,
}

impl<T: Scalar, const D: usize> Ray<T, D> {
    /// The ray from `origin` along `direction`.
    #[inline]
    pub fn new(origin: impl Into<[T; D]>, direction: impl Into<[T; D]>) -> Self {
        Self { origin: Point::new(origin), direction: Vector::new(direction) }
    }

    /// Where the ray starts.
    #[inline]
    pub fn origin(&self) -> Point<T, D> {
        self.origin
    }

    /// The step for each unit of `t`.
    #[inline]
    pub fn direction(&self) -> Vector<T, D> {
        self.direction
    }

    /// The point `origin + t * direction`.
    #[inline]
    pub fn point_at(&self, t: T) -> Point<T, D> {
        self.origin + self.direction * t
    }
}
