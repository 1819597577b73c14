//! A shape of your own, from three methods: the part of a disc that a radar's beam sweeps.

mod support;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use orthant::{Aabb, Circle, Coverage, PackedQuadtree, Point, Segment, Shape, Vector, check_shape};
use support::picture::{BLUE, GREY, INK, ORANGE, Picture};
use support::progress::step;
use support::{Xy, geojson, random};

/// A sector of a disc. Its boundary is in one piece: two straight arms and an arc.
struct Sector {
    disc: Circle,
    heading: f64,
    half_angle: f64,
}

impl Sector {
    /// The point of the rim at an angle from the heading.
    fn rim(&self, turn: f64) -> Point<f64, 2> {
        let (sin, cos) = (self.heading + turn).sin_cos();
        self.disc.center() + Vector::new([cos, sin]) * self.disc.radius()
    }
}

impl Shape for Sector {
    fn contains_point(&self, point: Point<f64, 2>) -> bool {
        let (offset, (sin, cos)) = (point - self.disc.center(), self.heading.sin_cos());
        let is_ahead =
            offset.dot(Vector::new([cos, sin])) >= offset.length() * self.half_angle.cos();
        is_ahead && self.disc.contains_point(point)
    }

    // The whole rim stands in for the arc, since a needless `true` costs only time.
    fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
        let arm = |turn| Segment::new(self.disc.center(), self.rim(turn));
        self.disc.intersects_segment(segment)
            || arm(self.half_angle).intersects(&segment)
            || arm(-self.half_angle).intersects(&segment)
    }

    fn edge_point(&self) -> Point<f64, 2> {
        self.disc.center()
    }
}

/// Searches points by a shape that is defined by three methods.
#[derive(Parser)]
struct Arguments {
    /// A GeoJSON file whose points to search, in place of generated ones.
    #[arg(value_name = "POINTS.geojson")]
    points: Option<PathBuf>,
    /// Draw the shape, the points found, and the leaves that were tested.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<()> {
    let points = match &arguments.points {
        Some(path) => step("read", || geojson::read_points(path))?,
        None => random::settlements(30_000),
    };
    let tree = step("build", || PackedQuadtree::builder().bucket_size(32).build(&points))?;
    let bounds = tree.bounds().filter(|bounds| bounds.min() != bounds.max());
    let bounds = bounds.context("the input needs two different points at least")?;
    let radius = 0.45 * bounds.size()[0].max(bounds.size()[1]);
    let sector =
        Sector { disc: Circle::new(bounds.center(), radius), heading: 0.6, half_angle: 2.2 };

    // In a real program this belongs in a unit test.
    step("check", || check_shape(&sector, sector.disc.bounds()))?;

    let found: Vec<u32> = step("search", || tree.range(&sector).collect());
    let stats = tree.search_stats(&sector);
    let mut out = io::stdout().lock();
    writeln!(out, "The sector holds {} of {} points.", found.len(), points.len())?;
    writeln!(
        out,
        "{} cells were taken whole, and {} points were tested.",
        stats.cells_covered, stats.points_tested
    )?;

    let Some(path) = &arguments.svg else { return Ok(()) };
    let inputs = support::given([&arguments.points]);
    draw(&tree, &sector, bounds, found.iter().map(|&id| points[id as usize])).save(path, &inputs)
}

fn draw(
    tree: &PackedQuadtree,
    sector: &Sector,
    bounds: Aabb<f64, 2>,
    found: impl Iterator<Item = Xy>,
) -> Picture {
    let caption =
        "Blue: the points in the sector. Orange: the only leaves whose points were tested.";
    let mut picture = Picture::new(bounds.union(&sector.disc.bounds()), caption);
    picture.dots(tree.iter().map(|(_, point)| point), GREY, 1.5);
    picture.dots(found, BLUE, 2.0);
    let leaves = tree.cells().filter(|cell| cell.is_leaf()).map(|leaf| leaf.bounds());
    picture.boxes(leaves.filter(|&leaf| sector.classify(leaf) == Coverage::Partial), ORANGE, 1.0);
    let arc = (-50..=50).map(|step| sector.rim(sector.half_angle * f64::from(step) / 50.0));
    let apex = [sector.disc.center()];
    picture.lines([apex.into_iter().chain(arc).chain(apex)], INK, 1.5);
    picture
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
