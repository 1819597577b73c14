//! Every query equals brute force, on both trees, in 2, 3 and 5 dimensions, at every vector level.

use orthant_geom::{Aabb, Ball, Limit, Point, Ray, Scalar, Tetrahedron, Triangle, VectorLevel};
use orthant_skd::{Locate, Location, SkdTree};
use proptest::prelude::*;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::inputs::{Inputs, config};
use crate::meshes::{mapped, sphere};
use crate::oracle::{Forest, Settings, for_each_tree, sorted};
use crate::shape::Shape;

pub fn check_all<T: Scalar, const D: usize>(
    forest: &mut Forest<Shape<T, D>, T, D>,
    inputs: &mut Inputs<T, D>,
) {
    // An element as the query makes sure of a match, and of contact at every vertex.
    let stored = forest.elements.choose(&mut inputs.rng).copied();
    inputs.one_of_each().iter().chain(&stored).for_each(|query| forest.check_shape(query));
    for _ in 0..3 {
        forest.check_ray(&inputs.ray());
        forest.check_nearest(inputs.point(), &inputs.limits());
    }
    let (far, near) = (inputs.distant_point(), inputs.point());
    forest.check_nearest(far, &inputs.limits());
    forest.check_ray(&Ray::new(far, near - far));
    forest.check_shape(&Shape::Ball(Ball::new(far, far.distance(near))));
}

fn forest<T: Scalar, const D: usize>(
    inputs: &mut Inputs<T, D>,
    most: usize,
) -> Forest<Shape<T, D>, T, D> {
    let count = inputs.rng.random_range(0..=most);
    Forest::new(inputs.shapes(count), inputs.settings())
}

fn queries<T: Scalar, const D: usize>(seed: u64, most: usize) {
    let inputs = &mut Inputs::<T, D>::new(seed);
    let forest = &mut forest(inputs, most);
    check_all(forest, inputs);
    // On another lattice, a query may be lost in the rounding of the elements, or they in its.
    Inputs::new(!seed).one_of_each().iter().for_each(|query| forest.check_shape(query));
}

fn pairs<T: Scalar, const D: usize>(seed: u64) {
    let inputs = &mut Inputs::<T, D>::new(seed);
    let (first, second) = (forest(inputs, 30), forest(inputs, 80));
    first.check_pairs(&second);
    // Another lattice has another origin and scale.
    first.check_pairs(&forest(&mut Inputs::new(!seed), 30));
}

fn refitted<T: Scalar, const D: usize>(seed: u64) {
    let (before, after) = (&mut Inputs::<T, D>::new(seed), &mut Inputs::<T, D>::new(!seed));
    let (count, settings) = (before.rng.random_range(0..150), before.settings());
    let mut forest = Forest::at_levels(before.shapes(count), settings, &[VectorLevel::best()]);
    forest.refit(after.shapes(count), settings);
    assert!((0..).zip(&forest.elements).all(|(id, it)| forest.built[0].get(id) == Some(it)));
    check_all(&mut forest, after);
}

/// Points take a path of their own through the search by distance.
fn bare_points(seed: u64) {
    let inputs = &mut Inputs::<f64, 3>::new(seed);
    let mut points: Vec<_> =
        (0..inputs.rng.random_range(0..1500)).map(|_| inputs.point()).collect();
    let other = &mut Inputs::new(!seed);
    points.extend((0..inputs.rng.random_range(0..300)).map(|_| other.point()));
    let mut forest = Forest::new(points, inputs.settings());
    forest.check_ray(&inputs.ray());
    for point in [inputs.point(), inputs.point(), other.point()] {
        forest.check_relations(&point);
        forest.check_relations(&Ball::new(point, 0.0));
        forest.check_nearest(point, &inputs.limits());
    }
}

