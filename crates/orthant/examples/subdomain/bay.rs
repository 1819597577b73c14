//! A made-up mesh: half a ring of sea that deepens away from a coast, with an island.

use std::f64::consts::PI;

use anyhow::Result;
use orthant::Circle;
use orthant_mesh::{
    BoundaryRow, Label, LandBoundary, Mesh, MeshIndex, OpenBoundary, Selection, SelectionRule,
};

const RINGS: u32 = 36;
const SPOKES: u32 = 80;
/// The fort.14 types of a coast and of an island.
const COAST: u32 = 20;
const ISLAND: u32 = 21;

/// A region that takes in the island and some of the coast.
pub fn harbour() -> Circle {
    Circle::new([0.8, 1.45], 1.0)
}

pub fn mesh() -> Result<Mesh> {
    let sea = open_sea()?;
    let index = MeshIndex::new(&sea);
    let mut water: Selection<_> = (0..sea.elements().len() as u32).collect();
    water -= &index.elements_in(&Circle::new([0.9, 1.6], 0.2), SelectionRule::AnyNode);
    // The cut round the missing elements comes out as an open boundary, and is made a shore.
    let mut mesh = index.extract(&water)?.into_mesh();
    let (mut open, mut land) = (mesh.open_boundaries().to_vec(), mesh.land_boundaries().to_vec());
    for shore in open.split_off(1) {
        land.push(shoreline(ISLAND, shore.nodes().iter().copied())?);
    }
    mesh.set_boundaries(open, land)?;
    Ok(mesh)
}

fn open_sea() -> Result<Mesh> {
    let node = |ring: u32, spoke: u32| ring * SPOKES + spoke;
    let (mut points, mut depths, mut triangles) = (Vec::new(), Vec::new(), Vec::new());
    for (ring, spoke) in (0..RINGS).flat_map(|ring| (0..SPOKES).map(move |spoke| (ring, spoke))) {
        let (out, angle) =
            (f64::from(ring) / f64::from(RINGS - 1), PI * f64::from(spoke) / f64::from(SPOKES - 1));
        let radius = 4f64.powf(out) + 0.08 * (1.0 - out) * (7.0 * angle).sin();
        points.push([radius * angle.cos(), radius * angle.sin()]);
        depths.push(2.0 + 60.0 * out * out * (1.0 + 0.3 * (3.0 * angle).cos()));
        if ring > 0 && spoke > 0 {
            let [a, b] = [node(ring - 1, spoke - 1), node(ring, spoke - 1)];
            triangles.extend([[a, b, b + 1], [a, b + 1, a + 1]]);
        }
    }
    let mut mesh = Mesh::new(points, depths, triangles)?;
    mesh.set_title("A made-up bay");

    let label = |id: u32| Label::from(id) + 1;
    let ocean = (0..SPOKES).map(|spoke| node(RINGS - 1, spoke));
    let west = (1..RINGS).rev().map(|ring| node(ring, SPOKES - 1));
    let coast = west.chain((0..SPOKES).rev()).chain((1..RINGS).map(|ring| node(ring, 0)));
    let open = OpenBoundary::new(None, ocean.map(label).collect());
    mesh.set_boundaries(vec![open], vec![shoreline(COAST, coast.map(label))?])?;
    Ok(mesh)
}

fn shoreline(kind: u32, nodes: impl Iterator<Item = Label>) -> Result<LandBoundary> {
    let rows = nodes.map(|node| BoundaryRow::new(node, None, Vec::new()));
    Ok(LandBoundary::new(kind, rows.collect())?)
}
