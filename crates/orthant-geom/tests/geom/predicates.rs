//! Every predicate is decided as in rationals, at every scale.

use std::cmp::Ordering;
use std::collections::HashSet;

use orthant_geom::{Orientation, Polygon, Scalar, Segment, Triangle, orient2d, orient3d};
use proptest::prelude::*;
use rand::RngExt;

use crate::inputs::{Lattice, config};
use crate::rational::{self, exact};

fn turn<T: Scalar>([a, b, c]: [[T; 2]; 3]) -> Ordering {
    match orient2d(a, b, c) {
        Orientation::Clockwise => Ordering::Less,
        Orientation::Collinear => Ordering::Equal,
        Orientation::CounterClockwise => Ordering::Greater,
    }
}

fn check_orientations<T: Scalar>(seed: u64) {
    let mut lattice = Lattice::new(seed, T::max_value());
    let flat = lattice.points();
    assert_eq!(turn(flat), rational::area_sign(&flat.map(exact)), "{flat:?}");
    let solid @ [a, b, c, d] = lattice.points();
    assert_eq!(orient3d(a, b, c, d), rational::volume_sign(&solid.map(exact)), "{solid:?}");
}

fn check_segments<T: Scalar>(seed: u64) {
    let ends @ [a, b, c, d] = Lattice::new(seed, T::max_value()).points();
    let (one, other, exactly) = (Segment::new(a, b), Segment::new(c, d), ends.map(exact));
    let expected = rational::contact(&exactly);
    assert_eq!([one.contact(&other), other.contact(&one)], [expected; 2], "{ends:?}");
    assert_eq!(one.intersects(&other), expected.is_some());

    let [from, to, point, _] = &exactly;
    assert_eq!(one.contains_point(c), rational::is_on([from, to], point), "{ends:?}");
    let inside = rational::rings_contain(&[exactly[..3].to_vec()], &exactly[3]);
    assert_eq!(Triangle::new(a, b, c).contains_point(d), inside, "{ends:?}");
}

fn check_polygon<T: Scalar>(seed: u64) {
    let mut lattice = Lattice::new(seed, T::MAX_COORDINATE);
    let mut ring = || (0..lattice.rng.random_range(0..6)).map(|_| lattice.point()).collect();
    let rings: [Vec<[T; 2]>; 2] = [ring(), ring()];
    let polygon = Polygon::from_rings(&rings).unwrap();
    let exactly = rings.clone().map(|ring| ring.into_iter().map(exact).collect());
    for point in lattice.points::<2, 3>() {
        let expected = rational::rings_contain(&exactly, &exact(point));
        assert_eq!(polygon.contains_point(point), expected, "{point:?} in {rings:?}");
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn orientations_are_exact(seed: u64) {
        check_orientations::<f64>(seed);
        check_orientations::<f32>(seed);
    }

    #[test]
    fn segments_and_triangles_are_exact(seed: u64) {
        check_segments::<f64>(seed);
        check_segments::<f32>(seed);
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn point_in_polygon_is_exact(seed: u64) {
        check_polygon::<f64>(seed);
        check_polygon::<f32>(seed);
    }
}

#[test]
fn the_generated_segments_meet_in_every_way() {
    let contact = |seed| rational::contact(&Lattice::new(seed, 1e9).points().map(exact::<f64, 2>));
    assert_eq!((0..600).map(contact).collect::<HashSet<_>>().len(), 4);
}

#[test]
fn points_within_ulps_of_a_line_are_on_the_right_side_at_every_scale() {
    for scale in [-1000, -565, -365, -143, 0, 201, 365, 532, 1000].map(|power| 2f64.powi(power)) {
        let near_half = |ulps: u8| (0.5 + f64::from(ulps) * f64::EPSILON / 2.0) * scale;
        let [near, far] = [12.0 * scale, 24.0 * scale];
        for (i, j) in (0..16).flat_map(|i| (40..56).map(move |j| (i + 40, j))) {
            let [x, y] = [i, j].map(near_half);
            assert_eq!(turn([[x, y], [near; 2], [far; 2]]), j.cmp(&i));
            let side = orient3d([x, y, 0.0], [near, near, 0.0], [far, far, 0.0], [0.0, 0.0, scale]);
            assert_eq!(side, j.cmp(&i));
        }
    }
}

#[test]
fn nothing_meets_or_turns_at_a_nan_or_an_infinity() {
    let diagonal = Segment::new([0.0, 0.0], [2.0, 2.0]);
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(turn([[0.0, 0.0], [1.0, 0.0], [0.0, bad]]), Ordering::Equal);
        assert!(orient3d([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, bad]).is_eq());
        let endless = Segment::new([1.0, 1.0], [bad, 1.0]);
        assert_eq!([diagonal.contact(&endless), endless.contact(&diagonal)], [None; 2]);
        assert!(!endless.contains_point([1.0, 1.0]) && !diagonal.contains_point([bad; 2]));
        assert!(!Triangle::new([0.0, 0.0], [1.0, 0.0], [0.0, bad]).contains_point([0.0, 0.0]));
    }
}
