//! The distances by which a nearest query can rank elements.

use fearless_simd::{Simd, f64x8};
use orthant_geom::{Distance, Point, Scalar};

use crate::form::{Form, are_triangles};
use crate::geometry::widen;
use crate::kernels::{point_squares, triangle_squares};
use crate::margin::safety_box;
use crate::node::LANES;
use crate::{Element, Proximity};

/// The kernel for triangles keeps a dozen vectors for each axis. With more axes they would spill
/// from the registers, and at last fill the stack.
const MOST_AXES_FOR_TRIANGLES: usize = 8;

/// A distance to an element that is no less than the distance to its safety box.
pub(super) trait Measure<T, E, const D: usize> {
    /// It may be `None` instead, if it is above `limit`.
    fn distance(&self, point: Point<T, D>, element: &E, limit: T) -> Option<T>;

    /// A lower bound on the distance of every duplicate of the element.
    fn to_duplicates(&self, point: Point<T, D>, element: &E) -> T;

    /// Whether this is the distance to these elements, and they are triangles.
    #[inline(always)]
    fn is_to_triangles(_: &[E]) -> bool {
        false
    }

    /// Whether a leaf has [`squares`](Self::squares).
    #[inline(always)]
    fn has_squares(_: &[E; LANES]) -> bool {
        false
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

    fn to_duplicates(&self, point: Point<T, D>, element: &E) -> T {
        // A user's elements may differ within one box, and may round below the distance to it.
        if element.built_in_form().is_built_in() { element.distance_to(point) } else { T::zero() }
    }

    #[inline(always)]
    fn is_to_triangles(elements: &[E]) -> bool {
        are_triangles(elements)
    }

    #[inline(always)]
    fn has_squares(row: &[E; LANES]) -> bool {
        match row[0].built_in_form() {
            Form::Point => true,
            Form::Triangle(_) => const { D <= MOST_AXES_FOR_TRIANGLES },
            _ => false,
        }
    }

    #[inline(always)]
    fn squares<S: Simd>(simd: S, point: Point<T, D>, row: &[E; LANES]) -> Option<f64x8<S>> {
        match row[0].built_in_form() {
            Form::Point => Some(point_squares(simd, row, point)),
            Form::Triangle(_) if const { D <= MOST_AXES_FOR_TRIANGLES } => {
                Some(triangle_squares(simd, row, &widen(point)))
            }
            _ => None,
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

    fn to_duplicates(&self, point: Point<T, D>, element: &E) -> T {
        point.max_distance(&safety_box(element, self.epsilon))
    }
}
