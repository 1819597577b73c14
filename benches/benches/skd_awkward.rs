//! Input on which a tree of boxes could be slow, each beside the ordinary case that it should match.

use std::array;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};
use orthant::skd::{SkdTree, SplitRule, Surface};
use orthant::{Aabb, Segment, Triangle};
use orthant_benches::pool;
use orthant_benches::skd::meshes::{self, Facet};
use orthant_benches::workloads::rng;
use rand::RngExt;

type Group<'a> = BenchmarkGroup<'a, WallTime>;

const POINTS: usize = 1_000_000;
const QUERIES: usize = 10_000;
const FINITE: &str = "the coordinates are finite";

fn uniform<const D: usize>(count: usize, seed: u64) -> Vec<[f32; D]> {
    rng(seed).random_iter().take(count).collect()
}

/// Times one query after another.
fn bench_each<Q, R>(group: &mut Group, name: &str, queries: &[Q], answer: impl Fn(&Q) -> R) {
    let mut queries = queries.iter().cycle();
    group.bench_function(name, |bencher| bencher.iter(|| queries.next().map(&answer)));
}

/// Times long work on one thread.
fn bench_whole<R>(group: &mut Group, name: &str, work: impl Fn() -> R + Sync) {
    let one_thread = pool(1);
    group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
        bencher.iter(|| one_thread.install(|| _ = black_box(work())));
    });
}

/// A box 100 m wide at map coordinates, where the default ε of `f32` is 4.8 m.
fn far_from_zero(criterion: &mut Criterion) {
    let place = |[x, y, z]: [f32; 3]| [5e5 + 100.0 * x, 5e6 + 100.0 * y, 100.0 * z];
    let [points, queries] = [(POINTS, 1), (QUERIES, 2)]
        .map(|(count, seed)| Vec::from_iter(uniform(count, seed).into_iter().map(place)));
    let mut group = criterion.benchmark_group("far-from-zero");
    for (name, builder) in [("default", SkdTree::builder()), ("0", SkdTree::builder().epsilon(0))] {
        let tree = builder.build(&points).expect(FINITE);
        bench_each(&mut group, &format!("nearest/{name}"), &queries, |&at| tree.nearest(at));
    }
}

/// A tenth of the points are at one place.
fn duplicates(criterion: &mut Criterion) {
    let mut points = uniform::<3>(POINTS, 1);
    points.iter_mut().step_by(10).for_each(|point| *point = [0.5; 3]);
    let (tree, mut group) =
        (SkdTree::new(points).expect(FINITE), criterion.benchmark_group("duplicates"));
    for (name, queries) in [("there", vec![[0.5001; 3]]), ("anywhere", uniform(QUERIES, 2))] {
        bench_each(&mut group, &format!("nearest/{name}"), &queries, |&at| tree.nearest(at));
        bench_each(&mut group, &format!("10-nearest/{name}"), &queries, |&at| {
            tree.k_nearest(at, 10)
        });
    }
}

fn neighbours(criterion: &mut Criterion) {
    let (tree, queries) =
        (SkdTree::new(uniform::<3>(POINTS, 1)).expect(FINITE), uniform(QUERIES, 2));
    let mut group = criterion.benchmark_group("neighbours");
    for k in [16, 32, 33, 64, 640] {
        bench_each(&mut group, &k.to_string(), &queries, |&at| tree.k_nearest(at, k));
    }
}

/// Windows across all of an x that reaches 3e7, and a hundred-thousandth of a y that reaches 1.
fn mixed_units(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("mixed-units");
    for (name, width, is_set) in [("equal", 1.0, false), ("unset", 3e7, false), ("set", 3e7, true)]
    {
        let points = Vec::from_iter(uniform(POINTS, 1).into_iter().map(|[x, y]| [x * width, y]));
        let tree = SkdTree::builder().mixed_units(is_set).build(points).expect(FINITE);
        let window = |&[y]: &[f32; 1]| Aabb::new([0.0, y], [width, y + 1e-5]);
        bench_each(&mut group, name, &uniform(QUERIES, 2), |y| {
            tree.intersecting(&window(y)).count()
        });
    }
}

fn many_dimensions(criterion: &mut Criterion) {
    let (points, mut group) =
        (uniform::<256>(10_000, 1), criterion.benchmark_group("256-dimensions"));
    for rule in [SplitRule::Median, SplitRule::SurfaceArea] {
        let build = || SkdTree::builder().split_rule(rule).build(&points).expect(FINITE);
        bench_whole(&mut group, &format!("{rule:?}"), build);
    }
}

