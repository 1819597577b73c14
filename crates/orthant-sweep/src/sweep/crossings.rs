//! The crossings of neighbours in the status, parted at a horizon.
//!
//! Every crossing that may be before the horizon is in the queue, and the rest wait in the backlog.
//! The horizon moves on when the line gets there, and back if the queue grows long.

use alloc::vec::Vec;
use core::mem;

use orthant_geom::VectorLevel;

use super::backlog::{Backlog, NEVER};
use super::queue::Queue;
use super::status::{Gap, Status};
use crate::avl::Place;
use crate::fault::{Fault, require};
use crate::keys::Extent;

/// A horizon is moved on by this share of the input's size, which is far more than the first
/// tier's usual error. A column of ties then comes in one batch.
const MARGIN: f64 = 4_096.0 * f64::EPSILON;
/// How many times the least batch the queue may gain before the horizon moves back.
const SLACK: usize = 8;

#[derive(Clone)]
pub(super) struct Crossings {
    pub queue: Queue,
    /// Whether positions are likely to be asked for, and are worked out a batch at a time.
    pub rounds: bool,
    backlog: Backlog,
    /// No key in the backlog is less.
    horizon: f64,
    /// The length of queue at which the horizon moves back.
    limit: usize,
    /// The input's width.
    width: f64,
    batch: Vec<Place>,
}

impl Crossings {
    pub fn new(extent: Extent, level: VectorLevel) -> Self {
        let (queue, backlog, batch) = (Queue::new(level), Backlog::default(), Vec::new());
        let limit = SLACK * backlog.least_batch();
        Self { queue, rounds: false, backlog, horizon: NEVER, limit, width: extent.length, batch }
    }

    /// Notes the crossing above a place, which may be at `key` or beyond, or is [`NEVER`]. It
    /// replaces any in the backlog.
    #[inline(always)]
    pub fn note<const LINKED: bool>(
        &mut self,
        lower: Place,
        key: f64,
        status: &mut Status<LINKED>,
    ) {
        if key < self.horizon {
            self.enqueue(lower, status);
        } else {
            self.backlog.set(lower, key);
        }
    }

    #[inline(never)]
    fn enqueue<const LINKED: bool>(&mut self, lower: Place, status: &mut Status<LINKED>) {
        self.backlog.set(lower, NEVER);
        status[lower].gap = Gap::Queued;
        self.queue.insert(lower, status);
        if self.queue.len() > self.limit {
            self.horizon = -NEVER;
            while let Some(lower) = self.queue.pop_last() {
                status[lower].gap = Gap::Closing;
                self.backlog.set(lower, status[lower].crossing.low);
            }
        }
    }

    /// Opens the gap above a place, and forgets its crossing.
    #[inline(always)]
    pub fn cancel<const LINKED: bool>(&mut self, lower: Place, status: &mut Status<LINKED>) {
        self.backlog.set(lower, NEVER);
        if mem::replace(&mut status[lower].gap, Gap::Open) == Gap::Queued {
            self.queue.remove(lower);
        }
    }

    /// Makes sure that the next event is the queue's first, or the next vertex, which is at `x`.
    #[inline(always)]
    pub fn look_ahead<const LINKED: bool>(&mut self, x: f64, status: &mut Status<LINKED>) {
        while x >= self.horizon && self.queue.first_x.high >= self.horizon {
            self.move_horizon(status);
        }
    }

    #[inline(never)]
    fn move_horizon<const LINKED: bool>(&mut self, status: &mut Status<LINKED>) {
        let level = self.queue.level();
        let end = self.backlog.end_of_batch(level);
        self.horizon = (end + MARGIN * (end.abs() + self.width)).next_up();
        self.backlog.take_before(self.horizon, level, &mut self.batch);

        let mut base = NEVER;
        for &lower in &self.batch {
            let active = &mut status[lower];
            active.gap = Gap::Queued;
            base = if base < active.crossing.low { base } else { active.crossing.low };
        }
        self.queue.extend(&self.batch, base, status);
        if self.rounds {
            self.queue.round(&self.batch, status);
        }
        self.limit = 2 * self.queue.len() + SLACK * self.backlog.least_batch();
    }

    pub fn check(&self, status: &Status) -> Result<(), Fault> {
        let with = |gap: Gap| status.iter().filter(move |(_, active)| active.gap == gap);
        let mut waiting: Vec<(Place, f64)> =
            with(Gap::Closing).map(|(place, active)| (place, active.crossing.low)).collect();
        waiting.sort_unstable_by_key(|(place, _)| place.slot());
        require(self.backlog.iter().eq(waiting), "the backlog is not the gaps that are closing")?;
        let is_beyond = self.backlog.iter().all(|(_, key)| key >= self.horizon);
        require(is_beyond, "a crossing before the horizon is not in the queue")?;
        let queued: Vec<Place> = with(Gap::Queued).map(|(place, _)| place).collect();
        self.queue.check(&queued, status)
    }
}
