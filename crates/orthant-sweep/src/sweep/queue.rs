//! The crossings that the line is near, in their exact order, in a [`LinkedAvl`].
//!
//! Most come in a batch, which is sorted roughly so that each can be placed from the last. Those
//! that the first tier cannot tell apart, such as a turned grid's column, are sorted by the second.

use alloc::vec::Vec;
use core::cmp::Ordering;

use orthant_geom::VectorLevel;

use super::status::Status;
use crate::avl::{LinkedAvl, MAX_WALK, Place, Side};
use crate::edge::Xy;
use crate::exact::{Interval, Nearest, Refined, Site, coincide, refined_order};
use crate::fault::{Fault, require};
use crate::lanes::LANES;

/// A queue of up to this length is quicker to walk by the first tier than to hang and search.
const SHORT_QUEUE: usize = 128;

#[derive(Clone, Copy, Debug)]
struct Crossing {
    x: Interval,
    /// Where the lower edge is in the status.
    lower: Place,
    nearest: Nearest,
}

/// By the slot of its lower edge, each crossing's second tier, once it has been needed.
#[derive(Clone)]
struct Refinements {
    known: Vec<Option<Refined>>,
    level: VectorLevel,
}

impl Refinements {
    #[inline(always)]
    fn of<const LINKED: bool>(&mut self, lower: Place, status: &Status<LINKED>) -> Refined {
        let refine = || Refined::of(&status.crossing_above(lower), self.level);
        *self.known[lower.slot()].get_or_insert_with(refine)
    }

    /// Puts a question about two crossings to the last two tiers.
    #[inline(always)]
    fn ask<const LINKED: bool, A>(
        &mut self,
        [one, other]: [Place; 2],
        status: &Status<LINKED>,
        question: impl Fn([&Refined; 2], &dyn Fn() -> [Site; 2]) -> A,
    ) -> A {
        let sites = || [status.crossing_above(one), status.crossing_above(other)];
        question([&self.of(one, status), &self.of(other, status)], &sites)
    }
}

#[derive(Clone)]
pub(super) struct Queue {
    tree: LinkedAvl<Crossing>,
    /// Bounds on the x of the first.
    pub first_x: Interval,
    /// Where the last to be popped is.
    pub popped: Nearest,
    /// By the slot of its lower edge, where each crossing is in the tree.
    places: Vec<Place>,
    refinements: Refinements,
    /// The buffer in which a batch is sorted.
    ranks: Vec<Rank>,
}

impl Queue {
    pub fn new(level: VectorLevel) -> Self {
        let (tree, places, ranks) = Default::default();
        let refinements = Refinements { known: Vec::new(), level };
        Self {
            tree,
            first_x: Interval::NEVER,
            popped: Nearest::UNKNOWN,
            places,
            refinements,
            ranks,
        }
    }

