//! Distances, ray casts and inside tests against a triangle mesh.

mod support;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use orthant::skd::{Hit, Surface};
use orthant::{Point, Ray};
use rand::RngExt;
use support::picture::{self, BLUE, GREEN, GREY, ORANGE, Picture};
use support::progress::step;
use support::solids::{Mesh, from_above, outline};
use support::{obj, random, table, text};

const COLUMNS: [&str; 6] = ["x", "y", "z", "dx", "dy", "dz"];

/// For each query, prints the distance from its point to the surface, where its ray first hits the
/// surface, and whether the point is inside or on it: the CSV `distance,ray_t,inside`. With no files
/// it makes up its input.
#[derive(Parser)]
struct Arguments {
    /// The surface. All the objects of the file count as one.
    #[arg(value_name = "SURFACE.obj", requires = "queries")]
    surface: Option<PathBuf>,
    /// A point and a direction a row, in columns named x, y, z, dx, dy and dz.
    #[arg(value_name = "QUERIES.csv")]
    queries: Option<PathBuf>,
    /// Draw the surface from above, with the points and the rays that hit it.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<()> {
    let inputs = support::given([&arguments.surface, &arguments.queries]);
    let (mesh, rows) = match inputs[..] {
        [surface, queries] => (
            step("read surface", || obj::read(surface))?,
            step("read queries", || text::read(queries, |bytes| table::parse(bytes, COLUMNS)))?,
        ),
        _ => (Mesh::ring(24), made_up_queries()),
    };
    let rays: Vec<Ray<f64, 3>> =
        rows.iter().map(|&[x, y, z, dx, dy, dz]| Ray::new([x, y, z], [dx, dy, dz])).collect();
    let points: Vec<_> = rays.iter().map(Ray::origin).collect();

    let surface = step("build", || Surface::new(&mesh.vertices, &mesh.faces))?;
    let one_sided = step("doubled faces", || without_doubled_faces(&mesh, &surface))?;
    let solid = one_sided.as_ref().unwrap_or(&surface);
    if !solid.is_closed() {
        eprintln!("the surface has gaps: inside means a winding number above one half");
    } else if has_no_volume(&mesh) && one_sided.is_none() {
        eprintln!("the faces enclose no volume: if they are doubled, each cancels its back");
    }
    let nearest = step("nearest points", || surface.tree().nearest_batch(&points));
    let hits = step("rays", || surface.tree().first_hit_batch(&rays));
    let inside: Vec<bool> =
        step("inside", || points.iter().map(|&point| solid.contains_point(point)).collect());

    if let Some(path) = &arguments.svg {
        draw(&mesh, &rays, &hits, &inside).save(path, &inputs)?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let field = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    writeln!(out, "distance,ray_t,inside")?;
    for ((nearest, hit), &is_inside) in nearest.iter().zip(&hits).zip(&inside) {
        let (distance, t) = (nearest.map(|found| found.distance), hit.map(|hit| hit.t));
        writeln!(out, "{},{},{}", field(distance), field(t), u8::from(is_inside))?;
    }
    Ok(out.flush()?)
}

/// A face and its back cancel, and leave a solid with no inside. This is the surface with each face
/// once, if that is closed or every face was doubled. Otherwise the faces may be where two solids
/// touch, and are meant to cancel.
fn without_doubled_faces(mesh: &Mesh, surface: &Surface) -> Result<Option<Surface>> {
    let doubled = surface.doubled_faces();
    let Some(&(first, copy)) = doubled.first() else { return Ok(None) };
    let copies: HashSet<u32> = doubled.iter().map(|&(_, copy)| copy).collect();
    let faces = (0..).zip(&mesh.faces).filter(|(id, _)| !copies.contains(id));
    let once = Surface::new(&mesh.vertices, Vec::from_iter(faces.map(|(_, &face)| face)))?;
    let is_better = once.is_closed() || 2 * copies.len() >= mesh.faces.len();
    let effect = if is_better { "each counts once" } else { "those back to back cancel" };
    eprintln!(
        "doubled faces: {}, such as triangles {} and {}; for inside and outside, {effect}",
        doubled.len(),
        first + 1,
        copy + 1
    );
    Ok(is_better.then_some(once))
}

/// Whether the cones from one vertex to the faces cancel, to rounding.
fn has_no_volume(mesh: &Mesh) -> bool {
    let apex = Point::new(mesh.vertices[mesh.faces[0][0] as usize]);
    let cones = mesh.triangles().map(|triangle| {
        let [a, b, c] = triangle.vertices().map(|vertex| vertex - apex);
        let term = |i: usize, j: usize, k: usize| a[i] * (b[j] * c[k] - b[k] * c[j]);
        term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)
    });
    let (net, gross) =
        cones.fold((0.0, 0.0), |(net, gross), cone| (net + cone, gross + cone.abs()));
    f64::abs(net) <= 1e-9 * gross
}

/// Level rays from points halfway up the unit cube.
fn made_up_queries() -> Vec<[f64; 6]> {
    let draws = random::rng(3).random_iter().take(100);
    draws.map(|[x, y, dx, dy]: [f64; 4]| [x, y, 0.5, dx - 0.5, dy - 0.5, 0.0]).collect()
}

fn draw(mesh: &Mesh, rays: &[Ray<f64, 3>], hits: &[Option<Hit>], inside: &[bool]) -> Picture {
    let points = rays.iter().map(|ray| from_above(ray.origin()));
    let window = picture::window(mesh.triangles().flat_map(outline).chain(points.clone()));
    let caption = "From above. Blue points are inside, orange ones outside. Green rays end at their first hits.";
    let mut picture = Picture::new(window, caption);

    picture.lines(mesh.triangles().map(outline), GREY, 0.3);
    let flights = rays
        .iter()
        .zip(hits)
        .filter_map(|(ray, &hit)| Some([ray.origin(), ray.point_at(hit?.t)].map(from_above)));
    picture.lines(flights, GREEN, 1.0);
    for (wanted, color) in [(true, BLUE), (false, ORANGE)] {
        let chosen = points.clone().zip(inside).filter(|&(_, &is_inside)| is_inside == wanted);
        picture.dots(chosen.map(|(point, _)| point), color, 6.0);
    }
    picture
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
