//! How the [partition](super::partition) divides its segments. That affects speed, never answers.

use alloc::vec::Vec;
use core::array;

use orthant_geom::internal::deal;

use super::Level;
use super::hull::Hull;
use super::kernels::{Ends, Kernels, LANES, with_kernels};

/// A segment that spans more than this share of its group's box would spoil the hull of any half.
const LONG_SHARE: f64 = 0.25;
/// A cut across the middle follows the gaps between clusters. But if it leaves under one segment in
/// this many on a side, the cut is at the median, which bounds the depth.
const MOST_IMBALANCE: usize = 16;
/// By this many of the sampled pairs, the longer layer must be the easier to miss, to be halved.
const LEAST_LEAD: u32 = 8;

/// Eight segments of each layer of a job, by which it is judged.
pub(super) struct Samples([[Ends; LANES]; 2]);

impl Samples {
    /// Neither list of ids may be empty.
    pub fn of(ends: [&[Ends]; 2], ids: &[Vec<u32>; 2]) -> Self {
        Self([0, 1].map(|layer| {
            let (ends, ids) = (ends[layer], &ids[layer]);
            array::from_fn(|turn| {
                ends[ids[(ids.len() as u64 * turn as u64 / LANES as u64) as usize] as usize]
            })
        }))
    }

    /// The layer to halve. That is the one with shorter segments, as their hulls are small, unless
    /// the other's lines run on through them.
    pub fn layer_to_halve(&self, level: Level) -> usize {
        let shorter = usize::from(self.log_length(1) < self.log_length(0));
        let [short_cuts, long_cuts] = [shorter, 1 - shorter].map(|layer| self.cuts(layer, level));
        shorter ^ usize::from(long_cuts + LEAST_LEAD < short_cuts)
    }

    /// A width and a height that are large for a layer, but not those of one huge segment.
    pub fn extents(&self, layer: usize) -> [f64; 2] {
        [0, 1].map(|axis| {
            let mut lengths = self.0[layer].map(|ends| extents(&ends)[axis]);
            *lengths.select_nth_unstable_by(LANES - 2, f64::total_cmp).1
        })
    }

    /// Rises with the geometric mean of the lengths, which one huge segment does not sway.
    fn log_length(&self, layer: usize) -> u64 {
        // The bits of a float rise with its logarithm.
        let log = |[width, height]: [f64; 2]| (width + height).to_bits() / LANES as u64;
        self.0[layer].iter().map(extents).map(log).sum()
    }

    /// How often a line of the other layer may cut a segment of this one.
    fn cuts(&self, layer: usize, level: Level) -> u32 {
        let (lines, all) = (&self.0[1 - layer], array::from_fn(|at| at as u32));
        let mut count = 0;
        // Each has its own hull, or the rounding error of a huge one would blur them all.
        with_kernels!(level, kernels => for &own in &self.0[layer] {
            let hull = Hull { low: own, high: own };
            count += kernels.may_cut(&hull, &[own], lines, &all, &mut [0]).count_ones();
        });
        count
    }
}

/// Divides two or more segments into two groups, neither empty: the short and the long, if there
/// are both, or else by position, so as to escape segments with `their_extents`.
pub(super) fn halves(ends: &[Ends], mut ids: Vec<u32>, their_extents: [f64; 2]) -> [Vec<u32>; 2] {
    let (hull, len) = (Hull::around(ends, &ids), ids.len());
    let [most_width, most_height] = hull.size().map(|side| LONG_SHARE * side);
    let is_short = |id: &u32| {
        let [width, height] = extents(&ends[*id as usize]);
        (width <= most_width) & (height <= most_height)
    };
    let coordinate = hull.best_to_halve(their_extents);
    let key = |id: &u32| ends[*id as usize][coordinate];
    let middle = hull.low[coordinate].midpoint(hull.high[coordinate]);
    let is_low = |id: &u32| key(id) < middle;

    let tally = |[short, low]: [usize; 2], id| {
        [short + usize::from(is_short(id)), low + usize::from(is_low(id))]
    };
    let [short, low] = ids.iter().fold([0; 2], tally);
    if (1..len).contains(&short) {
        parted(&ids, short, is_short)
    } else if low.min(len - low) > len / MOST_IMBALANCE {
        parted(&ids, low, is_low)
    } else {
        ids.select_nth_unstable_by(len / 2, |one, other| key(one).total_cmp(&key(other)));
        [ids.split_off(len / 2), ids]
    }
}

/// The ids that fail a test, and the `passing` ones that pass it. Unlike `Iterator::partition`,
/// it has no branch that depends on the test.
fn parted(ids: &[u32], passing: usize, test: impl Fn(&u32) -> bool) -> [Vec<u32>; 2] {
    let (mut front, mut cursors) = (ids.to_vec(), [passing as u32, 0]);
    deal(ids, &mut cursors, |id| usize::from(test(&id)), |_, to, id| front[to] = id);
    [front.split_off(passing), front]
}

#[inline]
fn extents(&[x1, y1, x2, y2]: &Ends) -> [f64; 2] {
    [x2 - x1, (y2 - y1).abs()]
}
