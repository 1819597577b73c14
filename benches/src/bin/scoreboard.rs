//! Races Orthant against the fastest peer on each row, and prints the result as CSV.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use orthant::VectorLevel;
use orthant_benches::{Contender, on_one_thread, rows};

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
}

fn main() -> Result<()> {
    let Arguments { prefix } = Arguments::parse();
    let rows: Vec<_> = rows().into_iter().filter(|row| row.name().starts_with(&prefix)).collect();
    ensure!(
        !rows.is_empty(),
        "no row starts with {prefix:?}; those on real files need ORTHANT_DATA"
    );
    eprintln!("vector level: {}", VectorLevel::best());

    println!("row,ours_seconds,peer,peer_seconds,ratio");
    on_one_thread(|| {
        for row in &rows {
            let mut contenders = row.contenders().with_context(|| row.name().to_owned())?;
            let times = best_times(&mut contenders);
            for (contender, time) in contenders.iter().zip(&times) {
                eprintln!("  {} {:<44} {:.6}", row.name(), contender.name(), time.as_secs_f64());
            }
            let fastest =
                (1..times.len()).min_by_key(|&peer| times[peer]).context("a row has no peer")?;
            let (ours, theirs) = (times[0].as_secs_f64(), times[fastest].as_secs_f64());
            println!(
                "{},{ours:.6},{},{theirs:.6},{:.2}",
                row.name(),
                contenders[fastest].name(),
                theirs / ours
            );
        }
        Ok(())
    })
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
