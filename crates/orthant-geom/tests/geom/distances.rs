//! Distances are what their definitions say, and the margins for their rounding are wide enough.

use orthant_geom::internal::{segment_distance_slack, squared_reach};
use orthant_geom::{Aabb, Ball, Band, Circle, Distance, Ellipse, Point, Scalar, Segment};
use proptest::prelude::*;
use rand::RngExt;

use crate::inputs::{Lattice, config};
use crate::rational::{exact, squared_distance};

fn corners<T: Scalar, const D: usize>(aabb: &Aabb<T, D>) -> impl Iterator<Item = Point<T, D>> {
    let ends = [aabb.min(), aabb.max()];
    (0..1 << D).map(move |bits: usize| std::array::from_fn(|i| ends[bits >> i & 1][i]).into())
}

fn clamped<T: Scalar, const D: usize>(point: Point<T, D>, to: &Aabb<T, D>) -> Point<T, D> {
    std::array::from_fn(|axis| point[axis].max(to.min()[axis]).min(to.max()[axis])).into()
}

/// Both distances are those of two actual points, to the last bit.
fn check_boxes<T: Scalar, const D: usize>(seed: u64) {
    let [a, b, c, d] = Lattice::new(seed, T::MAX_COORDINATE).points::<D, 4>();
    let (one, other) = (Aabb::new(a, b), Aabb::new(c, d));
    let nearest_of_other = clamped(one.min(), &other);
    let least = clamped(nearest_of_other, &one).distance(nearest_of_other);
    let all = corners(&one).flat_map(|from| corners(&other).map(move |to| from.distance(to)));
    let greatest = all.fold(T::zero(), T::max);
    assert_eq!([one.min_distance(&other), other.min_distance(&one)], [least; 2]);
    assert_eq!([one.max_distance(&other), other.max_distance(&one)], [greatest; 2]);

    let (point, between) = (Point::new(a), Point::new(a).distance(c));
    assert_eq!(point.min_distance(&other), point.distance(clamped(point, &other)));
    assert_eq!(
        [point.min_distance(&Point::new(c)), point.max_distance(&Point::new(c))],
        [between; 2]
    );
}

fn check_reach<T: Scalar>(seed: u64) {
    let [radius] = Lattice::new(seed, T::max_value()).point().map(T::abs);
    let reach = squared_reach(radius);
    assert!(reach.sqrt() <= radius && reach.step_up().sqrt() > radius, "{radius:?}");
}

fn check_segment_distance<T: Scalar>(seed: u64) {
    let points @ [a, b, point] = Lattice::new(seed, T::MAX_COORDINATE).points::<2, 3>();
    let segment = Segment::new(a, b);
    let distance = segment.distance_to_point(point);
    let slack = segment_distance_slack(distance + segment.length()) / T::from_f64(2.0);
    let [low, high] = exact([(distance - slack).max(T::zero()), distance + slack]);
    let truth = squared_distance([&exact(a), &exact(b)], &exact(point));
    assert!(&low * &low <= truth && truth <= &high * &high, "{points:?}");
}

/// Each shape is sized so that a point of the lattice is just on its boundary.
fn check_bounds<T: Scalar>(seed: u64) {
    let mut lattice = Lattice::new(seed, T::MAX_COORDINATE);
    let points @ [a, b, edge] = lattice.points::<2, 3>();
    let circle = Circle::new(a, Point::new(a).distance(edge));
    assert!(circle.contains_point(edge) && circle.bounds().contains_point(edge), "{points:?}");

    let band = Band::new([a, b], Segment::new(a, b).distance_to_point(edge)).unwrap();
    assert!(band.contains_point(edge) && band.bounds().unwrap().contains_point(edge), "{points:?}");

    let angle = std::f64::consts::FRAC_PI_4 * f64::from(lattice.rng.random_range(-4..4));
    let radii = [circle.radius(), Point::new(a).distance(b)];
    let ellipse = Ellipse::new(a, radii, T::from_f64(angle));
    for point in [edge, b] {
        assert!(!ellipse.contains_point(point) || ellipse.bounds().contains_point(point));
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn distances_between_boxes_are_reached(seed: u64) {
        check_boxes::<f64, 1>(seed);
        check_boxes::<f32, 2>(seed);
        check_boxes::<f64, 3>(seed);
        check_boxes::<f32, 5>(seed);
    }

    #[test]
    fn a_squared_reach_is_the_last_square_within_the_radius(seed: u64) {
        check_reach::<f64>(seed);
        check_reach::<f32>(seed);
    }

    #[test]
    fn a_distance_to_a_segment_is_within_its_slack(seed: u64) {
        check_segment_distance::<f64>(seed);
        check_segment_distance::<f32>(seed);
    }

    #[test]
    fn bounds_hold_what_a_round_shape_contains(seed: u64) {
        check_bounds::<f64>(seed);
        check_bounds::<f32>(seed);
    }
}

fn range<A: Distance<f64, B>, B: Distance<f64, A>>(a: A, b: B) -> [f64; 2] {
    let there = [a.min_distance(&b), a.max_distance(&b)];
    assert_eq!(format!("{there:?}"), format!("{:?}", [b.min_distance(&a), b.max_distance(&a)]));
    there
}

#[test]
fn a_ball_is_its_centre_give_or_take_its_radius() {
    let ball = Ball::new([0.0; 3], 2.0);
    assert_eq!(range(ball, Point::new([2.0, 3.0, 6.0])), [5.0, 9.0]);
    assert_eq!(range(ball, Point::new([0.0, 1.0, 0.0])), [0.0, 3.0]);
    assert_eq!(range(ball, Ball::new([2.0, 3.0, 6.0], 1.0)), [4.0, 10.0]);
    assert_eq!(range(ball, Aabb::new([2.0, 3.0, 6.0], [4.0, 6.0, 12.0])), [5.0, 16.0]);
    assert_eq!(range(ball, Aabb::everything()), [0.0, f64::INFINITY]);
}

#[test]
fn a_nan_gives_nan() {
    let square = Aabb::new([0.0, 0.0], [1.0, 1.0]);
    let all = [
        range(square, Point::new([0.5, f64::NAN])),
        range(square, Aabb::new([f64::NAN, 0.0], [1.0, 1.0])),
        range(square, Aabb::new([0.0, 0.0], [1.0, f64::NAN])),
        range(square, Circle::new([0.5, 0.5], f64::NAN)),
        range(square, Circle::new([0.5, 0.5], -1.0)),
    ];
    assert!(all.as_flattened().iter().all(|distance| distance.is_nan()), "{all:?}");
}

#[test]
fn the_nearest_point_of_a_segment_stops_at_its_ends() {
    let segment = Segment::new([0.0, 0.0, 1.0], [4.0, 0.0, 1.0]);
    let nearest = [-3.0, 1.0, 9.0].map(|x| segment.nearest_point([x, 2.0, 0.0]).x());
    assert_eq!(nearest, [0.0, 1.0, 4.0]);
    assert_eq!(Segment::new([1.0, 1.0], [1.0, 1.0]).distance_to_point([4.0, 5.0]), 5.0);
}
