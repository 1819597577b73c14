//! What the scoreboard does not show of the sweep: what the links between leaves are worth, the
//! tree beside `BTreeSet`, two layers, threads, vector levels and growth.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::iter;
use std::ops::Bound;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion};
use orthant::sweep::internal::{count_points, next_through_tree, scan_in_scalars};
use orthant::sweep::{
    Handle, Intersector, LinkedAvl, Method, Sweep, intersecting_pairs, intersecting_pairs_between,
    intersection_points_between,
};
use orthant::{Segment, SkdTree, VectorLevel};
use orthant_benches::pool;
use orthant_benches::sweep::segments::{grid, long, map, parallel, short};
use orthant_benches::workloads::rng;
use rand::seq::SliceRandom;

const KEYS: u64 = 10_000;

/// A whole sweep with and without the links: at the paper's greatest size, and larger.
fn links(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("links");
    for (name, segments) in
        [("long-100", long(100)), ("long-1000", long(1_000)), ("map-100k", map(100))]
    {
        group.bench_function(BenchmarkId::new(name, "linked"), |bencher| {
            bencher.iter(|| count_points::<true>(&segments));
        });
        group.bench_function(BenchmarkId::new(name, "through-tree"), |bencher| {
            bencher.iter(|| count_points::<false>(&segments));
        });
    }
}

/// Each operation on every one of the keys, in random order.
fn tree(criterion: &mut Criterion) {
    let mut keys: Vec<u64> = (0..KEYS).collect();
    keys.shuffle(&mut rng(0));
    let fill = || {
        let mut tree = LinkedAvl::new();
        let handles: Vec<Handle> = keys.iter().map(|&key| tree.insert_by(key, u64::cmp)).collect();
        (tree, handles)
    };
    let fill_set = || {
        let mut set = BTreeSet::new();
        keys.iter().for_each(|&key| _ = set.insert(key));
        set
    };
    let ((tree, handles), set, mut group) = (fill(), fill_set(), criterion.benchmark_group("tree"));
    let mut bench = |name: &str, work: &dyn Fn() -> u64| {
        group.bench_function(name, |bencher| bencher.iter(work));
    };
    let item = |found: Option<Handle>| found.map(|handle| tree[handle]);
    let after = |&key: &u64| set.range((Bound::Excluded(key), Bound::Unbounded)).next();

    bench("insert/linked-avl", &|| black_box(fill()).0.len() as u64);
    bench("insert/btreeset", &|| black_box(fill_set()).len() as u64);
    let find = |key: &u64| item(tree.find_by(|stored| stored.cmp(key)));
    bench("find/linked-avl", &|| keys.iter().filter_map(find).sum());
    bench("find/btreeset", &|| keys.iter().filter_map(|key| set.get(key)).sum());
    bench("neighbor/linked-avl", &|| handles.iter().filter_map(|&at| item(tree.next(at))).sum());
    let climb = |&at: &Handle| item(next_through_tree(&tree, at));
    bench("neighbor/through-tree", &|| handles.iter().filter_map(climb).sum());
    bench("neighbor/btreeset", &|| keys.iter().filter_map(after).sum());
    bench("iterate/linked-avl", &|| tree.iter().map(|(_, key)| key).sum());
    bench("iterate/btreeset", &|| set.iter().sum());

    group.bench_function("remove/linked-avl", |bencher| {
        let empty =
            |tree: &mut LinkedAvl<u64>| handles.iter().filter_map(|&at| tree.remove(at)).count();
        bencher.iter_batched_ref(|| tree.clone(), empty, BatchSize::LargeInput);
    });
    group.bench_function("remove/btreeset", |bencher| {
        let empty = |set: &mut BTreeSet<u64>| keys.iter().filter(|key| set.remove(key)).count();
        bencher.iter_batched_ref(|| set.clone(), empty, BatchSize::LargeInput);
    });
}

