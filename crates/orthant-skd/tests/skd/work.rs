//! How much work and memory the trees take, counted rather than timed.

use orthant_geom::{Aabb, Ball, Point, Ray};
use orthant_skd::{LazySkdTree, Relation, SkdTree, SplitRule};

use crate::inputs::uniform;
use crate::meshes::{mapped, sphere, surface};
use crate::oracle::{Settings, sorted};
use crate::shape::{Shape, looks, points};

/// The nodes that a nearest, a ray and a box query at each place reach, and their looks at elements.
fn work(shapes: &[Shape<f64, 3>], places: &[[f64; 3]], reach: f64) -> [usize; 2] {
    let fresh = LazySkdTree::new(shapes).unwrap();
    let tree = SkdTree::new(shapes).unwrap();
    let mut counts = [0; 2];
    for &place in places {
        let ray = Ray::new(place, [0.3, -0.5, 0.8]);
        let window = Aabb::new(place, place).grown(reach);
        let mut lazy = fresh.clone();
        counts[1] += looks(|| {
            _ = (tree.nearest(place), tree.first_hit(&ray), tree.candidates(&window).count());
        });
        _ = (lazy.nearest(place), lazy.first_hit(&ray), lazy.candidates(&window).count());
        counts[0] += lazy.built_nodes();
    }
    counts
}

fn assert_about_as_much(found: [usize; 2], usual: [usize; 2]) {
    assert!((0..2).all(|at| found[at] <= usual[at] * 5 / 4), "{found:?} against {usual:?}");
}

#[test]
fn a_small_model_far_from_zero_is_as_at_the_origin_and_takes_no_more_work() {
    // On a grid that is coarse enough for the move to be exact.
    let shrunk = |at: [f64; 3]| at.map(|value| (value * 2f64.powi(18)).round() * 0.5f64.powi(29));
    let moved = |at: [f64; 3]| at.map(|value| value + 1e7);
    let (home, places) = (mapped(&sphere(10), shrunk), uniform(20));
    let places: Vec<_> =
        places.iter().map(|at| shrunk(at.map(|value| 2.0 * value - 1.0))).collect();
    let (away, far_places) =
        (mapped(&home, moved), Vec::from_iter(places.iter().copied().map(moved)));

    let (here, there) = (surface(&home), surface(&away));
    for (&near, &far) in places.iter().zip(&far_places) {
        assert_eq!(here.signed_distance(near), there.signed_distance(far));
        assert_eq!(
            here.first_hit(&Ray::new(near, [1.0; 3])),
            there.first_hit(&Ray::new(far, [1.0; 3]))
        );
    }
    let [home, away] = [home, away].map(|it| Vec::from_iter(it.into_iter().map(Shape::Triangle)));
    let usual = work(&home, &places, 5e-5);
    assert!(usual[0] < 20 * 60 && usual[1] < 20 * 150, "{usual:?}");
    assert_about_as_much(work(&away, &far_places, 5e-5), usual);
}

#[test]
fn an_outlier_and_halvings_take_no_more_work() {
    let (cluster, places) = (uniform(5000), &uniform(5040)[5000..]);
    let usual = work(&points(cluster.clone()), places, 0.05);
    let halvings = (0..=1000).map(|i| [0.5f64.powi(i); 3]).collect();
    for extra in [vec![[1e23, 0.0, 0.0]], halvings] {
        assert_about_as_much(work(&points([extra, cluster.clone()].concat()), places, 0.05), usual);
    }
}

/// No `f32` spans both scales, so the nodes that hold an outlier cannot tell their children apart.
#[test]
fn the_most_distant_outliers_cost_only_their_own_nodes() {
    let shapes = points(uniform(50_000).into_iter().chain([[-1e60; 3], [1e40; 3]]));
    let [nodes, looks] = work(&shapes, &uniform(50_010)[50_000..], 0.02);
    assert!(nodes < 10 * 200 && looks < 10 * 600, "{nodes} nodes, {looks} looks");
}

#[test]
fn a_distant_query_looks_at_few_elements() {
    let tree = SkdTree::new(points(uniform::<3>(20_000))).unwrap();
    for distance in [10.0, 100.0, 1e3, 1e4] {
        let place = [distance, -0.3 * distance, 0.5];
        let count = looks(|| {
            let found = tree.nearest(place).unwrap();
            assert!(
                sorted(tree.intersecting(&Ball::new(place, found.distance))).contains(&found.id)
            );
        });
        assert!(count < 100, "{count} looks from {distance}");
    }
}

