//! Nearest queries.

use std::num::NonZero;

use anyhow::Result;
use kiddo::SquaredEuclidean;
use orthant::Point;

use super::indexes::{Indexes, for_each_kiddo};
use crate::race::{Race, SAMPLE};
use crate::workloads::Xy;

const QUERIES: usize = 200_000;
const TEN: NonZero<usize> = NonZero::new(10).unwrap();

fn race_for(on: &Indexes, k: usize) -> (Race, &'static [Xy]) {
    let queries: &[Xy] = on.spread.points(QUERIES, 1).leak();
    let race = Race::new(QUERIES, SAMPLE, |query| {
        let distances = on.points.iter().map(|&point| Point::new(point).distance(queries[query]));
        let mut all: Vec<(f64, usize)> = distances.zip(0..).collect();
        all.select_nth_unstable_by(k, |a, b| a.0.total_cmp(&b.0));
        all[..k].iter().map(|&(_, id)| id).collect()
    });
    (race, queries)
}

pub fn one(on: &'static Indexes) -> Result<Race> {
    let (mut race, queries) = race_for(on, 1);
    race.enter_each("orthant", queries, |&query, lap| {
        lap.answer(on.ours.nearest(query).as_slice(), |found| found.id as usize);
    });
    for_each_kiddo!(on, |name, tree| {
        let mut scratch = tree.create_scratch::<SquaredEuclidean<f64>>();
        race.enter_each(name, queries, move |query, lap| {
            let found = tree.query(query).nearest_one::<SquaredEuclidean<f64>>().execute();
            lap.answer(&[found], |found| found.item as usize);
        });
        race.enter_each(format!("{name}/scratch"), queries, move |query, lap| {
            let nearest = tree.query(query).nearest_one::<SquaredEuclidean<f64>>();
            lap.answer(&[nearest.with_scratch(&mut scratch).execute()], |found| {
                found.item as usize
            });
        });
    });
    race.enter_each("rstar", queries, |&query, lap| {
        lap.answer(on.rstar.nearest_neighbor(query).as_slice(), |found| found.data as usize);
    });
    Ok(race)
}

pub fn ten(on: &'static Indexes) -> Result<Race> {
    let (mut race, queries) = race_for(on, TEN.get());
    let mut found = Vec::new();
    race.enter_each("orthant", queries, move |&query, lap| {
        found.clear();
        on.ours.k_nearest_into(query, TEN.get(), &mut found);
        lap.answer(&found, |found| found.id as usize);
    });
    enter_peers_one_by_one(&mut race, on, queries);
    Ok(race)
}

/// The peers may also answer one by one, which spares them keeping the results.
pub fn ten_in_a_batch(on: &'static Indexes) -> Result<Race> {
    let (mut race, queries) = race_for(on, TEN.get());
    race.enter("orthant", move |lap| {
        let groups = lap.time(|_| on.ours.k_nearest_batch(queries, TEN.get()));
        groups.iter().for_each(|found| lap.answer(found, |found| found.id as usize));
    });
    for_each_kiddo!(on, |name, tree| race.enter(format!("{name}/batch"), move |lap| {
        let groups = lap
            .time(|_| tree.query_batch(queries).nearest_n::<SquaredEuclidean<f64>>(TEN).execute());
        groups.iter().for_each(|found| lap.answer(found, |found| found.item as usize));
    }));
    enter_peers_one_by_one(&mut race, on, queries);
    Ok(race)
}

fn enter_peers_one_by_one(race: &mut Race, on: &'static Indexes, queries: &'static [Xy]) {
    for_each_kiddo!(on, |name, tree| {
        let mut scratch = tree.create_scratch::<SquaredEuclidean<f64>>();
        race.enter_each(name, queries, move |query, lap| {
            let nearest = tree.query(query).nearest_n::<SquaredEuclidean<f64>>(TEN);
            lap.answer(&nearest.with_scratch(&mut scratch).execute(), |found| found.item as usize);
        });
    });
    let mut ids = Vec::new();
    race.enter_each("rstar", queries, move |&query, lap| {
        ids.clear();
        ids.extend(on.rstar.nearest_neighbor_iter(query).take(TEN.get()).map(|found| found.data));
        lap.answer(&ids, |&id| id as usize);
    });
}
