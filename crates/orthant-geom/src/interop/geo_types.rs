//! Conversions with geo-types. Its points need none to be passed in: they are `Into<[T; 2]>`.

use core::iter;

use geo_types::{self as geo, CoordNum};

use crate::{Aabb, Error, Point, Polygon, Scalar, Segment, Triangle};

/// Implements `From` both ways between one of our types and one of theirs.
macro_rules! both_ways {
    (|$ours:ident: $Ours:ty| $to_theirs:expr, |$theirs:ident: $Theirs:ty| $to_ours:expr) => {
        impl<T: Scalar + CoordNum> From<$Ours> for $Theirs {
            fn from($ours: $Ours) -> Self {
                $to_theirs
            }
        }

        impl<T: Scalar + CoordNum> From<$Theirs> for $Ours {
            fn from($theirs: $Theirs) -> Self {
                $to_ours
            }
        }
    };
}

both_ways!(|point: Point<T, 2>| point.coords().into(), |coord: geo::Coord<T>| Self::new(coord));
both_ways!(|point: Point<T, 2>| point.coords().into(), |point: geo::Point<T>| Self::new(point));
both_ways!(|aabb: Aabb<T, 2>| Self::new(aabb.min(), aabb.max()), |rect: geo::Rect<T>| {
    Self::new(rect.min(), rect.max())
});
both_ways!(
    |segment: Segment<T, 2>| Self::new(segment.start(), segment.end()),
    |line: geo::Line<T>| Self::new(line.start, line.end)
);
// geo-types reverses a clockwise triangle.
both_ways!(|triangle: Triangle<T, 2>| triangle.vertices().into(), |triangle: geo::Triangle<T>| {
    let [a, b, c] = triangle.to_array();
    Self::new(a, b, c)
});

fn rings<T: CoordNum>(polygon: &geo::Polygon<T>) -> impl Iterator<Item = &[geo::Coord<T>]> {
    iter::once(polygon.exterior()).chain(polygon.interiors()).map(|ring| ring.0.as_slice())
}

/// An error counts the exterior as ring 0.
impl<T: Scalar + CoordNum> TryFrom<&geo::Polygon<T>> for Polygon<T> {
    type Error = Error;

    fn try_from(polygon: &geo::Polygon<T>) -> Result<Self, Error> {
        Self::from_rings(rings(polygon))
    }
}

/// The members become the pieces of one even-odd polygon, so they should not overlap, which a valid
/// multi-polygon's do not. An error counts rings on from one member to the next.
impl<T: Scalar + CoordNum> TryFrom<&geo::MultiPolygon<T>> for Polygon<T> {
    type Error = Error;

    fn try_from(polygons: &geo::MultiPolygon<T>) -> Result<Self, Error> {
        Self::from_rings(polygons.iter().flat_map(rings))
    }
}

macro_rules! from_owned {
    ($($Theirs:ident),+) => {$(
        impl<T: Scalar + CoordNum> TryFrom<geo::$Theirs<T>> for Polygon<T> {
            type Error = Error;

            fn try_from(theirs: geo::$Theirs<T>) -> Result<Self, Error> {
                Self::try_from(&theirs)
            }
        }
    )+};
}
from_owned!(Polygon, MultiPolygon);
