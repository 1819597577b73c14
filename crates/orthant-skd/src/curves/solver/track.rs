//! Following the gap between two pieces that run side by side.
//!
//! Bounds on the shapes would need a million pieces to tell a shared stretch from a near miss,
//! since each shape bends though the gap does not. So the gap vector is taken as a curve of its own,
//! whose safety cylinders are estimated from samples of it and of its slope, and is halved until
//! each part is clear of zero or stays there.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use orthant_geom::{Error, Segment, Vector};

use super::linear::across;
use super::newton::LEAST_MOVE;
use super::{Pair, Zone};
use crate::curves::cell::{Cell, GOLDEN_SECTION};
use crate::curves::map::{Jet, Window, ends};

/// Where an interval is sampled. The uneven place sees a ripple that is in step with the others.
const PLACES: [f64; 6] = [0.0, 0.25, GOLDEN_SECTION, 0.5, 0.75, 1.0];
/// A cylinder's radius is at least these many times its stray and its tilt. By Hermite's formula on
/// the five even samples, a polynomial of degree 9 then reaches at most 0.87 of it.
const STRAY_SAFETY: f64 = 3.0;
const TILT_SAFETY: f64 = 0.5;
/// Samples within a distance of zero may hide a wave if their tilt is over this many times that.
const LEVEL: f64 = 4.0;
/// A long gap is only found to a share of its length. The errors can line up, and so need not show
/// as a distance from the chord.
const SAMPLE_ERROR: f64 = 16.0 * LEAST_MOVE;

#[derive(Clone, Copy)]
struct Sample<const D: usize> {
    t: f64,
    gap: Vector<f64, D>,
    /// The curve's derivative.
    velocity: Vector<f64, D>,
    /// The target's derivatives at its nearest point.
    tangents: [Vector<f64, D>; 2],
}

impl<const D: usize> Pair<'_, D> {
    /// Appends the zones of `span` on a window of the target in which each point has one nearest.
    /// It uses up one of the `steps` for each interval.
    pub(super) fn track(
        &self,
        span: &Cell<D>,
        window: Window,
        steps: &mut Range<usize>,
        zones: &mut Vec<Zone>,
    ) -> Result<(), Error> {
        let sample = |t: f64| {
            let Jet { point, derivatives: [velocity, _] } = self.curve.jet([t, 0.0])?;
            let descent = self.project((t, point), (window.center().coords(), window))?;
            match descent.has_converged {
                true => Ok(Sample { t, gap: descent.gap, velocity, tangents: descent.tangents }),
                false => Err(self.no_convergence(t)),
            }
        };
        let between = |from: Sample<D>, to: Sample<D>| sample(0.5 * (from.t + to.t));

        let ([start, end], gap, before) = (ends(span.window), self.precision.gap, zones.len());
        // Along so short a part, the curve and therefore the distance change by under ε / 2.
        let shortest = (end - start) * gap / (4.0 * (span.size() + span.sway[0]));
        let (first, last) = (sample(start)?, sample(end)?);
        let mut pending = vec![[first, between(first, last)?, last]];
        for _ in steps {
            let Some([first, middle, last]) = pending.pop() else { return Ok(()) };
            let (early, late) = (between(first, middle)?, between(middle, last)?);
            let uneven = sample(first.t + (last.t - first.t) * GOLDEN_SECTION)?;
            let cylinder = Cylinder::about(&[first, early, uneven, middle, late, last]);
            if cylinder.clearance() > gap {
                continue;
            }
            if cylinder.stays_within(2.0 * gap) {
                match zones[before..].last_mut() {
                    Some(zone) if zone.end == first.t => zone.end = last.t,
                    _ => zones.push(Zone {
                        id: self.id,
                        start: first.t,
                        end: last.t,
                        window,
                        root: None,
                    }),
                }
            } else if last.t - first.t > shortest {
                pending.extend([[middle, late, last], [first, early, middle]]);
            }
        }
        pending.last().map_or(Ok(()), |samples| Err(self.no_convergence(samples[0].t)))
    }
}

/// The gap over an interval, as its chord and how far the samples depart from that.
struct Cylinder<const D: usize> {
    chord: Segment<f64, D>,
    /// The longest sample.
    longest: f64,
    /// The greatest distance of a sample from the chord.
    stray: f64,
    /// The greatest slope of a sample against the chord, as a rise over the whole interval.
    tilt: f64,
}

impl<const D: usize> Cylinder<D> {
    /// `samples` are at [`PLACES`].
    fn about(samples: &[Sample<D>; 6]) -> Self {
        let [first, .., last] = samples;
        let (rise, length) = (last.gap - first.gap, last.t - first.t);
        let (mut longest, mut stray, mut tilt) = (0.0_f64, 0.0_f64, 0.0_f64);
        for (sample, along) in samples.iter().zip(PLACES) {
            longest = longest.max(sample.gap.length());
            stray = stray.max((sample.gap - first.gap - rise * along).length());
            // The nearest point moves along the target, so across it only the curve changes the gap.
            tilt = tilt.max(across(sample.velocity * length - rise, sample.tangents).length());
        }
        Self { chord: Segment::new(first.gap, last.gap), longest, stray, tilt }
    }

    /// The least length that the gap is taken to have.
    fn clearance(&self) -> f64 {
        let radius = (STRAY_SAFETY * self.stray).max(TILT_SAFETY * self.tilt);
        self.chord.distance_to_point([0.0; D]) - radius - SAMPLE_ERROR * self.longest
    }

    fn stays_within(&self, distance: f64) -> bool {
        self.longest <= distance && self.tilt <= LEVEL * distance
    }
}
