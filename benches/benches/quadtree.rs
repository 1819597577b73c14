//! What the scoreboard does not show of the quadtree: Dyer's headline, threads, vector levels,
//! the distance to a plain copy, sizes, awkward data, bucket sizes, the forms of a query, and
//! counts of neighbours.

use std::f64::consts::PI;
use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use orthant::{Aabb, Circle, PackedQuadtree, Point, Polygon, Quadtree, VectorLevel};
use orthant_benches::pool;
use orthant_benches::quadtree::POINTS;
use orthant_benches::workloads::{Spread, Xy, wavy_ring};

static UNIFORM: LazyLock<Vec<Xy>> = LazyLock::new(|| Spread::Uniform.points(POINTS, 0));
static QUERIES: LazyLock<Vec<Xy>> = LazyLock::new(|| Spread::Uniform.points(100_000, 1));

fn packed(points: &[Xy]) -> PackedQuadtree {
    PackedQuadtree::new(points).expect("the points are finite")
}

fn dynamic(points: &[Xy]) -> Quadtree<()> {
    filled(Quadtree::new(), points)
}

fn filled(mut tree: Quadtree<()>, points: &[Xy]) -> Quadtree<()> {
    points.iter().for_each(|&point| _ = tree.insert(point, ()).expect("the points are finite"));
    tree
}

fn wavy(center: Xy, radius: f64, edges: usize) -> Polygon {
    Polygon::new(wavy_ring(center, radius, edges, 0.0)).expect("the vertices are finite")
}

/// Five million points at the paper's two bucket sizes, and selections of about a fifth of them.
fn dyer(criterion: &mut Criterion) {
    let points = LazyLock::new(|| Spread::Uniform.points(5_000_000, 0));
    let (circle, polygon) = (Circle::new([0.5, 0.5], 0.25), wavy([0.5, 0.5], 0.25, 100));
    let (mut group, one_thread, mut ids) = (criterion.benchmark_group("dyer"), pool(1), Vec::new());
    for bucket in [100, 1_000] {
        let build = |points: &[Xy]| PackedQuadtree::builder().bucket_size(bucket).build(points);
        let tree = LazyLock::new(|| build(&points).expect("the points are finite"));
        group.bench_function(BenchmarkId::new("build", bucket), |bencher| {
            let points = &*points;
            bencher.iter(|| one_thread.install(|| build(points)));
        });
        for (name, shape) in [("circle", &circle as &dyn orthant::Shape), ("polygon", &polygon)] {
            group.bench_function(BenchmarkId::new(name, bucket), |bencher| {
                let tree = &*tree;
                bencher.iter(|| {
                    ids.clear();
                    tree.range_into(shape, black_box(&mut ids));
                });
            });
        }
    }
    group.bench_function("circle/every-point", |bencher| {
        let points = &*points;
        bencher.iter(|| {
            ids.clear();
            ids.extend(
                (0..).zip(points).filter(|&(_, &p)| circle.contains_point(p)).map(|(id, _)| id),
            );
            black_box(&mut ids);
        });
    });
}

fn threads(criterion: &mut Criterion) {
    let tree = packed(&UNIFORM);
    let polygons: Vec<Polygon> = QUERIES[..10_000].iter().map(|&at| wavy(at, 0.0055, 16)).collect();
    let mut group = criterion.benchmark_group("threads");
    for (count, pool) in [1, 2].map(|count| (count, pool(count))) {
        let mut bench = |name, work: &(dyn Fn() + Sync)| {
            group.bench_function(BenchmarkId::new(name, count), |bencher| {
                bencher.iter(|| pool.install(work))
            });
        };
        bench("build", &|| _ = black_box(packed(&UNIFORM)));
        bench("nearest-10-batch", &|| _ = black_box(tree.k_nearest_batch(&*QUERIES, 10)));
        bench("join", &|| _ = black_box(tree.join(&polygons)));
    }
}

/// Times the three commonest queries on a tree of either kind, as `GROUP/QUERY/CASE`.
macro_rules! bench_queries {
    ($group:expr, $case:expr, $tree:expr, $queries:expr, $radius:expr) => {{
        let (tree, mut ids, mut found) = (LazyLock::new(|| $tree), Vec::new(), Vec::new());
        let mut bench = |name, query: &mut dyn FnMut([_; 2])| {
            $group.bench_function(BenchmarkId::new(name, $case), |bencher| {
                LazyLock::force(&tree);
                let mut queries = $queries.iter().copied().cycle();
                bencher.iter(|| queries.next().map(&mut *query));
            });
        };
        bench("nearest-1", &mut |at| _ = black_box(tree.nearest(at)));
        bench("nearest-10", &mut |at| {
            found.clear();
            tree.k_nearest_into(at, 10, black_box(&mut found));
        });
        bench("circle", &mut |at| {
            ids.clear();
            tree.range_into(&Circle::new(at, $radius), black_box(&mut ids));
        });
    }};
}

