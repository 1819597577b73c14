//! A tetrahedron.

use crate::{Aabb, Point, Scalar, Triangle};

/// A solid tetrahedron in space, with its vertices in any order. It may be flat.
///
/// ```
/// use orthant_geom::{Aabb, Tetrahedron};
///
/// let corner = Tetrahedron::new([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
/// assert_eq!(corner.bounds(), Aabb::new([0.0; 3], [1.0; 3]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "T: Scalar + serde::Deserialize<'de>")))]
pub struct Tetrahedron<T = f64> {
    vertices: [Point<T, 3>; 4],
}

impl<T: Scalar> Tetrahedron<T> {
    /// The tetrahedron with these vertices.
    #[inline]
    pub fn new(
        a: impl Into<[T; 3]>,
        b: impl Into<[T; 3]>,
        c: impl Into<[T; 3]>,
        d: impl Into<[T; 3]>,
    ) -> Self {
        Self { vertices: [Point::new(a), Point::new(b), Point::new(c), Point::new(d)] }
    }

    /// The vertices, in the order given.
    #[inline]
    pub fn vertices(&self) -> [Point<T, 3>; 4] {
        self.vertices
    }

    /// The face opposite each vertex. They are counter-clockwise from outside if
    /// [`orient3d`](crate::orient3d) of the vertices is positive.
    #[inline]
    pub fn faces(&self) -> [Triangle<T, 3>; 4] {
        let [a, b, c, d] = self.vertices;
        [[b, c, d], [a, d, c], [a, b, d], [a, c, b]].map(|[p, q, r]| Triangle::new(p, q, r))
    }

    /// The least box that holds the tetrahedron.
    #[inline]
    pub fn bounds(&self) -> Aabb<T, 3> {
        let [a, b, c, d] = self.vertices;
        Aabb::new(a, b).union(&Aabb::new(c, d))
    }
}
