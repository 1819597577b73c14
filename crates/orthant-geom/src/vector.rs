//! A displacement.

use core::array;
use core::ops::{Add, Div, Index, Mul, Neg, Sub};

use crate::Scalar;

/// A displacement or direction in `D` dimensions: the difference of two [`Point`](crate::Point)s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vector<T, const D: usize>([T; D]);

impl<T: Scalar, const D: usize> Vector<T, D> {
    /// The vector with these components.
    #[inline]
    pub fn new(coords: impl Into<[T; D]>) -> Self {
        Self(coords.into())
    }

    /// The components, x first.
    #[inline]
    pub fn coords(self) -> [T; D] {
        self.0
    }

    /// The dot product, summed in the order of the axes.
    #[inline]
    pub fn dot(self, other: Self) -> T {
        (0..D).map(|axis| self[axis] * other[axis]).reduce(Add::add).unwrap_or_default()
    }

    /// The dot product with itself.
    #[inline]
    pub fn length_squared(self) -> T {
        self.dot(self)
    }

    /// The Euclidean length.
    #[inline]
    pub fn length(self) -> T {
        self.length_squared().sqrt()
    }
}

impl<T: Scalar, const D: usize> Default for Vector<T, D> {
    fn default() -> Self {
        Self([T::zero(); D])
    }
}

impl<T, const D: usize> From<[T; D]> for Vector<T, D> {
    #[inline]
    fn from(coords: [T; D]) -> Self {
        Self(coords)
    }
}

impl<T, const D: usize> From<Vector<T, D>> for [T; D] {
    #[inline]
    fn from(vector: Vector<T, D>) -> Self {
        vector.0
    }
}

impl<T, const D: usize> Index<usize> for Vector<T, D> {
    type Output = T;

    #[inline]
    fn index(&self, axis: usize) -> &T {
        &self.0[axis]
    }
}

impl<T: Scalar, const D: usize> Add for Vector<T, D> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(array::from_fn(|axis| self[axis] + other[axis]))
    }
}

impl<T: Scalar, const D: usize> Sub for Vector<T, D> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Scalar, const D: usize> Neg for Vector<T, D> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.map(Neg::neg))
    }
}

impl<T: Scalar, const D: usize> Mul<T> for Vector<T, D> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: T) -> Self {
        Self(self.0.map(|component| component * factor))
    }
}

impl<T: Scalar, const D: usize> Div<T> for Vector<T, D> {
    type Output = Self;

    #[inline]
    fn div(self, divisor: T) -> Self {
        Self(self.0.map(|component| component / divisor))
    }
}
