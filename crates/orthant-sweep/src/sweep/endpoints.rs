//! The ends of all edges, in the sweep's order.
//!
//! They are dealt into slabs of x at the outset. A slab is sorted only when the line reaches it, so
//! the sort stays in the cache, and leaves the slab's edges there for the line.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::mem;

use orthant_geom::internal::prefetch;

use crate::edge::{Edge, Xy, is_same};
use crate::keys::Extent;
use crate::radix::{Keyed, Sorter, digit_bits};

/// Wider slabs spill from the nearest cache, and narrower ones spend more on their counters.
const EDGES_PER_SLAB: usize = 512;
/// Dealing writes to every slab at once, so their last lines and pages should all stay at hand.
const MAX_SLABS: usize = 2_048;
/// With two digits, few ends of a slab share a key and have to be compared.
const DIGITS: usize = 2;

/// An end of one edge. At a joint it stands for the opposite end of the following edge too, which
/// halves the sorting for polylines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Endpoint(u32);

impl Endpoint {
    #[inline]
    fn new(id: u32, is_end: bool, is_joint: bool) -> Self {
        Self(id << 2 | u32::from(is_joint) << 1 | u32::from(is_end))
    }

    #[inline]
    pub fn id(self) -> u32 {
        self.0 >> 2
    }

    #[inline]
    pub fn is_end(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_joint(self) -> bool {
        self.0 & 2 == 2
    }

    /// At a joint, the edge that ends and the edge that starts.
    #[inline]
    pub fn joined(self) -> [u32; 2] {
        [self.id() + u32::from(!self.is_end()), self.id() + u32::from(self.is_end())]
    }

    /// The one or two edges that have an end here, each with whether it is the last.
    #[inline]
    pub fn ends(self) -> impl Iterator<Item = (u32, bool)> + Clone {
        let following = self.is_joint().then_some((self.id() + 1, !self.is_end()));
        [(self.id(), self.is_end())].into_iter().chain(following)
    }

    #[inline]
    pub fn point(self, edges: &[Edge]) -> Xy {
        let edge = &edges[self.id() as usize];
        *select_unpredictable(self.is_end(), &edge.end, &edge.start)
    }
}

/// An endpoint of the slab that the line is in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub point: Xy,
    pub endpoint: Endpoint,
    /// Whether the next stop is at the same point. An edge of no length has two stops.
    pub is_repeated: bool,
}

#[derive(Clone)]
pub(super) struct Endpoints {
    dealt: Vec<Endpoint>,
    /// Where each slab that is not empty starts in `dealt`, and then where the last one stops.
    bounds: Vec<u32>,
    /// How many slabs the line has entered.
    entered: usize,
    slab: Slab,
    /// Where the next slab starts in `dealt`.
    next_slab: usize,
    /// How many of the slab's stops are behind the line.
    passed: usize,
}