#[test]
fn a_query_among_halvings_looks_at_few_of_them() {
    let tree = SkdTree::new(points((0..=1000).map(|i| [0.5f64.powi(i); 3]))).unwrap();
    // Further on, distances underflow, and all tie at 0.
    for id in 0..480 {
        let place = Point::new([0.5f64.powi(id as i32); 3]);
        let count = looks(|| {
            assert_eq!(tree.nearest(place.coords().map(|it| 0.9 * it)).map(|it| it.id), Some(id));
            assert_eq!(sorted(tree.intersecting(&place)), [id]);
        });
        // The 64 points under one branch span more scales than its frame, and each gets three looks.
        assert!(count <= 3 * 64, "{count} looks for point {id}");
    }
}

#[test]
fn axes_in_mixed_units_take_no_more_work_than_equal_ones() {
    let nodes = |scales: [f64; 2], settings: Settings| {
        let place = |[x, y]: [f64; 2]| [x * scales[0], (y + 1e9) * scales[1]];
        let shapes = points(uniform(100_000).into_iter().map(place).chain([[1e40, -1e40]]));
        let mut tree = settings.builder::<LazySkdTree<_, _, 2>>().build(shapes).unwrap();
        let thin = [([0.0, 0.5], [1.0, 0.5001]), ([0.3, 0.0], [0.3001, 1.0])];
        let found =
            thin.map(|(min, max)| tree.intersecting(&Aabb::new(place(min), place(max))).count());
        (found, tree.built_nodes())
    };
    let (right, usual) = nodes([1.0; 2], Settings::DEFAULT);
    assert!(nodes([3e7, 1.0], Settings::DEFAULT).1 > 10 * usual);
    for (scales, rule) in [([3e7, 1.0], SplitRule::Median), ([1e-9, 7.0], SplitRule::SurfaceArea)] {
        let (found, built) =
            nodes(scales, Settings { mixed_units: true, rule, ..Settings::DEFAULT });
        assert!(found == right && built < 2 * usual, "{built} against {usual}");
    }
}

#[test]
fn a_lazy_tree_builds_only_what_queries_reach() {
    let mut tree = LazySkdTree::new(points(uniform::<3>(32_768))).unwrap();
    assert_eq!(tree.built_nodes(), 0);
    let first = tree.nearest([0.3; 3]);
    let built = tree.built_nodes();
    assert!((5..20).contains(&built), "{built}");
    assert_eq!((tree.nearest([0.3; 3]), tree.built_nodes()), (first, built));
    assert_eq!(tree.candidates(&Aabb::everything()).count(), 32_768);
    assert_eq!(tree.built_nodes(), 1 + 8 + 64 + 512 + 4096);
}

#[test]
fn each_relation_has_its_own_candidates() {
    let interval = |from: f64, to: f64| Aabb::new([from; 2], [to; 2]);
    let boxes = [(2.0, 4.0), (0.0, 9.0), (2.5, 3.0), (4.2, 5.0), (4.3, 5.0)];
    let shapes = boxes.map(|(from, to)| Shape::Box(interval(from, to)));
    let tree = SkdTree::builder().epsilon(0.25).build(shapes).unwrap();
    assert_eq!(tree.safety_box(0), Some(interval(1.75, 4.25)));
    for (relation, right) in [
        (Relation::ExactMatch, &[0][..]),
        (Relation::Enclosure, &[0, 1]),
        (Relation::Containment, &[0, 2]),
        (Relation::Intersection, &[0, 1, 2, 3]),
        (Relation::Adjacency, &[0, 1, 2, 3]),
    ] {
        assert_eq!(sorted(tree.candidates_for(relation, &interval(2.0, 4.0))), right);
    }
}

#[test]
fn a_tree_takes_at_most_120_bytes_a_triangle() {
    let triangles = sphere(30);
    for count in [1000, 4097, 33_000, triangles.len()] {
        let bytes = SkdTree::new(&triangles[..count]).unwrap().heap_bytes();
        assert!((72 * count..=120 * count).contains(&bytes), "{bytes} bytes for {count} triangles");
    }
}

#[cfg(feature = "rayon")]
#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let places = uniform::<3>(40_000);
    let boxes = places.iter().map(|&at| Aabb::new(at, at).grown(0.01));
    let shapes: Vec<_> = boxes.clone().map(Shape::Box).collect();
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let tree = SkdTree::new(&shapes).unwrap();
            tree.assert_sound();
            (
                tree.iter().map(|(id, _)| id).collect::<Vec<_>>(),
                (tree.self_candidate_pairs(), tree.intersecting_pairs(&tree)),
                tree.join(Vec::from_iter(boxes.clone().take(1000))),
                tree.k_nearest_batch(&places[..1000], 4),
            )
        })
    });
    assert!(one == three);
}
