//! Bézier curves on a small lattice against the oracle. The lattice makes tangencies, cusps, end
//! contacts and shared stretches common, and a change of frame then rounds them all.

use std::array;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use orthant_geom::{Point, Polygon, Segment};
use orthant_skd::Surface;
use orthant_skd::curves::{
    Bezier, BezierPatch, CircularArc, Curve, CurveIndex, Intersection, ParametricSurface,
    SurfaceIndex, Trimmed,
};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::oracle::{Poly, Solution, solve};
use crate::shapes::{DEVIATIONS, Sphere};

/// A curve on the lattice, and the frame in which the library sees it.
#[derive(Debug)]
struct Case<const D: usize> {
    controls: Vec<[i32; D]>,
    angle: f64,
    scale: f64,
    /// In steps of the lattice.
    offset: f64,
    deviation: f64,
}

/// `ORTHANT_TEST_SCALE` multiplies the number of cases, for a longer search.
fn for_cases<const D: usize>(count: u64, test: impl Fn(Case<D>, &mut StdRng)) {
    let scale: u64 = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let run = |seed: u64| {
        let rng = &mut StdRng::seed_from_u64(seed);
        let mut controls: Vec<[i32; D]> =
            (0..rng.random_range(1..=5)).map(|_| lattice(rng)).collect();
        match rng.random_range(0..8) {
            0 => controls.insert(0, controls[0]),
            1 => controls.push(controls[0]),
            2..=4 => {
                let (axis, level) = (D - 1, rng.random_range(0..=1));
                controls.iter_mut().for_each(|control| control[axis] = level);
            }
            _ => {}
        }
        let frames = [
            (0.0, 1.0, 0.0),
            (0.7, 1.0, 0.0),
            (2.1, 1e-40, 3.3),
            (4.0, 1e40, 0.0),
            (1.0, 0.1, 1e4),
        ];
        let (angle, scale, offset) = frames[rng.random_range(0..frames.len())];
        let deviation = scale * DEVIATIONS[rng.random_range(0..if D == 2 { 3 } else { 2 })];
        test(Case { controls, angle, scale, offset, deviation }, rng);
    };
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| run(seed))).is_err();
    assert_eq!((0..count * scale).filter(fails).collect::<Vec<_>>(), [], "the seeds that fail");
}

fn lattice<const D: usize>(rng: &mut StdRng) -> [i32; D] {
    array::from_fn(|_| rng.random_range(-2..=2))
}

fn number(value: i32) -> Poly {
    Poly::constant(value)
}

fn dot<const D: usize>(a: &[Poly; D], b: &[Poly; D]) -> Poly {
    a.iter().zip(b).fold(number(0), |sum, (a, b)| &sum + &(a * b))
}

impl<const D: usize> Case<D> {
    fn place(&self, point: [impl Into<f64>; D]) -> [f64; D] {
        let (mut point, (sin, cos)) = (point.map(Into::into), self.angle.sin_cos());
        for i in 1..D {
            (point[0], point[i]) =
                (cos * point[0] - sin * point[i], sin * point[0] + cos * point[i]);
        }
        point.map(|value| (value + self.offset) * self.scale)
    }

    fn curve(&self) -> Bezier<D> {
        Bezier::new(self.controls.iter().map(|&it| self.place(it)).collect::<Vec<_>>()).unwrap()
    }

    /// The exact coordinates of the curve, from `origin`.
    fn from(&self, origin: [i32; D]) -> [Poly; D] {
        array::from_fn(|axis| {
            let values = self.controls.iter().map(|control| number(control[axis] - origin[axis]));
            Poly::bezier(&values.collect::<Vec<_>>(), &Poly::t())
        })
    }

    /// Rounding moves a root of high order by a high root of itself, whatever the method.
    fn accuracy(&self, order: usize) -> f64 {
        let (plain, of_high_order) = if self.offset > 100.0 { (1e-6, 1e-2) } else { (1e-9, 1e-3) };
        self.scale * if order <= 2 { plain } else { of_high_order }
    }

