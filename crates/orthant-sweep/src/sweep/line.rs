//! The sweep line itself: Bentley and Ottmann's algorithm, one event at a time.
//!
//! The line moves by x and then by y, as if tilted a little, so that a vertical edge is merely the
//! steepest. The status holds the edges that it cuts, lowest first, and each knows what will happen
//! between it and the one above. Edges that overlap lie side by side, in any order.
//!
//! It departs from the textbook in that a crossing is never located in the status. The edges
//! through it are found from those gaps, and so the only tests of a point against an edge are of
//! input points. A crossing leaves the queue when its edges part, which keeps memory linear.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use orthant_geom::internal::prefetch;

use super::crossings::{Crossing, Crossings};
use super::endpoints::{Endpoint, sorted_endpoints};
use super::guided::Guided;
use crate::avl::{Handle, LinkedAvl, Side};
use crate::edge::{Edge, Xy, is_same};
use crate::exact::{Interval, Site};
use crate::keys::Extent;

/// Edges lie anywhere in memory, so this many endpoints are looked up at once, and their waits
/// overlap. Prefetching one at a time hides less.
const BATCH: usize = 64;

/// An edge that the line cuts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Active {
    pub edge: Edge,
    pub id: u32,
    pub above: Gap,
}

/// What becomes of two neighbours in the status.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gap {
    /// They meet no more, unless at an end of one.
    Open,
    /// They have the line's position in common: they overlap, or cross at the current event.
    Closed,
    /// They cross at this entry of the queue.
    Closing(Handle),
}

/// An edge through the point of an event.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub id: u32,
    /// Whether the point is between the edge's ends.
    pub passes: bool,
}

/// The point that the line last stopped at, and every edge through it.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    pub site: Site,
    /// The edges that end or pass there, lowest first just before it.
    pub arriving: Vec<Member>,
    /// The edges that start there and have a length.
    pub starting: Vec<u32>,
    /// The edges of no length.
    pub dots: Vec<u32>,
}

impl Event {
    #[inline]
    pub fn len(&self) -> usize {
        self.arriving.len() + self.starting.len() + self.dots.len()
    }
}

/// `LINKED` is false only to measure what the links between leaves are worth.
#[derive(Clone)]
pub(crate) struct Line<const LINKED: bool = true> {
    pub edges: Vec<Edge>,
    pub event: Event,
    pub(super) endpoints: Vec<Endpoint>,
    /// How many of the endpoints are behind the line.
    pub(super) passed: usize,
    /// The points of the batch that holds the next endpoint.
    batch: [Xy; BATCH],
    pub(super) status: Guided<Active>,
    pub(super) crossings: Crossings,
    /// By id, where each edge that has started is, or last was, in the status.
    pub(super) places: Vec<Option<Handle>>,
    /// The places of the arriving edges.
    bundle: Vec<Handle>,
    /// The edges that start or pass at the event, lowest first just after it.
    leaving: Vec<u32>,
}

impl<const LINKED: bool> Line<LINKED> {
    pub fn new(edges: Vec<Edge>) -> Self {
        Self::with_trees(edges, !LINKED)
    }

    /// Plain trees have no signposts and no loose leaves.
    pub fn with_trees(edges: Vec<Edge>, are_plain: bool) -> Self {
        let site = Site::Vertex([f64::NEG_INFINITY; 2]);
        let mut line = Self {
            event: Event { site, arriving: Vec::new(), starting: Vec::new(), dots: Vec::new() },
            endpoints: sorted_endpoints(&edges),
            batch: [[0.0; 2]; BATCH],
            passed: 0,
            status: Guided::new(are_plain),
            crossings: Crossings::new(are_plain),
            places: vec![None; edges.len()],
            bundle: Vec::new(),
            leaving: Vec::new(),
            edges,
        };
        line.load_batch();
        line
    }

