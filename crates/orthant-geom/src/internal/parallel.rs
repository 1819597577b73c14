//! Work that spreads over threads under the `rayon` feature, and gives the same results without.
//!
//! The `Send` and `Sync` bounds hold either way, so that turning the feature on breaks no caller.

use alloc::vec::Vec;
use alloc::{boxed::Box, vec};

#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::Groups;
use crate::groups::Place;

/// Tasks for each thread. More even out uneven work, and each costs a buffer.
#[cfg(feature = "rayon")]
const TASKS_PER_THREAD: usize = 8;

/// A query gathers some more results than it keeps, and the last must not double a buffer for that.
const SPARE_RESULTS: usize = 128;

/// How many of `len` items to give each task, if `least` of them are worth waking a thread.
pub fn task_len(len: usize, least: usize) -> usize {
    #[cfg(feature = "rayon")]
    if len > least && rayon::current_num_threads() > 1 {
        return len.div_ceil(rayon::current_num_threads() * TASKS_PER_THREAD).max(least);
    }
    len.max(least)
}

/// The result of `work` on each task, in order.
pub fn map<I: Send, R: Send>(
    tasks: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> R + Send + Sync,
) -> Vec<R> {
    let tasks: Vec<I> = tasks.into_iter().collect();
    #[cfg(feature = "rayon")]
    if tasks.len() > 1 && rayon::current_num_threads() > 1 {
        // Left to itself, rayon would bundle them, and an idle thread could not take one over.
        return tasks.into_par_iter().with_max_len(1).map(work).collect();
    }
    tasks.into_iter().map(work).collect()
}

/// The result of `make` on each of `0..len`, at least `least` of them to a task. Each thread is the
/// first to touch the memory that it fills, so that page faults are shared too.
#[inline]
pub fn tabulate<R: Send>(
    len: usize,
    least: usize,
    make: impl Fn(usize) -> R + Send + Sync,
) -> Vec<R> {
    if task_len(len, least) < len {
        #[cfg(feature = "rayon")]
        return (0..len).into_par_iter().with_min_len(least).map(make).collect();
    }
    (0..len).map(make).collect()
}

/// As [`tabulate`], with a table for each half of the results. It is
/// compiled once for all kinds of `make`, so each call of that should be worth a jump.
pub fn tabulate_both<A: Send, B: Send>(
    len: usize,
    least: usize,
    make: &(dyn Fn(usize) -> (A, B) + Sync),
) -> (Vec<A>, Vec<B>) {
    let mut tables = (Vec::with_capacity(len), Vec::with_capacity(len));
    if task_len(len, least) < len {
        #[cfg(feature = "rayon")]
        {
            let results = (0..len).into_par_iter().with_min_len(least).map(make);
            results.unzip_into_vecs(&mut tables.0, &mut tables.1);
            return tables;
        }
    }
    tables.extend((0..len).map(make));
    tables
}

/// Answers queries in the order `schedule`, a permutation of their positions, and groups the
/// results by position. `answer` appends one query's results; `expected` is a guess at how many.
pub fn answer_all<R: Send>(
    schedule: &[usize],
    least_per_task: usize,
    expected: usize,
    answer: impl Fn(usize, &mut Vec<R>) + Send + Sync,
) -> Groups<R> {
    answer_in_turn(schedule, least_per_task, expected, |turn, results| {
        answer(schedule[turn], results)
    })
}

/// As [`answer_all`], but `answer` is told the query's position in `schedule`.
pub fn answer_in_turn<R: Send>(
    schedule: &[usize],
    least_per_task: usize,
    expected: usize,
    answer: impl Fn(usize, &mut Vec<R>) + Send + Sync,
) -> Groups<R> {
    let task_len = task_len(schedule.len(), least_per_task);
    let tasks = schedule.chunks(task_len);
    let answered = map(tasks.clone().enumerate(), |(task, queries)| {
        let spare = if expected == 0 { 0 } else { expected / 2 + SPARE_RESULTS };
        let mut results = Vec::with_capacity(queries.len().saturating_mul(expected) + spare);
        let answer_one = |index: usize| {
            answer(task * task_len + index, &mut results);
            results.len()
        };
        let ends: Box<[usize]> = (0..queries.len()).map(answer_one).collect();
        (results, ends)
    });

    let mut groups = Groups { buffers: Vec::new(), places: vec![Place::default(); schedule.len()] };
    for (buffer, (queries, (results, ends))) in tasks.zip(answered).enumerate() {
        let mut start = 0;
        for (&query, end) in queries.iter().zip(ends) {
            groups.places[query] = Place { buffer, results: start..end };
            start = end;
        }
        groups.buffers.push(results);
    }
    groups
}
