//! What the scoreboard does not show of the skD-tree: sizes, `f32`, build on query, threads, vector
//! levels, split rules, awkward data, and the side of a surface.

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BatchSize, BenchmarkGroup, BenchmarkId, Criterion, SamplingMode};
use orthant::skd::{LazySkdTree, SkdTree, SplitRule, Surface};
use orthant::{Aabb, Point, Ray, Triangle, VectorLevel};
use orthant_benches::pool;
use orthant_benches::skd::meshes::{self, Facet};

type Place = Point<f64, 3>;
type Probe = (Place, Ray<f64, 3>);
type Group<'a> = BenchmarkGroup<'a, WallTime>;

const QUERIES: usize = 100_000;

static BUMPY: LazyLock<Vec<Facet>> = LazyLock::new(|| meshes::bumpy(1_000_000));

fn tree(triangles: &[Facet]) -> SkdTree<Facet, f64, 3> {
    SkdTree::new(triangles).expect("the vertices are finite")
}

fn mapped(triangles: &[Facet], map: impl Fn(Place, &Facet) -> Place) -> Vec<Facet> {
    let corners = triangles.iter().map(|it| it.vertices().map(|vertex| map(vertex, it)));
    corners.map(|[a, b, c]| Triangle::new(a, b, c)).collect()
}

/// For a group in which some work takes milliseconds or more.
fn slow_group<'a>(criterion: &'a mut Criterion, name: &str) -> Group<'a> {
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group
}

/// The time from a list of triangles to the answers of so many nearest queries, on one thread.
fn first_answers(criterion: &mut Criterion) {
    let (mut group, one_thread) = (slow_group(criterion, "first-answers"), pool(1));
    let points = meshes::points_near(&BUMPY, QUERIES);
    for count in [1, 100, 10_000] {
        let points = &points[..count];
        group.bench_function(BenchmarkId::new("whole", count), |bencher| {
            let answer = || {
                let tree = tree(&BUMPY);
                points.iter().for_each(|&point| _ = black_box(tree.nearest(point)));
                tree
            };
            bencher.iter_batched(|| (), |()| one_thread.install(answer), BatchSize::PerIteration);
        });
        group.bench_function(BenchmarkId::new("on-query", count), |bencher| {
            let answer = |triangles: Vec<Facet>| {
                let mut tree = LazySkdTree::new(triangles).expect("the vertices are finite");
                points.iter().for_each(|&point| _ = black_box(tree.nearest(point)));
                tree
            };
            let run = |triangles| one_thread.install(|| answer(triangles));
            bencher.iter_batched(|| BUMPY.clone(), run, BatchSize::PerIteration);
        });
    }
}

fn threads(criterion: &mut Criterion) {
    let trees = LazyLock::new(|| (tree(&BUMPY), tree(&meshes::moved(&BUMPY))));
    let (points, mut group) =
        (meshes::points_near(&BUMPY, QUERIES), slow_group(criterion, "threads"));
    let works: [(&str, &(dyn Fn() + Sync)); 4] = [
        ("build", &|| _ = black_box(tree(&BUMPY))),
        ("nearest-batch", &|| _ = black_box(trees.0.nearest_batch(&points))),
        ("intersecting-pairs", &|| _ = black_box(trees.0.intersecting_pairs(&trees.1))),
        ("candidate-pairs", &|| _ = black_box(trees.0.candidate_pairs(&trees.1))),
    ];
    for (name, work) in works {
        for (count, pool) in [1, 2].map(|count| (count, pool(count))) {
            group.bench_function(BenchmarkId::new(name, count), |bencher| {
                LazyLock::force(&trees);
                bencher.iter(|| pool.install(work));
            });
        }
    }
}

fn refit(criterion: &mut Criterion) {
    let (mut group, one_thread) = (slow_group(criterion, "refit"), pool(1));
    let mut built = LazyLock::new(|| (tree(&BUMPY), meshes::moved(&BUMPY)));
    group.bench_function("bumpy", |bencher| {
        let (tree, moved) = &mut *built;
        bencher.iter(|| one_thread.install(|| tree.refit(&*moved)));
    });
}

