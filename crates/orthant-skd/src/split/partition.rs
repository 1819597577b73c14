//! Parting keys at a pivot. Vectors mark those below it, and only keys on the wrong side are moved.

use core::mem;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::keys::Key;

const WORD: usize = u64::BITS as usize;
/// The marks of so many words of keys fit on the stack.
const INLINE_WORDS: usize = 64;

/// Moves the keys that are below `pivot` on an axis to the front, and counts them.
#[inline(always)]
pub(super) fn partition<S: Simd, const D: usize>(
    simd: S,
    keys: &mut [Key<D>],
    axis: usize,
    pivot: f32,
) -> usize {
    let mut marks = SmallVec::<[u64; INLINE_WORDS]>::with_capacity(keys.len().div_ceil(WORD));
    let mut below = 0;
    for chunk in keys.chunks(WORD) {
        let word = marks_below(simd, chunk, axis, pivot);
        below += word.count_ones() as usize;
        marks.push(word);
    }
    if below < keys.len() {
        swap_strays(keys, &marks, below);
    }
    below
}

/// A bit for each of up to 64 keys.
#[inline(always)]
fn marks_below<S: Simd, const D: usize>(simd: S, keys: &[Key<D>], axis: usize, pivot: f32) -> u64 {
    let (mut word, (eights, rest)) = (0, keys.as_chunks::<8>());
    for (at, eight) in eights.iter().enumerate() {
        word |= column(simd, eight, axis).simd_lt(pivot).to_bitmask() << (8 * at);
    }
    for (at, key) in rest.iter().enumerate() {
        word |= u64::from(key.center[axis] < pivot) << (8 * eights.len() + at);
    }
    word
}

/// Eight keys' coordinates on one axis.
#[inline(always)]
pub(super) fn column<S: Simd, const D: usize>(
    simd: S,
    keys: &[Key<D>; 8],
    axis: usize,
) -> f32x8<S> {
    f32x8::from_fn(simd, |lane| keys[lane].center[axis])
}

/// Swaps each marked key from `boundary` on with an unmarked one before it. There are as many.
#[inline(always)]
fn swap_strays<const D: usize>(keys: &mut [Key<D>], marks: &[u64], boundary: usize) {
    let (front, back) = keys.split_at_mut(boundary);
    let (mut front_word, mut unmarked) = (0, !marks[0]);
    let mut beyond_boundary = u64::MAX << (boundary % WORD);
    for (back_word, word) in marks.iter().enumerate().skip(boundary / WORD) {
        let mut marked = word & mem::replace(&mut beyond_boundary, u64::MAX);
        while marked != 0 {
            while unmarked == 0 {
                front_word += 1;
                unmarked = !marks[front_word];
            }
            mem::swap(
                &mut front[front_word * WORD + unmarked.trailing_zeros() as usize],
                &mut back[back_word * WORD + marked.trailing_zeros() as usize - boundary],
            );
            (unmarked, marked) = (unmarked & (unmarked - 1), marked & (marked - 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use fearless_simd::dispatch;
    use orthant_geom::VectorLevel;
    use orthant_geom::internal::simd_level;
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_keys_in_front_are_those_that_a_scalar_test_picks() {
        let rng = &mut StdRng::seed_from_u64(1);
        for level in VectorLevel::available() {
            for len in (1..300).chain([WORD * INLINE_WORDS + 1]) {
                let (axis, pivot) = (len % 3, f32::from(rng.random_range(0..=10u8)));
                let mut center = || [0; 3].map(|_| f32::from(rng.random_range(0..10u8)));
                let given: Vec<_> =
                    (0..len as u32).map(|id| Key { center: center(), id }).collect();
                let mut keys = given.clone();
                let below =
                    dispatch!(simd_level(level), simd => partition(simd, &mut keys, axis, pivot));

                keys[..below].sort_by_key(|key| key.id);
                keys[below..].sort_by_key(|key| key.id);
                let right: (Vec<_>, Vec<_>) = given.iter().partition(|it| it.center[axis] < pivot);
                assert_eq!(keys.split_at(below), (&right.0[..], &right.1[..]));
            }
        }
    }
}