/// Triangles are built and searched by code of their own, and have plates.
fn bare_triangles<T: Scalar>(seed: u64) {
    let (inputs, other) = (&mut Inputs::<T, 3>::new(seed), &mut Inputs::<T, 3>::new(!seed));
    let mut triangles = Vec::new();
    for (inputs, most) in [(&mut *inputs, 900), (&mut *other, 100)] {
        let count = inputs.rng.random_range(0..most);
        triangles
            .extend((0..count).map(|_| inputs.vertices()).map(|[a, b, c]| Triangle::new(a, b, c)));
    }
    let mut forest = Forest::new(triangles, Settings { leaf_size: 8, ..inputs.settings() });
    forest.built.iter().for_each(SkdTree::assert_sound);
    forest.check_hits(&inputs.ray());
    for point in [inputs.point(), inputs.distant_point(), other.point()] {
        forest.check_nearest(point, &inputs.limits());
    }
}

/// On a smooth surface plates do most of the pruning, and from its middle all distances nearly tie.
fn smooth_surface(seed: u64) {
    let rng = &mut Inputs::<f64, 3>::new(seed).rng;
    let size = *[1.0, 1.0, 1e-150, 1e50].choose(rng).unwrap();
    let (shift, squash) = (*[0.0, 1e9].choose(rng).unwrap(), *[1.0, 0.3, 0.0].choose(rng).unwrap());
    let place = |[x, y, z]: [f64; 3]| [x + shift, y, y + (z - y) * squash].map(|it| it * size);
    let mut forest = Forest::new(sphere(6), Settings::DEFAULT);
    match rng.random() {
        true => forest.refit(mapped(&forest.elements, place), Settings::DEFAULT),
        false => forest = Forest::new(mapped(&forest.elements, place), Settings::DEFAULT),
    }
    for reach in [1e-7, 0.5, 3.0, 40.0] {
        let point = place([0; 3].map(|_| rng.random_range(-reach..reach)));
        forest.check_nearest(point.into(), &[Limit::new(20)]);
    }
}

/// A pointer to a triangle takes the triangles' own code.
fn borrowed_triangles(seed: u64) {
    let inputs = &mut Inputs::<f64, 3>::new(seed);
    let triangles = [0; 300].map(|_| inputs.vertices()).map(|[a, b, c]| Triangle::new(a, b, c));
    let own = SkdTree::new(triangles).unwrap();
    let borrowed = SkdTree::new(triangles.each_ref()).unwrap();
    borrowed.assert_sound();
    // Only the elements differ in size, so the one has plates if the other has.
    assert_eq!(own.heap_bytes() - borrowed.heap_bytes(), 300 * (72 - size_of::<usize>()));
    for point in [inputs.point(), inputs.distant_point()] {
        assert_eq!(borrowed.k_nearest(point, 9), own.k_nearest(point, 9));
    }
}

fn locations<C>(found: impl Iterator<Item = Location<C>>) -> Vec<(u32, C)> {
    let mut found: Vec<_> = found.map(|it| (it.id, it.coordinates)).collect();
    found.sort_by_key(|&(id, _)| id);
    found
}

fn holders<E: Locate<f64, D>, const D: usize>(
    elements: &[E],
    point: Point<f64, D>,
) -> Vec<(u32, E::Coordinates)> {
    (0..).zip(elements).filter_map(|(id, it)| Some((id, it.local_coordinates(point)?))).collect()
}

