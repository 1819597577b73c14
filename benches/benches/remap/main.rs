//! Each job of remapping at a usual size and at ten times that, on one thread and on two. With the
//! argument `race`, `race/rows` or `race/shuffled`, the overlaps of two meshes of a million triangles
//! against rstar instead.

mod inputs;
mod race;

use std::cell::LazyCell;
use std::env;
use std::time::Duration;

use anyhow::Result;
use criterion::{BatchSize, Criterion, SamplingMode};
use inputs::{cube, meshes, ridge, scattered};
use orthant::mesh::remap::{AdaptOptions, Outside, PlaneMesh, Samples};
use orthant_benches::mesh::Numbering;
use orthant_benches::on_one_thread;
use orthant_benches::pool;

const USUAL_ELEMENTS: usize = 100_000;
const SAMPLES_PER_ELEMENT: usize = 4;

/// Times `work` on a fresh input, leaving out the making of that and the freeing of the result.
fn bench<I: Send, O: Send>(
    criterion: &mut Criterion,
    (job, elements): (&str, usize),
    input: impl Fn() -> I,
    work: impl Fn(I) -> O + Sync,
) {
    let mut group = criterion.benchmark_group(format!("{job}/{elements}"));
    group.sampling_mode(SamplingMode::Flat);
    for threads in [1, 2] {
        let pool = pool(threads);
        group.bench_function(format!("threads-{threads}"), |bencher| {
            let work = |input| pool.install(|| work(input));
            bencher.iter_batched(&input, work, BatchSize::PerIteration)
        });
    }
}

/// All but `apply` and `adapt` build their trees on the clock.
fn jobs(criterion: &mut Criterion, size: usize) {
    let given = LazyCell::new(|| meshes(size, Numbering::Rows));
    let fresh = || (PlaneMesh::from(&given.0), PlaneMesh::from(&given.1));
    bench(criterion, ("nodes", size), fresh, |(donor, target)| {
        donor.node_weights(target.points(), Outside::Nearest)
    });
    bench(
        criterion,
        ("nodes-3d", size),
        || (cube(size), scattered::<3>(size / 6)),
        |(donor, targets)| donor.node_weights(targets, Outside::Refuse),
    );
    bench(criterion, ("overlaps", size), fresh, |(donor, target)| donor.element_weights(&target));

    let kept = LazyCell::new(|| {
        let (donor, target) = fresh();
        (donor.element_weights(&target).expect("the trees have room"), donor.areas())
    });
    bench(criterion, ("apply", size), || &*kept, |(weights, field)| weights.apply(field));

    let survey = LazyCell::new(|| (fresh().0, scattered::<2>(SAMPLES_PER_ELEMENT * size)));
    bench(
        criterion,
        ("samples", size),
        || &*survey,
        |(mesh, places)| Samples::new(places).map(|samples| samples.element_weights(mesh)),
    );

    let relief = LazyCell::new(|| {
        let heights: Vec<f64> = survey.1.iter().map(ridge).collect();
        (Samples::new(&survey.1).expect("they are finite"), heights)
    });
    bench(
        criterion,
        ("adapt-round", size),
        || (&survey.0, &*relief),
        |(mesh, (samples, heights))| {
            samples.adapt(mesh, heights, &AdaptOptions::new().max_rounds(1))
        },
    );
}

fn main() -> Result<()> {
    if let Some(wanted) = env::args().skip(1).find(|argument| argument.starts_with("race")) {
        let races = [("race/rows", Numbering::Rows), ("race/shuffled", Numbering::Shuffled)];
        return on_one_thread(|| {
            for (name, numbering) in races.into_iter().filter(|race| race.0.starts_with(&wanted)) {
                race::run(name, &meshes(10 * USUAL_ELEMENTS, numbering));
            }
            Ok(())
        });
    }
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100));
    let mut criterion = quick.measurement_time(Duration::from_millis(300)).configure_from_args();
    jobs(&mut criterion, USUAL_ELEMENTS);
    jobs(&mut criterion, 10 * USUAL_ELEMENTS);
    criterion.final_summary();
    Ok(())
}