    /// Moves past the next event, and leaves it in `self.event`. False if there is none.
    pub fn advance(&mut self) -> bool {
        // Every crossing is before the ends of its edges, so the last event is a vertex.
        let Some(vertex) = self.next_vertex() else { return false };
        self.event.arriving.clear();
        self.event.starting.clear();
        self.event.dots.clear();
        self.bundle.clear();
        self.leaving.clear();
        match self.crossings.queue.first() {
            Some(first) if self.crossings.precedes(first, vertex, &self.edges) => {
                self.pass_crossing(first);
            }
            _ => self.pass_vertex(vertex),
        }
        true
    }

    /// Advances to the next event that has two or more edges.
    #[inline]
    pub fn advance_to_meeting(&mut self) -> bool {
        while self.advance() {
            if self.event.len() > 1 {
                return true;
            }
        }
        false
    }

    /// Every edge through the point goes on, so their order is reversed.
    #[inline]
    fn pass_crossing(&mut self, first: Handle) {
        let crossing = self.crossings.queue[first];
        let mut is_alone = true;
        while let Some(second) = self.neighbor(&self.crossings.queue, first, Side::Right) {
            let place = self.crossings.queue[second].place;
            self.status.prefetch(place);
            if !self.crossings.coincide(first, second, &self.edges) {
                break;
            }
            self.crossings.queue.remove(second);
            (self.status[place].above, is_alone) = (Gap::Closed, false);
        }

        let lower = crossing.place;
        let upper = self.above(lower).expect("the edges of a queued crossing are neighbours");
        let (below, above) = (self.below(lower), self.above(upper));
        self.crossings.queue.remove(first);
        if !is_alone || self.is_closed(upper) || below.is_some_and(|below| self.is_closed(below)) {
            self.status[lower].above = Gap::Closed;
            self.event.site = crossing.site(&self.edges);
            return self.reverse_bundle(lower);
        }

        self.exchange(lower, upper);
        // Both gaps are worked out before either is queued, so that their waits overlap.
        let (one, other) = (self.reopen(below, Some(lower)), self.reopen(Some(upper), above));
        self.schedule(one);
        self.schedule(other);
        // The next event's edges arrive while the caller looks at this one.
        if LINKED && let Some(next) = self.crossings.queue.first() {
            self.status.prefetch_neighbors(self.crossings.queue[next].place);
        }
    }

    /// Reverses the run of edges, around one of them, that have closed gaps between them.
    fn reverse_bundle(&mut self, mut place: Handle) {
        let mut below = self.below(place);
        while let Some(lower) = below.filter(|&lower| self.is_closed(lower)) {
            (place, below) = (lower, self.below(lower));
        }
        let mut above = Some(place);
        while let Some(place) = above {
            self.bundle.push(place);
            self.event.arriving.push(Member { id: self.status[place].id, passes: true });
            above = self.above(place);
            if !self.is_closed(place) {
                break;
            }
        }
        self.leaving.extend(self.event.arriving.iter().rev().map(|member| member.id));
        self.replace_bundle(below, above);
    }

    #[inline]
    fn is_closed(&self, place: Handle) -> bool {
        matches!(self.status[place].above, Gap::Closed)
    }

    /// The usual crossing, of two edges alone. The gaps stay where they are.
    #[inline]
    fn exchange(&mut self, lower: Handle, upper: Handle) {
        let (rising, falling) = (self.status[lower], self.status[upper]);
        self.event.site = Site::Crossing([rising.edge, falling.edge]);
        let member = |id: u32| Member { id, passes: true };
        self.event.arriving.extend_from_slice(&[member(rising.id), member(falling.id)]);
        self.status[lower] = Active { above: Gap::Open, ..falling };
        self.status[upper] = Active { above: falling.above, ..rising };
        self.places[falling.id as usize] = Some(lower);
        self.places[rising.id as usize] = Some(upper);
    }

    #[inline(never)]
    fn pass_vertex(&mut self, vertex: Xy) {
        self.event.site = Site::Vertex(vertex);
        // An edge that ends here knows its place, which spares the search.
        let ending = self.take_endpoints(vertex);
        let (below, above) = match ending {
            Some(place) => self.around_end(vertex, place),
            None => self.around_start(vertex),
        };
        // An end of one edge alone is common enough to deserve a way round the loops.
        match (&self.bundle[..], &self.leaving[..]) {
            (&[place], []) => {
                self.discard(place);
                return self.watch(below, above);
            }
            ([], &[id]) => {
                let place = Some(self.admit(id, above));
                self.watch(below, place);
                return self.watch(place, above);
            }
            _ => {}
        }
        if self.leaving.len() > 1 {
            let edge = |id: u32| &self.edges[id as usize];
            self.leaving.sort_unstable_by(|&one, &other| edge(other).side_of(edge(one).end));
        }
        self.replace_bundle(below, above);
    }