    /// Holds what was found to the oracle's intervals, and to the target's point at its parameter.
    fn check<P: Copy + Debug>(
        &self,
        found: &[Intersection<P, D>],
        Solution { intervals: mut expected, order }: Solution,
        target: (&dyn Debug, &dyn Fn(u32, P) -> Point<f64, D>),
    ) {
        if self.controls.iter().all(|&control| control == self.controls[0]) {
            expected.iter_mut().for_each(|interval| *interval = [0.0; 2]);
        } else if self.controls.first() == self.controls.last() && expected.len() > 1 {
            // The seam counts once.
            if expected.last() == Some(&[1.0; 2]) {
                expected.pop();
            } else if expected[0] == [0.0; 2] {
                expected.remove(0);
            }
        }
        let curve = self.curve();
        let agrees = |(found, &[start, end]): (&Intersection<P, D>, &[f64; 2])| {
            matches!(found, Intersection::Stretch(..)) == (start < end)
                && [(found.start(), start), (found.end(), end)].iter().all(|(at, t)| {
                    let places = [curve.point(*t), target.1(at.id, at.parameter)];
                    (at.t - t).abs() < 0.01
                        && places
                            .iter()
                            .all(|&place| at.point.distance(place) <= self.accuracy(order))
                })
        };
        let is_right = found.len() == expected.len() && found.iter().zip(&expected).all(agrees);
        assert!(is_right, "{self:?} on {:?}: {found:?}, not {expected:?}", target.0);
    }

    /// Checks the curve against `other`, and that `other` finds the same places on the curve.
    fn check_both_ways(&self, other: &(impl Curve<D> + Debug + Sync), expected: Solution) {
        let (curve, order) = (self.curve(), expected.order);
        let found =
            CurveIndex::new([other], self.deviation).unwrap().intersections(&curve).unwrap();
        self.check(&found, expected, (other, &|_, t| other.point(t)));

        let back = CurveIndex::new([&curve], self.deviation).unwrap().intersections(other).unwrap();
        let is_stretch = |found: &Intersection<f64, D>| matches!(found, Intersection::Stretch(..));
        let lies_in = |ours: &[Intersection<f64, D>], theirs: &[Intersection<f64, D>]| {
            let is_at = |a: Point<f64, D>, b| a.distance(b) <= 2.0 * self.accuracy(order);
            ours.iter().all(|a| theirs.iter().any(|b| is_at(a.start().point, b.start().point)))
        };
        let is_same = match found.iter().any(is_stretch) {
            true => back.iter().any(is_stretch),
            false => {
                lies_in(&found, &back) && lies_in(&back, &found) && !back.iter().any(is_stretch)
            }
        };
        assert!(is_same, "{self:?} on {other:?}: {found:?}, but the other way {back:?}");
    }
}

impl Case<3> {
    fn check_surface(
        &self,
        surface: impl ParametricSurface + Sync,
        name: &dyn Debug,
        expected: Solution,
    ) {
        let index = SurfaceIndex::new([&surface], self.deviation).unwrap();
        let found = index.intersections(&self.curve()).unwrap();
        self.check(&found, expected, (name, &|_, at| surface.point(at)));
    }
}

fn against_a_segment<const D: usize>(case: Case<D>, rng: &mut StdRng) {
    let (mut start, mut end) = (lattice::<D>(rng), lattice::<D>(rng));
    if rng.random() {
        (start[D - 1], end[D - 1]) = (0, 0);
    }
    let (from_start, step) = (case.from(start), array::from_fn(|i| number(end[i] - start[i])));
    let (along, length) = (dot(&from_start, &step), dot(&step, &step));
    let off_line = |i: usize| match start == end {
        true => from_start[i].clone(),
        false => &(&from_start[i] * &length) - &(&step[i] * &along),
    };
    let polys: Vec<Poly> = (0..D).map(off_line).chain([&length - &along, along.clone()]).collect();
    let expected =
        solve(&polys, |signs| signs[..D] == [0; D] && signs[D] >= 0 && signs[D + 1] >= 0);
    case.check_both_ways(&Segment::new(case.place(start), case.place(end)), expected);
}

#[test]
fn a_curve_meets_a_segment_in_the_plane_where_the_oracle_says() {
    for_cases::<2>(400, against_a_segment);
}

#[test]
fn a_curve_meets_a_segment_in_space_where_the_oracle_says() {
    for_cases::<3>(300, against_a_segment);
}

#[test]
fn a_curve_meets_an_arc_where_the_oracle_says() {
    for_cases::<2>(300, |case, rng| {
        let (center, radius, is_whole) =
            (lattice(rng), rng.random_range(1..=2), rng.random::<bool>());
        let offset = case.from(center);
        let polys = [&dot(&offset, &offset) - &number(radius * radius), offset[1].clone()];
        let expected = solve(&polys, |signs| signs[0] == 0 && (is_whole || signs[1] >= 0));
        let sweep = std::f64::consts::PI * if is_whole { 2.0 } else { 1.0 };
        let arc =
            CircularArc::new(case.place(center), f64::from(radius) * case.scale, case.angle, sweep);
        case.check_both_ways(&arc, expected);
    });
}

