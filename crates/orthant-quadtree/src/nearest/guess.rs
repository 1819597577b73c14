//! The k nearest points for a modest k, from a guessed radius.
//!
//! The density round the query suggests a radius that holds a few more than k points. They are
//! gathered and ranked with no branch that depends on a point. If there are at least k, they include
//! the answer; if not, the radius grows.

use alloc::vec::Vec;
use core::f64::consts::FRAC_1_PI;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x8, u32x16};
use orthant_geom::internal::{SET_LANES, squared_reach};
use orthant_geom::{Circle, Limit, Neighbor, Point, Scalar};

use super::by_distance_then_id;
use super::descent::{Collector, descend_from};
use crate::kernels::{BoxLanes, block_bits, squares};
use crate::tree::{LANES, Place, Run, Seeds, Tree};

/// Ranking is quadratic, and at about this k it takes as long as [sorting](super::order).
pub(super) const MAX_K: usize = 160;
/// Room for the points of a guess, even if its radius is too wide. It is whole vectors of ranks.
pub(super) const CAPACITY: usize = 384;
/// The same two for a small k, which would be slowed by clearing all that room.
pub(super) const SMALL_K: usize = 40;
pub(super) const SMALL_CAPACITY: usize = 112;
/// Points that are ranked at once.
const RANK_LANES: usize = 16;
/// Guesses before giving up. Each miss costs about as much as a hit.
const ATTEMPTS: usize = 3;

/// Ever wider guesses at a radius that holds k points.
pub(super) struct Radii {
    /// The points that a guess aims at.
    hoped: f64,
    area: f64,
    attempts: usize,
}

impl Radii {
    #[inline(always)]
    pub fn new(k: usize, area_per_point: f64) -> Self {
        // One or two standard deviations of the count to spare: more would rank more, fewer miss more.
        let hoped = (k + k / 4 + 3) as f64;
        Self { hoped, area: hoped * area_per_point, attempts: 0 }
    }

    /// A finite radius of at most `most`, or `None` when it is time to give up.
    #[inline(always)]
    pub fn next<T: Scalar>(&mut self, most: T) -> Option<T> {
        self.attempts += 1;
        let radius = T::from_f64(self.area * FRAC_1_PI).sqrt().min(most);
        (self.attempts <= ATTEMPTS && radius < T::infinity()).then_some(radius)
    }

    /// Takes note that the last radius held only so many points.
    #[inline(always)]
    pub fn note_miss(&mut self, held: usize) {
        self.area *= (self.hoped + 2.0) / (held + 2) as f64;
    }
}

struct Gathered<T, const CAPACITY: usize> {
    query: Point<T, 2>,
    k: usize,
    reach: T,
    /// How many points were within reach. Beyond `MOST` the positions mean nothing.
    len: usize,
    positions: [u32; CAPACITY],
}

impl<T: Scalar, const CAPACITY: usize> Collector<T> for Gathered<T, CAPACITY> {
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
        if self.len <= Self::MOST { self.reach } else { -T::one() }
    }

    #[inline(always)]
    fn consider<S: Simd>(&mut self, simd: S, run: Run<'_, T>) {
        for (index, block) in run.blocks.iter().enumerate() {
            let squares = squares(simd, block, self.query);
            let near = squares.simd_le(self.reach).to_bitmask() & block_bits(run.live, index);
            let at = self.len.min(Self::MOST);
            let lanes = u32x8::load_array_ref(simd, &SET_LANES[near as usize]);
            let positions = lanes + (run.start + (index * LANES) as u32);
            self.positions[at..at + LANES].copy_from_slice(positions.as_array());
            self.len += near.count_ones() as usize;
        }
    }
}

