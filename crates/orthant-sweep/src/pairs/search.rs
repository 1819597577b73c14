//! Choosing between the strip scan, the partition and the sweep.
//!
//! The scan goes first, and earns as much time as the sweep would need for the segments passed and
//! the pairs found so far. Within one layer, the sweep takes over if that runs out. Between two
//! layers the sweep may be the slow one, since it stops at each layer's own crossings too: so the
//! scan, the partition and the sweep take turns of doubling length, and the first to finish answers.
//! The scan misses its first turn if a sample shows that it would be wasted.

use alloc::vec::Vec;
use core::mem;

use orthant_geom::{Error, Scalar, Segment, VectorLevel};

use super::events::PairCollector;
use super::{LayerPoint, Pair, layer_points};
use crate::edge::Edge;
use crate::input::Input;
use crate::scan::{Level, Partition, Pay, Scan, Sifted, UNLIMITED, Work, boxes_meet_in_vain};
use crate::sweep::{Event, Line};

/// About what the sweep spends on one edge at one event.
const SWEEP_STEP: Work = 24;
/// A segment has two ends, and a crossing two edges.
const SWEEP_PAIR_OF_STEPS: Work = 2 * SWEEP_STEP;
/// What the scan is given at the outset, for each segment. It earns more by getting through rows,
/// so one that is hopeless from the start is stopped early.
const ADVANCE: Work = SWEEP_STEP / 2;
/// About what it costs to start a sweep.
const SWEEP_START: Work = 16 * SWEEP_STEP;
/// The partition is the likeliest to finish once the scan has not. So its first turn has this much
/// for each segment, which is enough for some tens of thousands of long ones; its later turns and
/// its pay are so many times the others'. More would delay the sweep where only that is quick.
const PARTITION_ADVANCE: Work = 512;
const PARTITION_TURNS: Work = 4;

/// How an [`Intersector`] finds its answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The strip scan, handing over to the sweep if it does too much work for its results. Between
    /// two layers it also tries dividing one of them, which suits long segments.
    #[default]
    Automatic,
    /// Tests all segments whose boxes meet, in vectors and on all threads. It is quadratic when
    /// many boxes meet.
    StripScan,
    /// The [`Sweep`](crate::Sweep), on one thread.
    Sweep,
}

/// Finds intersections with settings other than the defaults. None of them changes an answer,
/// though they may change the order of pairs.
///
/// ```
/// use orthant_geom::Segment;
/// use orthant_sweep::{Intersector, Method};
///
/// let cross = [Segment::new([0.0, 0.0], [2.0, 2.0]), Segment::new([0.0, 2.0], [2.0, 0.0])];
/// assert_eq!(Intersector::new().method(Method::Sweep).pairs(cross)?.len(), 1);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Intersector {
    method: Method,
    vector_level: VectorLevel,
}

