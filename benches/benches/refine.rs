//! Adaptive refinement at a usual size and at ten times that, on one thread and on two, and against
//! a search of the tree for every cell.

use std::array;
use std::f64::consts::TAU;
use std::io;
use std::sync::LazyLock;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use orthant::mesh::refine::{Balance, Class, CutRule, Grid, Refinement};
use orthant::{Aabb, Polygon, SkdTree, Surface, Triangle};
use orthant_benches::pool;
use orthant_benches::skd::meshes;

const LEVEL: u8 = 4;
const PLANE_LEVEL: u8 = 10;

/// Ten times the elements, and base cells enough for ten times the leaves.
struct Size {
    name: &'static str,
    elements: usize,
    cells_in_space: usize,
    cells_in_plane: usize,
}

const SIZES: [Size; 2] = [
    Size { name: "usual", elements: 100_000, cells_in_space: 12, cells_in_plane: 10 },
    Size { name: "tenfold", elements: 1_000_000, cells_in_space: 38, cells_in_plane: 100 },
];

fn grid<const D: usize>(cells: usize) -> Grid<D> {
    Grid::uniform(Aabb::new([-1.25; D], [1.25; D]), [cells; D]).expect("the box has room")
}

/// A bumpy ball, less so many of its triangles.
fn ball(triangles: usize, missing: usize) -> Surface {
    SkdTree::new(&meshes::bumpy(triangles)[missing..]).expect("the vertices are finite").into()
}

/// Two cones on one circle, of slivers that each reach from the rim to a tip.
fn cones(triangles: usize) -> Surface {
    let sides = triangles / 2;
    let rim = |index: usize| {
        let (sine, cosine) = (TAU * (index % sides) as f64 / sides as f64).sin_cos();
        [cosine, sine, 0.0]
    };
    let pair = |index: usize| {
        let (a, b) = (rim(index), rim(index + 1));
        [Triangle::new(a, b, [0.0, 0.0, 1.0]), Triangle::new(b, a, [0.0, 0.0, -1.0])]
    };
    let slivers: Vec<_> = (0..sides).flat_map(pair).collect();
    SkdTree::new(slivers).expect("the vertices are finite").into()
}

fn bumpy_ring(vertices: usize) -> Polygon {
    let vertex = |index: usize| {
        let angle = TAU * index as f64 / vertices as f64;
        let radius = 1.0 + 0.15 * (6.0 * angle).sin() + 0.02 * (200.0 * angle).sin();
        [radius * angle.cos(), radius * angle.sin()]
    };
    Polygon::new((0..vertices).map(vertex).collect::<Vec<_>>()).expect("the vertices are finite")
}

/// The paper's method: the class of each leaf, from a search for each cell and a ray for each leaf.
fn search_every_cell(surface: &Surface, cell: Aabb<f64, 3>, levels: u8, classes: &mut Vec<Class>) {
    match surface.tree().intersecting(&cell).next() {
        None if surface.contains_point(cell.center()) => classes.push(Class::Inside),
        None => classes.push(Class::Outside),
        Some(_) if levels == 0 => classes.push(Class::Cut),
        Some(_) => (0..8).for_each(|child: usize| {
            let corner = array::from_fn(|axis| [cell.min(), cell.max()][child >> axis & 1][axis]);
            search_every_cell(surface, Aabb::new(corner, cell.center()), levels - 1, classes);
        }),
    }
}

fn classes_by_searching(grid: &Grid<3>, surface: &Surface) -> Vec<Class> {
    let ([xs, ys, zs], mut classes) = (grid.lines(), Vec::new());
    for (z, y) in zs.windows(2).flat_map(|z| ys.windows(2).map(move |y| (z, y))) {
        for x in xs.windows(2) {
            let cell = Aabb::new([x[0], y[0], z[0]], [x[1], y[1], z[1]]);
            search_every_cell(surface, cell, LEVEL, &mut classes);
        }
    }
    classes
}

/// Times a job that returns its number of leaves, which is printed.
fn time(
    criterion: &mut Criterion,
    (job, size): (&str, &Size),
    thread_counts: &[usize],
    run: impl Fn() -> usize + Sync,
) {
    let mut group = criterion.benchmark_group(format!("refine/{job}"));
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    // The first run also makes the input, which a job that is filtered out never needs.
    let first_run = LazyLock::new(|| eprintln!("{job}/{}: {} leaves", size.name, run()));
    for &threads in thread_counts {
        let pool = pool(threads);
        let id = BenchmarkId::new(size.name, format!("threads-{threads}"));
        group.bench_function(id, |bencher| {
            LazyLock::force(&first_run);
            bencher.iter(|| pool.install(&run));
        });
    }
}

fn jobs(criterion: &mut Criterion, size: &Size) {
    let [closed, open] = [0, 50].map(|missing| LazyLock::new(move || ball(size.elements, missing)));
    let (space, plain) = (grid(size.cells_in_space), Refinement::builder());
    for (job, builder, surface) in [
        ("exact", plain, &closed),
        ("quick", plain.cut_rule(CutRule::Quick), &closed),
        ("faces", plain.balance(Balance::Faces), &closed),
        ("corners", plain.balance(Balance::Corners), &closed),
        ("open", plain, &open),
    ] {
        let run = || builder.build(&space, &**surface, LEVEL).expect("it is within the limit");
        time(criterion, (job, size), &[1, 2], || run().leaf_count());
    }
    // On one grid at both sizes, because a sliver's cost grows with the cells along it.
    let (fixed, slivers) =
        (grid(SIZES[0].cells_in_space), LazyLock::new(|| cones(size.elements / 100)));
    time(criterion, ("slivers", size), &[1, 2], || {
        Refinement::new(&fixed, &*slivers, LEVEL).expect("it is within the limit").leaf_count()
    });
    let (plane, ring) = (grid(size.cells_in_plane), LazyLock::new(|| bumpy_ring(size.elements)));
    time(criterion, ("polygon", size), &[1, 2], || {
        Refinement::new(&plane, &*ring, PLANE_LEVEL).expect("it is within the limit").leaf_count()
    });

    let cells =
        LazyLock::new(|| plain.build(&space, &*closed, LEVEL).expect("it is within the limit"));
    time(criterion, ("vtk", size), &[1], || {
        cells.write_vtk_to(io::sink()).map(|()| cells.leaf_count()).expect("a sink takes all")
    });
    let agreement = LazyLock::new(|| {
        assert!(cells.leaves().map(|leaf| leaf.class()).eq(classes_by_searching(&space, &closed)));
    });
    time(criterion, ("search-every-cell", size), &[1], || {
        LazyLock::force(&agreement);
        classes_by_searching(&space, &closed).len()
    });
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    SIZES.iter().for_each(|size| jobs(&mut criterion, size));
    criterion.final_summary();
}
