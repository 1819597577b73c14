//! The strip scan: finds pairs by testing every two segments whose boxes meet, eight at a time.
//!
//! It is several times as fast as the sweep unless many boxes meet where the segments do not. So it
//! works on an allowance, stops when that is spent, and can be given more.

mod columns;
mod findings;
mod grid;
mod halves;
mod hull;
mod kernels;
mod partition;
#[cfg(feature = "std")]
mod relay;
mod rows;
mod sample;
mod sieve;
mod strips;

use alloc::vec::Vec;
use core::mem;

use orthant_geom::internal::parallel;
use orthant_geom::{Error, Scalar};

use crate::Pair;
use crate::input::Input;
use columns::Loader;
use findings::Findings;
pub(crate) use kernels::Level;
pub(crate) use partition::Partition;
pub(crate) use sample::boxes_meet_in_vain;
pub(crate) use sieve::Sifted;
use strips::Strips;

/// Time, counted in tests of one box against a vector of others.
pub(crate) type Work = i64;

/// An allowance that is never spent, and to which rewards can still be added.
pub(crate) const UNLIMITED: Work = Work::MAX / 2;
/// The cost of laying out one row again, after a stop within its strip.
const LAYOUT: Work = 8;
/// Fewer rows than this are not worth handing to another thread.
const LEAST_ROWS_PER_TASK: usize = 2_048;
/// Threads that share a strip each lay it out. That pays if a row has this many neighbours to test.
const NEIGHBORS_WORTH_SHARING: f64 = 256.0;
/// Fewer rows of a shared strip than this are not worth a task.
const LEAST_SHARED_ROWS: usize = 32;
/// Tasks are this many times shorter than is usual, which keeps their buffers of pairs small.
const FINENESS: usize = 4;

/// What the scan earns as it goes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pay {
    pub per_row: Work,
    pub per_pair: Work,
}

/// A row of a strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cursor {
    strip: usize,
    row: usize,
}

/// A run of rows, which one thread scans.
struct Task {
    next: Cursor,
    stop: Cursor,
    allowance: Work,
}

impl Task {
    fn is_done(&self) -> bool {
        self.next >= self.stop
    }

    fn run<T: Scalar>(
        &mut self,
        strips: &Strips<'_, T>,
        pay: Pay,
        loader: &mut Loader,
        pairs: &mut Vec<Pair>,
    ) {
        let mut findings = Findings {
            pairs: mem::take(pairs),
            allowance: self.allowance,
            pay,
            level: strips.level,
        };
        while !self.is_done() && findings.allowance >= 0 {
            let Cursor { strip, row } = self.next;
            let stop = if strip == self.stop.strip { self.stop.row } else { strips.len(strip) };
            if row < stop {
                self.next.row = findings.scan(&loader.load(strips, strip), row..stop);
            }
            if self.next.row == stop {
                self.next = Cursor { strip: strip + 1, row: 0 };
            } else {
                // Or a task that only just earns its allowance could lay out a strip for each row.
                findings.allowance -= LAYOUT * strips.len(strip) as Work;
            }
        }
        (*pairs, self.allowance) = (findings.pairs, findings.allowance);
    }
}

pub(crate) struct Scan<'a, T> {
    strips: Strips<'a, T>,
    pay: Pay,
    /// Those that are not done.
    tasks: Vec<Task>,
    pairs: Vec<Pair>,
}

impl<'a, T: Scalar> Scan<'a, T> {
    pub fn new(input: Input<'a, T>, level: Level, pay: Pay) -> Result<Self, Error> {
        let strips = Strips::new(input, level)?;
        let task = |ends: &[Cursor]| Task { next: ends[0], stop: ends[1], allowance: 0 };
        let tasks = task_ends(&strips).windows(2).map(task).collect();
        Ok(Self { strips, pay, tasks, pairs: Vec::new() })
    }

    /// Scans on, and returns all the pairs if the allowance is enough to finish.
    ///
    /// The tasks share it equally, and what some leave goes to the others in a further round. No
    /// task sees another's progress, so the outcome does not depend on timing.
    pub fn resume(&mut self, mut allowance: Work) -> Option<Vec<Pair>> {
        while !self.tasks.is_empty() {
            if allowance < 0 {
                return None;
            }
            let share = allowance / self.tasks.len() as Work;
            self.tasks.iter_mut().for_each(|task| task.allowance = share);
            self.run_tasks();
            allowance = self.tasks.iter().map(|task| task.allowance).sum();
            self.tasks.retain(|task| !task.is_done());
        }
        Some(mem::take(&mut self.pairs))
    }

    fn run_tasks(&mut self) {
        let run = |task: &mut Task, loader: &mut Loader, pairs: &mut Vec<Pair>| {
            task.run(&self.strips, self.pay, loader, pairs);
        };
        #[cfg(feature = "std")]
        if self.tasks.len() > 1 {
            return relay::run(&mut self.tasks, &mut self.pairs, run);
        }
        let mut loader = Loader::default();
        self.tasks.iter_mut().for_each(|task| run(task, &mut loader, &mut self.pairs));
    }
}

/// Where each task starts, and then where the last one stops.
fn task_ends<T: Scalar>(strips: &Strips<'_, T>) -> Vec<Cursor> {
    let rows: usize = (0..strips.count).map(|strip| strips.len(strip)).sum();
    let task_len = |least: usize| match parallel::task_len(rows, least) {
        all if all >= rows => all,
        share => (share / FINENESS).max(least),
    };
    let (mut ends, mut taken) = (Vec::from([Cursor { strip: 0, row: 0 }]), 0);
    for strip in 0..strips.count {
        let len = strips.len(strip);
        if len as f64 * strips.along_x.reach >= NEIGHBORS_WORTH_SHARING {
            let cuts = (0..len).step_by(task_len(LEAST_SHARED_ROWS));
            ends.extend(cuts.skip(1).map(|row| Cursor { strip, row }));
        }
        taken += len;
        if taken >= task_len(LEAST_ROWS_PER_TASK) || strip + 1 == strips.count {
            ends.push(Cursor { strip: strip + 1, row: 0 });
            taken = 0;
        }
    }
    ends
}

#[cfg(test)]
mod tests {
    use orthant_geom::{Segment, VectorLevel};

    use super::*;

    #[test]
    fn a_stop_within_a_strip_costs_more_than_a_pair_earns() {
        let vertex = |step: u32| [f64::from(step), f64::from(step % 2)];
        let zigzag: Vec<_> =
            (0..1_000).map(|at| Segment::new(vertex(at), vertex(at + 1))).collect();
        let mut scan = Scan::new(
            Input::Within(&zigzag),
            Level::Vector(VectorLevel::best()),
            Pay { per_row: 0, per_pair: 100 },
        )
        .unwrap();
        assert_eq!(scan.resume(0), None);
        assert_eq!(scan.resume(1 << 20).map(|pairs| pairs.len()), Some(999));
    }
}
