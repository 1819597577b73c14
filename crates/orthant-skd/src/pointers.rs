//! A pointer to an element is that element, so that a tree can borrow or share what it holds, and
//! can hold elements of several kinds.

use alloc::boxed::Box;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;

use orthant_geom::{Aabb, Cause, Point, Scalar};

use crate::checksum::checksum_as;
use crate::form::{Form, is_built_in, is_dyn};
use crate::query::Outline;
use crate::{
    AdjacentTo, ContainedIn, Element, Encloses, HitBy, Locate, Matches, Meets, Proximity, Query,
};

macro_rules! forward_relation {
    ($Pointer:ty: $($Trait:ident::$test:ident),+) => {$(
        impl<E: $Trait<Q> + ?Sized, Q: ?Sized> $Trait<Q> for $Pointer {
            #[inline]
            fn $test(&self, query: &Q) -> bool {
                E::$test(self, query)
            }
        }
    )+};
}

macro_rules! forward_element {
    ($Pointer:ty) => {
        impl<E: Element<T, D> + ?Sized, T: Scalar, const D: usize> Element<T, D> for $Pointer {
            #[inline(always)]
            fn bounds(&self) -> Aabb<T, D> {
                E::bounds(self)
            }

            fn check(&self) -> Result<(), Cause> {
                E::check(self)
            }

            #[inline(always)]
            fn built_in_form(&self) -> Form<'_, T, D> {
                if is_dyn::<E>() { Form::Custom } else { E::built_in_form(self) }
            }

            checksum_as!(|pointer, sum| E::add_to_checksum(pointer, sum));
        }

        impl<E: Query<T, D> + ?Sized, T: Scalar, const D: usize> Query<T, D> for $Pointer {
            fn search_box(&self) -> Aabb<T, D> {
                E::search_box(self)
            }

            #[inline]
            fn outline(&self) -> Outline<T, D> {
                E::outline(self)
            }

            #[inline]
            fn is_built_in_query(&self) -> bool {
                is_built_in::<T, D, E>(self)
            }
        }

        impl<E: Proximity<T, D> + ?Sized, T: Scalar, const D: usize> Proximity<T, D> for $Pointer {
            fn nearest_point(&self, point: Point<T, D>) -> Point<T, D> {
                E::nearest_point(self, point)
            }

            #[inline]
            fn distance_to(&self, point: Point<T, D>) -> T {
                E::distance_to(self, point)
            }

            #[inline]
            fn is_beyond(&self, point: Point<T, D>, distance: T) -> bool {
                E::is_beyond(self, point, distance)
            }
        }

        impl<E: HitBy<T, P> + ?Sized, T: Scalar, P> HitBy<T, P> for $Pointer {
            #[inline]
            fn hit_by(&self, trace: &P) -> Option<T> {
                E::hit_by(self, trace)
            }
        }

        impl<E: Locate<T, D> + ?Sized, T: Scalar, const D: usize> Locate<T, D> for $Pointer {
            type Coordinates = E::Coordinates;

            fn local_coordinates(&self, point: Point<T, D>) -> Option<E::Coordinates> {
                E::local_coordinates(self, point)
            }
        }

        forward_relation!(
            $Pointer: Meets::meets,
            Encloses::encloses,
            ContainedIn::is_contained_in,
            Matches::matches,
            AdjacentTo::is_adjacent_to
        );
    };
}

forward_element!(&E);
forward_element!(Box<E>);
#[cfg(target_has_atomic = "ptr")]
forward_element!(Arc<E>);
