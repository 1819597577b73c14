//! The built-in shapes' own tests and measures, which brute force shares with the trees, against
//! exact fractions.

use std::fmt::Debug;

use num_rational::BigRational as Ratio;
use num_traits::{Signed, ToPrimitive, Zero};
use orthant_geom::{Aabb, Ball, Point, Ray, Segment, Tetrahedron, Triangle, Vector};
use orthant_skd::{AdjacentTo, Element, Encloses, HitBy, Locate, Matches, Meets, Proximity};
use proptest::prelude::*;

use crate::inputs::{Inputs, config};
use crate::rational::{Convex, coords, dot, exact, minus, squared_distance};
use crate::shape::{Relates, Shape, as_itself};

/// Below this, a squared distance underflows.
const LEAST_DISTANCE: f64 = 1e-153;

/// A ball has none, and is tested on its own.
fn convex<const D: usize>(shape: &Shape<f64, D>) -> Option<Convex> {
    match shape {
        Shape::Point(point) => Some(Convex::hull(&[*point])),
        Shape::Box(aabb) => Some(Convex::aabb(aabb)),
        Shape::Ball(_) => None,
        Shape::Segment(segment) => Some(Convex::hull(&[segment.start(), segment.end()])),
        Shape::Triangle(triangle) => Some(Convex::hull(&triangle.vertices())),
    }
}

fn relations<Q>(element: &impl Relates<Q>, query: &Q) -> [bool; 5] {
    [
        element.meets(query),
        element.is_adjacent_to(query),
        element.encloses(query),
        element.is_contained_in(query),
        element.matches(query),
    ]
}

fn exact_relations(a: &Convex, b: &Convex) -> [bool; 5] {
    if !a.meets(b) {
        return [false; 5];
    }
    let (encloses, is_contained_in) = (a.encloses(b), b.encloses(a));
    [true, !a.interior_meets(b), encloses, is_contained_in, encloses && is_contained_in]
}

fn check_relations<const D: usize>(seed: u64) {
    let mut inputs = Inputs::<f64, D>::crowded(seed);
    let (elements, queries) = (inputs.one_of_each(), inputs.one_of_each());
    for (element, query) in elements.iter().flat_map(|it| queries.iter().map(move |to| (it, to))) {
        if let Some((a, b)) = convex(element).zip(convex(query)) {
            let found = as_itself!(query, |query| relations(element, query));
            assert_eq!(found, exact_relations(&a, &b), "{element:?} {query:?}");
        }
    }
}

fn check_hits<E, const D: usize>(element: &E, set: &Convex, inputs: &mut Inputs<f64, D>)
where
    E: Element<f64, D> + HitBy<f64, Ray<f64, D>> + HitBy<f64, Segment<f64, D>> + Debug,
{
    let (ray, ends) = (inputs.ray(), inputs.vertices::<2>());
    let cases = [
        (element.hit_by(&ray), Convex::ray(&ray), ray),
        (
            element.hit_by(&Segment::new(ends[0], ends[1])),
            Convex::hull(&ends),
            Ray::new(ends[0], ends[1] - ends[0]),
        ),
    ];
    for (found, path, line) in cases {
        // A parameter's error is a share of the time that it takes to reach all of the element.
        let longest = |step: Vector<f64, D>| {
            step.coords().into_iter().fold(0.0, |most, it| it.abs().max(most))
        };
        let way = element.bounds().union(&line.origin().into()).size();
        let slack = 1e-9 * (longest(way) / longest(line.direction())) + f64::MIN_POSITIVE;
        let right = path.least_weight(set, false).map(|t| t.to_f64().unwrap());
        let is_close = |(t, right): (f64, f64)| t == right || (t - right).abs() <= slack;
        assert!(
            found.zip(right).map_or(found == right, is_close),
            "{found:?} for {right:?}: {element:?} {ray:?} {ends:?}"
        );
    }
}

fn root(square: &Ratio) -> f64 {
    square.to_f64().unwrap().sqrt()
}

