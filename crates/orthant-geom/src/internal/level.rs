//! Vector levels that [`VectorLevel::available`] does not offer.

use crate::VectorLevel;

/// The inverse of [`simd_level`](super::simd_level). With it a benchmark can choose scalar code.
#[inline]
pub fn vector_level(level: fearless_simd::Level) -> VectorLevel {
    VectorLevel(level)
}
