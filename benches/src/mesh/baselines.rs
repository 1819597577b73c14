//! What the mesh benchmarks are held against, each in its fastest plain form.

use orthant::mesh::Mesh;
use orthant::{Aabb, Point, Polygon};
use rstar::primitives::{GeomWithData, Rectangle};

use crate::workloads::Xy;

/// Each element's box with its id, ready for rstar's bulk load.
pub fn element_boxes(mesh: &Mesh) -> Vec<GeomWithData<Rectangle<Xy>, u32>> {
    let boxes = mesh.elements().iter().filter_map(|element| {
        Aabb::around(element.nodes().iter().map(|&node| mesh.points()[node as usize]))
    });
    let entry = |(bounds, id): (Aabb<f64, 2>, u32)| {
        GeomWithData::new(Rectangle::from_corners(bounds.min().coords(), bounds.max().coords()), id)
    };
    boxes.zip(0..).map(entry).collect()
}

/// Selection by testing every node and then every element, on flat arrays, with nothing allocated.
#[derive(Debug)]
pub struct Scan<'m> {
    points: &'m [Point<f64, 2>],
    triangles: Vec<[u32; 3]>,
    is_inside: Vec<bool>,
}

impl<'m> Scan<'m> {
    /// Prepares a mesh of triangles.
    pub fn new(mesh: &'m Mesh) -> Self {
        let corners = mesh.elements().iter().map(|element| element.nodes().try_into());
        let triangles = corners.collect::<Result<_, _>>().expect("the mesh has only triangles");
        Self { points: mesh.points(), triangles, is_inside: Vec::new() }
    }

    /// Appends the elements with a node in the polygon, whose test tries its box first.
    pub fn select(&mut self, polygon: &Polygon, ids: &mut Vec<u32>) {
        self.is_inside.clear();
        self.is_inside.extend(self.points.iter().map(|&point| polygon.contains_point(point)));
        for (triangle, id) in self.triangles.iter().zip(0..) {
            let [a, b, c] = triangle.map(|node| self.is_inside[node as usize]);
            if a | b | c {
                ids.push(id);
            }
        }
    }
}

/// Splits a fort.14 text of triangles at white space, and parses the numbers of its nodes and
/// elements, integers as integers. It keeps and checks nothing but their sums.
pub fn split_and_parse(text: &str) -> Option<(u64, f64)> {
    let mut words = text.split_once('\n')?.1.split_ascii_whitespace();
    let [elements, nodes] = [words.next()?, words.next()?].map(|word| word.parse::<usize>().ok());
    let (mut integers, mut floats) = (0, 0.0);
    for _ in 0..nodes? {
        integers += words.next()?.parse::<u64>().ok()?;
        for _ in 0..3 {
            floats += words.next()?.parse::<f64>().ok()?;
        }
    }
    for _ in 0..5 * elements? {
        integers += words.next()?.parse::<u64>().ok()?;
    }
    Some((integers, floats))
}
