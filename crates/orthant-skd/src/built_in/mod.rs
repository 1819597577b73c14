//! The built-in shapes as elements and as queries.
//!
//! Each is a [`Figure`] of one of three kinds, so a relation is written for pairs of kinds rather
//! than for all 49 pairs of types.

mod figure;
mod measures;
mod polygon;

use orthant_geom::{Aabb, Ball, Cause, Point, Ray, Scalar, Segment, Tetrahedron, Triangle};

use crate::checksum::checksum_as;
use crate::form::Form;
use crate::geometry::{magnitude, widen};
use crate::query::{Outline, Traced};
use crate::{AdjacentTo, ContainedIn, Element, Encloses, HitBy, Matches, Meets, Query, Trace};
use figure::{Figure, Simplex};
pub(crate) use measures::corners;

/// A built-in shape's figure, or `None` if it holds no point: it has a NaN, an infinite vertex or
/// a negative radius.
trait AsFigure<T, const D: usize> {
    fn figure(&self) -> Option<Figure<T, D>>;
}

/// Implements everything that is alike for all the shapes, given each one's form, box and figure.
macro_rules! shape {
    ($kind:ident [$($generics:tt)*] $Shape:ty, $D:tt, |$shape:ident| $form:expr, $bounds:expr, $figure:expr $(, $more:item)?) => {
        impl<T: Scalar, $($generics)*> Element<T, $D> for $Shape {
            #[inline(always)]
            fn bounds(&self) -> Aabb<T, $D> {
                let $shape = self;
                $bounds
            }

            #[inline(always)]
            fn built_in_form(&self) -> Form<'_, T, $D> {
                #[allow(unused_variables, reason = "some forms say all with the box")]
                let $shape = self;
                $form
            }

            #[inline(always)]
            fn copy_for_tree(&self) -> Self {
                *self
            }

            checksum_as!($kind, |shape| *shape);

            $($more)?
        }

        impl<T: Scalar, $($generics)*> AsFigure<T, $D> for $Shape {
            #[inline(always)]
            fn figure(&self) -> Option<Figure<T, $D>> {
                let $shape = self;
                $figure
            }
        }

        impl<T: Scalar, $($generics)*> Meets<Ray<T, $D>> for $Shape {
            #[inline]
            fn meets(&self, ray: &Ray<T, $D>) -> bool {
                self.hit_by(ray).is_some()
            }
        }

        impl<T: Scalar, P: Trace<T, $D>, $($generics)*> HitBy<T, P> for $Shape {
            #[inline(always)]
            fn hit_by(&self, trace: &P) -> Option<T> {
                self.figure()?.hit_by(&trace.path()?).map(T::from_f64)
            }
        }

        relations!([$($generics)*] $Shape, [T; $D]);
        relations!([$($generics)*] $Shape, Point<T, $D>);
        relations!([$($generics)*] $Shape, Aabb<T, $D>);
        relations!([$($generics)*] $Shape, Ball<T, $D>);
        relations!([$($generics)*] $Shape, Segment<T, $D>);
        relations!([$($generics)*] $Shape, Triangle<T, $D>);
    };
}

macro_rules! relations {
    ($generics:tt $Shape:ty, $Other:ty) => {
        relations!($generics $Shape, $Other, Meets::meets, |a, b| a.meets(&b));
        relations!($generics $Shape, $Other, Encloses::encloses, |a, b| a.encloses(&b));
        relations!($generics $Shape, $Other, ContainedIn::is_contained_in, |a, b| b.encloses(&a));
        relations!($generics $Shape, $Other, Matches::matches, |a, b| a.encloses(&b) && b.encloses(&a));
        relations!($generics $Shape, $Other, AdjacentTo::is_adjacent_to, |a, b| a.meets(&b) && !a.interior_meets(&b));
    };
    ([$($generics:tt)*] $Shape:ty, $Other:ty, $Trait:ident::$method:ident, |$a:ident, $b:ident| $test:expr) => {
        impl<T: Scalar, $($generics)*> $Trait<$Other> for $Shape {
            #[inline]
            fn $method(&self, query: &$Other) -> bool {
                self.figure().zip(query.figure()).is_some_and(|($a, $b)| $test)
            }
        }
    };
}

