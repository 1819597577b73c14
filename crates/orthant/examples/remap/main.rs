//! Carries the depths of one ADCIRC mesh to another, and adapts the second to them.

mod drawing;
mod shelf;
#[path = "../support/mod.rs"]
mod support;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use drawing::Panel;
use orthant::Aabb;
// With the `mesh` feature, this is `orthant::mesh`.
use orthant_mesh::fort14::WarningKind;
use orthant_mesh::remap::{AdaptOptions, Outside, PlaneMesh, Samples, Weights};
use orthant_mesh::{Mesh, fort14};
use support::progress::step;

/// Remaps the donor's depths to the target's nodes and to its elements. Then takes the donor's nodes
/// for soundings, and moves the target's nodes towards steep ground. With no files it makes up a
/// shelf with a ridge.
#[derive(Parser)]
struct Arguments {
    /// The mesh that has the depths.
    #[arg(value_name = "DONOR.14", requires = "target")]
    donor: Option<PathBuf>,
    /// The mesh that takes them.
    #[arg(value_name = "TARGET.14")]
    target: Option<PathBuf>,
    /// Take x for a longitude in degrees that wraps: for meshes that cross 180° or 360°, or that
    /// count longitude differently.
    #[arg(long, requires = "donor")]
    wrap: bool,
    /// Draw the donor, the two remappings and the adapted target.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn read(path: &Path, wrap: bool) -> Result<Mesh> {
    let (mesh, warnings) = step("read", || fort14::read(path))?;
    let (of_seam, others): (Vec<_>, Vec<_>) =
        warnings.iter().partition(|warning| warning.kind() == WarningKind::ElementAcrossSeam);
    support::warn(path, others);
    if !wrap {
        let advice = "the results are wrong without --wrap";
        support::warn(path, of_seam.iter().map(|warning| format!("{warning}; {advice}")));
    }
    Ok(mesh)
}

/// Whether one mesh seems to have longitudes past 180°, and the other negative ones for those places.
fn count_longitude_differently(meshes: [&Mesh; 2]) -> bool {
    let globe = Aabb::new([-360.0, -90.0], [360.0, 90.0]);
    let [Some(a), Some(b)] = meshes.map(|mesh| mesh.bounds().filter(|it| globe.contains(it)))
    else {
        return false;
    };
    let meets_a_turn_on =
        |east: Aabb<f64, 2>, west: Aabb<f64, 2>| east.max().x() - 360.0 > west.min().x();
    meets_a_turn_on(a, b) || meets_a_turn_on(b, a)
}

/// The mean of each element's nodes.
fn on_elements(mesh: &PlaneMesh, at_nodes: &[f64]) -> Vec<f64> {
    let mean = |nodes: &[u32]| {
        nodes.iter().map(|&node| at_nodes[node as usize]).sum::<f64>() / nodes.len() as f64
    };
    mesh.elements().iter().map(|element| mean(element.nodes())).collect()
}

/// Of a field on a mesh, over the part that the donor of `weights` covers.
fn integral(field: &[f64], mesh: &PlaneMesh, weights: &Weights) -> f64 {
    let parts = field.iter().zip(mesh.areas()).zip(weights.coverage());
    let covered = parts.filter(|&(_, &share)| share > 0.0);
    covered.map(|((value, area), share)| value * area * share).sum()
}

/// How many of the targets the donor reaches.
fn reached(weights: &Weights) -> String {
    let count = weights.coverage().iter().filter(|&&share| share > 0.0).count();
    format!("{count} of {}", weights.target_count())
}

fn run(arguments: Arguments) -> Result<()> {
    let (inputs, wrap) = (support::given([&arguments.donor, &arguments.target]), arguments.wrap);
    let (donor, target) = match inputs[..] {
        [donor, target] => (read(donor, wrap)?, read(target, wrap)?),
        _ => (shelf::survey()?, shelf::disc()?),
    };
    if !wrap && count_longitude_differently([&donor, &target]) {
        eprintln!("warning: if x is a longitude, the meshes have their seams apart: use --wrap");
    }
    let wrapped = |mesh: PlaneMesh| if wrap { mesh.wrapping_longitude() } else { Ok(mesh) };
    let depths = donor.depths();
    let donor = wrapped(PlaneMesh::from(&donor)).context("the donor")?;
    let target = wrapped(PlaneMesh::from(&target)).context("the target")?;

    let by_overlap = step("overlap", || donor.element_weights(&target))?;
    let do_overlap = by_overlap.coverage().iter().any(|&share| share > 0.0);
    ensure!(do_overlap, "the meshes cover no common ground: are they in the same coordinates?");
    let donor_means = on_elements(&donor, depths);
    let target_means = by_overlap.apply(&donor_means)?;
    let before = integral(&donor_means, &donor, &target.element_weights(&donor)?);
    let after = integral(&target_means, &target, &by_overlap);

    let by_node = step("interpolate", || donor.node_weights(target.points(), Outside::Nearest))?;
    let interpolated = on_elements(&target, &by_node.apply(depths)?);

    let soundings = Samples::new(donor.points())?;
    let sounded = step("average", || soundings.element_weights(&target));
    let (adapted, outcome) = if sounded.coverage().contains(&1.0) {
        let result = step("adapt", || soundings.adapt(&target, depths, &AdaptOptions::new()))?;
        let ending = if result.converged { "settled" } else { "still moving" };
        let outcome = format!("{ending} after {} rounds", result.rounds);
        (wrapped(PlaneMesh::new(result.points, target.elements())?)?, outcome)
    } else {
        (target.clone(), "not moved, for want of soundings".to_owned())
    };

    if let Some(path) = &arguments.svg {
        let adapted_means = donor.element_weights(&adapted)?.apply(&donor_means)?;
        let panels: [Panel; 4] = [
            (&donor, &donor_means),
            (&target, &interpolated),
            (&target, &target_means),
            (&adapted, &adapted_means),
        ];
        step("draw", || drawing::draw(panels, wrap)).save(path, &inputs)?;
    }
    let mut out = io::stdout().lock();
    writeln!(out, "nodes in the donor: {}", reached(&by_node))?;
    writeln!(out, "elements that it overlaps: {}", reached(&by_overlap))?;
    writeln!(out, "common volume on the donor: {before:.14e}")?;
    writeln!(out, "common volume on the target: {after:.14e}")?;
    writeln!(out, "elements with a sounding: {}", reached(&sounded))?;
    Ok(writeln!(out, "adapted nodes: {outcome}")?)
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}
