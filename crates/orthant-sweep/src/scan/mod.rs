//! The strip scan: finds pairs by testing every two segments whose boxes meet, eight at a time.
//!
//! It is several times as fast as the sweep unless many boxes meet where the segments do not. So it
//! works on an allowance, stops when that is spent, and can be given more.

mod columns;
mod kernels;
mod rows;
mod strips;

use alloc::vec::Vec;

use orthant_geom::internal::parallel;
use orthant_geom::{Error, Scalar, VectorLevel};

use crate::Pair;
use crate::input::Input;
use columns::Loader;
use rows::Findings;
use strips::Strips;

/// Time, counted in tests of one box against a vector of others.
pub(crate) type Work = i64;

/// The cost of laying out one row again, after a stop within its strip.
const LAYOUT: Work = 8;
/// Fewer rows than this are not worth handing to another thread.
const LEAST_ROWS_PER_TASK: usize = 2_048;
/// Tasks that share a strip each lay it out. That pays if a row has this many neighbours to test.
const NEIGHBORS_WORTH_SHARING: f64 = 256.0;

/// A row of a strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cursor {
    strip: usize,
    row: usize,
}

/// One thread's share of the rows.
struct Task {
    next: Cursor,
    stop: Cursor,
    findings: Findings,
}

impl Task {
    fn is_done(&self) -> bool {
        self.next >= self.stop
    }

    fn run<T: Scalar>(&mut self, strips: &Strips<'_, T>) {
        let mut loader = Loader::default();
        while !self.is_done() && self.findings.allowance >= 0 {
            let Cursor { strip, row } = self.next;
            let stop = if strip == self.stop.strip { self.stop.row } else { strips.len(strip) };
            if row < stop {
                self.next.row = self.findings.scan(&loader.load(strips, strip), row..stop);
            }
            if self.next.row == stop {
                self.next = Cursor { strip: strip + 1, row: 0 };
            } else {
                // Or a task that only just earns its allowance could lay out a strip for each row.
                self.findings.allowance -= LAYOUT * strips.len(strip) as Work;
            }
        }
    }
}

pub(crate) struct Scan<'a, T> {
    strips: Strips<'a, T>,
    tasks: Vec<Task>,
}

impl<'a, T: Scalar> Scan<'a, T> {
    /// `reward` is what each pair found adds to the allowance.
    pub fn new(input: Input<'a, T>, level: VectorLevel, reward: Work) -> Result<Self, Error> {
        let strips = Strips::new(input)?;
        let task = |ends: &[Cursor]| Task {
            next: ends[0],
            stop: ends[1],
            findings: Findings { pairs: Vec::new(), allowance: 0, reward, level },
        };
        let tasks = task_ends(&strips).windows(2).map(task).collect();
        Ok(Self { strips, tasks })
    }

    /// Scans on, and returns all the pairs if the allowance is enough to finish.
    ///
    /// The tasks share it equally, and what some leave goes to the others in a further round. No
    /// task sees another's progress, so the outcome does not depend on timing.
    pub fn resume(&mut self, mut allowance: Work) -> Option<Vec<Pair>> {
        loop {
            let open: Vec<&mut Task> =
                self.tasks.iter_mut().filter(|task| !task.is_done()).collect();
            if open.is_empty() {
                return Some(self.take_pairs());
            } else if allowance < 0 {
                return None;
            }
            let share = allowance / open.len() as Work;
            let left = parallel::map(open, |task| {
                task.findings.allowance = share;
                task.run(&self.strips);
                task.findings.allowance
            });
            allowance = left.into_iter().sum();
        }
    }

    fn take_pairs(&mut self) -> Vec<Pair> {
        let total: usize = self.tasks.iter().map(|task| task.findings.pairs.len()).sum();
        let mut parts = self.tasks.drain(..).map(|task| task.findings.pairs);
        let mut pairs = parts.next().unwrap_or_default();
        pairs.reserve_exact(total - pairs.len());
        parts.for_each(|part| pairs.extend_from_slice(&part));
        pairs
    }
}

/// Where each task starts, and then where the last one stops.
fn task_ends<T: Scalar>(strips: &Strips<'_, T>) -> Vec<Cursor> {
    let rows: usize = (0..strips.count).map(|strip| strips.len(strip)).sum();
    let (mut ends, mut taken) = (Vec::from([Cursor { strip: 0, row: 0 }]), 0);
    for strip in 0..strips.count {
        let len = strips.len(strip);
        if len as f64 * strips.mean_reach >= NEIGHBORS_WORTH_SHARING {
            let cuts = (0..len).step_by(parallel::task_len(rows, 1));
            ends.extend(cuts.skip(1).map(|row| Cursor { strip, row }));
        }
        taken += len;
        if taken >= parallel::task_len(rows, LEAST_ROWS_PER_TASK) || strip + 1 == strips.count {
            ends.push(Cursor { strip: strip + 1, row: 0 });
            taken = 0;
        }
    }
    ends
}

#[cfg(test)]
mod tests {
    use orthant_geom::Segment;

    use super::*;

    #[test]
    fn a_stop_within_a_strip_costs_more_than_a_pair_earns() {
        let vertex = |step: u32| [f64::from(step), f64::from(step % 2)];
        let zigzag: Vec<_> =
            (0..1_000).map(|at| Segment::new(vertex(at), vertex(at + 1))).collect();
        let mut scan = Scan::new(Input::Within(&zigzag), VectorLevel::best(), 100).unwrap();
        assert_eq!(scan.resume(0), None);
        assert_eq!(scan.resume(1 << 20).map(|pairs| pairs.len()), Some(999));
    }
}
