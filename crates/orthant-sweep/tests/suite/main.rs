//! The crate's public API against plain models and rational arithmetic.

mod avl;
mod bad_input;
mod generate;
mod hazards;
mod large;
mod long_segments;
mod oracle;
mod paper;
mod properties;
mod simple;
#[cfg(feature = "rayon")]
mod threads;
mod verify;
