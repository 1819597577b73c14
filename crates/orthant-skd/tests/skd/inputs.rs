//! Input that is degenerate on purpose: drawn from one small lattice, often flat and tilted, so that
//! shapes collapse, touch and tie; then perhaps nudged by ulps, shifted and scaled.

use std::array;

use orthant_geom::{Aabb, Ball, Limit, Point, Ray, Scalar, Segment, Tetrahedron, Triangle};
use orthant_skd::SplitRule;
use proptest::test_runner::{Config, RngSeed};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::oracle::Settings;
use crate::shape::Shape;

pub struct Inputs<T, const D: usize> {
    pub rng: StdRng,
    /// The lattice runs from minus this many steps to plus as many, along each of `directions`.
    reach: i32,
    /// How many steps a shape's vertices may be from its first.
    span: i32,
    directions: Vec<[i32; D]>,
    step: T,
    origin: [T; D],
    /// The shares of coordinates that are off the lattice by an ulp or two, and altogether.
    nudged: f64,
    free: f64,
    outliers: f64,
}

impl<T: Scalar, const D: usize> Inputs<T, D> {
    pub fn new(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let (tiny, huge) = (T::min_positive_value(), T::MAX_COORDINATE / T::from_f64(1e9));
        let [one, tenth, eight] = [1.0, 0.1, 8.0].map(T::from_f64);
        let extremes = [huge, tiny.sqrt() / eight, tiny * T::epsilon(), tiny * eight, tiny.cbrt()];
        let steps = if rng.random_bool(0.7) { &[one, tenth][..] } else { &extremes };
        let step = *steps.choose(&mut rng).unwrap();
        let directions = match rng.random() {
            true => (0..D).map(|axis| array::from_fn(|at| i32::from(at == axis))).collect(),
            false => (0..rng.random_range(1..=D.min(3)))
                .map(|_| array::from_fn(|_| rng.random_range(-2..=2)))
                .collect(),
        };
        let shifts = [0.0, 0.0, 0.0, 100.0, -1e6];
        Self {
            reach: *[1, 3, 8, 30].choose(&mut rng).unwrap(),
            span: *[1, 2, 6].choose(&mut rng).unwrap(),
            origin: [0; D].map(|_| step * T::from_f64(*shifts.choose(&mut rng).unwrap())),
            nudged: *[0.0, 0.0, 0.3].choose(&mut rng).unwrap(),
            free: *[0.0, 0.0, 0.0, 0.5, 1.0].choose(&mut rng).unwrap(),
            outliers: *[0.0, 0.0, 0.0, 0.01].choose(&mut rng).unwrap(),
            directions,
            step,
            rng,
        }
    }

    /// So crowded that any two shapes are likely to meet.
    pub fn crowded(seed: u64) -> Self {
        Self { reach: 1, span: 2, ..Self::new(seed) }
    }

    fn cell(&mut self, from: [i32; D], reach: i32) -> [i32; D] {
        self.directions.iter().fold(from, |cell, direction| {
            let times = self.rng.random_range(-reach..=reach);
            array::from_fn(|axis| cell[axis] + times * direction[axis])
        })
    }

    fn coordinate(&mut self, axis: usize, steps: i32) -> T {
        if self.rng.random_bool(self.outliers) {
            let factor =
                self.rng.random_range(-0.05..0.05) * 0.5f64.powi(self.rng.random_range(0..400));
            return T::MAX_COORDINATE * T::from_f64(factor);
        }
        let extra = if self.rng.random_bool(self.free) { self.rng.random() } else { 0.0 };
        let value = self.origin[axis] + self.step * T::from_f64(f64::from(steps) + extra);
        let ulps =
            if self.rng.random_bool(self.nudged) { self.rng.random_range(-2..=2) } else { 0 };
        value + value * T::epsilon() * T::from_f64(f64::from(ulps))
    }

    pub fn vertices<const N: usize>(&mut self) -> [Point<T, D>; N] {
        let first = self.cell([0; D], self.reach);
        array::from_fn(|vertex| {
            let cell = if vertex == 0 { first } else { self.cell(first, self.span) };
            Point::from(array::from_fn(|axis| self.coordinate(axis, cell[axis])))
        })
    }

    pub fn point(&mut self) -> Point<T, D> {
        self.vertices::<1>()[0]
    }

    /// From twice to 2⁴⁰ times as far from a point of the lattice as another is.
    pub fn distant_point(&mut self) -> Point<T, D> {
        let (from, to) = (self.point(), self.point());
        from + (to - from) * T::from_f64(2f64.powi(self.rng.random_range(1..=40)))
    }

    pub fn ray(&mut self) -> Ray<T, D> {
        let (from, to) = (self.point(), self.point());
        Ray::new(
            from,
            (to - from) * T::from_f64(*[1.0, 1.0, 1e-7, 3e5].choose(&mut self.rng).unwrap()),
        )
    }

    /// In the order point, box, ball, segment, triangle.
    pub fn one_of_each(&mut self) -> [Shape<T, D>; 5] {
        array::from_fn(|kind| self.shape(kind))
    }

    fn shape(&mut self, kind: usize) -> Shape<T, D> {
        let [a, b, c] = self.vertices();
        match kind {
            0 => Shape::Point(a),
            1 => Shape::Box(Aabb::new(a, b)),
            2 if self.rng.random() => Shape::Ball(Ball::new(a, a.distance(b))),
            2 => Shape::Ball(Ball::new(a, (a[0] - b[0]).abs())),
            3 => Shape::Segment(Segment::new(a, b)),
            _ => Shape::Triangle(Triangle::new(a, b, c)),
        }
    }

    /// All of one kind, or mixed.
    pub fn shapes(&mut self, count: usize) -> Vec<Shape<T, D>> {
        let only = self.rng.random_bool(0.6).then(|| self.rng.random_range(0..5));
        let mut next = || {
            let kind = only.unwrap_or(self.rng.random_range(0..5));
            self.shape(kind)
        };
        (0..count).map(|_| next()).collect()
    }

    pub fn limits(&mut self) -> Vec<Limit<T>> {
        let counts = [1, self.rng.random_range(2..12), self.rng.random_range(12..70)];
        let both = |k| [Limit::new(k), Limit::new(k).within(self.point().distance(self.point()))];
        counts.into_iter().flat_map(both).collect()
    }

    pub fn settings(&mut self) -> Settings {
        let step: f64 = self.step.into();
        Settings {
            epsilon: *[None, None, Some(0.0), Some(step)].choose(&mut self.rng).unwrap(),
            leaf_size: *[1, 2, 3, 7, 8, 8].choose(&mut self.rng).unwrap(),
            rule: *[SplitRule::Median, SplitRule::SurfaceArea].choose(&mut self.rng).unwrap(),
            mixed_units: self.rng.random_bool(0.2),
        }
    }
}

impl<T: Scalar> Inputs<T, 3> {
    pub fn tetrahedron(&mut self) -> Tetrahedron<T> {
        let [a, b, c, d] = self.vertices();
        Tetrahedron::new(a, b, c, d)
    }
}

/// Points spread evenly over the unit cube.
pub fn uniform<const D: usize>(count: usize) -> Vec<[f64; D]> {
    StdRng::seed_from_u64(7).random_iter().take(count).collect()
}

/// `ORTHANT_TEST_SCALE` multiplies the number of cases, for a longer search.
pub fn config(cases: u32) -> Config {
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    Config {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(3),
        // A seed does not shrink: a smaller one is just another input.
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    }
}
