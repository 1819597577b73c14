//! The sweep line itself: Bentley and Ottmann's algorithm, one event at a time.
//!
//! The line moves by x and then by y, as if tilted a little, so that a vertical edge is merely the
//! steepest. The status holds the edges that it cuts, lowest first, and each knows what will happen
//! between it and the one above. Edges that overlap lie side by side, in any order.
//!
//! It departs from the textbook in that a crossing is never located in the status. The edges
//! through it are found from those gaps, and so the only tests of a point against an edge are of
//! input points. A crossing is forgotten when its edges part, which keeps memory linear.
//!
//! The usual events, of one edge or two, are here. The rest are in `bundle`.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use orthant_geom::VectorLevel;

use super::backlog::NEVER;
use super::crossings::Crossings;
use super::endpoints::{Endpoints, Stop};
use super::event::{Event, Member, Step};
use super::status::{Active, Gap, Status};
use crate::avl::Place;
use crate::edge::{Edge, precedes};
use crate::exact::{Interval, Site};
use crate::keys::{Extent, sample};

/// Where [`Line::run`] stops.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Halt {
    AtAnyEvent,
    /// At an event of two or more edges.
    AtMeeting,
}

/// `LINKED` is false only to measure what the links between leaves are worth.
#[derive(Clone)]
pub(crate) struct Line<const LINKED: bool = true> {
    pub edges: Vec<Edge>,
    /// The last event that was listed.
    pub event: Event,
    /// The last event at which the line halted.
    pub(super) last: Option<Step>,
    /// How many events it has passed.
    pub(super) passed: u64,
    pub(super) endpoints: Endpoints,
    pub(super) status: Status<LINKED>,
    pub(super) crossings: Crossings,
    /// By id, where each edge that has started is, or last was, in the status.
    pub(super) places: Vec<Place>,
    /// The places of the arriving edges.
    pub(super) bundle: Vec<Place>,
    /// The edges that start or pass at the event, lowest first just after it.
    pub(super) leaving: Vec<u32>,
}

/// These are not generic, so the line is compiled once, and not in each user's crate.
impl Line {
    pub fn new(edges: Vec<Edge>, level: VectorLevel) -> Self {
        Self::with_status(edges, level, false)
    }

    pub fn level(&self) -> VectorLevel {
        self.crossings.queue.level()
    }

    pub fn next_step(&mut self) -> Option<Step> {
        self.run(Halt::AtAnyEvent)
    }

    pub fn next_meeting(&mut self) -> Option<Step> {
        self.run(Halt::AtMeeting)
    }

    /// Moves past the next event, and leaves it in `self.event`. False if there is none.
    pub fn advance(&mut self) -> bool {
        self.next_step().map(|step| self.list(step)).is_some()
    }

    /// Leaves the step just taken in `self.event`.
    #[inline]
    pub fn list(&mut self, step: Step) {
        let (arriving, passes, starting): (&[u32], bool, Option<u32>) = match step {
            Step::Start(id) => (&[], false, Some(id)),
            Step::End(id) => (&[id], false, None),
            Step::Joint(joint) => (&[joint.joined()[0]], false, Some(joint.joined()[1])),
            Step::Crossing(lower) => (&self.crossed(lower).map(|active| active.id), true, None),
            Step::Listed => return,
        };
        self.event.reset(self.site(step));
        self.event.arriving.extend(arriving.iter().map(|&id| Member { id, passes }));
        self.event.starting.extend(starting);
    }

    /// Where the step just taken was.
    #[inline]
    pub(super) fn site(&self, step: Step) -> Site {
        match step {
            Step::Start(id) => Site::Vertex(self.edges[id as usize].start),
            Step::Joint(joint) => Site::Vertex(joint.point(&self.edges)),
            Step::End(id) => Site::Vertex(self.edges[id as usize].end),
            Step::Crossing(lower) => Site::Crossing(self.crossed(lower).map(|active| active.edge)),
            Step::Listed => self.event.site,
        }
    }

