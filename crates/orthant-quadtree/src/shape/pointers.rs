//! A pointer to a shape is that shape, so that shapes of several kinds can share a list.

use alloc::boxed::Box;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;

use orthant_geom::{Aabb, Point, Scalar, Segment};

use super::{Coverage, Shape};
use crate::range::Search;

macro_rules! forward_shape {
    ($pointer:ty) => {
        impl<T: Scalar, S: Shape<T> + ?Sized> Shape<T> for $pointer {
            fn contains_point(&self, point: Point<T, 2>) -> bool {
                (**self).contains_point(point)
            }

            fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
                (**self).intersects_segment(segment)
            }

            fn edge_point(&self) -> Point<T, 2> {
                (**self).edge_point()
            }

            fn for_each_edge_point(&self, visit: &mut dyn FnMut(Point<T, 2>)) {
                (**self).for_each_edge_point(visit);
            }

            fn search_box(&self) -> Aabb<T, 2> {
                (**self).search_box()
            }

            fn is_convex(&self) -> bool {
                (**self).is_convex()
            }

            fn classify(&self, cell: Aabb<T, 2>) -> Coverage {
                (**self).classify(cell)
            }

            fn contains_points(&self, xs: &[T], ys: &[T], inside: &mut [bool]) {
                (**self).contains_points(xs, ys, inside);
            }

            #[inline]
            fn search(&self, search: Search<'_, T>) {
                (**self).search(search);
            }
        }
    };
}

forward_shape!(&S);
forward_shape!(Box<S>);
forward_shape!(Rc<S>);
#[cfg(target_has_atomic = "ptr")]
forward_shape!(Arc<S>);
