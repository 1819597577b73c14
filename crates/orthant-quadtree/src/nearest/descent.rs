//! Branch and bound: depth first, the nearest cell first, skipping cells that are out of reach.

use fearless_simd::prelude::*;
use orthant_geom::{Point, Scalar};
use smallvec::SmallVec;

use crate::kernels::{Bits, BoxLanes};
use crate::tree::{Place, Run, Span, Tree};

/// Keeps the best points that it has been shown.
pub(super) trait Collector<T: Scalar> {
    fn query(&self) -> Point<T, 2>;

    /// How many points it wants.
    fn wanted(&self) -> usize;

    /// No point at a greater squared distance can interest it.
    fn reach(&self) -> T;

    fn consider<S: Simd>(&mut self, simd: S, run: Run<'_, T>);
}

/// Shows the collector every point below `node` that is within its reach.
#[inline(always)]
pub(super) fn descend<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    mut node: u32,
    collector: &mut impl Collector<T>,
) {
    let mut pending = SmallVec::<[(T, Place); 48]>::new();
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

/// An overfull leaf is a pile of equal points. If they are in order of id, only the first can win.
#[inline(always)]
fn trim_pile<T>(tree: &Tree<T>, leaf: Span, wanted: usize) -> Span {
    match tree.is_packed && leaf.len as usize > tree.settings.bucket_size {
        true => Span { len: wanted.min(leaf.len as usize) as u32, ..leaf },
        false => leaf,
    }
}
