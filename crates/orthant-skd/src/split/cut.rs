//! One cut: which axis, and which keys lie below it.
//!
//! It is quickselect, with pivots from a ranked sample and with the last few keys ranked outright.
//! Nothing here depends on the type of the elements, so it is compiled once for each dimension.

use fearless_simd::{Simd, dispatch};
use orthant_geom::VectorLevel;
use orthant_geom::internal::simd_level;

use super::kernels::{pivot, sort, spread};
use super::keys::{Centers, Key, break_tie, refresh};
use super::partition::partition;
use crate::frame::LEAST_SHARE;
use crate::geometry::{Extent, minus};
use crate::kernels::{GROUP, MOST_RANKED};

/// The axis is chosen from so many keys at most. More would only settle near ties.
const AXIS_SAMPLE: usize = 256;
/// From so many keys on, a better pivot saves more than a larger sample costs.
const LEAST_FOR_LARGE_SAMPLE: usize = 1024;
/// After so many rounds that drop few keys, the library's selection takes over, which is slower but
/// linear at worst.
const MOST_POOR_ROUNDS: usize = 6;
/// A round is poor if it drops fewer than one key in this many.
const POOR_SHARE: usize = 8;
/// Keys that spread over less than this are too near to underflow.
const LEAST_SPREAD: f64 = 1e-25;

#[derive(Clone, Copy)]
pub(super) struct Cutter<'a, const D: usize> {
    pub centers: Centers<'a, D>,
    pub vector_level: VectorLevel,
}

impl<const D: usize> Cutter<'_, D> {
    /// Moves to the front the `count` keys that are lowest on an axis, by default the one on which
    /// they spread most. `count` is less than all.
    pub fn cut(&self, keys: &mut [Key<D>], axis: Option<usize>, count: usize) {
        dispatch!(simd_level(self.vector_level), simd => {
            let axis = match axis {
                Some(axis) => axis,
                None => longest_axis(&self.sharp_spread(simd, keys, AXIS_SAMPLE)),
            };
            self.select(simd, keys, axis.min(D - 1), count);
        });
    }

    /// The box of all the keys.
    pub fn spread(&self, keys: &mut [Key<D>]) -> Extent<D> {
        dispatch!(simd_level(self.vector_level), simd => self.sharp_spread(simd, keys, usize::MAX))
    }

    /// The box of a sample of the keys, which are made afresh if it shows them to be blurred.
    #[inline(always)]
    fn sharp_spread<S: Simd>(&self, simd: S, keys: &mut [Key<D>], sample: usize) -> Extent<D> {
        let extent = spread(simd, keys, sample);
        if extent.size() > extent.magnitude() * LEAST_SHARE + LEAST_SPREAD {
            return extent;
        }
        refresh(keys, self.centers);
        spread(simd, keys, sample)
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, mut keys: &mut [Key<D>], axis: usize, mut count: usize) {
        let mut poor_rounds = 0;
        while keys.len() > MOST_RANKED {
            let len = keys.len();
            let pivot = match len < LEAST_FOR_LARGE_SAMPLE {
                true => pivot::<S, D, 1>(simd, keys, axis, count),
                false => pivot::<S, D, 4>(simd, keys, axis, count),
            };
            let mut below = partition(simd, keys, axis, pivot);
            if below == 0 {
                below = partition(simd, keys, axis, pivot.next_up());
                if count < below {
                    return break_tie(&mut keys[..below], axis, count, self.centers);
                }
            }
            if count == below {
                return;
            }
            (keys, count) = match count < below {
                true => (&mut keys[..below], count),
                false => (&mut keys[below..], count - below),
            };
            poor_rounds += usize::from(keys.len() > len - len / POOR_SHARE);
            if poor_rounds > MOST_POOR_ROUNDS {
                return select_slowly(keys, axis, count);
            }
        }
        match keys.len().div_ceil(GROUP) {
            1 => sort::<S, D, 1>(simd, keys, axis),
            2 => sort::<S, D, 2>(simd, keys, axis),
            _ => sort::<S, D, 4>(simd, keys, axis),
        }
    }
}

pub(super) fn longest_axis<const D: usize>(extent: &Extent<D>) -> usize {
    let sides = minus(&extent.max, &extent.min);
    (1..D).fold(0, |longest, axis| if sides[axis] > sides[longest] { axis } else { longest })
}

#[cold]
fn select_slowly<const D: usize>(keys: &mut [Key<D>], axis: usize, count: usize) {
    keys.select_nth_unstable_by(count, |a, b| a.center[axis].total_cmp(&b.center[axis]));
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// No query would notice a poor cut, except by its speed.
    #[test]
    fn a_cut_parts_the_lowest_keys_from_the_rest_alike_at_every_level() {
        let rng = &mut StdRng::seed_from_u64(1);
        for len in (2..200).chain([1000, 5000]) {
            // Whole numbers below 1,000 never share a step of the last sort.
            let orders: [&mut dyn FnMut(usize) -> usize; 4] = [
                &mut |at| at % 1000,
                &mut |at| at.min(len - at) % 1000,
                &mut |at| at % 2,
                &mut |_| rng.random_range(0..1000),
            ];
            for order in orders {
                let centers: Vec<[f32; 2]> = (0..len).map(|at| [0.0, order(at) as f32]).collect();
                let (precise, count) =
                    (|id: u32| centers[id as usize].map(f64::from), len.div_ceil(3));
                let cut = |vector_level| {
                    let mut keys =
                        Vec::from_iter((0..).zip(&centers).map(|(id, &center)| Key { center, id }));
                    Cutter { centers: &precise, vector_level }.cut(&mut keys, None, count);
                    Vec::from_iter(keys.iter().map(|key| key.id))
                };
                let mut ids = cut(VectorLevel::best());
                assert!(VectorLevel::available().into_iter().all(|level| cut(level) == ids));
                let highest = ids[..count].iter().map(|&id| precise(id)[1]).fold(0.0, f64::max);
                assert!(ids[count..].iter().all(|&id| precise(id)[1] >= highest), "{len} keys");
                ids.sort_unstable();
                assert!(ids.into_iter().eq(0..len as u32));
            }
        }
    }
}
