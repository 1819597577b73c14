//! The `sweep/` rows.
//!
//! Each has two answers to check: one about a sample of the segments, which brute force gives too,
//! and one about all of them.

mod peers;
pub mod segments;

use std::fs;
use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result, bail};
use orthant::Segment;
use orthant::sweep::{Pair, Sweep, intersecting_pairs, intersecting_pairs_between};

use crate::race::{Lap, Race, Row};
use segments::Layer;

type Segments = &'static [Segment<f64, 2>];
type Workload = (&'static str, fn() -> Layer);

/// One segment in this many is checked against all others.
const SAMPLE_STEP: u32 = 512;

const WORKLOADS: [Workload; 8] = [
    ("short", || segments::short(200_000)),
    ("map", || segments::map(500)),
    ("long", || segments::long(5_000)),
    ("grid", || segments::grid(1_000)),
    ("grid45", || segments::grid45(1_000)),
    ("star", || segments::star(5_000)),
    ("near-star", || segments::near_star(1_000)),
    ("parallel", || segments::parallel(10_000)),
];

pub(crate) fn rows() -> Vec<Row> {
    let row = |kind: &str, (name, make): Workload, race: fn(Segments) -> Race| {
        Row::new(format!("sweep/{kind}/{name}"), move || Ok(race(make().leak())))
    };
    let mut rows = Vec::from(WORKLOADS.map(|workload| row("pairs", workload, pairs)));
    if let Some(folder) = crate::data::folder() {
        rows.push(Row::new("sweep/pairs/rivers-borders".into(), move || rivers_borders(&folder)));
    }
    let swept = WORKLOADS.into_iter().filter(|(name, _)| !["grid", "near-star"].contains(name));
    rows.extend(swept.map(|workload| row("points", workload, points)));
    rows
}

fn is_sampled(id: u32) -> bool {
    id.is_multiple_of(SAMPLE_STEP)
}

/// Every sampled segment of `first` with every segment of `second` that it meets.
fn brute_force(first: Segments, second: Segments) -> impl Iterator<Item = [u32; 2]> {
    let sampled = (0..).zip(first).filter(|&(id, _)| is_sampled(id));
    sampled.flat_map(move |(id, one)| {
        (0..)
            .zip(second)
            .filter(|(_, other)| one.intersects(other))
            .map(move |(other, _)| [id, other])
    })
}

fn key([first, second]: [u32; 2]) -> usize {
    (u64::from(first) << 32 | u64::from(second)) as usize
}

fn answer_pairs<P>(lap: &mut Lap, pairs: &[P], ids: impl Fn(&P) -> [u32; 2]) {
    let sampled: Vec<[u32; 2]> = pairs.iter().map(&ids).filter(|ids| is_sampled(ids[0])).collect();
    lap.answer(&sampled, |&ids| key(ids));
    lap.answer(pairs, |pair| key(ids(pair)));
}

fn our_ids(pair: &Pair) -> [u32; 2] {
    [pair.first, pair.second]
}

fn pairs(all: Segments) -> Race {
    let truth = |_| brute_force(all, all).filter(|[one, other]| one < other).map(key).collect();
    let mut race = Race::new(2, 1, truth);
    race.enter("orthant", move |lap| {
        let pairs = lap.time(|_| intersecting_pairs(all)).unwrap_or_default();
        answer_pairs(lap, &pairs, our_ids);
    });
    for (name, search) in peers::within(all) {
        race.enter(name, move |lap| {
            let pairs = lap.time(|_| search());
            answer_pairs(lap, &pairs, |&[one, other]| [one.min(other), one.max(other)]);
        });
    }
    race
}

fn rivers_borders(folder: &Path) -> Result<Race> {
    let rivers: Segments = line_segments(&folder.join("geo/rivers_10m.geojson"))?.leak();
    let borders: Segments = line_segments(&folder.join("geo/borders_10m.geojson"))?.leak();
    let mut race = Race::new(2, 1, |_| brute_force(rivers, borders).map(key).collect());
    race.enter("orthant", move |lap| {
        let pairs = lap.time(|_| intersecting_pairs_between(rivers, borders)).unwrap_or_default();
        answer_pairs(lap, &pairs, our_ids);
    });
    for (name, search) in peers::between(rivers, borders) {
        race.enter(name, move |lap| {
            let pairs = lap.time(|_| search());
            answer_pairs(lap, &pairs, |&ids| ids);
        });
    }
    Ok(race)
}

/// No two segments of these workloads overlap, so a point of m segments stands for m(m − 1)/2
/// pairs. The answers are the numbers of the sampled segments' partners, and of all pairs.
fn points(all: Segments) -> Race {
    let truth = |_| vec![brute_force(all, all).filter(|[one, other]| one != other).count()];
    let answer = |lap: &mut Lap, counts: [usize; 2]| {
        counts.iter().for_each(|&count| lap.answer(&[count], |&count| count));
    };
    let mut race = Race::new(2, 1, truth);
    race.enter("orthant", move |lap| {
        let (mut partners, mut pairs) = (0, 0);
        lap.time(|_| {
            for point in Sweep::new(all).expect("the segments are finite") {
                black_box(point.position());
                let ids = point.segments();
                partners += ids.iter().filter(|&&id| is_sampled(id)).count() * (ids.len() - 1);
                pairs += ids.len() * (ids.len() - 1) / 2;
            }
        });
        answer(lap, [partners, pairs]);
    });
    for (name, search) in peers::within(all) {
        race.enter(name, move |lap| {
            let pairs = lap.time(|_| search());
            let partners = pairs.as_flattened().iter().filter(|&&id| is_sampled(id)).count();
            answer(lap, [partners, pairs.len()]);
        });
    }
    race
}

/// The segments of a GeoJSON file of lines.
fn line_segments(path: &Path) -> Result<Layer> {
    let read = || {
        let features: geojson::FeatureCollection = serde_json::from_slice(&fs::read(path)?)?;
        let mut segments = Layer::new();
        for feature in features.into_iter().filter(|feature| feature.geometry.is_some()) {
            let lines: geo::MultiLineString = match geo::Geometry::try_from(feature)? {
                geo::Geometry::LineString(line) => line.into(),
                geo::Geometry::MultiLineString(lines) => lines,
                _ => bail!("a feature is not a line"),
            };
            let edges = lines.iter().flat_map(geo::LineString::lines);
            segments.extend(edges.map(|edge| Segment::new(edge.start, edge.end)));
        }
        Ok(segments)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}
