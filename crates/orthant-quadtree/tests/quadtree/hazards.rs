//! Inputs that break other spatial libraries.

use orthant_geom::{Aabb, Band, Circle, Ellipse, Limit, Point, Polygon, Triangle, VectorLevel};

use crate::inputs::{lattice, uniform};
use crate::oracle::{Forest, for_each_tree};

const LIMITS: [usize; 3] = [1, 10, 100];

fn square(center: [f64; 2], half: f64) -> [[f64; 2]; 4] {
    Aabb::from(Point::new(center)).grown(half).corners().map(Point::coords)
}

fn depth(forest: &Forest<f64>) -> usize {
    let mut deepest = 0;
    for_each_tree!(forest, |tree| {
        deepest = tree.cells().map(|cell| cell.depth()).fold(deepest, usize::max);
    });
    deepest
}

/// Asks for everything, and for what is at and near some of the points.
fn check_round(forest: &Forest<f64>, points: &[[f64; 2]], radius: f64) {
    assert_eq!(forest.range(Aabb::everything()).len(), points.len());
    let some: Vec<_> =
        points.iter().copied().step_by(points.len() / 3 + 1).chain([[0.3, 0.4]]).collect();
    for &at in &some {
        forest.range(Aabb::new(at, at));
        forest.range(Circle::new(at, radius));
        forest.range(Polygon::new(square(at, radius)).unwrap());
    }
    forest.check_nearest(&some, &LIMITS.map(Limit::new));
}

fn large_forest(points: &[[f64; 2]]) -> Forest<f64> {
    Forest::at_levels(points, 128, &[VectorLevel::best()])
}

#[test]
fn sizes_round_the_bucket_and_the_fan_out_are_ordinary() {
    for bucket_size in [1, 4, 128, 256, usize::MAX] {
        for count in [0, 1, 2, 3, 4, 5, 7, 8, 9, 16, 64, 127, 128, 129, 255, 256, 257, 1024] {
            let points = uniform(count);
            check_round(&Forest::new(&points, bucket_size), &points, 0.2);
        }
    }
}

#[test]
fn a_hundred_thousand_copies_of_two_points_are_all_found() {
    let points = [[1.0, 2.0], [1.0, 2.5]].repeat(100_000);
    let mut forest = large_forest(&points);
    check_round(&forest, &points, 0.25);
    assert!(depth(&forest) <= 2);
    assert!((0..200_000).all(|id| forest.dynamic[0].remove(id).is_some()));
}

#[test]
fn points_on_one_vertical_line_are_all_found() {
    let points: Vec<_> = (0..33).map(|i| [5.0, f64::from(i)]).collect();
    [1, 32]
        .into_iter()
        .for_each(|bucket_size| check_round(&Forest::new(&points, bucket_size), &points, 3.0));
}

#[test]
fn a_lattice_of_a_million_is_shallow_and_all_found() {
    let points = lattice(1000);
    let forest = large_forest(&points);
    assert_eq!(forest.range(Aabb::everything()).len(), points.len());
    assert_eq!(forest.range(Circle::new([500.0, 500.0], 5.0)).len(), 81);
    forest.check_nearest(&[[511.5, 511.5]], &LIMITS.map(Limit::new));
    assert!(depth(&forest) <= 12);
}

#[test]
fn sorted_input_twice_over_is_shallow_and_all_found() {
    let points = (0..20_000).map(|i| [f64::from(i); 2]).collect::<Vec<_>>().repeat(2);
    let forest = large_forest(&points);
    check_round(&forest, &points, 50.0);
    assert!(depth(&forest) <= 14);
}

