//! Following the gap between two pieces that run side by side.
//!
//! Bounds on the shapes would need a million pieces to tell a shared stretch from a near miss,
//! since each shape bends though the gap does not. So the gap vector is taken as a curve of its own,
//! whose safety cylinders are estimated from samples, and is halved until each part is clear of
//! zero or stays there.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::{Error, Segment, Vector};

use super::newton::LEAST_MOVE;
use super::{MAX_STEPS, Pair, Zone};
use crate::curves::cell::Cell;
use crate::curves::map::{Window, ends};

/// A cylinder's radius, in the greatest distance of five even samples from their chord. A quartic
/// needs 2.21, and a gap with one kink 1.34.
const SAFETY: f64 = 3.0;
/// A long gap is only found to a share of its length. The errors can line up, and so need not show
/// as a distance from the chord.
const SAMPLE_ERROR: f64 = 16.0 * LEAST_MOVE;

#[derive(Clone, Copy)]
struct Sample<const D: usize> {
    t: f64,
    gap: Vector<f64, D>,
}

impl<const D: usize> Pair<'_, D> {
    /// Appends the zones of `span` on a window of the target in which each point has one nearest.
    pub(super) fn track(
        &self,
        span: &Cell<D>,
        window: Window,
        zones: &mut Vec<Zone>,
    ) -> Result<(), Error> {
        let sample = |t: f64| {
            let point = self.curve.jet([t, 0.0])?.point;
            let descent = self.project((t, point), (window.center().coords(), window))?;
            match descent.has_converged {
                true => Ok(Sample { t, gap: descent.gap }),
                false => Err(self.no_convergence(t)),
            }
        };
        let between = |from: Sample<D>, to: Sample<D>| sample(0.5 * (from.t + to.t));

        let ([start, end], gap, before) = (ends(span.window), self.precision.gap, zones.len());
        // Along so short a part, the curve and therefore the distance change by under ε / 2.
        let shortest = (end - start) * gap / (4.0 * (span.size() + span.sway[0]));
        let (first, last) = (sample(start)?, sample(end)?);
        let mut pending = vec![[first, between(first, last)?, last]];
        for _ in 0..MAX_STEPS {
            let Some([first, middle, last]) = pending.pop() else { return Ok(()) };
            let samples = [first, between(first, middle)?, middle, between(middle, last)?, last];
            if clearance(&samples) > gap {
                continue;
            }
            if samples.iter().all(|sample| sample.gap.length() <= 2.0 * gap) {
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
                pending.extend([[middle, samples[3], last], [first, samples[1], middle]]);
            }
        }
        pending.last().map_or(Ok(()), |samples| Err(self.no_convergence(samples[0].t)))
    }
}

/// The least length that the gap is taken to have between the first sample and the last.
fn clearance<const D: usize>(samples: &[Sample<D>; 5]) -> f64 {
    let (first, last) = (samples[0].gap, samples[4].gap);
    let stray = |i: usize| (samples[i].gap - first - (last - first) * (i as f64 / 4.0)).length();
    let longest = samples.iter().map(|sample| sample.gap.length()).fold(0.0, f64::max);
    let radius = SAFETY * (1..4).map(stray).fold(0.0, f64::max) + SAMPLE_ERROR * longest;
    Segment::new(first, last).distance_to_point([0.0; D]) - radius
}
