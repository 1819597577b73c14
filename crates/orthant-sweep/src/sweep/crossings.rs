//! The queue of crossings ahead of the line: at most one for each pair of neighbours.

use alloc::vec::Vec;

use crate::avl::{Handle, LinkedAvl};
use crate::edge::{Edge, Xy};
use crate::exact::{Interval, Refined, Site, refined_order};

/// Two neighbours that will cross.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub x: Interval,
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

#[derive(Clone, Default)]
pub(super) struct Crossings {
    pub queue: LinkedAvl<Crossing>,
    refinements: Refinements,
}

impl Crossings {
    /// Queues a crossing, beside any at the same point.
    #[inline(never)]
    pub fn schedule(&mut self, new: Crossing, edges: &[Edge]) -> Handle {
        let guess = self.queue.partition_point(|queued| queued.x.is_before(new.x));
        self.schedule_before(guess, new, edges)
    }

    /// Queues two crossings, in less time than one after the other.
    #[inline(never)]
    pub fn schedule_both(&mut self, one: Crossing, other: Crossing, edges: &[Edge]) -> [Handle; 2] {
        let guesses = self.queue.descend_twice([one.x, other.x], |queued, x| queued.x.is_before(x));
        let first = self.schedule_before(guesses.map(|both| both[0]), one, edges);
        [first, self.schedule_before(guesses.map(|both| both[1]), other, edges)]
    }

    /// The guess is taken if the intervals alone put the new crossing just before it.
    #[inline(always)]
    fn schedule_before(&mut self, guess: Option<Handle>, new: Crossing, edges: &[Edge]) -> Handle {
        let previous = guess.map_or(self.queue.last(), |next| self.queue.previous(next));
        let is_right = guess.is_none_or(|next| new.x.is_before(self.queue[next].x))
            && previous.is_none_or(|previous| self.queue[previous].x.is_before(new.x));
        let next = if is_right { guess } else { self.search_exactly(new.x, new.ids, edges) };
        self.queue.attach(new, next)
    }

    /// A queued crossing at the same point as a new one, or else the first beyond it.
    #[inline(never)]
    fn search_exactly(&mut self, x: Interval, ids: [u32; 2], edges: &[Edge]) -> Option<Handle> {
        let mut new = None;
        let next = self.queue.descend(|slot, queued| {
            queued.x.order(x).unwrap_or_else(|| {
                let new = new.get_or_insert_with(|| Refined::of(&site(ids, edges)));
                let sites = || [queued.site(edges), site(ids, edges)];
                refined_order([self.refinements.of(slot, queued.ids, edges), new], sites)
            })
        });
        if let Some(new) = new {
            *self.refinements.entry(self.queue.next_slot()) = Some((ids, new));
        }
        next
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
