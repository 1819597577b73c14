//! Solids that the examples make up, and drawing them from above.

use std::f64::consts::TAU;

use orthant::Triangle;

use super::Xy;

/// A point of space.
pub type Xyz = [f64; 3];

/// Triangles that share their vertices, counted from 0.
#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Xyz>,
    pub faces: Vec<[u32; 3]>,
}

impl Mesh {
    /// A closed, rippled ring in the unit cube, of 6 × `steps`² triangles.
    pub fn ring(steps: u32) -> Self {
        let (laps, mut mesh) = (3 * steps, Self::default());
        let number = |along: u32, around: u32| along % laps * steps + around % steps;
        for (i, j) in (0..laps).flat_map(|i| (0..steps).map(move |j| (i, j))) {
            let along = TAU * f64::from(i) / f64::from(laps);
            let around = TAU * f64::from(j) / f64::from(steps);
            let thickness = 0.12 + 0.03 * (5.0 * along).cos();
            let reach = 0.33 + thickness * around.cos();
            let offset = [reach * along.cos(), reach * along.sin(), thickness * around.sin()];
            mesh.vertices.push(offset.map(|value| 0.5 + value));
            let [a, b, c, d] =
                [number(i, j), number(i + 1, j), number(i + 1, j + 1), number(i, j + 1)];
            mesh.faces.extend([[a, b, c], [a, c, d]]);
        }
        mesh
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle<f64, 3>> {
        let corners = self.faces.iter().map(|face| face.map(|at| self.vertices[at as usize]));
        corners.map(|[a, b, c]| Triangle::new(a, b, c))
    }
}

pub fn from_above(point: impl Into<Xyz>) -> Xy {
    let [x, y, _] = point.into();
    [x, y]
}

/// A triangle's edges from above, as one closed line.
pub fn outline(triangle: Triangle<f64, 3>) -> [Xy; 4] {
    [0, 1, 2, 0].map(|corner| from_above(triangle.vertices()[corner]))
}
