//! The first hit of a ray. A peer may name another triangle, or none, only where the ray passes
//! within tolerance of an edge of its triangle or ours, or starts within tolerance of one of them.

use obvhs::ray::RayHit;
use orthant::skd::{HitBy, Proximity};
use orthant::{Point, Ray, Segment};

use super::indexes::{Indexes, for_each_parry, obvhs_vector};
use super::meshes::{self, Facet};
use super::{WRONG, hand_in, numbered};
use crate::race::{Race, SAMPLE};

const RAYS: usize = 200_000;
/// The CWBVH skips any box that a ray leaves before this parameter.
const CWBVH_BLIND_SPOT: f64 = 1e-4;

pub fn race(on: &'static Indexes) -> Race {
    let rays = numbered(meshes::rays(&on.triangles, RAYS));
    let code = |id: Option<u32>| id.map_or(0, |id| id as usize + 1);
    let mut race = Race::new(RAYS, SAMPLE, |query| {
        let hits = on
            .triangles
            .iter()
            .zip(0..)
            .filter_map(|(it, id)| Some((it.hit_by(&rays[query].1)?, id)));
        vec![code(hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id))]
    });
    race.enter_each("orthant", rays, move |(_, ray), lap| {
        hand_in(lap, on.ours.first_hit(ray), |hit| code(hit.map(|hit| hit.id)));
    });

    let verdict = move |query: usize, theirs: Option<u32>| {
        let ray = &rays[query].1;
        let ours = on.ours.first_hit(ray).map(|hit| hit.id);
        let is_close_call = |id: u32| clearance(ray, &on.triangles[id as usize]) <= on.tolerance;
        if ours == theirs || ours.into_iter().chain(theirs).any(is_close_call) {
            code(ours)
        } else {
            WRONG
        }
    };
    for_each_parry!(on, |parry, index| {
        use parry::RayCast;
        let convert = |ray: &Ray<f64, 3>| {
            parry::Ray::new(parry::vector(ray.origin()), parry::vector(ray.direction()))
        };
        race.enter_each(
            parry::NAME,
            numbered(rays.iter().map(|(_, ray)| convert(ray))),
            move |(query, ray), lap| {
                let hit = index.bvh.cast_ray(ray, parry::Real::MAX, |leaf, best| {
                    index.triangles[leaf as usize].cast_local_ray(ray, best, true)
                });
                hand_in(lap, hit, |hit| {
                    verdict(*query, hit.map(|(leaf, _)| index.ids[leaf as usize]))
                });
            },
        );
    });
    let (bvh, triangles) = &on.cwbvh;
    let narrow = numbered(
        rays.iter().map(|(_, ray)| (obvhs_vector(ray.origin()), obvhs_vector(ray.direction()))),
    );
    race.enter_each("obvhs/cwbvh", narrow, move |&(query, (origin, direction)), lap| {
        let (ray, mut hit) = (obvhs::ray::Ray::new_inf(origin, direction), RayHit::none());
        let is_hit = bvh.ray_traverse(ray, &mut hit, |ray, leaf| triangles[leaf].intersect(ray));
        hand_in(lap, is_hit.then_some(hit), |hit| {
            let unseen =
                on.ours.first_hit(&rays[query].1).filter(|ours| ours.t <= CWBVH_BLIND_SPOT);
            let theirs = hit.map(|hit| bvh.primitive_indices[hit.primitive_id as usize]);
            verdict(query, unseen.map(|ours| ours.id).or(theirs))
        });
    });
    race
}

/// How near a ray of unit speed comes to an edge of the triangle, or its origin to the triangle.
fn clearance(ray: &Ray<f64, 3>, triangle: &Facet) -> f64 {
    let end_on = |point: Point<f64, 3>| {
        let step = point - ray.origin();
        step - ray.direction() * step.dot(ray.direction())
    };
    let edges = triangle.edges().map(|edge| Segment::new(end_on(edge.start()), end_on(edge.end())));
    edges
        .iter()
        .map(|edge| edge.distance_to_point([0.0; 3]))
        .fold(triangle.distance_to(ray.origin()), f64::min)
}