    /// The edges that have just crossed, the one that was the lower first.
    #[inline]
    pub(super) fn crossed(&self, lower: Place) -> [&Active; 2] {
        [&self.status[self.status.above(lower)], &self.status[lower]]
    }
}

impl<const LINKED: bool> Line<LINKED> {
    /// A plain status has no signposts and no loose leaves.
    pub fn with_status(edges: Vec<Edge>, level: VectorLevel, is_plain: bool) -> Self {
        let sampled = sample(&edges).flat_map(|edge| [edge.start[0], edge.end[0]]);
        let extent = Extent::of(sampled.collect());
        Self {
            event: Event::new(),
            last: None,
            passed: 0,
            endpoints: Endpoints::new(&edges, extent),
            status: Status::new(is_plain),
            crossings: Crossings::new(extent, level),
            places: vec![Place::END; edges.len()],
            bundle: Vec::new(),
            leaving: Vec::new(),
            edges,
        }
    }

    /// Moves past events, up to and including the next at which it is to halt.
    #[inline(never)]
    pub fn run(&mut self, halt: Halt) -> Option<Step> {
        loop {
            // Every crossing is before the ends of its edges, so the last event is a vertex.
            let x = self.endpoints.peek()?.point[0];
            let step = self.pass_event(x);
            (self.last, self.passed) = (Some(step), self.passed + 1);
            let is_meeting = match step {
                Step::Start(_) | Step::End(_) => false,
                Step::Joint(_) | Step::Crossing(_) => true,
                Step::Listed => self.event.len() > 1,
            };
            if is_meeting || halt == Halt::AtAnyEvent {
                return Some(step);
            }
        }
    }

    /// Passes the next crossing or the next vertex, which is at `x`, whichever is first.
    #[inline(always)]
    fn pass_event(&mut self, x: f64) -> Step {
        self.crossings.look_ahead(x, &mut self.status);
        if !self.crossings.queue.precedes(&self.endpoints.next().point, &self.status) {
            return self.pass_vertex();
        }
        match self.crossings.queue.pop(&self.status) {
            (lower, false) => self.pass_crossing(lower),
            (lower, true) => self.pass_crossings(lower),
        }
    }

    /// Passes the crossing above a place, which is no longer queued and is the only one there.
    #[inline(always)]
    fn pass_crossing(&mut self, lower: Place) -> Step {
        let (below, upper) = (self.status.below(lower), self.status.above(lower));
        let above = self.status.above(upper);
        for outer in [below, upper] {
            match self.status[outer].gap {
                Gap::Closed => return self.reverse_bundle(lower),
                Gap::Queued => self.cancel(outer),
                _ => {}
            }
        }
        let (rising, falling) = (self.status[lower], self.status[upper]);
        self.status[lower].gap = Gap::Open;
        self.seat(falling.edge, falling.id, lower);
        self.seat(rising.edge, rising.id, upper);
        self.watch_busy(below, lower);
        self.watch_busy(upper, above);
        Step::Crossing(lower)
    }

    #[inline(always)]
    fn pass_vertex(&mut self) -> Step {
        let Stop { point, endpoint, is_repeated } = *self.endpoints.next();
        if is_repeated {
            return self.pass_bundle(point);
        }
        let step = if endpoint.is_joint() {
            let [ending, starting] = endpoint.joined();
            let place = self.places[ending as usize];
            let Some([below, above]) = self.clear_of(place) else { return self.pass_bundle(point) };
            // The next edge of a polyline takes over the place, and costs no rebalancing.
            self.seat(self.edges[starting as usize], starting, place);
            self.watch(below, place);
            self.watch(place, above);
            Step::Joint(endpoint)
        } else if endpoint.is_end() {
            let place = self.places[endpoint.id() as usize];
            let Some([below, above]) = self.clear_of(place) else { return self.pass_bundle(point) };
            self.status.remove(place);
            self.watch(below, above);
            Step::End(endpoint.id())
        } else {
            let found = self.status.search(point);
            if found.is_equal {
                return self.pass_bundle(point);
            }
            let (below, above) = (self.status.below(found.place), found.place);
            self.cancel(below);
            let place = self.admit(endpoint.id(), above);
            self.watch(below, place);
            self.watch(place, above);
            Step::Start(endpoint.id())
        };
        self.endpoints.pass(&self.edges);
        step
    }