impl Endpoints {
    /// Nearly all ends should lie within `extent`.
    pub fn new(edges: &[Edge], extent: Extent) -> Self {
        let (dealt, bounds) = deal(edges, extent);
        let mut endpoints =
            Self { dealt, bounds, entered: 0, slab: Slab::default(), next_slab: 0, passed: 0 };
        endpoints.enter_slab(edges);
        endpoints
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<&Stop> {
        self.slab.stops.get(self.passed)
    }

    /// The next stop, given that there is one.
    #[inline(always)]
    pub fn next(&self) -> &Stop {
        &self.slab.stops[self.passed]
    }

    /// Moves past the next stop.
    #[inline(always)]
    pub fn pass(&mut self, edges: &[Edge]) {
        // The edges of the next slab lie anywhere in memory. They arrive while the line works.
        if let Some(ahead) = self.dealt.get(self.next_slab + self.passed) {
            prefetch(&edges[ahead.id() as usize]);
        }
        self.passed += 1;
        if self.passed == self.slab.stops.len() {
            self.enter_slab(edges);
        }
    }

    /// Every end that is still ahead, with the id of its edge. An edge of no length has one.
    pub fn ahead(&self, edges: &[Edge]) -> impl Iterator<Item = (Xy, u32)> + Clone {
        let later = self.bounds[self.entered..].windows(2).flat_map(|bounds| {
            let mut slab = Slab::default();
            slab.sort(&self.dealt[bounds[0] as usize..bounds[1] as usize], edges);
            slab.stops
        });
        self.slab.stops[self.passed..].iter().copied().chain(later).flat_map(move |stop| {
            let counts = |&(id, is_end): &(u32, bool)| is_end || !edges[id as usize].is_dot();
            stop.endpoint.ends().filter(counts).map(move |(id, _)| (stop.point, id))
        })
    }

    #[inline(never)]
    fn enter_slab(&mut self, edges: &[Edge]) {
        if let [start, stop, ..] = self.bounds[self.entered..] {
            self.slab.sort(&self.dealt[start as usize..stop as usize], edges);
            (self.entered, self.next_slab, self.passed) = (self.entered + 1, stop as usize, 0);
        }
    }
}

/// The endpoints slab by slab, and the bounds of the slabs that have any.
fn deal(edges: &[Edge], extent: Extent) -> (Vec<Endpoint>, Vec<u32>) {
    let slabs = (edges.len() / EDGES_PER_SLAB).clamp(1, MAX_SLABS);
    let cells = extent.cells(slabs as u32);
    // An end for which a joint of the previous edge stands goes to a slab beyond the last.
    let (mut cursors, mut covered) = (vec![0u32; slabs + 1], [false; 2]);
    let mut ticket = |edge: &Edge, [at_start, at_end]: [bool; 2]| {
        let joints = [at_start & !covered[0], at_end & !covered[1]];
        let covered = mem::replace(&mut covered, [joints[1], joints[0]]);
        let mut ticket = |end: usize, x: f64| {
            let slab = select_unpredictable(covered[end], slabs as u32, cells.of(x));
            cursors[slab as usize] += 1;
            (slab as u16) << 1 | u16::from(joints[end])
        };
        [ticket(0, edge.start[0]), ticket(1, edge.end[0])]
    };
    let mut tickets: Vec<[u16; 2]> = Vec::with_capacity(edges.len());
    tickets.extend(edges.windows(2).map(|two| {
        ticket(&two[0], [is_same(two[0].start, two[1].end), is_same(two[0].end, two[1].start)])
    }));
    tickets.extend(edges.last().map(|last| ticket(last, [false; 2])));

    cursors.iter_mut().fold(0, |start, count| start + mem::replace(count, start));
    let mut bounds = cursors.clone();
    bounds.dedup();
    let mut dealt = vec![Endpoint(0); cursors[slabs] as usize + 1];
    for (id, tickets) in (0..).zip(tickets) {
        for (ticket, is_end) in tickets.into_iter().zip([false, true]) {
            let slab = usize::from(ticket >> 1);
            dealt[cursors[slab] as usize] = Endpoint::new(id, is_end, ticket & 1 == 1);
            cursors[slab] += u32::from(slab < slabs);
        }
    }
    (dealt, bounds)
}

/// One slab's stops, and the buffers in which they are sorted.
#[derive(Clone, Default)]
struct Slab {
    stops: Vec<Stop>,
    xs: Vec<f64>,
    order: Vec<Keyed>,
    sorter: Sorter,
}

impl Slab {
    fn sort(&mut self, endpoints: &[Endpoint], edges: &[Edge]) {
        // A loop that only copies has many cache misses under way at once.
        self.xs.clear();
        self.xs.extend(endpoints.iter().map(|endpoint| endpoint.point(edges)[0]));
        let bits = digit_bits(endpoints.len() / 2);
        let cells = Extent::around(&self.xs).cells(1 << (DIGITS as u32 * bits));
        let keyed =
            |(&x, endpoint): (&f64, &Endpoint)| Keyed { key: cells.of(x), value: endpoint.0 };
        self.order.clear();
        self.order.extend(self.xs.iter().zip(endpoints).map(keyed));
        self.sorter.sort::<DIGITS>(&mut self.order, bits);

        self.stops.clear();
        self.stops.extend(self.order.iter().map(|item| {
            let endpoint = Endpoint(item.value);
            Stop { point: endpoint.point(edges), endpoint, is_repeated: false }
        }));
        let mut from = 0;
        let is_tie = |two: &[Keyed]| two[0].key == two[1].key;
        while let Some(skipped) = self.order[from..].windows(2).position(is_tie) {
            let first = from + skipped;
            from = first + 1 + self.order[first..].windows(2).take_while(|two| is_tie(two)).count();
            sort_exactly(&mut self.stops[first..from]);
        }
    }
}

fn sort_exactly(stops: &mut [Stop]) {
    stops.sort_unstable_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(Ordering::Equal));
    for next in 1..stops.len() {
        stops[next - 1].is_repeated = is_same(stops[next - 1].point, stops[next].point);
    }
}
