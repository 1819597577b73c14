//! The queue of crossings ahead of the line: at most one for each pair of neighbours.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::avl::{Handle, LinkedAvl};
use crate::edge::{Edge, Xy};
use crate::exact::{Interval, Refined, Site, refined_order};

/// Two neighbours that will cross.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    x: Interval,
    pub lower: u32,
    pub upper: u32,
}

impl Crossing {
    #[inline]
    pub fn site(&self, edges: &[Edge]) -> Site {
        Site::Crossing([edges[self.lower as usize], edges[self.upper as usize]])
    }
}

#[derive(Clone, Default)]
pub(super) struct Crossings {
    pub queue: LinkedAvl<Crossing>,
    /// By slot of the queue, the second tier's position of each crossing that has needed it.
    refined: Vec<Option<Refined>>,
}

impl Crossings {
    /// Queues the crossing of two edges, given by id and value, beside any at the same point.
    #[inline]
    pub fn schedule(&mut self, ids: [u32; 2], pair: [&Edge; 2], edges: &[Edge]) -> Handle {
        let x = Interval::of_crossing(pair[0], pair[1]);
        let new = Crossing { x, lower: ids[0], upper: ids[1] };
        let (cache, mut refined) = (&mut self.refined, None);
        let next = self.queue.descend(|slot, queued| match queued.x.order(x) {
            Some(order) => order,
            None => close_order((queued, &mut cache[slot]), (&new, &mut refined), edges),
        });
        let handle = self.queue.attach(new, next);
        if handle.slot() == cache.len() {
            cache.push(None);
        }
        // Most crossings are never refined, and `None` is far less to write.
        match refined {
            Some(_) => cache[handle.slot()] = refined,
            None => cache[handle.slot()] = None,
        }
        handle
    }

    /// Whether a queued crossing is strictly before a vertex.
    #[inline]
    pub fn precedes(&mut self, handle: Handle, vertex: Xy, edges: &[Edge]) -> bool {
        let (crossing, vertex) = (&self.queue[handle], Site::Vertex(vertex));
        let order = crossing.x.order(Interval::of(&vertex)).unwrap_or_else(|| {
            let site = crossing.site(edges);
            let refined = self.refined[handle.slot()].get_or_insert_with(|| Refined::of(&site));
            refined_order([refined, &Refined::of(&vertex)], || [site, vertex])
        });
        order.is_lt()
    }

    /// Whether two queued crossings are the same point.
    #[inline]
    pub fn coincide(&mut self, one: Handle, other: Handle, edges: &[Edge]) -> bool {
        let (first, second) = (&self.queue[one], &self.queue[other]);
        if first.x.order(second.x).is_some() {
            return false;
        }
        match self.refined.get_disjoint_mut([one.slot(), other.slot()]) {
            Ok([mine, theirs]) => close_order((first, mine), (second, theirs), edges).is_eq(),
            Err(_) => one == other,
        }
    }
}

/// The order of two crossings whose intervals meet. Each comes with its cached position.
#[inline(never)]
fn close_order(
    (one, one_refined): (&Crossing, &mut Option<Refined>),
    (other, other_refined): (&Crossing, &mut Option<Refined>),
    edges: &[Edge],
) -> Ordering {
    let one_refined = one_refined.get_or_insert_with(|| Refined::of(&one.site(edges)));
    let other_refined = other_refined.get_or_insert_with(|| Refined::of(&other.site(edges)));
    refined_order([one_refined, other_refined], || [one.site(edges), other.site(edges)])
}
