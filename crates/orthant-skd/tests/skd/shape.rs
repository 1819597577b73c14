//! One element type that is any of the built-in shapes, so that a tree can mix them and each search
//! is compiled once for all. It also counts how often a tree looks at it.

use std::cell::Cell;

use orthant_geom::{Aabb, Ball, Cause, Point, Ray, Scalar, Segment, Triangle};
use orthant_skd::{AdjacentTo, ContainedIn, Element, Encloses, HitBy, Matches, Meets, Proximity};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape<T, const D: usize> {
    Point(Point<T, D>),
    Box(Aabb<T, D>),
    Ball(Ball<T, D>),
    Segment(Segment<T, D>),
    Triangle(Triangle<T, D>),
}

/// Evaluates the body with the shape as its own type.
macro_rules! as_itself {
    ($shape:expr, |$it:ident| $body:expr) => {
        match $shape {
            Shape::Point($it) => $body,
            Shape::Box($it) => $body,
            Shape::Ball($it) => $body,
            Shape::Segment($it) => $body,
            Shape::Triangle($it) => $body,
        }
    };
}
pub(crate) use as_itself;

thread_local! {
    static LOOKS: Cell<usize> = const { Cell::new(0) };
}

/// How many calls `work` makes to the methods of shapes, on this thread.
pub fn looks(work: impl FnOnce()) -> usize {
    let before = LOOKS.get();
    work();
    LOOKS.get() - before
}

macro_rules! forward {
    ($method:ident($($argument:ident: $Type:ty),*) -> $Result:ty) => {
        #[inline(never)]
        fn $method(&self, $($argument: $Type),*) -> $Result {
            LOOKS.set(LOOKS.get() + 1);
            as_itself!(self, |it| it.$method($($argument),*))
        }
    };
}

impl<T: Scalar, const D: usize> Element<T, D> for Shape<T, D> {
    #[inline(never)]
    fn bounds(&self) -> Aabb<T, D> {
        LOOKS.set(LOOKS.get() + 1);
        as_itself!(self, |it| Element::bounds(it))
    }

    fn check(&self) -> Result<(), Cause> {
        as_itself!(self, |it| it.check())
    }
}

impl<T: Scalar, const D: usize> Proximity<T, D> for Shape<T, D> {
    #[inline(never)]
    fn nearest_point(&self, point: Point<T, D>) -> Point<T, D> {
        as_itself!(self, |it| Proximity::nearest_point(it, point))
    }

    forward!(distance_to(point: Point<T, D>) -> T);
    forward!(is_beyond(point: Point<T, D>, distance: T) -> bool);
}

impl<T: Scalar, const D: usize> HitBy<T, Ray<T, D>> for Shape<T, D> {
    forward!(hit_by(ray: &Ray<T, D>) -> Option<T>);
}

impl<T: Scalar, const D: usize> HitBy<T, Segment<T, D>> for Shape<T, D> {
    forward!(hit_by(segment: &Segment<T, D>) -> Option<T>);
}

impl<T: Scalar, const D: usize> Meets<Self> for Shape<T, D> {
    fn meets(&self, other: &Self) -> bool {
        as_itself!(other, |it| self.meets(it))
    }
}

/// Every relation with one kind of query.
pub trait Relates<Q>: Meets<Q> + Encloses<Q> + ContainedIn<Q> + Matches<Q> + AdjacentTo<Q> {}

impl<E: Meets<Q> + Encloses<Q> + ContainedIn<Q> + Matches<Q> + AdjacentTo<Q>, Q> Relates<Q> for E {}

macro_rules! relations {
    ($($Query:ident),+) => {$(
        relations!($Query: Meets::meets, Encloses::encloses, ContainedIn::is_contained_in);
        relations!($Query: Matches::matches, AdjacentTo::is_adjacent_to);
    )+};
    ($Query:ident: $($Trait:ident::$method:ident),+) => {$(
        impl<T: Scalar, const D: usize> $Trait<$Query<T, D>> for Shape<T, D> {
            forward!($method(query: &$Query<T, D>) -> bool);
        }
    )+};
}
relations!(Point, Aabb, Ball, Segment, Triangle);
relations!(Ray: Meets::meets);

pub fn points<const D: usize>(coords: impl IntoIterator<Item = [f64; D]>) -> Vec<Shape<f64, D>> {
    coords.into_iter().map(|coords| Shape::Point(coords.into())).collect()
}