impl Intersector {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The method to use. The default is [`Method::Automatic`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// The vector instructions to use. The default is the best that the processor has. Every method
    /// obeys it; a point's position is rounded later, when it is asked for, at the best level.
    pub fn vector_level(mut self, level: VectorLevel) -> Self {
        self.vector_level = level;
        self
    }

    /// [`intersecting_pairs`](crate::intersecting_pairs) with these settings.
    ///
    /// # Errors
    ///
    /// As for that function.
    pub fn pairs<T: Scalar>(
        &self,
        segments: impl AsRef<[Segment<T, 2>]>,
    ) -> Result<Vec<Pair>, Error> {
        self.pairs_of(Input::Within(segments.as_ref()))
    }

    /// [`intersecting_pairs_between`](crate::intersecting_pairs_between) with these settings.
    ///
    /// # Errors
    ///
    /// As for that function.
    pub fn pairs_between<T: Scalar>(
        &self,
        first: impl AsRef<[Segment<T, 2>]>,
        second: impl AsRef<[Segment<T, 2>]>,
    ) -> Result<Vec<Pair>, Error> {
        self.pairs_of(Input::Between([first.as_ref(), second.as_ref()]))
    }

    /// [`intersection_points_between`](crate::intersection_points_between) with these settings.
    ///
    /// # Errors
    ///
    /// As for that function.
    pub fn points_between<T: Scalar>(
        &self,
        first: impl AsRef<[Segment<T, 2>]>,
        second: impl AsRef<[Segment<T, 2>]>,
    ) -> Result<Vec<LayerPoint<T>>, Error> {
        let (layers, mut points) = ([first.as_ref(), second.as_ref()], Vec::new());
        // Here a pair is a cost: it has to be sorted, and very many may give one point.
        let scanned = self.race(Input::Between(layers), -SWEEP_STEP, |event, edges| {
            points.extend(layer_points::of_event(event, edges, layers));
        })?;
        Ok(scanned
            .map_or(points, |pairs| layer_points::of_pairs(&pairs, layers, self.vector_level)))
    }

    fn pairs_of<T: Scalar>(&self, input: Input<'_, T>) -> Result<Vec<Pair>, Error> {
        let mut swept = PairCollector::new(input.boundary());
        let scanned =
            self.race(input, SWEEP_PAIR_OF_STEPS, |event, edges| swept.add(event, edges))?;
        Ok(scanned.unwrap_or(swept.pairs))
    }

    /// The pairs, or `None` if the sweep finished first and `visit` has seen every point.
    fn race<T: Scalar>(
        &self,
        input: Input<'_, T>,
        per_pair: Work,
        mut visit: impl FnMut(&Event, &[Edge]),
    ) -> Result<Option<Vec<Pair>>, Error> {
        let mut turn = match self.method {
            Method::Automatic => SWEEP_START + ADVANCE * input.len() as Work,
            Method::StripScan | Method::Sweep => UNLIMITED,
        };
        let (level, scans) = (Level::Vector(self.vector_level), self.method != Method::Sweep);
        let sifted = scans.then(|| Sifted::new(input, level)).flatten();
        let scanned = sifted.as_ref().map_or(input, Sifted::input);
        let pay = Pay { per_row: SWEEP_PAIR_OF_STEPS, per_pair };
        let mut scan = scans.then(|| Scan::new(scanned, level, pay)).transpose()?;
        let layers = match (self.method, scanned) {
            (Method::Automatic, Input::Between(layers)) => Some(layers),
            _ => None,
        };
        let mut skips_scan = layers.is_some_and(boxes_meet_in_vain);
        let (mut partition, mut started) = (None, None);
        loop {
            let scan_now = scan.as_mut().filter(|_| !mem::take(&mut skips_scan));
            let found = scan_now.and_then(|scan| scan.resume(turn)).or_else(|| {
                let (layers, per_pair) = (layers?, PARTITION_TURNS * per_pair);
                let allowance = match partition {
                    None => PARTITION_ADVANCE * scanned.len() as Work,
                    Some(_) => PARTITION_TURNS * turn.min(UNLIMITED / PARTITION_TURNS),
                };
                partition
                    .get_or_insert_with(|| Partition::new(layers, level, per_pair))
                    .resume(allowance)
            });
            if let Some(mut pairs) = found {
                sifted.iter().for_each(|sifted| sifted.restore_ids(&mut pairs));
                return Ok(Some(pairs));
            }
            if let Input::Within(_) = input {
                (scan, turn) = (None, UNLIMITED);
            }
            let line = match &mut started {
                Some(line) => line,
                None => started.insert(self.line(input)?),
            };
            if sweep_on(line, turn, &mut visit) {
                return Ok(None);
            }
            turn = (2 * turn).min(UNLIMITED);
        }
    }

    fn line<T: Scalar>(&self, input: Input<'_, T>) -> Result<Line, Error> {
        Ok(Line::new(input.edges()?, self.vector_level))
    }
}

/// Whether the sweep finishes within the allowance.
fn sweep_on(line: &mut Line, mut allowance: Work, visit: &mut impl FnMut(&Event, &[Edge])) -> bool {
    while allowance >= 0 {
        if !line.advance() {
            return true;
        }
        if line.event.len() > 1 {
            visit(&line.event, &line.edges);
        }
        allowance -= SWEEP_STEP * line.event.len() as Work;
    }
    false
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_sweep_runs_at_the_level_that_is_asked_for() {
        for level in VectorLevel::available() {
            let line = Intersector::new().vector_level(level).line::<f64>(Input::Within(&[]));
            assert_eq!(line.unwrap().level(), level);
        }
    }

    #[test]
    fn long_segments_against_tiny_ones_go_straight_to_the_partition() {
        let mut rng = StdRng::seed_from_u64(1);
        let [long, tiny, more_tiny] = [1.0, 1e-5, 1e-5].map(|length| {
            let segment = |_| {
                let [x, y, dx, dy]: [f64; 4] = rng.random();
                Segment::new([x, y], [x + length * (dx - x), y + length * (dy - y)])
            };
            Vec::from_iter((0..20_000).map(segment))
        });
        for layers in [[&long[..], &tiny], [&tiny, &long]] {
            assert!(boxes_meet_in_vain(layers));
            let swept = |_: &Event, _: &[Edge]| panic!("the sweep has had a turn");
            let pairs = Intersector::new().race(Input::Between(layers), -SWEEP_STEP, swept);
            assert!(pairs.unwrap().is_some_and(|pairs| !pairs.is_empty()));
        }
        assert!(!boxes_meet_in_vain([&tiny, &more_tiny]) && !boxes_meet_in_vain([&long, &long]));
    }
}
