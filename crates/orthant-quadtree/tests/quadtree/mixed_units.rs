//! Trees whose axes are in different units.

use orthant_geom::{Aabb, Circle, Limit, Polygon, Scalar};
use orthant_quadtree::{PackedQuadtree, Quadtree};

use crate::inputs::{Inputs, uniform};
use crate::oracle::{AnyShape, Forest, Model, for_each_tree};

fn forest<T: Scalar>(points: &[[T; 2]], bucket_size: usize) -> Forest<T> {
    let packed =
        PackedQuadtree::builder().bucket_size(bucket_size).mixed_units(true).build(points).unwrap();
    let mut dynamic =
        Quadtree::builder().bucket_size(bucket_size).mixed_units(true).build().unwrap();
    points.iter().for_each(|&point| _ = dynamic.insert(point, ()).unwrap());
    packed.assert_sound();
    dynamic.assert_sound();
    let model = Model((0..).zip(points.iter().copied()).collect());
    Forest { model, packed: vec![packed], dynamic: vec![dynamic] }
}

/// Thin windows right across the unit square, each way, must test a small share of the points.
/// `place` takes that square to where the points are.
fn assert_thin_windows_are_cheap<T: Scalar>(
    forest: &Forest<T>,
    place: impl Fn([f64; 2]) -> [T; 2],
) {
    for [at, _] in uniform(10) {
        for corners in [[[0.0, at], [1.0, at + 1e-4]], [[at, 0.0], [at + 1e-4, 1.0]]] {
            let window = Aabb::new(place(corners[0]), place(corners[1]));
            forest.range(window);
            for_each_tree!(forest, |tree| {
                let tested = tree.search_stats(&window).points_tested;
                assert!(tested < tree.len() / 10, "{tested} points for {window:?}");
            });
        }
    }
}

#[test]
fn a_thin_window_tests_few_points_whatever_the_units() {
    fn check<T: Scalar>(origin: [f64; 2], size: [f64; 2]) {
        let place =
            |at: [f64; 2]| [0, 1].map(|axis| T::from_f64(origin[axis] + size[axis] * at[axis]));
        let mut points: Vec<_> = uniform(20_000).into_iter().map(place).collect();
        assert_thin_windows_are_cheap(&forest(&points, 16), place);
        points.sort_by(|one, other| one.partial_cmp(other).unwrap());
        points[0] = [T::from_f64(1e18), T::zero()];
        assert_thin_windows_are_cheap(&forest(&points, 16), place);
    }
    check::<f64>([0.0; 2], [3e7, 1.0]);
    check::<f64>([0.0; 2], [1.0, 1.0]);
    check::<f64>([1.7e18, -0.5], [1e15, 1.0]);
    check::<f64>([0.0, -1e50], [1e-150, 2e50]);
    check::<f32>([0.0, 5e6], [1e-3, 3e7]);
}

#[test]
fn neither_a_lattice_nor_a_gap_between_clusters_misleads() {
    let place = |[x, y]: [f64; 2]| [3e7 * x, y];
    let lattice =
        (0..1 << 14).map(|at| place([at % 64, at / 64].map(|step| f64::from(step) / 64.0)));
    assert_thin_windows_are_cheap(&forest(&Vec::from_iter(lattice), 8), place);

    let apart = |(at, turn): ([f64; 2], u32)| place([at[0] + 1e6 * f64::from(turn % 2), at[1]]);
    let clusters: Vec<_> = uniform(20_000).into_iter().zip(0..).map(apart).collect();
    assert_thin_windows_are_cheap(&forest(&clusters, 16), place);
}

#[test]
fn a_changing_tree_follows_its_points_to_another_spread() {
    let (even, place) = (uniform(20_000), |[x, y]: [f64; 2]| [x, 3e7 * y]);
    let mut forest = forest(&Vec::from_iter(even.iter().map(|&[x, y]| [3e7 * x, y])), 16);
    forest.packed.clear();
    forest.dynamic[0].relocate_all(|id, _, ()| place(even[id as usize])).unwrap();
    forest.dynamic[0].relocate_all(|id, _, ()| place(even[even.len() - 1 - id as usize])).unwrap();
    forest.dynamic[0].assert_sound();
    forest.model = Model((0..).zip(even.into_iter().rev().map(place)).collect());
    assert_thin_windows_are_cheap(&forest, place);
}

#[test]
fn no_answer_changes() {
    fn check<T: Scalar>(seed: u64, squeeze: f64) {
        let (mut inputs, axis) = (Inputs::<T>::new(seed), seed as usize % 2);
        let mut draw = |_| {
            let mut point = inputs.point();
            point[axis] *= T::from_f64(squeeze);
            point
        };
        let (points, queries) = (Vec::from_iter((0..400).map(&mut draw)), [0; 6].map(&mut draw));
        let [a, b, c, d, ..] = queries;
        let radius = (a[1 - axis] - b[1 - axis]).abs();
        let shapes: [AnyShape<T>; 3] = [
            Box::new(Aabb::new(a, b)),
            Box::new(Circle::new(c, radius)),
            Box::new(Polygon::new([a, b, c, d]).unwrap()),
        ];
        let forest = forest(&points, [1, 5, 70][seed as usize % 3]);
        forest.check_ranges(&shapes);
        forest.check_nearest(
            &queries,
            &[Limit::new(3), Limit::new(50), Limit::new(200).within(radius)],
        );
    }
    for (seed, squeeze) in (0..60).zip([1.0, 0.3, 3e-8, 1e-300, 0.0].into_iter().cycle()) {
        check::<f64>(seed, squeeze);
        check::<f32>(seed, squeeze);
    }
}
