//! Running tasks on all threads, and joining their results in the order of the tasks.
//!
//! Copying pairs into fresh memory takes as long as finding them, and only one thread can do it. So
//! it does not wait for the end: a thread that finishes a task copies what is ready, unless another
//! is at it already. The emptied buffers are used again.

use alloc::vec::Vec;
use core::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

use orthant_geom::internal::parallel;

struct Relay<'a, R> {
    parts: Mutex<Parts<R>>,
    joined: Mutex<&'a mut Vec<R>>,
}

struct Parts<R> {
    /// The results of each task, from when it finishes until they are joined.
    ready: Vec<Option<Vec<R>>>,
    /// The first task whose results are not yet joined.
    next: usize,
    spare: Vec<Vec<R>>,
}

/// Appends to `joined` what `work` gives for each task. A thread keeps its `Scratch` between tasks.
pub(super) fn run<Task: Send, Scratch: Default, R: Send>(
    tasks: &mut [Task],
    joined: &mut Vec<R>,
    work: impl Fn(&mut Task, &mut Scratch, &mut Vec<R>) + Sync,
) {
    // More than there are threads. Those that start late find nothing left.
    let runners = tasks.len().div_ceil(parallel::task_len(tasks.len(), 1));
    let parts = Parts { ready: tasks.iter().map(|_| None).collect(), next: 0, spare: Vec::new() };
    let relay = Relay { parts: Mutex::new(parts), joined: Mutex::new(joined) };
    let waiting = Mutex::new(tasks.iter_mut().enumerate());
    let next_task = || lock(&waiting).next();
    parallel::map(0..runners, |_| {
        let mut scratch = Scratch::default();
        while let Some((index, task)) = next_task() {
            let mut results = lock(&relay.parts).spare.pop().unwrap_or_default();
            work(task, &mut scratch, &mut results);
            lock(&relay.parts).ready[index] = Some(results);
            relay.join_ready();
        }
    });
    relay.join_ready();
}

impl<R> Relay<'_, R> {
    fn join_ready(&self) {
        let Ok(mut joined) = self.joined.try_lock() else { return };
        while let Some(mut part) = self.take_next() {
            if joined.is_empty() {
                mem::swap(*joined, &mut part);
            }
            joined.append(&mut part);
            lock(&self.parts).spare.push(part);
        }
    }

    fn take_next(&self) -> Option<Vec<R>> {
        let Parts { ready, next, .. } = &mut *lock(&self.parts);
        ready.get_mut(*next)?.take().inspect(|_| *next += 1)
    }
}

/// A panic in one thread reaches the caller all the same.
fn lock<V>(mutex: &Mutex<V>) -> MutexGuard<'_, V> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_tasks_of_any_length() {
        let mut tasks: Vec<(u32, u32)> = (0..300).map(|id| (id, id * 7_919 % 13 * 200)).collect();
        let results = |&(id, len): &(u32, u32)| (0..len).map(move |at| (id, at));
        let mut joined = Vec::new();
        for _ in 0..2 {
            run(&mut tasks, &mut joined, |task, (): &mut (), part| part.extend(results(task)));
        }
        assert!(joined.into_iter().eq(tasks.iter().chain(&tasks).flat_map(results)));
    }
}
