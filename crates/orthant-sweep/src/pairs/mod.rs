//! Which segments meet which, within one layer or between two.

mod events;
mod layer_points;
mod search;

use alloc::vec::Vec;

use orthant_geom::{Contact, Error, Scalar, Segment};

pub use layer_points::LayerPoint;
pub use search::{Intersector, Method};

use crate::Sweep;

/// Two segments that meet, each by its position in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Pair {
    /// The lower id; or between two layers, the id in the first.
    pub first: u32,
    /// The higher id; or between two layers, the id in the second.
    pub second: u32,
    /// How they meet.
    pub contact: Contact,
}

/// Every two segments that have a point in common, once, with how they meet.
///
/// It takes O((n + k) log n) time at worst for k pairs. With the `rayon` feature it uses the
/// current thread pool. The order is unspecified, but the same on every run with as many threads.
///
/// ```
/// use orthant_geom::{Contact, Segment};
/// use orthant_sweep::{Pair, intersecting_pairs};
///
/// let pairs = intersecting_pairs([
///     Segment::new([0.0, 0.0], [2.0, 0.0]),
///     Segment::new([0.0, 1.0], [2.0, 1.0]),
///     Segment::new([1.0, 0.0], [3.0, 0.0]),
/// ])?;
/// assert_eq!(pairs, [Pair { first: 0, second: 2, contact: Contact::Overlap }]);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Errors
///
/// The first segment with a coordinate that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`];
/// or more than 2³⁰ segments.
pub fn intersecting_pairs<T: Scalar>(
    segments: impl AsRef<[Segment<T, 2>]>,
) -> Result<Vec<Pair>, Error> {
    Intersector::new().pairs(segments)
}

/// Every segment of one layer with every segment of another that it meets.
///
/// With n and m segments, it costs about the lesser of O(nm) and a sweep of both layers together.
/// A layer's own crossings seldom cost anything: n long segments against m short ones that lie evenly
/// take about n√m steps.
/// Threads and order are as for [`intersecting_pairs`].
///
/// ```
/// use orthant_geom::{Contact, Segment};
/// use orthant_sweep::{Pair, intersecting_pairs_between};
///
/// let roads = [Segment::new([0.0, 0.0], [4.0, 0.0]), Segment::new([4.0, 0.0], [4.0, 4.0])];
/// let rivers = [Segment::new([3.0, 2.0], [5.0, 3.0])];
/// let bridges = intersecting_pairs_between(roads, rivers)?;
/// assert_eq!(bridges, [Pair { first: 1, second: 0, contact: Contact::Cross }]);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Errors
///
/// As for [`intersecting_pairs`]. The error names the layer, and the limit is on both together.
pub fn intersecting_pairs_between<T: Scalar>(
    first: impl AsRef<[Segment<T, 2>]>,
    second: impl AsRef<[Segment<T, 2>]>,
) -> Result<Vec<Pair>, Error> {
    Intersector::new().pairs_between(first, second)
}

/// Every point at which one layer meets another, once, by x and then by y.
///
/// The cost is that of [`intersecting_pairs_between`] and of sorting the pairs, or that of a sweep
/// of both layers together if that is less.
///
/// ```
/// use orthant_geom::Segment;
/// use orthant_sweep::intersection_points_between;
///
/// let roads = [Segment::new([0.0, 0.0], [4.0, 0.0]), Segment::new([4.0, 0.0], [4.0, 4.0])];
/// let rivers = [Segment::new([3.0, -1.0], [5.0, 1.0])];
/// let bridges = intersection_points_between(roads, rivers)?;
/// assert_eq!(bridges[0].position().coords(), [4.0, 0.0]);
/// assert_eq!((bridges[0].first().ending(), bridges[0].second().passing()), (&[0][..], &[0][..]));
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Errors
///
/// As for [`intersecting_pairs_between`].
pub fn intersection_points_between<T: Scalar>(
    first: impl AsRef<[Segment<T, 2>]>,
    second: impl AsRef<[Segment<T, 2>]>,
) -> Result<Vec<LayerPoint<T>>, Error> {
    Intersector::new().points_between(first, second)
}

/// Two segments that meet, if any do, in O(n log n) time. The sweep stops at its first point, and
/// the pair is the two lowest ids there.
///
/// ```
/// use orthant_geom::Segment;
/// use orthant_sweep::any_intersecting_pair;
///
/// let rails = [Segment::new([0.0, 0.0], [9.0, 0.0]), Segment::new([0.0, 1.0], [9.0, 1.0])];
/// assert_eq!(any_intersecting_pair(rails)?, None);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Errors
///
/// As for [`intersecting_pairs`].
pub fn any_intersecting_pair<T: Scalar>(
    segments: impl AsRef<[Segment<T, 2>]>,
) -> Result<Option<Pair>, Error> {
    let segments = segments.as_ref();
    Ok(Sweep::new(segments)?.next().and_then(|point| {
        let ids = point.segments().iter().copied();
        let first = ids.clone().min()?;
        let second = ids.filter(|&id| id != first).min()?;
        let contact = segments[first as usize].contact(&segments[second as usize])?;
        Some(Pair { first, second, contact })
    }))
}
