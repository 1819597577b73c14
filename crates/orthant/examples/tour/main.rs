//! A tour of Orthant's queries on generated data, with timings.

mod quadtree;
mod skd;
#[path = "../support/mod.rs"]
mod support;
mod sweep;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use orthant::{Aabb, VectorLevel};
use support::picture::Picture;
use support::progress::timed;

/// A tour of Orthant's queries on generated data, with timings.
#[derive(Parser)]
struct Arguments {
    /// Draw what the queries found.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

/// One index's part of the tour. If there is a picture, it draws within the unit square.
type Part = fn(Option<&mut Picture>) -> Result<()>;

const PARTS: &[Part] = &[quadtree::run, skd::run, sweep::run];

/// Runs one query, and prints its name, what `describe` makes of its result, and its time.
fn show<R>(
    name: &str,
    query: impl FnOnce() -> R,
    describe: impl FnOnce(&R) -> String,
) -> Result<R> {
    let (result, time) = timed(query);
    writeln!(io::stdout(), "  {name:<40} {:<36} {time:>9.1?}", describe(&result))?;
    Ok(result)
}

fn heading(text: &str) -> Result<()> {
    Ok(writeln!(io::stdout(), "\n{text}")?)
}

fn run(arguments: Arguments) -> Result<()> {
    writeln!(
        io::stdout(),
        "Orthant, on {} vectors. Each time is of one cold call.",
        VectorLevel::best()
    )?;
    let window = Aabb::new([0.0, 0.0], [PARTS.len() as f64 * 1.05 - 0.05, 1.0]);
    let caption = "A panel for each index, with what its queries find in colour";
    let mut picture = arguments.svg.as_ref().map(|_| Picture::new(window, caption));
    for part in PARTS {
        part(picture.as_mut())?;
        picture.iter_mut().for_each(|picture| picture.move_origin([1.05, 0.0]));
    }
    picture.zip(arguments.svg).map_or(Ok(()), |(picture, path)| picture.save(&path, &[]))
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
