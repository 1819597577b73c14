//! A triangle.

use core::array;

use crate::predicates::even_odd_contains;
use crate::{Aabb, Point, Scalar, Segment};

/// A filled triangle, wound either way. It may be collapsed to a segment or a point.
///
/// ```
/// let triangle = orthant_geom::Triangle::new([0.0, 0.0], [10.0, 0.0], [10.0, 10.0]);
/// assert!(triangle.contains_point([10.0, 5.0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "T: Scalar + serde::Deserialize<'de>")))]
pub struct Triangle<T, const D: usize> {
    vertices: [Point<T, D>; 3],
}

impl<T: Scalar, const D: usize> Triangle<T, D> {
    /// The triangle with these vertices.
    #[inline]
    pub fn new(a: impl Into<[T; D]>, b: impl Into<[T; D]>, c: impl Into<[T; D]>) -> Self {
        Self { vertices: [Point::new(a), Point::new(b), Point::new(c)] }
    }

    /// The vertices, in the order given.
    #[inline]
    pub fn vertices(&self) -> [Point<T, D>; 3] {
        self.vertices
    }

    /// The edge from each vertex to the next.
    #[inline]
    pub fn edges(&self) -> [Segment<T, D>; 3] {
        array::from_fn(|edge| Segment::new(self.vertices[edge], self.vertices[(edge + 1) % 3]))
    }

    /// The least box that holds the triangle.
    #[inline]
    pub fn bounds(&self) -> Aabb<T, D> {
        let [a, b, c] = self.vertices;
        Aabb::new(a, b).union(&c.into())
    }

    /// Whether no coordinate is NaN or infinite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.vertices.iter().all(|vertex| vertex.is_finite())
    }
}

impl<T: Scalar> Triangle<T, 2> {
    /// Whether the point is inside or on the boundary, decided exactly. False if any coordinate is
    /// NaN or infinite.
    pub fn contains_point(&self, point: impl Into<[T; 2]>) -> bool {
        let point = Point::new(point);
        self.bounds().contains_point(point)
            && self.is_finite()
            && even_odd_contains(self.edges(), point)
    }
}
