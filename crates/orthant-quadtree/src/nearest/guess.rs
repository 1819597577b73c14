//! The k nearest points for a small k, from a guessed radius.
//!
//! The density round the query suggests a radius that holds a few more than k points. They are
//! gathered and ranked with no branch that depends on a point. If there are at least k, they include
//! the answer; if not, the radius grows.

use alloc::vec::Vec;
use core::f64::consts::FRAC_1_PI;

use fearless_simd::prelude::*;
use orthant_geom::internal::squared_reach;
use orthant_geom::{Circle, Limit, Neighbor, Point, Scalar};

use super::by_distance_then_id;
use super::descent::{Collector, descend};
use crate::kernels::{BoxLanes, X8, block_bits, compress, compress_ids, prefetch_span, squares};
use crate::tree::{LANES, Place, Run, Seeds, Tree};

/// Ranking is quadratic, so beyond this k branch and bound is quicker.
const MAX_K: usize = 40;
/// The most points that a guess may gather.
const CAPACITY: usize = 96;
/// Guesses before giving up. Each miss costs about as much as a hit.
const ATTEMPTS: usize = 3;

struct Gathered<T> {
    query: Point<T, 2>,
    reach: T,
    /// How many points were within reach. Beyond [`CAPACITY`] the arrays mean nothing.
    len: usize,
    squares: [T; CAPACITY + LANES],
    ids: [u32; CAPACITY + LANES],
}

impl<T: Scalar> Collector<T> for Gathered<T> {
    #[inline(always)]
    fn query(&self) -> Point<T, 2> {
        self.query
    }

    #[inline(always)]
    fn wanted(&self) -> usize {
        MAX_K
    }

    #[inline(always)]
    fn reach(&self) -> T {
        if self.len <= CAPACITY { self.reach } else { -T::one() }
    }

    #[inline(always)]
    fn consider<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
        for (index, (block, ids)) in run.blocks.iter().zip(run.ids).enumerate() {
            let squares = squares(simd, block, self.query);
            let near = squares.simd_le(self.reach).to_bitmask() & block_bits(run.live, index);
            let at = self.len.min(CAPACITY);
            self.squares[at..at + LANES].copy_from_slice(&compress::<T, S>(simd, squares, near));
            self.ids[at..at + LANES].copy_from_slice(&compress_ids(simd, ids, near));
            self.len += near.count_ones() as usize;
        }
    }
}

impl<T: Scalar> Gathered<T> {
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, tree: &Tree<T>, radius: T) {
        (self.reach, self.len) = (squared_reach(radius), 0);
        let mut seeds = Seeds::default();
        tree.jump_table.seed(&Circle::new(self.query, radius).bounds(), &mut seeds);
        for &span in &seeds.spans {
            prefetch_span(&tree.points, span, true);
        }
        for &span in &seeds.spans {
            for run in tree.points.runs(span) {
                self.consider(simd, run);
            }
        }
        for &node in &seeds.nodes {
            descend(simd, tree, node, self);
        }
    }

    /// Appends the nearest k in order. A point's place is the number of points nearer than it.
    #[inline(always)]
    fn rank_into<S: Simd>(&mut self, simd: S, k: usize, found: &mut Vec<Neighbor<T>>) {
        let len = self.len;
        self.squares[len..len + LANES].fill(T::infinity());
        let distances = &mut self.squares.as_chunks_mut::<LANES>().0[..len.div_ceil(LANES)];
        for vector in distances.iter_mut() {
            *vector = T::sqrt_lanes(X8::<T, S>::load_array_ref(simd, vector)).to_array();
        }

        // Whatever ranks k or later lands in one spare place.
        let (start, kept) = (found.len(), k.min(len));
        found.resize(start + kept + 1, Neighbor { id: 0, distance: T::zero() });
        let (places, mut rank_sum) = (&mut found[start..], 0);
        let candidates = distances.as_flattened().iter().zip(&self.ids[..len]);
        for (&distance, &id) in candidates.clone() {
            let rank = count_below(simd, distances, distance);
            places[rank.min(kept)] = Neighbor { id, distance };
            rank_sum += rank;
        }

        // Points that tie share a rank, which lowers the sum.
        if 2 * rank_sum + len != len * len {
            found.truncate(start);
            found.extend(candidates.map(|(&distance, &id)| Neighbor { id, distance }));
            found[start..].sort_unstable_by(by_distance_then_id);
        }
        found.truncate(start + kept);
    }
}

#[inline(always)]
fn count_below<T: Scalar, S: Simd>(simd: S, vectors: &[[T; LANES]], bound: T) -> usize {
    let mut count = 0;
    for vector in vectors {
        count += X8::<T, S>::load_array_ref(simd, vector).simd_lt(bound).to_bitmask().count_ones();
    }
    count as usize
}

/// Appends the answer and returns true, or changes nothing and returns false.
#[inline(always)]
pub(super) fn k_nearest<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    query: Point<T, 2>,
    limit: Limit<T>,
    found: &mut Vec<Neighbor<T>>,
) -> bool {
    let k = limit.count();
    if k > MAX_K {
        return false;
    }
    // About two standard deviations of the count to spare: more would rank more, fewer miss more.
    let hoped = (k + k / 2 + 4) as f64;
    let mut area = hoped * area_per_point(simd, tree, query);
    let (squares, ids) = ([T::zero(); CAPACITY + LANES], [0; CAPACITY + LANES]);
    let mut gathered = Gathered { query, reach: T::zero(), len: 0, squares, ids };
    for _ in 0..ATTEMPTS {
        let radius = T::from_f64(area * FRAC_1_PI).sqrt().min(limit.max_distance());
        if radius == T::infinity() {
            break;
        }
        gathered.gather(simd, tree, radius);
        if gathered.len > CAPACITY {
            break;
        }
        if gathered.len >= k || radius == limit.max_distance() {
            gathered.rank_into(simd, k, found);
            return true;
        }
        area *= (hoped + 2.0) / (gathered.len + 2) as f64;
    }
    false
}

/// An estimate from the grid cell under the query, or else from a leaf near it.
#[inline(always)]
fn area_per_point<T: Scalar, S: Simd>(simd: S, tree: &Tree<T>, query: Point<T, 2>) -> f64 {
    if let Some(home) = tree.jump_table.home(query) {
        return home.area_per_point(tree.settings.bucket_size);
    }
    let mut place = Place::ROOT;
    while let Some(node) = tree.node(place.node()).branch(place.quadrant()) {
        let squares = BoxLanes::load(simd, &tree.node(node).boxes).least_squares(query);
        let nearest = squares.simd_eq(squares.reduce_min()).to_bitmask();
        place = Place::new(node, nearest.trailing_zeros() as usize % 4);
    }
    let leaf = tree.child(place);
    leaf.bounds.map_or(f64::INFINITY, |bounds| {
        (bounds.size()[0] * bounds.size()[1]).into() / f64::from(leaf.span.len)
    })
}
