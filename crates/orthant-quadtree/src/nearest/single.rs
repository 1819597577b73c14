//! The one nearest point.
//!
//! The points stored at the query's own grid cell give a distance that the answer cannot exceed, and
//! the jump table then gives the few cells within that distance.

use fearless_simd::prelude::*;
use orthant_geom::internal::squared_reach_bound;
use orthant_geom::{Circle, Neighbor, Point, Scalar};

use super::descent::{Collector, descend};
use crate::kernels::{Bits, Mask, X8, block_bits, prefetch_ids, squares};
use crate::tree::{LANES, Run, Seeds, Span, TOP, Tree};

struct Best<T> {
    query: Point<T, 2>,
    reach: T,
    /// Its id is `u32::MAX` until a point is found, so that the first one wins a tie.
    found: Neighbor<T>,
}

impl<T: Scalar> Best<T> {
    /// Looks at each point of the run that is within reach.
    #[inline(always)]
    fn improve<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
        let mut near = 0;
        for (index, block) in run.blocks.iter().enumerate() {
            near |= squares(simd, block, self.query).simd_le(self.reach).to_bitmask()
                << (index * LANES);
        }
        for bit in Bits(near & run.live) {
            let (id, distance) = (run.id(bit), self.query.distance(run.point(bit)));
            if (distance, id) < (self.found.distance, self.found.id) {
                self.found = Neighbor { id, distance };
            }
        }
    }
}

impl<T: Scalar> Collector<T> for Best<T> {
    #[inline(always)]
    fn query(&self) -> Point<T, 2> {
        self.query
    }

    #[inline(always)]
    fn wanted(&self) -> usize {
        1
    }

    #[inline(always)]
    fn reach(&self) -> T {
        self.reach
    }

    #[inline(always)]
    fn consider<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
        let mut least = X8::<T, S>::splat(simd, T::infinity());
        for (index, block) in run.blocks.iter().enumerate() {
            let live = Mask::<X8<T, S>, S>::from_bitmask(simd, block_bits(run.live, index));
            least = live.select(least.min(squares(simd, block, self.query)), least);
        }
        let least = least.reduce_min();
        if least <= self.reach {
            self.reach = self.reach.min(squared_reach_bound(least));
            self.improve(simd, run);
        }
    }
}

#[inline(always)]
pub(super) fn nearest<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    query: Point<T, 2>,
) -> Option<Neighbor<T>> {
    let found = Neighbor { id: u32::MAX, distance: T::infinity() };
    let mut best = Best { query, reach: T::infinity(), found };
    let mut seeds = Seeds::default();
    match tree.jump_table.home(query) {
        Some(home) => {
            prefetch_ids(&tree.points, home.span);
            let least = least_square_near(simd, tree, home.span, query);
            best.reach = squared_reach_bound(least);
            tree.jump_table.seed(&Circle::new(query, least.sqrt()).bounds(), &mut seeds);
        }
        None => seeds.nodes.push(TOP),
    }
    for &span in &seeds.spans {
        prefetch_ids(&tree.points, span);
        for run in tree.points.runs(span) {
            best.improve(simd, run);
        }
    }
    for &node in &seeds.nodes {
        descend(simd, tree, node, &mut best);
    }
    (tree.len > 0).then_some(best.found)
}

/// The least squared distance to the blocks at a span of a packed tree. Every lane there is a real
/// point, and any gives a bound, so the span may be empty and needs no mask.
#[inline(always)]
fn least_square_near<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    span: Span,
    query: Point<T, 2>,
) -> T {
    let (blocks, positions) = (tree.points.blocks(), span.positions());
    let first = (positions.start / LANES).min(blocks.len() - 1);
    let mut least = X8::<T, S>::splat(simd, T::infinity());
    for block in &blocks[first..positions.end.div_ceil(LANES).max(first + 1)] {
        least = least.min(squares(simd, block, query));
    }
    least.reduce_min()
}
