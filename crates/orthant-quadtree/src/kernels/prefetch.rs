//! Asking for memory early. On a large tree, waiting for it is most of a query's time.

use orthant_geom::internal::{CACHE_LINE, prefetch_line};

use crate::tree::{LANES, Points, RUN_LEN, Sketch, Span};

/// Only the start of a longer span is asked for. The processor follows a stream by itself.
const MAX_POINTS: usize = 2 * RUN_LEN;

/// Starts loading the cache lines of a value that begins on one.
#[inline(always)]
pub(crate) fn prefetch<E>(value: *const E) {
    for line in 0..size_of::<E>().div_ceil(CACHE_LINE) {
        prefetch_line(value.cast::<i8>().wrapping_add(line * CACHE_LINE));
    }
}

/// Starts loading a span's coordinates, and its ids if they are wanted.
#[inline(always)]
pub(crate) fn prefetch_span<T>(points: &Points<T>, span: Span, with_ids: bool) {
    let end = span.start as usize + (span.len as usize).min(MAX_POINTS);
    for block in span.start as usize / LANES..end.div_ceil(LANES) {
        prefetch(points.blocks().as_ptr().wrapping_add(block));
        if with_ids {
            prefetch(points.ids.as_ptr().wrapping_add(block * LANES));
        }
    }
}

/// Starts loading one point's coordinates.
#[inline(always)]
pub(crate) fn prefetch_point<T>(points: &Points<T>, position: u32) {
    prefetch(points.blocks().as_ptr().wrapping_add(position as usize / LANES));
}

/// Starts loading a span's first ids and its last, and at least a strip, which is read whole. It takes
/// no branch that depends on the span.
#[inline(always)]
pub(crate) fn prefetch_ids<T>(points: &Points<T>, span: Span) {
    let last = span.len.max(RUN_LEN as u32) - 1;
    for offset in first_lines_and_last::<u32>() {
        prefetch(points.ids.as_ptr().wrapping_add((span.start + offset.min(last)) as usize));
    }
}

/// As [`prefetch_ids`], for a span that is seldom longer than two cache lines.
#[inline(always)]
pub(crate) fn prefetch_ends(ids: &[u32], span: Span) {
    prefetch(ids.as_ptr().wrapping_add(span.start as usize));
    prefetch(ids.as_ptr().wrapping_add(span.positions().end));
}

/// As [`prefetch_ids`], for sketches.
#[inline(always)]
pub(crate) fn prefetch_sketches(sketches: &[Sketch], span: Span) {
    let last = span.len.max(RUN_LEN as u32) - 1;
    for offset in first_lines_and_last::<Sketch>() {
        prefetch(sketches.as_ptr().wrapping_add((span.start + offset.min(last)) as usize));
    }
}

/// The offsets that begin five cache lines of these values, and one beyond any span. More lines
/// would be wasted on the usual leaf.
#[inline(always)]
const fn first_lines_and_last<E>() -> [u32; 6] {
    let line = (CACHE_LINE / size_of::<E>()) as u32;
    [0, line, 2 * line, 3 * line, 4 * line, u32::MAX]
}
