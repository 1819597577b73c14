//! The sweep as its user sees it: an iterator of points that can also be stepped and watched.

mod backlog;
mod bundle;
mod crossings;
mod endpoints;
mod event;
mod invariants;
mod line;
mod point;
mod queue;
#[cfg(feature = "serde")]
mod saved;
mod signposts;
mod status;

use alloc::vec::Vec;
use core::fmt;
use core::iter::{self, FusedIterator};
use core::marker::PhantomData;

use orthant_geom::{Error, Point, Scalar, Segment, VectorLevel};

pub(crate) use event::{Event, Step};
pub(crate) use line::{Halt, Line};
pub use point::SweepPoint;

use crate::avl::Place;
use crate::exact::Site;
use crate::input::Input;

/// Every point that two or more segments share, found lazily, once each, by x and then by y.
///
/// Such a point is where segments cross, or an end of one that lies on another. So two segments
/// that overlap give the two ends of their common piece. A segment's id is its position in the
/// input. Which points there are, and their order, is decided as in real arithmetic.
///
/// The whole sweep takes O((n + k) log n) time, where k counts the segments at each point, and O(n)
/// memory.
///
/// ```
/// use orthant_geom::Segment;
/// use orthant_sweep::Sweep;
///
/// // All three pass through (1/3, 1/3), which is no float.
/// let segments = [
///     Segment::new([0.0, 0.0], [1.0, 1.0]),
///     Segment::new([0.0, 1.0], [1.0, -1.0]),
///     Segment::new([1.0, 0.0], [-1.0, 1.0]),
/// ];
/// let points: Vec<_> = Sweep::new(segments)?.collect();
/// assert_eq!(points.len(), 1);
/// assert_eq!(points[0].position().coords(), [1.0 / 3.0; 2]);
/// assert_eq!(points[0].passing().len(), 3);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Sweep<T = f64> {
    pub(crate) line: Line,
    scalar: PhantomData<T>,
}

/// Something that a [`Sweep`] knows to lie ahead of it. Several may be at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PendingEvent<T = f64> {
    /// An end of a segment. A segment of no length has one.
    #[non_exhaustive]
    Endpoint {
        /// Where it is.
        position: Point<T, 2>,
        /// The segment's id.
        segment: u32,
    },
    /// The crossing of two neighbours in the status.
    #[non_exhaustive]
    Crossing {
        /// Where it is, rounded.
        position: Point<T, 2>,
        /// The id of the segment that is now the lower.
        lower: u32,
        /// The id of the other.
        upper: u32,
    },
}

impl<T: Scalar> Sweep<T> {
    /// Copies the segments, and starts to sort their ends. The line is then before all of them.
    ///
    /// # Errors
    ///
    /// The first segment with a coordinate that is NaN, infinite or beyond
    /// [`Scalar::MAX_COORDINATE`]; or more than 2³⁰ segments.
    pub fn new(segments: impl AsRef<[Segment<T, 2>]>) -> Result<Self, Error> {
        let mut line = Line::new(Input::Within(segments.as_ref()).edges()?, VectorLevel::best());
        line.crossings.rounds = true;
        Ok(Self { line, scalar: PhantomData })
    }

    /// Moves the line past one point. Unlike `next`, it also stops at an end that is on no other
    /// segment.
    ///
    /// ```
    /// use orthant_geom::Segment;
    /// use orthant_sweep::{PendingEvent, Sweep};
    ///
    /// let cross = [Segment::new([0.0, 0.0], [2.0, 2.0]), Segment::new([0.0, 2.0], [2.0, 0.0])];
    /// let mut sweep = Sweep::new(cross)?;
    /// assert_eq!(sweep.step().unwrap().starting(), [0]);
    /// assert_eq!(sweep.step().unwrap().starting(), [1]);
    /// assert!(sweep.status().eq([0, 1]));
    /// assert!(matches!(sweep.pending().next(), Some(PendingEvent::Crossing { lower: 0, .. })));
    /// sweep.step();
    /// assert!(sweep.status().eq([1, 0]));
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    pub fn step(&mut self) -> Option<SweepPoint<T>> {
        self.line.next_step().map(|step| SweepPoint::of_step(step, &self.line))
    }

    /// The ids of the segments that the line cuts just after its last point, lowest first.
    /// Segments that overlap there are in no particular order.
    pub fn status(&self) -> impl DoubleEndedIterator<Item = u32> + Clone {
        self.line.status.iter().map(|(_, active)| active.id)
    }

    /// The ends still ahead, and the crossings of current neighbours in the status, in the order in
    /// which the line will reach them. Other crossings are not yet known. Each call sorts the
    /// crossings.
    pub fn pending(&self) -> impl Iterator<Item = PendingEvent<T>> + Clone {
        let Line { edges, endpoints, status, .. } = &self.line;
        let ends = endpoints.ahead(edges).map(|(point, segment)| (Site::Vertex(point), segment));
        let closing = status.iter().filter(|(_, active)| active.gap.is_crossing());
        let mut crossings: Vec<(Site, Place)> =
            closing.map(|(lower, _)| (status.crossing_above(lower), lower)).collect();
        let level = self.line.level();
        crossings.sort_by(|one, other| one.0.order(&other.0, level));
        let (mut ends, mut crossings) = (ends.peekable(), crossings.into_iter().peekable());
        iter::from_fn(move || {
            let (vertex, _) = ends.peek()?;
            Some(match crossings.next_if(|(site, _)| site.order(vertex, level).is_lt()) {
                Some((site, lower)) => PendingEvent::Crossing {
                    position: site.position(),
                    lower: status[lower].id,
                    upper: status[status.above(lower)].id,
                },
                None => {
                    let (site, segment) = ends.next()?;
                    PendingEvent::Endpoint { position: site.position(), segment }
                }
            })
        })
    }
}

impl<T: Scalar> Iterator for Sweep<T> {
    type Item = SweepPoint<T>;

    #[inline]
    fn next(&mut self) -> Option<SweepPoint<T>> {
        self.line.next_meeting().map(|step| SweepPoint::of_step(step, &self.line))
    }
}

impl<T: Scalar> FusedIterator for Sweep<T> {}

impl<T> fmt::Debug for Sweep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sweep")
            .field("segments", &self.line.edges.len())
            .field("active", &self.line.status.len())
            .finish_non_exhaustive()
    }
}
