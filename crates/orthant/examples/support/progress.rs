//! Progress and timings.

use std::time::{Duration, Instant};

use indicatif::ProgressBar;

/// Runs `work`, and returns its result with the time that it took.
pub fn timed<R>(work: impl FnOnce() -> R) -> (R, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

/// Runs one step of a program, with a spinner while it lasts if standard error is a terminal, and
/// then reports its time there.
pub fn step<R>(name: &str, work: impl FnOnce() -> R) -> R {
    let spinner = ProgressBar::new_spinner().with_message(name.to_owned());
    spinner.enable_steady_tick(Duration::from_millis(100));
    let (result, time) = timed(work);
    spinner.finish_and_clear();
    eprintln!("{name}: {time:.1?}");
    result
}