    /// The neighbours of an edge that ends now, if it ends on neither.
    #[inline(always)]
    fn clear_of(&self, place: Place) -> Option<[Place; 2]> {
        let (below, above) = (self.status.below(place), self.status.above(place));
        let is_open = |place: Place| self.status[place].gap == Gap::Open;
        (is_open(below) && is_open(place)).then_some([below, above])
    }

    /// Gives an edge a new place, below another.
    #[inline(always)]
    pub(super) fn admit(&mut self, id: u32, above: Place) -> Place {
        let place = self.status.insert(self.edges[id as usize], id, above);
        self.places[id as usize] = place;
        place
    }

    /// Puts an edge in a place that there is. The gap stays as it was.
    #[inline(always)]
    pub(super) fn seat(&mut self, edge: Edge, id: u32, place: Place) {
        let active = &mut self.status[place];
        (active.edge, active.id) = (edge, id);
        self.places[id as usize] = place;
    }

    /// Opens the gap above a place, and forgets its crossing.
    #[inline(always)]
    pub(super) fn cancel(&mut self, lower: Place) {
        self.crossings.cancel(lower, &mut self.status);
    }

    /// Works out the gap between two new neighbours, which has been left open.
    #[inline(always)]
    pub(super) fn watch(&mut self, lower: Place, upper: Place) {
        if overshoot(&self.status[lower].edge, &self.status[upper].edge) >= 0.0 {
            self.watch_meeting(lower, upper);
        }
    }

    #[inline(never)]
    fn watch_meeting(&mut self, lower: Place, upper: Place) {
        self.watch_busy(lower, upper);
    }

    /// [`watch`](Self::watch) for a gap that may still be in the backlog, and is as likely to
    /// close as not. It does the same work either way, as a branch would be mispredicted.
    #[inline(always)]
    fn watch_busy(&mut self, lower: Place, upper: Place) {
        let (one, other) = (&self.status[lower].edge, &self.status[upper].edge);
        let (overshoot, crossing) = (overshoot(one, other), Interval::of_crossing(one, other));
        let gap = match overshoot == 0.0 {
            true => meeting_gap(one, other),
            false => select_unpredictable(overshoot > 0.0, Gap::Closing, Gap::Open),
        };
        let active = &mut self.status[lower];
        (active.gap, active.crossing) = (gap, crossing);
        let key = select_unpredictable(overshoot > 0.0, crossing.low.to_bits(), NEVER.to_bits());
        self.crossings.note(lower, f64::from_bits(key), &mut self.status);
    }
}

/// Of two neighbours, the first to end does so beyond the other if this is positive, so that they
/// cross; and on the other if it is zero.
#[inline(always)]
fn overshoot(lower: &Edge, upper: &Edge) -> f64 {
    let lower_is_first = precedes(lower.end, upper.end);
    let first = select_unpredictable(lower_is_first, lower, upper);
    let other = select_unpredictable(lower_is_first, upper, lower);
    // Flipping the sign bit keeps the compiler from making a branch, which would be a coin toss.
    f64::from_bits(other.lean(first.end).to_bits() ^ u64::from(!lower_is_first) << 63)
}

/// The gap between neighbours of which one ends on the other.
#[inline(never)]
fn meeting_gap(lower: &Edge, upper: &Edge) -> Gap {
    if lower.is_in_line_with(upper) { Gap::Closed } else { Gap::Touching }
}
