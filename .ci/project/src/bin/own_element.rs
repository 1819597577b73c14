//! Named capsules in an `SkdTree`, searched by a ball, by distance and by a ray.

use orthant::skd::{HitBy, Meets, Proximity};
use orthant::{Aabb, Ball, Element, Point, Ray, Scalar, Segment, SkdTree};

#[derive(Clone)]
struct Capsule<T> {
    name: String,
    axis: Segment<T, 3>,
    radius: T,
}

impl<T: Scalar> Element<T, 3> for Capsule<T> {
    fn bounds(&self) -> Aabb<T, 3> {
        self.axis.bounds().grown(self.radius)
    }
}

impl<T: Scalar> Proximity<T, 3> for Capsule<T> {
    fn nearest_point(&self, point: Point<T, 3>) -> Point<T, 3> {
        Ball::new(self.axis.nearest_point(point), self.radius).nearest_point(point)
    }
}

impl<T: Scalar> Meets<Ball<T, 3>> for Capsule<T> {
    fn meets(&self, ball: &Ball<T, 3>) -> bool {
        self.distance_to(ball.center()) <= ball.radius()
    }
}

impl<T: Scalar> HitBy<T, Ray<T, 3>> for Capsule<T> {
    fn hit_by(&self, ray: &Ray<T, 3>) -> Option<T> {
        let step = |&t: &T| Some(t + self.distance_to(ray.point_at(t)) / ray.direction().length());
        let mut march = std::iter::successors(Some(T::zero()), step).take(200);
        march.find(|&t| self.distance_to(ray.point_at(t)) <= T::from_f64(1e-5))
    }
}

struct Scene<T> {
    tree: SkdTree<Capsule<T>, T, 3>,
}

fn post<T: Scalar>(i: u8) -> Capsule<T> {
    let [x, y] = [i % 10, i / 10].map(|step| T::from_f64(f64::from(step * 3)));
    let axis = Segment::new([x, y, T::zero()], [x, y, T::from_f64(4.0)]);
    Capsule { name: format!("post {i}"), axis, radius: T::from_f64(0.5) }
}

fn main() -> Result<(), orthant::Error> {
    let posts: Vec<Capsule<f32>> = (0..100).map(post).collect();
    let scene = Scene { tree: SkdTree::new(&posts)? };
    let (eye, each) = (Point::new([10.0, 13.0, 2.0]), || (0..).zip(&posts));

    let ball = Ball::new(eye, 5.0);
    let mut near: Vec<_> = scene.tree.intersecting(&ball).collect();
    near.sort_unstable();
    assert!(each().filter(|(_, post)| post.meets(&ball)).map(|(id, _)| id).eq(near));

    let nearest = scene.tree.nearest(eye).unwrap();
    let distances = each().map(|(id, post)| (id, post.distance_to(eye)));
    assert_eq!(distances.min_by(|a, b| a.1.total_cmp(&b.1)), Some((nearest.id, nearest.distance)));

    let ray = Ray::new(eye, [1.0, 0.25, 0.0]);
    let hit = scene.tree.first_hit(&ray).unwrap();
    let hits = each().filter_map(|(id, post)| Some((id, post.hit_by(&ray)?)));
    assert_eq!(hits.min_by(|a, b| a.1.total_cmp(&b.1)), Some((hit.id, hit.t)));

    println!("{} is nearest; {} is hit", scene.tree[nearest.id].name, scene.tree[hit.id].name);
    Ok(())
}
