//! The box round some points.

use fearless_simd::prelude::*;
use orthant_geom::{Aabb, Point, Scalar};

use super::{Mask, X8, load};
use crate::tree::{Block, LANES, Span};

/// The twin of [`Aabb::around`].
#[inline(always)]
pub(crate) fn span_bounds<T: Scalar, S: Simd>(
    simd: S,
    blocks: &[Block<T>],
    span: Span,
) -> Option<Aabb<T, 2>> {
    if span.len == 0 {
        return None;
    }
    let (own, lane) = (&blocks[span.blocks()], span.start as usize % LANES);
    let [first_x, first_y] = [own[0][0][lane], own[0][1][lane]];
    let (mut min_x, mut min_y) =
        (X8::<T, S>::splat(simd, first_x), X8::<T, S>::splat(simd, first_y));
    let (mut max_x, mut max_y) = (min_x, min_y);

    // Only the blocks at the ends can hold others' points.
    let (head, tail) = (0xff << lane & 0xff, 0xff >> (span.positions().end.wrapping_neg() % LANES));
    let ends = if own.len() == 1 { [head & tail; 2] } else { [head, tail] };
    for (block, live) in [(&own[0], ends[0]), (&own[own.len() - 1], ends[1])] {
        let (live, (x, y)) = (Mask::<X8<T, S>, S>::from_bitmask(simd, live), load(simd, block));
        (min_x, max_x) = (live.select(min_x.min(x), min_x), live.select(max_x.max(x), max_x));
        (min_y, max_y) = (live.select(min_y.min(y), min_y), live.select(max_y.max(y), max_y));
    }
    for block in own.get(1..own.len() - 1).unwrap_or_default() {
        let (x, y) = load(simd, block);
        (min_x, max_x, min_y, max_y) = (min_x.min(x), max_x.max(x), min_y.min(y), max_y.max(y));
    }
    Some(Aabb::new(
        [min_x.reduce_min(), min_y.reduce_min()],
        [max_x.reduce_max(), max_y.reduce_max()],
    ))
}

/// The twin of [`Aabb::around`], but `None` also if a point fails [`Point::validate`].
#[inline(always)]
pub(crate) fn survey<T: Scalar, S: Simd, P: Into<[T; 2]> + Copy>(
    simd: S,
    points: &[P],
) -> Option<Aabb<T, 2>> {
    let (groups, rest) = points.as_chunks::<{ LANES / 2 }>();
    let mut last = [*points.first()?; LANES / 2];
    last[..rest.len()].copy_from_slice(rest);

    let mut min = interleaved::<T, S, P>(simd, &last);
    let (mut max, mut supported) = (min, min.abs().simd_le(T::MAX_COORDINATE));
    for group in groups {
        let values = interleaved::<T, S, P>(simd, group);
        (min, max) = (min.min(values), max.max(values));
        supported &= values.abs().simd_le(T::MAX_COORDINATE);
    }
    let (min, max) = (min.to_array(), max.to_array());
    let corners = min.as_chunks::<2>().0.iter().chain(max.as_chunks().0);
    Aabb::around(corners.map(|&corner| Point::new(corner)))
        .filter(|_| supported.to_bitmask() == 0xff)
}

/// The x and y of each point in turn.
#[inline(always)]
fn interleaved<T: Scalar, S: Simd, P: Into<[T; 2]> + Copy>(
    simd: S,
    points: &[P; LANES / 2],
) -> X8<T, S> {
    let [a, b, c, d]: [[T; 2]; 4] =
        [points[0].into(), points[1].into(), points[2].into(), points[3].into()];
    SimdBase::load_array(simd, [a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]])
}
