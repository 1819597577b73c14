//! Determinants whose rows are differences of points, with exact signs.
//!
//! `orient2d` and `orient3d` need all rows to start at one point. A ray's direction does not: its
//! origin plus its direction is in general no float.

use core::array;
use core::cmp::Ordering;

use orthant_geom::internal::Dyadic;
use orthant_geom::{Orientation, orient2d, orient3d};

use super::{Coords, greater, magnitude, minus, pick};

/// A bound on the error of an estimate over the sum of its terms' magnitudes. A term has at most
/// eight roundings of half an epsilon.
const ROUNDING: f64 = 5.0 * f64::EPSILON;
/// An estimate that is this many times its error bound is good to ten digits at worst.
const WELL_KNOWN: f64 = 1e10;
/// An error bound above this owes nothing to underflow.
const CLEAR_OF_UNDERFLOW: f64 = 1e-240;

/// The exact difference `head - tail`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrow<const N: usize> {
    pub tail: Coords<N>,
    pub head: Coords<N>,
}

impl<const N: usize> Arrow<N> {
    #[inline(always)]
    pub fn new(tail: Coords<N>, head: Coords<N>) -> Self {
        Self { tail, head }
    }

    #[inline(always)]
    pub fn rounded(&self) -> Coords<N> {
        minus(&self.head, &self.tail)
    }

    #[inline(always)]
    pub fn pick<const M: usize>(&self, axes: [usize; M]) -> Arrow<M> {
        Arrow::new(pick(&self.tail, axes), pick(&self.head, axes))
    }
}

/// A determinant of two or three rows.
#[derive(Clone, Copy)]
pub(crate) struct Determinant<const N: usize> {
    rows: [Arrow<N>; N],
    estimate: f64,
    error: f64,
}

/// `u × v`.
#[inline(always)]
pub(crate) fn area(u: Arrow<2>, v: Arrow<2>) -> Determinant<2> {
    let (a, b) = (u.rounded(), v.rounded());
    let (left, right) = (a[0] * b[1], a[1] * b[0]);
    let error = ROUNDING * (left.abs() + right.abs()) + f64::MIN_POSITIVE;
    Determinant { rows: [u, v], estimate: left - right, error }
}

/// `u × v · w`.
#[inline(always)]
pub(crate) fn volume(u: Arrow<3>, v: Arrow<3>, w: Arrow<3>) -> Determinant<3> {
    let (a, b, c) = (u.rounded(), v.rounded(), w.rounded());
    let (mut estimate, mut terms) = (0.0, 0.0);
    for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
        let (left, right) = (a[j] * b[k], a[k] * b[j]);
        estimate += (left - right) * c[i];
        terms += (left.abs() + right.abs()) * c[i].abs();
    }
    let error = ROUNDING * terms + f64::MIN_POSITIVE * (1.0 + magnitude(&c));
    Determinant { rows: [u, v, w], estimate, error }
}

/// The sign of the turn from `a` through `b` to `c`, positive to the left.
#[inline]
pub(crate) fn turn(a: Coords<2>, b: Coords<2>, c: Coords<2>) -> Ordering {
    match orient2d(a, b, c) {
        Orientation::Clockwise => Ordering::Less,
        Orientation::Collinear => Ordering::Equal,
        Orientation::CounterClockwise => Ordering::Greater,
    }
}

impl<const N: usize> Determinant<N> {
    #[inline(always)]
    pub fn sign(self) -> Ordering {
        // After an overflow the comparison is false.
        if self.estimate.abs() > self.error {
            if self.estimate > 0.0 { Ordering::Greater } else { Ordering::Less }
        } else {
            exact_sign(self.rows)
        }
    }

    /// The quotient by a determinant that is not zero, to ten digits or ten decimals at worst. It is
    /// computed exactly, then rounded, where plain arithmetic would overflow, underflow or cancel.
    #[inline(always)]
    pub fn over(self, divisor: Self) -> f64 {
        let is_sound = divisor.estimate.abs() > divisor.error * WELL_KNOWN
            && greater(self.estimate.abs(), divisor.estimate.abs()) > self.error * WELL_KNOWN
            && (CLEAR_OF_UNDERFLOW..f64::INFINITY).contains(&self.error);
        if is_sound {
            self.estimate / divisor.estimate
        } else if self.sign().is_eq() {
            0.0
        } else {
            exact_value(self.rows).over(&exact_value(divisor.rows))
        }
    }
}

#[cold]
fn exact_sign<const N: usize>(rows: [Arrow<N>; N]) -> Ordering {
    let tail = rows[0].tail;
    let is_flat = |axis: usize| rows.iter().all(|row| row.head[axis] == row.tail[axis]);
    if (0..N).any(is_flat) {
        return Ordering::Equal;
    }
    if rows.iter().any(|row| row.tail != tail) {
        return exact_value(rows).sign();
    }
    // Floating-point expansions are several times faster than big integers.
    let point = |index: usize| if index == 0 { tail } else { rows[index - 1].head };
    if N == 2 {
        let [a, b, c] = array::from_fn(|index| pick(&point(index), [0, 1]));
        turn(a, b, c)
    } else {
        let [a, b, c, d] = array::from_fn(|index| pick(&point(index), [0, 1, 2]));
        orient3d(a, b, c, d)
    }
}

#[cold]
fn exact_value<const N: usize>(rows: [Arrow<N>; N]) -> Dyadic {
    Dyadic::determinant(rows.map(|row| row.tail), rows.map(|row| row.head))
}
