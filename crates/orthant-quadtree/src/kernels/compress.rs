//! Moving the chosen lanes of a vector to its front, with no branch on which they are.

use fearless_simd::prelude::*;
use fearless_simd::{mask32x8, mask32x16, u32x8, u32x16};

use super::block_bits;
use crate::tree::{LANES, RUN_LEN};

/// The chosen ids moved to the front, in order. What follows them is unspecified.
#[inline(always)]
pub(crate) fn compress_ids<S: Simd>(simd: S, ids: &[u32; LANES], chosen: u64) -> [u32; LANES] {
    #[cfg(target_arch = "x86_64")]
    if let fearless_simd::Level::Avx2(avx2) = simd.level() {
        return compress_avx2(avx2, ids, chosen);
    }
    if has_shuffle(simd) {
        u32x8::load_array_ref(simd, ids).compress(mask32x8::from_bitmask(simd, chosen)).to_array()
    } else {
        compress_scalar(ids, chosen)
    }
}

/// As [`compress_ids`], for a whole strip.
#[inline(always)]
pub(crate) fn compress_strip<S: Simd>(
    simd: S,
    ids: &[u32; RUN_LEN],
    chosen: u64,
    front: &mut [u32; RUN_LEN],
) {
    // Only AVX-512 has registers this wide, and the library's stand-in branches on the mask.
    const WIDE: usize = 16;
    let mut len = 0;
    if S::u32s::LEN == WIDE {
        for (index, ids) in ids.as_chunks::<WIDE>().0.iter().enumerate() {
            let bits = chosen >> (index * WIDE) & 0xffff;
            let kept =
                u32x16::load_array_ref(simd, ids).compress(mask32x16::from_bitmask(simd, bits));
            front[len..len + WIDE].copy_from_slice(kept.as_array());
            len += bits.count_ones() as usize;
        }
    } else {
        for (index, ids) in ids.as_chunks().0.iter().enumerate() {
            let bits = block_bits(chosen, index);
            front[len..len + LANES].copy_from_slice(&compress_ids(simd, ids, bits));
            len += bits.count_ones() as usize;
        }
    }
}

#[inline(always)]
fn compress_scalar(values: &[u32; LANES], chosen: u64) -> [u32; LANES] {
    let (mut front, mut len) = (*values, 0);
    for (lane, &value) in values.iter().enumerate() {
        front[len % LANES] = value;
        len += (chosen >> lane & 1) as usize;
    }
    front
}

/// SSE2 cannot shuffle by a run-time pattern, and the library's stand-in works byte by byte.
#[inline(always)]
fn has_shuffle<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return !simd.level().is_fallback();
}

/// The library would turn the bits into a mask and back, and clear the lanes that follow.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn compress_avx2(avx2: fearless_simd::Avx2, ids: &[u32; LANES], chosen: u64) -> [u32; LANES] {
    use core::arch::x86_64::_mm256_permutevar8x32_epi32;
    use fearless_simd::Avx2;

    fearless_simd::kernel!(
        #[inline(always)]
        fn pick(avx2: Avx2, values: u32x8<Avx2>, lanes: u32x8<Avx2>) -> u32x8<Avx2> {
            _mm256_permutevar8x32_epi32(values.into(), lanes.into()).simd_into(avx2)
        }
    );
    let lanes = &orthant_geom::internal::SET_LANES[usize::from(chosen as u8)];
    pick(avx2, u32x8::load_array_ref(avx2, ids), u32x8::load_array_ref(avx2, lanes)).to_array()
}