impl<T: Scalar, const CAPACITY: usize> Gathered<T, CAPACITY> {
    /// The most points that leave room to write a whole vector of positions.
    const MOST: usize = CAPACITY - LANES;

    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, tree: &Tree<T>, radius: T) {
        (self.reach, self.len) = (squared_reach(radius), 0);
        let mut seeds = Seeds::default();
        tree.jump_table.seed(&Circle::new(self.query, radius).bounds(), &mut seeds);
        descend_from(simd, tree, &seeds, self);
    }

    /// Appends the nearest k in order. A point's place is the number of points nearer than it.
    #[inline(always)]
    fn rank_into<S: Simd>(&self, simd: S, tree: &Tree<T>, radius: T, found: &mut Vec<Neighbor<T>>) {
        let (start, len, kept) = (found.len(), self.len, self.k.min(self.len));
        // Whatever ranks k or later lands in one spare place, which the candidates follow.
        found.resize(start + kept + 1 + len, Neighbor { id: 0, distance: T::zero() });
        let (places, candidates) = found[start..].split_at_mut(kept + 1);
        // Rounding never reverses an order, and twice as many `f32` fit a vector.
        let (mut keys, scale) = ([0.0; CAPACITY], radius.into().recip());
        for ((candidate, key), &position) in
            candidates.iter_mut().zip(&mut keys).zip(&self.positions)
        {
            let (id, point) = tree.points.get(position as usize);
            *candidate = Neighbor { id, distance: point.distance(self.query) };
            *key = (candidate.distance.into() * scale) as f32;
        }

        let mut rank_sum = 0;
        for (candidates, own) in candidates.chunks(RANK_LANES).zip(keys.as_chunks().0) {
            for (&candidate, rank) in candidates.iter().zip(counts_below(simd, own, &keys[..len])) {
                places[(rank as usize).min(kept)] = candidate;
                rank_sum += rank as usize;
            }
        }
        // Keys that tie share a rank, which lowers the sum.
        if 2 * rank_sum + len != len * len {
            candidates.sort_unstable_by(by_distance_then_id);
            places[..kept].copy_from_slice(&candidates[..kept]);
        }
        found.truncate(start + kept);
    }
}

/// For each bound, how many keys are less.
#[inline(always)]
fn counts_below<S: Simd>(simd: S, bounds: &[f32; RANK_LANES], keys: &[f32]) -> [u32; RANK_LANES] {
    let (bounds, mut counts) = (f32x16::load_array_ref(simd, bounds), u32x16::splat(simd, 0));
    for &key in keys {
        counts -= bounds.simd_gt(key).to_vector().bitcast::<u32x16<S>>();
    }
    counts.to_array()
}

/// Appends the answer and returns true, or changes nothing and returns false.
#[inline(always)]
pub(super) fn k_nearest<T: Scalar, S: Simd, const CAPACITY: usize>(
    simd: S,
    tree: &Tree<T>,
    query: Point<T, 2>,
    limit: Limit<T>,
    found: &mut Vec<Neighbor<T>>,
) -> bool {
    let k = limit.count();
    let mut radii = Radii::new(k, area_per_point(simd, tree, query));
    let mut gathered =
        Gathered::<T, CAPACITY> { query, k, reach: T::zero(), len: 0, positions: [0; _] };
    while let Some(radius) = radii.next(limit.max_distance()) {
        gathered.gather(simd, tree, radius);
        if gathered.len > Gathered::<T, CAPACITY>::MOST {
            break;
        }
        if gathered.len >= k || radius == limit.max_distance() {
            gathered.rank_into(simd, tree, radius, found);
            return true;
        }
        radii.note_miss(gathered.len);
    }
    false
}

/// An estimate from the grid cell under the query, or else from a leaf near it.
#[inline(always)]
pub(super) fn area_per_point<T: Scalar, S: Simd>(
    simd: S,
    tree: &Tree<T>,
    query: Point<T, 2>,
) -> f64 {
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

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;
    use orthant_geom::VectorLevel;
    use orthant_geom::internal::simd_level;

    use super::*;

    #[test]
    fn counts_equal_plain_ones_at_every_level() {
        let mut keys: [f32; 40] = core::array::from_fn(|index| (index * 7 % 11) as f32);
        (keys[3], keys[5]) = (f32::NAN, f32::INFINITY);
        let bounds: &[f32; RANK_LANES] = keys.first_chunk().unwrap();
        let plain = bounds.map(|bound| keys.iter().filter(|&&key| key < bound).count() as u32);
        for level in VectorLevel::available() {
            assert_eq!(
                dispatch!(simd_level(level), simd => counts_below(simd, bounds, &keys)),
                plain
            );
        }
    }
}