    /// The places below and above a vertex at which the edge at `place` ends.
    #[inline(always)]
    fn around_end(&mut self, vertex: Xy, place: Handle) -> (Option<Handle>, Option<Handle>) {
        let (below, above) = (self.below(place), self.above(place));
        let misses = |place: Handle| self.status[place].edge.lean(vertex) != 0.0;
        if !(below.is_none_or(misses) && above.is_none_or(misses)) {
            return self.gather_bundle(vertex, place);
        }
        self.bundle.push(place);
        self.event.arriving.push(Member { id: self.status[place].id, passes: false });
        (below, above)
    }

    /// The places below and above a vertex at which no edge ends.
    #[inline(always)]
    fn around_start(&mut self, vertex: Xy) -> (Option<Handle>, Option<Handle>) {
        if self.status.is_misleading() {
            self.status.lay_out(|active| active.edge.height_at(vertex[0]), Extent::of_sorted);
        }
        let found = self.status.search(vertex[1], |_, it| it.edge.side_of(vertex).reverse());
        match found.place {
            Some(place) if found.is_equal => self.gather_bundle(vertex, place),
            above => (self.below_or_last(above), above),
        }
    }

    /// Lists every edge of the status that holds the vertex, given one. Returns the places below
    /// and above them.
    #[inline(never)]
    fn gather_bundle(&mut self, vertex: Xy, known: Handle) -> (Option<Handle>, Option<Handle>) {
        let (mut below, mut above) = (self.below(known), Some(known));
        let holds_vertex = |active: &Active| active.edge.side_of(vertex).is_eq();
        while let Some(lower) = below.filter(|&lower| holds_vertex(&self.status[lower])) {
            (above, below) = (below, self.below(lower));
        }
        while let Some(place) = above {
            let active = &self.status[place];
            let passes = !is_same(active.edge.end, vertex);
            if passes && !holds_vertex(active) {
                break;
            }
            self.bundle.push(place);
            self.event.arriving.push(Member { id: active.id, passes });
            if passes {
                self.leaving.push(active.id);
            }
            above = self.above(place);
        }
        (below, above)
    }

    /// Sorts out the edges that have an end at the vertex. Returns the place of one that ends.
    #[inline]
    fn take_endpoints(&mut self, vertex: Xy) -> Option<Handle> {
        let mut ending = None;
        loop {
            let endpoint = self.endpoints[self.passed];
            self.passed += 1;
            if self.passed.is_multiple_of(BATCH) {
                self.load_batch();
            }
            // This is hard to predict, so it is asked of what is already at hand.
            if endpoint.is_plain_start() {
                self.event.starting.push(endpoint.ids().start);
                self.leaving.push(endpoint.ids().start);
            } else {
                for id in endpoint.ids() {
                    if let Some(place) = self.places[id as usize] {
                        ending = Some(place);
                    } else if self.edges[id as usize].is_dot() {
                        self.event.dots.push(id);
                    } else {
                        self.event.starting.push(id);
                        self.leaving.push(id);
                    }
                }
            }
            if !self.next_vertex().is_some_and(|next| is_same(next, vertex)) {
                return ending;
            }
        }
    }

    #[inline]
    fn next_vertex(&self) -> Option<Xy> {
        (self.passed < self.endpoints.len()).then(|| self.batch[self.passed % BATCH])
    }

    #[inline(never)]
    fn load_batch(&mut self) {
        for (point, coming) in self.batch.iter_mut().zip(&self.endpoints[self.passed..]) {
            *point = coming.point(&self.edges);
            let last = coming.ids().end as usize - 1;
            prefetch(&self.edges[last]);
            prefetch(&self.places[last]);
        }
    }

