//! Karunagaran's experiment: growing numbers of points and of polygons of several sizes, on the GPU
//! in its three phases, beside the CPU and a brute-force shader.

mod brute_force;

use std::f64::consts::PI;
use std::sync::LazyLock;
use std::time::Duration;

use brute_force::{BruteForce, EDGES};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, BenchmarkId, Criterion, SamplingMode};
use orthant::gpu::{Gpu, GpuQuadtree, JoinStats, wgpu};
use orthant::{PackedQuadtree, Polygon};
use orthant_benches::workloads::{Spread, wavy_ring};
use rayon::prelude::*;

/// The share of the area that a polygon covers. The last three are in the paper's ranges.
const SIZES: [(&str, f64); 4] = [("tiny", 1e-4), ("small", 0.15), ("medium", 0.45), ("large", 0.8)];
/// Longer lists of ids would measure little but the allocator.
const MOST_IDS: f64 = 2e8;

type Phase = (&'static str, fn(JoinStats) -> Duration);

const PHASES: [Phase; 3] = [
    ("upload", |stats| stats.upload_time),
    ("query", |stats| stats.query_time),
    ("read-back", |stats| stats.read_back_time),
];

struct Contenders {
    cpu: PackedQuadtree,
    gpu: GpuQuadtree,
    brute_force: BruteForce,
}

/// Wavy polygons, as far within the unit square as their size allows.
fn polygons(count: usize, area: f64) -> Vec<Polygon> {
    let radius = (area / (1.05 * PI)).sqrt();
    let play = (1.0 - 2.8 * radius).max(0.1);
    let polygon = |[x, y]: [f64; 2]| {
        let center = [x, y].map(|value| 0.5 + (value - 0.5) * play);
        Polygon::new(wavy_ring(center, radius, EDGES, 100.0 * x)).expect("the vertices are finite")
    };
    Spread::Uniform.points(count, 1).into_iter().map(polygon).collect()
}

fn bench_case(
    mut group: BenchmarkGroup<WallTime>,
    on: &Contenders,
    polygons: &[Polygon],
    ids: f64,
) {
    const WORKS: &str = "the device works";
    let on_cpu = || polygons.par_iter().map(|polygon| on.cpu.count(polygon)).collect::<Vec<_>>();
    let check_ours = LazyLock::new(|| {
        assert_eq!(on.gpu.count_each(polygons).expect(WORKS).found, on_cpu());
    });
    // In plain floats a few points near an edge go astray.
    let check_brute_force = LazyLock::new(|| {
        let mut pairs = on.brute_force.count_each(polygons).into_iter().zip(on_cpu());
        assert!(pairs.all(|(count, right)| right.abs_diff(count as usize) <= 2 + right / 10_000));
    });

    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("counts/cpu", |bencher| bencher.iter(on_cpu));
    group.bench_function("counts/brute-force", |bencher| {
        LazyLock::force(&check_brute_force);
        bencher.iter(|| on.brute_force.count_each(polygons));
    });
    let mut bench_gpu = |name: &str, join: &dyn Fn() -> JoinStats| {
        group.bench_function(format!("{name}/gpu"), |bencher| {
            LazyLock::force(&check_ours);
            bencher.iter(join);
        });
        for (phase, time) in PHASES {
            group.bench_function(format!("{name}/gpu-{phase}"), |bencher| {
                bencher.iter_custom(|laps| (0..laps).map(|_| time(join())).sum());
            });
        }
    };
    bench_gpu("counts", &|| on.gpu.count_each(polygons).expect(WORKS).stats);
    if ids <= MOST_IDS {
        bench_gpu("ids", &|| on.gpu.join(polygons).expect(WORKS).stats);
        group.bench_function("ids/cpu", |bencher| bencher.iter(|| on.cpu.join(polygons)));
    }
}

fn main() -> anyhow::Result<()> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let power_preference = wgpu::PowerPreference::HighPerformance;
    let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
    let adapter = pollster::block_on(instance.request_adapter(&options))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let gpu = Gpu::from_device(device.clone(), queue.clone())?;
    eprintln!("adapter: {}; software: {}", gpu.adapter_name(), gpu.is_software());

    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = quick.measurement_time(Duration::from_millis(500)).configure_from_args();
    for points in [10_000, 100_000, 1_000_000] {
        let cpu = PackedQuadtree::new(Spread::Uniform.points(points, 0))?;
        criterion.bench_with_input(
            BenchmarkId::new("upload-tree", points),
            &cpu,
            |bencher, tree| {
                bencher.iter(|| gpu.upload(tree).expect("the device works"));
            },
        );
        let brute_force = BruteForce::new(device.clone(), queue.clone(), &cpu);
        let contenders = Contenders { gpu: gpu.upload(&cpu)?, cpu, brute_force };
        for (count, (size, area)) in
            [10, 100, 1_000].into_iter().flat_map(|n| SIZES.map(|s| (n, s)))
        {
            let group = criterion.benchmark_group(format!("{points}-points/{count}-{size}"));
            bench_case(group, &contenders, &polygons(count, area), (points * count) as f64 * area);
        }
    }
    criterion.final_summary();
    Ok(())
}
