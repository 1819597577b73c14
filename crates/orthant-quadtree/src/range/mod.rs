//! The one walk behind every range query.
//!
//! A [`Probe`] is a shape made ready for it. At each node the probe says which of the four cells
//! are inside the shape, and those are taken whole; and which its boundary may cut, and those are
//! opened or, if leaves, scanned. A [`Sink`] receives what is found.

mod iter;
pub(crate) mod probes;
mod progress;
mod round;
mod sift;
mod sink;

use alloc::vec::Vec;
use core::mem;

use fearless_simd::{Simd, dispatch};
use orthant_geom::{Aabb, Scalar};

pub use iter::RangeIter;
use probes::{Probe, Scope, Verdict};
use progress::{Pending, Progress};
use round::Round;
use sift::Doubts;
pub use sink::SearchStats;
use sink::Sink;

use crate::Shape;
use crate::kernels::{
    Bits, BoxLanes, branches_of, prefetch, prefetch_ids, prefetch_sketches, prefetch_span,
};
use crate::tree::{Seeds, Span, TOP, Tree};

/// A request to a [`Shape`] to search a tree. Users cannot name or make one.
#[expect(missing_debug_implementations, reason = "it is not exported")]
pub struct Search<'a, T> {
    tree: &'a Tree<T>,
    progress: &'a mut Progress<T>,
    sink: Sink<'a>,
}

impl<'a, T: Scalar> Search<'a, T> {
    pub(crate) fn has_sketches(&self) -> bool {
        self.tree.has_sketches()
    }

    /// Walks until the tree is done, or the sink has enough for now.
    #[inline]
    pub(crate) fn run(mut self, probe: &impl Probe<T>) {
        dispatch!(self.tree.level(), simd => self.walk(simd, probe));
    }

    /// Each step is taken for a whole round before the next, and asks early for what the next will
    /// read, so that the waits for memory overlap.
    #[inline(always)]
    fn walk<S: Simd, P: Probe<T>>(&mut self, simd: S, probe: &P) {
        if !self.progress.has_started {
            self.progress.has_started = true;
            self.start(simd, probe);
        }
        if self.progress.pending.is_empty() {
            return;
        }
        let (mut round, mut waiting) = (&mut Round::new(self.tree), &mut Round::new(self.tree));
        let mut doubts = Doubts::new();
        // A round's points have longer to arrive if it waits until the next is open. But opening drops
        // lists of parts that it would need, and a pause would drop the round itself.
        let may_wait = !P::HAS_PARTS && !self.sink.may_pause();
        while !self.sink.has_enough() && (!self.progress.pending.is_empty() || waiting.has_points())
        {
            self.open(simd, probe, round);
            self.queue::<P>(round);
            self.ask_for::<P>(round);
            if may_wait {
                mem::swap(&mut round, &mut waiting);
            }
            if round.has_points() {
                self.collect(simd, probe, round, &mut doubts);
            }
        }
    }

    /// Takes a round's covered cells, and tests its leaves.
    #[inline(always)]
    fn collect<S: Simd, P: Probe<T>>(
        &mut self,
        simd: S,
        probe: &P,
        round: &Round<'a, T>,
        doubts: &mut Doubts,
    ) {
        match P::READS_SKETCHES && self.tree.has_sketches() {
            true => self.sift(simd, probe, round, doubts),
            false => doubts.extend(Bits(round.leaves()).map(|cell| (round.span(cell), cell))),
        }
        for cell in Bits(round.covered()) {
            self.sink.take_all(&self.tree.points, round.span(cell));
        }
        for &(span, cell) in &*doubts {
            self.scan(simd, probe, span, round.scope::<P>(cell));
        }
        doubts.clear();
    }

    #[inline(always)]
    fn start<S: Simd, P: Probe<T>>(&mut self, simd: S, probe: &P) {
        let scope = probe.whole_scope(&mut self.progress.parts);
        let Some(window) = probe.window().filter(|_| self.sink.allows_jump()) else {
            return self.progress.push::<P>(Pending { node: TOP, is_covered: false }, scope);
        };
        let mut seeds = Seeds::default();
        match P::HAS_PARTS {
            // A span on its own would be tested against every part.
            true => seeds.nodes.push(TOP),
            false => self.tree.jump_table.seed(&window, &mut seeds),
        }
        for &span in &seeds.spans {
            prefetch_span(&self.tree.points, span, self.sink.reads_ids());
        }
        for &node in &seeds.nodes {
            let node = last_node_over(simd, self.tree, node, &window);
            self.progress.push::<P>(Pending { node, is_covered: false }, scope);
        }
        for &span in &seeds.spans {
            self.scan(simd, probe, span, scope);
        }
    }

