//! Counts the points in each polygon of a map, with one join.

mod support;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use orthant::{Groups, PackedQuadtree, Polygon};
use support::geojson::{self, Feature};
use support::picture::{self, BLUE, GREY, INK, ORANGE, Picture};
use support::progress::step;
use support::{Xy, random};

/// Counts the points in or on each polygon feature, and prints the CSV `feature,points`. With no
/// files it makes up its input.
#[derive(Parser)]
struct Arguments {
    /// Point and multi-point features.
    #[arg(value_name = "POINTS.geojson", requires = "polygons")]
    points: Option<PathBuf>,
    /// Polygon and multi-polygon features.
    #[arg(value_name = "POLYGONS.geojson")]
    polygons: Option<PathBuf>,
    /// Join on a GPU. It needs `--features gpu`.
    #[arg(long)]
    gpu: bool,
    /// Draw the polygons, shaded by their counts, and the points.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<()> {
    let inputs = support::given([&arguments.points, &arguments.polygons]);
    let (points, features) = match inputs[..] {
        [points, polygons] => (
            step("read points", || geojson::read_points(points))?,
            step("read polygons", || geojson::read_polygons(polygons))?,
        ),
        _ => (random::settlements(20_000), flower_beds()),
    };

    let regions = features.iter().flat_map(|feature| &feature.regions);
    let polygons = regions.map(Polygon::from_rings).collect::<Result<Vec<_>, _>>()?;
    let tree = step("build", || PackedQuadtree::new(&points))?;
    let hits = match arguments.gpu {
        true => join_on_gpu(&tree, &polygons)?,
        false => step("join", || tree.join(&polygons)),
    };

    // A feature is the union of its polygons. Each is joined by itself, because in one `Polygon`
    // overlaps would cancel, and a point that is in several counts once.
    let mut groups = hits.iter();
    let ids_of = |feature: &Feature| {
        let mut ids: Vec<u32> =
            groups.by_ref().take(feature.regions.len()).flatten().copied().collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    };
    let found: Vec<Vec<u32>> = features.iter().map(ids_of).collect();

    if let Some(path) = &arguments.svg {
        draw(&points, &features, &found).save(path, &inputs)?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "feature,points")?;
    for (feature, ids) in found.iter().enumerate() {
        writeln!(out, "{feature},{}", ids.len())?;
    }
    Ok(out.flush()?)
}

#[cfg(feature = "gpu")]
fn join_on_gpu(tree: &PackedQuadtree, polygons: &[Polygon]) -> Result<Groups<u32>> {
    let gpu = step("open the GPU", orthant::gpu::Gpu::new)?;
    let kind = if gpu.is_software() { ", which is software" } else { "" };
    eprintln!("adapter: {}{kind}", gpu.adapter_name());
    let uploaded = step("upload", || gpu.upload(tree))?;
    let joined = step("join", || uploaded.join(polygons))?;
    let (handed_back, tested) = (joined.stats.points_handed_back, joined.stats.points_tested);
    eprintln!("handed back to the CPU: {handed_back} of {tested} point tests");
    Ok(joined.found)
}

#[cfg(not(feature = "gpu"))]
fn join_on_gpu(_: &PackedQuadtree, _: &[Polygon]) -> Result<Groups<u32>> {
    anyhow::bail!("--gpu needs the example to be built with --features gpu")
}

/// Sixteen flowers, each with a hole.
fn flower_beds() -> Vec<Feature> {
    let bed = |index: u32| {
        let center = [index % 4, index / 4].map(|step| 0.125 + 0.25 * f64::from(step));
        let rings =
            vec![random::flower(center, 0.12, 3 + index % 6), random::flower(center, 0.03, 0)];
        Feature { regions: vec![rings], ..Feature::default() }
    };
    (0..16).map(bed).collect()
}

fn draw(points: &[Xy], features: &[Feature], found: &[Vec<u32>]) -> Picture {
    let vertices = features.iter().flat_map(|feature| feature.regions.iter().flatten().flatten());
    let window = picture::window(points.iter().chain(vertices).copied());
    let most = found.iter().map(Vec::len).max().unwrap_or(0);
    let caption =
        format!("Darker polygons hold more points, up to {most}. Orange points are in none.");
    let mut picture = Picture::new(window, &caption);

    let mut is_found = vec![false; points.len()];
    for (feature, ids) in features.iter().zip(found) {
        for region in &feature.regions {
            let rings = || region.iter().map(|ring| ring.iter().chain(ring.first()).copied());
            picture.fill(
                rings(),
                BLUE,
                0.05 + 0.6 * (ids.len() as f64 / most.max(1) as f64).sqrt(),
            );
            picture.lines(rings(), GREY, 0.5);
        }
        ids.iter().for_each(|&id| is_found[id as usize] = true);
    }
    for (wanted, color) in [(true, INK), (false, ORANGE)] {
        let chosen = points.iter().zip(&is_found).filter(|&(_, &is_found)| is_found == wanted);
        picture.dots(chosen.map(|(&point, _)| point), color, 1.5);
    }
    picture
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
