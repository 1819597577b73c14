//! The crate's public API against plain models and rational arithmetic.

mod avl;
mod bad_input;
mod generate;
mod hazards;
mod large;
mod oracle;
mod paper;
mod properties;
mod simple;
mod verify;
