//! Two made-up meshes, in metres of UTM: a fine survey of a shelf with a ridge, and a coarse disc
//! that reaches a little beyond it.

use std::f64::consts::TAU;

use anyhow::Result;
use orthant_mesh::Mesh;

use crate::support::Xy;

const SURVEY_SIDE: u32 = 150;
const DISC_RINGS: u32 = 18;

/// From a square that is 2 across, round zero.
fn in_metres([x, y]: Xy) -> Xy {
    [612_000.0 + 5000.0 * x, 4_512_000.0 + 5000.0 * y]
}

fn depth([x, y]: Xy) -> f64 {
    let from_crest = y - 0.3 * (3.0 * x).sin();
    40.0 - 6.0 * y - 28.0 * (-(from_crest / 0.13).powi(2)).exp()
}

pub fn survey() -> Result<Mesh> {
    let side = SURVEY_SIDE;
    let place = |node: u32| {
        [node % side, node / side].map(|step| 2.0 * f64::from(step) / f64::from(side - 1) - 1.0)
    };
    let places = || (0..side * side).map(place);
    let corners = (0..side * (side - 1)).filter(|node| node % side < side - 1);
    let triangles = corners.flat_map(|a| [[a, a + 1, a + side + 1], [a, a + side + 1, a + side]]);
    let points: Vec<Xy> = places().map(in_metres).collect();
    Ok(Mesh::new(points, places().map(depth).collect(), Vec::from_iter(triangles))?)
}

/// Rings of nodes round a centre, each with six more than the last.
pub fn disc() -> Result<Mesh> {
    let node = |ring: u32, step: u32| {
        if ring == 0 { 0 } else { 1 + 3 * ring * (ring - 1) + step % (6 * ring) }
    };
    let (mut points, mut triangles) = (vec![in_metres([0.15, 0.0])], Vec::new());
    for (ring, step) in
        (1..=DISC_RINGS).flat_map(|ring| (0..6 * ring).map(move |step| (ring, step)))
    {
        let radius = 0.95 * f64::from(ring) / f64::from(DISC_RINGS);
        let (sin, cos) = (TAU * f64::from(step) / f64::from(6 * ring)).sin_cos();
        points.push(in_metres([0.15 + radius * cos, radius * sin]));

        let inner = step - step / ring;
        triangles.push([node(ring, step), node(ring, step + 1), node(ring - 1, inner)]);
        if step % ring < ring - 1 {
            triangles.push([
                node(ring, step + 1),
                node(ring - 1, inner + 1),
                node(ring - 1, inner),
            ]);
        }
    }
    Ok(Mesh::new(&points, vec![0.0; points.len()], triangles)?)
}
