//! Asking for memory early. On a large tree, waiting for it is most of a query's time.

use fearless_simd::Simd;

use crate::tree::{CACHE_LINE, LANES, Points, RUN_LEN, Span};

/// Only the start of a longer span is asked for. The processor follows a stream by itself.
const MAX_POINTS: usize = 2 * RUN_LEN;

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch_line(_proof: Sse2, address: *const i8) {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address);
    }
);

/// Starts loading the cache lines of a value that begins on one. Only x86-64 has a stable
/// instruction for it.
#[inline(always)]
pub(crate) fn prefetch<S: Simd, E>(simd: S, value: *const E) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        for line in 0..size_of::<E>().div_ceil(CACHE_LINE) {
            prefetch_line(sse2, value.cast::<i8>().wrapping_add(line * CACHE_LINE));
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (simd, value, CACHE_LINE);
}

/// Starts loading a span's coordinates, and its ids if they are wanted.
#[inline(always)]
pub(crate) fn prefetch_span<T, S: Simd>(simd: S, points: &Points<T>, span: Span, with_ids: bool) {
    let end = span.start as usize + (span.len as usize).min(MAX_POINTS);
    for block in span.start as usize / LANES..end.div_ceil(LANES) {
        prefetch(simd, points.blocks().as_ptr().wrapping_add(block));
        if with_ids {
            prefetch(simd, points.ids.as_ptr().wrapping_add(block * LANES));
        }
    }
}

/// Starts loading a span's first ids, and its last. It takes no branch that depends on the span.
#[inline(always)]
pub(crate) fn prefetch_ids<T, S: Simd>(simd: S, points: &Points<T>, span: Span) {
    for offset in [0, 16, 32, 48, u32::MAX] {
        prefetch(
            simd,
            points.ids.as_ptr().wrapping_add((span.start + offset.min(span.len)) as usize),
        );
    }
}