fn pointers(criterion: &mut Criterion) {
    let (triangles, mut group) = (meshes::bumpy(100_000), criterion.benchmark_group("pointers"));
    let queries = meshes::points_around(&triangles, QUERIES);
    let own = SkdTree::new(&triangles).expect(FINITE);
    let borrowed: SkdTree<&Facet, f64, 3> = SkdTree::new(Vec::from_iter(&triangles)).expect(FINITE);
    bench_each(&mut group, "own", &queries, |&at| own.nearest(at));
    bench_each(&mut group, "borrowed", &queries, |&at| borrowed.nearest(at));
}

fn long_and_tiny(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("long-and-tiny");
    for count in [4_000, 40_000] {
        let draws = || uniform(2 * count, 1).into_iter().map(|draw: [f32; 4]| draw.map(f64::from));
        let long =
            Vec::from_iter(draws().take(count).map(|[x, y, u, v]| Segment::new([x, y], [u, v])));
        let tiny = |[x, y, u, v]: [f64; 4]| Segment::new([x, y], [x + 1e-4 * u, y + 1e-4 * v]);
        let tiny = SkdTree::new(Vec::from_iter(draws().skip(count).map(tiny))).expect(FINITE);
        let tree = SkdTree::new(&long).expect(FINITE);
        bench_whole(&mut group, &format!("pairs/{count}"), || tree.intersecting_pairs(&tiny));
        bench_whole(&mut group, &format!("join/{count}"), || tiny.join(&long));
    }
}

/// Cylinders whose caps are fans, upright and tilted.
fn fans(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("fans");
    for (tilt, count) in [(0.0, 2_000), (0.0, 20_000), (0.7, 2_000), (0.7, 20_000)] {
        let (sectors, place) = (count / 4, |x, y, z| [x + tilt * z, y - tilt * z, z + tilt * x]);
        let sector = |at: u32| {
            let [a, b, c, d] =
                [(at, 0.0), (at + 1, 0.0), (at, 2.0), (at + 1, 2.0)].map(|(at, z)| {
                    let (y, x) = (TAU * f64::from(at % sectors) / f64::from(sectors)).sin_cos();
                    place(x, y, z)
                });
            [[a, b, d], [a, d, c], [place(0.0, 0.0, 0.0), b, a], [place(0.0, 0.0, 2.0), c, d]]
        };
        let cylinder = surface((0..sectors).flat_map(sector));
        bench_whole(&mut group, &format!("tilt-{tilt}/{count}"), || cylinder.self_intersections());
    }
}

/// Hills on a square of so many cells a side, which is open all round.
fn terrain(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("terrain");
    let place = |[x, y, z]: [f32; 3]| [x, y, 0.1 * z - 0.05].map(f64::from);
    let queries = Vec::from_iter(uniform(QUERIES, 2).into_iter().map(place));
    for cells in [13, 129, 1290] {
        let halves = |cell: u32| {
            let [a, b, c, d] = array::from_fn(|corner| {
                let steps = [cell % cells + corner as u32 % 2, cell / cells + corner as u32 / 2];
                let [x, y] = steps.map(|steps| f64::from(steps) / f64::from(cells));
                [x, y, 0.05 * (9.0 * x).sin() * (13.0 * y).cos()]
            });
            [[a, b, d], [a, d, c]]
        };
        let hills = surface((0..cells * cells).flat_map(halves));
        bench_each(&mut group, &format!("side/{cells}"), &queries, |&at| hills.side(at));
        bench_each(&mut group, &format!("winding/{cells}"), &queries, |&at| {
            hills.winding_number(at)
        });
    }
}

fn surface(faces: impl Iterator<Item = [[f64; 3]; 3]>) -> Surface {
    let triangles = Vec::from_iter(faces.map(|[a, b, c]| Triangle::new(a, b, c)));
    SkdTree::new(triangles).expect(FINITE).into()
}

fn main() {
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = quick.measurement_time(Duration::from_millis(600)).configure_from_args();
    let of_points = [far_from_zero, duplicates, neighbours, mixed_units, many_dimensions];
    let of_shapes = [pointers, long_and_tiny, fans, terrain];
    for group in of_points.into_iter().chain(of_shapes) {
        group(&mut criterion);
    }
    criterion.final_summary();
}
