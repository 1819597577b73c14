//! Asking for memory before it is needed, so that several cache misses overlap.

/// In bytes.
pub const CACHE_LINE: usize = 64;
/// Of a larger value, the processor fetches the rest by itself.
const MOST_BYTES: usize = 10 * CACHE_LINE;

/// Starts loading `value`. It does nothing on processors other than x86-64.
#[inline(always)]
pub fn prefetch<V>(value: &V) {
    let (start, bytes) = (core::ptr::from_ref(value).cast::<i8>(), size_of::<V>().min(MOST_BYTES));
    for line in 0..bytes.div_ceil(CACHE_LINE) {
        prefetch_line(start.wrapping_add(line * CACHE_LINE));
    }
    if align_of::<V>() < CACHE_LINE {
        prefetch_line(start.wrapping_add(bytes.saturating_sub(1)));
    }
}

/// Starts loading the cache line at an address, which need not be valid.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn prefetch_line(address: *const i8) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    fearless_simd::kernel!(
        #[inline(always)]
        fn hint(sse2: Sse2, address: *const i8) {
            _mm_prefetch::<_MM_HINT_T0>(address);
        }
    );
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        hint(sse2, address);
    }
}

/// Does nothing: only x86-64 has a stable instruction for it.
#[cfg(not(target_arch = "x86_64"))]
pub fn prefetch_line(_: *const i8) {}
