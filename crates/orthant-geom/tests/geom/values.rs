//! Errors, rings and groups of results.

use orthant_geom::internal::parallel::answer_all;
use orthant_geom::{Aabb, Band, Point, Polygon};

#[test]
fn an_error_names_the_item_and_the_cause() {
    let in_hole = |bad| {
        let rings = [[[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]], [[1.0, 1.0], [2.0, 1.0], [bad, 2.0]]];
        Polygon::from_rings(rings).unwrap_err().to_string()
    };
    assert_eq!(in_hole(f64::NAN), "vertex 2 of ring 1: x is NaN");
    assert_eq!(in_hole(f64::NEG_INFINITY), "vertex 2 of ring 1: x is infinite");
    assert_eq!(in_hole(-2e60), "vertex 2 of ring 1: x is -2e60, beyond the supported ±1e60");

    let error = Band::new([[0.0, 0.0], [0.0, 2e18f32]], 1.0).unwrap_err();
    assert_eq!(error.to_string(), "point 1: y is 2e18, beyond the supported ±1e18");
    let cause = Point::new([0.0, 0.0, 0.0, f64::NAN]).validate().unwrap_err();
    assert_eq!(cause.to_string(), "coordinate 3 is NaN");
}

#[test]
fn the_greatest_coordinate_is_supported() {
    assert!(Point::new([1e60, -1e60]).validate().is_ok());
    assert!(Point::new([1e60f64.next_up()]).validate().is_err());
    assert!(Point::new([1e18f32, -1e18]).validate().is_ok());
    assert!(Point::new([1e18f32.next_up()]).validate().is_err());
}

#[test]
fn a_ring_is_the_same_with_its_first_point_repeated() {
    let closed = [[1.0, 3.0], [4.0, 3.0], [3.0, 1.0], [2.0, 1.0], [1.0, 3.0]];
    let polygon = Polygon::new(&closed[..4]).unwrap();
    assert_eq!(polygon, Polygon::new(closed).unwrap());
    assert_eq!(polygon.edges().count(), 4);
    assert_eq!(polygon.bounds(), Some(Aabb::new([4.0, 1.0], [1.0, 3.0])));
}

#[test]
fn groups_are_in_the_order_of_the_queries_whatever_the_schedule() {
    let schedule: Vec<usize> = (0..1000).map(|turn| turn * 7 % 1000).collect();
    let results = |query: usize| vec![query; query % 3];
    let groups = answer_all(&schedule, 10, 1, |query, found| found.extend(results(query)));

    assert!(groups.iter().eq((0..1000).map(results)));
    assert!(groups.iter().rev().eq((0..1000).rev().map(results)));
    assert_eq!((groups.len(), groups.total_len()), (1000, 999));
    assert_eq!((groups.get(5), groups.get(1000)), (Some(&[5, 5][..]), None));
    assert_eq!(groups.pairs().filter(|&(query, &result)| query == result).count(), 999);
}