fn check_distance<const D: usize>(
    element: &(impl Proximity<f64, D> + Debug),
    vertices: &[Point<f64, D>],
    point: Point<f64, D>,
) {
    let hull: Vec<_> = vertices.iter().map(|&vertex| coords(vertex)).collect();
    let square = squared_distance(&hull, &coords(point));
    let (distance, nearest) = (element.distance_to(point), element.nearest_point(point));
    let size = vertices.iter().map(|&vertex| point.distance(vertex)).fold(0.0, f64::max);
    let slack = 32.0 * f64::EPSILON * size + LEAST_DISTANCE;
    let case = format!("{distance} for {}: {element:?} {point:?}", root(&square));
    assert!((distance - root(&square)).abs() <= slack, "{case}");
    assert!(!square.is_zero() || (distance == 0.0 && nearest == point), "{case}");
    assert!(!element.is_beyond(point, distance), "{case}");

    // The nearest point is rounded to the floats where it lies.
    let slack = slack + 4.0 * f64::EPSILON * nearest.distance([0.0; D]);
    assert!(root(&squared_distance(&hull, &coords(nearest))) <= slack, "{case}");
    assert!((point.distance(nearest) - distance).abs() <= slack, "{case}");
}

fn check_weights<const N: usize, const D: usize>(
    weights: Option<[f64; N]>,
    vertices: [Point<f64, D>; N],
    point: Point<f64, D>,
) {
    let case = format!("{weights:?} {vertices:?} {point:?}");
    assert_eq!(weights.is_some(), Convex::hull(&vertices).meets(&Convex::hull(&[point])), "{case}");
    let Some(weights) = weights else { return };
    assert!(weights.iter().all(|&weight| weight >= 0.0), "{case}");
    assert!((weights.iter().sum::<f64>() - 1.0).abs() < 1e-15, "{case}");
    for axis in 0..D {
        let offsets = minus(&coords(vertices.map(|it| it[axis])), &coords([point[axis]; N]));
        let size = offsets.iter().map(Signed::abs).max().unwrap();
        assert!(dot(&offsets, &coords(weights)).abs() <= size * exact(1e-9), "{case}");
    }
}

