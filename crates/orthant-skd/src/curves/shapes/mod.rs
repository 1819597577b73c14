//! What a search asks of a curve or a surface, and those that are built in.

mod arc;
mod bezier;

use alloc::boxed::Box;
use core::ops::RangeInclusive;

use orthant_geom::{Aabb, Point, Polygon, Segment, Vector};

use crate::checksum::checksum_as;

pub use arc::CircularArc;
pub use bezier::{Bezier, BezierPatch};

/// A parametric curve with a continuous derivative, which may vanish. [`Segment`], [`CircularArc`]
/// and [`Bezier`] are built in, and `Box<dyn Curve<D> + Sync>` mixes kinds in one index.
///
/// ```
/// use std::ops::RangeInclusive;
///
/// use orthant_geom::{Point, Segment, Vector};
/// use orthant_skd::curves::{Curve, CurveIndex};
///
/// struct Sine;
///
/// impl Curve<2> for Sine {
///     fn domain(&self) -> RangeInclusive<f64> {
///         0.0..=10.0
///     }
///     fn point(&self, t: f64) -> Point<f64, 2> {
///         Point::new([t, t.sin()])
///     }
///     fn derivative(&self, t: f64) -> Vector<f64, 2> {
///         Vector::new([1.0, t.cos()])
///     }
///     fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
///         1.0
///     }
/// }
///
/// let axis = CurveIndex::new([Segment::new([-1.0, 0.0], [11.0, 0.0])], 0.01)?;
/// assert_eq!(axis.intersections(&Sine)?.len(), 4);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
pub trait Curve<const D: usize> {
    /// The parameter's range, by default 0 to 1. The other methods are called only within it.
    fn domain(&self) -> RangeInclusive<f64> {
        0.0..=1.0
    }

    /// The point at `t`.
    fn point(&self, t: f64) -> Point<f64, D>;

    /// The derivative of [`point`](Self::point).
    fn derivative(&self, t: f64) -> Vector<f64, D>;

    /// A length that the second derivative exceeds nowhere in `range`. One that is too great costs
    /// time, and one that is too small can lose intersections.
    fn second_derivative_bound(&self, range: RangeInclusive<f64>) -> f64;

    /// How far off [`point`](Self::point) may be, if that is more than a rounding or two of its
    /// coordinates, as when large terms cancel.
    fn rounding_error(&self) -> f64 {
        0.0
    }

    /// Adds a built-in shape's numbers to the checksum of a saved index.
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    fn add_to_checksum(&self, _: &mut orthant_geom::internal::saved::Checksum) {}
}

/// A parametric surface in space with continuous derivatives, which may vanish, as at a pole.
/// [`BezierPatch`] is built in.
pub trait ParametricSurface {
    /// The parameters' rectangle, by default the unit square. The other methods are called only
    /// within it.
    fn domain(&self) -> Aabb<f64, 2> {
        Aabb::new([0.0, 0.0], [1.0, 1.0])
    }

    /// The point at `[u, v]`.
    fn point(&self, at: [f64; 2]) -> Point<f64, 3>;

    /// The derivatives of [`point`](Self::point) by u and by v.
    fn derivatives(&self, at: [f64; 2]) -> [Vector<f64, 3>; 2];

    /// Lengths that the second derivatives by uu, uv and vv exceed nowhere in `window`. Those that
    /// are too great cost time, and those that are too small can lose intersections.
    fn second_derivative_bounds(&self, window: Aabb<f64, 2>) -> [f64; 3];

    /// As [`Curve::rounding_error`].
    fn rounding_error(&self) -> f64 {
        0.0
    }

    /// The parameters that count, if not all of the domain does. [`Trimmed`] sets it.
    fn trimming_region(&self) -> Option<&Polygon> {
        None
    }

    /// Adds a built-in shape's numbers to the checksum of a saved index.
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    fn add_to_checksum(&self, _: &mut orthant_geom::internal::saved::Checksum) {}
}

/// The part of a surface whose parameters are in a polygon, its boundary included.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Trimmed<S> {
    surface: S,
    region: Polygon,
}

impl<S: ParametricSurface> Trimmed<S> {
    /// Trims `surface` to `region`, in place of any region that it had. The polygon may have holes,
    /// and may reach beyond the domain.
    pub fn new(surface: S, region: Polygon) -> Self {
        Self { surface, region }
    }
}

/// The line from the start, at 0, to the end, at 1.
impl<const D: usize> Curve<D> for Segment<f64, D> {
    fn point(&self, t: f64) -> Point<f64, D> {
        match t < 0.5 {
            true => self.start() + self.direction() * t,
            false => self.end() - self.direction() * (1.0 - t),
        }
    }

    fn derivative(&self, _: f64) -> Vector<f64, D> {
        self.direction()
    }

    fn second_derivative_bound(&self, _: RangeInclusive<f64>) -> f64 {
        0.0
    }

    checksum_as!(Segment, |segment| *segment);
}

macro_rules! forward_curve {
    ($($Pointer:ty),+) => {$(
        impl<C: Curve<D> + ?Sized, const D: usize> Curve<D> for $Pointer {
            fn domain(&self) -> RangeInclusive<f64> {
                C::domain(self)
            }

            fn point(&self, t: f64) -> Point<f64, D> {
                C::point(self, t)
            }

            fn derivative(&self, t: f64) -> Vector<f64, D> {
                C::derivative(self, t)
            }

            fn second_derivative_bound(&self, range: RangeInclusive<f64>) -> f64 {
                C::second_derivative_bound(self, range)
            }

            fn rounding_error(&self) -> f64 {
                C::rounding_error(self)
            }

            checksum_as!(|pointer, sum| C::add_to_checksum(pointer, sum));
        }
    )+};
}
forward_curve!(&C, Box<C>);

macro_rules! forward_surface {
    ([$($bound:tt)*] $Outer:ty, |$outer:ident| $inner:expr, $region:expr, $($checksum:tt)+) => {
        impl<S: ParametricSurface $($bound)*> ParametricSurface for $Outer {
            fn domain(&$outer) -> Aabb<f64, 2> {
                S::domain($inner)
            }

            fn point(&$outer, at: [f64; 2]) -> Point<f64, 3> {
                S::point($inner, at)
            }

            fn derivatives(&$outer, at: [f64; 2]) -> [Vector<f64, 3>; 2] {
                S::derivatives($inner, at)
            }

            fn second_derivative_bounds(&$outer, window: Aabb<f64, 2>) -> [f64; 3] {
                S::second_derivative_bounds($inner, window)
            }

            fn rounding_error(&$outer) -> f64 {
                S::rounding_error($inner)
            }

            fn trimming_region(&$outer) -> Option<&Polygon> {
                $region
            }

            checksum_as!($($checksum)+);
        }
    };
}
forward_surface!([+ ?Sized] &S, |self| self, S::trimming_region(self), |it, sum| S::add_to_checksum(it, sum));
forward_surface!([+ ?Sized] Box<S>, |self| self, S::trimming_region(self), |it, sum| S::add_to_checksum(it, sum));
forward_surface!([] Trimmed<S>, |self| &self.surface, Some(&self.region), |trimmed, sum| {
    trimmed.surface.add_to_checksum(sum);
    orthant_geom::internal::saved::Summed::add_to(&trimmed.region, sum)
});
