use core::array;
use core::cmp::Ordering;

use fearless_simd::dispatch;
use orthant_geom::internal::simd_level;
use orthant_geom::{Contact, Segment, VectorLevel};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::edge::Xy;

fn boxes_meet(one: &Edge, other: &Edge, floor: f64) -> bool {
    let bounds = |edge: &Edge| Segment::new(edge.start, edge.end).bounds();
    bounds(one).intersects(&bounds(other)) && bounds(other).min().y() >= floor
}

fn sure_side(edge: &Edge, point: Xy) -> Option<Ordering> {
    let [left, right] = edge.area_terms(point);
    let error = (left.abs() + right.abs()) * SIGN_ERROR + f64::MIN_POSITIVE;
    ((left - right).abs() > error).then(|| left.total_cmp(&right))
}

/// The verdict on one pair, in bit 0.
fn verdict(one: &Edge, other: &Edge) -> Verdicts {
    let ends = |edge: &Edge| [edge.start, edge.end];
    let theirs = ends(other).map(|end| sure_side(one, end));
    let mine = ends(one).map(|end| sure_side(other, end));
    let share_an_end = ends(one).iter().any(|end| ends(other).contains(end));
    let mut verdicts = Verdicts::default();
    if [mine, theirs].iter().any(|[a, b]| a.is_some() && a == b) {
        return verdicts;
    } else if !mine.contains(&None) && !theirs.contains(&None) {
        verdicts.cross = 1;
    } else if share_an_end && theirs != [None; 2] {
        verdicts.touch = 1;
    } else {
        verdicts.unsure = 1;
    }
    verdicts
}

#[test]
fn kernels_equal_their_twins_and_are_sure_only_of_the_truth() {
    let (mut rng, mut seen) = (StdRng::seed_from_u64(0), [0; 3]);
    for unit in [1.0, 0.1, 1e59, 1e-160, 5e-324].into_iter().cycle().take(3_000) {
        let mut coordinate = || f64::from(rng.random_range(-2..3)) * unit;
        let mut edge =
            || Edge::new(&Segment::new([coordinate(), coordinate()], [coordinate(), coordinate()]));
        let (row, block): (Edge, [Edge; LANES]) = (edge(), array::from_fn(|_| edge()));
        let floor = coordinate() - 2.0 * unit;
        let columns: [[f64; LANES]; 4] = array::from_fn(|column| {
            block.map(|edge| [edge.start, edge.end][column / 2][column % 2])
        });

        let (mut meeting, mut expected) = (0, Verdicts::default());
        for (lane, other) in block.iter().enumerate().filter(|(_, e)| boxes_meet(&row, e, floor)) {
            let Verdicts { cross, touch, unsure } = verdict(&row, other);
            meeting |= 1 << lane;
            expected.cross |= cross << lane;
            expected.touch |= touch << lane;
            expected.unsure |= unsure << lane;
            let claim =
                [None, Some(Contact::Cross), Some(Contact::Touch)][(cross + 2 * touch) as usize];
            assert!(unsure == 1 || claim == row.contact(other), "{row:?} and {other:?}");
            seen = [seen[0] + cross, seen[1] + touch, seen[2] + unsure];
        }
        for level in VectorLevel::available() {
            let found = dispatch!(simd_level(level), simd => {
                let others = EdgeLanes::load(simd, columns.each_ref().map(|column| &column[..]), 0);
                let lanes = EdgeLanes::splat(simd, &row);
                (lanes.boxes_meeting(&others, floor), lanes.verdicts(&others, meeting))
            });
            assert_eq!(found, (meeting, expected), "{level}");
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}
