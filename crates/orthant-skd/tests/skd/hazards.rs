//! Inputs that have broken other spatial libraries.

use std::thread;

use orthant_geom::{Aabb, Ball, Limit, Point, Ray, Segment, Triangle, VectorLevel};
use orthant_skd::{Encloses, Locate, NearestOptions, Side, SkdTree, SplitRule};

use crate::inputs::uniform;
use crate::meshes::{Facet, mapped, sphere, surface};
use crate::oracle::{Forest, Settings, for_each_tree, sorted};
use crate::shape::{Shape, points};

const RULES: [SplitRule; 2] = [SplitRule::Median, SplitRule::SurfaceArea];

fn forest<const D: usize>(shapes: Vec<Shape<f64, D>>) -> Forest<Shape<f64, D>, f64, D> {
    Forest::new(shapes, Settings::DEFAULT)
}

/// Asks for what is at, around and nearest to each place, under both split rules.
fn check_at<const D: usize>(shapes: &[Shape<f64, D>], places: &[[f64; D]], radius: f64) {
    for rule in RULES {
        let settings = Settings { rule, ..Settings::DEFAULT };
        let mut forest = Forest::at_levels(shapes.to_vec(), settings, &[VectorLevel::best()]);
        for &place in places {
            forest.check_shape(&Shape::Ball(Ball::new(place, radius)));
            forest.check_nearest(place.into(), &[Limit::new(10)]);
        }
    }
}

#[test]
fn sizes_at_the_edges_of_a_node_equal_brute_force() {
    for count in [0, 1, 2, 7, 8, 9, 63, 64, 65, 511, 512, 513, 4095, 4096, 4097] {
        check_at(&points(uniform::<2>(count)), &[[0.5, 0.5], [0.0, 2.0]], 0.3);
    }
}

#[test]
fn the_tree_is_balanced_at_every_size() {
    for (count, leaf_size) in (0..600).flat_map(|count| [1, 3, 8].map(|size| (count, size))) {
        let builder = Settings { leaf_size, ..Settings::DEFAULT }.builder::<SkdTree<_, _, 2>>();
        builder.build(points(uniform::<2>(count))).unwrap().assert_sound();
    }
}

#[test]
fn many_copies_of_two_points_are_all_found() {
    let shapes = points([[1.0, 1.0], [2.0, 5.0]].repeat(100_000));
    check_at(&shapes, &[[2.0, 5.0]], 0.0);
}

#[test]
fn points_in_a_line_and_in_sorted_order_are_all_found() {
    check_at(&points((0..33).map(|i| [5.0, f64::from(i)])), &[[5.0, 16.0], [4.0, 32.0]], 16.0);
    let twice_over = (0..20_000).map(|i| [f64::from(i % 10_000); 2]);
    check_at(&points(twice_over), &[[0.0; 2], [7000.5; 2]], 9.0);
}

#[test]
fn every_point_of_a_large_lattice_is_found() {
    let lattice = points((0..1_000_000).map(|at| [at % 1000, at / 1000].map(f64::from)));
    let tree = SkdTree::new(&lattice).unwrap();
    tree.assert_sound();
    assert!(
        sorted(tree.intersecting(&Aabb::new([0.0; 2], [999.0; 2]))).into_iter().eq(0..1_000_000)
    );
    assert_eq!(tree.intersecting(&Ball::new([500.0; 2], 5.0)).count(), 81);
    let ids: Vec<u32> = tree.k_nearest([500.5, 500.5], 4).iter().map(|found| found.id).collect();
    assert_eq!(ids, [500_500, 500_501, 501_500, 501_501]);
}

