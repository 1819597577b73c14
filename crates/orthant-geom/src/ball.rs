//! A ball, and its name in the plane.

use crate::internal::axis_reach;
use crate::{Aabb, Point, Scalar};

/// The points within a distance of a centre. The radius may be 0 or infinite. A ball with a
/// negative radius or a NaN contains nothing.
///
/// A ball contains exactly the points whose [`Point::distance`] from its centre is at most its
/// radius, so a distance that a query reports can be used as a radius to find that point again.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "T: Scalar + serde::Deserialize<'de>")))]
pub struct Ball<T, const D: usize> {
    center: Point<T, D>,
    radius: T,
}

/// A [`Ball`] in the plane: a circle with its interior.
///
/// ```
/// assert!(orthant_geom::Circle::new([0.0, 0.0], 5.0).contains_point([3.0, 4.0]));
/// ```
pub type Circle<T = f64> = Ball<T, 2>;

impl<T: Scalar, const D: usize> Ball<T, D> {
    /// The ball with this centre and radius.
    #[inline]
    pub fn new(center: impl Into<[T; D]>, radius: T) -> Self {
        Self { center: Point::new(center), radius }
    }

    /// The centre.
    #[inline]
    pub fn center(&self) -> Point<T, D> {
        self.center
    }

    /// The radius.
    #[inline]
    pub fn radius(&self) -> T {
        self.radius
    }

    /// Whether the point is inside or on the boundary.
    #[inline]
    pub fn contains_point(&self, point: impl Into<[T; D]>) -> bool {
        self.center.distance(point) <= self.radius
    }

    /// A box that holds every point that the ball contains, with a margin for rounding.
    #[inline]
    pub fn bounds(&self) -> Aabb<T, D> {
        if self.radius == T::infinity() {
            return Aabb::everything();
        }
        Aabb::from(self.center).grown(axis_reach(self.radius))
    }
}
