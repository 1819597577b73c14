//! The distances by which a nearest query can rank elements.

use fearless_simd::{Simd, f64x8};
use orthant_geom::{Distance, Point, Scalar};

use crate::element::Form;
use crate::geometry::widen;
use crate::kernels::{point_squares, triangle_squares};
use crate::node::{LANES, safety_box};
use crate::{Element, Proximity};

/// A distance to an element that is no less than the distance to its safety box.
pub(super) trait Measure<T, E, const D: usize> {
    /// It may be `None` instead, if it is above `limit`.
    fn distance(&self, point: Point<T, D>, element: &E, limit: T) -> Option<T>;

    /// The elements as built-in shapes, if they are and this is the distance to those.
    #[inline(always)]
    fn form(_: &[E]) -> Form<'_, T, D> {
        Form::Other
    }

    /// Squares whose roots, rounded to `T`, are the distances. Only a built-in shape has them.
    #[inline(always)]
    fn squares<S: Simd>(_: S, _: Point<T, D>, _: &[E; LANES]) -> Option<f64x8<S>> {
        None
    }
}

pub(super) struct ToElement;

impl<T: Scalar, E: Element<T, D> + Proximity<T, D>, const D: usize> Measure<T, E, D> for ToElement {
    #[inline(always)]
    fn distance(&self, point: Point<T, D>, element: &E, limit: T) -> Option<T> {
        if element.is_beyond(point, limit) {
            return None;
        }
        Some(element.distance_to(point))
    }

    #[inline(always)]
    fn form(elements: &[E]) -> Form<'_, T, D> {
        E::built_in_form(elements)
    }

    #[inline(always)]
    fn squares<S: Simd>(simd: S, point: Point<T, D>, row: &[E; LANES]) -> Option<f64x8<S>> {
        match E::built_in_form(row) {
            Form::Other => None,
            Form::Points => Some(point_squares(simd, row, point)),
            Form::Triangles(all) => Some(triangle_squares(simd, all.first_chunk()?, &widen(point))),
        }
    }
}

/// The paper's pessimistic distance.
pub(super) struct ToFarthestCorner<T> {
    pub epsilon: T,
}

impl<T: Scalar, E: Element<T, D>, const D: usize> Measure<T, E, D> for ToFarthestCorner<T> {
    #[inline(always)]
    fn distance(&self, point: Point<T, D>, element: &E, _: T) -> Option<T> {
        Some(point.max_distance(&safety_box(element, self.epsilon)))
    }
}
