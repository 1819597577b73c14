//! The lanes that passed a test.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use crate::node::LANES;

/// A set of lanes, which yields the lowest first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LaneSet(pub u64);

impl LaneSet {
    #[inline(always)]
    pub fn has(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    /// The entries in these lanes, moved to the front. What follows them is unspecified.
    #[inline(always)]
    pub fn gather<S: Simd>(self, simd: S, entries: &[u32; LANES]) -> [u32; LANES] {
        // Before AVX2, the library's stand-in is slower than a loop.
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if simd.level().as_avx2().is_none() {
            let mut front = *entries;
            front.iter_mut().zip(self).for_each(|(place, lane)| *place = entries[lane % LANES]);
            return front;
        }
        u32x8::load_array_ref(simd, entries)
            .compress(SimdMask::from_bitmask(simd, self.0))
            .to_array()
    }
}

impl Iterator for LaneSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = core::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lane as usize)
    }
}
