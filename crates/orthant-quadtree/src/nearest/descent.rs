//! Branch and bound: depth first, the nearest cell first, skipping cells that are out of reach.

use alloc::collections::BinaryHeap;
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
pub(super) fn descend<T: Scalar, S: Simd>(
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
                None => {
                    let span = trim_pile(tree, parent.spans[place.quadrant()], collector.wanted());
                    for run in tree.points.runs(span) {
                        collector.consider(simd, run);
                    }
                }
            }
        };
    }
}

/// Of a pile of equal points, only those with the lowest ids can win.
#[inline(always)]
fn trim_pile<T: Scalar>(tree: &Tree<T>, leaf: Span, wanted: usize) -> Span {
    match tree.is_pile(leaf) && wanted < leaf.len as usize {
        true if tree.is_packed || wanted == 1 => Span { len: wanted as u32, ..leaf },
        true => Span { len: reach_of_lowest(&tree.points.ids, leaf, wanted), ..leaf },
        false => leaf,
    }
}

/// How far into a heap its lowest so many ids reach.
#[cold]
fn reach_of_lowest(ids: &[u32], heap: Span, wanted: usize) -> u32 {
    let keyed = |offset: u32| Reverse((ids[(heap.start + offset) as usize], offset));
    let mut queue = BinaryHeap::from([keyed(0)]);
    let ascending = iter::from_fn(|| {
        let Reverse((_, offset)) = queue.pop()?;
        queue.extend(heap.heap_children(offset).map(keyed));
        Some(offset)
    });
    ascending.take(wanted).max().map_or(0, |last| last + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Quadtree;

    #[test]
    fn little_of_a_churned_pile_is_read() {
        let mut live = Quadtree::new();
        (0..20_000).for_each(|_| _ = live.insert([1.0, 2.0], ()));
        (0..20_000).step_by(3).for_each(|id| _ = live.remove(id));
        let node = live.tree.child(Place::ROOT).branch.unwrap();
        let pile = live.tree.node(node).spans.into_iter().max_by_key(|span| span.len).unwrap();
        assert!(pile.len > 13_000);
        assert_eq!(trim_pile(&live.tree, pile, 1).len, 1);
        assert!((10..200).contains(&trim_pile(&live.tree, pile, 10).len));
    }
}
