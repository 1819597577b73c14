//! What a tree can be searched by.

use orthant_geom::{Aabb, Ball, Point, Ray, Scalar, Segment, Vector};

use crate::geometry::path::Path;
use crate::geometry::widen;

/// Something to search by. Every built-in element is one, and so is a [`Ray`].
///
/// A query of your own needs only its box. Its candidates are the elements whose safety boxes meet
/// that box, and an element's [`Meets`](crate::Meets) and the like give the final answers.
pub trait Query<T: Scalar, const D: usize> {
    /// The least box that holds the query. It may be infinite. If it has a NaN, nothing is found.
    fn search_box(&self) -> Aabb<T, D>;

    #[doc(hidden)]
    #[inline]
    fn outline(&self) -> Outline<T, D> {
        Outline::Box(self.search_box())
    }

    #[doc(hidden)]
    #[inline]
    fn is_built_in_query(&self) -> bool {
        false
    }
}

/// What safety boxes are tested against. No other crate can name it.
#[derive(Clone, Copy, Debug)]
pub enum Outline<T, const D: usize> {
    Nothing,
    Box(Aabb<T, D>),
    Ball(Ball<T, D>),
    Path(Path<D>),
}

/// A query that is followed from its start: a [`Ray`] or a [`Segment`]. The trait is sealed.
///
/// Its points are `origin + direction * t`, for `t` from 0 to `max_t`.
pub trait Trace<T: Scalar, const D: usize>: Query<T, D> + Traced<D> {
    /// Where it starts.
    fn origin(&self) -> Point<T, D>;

    /// A ray's direction, or the step from a segment's start to its end.
    fn direction(&self) -> Vector<T, D>;

    /// Infinity for a ray, and 1 for a segment.
    fn max_t(&self) -> T;
}

/// Seals [`Trace`].
pub trait Traced<const D: usize> {
    /// `None` if a coordinate is not finite.
    #[doc(hidden)]
    fn path(&self) -> Option<Path<D>>;
}

impl<T: Scalar, const D: usize> Trace<T, D> for Ray<T, D> {
    #[inline]
    fn origin(&self) -> Point<T, D> {
        Self::origin(self)
    }

    #[inline]
    fn direction(&self) -> Vector<T, D> {
        Self::direction(self)
    }

    #[inline]
    fn max_t(&self) -> T {
        T::infinity()
    }
}

impl<T: Scalar, const D: usize> Traced<D> for Ray<T, D> {
    #[inline(always)]
    fn path(&self) -> Option<Path<D>> {
        Path::ray(widen(self.origin()), widen(self.direction())).if_finite()
    }
}

impl<T: Scalar, const D: usize> Trace<T, D> for Segment<T, D> {
    #[inline]
    fn origin(&self) -> Point<T, D> {
        Self::start(self)
    }

    #[inline]
    fn direction(&self) -> Vector<T, D> {
        Self::direction(self)
    }

    #[inline]
    fn max_t(&self) -> T {
        T::one()
    }
}

impl<T: Scalar, const D: usize> Traced<D> for Segment<T, D> {
    #[inline(always)]
    fn path(&self) -> Option<Path<D>> {
        Path::segment(widen(self.start()), widen(self.end())).if_finite()
    }
}

/// How an element stands to a query, for [`candidates_for`](crate::SkdTree::candidates_for).
///
/// Each names the test of an element's safety box. Where one box must hold another, a few
/// roundings of the query's coordinates are forgiven.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// They are the same set of points: the tests of both enclosure and containment.
    ExactMatch,
    /// They meet: the safety box meets a ball, segment or ray itself, or any other query's box.
    Intersection,
    /// The element encloses the query: the safety box holds the query's box.
    Enclosure,
    /// The element lies within the query: the query's box, grown by ε, holds the safety box.
    Containment,
    /// They meet but their interiors do not: the same test as for intersection.
    Adjacency,
}
