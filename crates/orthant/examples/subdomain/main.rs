//! Cuts a subdomain out of an ADCIRC mesh.

mod bay;
mod drawing;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::io::{self, Write};
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use orthant::{Aabb, Circle, Polygon, Shape};
// With the `mesh` feature, this is `orthant::mesh`.
use orthant_mesh::fort14::WarningKind;
use orthant_mesh::{MeshIndex, SelectionRule, fort14, write_subdomains};
use support::numbers;
use support::progress::step;

/// Prints the number of nodes in a shape, and of elements with a node in it. With no file it makes
/// up a bay.
#[derive(Parser)]
struct Arguments {
    /// The full mesh.
    #[arg(value_name = "FORT14", requires = "shape")]
    mesh: Option<PathBuf>,
    /// Select by a circle.
    #[arg(long, group = "shape", value_name = "X,Y,R", value_parser = numbers::circle, allow_hyphen_values = true)]
    circle: Option<Circle>,
    /// Select by a rectangle.
    #[arg(long, group = "shape", value_name = "X0,Y0,X1,Y1", value_parser = numbers::rectangle, allow_hyphen_values = true)]
    rectangle: Option<Aabb<f64, 2>>,
    /// Select by a polygon.
    #[arg(long, group = "shape", value_name = "X,Y,X,Y,…", value_parser = numbers::polygon, allow_hyphen_values = true)]
    polygon: Option<Polygon>,
    /// Write the subdomain's fort.14, py.140, py.141 and fort.015 here, and the full mesh's fort.015
    /// to DIR/full.
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The time steps between recordings of the subdomain's boundary.
    #[arg(long, value_name = "STEPS", default_value = "100")]
    interval: NonZeroU32,
    /// Grow what is written and drawn until it has no pinch node.
    #[arg(long)]
    grow: bool,
    /// Draw the mesh by depth, with the selection and its boundary.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Arguments {
    fn shape(&self) -> Box<dyn Shape + '_> {
        match (&self.circle, &self.rectangle, &self.polygon) {
            (Some(circle), ..) => Box::new(circle),
            (_, Some(rectangle), _) => Box::new(rectangle),
            (.., Some(polygon)) => Box::new(polygon),
            _ => Box::new(bay::harbour()),
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    let mesh = match &arguments.mesh {
        Some(path) => {
            let (mesh, warnings) = step("read", || fort14::read(path))?;
            support::warn(path, &warnings);
            if warnings.iter().any(|warning| warning.kind() == WarningKind::ElementAcrossSeam) {
                eprintln!("warning: shapes do not wrap: one selects no node beyond the seam");
            }
            mesh
        }
        None => bay::mesh()?,
    };
    let index = step("index", || MeshIndex::new(&mesh));
    let shape = arguments.shape();
    let nodes = index.nodes_in(&shape).len();
    let mut selection = step("select", || index.elements_in(&shape, SelectionRule::AnyNode));
    let elements = selection.len();

    if arguments.grow {
        index.grow_until_unpinched(&mut selection);
        eprintln!("growing added {} elements", selection.len() - elements);
    }
    let mut output = None;
    if let Some(folder) = &arguments.out {
        ensure!(elements > 0, "the shape selects no element, so there is no subdomain to write");
        output = Some((step("extract", || index.extract(&selection))?, folder));
        // Now, because the picture may go there too.
        fs::create_dir_all(folder)
            .with_context(|| format!("{}: cannot make the folder", folder.display()))?;
    }
    if let Some(path) = &arguments.svg {
        let picture = step("draw", || drawing::draw(&index, &selection));
        picture.save(path, arguments.mesh.as_deref().as_slice())?;
    }
    if let Some((subdomain, folder)) = output {
        let pinches = index.pinch_nodes(&selection).len();
        if pinches > 0 {
            let advice = if arguments.grow { "the full mesh has them too" } else { "try --grow" };
            eprintln!("warning: pinch nodes, which a solver cannot use: {pinches}; {advice}");
        }
        let full_domain = folder.join("full");
        step("write", || {
            write_subdomains([(&subdomain, folder)], full_domain, arguments.interval)
        })?;
        support::warn(&folder.join("fort.14"), subdomain.warnings());
        eprintln!(
            "note: end the fort.15 of both runs with the line `&subdomainModeling subdomainOn=T /`, \
             or ADCIRC ignores fort.015"
        );
    }
    Ok(writeln!(io::stdout(), "nodes {nodes}\nelements {elements}")?)
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