fn check_measures<const D: usize>(seed: u64) {
    let inputs = &mut Inputs::<f64, D>::crowded(seed);
    for shape in inputs.one_of_each() {
        convex(&shape).inspect(|set| check_hits(&shape, set, inputs));
    }
    let [a, b, c, point] = inputs.vertices();
    let (triangle, middle) = (Triangle::new(a, b, c), a + (b - a) * 0.25 + (c - a) * 0.5);
    for point in [point, middle, b] {
        check_distance(&Segment::new(a, b), &[a, b], point);
        check_distance(&triangle, &[a, b, c], point);
        check_weights(triangle.local_coordinates(point), [a, b, c], point);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn relations_are_exact(seed: u64) {
        check_relations::<2>(seed);
        check_relations::<3>(seed);
    }

    #[test]
    fn hits_distances_and_weights_are_right_to_rounding(seed: u64) {
        check_measures::<2>(seed);
        check_measures::<3>(seed);
        check_measures::<5>(seed);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn relations_are_exact_in_5d(seed: u64) {
        check_relations::<5>(seed);
    }

    #[test]
    fn tetrahedra_are_exact(seed: u64) {
        let inputs = &mut Inputs::<f64, 3>::crowded(seed);
        let (solid, other) = (inputs.tetrahedron(), inputs.tetrahedron());
        let (vertices, set) = (solid.vertices(), Convex::hull(&solid.vertices()));
        for query in inputs.one_of_each() {
            if let Some(theirs) = convex(&query) {
                let found = as_itself!(&query, |query| relations(&solid, query));
                assert_eq!(found, exact_relations(&set, &theirs), "{solid:?} {query:?}");
            }
        }
        let right = exact_relations(&set, &Convex::hull(&other.vertices()));
        assert_eq!(relations(&solid, &other), right, "{solid:?} {other:?}");
        check_hits(&solid, &set, inputs);
        let [a, b, c, d] = vertices;
        for point in [inputs.point(), a + ((b - a) + (c - a) + (d - a)) * 0.25] {
            check_distance(&solid, &vertices, point);
            check_weights(solid.local_coordinates(point), vertices, point);
        }
    }
}

/// On integers this small, no rounding can change the order of two distances.
fn check_balls<const D: usize>(center: [i8; D], other: [i8; D], corner: [i8; D], radii: [i8; 2]) {
    let square = |step: &dyn Fn(usize) -> i8| (0..D).map(|axis| i32::from(step(axis)).pow(2)).sum();
    let ball = Ball::new(center.map(f64::from), f64::from(radii[0]));
    let [own, theirs] = radii.map(i32::from);

    let apart: i32 = square(&|axis| center[axis] - other[axis]);
    let nests = |outer: i32, inner: i32| outer >= inner && apart <= (outer - inner).pow(2);
    let (reach, is_same) = ((own + theirs).pow(2), apart == 0 && own == theirs);
    assert_eq!(
        relations(&ball, &Ball::new(other.map(f64::from), f64::from(theirs))),
        [
            apart <= reach,
            apart == reach && reach > 0,
            nests(own, theirs),
            nests(theirs, own),
            is_same
        ]
    );

    let low = |axis: usize| other[axis].min(corner[axis]) - center[axis];
    let high = |axis: usize| other[axis].max(corner[axis]) - center[axis];
    let least: i32 = square(&|axis| low(axis).max(-high(axis)).max(0));
    let is_within = square(&|axis| high(axis).max(-low(axis))) <= own * own;
    let holds = (0..D).all(|axis| low(axis) <= -radii[0] && high(axis) >= radii[0]);
    let is_on_a_side = (0..D).any(|axis| (low(axis) == 0) != (high(axis) == 0));
    assert_eq!(
        relations(&ball, &Aabb::new(other.map(f64::from), corner.map(f64::from))),
        [
            least <= own * own,
            least == own * own && (own > 0 || is_on_a_side),
            is_within,
            holds,
            is_within && holds
        ]
    );

    let ray = Ray::new(other.map(f64::from), corner.map(f64::from));
    let along: i32 = (0..D).map(|i| i32::from(corner[i]) * i32::from(center[i] - other[i])).sum();
    let speed: i32 = square(&|axis| corner[axis]);
    let excess = along * along - speed * (apart - own * own);
    let entry = (f64::from(along) - f64::from(excess).sqrt()) / f64::from(speed);
    match ball.hit_by(&ray) {
        hit if apart <= own * own => assert_eq!(hit, Some(0.0)),
        Some(t) => assert!(along > 0 && (t - entry).abs() < 1e-7),
        None => assert!(along <= 0 || excess < 0),
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn balls_agree_with_integer_arithmetic(
        [a, b, c] in [[-2..3i8, -2..3, -1..2, 0..2, 0..2], [-2..3, -2..3, -1..2, 0..2, 0..2], [-3..4, -3..4, -1..2, 0..2, 0..2]],
        radii in [0..5i8, 0..5],
    ) {
        check_balls([a[0], a[1]], [b[0], b[1]], [c[0], c[1]], radii);
        check_balls([a[0], a[1], a[2]], [b[0], b[1], b[2]], [c[0], c[1], c[2]], radii);
        check_balls(a, b, c, radii);
    }
}

#[test]
fn a_ball_relates_to_a_simplex_by_its_distance() {
    let triangle = Triangle::new([0.0, 0.0], [4.0, 0.0], [0.0, 3.0]);
    let [inscribed, larger] = [0.99, 1.01].map(|radius| Ball::new([1.0, 1.0], radius));
    assert!(triangle.encloses(&inscribed) && !triangle.encloses(&larger));
    assert!(Ball::new([2.0, 1.5], 2.5).encloses(&triangle));
    let [short, tangent, deep] = [1.9, 2.0, 2.1].map(|radius| Ball::new([1.0, -2.0], radius));
    assert!(!triangle.meets(&short) && triangle.is_adjacent_to(&tangent));
    assert!(triangle.meets(&deep) && !triangle.is_adjacent_to(&deep));

    let solid = Tetrahedron::new([0.0; 3], [9.0, 0.0, 0.0], [0.0, 9.0, 0.0], [0.0, 0.0, 9.0]);
    assert!(
        solid.encloses(&Ball::new([1.0; 3], 1.0)) && !solid.encloses(&Ball::new([1.0; 3], 1.1))
    );
    assert!(!solid.faces()[3].encloses(&Ball::new([1.0, 1.0, 0.0], 0.1)));
    assert!(solid.faces()[3].matches(&Triangle::new([0.0, 9.0, 0.0], [9.0, 0.0, 0.0], [0.0; 3])));
}
