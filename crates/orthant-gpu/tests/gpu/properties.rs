//! Seeded input that is degenerate on purpose, at every scale, under limits of every size.

use std::env;

use orthant_geom::{Aabb, Circle, Point, Polygon, Scalar};
use orthant_quadtree::PackedQuadtree;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::devices::{LEAST_BUFFER_BYTES, limited};
use crate::oracle::{AnyShape, check};

/// Shapes with vertices on a small lattice, and points that are put on their boundaries.
struct Scene<T> {
    rng: StdRng,
    unit: f64,
    origin: f64,
    /// The share of vertices that are far beyond all the points.
    remote: f64,
    points: Vec<[T; 2]>,
}

impl<T: Scalar> Scene<T> {
    const REACH: f64 = 6.0;

    fn new(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let [tiny, huge, epsilon]: [f64; 3] =
            [T::min_positive_value(), T::MAX_COORDINATE, T::epsilon()].map(Into::into);
        let units = [1.0, 1.0, 0.1, 0.37, huge / 1e17, tiny.sqrt(), tiny * 1e9, tiny * epsilon];
        let unit = *units.choose(&mut rng).unwrap();
        let origin = unit * [0.0, 0.0, 0.0, 1e3, -1e6, 0.1 / epsilon].choose(&mut rng).unwrap();
        let remote = *[0.0, 0.0, 0.3].choose(&mut rng).unwrap();
        Self { rng, unit, origin, remote, points: Vec::new() }
    }

    fn vertex(&mut self) -> [T; 2] {
        let stretch = match self.rng.random_bool(self.remote) {
            true => 2f64.powi(*[2, 12, 25, 40, 300].choose(&mut self.rng).unwrap()),
            false => 1.0,
        };
        let limit: f64 = T::MAX_COORDINATE.into();
        [0; 2].map(|_| {
            let steps = self.rng.random_range(-Self::REACH..=Self::REACH).round();
            T::from_f64((self.origin + self.unit * steps * stretch).clamp(-limit, limit))
        })
    }

    /// Adds the point, and others that miss it by anything from an ulp to many steps of the grid.
    fn add_points_near(&mut self, target: [f64; 2]) {
        if target.iter().any(|value| (value - self.origin).abs() > 1.5 * Self::REACH * self.unit) {
            return;
        }
        self.points.push(target.map(T::from_f64));
        for _ in 0..3 {
            let miss = self.unit * 0.5f64.powi(self.rng.random_range(14..54));
            let near = target.map(|value| value + miss * self.rng.random_range(-1.0..1.0));
            self.points.push(near.map(T::from_f64));
        }
    }

    fn add_points_along(&mut self, start: [T; 2], end: [T; 2]) {
        let [start, end]: [[f64; 2]; 2] = [start, end].map(|at| at.map(Into::into));
        let length = (end[0] - start[0]).hypot(end[1] - start[1]);
        let near_start = (self.unit / length).min(1.0) * self.rng.random::<f64>();
        for share in [0.0, 0.5, 1.0 / 3.0, self.rng.random(), near_start] {
            self.add_points_near([0, 1].map(|i| start[i] + share * (end[i] - start[i])));
        }
    }

    fn polygon(&mut self, most_vertices: usize) -> AnyShape<T> {
        let ring =
            |_| (0..self.rng.random_range(0..=most_vertices)).map(|_| self.vertex()).collect();
        let rings: Vec<Vec<[T; 2]>> = (0..3).map(ring).collect();
        let polygon = Polygon::from_rings(rings).unwrap();
        for edge in polygon.edges().take(12) {
            self.add_points_along(edge.start().coords(), edge.end().coords());
        }
        Box::new(polygon)
    }

    fn rectangle(&mut self) -> AnyShape<T> {
        let rectangle = Aabb::new(self.vertex(), self.vertex());
        for side in rectangle.sides() {
            self.add_points_along(side.start().coords(), side.end().coords());
        }
        Box::new(rectangle)
    }

