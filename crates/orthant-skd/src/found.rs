//! What queries return, and the options of a nearest query.

use orthant_geom::{Neighbor, Point, Scalar};

/// An element that a nearest query found. Results are ordered by distance, then by id.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest<T, const D: usize> {
    /// The element's id.
    pub id: u32,
    /// Its true distance from the query, not squared.
    pub distance: T,
    /// Its point nearest to the query.
    pub point: Point<T, D>,
}

impl<T, const D: usize> From<Nearest<T, D>> for Neighbor<T> {
    #[inline]
    fn from(found: Nearest<T, D>) -> Self {
        Self { id: found.id, distance: found.distance }
    }
}

/// An element that a ray or a segment meets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit<T = f64> {
    /// The element's id.
    pub id: u32,
    /// Where they first meet: in lengths of a ray's direction, or from 0 to 1 along a segment.
    pub t: T,
}

/// An element that holds a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Location<C> {
    /// The element's id.
    pub id: u32,
    /// The point's local coordinates in it.
    pub coordinates: C,
}

/// The options of [`nearest_with`](crate::SkdTree::nearest_with).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct NearestOptions<T = f64> {
    pub(crate) hint: Option<u32>,
    pub(crate) max_distance: T,
}

impl<T: Scalar> NearestOptions<T> {
    /// No hint, and any distance.
    #[inline]
    pub fn new() -> Self {
        Self { hint: None, max_distance: T::infinity() }
    }

    /// An element that is likely to be near, such as the last answer. It never changes the answer:
    /// a poor hint costs one distance, and an id that the tree lacks is ignored.
    #[inline]
    pub fn hint(self, id: u32) -> Self {
        Self { hint: Some(id), ..self }
    }

    /// Only an element at `max_distance` or nearer: none if it is negative or NaN.
    #[inline]
    pub fn within(self, max_distance: T) -> Self {
        Self { max_distance, ..self }
    }
}

impl<T: Scalar> Default for NearestOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}
