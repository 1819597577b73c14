//! Remapping through its public API.

mod adapting;
mod bad_input;
mod inputs;
mod nodes;
mod overlaps;
mod rational;
mod samples;
#[cfg(feature = "rayon")]
mod threads;
mod wrapping;
