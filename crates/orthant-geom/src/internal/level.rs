//! Between [`VectorLevel`] and the vector library's own levels.

use crate::VectorLevel;

/// The proof of support that `fearless_simd::dispatch!` takes.
#[inline]
pub fn simd_level(level: VectorLevel) -> fearless_simd::Level {
    level.0
}

/// The inverse of [`simd_level`]. With it a benchmark can choose scalar code.
#[inline]
pub fn vector_level(level: fearless_simd::Level) -> VectorLevel {
    VectorLevel(level)
}
