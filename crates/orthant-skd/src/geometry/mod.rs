//! The geometry of the built-in elements, in `f64`, to which `f32` widens exactly.
//!
//! Whether two things meet is decided as in real arithmetic. Distances, ray parameters and local
//! coordinates are ordinary floating point. Coordinates must be finite, except those of a box.

pub(crate) mod barycentric;
pub(crate) mod determinant;
mod extent;
mod feasibility;
pub(crate) mod offset;
pub(crate) mod path;
pub(crate) mod simplex;

use core::array;

use orthant_geom::{Point, Scalar};

pub(crate) use extent::Extent;

/// A point or a vector.
pub(crate) type Coords<const D: usize> = [f64; D];

/// One instruction, unlike `min`. If either is NaN it returns `a`.
#[inline(always)]
pub(crate) fn lesser<N: PartialOrd>(a: N, b: N) -> N {
    if b < a { b } else { a }
}

/// One instruction, unlike `max`. If either is NaN it returns `a`.
#[inline(always)]
pub(crate) fn greater<N: PartialOrd>(a: N, b: N) -> N {
    if b > a { b } else { a }
}

#[inline(always)]
pub(crate) fn widen<T: Scalar, const D: usize>(coords: impl Into<[T; D]>) -> Coords<D> {
    let coords = coords.into();
    array::from_fn(|axis| coords[axis].into())
}

#[inline(always)]
pub(crate) fn narrow<T: Scalar, const D: usize>(coords: Coords<D>) -> Point<T, D> {
    Point::from(coords.map(T::from_f64))
}

#[inline(always)]
pub(crate) fn minus<const D: usize>(a: &Coords<D>, b: &Coords<D>) -> Coords<D> {
    array::from_fn(|axis| a[axis] - b[axis])
}

/// `base`, moved by so many steps.
#[inline(always)]
pub(crate) fn plus<const D: usize>(base: &Coords<D>, times: f64, step: &Coords<D>) -> Coords<D> {
    array::from_fn(|axis| base[axis] + times * step[axis])
}

#[inline(always)]
pub(crate) fn length<const D: usize>(step: &Coords<D>) -> f64 {
    num_traits::Float::sqrt(dot(step, step))
}

#[inline(always)]
pub(crate) fn dot<const D: usize>(a: &Coords<D>, b: &Coords<D>) -> f64 {
    (1..D).fold(a[0] * b[0], |sum, axis| sum + a[axis] * b[axis])
}

#[inline(always)]
pub(crate) fn cross(a: &Coords<3>, b: &Coords<3>) -> Coords<3> {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The greatest magnitude of a component.
#[inline(always)]
pub(crate) fn magnitude<const D: usize>(coords: &Coords<D>) -> f64 {
    coords.iter().fold(0.0, |most, value| greater(most, value.abs()))
}

/// The projection onto some of the axes.
#[inline(always)]
pub(crate) fn pick<const D: usize, const N: usize>(
    point: &Coords<D>,
    axes: [usize; N],
) -> Coords<N> {
    array::from_fn(|slot| point[axes[slot]])
}

/// Every two of `count` positions.
#[inline(always)]
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (1..count).flat_map(|second| (0..second).map(move |first| [first, second]))
}

/// Every three of `count` positions.
#[inline(always)]
pub(crate) fn triples(count: usize) -> impl Iterator<Item = [usize; 3]> {
    (2..count).flat_map(|third| pairs(third).map(move |[first, second]| [first, second, third]))
}
