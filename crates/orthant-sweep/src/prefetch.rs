//! Asking for memory that a coming event will need.

use fearless_simd::{Level, dispatch};

/// Starts loading a value. The instruction needs no check of the processor, so this costs no call.
#[inline(always)]
pub(crate) fn prefetch<V>(value: &V) {
    dispatch!(Level::baseline(), simd => orthant_geom::internal::prefetch(simd, value));
}
