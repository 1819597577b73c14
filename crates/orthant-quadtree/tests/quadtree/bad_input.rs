//! Bad data is an error that names it, and no query panics, whatever its numbers.

use orthant_geom::{
    Aabb, Band, Cause, Circle, Ellipse, Error, Item, Limit, Polygon, Scalar, Triangle,
};
use orthant_quadtree::{PackedQuadtree, Quadtree};

use crate::inputs::{lattice, uniform};
use crate::oracle::{AnyShape, Forest};

fn refused_values() -> [(f64, Cause); 4] {
    [
        (f64::NAN, Cause::NotANumber { axis: 1 }),
        (f64::INFINITY, Cause::Infinite { axis: 1 }),
        (f64::NEG_INFINITY, Cause::Infinite { axis: 1 }),
        (-2e60, Cause::TooLarge { axis: 1, value: -2e60, limit: 1e60 }),
    ]
}

#[test]
fn a_build_names_the_first_bad_point() {
    for (value, cause) in refused_values() {
        for (len, index) in [(1, 0), (100, 37), (50_000, 0), (50_000, 49_999)] {
            let mut points = uniform(len);
            (points[len - 1][1], points[index][1]) = (f64::NAN, value);
            assert_eq!(
                PackedQuadtree::new(&points).unwrap_err(),
                Error::new(Item::Point(index), cause)
            );
        }
    }
    let message = PackedQuadtree::new([[0.0, 1e18], [2e18f32, 0.0]]).unwrap_err().to_string();
    assert!(
        message.starts_with("point 1: x is ") && message.ends_with("beyond the supported ±1e18"),
        "{message}"
    );
}

#[test]
fn a_refused_change_leaves_the_tree_as_it_was() {
    let mut tree = Quadtree::new();
    let id = tree.insert([1.0, 2.0], "kept").unwrap();
    let before = format!("{tree:?}");
    for (value, cause) in refused_values() {
        assert_eq!(tree.insert([0.0, value], "lost"), Err(Error::new(Item::NewPoint, cause)));
        assert_eq!(tree.relocate(id, [0.0, value]), Err(Error::new(Item::Id(id), cause)));
    }
    assert_eq!(tree.relocate(7, [0.0, 0.0]), Err(Error::new(Item::Id(7), Cause::UnknownId)));
    assert_eq!(format!("{tree:?}"), before);
    assert_eq!(tree.insert([0.0, 1e60], "next"), Ok(id + 1));
}

#[test]
fn a_bucket_size_of_zero_is_refused() {
    let packed = PackedQuadtree::builder().bucket_size(0).build([[0.0, 0.0]]).unwrap_err();
    assert_eq!(packed.to_string(), "bucket_size: must be at least 1");
    assert_eq!(Quadtree::<()>::builder().bucket_size(0).build().unwrap_err(), packed);
}

fn shapes_with<T: Scalar>(a: T, b: T) -> Vec<AnyShape<T>> {
    let [one, two] = [1.0, 2.0].map(T::from_f64);
    vec![
        Box::new(Aabb::new([a, one], [b, two])),
        Box::new(Aabb::new([-a, -b], [b, a])),
        Box::new(Circle::new([a, one], b)),
        Box::new(Circle::new([a, b], two)),
        Box::new(Triangle::new([a, one], [two, b], [one, two])),
        Box::new(Triangle::new([a, -a], [-a, -a], [one, b])),
        Box::new(Ellipse::new([a, one], [b, two], one)),
        Box::new(Ellipse::new([two, two], [a, b], T::zero())),
        Box::new(Ellipse::new([a, a], [b, b], one)),
        Box::new(Ellipse::new([two, two], [a, one], b)),
        Box::new(Band::new([[one, one], [two, one]], a * b).unwrap()),
    ]
}

fn check_extreme_queries<T: Scalar>() {
    let mut points: Vec<[T; 2]> =
        lattice(9).into_iter().map(|point| point.map(T::from_f64)).collect();
    points
        .extend([[T::MAX_COORDINATE, -T::MAX_COORDINATE], [-T::MAX_COORDINATE, T::MAX_COORDINATE]]);
    let (huge, tiny) = (T::max_value(), T::min_positive_value());
    let magnitudes = [
        T::zero(),
        tiny * T::epsilon(),
        tiny,
        T::one(),
        T::MAX_COORDINATE,
        huge.sqrt(),
        huge,
        T::infinity(),
    ];
    let values: Vec<T> =
        magnitudes.into_iter().flat_map(|value| [value, -value]).chain([T::nan()]).collect();
    let cases = [(&points[..], 4), (&points, 192), (&points[..81], 4), (&[], 4)];
    for forest in cases.map(|(points, bucket_size)| Forest::new(points, bucket_size)) {
        for &a in &values {
            let limits = [Limit::new(1).within(a), Limit::new(3).within(a), Limit::new(50)];
            forest.check_nearest(&values.iter().map(|&b| [a, b]).collect::<Vec<_>>(), &limits);
            values.iter().for_each(|&b| _ = forest.check_ranges(&shapes_with(a, b)));
        }
    }
}

#[test]
fn queries_with_any_numbers_equal_brute_force() {
    check_extreme_queries::<f32>();
    check_extreme_queries::<f64>();
}

#[test]
fn a_query_with_a_nan_finds_nothing() {
    let forest = Forest::new(&lattice(9), 4);
    for other in [3.0, f64::INFINITY] {
        let shapes = [shapes_with(f64::NAN, other), shapes_with(other, f64::NAN)];
        assert!(
            shapes.iter().flat_map(|shapes| forest.check_ranges(shapes)).all(|ids| ids.is_empty())
        );
    }
    let tree = &forest.packed[0];
    assert!(
        tree.nearest([f64::NAN, 0.0]).is_none()
            && tree.nearest_iter([0.0, f64::NAN]).next().is_none()
    );
    assert_eq!(tree.k_nearest([0.0, 0.0], Limit::new(3).within(f64::NAN)), []);
}

#[test]
fn a_box_or_a_radius_may_be_infinite() {
    let (forest, infinity) = (Forest::new(&lattice(9), 4), f64::INFINITY);
    assert_eq!(forest.range(Aabb::new([-infinity, 8.0], [infinity; 2])).len(), 9);
    assert_eq!(forest.range(Circle::new([0.0, 0.0], infinity)).len(), 81);
    assert_eq!(forest.range(Ellipse::new([0.0, 0.0], [infinity, 1.0], 0.0)).len(), 18);
    assert_eq!(forest.range(Band::new([[0.0, 0.0]], infinity).unwrap()).len(), 81);
    assert_eq!(forest.range(Polygon::new::<[f64; 2]>([]).unwrap()), []);
}
