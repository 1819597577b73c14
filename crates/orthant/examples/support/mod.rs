//! What the examples share: reading files, drawing, and reporting progress.

#![allow(dead_code, reason = "each example uses a part")]

pub mod curves;
pub mod ears;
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

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use same_file::is_same_file;

/// A point of the plane.
pub type Xy = [f64; 2];

/// The files that were named on the command line.
pub fn given<const N: usize>(paths: [&Option<PathBuf>; N]) -> Vec<&Path> {
    paths.into_iter().filter_map(Option::as_deref).collect()
}

/// Refuses the `output` that a flag names if it is one of the inputs, under any name.
pub fn spare_inputs(output: &Path, inputs: &[&Path], flag: &str) -> Result<()> {
    // Asking opens the file, which on a pipe would wait for a writer.
    let is_same = |input: &&Path| input.is_file() && is_same_file(input, output).unwrap_or(false);
    let is_input = output.is_file() && inputs.iter().any(is_same);
    ensure!(!is_input, "{} is an input: give {flag} another file", output.display());
    Ok(())
}

/// Reports the faults of a file that do not stop the program.
pub fn warn(path: &Path, warnings: impl IntoIterator<Item: Display>) {
    warnings.into_iter().for_each(|warning| eprintln!("warning: {}, {warning}", path.display()));
}

/// Ends a program: an error is one line on standard error. A reader that has stopped listening, as
/// `head` does, is not an error.
pub fn exit(outcome: Result<()>) -> ExitCode {
    let is_unheard = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match outcome {
        Err(error) if !error.downcast_ref().is_some_and(is_unheard) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