    /// Classifies the cells of the nodes on top of the stack.
    #[inline(always)]
    fn open<S: Simd, P: Probe<T>>(&mut self, simd: S, probe: &P, round: &mut Round<'a, T>) {
        let Progress { pending, scopes, parts, .. } = self.progress;
        parts.truncate(scopes.last().map_or(0, |&(_, parts_height)| parts_height));
        round.clear();
        let first = pending.len().saturating_sub(self.sink.round_len());
        for (index, parent) in pending.iter().enumerate().skip(first) {
            let node = self.tree.node(parent.node);
            let scope = if P::HAS_PARTS { scopes[index].0 } else { Scope::default() };
            let occupied = BoxLanes::load(simd, &node.boxes).occupied();
            let mut verdict = match parent.is_covered {
                true => Verdict::new(occupied, 0),
                false => probe.classify(simd, &node.boxes, scope, parts),
            };
            (verdict.inside, verdict.cut) = (verdict.inside & occupied, verdict.cut & occupied);
            if !parent.is_covered {
                self.sink.note_cells(verdict.inside, verdict.cut);
            }
            round.push::<P>(node, branches_of(simd, node), verdict);
        }
        pending.truncate(first);
        scopes.truncate(first);
    }

    /// Puts a round's unsettled branches on the stack.
    #[inline(always)]
    fn queue<P: Probe<T>>(&mut self, round: &Round<'a, T>) {
        for cell in Bits(round.deeper()) {
            let (parent, quadrant) = round.place(cell);
            let (node, is_covered) = (parent.branches[quadrant], round.inside >> cell & 1 == 1);
            self.progress.push::<P>(Pending { node, is_covered }, round.scope::<P>(cell));
            prefetch(self.tree.nodes.as_ptr().wrapping_add(node as usize));
        }
    }

    /// Starts loading what will be read of a round's covered cells and cut leaves.
    #[inline(always)]
    fn ask_for<P: Probe<T>>(&mut self, round: &Round<'a, T>) {
        let (covered, leaves) = (round.covered(), round.leaves());
        for cell in Bits(leaves) {
            self.sink.note_scan(round.span(cell));
            match P::READS_SKETCHES && self.tree.has_sketches() {
                true => prefetch_sketches(&self.tree.sketches, round.span(cell)),
                false => prefetch_span(&self.tree.points, round.span(cell), false),
            }
        }
        for cell in Bits(if self.sink.reads_ids() { covered | leaves } else { 0 }) {
            prefetch_ids(&self.tree.points, round.span(cell));
        }
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, probe: &impl Probe<T>, span: Span, scope: Scope<T>) {
        for run in self.tree.points.runs(span) {
            let chosen = probe.select(simd, run, scope, &self.progress.parts) & run.live;
            self.sink.take_chosen(simd, run, chosen);
        }
    }
}

/// Goes down from a node for as long as the window meets one cell only, and that a branch.
#[inline(always)]
fn last_node_over<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    mut index: u32,
    window: &Aabb<T, 2>,
) -> u32 {
    loop {
        let node = tree.node(index);
        let met = BoxLanes::load(simd, &node.boxes).meeting(window);
        match node.branch(met.trailing_zeros() as usize % 4) {
            Some(branch) if met.is_power_of_two() => index = branch,
            _ => return index,
        }
    }
}

impl<T: Scalar> Tree<T> {
    #[inline]
    pub fn range_into(&self, shape: &(impl Shape<T> + ?Sized), ids: &mut Vec<u32>) {
        self.search(shape, Sink::Ids(ids));
    }

    #[inline]
    pub fn count(&self, shape: &(impl Shape<T> + ?Sized)) -> usize {
        let mut count = 0;
        self.search(shape, Sink::Count(&mut count));
        count
    }

    pub fn search_stats(&self, shape: &(impl Shape<T> + ?Sized)) -> SearchStats {
        let mut stats = SearchStats::default();
        self.search(shape, Sink::Stats(&mut stats));
        stats
    }

    #[inline]
    fn search(&self, shape: &(impl Shape<T> + ?Sized), sink: Sink<'_>) {
        shape.search(Search { tree: self, progress: &mut Progress::default(), sink });
    }
}