shape!(
    Point [const D: usize] [T; D],
    D,
    |coords| Form::Point,
    Point::from(*coords).into(),
    Point::from(*coords).figure()
);
shape!(
    Point [const D: usize] Point<T, D>,
    D,
    |point| Form::Point,
    (*point).into(),
    Aabb::from(*point).figure()
);
shape!(
    Aabb [const D: usize] Aabb<T, D>,
    D,
    |aabb| Form::Box,
    *aabb,
    aabb.contains(aabb).then_some(Figure::Box(*aabb))
);
shape!(
    Segment [const D: usize] Segment<T, D>,
    D,
    |segment| Form::Segment(segment),
    Segment::bounds(segment),
    Simplex::figure([segment.start(), segment.end()])
);
shape!(
    Triangle [const D: usize] Triangle<T, D>,
    D,
    |triangle| Form::Triangle(triangle),
    Triangle::bounds(triangle),
    Simplex::figure(triangle.vertices())
);
shape!(
    Tetrahedron [] Tetrahedron<T>,
    3,
    |solid| Form::Tetrahedron(solid),
    Tetrahedron::bounds(solid),
    Simplex::figure(solid.vertices())
);
shape!(
    Ball [const D: usize] Ball<T, D>,
    D,
    |ball| Form::Ball(ball),
    ball_bounds(ball),
    (ball.radius() >= T::zero() && ball.center().is_finite()).then_some(Figure::Ball(*ball)),
    fn check(&self) -> Result<(), Cause> {
        self.center().validate()?;
        let is_sound = self.radius() >= T::zero() && self.radius().is_finite();
        is_sound.then_some(()).ok_or(Cause::OutOfRange {
            expected: "a ball whose radius is finite and not negative",
        })
    }
);

relations!([] [T; 3], Tetrahedron<T>);
relations!([] Point<T, 3>, Tetrahedron<T>);
relations!([] Aabb<T, 3>, Tetrahedron<T>);
relations!([] Ball<T, 3>, Tetrahedron<T>);
relations!([] Segment<T, 3>, Tetrahedron<T>);
relations!([] Triangle<T, 3>, Tetrahedron<T>);
relations!([] Tetrahedron<T>, Tetrahedron<T>);

/// [`Ball::bounds`] holds every float of the ball. This also holds the points between floats, and
/// those that the rounding of a distance in `D` dimensions lets in.
#[inline]
fn ball_bounds<T: Scalar, const D: usize>(ball: &Ball<T, D>) -> Aabb<T, D> {
    let size = T::from_f64(magnitude(&widen(ball.center())) + ball.radius().into() * D as f64);
    Ball::bounds(ball).grown(size * T::epsilon())
}

macro_rules! query {
    ([$($generics:tt)*] $Shape:ty, $D:tt $(, |$shape:ident| $outline:expr)?) => {
        impl<T: Scalar, $($generics)*> Query<T, $D> for $Shape {
            #[inline(always)]
            fn search_box(&self) -> Aabb<T, $D> {
                Element::bounds(self)
            }

            #[inline(always)]
            fn is_built_in_query(&self) -> bool {
                true
            }

            $(
                #[inline(always)]
                fn outline(&self) -> Outline<T, $D> {
                    let $shape = self;
                    $outline.unwrap_or(Outline::Nothing)
                }
            )?
        }
    };
}

query!([const D: usize] [T; D], D);
query!([const D: usize] Point<T, D>, D);
query!([const D: usize] Aabb<T, D>, D);
query!([const D: usize] Triangle<T, D>, D);
query!([] Tetrahedron<T>, 3);
query!([const D: usize] Ball<T, D>, D, |ball| ball.figure().map(|_| Outline::Ball(*ball)));
query!([const D: usize] Segment<T, D>, D, |segment| segment.path().map(Outline::Path));

impl<T: Scalar, const D: usize> Query<T, D> for Ray<T, D> {
    fn search_box(&self) -> Aabb<T, D> {
        let nowhere = Point::from([T::nan(); D]).into();
        self.path().map_or(nowhere, |path| path.extent().to_aabb())
    }

    #[inline(always)]
    fn outline(&self) -> Outline<T, D> {
        self.path().map_or(Outline::Nothing, Outline::Path)
    }

    #[inline(always)]
    fn is_built_in_query(&self) -> bool {
        true
    }
}
