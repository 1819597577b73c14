//! The squared distances from a point to a leaf's points or triangles, at full precision.
//!
//! Each lane takes the steps of the element's own formula in the same order, so the results are the
//! same to the last bit, and are final.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use orthant_geom::{Point, Scalar};

use super::LaneSet;
use super::vectors::{Numbers, Vectors};
use crate::Element;
use crate::built_in::corners;
use crate::form::as_triangle;
use crate::geometry::Coords;
use crate::geometry::offset::{MAYBE_ZERO, Offset};
use crate::node::LANES;

/// [`Point::distance_squared`] for each element, which is a point. The compiler vectorises it.
#[inline(always)]
pub(crate) fn point_squares<S: Simd, T: Scalar, const D: usize>(
    simd: S,
    points: &[impl Element<T, D>; LANES],
    from: Point<T, D>,
) -> f64x8<S> {
    let mut squares = [0.0; LANES];
    for (square, point) in squares.iter_mut().zip(points) {
        *square = from.distance_squared(point.bounds().min()).into();
    }
    f64x8::load_array(simd, squares)
}

/// The square of [`Offset::to_triangle`] for each triangle.
#[inline(always)]
pub(crate) fn triangle_squares<S: Simd, T: Scalar, const D: usize>(
    simd: S,
    triangles: &[impl Element<T, D>; LANES],
    point: &Coords<D>,
) -> f64x8<S> {
    let (mut squares, mut doubtful) = (f64x8::splat(simd, 0.0), 0);
    let (width, from) = (Numbers::<S>::LEN, Vectors::splat(simd, point));
    for first in (0..LANES).step_by(width) {
        let lanes = first..first + width;
        let (found, may_be_zero) =
            to_triangles(simd, Vectors::vertices(simd, &triangles[lanes.clone()]), from);
        found.store_slice(&mut squares.as_mut_slice()[lanes]);
        doubtful |= may_be_zero.0 << first;
    }
    match doubtful {
        0 => squares,
        _ => f64x8::load_array(
            simd,
            settled(squares.to_array(), LaneSet(doubtful), triangles, point),
        ),
    }
}

#[cold]
fn settled<T: Scalar, const D: usize>(
    mut squares: [f64; LANES],
    doubtful: LaneSet,
    triangles: &[impl Element<T, D>; LANES],
    point: &Coords<D>,
) -> [f64; LANES] {
    for lane in doubtful {
        squares[lane] = Offset::to_triangle(&corners(as_triangle(&triangles[lane])), point).square;
    }
    squares
}

/// The squares, and the lanes in which only an exact test can tell whether they are 0.
#[inline(always)]
fn to_triangles<S: Simd, const D: usize>(
    simd: S,
    [a, b, c]: [Vectors<S, D>; 3],
    point: Vectors<S, D>,
) -> (Numbers<S>, LaneSet) {
    let (to_a, to_b, to_c) = (a.minus(point), b.minus(point), c.minus(point));
    let (ab, ac, bc) = (b.minus(a), c.minus(a), c.minus(b));
    let (ab_square, ac_square) = (ab.square(), ac.square());
    let to_box = to_box(simd, [to_a, to_b, to_c]);

    let (along, lean) = (-to_a.dot(ab) / ab_square, ac.dot(ab) / ab_square);
    let (upright, to_line) = (ac.plus(-lean, ab), to_a.plus(along, ab));
    let to_ac = to_edges(simd, to_a, ac, -to_a.dot(ac) / ac_square);
    let to_bc = to_edges(simd, to_b, bc, -to_b.dot(bc) / bc.square());
    let to_rim = lesser::<S>(lesser::<S>(to_edges(simd, to_a, ab, along), to_ac), to_bc);

    let toward_c = -to_line.dot(upright) / upright.square();
    let toward_b = along - toward_c * lean;
    let is_over_face =
        toward_b.simd_ge(0.0) & toward_c.simd_ge(0.0) & (toward_b + toward_c).simd_le(1.0);
    let square = is_over_face.select(to_line.plus(toward_c, upright).square(), to_rim);
    let may_be_zero = square.simd_le((ab_square + ac_square) * MAYBE_ZERO);
    (greater::<S>(to_box, square), LaneSet(may_be_zero.to_bitmask()))
}

#[inline(always)]
fn to_edges<S: Simd, const D: usize>(
    simd: S,
    to_start: Vectors<S, D>,
    edge: Vectors<S, D>,
    along: Numbers<S>,
) -> Numbers<S> {
    to_start.plus(greater::<S>(Numbers::<S>::splat(simd, 0.0), along).min(1.0), edge).square()
}

#[inline(always)]
fn to_box<S: Simd, const D: usize>(simd: S, [a, b, c]: [Vectors<S, D>; 3]) -> Numbers<S> {
    let mut gap = Vectors::splat(simd, &[0.0; D]);
    for axis in 0..D {
        let (a, b, c) = (a.0[axis], b.0[axis], c.0[axis]);
        gap.0[axis] = a.min(b).min(c).max(a.max(b).max(c).min(0.0));
    }
    gap.square()
}

/// If either is NaN it gives `a`, at every vector level.
#[inline(always)]
fn lesser<S: Simd>(a: Numbers<S>, b: Numbers<S>) -> Numbers<S> {
    b.simd_lt(a).select(b, a)
}

/// If either is NaN it gives `a`, at every vector level.
#[inline(always)]
fn greater<S: Simd>(a: Numbers<S>, b: Numbers<S>) -> Numbers<S> {
    b.simd_gt(a).select(b, a)
}
