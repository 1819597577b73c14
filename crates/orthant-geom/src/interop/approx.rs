//! Approximate equality: two values are close if they are built alike from close numbers. So a
//! segment is not close to its reverse.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use crate::{
    Aabb, Ball, Band, Ellipse, Point, Polygon, Ray, Scalar, Segment, Tetrahedron, Triangle, Vector,
};

/// Implements the three traits for a type, given the numbers that define a value and, if values
/// vary in build, something that is equal for those built alike.
macro_rules! compare_by_numbers {
    ($name:ident $(<$D:ident>)?, |$value:ident| $numbers:expr $(, $build:expr)?) => {
        impl<T: Scalar $(, const $D: usize)?> $name<T $(, $D)?> {
            fn all_pairs(&self, other: &Self, close: impl Fn(&T, &T) -> bool) -> bool {
                $(
                    if !{ let $value = self; $build }.eq({ let $value = other; $build }) {
                        return false;
                    }
                )?
                let (ours, theirs) = ({ let $value = self; $numbers }, { let $value = other; $numbers });
                ours.into_iter().zip(theirs).all(|(a, b)| close(&a, &b))
            }
        }

        impl<T: Scalar + AbsDiffEq<Epsilon = T> $(, const $D: usize)?> AbsDiffEq for $name<T $(, $D)?> {
            type Epsilon = T;

            fn default_epsilon() -> T {
                T::default_epsilon()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: T) -> bool {
                self.all_pairs(other, |a, b| a.abs_diff_eq(b, epsilon))
            }
        }

        impl<T: Scalar + RelativeEq<Epsilon = T> $(, const $D: usize)?> RelativeEq for $name<T $(, $D)?> {
            fn default_max_relative() -> T {
                T::default_max_relative()
            }

            fn relative_eq(&self, other: &Self, epsilon: T, max_relative: T) -> bool {
                self.all_pairs(other, |a, b| a.relative_eq(b, epsilon, max_relative))
            }
        }

        impl<T: Scalar + UlpsEq<Epsilon = T> $(, const $D: usize)?> UlpsEq for $name<T $(, $D)?> {
            fn default_max_ulps() -> u32 {
                T::default_max_ulps()
            }

            fn ulps_eq(&self, other: &Self, epsilon: T, max_ulps: u32) -> bool {
                self.all_pairs(other, |a, b| a.ulps_eq(b, epsilon, max_ulps))
            }
        }
    };
}

fn coordinates<T: Scalar, const D: usize>(
    points: impl IntoIterator<Item = Point<T, D>>,
) -> impl Iterator<Item = T> {
    points.into_iter().flat_map(Point::coords)
}

compare_by_numbers!(Point<D>, |point| point.coords());
compare_by_numbers!(Vector<D>, |vector| vector.coords());
compare_by_numbers!(Aabb<D>, |aabb| coordinates([aabb.min(), aabb.max()]));
compare_by_numbers!(Segment<D>, |segment| coordinates([segment.start(), segment.end()]));
compare_by_numbers!(Triangle<D>, |triangle| coordinates(triangle.vertices()));
compare_by_numbers!(Tetrahedron, |tetrahedron| coordinates(tetrahedron.vertices()));
compare_by_numbers!(Ray<D>, |ray| coordinates([ray.origin()]).chain(ray.direction().coords()));
compare_by_numbers!(Ball<D>, |ball| coordinates([ball.center()]).chain([ball.radius()]));
compare_by_numbers!(Ellipse, |ellipse| {
    coordinates([ellipse.center()]).chain(ellipse.radii()).chain([ellipse.angle()])
});
compare_by_numbers!(
    Polygon,
    |polygon| coordinates(polygon.path.iter().copied()),
    polygon.rings().map(<[_]>::len)
);
compare_by_numbers!(
    Band,
    |band| coordinates(band.polyline().iter().copied()).chain([band.radius()]),
    core::iter::once(band.polyline().len())
);
