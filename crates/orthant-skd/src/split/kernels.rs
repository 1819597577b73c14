//! The vector steps of a cut: measuring keys, choosing a pivot among them, and sorting the last few.

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use super::keys::{Key, scattered};
use super::partition::column;
use crate::geometry::Extent;
use crate::kernels::{GROUP, ranks};

/// The box of up to `sample` of two or more keys.
#[inline(always)]
pub(super) fn spread<S: Simd, const D: usize>(
    simd: S,
    keys: &[Key<D>],
    sample: usize,
) -> Extent<D> {
    let mut extent = Extent::EMPTY;
    for first in (0..D).step_by(4) {
        let start = four_axes(simd, &keys[keys.len() - 1], first);
        let (mut min, mut max) = (start, start);
        if keys.len() <= sample {
            for [a, b] in keys.as_chunks().0 {
                let (a, b) = (four_axes(simd, a, first), four_axes(simd, b, first));
                (min, max) = (min.min(a.min(b)), max.max(a.max(b)));
            }
        } else {
            for turn in 0..sample {
                let key = four_axes(simd, &keys[scattered(turn, keys.len())], first);
                (min, max) = (min.min(key), max.max(key));
            }
        }
        for axis in first..D.min(first + 4) {
            (extent.min[axis], extent.max[axis]) = (min[axis % 4].into(), max[axis % 4].into());
        }
    }
    extent
}

/// The id fills the lanes beyond the last axis, so that in three dimensions this is one load.
#[inline(always)]
fn four_axes<S: Simd, const D: usize>(simd: S, key: &Key<D>, first: usize) -> f32x4<S> {
    let lane =
        |lane: usize| key.center.get(first + lane).copied().unwrap_or(f32::from_bits(key.id));
    f32x4::load_array(simd, [lane(0), lane(1), lane(2), lane(3)])
}

/// A key's coordinate with about `count` below it. It errs towards the middle, so that the cut is
/// likely to fall in the smaller part.
#[inline(always)]
pub(super) fn pivot<S: Simd, const D: usize, const GROUPS: usize>(
    simd: S,
    keys: &[Key<D>],
    axis: usize,
    count: usize,
) -> f32 {
    let (mut sample, size) = ([[0.0; GROUP]; GROUPS], GROUPS * GROUP);
    for (turn, value) in sample.as_flattened_mut().iter_mut().enumerate() {
        *value = keys[scattered(turn, keys.len())].center[axis];
    }
    let (rank, lean) = ((count as f32 / keys.len() as f32 * size as f32) as usize, GROUPS / 2 + 1);
    let wanted = (size / 2).clamp(rank.saturating_sub(lean), rank + lean) as i16;
    let mut chosen = 0;
    for (value, &rank) in
        sample.as_flattened().iter().zip(ranks(simd, &sample, size).as_flattened())
    {
        chosen |= if rank == wanted { value.to_bits() } else { 0 };
    }
    f32::from_bits(chosen)
}

/// Sorts as many keys as the groups hold, or fewer, to within a thousandth of their range.
#[inline(always)]
pub(super) fn sort<S: Simd, const D: usize, const GROUPS: usize>(
    simd: S,
    keys: &mut [Key<D>],
    axis: usize,
) {
    let copies = keys.as_chunks().0.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [[keys[0]; GROUP]; GROUPS];
        padded.as_flattened_mut()[..keys.len()].copy_from_slice(keys);
        padded
    });
    let mut numbers = [[0.0; GROUP]; GROUPS];
    let eights = numbers.as_flattened_mut().as_chunks_mut().0;
    for (numbers, keys) in eights.iter_mut().zip(copies.as_flattened().as_chunks().0) {
        column(simd, keys, axis).store_array(numbers);
    }
    let ranks = ranks(simd, &numbers, keys.len());
    for (copy, &rank) in copies.as_flattened()[..keys.len()].iter().zip(ranks.as_flattened()) {
        keys[rank as usize] = *copy;
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use fearless_simd::dispatch;
    use orthant_geom::VectorLevel;
    use orthant_geom::internal::simd_level;

    use super::*;

    #[test]
    fn the_spread_is_the_box_of_the_keys_that_were_sampled() {
        const SAMPLE: usize = 16;
        for (len, level) in
            (2..40).flat_map(|len| VectorLevel::available().into_iter().map(move |it| (len, it)))
        {
            let center = |id: u32| [3, 5, 7, 11, 13].map(|step| (id * step % 17) as f32 - 8.0);
            let keys: Vec<Key<5>> =
                (0..len as u32).map(|id| Key { center: center(id), id }).collect();
            let sampled = |turn: usize| if len <= SAMPLE { turn } else { scattered(turn, len) };
            let positions = (0..SAMPLE.min(len)).map(sampled).chain([len - 1]);
            let centers: Vec<_> = positions.map(|at| keys[at].center.map(f64::from)).collect();

            let (found, right) = (
                dispatch!(simd_level(level), simd => spread(simd, &keys, SAMPLE)),
                Extent::around(&centers),
            );
            assert_eq!((found.min, found.max), (right.min, right.max), "{len} keys at {level}");
        }
    }
}
