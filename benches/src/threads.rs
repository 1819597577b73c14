//! The thread pools that benchmarks run in.

use anyhow::Result;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Well above a main thread's, so that no contender is held back by the pool's smaller default.
const STACK_BYTES: usize = 64 << 20;

/// A pool of so many threads.
pub fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().expect("the threads start")
}

/// Runs `work` with a thread pool of one, as the peers are built without theirs.
///
/// # Errors
///
/// The thread cannot be started, or `work` fails.
pub fn on_one_thread<R: Send>(work: impl FnOnce() -> Result<R> + Send) -> Result<R> {
    ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build()?.install(work)
}
