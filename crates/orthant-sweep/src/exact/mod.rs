//! The order and the position of points where edges cross, which are rarely floats.
//!
//! A question goes to the first of three tiers that can vouch for its answer: an [`Interval`] in
//! plain `f64`, a [`Refined`] position in double-double, and big integers. `docs/sweep.md`
//! derives the bounds. A comparison with a bound is written so that a NaN leaves it undecided.

mod double;
mod formula;
mod integer;
mod interval;
mod refined;
#[cfg(test)]
mod tests;
mod wide;

use core::cmp::Ordering;

use orthant_geom::{Point, Scalar, VectorLevel};

pub(crate) use formula::Nearest;
pub(crate) use interval::Interval;
pub(crate) use refined::Refined;

use crate::edge::{Edge, Xy};

/// The greatest relative error of one rounding.
const UNIT: f64 = f64::EPSILON / 2.0;
/// Far more than underflow can add to the error of any formula here.
const UNDERFLOW: f64 = f64::MIN_POSITIVE;

/// A point, given exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Site {
    /// An end of an edge.
    Vertex(Xy),
    /// The one common point of two edges, which is an end of neither.
    Crossing([Edge; 2]),
}

impl Site {
    /// The order in which the sweep reaches two points.
    pub fn order(&self, other: &Self, level: VectorLevel) -> Ordering {
        let rough = Interval::of(self).order(Interval::of(other));
        rough.unwrap_or_else(|| {
            refined_order([&Refined::of(self, level), &Refined::of(other, level)], || {
                [*self, *other]
            })
        })
    }

    /// Each coordinate rounded to the nearest `T`, ties to even.
    #[inline]
    pub fn position<T: Scalar>(&self) -> Point<T, 2> {
        match self {
            Self::Vertex(point) => Point::new(point.map(T::from_f64)),
            Self::Crossing(edges) => Point::new(rounded_crossing(edges)),
        }
    }
}

#[inline]
fn rounded_crossing<T: Scalar>(edges: &[Edge; 2]) -> [T; 2] {
    let [x, y] = refined::estimates(edges, VectorLevel::best());
    let exactly = |axis: usize| integer::rounded::<T>(&Site::Crossing(*edges), axis);
    [x.rounded().unwrap_or_else(|| exactly(0)), y.rounded().unwrap_or_else(|| exactly(1))]
}

/// The order of two points by the last two tiers. `sites` is asked only for the last.
#[inline]
pub(crate) fn refined_order(
    [one, other]: [&Refined; 2],
    sites: impl Fn() -> [Site; 2],
) -> Ordering {
    let along = |axis: usize| {
        one.order_along(other, axis).unwrap_or_else(|| integer::order_along(&sites(), axis))
    };
    along(0).then_with(|| along(1))
}

/// Whether two points are the same, by the last two tiers. Points that get this far have nearly the
/// same x, so y is the quicker to tell them apart.
#[inline]
pub(crate) fn coincide([one, other]: [&Refined; 2], sites: impl Fn() -> [Site; 2]) -> bool {
    one.order_along(other, 1).is_none_or(Ordering::is_eq)
        && refined_order([one, other], sites).is_eq()
}
