//! Polygons as elements and as queries. Each is made of triangles that lie apart, whose own exact
//! tests share no code with the polygon's.

use orthant_geom::{Aabb, Circle, Point, Polygon, Segment, Triangle};
use orthant_skd::{Meets, Proximity, SkdTree};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::inputs::config;

type Piece = Triangle<f64, 2>;

fn place(rng: &mut StdRng) -> [f64; 2] {
    [rng.random_range(-1..9), rng.random_range(-1..5)].map(f64::from)
}

/// None, one or two triangles on a small lattice, some collapsed, each in a square of its own.
fn pieces(rng: &mut StdRng) -> Vec<Piece> {
    let count = rng.random_range(0..3);
    let mut corner =
        |square: i32| [rng.random_range(0..4) + 4 * square, rng.random_range(0..4)].map(f64::from);
    (0..count).map(|square| Triangle::new(corner(square), corner(square), corner(square))).collect()
}

fn polygon(pieces: &[Piece]) -> Polygon {
    Polygon::from_rings(pieces.iter().map(Triangle::vertices)).unwrap()
}

#[test]
fn a_polygon_meets_what_one_of_its_pieces_meets() {
    let rng = &mut StdRng::seed_from_u64(1);
    for _ in 0..config(3000).cases {
        let (own, others, [a, b, c]) = (pieces(rng), pieces(rng), [(); 3].map(|()| place(rng)));
        let whole = polygon(&own);
        macro_rules! assert_as_pieces {
            ($($shape:expr),+) => {$(
                let (shape, right) = ($shape, own.iter().any(|piece| piece.meets(&$shape)));
                assert_eq!([whole.meets(&shape), shape.meets(&whole)], [right; 2], "{whole:?} {shape:?}");
            )+};
        }
        assert_as_pieces!(
            a,
            Segment::new(a, b),
            Aabb::new(a, b),
            Triangle::new(a, b, c),
            Circle::new(a, 1.23)
        );
        assert_as_pieces!(Aabb::new(a, [f64::INFINITY; 2]), Aabb::new(a, [f64::NAN, 9.0]));
        assert_as_pieces!(Segment::new(a, [f64::INFINITY; 2]), Triangle::new(a, b, [f64::NAN; 2]));

        let right = own.iter().any(|piece| others.iter().any(|other| piece.meets(other)));
        assert_eq!(whole.meets(&polygon(&others)), right, "{own:?} {others:?}");

        let least = own.iter().map(|piece| piece.distance_to(a.into())).reduce(f64::min);
        let distance = whole.distance_to(a.into());
        assert!(least.map_or(distance.is_nan(), |least| (distance - least).abs() < 1e-14));
    }
}

#[test]
fn a_tree_of_polygons_answers_as_testing_each_does() {
    let rng = &mut StdRng::seed_from_u64(2);
    let polygons = Vec::from_iter((0..200).map(|_| polygon(&pieces(rng))));
    let tree = SkdTree::builder().epsilon(0.0).build(&polygons).unwrap();
    for query in &polygons {
        let mut found = Vec::from_iter(tree.intersecting(query));
        found.sort_unstable();
        assert!(found.into_iter().eq((0..200).filter(|&id| tree[id].meets(query))));

        let point = Point::new(place(rng).map(|it| it * 1.1));
        let measured =
            (0..200).map(|id| (tree[id].distance_to(point), id)).filter(|it| !it.0.is_nan());
        let nearest = measured.reduce(|best, next| if next < best { next } else { best });
        assert_eq!(tree.nearest(point).map(|found| (found.distance, found.id)), nearest);
    }
}

#[test]
fn what_lies_in_a_hole_meets_nothing() {
    let square = |r: f64| [[-r, -r], [r, -r], [r, r], [-r, r]];
    let frame = Polygon::from_rings([square(3.0), square(2.0)]).unwrap();
    let meets = |r: f64| {
        [frame.meets(&Polygon::new(square(r)).unwrap()), frame.meets(&Aabb::new([-r; 2], [r; 2]))]
    };
    assert_eq!([1.0, 2.0, 4.0].map(meets), [[false; 2], [true; 2], [true; 2]]);
    assert_eq!(frame.distance_to(Point::new([0.5, 0.0])), 1.5);
}