#[test]
fn a_curve_meets_a_bezier_graph_where_the_oracle_says() {
    for_cases::<2>(300, |case, rng| {
        // A parabola over x from 0 to 2, which is 4y = height(x).
        let heights: [i32; 3] = lattice(rng);
        let [x, y] = case.from([0, 0]);
        let [a, b, c] = heights;
        let height =
            &(&(&(&number(a - 2 * b + c) * &x) + &number(4 * (b - a))) * &x) + &number(4 * a);
        let polys = [&height - &(&number(4) * &y), &number(2) - &x, x];
        let expected = solve(&polys, |signs| signs[0] == 0 && signs[1] >= 0 && signs[2] >= 0);
        let graph = Bezier::new([0, 1, 2].map(|x| case.place([x, heights[x as usize]]))).unwrap();
        case.check_both_ways(&graph, expected);
    });
}

#[test]
fn a_curve_meets_a_trimmed_patch_where_the_oracle_says() {
    for_cases::<3>(400, |case, rng| {
        // A graph over the unit square, often flat, trimmed to x ≤ y or whole.
        let (most, is_trimmed) = (rng.random_range(0..=1), rng.random::<bool>());
        let heights: [[i32; 3]; 2] =
            array::from_fn(|_| array::from_fn(|_| rng.random_range(-most..=most)));
        let [x, y, z] = case.from([0; 3]);
        let height = Poly::bezier(&heights.map(|row| Poly::bezier(&row.map(number), &x)), &y);
        let trim = if is_trimmed { &y - &x } else { number(1) };
        let polys = [&height - &z, trim, &number(1) - &x, &number(1) - &y, x, y];
        let expected = solve(&polys, |signs| signs[0] == 0 && signs.iter().all(|&sign| sign >= 0));

        let corner =
            |i: usize, j: usize| case.place([i as f64 / 2.0, j as f64, heights[j][i].into()]);
        let patch = BezierPatch::new([0, 1].map(|j| [0, 1, 2].map(|i| corner(i, j)))).unwrap();
        let half = Polygon::new([[-1.0, -1.0], [2.0, 2.0], [-1.0, 2.0]]).unwrap();
        match is_trimmed {
            true => case.check_surface(Trimmed::new(patch, half), &("trimmed", heights), expected),
            false => case.check_surface(patch, &heights, expected),
        }
    });
}

#[test]
fn a_curve_meets_a_sphere_where_the_oracle_says() {
    for_cases::<3>(150, |case, rng| {
        let (case, radius) = (Case { offset: 0.0, ..case }, rng.random_range(1..=2));
        let offset = case.from([0; 3]);
        let expected =
            solve(&[&dot(&offset, &offset) - &number(radius * radius)], |signs| signs[0] == 0);
        case.check_surface(Sphere(f64::from(radius) * case.scale), &radius, expected);
    });
}

#[test]
fn a_curve_meets_a_meshed_cube_where_the_oracle_says() {
    for_cases::<3>(300, |case, _| {
        let mut vertices = Vec::new();
        for (axis, side, square) in (0..24).map(|i| (i / 8, [-1, 1][i / 4 % 2], i as i32 % 4)) {
            for [u, v] in [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]] {
                let mut vertex = [side, square / 2 - u, square % 2 - v];
                vertex.rotate_right(axis);
                vertices.push(case.place(vertex));
            }
        }
        let faces: Vec<[u32; 3]> = (0..48).map(|face| [0, 1, 2].map(|i| 3 * face + i)).collect();
        let cube = Surface::new(vertices, faces).unwrap();

        let polys = case.from([0; 3]).map(|x| &number(1) - &(&x * &x));
        let expected = solve(&polys, |signs| signs.iter().min() == Some(&0));
        let point = |id: u32, [u, v]: [f64; 2]| {
            let [a, b, c] = cube.tree().get(id).unwrap().vertices();
            a + (b - a) * u + (c - a) * v
        };
        let found = cube.curve_intersections(&case.curve(), case.deviation).unwrap();
        case.check(&found, expected, (&"the cube", &point));
    });
}
