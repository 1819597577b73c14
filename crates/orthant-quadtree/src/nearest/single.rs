//! The one nearest point.
//!
//! The answer is nearly always in the few grid cells about the query, and these are read at once. If
//! not, they give a distance that it cannot exceed, and the jump table gives the cells within that.

use fearless_simd::prelude::*;
use orthant_geom::internal::squared_reach_bound;
use orthant_geom::{Circle, Neighbor, Point, Scalar};

use super::closest::{Closest, MAX_BLOCKS};
use super::descent::{Collector, descend_from};
use crate::kernels::{Bits, Mask, X8, block_bits, prefetch_ends, prefetch_span, squares};
use crate::tree::{Home, LANES, Run, Seeds, TOP, Tree};

/// How far to look at first, in mean spacings of the points. Further reads more cells, and nearer
/// needs a second look more often.
const FIRST_LOOK: f32 = 0.8;
/// Under half the side of a cell, so that the first look is at no more than two by two.
const MAX_MARGIN: f32 = 0.49;

pub(super) enum Guess<T> {
    Proved(Neighbor<T>),
    /// The nearest point's squared distance is at most this.
    Within(T),
}

struct Best<T> {
    query: Point<T, 2>,
    reach: T,
    /// Its id is `u32::MAX` until a point is found, so that the first one wins a tie.
    found: Neighbor<T>,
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
            self.consider_seed(simd, run);
        }
    }

    #[inline(always)]
    fn consider_seed<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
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

#[inline(always)]
pub(super) fn guess<T: Scalar, S: Simd>(simd: S, tree: &Tree<T>, query: Point<T, 2>) -> Guess<T> {
    let (blocks, mut closest) = (tree.points.blocks(), Closest::new(simd));
    let Some(home) = tree.jump_table.home(query) else { return Guess::Within(T::infinity()) };
    prefetch_span(&tree.points, home.span, true);
    let margin =
        (FIRST_LOOK / T::from_f64(f64::from(home.span.len)).sqrt().into() as f32).min(MAX_MARGIN);
    let Some(vicinity) = home.vicinity(query, margin.into()).filter(|_| blocks.len() <= MAX_BLOCKS)
    else {
        return Guess::Within(least_square_at(simd, tree, &home, query));
    };
    for span in vicinity.spans {
        prefetch_ends(&tree.points.ids, span);
    }
    for span in vicinity.spans {
        closest.consider(simd, blocks, span.blocks(), query);
    }

    let square = closest.least_square();
    let distance = square.sqrt();
    match closest.sole_position() {
        Some(position) if vicinity.covers(&Circle::new(query, distance).bounds()) => {
            Guess::Proved(Neighbor { id: tree.points.ids[position], distance })
        }
        _ if square < T::infinity() => Guess::Within(square),
        _ => Guess::Within(least_square_at(simd, tree, &home, query)),
    }
}

/// The least squared distance to the blocks at a cell of a packed tree. Every lane there is a real
/// point, and any gives a bound, so the cell may be empty and needs no mask.
#[inline(always)]
fn least_square_at<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    home: &Home<'_, T>,
    query: Point<T, 2>,
) -> T {
    let (blocks, own) = (tree.points.blocks(), home.span.blocks());
    let first = own.start.min(blocks.len() - 1);
    let mut least = X8::<T, S>::splat(simd, T::infinity());
    for block in &blocks[first..own.end.max(first + 1)] {
        least = least.min(squares(simd, block, query));
    }
    least.reduce_min()
}

/// The answer, given a squared distance that it does not exceed.
#[inline(always)]
pub(super) fn nearest<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    query: Point<T, 2>,
    square: T,
) -> Option<Neighbor<T>> {
    let found = Neighbor { id: u32::MAX, distance: T::infinity() };
    let mut best = Best { query, reach: squared_reach_bound(square), found };
    let mut seeds = Seeds::default();
    match square < T::infinity() {
        true => tree.jump_table.seed(&Circle::new(query, square.sqrt()).bounds(), &mut seeds),
        false => seeds.nodes.push(TOP),
    }
    descend_from(simd, tree, &seeds, &mut best);
    // An empty tree has nothing to find, and nor may one whose points changed while it was built.
    Some(best.found).filter(|found| found.id != u32::MAX)
}