/// A circle of this radius holds about ten of the uniform points.
const RADIUS_OF_TEN: f64 = 0.0018;

/// Whole queries at each vector level, and in `f32`.
fn levels(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("levels");
    for level in VectorLevel::available() {
        let build = || PackedQuadtree::builder().vector_level(level).build(&*UNIFORM);
        bench_queries!(
            group,
            level,
            build().expect("the points are finite"),
            QUERIES,
            RADIUS_OF_TEN
        );
    }
    let narrow =
        |points: &[Xy]| Vec::from_iter(points.iter().map(|point| point.map(|value| value as f32)));
    let (build, queries) = (|| PackedQuadtree::new(narrow(&UNIFORM)), narrow(&QUERIES));
    bench_queries!(
        group,
        "f32",
        build().expect("the points are finite"),
        queries,
        RADIUS_OF_TEN as f32
    );
}

/// The kernels alone, on a tree of one leaf, beside a loop over their scalar twins.
fn kernels(criterion: &mut Criterion) {
    const LEN: usize = 4096;
    let (points, mut group) = (&UNIFORM[..LEN], criterion.benchmark_group("kernels"));
    let one_leaf =
        |level| PackedQuadtree::builder().bucket_size(LEN).vector_level(level).build(points);
    let trees: Vec<_> = VectorLevel::available()
        .into_iter()
        .map(|level| (level, one_leaf(level).expect("the points are finite")))
        .collect();
    let mut ids = Vec::new();
    macro_rules! bench_shape {
        ($name:literal, $make:expr) => {
            let shapes: Vec<_> = QUERIES[..256].iter().copied().map($make).collect();
            let mut shapes = shapes.iter().cycle();
            let mut next = || shapes.next().expect("they cycle");
            group.bench_function(BenchmarkId::new($name, "scalar"), |bencher| {
                bencher.iter(|| {
                    let shape = next();
                    ids.clear();
                    ids.extend(
                        (0..)
                            .zip(points)
                            .filter(|&(_, &p)| shape.contains_point(p))
                            .map(|(id, _)| id),
                    );
                    black_box(&mut ids);
                });
            });
            for (level, tree) in &trees {
                group.bench_function(BenchmarkId::new($name, level), |bencher| {
                    bencher.iter(|| {
                        ids.clear();
                        tree.range_into(next(), black_box(&mut ids));
                    });
                });
            }
        };
    }
    bench_shape!("box", |at| Aabb::new(at, at).grown(0.4));
    bench_shape!("circle", |at| Circle::new(at, 0.5));
    bench_shape!("polygon", |at| wavy(at, 0.6, 5));

    let mut queries = QUERIES.iter().map(|&at| Point::new(at)).cycle();
    group.bench_function("nearest/scalar", |bencher| {
        bencher.iter(|| {
            let query = queries.next()?;
            let squares = points.iter().map(|&point| query.distance_squared(point)).zip(0u32..);
            squares.reduce(|best, next| if next.0 < best.0 { next } else { best })
        });
    });
    for (level, tree) in &trees {
        group.bench_function(BenchmarkId::new("nearest", level), |bencher| {
            bencher.iter(|| tree.nearest(queries.next()?));
        });
    }
}

/// A range of 100,000 beside a copy of its output.
fn limits(criterion: &mut Criterion) {
    const FOUND: usize = 100_000;
    let (tree, mut ids) = (packed(&UNIFORM), Vec::new());
    let mut group = criterion.benchmark_group("limits");
    let (share, all) = (FOUND as f64 / POINTS as f64, Vec::from_iter(0..POINTS as u32));
    let mut bench = |name: &str, query: &dyn Fn(Xy, &mut Vec<u32>)| {
        let mut centers = QUERIES.iter().map(|at| at.map(|value| 0.2 + 0.6 * value)).cycle();
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                ids.clear();
                centers.next().map(|at| query(at, black_box(&mut ids)))
            });
        });
    };
    bench("box", &|at, ids| tree.range_into(&Aabb::new(at, at).grown(share.sqrt() / 2.0), ids));
    bench("circle", &|at, ids| tree.range_into(&Circle::new(at, (share / PI).sqrt()), ids));
    bench("copy-output", &|[x, _], ids| ids.extend(&all[(x * POINTS as f64) as usize..][..FOUND]));
}

