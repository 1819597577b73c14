//! Newton's method on the gap, in Gauss's form, which also serves where the shapes only come near.
//! Its safeguards: it stays in a box of parameters, and takes only steps that narrow the gap.

use core::array;

use orthant_geom::{Error, Point, Vector};

use super::linear::{Columns, fit_within};
use super::{Contact, Pair};
use crate::curves::map::{Place, Window};

/// Where a derivative vanishes each step gains only a bit or so, and there are 53 to gain.
const MAX_ITERATIONS: usize = 200;
/// A step is tried whole, and then at these many halvings.
const MAX_SHORTENINGS: i32 = 10;
/// Shares of the blur: within the first a step is not shortened, and within the second none is taken.
const NEAR_ROOT: f64 = 1.0 / 4.0;
const AT_ROOT: f64 = 1.0 / 64.0;
/// A step that moves by less than this share of the gap cannot narrow it to speak of.
pub(super) const LEAST_MOVE: f64 = 1e-3;

/// The end of a descent.
#[derive(Clone, Copy)]
pub(super) struct Descent<const D: usize> {
    pub contact: Contact,
    /// From the target's point to the curve's.
    pub gap: Vector<f64, D>,
    /// The target's derivatives there.
    pub tangents: [Vector<f64, D>; 2],
    pub has_converged: bool,
}

impl<const D: usize> Pair<'_, D> {
    /// Moves along both shapes, within their windows, to where they are nearest.
    pub(super) fn converge(
        &self,
        (t, span): (f64, [f64; 2]),
        (at, window): (Place, Window),
    ) -> Result<Descent<D>, Error> {
        self.descend((t, span), (at, window), |t| {
            self.curve.jet([t, 0.0]).map(|jet| (jet.point, jet.derivatives[0]))
        })
    }

    /// Moves along the target, within a window, to its point nearest to the curve's `point` at `t`.
    pub(super) fn project(
        &self,
        (t, point): (f64, Point<f64, D>),
        (at, window): (Place, Window),
    ) -> Result<Descent<D>, Error> {
        self.descend((t, [t, t]), (at, window), |_| Ok((point, Vector::default())))
    }

    fn descend(
        &self,
        (t, span): (f64, [f64; 2]),
        ([u, v], window): (Place, Window),
        curve: impl Fn(f64) -> Result<(Point<f64, D>, Vector<f64, D>), Error>,
    ) -> Result<Descent<D>, Error> {
        let side = |axis: usize| [window.min()[axis], window.max()[axis]];
        let (limits, blur) = ([span, side(0), side(1)], self.precision.blur);
        let evaluate = |[t, u, v]: [f64; 3]| -> Result<(Vector<f64, D>, Columns<D>), Error> {
            let ((point, derivative), jet) = (curve(t)?, self.target.jet([u, v])?);
            Ok((point - jet.point, [-derivative, jet.derivatives[0], jet.derivatives[1]]))
        };

        let mut here = [t, u, v];
        let (mut gap, mut columns) = evaluate(here)?;
        let (mut distance, mut has_converged) = (gap.length(), false);
        for _ in 0..MAX_ITERATIONS {
            let room = array::from_fn(|i| limits[i].map(|limit| limit - here[i]));
            let (step, left) = fit_within(columns, gap, room);
            let before = distance;
            if (gap - left).length() > LEAST_MOVE * distance {
                // Within rounding of a root, a step that fails is not too long: it is noise.
                let halvings = if distance > blur * NEAR_ROOT { MAX_SHORTENINGS } else { 0 };
                for share in (0..=halvings).map(|halvings| 1.0 / f64::from(1 << halvings)) {
                    let there = array::from_fn(|i| {
                        (here[i] + step[i] * share).max(limits[i][0]).min(limits[i][1])
                    });
                    let next = evaluate(there)?;
                    if next.0.length() < distance {
                        (here, (gap, columns), distance) = (there, next, next.0.length());
                        break;
                    }
                }
            }
            has_converged =
                distance <= blur * AT_ROOT || distance >= before * (1.0 - LEAST_MOVE * LEAST_MOVE);
            if has_converged {
                break;
            }
        }
        let contact = Contact { id: self.id, t: here[0], at: [here[1], here[2]], distance };
        Ok(Descent { contact, gap, tangents: [columns[1], columns[2]], has_converged })
    }
}