    /// The vector instructions that the whole sweep uses.
    #[inline]
    pub fn level(&self) -> VectorLevel {
        self.refinements.level
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// Takes the crossing above a place.
    pub fn insert<const LINKED: bool>(&mut self, lower: Place, status: &Status<LINKED>) {
        self.prepare(lower);
        let new = Crossing { x: status[lower].crossing, lower, nearest: Nearest::UNKNOWN };
        let mut next = self.tree.outermost(Side::Left);
        if self.len() <= SHORT_QUEUE {
            while next != Place::END && self.tree.item(next).x.is_before(new.x) {
                next = self.tree.beside(next, Side::Right);
            }
        }
        // One that is surely earlier shows that all before it are, and likewise for a later.
        if next != Place::END && !new.x.is_before(self.tree.item(next).x) {
            next = self.locate(new, (self.len() <= SHORT_QUEUE).then_some(next), status);
        }
        self.attach(new, next);
        self.bound_first();
    }

    /// Takes the crossings above some places. None may start before `base`, which should be near.
    pub fn extend<const LINKED: bool>(
        &mut self,
        batch: &[Place],
        base: f64,
        status: &Status<LINKED>,
    ) {
        let mut ranks = core::mem::take(&mut self.ranks);
        ranks.clear();
        ranks.extend(batch.iter().map(|&lower| {
            self.prepare(lower);
            Rank::new(status[lower].crossing.low - base, lower)
        }));
        ranks.sort_unstable();

        let x = |rank: &Rank| status[rank.lower()].crossing;
        let mut rest = ranks.as_mut_slice();
        while let Some(first) = rest.first() {
            let (mut len, mut reach) = (1, x(first).high);
            while let Some(next) = rest.get(len).map(x).filter(|next| next.low <= reach) {
                (len, reach) = (len + 1, reach.max(next.high));
            }
            let ties;
            (ties, rest) = rest.split_at_mut(len);
            if len > 2 {
                self.sort_ties(ties, status);
            }
            ties.iter().for_each(|rank| self.append(rank.lower(), status));
        }
        self.ranks = ranks;
        self.bound_first();
    }

    /// Works out the positions of the crossings above some places, which are here.
    pub fn round<const LINKED: bool>(&mut self, batch: &[Place], status: &Status<LINKED>) {
        let (level, mut edges) = (self.level(), [[[0.0; 4]; LANES]; 2]);
        for eight in batch.chunks(LANES) {
            for (lane, &lower) in eight.iter().enumerate() {
                edges[0][lane] = status[lower].edge.ends();
                edges[1][lane] = status[status.above(lower)].edge.ends();
            }
            for (lower, nearest) in eight.iter().zip(Nearest::of_eight(&edges, level)) {
                self.tree.item_mut(self.places[lower.slot()]).nearest = nearest;
            }
        }
    }

    #[inline(never)]
    fn sort_ties<const LINKED: bool>(&mut self, ties: &mut [Rank], status: &Status<LINKED>) {
        let base = self.refinements.of(ties[ties.len() / 2].lower(), status);
        for rank in ties.iter_mut() {
            let beyond = self.refinements.of(rank.lower(), status).x_beyond(&base);
            *rank = Rank::new(beyond, rank.lower());
        }
        ties.sort_unstable();
    }

    /// Takes a crossing that is likely to be the last.
    #[inline(always)]
    fn append<const LINKED: bool>(&mut self, lower: Place, status: &Status<LINKED>) {
        let new = Crossing { x: status[lower].crossing, lower, nearest: Nearest::UNKNOWN };
        let last = self.tree.outermost(Side::Right);
        let is_last = last == Place::END || self.tree.item(last).x.is_before(new.x);
        let next = if is_last { Place::END } else { self.locate(new, Some(last), status) };
        self.attach(new, next);
    }

    /// The place before which a crossing belongs, looking first around `near`.
    #[inline(never)]
    fn locate<const LINKED: bool>(
        &mut self,
        new: Crossing,
        near: Option<Place>,
        status: &Status<LINKED>,
    ) -> Place {
        let mut compare = |old: &Crossing| -> Ordering {
            let order =
                |refined: [&Refined; 2], sites: &dyn Fn() -> _| refined_order(refined, sites);
            let exactly = || self.refinements.ask([old.lower, new.lower], status, order);
            old.x.order(new.x).unwrap_or_else(exactly)
        };
        match near.and_then(|near| self.tree.walk(near, MAX_WALK, &mut compare)) {
            Some((found, _)) => found.place,
            None => self.tree.seek(compare).place,
        }
    }

    /// Makes room for a crossing, and forgets the last one that was above its place.
    #[inline(always)]
    fn prepare(&mut self, lower: Place) {
        if self.places.len() <= lower.slot() {
            self.places.resize(lower.slot() + 1, Place::END);
            self.refinements.known.resize(lower.slot() + 1, None);
        }
        self.refinements.known[lower.slot()] = None;
    }

    #[inline(always)]
    fn attach(&mut self, new: Crossing, next: Place) {
        self.places[new.lower.slot()] = self.tree.attach_loosely(new, next);
    }

    /// Whether the first crossing is strictly before a vertex.
    #[inline(always)]
    pub fn precedes<const LINKED: bool>(&mut self, vertex: &Xy, status: &Status<LINKED>) -> bool {
        self.first_x.low <= vertex[0]
            && (self.first_x.high < vertex[0] || self.precedes_closely(vertex, status))
    }

    #[inline(never)]
    fn precedes_closely<const LINKED: bool>(
        &mut self,
        vertex: &Xy,
        status: &Status<LINKED>,
    ) -> bool {
        let (lower, vertex) = (self.first().lower, Site::Vertex(*vertex));
        let refined = [&self.refinements.of(lower, status), &Refined::of(&vertex, self.level())];
        refined_order(refined, || [status.crossing_above(lower), vertex]).is_lt()
    }

    /// Takes out the first crossing. Returns the place of its lower edge, and whether the next
    /// crossing is at the same point.
    #[inline(always)]
    pub fn pop<const LINKED: bool>(&mut self, status: &Status<LINKED>) -> (Place, bool) {
        let Crossing { x, lower, nearest } = *self.first();
        self.popped = nearest;
        self.tree.detach(self.tree.outermost(Side::Left));
        self.bound_first();
        (lower, !x.is_before(self.first_x) && self.is_first_at(lower, status))
    }

    #[inline(never)]
    fn is_first_at<const LINKED: bool>(&mut self, lower: Place, status: &Status<LINKED>) -> bool {
        let both = [lower, self.first().lower];
        self.refinements.ask(both, status, |refined, sites| coincide(refined, sites))
    }

    /// Takes out the crossing above a place.
    pub fn remove(&mut self, lower: Place) {
        self.tree.detach(self.places[lower.slot()]);
        self.bound_first();
    }

    /// Takes out the last crossing, and returns the place of its lower edge.
    pub fn pop_last(&mut self) -> Option<Place> {
        let last = self.tree.pop_last();
        self.bound_first();
        last.map(|crossing| crossing.lower)
    }

    #[inline(always)]
    fn first(&self) -> &Crossing {
        self.tree.item(self.tree.outermost(Side::Left))
    }

    #[inline(always)]
    fn bound_first(&mut self) {
        self.first_x = if self.tree.is_empty() { Interval::NEVER } else { self.first().x };
    }

    /// Checks that the crossings here are those above the places given, and are in order.
    pub fn check(&self, lowers: &[Place], status: &Status) -> Result<(), Fault> {
        self.tree.check()?;
        require(self.len() == lowers.len(), "a queued crossing is not between neighbours")?;
        let is_known = |lower: &Place| self.tree.item(self.places[lower.slot()]).lower == *lower;
        require(lowers.iter().all(is_known), "a queued crossing has lost its place")?;
        let sites = self.tree.iter().map(|(_, crossing)| status.crossing_above(crossing.lower));
        require(
            sites.is_sorted_by(|one, other| one.order(other, self.level()).is_le()),
            "the queue is unsorted",
        )
    }
}

/// A crossing, as an integer that sorts roughly as a float does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u64);

impl Rank {
    #[inline(always)]
    fn new(value: f64, lower: Place) -> Self {
        let bits = value.to_bits();
        let ordered = bits ^ ((bits as i64 >> 63) as u64 | 1 << 63);
        Self(ordered >> u32::BITS << u32::BITS | u64::from(lower.0))
    }

    #[inline(always)]
    fn lower(self) -> Place {
        Place(self.0 as u32)
    }
}