/// A grid with a million crossings of its own against ten segments; and a case where both the
/// scan and the sweep are slow: a layer whose boxes all meet the other's in vain, and that crosses
/// itself.
fn layers(criterion: &mut Criterion) {
    let (grid, few, one_thread) = (grid(1_000), long(10), pool(1));
    let mut group = criterion.benchmark_group("layers");
    for method in [Method::Automatic, Method::Sweep] {
        let search = Intersector::new().method(method);
        group.bench_function(BenchmarkId::new("grid-and-few", format!("{method:?}")), |bencher| {
            bencher.iter(|| one_thread.install(|| search.pairs_between(&grid, &few)));
        });
    }
    group.bench_function("grid-alone", |bencher| {
        bencher.iter(|| one_thread.install(|| intersecting_pairs(&grid)));
    });

    let diagonals = parallel(4_000);
    let (first, second) = diagonals.split_at(2_000);
    // Stepping by a number coprime to the length shuffles the upper ends.
    let ends = iter::zip(first, first.iter().cycle().step_by(777));
    let tangle: Vec<_> = ends.map(|(one, other)| Segment::new(one.start(), other.end())).collect();
    group.bench_function("tangle-and-bundle", |bencher| {
        bencher.iter(|| one_thread.install(|| intersecting_pairs_between(&tangle, second)));
    });
}

/// Long segments against as many tiny ones, beside a tree of the tiny ones that the long ones query.
fn long_and_tiny(criterion: &mut Criterion) {
    let (mut group, one_thread) = (criterion.benchmark_group("long-and-tiny"), pool(1));
    for len in [4_000, 40_000] {
        let shrunk = |one: &Segment<f64, 2>| {
            Segment::new(one.start(), one.start() + (one.end() - one.start()) * 0.01)
        };
        let (long, tiny) = (long(len), Vec::from_iter(short(len).iter().map(shrunk)));
        let tree = SkdTree::new(&tiny).expect("the segments are finite");
        let mut bench = |name: &str, work: &(dyn Fn() + Sync)| {
            group.bench_function(BenchmarkId::new(name, len), |bencher| {
                bencher.iter(|| one_thread.install(work));
            });
        };
        bench("long-first", &|| _ = black_box(intersecting_pairs_between(&long, &tiny)));
        bench("tiny-first", &|| _ = black_box(intersecting_pairs_between(&tiny, &long)));
        bench("points", &|| _ = black_box(intersection_points_between(&long, &tiny)));
        bench("skd-join", &|| _ = black_box(tree.join(&long)));
    }
}

fn threads(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("threads");
    for (name, segments) in [("short", short(200_000)), ("map", map(500)), ("long", long(5_000))] {
        for threads in [1, 2] {
            let pool = pool(threads);
            group.bench_function(BenchmarkId::new(name, threads), |bencher| {
                bencher.iter(|| pool.install(|| intersecting_pairs(&segments)));
            });
        }
    }
}

fn levels(criterion: &mut Criterion) {
    let (mut group, one_thread) = (criterion.benchmark_group("levels"), pool(1));
    for (name, segments) in [("short", short(200_000)), ("map", map(200)), ("long", long(2_000))] {
        group.bench_function(BenchmarkId::new(name, "scalar"), |bencher| {
            bencher.iter(|| one_thread.install(|| scan_in_scalars(&segments)));
        });
        for level in VectorLevel::available() {
            let search = Intersector::new().vector_level(level);
            group.bench_function(BenchmarkId::new(name, level), |bencher| {
                bencher.iter(|| one_thread.install(|| search.pairs(&segments)));
            });
        }
    }
}

/// Ten times the segments at the same density, so that the answer grows ten times too.
fn growth(criterion: &mut Criterion) {
    let (mut group, one_thread) = (criterion.benchmark_group("growth"), pool(1));
    for (name, tile) in [("short", short(200_000)), ("map", map(200))] {
        for tiles in [1, 10] {
            let moved = |index: u32| {
                let step =
                    orthant::Vector::new([index % 5, index / 5].map(|at| 2.0 * f64::from(at)));
                tile.iter().map(move |one| Segment::new(one.start() + step, one.end() + step))
            };
            let segments: Vec<_> = (0..tiles).flat_map(moved).collect();
            let id = |kind: &str| BenchmarkId::new(format!("{kind}/{name}"), segments.len());
            group.bench_function(id("pairs"), |bencher| {
                bencher.iter(|| one_thread.install(|| intersecting_pairs(&segments)));
            });
            group.bench_function(id("points"), |bencher| {
                let sweep = || Sweep::new(&segments).expect("the segments are finite");
                bencher.iter(|| sweep().for_each(|point| _ = black_box(point.position())));
            });
        }
    }
}

fn main() {
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
    for group in [links, tree, layers, long_and_tiny, threads, levels, growth] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
