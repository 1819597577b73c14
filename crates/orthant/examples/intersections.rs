//! Counts the pairs of segments that meet, and the points where they do.

mod support;

use std::f64::consts::TAU;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use orthant::sweep::{
    LayerPoint, Sweep, intersecting_pairs, intersecting_pairs_between, intersection_points_between,
};
use orthant::{Point, Segment};
use support::picture::{self, BLUE, GREEN, ORANGE, Picture};
use support::progress::step;
use support::segments::{self, Layer};

/// Prints `pairs N`, the pairs of segments that meet, and `points N`, the distinct points where they
/// do. Both are exact. With no file it makes up its input.
#[derive(Parser)]
struct Arguments {
    /// GeoJSON lines and polygons, or text with `x1 y1 x2 y2` on each line.
    #[arg(value_name = "FILE")]
    first: Option<PathBuf>,
    /// A second layer. Only meetings between the two files then count.
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    /// Draw the segments, and mark the points.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<()> {
    let inputs = support::given([&arguments.first, &arguments.second]);
    let mut layers = inputs.iter().copied().map(read).collect::<Result<Vec<Layer>>>()?;
    if layers.is_empty() {
        layers.push(chords(13));
    }

    let (pairs, points) = match &layers[..] {
        [first, second] => between(first, second)?,
        _ => within(&layers[0])?,
    };
    if let Some(path) = &arguments.svg {
        draw(&layers, &points).save(path, &inputs)?;
    }
    Ok(writeln!(io::stdout(), "pairs {pairs}\npoints {}", points.len())?)
}

fn read(path: &Path) -> Result<Layer> {
    let layer = step("read", || segments::read(path))?;
    if layer.is_empty() {
        eprintln!("warning: {} has no segments", path.display());
    }
    Ok(layer)
}

/// The number of pairs, and the points.
type Meetings = (usize, Vec<Point<f64, 2>>);

fn within(layer: &Layer) -> Result<Meetings> {
    let pairs = step("pairs", || intersecting_pairs(layer))?.len();
    let sweep = Sweep::new(layer)?;
    Ok((pairs, step("points", || sweep.map(|point| point.position()).collect())))
}

fn between(first: &Layer, second: &Layer) -> Result<Meetings> {
    let pairs = step("pairs", || intersecting_pairs_between(first, second))?.len();
    let points = step("points", || intersection_points_between(first, second))?;
    Ok((pairs, points.iter().map(LayerPoint::position).collect()))
}

/// Every side and diagonal of a regular polygon.
fn chords(corners: u32) -> Layer {
    let corner = |index: u32| (TAU * f64::from(index) / f64::from(corners)).sin_cos();
    let from = |one: u32| (0..one).map(move |other| Segment::new(corner(one), corner(other)));
    (0..corners).flat_map(from).collect()
}

fn draw(layers: &[Layer], points: &[Point<f64, 2>]) -> Picture {
    let ends = layers.iter().flatten().flat_map(|segment| [segment.start(), segment.end()]);
    let window = picture::window(ends);
    let who = if layers.len() == 1 { "segments" } else { "the blue and the green layer" };
    let mut picture = Picture::new(window, &format!("{} points where {who} meet", points.len()));
    for (layer, color) in layers.iter().zip([BLUE, GREEN]) {
        picture.segments(layer.iter().copied(), color, 0.7);
    }
    let size = (200.0 / (points.len() as f64).sqrt()).clamp(1.5, 6.0);
    picture.dots(points.iter().copied(), ORANGE, size);
    picture
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
