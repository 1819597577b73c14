//! The second tier: a position in double-double, with a bound on its error.
//!
//! An error bound can tell two points apart, but never that they are the same. Two more arguments
//! can, and spare stars and lattices the big integers: the crossing is a float after all, or the
//! points are closer than two different fractions with their denominators can be.

use core::cmp::Ordering;

use fearless_simd::dispatch;
use orthant_geom::internal::simd_level;
use orthant_geom::{Scalar, VectorLevel};

use super::integer::common_exponent;
use super::{Site, formula};
use crate::edge::{Edge, Xy};

/// One coordinate, within `error` of `high + low`. If `error` is zero, it is the float `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub high: f64,
    pub low: f64,
    pub error: f64,
}

impl Estimate {
    #[inline]
    fn exact(value: f64) -> Self {
        Self { high: value, low: 0.0, error: 0.0 }
    }

    /// The nearest `T`, if it is the same for every value within the error.
    #[inline]
    pub fn rounded<T: Scalar>(self) -> Option<T> {
        let Self { high, low, error } = self;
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
        let is_zero = self.high.abs() <= self.error;
        let is_float = self.low.abs() <= self.error;
        if is_zero { Some(0.0) } else { is_float.then_some(self.high) }
    }
}

/// The coordinates of a crossing.
#[inline]
pub(super) fn estimates([one, other]: &[Edge; 2], level: VectorLevel) -> [Estimate; 2] {
    let [x, y] = dispatch!(simd_level(level), simd => formula::estimate(simd, one, other));
    let sharpened = |axis: usize, estimate: Estimate| {
        let constant = [one, other].into_iter().find(|edge| edge.start[axis] == edge.end[axis]);
        constant.map_or(estimate, |edge| Estimate::exact(edge.start[axis]))
    };
    [sharpened(0, x), sharpened(1, y)]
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
    pub fn of(site: &Site, level: VectorLevel) -> Self {
        match site {
            &Site::Vertex(point) => Self::of_vertex(point),
            Site::Crossing(edges) => Self::of_crossing(edges, level),
        }
    }

    fn of_vertex(point: Xy) -> Self {
        Self { coordinates: point.map(Estimate::exact), grain: grain(&[point]), denominator: 1.0 }
    }

    #[inline(never)]
    fn of_crossing(edges: &[Edge; 2], level: VectorLevel) -> Self {
        let coordinates = estimates(edges, level);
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

    /// Roughly how far the point's x is beyond another's.
    #[inline]
    pub fn x_beyond(&self, other: &Self) -> f64 {
        let (mine, theirs) = (self.coordinates[0], other.coordinates[0]);
        (mine.high - theirs.high) + (mine.low - theirs.low)
    }

    /// The order of one coordinate, if this tier can vouch for it.
    #[inline]
    pub(super) fn order_along(&self, other: &Self, axis: usize) -> Option<Ordering> {
        let (mine, theirs) = (self.coordinates[axis], other.coordinates[axis]);
        let gap = (mine.high - theirs.high) + (mine.low - theirs.low);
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
    let biased = common_exponent(points) + f64::MAX_EXP - 1;
    f64::from_bits((biased.max(0) as u64) << (f64::MANTISSA_DIGITS - 1))
}
