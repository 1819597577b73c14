//! The k nearest points for any k, by branch and bound.
//!
//! With no bound to start from, most of the work would go on points that nearer ones later displace.
//! So the search starts from a guessed radius, and again from a wider one if that holds too few.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use orthant_geom::internal::squared_reach;
use orthant_geom::{Circle, Limit, Neighbor, Point, Scalar};

use super::by_distance_then_id;
use super::descent::{Collector, descend_from};
use super::guess::{MAX_K, Radii, area_per_point};
use super::order::sort_neighbors;
use crate::kernels::{Bits, block_bits, squares};
use crate::tree::{Run, Seeds, TOP, Tree};

/// Candidates pile up at the end of the caller's buffer, and are cut back to the best k whenever
/// there are half as many again. That costs a constant for each, where a heap would cost log k.
struct Shortlist<'a, T> {
    query: Point<T, 2>,
    k: usize,
    reach: T,
    found: &'a mut Vec<Neighbor<T>>,
    /// Where the candidates start in `found`.
    start: usize,
    /// The number of candidates at which to cut back next.
    cut_at: usize,
}

impl<T: Scalar> Shortlist<'_, T> {
    fn cut_back(&mut self) {
        let candidates = &mut self.found[self.start..];
        let (_, last, _) = candidates.select_nth_unstable_by(self.k - 1, by_distance_then_id);
        self.reach = squared_reach(last.distance);
        self.found.truncate(self.start + self.k);
        self.cut_at = self.k + self.k.div_ceil(2);
    }
}

impl<T: Scalar> Collector<T> for Shortlist<'_, T> {
    #[inline(always)]
    fn query(&self) -> Point<T, 2> {
        self.query
    }

    #[inline(always)]
    fn wanted(&self) -> usize {
        self.k
    }

    #[inline(always)]
    fn reach(&self) -> T {
        self.reach
    }

    #[inline(always)]
    fn consider<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
        for (index, (block, ids)) in run.blocks.iter().zip(run.ids).enumerate() {
            let squares = squares(simd, block, self.query);
            for lane in Bits(squares.simd_le(self.reach).to_bitmask() & block_bits(run.live, index))
            {
                self.found.push(Neighbor { id: ids[lane], distance: squares[lane].sqrt() });
            }
        }
        if self.found.len() - self.start >= self.cut_at {
            self.cut_back();
        }
    }
}

/// Appends the answer. The limit's count is at least 1.
#[inline(always)]
pub(super) fn k_nearest<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    query: Point<T, 2>,
    limit: Limit<T>,
    found: &mut Vec<Neighbor<T>>,
) {
    let (k, start) = (limit.count(), found.len());
    // For a smaller k, guessing has been tried already.
    let mut guesses = (k > MAX_K).then(|| Radii::new(k, area_per_point(simd, tree, query)));
    loop {
        let guess = guesses.as_mut().and_then(|guesses| guesses.next(limit.max_distance()));
        let (radius, mut seeds) = (guess.unwrap_or(limit.max_distance()), Seeds::default());
        match guess {
            Some(_) => tree.jump_table.seed(&Circle::new(query, radius).bounds(), &mut seeds),
            None => seeds.nodes.push(TOP),
        }
        let (reach, cut_at) =
            (squared_reach(radius), if guess.is_some() { k.saturating_mul(2) } else { k });
        descend_from(simd, tree, &seeds, &mut Shortlist { query, k, reach, found, start, cut_at });
        match &mut guesses {
            Some(guesses) if found.len() - start < k && radius < limit.max_distance() => {
                guesses.note_miss(found.len() - start);
                found.truncate(start);
            }
            _ => break,
        }
    }
    sort_neighbors(found, start);
    found.truncate(start + k);
}
