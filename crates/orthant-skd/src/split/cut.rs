//! One cut: which axis, and which keys lie below it.
//!
//! It is quickselect, with pivots from a ranked sample and with the last few keys ranked outright.
//! Nothing here depends on the type of the elements, so it is compiled once for each dimension.

use fearless_simd::{Simd, dispatch};
use orthant_geom::VectorLevel;
use orthant_geom::internal::simd_level;

use super::MOST_AXES_ON_STACK;
use super::kernels::{pivot, sort, spread};
use super::keys::{Centers, Key, refresh};
use super::partition::partition;
use super::ties::{Tie, break_tie, move_duplicates_last};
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
    ///
    /// Many duplicates that the cut would part count as the highest, in the order of their ids.
    /// Otherwise both halves would mix them with other keys, and a search that comes near them would
    /// have to open both.
    pub fn cut(&self, keys: &mut [Key<D>], axis: Option<usize>, count: usize) {
        let Some(tie) = self.cut_up_to_tie(keys, axis, count) else { return };
        let tie = match move_duplicates_last(keys, &tie, self.centers) {
            None => Some(tie),
            Some(others) if count < others => {
                self.cut_up_to_tie(&mut keys[..others], Some(tie.axis), count)
            }
            Some(others) => {
                keys[others..].select_nth_unstable_by_key(count - others, |key| key.id);
                None
            }
        };
        if let Some(Tie { axis, keys: tied }) = tie {
            break_tie(&mut keys[tied.clone()], axis, count - tied.start, self.centers);
        }
    }

    #[inline(never)]
    fn cut_up_to_tie(&self, keys: &mut [Key<D>], axis: Option<usize>, count: usize) -> Option<Tie> {
        dispatch!(simd_level(self.vector_level), simd => {
            let axis = match axis {
                Some(axis) => axis,
                None => longest_axis(&self.sharp_spread(simd, keys, AXIS_SAMPLE)),
            };
            select(simd, keys, axis.min(D - 1), count)
        })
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
}

/// Moves the `count` lowest keys to the front, unless the cut falls among many that tie.
#[inline(always)]
fn select<S: Simd, const D: usize>(
    simd: S,
    mut keys: &mut [Key<D>],
    axis: usize,
    mut count: usize,
) -> Option<Tie> {
    let (mut start, mut poor_rounds) = (0, 0);
    while keys.len() > MOST_RANKED && poor_rounds <= MOST_POOR_ROUNDS {
        let len = keys.len();
        let pivot = match len < LEAST_FOR_LARGE_SAMPLE {
            true => pivot::<S, D, 1>(simd, keys, axis, count),
            false => pivot::<S, D, 4>(simd, keys, axis, count),
        };
        let mut below = partition(simd, keys, axis, pivot);
        if below == 0 {
            below = partition(simd, keys, axis, pivot.next_up());
            if count < below {
                return Some(Tie { axis, keys: start..start + below });
            }
        }
        if count == below {
            return None;
        }
        (keys, start, count) = match count < below {
            true => (&mut keys[..below], start, count),
            false => (&mut keys[below..], start + below, count - below),
        };
        poor_rounds += usize::from(keys.len() > len - len / POOR_SHARE);
    }
    if const { D > MOST_AXES_ON_STACK } || keys.len() > MOST_RANKED {
        select_slowly(keys, axis, count);
        return None;
    }
    match keys.len().div_ceil(GROUP) {
        1 => sort::<S, D, 1>(simd, keys, axis),
        2 => sort::<S, D, 2>(simd, keys, axis),
        _ => sort::<S, D, 4>(simd, keys, axis),
    }
    None
}

fn longest_axis<const D: usize>(extent: &Extent<D>) -> usize {
    let sides = minus(&extent.max, &extent.min);
    (1..D).fold(0, |longest, axis| if sides[axis] > sides[longest] { axis } else { longest })
}

#[cold]
fn select_slowly<const D: usize>(keys: &mut [Key<D>], axis: usize, count: usize) {
    keys.select_nth_unstable_by(count, |a, b| a.center[axis].total_cmp(&b.center[axis]));
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;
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
                let centers: Vec<[f32; 2]> =
                    (0..len).map(|at| [at as f32 * 1e-6, order(at) as f32]).collect();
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

    #[test]
    fn a_cut_among_many_duplicates_leaves_one_half_pure_or_free_of_them() {
        let precise = |id: u32| if id % 2 == 1 { [1000.5; 2] } else { [f64::from(id); 2] };
        for count in [700, 1000, 1300] {
            let key = |id| Key { center: precise(id).map(|it| it as f32), id };
            let mut keys = Vec::from_iter((0..2000).rev().map(key));
            let cutter = Cutter { centers: &precise, vector_level: VectorLevel::best() };
            cutter.cut(&mut keys, None, count);
            let front: BTreeSet<u32> = keys[..count].iter().map(|key| key.id).collect();
            let in_order = (0..2000).step_by(2).chain((1..2000).step_by(2));
            assert_eq!(front, in_order.take(count).collect());
        }
    }
}
