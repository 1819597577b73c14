//! Where curves meet each other, a trimmed patch and a triangle mesh.

mod drawing;
mod scenes;
#[path = "../support/mod.rs"]
mod support;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use orthant::skd::curves::{CurveIndex, Intersection, Meeting, SurfaceIndex};
use orthant::{Aabb, Surface};
use scenes::PlaneCurve;
use support::progress::step;
use support::text;

/// Prints each place where two curves of the plane meet. With no file it makes up its curves, and
/// also runs a coil through a trimmed patch and through a triangle mesh.
#[derive(Parser)]
struct Arguments {
    /// A Bézier curve a line, as the x and y of each control point. A # starts a remark.
    #[arg(value_name = "CURVES.txt")]
    curves: Option<PathBuf>,
    /// How far a piece may be from its curve. [default: a thousandth of the drawing's size]
    #[arg(long, allow_negative_numbers = true)]
    deviation: Option<f64>,
    /// Draw the curves and their intersections.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<()> {
    let curves = match &arguments.curves {
        Some(path) => step("read", || read(path))?,
        None => scenes::plane_curves()?,
    };
    let window = Aabb::around(curves.iter().flat_map(drawing::trace)).context("no curves")?;
    let deviation = arguments.deviation.unwrap_or((1e-3 * window.size().length()).max(1e-100));

    let index = step("build", || CurveIndex::new(&curves, deviation))?;
    let found = step("intersect", || index.mutual_intersections())?;
    let mut picture = drawing::plane(&curves, &found, window, arguments.curves.is_none());
    let mut lines = Vec::new();
    for (curve, intersection) in found.pairs() {
        lines.push(format!("curve {curve} {}", describe(intersection, "curve")));
    }

    if arguments.curves.is_none() {
        let (coil, patch, mesh) = (scenes::Coil, scenes::trimmed_patch()?, scenes::mesh());
        let on_patch = SurfaceIndex::new([&patch], deviation)?.intersections(&coil)?;
        let solid = Surface::new(&mesh.vertices, &mesh.faces)?;
        let on_mesh = solid.curve_intersections(&coil, deviation)?;
        lines.extend(on_patch.iter().map(|it| format!("the coil {}", describe(it, "patch"))));
        lines.extend(on_mesh.iter().map(|it| format!("the coil {}", describe(it, "triangle"))));
        drawing::space(&mut picture, (&patch, &on_patch), (&mesh, &on_mesh));
    }

    if let Some(path) = &arguments.svg {
        picture.save(path, arguments.curves.as_deref().as_slice())?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "intersections {}", lines.len())?;
    Ok(out.flush()?)
}

fn describe<P: Copy, const D: usize>(intersection: &Intersection<P, D>, target: &str) -> String {
    let place = |at: Meeting<P, D>| format!("t = {:.9} {:.9?}", at.t, at.point.coords());
    let (id, start) = (intersection.start().id, place(intersection.start()));
    match *intersection {
        Intersection::Tangency(_) => format!("is tangent to {target} {id} at {start}"),
        Intersection::Stretch(_, end) => {
            format!("lies on {target} {id} from {start} to {}", place(end))
        }
        _ => format!("meets {target} {id} at {start}"),
    }
}

fn read(path: &Path) -> Result<Vec<PlaneCurve>> {
    let curves = text::read(path, support::curves::parse)?;
    Ok(curves.into_iter().map(|curve| Box::new(curve) as PlaneCurve).collect())
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
