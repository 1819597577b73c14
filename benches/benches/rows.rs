//! The scoreboard's rows under criterion, as `ROW/CONTENDER`.

use std::env;
use std::time::Duration;

use anyhow::Result;
use criterion::{Criterion, SamplingMode};
use orthant_benches::{Row, on_one_thread, rows};

fn main() -> Result<()> {
    on_one_thread(|| {
        let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
        let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
        for row in rows_worth_preparing() {
            let mut group = criterion.benchmark_group(row.name());
            group.sampling_mode(SamplingMode::Flat);
            for mut contender in row.contenders()? {
                group.bench_function(contender.name().to_owned(), |bencher| {
                    bencher.iter_custom(|laps| (0..laps).map(|_| contender.time()).sum());
                });
            }
        }
        criterion.final_summary();
        Ok(())
    })
}

/// Preparing a row takes seconds, and criterion filters only afterwards. So an argument that names
/// rows in plain text spares the others.
fn rows_worth_preparing() -> Vec<Row> {
    let filter = env::args().nth(1).filter(|first| !first.starts_with('-')).unwrap_or_default();
    let is_named = |row: &Row| row.name().contains(&filter) || filter.starts_with(row.name());
    let (named, others): (Vec<Row>, Vec<Row>) = rows().into_iter().partition(is_named);
    if named.is_empty() { others } else { named }
}
