//! The order of a few numbers, by comparing each with all. That is more comparisons than a sort
//! makes, but sixteen at a time and with no branch to mispredict.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i16x16, i32x8};

/// Numbers are ranked in groups of this many.
pub(crate) const GROUP: usize = 16;
/// The bits of a code that hold its position, so that no two tie.
const POSITION_BITS: u32 = 6;
/// The most numbers that can be ranked.
pub(crate) const MOST_RANKED: usize = 1 << POSITION_BITS;
/// The other bits tell so many steps apart, from the least number to the greatest.
pub(super) const STEPS: f32 = 1023.0;
/// A narrower range counts as this, so that a step is never 0.
pub(super) const LEAST_RANGE: f32 = 1e-35;

/// The place of each of the first `len` numbers among them, in rising order. All are finite. Those
/// on one step stay in the order that they had.
#[inline(always)]
pub(crate) fn ranks<S: Simd, const GROUPS: usize>(
    simd: S,
    numbers: &[[f32; GROUP]; GROUPS],
    len: usize,
) -> [[i16; GROUP]; GROUPS] {
    let codes = codes(simd, numbers);
    let mut ranks = [i16x16::splat(simd, 0); GROUPS];
    for &other in &codes.as_flattened()[..len] {
        for group in 0..GROUPS {
            ranks[group] -= i16x16::load_array_ref(simd, &codes[group]).simd_gt(other).to_vector();
        }
    }
    let mut places = [[0; GROUP]; GROUPS];
    for group in 0..GROUPS {
        ranks[group].store_array(&mut places[group]);
    }
    places
}

/// Each number's step, and below it its position.
#[inline(always)]
fn codes<S: Simd, const GROUPS: usize>(
    simd: S,
    numbers: &[[f32; GROUP]; GROUPS],
) -> [[i16; GROUP]; GROUPS] {
    const { assert!(GROUPS * GROUP <= MOST_RANKED) };
    let eights = numbers.as_flattened().as_chunks().0;
    let first = f32x8::load_array_ref(simd, &eights[0]);
    let (mut least, mut most) = (first, first);
    for eight in &eights[1..] {
        let eight = f32x8::load_array_ref(simd, eight);
        (least, most) = (least.min(eight), most.max(eight));
    }
    let least = least.reduce_min();
    let scale = STEPS / (most.reduce_max() - least + LEAST_RANGE);

    let mut codes = [[0; GROUP]; GROUPS];
    for group in 0..GROUPS {
        let low: i32x8<S> = ((super::load(simd, &eights[2 * group]) - least) * scale).to_int();
        let high: i32x8<S> = ((super::load(simd, &eights[2 * group + 1]) - least) * scale).to_int();
        let positions = i16x16::from_fn(simd, |lane| (group * GROUP + lane) as i16);
        let unsigned = low.saturating_narrow(high) << POSITION_BITS | positions;
        (unsigned ^ i16::MIN).store_array(&mut codes[group]);
    }
    codes
}
