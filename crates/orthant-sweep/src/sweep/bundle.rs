//! Events of any number of edges. Those that arrive lie side by side in the status, as a bundle,
//! and those that leave take over their places.

use super::event::{Member, Step};
use super::line::Line;
use super::status::Gap;
use crate::avl::Place;
use crate::edge::{Xy, is_same};
use crate::exact::Site;

impl<const LINKED: bool> Line<LINKED> {
    /// Passes the crossing above a place, which has just left the queue, and those that the queue
    /// has at the same point.
    #[inline(never)]
    pub(super) fn pass_crossings(&mut self, mut lower: Place) -> Step {
        let mut is_repeated = true;
        while is_repeated {
            self.status[lower].gap = Gap::Closed;
            (lower, is_repeated) = self.crossings.queue.pop(&self.status);
        }
        self.reverse_bundle(lower)
    }

    /// Passes the crossing above a place, which is no longer queued. Closed gaps lead to the other
    /// edges through it. All of them go on, so their order is reversed.
    #[inline(never)]
    pub(super) fn reverse_bundle(&mut self, lower: Place) -> Step {
        self.begin(self.status.crossing_above(lower));
        self.status[lower].gap = Gap::Closed;
        let mut below = lower;
        while self.status[below].gap == Gap::Closed {
            below = self.status.below(below);
        }
        let mut place = below;
        while place == below || self.status[place].gap == Gap::Closed {
            place = self.status.above(place);
            self.bundle.push(place);
            self.event.arriving.push(Member { id: self.status[place].id, passes: true });
        }
        self.leaving.extend(self.event.arriving.iter().rev().map(|member| member.id));
        self.replace_bundle([below, self.status.above(place)]);
        Step::Listed
    }

    /// Passes the next vertex, whatever is there.
    #[inline(never)]
    pub(super) fn pass_bundle(&mut self, vertex: Xy) -> Step {
        self.begin(Site::Vertex(vertex));
        // An edge that ends here knows its place, which spares the search.
        let around = match self.take_endpoints() {
            Some(place) => self.gather_bundle(vertex, place),
            None => match self.status.search(vertex) {
                found if found.is_equal => self.gather_bundle(vertex, found.place),
                found => [self.status.below(found.place), found.place],
            },
        };
        let edge = |id: u32| &self.edges[id as usize];
        self.leaving.sort_unstable_by(|&one, &other| edge(other).side_of(edge(one).end));
        self.replace_bundle(around);
        Step::Listed
    }

    #[inline]
    fn begin(&mut self, site: Site) {
        self.event.reset(site);
        self.bundle.clear();
        self.leaving.clear();
    }

    /// Sorts out the edges that have an end at the next vertex. Returns the place of one that ends.
    #[inline]
    fn take_endpoints(&mut self) -> Option<Place> {
        let mut ending = None;
        while let Some(&stop) = self.endpoints.peek() {
            self.endpoints.pass(&self.edges);
            stop.endpoint.ends().for_each(|(id, is_end)| {
                match (self.edges[id as usize].is_dot(), is_end) {
                    (false, true) => ending = Some(self.places[id as usize]),
                    (false, false) => {
                        self.event.starting.push(id);
                        self.leaving.push(id);
                    }
                    (true, true) => self.event.dots.push(id),
                    (true, false) => {}
                }
            });
            if !stop.is_repeated {
                break;
            }
        }
        ending
    }

    /// Lists every edge of the status that holds the vertex, given one. Returns the places below
    /// and above them.
    #[inline]
    fn gather_bundle(&mut self, vertex: Xy, known: Place) -> [Place; 2] {
        let mut below = self.status.below(known);
        while self.status[below].edge.side_of(vertex).is_eq() {
            below = self.status.below(below);
        }
        let mut place = self.status.above(below);
        loop {
            let active = &self.status[place];
            let passes = !is_same(active.edge.end, vertex);
            if passes && active.edge.side_of(vertex).is_ne() {
                return [below, place];
            }
            self.bundle.push(place);
            self.event.arriving.push(Member { id: active.id, passes });
            if passes {
                self.leaving.push(active.id);
            }
            place = self.status.above(place);
        }
    }

    /// Puts the leaving edges where the arriving ones were, between two places.
    fn replace_bundle(&mut self, [mut below, above]: [Place; 2]) {
        self.cancel(below);
        for index in 0..self.bundle.len() {
            self.cancel(self.bundle[index]);
            if index >= self.leaving.len() {
                self.status.remove(self.bundle[index]);
            }
        }
        for index in 0..self.leaving.len() {
            let id = self.leaving[index];
            let place = match self.bundle.get(index) {
                Some(&place) => {
                    self.seat(self.edges[id as usize], id, place);
                    place
                }
                None => self.admit(id, above),
            };
            self.watch(below, place);
            below = place;
        }
        self.watch(below, above);
    }
}
