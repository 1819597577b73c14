//! A position.

use core::array;
use core::ops::{Add, AddAssign, Index, Sub, SubAssign};

use crate::{Cause, Scalar, Vector};

/// A position in `D` dimensions.
///
/// Functions that take a point accept anything that is `Into<[T; D]>`: arrays, tuples, this type,
/// and the points of glam, nalgebra, mint and geo-types. To get one of those back, convert the
/// [`coords`](Self::coords), as in `Vec2::from(point.coords())`.
///
/// ```
/// use orthant_geom::Point;
///
/// let point = Point::new([3.0, 4.0]);
/// assert_eq!(point.distance((0.0, 0.0)), 5.0);
/// let [x, y] = point.coords();
/// assert_eq!((x, y), (point.x(), point[1]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<T, const D: usize>([T; D]);

impl<T: Scalar, const D: usize> Point<T, D> {
    /// The point with these coordinates.
    #[inline]
    pub fn new(coords: impl Into<[T; D]>) -> Self {
        Self(coords.into())
    }

    /// The coordinates, x first.
    #[inline]
    pub fn coords(self) -> [T; D] {
        self.0
    }

    /// The Euclidean distance, by the formula that every query uses: the square root of
    /// [`distance_squared`](Self::distance_squared).
    ///
    /// The square leaves the normal range below a distance of 1.5e-154 (`f32`: 1.1e-19), where the
    /// result loses digits and at last becomes 0, and above 1.3e154 (`f32`: 1.8e19), where the
    /// result is infinite.
    #[inline]
    pub fn distance(self, other: impl Into<[T; D]>) -> T {
        self.distance_squared(other).sqrt()
    }

    /// The squared differences of the coordinates, summed in the order of the axes.
    #[inline]
    pub fn distance_squared(self, other: impl Into<[T; D]>) -> T {
        (self - Self::new(other)).length_squared()
    }

    /// Whether no coordinate is NaN or infinite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.0.iter().all(|coordinate| coordinate.is_finite())
    }

    /// Checks that an index would accept this point.
    ///
    /// # Errors
    ///
    /// The first coordinate that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`].
    #[inline]
    pub fn validate(self) -> Result<Self, Cause> {
        for (axis, value) in self.0.into_iter().enumerate() {
            if value.is_nan() || value.abs() > T::MAX_COORDINATE {
                return Err(Cause::of_coordinate(axis, value));
            }
        }
        Ok(self)
    }

    #[inline]
    pub(crate) fn widened(self) -> [f64; D] {
        self.0.map(Into::into)
    }
}

macro_rules! named_axes {
    ($Type:ident<$dimension:literal>: $($name:ident = $axis:literal),+) => {
        impl<T: Scalar> $Type<T, $dimension> {$(
            #[doc = concat!("The ", stringify!($name), " coordinate.")]
            #[inline]
            pub fn $name(self) -> T {
                self[$axis]
            }
        )+}
    };
}
named_axes!(Point<2>: x = 0, y = 1);
named_axes!(Point<3>: x = 0, y = 1, z = 2);
named_axes!(Vector<2>: x = 0, y = 1);
named_axes!(Vector<3>: x = 0, y = 1, z = 2);

impl<T: Scalar, const D: usize> Default for Point<T, D> {
    fn default() -> Self {
        Self([T::zero(); D])
    }
}

impl<T, const D: usize> From<[T; D]> for Point<T, D> {
    #[inline]
    fn from(coords: [T; D]) -> Self {
        Self(coords)
    }
}

impl<T, const D: usize> From<Point<T, D>> for [T; D] {
    #[inline]
    fn from(point: Point<T, D>) -> Self {
        point.0
    }
}

impl<T, const D: usize> Index<usize> for Point<T, D> {
    type Output = T;

    #[inline]
    fn index(&self, axis: usize) -> &T {
        &self.0[axis]
    }
}

impl<T: Scalar, const D: usize> Sub for Point<T, D> {
    type Output = Vector<T, D>;

    #[inline]
    fn sub(self, other: Self) -> Vector<T, D> {
        Vector::from(array::from_fn(|axis| self[axis] - other[axis]))
    }
}

impl<T: Scalar, const D: usize> Add<Vector<T, D>> for Point<T, D> {
    type Output = Self;

    #[inline]
    fn add(self, step: Vector<T, D>) -> Self {
        Self(array::from_fn(|axis| self[axis] + step[axis]))
    }
}

impl<T: Scalar, const D: usize> Sub<Vector<T, D>> for Point<T, D> {
    type Output = Self;

    #[inline]
    fn sub(self, step: Vector<T, D>) -> Self {
        self + -step
    }
}

macro_rules! step_in_place {
    ($($Type:ident),+) => {$(
        impl<T: Scalar, const D: usize> AddAssign<Vector<T, D>> for $Type<T, D> {
            #[inline]
            fn add_assign(&mut self, step: Vector<T, D>) {
                *self = *self + step;
            }
        }

        impl<T: Scalar, const D: usize> SubAssign<Vector<T, D>> for $Type<T, D> {
            #[inline]
            fn sub_assign(&mut self, step: Vector<T, D>) {
                *self = *self - step;
            }
        }
    )+};
}
step_in_place!(Point, Vector);
