//! The ten nearest of a million points in the unit cube. Every contender must give the same ids.

use std::num::NonZero;

use kiddo::leaf_strategies::VecOfArenas;
use kiddo::{Eytzinger, KdTree, SquaredEuclidean};
use orthant::Point;
use orthant::skd::SkdTree;
use rand::RngExt;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::race::{Race, SAMPLE};
use crate::workloads::rng;

const K: usize = 10;

fn uniform(count: usize, seed: u64) -> Vec<[f64; 3]> {
    rng(seed).random_iter().take(count).collect()
}

pub fn nearest_ten() -> Race {
    let (points, queries) = (uniform(1_000_000, 1), &*uniform(100_000, 2).leak());
    let mut race = Race::new(queries.len(), SAMPLE, |query| {
        let from = Point::new(queries[query]);
        let mut ids: Vec<usize> = (0..points.len()).collect();
        ids.select_nth_unstable_by_key(K, |&id| from.distance(points[id]).to_bits());
        ids[..K].to_vec()
    });
    let (tree, mut found) = (SkdTree::new(&points).expect("the points are finite"), Vec::new());
    race.enter_each("orthant", queries, move |&query, lap| {
        found.clear();
        tree.k_nearest_into(query, K, &mut found);
        lap.answer(&found, |found| found.id as usize);
    });

    macro_rules! kiddo {
        ($($bucket:literal),+) => {$({
            type Tree = KdTree<f64, u32, Eytzinger, VecOfArenas<f64, u32, 3, $bucket>, 3, $bucket>;
            let tree = Tree::new_from_slice(&points).expect("the points are finite");
            let mut scratch = tree.create_scratch::<SquaredEuclidean<f64>>();
            race.enter_each(concat!("kiddo/", $bucket), queries, move |query, lap| {
                let count = const { NonZero::new(K).unwrap() };
                let search = tree.query(query).nearest_n::<SquaredEuclidean<f64>>(count);
                lap.answer(&search.with_scratch(&mut scratch).execute(), |it| it.item as usize);
            });
        })+};
    }
    kiddo!(16, 32, 64);

    let entries = points.iter().enumerate().map(|(id, &point)| GeomWithData::new(point, id));
    let (tree, mut ids) = (RTree::bulk_load(entries.collect()), Vec::new());
    race.enter_each("rstar", queries, move |&query, lap| {
        ids.clear();
        ids.extend(tree.nearest_neighbor_iter(query).take(K).map(|it| it.data));
        lap.answer(&ids, |&id| id);
    });
    race
}
