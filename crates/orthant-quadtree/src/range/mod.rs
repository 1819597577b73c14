//! The one walk behind every range query.
//!
//! A [`Probe`] is a shape made ready for it. At each node the probe says which of the four cells
//! are inside the shape, and those are taken whole; and which its boundary may cut, and those are
//! opened or, if leaves, scanned. A [`Sink`] receives what is found.

mod iter;
pub(crate) mod probes;
mod sink;

use alloc::vec::Vec;

use fearless_simd::{Simd, dispatch};
use orthant_geom::Scalar;
use smallvec::SmallVec;

pub use iter::RangeIter;
use probes::{Parts, Probe, Scope, Verdict};
pub use sink::SearchStats;
use sink::Sink;

use crate::Shape;
use crate::kernels::{Bits, BoxLanes, prefetch, prefetch_ids, prefetch_span};
use crate::tree::{Seeds, Span, TOP, Tree};

/// A node that has yet to be opened.
#[derive(Clone, Copy)]
struct Pending<T> {
    node: u32,
    /// Whether it is known to be inside. A packed tree takes such a branch without opening it.
    is_covered: bool,
    scope: Scope<T>,
}

/// How far a walk has got. It is the same type for every shape, so that an iterator can hold it.
#[derive(Clone, Default)]
struct Progress<T> {
    has_started: bool,
    pending: SmallVec<[Pending<T>; 32]>,
    parts: Parts,
}

/// The cells whose points are read together. More of them overlap more waits, and make an iterator
/// work further ahead of its caller.
#[derive(Default)]
struct Round<T> {
    covered: SmallVec<[Span; ROUND_LEN]>,
    cut: SmallVec<[(Span, Scope<T>); ROUND_LEN]>,
}

const ROUND_LEN: usize = 20;

impl<T> Round<T> {
    /// Whether the four cells of another node are sure to fit.
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.covered.len() + self.cut.len() + 4 <= ROUND_LEN
    }
}

/// A request to a [`Shape`] to search a tree. Users cannot name or make one.
#[expect(missing_debug_implementations, reason = "it is not exported")]
pub struct Search<'a, T> {
    tree: &'a Tree<T>,
    progress: &'a mut Progress<T>,
    sink: Sink<'a>,
}

impl<T: Scalar> Search<'_, T> {
    /// Walks until the tree is done, or the sink has enough for now.
    #[inline]
    pub(crate) fn run(mut self, probe: &impl Probe<T>) {
        dispatch!(self.tree.level(), simd => self.walk(simd, probe));
    }

    /// Opens nodes until a round of cells is ready, and only then reads their points, so that the
    /// waits for their memory overlap.
    #[inline(always)]
    fn walk<S: Simd>(&mut self, simd: S, probe: &impl Probe<T>) {
        if !self.progress.has_started {
            self.progress.has_started = true;
            self.start(simd, probe);
        }
        while !self.sink.has_enough()
            && let Some(first) = self.progress.pending.last()
        {
            // No cell that is still to come needs a list above this one's.
            self.progress.parts.truncate(first.scope.list().end);
            let mut round = Round::default();
            while round.has_room()
                && let Some(next) = self.progress.pending.pop()
            {
                self.open(simd, probe, next, &mut round);
            }
            for &span in &round.covered {
                self.sink.take_all(&self.tree.points, span);
            }
            for &(span, scope) in &round.cut {
                self.scan(simd, probe, span, scope);
            }
        }
    }

    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, probe: &impl Probe<T>) {
        let scope = probe.whole_scope(&mut self.progress.parts);
        let pending = |node| Pending { node, is_covered: false, scope };
        let Some(window) = probe.jump_window().filter(|_| self.sink.allows_jump()) else {
            return self.progress.pending.push(pending(TOP));
        };
        let mut seeds = Seeds::default();
        self.tree.jump_table.seed(&window, &mut seeds);
        for &span in &seeds.spans {
            prefetch_span(&self.tree.points, span, self.sink.reads_ids());
        }
        for &span in &seeds.spans {
            self.scan(simd, probe, span, scope);
        }
        for &node in &seeds.nodes {
            self.progress.pending.push(pending(node));
        }
    }

    #[inline(always)]
    fn open<S: Simd>(
        &mut self,
        simd: S,
        probe: &impl Probe<T>,
        parent: Pending<T>,
        round: &mut Round<T>,
    ) {
        let (tree, pending) = (self.tree, &mut self.progress.pending);
        let node = tree.node(parent.node);
        let occupied = BoxLanes::load(simd, &node.boxes).occupied();
        let verdict = match parent.is_covered {
            true => Verdict::new(occupied, 0),
            false => probe.classify(simd, &node.boxes, parent.scope, &mut self.progress.parts),
        };
        let (inside, cut) = (verdict.inside & occupied, verdict.cut & occupied);
        if !parent.is_covered {
            self.sink.note_cells(inside, cut);
        }

        for quadrant in Bits(inside) {
            if let Some(node) = node.branch(quadrant).filter(|_| !tree.is_packed) {
                pending.push(Pending { node, is_covered: true, ..parent });
                continue;
            }
            round.covered.push(node.spans[quadrant]);
            if self.sink.reads_ids() {
                prefetch_ids(&tree.points, node.spans[quadrant]);
            }
        }
        for quadrant in Bits(cut) {
            let scope = verdict.scopes[quadrant];
            if let Some(node) = node.branch(quadrant) {
                pending.push(Pending { node, is_covered: false, scope });
                prefetch(tree.node(node));
                continue;
            }
            round.cut.push((node.spans[quadrant], scope));
            prefetch_span(&tree.points, node.spans[quadrant], self.sink.reads_ids());
        }
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, probe: &impl Probe<T>, span: Span, scope: Scope<T>) {
        self.sink.note_scan(span);
        let mut start = span.start;
        for run in self.tree.points.runs(span) {
            let chosen = probe.select(simd, run, scope, &self.progress.parts) & run.live;
            self.sink.take_chosen(simd, start, run, chosen);
            start += run.live.count_ones();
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
