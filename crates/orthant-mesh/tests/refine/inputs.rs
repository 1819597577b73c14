//! Grids and geometries, most of them drawn from one lattice so that they touch on purpose.

use std::array;
use std::f64::consts::TAU;

use orthant_geom::{Aabb, Polygon, Triangle};
use orthant_mesh::refine::{Balance, CutRule, Grid};
use orthant_skd::{SkdTree, Surface};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub type Facet = Triangle<f64, 3>;

pub const BALANCES: [Balance; 4] =
    [Balance::None, Balance::Faces, Balance::Edges, Balance::Corners];

/// Runs a property on so many seeds, times `ORTHANT_TEST_SCALE`, and names the one that fails.
pub fn for_seeds(cases: u64, property: impl Fn(Inputs) + std::panic::RefUnwindSafe) {
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for seed in 0..cases * scale {
        let outcome = std::panic::catch_unwind(|| property(Inputs::new(seed)));
        assert!(outcome.is_ok(), "with seed {seed}");
    }
}

/// A grid of equal cells from `min` to `max` on every axis.
pub fn even_grid<const D: usize>(min: f64, max: f64, cells: usize) -> Grid<D> {
    Grid::uniform(Aabb::new([min; D], [max; D]), [cells; D]).unwrap()
}

pub fn square(min: f64, max: f64) -> [[f64; 2]; 4] {
    [[min, min], [max, min], [max, max], [min, max]]
}

pub fn surface(facets: impl AsRef<[Facet]>) -> Surface {
    SkdTree::new(facets).unwrap().into()
}

pub fn flipped(facet: &Facet) -> Facet {
    let [a, b, c] = facet.vertices();
    Triangle::new(a, c, b)
}

/// Facing outwards. The last two triangles are the top.
pub fn cuboid(bounds: Aabb<f64, 3>) -> Vec<Facet> {
    let ends = [bounds.min(), bounds.max()];
    let corner = |bits: usize| -> [f64; 3] { array::from_fn(|axis| ends[bits >> axis & 1][axis]) };
    let sides =
        [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    let halves = |[a, b, c, d]: [[f64; 3]; 4]| [Triangle::new(a, b, c), Triangle::new(a, c, d)];
    sides.into_iter().flat_map(|side| halves(side.map(corner))).collect()
}

pub fn cube(min: f64, max: f64) -> Vec<Facet> {
    cuboid(Aabb::new([min; 3], [max; 3]))
}

/// Two pyramids of height 1 on a regular polygon in the unit circle, with their volume.
pub fn spindle(sides: u32) -> (Vec<Facet>, f64) {
    let rim = |index: u32| {
        let (sine, cosine) = (TAU * f64::from(index % sides) / f64::from(sides)).sin_cos();
        [cosine, sine, 0.0]
    };
    let pair = |index: u32| {
        let (a, b) = (rim(index), rim(index + 1));
        [Triangle::new(a, b, [0.0, 0.0, 1.0]), Triangle::new(b, a, [0.0, 0.0, -1.0])]
    };
    let volume = f64::from(sides) * (TAU / f64::from(sides)).sin() / 3.0;
    ((0..sides).flat_map(pair).collect(), volume)
}

pub struct Inputs {
    pub rng: StdRng,
    step: f64,
    origin: f64,
}

impl Inputs {
    fn new(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let step = *[1.0, 1.0, 1.0, 0.1, 0.1, 1e40, 1e-30].choose(&mut rng).unwrap();
        let origin = *[0.0, -8.0, 1e9].choose(&mut rng).unwrap();
        Self { rng, step, origin }
    }

    fn at(&self, index: f64) -> f64 {
        (self.origin + index) * self.step
    }

    /// A lattice point in or a little beyond the grid, now and then moved by a rounding or two.
    pub fn point<const D: usize>(&mut self) -> [f64; D] {
        array::from_fn(|_| {
            let index = self.rng.random_range(-3..20);
            let nudge = *[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, -1.0].choose(&mut self.rng).unwrap();
            self.at(f64::from(index)) * (1.0 + nudge * f64::EPSILON)
        })
    }

    /// Uneven, from 0 to 16 on the lattice, with at most so many cells along an axis.
    pub fn grid<const D: usize>(&mut self, most_cells: usize) -> Grid<D> {
        let lines = array::from_fn(|_| {
            let inner = self.rng.random_range(0..most_cells);
            let mut indices: Vec<u32> = (0..inner).map(|_| self.rng.random_range(1..16)).collect();
            indices.extend([0, 16]);
            indices.sort_unstable();
            indices.dedup();
            indices.into_iter().map(|index| self.at(f64::from(index))).collect::<Vec<f64>>()
        });
        Grid::new(lines).unwrap()
    }

    /// Even, from 0 to 16 on the lattice, with one of these numbers of cells along each axis.
    pub fn fine_grid<const D: usize>(&mut self, counts: &[usize]) -> Grid<D> {
        let cells = array::from_fn(|_| *counts.choose(&mut self.rng).unwrap());
        Grid::uniform(Aabb::new([self.at(0.0); D], [self.at(16.0); D]), cells).unwrap()
    }

    pub fn options(&mut self) -> (CutRule, Balance) {
        let rules = [CutRule::Exact, CutRule::Exact, CutRule::Quick];
        (*rules.choose(&mut self.rng).unwrap(), *BALANCES.choose(&mut self.rng).unwrap())
    }

    /// Rings that may cross, nest, or be a point or a line.
    pub fn polygon(&mut self) -> Polygon {
        let rings = (0..self.rng.random_range(0..4)).map(|_| match self.rng.random_range(0..7) {
            0 => Aabb::new(self.point(), self.point()).corners().map(Into::into).to_vec(),
            len => (0..len).map(|_| self.point()).collect(),
        });
        Polygon::from_rings(rings.collect::<Vec<Vec<[f64; 2]>>>()).unwrap()
    }

    /// Closed shells that may overlap, nest, be flat or face inwards.
    pub fn shells(&mut self) -> Vec<Facet> {
        let shell = |_| match self.rng.random_range(0..5) {
            0 | 1 => cuboid(Aabb::new(self.point(), self.point())),
            2 => cuboid(Aabb::new(self.point(), self.point())).iter().map(flipped).collect(),
            _ => {
                let [a, b, c, d] = array::from_fn(|_| self.point());
                let faces = [[a, c, b], [a, b, d], [a, d, c], [b, c, d]];
                faces.map(|[a, b, c]| Triangle::new(a, b, c)).to_vec()
            }
        };
        (0..3).flat_map(shell).collect()
    }
}
