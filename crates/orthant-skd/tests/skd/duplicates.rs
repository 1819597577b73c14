//! Very many copies of one element, which tie in every search.

use orthant_geom::{Limit, Ray, Triangle, VectorLevel};
use orthant_skd::{LazySkdTree, SkdTree};
use proptest::prelude::*;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::inputs::{Inputs, config, uniform};
use crate::oracle::{Forest, Settings};
use crate::shape::{Shape, looks, points};

/// Copies of the first few items, with the others strewn among them.
fn mostly_copies<E: Copy>(items: &[E], inputs: &mut Inputs<f64, 3>) -> Vec<E> {
    let rng = &mut inputs.rng;
    let (copied, others) = (rng.random_range(1..4), *[0.0, 0.01, 0.4].choose(rng).unwrap());
    let mut next = || {
        let among = if rng.random_bool(others) { items.len() } else { copied };
        items[rng.random_range(0..among)]
    };
    (0..1500).map(|_| next()).collect()
}

/// Checks the searches by distance, before and after a refit.
macro_rules! check_copies {
    ($items:expr, $inputs:ident) => {
        let (items, settings) = ($items, $inputs.settings());
        let elements = mostly_copies(&items, $inputs);
        let mut forest = Forest::at_levels(elements, settings, &[VectorLevel::best()]);
        for _ in 0..2 {
            let copy = orthant_skd::Element::bounds(&items[0]).min();
            for point in [copy, $inputs.point()] {
                forest.check_nearest(point, &[1, 5, 40, 700].map(Limit::new));
                forest.check_hits(&Ray::new(point, copy - point));
            }
            forest.refit(mostly_copies(&items, $inputs), settings);
        }
    };
}

proptest! {
    #![proptest_config(config(20))]

    #[test]
    fn the_lowest_ids_win_among_copies(seed: u64) {
        let inputs = &mut Inputs::<f64, 3>::new(seed);
        check_copies!([0; 50].map(|_| inputs.point()), inputs);
        check_copies!(inputs.shapes(50), inputs);
        // The first two have one box, but are not copies.
        let mut corners: [[_; 3]; 50] = [0; 50].map(|_| inputs.vertices());
        let [a, b, _] = corners[0];
        corners[0][2] = [a[0], b[1], a[2]].into();
        corners[1] = [a, b, [b[0], a[1], b[2]].into()];
        check_copies!(corners.map(|[a, b, c]| Triangle::new(a, b, c)), inputs);
    }
}

/// Every third point is the same, as a lidar writes where it has no return.
fn scan(len: usize) -> Vec<[f64; 3]> {
    let point = |(id, place)| if id % 3 == 2 { [0.5; 3] } else { place };
    uniform(len).into_iter().enumerate().map(point).collect()
}

#[test]
fn a_search_looks_at_few_of_very_many_copies() {
    let (tree, place) = (SkdTree::new(points(scan(300_000))).unwrap(), [0.5; 3]);
    let counts = [
        looks(|| assert_eq!(tree.nearest(place).map(|found| found.id), Some(2))),
        looks(|| assert_eq!(tree.k_nearest(place, 10)[9].id, 29)),
        looks(|| assert_eq!(tree.nearest_iter(place).nth(9).map(|it| it.id), Some(29))),
    ];
    assert!(counts.iter().all(|&count| count < 1000), "{counts:?}");
}

/// A collapsed triangle is measured in `f64`, and may come out a rounding nearer than its point.
#[test]
fn a_users_elements_with_one_box_need_not_tie() {
    let at = [0.3f32, 0.7, 0.1];
    let mut shapes = vec![Shape::Point(at.into()); 200];
    shapes[150] = Shape::Triangle(Triangle::new(at, at, at));
    let settings = Settings { epsilon: Some(0.0), ..Settings::DEFAULT };
    let (mut forest, mut wins) = (Forest::at_levels(shapes, settings, &[VectorLevel::best()]), 0);
    for place in uniform::<3>(200).iter().map(|place| place.map(|it| it as f32)) {
        forest.check_nearest(place.into(), &[Limit::new(3)]);
        wins += usize::from(forest.built[0].nearest(place).is_some_and(|found| found.id == 150));
    }
    assert!(wins > 0);
}

#[test]
fn a_ray_that_misses_a_tree_of_nothing_but_copies_stops_at_its_root() {
    let mut tree = LazySkdTree::new([[3.0, 4.0, 5.0]; 1000]).unwrap();
    assert_eq!((tree.hits(&Ray::new([0.0; 3], [1.0; 3])).count(), tree.built_nodes()), (0, 1));
}

#[test]
fn a_lazy_tree_builds_few_nodes_of_very_many_copies() {
    let mut tree = LazySkdTree::new(scan(300_000)).unwrap();
    assert_eq!(tree.k_nearest([0.5, 0.5001, 0.5], 10)[9].id, 29);
    assert_eq!(tree.first_hit(&Ray::new([0.0; 3], [1.0; 3])).map(|hit| hit.id), Some(2));
    assert!(tree.built_nodes() < 400, "{}", tree.built_nodes());
}
