//! What ε costs, and whom it serves.

use orthant_geom::{Aabb, Ball, Point, Ray, Triangle};
use orthant_skd::{Element, HitBy, LazySkdTree, Meets, Proximity, Query, SkdTree};

use crate::inputs::uniform;
use crate::oracle::sorted;

/// In a box 100 m wide, at map coordinates where an `f32` steps by half a metre.
fn on_a_map([x, y, z]: [f64; 3]) -> [f32; 3] {
    [5e5 + 100.0 * x, 5e6 + 100.0 * y, 100.0 * z].map(|it| it as f32)
}

#[test]
fn final_answers_on_built_in_shapes_reach_the_same_nodes_whatever_epsilon_is() {
    let small = |&at: &[f64; 3]| {
        let [a, b, c] = [0, 1, 2].map(|axis| {
            on_a_map(std::array::from_fn(|it| at[it] + if it == axis { 0.01 } else { 0.0 }))
        });
        Triangle::new(a, b, c)
    };
    let triangles: Vec<_> = uniform(30_000).iter().map(small).collect();
    let [default, none] = [LazySkdTree::builder(), LazySkdTree::builder().epsilon(0.0)].map(|it| {
        let mut tree = it.build(&triangles).unwrap();
        for own in &triangles[..10] {
            let place = own.vertices()[0];
            _ = (tree.k_nearest(place, 3), tree.first_hit(&Ray::new(place, [1.0, 2.0, 3.0])));
            assert!(tree.containing(place).count() > 0 && tree.enclosing(own).count() > 0);
        }
        let built = tree.built_nodes();
        (tree.epsilon(), built, tree.candidates(&on_a_map([0.5; 3])).count())
    });
    assert!(default.0 > 4.0 && default.2 > 20 && none.2 < 3, "{default:?} {none:?}");
    assert!(default.1 == none.1 && none.1 < 300, "{default:?} {none:?}");
}

/// A point whose tests allow for a tolerance that its box does not show.
#[derive(Clone)]
struct Blurred([f64; 2]);

const TOLERANCE: f64 = 0.05;

impl Blurred {
    fn ball(&self) -> Ball<f64, 2> {
        Ball::new(self.0, TOLERANCE)
    }
}

impl Element<f64, 2> for Blurred {
    fn bounds(&self) -> Aabb<f64, 2> {
        self.0.bounds()
    }
}

impl Query<f64, 2> for Blurred {
    fn search_box(&self) -> Aabb<f64, 2> {
        self.bounds()
    }
}

impl Proximity<f64, 2> for Blurred {
    fn nearest_point(&self, point: Point<f64, 2>) -> Point<f64, 2> {
        self.ball().nearest_point(point)
    }
}

impl HitBy<f64, Ray<f64, 2>> for Blurred {
    fn hit_by(&self, ray: &Ray<f64, 2>) -> Option<f64> {
        self.ball().hit_by(ray)
    }
}

impl Meets<Blurred> for [f64; 2] {
    fn meets(&self, blurred: &Blurred) -> bool {
        blurred.ball().meets(self)
    }
}

/// A built-in shape with a user's test.
trait Probe: Query<f64, 2> {}

impl Probe for [f64; 2] {}

impl Meets<dyn Probe> for [f64; 2] {
    fn meets(&self, probe: &dyn Probe) -> bool {
        probe.search_box().grown(TOLERANCE).contains_point(*self)
    }
}

#[test]
fn a_trait_object_counts_as_a_users_type() {
    let tree = SkdTree::builder().epsilon(TOLERANCE).build([[0.0, 0.0]]).unwrap();
    assert_eq!(tree.intersecting::<dyn Probe>(&[0.03, 0.0]).count(), 1);
}

#[test]
fn tests_that_a_user_wrote_are_tried_on_everything_within_epsilon() {
    let (places, epsilon) = (uniform::<2>(300), 1.001 * TOLERANCE);
    let blurred = Vec::from_iter(places.iter().copied().map(Blurred));
    let balls = SkdTree::new(Vec::from_iter(blurred.iter().map(Blurred::ball))).unwrap();
    let elements = SkdTree::builder().epsilon(epsilon).build(&blurred).unwrap();
    let points = SkdTree::builder().epsilon(epsilon).build(&places).unwrap();
    for &place in &uniform::<2>(350)[300..] {
        let ray = Ray::new(place, [1.0, 0.3]);
        assert_eq!(elements.first_hit(&ray), balls.first_hit(&ray));
        assert_eq!(elements.hits(&ray).count(), balls.hits(&ray).count());
        let nearest = balls.nearest(place).map(|found| found.id);
        assert_eq!(elements.nearest(place).map(|found| found.id), nearest);
        assert_eq!(elements.nearest_iter(place).next().map(|found| found.id), nearest);
        assert_eq!(sorted(points.intersecting(&Blurred(place))), sorted(balls.containing(place)));
    }
    assert_eq!(
        sorted(points.intersecting_pairs(&elements)),
        sorted(points.intersecting_pairs(&balls))
    );
}
