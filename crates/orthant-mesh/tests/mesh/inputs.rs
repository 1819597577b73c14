//! Meshes and shapes that are degenerate on purpose: drawn from one small lattice, so that nodes
//! fall on boundaries and on each other.

use orthant_geom::{Aabb, Band, Circle, Ellipse, Polygon, Triangle};
use orthant_mesh::{Elements, Mesh, MeshElement, Selection};
use orthant_quadtree::Shape;
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

pub fn config(cases: u32) -> ProptestConfig {
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    // A seed does not shrink: a smaller one is just another input.
    ProptestConfig {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(5),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The corners of the unit squares of a grid, counter-clockwise, row by row.
fn squares(side: u32) -> impl Iterator<Item = [u32; 4]> {
    (0..side * side).map(move |square| {
        [0, 1, side + 2, side + 1].map(|step| square / side * (side + 1) + square % side + step)
    })
}

fn grid_points(side: u32) -> Vec<[f64; 2]> {
    (0..(side + 1).pow(2))
        .map(|node| [node % (side + 1), node / (side + 1)].map(f64::from))
        .collect()
}

/// Unit squares, with node `x + y * (side + 1)` at (x, y).
pub fn grid(side: u32) -> Mesh {
    let points = grid_points(side);
    Mesh::new(&points, vec![1.0; points.len()], Vec::from_iter(squares(side))).unwrap()
}

/// The squares of a grid that a picture marks with `#`. Its first row is y = 0.
pub fn marked(rows: &[&str]) -> Selection<Elements> {
    rows.concat().bytes().zip(0..).filter(|&(mark, _)| mark == b'#').map(|(_, id)| id).collect()
}

pub struct Inputs {
    pub rng: StdRng,
    side: u32,
    step: f64,
    origin: f64,
}

impl Inputs {
    pub fn new(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let step = *[1.0, 1.0, 0.1, 1e40, 1e-100].choose(&mut rng).unwrap();
        let origin = step * *[0.0, -4.0, 1e6].choose(&mut rng).unwrap();
        Self { side: *[1, 3, 8, 24, 40].choose(&mut rng).unwrap(), step, origin, rng }
    }

    /// On a node or halfway to the next, and now and then an ulp off.
    pub fn point(&mut self) -> [f64; 2] {
        [0; 2].map(|_| {
            let halves = self.rng.random_range(-2..=2 * self.side as i32 + 2);
            let value = self.origin + self.step * 0.5 * f64::from(halves);
            *[value, value, value, value.next_up(), value.next_down()]
                .choose(&mut self.rng)
                .unwrap()
        })
    }

    pub fn points(&mut self, most: usize) -> Vec<[f64; 2]> {
        (0..self.rng.random_range(1..=most)).map(|_| self.point()).collect()
    }

    pub fn length(&mut self) -> f64 {
        self.step * *[0.0, 0.1, 0.5, 1.0, 2.5, 5.0, 13.0].choose(&mut self.rng).unwrap()
    }

    /// A grid of triangles and squares, with some missing, wound either way and in random order.
    pub fn planar_mesh(&mut self) -> Mesh {
        let missing = *[0.0, 0.05, 0.3].choose(&mut self.rng).unwrap();
        let mut elements = Vec::new();
        for mut corners in squares(self.side) {
            corners.rotate_left(self.rng.random_range(0..4));
            if self.rng.random_bool(0.3) {
                corners.reverse();
            }
            let [a, b, c, d] = corners;
            match self.rng.random_bool(0.2) {
                true => elements.push(MeshElement::from(corners)),
                false => elements.extend([[a, b, c], [a, c, d]].map(MeshElement::from)),
            }
        }
        elements.retain(|_| !self.rng.random_bool(missing));
        elements.shuffle(&mut self.rng);
        let place = |point: [f64; 2]| point.map(|steps| self.origin + self.step * steps);
        let points: Vec<[f64; 2]> = grid_points(self.side).into_iter().map(place).collect();
        Mesh::new(&points, points.iter().map(|_| self.rng.random()).collect(), elements).unwrap()
    }

    /// A planar mesh, and over it a pile of equal nodes and elements that are huge, flat, twisted or
    /// name a node twice.
    pub fn tangled_mesh(&mut self) -> Mesh {
        let planar = self.planar_mesh();
        let mut points: Vec<[f64; 2]> =
            planar.points().iter().map(|point| point.coords()).collect();
        points.extend(vec![self.point(); *[0, 2, 300].choose(&mut self.rng).unwrap()]);
        let mut elements = planar.elements().to_vec();
        for _ in 0..self.rng.random_range(0..12) {
            let [a, b, c, d] = [0; 4].map(|_| self.rng.random_range(0..points.len() as u32));
            let repeat = elements.choose(&mut self.rng).copied().unwrap_or([a; 3].into());
            let odd = [
                [a, b, c].into(),
                [a, b, c, d].into(),
                [a, a, b].into(),
                [a, b, a, c].into(),
                repeat,
            ];
            elements.push(*odd.choose(&mut self.rng).unwrap());
        }
        Mesh::new(&points, vec![0.0; points.len()], elements).unwrap()
    }

    pub fn selection(&mut self, mesh: &Mesh) -> Selection<Elements> {
        let share = *[0.1, 0.5, 0.9, 1.0].choose(&mut self.rng).unwrap();
        (0..mesh.elements().len() as u32).filter(|_| self.rng.random_bool(share)).collect()
    }

    /// Shapes whose tests are exact, each also as a polygon.
    pub fn exact_shapes(&mut self) -> Vec<(Box<dyn Shape>, Polygon)> {
        let [a, b, c] = [0; 3].map(|_| self.point());
        let speck = [[0.0, 0.0], [0.1, 0.0], [0.0, 0.1]];
        let speck =
            speck.map(|[x, y]| [a[0] + self.step * (0.3 + x), a[1] + self.step * (0.1 + y)]);
        let polygon = Polygon::from_rings([self.points(7), self.points(4), speck.into()]).unwrap();
        vec![
            (Box::new(Aabb::new(a, b)), Polygon::new(Aabb::new(a, b).corners()).unwrap()),
            (Box::new(Triangle::new(a, b, c)), Polygon::new([a, b, c]).unwrap()),
            (Box::new(polygon.clone()), polygon),
        ]
    }

    pub fn round_shapes(&mut self) -> [Box<dyn Shape>; 3] {
        [
            Box::new(Circle::new(self.point(), self.length())),
            Box::new(Ellipse::new(self.point(), [self.length(), self.length()], self.rng.random())),
            Box::new(Band::new(self.points(4), self.length()).unwrap()),
        ]
    }
}
