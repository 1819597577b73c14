//! The edges that the line cuts, lowest first, in a [`LinkedAvl`].
//!
//! A floor and a ceiling lie beyond all input, so every edge has two neighbours. A search starts at
//! a signpost and walks a few links; failing that, it starts again from the root.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use orthant_geom::Scalar;

use super::signposts::Signposts;
use crate::avl::{Found, LinkedAvl, MAX_WALK, Place, Side};
use crate::edge::{Edge, Xy};
use crate::exact::{Interval, Site};
use crate::fault::Fault;

/// How far the floor and the ceiling are from zero, and how far they reach.
const FAR: f64 = 2.0 * f64::MAX_COORDINATE;

/// An edge that the line cuts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Active {
    pub edge: Edge,
    pub id: u32,
    /// What becomes of it and the edge above.
    pub gap: Gap,
    /// Where they cross, if they do.
    pub crossing: Interval,
}

/// What becomes of two neighbours in the status.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gap {
    /// They meet no more.
    Open,
    /// They cross, and the crossing is in the backlog.
    Closing,
    /// They cross, and the crossing is in the queue.
    Queued,
    /// They have the line's position in common: they overlap, or cross at the current event.
    Closed,
    /// The first to end does so on the other.
    Touching,
}

impl Gap {
    #[inline]
    pub fn is_crossing(self) -> bool {
        matches!(self, Self::Closing | Self::Queued)
    }
}

impl Active {
    #[inline]
    fn new(edge: Edge, id: u32) -> Self {
        Self { edge, id, gap: Gap::Open, crossing: Interval::NEVER }
    }
}

/// `LINKED` is false only to measure what the links between leaves are worth.
#[derive(Clone)]
pub(super) struct Status<const LINKED: bool = true> {
    tree: LinkedAvl<Active>,
    signposts: Signposts,
    /// Hangs every leaf and posts none, as the textbook does. Only for comparison.
    is_plain: bool,
}

impl<const LINKED: bool> Status<LINKED> {
    pub fn new(is_plain: bool) -> Self {
        let level = |y: f64| Active::new(Edge { start: [-FAR, y], end: [FAR, y] }, u32::MAX);
        let tree = [-FAR, FAR].into_iter().map(level).collect();
        Self { tree, signposts: Signposts::new(), is_plain }
    }

    pub fn len(&self) -> usize {
        self.tree.len() - 2
    }

    /// The edges between the floor and the ceiling.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Place, &Active)> + Clone {
        let mut all = self.tree.iter();
        all.next();
        all.next_back();
        all.map(|(handle, active)| (handle.place(), active))
    }

    #[inline(always)]
    pub fn below(&self, place: Place) -> Place {
        self.beside(place, Side::Left)
    }

    #[inline(always)]
    pub fn above(&self, place: Place) -> Place {
        self.beside(place, Side::Right)
    }

    #[inline(always)]
    fn beside(&self, place: Place, side: Side) -> Place {
        match LINKED {
            true => self.tree.beside(place, side),
            false => self.tree.beside_through_tree(place, side),
        }
    }

    /// Where an edge crosses the one above it, given that it does.
    #[inline]
    pub fn crossing_above(&self, lower: Place) -> Site {
        Site::Crossing([self[lower].edge, self[self.above(lower)].edge])
    }

    /// Puts an edge, with an open gap, below a place.
    #[inline(always)]
    pub fn insert(&mut self, edge: Edge, id: u32, above: Place) -> Place {
        if self.is_plain {
            return self.tree.attach(Active::new(edge, id), above);
        }
        let place = self.tree.attach_loosely(Active::new(edge, id), above);
        // The middle is the least misleading height, over the time that the edge stays.
        self.signposts.post(place, (edge.start[1] + edge.end[1]) / 2.0);
        place
    }

    #[inline(always)]
    pub fn remove(&mut self, place: Place) {
        self.signposts.remove(place);
        self.tree.detach(place);
    }

    /// Any edge that holds a point on the line, or else the first above it.
    #[inline(always)]
    pub fn search(&mut self, point: Xy) -> Found {
        let locate = |active: &Active| active.edge.side_of(point).reverse();
        if !self.is_plain {
            if self.signposts.are_misleading(self.len()) {
                self.lay_out(point[0]);
            }
            let start = self.signposts.above(point[1]).unwrap_or(self.tree.outermost(Side::Right));
            if let Some((found, steps)) = self.tree.walk(start, MAX_WALK, locate) {
                self.signposts.wasted += steps;
                return found;
            }
            self.signposts.wasted += 2 * MAX_WALK;
        }
        self.tree.seek(locate)
    }

    #[cold]
    fn lay_out(&mut self, x: f64) {
        let (places, heights): (Vec<Place>, Vec<f64>) =
            self.iter().map(|(place, active)| (place, active.edge.height_at(x))).unzip();
        self.signposts.lay_out(&places, &heights);
    }

    pub fn check(&self) -> Result<(), Fault> {
        self.tree.check()?;
        self.signposts.check(self.iter().map(|(place, _)| place))
    }
}

impl<const LINKED: bool> Index<Place> for Status<LINKED> {
    type Output = Active;

    #[inline(always)]
    fn index(&self, place: Place) -> &Active {
        self.tree.item(place)
    }
}

impl<const LINKED: bool> IndexMut<Place> for Status<LINKED> {
    #[inline(always)]
    fn index_mut(&mut self, place: Place) -> &mut Active {
        self.tree.item_mut(place)
    }
}
