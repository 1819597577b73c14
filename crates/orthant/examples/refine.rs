//! A grid refined round a triangle mesh, with its leaves classed as inside, outside or cut.

mod support;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use orthant::{Aabb, Point, Surface, Triangle, Vector};
use orthant_mesh::refine::{Balance, Class, CutRule, Grid, Leaf, Refinement};
use support::picture::{BLUE, INK, ORANGE, Picture};
use support::progress::step;
use support::solids::{Mesh, from_above};
use support::{Xy, obj};

/// The least room between the surface and the grid's sides, over the surface's longest side.
const MARGIN: f64 = 0.05;

/// Refines a grid of cubes round a surface, and prints the leaves of each class and the bounds that
/// they put on the volume. With no file it makes up a surface.
#[derive(Parser)]
struct Arguments {
    /// The surface. All the objects of the file count as one.
    #[arg(value_name = "SURFACE.obj")]
    surface: Option<PathBuf>,
    /// Base cells along the surface's longest side.
    #[arg(long, default_value_t = 8, value_parser = clap::value_parser!(u16).range(1..))]
    cells: u16,
    /// How many times the cut cells are halved.
    #[arg(long, default_value_t = 4)]
    level: u8,
    /// Count a cell as cut if it meets a triangle's box.
    #[arg(long)]
    quick: bool,
    /// Keep the leaves that share these within one level of each other.
    #[arg(long)]
    balance: Option<Shared>,
    /// Refuse to make more leaves than this [default: twenty million].
    #[arg(long, value_name = "N")]
    max_leaves: Option<usize>,
    /// Write the leaves, with their classes and levels.
    #[arg(long, value_name = "FILE.vtk")]
    vtk: Option<PathBuf>,
    /// Draw a slice through the middle, from above.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shared {
    Faces,
    Edges,
    Corners,
}

fn run(arguments: Arguments) -> Result<()> {
    let input = arguments.surface.as_deref();
    if let Some(path) = &arguments.vtk {
        support::spare_inputs(path, input.as_slice(), "--vtk")?;
        ensure!(arguments.svg != arguments.vtk, "give --vtk and --svg a file each");
    }
    let mesh = match input {
        Some(path) => step("read surface", || obj::read(path))?,
        None => Mesh::ring(48),
    };
    let surface = step("build", || Surface::new(&mesh.vertices, &mesh.faces))?;
    if !surface.is_closed() {
        eprintln!(
            "the surface has gaps: leaves are classed by their centres, and the volumes are estimates"
        );
    }
    let name = input.unwrap_or(Path::new("the ring")).display();
    let grid = grid_round(&mesh, arguments.cells).with_context(|| name.to_string())?;
    let cells = step("refine", || refine(&grid, &surface, &arguments))?;

    if let Some(path) = &arguments.vtk {
        step("write VTK", || cells.write_vtk(path))?;
    }
    if let Some(path) = &arguments.svg {
        draw(&mesh, &cells).save(path, input.as_slice())?;
    }
    Ok(report(&cells, &mut io::stdout().lock())?)
}

/// Cubes that cover the surface with some room to spare.
fn grid_round(mesh: &Mesh, cells: u16) -> Result<Grid<3>> {
    let vertices = mesh.triangles().flat_map(|triangle| triangle.vertices());
    let bounds = Aabb::around(vertices).context("the surface has no faces")?;
    let longest = bounds.size().coords().into_iter().fold(0.0, f64::max);
    ensure!(longest > 0.0, "the surface is a single point, which gives the grid no size");

    let room = bounds.size().coords().map(|side| side + 2.0 * MARGIN * longest);
    let most = room.into_iter().fold(0.0, f64::max);
    let counts = room.map(|side| (side / most * f64::from(cells)).ceil());
    let half = Vector::new(counts) * (0.5 * most / f64::from(cells));
    let domain = Aabb::new(bounds.center() - half, bounds.center() + half);
    Ok(Grid::uniform(domain, counts.map(|count| count as usize))?)
}

fn refine(grid: &Grid<3>, surface: &Surface, arguments: &Arguments) -> Result<Refinement<3>> {
    let mut builder = Refinement::builder()
        .cut_rule(if arguments.quick { CutRule::Quick } else { CutRule::Exact })
        .balance(match arguments.balance {
            None => Balance::None,
            Some(Shared::Faces) => Balance::Faces,
            Some(Shared::Edges) => Balance::Edges,
            Some(Shared::Corners) => Balance::Corners,
        });
    if let Some(leaves) = arguments.max_leaves {
        builder = builder.max_leaves(leaves);
    }
    Ok(builder.build(grid, surface, arguments.level)?)
}

fn report(cells: &Refinement<3>, out: &mut impl Write) -> io::Result<()> {
    let [x, y, z] = cells.grid().cells_per_axis();
    writeln!(out, "base cells {x} x {y} x {z}\nleaves {}", cells.leaf_count())?;
    for (name, class) in
        [("inside", Class::Inside), ("cut", Class::Cut), ("outside", Class::Outside)]
    {
        writeln!(out, "{name} {}", cells.leaves().filter(|leaf| leaf.class() == class).count())?;
    }
    let inside = cells.volume(Class::Inside);
    writeln!(out, "volume from {inside:.6e} to {:.6e}", inside + cells.volume(Class::Cut))
}

fn draw(mesh: &Mesh, cells: &Refinement<3>) -> Picture {
    let flat = |bounds: Aabb<f64, 3>| Aabb::new(from_above(bounds.min()), from_above(bounds.max()));
    let domain = cells.grid().bounds();
    let height = domain.center().z();
    let is_sliced = |it: &Leaf<3>| (it.bounds().min().z()..it.bounds().max().z()).contains(&height);
    let slice: Vec<Leaf<3>> = cells.leaves().filter(is_sliced).collect();

    let caption =
        "A slice through the middle. Blue leaves are inside, orange ones cut, white ones outside.";
    let mut picture = Picture::new(flat(domain), caption);
    for (class, color, opacity) in [(Class::Inside, BLUE, 0.3), (Class::Cut, ORANGE, 0.6)] {
        let chosen = slice.iter().filter(|leaf| leaf.class() == class);
        picture.fill(chosen.map(|leaf| flat(leaf.bounds()).corners()), color, opacity);
    }
    picture.boxes(slice.iter().map(|leaf| flat(leaf.bounds())), INK, 0.2);
    picture.lines(mesh.triangles().map(|triangle| section(triangle, height)), INK, 1.4);
    picture
}

/// Where a triangle's edges pass through a height.
fn section(triangle: Triangle<f64, 3>, height: f64) -> impl Iterator<Item = Xy> {
    let crossing = move |a: Point<f64, 3>, b: Point<f64, 3>| {
        let is_crossed = (a.z() <= height) != (b.z() <= height);
        is_crossed.then(|| from_above(a + (b - a) * ((height - a.z()) / (b.z() - a.z()))))
    };
    triangle.edges().into_iter().filter_map(move |edge| crossing(edge.start(), edge.end()))
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
