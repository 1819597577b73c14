//! The crossings that the line is not yet near, in no order.
//!
//! Many crossings are forgotten before the line gets there, as their edges part. Here one is
//! noted or forgotten by a single store. They leave for the queue a batch at a time.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};
use orthant_geom::VectorLevel;
use orthant_geom::internal::simd_level;

use crate::avl::Place;
use crate::lanes::LANES;

/// The key of a gap that has no crossing here.
pub(super) const NEVER: f64 = f64::INFINITY;

/// A batch has at least about one crossing for this many keys, which pays for reading them all.
/// Larger batches are slower to sort, and more of the new crossings land among them.
const KEYS_PER_CROSSING: usize = 128;
const WORD: usize = u64::BITS as usize;
/// So many slots are listed from each word of a mask, set or not, as a loop would be mispredicted.
const AT_ONCE: usize = 4;

type Keys = [f64; LANES];

/// By the slot of its lower edge, the least x at which each crossing may be.
#[derive(Clone, Default)]
pub(super) struct Backlog {
    keys: Vec<Keys>,
}

impl Backlog {
    #[inline(always)]
    pub fn set(&mut self, lower: Place, key: f64) {
        match self.keys.as_flattened_mut().get_mut(lower.slot()) {
            Some(old) => *old = key,
            None => self.grow(lower, key),
        }
    }

    #[cold]
    fn grow(&mut self, lower: Place, key: f64) {
        self.keys.resize((lower.slot() / WORD + 1) * (WORD / LANES), [NEVER; LANES]);
        self.set(lower, key);
    }

    /// The fewest crossings that a batch has, unless it is all of them.
    #[inline]
    pub fn least_batch(&self) -> usize {
        (self.keys.len() / KEYS_PER_CROSSING).max(1) * LANES
    }

    /// A key that a batch's worth of keys do not exceed. It may be [`NEVER`].
    pub fn end_of_batch(&self, level: VectorLevel) -> f64 {
        let stride = self.least_batch() / LANES;
        dispatch!(simd_level(level), simd => greatest_of_least(simd, &self.keys, stride))
    }

    /// Moves the crossings whose keys are below `horizon` to a list.
    pub fn take_before(&mut self, horizon: f64, level: VectorLevel, batch: &mut Vec<Place>) {
        dispatch!(simd_level(level), simd => list_below(simd, &self.keys, horizon, batch));
        batch.iter().for_each(|&lower| self.set(lower, NEVER));
    }

    /// Each crossing here, with its key.
    pub fn iter(&self) -> impl Iterator<Item = (Place, f64)> {
        let all = (0..).map(Place).zip(self.keys.as_flattened().iter().copied());
        all.filter(|&(_, key)| key != NEVER)
    }
}

/// Deals the keys into `stride * LANES` hands, and returns the greatest of the hands' least keys.
#[inline(always)]
fn greatest_of_least<S: Simd>(simd: S, keys: &[Keys], stride: usize) -> f64 {
    let mut greatest = f64x8::splat(simd, -NEVER);
    for first in 0..stride {
        let mut least = f64x8::splat(simd, NEVER);
        for keys in keys[first..].iter().step_by(stride) {
            least = least.min(f64x8::load_array_ref(simd, keys));
        }
        greatest = greatest.max(least);
    }
    greatest.reduce_max()
}

/// Lists the slots whose keys are below `horizon`.
#[inline(always)]
fn list_below<S: Simd>(simd: S, keys: &[Keys], horizon: f64, slots: &mut Vec<Place>) {
    slots.clear();
    for (word, keys) in keys.as_chunks::<{ WORD / LANES }>().0.iter().enumerate() {
        let mut below = 0;
        for (group, keys) in keys.iter().enumerate() {
            let lanes = f64x8::load_array_ref(simd, keys).simd_lt(horizon);
            below |= lanes.to_bitmask() << (group * LANES);
        }
        let len = slots.len() + below.count_ones() as usize;
        loop {
            let mut some = [Place::END; AT_ONCE];
            for slot in &mut some {
                *slot = Place((word * WORD) as u32 + below.trailing_zeros());
                below &= below.wrapping_sub(1);
            }
            slots.extend_from_slice(&some);
            if below == 0 {
                break;
            }
        }
        slots.truncate(len);
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_batch_is_the_least_keys_and_pays_for_itself() {
        let mut rng = StdRng::seed_from_u64(1);
        for (len, odds) in [(0, 1.0), (5, 1.0), (70, 0.1), (70, 0.9), (2_100, 0.5), (5_000, 0.01)] {
            let mut backlog = Backlog::default();
            for slot in (0..len).filter(|_| rng.random_bool(odds)).collect::<Vec<u32>>() {
                backlog.set(Place(slot), f64::from(rng.random_range(-500..500)));
            }
            let hands = backlog.least_batch();
            let least = |hand: usize| {
                let dealt = backlog.keys.as_flattened().iter().skip(hand).step_by(hands);
                dealt.copied().fold(NEVER, f64::min)
            };
            let end = (0..hands).map(least).fold(-NEVER, f64::max);
            let (early, late): (Vec<_>, Vec<_>) = backlog.iter().partition(|gap| gap.1 <= end);
            assert!(early.len() >= backlog.least_batch() || late.is_empty());

            for level in VectorLevel::available() {
                let (mut backlog, mut batch) = (backlog.clone(), Vec::new());
                assert_eq!(backlog.end_of_batch(level), end, "{level}");
                backlog.take_before(end.next_up(), level, &mut batch);
                assert!(batch.iter().eq(early.iter().map(|gap| &gap.0)), "{level}");
                assert!(backlog.iter().eq(late.iter().copied()), "{level}");
            }
        }
    }
}
