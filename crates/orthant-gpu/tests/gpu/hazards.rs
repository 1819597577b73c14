//! Input that is known to break spatial libraries, or the method of the paper.

use orthant_geom::{Aabb, Circle, Polygon};
use orthant_quadtree::PackedQuadtree;

use crate::devices::{gpu, limited};
use crate::inputs::{flower, flowers, uniform, uniform_tree};
use crate::oracle::{AnyShape, check};

#[test]
fn no_points_and_no_shapes_are_ordinary() {
    assert_eq!(check(&gpu(), &uniform_tree(0), &flowers(2, 1.0)).0, [0, 0]);
    assert_eq!(check(&gpu(), &uniform_tree(10), &flowers(0, 1.0)).0, []);
    for count in [1, 63, 64, 65, 128, 129, 257] {
        assert_eq!(check(&gpu(), &uniform_tree(count), &[Circle::new([0.5; 2], 0.8)]).0, [count]);
    }
}

#[test]
fn a_query_may_hold_any_number() {
    let numbers = [f64::NAN, f64::INFINITY, -f64::INFINITY, f64::MAX, -1e200, 1e30, -1.0, 0.0, 0.5];
    let mut shapes: Vec<AnyShape<f64>> = vec![Box::new(Polygon::new([[0.0; 2]; 0]).unwrap())];
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        shapes.push(Box::new(Aabb::new([a, 0.2], [0.7, b])));
        shapes.push(Box::new(Circle::new([a, 0.5], b)));
    }
    let counts = check(&gpu(), &uniform_tree(300), &shapes).0;
    assert!(counts.contains(&0) && counts.contains(&300));
}

/// The paper drops a cell whose four corners are outside.
#[test]
fn a_sliver_a_speck_and_a_pinhole_within_a_cell_are_honoured() {
    let tree = PackedQuadtree::new([uniform(5000), vec![[0.3, 0.3]]].concat()).unwrap();
    let speck = flower([0.3, 0.3], 1e-7, 0, 4);
    let polygons = [
        Polygon::new([
            [-1.0, 0.3 - 1e-7],
            [2.0, 0.3 - 1e-7],
            [2.0, 0.3 + 1e-7],
            [-1.0, 0.3 + 1e-7],
        ]),
        Polygon::new(&speck),
        Polygon::from_rings([flower([0.5, 0.5], 2.0, 0, 4), speck]),
    ];
    assert_eq!(check(&gpu(), &tree, &polygons.map(Result::unwrap)).0, [1, 1, 5000]);
}

/// The paper's tree has four levels.
#[test]
fn a_deep_tree_is_searched_to_its_leaves() {
    let halvings = (0..=1000).map(|i| [0.5f64.powi(i); 2]).chain(uniform(500));
    let tree = PackedQuadtree::builder().bucket_size(1).build(Vec::from_iter(halvings)).unwrap();
    assert!(tree.cells().any(|cell| cell.depth() > 15));
    let circles = [1, 10, 28, 31, 400].map(|i| Circle::new([0.0; 2], 0.5f64.powi(i)));
    assert_eq!(check(&gpu(), &tree, &circles).0[4], 600);
}

#[test]
fn piles_of_equal_points_are_found() {
    let tree = PackedQuadtree::new([[0.25, 0.25], [0.75, 0.5]].repeat(20_000)).unwrap();
    let circles = [0.0, 0.1, 1.0].map(|radius| Circle::new([0.25, 0.25], radius));
    assert_eq!(check(&gpu(), &tree, &circles).0, [20_000, 20_000, 40_000]);
}

#[test]
fn a_polygon_of_100_000_edges_is_shared_among_workgroups_and_seldom_in_doubt() {
    let mut polygons = flowers(300, 1e-3);
    polygons.push(Polygon::new(flower([0.5, 0.5], 0.4, 40, 100_000)).unwrap());
    let (counts, stats) = check(&gpu(), &uniform_tree(50_000), &polygons);
    assert!(counts[300] > 20_000 && stats.workgroups - stats.cells_carried_on > 500);
    assert!(stats.share_handed_back() < 1e-3, "{stats:?}");
}

/// Mesa's software device would silently end these tests' loops.
#[test]
fn a_point_within_the_boxes_of_100_000_edges_is_handed_back() {
    let tooth = |i: u32| [0.0, 1.0].map(|x| [x, x + f64::from(i) * 1e-7]);
    let comb = [Polygon::new(Vec::from_iter((0..50_000).flat_map(tooth))).unwrap()];
    let gpu = limited(|limits| limits.steps = u32::MAX);
    assert!(check(&gpu, &uniform_tree(400), &comb).1.share_handed_back() > 0.9);
}

#[test]
fn doubt_stays_rare_far_from_zero_and_at_any_scale() {
    for (origin, scale) in [(0.0, 1.0), (1e7, 1e-3), (-3e55, 1e50), (0.0, 1e-250)] {
        let moved = |at: [f64; 2]| at.map(|value| origin + scale * value);
        let points: Vec<_> = uniform(20_000).into_iter().map(moved).collect();
        let ring = |at| flower(at, 0.1, 5, 30).into_iter().map(moved).collect::<Vec<_>>();
        let polygons: Vec<_> =
            uniform(20).into_iter().map(|at| Polygon::new(ring(at)).unwrap()).collect();
        let stats = check(&gpu(), &PackedQuadtree::new(points).unwrap(), &polygons).1;
        assert!(stats.points_tested > 10_000 && stats.share_handed_back() < 1e-3, "{stats:?}");
    }
}

#[test]
fn an_outlier_costs_doubt_and_no_answer() {
    let tree = PackedQuadtree::new([uniform(3000), vec![[1e23, 0.0]]].concat()).unwrap();
    assert!(check(&gpu(), &tree, &flowers(5, 0.2)).1.share_handed_back() > 0.9);
}
