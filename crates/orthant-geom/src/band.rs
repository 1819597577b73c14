//! The surroundings of a polyline.

use alloc::vec::Vec;

use crate::internal::segment_distance_slack;
use crate::{Aabb, Cause, Error, Item, Point, Scalar, Segment};

/// The points within a distance of a polyline: a corridor with round ends and joints.
///
/// The polyline may cross itself. One of a single point gives a disc, and an empty one contains
/// nothing.
///
/// ```
/// let road = orthant_geom::Band::new([[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]], 2.0)?;
/// assert!(road.contains_point([5.0, -2.0]));
/// assert!(!road.contains_point([5.0, 5.0]));
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Band<T = f64> {
    /// A single point is here twice, so that it makes a segment.
    pub(crate) polyline: Vec<Point<T, 2>>,
    given_len: usize,
    radius: T,
    bounds: Option<Aabb<T, 2>>,
}

impl<T: Scalar> Band<T> {
    /// The band within `radius` of `polyline`. The radius may be 0 or infinite; if it is negative
    /// or NaN, the band contains nothing.
    ///
    /// # Errors
    ///
    /// The first point that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`]; or more than
    /// `u32::MAX` points.
    pub fn new<P: Into<[T; 2]> + Copy>(
        polyline: impl AsRef<[P]>,
        radius: T,
    ) -> Result<Self, Error> {
        let (given, limit) = (polyline.as_ref(), u32::MAX as usize);
        if given.len() > limit {
            return Err(Error::new(Item::Input, Cause::TooMany { limit }));
        }
        let check = |(index, &point): (usize, &P)| {
            Point::new(point).validate().map_err(|cause| Error::new(Item::Point(index), cause))
        };
        let mut polyline = given.iter().enumerate().map(check).collect::<Result<Vec<_>, _>>()?;
        if let [only] = polyline[..] {
            polyline.push(only);
        }
        let bounds = Aabb::around(polyline.iter().copied()).filter(|_| radius >= T::zero());
        let bounds = bounds
            .map(|line| line.grown(radius + segment_distance_slack(radius + line.size().length())));
        Ok(Self { polyline, given_len: given.len(), radius, bounds })
    }

    /// The polyline, as it was given.
    pub fn polyline(&self) -> &[Point<T, 2>] {
        &self.polyline[..self.given_len]
    }

    /// The segments of the polyline.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = Segment<T, 2>> + Clone {
        self.polyline.windows(2).map(|ends| Segment::new(ends[0], ends[1]))
    }

    /// How far the band reaches from the polyline.
    pub fn radius(&self) -> T {
        self.radius
    }

    /// A box that holds every point that the band contains, with a margin for rounding, or `None`
    /// if it contains nothing.
    pub fn bounds(&self) -> Option<Aabb<T, 2>> {
        self.bounds
    }

    /// Whether the point's [distance](Segment::distance_to_point) to some segment is at most the
    /// radius.
    pub fn contains_point(&self, point: impl Into<[T; 2]>) -> bool {
        let point = Point::new(point);
        self.segments().any(|segment| segment.distance_to_point(point) <= self.radius)
    }
}
