//! What the line found at the point that it last passed.

use alloc::vec::Vec;

use super::endpoints::Endpoint;
use crate::avl::Place;
use crate::exact::Site;

/// An event in brief. Nearly all are of the first four kinds, which need no lists and fit in
/// two registers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// The start of this edge, on no other.
    Start(u32),
    /// The end of this edge, on no other.
    End(u32),
    /// One edge of a polyline ends, the next starts, and no other is there.
    Joint(Endpoint),
    /// Two edges alone have crossed, and are now at this place and the one above.
    Crossing(Place),
    /// Anything else, as the line's [`Event`] has it.
    Listed,
}

/// An edge through the point of an event.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub id: u32,
    /// Whether the point is between the edge's ends.
    pub passes: bool,
}

/// A point, and every edge through it.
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
    /// A point before all others.
    pub(super) fn new() -> Self {
        let site = Site::Vertex([f64::NEG_INFINITY; 2]);
        Self { site, arriving: Vec::new(), starting: Vec::new(), dots: Vec::new() }
    }

    /// Moves to a point, with no edges yet.
    #[inline]
    pub(super) fn reset(&mut self, site: Site) {
        self.site = site;
        self.arriving.clear();
        self.starting.clear();
        self.dots.clear();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.arriving.len() + self.starting.len() + self.dots.len()
    }
}
