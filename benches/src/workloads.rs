//! Seeded points and shapes.

use std::f64::consts::TAU;

use orthant::{Point, Segment, Shape};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// A point, in the form that every contender takes.
pub type Xy = [f64; 2];

const CLUSTERS: usize = 100;

/// How points are spread over the unit square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// Evenly.
    Uniform,
    /// In 100 Gaussians of equal weight, with σ log-uniform from 1e-5 to 0.05.
    Clustered,
}

impl Spread {
    /// Both spreads.
    pub const ALL: [Self; 2] = [Self::Uniform, Self::Clustered];

    /// Its name in a row.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Clustered => "clustered",
        }
    }

    /// Points in random order. The clusters are the same for every seed.
    pub fn points(self, count: usize, seed: u64) -> Vec<Xy> {
        let mut layout = rng(0);
        let clusters: Vec<(Xy, f64)> = (0..CLUSTERS)
            .map(|_| (layout.random(), 1e-5 * 5000f64.powf(layout.random())))
            .collect();
        let mut rng = rng(seed + 1);
        let draw = || match self {
            Self::Uniform => rng.random(),
            Self::Clustered => {
                let (center, sigma) = clusters[rng.random_range(0..CLUSTERS)];
                center.map(|mean| mean + sigma * rng.sample::<f64, _>(StandardNormal))
            }
        };
        let in_square = |point: &Xy| point.iter().all(|value| (0.0..1.0).contains(value));
        std::iter::repeat_with(draw).filter(in_square).take(count).collect()
    }
}

/// A seeded generator.
pub fn rng(seed: u64) -> StdRng {
    StdRng::seed_from_u64(seed)
}

/// The size at which a shape holds about `target` points, given how many it holds at any size.
pub fn size_holding(target: usize, count_at: impl Fn(f64) -> usize) -> f64 {
    let mut enough = 1e-9;
    while count_at(enough) < target {
        enough *= 4.0;
    }
    let mut too_small = enough / 4.0;
    for _ in 0..10 {
        let middle = (too_small * enough).sqrt();
        *(if count_at(middle) < target { &mut too_small } else { &mut enough }) = middle;
    }
    enough
}

/// A star-shaped ring whose radius waves between 0.6 and 1.4 times `radius`. `phase` turns it.
pub fn wavy_ring(center: Xy, radius: f64, edges: usize, phase: f64) -> Vec<Xy> {
    let vertex = |index: usize| {
        let angle = TAU * index as f64 / edges as f64;
        let reach = radius * (1.0 + 0.3 * (5.0 * angle).sin() + 0.1 * (23.0 * angle + phase).sin());
        [center[0] + reach * (angle + phase).cos(), center[1] + reach * (angle + phase).sin()]
    };
    (0..edges).map(vertex).collect()
}

/// A rotated ellipse as a user would write it: the three required methods and nothing more.
#[derive(Clone, Copy, Debug)]
pub struct UserEllipse {
    center: Xy,
    radii: Xy,
    /// The rows of the map onto the unit circle.
    map: [Xy; 2],
}

impl UserEllipse {
    /// The ellipse whose first radius points at `angle`.
    pub fn new(center: Xy, radii: Xy, angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self {
            center,
            radii,
            map: [[cos / radii[0], sin / radii[0]], [-sin / radii[1], cos / radii[1]]],
        }
    }

    /// Its exact box, which only the peers are told.
    pub fn window(&self) -> orthant::Aabb<f64, 2> {
        let reach = |axis: usize| {
            let [along, across] = [0, 1].map(|i| self.map[i][axis] * self.radii[i] * self.radii[i]);
            along.hypot(across) * (1.0 + 1e-12)
        };
        let corner = |sign: f64| [0, 1].map(|axis| self.center[axis] + sign * reach(axis));
        orthant::Aabb::new(corner(-1.0), corner(1.0))
    }

    #[inline]
    fn on_unit_circle(&self, point: Point<f64, 2>) -> Xy {
        let (dx, dy) = (point.x() - self.center[0], point.y() - self.center[1]);
        self.map.map(|row| row[0] * dx + row[1] * dy)
    }
}

impl Shape for UserEllipse {
    #[inline]
    fn contains_point(&self, point: Point<f64, 2>) -> bool {
        let [u, v] = self.on_unit_circle(point);
        u * u + v * v <= 1.0
    }

    #[inline]
    fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
        let mapped =
            Segment::new(self.on_unit_circle(segment.start()), self.on_unit_circle(segment.end()));
        orthant::Circle::new([0.0, 0.0], 1.0).intersects_segment(mapped)
    }

    fn edge_point(&self) -> Point<f64, 2> {
        Point::new(
            [0, 1]
                .map(|axis| self.center[axis] + self.map[0][axis] * self.radii[0] * self.radii[0]),
        )
    }
}
