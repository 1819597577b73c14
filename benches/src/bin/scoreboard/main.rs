//! Races Orthant against the fastest peer on each row, and prints the result as CSV.

mod chart;
mod score;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use orthant::VectorLevel;
use orthant_benches::{Contender, on_one_thread, rows};

use score::{HEADER, Score};

/// Each contender's time is the best of this many, taken in turn with the others'.
const REPEATS: usize = 7;
/// A peer this many times slower than the fastest peer is not worth repeating.
const HOPELESS: u32 = 3;

/// Races Orthant against the fastest peer on each row. Rows on real files run when `ORTHANT_DATA`
/// names the data folder.
#[derive(Parser)]
struct Arguments {
    /// Run only the rows whose names start with this.
    #[arg(default_value = "")]
    prefix: String,
    /// Time nothing, and give each row's median in these outputs of earlier runs.
    #[arg(long, value_name = "CSV", num_args = 1..)]
    median_of: Vec<PathBuf>,
    /// Draw the ratios in this file.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn main() -> Result<()> {
    let Arguments { prefix, median_of, svg } = Arguments::parse();
    let scores = if median_of.is_empty() { race(&prefix)? } else { recall(&prefix, &median_of)? };
    if let Some(path) = svg {
        svg::save(&path, &chart::draw(&scores))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// Times the rows, and prints each as it ends.
fn race(prefix: &str) -> Result<Vec<Score>> {
    let rows: Vec<_> = rows().into_iter().filter(|row| row.name().starts_with(prefix)).collect();
    ensure!(
        !rows.is_empty(),
        "no row starts with {prefix:?}; those on real files need ORTHANT_DATA"
    );
    eprintln!("vector level: {}", VectorLevel::best());

    println!("{HEADER}");
    on_one_thread(|| {
        let mut scores = Vec::new();
        for row in &rows {
            let mut contenders = row.contenders().with_context(|| row.name().to_owned())?;
            let times = best_times(&mut contenders);
            for (contender, time) in contenders.iter().zip(&times) {
                eprintln!("  {} {:<44} {:.6}", row.name(), contender.name(), time.as_secs_f64());
            }
            let fastest =
                (1..times.len()).min_by_key(|&peer| times[peer]).context("a row has no peer")?;
            let score = Score {
                row: row.name().into(),
                ours_seconds: times[0].as_secs_f64(),
                peer: contenders[fastest].name().into(),
                peer_seconds: times[fastest].as_secs_f64(),
            };
            println!("{score}");
            scores.push(score);
        }
        Ok(scores)
    })
}

/// Prints the medians of saved runs.
fn recall(prefix: &str, runs: &[PathBuf]) -> Result<Vec<Score>> {
    let runs: Vec<_> = runs.iter().map(|path| score::read(path)).collect::<Result<_>>()?;
    let mut scores = score::medians(&runs.concat());
    scores.retain(|score| score.row.starts_with(prefix));
    ensure!(!scores.is_empty(), "no saved row starts with {prefix:?}");
    println!("{HEADER}");
    scores.iter().for_each(|score| println!("{score}"));
    Ok(scores)
}

fn best_times(contenders: &mut [Contender]) -> Vec<Duration> {
    let mut best: Vec<Duration> = contenders.iter_mut().map(Contender::time).collect();
    for _ in 1..REPEATS {
        let cutoff = best[1..].iter().min().map_or(Duration::MAX, |&fastest| fastest * HOPELESS);
        for (position, (contender, time)) in contenders.iter_mut().zip(&mut best).enumerate() {
            if position == 0 || *time <= cutoff {
                *time = contender.time().min(*time);
            }
        }
    }
    best
}
