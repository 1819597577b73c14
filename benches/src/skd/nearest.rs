//! The nearest point of a surface. A peer's triangle must be as near as ours, within tolerance.

use orthant::Point;
use orthant::skd::{Nearest, Proximity};

use super::indexes::{Indexes, for_each_parry};
use super::{WRONG, hand_in, numbered};
use crate::race::Race;

pub fn race(on: &'static Indexes, points: Vec<Point<f64, 3>>) -> Race {
    let queries = numbered(points);
    let distance = move |query: usize, id: usize| on.triangles[id].distance_to(queries[query].1);
    let mut race = Race::new(queries.len(), 20, |query| {
        let all = (0..on.triangles.len()).map(|id| (distance(query, id), id));
        all.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id).into_iter().collect()
    });
    race.enter_each("orthant", queries, |&(_, point), lap| {
        lap.answer(on.ours.nearest(point).as_slice(), |found| found.id as usize);
    });

    let ours: &[Nearest<f64, 3>] =
        queries.iter().filter_map(|&(_, point)| on.ours.nearest(point)).collect::<Vec<_>>().leak();
    let verdict = move |query: usize, id: Option<u32>| match id {
        Some(id) if distance(query, id as usize) <= ours[query].distance + on.tolerance => {
            ours[query].id as usize
        }
        _ => WRONG,
    };
    for_each_parry!(on, |parry, index| {
        use parry::PointQuery;
        let queries = numbered(queries.iter().map(|&(_, point)| parry::vector(point)));
        // Squared costs spare the square roots that `Bvh::project_point` takes.
        race.enter_each(parry::NAME, queries, move |&(query, point), lap| {
            let found = index.bvh.find_best(
                parry::Real::MAX,
                |node, _| point.distance_squared(point.max(node.mins()).min(node.maxs())),
                |leaf, _| {
                    let nearest =
                        index.triangles[leaf as usize].project_local_point(point, true).point;
                    Some((nearest.distance_squared(point), nearest))
                },
            );
            hand_in(lap, found, |found| {
                verdict(query, found.map(|(leaf, _)| index.ids[leaf as usize]))
            });
        });
    });
    // rstar has no triangles, so it gives boxes in order and our formula measures what is in them.
    race.enter_each("rstar", queries, move |&(query, point), lap| {
        let mut best = (f64::INFINITY, None);
        for (found, square) in on.rstar.nearest_neighbor_iter_with_distance_2(point.coords()) {
            if square > best.0 * best.0 {
                break;
            }
            let own = distance(query, found.data as usize);
            if own < best.0 {
                best = (own, Some(found.data));
            }
        }
        hand_in(lap, best.1, |&id| verdict(query, id));
    });
    race
}
