//! A box in `f64`.

use core::array;

use orthant_geom::{Aabb, Scalar};

use super::{Coords, greater, lesser, magnitude, minus, narrow, widen};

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
