//! Bad elements and settings are errors that name their cause, and no query panics.

use orthant_geom::{
    Aabb, Ball, Cause, Error, Item, Limit, Point, Ray, Segment, Tetrahedron, Triangle,
};
use orthant_skd::{LazySkdTree, Side, SkdTree, Surface};
use rand::seq::IndexedRandom;

use crate::inputs::{Inputs, uniform};
use crate::meshes::{loosened, sphere, surface};
use crate::oracle::{Forest, Settings, for_each_tree};
use crate::shape::{Shape, as_itself, points};

const EXTREMES: [f64; 12] =
    [0.0, -0.0, 1.0, 0.5, -3.0, 5e-324, 1e-200, 1e100, -1e200, f64::MAX, f64::MIN, f64::INFINITY];

fn each_shape_with(bad: [f64; 3]) -> Vec<Shape<f64, 3>> {
    let good = [1.0; 3];
    vec![
        Shape::Point(bad.into()),
        Shape::Box(Aabb::new(good, bad)),
        Shape::Box(Aabb::new(bad, good)),
        Shape::Ball(Ball::new(bad, 1.0)),
        Shape::Segment(Segment::new(good, bad)),
        Shape::Segment(Segment::new(bad, good)),
        Shape::Triangle(Triangle::new(bad, good, good)),
        Shape::Triangle(Triangle::new(good, bad, good)),
        Shape::Triangle(Triangle::new(good, good, bad)),
    ]
}

#[test]
fn a_bad_element_is_named_and_a_refused_refit_changes_nothing() {
    let good = points(uniform::<3>(30));
    let mut tree = SkdTree::new(&good).unwrap();
    for (value, cause) in [
        (f64::NAN, Cause::NotANumber { axis: 1 }),
        (f64::NEG_INFINITY, Cause::Infinite { axis: 1 }),
        (2e60, Cause::TooLarge { axis: 1, value: 2e60, limit: 1e60 }),
    ] {
        let bad = [0.0, value, 0.0];
        for shape in each_shape_with(bad) {
            let (mut shapes, right) = (good.clone(), Error::new(Item::Element(17), cause));
            (shapes[17], shapes[20]) = (shape, shape);
            assert_eq!(SkdTree::new(&shapes).unwrap_err(), right, "{shape:?}");
            assert_eq!(tree.refit(&shapes).unwrap_err(), right);
            assert_eq!(LazySkdTree::new(shapes).unwrap_err(), right);
        }
        for corner in 0..4 {
            let [a, b, c, d] = [0, 1, 2, 3].map(|at| if at == corner { bad } else { [1.0; 3] });
            assert_eq!(SkdTree::new([Tetrahedron::new(a, b, c, d)]).unwrap_err().cause(), cause);
        }
    }
    let short = tree.refit(&good[1..]).unwrap_err();
    assert_eq!(short.to_string(), "the input: has 29 items, but must have 30");
    tree.assert_sound();
    assert!(tree.iter().all(|(id, shape)| *shape == good[id as usize]));
}

#[test]
fn the_largest_coordinates_are_accepted_and_no_larger() {
    let mut wide = Forest::new(points([[1e60; 3], [-1e60; 3]]), Settings::DEFAULT);
    wide.check_nearest(Point::new([-1e60, 1e60, -1e60]), &[Limit::new(2)]);
    let narrow =
        |value: f32| vec![Shape::Point([value; 3].into()), Shape::Point([-1e18; 3].into())];
    Forest::new(narrow(1e18), Settings::DEFAULT)
        .check_nearest(Point::new([1e18; 3]), &[Limit::new(2)]);
    assert_eq!(SkdTree::new(narrow(2e18)).unwrap_err().item(), Item::Element(0));
}

#[test]
fn a_ball_needs_a_radius() {
    for radius in [-1.0, f64::NAN, f64::INFINITY] {
        let error = SkdTree::new([Shape::Ball(Ball::new([0.0; 2], radius))]).unwrap_err();
        assert!(error.to_string().starts_with("element 0: must be a ball whose radius"), "{error}");
    }
}

#[test]
fn a_bad_setting_is_named() {
    let refused = |settings: Settings| {
        settings.builder::<SkdTree<_, _, 2>>().build(points([[0.0; 2]])).unwrap_err().item()
    };
    for epsilon in [-1.0, f64::NAN, f64::INFINITY, 1e61].map(Some) {
        assert_eq!(refused(Settings { epsilon, ..Settings::DEFAULT }), Item::Setting("epsilon"));
    }
    for leaf_size in [0, 9, usize::MAX] {
        assert_eq!(
            refused(Settings { leaf_size, ..Settings::DEFAULT }),
            Item::Setting("leaf_size")
        );
    }
}

#[test]
fn a_face_that_names_a_missing_vertex_is_named() {
    let error = Surface::new([[0.0; 3]; 3], [[0, 1, 2], [0, 3, 2]]).unwrap_err();
    assert_eq!(error.to_string(), "face 1: names vertex 3, but there are only 3, counted from 0");
    let error = Surface::new([[0.0; 3], [0.0, 0.0, f64::NAN]], [[0, 0, 0]]).unwrap_err();
    assert_eq!(error.to_string(), "point 1: z is NaN");
}