    /// Puts the leaving edges where the arriving ones were, between `below` and `above`. They take
    /// over the places that are there, so the next edge of a polyline costs no rebalancing.
    #[inline]
    fn replace_bundle(&mut self, mut below: Option<Handle>, above: Option<Handle>) {
        for index in self.leaving.len()..self.bundle.len() {
            self.discard(self.bundle[index]);
        }
        for index in 0..self.leaving.len() {
            let id = self.leaving[index];
            let place = match self.bundle.get(index) {
                Some(&place) => self.take_over(id, place),
                None => self.admit(id, above),
            };
            self.watch(below, Some(place));
            below = Some(place);
        }
        self.watch(below, above);
    }

    /// Gives an edge a new place, below another or at the top.
    #[inline(always)]
    fn admit(&mut self, id: u32, above: Option<Handle>) -> Handle {
        let edge = self.edges[id as usize];
        // The middle is the least misleading height, over the time that the edge stays.
        let key = (edge.start[1] + edge.end[1]) / 2.0;
        let place = self.status.insert(Active { edge, id, above: Gap::Open }, key, above);
        self.places[id as usize] = Some(place);
        place
    }

    #[inline(always)]
    fn take_over(&mut self, id: u32, place: Handle) -> Handle {
        let active = Active { edge: self.edges[id as usize], id, above: Gap::Open };
        let arrived = mem::replace(&mut self.status[place], active);
        self.cancel(arrived.above);
        self.places[id as usize] = Some(place);
        place
    }

    #[inline(always)]
    fn discard(&mut self, place: Handle) {
        self.cancel(self.status[place].above);
        self.status.remove(place);
    }

    /// Works out afresh the gap between two neighbours, either of which may be missing.
    #[inline(always)]
    fn watch(&mut self, lower: Option<Handle>, upper: Option<Handle>) {
        let crossing = self.reopen(lower, upper);
        self.schedule(crossing);
    }

    /// [`watch`](Self::watch), except that a crossing is returned instead of queued.
    #[inline(always)]
    fn reopen(&mut self, lower: Option<Handle>, upper: Option<Handle>) -> Option<Crossing> {
        let place = lower?;
        let old = mem::replace(&mut self.status[place].above, Gap::Open);
        self.cancel(old);
        let (below, above) = (&self.status[place], &self.status[upper?]);
        // Two edges cross if each ends beyond the other's line.
        let (rise, fall) = (above.edge.lean(below.edge.end), -below.edge.lean(above.edge.end));
        if (if rise < fall { rise } else { fall }) > 0.0 {
            let x = Interval::of_crossing(&below.edge, &above.edge);
            self.crossings.queue.prefetch_posts(x.low);
            return Some(Crossing { x, offset: 0.0, ids: [below.id, above.id], place });
        }
        if rise.abs() + fall.abs() == 0.0 && below.edge.is_in_line_with(&above.edge) {
            self.status[place].above = Gap::Closed;
        }
        None
    }

    #[inline(always)]
    fn schedule(&mut self, crossing: Option<Crossing>) {
        if let Some(new) = crossing {
            self.status[new.place].above = Gap::Closing(self.crossings.schedule(new, &self.edges));
        }
    }

    #[inline]
    fn cancel(&mut self, gap: Gap) {
        if let Gap::Closing(crossing) = gap {
            self.crossings.queue.remove(crossing);
        }
    }

    #[inline]
    fn below(&self, place: Handle) -> Option<Handle> {
        self.neighbor(&self.status, place, Side::Left)
    }

    /// `None` stands for the place beyond the last.
    #[inline]
    fn below_or_last(&self, place: Option<Handle>) -> Option<Handle> {
        place.map_or(self.status.last(), |place| self.below(place))
    }

    #[inline]
    fn above(&self, place: Handle) -> Option<Handle> {
        self.neighbor(&self.status, place, Side::Right)
    }

    #[inline]
    fn neighbor<E>(&self, tree: &LinkedAvl<E>, place: Handle, side: Side) -> Option<Handle> {
        if LINKED { tree.neighbor(place, side) } else { tree.neighbor_through_tree(place, side) }
    }
}
