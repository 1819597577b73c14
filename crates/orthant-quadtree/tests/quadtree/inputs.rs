//! Input that is degenerate on purpose: drawn from one small lattice, so that points fall on each
//! other, on boundaries and at equal distances; then perhaps nudged by ulps, shifted and scaled.

use orthant_geom::{Aabb, Band, Circle, Ellipse, Limit, Point, Polygon, Scalar, Triangle};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::oracle::AnyShape;

pub struct Inputs<T> {
    pub rng: StdRng,
    /// The lattice runs from minus this many steps to plus as many.
    reach: i32,
    step: T,
    origin: [T; 2],
    /// The shares of coordinates that are off the lattice by an ulp or two, and altogether.
    nudged: f64,
    free: f64,
    outliers: f64,
}

impl<T: Scalar> Inputs<T> {
    pub fn new(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let (tiny, huge) = (T::min_positive_value(), T::MAX_COORDINATE / T::from_f64(1e9));
        let [one, tenth, eight] = [1.0, 0.1, 8.0].map(T::from_f64);
        let steps =
            [one, one, tenth, tenth, huge, tiny.sqrt() / eight, tiny * T::epsilon(), tiny * eight];
        let step = *steps.choose(&mut rng).unwrap();
        let shifts = [0.0, 0.0, 0.0, 100.0, -1e6];
        Self {
            reach: *[1, 3, 8, 30].choose(&mut rng).unwrap(),
            origin: [0; 2].map(|_| step * T::from_f64(*shifts.choose(&mut rng).unwrap())),
            nudged: *[0.0, 0.3].choose(&mut rng).unwrap(),
            free: *[0.0, 0.0, 0.5, 1.0].choose(&mut rng).unwrap(),
            outliers: *[0.0, 0.0, 0.02].choose(&mut rng).unwrap(),
            step,
            rng,
        }
    }

    fn coordinate(&mut self, axis: usize) -> T {
        if self.rng.random_bool(self.outliers) {
            let factor =
                self.rng.random_range(-1.0..1.0) * 0.5f64.powi(self.rng.random_range(0..400));
            return T::MAX_COORDINATE * T::from_f64(factor);
        }
        let mut steps = f64::from(self.rng.random_range(-self.reach..=self.reach));
        if self.rng.random_bool(self.free) {
            steps += self.rng.random::<f64>();
        }
        let value = self.origin[axis] + self.step * T::from_f64(steps);
        let ulps =
            if self.rng.random_bool(self.nudged) { self.rng.random_range(-2..=2) } else { 0 };
        value + value * T::epsilon() * T::from_f64(f64::from(ulps))
    }

    pub fn point(&mut self) -> [T; 2] {
        [self.coordinate(0), self.coordinate(1)]
    }

    pub fn points(&mut self, most: usize) -> Vec<[T; 2]> {
        (0..self.rng.random_range(0..=most)).map(|_| self.point()).collect()
    }

    /// Often exactly the distance between two points of the lattice.
    fn length(&mut self) -> T {
        match self.rng.random_range(0..4) {
            0 => self.step * T::from_f64(f64::from(self.rng.random_range(0..3))),
            shrink => {
                Point::new(self.point()).distance(self.point()) / T::from_f64(f64::from(shrink))
            }
        }
    }

    /// Enough vertices to be searched in chains: a walk of short steps, closed by one long edge.
    fn wandering_ring(&mut self) -> Vec<[T; 2]> {
        let mut at = self.point();
        let step = |_| {
            at = at.map(|value| {
                let moved =
                    value + self.step * T::from_f64(f64::from(self.rng.random_range(-1..=1)));
                moved.min(T::MAX_COORDINATE).max(-T::MAX_COORDINATE)
            });
            at
        };
        (0..70).map(step).collect()
    }

    /// Rings whose edges are far shorter than a leaf, and points on them, beside them and all round.
    pub fn coast(&mut self) -> (Polygon<T>, Vec<[T; 2]>) {
        let stride = 0.5f64.powi(self.rng.random_range(1..10));
        let (mut rings, mut points) = (Vec::new(), Vec::new());
        for len in [150, 40, self.rng.random_range(1..12)] {
            let mut at = [0.0; 2];
            let mut ring = Vec::new();
            for _ in 0..len {
                at = at.map(|value| value + stride * f64::from(self.rng.random_range(-2..=2)));
                ring.push(self.place(at));
                let spread = *[0.0, 0.01, 0.1, 1.0, 30.0].choose(&mut self.rng).unwrap() * stride;
                let beside = at.map(|value| value + spread * self.rng.random_range(-1.0..1.0));
                points.push(self.place(beside));
            }
            rings.push(ring);
        }
        (Polygon::from_rings(rings).unwrap(), points)
    }

    fn place(&self, steps: [f64; 2]) -> [T; 2] {
        [0, 1].map(|axis| self.origin[axis] + self.step * T::from_f64(steps[axis]))
    }

    /// Every built-in kind, in the order box, small box, circle, triangle, polygon, ellipse, band.
    pub fn shapes(&mut self) -> Vec<AnyShape<T>> {
        let mut rings: Vec<_> = (0..self.rng.random_range(0..4)).map(|_| self.points(12)).collect();
        if self.rng.random_bool(0.4) {
            rings.push(self.wandering_ring());
        }
        let angle = *[0.0, std::f64::consts::FRAC_PI_2, std::f64::consts::FRAC_PI_4, -2.0]
            .choose(&mut self.rng)
            .unwrap();
        vec![
            Box::new(Aabb::new(self.point(), self.point())),
            Box::new(Aabb::from(Point::new(self.point())).grown(self.step)),
            Box::new(Circle::new(self.point(), self.length())),
            Box::new(Triangle::new(self.point(), self.point(), self.point())),
            Box::new(Polygon::from_rings(rings).unwrap()),
            Box::new(Ellipse::new(
                self.point(),
                [self.length(), self.length()],
                T::from_f64(angle),
            )),
            Box::new(Band::new(self.points(6), self.length() / T::from_f64(2.0)).unwrap()),
        ]
    }

    pub fn limits(&mut self) -> Vec<Limit<T>> {
        let counts = [1, self.rng.random_range(2..12), self.rng.random_range(12..70)];
        counts
            .into_iter()
            .flat_map(|k| [Limit::new(k), Limit::new(k).within(self.length())])
            .collect()
    }

    pub fn bucket_size(&mut self) -> usize {
        *[1, 2, 3, 8, 20, 192, 256].choose(&mut self.rng).unwrap()
    }
}

/// Points spread evenly over the unit square.
pub fn uniform(count: usize) -> Vec<[f64; 2]> {
    StdRng::seed_from_u64(7).random_iter().take(count).collect()
}

pub fn lattice(side: u32) -> Vec<[f64; 2]> {
    (0..side * side).map(|index| [index % side, index / side].map(f64::from)).collect()
}
