//! Least and greatest distances among points, boxes and balls.
//!
//! A point is a box of no size, and a ball is a point with a radius, so two formulas serve all nine
//! pairs. Both take the same steps as [`Point::distance`], and rounding never reverses an order, so
//! the distance between any points of two boxes lies within the two results, to the last bit.

use core::array;

use crate::scalar::greater;
use crate::{Aabb, Ball, Point, Scalar, Vector};

/// The least and greatest distances from a point of one thing to a point of another.
///
/// It is implemented for every pair of [`Point`], [`Aabb`] and [`Ball`], and is sealed. A NaN in
/// either, or a negative radius, gives NaN.
///
/// ```
/// use orthant_geom::{Aabb, Distance, Point};
///
/// let (origin, square) = (Point::new([0.0, 0.0]), Aabb::new([3.0, 4.0], [6.0, 8.0]));
/// assert_eq!((origin.min_distance(&square), origin.max_distance(&square)), (5.0, 10.0));
/// ```
pub trait Distance<T: Scalar, Other>: sealed::Pair<Other> {
    /// The least distance: 0 if the two meet.
    fn min_distance(&self, other: &Other) -> T;

    /// The greatest distance.
    fn max_distance(&self, other: &Other) -> T;
}

mod sealed {
    pub trait Pair<Other> {}
}

/// The points within `radius` of `core`.
struct RoundedBox<T, const D: usize> {
    core: Aabb<T, D>,
    radius: T,
}

impl<T: Scalar, const D: usize> RoundedBox<T, D> {
    #[inline]
    fn min_distance(&self, other: &Self) -> T {
        let (a, b) = (&self.core, &other.core);
        let gap = |axis| {
            greater(
                greater(a.min()[axis] - b.max()[axis], b.min()[axis] - a.max()[axis]),
                T::zero(),
            )
        };
        let between_cores = Vector::<T, D>::from(array::from_fn(gap)).length();
        greater(between_cores - (self.radius + other.radius), T::zero())
    }

    #[inline]
    fn max_distance(&self, other: &Self) -> T {
        let (a, b) = (&self.core, &other.core);
        let span = |axis| greater(a.max()[axis] - b.min()[axis], b.max()[axis] - a.min()[axis]);
        Vector::<T, D>::from(array::from_fn(span)).length() + (self.radius + other.radius)
    }
}

impl<T: Scalar, const D: usize> From<&Point<T, D>> for RoundedBox<T, D> {
    #[inline]
    fn from(point: &Point<T, D>) -> Self {
        Self { core: Aabb::from(*point), radius: T::zero() }
    }
}

impl<T: Scalar, const D: usize> From<&Aabb<T, D>> for RoundedBox<T, D> {
    #[inline]
    fn from(aabb: &Aabb<T, D>) -> Self {
        Self { core: *aabb, radius: T::zero() }
    }
}

impl<T: Scalar, const D: usize> From<&Ball<T, D>> for RoundedBox<T, D> {
    #[inline]
    fn from(ball: &Ball<T, D>) -> Self {
        let radius = if ball.radius() < T::zero() { T::nan() } else { ball.radius() };
        Self { core: Aabb::from(ball.center()), radius }
    }
}

macro_rules! distances {
    ($one:ident to $($other:ident),+) => {$(
        impl<T, const D: usize> sealed::Pair<$other<T, D>> for $one<T, D> {}

        impl<T: Scalar, const D: usize> Distance<T, $other<T, D>> for $one<T, D> {
            #[inline]
            fn min_distance(&self, other: &$other<T, D>) -> T {
                RoundedBox::from(self).min_distance(&other.into())
            }

            #[inline]
            fn max_distance(&self, other: &$other<T, D>) -> T {
                RoundedBox::from(self).max_distance(&other.into())
            }
        }
    )+};
}
distances!(Point to Point, Aabb, Ball);
distances!(Aabb to Point, Aabb, Ball);
distances!(Ball to Point, Aabb, Ball);
