//! The surfaces, and seeded queries on them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use orthant::{Aabb, Point, Ray, Triangle, Vector};
use rand::RngExt;
use rand::rngs::StdRng;
use rand_distr::StandardNormal;

use crate::workloads::rng;

/// A triangle of a surface.
pub type Facet = Triangle<f64, 3>;

/// The triangles of an OBJ file that has no other faces.
///
/// # Errors
///
/// The file cannot be read, or holds something else.
pub fn read_obj(path: &Path) -> Result<Vec<Facet>> {
    let read = || {
        let (text, mut vertices, mut triangles) =
            (fs::read_to_string(path)?, Vec::new(), Vec::new());
        for line in text.lines() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["v", x, y, z] => vertices.push([x.parse()?, y.parse()?, z.parse()?]),
                ["f", a, b, c] => {
                    let vertex = |corner: &str| -> Result<[f64; 3]> {
                        let number: usize = corner.split('/').next().unwrap_or(corner).parse()?;
                        vertices.get(number.wrapping_sub(1)).copied().context("no such vertex")
                    };
                    triangles.push(Triangle::new(vertex(a)?, vertex(b)?, vertex(c)?));
                }
                ["v" | "f", ..] => anyhow::bail!("{line:?} does not have three entries"),
                _ => {}
            }
        }
        Ok(triangles)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// A closed surface of about `count` triangles: a cube's faces, blown up to a sphere with bumps of
/// two sizes.
pub fn bumpy(count: usize) -> Vec<Facet> {
    let cells = (count as f64 / 12.0).sqrt().round() as i32;
    let mut triangles = Vec::new();
    for (axis, side) in (0..3).flat_map(|axis| [(axis, -1), (axis, 1)]) {
        let vertex = |i: i32, j: i32| {
            let mut on_cube = [side * cells, side * (2 * i - cells), 2 * j - cells];
            on_cube.rotate_right(axis);
            let outwards = Vector::new(on_cube.map(f64::from));
            let unit = outwards * (1.0 / outwards.length());
            let wave = |rate: f64| {
                unit.coords().map(|value| (rate * value + 1.0).sin()).iter().product::<f64>()
            };
            unit * (1.0 + 0.15 * wave(6.0) + 0.02 * wave(40.0))
        };
        for (i, j) in (0..cells).flat_map(|i| (0..cells).map(move |j| (i, j))) {
            let [a, b, c, d] =
                [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
            triangles.extend([Triangle::new(a, b, c), Triangle::new(a, c, d)]);
        }
    }
    triangles
}

/// The box of all the triangles.
pub fn bounds(triangles: &[Facet]) -> Aabb<f64, 3> {
    Aabb::around(triangles.iter().flat_map(Facet::vertices)).expect("there are triangles")
}

/// A copy that is moved by about 1% of the diagonal, so that it cuts the original.
pub fn moved(triangles: &[Facet]) -> Vec<Facet> {
    let step = Vector::new([0.007, 0.005, 0.004]) * bounds(triangles).size().length();
    let shift = |triangle: &Facet| triangle.vertices().map(|vertex| vertex + step);
    triangles.iter().map(shift).map(|[a, b, c]| Triangle::new(a, b, c)).collect()
}

/// Points on triangles that are chosen at random.
pub fn points_on(triangles: &[Facet], count: usize) -> Vec<Point<f64, 3>> {
    let mut rng = rng(1);
    let draw = |_| {
        let [a, b, c] = triangles[rng.random_range(0..triangles.len())].vertices();
        let (u, v): (f64, f64) = rng.random();
        let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
        a + (b - a) * u + (c - a) * v
    };
    (0..count).map(draw).collect()
}

/// Points up to 0.5% of the diagonal from the surface.
pub fn points_near(triangles: &[Facet], count: usize) -> Vec<Point<f64, 3>> {
    let (reach, mut rng) = (0.005 * bounds(triangles).size().length(), rng(2));
    let nudge = |point| point + direction(&mut rng) * (reach * rng.random::<f64>());
    points_on(triangles, count).into_iter().map(nudge).collect()
}

/// Points spread evenly over the surface's box.
pub fn points_around(triangles: &[Facet], count: usize) -> Vec<Point<f64, 3>> {
    let (bounds, mut rng) = (bounds(triangles), rng(3));
    let mut draw = |axis| rng.random_range(bounds.min()[axis]..bounds.max()[axis]);
    (0..count).map(|_| Point::new([0, 1, 2].map(&mut draw))).collect()
}

/// Rays from anywhere in the surface's box, in any direction.
pub fn rays(triangles: &[Facet], count: usize) -> Vec<Ray<f64, 3>> {
    let mut rng = rng(4);
    points_around(triangles, count)
        .into_iter()
        .map(|origin| Ray::new(origin, direction(&mut rng)))
        .collect()
}

fn direction(rng: &mut StdRng) -> Vector<f64, 3> {
    let step = Vector::new([(); 3].map(|()| rng.sample::<f64, _>(StandardNormal)));
    step * (1.0 / step.length())
}
