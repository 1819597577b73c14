//! What the examples share: reading files, drawing, and reporting progress.

#![allow(dead_code, reason = "each example uses a part")]

pub mod geojson;
pub mod numbers;
pub mod obj;
pub mod picture;
pub mod progress;
pub mod random;
pub mod segments;
pub mod solids;
pub mod table;
pub mod text;

use std::io;
use std::process::ExitCode;

/// A point of the plane.
pub type Xy = [f64; 2];

/// Ends a program: an error is one line on standard error. A reader that has stopped listening, as
/// `head` does, is not an error.
pub fn exit(outcome: anyhow::Result<()>) -> ExitCode {
    let is_unheard = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match outcome {
        Err(error) if !error.downcast_ref().is_some_and(is_unheard) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
