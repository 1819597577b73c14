//! Building, inserting and removing. Off the clock, each result is asked which points it holds.

use anyhow::Result;
use kiddo::SquaredEuclidean;
use orthant::{Aabb, PackedQuadtree, Quadtree};
use rand::seq::SliceRandom;
use rstar::primitives::GeomWithData;

use super::brute_force;
use super::indexes::{
    Indexes, Kiddo, MutableKiddo, NODE_SIZES, Rstar, box2d, build_rstar, build_static_aabb,
    packed_builder,
};
use crate::race::{Lap, Race};
use crate::workloads::{Xy, rng};

/// A removal leaves this many points, so that there is something to check.
const SURVIVORS: usize = 1_000;

fn unit_square() -> Aabb<f64, 2> {
    Aabb::new([0.0, 0.0], [1.0, 1.0])
}

fn report(lap: &mut Lap, ids: impl IntoIterator<Item = u32>) {
    lap.answer(&ids.into_iter().collect::<Vec<_>>(), |&id| id as usize);
}

macro_rules! report_kiddo {
    ($lap:ident, $tree:ident) => {{
        let all =
            $tree.query(&[0.5, 0.5]).within::<SquaredEuclidean<f64>>(1.0).unsorted().execute();
        $lap.answer(&all, |found| found.item as usize);
    }};
}

fn race_to_hold_all(points: &[Xy]) -> Race {
    Race::new(1, 1, |_| brute_force(points, |point| unit_square().contains_point(point)))
}

pub fn build(on: &'static Indexes) -> Result<Race> {
    let (points, mut race) = (&on.points, race_to_hold_all(&on.points));
    let bytes = on.ours.heap_bytes() as f64 / points.len() as f64;
    eprintln!("orthant takes {bytes:.1} bytes a point on {}", on.spread.name());
    race.enter("orthant", move |lap| {
        let tree = lap.time(|_| PackedQuadtree::new(points)).expect("the points are finite");
        report(lap, tree.range(&unit_square()));
    });
    for size in NODE_SIZES {
        race.enter(format!("packed_spatial_index/{size}"), move |lap| {
            let index =
                lap.time(|_| packed_builder(points, size).finish_simd()).expect("all were added");
            lap.answer(&index.search(box2d(&unit_square())), |&id| id);
        });
        race.enter(format!("packed_spatial_index/{size}/scalar"), move |lap| {
            let index =
                lap.time(|_| packed_builder(points, size).finish()).expect("all were added");
            lap.answer(&index.search(box2d(&unit_square())), |&id| id);
        });
    }
    macro_rules! enter_kiddo {
        ($($bucket:literal),+) => {$(
            race.enter(concat!("kiddo/", $bucket), move |lap| {
                let tree = lap.time(|_| Kiddo::<$bucket>::new_from_slice(points)).expect("ids fit");
                report_kiddo!(lap, tree);
            });
        )+};
    }
    enter_kiddo!(32, 64);
    race.enter("static_aabb2d_index", move |lap| {
        let index = lap.time(|_| build_static_aabb(points));
        lap.answer(&index.query(0.0, 0.0, 1.0, 1.0), |&id| id);
    });
    race.enter("rstar", move |lap| {
        let tree = lap.time(|_| build_rstar(points));
        report(lap, tree.iter().map(|held| held.data));
    });
    Ok(race)
}

fn fill_ours(points: &[Xy]) -> Quadtree<()> {
    let mut tree = Quadtree::new();
    for &point in points {
        tree.insert(point, ()).expect("the points are finite");
    }
    tree
}

macro_rules! fill_kiddo {
    ($bucket:literal, $points:expr) => {{
        let mut tree = MutableKiddo::<$bucket>::default();
        for (point, id) in $points.iter().zip(0..) {
            tree.add(point, id).expect("the points are distinct");
        }
        tree
    }};
}

/// Every point, one at a time, into an empty tree.
pub fn insert(on: &'static Indexes) -> Result<Race> {
    let (points, mut race) = (&on.points, race_to_hold_all(&on.points));
    race.enter("orthant", move |lap| {
        let tree = lap.time(|_| fill_ours(points));
        report(lap, tree.range(&unit_square()));
    });
    macro_rules! enter_kiddo {
        ($($bucket:literal),+) => {$(
            race.enter(concat!("kiddo/", $bucket), move |lap| {
                let tree = lap.time(|_| fill_kiddo!($bucket, points));
                report_kiddo!(lap, tree);
            });
        )+};
    }
    enter_kiddo!(32, 64, 128, 256);
    race.enter("rstar", move |lap| {
        let mut tree = Rstar::new();
        lap.time(|_| {
            points
                .iter()
                .zip(0..)
                .for_each(|(&point, id)| tree.insert(GeomWithData::new(point, id)))
        });
        report(lap, tree.iter().map(|held| held.data));
    });
    Ok(race)
}

/// Nearly every point, in random order. The peers are handed the coordinates as well as the id.
pub fn remove(on: &'static Indexes) -> Result<Race> {
    let points = &on.points;
    let mut shuffled: Vec<(Xy, u32)> = points.iter().copied().zip(0..).collect();
    shuffled.shuffle(&mut rng(5));
    let (survivors, leaving): (&[_], &[_]) = shuffled.leak().split_at(SURVIVORS);

    let mut race = Race::new(1, 1, |_| survivors.iter().map(|&(_, id)| id as usize).collect());
    race.enter("orthant", move |lap| {
        let mut tree = fill_ours(points);
        lap.time(|_| leaving.iter().for_each(|&(_, id)| _ = tree.remove(id)));
        report(lap, tree.range(&unit_square()));
    });
    macro_rules! enter_kiddo {
        ($($bucket:literal),+) => {$(
            race.enter(concat!("kiddo/", $bucket), move |lap| {
                let mut tree = fill_kiddo!($bucket, points);
                lap.time(|_| leaving.iter().for_each(|(point, id)| tree.remove(point, *id)));
                report_kiddo!(lap, tree);
            });
        )+};
    }
    enter_kiddo!(32, 64, 128, 256);
    race.enter("rstar", move |lap| {
        let mut tree = build_rstar(points);
        lap.time(|_| {
            leaving.iter().for_each(|&(point, id)| _ = tree.remove(&GeomWithData::new(point, id)))
        });
        report(lap, tree.iter().map(|held| held.data));
    });
    Ok(race)
}
