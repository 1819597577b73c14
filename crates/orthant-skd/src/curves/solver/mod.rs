//! From two pieces whose safety boxes meet to the intersections of their shapes.
//!
//! Shapes meet where the gap between them is within ε, so an intersection is an interval of the
//! query curve's parameter. Pairs of pieces give parts of such intervals, [`Zone`]s, which may
//! overlap and repeat. [`Visits`] joins them, and only then tells a point from a stretch. That is
//! what gives one answer for each intersection, wherever the pieces happen to end.
//!
//! No decision rests on one threshold, which rounding could cross to and fro. A gap within ε is
//! never dropped, one above 2ε is never taken, and zones are joined across gaps of up to 3ε.
//!
//! The paper runs Newton's method on every pair, and takes divergence to mean that there is no root.
//! That loses tangencies and second roots. Here it decides only pairs proved to have at most one.

mod linear;
mod newton;
mod pinpoint;
mod rim;
mod subdivide;
mod track;
mod visits;

use orthant_geom::{Cause, Error};

use super::Tolerance;
use super::map::{Map, Place, Window};
pub(super) use visits::Visits;

/// The most pairs of smaller pieces and intervals of a gap that are looked at for two pieces.
const MAX_STEPS: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// ε.
    gap: f64,
    /// What ε would be if only rounding had to be allowed for.
    blur: f64,
}

impl Precision {
    pub fn new(tolerance: Tolerance, blur: f64) -> Self {
        Self { gap: tolerance.gap_above(blur), blur }
    }

    /// Gaps that differ by less than this may differ only by rounding.
    fn noise(self) -> f64 {
        self.blur / 8.0
    }
}

/// The query curve and one target.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a, const D: usize> {
    pub curve: &'a dyn Map<D>,
    pub target: &'a dyn Map<D>,
    pub id: u32,
    pub precision: Precision,
}

impl<const D: usize> Pair<'_, D> {
    fn no_convergence(&self, t: f64) -> Error {
        self.curve.error(Cause::NoConvergence { t, against: self.target.item() })
    }
}

/// A point of the curve, and one of a target that is near it.
#[derive(Clone, Copy)]
struct Contact {
    id: u32,
    t: f64,
    at: Place,
    distance: f64,
}

/// An interval of the curve's parameter in which it is on a target.
#[derive(Clone, Copy)]
pub(super) struct Zone {
    pub id: u32,
    start: f64,
    end: f64,
    /// The part of the target that the curve is on, in which each point has one nearest.
    window: Window,
    /// If the zone is a root found by Newton's method.
    root: Option<Contact>,
}
