//! Places the points for a meshless solver round one body or several.

mod support;

use std::f64::consts::TAU;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::{ArgGroup, Parser};
use orthant::{Aabb, Polygon};
// With the `mesh` feature, this is `orthant::mesh`.
use orthant_mesh::{CloudPoint, PointCloud, PointKind, airfoil};
use support::numbers;
use support::picture::{BLUE, GREY, INK, ORANGE, Picture};
use support::progress::step;

/// Prints the CSV `x,y` of a point cloud round some outlines. With no files it makes up an airfoil.
#[derive(Parser)]
#[command(group = ArgGroup::new("region").args(["near", "within"]).multiple(true))]
struct Arguments {
    /// A title and then `x y` on each line, in Selig or Lednicer order.
    #[arg(value_name = "OUTLINE.dat")]
    outlines: Vec<PathBuf>,
    /// The box to fill [default: a square four times as wide as the bodies].
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = numbers::rectangle, allow_hyphen_values = true)]
    domain: Option<Aabb<f64, 2>>,
    /// Split the cells within this distance of an outline down to --level.
    #[arg(long, value_name = "DISTANCE", requires = "level")]
    near: Option<f64>,
    /// Split the cells that this box touches down to --level.
    #[arg(long, value_name = "X0,Y0,X1,Y1", requires = "level", value_parser = numbers::rectangle, allow_hyphen_values = true)]
    within: Option<Aabb<f64, 2>>,
    /// How many times the domain is halved to make the cells of --near and --within.
    #[arg(long, requires = "region")]
    level: Option<u8>,
    /// Drop the field points that are this near to an outline.
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0)]
    gap: f64,
    /// Add the columns `kind,level,neighbors`, the last being row numbers from 0.
    #[arg(long)]
    stencils: bool,
    /// Draw the cells and the points.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<()> {
    let inputs: Vec<&Path> = arguments.outlines.iter().map(AsRef::as_ref).collect();
    let bodies = match inputs[..] {
        [] => vec![wing()?],
        _ => inputs.iter().map(airfoil::read).collect::<Result<_, _>>()?,
    };

    let mut builder = PointCloud::builder().min_gap(arguments.gap);
    if let Some(domain) = arguments.domain {
        builder = builder.domain(domain);
    }
    if let Some((distance, level)) = arguments.near.zip(arguments.level) {
        builder = builder.refine_near_bodies(distance, level);
    }
    if let Some((region, level)) = arguments.within.zip(arguments.level) {
        builder = builder.refine_within(region, level);
    }
    let cloud = step("build", || builder.build(&bodies))?;
    eprintln!("{} points from {} leaves", cloud.points().len(), cloud.cells().leaf_count());

    if let Some(path) = &arguments.svg {
        draw(&cloud, &bodies).save(path, &inputs)?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "x,y{}", if arguments.stencils { ",kind,level,neighbors" } else { "" })?;
    for point in cloud.points() {
        let more = if arguments.stencils { stencil(point) } else { String::new() };
        writeln!(out, "{},{}{more}", point.position().x(), point.position().y())?;
    }
    Ok(out.flush()?)
}

fn stencil(point: CloudPoint) -> String {
    let kind = if point.kind() == PointKind::Field { "field" } else { "boundary" };
    let neighbors: Vec<String> = point.neighbors().iter().map(u32::to_string).collect();
    format!(",{kind},{},{}", point.level(), neighbors.join(" "))
}

/// A cambered teardrop of unit chord.
fn wing() -> Result<Polygon> {
    let vertex = |step: u32| {
        let angle = TAU * f64::from(step) / 80.0;
        let x = 0.5 + 0.5 * angle.cos();
        [x, 0.2 * x * (1.0 - x) + 0.12 * angle.sin() * (1.0 - x).sqrt()]
    };
    Ok(Polygon::new((0..80).map(vertex).collect::<Vec<_>>())?)
}

/// The domain, or if the bodies would be small in that, their surroundings.
fn draw(cloud: &PointCloud, bodies: &[Polygon]) -> Picture {
    let domain = cloud.cells().domain();
    let around = bodies.iter().filter_map(Polygon::bounds).reduce(|all, next| all.union(&next));
    let close_up = around.map(|bounds| bounds.grown(0.3 * bounds.size().length()));
    let window = close_up.filter(|window| window.size().length() < 0.6 * domain.size().length());
    let caption = format!(
        "{} points{}. Boundary points are orange, and field points blue.",
        cloud.points().len(),
        if window.is_some() { ", seen close to the bodies" } else { "" }
    );
    let window = window.unwrap_or(domain);
    let mut picture = Picture::new(window, &caption);

    let clamp = |corner: orthant::Point<f64, 2>| {
        [0, 1].map(|i| corner[i].clamp(window.min()[i], window.max()[i]))
    };
    let cells =
        cloud.cells().leaves().map(|leaf| leaf.bounds()).filter(|cell| cell.intersects(&window));
    picture.boxes(cells.map(|cell| Aabb::new(clamp(cell.min()), clamp(cell.max()))), GREY, 0.6);
    for body in bodies {
        let rings = || body.rings().map(|ring| ring.iter().copied());
        picture.fill(rings(), INK, 0.15);
        picture.lines(rings(), INK, 0.8);
    }
    for (is_field, color) in [(true, BLUE), (false, ORANGE)] {
        let points = cloud.points().filter(|point| (point.kind() == PointKind::Field) == is_field);
        picture.dots(
            points.map(|point| point.position()).filter(|&at| window.contains_point(at)),
            color,
            3.0,
        );
    }
    picture
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
