//! Point clouds against the paper and against brute force.

use orthant_geom::{Aabb, Circle, Point, Polygon};
use orthant_mesh::{PointCloud, PointCloudBuilder, PointKind};
use proptest::prelude::*;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::inputs::config;

fn hexagon() -> Polygon {
    Polygon::new([[6.25, 11.5], [4.75, 9.25], [4.75, 6.75], [6.25, 4.5], [10.0, 7.5], [10.0, 8.5]])
        .unwrap()
}

fn in_the_papers_domain<'a>() -> PointCloudBuilder<'a> {
    PointCloud::builder().domain(Aabb::new([0.0; 2], [16.0; 2]))
}

fn distance(point: Point<f64, 2>, bodies: &[Polygon]) -> f64 {
    let edges = bodies.iter().flat_map(Polygon::edges);
    edges.map(|edge| edge.distance_to_point(point)).fold(f64::INFINITY, f64::min)
}

/// The body and the vertex that a point comes from, unless it is in the field.
type Origin = Option<[u32; 2]>;

fn origin(kind: PointKind) -> Origin {
    if let PointKind::Boundary { body, vertex, .. } = kind { Some([body, vertex]) } else { None }
}

#[test]
fn the_hexagon_gives_the_papers_twenty_points() {
    let xs = [
        2.0, 6.0, 2.0, 5.0, 6.25, 4.75, 10.0, 14.0, 10.0, 14.0, 2.0, 4.75, 5.0, 6.25, 2.0, 6.0,
        10.0, 14.0, 10.0, 14.0,
    ];
    let ys = [
        14.0, 14.0, 10.0, 11.0, 11.5, 9.25, 14.0, 14.0, 8.5, 10.0, 6.0, 6.75, 5.0, 4.5, 2.0, 2.0,
        7.5, 6.0, 2.0, 2.0,
    ];
    let cloud = in_the_papers_domain().build([hexagon()]).unwrap();
    let found: (Vec<f64>, Vec<f64>) =
        cloud.points().map(|point| (point.position().x(), point.position().y())).unzip();
    assert_eq!((found, cloud.cells().leaf_count()), ((xs.into(), ys.into()), 22));

    let nose = cloud.get(4).unwrap();
    assert_eq!((origin(nose.kind()), nose.level()), (Some([0, 0]), 3));
    assert_eq!(nose.neighbors(), [1, 3, 5, 6, 8]);
    assert!(cloud.get(20).is_none());
}

#[test]
fn a_centre_level_with_a_vertex_is_still_inside() {
    let diamond = Polygon::new([[0.5, 7.0], [7.0, 0.5], [15.5, 7.0], [7.0, 15.5]]).unwrap();
    let cloud =
        in_the_papers_domain().refine_within(Aabb::everything(), 3).build([diamond]).unwrap();
    let level_with_them = cloud.points().filter(|point| point.position().y() == 7.0);
    assert_eq!(level_with_them.map(|point| point.position().x()).collect::<Vec<_>>(), [0.5, 15.5]);
}

#[test]
fn ends_that_differ_by_rounding_are_one_point() {
    let wing = Polygon::new([[1.0, 0.3], [0.0, 0.5], [0.0, 0.2], [1.0, 0.1 + 0.2]]).unwrap();
    let cloud = PointCloud::new([wing]).unwrap();
    assert_eq!(cloud.points().filter(|point| point.kind() != PointKind::Field).count(), 3);
    assert!(cloud.points().all(|point| point.level() < 8));
}

#[test]
fn ends_that_differ_by_rounding_across_a_split_line_are_one_point() {
    let on_circle = |step: u32| {
        let (y, x) = (std::f64::consts::TAU * f64::from(step) / 16.0).sin_cos();
        [x, y]
    };
    let circle: Vec<[f64; 2]> = (0..=16).map(on_circle).collect();
    let wedge = vec![[0.0, 0.1], [1.0, 1.7e-17], [1.0, -1.7e-17], [0.0, -0.1]];
    for (ring, expected) in [(circle, Vec::from_iter(0..16)), (wedge, vec![0, 1, 3])] {
        let cloud = PointCloud::new([Polygon::new(ring).unwrap()]).unwrap();
        let vertices = cloud.points().filter_map(|point| match point.kind() {
            PointKind::Boundary { vertex, .. } => Some(vertex),
            _ => None,
        });
        let mut vertices: Vec<u32> = vertices.collect();
        vertices.sort_unstable();
        assert_eq!(vertices, expected);
    }
}