#[test]
fn halvings_and_an_outlier_are_found_on_a_small_stack() {
    let search = || {
        let halvings: Vec<[f64; 2]> = (0..=1000).map(|i| [0.5f64.powi(i); 2]).collect();
        let places = [0, 30, 400, 700, 1000].map(|i| halvings[i]);
        check_at(&points(halvings), &places, 0.0);
        let beside = uniform(2000).into_iter().chain([[1e23, 0.0]]);
        check_at(&points(beside), &[[1e23, 0.0], [0.5, 0.5], [6e22, 0.0]], 0.1);
    };
    thread::Builder::new().stack_size(128 << 10).spawn(search).unwrap().join().unwrap();
}

#[test]
fn trees_in_256_dimensions_are_built_on_a_small_stack() {
    let places = Vec::from_iter(uniform::<256>(1000).iter().map(|at| at.map(|it| it as f32)));
    let build = move || {
        for rule in RULES {
            let mut tree = SkdTree::builder().split_rule(rule).build(&places).unwrap();
            tree.refit(&places).unwrap();
            assert_eq!(tree.nearest(places[77]).map(|found| found.id), Some(77));
        }
    };
    thread::Builder::new().stack_size(256 << 10).spawn(build).unwrap().join().unwrap();
}

#[test]
fn negative_zero_is_zero() {
    let mut forest = forest(points([[0.0, -0.0], [-0.0, 0.0], [1.0, 0.0]]));
    for_each_tree!(forest, |tree| {
        assert_eq!(sorted(tree.matching(&Point::new([-0.0, -0.0]))), [0, 1]);
        assert_eq!(tree.hits(&Ray::new([-1.0, 0.0], [1.0, -0.0])).count(), 3);
    });
    // Its faces name one corner in both ways.
    let vertices = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [-0.0; 3]];
    let solid =
        orthant_skd::Surface::new(vertices, [[0, 2, 1], [4, 1, 3], [0, 3, 2], [1, 2, 3]]).unwrap();
    assert!(solid.is_closed() && solid.self_intersections().is_empty());
}

#[test]
fn any_k_gives_at_most_every_element() {
    for count in [5, 50] {
        let mut forest = forest(points(uniform::<2>(count)));
        for (k, len) in [(0, 0), (count + 1, count), (usize::MAX, count)] {
            for_each_tree!(forest, |tree| {
                let found = tree.k_nearest([0.0; 2], k);
                assert!(found.len() == len && found.capacity() <= 2 * len);
            });
            assert_eq!(forest.built[0].k_nearest_batch([[0.0; 2]], k)[0].len(), len);
        }
    }
}

#[test]
fn regions_are_closed_and_corners_come_in_either_order() {
    let mut forest = forest(points([[3.0, 4.0], [9.0, 9.0]]));
    for_each_tree!(forest, |tree| {
        assert_eq!(sorted(tree.intersecting(&Ball::new([3.0, 4.0], 0.0))), [0]);
        assert_eq!(sorted(tree.intersecting(&Ball::new([0.0, 0.0], 5.0))), [0]);
        assert_eq!(tree.k_nearest([0.0, 0.0], Limit::new(9).within(5.0)).len(), 1);
        assert_eq!(sorted(tree.intersecting(&Aabb::new([9.0, 4.0], [3.0, 9.0]))), [0, 1]);
    });
}

#[test]
fn the_nearest_is_never_pruned_where_distances_tie_up_to_rounding() {
    let tenths = |at: i32, by: f64| [at % 20, at / 20].map(|steps| (f64::from(steps) + by) * 0.1);
    let mut forest = forest(points((0..400).map(|at| tenths(at, 0.0))));
    for at in (0..400).step_by(3) {
        forest.check_nearest(tenths(at, 0.5).into(), &[Limit::new(3), Limit::new(5)]);
    }
}

