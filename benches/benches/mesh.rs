//! Meshes of the size of Dyer's headline: indexing, selecting and reading, each beside its baseline,
//! and how they grow. All on one thread.

use std::cell::LazyCell;
use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use criterion::measurement::WallTime;
use criterion::{BatchSize, BenchmarkGroup, Criterion, SamplingMode};
use orthant::Polygon;
use orthant::mesh::{Mesh, MeshIndex, SelectionRule, fort14};
use orthant_benches::mesh::baselines::{Scan, element_boxes, split_and_parse};
use orthant_benches::mesh::{Numbering, lattice};
use orthant_benches::on_one_thread;
use orthant_benches::workloads::{Spread, size_holding, wavy_ring};
use rstar::RTree;

const HEADLINE_NODES: usize = 5_000_000;

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> Group<'a> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

/// Times `work` on a fresh input, leaving out the making of that and the freeing of the result.
fn bench<I, O>(group: &mut Group<'_>, name: &str, input: impl Fn() -> I, work: impl Fn(I) -> O) {
    group.bench_function(name, |bencher| {
        bencher.iter_batched(&input, &work, BatchSize::PerIteration)
    });
}

fn as_text(mesh: &Mesh) -> String {
    let mut bytes = Vec::new();
    fort14::write_to(mesh, &mut bytes).expect("a vector takes any bytes");
    String::from_utf8(bytes).expect("the title is empty")
}

fn read(text: &str) -> Mesh {
    fort14::parse(text).expect("the text is sound").0
}

/// A wavy polygon that holds a hundredth of the nodes.
fn one_percent(index: &MeshIndex<'_>, edges: usize) -> Polygon {
    let wavy =
        |radius| Polygon::new(wavy_ring([0.4, 0.6], radius, edges, 0.0)).expect("it is finite");
    wavy(size_holding(index.mesh().points().len() / 100, |radius| {
        index.nodes_in(&wavy(radius)).len()
    }))
}

/// Both sides give ascending ids in a reused vector.
fn select(index: &MeshIndex<'_>, polygon: &Polygon, rule: SelectionRule, ids: &mut Vec<u32>) {
    ids.clear();
    ids.extend(index.elements_in(polygon, rule).iter());
    black_box(ids);
}

fn headline(criterion: &mut Criterion, name: &str, numbering: Numbering) {
    let mesh = LazyCell::new(|| lattice(HEADLINE_NODES, numbering));
    let (index, text) = (LazyCell::new(|| MeshIndex::new(&mesh)), LazyCell::new(|| as_text(&mesh)));
    let (mut group, mut ids) = (group(criterion, name), Vec::new());

    bench(&mut group, "index/orthant", || &*mesh, MeshIndex::new);
    bench(&mut group, "index/rstar", || element_boxes(&mesh), RTree::bulk_load);
    bench(&mut group, "read/orthant", || text.as_str(), read);
    bench(
        &mut group,
        "read/split",
        || text.as_str(),
        |text| split_and_parse(text).expect("it is sound"),
    );

    for edges in [8, 100] {
        let polygon = LazyCell::new(|| one_percent(&index, edges));
        for (name, rule) in
            [("orthant", SelectionRule::AnyNode), ("touching", SelectionRule::Touching)]
        {
            group.bench_function(format!("select-{edges}/{name}"), |bencher| {
                let (index, polygon) = (&*index, &*polygon);
                bencher.iter(|| select(index, polygon, rule, &mut ids));
            });
        }
        group.bench_function(format!("select-{edges}/scan"), |bencher| {
            let (mut scan, polygon) = (Scan::new(&mesh), &*polygon);
            bencher.iter(|| {
                ids.clear();
                scan.select(polygon, black_box(&mut ids));
            });
            assert!(
                index.elements_in(polygon, SelectionRule::AnyNode).iter().eq(ids.iter().copied())
            );
        });
    }

    let selection =
        LazyCell::new(|| index.elements_in(&one_percent(&index, 100), SelectionRule::AnyNode));
    bench(&mut group, "extract", || &*selection, |selection| index.extract(selection));
    let places = Spread::Uniform.points(10_000, 0);
    bench(
        &mut group,
        "locate-10000",
        || &*index,
        |index| places.iter().filter_map(|&at| index.element_at(at)).count(),
    );
}

/// From a tenth of the headline's size to all of it.
fn growth(criterion: &mut Criterion) {
    for nodes in [500_000, 1_600_000, HEADLINE_NODES] {
        let mesh = LazyCell::new(|| lattice(nodes, Numbering::Rows));
        let text = LazyCell::new(|| as_text(&mesh));
        let prepared = LazyCell::new(|| {
            let index = MeshIndex::new(&mesh);
            eprintln!(
                "the index takes {:.1} bytes a node",
                index.heap_bytes() as f64 / nodes as f64
            );
            (one_percent(&index, 100), index)
        });
        let (mut group, mut ids) = (group(criterion, &format!("growth/{nodes}")), Vec::new());
        bench(&mut group, "read", || text.as_str(), read);
        bench(&mut group, "index", || &*mesh, MeshIndex::new);
        group.bench_function("select", |bencher| {
            let (polygon, index) = &*prepared;
            bencher.iter(|| select(index, polygon, SelectionRule::AnyNode, &mut ids));
        });
    }
}

fn main() -> Result<()> {
    on_one_thread(|| {
        let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
        let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
        headline(&mut criterion, "rows", Numbering::Rows);
        headline(&mut criterion, "shuffled", Numbering::Shuffled);
        growth(&mut criterion);
        criterion.final_summary();
        Ok(())
    })
}
