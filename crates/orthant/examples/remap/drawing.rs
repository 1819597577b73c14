//! Four meshes in a square, each coloured by a value on its elements.

use orthant::{Aabb, Point, Vector};
use orthant_mesh::remap::PlaneMesh;

use crate::support::Xy;
use crate::support::picture::{self, GREY, INK, ORANGE, Picture};

/// A mesh, and a depth or NaN for each element.
pub type Panel<'a> = (&'a PlaneMesh, &'a [f64]);

/// From shallow to deep, in equal steps.
const COLORS: [&str; 9] = [
    "#fbf3d0", "#e4efbe", "#bfe3ba", "#92d2bf", "#68bcc6", "#4aa1c7", "#3b82bb", "#3963a8",
    "#34478c",
];
/// Each panel is 1 across, and this far from the next.
const PITCH: f64 = 1.04;
/// More elements than this would be hidden by their edges, which are left out.
const MOST_ELEMENTS_WITH_EDGES: usize = 16_000;

/// The donor, and then three of the target. If they `wrap`, elements across the seam are left out.
pub fn draw(panels: [Panel; 4], wrap: bool) -> Picture {
    // The colours span the target's depths, as the donor may be a whole ocean.
    let known = || panels[1].1.iter().copied().filter(|depth| depth.is_finite());
    let [least, most] = [f64::min, f64::max].map(|pick| known().reduce(pick).unwrap_or(0.0));
    let band = |depth: f64| {
        let steps = (depth - least) / (most - least) * COLORS.len() as f64;
        (!depth.is_nan()).then_some((steps as usize).min(COLORS.len() - 1))
    };
    let caption = format!(
        "Above: donor, and by nodes. Below: by overlap, and adapted. Depths {least:.1} to {most:.1}; grey has no value."
    );
    let mut picture = Picture::new(Aabb::new([0.0; 2], [1.0 + PITCH; 2]), &caption);

    let origins = [[0.0, PITCH], [PITCH, PITCH], [0.0, 0.0], [PITCH, 0.0]];
    for ((mesh, depths), origin) in panels.into_iter().zip(origins) {
        let place = &fitted(mesh, origin);
        let ring = |id: usize| {
            let nodes = mesh.elements()[id].nodes();
            nodes.iter().chain(&nodes[..1]).map(|&node| place(mesh.points()[node as usize]))
        };
        let is_whole = |&id: &usize| {
            let corners = mesh.elements()[id].nodes().iter().map(|&it| mesh.points()[it as usize]);
            !wrap || Aabb::around(corners).is_some_and(|bounds| bounds.size()[0] <= 180.0)
        };
        let shown = || (0..depths.len()).filter(is_whole);
        let colors = (0..).map(Some).zip(COLORS).chain([(None, GREY)]);
        for (wanted, color) in colors {
            picture.fill(shown().filter(|&id| band(depths[id]) == wanted).map(ring), color, 1.0);
        }
        if depths.len() <= MOST_ELEMENTS_WITH_EDGES {
            picture.lines(shown().map(ring), INK, 0.25);
        }
    }

    // Where the target lies on the donor, as far as that panel reaches.
    let (place, target) = (fitted(panels[0].0, origins[0]), bounds(panels[1].0));
    let turns = ((bounds(panels[0].0).center().x() - target.center().x()) / 360.0).round();
    let place = |at: Point<f64, 2>| place(at + Vector::new([f64::from(wrap) * 360.0 * turns, 0.0]));
    let clipped = |[x, y]: Xy| [x.clamp(0.0, 1.0), y.clamp(PITCH, 1.0 + PITCH)];
    picture.boxes(
        [Aabb::new(clipped(place(target.min())), clipped(place(target.max())))],
        ORANGE,
        1.5,
    );
    picture
}

fn bounds(mesh: &PlaneMesh) -> Aabb<f64, 2> {
    picture::window(mesh.points().iter().copied())
}

/// The map that puts a mesh in the middle of the panel at `origin`.
fn fitted(mesh: &PlaneMesh, origin: Xy) -> impl Fn(Point<f64, 2>) -> Xy {
    let bounds = bounds(mesh);
    let extent = bounds.size()[0].max(bounds.size()[1]);
    move |at| [0, 1].map(|axis| origin[axis] + 0.5 + (at - bounds.center())[axis] / extent)
}
