//! The second tier: a position in double-double, with a bound on its error.
//!
//! An error bound can tell two points apart, but never that they are the same. Two more arguments
//! can, and spare stars and lattices the big integers: the crossing is a float after all, or the
//! points are closer than two different fractions with their denominators can be.

use core::cmp::Ordering;

use orthant_geom::Scalar;

use super::double::Double;
use super::integer::odd_and_exponent;
use super::{Site, UNDERFLOW, UNIT};
use crate::edge::{Edge, Xy};

const UNIT_SQUARED: f64 = UNIT * UNIT;

/// One coordinate. If `error` is zero, it is the float `value.high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub value: Double,
    pub error: f64,
}

impl Estimate {
    #[inline]
    fn exact(value: f64) -> Self {
        Self { value: value.into(), error: 0.0 }
    }

    /// The nearest `T`, if it is the same for every value within the error.
    #[inline]
    pub fn rounded<T: Scalar>(self) -> Option<T> {
        let Self { value: Double { high, low }, error } = self;
        let (mut least, mut most) = (high + (low - 2.0 * error), high + (low + 2.0 * error));
        // Rounding a second time, to `f32`, is safe only between true bounds.
        if size_of::<T>() < size_of::<f64>() && error != 0.0 {
            (least, most) = (least.next_down(), most.next_up());
        }
        let rounded = T::from_f64(most);
        (T::from_f64(least) == rounded).then_some(rounded + T::zero())
    }

    /// The float that the true value may well be.
    #[inline]
    fn likely_float(self) -> Option<f64> {
        let is_zero = self.value.high.abs() <= self.error;
        let is_float = self.value.low.abs() <= self.error;
        if is_zero { Some(0.0) } else { is_float.then_some(self.value.high) }
    }
}

/// The coordinates of a crossing, by the formula of `Interval::of_crossing`.
#[inline]
pub(super) fn estimates([one, other]: &[Edge; 2]) -> [Estimate; 2] {
    let step = |from: Xy, to: Xy| [Double::sum(to[0], -from[0]), Double::sum(to[1], -from[1])];
    let (along, across) = (step(one.start, one.end), step(other.start, other.end));
    let area = |point: Xy| {
        let offset = step(other.start, point);
        let (left, right) = (across[0] * offset[1], across[1] * offset[0]);
        ((left - right).abs(), left.high.abs() + right.high.abs())
    };
    let ((before, before_size), (after, after_size)) = (area(one.start), area(one.end));
    let area_error = 16.0 * UNIT_SQUARED * (before_size + after_size) + UNDERFLOW;
    let total = before + after;
    let (share, share_error) = (before / total, area_error / total.high + 40.0 * UNIT_SQUARED);

    let estimate = |axis: usize| {
        let (start, length) = (one.start[axis], along[axis]);
        if length.high == 0.0 {
            return Estimate::exact(start);
        } else if other.start[axis] == other.end[axis] {
            return Estimate::exact(other.start[axis]);
        }
        let error = length.high.abs() * share_error + 4.0 * UNIT_SQUARED * start.abs() + UNDERFLOW;
        Estimate { value: Double::from(start) + share * length, error }
    };
    [estimate(0), estimate(1)]
}

/// A point each of whose coordinates is `grain` times a fraction of integers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Refined {
    coordinates: [Estimate; 2],
    /// The greatest power of two that divides every coordinate that defines the point.
    grain: f64,
    /// A bound on the fraction's denominator.
    denominator: f64,
}

impl Refined {
    #[inline]
    pub fn of(site: &Site) -> Self {
        match site {
            &Site::Vertex(point) => Self::of_vertex(point),
            Site::Crossing(edges) => Self::of_crossing(edges),
        }
    }

    fn of_vertex(point: Xy) -> Self {
        Self { coordinates: point.map(Estimate::exact), grain: grain(&[point]), denominator: 1.0 }
    }

    fn of_crossing(edges: &[Edge; 2]) -> Self {
        let coordinates = estimates(edges);
        if let [Some(x), Some(y)] = coordinates.map(Estimate::likely_float)
            && edges.iter().all(|edge| edge.side_of([x, y]).is_eq())
        {
            return Self::of_vertex([x, y]);
        }
        let [one, other] = edges;
        let grain = grain(&[one.start, one.end, other.start, other.end]);
        let grains = |edge: &Edge, axis: usize| (edge.end[axis] - edge.start[axis]).abs() / grain;
        let denominator = grains(one, 0) * grains(other, 1) + grains(one, 1) * grains(other, 0);
        Self { coordinates, grain, denominator }
    }

    /// The order of one coordinate, if this tier can vouch for it.
    #[inline]
    pub(super) fn order_along(&self, other: &Self, axis: usize) -> Option<Ordering> {
        let (mine, theirs) = (self.coordinates[axis], other.coordinates[axis]);
        let gap = (mine.value.high - theirs.value.high) + (mine.value.low - theirs.value.low);
        // Doubled for the rounding of `gap`.
        let error = 2.0 * (mine.error + theirs.error);
        if gap.abs() > error {
            return Some(if gap < 0.0 { Ordering::Less } else { Ordering::Greater });
        }
        let denominator = self.denominator * other.denominator;
        let is_tie = error == 0.0 || 4.0 * error * denominator < self.grain.min(other.grain);
        is_tie.then_some(Ordering::Equal)
    }
}

/// The greatest power of two that divides every coordinate, or 0 if that is not a normal number.
#[inline]
fn grain(points: &[Xy]) -> f64 {
    let exponents = points.as_flattened().iter().map(|&value| odd_and_exponent(value).1);
    let biased = exponents.fold(f64::MAX_EXP - 1, i32::min) + f64::MAX_EXP - 1;
    f64::from_bits((biased.max(0) as u64) << (f64::MANTISSA_DIGITS - 1))
}