/// From a thousand points to ten million, with each build beside a copy of its input. The circle
/// holds about ten at every size.
fn sizes(criterion: &mut Criterion) {
    let (mut group, one_thread) = (criterion.benchmark_group("sizes"), pool(1));
    for len in [1_000, 10_000, 100_000, 1_000_000, 10_000_000] {
        let points = LazyLock::new(|| Spread::Uniform.points(len, 0));
        group.bench_function(BenchmarkId::new("build", len), |bencher| {
            let points = &*points;
            bencher.iter(|| one_thread.install(|| packed(points)));
        });
        group.bench_function(BenchmarkId::new("copy-input", len), |bencher| {
            let points = &*points;
            bencher.iter(|| one_thread.install(|| points.clone()));
        });
        let radius = RADIUS_OF_TEN * (POINTS as f64 / len as f64).sqrt();
        bench_queries!(group, len, packed(&points), QUERIES, radius);
    }
}

/// The uniform points alone, and with company that defeats a single grid or a plain quadtree.
fn hazards(criterion: &mut Criterion) {
    let halvings = (0..=1000).map(|i| [0.5f64.powi(i); 2]).collect();
    let cases: [(&str, Vec<Xy>); 4] = [
        ("none", Vec::new()),
        ("outlier", vec![[1e23, 0.0]]),
        ("halvings", halvings),
        ("duplicates", [[0.25, 0.25], [0.75, 0.5]].repeat(100_000)),
    ];
    let (mut group, one_thread) = (criterion.benchmark_group("hazards"), pool(1));
    for (name, extra) in cases {
        let points = [&extra[..], &UNIFORM].concat();
        group.bench_function(BenchmarkId::new("build", name), |bencher| {
            bencher.iter(|| one_thread.install(|| packed(&points)));
        });
        group.bench_function(BenchmarkId::new("insert", name), |bencher| {
            bencher.iter(|| dynamic(&points))
        });
        bench_queries!(group, format!("packed/{name}"), packed(&points), QUERIES, RADIUS_OF_TEN);
        bench_queries!(group, format!("dynamic/{name}"), dynamic(&points), QUERIES, RADIUS_OF_TEN);
    }
}

/// What a changing tree's bucket size trades, beside the packed tree.
fn buckets(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("buckets");
    bench_queries!(group, "packed", packed(&UNIFORM), QUERIES, RADIUS_OF_TEN);
    for bucket in [64, 128, 256] {
        let empty = || Quadtree::builder().bucket_size(bucket).build().expect("it is above 0");
        group.bench_function(BenchmarkId::new("insert", bucket), |bencher| {
            bencher.iter(|| filled(empty(), &UNIFORM))
        });
        bench_queries!(group, bucket, filled(empty(), &UNIFORM), QUERIES, RADIUS_OF_TEN);
    }
}

/// The three ways to ask for a range of about a thousand points.
fn forms(criterion: &mut Criterion) {
    let (tree, mut ids, mut group) =
        (packed(&UNIFORM), Vec::new(), criterion.benchmark_group("forms"));
    let mut bench = |name: &str, query: &dyn Fn(Circle, &mut Vec<u32>)| {
        let mut circles = QUERIES.iter().map(|&at| Circle::new(at, 10.0 * RADIUS_OF_TEN)).cycle();
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                ids.clear();
                circles.next().map(|circle| query(circle, black_box(&mut ids)))
            });
        });
    };
    bench("range_into", &|circle, ids| tree.range_into(&circle, ids));
    bench("range", &|circle, ids| ids.extend(tree.range(circle)));
    bench("count", &|circle, _| _ = black_box(tree.count(&circle)));
}

/// Counts of neighbours on both sides of each at which the search changes its method.
fn neighbors(criterion: &mut Criterion) {
    let (tree, mut found) = (LazyLock::new(|| packed(&UNIFORM)), Vec::new());
    let mut group = criterion.benchmark_group("neighbors");
    for k in [16, 40, 41, 160, 161, 1_600] {
        group.bench_function(BenchmarkId::from_parameter(k), |bencher| {
            let (tree, mut queries) = (&*tree, QUERIES.iter().cycle());
            bencher.iter(|| {
                found.clear();
                queries.next().map(|&at| tree.k_nearest_into(at, k, black_box(&mut found)))
            });
        });
    }
}

fn main() {
    let quick = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(500));
    let mut criterion = quick.measurement_time(Duration::from_secs(2)).configure_from_args();
    for group in [dyer, threads, levels, kernels, limits, sizes, hazards, buckets, forms, neighbors]
    {
        group(&mut criterion);
    }
    criterion.final_summary();
}
