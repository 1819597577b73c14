//! The queue of crossings ahead of the line: at most one for each pair of neighbours.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::guided::Guided;
use crate::avl::Handle;
use crate::edge::{Edge, Xy};
use crate::exact::{Interval, Refined, Site, refined_order};
use crate::keys::Extent;

/// The signposts reach this many times as far as the queue's median. Further means coarser cells,
/// but longer until the line has left them behind.
const REACH: f64 = 12.0;

/// Two neighbours that will cross.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub x: Interval,
    /// Roughly how far beyond `x.low` it is, or zero if that has not been needed. It only steers.
    pub offset: f64,
    /// The ids of the lower edge and of the upper.
    pub ids: [u32; 2],
    /// Where the lower edge is in the status.
    pub place: Handle,
}

impl Crossing {
    #[inline]
    pub fn site(&self, edges: &[Edge]) -> Site {
        site(self.ids, edges)
    }
}

#[inline]
fn site([lower, upper]: [u32; 2], edges: &[Edge]) -> Site {
    Site::Crossing([edges[lower as usize], edges[upper as usize]])
}

#[derive(Clone)]
pub(super) struct Crossings {
    pub queue: Guided<Crossing>,
    refinements: Refinements,
}

impl Crossings {
    pub fn new(is_plain: bool) -> Self {
        Self { queue: Guided::new(is_plain), refinements: Refinements::default() }
    }

    /// Queues a crossing, beside any at the same point.
    #[inline(always)]
    pub fn schedule(&mut self, mut new: Crossing, edges: &[Edge]) -> Handle {
        if self.queue.is_misleading() {
            let reach = |xs: &[f64]| Extent::new(xs[0], REACH * (xs[xs.len() / 2] - xs[0]));
            self.queue.lay_out(|queued| queued.x.low, reach);
        }
        let x = new.x;
        let found = self.queue.search(x.low, |_, it| it.x.order(x).unwrap_or(Ordering::Equal));
        let mut next = found.place;
        if found.is_equal
            && let Some(rival) = next
        {
            (next, new.offset) = self.search_exactly(rival, x, new.ids, edges);
        }
        self.queue.insert(new, x.low, next)
    }

    /// A queued crossing at the same point as a new one, or else the first beyond it; and the new
    /// one's offset. The first tier cannot tell it from `rival`.
    #[inline(never)]
    fn search_exactly(
        &mut self,
        rival: Handle,
        x: Interval,
        ids: [u32; 2],
        edges: &[Edge],
    ) -> (Option<Handle>, f64) {
        let Self { queue, refinements } = self;
        let new = Refined::of(&site(ids, edges));
        let offset = new.x_beyond(x.low);
        *refinements.entry(queue.next_slot()) = Some((ids, new));
        let theirs = refinements.of(rival.slot(), queue[rival].ids, edges);
        queue[rival].offset = theirs.x_beyond(queue[rival].x.low);

        let gap = |queued: &Crossing| (queued.x.low - x.low) + (queued.offset - offset);
        let mut guess = Some(rival);
        if gap(&queue[rival]) != 0.0 {
            let steer = |_, it: &Crossing| match gap(it).is_sign_negative() {
                true => Ordering::Less,
                false => Ordering::Greater,
            };
            guess = queue.search_from_root(steer).place.or(queue.last());
        }
        let start = guess.map(|place| place.slot() as u32);
        let found = queue.search_from(start, |slot, queued| {
            queued.x.order(x).unwrap_or_else(|| {
                let sites = || [queued.site(edges), site(ids, edges)];
                refined_order([refinements.of(slot, queued.ids, edges), &new], sites)
            })
        });
        (found.place, offset)
    }

    /// Whether a queued crossing is strictly before a vertex.
    #[inline]
    pub fn precedes(&mut self, handle: Handle, vertex: Xy, edges: &[Edge]) -> bool {
        let (crossing, vertex) = (&self.queue[handle], Site::Vertex(vertex));
        let order = crossing.x.order(Interval::of(&vertex)).unwrap_or_else(|| {
            let refined = self.refinements.of(handle.slot(), crossing.ids, edges);
            let sites = || [crossing.site(edges), vertex];
            refined_order([refined, &Refined::of(&vertex)], sites)
        });
        order.is_lt()
    }

    /// Whether a queued crossing and a later entry of the queue are the same point.
    #[inline]
    pub fn coincide(&mut self, one: Handle, other: Handle, edges: &[Edge]) -> bool {
        let (first, second) = (&self.queue[one], &self.queue[other]);
        if first.x.is_before(second.x) {
            return false;
        }
        let mine = *self.refinements.of(one.slot(), first.ids, edges);
        let theirs = self.refinements.of(other.slot(), second.ids, edges);
        refined_order([&mine, theirs], || [first.site(edges), second.site(edges)]).is_eq()
    }
}

/// By slot of the queue, the second tier's position of the last crossing there that needed one.
/// Each is kept with its edges' ids, so the many crossings that need none never touch this.
#[derive(Clone, Default)]
struct Refinements(Vec<Option<([u32; 2], Refined)>>);

impl Refinements {
    #[inline]
    fn entry(&mut self, slot: usize) -> &mut Option<([u32; 2], Refined)> {
        if slot >= self.0.len() {
            self.0.resize(slot + 1, None);
        }
        &mut self.0[slot]
    }

    /// The position of the crossing that is now in a slot.
    #[inline]
    fn of(&mut self, slot: usize, ids: [u32; 2], edges: &[Edge]) -> &Refined {
        let entry = self.entry(slot);
        entry.take_if(|(known, _)| *known != ids);
        &entry.get_or_insert_with(|| (ids, Refined::of(&site(ids, edges)))).1
    }
}
