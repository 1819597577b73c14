//! Searches and joins by polygons. Everyone starts from the vertices, so preparation is timed.
//!
//! A peer is a box query, followed by one of geo's point tests.

use std::f64::consts::TAU;
use std::path::Path;

use anyhow::Result;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{BoundingRect, Coord, Intersects, MonotonicPolygons, MultiPolygon};
use orthant::Polygon;
use rand::RngExt;

use super::indexes::{BoxQuery, Indexes, for_each_box_query};
use super::{POINTS, brute_force};
use crate::data;
use crate::race::{Race, SAMPLE};
use crate::workloads::{Spread, rng, size_holding, wavy_ring};

/// A feature as its pieces. Each is wrapped alone, which is how the interval tree takes it.
type Feature = Vec<MultiPolygon>;

fn prepare(feature: &Feature) -> Polygon {
    let pieces = feature.iter().flatten();
    let rings = pieces.flat_map(|piece| std::iter::once(piece.exterior()).chain(piece.interiors()));
    Polygon::from_rings(rings.map(|ring| &ring.0)).expect("the vertices are finite")
}

/// Wavy polygons that follow the data, each holding from a half to one and a half times `mean`.
fn wavy_features(on: &Indexes, edges: usize, mean: usize, count: usize) -> &'static [Feature] {
    let mut rng = rng(4);
    let sized = |center| {
        let (phase, target) =
            (rng.random_range(0.0..TAU), rng.random_range(mean / 2..=mean * 3 / 2));
        let feature = |radius| {
            vec![
                geo::Polygon::new(wavy_ring(center, radius, edges, phase).into(), Vec::new())
                    .into(),
            ]
        };
        feature(size_holding(target, |radius| on.ours.count(&prepare(&feature(radius)))))
    };
    on.spread.points(count, 1).into_iter().map(sized).collect::<Vec<_>>().leak()
}

fn race_for(on: &Indexes, features: &[Feature], sample: usize) -> Race {
    Race::new(features.len(), sample, |feature| {
        let polygon = prepare(&features[feature]);
        brute_force(&on.points, |point| polygon.contains_point(point))
    })
}

pub fn one_by_one(on: &'static Indexes, edges: usize, mean: usize, count: usize) -> Result<Race> {
    let features = wavy_features(on, edges, mean, count);
    let (mut race, mut ids) = (race_for(on, features, 3000 / edges), Vec::new());
    race.enter_each("orthant", features, move |feature, lap| {
        ids.clear();
        on.ours.range_into(&prepare(feature), &mut ids);
        lap.answer(&ids, |&id| id as usize);
    });
    enter_peers(&mut race, on, features);
    Ok(race)
}

/// 10,000 polygons of 16 edges and about 100 points.
pub fn join(on: &'static Indexes) -> Result<Race> {
    Ok(join_race(on, wavy_features(on, 16, 100, 10_000)))
}

/// Points spread evenly over longitude and latitude, against the countries of Natural Earth.
pub fn countries(folder: &Path) -> Result<Race> {
    let countries = data::polygon_features(&folder.join("geo/countries_50m.geojson"))?;
    let pieces = |country: MultiPolygon| country.into_iter().map(MultiPolygon::from).collect();
    let features: Vec<Feature> = countries.into_iter().map(pieces).collect();
    let on_the_map = |[x, y]: [f64; 2]| [x * 360.0 - 180.0, y * 180.0 - 90.0];
    let points = Spread::Uniform.points(POINTS, 0).into_iter().map(on_the_map).collect();
    Ok(join_race(Box::leak(Box::new(Indexes::over(Spread::Uniform, points))), features.leak()))
}

fn join_race(on: &'static Indexes, features: &'static [Feature]) -> Race {
    let mut race = race_for(on, features, SAMPLE);
    race.enter("orthant", move |lap| {
        let groups = lap.time(|_| on.ours.join(features.iter().map(prepare).collect::<Vec<_>>()));
        groups.iter().for_each(|ids| lap.answer(ids, |&id| id as usize));
    });
    enter_peers(&mut race, on, features);
    race
}

/// A peer queries the box of each piece, not of the whole feature, and need not keep its results.
fn enter_peers(race: &mut Race, on: &'static Indexes, features: &'static [Feature]) {
    macro_rules! enter {
        ($form:literal, |$piece:ident| $prepare:expr) => {
            for_each_box_query!(on, |name, boxes| {
                let mut ids = Vec::new();
                race.enter_each(format!("geo/{}+{name}", $form), features, move |feature, lap| {
                    ids.clear();
                    for $piece in feature {
                        let Some(window) = $piece.bounding_rect() else { continue };
                        let prepared = $prepare;
                        boxes.for_each_in(&window.into(), |id, point| {
                            if prepared.intersects(&Coord::from(point)) {
                                ids.push(id);
                            }
                        });
                    }
                    lap.answer(&ids, |&id| id as usize);
                });
            })
        };
    }
    enter!("interval-tree", |piece| IntervalTreeMultiPolygon::new(piece));
    enter!("monotonic", |piece| MonotonicPolygons::from(piece.clone()));
    enter!("plain", |piece| &piece.0[0]);
}
