//! A point at which the sweep stops, with the segments there.

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;

use orthant_geom::{Point, Scalar, VectorLevel};
use smallvec::SmallVec;

use super::event::{Event, Step};
use super::line::Line;
use crate::exact::{Nearest, Site};

/// A point, and the ids of the segments that start, end and pass there.
///
/// A segment starts at its end with the lesser x, or if it is vertical the lesser y, whichever way
/// it was given. One of no length both starts and ends. The order within each list is unspecified,
/// but the same on every run.
#[derive(Clone)]
pub struct SweepPoint<T = f64> {
    site: Site,
    /// Means nothing at a vertex.
    nearest: Nearest,
    ids: Ids,
    scalar: PhantomData<T>,
}

/// So many ids need no allocation.
const FEW: usize = 4;

/// Those that only end, those of no length, those that only start, and those that pass. The fields
/// are plain, and not a `SmallVec`, so that the usual point can be put together in registers.
#[derive(Clone)]
struct Ids {
    few: [u32; FEW],
    /// All of them, if they are more than a few.
    many: Option<Box<[u32]>>,
    /// Where each kind stops.
    stops: [u32; 4],
}

impl Ids {
    fn new(ids: SmallVec<[u32; FEW]>, [ending, dots, starting]: [u32; 3]) -> Self {
        let few = core::array::from_fn(|index| ids.get(index).copied().unwrap_or(0));
        let stops = [ending, dots, starting, ids.len() as u32];
        Self { few, many: (ids.len() > FEW).then(|| ids.into_boxed_slice()), stops }
    }

    #[inline]
    fn all(&self) -> &[u32] {
        self.many.as_deref().unwrap_or_else(|| &self.few[..self.stops[3] as usize])
    }

    #[inline(never)]
    fn of_event(event: &Event) -> Self {
        let arriving = |passes: bool| {
            event.arriving.iter().filter(move |one| one.passes == passes).map(|one| one.id)
        };
        let mut ids = SmallVec::with_capacity(event.len());
        ids.extend(arriving(false));
        let ending = ids.len();
        ids.extend_from_slice(&event.dots);
        ids.extend_from_slice(&event.starting);
        let stops = [ending, ending + event.dots.len(), ids.len()].map(|stop| stop as u32);
        ids.extend(arriving(true));
        Self::new(ids, stops)
    }
}

impl<T: Scalar> SweepPoint<T> {
    /// The point that the line has just passed.
    #[inline]
    pub(super) fn of_step(step: Step, line: &Line) -> Self {
        let two = |[one, other]: [u32; 2], stops| ([one, other, 0, 0], None, stops);
        let (few, many, stops) = match step {
            Step::Start(id) => two([id, 0], [0, 0, 1, 1]),
            Step::End(id) => two([id, 0], [1; 4]),
            Step::Joint(joint) => two(joint.joined(), [1, 1, 2, 2]),
            Step::Crossing(lower) => two(line.crossed(lower).map(|active| active.id), [0, 0, 0, 2]),
            Step::Listed => {
                let Ids { few, many, stops } = Ids::of_event(&line.event);
                (few, many, stops)
            }
        };
        let (site, nearest) = (line.site(step), line.crossings.queue.popped);
        Self { site, nearest, ids: Ids { few, many, stops }, scalar: PhantomData }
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
        Self { site, nearest: Nearest::UNKNOWN, ids: Ids::new(ids, stops), scalar: PhantomData }
    }

    /// The point, with each coordinate of the true one rounded to the nearest `T`.
    ///
    /// Different points can round to the same position, and a rounded crossing need not lie on its
    /// segments.
    #[inline]
    pub fn position(&self) -> Point<T, 2> {
        let known = matches!(self.site, Site::Crossing(_)).then(|| self.nearest.rounded());
        known.flatten().map_or_else(|| self.site.position(), Point::new)
    }

    /// Every segment that holds the point, each once.
    #[inline]
    pub fn segments(&self) -> &[u32] {
        self.ids.all()
    }

    /// The segments whose first end, in the sweep's order, is here.
    #[inline]
    pub fn starting(&self) -> &[u32] {
        &self.ids.all()[self.ids.stops[0] as usize..self.ids.stops[2] as usize]
    }

    /// The segments whose last end, in the sweep's order, is here.
    #[inline]
    pub fn ending(&self) -> &[u32] {
        &self.ids.all()[..self.ids.stops[1] as usize]
    }

    /// The segments that hold the point between their ends.
    #[inline]
    pub fn passing(&self) -> &[u32] {
        &self.ids.all()[self.ids.stops[2] as usize..]
    }
}

/// Equal if they are exactly the same point, with the same lists.
impl<T> PartialEq for SweepPoint<T> {
    fn eq(&self, other: &Self) -> bool {
        self.ids.all() == other.ids.all()
            && self.ids.stops == other.ids.stops
            && self.site.order(&other.site, VectorLevel::best()).is_eq()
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