#[test]
fn an_empty_surface_holds_nothing() {
    let empty = surface(&[]);
    assert_eq!((empty.side([0.0; 3]), empty.signed_distance([0.0; 3])), (Side::Outside, None));
    assert_eq!((empty.winding_number([0.0; 3]), empty.self_intersections()), (Some(0.0), vec![]));
}

#[test]
fn a_query_with_a_nan_finds_nothing() {
    let mut shapes = Inputs::crowded(1).shapes(40);
    shapes.push(Shape::Box(Aabb::new([-1e60; 3], [1e60; 3])));
    let (mut forest, bad) = (Forest::new(shapes, Settings::DEFAULT), [1.0, f64::NAN, 1.0]);
    let mut queries = each_shape_with(bad);
    queries.extend([f64::NAN, -1.0].map(|radius| Shape::Ball(Ball::new([0.0; 3], radius))));
    queries.push(Shape::Ball(Ball::new(bad, f64::INFINITY)));
    for_each_tree!(forest, |tree| {
        for query in &queries {
            let found = as_itself!(query, |it| {
                tree.candidates(it).count()
                    + tree.enclosing(it).count()
                    + tree.contained_in(it).count()
            });
            assert_eq!(found, 0, "{query:?}");
        }
        for ray in [Ray::new(bad, [1.0; 3]), Ray::new([1.0; 3], bad)] {
            assert_eq!((tree.first_hit(&ray), tree.any_hit(&ray)), (None, None));
        }
        assert_eq!((tree.nearest(bad), tree.k_nearest(bad, 3)), (None, vec![]));
        assert_eq!(tree.nearest_iter(bad).count() + tree.nearest_candidates(bad).count(), 0);
        assert_eq!(tree.k_nearest([0.0; 3], Limit::new(3).within(f64::NAN)), []);
    });
    let solid = surface(&sphere(1));
    assert_eq!(solid.side(bad), Side::Outside);
    assert_eq!((solid.signed_distance(bad), solid.winding_number(bad)), (None, None));
}

#[test]
fn a_box_or_a_radius_may_be_infinite() {
    let mut forest = Forest::new(Inputs::<f64, 3>::new(2).shapes(100), Settings::DEFAULT);
    for_each_tree!(forest, |tree| {
        assert_eq!(tree.contained_in(&Aabb::everything()).count(), 100);
        assert_eq!(tree.intersecting(&Ball::new([0.0; 3], f64::INFINITY)).count(), 100);
    });
}

#[test]
fn queries_of_any_size_equal_brute_force() {
    for seed in 0..60 {
        let mut inputs = Inputs::<f64, 3>::crowded(seed);
        let shapes = (0..3).flat_map(|_| inputs.one_of_each()).collect();
        let mut forest = Forest::new(shapes, inputs.settings());
        let [a, b, c] = [0; 3].map(|_| [0; 3].map(|_| *EXTREMES.choose(&mut inputs.rng).unwrap()));
        forest.check_shape(&Shape::Box(Aabb::new(a, b)));
        forest.check_shape(&Shape::Ball(Ball::new(a, b[0])));
        forest.check_shape(&Shape::Segment(Segment::new(a, b)));
        forest.check_shape(&Shape::Triangle(Triangle::new(a, b, c)));
        forest.check_ray(&Ray::new(a, b));
        forest.check_ray(&Ray::new(inputs.point(), c));
        forest.check_nearest(a.into(), &[Limit::new(3), Limit::new(40).within(b[0])]);
    }
}

#[test]
fn a_distant_point_is_outside_every_surface() {
    for solid in
        [sphere(2), sphere(2)[9..].to_vec(), loosened(&sphere(4), 0.9)].map(|it| surface(&it))
    {
        for far in EXTREMES.into_iter().filter(|far| far.abs() > 1.0) {
            for point in [[far, 0.0, 0.0], [-far, 0.1, 0.1], [0.0, far, -far], [far; 3]] {
                assert_eq!(solid.side(point), Side::Outside);
                assert!(
                    solid.winding_number(point).is_none_or(|number| number.abs() < 0.1),
                    "{point:?}"
                );
                assert!(
                    solid.signed_distance(point).is_some_and(|distance| distance > 1.0),
                    "{point:?}"
                );
            }
        }
    }
}

#[test]
fn the_nearest_point_of_a_ball_faces_a_query_however_far() {
    let tree = SkdTree::new([Shape::Ball(Ball::new([1.0, 2.0], 3.0))]).unwrap();
    for x in [9.0, 1e200, f64::INFINITY] {
        assert_eq!(tree.nearest([x, 2.0]).unwrap().point.coords(), [4.0, 2.0]);
    }
}

#[test]
fn every_shape_is_at_a_nan_distance_from_a_nan() {
    use orthant_skd::Proximity;

    let bad = Point::new([f64::NAN, 1.0, 1.0]);
    for shape in each_shape_with([2.0; 3]) {
        assert!(shape.distance_to(bad).is_nan(), "{shape:?}");
    }
    let solid = Tetrahedron::new([0.0; 3], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 4.0]);
    assert!(solid.distance_to(bad).is_nan());
}