/// Times the commonest queries about `model`, as `GROUP/QUERY/CASE`.
fn bench_queries(
    group: &mut Group,
    case: &str,
    model: &[Facet],
    build: impl Fn() -> SkdTree<Facet, f64, 3>,
) {
    let (tree, mut ids) = (LazyLock::new(build), Vec::new());
    let queries: LazyLock<Vec<Probe>, _> = LazyLock::new(|| {
        meshes::points_near(model, QUERIES).into_iter().zip(meshes::rays(model, QUERIES)).collect()
    });
    let reach = 0.002 * meshes::bounds(model).size().length();
    let mut bench = |name, query: &mut dyn FnMut(&Probe)| {
        group.bench_function(BenchmarkId::new(name, case), |bencher| {
            LazyLock::force(&tree);
            let mut queries = queries.iter().cycle();
            bencher.iter(|| queries.next().map(&mut *query));
        });
    };
    bench("nearest", &mut |&(point, _)| _ = black_box(tree.nearest(point)));
    bench("nearest-anywhere", &mut |(_, ray)| _ = black_box(tree.nearest(ray.origin())));
    bench("ray", &mut |(_, ray)| _ = black_box(tree.first_hit(ray)));
    bench("box", &mut |&(point, _)| {
        ids.clear();
        tree.candidates_into(&Aabb::from(point).grown(reach), black_box(&mut ids));
    });
}

/// Times a build and a join with a moved copy, on one thread, as `GROUP/WORK/CASE`.
fn bench_whole(group: &mut Group, case: &str, model: &[Facet], level: VectorLevel) {
    let builder = SkdTree::builder().vector_level(level);
    let build = |model: &[Facet]| builder.build(model).expect("the vertices are finite");
    bench_making(group, BenchmarkId::new("build", case), || build(model));
    let trees = LazyLock::new(|| (build(model), build(&meshes::moved(model))));
    bench_making(group, BenchmarkId::new("pairs", case), || trees.0.candidate_pairs(&trees.1));
}

/// Times `make` on one thread, without the dropping of what it makes.
fn bench_making<R: Send>(group: &mut Group, id: BenchmarkId, make: impl Fn() -> R + Sync) {
    let (one_thread, mut is_warm) = (pool(1), false);
    group.bench_function(id, |bencher| {
        if !std::mem::replace(&mut is_warm, true) {
            one_thread.install(&make);
        }
        let time = |_| {
            let start = Instant::now();
            let _made = black_box(make());
            start.elapsed()
        };
        bencher.iter_custom(|count| one_thread.install(|| (0..count).map(time).sum()));
    });
}

/// A build is shown beside a plain copy of its input, which it cannot beat: a tree holds one.
fn sizes(criterion: &mut Criterion) {
    let mut group = slow_group(criterion, "sizes");
    for count in [1000, 10_000, 100_000, 1_000_000, 10_000_000] {
        let (case, model) = (&count.to_string(), &meshes::bumpy(count));
        bench_making(&mut group, BenchmarkId::new("copy", case), || model.to_vec());
        bench_whole(&mut group, case, model, VectorLevel::best());
        bench_queries(&mut group, case, model, || tree(model));
    }
}

/// The same surface and queries as `sizes/…/1000000`, rounded to `f32`.
fn narrow(criterion: &mut Criterion) {
    let round = |coords: [f64; 3]| coords.map(|value| value as f32);
    let corners = BUMPY.iter().map(|it| it.vertices().map(|vertex| round(vertex.coords())));
    let model: Vec<_> = corners.map(|[a, b, c]| Triangle::new(a, b, c)).collect();
    let build = || SkdTree::new(&model).expect("the vertices are finite");
    let (mut group, tree) = (slow_group(criterion, "f32"), LazyLock::new(build));
    bench_making(&mut group, BenchmarkId::from_parameter("build"), build);
    group.bench_function("nearest", |bencher| {
        let (tree, points) = (&*tree, meshes::points_near(&BUMPY, QUERIES));
        let mut points = points.iter().cycle();
        bencher.iter(|| points.next().map(|point| tree.nearest(round(point.coords()))));
    });
    group.bench_function("ray", |bencher| {
        let (tree, rays) = (&*tree, meshes::rays(&BUMPY, QUERIES));
        let mut rays = rays
            .iter()
            .cycle()
            .map(|ray| Ray::new(round(ray.origin().coords()), round(ray.direction().coords())));
        bencher.iter(|| rays.next().map(|ray| tree.first_hit(&ray)));
    });
}

