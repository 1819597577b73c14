//! Nearest points, distances and local coordinates of the built-in shapes.

use core::array;

use orthant_geom::internal::axis_reach;
use orthant_geom::{Aabb, Ball, Distance, Point, Scalar, Segment, Tetrahedron, Triangle};

use crate::geometry::offset::{self, Offset};
use crate::geometry::{Coords, barycentric, greater, narrow, simplex, widen};
use crate::{Locate, Meets, Proximity};

impl<T: Scalar, const D: usize> Proximity<T, D> for [T; D] {
    #[inline(always)]
    fn nearest_point(&self, _: Point<T, D>) -> Point<T, D> {
        Point::from(*self)
    }
}

impl<T: Scalar, const D: usize> Proximity<T, D> for Point<T, D> {
    #[inline(always)]
    fn nearest_point(&self, _: Point<T, D>) -> Point<T, D> {
        *self
    }
}

impl<T: Scalar, const D: usize> Proximity<T, D> for Aabb<T, D> {
    #[inline]
    fn nearest_point(&self, point: Point<T, D>) -> Point<T, D> {
        Point::from(array::from_fn(|axis| point[axis].max(self.min()[axis]).min(self.max()[axis])))
    }
}

impl<T: Scalar, const D: usize> Proximity<T, D> for Ball<T, D> {
    #[inline]
    fn nearest_point(&self, point: Point<T, D>) -> Point<T, D> {
        if self.contains_point(point) {
            return point;
        }
        // Scaled down first, since the length of the way to a far point overflows.
        let way = point - self.center();
        let way: [T; D] = array::from_fn(|axis| way[axis].min(T::max_value()).max(T::min_value()));
        let longest = way.iter().fold(T::min_positive_value(), |most, part| part.abs().max(most));
        let outwards = orthant_geom::Vector::from(way.map(|part| part / longest));
        self.center() + outwards * (self.radius() / outwards.length())
    }

    #[inline]
    fn distance_to(&self, point: Point<T, D>) -> T {
        point.min_distance(self)
    }
}

impl<T: Scalar, const D: usize> Proximity<T, D> for Segment<T, D> {
    #[inline]
    fn nearest_point(&self, point: Point<T, D>) -> Point<T, D> {
        if self.meets(&point) { point } else { Segment::nearest_point(self, point) }
    }

    /// [`Segment::distance_to_point`], but 0 on the segment and never less than to its box.
    #[inline]
    fn distance_to(&self, point: Point<T, D>) -> T {
        let to_box = point.min_distance(&self.bounds());
        if to_box.is_zero() && self.meets(&point) {
            return T::zero();
        }
        greater(to_box, self.distance_to_point(point))
    }
}

impl<const D: usize> Offset<D> {
    #[inline(always)]
    pub(super) fn length<T: Scalar>(&self) -> T {
        T::from_f64(num_traits::Float::sqrt(self.square))
    }

    /// The length, or NaN if `point` has one: the floor that the box gives the square drops it.
    #[inline(always)]
    fn length_from<T: Scalar>(&self, point: Point<T, D>) -> T {
        if point.coords().iter().any(|value| value.is_nan()) { T::nan() } else { self.length() }
    }

    /// Where the step from `point` ends, kept in the box that it would be in but for rounding.
    #[inline(always)]
    fn end<T: Scalar>(&self, point: Point<T, D>, bounds: &Aabb<T, D>) -> Point<T, D> {
        bounds.nearest_point(narrow(array::from_fn(|axis| point[axis].into() + self.step[axis])))
    }
}

impl<T: Scalar, const D: usize> Proximity<T, D> for Triangle<T, D> {
    #[inline]
    fn nearest_point(&self, point: Point<T, D>) -> Point<T, D> {
        Offset::to_triangle(&corners(self), &widen(point)).end(point, &self.bounds())
    }

    #[inline(always)]
    fn distance_to(&self, point: Point<T, D>) -> T {
        Offset::to_triangle(&corners(self), &widen(point)).length_from(point)
    }

    #[inline(always)]
    fn is_beyond(&self, point: Point<T, D>, distance: T) -> bool {
        offset::is_beyond(&corners(self), &widen(point), axis_reach(distance).into())
    }
}

#[inline(always)]
pub(crate) fn corners<T: Scalar, const D: usize>(triangle: &Triangle<T, D>) -> [Coords<D>; 3] {
    let [a, b, c] = triangle.vertices();
    [widen(a), widen(b), widen(c)]
}

pub(super) fn to_tetrahedron<const D: usize>(
    vertices: &[Coords<D>],
    point: &Coords<D>,
) -> Offset<D> {
    let faces = simplex::faces(vertices).map(|face| Offset::to_triangle(&face, point));
    let from_outside =
        (!simplex::contains(vertices, point)).then(|| faces.reduce(Offset::or_shorter));
    from_outside.flatten().unwrap_or(Offset::ZERO)
}

impl<T: Scalar> Proximity<T, 3> for Tetrahedron<T> {
    fn nearest_point(&self, point: Point<T, 3>) -> Point<T, 3> {
        to_tetrahedron(&self.vertices().map(widen), &widen(point)).end(point, &self.bounds())
    }

    fn distance_to(&self, point: Point<T, 3>) -> T {
        to_tetrahedron(&self.vertices().map(widen), &widen(point)).length_from(point)
    }
}

impl<T: Scalar, const D: usize> Locate<T, D> for Triangle<T, D> {
    type Coordinates = [T; 3];

    fn local_coordinates(&self, point: Point<T, D>) -> Option<[T; 3]> {
        let weights = || barycentric::in_triangle(corners(self), widen(point));
        self.meets(&point).then(|| weights().map(T::from_f64))
    }
}

impl<T: Scalar> Locate<T, 3> for Tetrahedron<T> {
    type Coordinates = [T; 4];

    fn local_coordinates(&self, point: Point<T, 3>) -> Option<[T; 4]> {
        let weights = || barycentric::in_tetrahedron(self.vertices().map(widen), widen(point));
        self.meets(&point).then(|| weights().map(T::from_f64))
    }
}