fn located_in_triangles<const D: usize>(seed: u64) {
    let mut inputs = Inputs::<f64, D>::new(seed);
    let triangles = [0; 100].map(|_| inputs.vertices()).map(|[a, b, c]| Triangle::new(a, b, c));
    let tree = SkdTree::new(triangles).unwrap();
    for point in [inputs.point(), inputs.point(), triangles[0].vertices()[1]] {
        assert_eq!(locations(tree.locate(point)), holders(&triangles, point));
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn queries_equal_brute_force_in_2d(seed: u64) {
        queries::<f64, 2>(seed, 250);
    }

    #[test]
    fn queries_equal_brute_force_in_3d(seed: u64) {
        queries::<f64, 3>(seed, 250);
    }

    #[test]
    fn queries_equal_brute_force_in_5d(seed: u64) {
        queries::<f64, 5>(seed, 100);
    }

    #[test]
    fn queries_equal_brute_force_in_f32(seed: u64) {
        queries::<f32, 3>(seed, 250);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn pairs_equal_brute_force(seed: u64) {
        pairs::<f64, 2>(seed);
        pairs::<f64, 3>(seed);
        pairs::<f64, 5>(seed);
        pairs::<f32, 3>(seed);
    }

    #[test]
    fn queries_equal_brute_force_after_a_refit(seed: u64) {
        refitted::<f64, 2>(seed);
        refitted::<f64, 3>(seed);
        refitted::<f64, 5>(seed);
    }

    #[test]
    fn queries_on_bare_points_equal_brute_force(seed: u64) {
        bare_points(seed);
    }

    #[test]
    fn queries_on_bare_triangles_equal_brute_force(seed: u64) {
        bare_triangles::<f64>(seed);
        bare_triangles::<f32>(seed);
        borrowed_triangles(seed);
    }

    #[test]
    fn the_nearest_on_a_smooth_surface_equals_brute_force(seed: u64) {
        smooth_surface(seed);
    }

    #[test]
    fn located_triangles_equal_brute_force(seed: u64) {
        located_in_triangles::<2>(seed);
        located_in_triangles::<3>(seed);
        located_in_triangles::<5>(seed);
    }

    #[test]
    fn queries_on_tetrahedra_equal_brute_force(seed: u64) {
        let inputs = &mut Inputs::<f64, 3>::new(seed);
        let solids: Vec<Tetrahedron> = (0..40).map(|_| inputs.tetrahedron()).collect();
        let mut forest = Forest::at_levels(solids, inputs.settings(), &[VectorLevel::best()]);
        forest.check_relations(&forest.elements[0].clone());
        forest.check_relations(&Ball::new(Inputs::<f64, 3>::new(!seed).point(), 0.5));
        forest.check_ray(&inputs.ray());
        for point in [inputs.point(), forest.elements[0].vertices()[1]] {
            forest.check_nearest(point, &inputs.limits());
            let right = holders(&forest.elements, point);
            for_each_tree!(forest, |tree| { assert_eq!(locations(tree.locate(point)), right) });
        }
    }
}

proptest! {
    #![proptest_config(config(3))]

    /// Large enough for builds to use threads, and for nodes to have frames of their own.
    #[test]
    fn queries_equal_brute_force_on_large_trees(seed: u64) {
        let inputs = &mut Inputs::<f64, 2>::new(seed);
        let shapes = [inputs.shapes(10_000), Inputs::new(!seed).shapes(10_000)].concat();
        check_all(&mut Forest::at_levels(shapes, inputs.settings(), &[VectorLevel::best()]), inputs);
    }

    #[test]
    fn batches_equal_single_queries(seed: u64) {
        let inputs = &mut Inputs::<f64, 3>::new(seed);
        let tree = SkdTree::new(inputs.shapes(100)).unwrap();
        let mut points: Vec<Point<f64, 3>> = (0..300).map(|_| inputs.point()).collect();
        points[5] = Point::new([f64::NAN; 3]);
        let rays: Vec<_> = points.iter().map(|&at| Ray::new(at, inputs.point() - at)).collect();
        let boxes: Vec<_> = points.iter().map(|&at| Aabb::new(at, inputs.point())).collect();
        let (nearest, few) = (tree.nearest_batch(&points), tree.k_nearest_batch(&points, 4));
        let (hits, met) = (tree.first_hit_batch(&rays), tree.join(&boxes));
        for (query, &point) in points.iter().enumerate() {
            assert_eq!(nearest[query], tree.nearest(point));
            assert_eq!(few[query], tree.k_nearest(point, 4));
            assert_eq!(hits[query], tree.first_hit(&rays[query]));
            assert_eq!(sorted(met[query].to_vec()), sorted(tree.intersecting(&boxes[query])));
        }
    }
}
