//! A line segment.

use crate::predicates::{Contact, contact};
use crate::{Aabb, Orientation, Point, Scalar, Vector, orient2d};

/// The straight line between two points, both included. They may be equal.
///
/// ```
/// use orthant_geom::{Contact, Segment};
///
/// let base = Segment::new([0.0, 0.0], [4.0, 0.0]);
/// assert_eq!(base.contact(&Segment::new([2.0, 0.0], [2.0, 1.0])), Some(Contact::Touch));
/// assert_eq!(base.distance_to_point([1.0, 3.0]), 3.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "T: Scalar + serde::Deserialize<'de>")))]
pub struct Segment<T, const D: usize> {
    start: Point<T, D>,
    end: Point<T, D>,
}

impl<T: Scalar, const D: usize> Segment<T, D> {
    /// The segment from `start` to `end`.
    #[inline]
    pub fn new(start: impl Into<[T; D]>, end: impl Into<[T; D]>) -> Self {
        Self { start: Point::new(start), end: Point::new(end) }
    }

    /// The first end.
    #[inline]
    pub fn start(&self) -> Point<T, D> {
        self.start
    }

    /// The second end.
    #[inline]
    pub fn end(&self) -> Point<T, D> {
        self.end
    }

    /// The step from the start to the end.
    #[inline]
    pub fn direction(&self) -> Vector<T, D> {
        self.end - self.start
    }

    /// The distance between the ends.
    #[inline]
    pub fn length(&self) -> T {
        self.direction().length()
    }

    /// The least box that holds the segment.
    #[inline]
    pub fn bounds(&self) -> Aabb<T, D> {
        Aabb::new(self.start, self.end)
    }

    /// The point of the segment nearest to `point`, to rounding.
    #[inline]
    pub fn nearest_point(&self, point: impl Into<[T; D]>) -> Point<T, D> {
        let t = self.nearest_parameter(Point::new(point));
        if t == T::one() { self.end } else { self.start + self.direction() * t }
    }

    /// The distance from `point` to the segment, to rounding. It is 0 at both ends.
    #[inline]
    pub fn distance_to_point(&self, point: impl Into<[T; D]>) -> T {
        // Measured from the start, so that the error does not grow with the distance from zero.
        let point = Point::new(point);
        (point - self.start - self.direction() * self.nearest_parameter(point)).length()
    }

    /// How far along the nearest point is, from 0 to 1.
    #[inline]
    fn nearest_parameter(&self, point: Point<T, D>) -> T {
        let direction = self.direction();
        let t = (point - self.start).dot(direction) / direction.length_squared();
        // A zero length gives NaN, which `max` drops.
        t.max(T::zero()).min(T::one())
    }
}

impl<T: Scalar> Segment<T, 2> {
    /// Whether the point lies on the segment, decided exactly. False if any coordinate is NaN or
    /// infinite.
    #[inline]
    pub fn contains_point(&self, point: impl Into<[T; 2]>) -> bool {
        let point = Point::new(point);
        self.bounds().contains_point(point)
            && self.is_finite()
            && orient2d(self.start, self.end, point) == Orientation::Collinear
    }

    /// How the segments meet, decided exactly. `None` if they do not, or if any coordinate is NaN
    /// or infinite.
    #[inline]
    pub fn contact(&self, other: &Self) -> Option<Contact> {
        let may_meet =
            self.bounds().intersects(&other.bounds()) && self.is_finite() && other.is_finite();
        if may_meet { contact(self, other) } else { None }
    }

    /// Whether the segments have a [`contact`](Self::contact).
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        self.contact(other).is_some()
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.start.is_finite() && self.end.is_finite()
    }
}