#[test]
fn bad_options_are_named() {
    let window = |side: f64| PointCloud::builder().domain(Aabb::new([0.0; 2], [side; 2]));
    let cases = [
        (window(11.0), "vertex 0 of body 0 at (6.25, 11.5) is outside the domain"),
        (window(f64::NAN), "domain: x is NaN"),
        (window(1e30), "the domain is too large to part vertex 0 of body 0"),
        (window(16.0).min_gap(-1.0), "the gap must be 0 or more, not -1"),
        (window(16.0).refine_near_bodies(f64::NAN, 3), "the distance to refine must be 0 or more"),
        (
            window(16.0).refine_near_bodies(1.0, 200),
            "level 200 is beyond this domain's deepest, 50",
        ),
        (
            window(16.0).refine_near_bodies(1.0, 30).max_leaves(999),
            "refining to level 30 takes over 999",
        ),
    ];
    for (builder, words) in cases {
        let message = builder.build([hexagon()]).unwrap_err().to_string();
        assert!(message.starts_with(words), "{message}");
    }
    assert_eq!(PointCloud::new([]).unwrap_err().to_string(), "with no body, a domain is needed");
    assert_eq!(window(1.0).build([]).unwrap().points().len(), 1);
}

/// Every leaf's point as the method defines it, with the leaf's box and level.
fn expected_points(
    cloud: &PointCloud,
    bodies: &[Polygon],
    gap: f64,
) -> Vec<(Point<f64, 2>, Origin, Aabb<f64, 2>, u8)> {
    let mut vertices = Vec::new();
    for (polygon, body) in bodies.iter().zip(0..) {
        for (point, vertex) in polygon.edges().map(|edge| edge.start()).zip(0..) {
            let buries = |other: &Polygon| {
                other.contains_point(point) && !other.edges().any(|edge| edge.contains_point(point))
            };
            if !bodies.iter().any(buries) {
                vertices.push((
                    point,
                    Some([body, vertex]),
                    cloud.cells().leaf_at(point).unwrap().id(),
                ));
            }
        }
    }
    let points = cloud.cells().leaves().filter_map(|leaf| {
        let (center, mut own) =
            (leaf.bounds().center(), vertices.iter().filter(|vertex| vertex.2 == leaf.id()));
        let is_clear = !bodies.iter().any(|body| body.contains_point(center))
            && distance(center, bodies) > gap;
        let (point, kind) =
            own.next().map(|vertex| (vertex.0, vertex.1)).or(is_clear.then_some((center, None)))?;
        assert!(own.all(|twin| twin.0 == point));
        Some((point, kind, leaf.bounds(), leaf.level()))
    });
    points.collect()
}

proptest! {
    #![proptest_config(config(150))]

    /// Bodies on the lattice of the cells' corners and centres, which overlap and have holes.
    #[test]
    fn points_and_neighbours_equal_brute_force(seed: u64) {
        let mut rng = StdRng::seed_from_u64(seed);
        let (count, gap) = (rng.random_range(1..=3), *[0.0, 0.0, 0.5, 1.3].choose(&mut rng).unwrap());
        let [near_level, wake_level] = [0; 2].map(|_| rng.random_range(0..6));
        let mut place = || [0; 2].map(|_| 0.5 * f64::from(rng.random_range(0..=32)));
        let mut body = |rings| Polygon::from_rings((0..rings).map(|_| [0; 4].map(|_| place()))).unwrap();
        let bodies: Vec<Polygon> = (1..=count).map(&mut body).collect();
        let wake = Circle::new(place(), 2.0);
        let builder = in_the_papers_domain().refine_near_bodies(0.7, near_level).refine_within(wake, wake_level);
        let cloud = builder.min_gap(gap).build(&bodies).unwrap();

        let expected = expected_points(&cloud, &bodies, gap);
        assert_eq!(cloud.points().len(), expected.len());
        for (point, &(position, kind, cell, level)) in cloud.points().zip(&expected) {
            assert_eq!((point.position(), origin(point.kind()), point.level()), (position, kind, level));
            let touching = (0..).zip(&expected).filter(|&(id, other)| id != point.id() && other.2.intersects(&cell));
            assert_eq!(point.neighbors(), touching.map(|(id, _)| id).collect::<Vec<u32>>());
            assert!(point.neighbors().iter().all(|&id| cloud.get(id).unwrap().level().abs_diff(level) <= 2));
            for corner in cell.corners() {
                assert!(level >= near_level || distance(corner, &bodies) > 0.7);
                assert!(level >= wake_level || !wake.contains_point(corner));
            }
        }
    }
}
