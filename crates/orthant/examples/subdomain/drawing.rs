//! A picture of a mesh and a selection.

use orthant::Point;
use orthant_mesh::{BoundaryLoop, Elements, MeshIndex, Selection};

use crate::support::picture::{self, INK, ORANGE, Picture};

/// From shallow to deep. Each has an equal share of the elements, which suits any range of depths.
const DEPTH_COLORS: [&str; 8] =
    ["#e3f3ef", "#c6e6e6", "#a5d5df", "#84c0d9", "#66a6cf", "#4f8ac1", "#3e6cac", "#31508f"];
/// More elements than this are too small to tell apart, and are drawn without their edges.
const MOST_ELEMENTS_WITH_EDGES: usize = 100_000;

pub fn draw(index: &MeshIndex, selection: &Selection<Elements>) -> Picture {
    let mesh = index.mesh();
    let mean_depth = |id: u32| {
        let nodes = mesh.elements()[id as usize].nodes();
        nodes.iter().map(|&node| mesh.depths()[node as usize]).sum::<f64>() / nodes.len() as f64
    };
    let mut by_depth: Vec<(f64, u32)> =
        (0..mesh.elements().len() as u32).map(|id| (mean_depth(id), id)).collect();
    by_depth.sort_by(|a, b| a.0.total_cmp(&b.0));

    let [least, most] = [by_depth.first(), by_depth.last()].map(|end| end.map_or(0.0, |end| end.0));
    let caption = format!(
        "Darker is deeper, from {least:.1} to {most:.1}. The {} selected elements and their boundary are orange.",
        selection.len()
    );
    let mut picture = Picture::new(picture::window(mesh.points().iter().copied()), &caption);
    let ring = |nodes: &[u32]| -> Vec<Point<f64, 2>> {
        nodes.iter().chain(nodes.first()).map(|&node| mesh.points()[node as usize]).collect()
    };
    let outlines =
        |loops: &[BoundaryLoop]| loops.iter().map(|found| ring(found.nodes())).collect::<Vec<_>>();

    // A band's outline is far shorter than a list of its elements.
    let mut start = 0;
    for (color, band) in DEPTH_COLORS.into_iter().zip(1..) {
        let deepest = by_depth
            .get(by_depth.len() * band / DEPTH_COLORS.len())
            .map_or(f64::INFINITY, |next| next.0);
        let end = by_depth.partition_point(|&(depth, _)| depth < deepest);
        let elements = by_depth[start..end].iter().map(|&(_, id)| id).collect();
        picture.fill(outlines(&index.boundary_loops(&elements)), color, 1.0);
        start = end;
    }
    if mesh.elements().len() <= MOST_ELEMENTS_WITH_EDGES {
        picture.lines(mesh.elements().iter().map(|element| ring(element.nodes())), INK, 0.12);
    }
    let boundary = outlines(&index.boundary_loops(selection));
    picture.fill(boundary.clone(), ORANGE, 0.35);
    picture.lines(boundary, ORANGE, 2.0);
    picture
}
