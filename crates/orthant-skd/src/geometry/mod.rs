//! The geometry of the built-in elements, in `f64`, to which `f32` widens exactly.
//!
//! Whether two things meet is decided as in real arithmetic. Distances, ray parameters and local
//! coordinates are ordinary floating point. Coordinates must be finite, except those of a box.

pub(crate) mod barycentric;
pub(crate) mod determinant;
mod dyadic;
mod feasibility;
pub(crate) mod offset;
pub(crate) mod path;
pub(crate) mod simplex;

use core::array;

use orthant_geom::{Aabb, Point, Scalar};

/// A point or a vector.
pub(crate) type Coords<const D: usize> = [f64; D];

/// A closed box, cheaper to make than an [`Aabb`] because it need not carry a NaN along.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent<const D: usize> {
    pub min: Coords<D>,
    pub max: Coords<D>,
}

impl<const D: usize> Extent<D> {
    /// What a union starts from.
    pub const EMPTY: Self = Self { min: [f64::INFINITY; D], max: [f64::NEG_INFINITY; D] };

    #[inline(always)]
    pub fn of<T: Scalar>(aabb: &Aabb<T, D>) -> Self {
        Self { min: widen(aabb.min()), max: widen(aabb.max()) }
    }

    /// The least box round one or more points.
    #[inline(always)]
    pub fn around(points: &[Coords<D>]) -> Self {
        let at = |point: &Coords<D>| Self { min: *point, max: *point };
        points[1..].iter().fold(at(&points[0]), |all, point| all.with(&at(point)))
    }

    #[inline(always)]
    pub fn union(extents: impl IntoIterator<Item = Self>) -> Self {
        extents.into_iter().fold(Self::EMPTY, |all, next| all.with(&next))
    }

    #[inline(always)]
    pub fn with(mut self, other: &Self) -> Self {
        for axis in 0..D {
            self.min[axis] = lesser(self.min[axis], other.min[axis]);
            self.max[axis] = greater(self.max[axis], other.max[axis]);
        }
        self
    }

    /// The length of the longest side.
    #[inline]
    pub fn size(&self) -> f64 {
        magnitude(&minus(&self.max, &self.min))
    }

    pub fn to_aabb<T: Scalar>(self) -> Aabb<T, D> {
        Aabb::new(narrow::<T, D>(self.min), narrow::<T, D>(self.max))
    }

    /// The part that both share, if any.
    #[inline]
    pub fn common(&self, other: &Self) -> Option<Self> {
        let min: Coords<D> = array::from_fn(|axis| greater(self.min[axis], other.min[axis]));
        let max: Coords<D> = array::from_fn(|axis| lesser(self.max[axis], other.max[axis]));
        (0..D).all(|axis| min[axis] <= max[axis]).then_some(Self { min, max })
    }

    #[inline]
    pub fn contains(&self, point: &Coords<D>) -> bool {
        (0..D).all(|axis| self.min[axis] <= point[axis] && point[axis] <= self.max[axis])
    }

    /// The greatest magnitude of a coordinate.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        greater(magnitude(&self.min), magnitude(&self.max))
    }
}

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
