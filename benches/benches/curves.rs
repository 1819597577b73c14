//! Curves against curves, patches and a mesh: each at a usual size and at ten times that, on one
//! thread and on two, builds included. The density stays the same, so the output grows as the input.
//! Then single contacts, from the easiest kind to the hardest.

use std::array;
use std::f64::consts::TAU;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use orthant::skd::curves::{
    Bezier, BezierPatch, CircularArc, Curve, CurveIndex, SurfaceIndex, Trimmed,
};
use orthant::{Error, Polygon, Segment, Surface};
use orthant_benches::pool;
use orthant_benches::workloads::rng;
use rand::RngExt;

/// A hundredth of a curve's size.
const DEVIATION: f64 = 0.02;
const USUAL: usize = 2_500;

/// Indexes and searches, and counts the intersections.
type Job = Box<dyn Fn() -> Result<usize, Error> + Send + Sync>;

fn side(count: usize) -> usize {
    (count as f64).sqrt().round() as usize
}

/// Cubics about 2 across, one to a unit of the plane's area, and in space within 1 of that plane.
fn cubics<const D: usize>(count: usize) -> Vec<Bezier<D>> {
    let mut rng = rng(1);
    let cubic = |_| {
        let center: [f64; D] =
            array::from_fn(
                |axis| if axis < 2 { rng.random_range(0.0..side(count) as f64) } else { 0.0 },
            );
        let controls = [(); 4].map(|()| center.map(|value| value + rng.random_range(-1.0..1.0)));
        Bezier::new(controls).expect("the points are finite")
    };
    (0..count).map(cubic).collect()
}

fn terrain(x: f64, y: f64) -> [f64; 3] {
    [x, y, 0.2 * (1.3 * x).sin() * (1.7 * y).cos()]
}

fn among_curves<const D: usize>(count: usize) -> Job {
    let curves = cubics::<D>(count);
    Box::new(move || Ok(CurveIndex::new(&curves, DEVIATION)?.mutual_intersections()?.total_len()))
}

/// As many bicubic patches as curves, each trimmed to a diamond.
fn on_patches(count: usize) -> Job {
    let diamond =
        Polygon::new([[0.5, 0.0], [1.0, 0.5], [0.5, 1.0], [0.0, 0.5]]).expect("it is finite");
    let patch = |index: usize| {
        let steps = |first: usize| [0.0, 1.0, 2.0, 3.0].map(|step| first as f64 + step / 3.0);
        let rows =
            steps(index / side(count)).map(|y| steps(index % side(count)).map(|x| terrain(x, y)));
        Trimmed::new(BezierPatch::new(rows).expect("the points are finite"), diamond.clone())
    };
    let (patches, curves): (Vec<_>, _) = ((0..count).map(patch).collect(), cubics(count));
    Box::new(move || {
        Ok(SurfaceIndex::new(&patches, DEVIATION)?.intersections_batch(&curves)?.total_len())
    })
}

/// 32 triangles for each curve.
fn mesh(count: usize) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
    let row = 4 * side(count) as u32 + 1;
    let vertex = |index: u32| terrain(f64::from(index % row) / 4.0, f64::from(index / row) / 4.0);
    let vertices: Vec<[f64; 3]> = (0..row * row).map(vertex).collect();
    let corners = (0..row * (row - 1)).filter(|index| index % row < row - 1);
    let faces: Vec<[u32; 3]> =
        corners.flat_map(|at| [[at, at + 1, at + row + 1], [at, at + row + 1, at + row]]).collect();
    (vertices, faces)
}

fn on_a_mesh(count: usize) -> Job {
    let (curves, (vertices, faces)) = (cubics(count), mesh(count));
    Box::new(move || {
        Ok(Surface::new(&vertices, &faces)?
            .curve_intersections_batch(&curves, DEVIATION)?
            .total_len())
    })
}

/// The search alone, since much of building a `Surface` is on one thread.
fn on_a_built_mesh(count: usize) -> Job {
    let (curves, (vertices, faces)) = (cubics(count), mesh(count));
    let surface = Surface::new(vertices, faces).expect("the vertices are finite");
    Box::new(move || Ok(surface.curve_intersections_batch(&curves, DEVIATION)?.total_len()))
}

fn jobs(criterion: &mut Criterion) {
    let jobs = [
        ("plane", among_curves::<2> as fn(usize) -> Job),
        ("space", among_curves::<3>),
        ("patches", on_patches),
        ("mesh", on_a_mesh),
        ("built", on_a_built_mesh),
    ];
    for (name, make) in jobs {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        for (count, threads) in [(USUAL, 1), (10 * USUAL, 1), (10 * USUAL, 2)] {
            let pool = pool(threads);
            let mut job = None;
            group.bench_function(BenchmarkId::new(count.to_string(), threads), |bencher| {
                let job = job.get_or_insert_with(|| {
                    let job = make(count);
                    eprintln!("\n{} intersections", job().expect("the search converges"));
                    job
                });
                bencher.iter(|| pool.install(&*job));
            });
        }
    }
}

fn contacts(criterion: &mut Criterion) {
    let circle = CircularArc::circle([0.0, 0.0], 1.0);
    let index = CurveIndex::new([circle], DEVIATION).expect("the circle is finite");
    let queries: [(&str, &dyn Curve<2>); 3] = [
        ("crossing", &Segment::new([0.1, 0.2], [1.0, 2.0])),
        ("tangency", &Segment::new([1.4, 0.2], [-1.0, 2.0])),
        ("stretch", &CircularArc::new([0.0, 0.0], 1.0, 0.3, TAU / 4.0)),
    ];
    let mut group = criterion.benchmark_group("contacts");
    for (name, query) in queries {
        assert_eq!(index.intersections(&query).map(|found| found.len()), Ok(1));
        group.bench_function(name, |bencher| bencher.iter(|| index.intersections(&query)));
    }
}

fn main() {
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100));
    let mut criterion = quick.measurement_time(Duration::from_millis(500)).configure_from_args();
    jobs(&mut criterion);
    contacts(&mut criterion);
    criterion.final_summary();
}
