//! The areas that triangles share, eight pairs at a time, by the method of [`clip`].
//!
//! A line leaves at most two triangles of one, so three lines always make a tree of seven cuts, and
//! no lane needs a branch. There is no fused operation, so every vector level gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8, mask64x8};
use orthant_geom::VectorLevel;
use orthant_geom::internal::simd_level;

use super::clip;
use crate::Xy;
use crate::remap::area::MOST_CANCELLATION;

const LANES: usize = 8;
/// Pairs are gathered this many vectors ahead, as a vector load stalls on scalars just stored.
const VECTORS_PER_BATCH: usize = 8;
/// A bound on the error of a plain determinant, over the magnitudes of its two products.
const PLAIN_ERROR: f64 = 2.0 * f64::EPSILON;

/// Eight pairs of triangles: by triangle, corner, axis and lane.
type Gathered = [[[[f64; LANES]; 2]; 3]; 2];
type Position<S> = [f64x8<S>; 2];
type Corners<S> = [Position<S>; 3];
type Heights<S> = [f64x8<S>; 3];

/// Tells `found` the position and the area of each of `count` pairs of counter-clockwise triangles
/// that shares any, in order.
#[inline]
pub(super) fn shared_areas(
    level: VectorLevel,
    count: usize,
    pair: impl Fn(usize) -> [[Xy; 3]; 2],
    mut found: impl FnMut(usize, f64),
) {
    const BATCH: usize = LANES * VECTORS_PER_BATCH;
    let mut batch = [Gathered::default(); VECTORS_PER_BATCH];
    let mut areas = [0.0; BATCH];
    for start in (0..count).step_by(BATCH) {
        let len = BATCH.min(count - start);
        for slot in 0..len {
            scatter(&pair(start + slot), &mut batch[slot / LANES], slot % LANES);
        }
        let (sharing, doubtful) = measure_batch(level, &batch, &mut areas);
        let mut pending = (sharing | doubtful) & (u64::MAX >> (BATCH - len));
        while pending != 0 {
            let slot = pending.trailing_zeros() as usize;
            pending &= pending - 1;
            let is_doubtful = doubtful >> slot & 1 == 1;
            let area =
                if is_doubtful { clip::shared_area(pair(start + slot)) } else { areas[slot] };
            if area > 0.0 {
                found(start + slot, area);
            }
        }
    }
}

#[inline(always)]
fn scatter(pair: &[[Xy; 3]; 2], gathered: &mut Gathered, lane: usize) {
    for (triangle, corners) in gathered.iter_mut().zip(pair) {
        for ([x, y], corner) in triangle.iter_mut().zip(corners) {
            (x[lane], y[lane]) = (corner.x(), corner.y());
        }
    }
}

/// Sets `areas`, and returns a bit for each pair that is not surely apart, and one for each of those
/// whose area cannot be trusted.
fn measure_batch(
    level: VectorLevel,
    batch: &[Gathered; VECTORS_PER_BATCH],
    areas: &mut [f64; LANES * VECTORS_PER_BATCH],
) -> (u64, u64) {
    let (mut sharing, mut doubtful) = (0, 0);
    dispatch!(simd_level(level), simd => {
        for (vector, areas) in areas.chunks_exact_mut(LANES).enumerate() {
            let [first, second] = &batch[vector];
            let (area, is_apart, is_sound) = measure(load(simd, first), load(simd, second));
            area.store_slice(areas);
            sharing |= (!is_apart).to_bitmask() << (vector * LANES);
            doubtful |= (!(is_apart | is_sound)).to_bitmask() << (vector * LANES);
        }
    });
    (sharing, doubtful)
}

#[inline(always)]
fn load<S: Simd>(simd: S, [a, b, c]: &[[[f64; LANES]; 2]; 3]) -> Corners<S> {
    [
        [f64x8::from_slice(simd, &a[0]), f64x8::from_slice(simd, &a[1])],
        [f64x8::from_slice(simd, &b[0]), f64x8::from_slice(simd, &b[1])],
        [f64x8::from_slice(simd, &c[0]), f64x8::from_slice(simd, &c[1])],
    ]
}

/// The shared area; whether the interiors surely do not meet; and whether they surely do and the
/// area has all its digits.
#[inline(always)]
fn measure<S: Simd>(first: Corners<S>, second: Corners<S>) -> (f64x8<S>, mask64x8<S>, mask64x8<S>) {
    let (first_area, first_products) = doubled_area(first[0], first[1], first[2]);
    let (second_area, second_products) = doubled_area(second[0], second[1], second[2]);
    let mut is_sound = first_products.simd_le(first_area * MOST_CANCELLATION)
        & second_products.simd_le(second_area * MOST_CANCELLATION);

    let (mut small, mut large, is_swapped) = (first, second, second_area.simd_lt(first_area));
    for corner in 0..3 {
        for axis in 0..2 {
            (small[corner][axis], large[corner][axis]) =
                swapped_if(is_swapped, first[corner][axis], second[corner][axis]);
        }
    }

    let mut is_apart = mask64x8::splat(first_area.simd, false);
    let mut lines = [[first_area; 3]; 3];
    for from in 0..3 {
        let to = (from + 1) % 3;
        let (cutting, other) =
            (Edge::new(large[from], large[to], small), Edge::new(small[from], small[to], large));
        is_apart = is_apart | cutting.is_parting | other.is_parting;
        is_sound = is_sound & cutting.is_passed & other.is_passed & cutting.is_precise;
        lines[from] = cutting.heights;
    }
    (kept_by_three(lines) * first_area.min(second_area) * 0.5, is_apart, is_sound)
}