/// With the feature `scalar`, the last level runs each kernel one lane at a time.
fn levels(criterion: &mut Criterion) {
    #[cfg(feature = "scalar")]
    let scalar = Some(orthant::geom::internal::vector_level(fearless_simd::Level::fallback()));
    #[cfg(not(feature = "scalar"))]
    let scalar = None;
    let (mut group, model) = (slow_group(criterion, "levels"), &meshes::bumpy(100_000));
    for level in VectorLevel::available().into_iter().chain(scalar) {
        bench_whole(&mut group, level.name(), model, level);
        let build = || SkdTree::builder().vector_level(level).build(model);
        bench_queries(&mut group, level.name(), model, || {
            build().expect("the vertices are finite")
        });
    }
}

/// On triangles of one size, and on a coarse surface that holds a small, fine one.
fn split_rules(criterion: &mut Criterion) {
    let small = mapped(&BUMPY, |vertex, _| Point::new(vertex.coords().map(|value| value * 0.05)));
    let uneven = [meshes::bumpy(10_000), small].concat();
    let mut group = criterion.benchmark_group("split-rules");
    for (name, triangles) in [("even", &*BUMPY), ("uneven", &uneven)] {
        for rule in [SplitRule::Median, SplitRule::SurfaceArea] {
            let build = || SkdTree::builder().split_rule(rule).build(triangles);
            let build = || build().expect("the vertices are finite");
            bench_queries(&mut group, &format!("{name}/{rule:?}"), triangles, build);
        }
    }
}

/// The surface as it is, a millimetre across and far from zero, and beside an outlier.
fn hazards(criterion: &mut Criterion) {
    let far = mapped(&BUMPY, |vertex, _| Point::new(vertex.coords().map(|it| it * 5e-4 + 1e7)));
    let outlier = [Triangle::new([1e23, 0.0, 0.0], [1e23, 1.0, 0.0], [1e23, 0.0, 1.0])];
    let mut group = slow_group(criterion, "hazards");
    let beside = [&outlier[..], &BUMPY].concat();
    let cases = [("none", &*BUMPY, &*BUMPY), ("far", &far, &far), ("outlier", &BUMPY, &beside)];
    for (case, model, all) in cases {
        bench_making(&mut group, BenchmarkId::new("build", case), || tree(all));
        bench_queries(&mut group, case, model, || tree(all));
    }
}

/// A closed surface, one with 100 triangles missing, and one with a gap at every edge.
fn sides(criterion: &mut Criterion) {
    let holed = (0..BUMPY.len()).filter(|at| at % 10_000 != 0).map(|at| BUMPY[at]).collect();
    let loose =
        mapped(&BUMPY, |vertex, triangle| vertex + (triangle.bounds().center() - vertex) * 0.01);
    let (points, mut group) =
        (meshes::points_around(&BUMPY, QUERIES), criterion.benchmark_group("side"));
    for (name, triangles) in [("closed", &*BUMPY), ("holed", &holed), ("loose", &loose)] {
        let surface = LazyLock::new(|| Surface::from(tree(triangles)));
        group.bench_function(name, |bencher| {
            let (surface, mut points) = (&*surface, points.iter().cycle());
            bencher.iter(|| points.next().map(|&point| surface.side(point)));
        });
    }
}

fn main() {
    let quick = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300));
    let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
    for group in [sizes, narrow, first_answers, threads, refit, levels, split_rules, hazards, sides]
    {
        group(&mut criterion);
    }
    criterion.final_summary();
}
