//! The second tier's formula, that of `interval::bounds` in double-double: for one crossing, with x
//! and y side by side, or for eight crossings at once.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x2, f64x8};
use orthant_geom::internal::simd_level;
use orthant_geom::{Scalar, VectorLevel};

use super::double::{Doubles, Floats};
use super::refined::Estimate;
use super::{UNDERFLOW, UNIT};
use crate::edge::{Edge, Xy};
use crate::lanes::{EdgeLanes, Ends, LANES, Points};

const UNIT_SQUARED: f64 = UNIT * UNIT;

/// The cross product of two steps, and the sum of its two terms' magnitudes.
#[inline(always)]
fn cross<V: Floats>(step: [Doubles<V>; 2], across: [Doubles<V>; 2]) -> (Doubles<V>, V) {
    let (left, right) = (step[0] * across[1], step[1] * across[0]);
    (left - right, left.high.abs() + right.high.abs())
}

/// A crossing's share of the way along the first edge, and a bound on the error that it brings.
#[derive(Clone, Copy)]
struct Share<V> {
    value: Doubles<V>,
    error: V,
}

impl<V: Floats> Share<V> {
    #[inline(always)]
    fn new(part: Doubles<V>, whole: Doubles<V>, sizes: V) -> Self {
        let cross_error = sizes * (16.0 * UNIT_SQUARED) + UNDERFLOW;
        Self { value: part / whole, error: cross_error / whole.high.abs() + 40.0 * UNIT_SQUARED }
    }

    /// The coordinate there, and a bound on its error.
    #[inline(always)]
    fn coordinate(self, start: V, along: Doubles<V>) -> (Doubles<V>, V) {
        let error = along.high.abs() * self.error + start.abs() * (4.0 * UNIT_SQUARED) + UNDERFLOW;
        (self.value * along + start, error)
    }
}

/// The coordinates of one crossing.
#[inline(always)]
pub(super) fn estimate<S: Simd>(simd: S, one: &Edge, other: &Edge) -> [Estimate; 2] {
    let (start, end) = (f64x2::simd_from(simd, one.start), f64x2::simd_from(simd, one.end));
    let (from, to) = (f64x2::simd_from(simd, other.start), f64x2::simd_from(simd, other.end));
    let (along, across) = (Doubles::difference(end, start), Doubles::difference(to, from));

    // A lane for each cross product: that of the step to `from`, and that of the step to `end`.
    let steps_x = Doubles::difference(from.zip_low(end), start.zip_low(start));
    let steps_y = Doubles::difference(from.zip_high(end), start.zip_high(start));
    let (crosses, sizes) = cross([steps_x, steps_y], [across.lane(0), across.lane(1)]);
    let share = Share::new(crosses.lane(0), crosses.lane(1), sizes + sizes.reverse());
    let (Doubles { high, low }, error) = share.coordinate(start, along);
    [
        Estimate { high: high[0], low: low[0], error: error[0] },
        Estimate { high: high[1], low: low[1], error: error[1] },
    ]
}

/// The nearest `f64` to each coordinate of a crossing, or NaN where that is not known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nearest(Xy);

impl Nearest {
    pub const UNKNOWN: Self = Self([f64::NAN; 2]);

    /// For the crossings of eight edges with eight others. The formula is one long chain of
    /// dependent steps, so eight take little longer than one.
    pub fn of_eight(edges: &[[Ends; LANES]; 2], level: VectorLevel) -> [Self; LANES] {
        let [x, y] = dispatch!(simd_level(level), simd => nearest_of_eight(simd, edges));
        core::array::from_fn(|lane| Self([x[lane], y[lane]]))
    }

    /// The nearest `T` to each coordinate, if this is enough to tell.
    #[inline]
    pub fn rounded<T: Scalar>(self) -> Option<[T; 2]> {
        // Rounding a second time, to `f32`, is safe only between true bounds.
        let bounds = |value: f64| match size_of::<T>() < size_of::<f64>() {
            true => [value.next_down(), value.next_up()].map(T::from_f64),
            false => [T::from_f64(value); 2],
        };
        let [[least_x, x], [least_y, y]] = self.0.map(bounds);
        (least_x == x && least_y == y).then_some([x + T::zero(), y + T::zero()])
    }
}

#[inline(always)]
fn nearest_of_eight<S: Simd>(simd: S, edges: &[[Ends; LANES]; 2]) -> [[f64; LANES]; 2] {
    let (one, other) = (EdgeLanes::load(simd, &edges[0]), EdgeLanes::load(simd, &edges[1]));
    let (along, across) = (step(one.start, one.end), step(other.start, other.end));
    let (part, part_size) = cross(step(one.start, other.start), across);
    let (whole, whole_size) = cross(along, across);
    let share = Share::new(part, whole, part_size + whole_size);
    let (x, y) =
        (share.coordinate(one.start[0], along[0]), share.coordinate(one.start[1], along[1]));
    [nearest(x), nearest(y)]
}

#[inline(always)]
fn step<S: Simd>(from: Points<S>, to: Points<S>) -> [Doubles<f64x8<S>>; 2] {
    [Doubles::difference(to[0], from[0]), Doubles::difference(to[1], from[1])]
}

/// As [`Estimate::rounded`].
#[inline(always)]
fn nearest<S: Simd>((Doubles { high, low }, error): (Doubles<f64x8<S>>, f64x8<S>)) -> [f64; LANES] {
    let (least, most) = (high + (low - error * 2.0), high + (low + error * 2.0));
    least.simd_eq(most).select(most, f64x8::splat(most.simd, f64::NAN)).to_array()
}
