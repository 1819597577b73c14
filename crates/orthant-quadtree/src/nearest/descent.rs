//! Branch and bound: depth first, the nearest cell first, skipping cells that are out of reach.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter;

use fearless_simd::prelude::*;
use orthant_geom::{Point, Scalar};
use smallvec::SmallVec;

use crate::kernels::{Bits, BoxLanes, prefetch_span};
use crate::tree::{Place, Run, Seeds, Span, Tree};

/// Three cells wait at each level, so only a tree deeper than 16 allocates.
const INLINE_CELLS: usize = 48;

/// Keeps the best points that it has been shown.
pub(super) trait Collector<T: Scalar> {
    fn query(&self) -> Point<T, 2>;

    /// How many points it wants.
    fn wanted(&self) -> usize;

    /// No point at a greater squared distance can interest it.
    fn reach(&self) -> T;

    fn consider<S: Simd>(&mut self, simd: S, run: Run<'_, T>);

    /// Considers a run that was chosen for its reach, and so is unlikely to shorten it.
    #[inline(always)]
    fn consider_seed<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
        self.consider(simd, run);
    }
}

/// Shows the collector every point of the seeds that is within its reach.
#[inline(always)]
pub(super) fn descend_from<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    seeds: &Seeds,
    collector: &mut impl Collector<T>,
) {
    for &span in &seeds.spans {
        prefetch_span(&tree.points, span, true);
    }
    for &span in &seeds.spans {
        for run in tree.points.runs(span) {
            collector.consider_seed(simd, run);
        }
    }
    for &node in &seeds.nodes {
        descend(simd, tree, node, collector);
    }
}

/// Shows the collector every point below `node` that is within its reach.
#[inline(always)]
fn descend<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    mut node: u32,
    collector: &mut impl Collector<T>,
) {
    let mut pending = SmallVec::<[(T, Place); INLINE_CELLS]>::new();
    loop {
        let cells = BoxLanes::load(simd, &tree.node(node).boxes);
        let squares = cells.least_squares(collector.query());
        let near = squares.simd_le(collector.reach()).to_bitmask() & cells.occupied();
        let nearest = squares.simd_eq(squares.reduce_min()).to_bitmask() & near;
        // Of several at one distance the first goes first, so that the inbox comes after the root.
        let first = nearest & nearest.wrapping_neg();
        for quadrant in Bits(near & !first).chain(Bits(first)) {
            pending.push((squares[quadrant], Place::new(node, quadrant)));
        }

        node = loop {
            let Some((square, place)) = pending.pop() else { return };
            if square > collector.reach() {
                continue;
            }
            let parent = tree.node(place.node());
            match parent.branch(place.quadrant()) {
                Some(branch) => break branch,
                None => visit_leaf(simd, tree, parent.spans[place.quadrant()], collector),
            }
        };
    }
}

/// Shows the collector a leaf. Of a pile of equal points, only those with the lowest ids can win.
#[inline(always)]
fn visit_leaf<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    mut leaf: Span,
    collector: &mut impl Collector<T>,
) {
    let wanted = collector.wanted();
    if tree.is_pile(leaf) && wanted < leaf.len as usize {
        // Unless the pile is sorted, they can be anywhere in it.
        if !tree.is_packed && wanted > 1 {
            for start in lowest_of_heap(&tree.points.ids, leaf, wanted) {
                for run in tree.points.runs(Span { start, len: 1 }) {
                    collector.consider(simd, run);
                }
            }
            return;
        }
        leaf.len = wanted as u32;
    }
    for run in tree.points.runs(leaf) {
        collector.consider(simd, run);
    }
}

/// The positions of a heap's lowest so many ids.
#[cold]
fn lowest_of_heap(ids: &[u32], heap: Span, wanted: usize) -> Vec<u32> {
    // One number compares more quickly than a pair.
    let keyed = |offset: u32| {
        Reverse(u64::from(ids[(heap.start + offset) as usize]) << u32::BITS | u64::from(offset))
    };
    let mut queue = BinaryHeap::with_capacity(wanted + 1);
    queue.push(keyed(0));
    let ascending = iter::from_fn(|| {
        let offset = queue.pop()?.0 as u32;
        heap.heap_children(offset).for_each(|child| queue.push(keyed(child)));
        Some(heap.start + offset)
    });
    let mut lowest = Vec::with_capacity(wanted);
    lowest.extend(ascending.take(wanted));
    lowest
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::Quadtree;
    use crate::tree::TOP;

    /// Wants so many points at the origin, and lists all that it is shown.
    struct Shown(usize, Vec<u32>);

    impl Collector<f64> for Shown {
        fn query(&self) -> Point<f64, 2> {
            Point::new([0.0; 2])
        }

        fn wanted(&self) -> usize {
            self.0
        }

        fn reach(&self) -> f64 {
            0.0
        }

        fn consider<S: Simd>(&mut self, _: S, run: Run<'_, f64>) {
            self.1.extend(Bits(run.live).map(|bit| run.id(bit)));
        }
    }

    #[test]
    fn only_the_lowest_ids_of_a_pile_are_read_in_whatever_order_they_came() {
        const LEN: u32 = 8_000;
        for step in [1, LEN - 1, 7_919] {
            let mut live = Quadtree::new();
            (0..LEN).for_each(|id| _ = live.insert([1.0, f64::from(id)], ()));
            (0..LEN).for_each(|turn| live.relocate(turn * step % LEN, [0.0; 2]).unwrap());
            (0..LEN).step_by(3).for_each(|id| _ = live.remove(id));
            let inbox = live.tree.child(Place::INBOX).span.len as usize;
            for wanted in [1, 10, 100] {
                let mut shown = Shown(wanted, Vec::new());
                dispatch!(live.tree.level(), simd => descend(simd, &live.tree, TOP, &mut shown));
                assert!(shown.1.len() <= wanted + inbox);
                shown.1.sort_unstable();
                assert!((0..).filter(|id| id % 3 != 0).take(wanted).eq(shown.1.drain(..wanted)));
            }
        }
    }
}