#[test]
fn boxes_with_one_centre_and_collapsed_triangles_are_found() {
    let nested = (1..=500).map(|size| Aabb::new([0.0; 3], [0.0; 3]).grown(f64::from(size)));
    check_at(&Vec::from_iter(nested.map(Shape::Box)), &[[0.0; 3], [250.0, 0.0, 0.0]], 1.0);

    let (a, b) = ([1.0; 3], [3.0; 3]);
    let collapsed = [Triangle::new(a, b, [2.0; 3]), Triangle::new(a, a, b), Triangle::new(b, b, b)];
    let mut forest = forest(collapsed.map(Shape::Triangle).into());
    for_each_tree!(forest, |tree| {
        assert_eq!(sorted(tree.matching(&Segment::new(b, a))), [0, 1]);
        assert_eq!(tree.hits(&Ray::new([3.0, 3.0, 0.0], [0.0, 0.0, 1.0])).count(), 3);
        assert!(tree.nearest_iter([3.0, 3.0, 4.0]).map(|found| found.distance).eq([1.0; 3]));
    });
}

#[test]
fn a_ray_hits_a_flat_box_and_a_face_that_it_lies_in() {
    let boxes =
        [Aabb::new([-1.0, -1.0, 1.0], [1.0; 3]), Aabb::new([0.0, -1.0, 2.0], [1.0, 1.0, 3.0])];
    let mut forest = Forest::new(
        boxes.map(Shape::Box).into(),
        Settings { epsilon: Some(0.0), ..Settings::DEFAULT },
    );
    for_each_tree!(forest, |tree| {
        let up = Ray::<f64, 3>::new([0.0; 3], [0.0, 0.0, 1.0]);
        assert_eq!(
            sorted(tree.hits(&up).map(|hit| (hit.id, hit.t.to_bits()))),
            [(0, 1f64.to_bits()), (1, 2f64.to_bits())]
        );
        let along = Ray::new([-5.0, 1.0, 1.0], [2.0, 0.0, 0.0]);
        assert_eq!(tree.first_hit(&along).map(|hit| (hit.id, hit.t)), Some((0, 2.0)));
    });
}

/// The paper moves the ends of a segment that is parallel to an axis, and would find this box.
#[test]
fn a_segment_along_an_axis_is_left_as_it_is() {
    let above = Shape::Box(Aabb::new([0.0, 0.5 + 1e-9], [1.0, 1.0]));
    let mut forest = Forest::new(vec![above], Settings { epsilon: Some(0.5), ..Settings::DEFAULT });
    for_each_tree!(forest, |tree| {
        assert_eq!(tree.candidates(&Segment::new([0.0, 0.0], [1.0, 0.0])).count(), 0);
        assert_eq!(tree.candidates(&Segment::new([0.0, 2e-9], [1.0, 2e-9])).count(), 1);
    });
}

/// The paper's search fails if its reference point is wrong.
#[test]
fn no_hint_changes_the_nearest() {
    let mut forest = forest(points(uniform::<3>(100)));
    for_each_tree!(forest, |tree| {
        let right = tree.nearest([0.3; 3]);
        for id in (0..=100).chain([u32::MAX]) {
            assert_eq!(tree.nearest_with([0.3; 3], NearestOptions::new().hint(id)), right);
        }
    });
}

#[test]
fn no_ray_leaks_through_an_edge_or_a_vertex() {
    let triangles = sphere(4);
    let solid = surface(&triangles);
    for edge in triangles.iter().flat_map(Facet::edges) {
        for target in [edge.start(), edge.start() + edge.direction() * 0.5] {
            for origin in [[0.0; 3], [0.1, -0.2, 0.3]].map(Point::new) {
                let hit = solid.first_hit(&Ray::new(origin, target - origin));
                assert!(hit.is_some_and(|hit| (hit.t - 1.0).abs() < 1e-12), "{target:?}");
            }
        }
        // From these, the ray that decides the side passes exactly through the vertex.
        let [x, y, z] = edge.start().coords();
        assert_eq!(solid.side([-2.0, y, z]), Side::Outside);
        assert_eq!(solid.side([0.0, y, z]), if x == 0.0 { Side::Boundary } else { Side::Inside });
    }
}