#[test]
fn points_at_every_scale_are_found_on_a_small_stack() {
    let halvings: Vec<_> = (0..=1000).map(|i| [0.5f64.powi(i); 2]).collect();
    let with_outlier = [uniform(2000), vec![[1e23, 0.0]]].concat();
    let check = move || {
        for (points, bucket_size) in [(&halvings, 1), (&halvings, 128), (&with_outlier, 16)] {
            let forest = Forest::new(points, bucket_size);
            check_round(&forest, points, 0.01);
            assert!(depth(&forest) <= 50, "a plain quadtree would be a thousand deep");
            for (id, &at) in (0..).zip(points.iter()).step_by(50) {
                assert_eq!(forest.range(Aabb::new(at, at)), [id]);
                assert!(
                    forest.packed[0].search_stats(&Aabb::new(at, at)).points_tested <= bucket_size
                );
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn negative_zero_is_zero() {
    let forest = Forest::new(&[[0.0, -0.0], [-0.0, 0.0], [-0.0, -0.0], [0.0, 0.0], [1.0, -1.0]], 1);
    for zero in [[0.0, 0.0], [-0.0, -0.0]] {
        assert_eq!(forest.range(Aabb::new(zero, zero)), [0, 1, 2, 3]);
        assert_eq!(
            forest.range(Polygon::new([zero, [5.0, 1.0], [1.0, 5.0]]).unwrap()),
            [0, 1, 2, 3]
        );
        forest.check_nearest(&[zero], &[Limit::new(3)]);
    }
}

#[test]
fn k_may_be_zero_or_more_than_there_are() {
    let forest = Forest::new(&uniform(5), 2);
    for_each_tree!(forest, |tree| {
        for (k, len) in [(0, 0), (6, 5), (usize::MAX, 5)] {
            let found = tree.k_nearest([0.5, 0.5], k);
            assert!(found.len() == len && found.capacity() <= 16);
            assert_eq!(tree.k_nearest_batch([[0.5, 0.5]; 3], k).total_len(), 3 * len);
        }
    });
}

#[test]
fn regions_are_closed_and_radii_are_not_squared() {
    let forest = Forest::new(&[[3.0, 4.0], [0.1, 0.7], [6.0, 8.0]], 1);
    assert_eq!(forest.range(Circle::new([0.1, 0.7], 0.0)), [1]);
    assert_eq!(forest.range(Circle::new([0.0, 0.0], 5.0)), [0, 1]);
    assert_eq!(forest.range(Band::new([[0.0, 0.0]], 5.0).unwrap()), [0, 1]);
    assert_eq!(forest.range(Ellipse::new([3.0, 0.0], [0.0, 4.0], 0.0)), [0]);
    assert_eq!(forest.packed[0].nearest([0.0, 8.0]).map(|found| found.distance), Some(5.0));
}

#[test]
fn a_reported_distance_finds_its_point_again() {
    let tree = &Forest::new(&uniform(500), 8).packed[0];
    for (rank, found) in tree.nearest_iter([0.3, 0.3]).enumerate() {
        assert_eq!(tree.count(&Circle::new([0.3, 0.3], found.distance)), rank + 1);
        assert_eq!(
            tree.k_nearest([0.3, 0.3], Limit::new(500).within(found.distance)).len(),
            rank + 1
        );
    }
}

#[test]
fn box_corners_come_in_either_order() {
    let forest = Forest::new(&lattice(6), 4);
    for (a, b) in [([1.0, 2.0], [2.0, 3.0]), ([2.0, 3.0], [1.0, 2.0]), ([1.0, 3.0], [2.0, 2.0])] {
        assert_eq!(forest.range(Aabb::new(a, b)), [13, 14, 19, 20]);
    }
}

#[test]
fn the_nearest_is_never_pruned_where_distances_tie_up_to_rounding() {
    let points: Vec<_> =
        lattice(24).into_iter().map(|point| point.map(|steps| steps * 0.1)).collect();
    let halfway: Vec<_> =
        points.iter().step_by(7).map(|point| point.map(|value| value + 0.05)).collect();
    Forest::new(&points, 4).check_nearest(&halfway, &[2, 4, 12].map(Limit::new));
}

#[test]
fn the_nearest_point_may_be_in_another_leaf() {
    let forest = Forest::new(&[[0.0, 0.0], [4.1, 3.9], [8.0, 8.0]], 1);
    for_each_tree!(forest, |tree| {
        assert_eq!(tree.nearest([3.9, 3.9]).map(|found| found.id), Some(1));
    });
}

#[test]
fn points_on_split_lines_and_edges_are_found_once_and_removable() {
    let points: Vec<_> =
        lattice(17).into_iter().map(|point| point.map(|steps| steps - 8.0)).collect();
    let mut forest = Forest::new(&points, 2);
    for (id, &at) in (0..).zip(&points) {
        assert_eq!(forest.range(Aabb::new(at, at)), [id]);
    }
    for tree in &mut forest.dynamic {
        assert!((0..points.len() as u32).all(|id| tree.remove(id).is_some()) && tree.is_empty());
    }
}

#[test]
fn the_root_grows_to_take_far_points() {
    let points =
        [vec![[1e23, 0.0]], uniform(50), vec![[-1e60, 1e60], [1e-300, -1e40], [3e23, 1.0]]]
            .concat();
    let mut forest = Forest::new(&points, 2);
    check_round(&forest, &points, 0.3);
    for (id, &at) in (0..).zip(&points) {
        assert_eq!(forest.dynamic[0].nearest(at).map(|found| found.id), Some(id));
        assert_eq!(forest.dynamic[0].remove(id), Some(()));
    }
}

#[test]
fn a_hole_may_be_wound_either_way() {
    let (forest, mut hole) = (Forest::new(&[[0.0, 0.0], [1.0, 0.0]], 1), square([0.0, 0.0], 1.0));
    for _ in 0..2 {
        assert_eq!(
            forest.range(Polygon::from_rings([square([0.0, 0.0], 2.0), hole]).unwrap()),
            [1]
        );
        hole.reverse();
    }
}

#[test]
fn a_tiny_hole_or_island_within_one_cell_is_honoured() {
    let (forest, speck) = (Forest::new(&lattice(32), 128), square([3.0, 3.0], 1e-9));
    let holed = forest.range(Polygon::from_rings([square([16.0, 16.0], 100.0), speck]).unwrap());
    assert!(holed.len() == 1023 && !holed.contains(&99));
    assert_eq!(
        forest.range(Polygon::from_rings([square([500.0, 0.0], 1.0), speck]).unwrap()),
        [99]
    );
}

#[test]
fn a_thin_shape_with_no_corner_in_a_cell_is_honoured() {
    let (forest, row) = (Forest::new(&lattice(32), 128), Vec::from_iter(96..128));
    let (west, east) = ([-100.0, 3.0], [100.0, 3.0]);
    assert_eq!(forest.range(Triangle::new(west, [100.0, 3.001], [100.0, 2.999])), row);
    assert_eq!(forest.range(Band::new([west, east], 0.001).unwrap()), row);
    assert_eq!(forest.range(Ellipse::new(west, [500.0, 0.001], 0.0)), row);
}

#[test]
fn a_point_on_a_vertical_edge_is_inside() {
    let (forest, [a, b, c]) =
        (Forest::new(&[[10.0, 5.0], [10.5, 5.0]], 2), [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]]);
    assert_eq!(forest.range(Triangle::new(a, b, c)), [0]);
    assert_eq!(forest.range(Polygon::new([a, b, c]).unwrap()), [0]);
}

#[test]
fn a_ring_may_repeat_its_first_point_or_not() {
    let forest = Forest::new(&[[0.0, 2.0], [2.5, 2.0]], 2);
    let ring = [[1.0, 3.0], [4.0, 3.0], [3.0, 1.0], [2.0, 1.0], [1.0, 3.0]];
    for len in [4, 5] {
        assert_eq!(forest.range(Polygon::new(&ring[..len]).unwrap()), [1]);
    }
}

#[test]
fn vertices_and_edges_may_lie_on_cell_edges() {
    let forest = Forest::new(&lattice(16), 4);
    let cells: Vec<_> = forest.packed[0].cells().map(|cell| cell.bounds()).collect();
    for (cell, other) in cells.iter().zip(&cells[1..]) {
        assert_eq!(forest.range(Polygon::new(cell.corners()).unwrap()), forest.range(*cell));
        forest.range(Polygon::from_rings([cell.corners(), other.corners()]).unwrap());
        forest.range(Triangle::new(cell.min(), cell.max(), other.max()));
    }
}

#[test]
fn sketches_agree_with_the_point_test_where_squares_overflow() {
    let points: Vec<[f32; 2]> = (0..64u8).map(|step| [f32::from(step) * 1e16, 0.0]).collect();
    let found = Forest::new(&points, 192).range(Circle::new([1.875e19, 0.0], 1e20));
    assert_eq!(found, Vec::from_iter(31..64));
}

#[test]
fn a_huge_shape_may_cut_a_small_leaf() {
    let points = uniform(64);
    let forest = Forest::new(&points, 192);
    for (turn, &[x, y]) in (0..).zip(&points) {
        for size in [1e3, 1e5, 1e6, 1e7] {
            let (sin, cos) = f64::sin_cos(f64::from(turn));
            let (dx, dy) = (size * cos, size * sin);
            forest.range(Circle::new([x + dx, y + dy], size));
            forest.range(Triangle::new([x + dx, y + dy], [x - dx, y - dy], [x - dy, y + dx]));
        }
    }
}

/// The leaf is 255 wide, so its top point is sketched at height 11, above the ring's first vertex.
#[test]
fn a_chain_may_start_just_above_a_leaf() {
    let mut points = vec![[100.0, 10.6], [255.0, 0.0]];
    points.extend((0..70).map(|x| [f64::from(x), 0.0]));
    let mut ring = vec![[104.0, 10.8]];
    ring.extend((0..13).map(|step| [104.0 - 2.0 * f64::from(step), 5.0]));
    ring.extend((0..49).map(|step| [80.0 + 0.5 * f64::from(step), 30.0]));
    let polygon = Polygon::new(ring).unwrap();
    assert!(polygon.contains_point(points[0]));
    Forest::new(&points, 192).check_ranges(&[Box::new(polygon)]);
}

/// The counts lie on both sides of each at which the search changes its method.
#[test]
fn every_count_of_neighbors_is_right_among_even_points_a_lattice_and_a_pile() {
    let mut points = crate::inputs::uniform(3_000);
    points.extend((0..900).map(|at| [at % 30, at / 30].map(|step| 1.0 + f64::from(step) / 64.0)));
    points.extend([[0.5, 0.5]; 1_000]);
    let queries = [[0.2, 0.7], [0.0, 0.0], [0.5, 0.5], [0.5, 0.51], [1.25, 1.25], [-9.0, 3.0]];
    let limits = [40, 41, 100, 160, 161, 700, 4_899, usize::MAX].map(Limit::new);
    for bucket_size in [7, 192] {
        let forest = Forest::new(&points, bucket_size);
        forest.check_nearest(&queries, &limits);
        forest.check_nearest(&queries, &limits.map(|limit| limit.within(0.125)));
    }
}
