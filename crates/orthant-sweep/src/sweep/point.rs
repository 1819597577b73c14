//! A point at which the sweep stops, with the segments there.

use core::fmt;
use core::marker::PhantomData;

use orthant_geom::{Point, Scalar};
use smallvec::SmallVec;

use super::line::Event;
use crate::exact::Site;

/// A point, and the ids of the segments that start, end and pass there.
///
/// A segment starts at its end with the lesser x, or if it is vertical the lesser y, whichever way
/// it was given. One of no length both starts and ends. The order within each list is unspecified,
/// but the same on every run.
#[derive(Clone)]
pub struct SweepPoint<T = f64> {
    site: Site,
    /// Those that only end, those of no length, those that only start, and those that pass.
    ids: SmallVec<[u32; 4]>,
    /// Where each of the first three kinds stops in `ids`.
    stops: [u32; 3],
    scalar: PhantomData<T>,
}

impl<T: Scalar> SweepPoint<T> {
    #[inline]
    pub(crate) fn of_event(event: &Event) -> Self {
        let two = |one: u32, other: u32| SmallVec::from_buf_and_len([one, other, 0, 0], 2);
        // Nearly every point is a crossing of two edges, or a joint of a polyline.
        let (ids, stops) = match (&event.arriving[..], &event.starting[..], &event.dots[..]) {
            ([one, other], [], []) if one.passes & other.passes => (two(one.id, other.id), [0; 3]),
            ([one], &[other], []) if !one.passes => (two(one.id, other), [1, 1, 2]),
            _ => ids_by_kind(event),
        };
        Self { site: event.site, ids, stops, scalar: PhantomData }
    }

    /// The point with these segments, each given with whether it starts and ends there.
    pub(crate) fn new(site: Site, members: impl Iterator<Item = (u32, [bool; 2])> + Clone) -> Self {
        let mut ids = SmallVec::new();
        let mut add = |kind: [bool; 2]| {
            ids.extend(members.clone().filter(|member| member.1 == kind).map(|member| member.0));
            ids.len() as u32
        };
        let stops = [add([false, true]), add([true, true]), add([true, false])];
        add([false, false]);
        Self { site, ids, stops, scalar: PhantomData }
    }

    /// The point, with each coordinate of the true one rounded to the nearest `T`.
    ///
    /// A crossing's position is worked out on each call. Different points can round to the same
    /// position, and a rounded crossing need not lie on its segments.
    #[inline]
    pub fn position(&self) -> Point<T, 2> {
        self.site.position()
    }

    /// Every segment that holds the point, each once.
    #[inline]
    pub fn segments(&self) -> &[u32] {
        &self.ids
    }

    /// The segments whose first end, in the sweep's order, is here.
    #[inline]
    pub fn starting(&self) -> &[u32] {
        &self.ids[self.stops[0] as usize..self.stops[2] as usize]
    }

    /// The segments whose last end, in the sweep's order, is here.
    #[inline]
    pub fn ending(&self) -> &[u32] {
        &self.ids[..self.stops[1] as usize]
    }

    /// The segments that hold the point between their ends.
    #[inline]
    pub fn passing(&self) -> &[u32] {
        &self.ids[self.stops[2] as usize..]
    }
}

/// The `ids` and the `stops` of any event.
fn ids_by_kind(event: &Event) -> (SmallVec<[u32; 4]>, [u32; 3]) {
    let arriving = |passes: bool| {
        event.arriving.iter().filter(move |member| member.passes == passes).map(|member| member.id)
    };
    let mut ids = SmallVec::with_capacity(event.len());
    ids.extend(arriving(false));
    let ending = ids.len();
    ids.extend_from_slice(&event.dots);
    ids.extend_from_slice(&event.starting);
    let stops = [ending, ending + event.dots.len(), ids.len()].map(|stop| stop as u32);
    ids.extend(arriving(true));
    (ids, stops)
}

/// Equal if they are exactly the same point, with the same lists.
impl<T> PartialEq for SweepPoint<T> {
    fn eq(&self, other: &Self) -> bool {
        self.ids == other.ids && self.stops == other.stops && self.site.order(&other.site).is_eq()
    }
}

impl<T> Eq for SweepPoint<T> {}

impl<T: Scalar> fmt::Debug for SweepPoint<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SweepPoint")
            .field("position", &self.position().coords())
            .field("starting", &self.starting())
            .field("ending", &self.ending())
            .field("passing", &self.passing())
            .finish()
    }
}