#[test]
fn the_first_hit_is_the_nearest_though_its_box_is_not() {
    let slope = Triangle::new([0.0, -9.0, -9.0], [0.0, 9.0, -9.0], [10.0, 0.0, 1.0]);
    let wall = Triangle::new([5.0, -1.0, -1.0], [5.0, 1.0, -1.0], [5.0, 0.0, 1.0]);
    for leaf_size in [1, 8] {
        let shapes = [slope, wall].map(Shape::Triangle).into();
        let mut forest = Forest::new(shapes, Settings { leaf_size, ..Settings::DEFAULT });
        for_each_tree!(forest, |tree| {
            let ray = Ray::new([-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]);
            assert_eq!(tree.hits(&ray).count(), 2);
            assert_eq!(tree.first_hit(&ray).map(|hit| (hit.id, hit.t)), Some((1, 6.0)));
        });
    }
}

#[test]
fn a_triangle_with_a_repeated_vertex_has_the_distance_of_its_edge() {
    let (a, b) = ([2.277, -7.9, 16.318], [-0.57, -8.1, 16.607]);
    for triangle in [Triangle::new(a, b, b), Triangle::new(b, a, b), Triangle::new(b, b, a)] {
        let found = surface(&[triangle]).nearest([1.1, -7.9, 16.588]).unwrap();
        assert!((found.distance - 0.1715).abs() < 5e-5, "{found:?}");
    }
}

#[test]
fn a_point_on_the_surface_is_at_no_distance() {
    let tilted =
        mapped(&crate::meshes::cube(2), |[x, y, z]| [x + 3.0 * y, y - 7.0 * z, z + 5.0 * x]);
    let solid = surface(&tilted);
    for [a, b, c] in tilted.iter().map(Facet::vertices) {
        for point in [a, a + (b - a) * 0.5, a + (b - a) * 0.25 + (c - a) * 0.125] {
            let found = solid.nearest(point).unwrap();
            assert_eq!((found.distance, found.point), (0.0, point));
            assert_eq!(
                (solid.side(point), solid.signed_distance(point)),
                (Side::Boundary, Some(0.0))
            );
        }
    }
}

#[test]
fn neighbours_do_not_intersect_unless_they_also_cross() {
    let quarters = |triangle: &Facet| {
        let [a, b, c] = triangle.vertices();
        let [ab, bc, ca] = [(a, b), (b, c), (c, a)]
            .map(|(from, to)| Point::new([0, 1, 2].map(|axis| (from[axis] + to[axis]) / 2.0)));
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
            .map(|[p, q, r]| Triangle::new(p, q, r))
    };
    let flat = Triangle::new([0.0; 3], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]);
    for whole in [flat, Triangle::new([0.1, 0.2, 0.3], [1.7, 0.1, -0.9], [0.3, 2.3, 0.7])] {
        let pieces: Vec<Facet> = quarters(&whole).iter().flat_map(quarters).collect();
        assert_eq!(surface(&pieces).self_intersections(), []);
    }
    let piercing = Triangle::new([0.0; 3], [1.0, 1.0, 1.0], [1.0, 1.0, -1.0]);
    assert_eq!(surface(&[flat, piercing]).self_intersections(), [(0, 1)]);
}

#[test]
fn local_coordinates_are_right_in_a_sliver() {
    let sliver = Triangle::new([10.0, 9.699999999999998], [10.0, 9.7], [9.8, 9.500000000000002]);
    let [a, b, c]: [f64; 3] = sliver.local_coordinates(Point::new([9.9, 9.6])).unwrap();
    assert!((10.0 * (a + b) + 9.8 * c - 9.9).abs() < 1e-14, "{a} {b} {c}");
}

#[test]
fn a_huge_triangle_does_not_enclose_a_ball_that_crosses_its_edge() {
    let ball = Ball::new([0.0, 1.0], 2.0);
    for left in 1..50 {
        let huge = Triangle::new([-1.1e50 * f64::from(left), 0.0], [0.7e50, 0.0], [0.0, 1e50]);
        assert!(!huge.encloses(&ball), "{huge:?}");
    }
}
