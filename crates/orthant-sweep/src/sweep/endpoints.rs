//! The ends of all edges, sorted once.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::ops::Range;

use crate::edge::{Edge, Xy, is_same};
use crate::keys::{Extent, Keyed, Sorter, digit_bits, sample};

/// With fewer digits, more ends share a key and have to be compared.
const DIGITS: usize = 3;
/// Three digits of this width fit a key.
const MAX_BITS: u32 = 10;

/// An end of one edge. It may stand for an end of the following edge too, which halves the sorting
/// for polylines.
#[derive(Clone, Copy, Debug)]
pub(super) struct Endpoint(u32);

impl Endpoint {
    #[inline]
    fn new(id: usize, is_end: bool, is_shared: bool) -> Self {
        Self((id as u32) << 2 | u32::from(is_shared) << 1 | u32::from(is_end))
    }

    /// The one or two edges that have an end here.
    #[inline]
    pub fn ids(self) -> Range<u32> {
        let id = self.0 >> 2;
        id..id + 1 + (self.0 >> 1 & 1)
    }

    /// Whether it is only the start of one edge that has a length.
    #[inline]
    pub fn is_plain_start(self) -> bool {
        self.0 & 3 == 0
    }

    #[inline]
    pub fn point(self, edges: &[Edge]) -> Xy {
        let edge = &edges[(self.0 >> 2) as usize];
        *select_unpredictable(self.0 & 1 == 1, &edge.end, &edge.start)
    }
}

/// Every edge's ends in the sweep's order. An edge of no length has one.
pub(super) fn sorted_endpoints(edges: &[Edge]) -> Vec<Endpoint> {
    let bits = digit_bits(edges.len()).min(MAX_BITS);
    let sampled = sample(edges).flat_map(|edge| [edge.start[0], edge.end[0]]);
    let cells = Extent::of(sampled.collect()).cells(1 << (DIGITS as u32 * bits));

    let mut keyed = Vec::with_capacity(edges.len() * 2);
    // The end of this edge for which an end of the previous edge stands.
    let mut covered: Option<Xy> = None;
    for (id, edge) in edges.iter().enumerate() {
        let (ends, next) = ([edge.start, edge.end], edges.get(id + 1));
        let is_shared = |point: Xy| {
            next.is_some_and(|next| is_same(next.start, point) | is_same(next.end, point))
        };
        let mut add = |is_end: bool, is_shared: bool| {
            let key = cells.of(ends[usize::from(is_end)][0]);
            keyed.push(Keyed { key, value: Endpoint::new(id, is_end, is_shared).0 });
        };
        // Which end is left to add last, and may stand for the next edge's.
        let is_end = match (covered.take(), edge.is_dot()) {
            (Some(_), true) => continue,
            (Some(point), false) => is_same(point, edge.start),
            (None, true) => true,
            (None, false) => {
                let is_end = is_shared(edge.end);
                add(!is_end, false);
                is_end
            }
        };
        covered = Some(ends[usize::from(is_end)]).filter(|&point| is_shared(point));
        add(is_end, covered.is_some());
    }

    Sorter::default().sort::<DIGITS>(&mut keyed, bits);
    let point = |item: &Keyed| Endpoint(item.value).point(edges);
    for run in keyed.chunk_by_mut(|one, other| one.key == other.key).filter(|run| run.len() > 1) {
        run.sort_unstable_by(|a, b| point(a).partial_cmp(&point(b)).unwrap_or(Ordering::Equal));
    }
    keyed.iter().map(|item| Endpoint(item.value)).collect()
}
