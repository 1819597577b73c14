//! A polygon as an element and as a query. Every test reads all its edges.
//!
//! Two closed regions meet if their boundaries do, or else if one holds a whole piece of the other,
//! and with it any one point of that piece.

use alloc::vec::Vec;

use orthant_geom::{Aabb, Circle, Point, Polygon, Scalar, Segment, Triangle};

use crate::checksum::checksum_as;
use crate::form::Form;
use crate::geometry::{Extent, greater, lesser};
use crate::{Element, Meets, Proximity, Query};

/// A polygon with no ring meets nothing, so any box will do for it.
impl<T: Scalar> Element<T, 2> for Polygon<T> {
    fn bounds(&self) -> Aabb<T, 2> {
        Self::bounds(self).unwrap_or(Point::default().into())
    }

    fn built_in_form(&self) -> Form<'_, T, 2> {
        Form::Polygon(self)
    }

    checksum_as!(Polygon, |polygon| *polygon);
}

impl<T: Scalar> Query<T, 2> for Polygon<T> {
    fn search_box(&self) -> Aabb<T, 2> {
        self.bounds().unwrap_or(nowhere().into())
    }

    fn is_built_in_query(&self) -> bool {
        true
    }
}

impl<T: Scalar> Proximity<T, 2> for Polygon<T> {
    fn nearest_point(&self, point: Point<T, 2>) -> Point<T, 2> {
        if self.contains_point(point) {
            return point;
        }
        let on_edges = self.edges().map(|edge| kept_in(edge.bounds(), edge.nearest_point(point)));
        let measured = on_edges.map(|near| (point.distance(near), near));
        let nearest = measured.reduce(|best, next| if next.0 < best.0 { next } else { best });
        nearest.map_or(nowhere(), |(_, near)| near)
    }
}

fn nowhere<T: Scalar>() -> Point<T, 2> {
    Point::new([T::nan(); 2])
}

/// Rounding must not bring an element nearer than its box.
fn kept_in<T: Scalar>(aabb: Aabb<T, 2>, point: Point<T, 2>) -> Point<T, 2> {
    Point::new([0, 1].map(|axis| lesser(greater(aabb.min()[axis], point[axis]), aabb.max()[axis])))
}

/// A point of each ring.
fn landmarks<T: Scalar>(polygon: &Polygon<T>) -> impl Iterator<Item = Point<T, 2>> {
    polygon.rings().map(|ring| ring[0])
}

/// The part of a box, which may be infinite, that is in the polygon's.
fn near_part<T: Scalar>(polygon: &Polygon<T>, aabb: &Aabb<T, 2>) -> Option<Aabb<T, 2>> {
    let bounds = polygon.bounds().filter(|bounds| bounds.intersects(aabb))?;
    Extent::of(&bounds).common(&Extent::of(aabb)).map(Extent::to_aabb)
}

fn meets_segment<T: Scalar>(polygon: &Polygon<T>, segment: &Segment<T, 2>) -> bool {
    let (start, end) = (segment.start(), segment.end());
    (start.is_finite() && end.is_finite())
        && (polygon.contains_point(start) || polygon.edges().any(|edge| edge.intersects(segment)))
}

fn meets_box<T: Scalar>(polygon: &Polygon<T>, aabb: &Aabb<T, 2>) -> bool {
    near_part(polygon, aabb).is_some_and(|part| {
        landmarks(polygon).any(|point| part.contains_point(point))
            || part.sides().iter().any(|side| meets_segment(polygon, side))
    })
}

fn meets_triangle<T: Scalar>(polygon: &Polygon<T>, triangle: &Triangle<T, 2>) -> bool {
    triangle.is_finite()
        && (landmarks(polygon).any(|point| triangle.contains_point(point))
            || triangle.edges().iter().any(|edge| meets_segment(polygon, edge)))
}

fn meets_circle<T: Scalar>(polygon: &Polygon<T>, circle: &Circle<T>) -> bool {
    circle.center().is_finite() && polygon.distance_to(circle.center()) <= circle.radius()
}

impl<T: Scalar> Meets<Polygon<T>> for Polygon<T> {
    fn meets(&self, other: &Self) -> bool {
        let Some(part) = other.bounds().and_then(|bounds| near_part(self, &bounds)) else {
            return false;
        };
        let holds_a_piece =
            |one: &Self, other: &Self| landmarks(other).any(|it| one.contains_point(it));
        let is_near = |edge: &Segment<T, 2>| edge.bounds().intersects(&part);
        holds_a_piece(self, other) || holds_a_piece(other, self) || {
            let near: Vec<_> = other.edges().filter(is_near).collect();
            self.edges().filter(is_near).any(|edge| near.iter().any(|it| edge.intersects(it)))
        }
    }
}

macro_rules! meets_both_ways {
    ($($Shape:ty: $test:expr),+ $(,)?) => {$(
        impl<T: Scalar> Meets<$Shape> for Polygon<T> {
            fn meets(&self, shape: &$Shape) -> bool {
                $test(self, shape)
            }
        }

        impl<T: Scalar> Meets<Polygon<T>> for $Shape {
            fn meets(&self, polygon: &Polygon<T>) -> bool {
                $test(polygon, self)
            }
        }
    )+};
}

fn holds<T: Scalar>(polygon: &Polygon<T>, point: &(impl Into<[T; 2]> + Copy)) -> bool {
    polygon.contains_point(*point)
}

meets_both_ways! {
    [T; 2]: holds,
    Point<T, 2>: holds,
    Segment<T, 2>: meets_segment,
    Aabb<T, 2>: meets_box,
    Triangle<T, 2>: meets_triangle,
    Circle<T>: meets_circle,
}
