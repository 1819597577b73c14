//! An axis-aligned box.

use core::array;

use crate::scalar::{greater, ordered};
use crate::{Point, Scalar, Segment, Vector};

/// A closed, axis-aligned box. It may be flat or infinite. One that holds a NaN contains nothing
/// and meets nothing.
///
/// ```
/// use orthant_geom::Aabb;
///
/// let window = Aabb::new([4.0, 0.0], [0.0, 3.0]);
/// assert_eq!(window, Aabb::new([0.0, 0.0], [4.0, 3.0]));
/// assert!(window.contains_point([4.0, 3.0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aabb<T, const D: usize> {
    min: Point<T, D>,
    max: Point<T, D>,
}

impl<T: Scalar, const D: usize> Aabb<T, D> {
    /// The box with these opposite corners, in either order.
    #[inline]
    pub fn new(corner: impl Into<[T; D]>, opposite: impl Into<[T; D]>) -> Self {
        let (mut min, mut max) = (corner.into(), opposite.into());
        for axis in 0..D {
            (min[axis], max[axis]) = ordered(min[axis], max[axis]);
        }
        Self { min: min.into(), max: max.into() }
    }

    /// The box that is infinite in every direction.
    #[inline]
    pub fn everything() -> Self {
        Self::new([T::neg_infinity(); D], [T::infinity(); D])
    }

    /// The least box that holds all the points, or `None` if there are none.
    pub fn around<P: Into<[T; D]>>(points: impl IntoIterator<Item = P>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self::from(Point::new(point)));
        boxes.reduce(|all, next| all.union(&next))
    }

    /// The corner with the least coordinates.
    #[inline]
    pub fn min(&self) -> Point<T, D> {
        self.min
    }

    /// The corner with the greatest coordinates.
    #[inline]
    pub fn max(&self) -> Point<T, D> {
        self.max
    }

    /// The point halfway between the corners.
    #[inline]
    pub fn center(&self) -> Point<T, D> {
        let half = T::from_f64(0.5);
        Point::from(array::from_fn(|axis| (self.min[axis] + self.max[axis]) * half))
    }

    /// The length of each side.
    #[inline]
    pub fn size(&self) -> Vector<T, D> {
        self.max - self.min
    }

    /// The least box that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: Point::from(array::from_fn(|axis| -greater(-self.min[axis], -other.min[axis]))),
            max: Point::from(array::from_fn(|axis| greater(self.max[axis], other.max[axis]))),
        }
    }

    /// This box with every side moved outwards by the magnitude of `margin`.
    #[inline]
    #[must_use]
    pub fn grown(&self, margin: T) -> Self {
        let step = Vector::from([margin.abs(); D]);
        Self { min: self.min - step, max: self.max + step }
    }

    /// Whether the point is inside or on the boundary.
    #[inline]
    pub fn contains_point(&self, point: impl Into<[T; D]>) -> bool {
        self.contains(&Self::from(Point::new(point)))
    }

    /// Whether all of `other` is inside or on the boundary.
    #[inline]
    pub fn contains(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.min[axis] <= other.min[axis] && other.max[axis] <= self.max[axis])
    }

    /// Whether the boxes have a point in common.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }
}

impl<T: Scalar> Aabb<T, 2> {
    /// The corners, counter-clockwise from [`min`](Self::min).
    #[inline]
    pub fn corners(&self) -> [Point<T, 2>; 4] {
        let (min, max) = (self.min, self.max);
        [min, Point::new([max.x(), min.y()]), max, Point::new([min.x(), max.y()])]
    }

    /// The sides, counter-clockwise from the bottom one.
    #[inline]
    pub fn sides(&self) -> [Segment<T, 2>; 4] {
        let corners = self.corners();
        array::from_fn(|side| Segment::new(corners[side], corners[(side + 1) % 4]))
    }
}

impl<T: Scalar, const D: usize> From<Point<T, D>> for Aabb<T, D> {
    #[inline]
    fn from(point: Point<T, D>) -> Self {
        Self { min: point, max: point }
    }
}
