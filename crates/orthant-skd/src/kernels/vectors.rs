//! A point or a vector in each lane, at full precision, with the scalar operations' order of steps.

use fearless_simd::prelude::*;
use orthant_geom::Scalar;

use crate::Element;
use crate::form::as_triangle;
use crate::geometry::Coords;

/// As many numbers as one register holds.
pub(super) type Numbers<S> = <S as Simd>::f64s;

#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Simd, const D: usize>(pub [Numbers<S>; D]);

impl<S: Simd, const D: usize> Vectors<S, D> {
    #[inline(always)]
    pub fn splat(simd: S, coords: &Coords<D>) -> Self {
        let mut all = [Numbers::<S>::splat(simd, 0.0); D];
        for axis in 0..D {
            all[axis] = Numbers::<S>::splat(simd, coords[axis]);
        }
        Self(all)
    }

    /// The vertices of as many triangles as there are lanes.
    #[inline(always)]
    pub fn vertices<T: Scalar>(simd: S, triangles: &[impl Element<T, D>]) -> [Self; 3] {
        let first = Self::vertex::<T, 0>(simd, triangles);
        [first, Self::vertex::<T, 1>(simd, triangles), Self::vertex::<T, 2>(simd, triangles)]
    }

    #[inline(always)]
    fn vertex<T: Scalar, const CORNER: usize>(simd: S, triangles: &[impl Element<T, D>]) -> Self {
        let mut all = Self::splat(simd, &[0.0; D]);
        for axis in 0..D {
            all.0[axis] = Numbers::<S>::from_fn(
                simd,
                #[inline(always)]
                |lane| as_triangle(&triangles[lane]).vertices()[CORNER][axis].into(),
            );
        }
        all
    }

    #[inline(always)]
    pub fn minus(mut self, other: Self) -> Self {
        for axis in 0..D {
            self.0[axis] -= other.0[axis];
        }
        self
    }

    #[inline(always)]
    pub fn plus(mut self, times: Numbers<S>, step: Self) -> Self {
        for axis in 0..D {
            self.0[axis] += times * step.0[axis];
        }
        self
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Numbers<S> {
        let mut sum = self.0[0] * other.0[0];
        for axis in 1..D {
            sum += self.0[axis] * other.0[axis];
        }
        sum
    }

    #[inline(always)]
    pub fn square(self) -> Numbers<S> {
        self.dot(self)
    }
}
