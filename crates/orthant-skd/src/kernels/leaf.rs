//! Fitting boxes and a plate to a leaf of eight triangles in three dimensions.

use fearless_simd::prelude::*;
use orthant_geom::Scalar;

use super::vectors::{Numbers, Vectors};
use crate::Element;
use crate::frame::Frame;
use crate::geometry::{Coords, Extent};
use crate::node::{Boxes, LANES};
use crate::plate::{Plate, unit};

/// Writes each triangle's box in the frame, and returns the box and the plate of all. The
/// plate lies across the sum of their normals. Vector levels round that sum differently, which can
/// change how much a search prunes but not what it finds.
#[inline(always)]
pub(crate) fn fit_leaf<S: Simd, T: Scalar, const D: usize>(
    simd: S,
    triangles: &[impl Element<T, D>; LANES],
    frame: &Frame<D>,
    boxes: &mut Boxes<D>,
) -> (Extent<D>, Plate<D>) {
    let width = Numbers::<S>::LEN;
    let mut least = Vectors::<S, D>::splat(simd, &[f64::INFINITY; D]);
    let mut most = Vectors::<S, D>::splat(simd, &[f64::NEG_INFINITY; D]);
    let mut normals = Vectors::<S, D>::splat(simd, &[0.0; D]);
    for first in (0..LANES).step_by(width) {
        let [a, b, c] = Vectors::<S, D>::vertices(simd, &triangles[first..first + width]);
        let (ab, ac) = (b.minus(a).0, c.minus(a).0);
        for axis in 0..D {
            let (a, b, c) = (a.0[axis], b.0[axis], c.0[axis]);
            let (min, max) = (a.min(b).min(c), a.max(b).max(c));
            store_local::<S, D>(min, frame, axis, &mut boxes.min[axis][first..]);
            store_local::<S, D>(max, frame, axis, &mut boxes.max[axis][first..]);
            (least.0[axis], most.0[axis]) = (least.0[axis].min(min), most.0[axis].max(max));

            let (next, last) = ((axis + 1) % D, (axis + 2) % D);
            normals.0[axis] += ab[next] * ac[last] - ab[last] * ac[next];
        }
    }
    let (mut extent, mut sum) = (Extent::EMPTY, [0.0; D]);
    for (axis, sum) in sum.iter_mut().enumerate() {
        extent.min[axis] = least.0[axis].reduce_min();
        extent.max[axis] = most.0[axis].reduce_max();
        *sum = normals.0[axis].reduce_sum();
    }
    let normal = unit(&sum);
    let heights = heights(simd, triangles, &normal.map(f64::from), &extent.min);
    (extent, Plate::between(normal, heights, &extent))
}

#[inline(always)]
fn store_local<S: Simd, const D: usize>(
    sides: Numbers<S>,
    frame: &Frame<D>,
    axis: usize,
    lanes: &mut [f32],
) {
    let precise = (sides - frame.origin[axis]) * frame.scale;
    for (lane, &side) in lanes.iter_mut().zip(precise.as_slice()) {
        *lane = side as f32;
    }
}

/// The least and the greatest height of a vertex from `base` along `up`.
#[inline(always)]
fn heights<S: Simd, T: Scalar, const D: usize>(
    simd: S,
    triangles: &[impl Element<T, D>; LANES],
    up: &Coords<D>,
    base: &Coords<D>,
) -> [f64; 2] {
    let (up, base) = (Vectors::splat(simd, up), Vectors::splat(simd, base));
    let mut low = Numbers::<S>::splat(simd, f64::INFINITY);
    let mut high = -low;
    for triangles in triangles.chunks_exact(Numbers::<S>::LEN) {
        let [a, b, c] = Vectors::vertices(simd, triangles);
        let (a, b, c) = (a.minus(base).dot(up), b.minus(base).dot(up), c.minus(base).dot(up));
        (low, high) = (low.min(a).min(b.min(c)), high.max(a).max(b.max(c)));
    }
    [low.reduce_min(), high.reduce_max()]
}