/// In plain arithmetic, with the sum of the magnitudes of its two products.
#[inline(always)]
fn doubled_area<S: Simd>(a: Position<S>, b: Position<S>, c: Position<S>) -> (f64x8<S>, f64x8<S>) {
    let (left, right) = ((a[0] - c[0]) * (b[1] - c[1]), (a[1] - c[1]) * (b[0] - c[0]));
    (left - right, left.abs() + right.abs())
}

/// The line of one triangle's edge, against the corners of the other.
struct Edge<S: Simd> {
    heights: Heights<S>,
    /// Surely no corner is above it.
    is_parting: mask64x8<S>,
    /// Surely some corner is above it.
    is_passed: mask64x8<S>,
    /// The errors of the heights are small beside the largest of them.
    is_precise: mask64x8<S>,
}

impl<S: Simd> Edge<S> {
    #[inline(always)]
    fn new(from: Position<S>, to: Position<S>, corners: Corners<S>) -> Self {
        let (a, a_products) = doubled_area(from, to, corners[0]);
        let (b, b_products) = doubled_area(from, to, corners[1]);
        let (c, c_products) = doubled_area(from, to, corners[2]);
        let products = a_products.max(b_products).max(c_products);
        // Each has its own bound here, so that a shared node is surely at height 0.
        let highest_possible = (a + a_products * PLAIN_ERROR)
            .max(b + b_products * PLAIN_ERROR)
            .max(c + c_products * PLAIN_ERROR);
        Self {
            heights: [a, b, c],
            is_parting: highest_possible.simd_le(0.0),
            is_passed: a.max(b).max(c).simd_gt(products * PLAIN_ERROR + f64::MIN_POSITIVE),
            is_precise: products.simd_le(a.abs().max(b.abs()).max(c.abs()) * MOST_CANCELLATION),
        }
    }
}

#[inline(always)]
fn kept_by_three<S: Simd>([line, second, third]: [Heights<S>; 3]) -> f64x8<S> {
    let [(share, lines), (other_share, other_lines)] = cut(line, [second, third]);
    share * kept_by_two(lines) + other_share * kept_by_two(other_lines)
}

#[inline(always)]
fn kept_by_two<S: Simd>([line, second]: [Heights<S>; 2]) -> f64x8<S> {
    let [(share, [line]), (other_share, [other_line])] = cut(line, [second]);
    share * kept_by_one(line) + other_share * kept_by_one(other_line)
}

#[inline(always)]
fn kept_by_one<S: Simd>(line: Heights<S>) -> f64x8<S> {
    let [(share, []), (other_share, [])] = cut(line, []);
    share + other_share
}

/// The part of a triangle that is on or above a line, as two triangles. Each has its share of the
/// whole, which may be 0, and its corners' heights over the `rest` of the lines.
#[inline(always)]
fn cut<S: Simd, const N: usize>(
    mut line: Heights<S>,
    mut rest: [Heights<S>; N],
) -> [(f64x8<S>, [Heights<S>; N]); 2] {
    for (i, j) in [(0, 1), (1, 2), (0, 1)] {
        let is_rising = line[i].simd_lt(line[j]);
        (line[i], line[j]) = swapped_if(is_rising, line[i], line[j]);
        for other in &mut rest {
            (other[i], other[j]) = swapped_if(is_rising, other[i], other[j]);
        }
    }
    let [top, middle, bottom] = line;
    // The line crosses from the top corner to the bottom one, and on one side of the middle one.
    let keeps_middle = middle.simd_ge(0.0);
    let near = kept_length(keeps_middle.select(middle, top), keeps_middle.select(bottom, middle));
    let far = kept_length(top, bottom);

    let (mut upper, mut lower) = (rest, rest);
    for (index, [top, middle, bottom]) in rest.into_iter().enumerate() {
        let (from, to) = (keeps_middle.select(middle, top), keeps_middle.select(bottom, middle));
        let at_near = between(from, to, near);
        upper[index] = [top, middle, at_near];
        lower[index] = [top, at_near, between(top, bottom, far)];
    }
    let (none, all) = (f64x8::splat(top.simd, 0.0), f64x8::splat(top.simd, 1.0));
    [(keeps_middle.select(near, none), upper), (keeps_middle.select(all - near, near) * far, lower)]
}

/// The share of the way from a higher end to a lower one that is not below 0.
#[inline(always)]
fn kept_length<S: Simd>(higher: f64x8<S>, lower: f64x8<S>) -> f64x8<S> {
    let above = higher.max(0.0);
    lower.simd_ge(0.0).select(f64x8::splat(higher.simd, 1.0), above / (above - lower))
}

/// Exact at both ends, and never negative if neither is.
#[inline(always)]
fn between<S: Simd>(from: f64x8<S>, to: f64x8<S>, along: f64x8<S>) -> f64x8<S> {
    (f64x8::splat(along.simd, 1.0) - along) * from + along * to
}

#[inline(always)]
fn swapped_if<S: Simd>(is_swapped: mask64x8<S>, a: f64x8<S>, b: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    (is_swapped.select(b, a), is_swapped.select(a, b))
}