    fn circle(&mut self) -> AnyShape<T> {
        let (center, through) = (self.vertex(), self.vertex());
        let offset: [f64; 2] = [0, 1].map(|i| through[i].into() - center[i].into());
        for turn in [0.0, 1e-6, 0.01, 1.0, 2.0, 4.0f64] {
            let (sin, cos) = turn.sin_cos();
            let turned = [offset[0] * cos - offset[1] * sin, offset[0] * sin + offset[1] * cos];
            self.add_points_near([0, 1].map(|i| center[i].into() + turned[i]));
        }
        Box::new(Circle::new(center, Point::new(center).distance(through)))
    }
}

fn hold_to_the_cpu<T: Scalar>() {
    let scale: u64 = env::var("ORTHANT_TEST_SCALE").map_or(1, |text| text.parse().unwrap());
    let (mut tested, mut handed_back) = (0, 0);
    for seed in 0..40 * scale {
        eprintln!("seed {seed}");
        let mut scene = Scene::<T>::new(seed);
        let mut shapes = vec![scene.polygon(if seed % 10 == 0 { 300 } else { 2 })];
        for _ in 0..3 {
            shapes.extend([scene.polygon(7), scene.rectangle(), scene.circle(), scene.circle()]);
        }
        for _ in 0..200 {
            let steps = [0; 2].map(|_| scene.rng.random_range(-7.0..7.0));
            scene.add_points_near(steps.map(|steps| scene.origin + scene.unit * steps));
        }

        let Scene { mut rng, points, .. } = scene;
        let bucket_size = *[1, 8, 128, 128, 5000].choose(&mut rng).unwrap();
        let tree = PackedQuadtree::builder().bucket_size(bucket_size).build(&points).unwrap();
        let gpu = limited(|limits| match seed % 5 {
            0 => limits.buffer_bytes = LEAST_BUFFER_BYTES,
            1 => {
                (limits.frontier, limits.steps) = (rng.random_range(1..9), rng.random_range(4..99))
            }
            _ => {}
        });
        let (counts, stats) = check(&gpu, &tree, &shapes);
        for (shape, count) in shapes.iter().zip(counts) {
            let inside = points.iter().filter(|&&at| shape.contains_point(Point::new(at)));
            assert_eq!(inside.count(), count);
        }
        (tested, handed_back) =
            (tested + stats.points_tested, handed_back + stats.points_handed_back);
    }
    // Both the shader and the exact test had a real share of the deciding.
    assert!((tested / 4..tested * 3 / 4).contains(&handed_back), "{handed_back} of {tested}");
}

#[test]
fn a_join_in_f64_equals_the_cpus() {
    hold_to_the_cpu::<f64>();
}

#[test]
fn a_join_in_f32_equals_the_cpus() {
    hold_to_the_cpu::<f32>();
}

/// On a long edge the determinant's rounding far outweighs a step of the grid, and on a short one it
/// is the other way round.
#[test]
fn points_at_every_distance_from_a_boundary_are_on_the_right_side() {
    let mut rng = StdRng::seed_from_u64(1);
    let (mut points, mut shapes) = (vec![[0.0, 0.0], [1.0, 1.0]], Vec::<AnyShape<f64>>::new());
    for size in (0..12).map(|power| 0.25f64.powi(power)) {
        let corner: [f64; 2] = [0; 2].map(|_| rng.random::<f64>() * (1.0 - size));
        let [a, b, c] = [0; 3].map(|_| corner.map(|low| low + size * rng.random::<f64>()));
        let radius = Point::new(a).distance(b) / 4.0;
        shapes.push(Box::new(Polygon::new([a, b, c]).unwrap()));
        shapes.push(Box::new(Circle::new(c, radius)));
        for _ in 0..2000 {
            let (share, miss): (f64, _) = (rng.random(), 0.5f64.powi(rng.random_range(22..36)));
            let on_edge = [0, 1].map(|i| a[i] + share * (b[i] - a[i]));
            let on_rim = [c[0] + radius * (7.0 * share).cos(), c[1] + radius * (7.0 * share).sin()];
            for target in [on_edge, on_rim] {
                points.push(target.map(|value| value + miss * rng.random_range(-1.0..1.0)));
            }
        }
    }
    let stats = check(&limited(|_| {}), &PackedQuadtree::new(points).unwrap(), &shapes).1;
    assert!((0.1..0.9).contains(&stats.share_handed_back()), "{stats:?}");
}
