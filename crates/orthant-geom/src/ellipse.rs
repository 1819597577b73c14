//! A rotated ellipse.

use crate::{Aabb, Point, Scalar, Vector};

/// More than the turn, the scaling and the distance of a point test can err by together.
const MARGIN_IN_ROUNDINGS: f64 = 16.0;

/// A filled ellipse at any angle. A radius may be 0 or infinite. An ellipse with a negative radius,
/// a NaN, or an infinite centre or angle contains nothing.
///
/// ```
/// let upright = orthant_geom::Ellipse::new([0.0, 0.0], [3.0, 1.0], 90f64.to_radians());
/// assert!(upright.contains_point([0.0, 2.5]));
/// assert!(!upright.contains_point([2.5, 0.0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse<T = f64> {
    center: Point<T, 2>,
    radii: [T; 2],
    angle: T,
    /// Unit vectors along the two radii.
    pub(crate) axes: [Vector<T, 2>; 2],
    /// One over each radius, kept finite and above 0 so that no product is NaN. NaN if the ellipse
    /// contains nothing.
    pub(crate) scales: [T; 2],
}

impl<T: Scalar> Ellipse<T> {
    /// The ellipse whose first radius points `angle` radians counter-clockwise from the x axis.
    pub fn new(center: impl Into<[T; 2]>, radii: [T; 2], angle: T) -> Self {
        let center = Point::new(center);
        let (sin, cos) = angle.sin_cos();
        let is_sound =
            center.is_finite() && angle.is_finite() && radii.iter().all(|&r| r >= T::zero());
        let scale = |radius: T| match is_sound {
            true => radius.abs().recip().max(T::min_positive_value()).min(T::max_value()),
            false => T::nan(),
        };
        let axes = [Vector::new([cos, sin]), Vector::new([-sin, cos])];
        Self { center, radii, angle, axes, scales: radii.map(scale) }
    }

    /// The centre.
    pub fn center(&self) -> Point<T, 2> {
        self.center
    }

    /// The radius along the angle, and the one across it.
    pub fn radii(&self) -> [T; 2] {
        self.radii
    }

    /// The angle of the first radius, in radians.
    pub fn angle(&self) -> T {
        self.angle
    }

    /// Where the point goes under the map that makes this ellipse the unit circle.
    #[inline]
    fn in_unit_circle(&self, point: impl Into<[T; 2]>) -> Point<T, 2> {
        let offset = Point::new(point) - self.center;
        Point::new([0, 1].map(|axis| offset.dot(self.axes[axis]) * self.scales[axis]))
    }

    /// Whether the point is inside or on the boundary, to rounding.
    #[inline]
    pub fn contains_point(&self, point: impl Into<[T; 2]>) -> bool {
        self.in_unit_circle(point).distance_squared(Point::default()) <= T::one()
    }

    /// A box that holds every point that the ellipse contains, with a margin for rounding.
    pub fn bounds(&self) -> Aabb<T, 2> {
        let ([along, across], [a, b]) = (self.axes, self.radii);
        if a + b == T::infinity() {
            return Aabb::everything();
        }
        let margin =
            (a + b) * T::epsilon() * T::from_f64(MARGIN_IN_ROUNDINGS) + T::min_positive_value();
        let reach = [0, 1].map(|axis| (along[axis] * a).hypot(across[axis] * b) + margin);
        Aabb::new(self.center - Vector::new(reach), self.center + Vector::new(reach))
    }
}
