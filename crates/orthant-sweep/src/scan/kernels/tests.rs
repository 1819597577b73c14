use core::array;
use core::cmp::Ordering;

use fearless_simd::dispatch;
use orthant_geom::internal::simd_level;
use orthant_geom::{Contact, Segment, VectorLevel};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::edge::{Edge, Xy};

fn points([x1, y1, x2, y2]: Ends) -> [Xy; 2] {
    [[x1, y1], [x2, y2]]
}

fn sure_side([start, end]: [Xy; 2], point: Xy) -> Option<Ordering> {
    let [left, right] = Edge { start, end }.area_terms(point);
    let error = (left.abs() + right.abs()) * SIGN_ERROR + f64::MIN_POSITIVE;
    ((left - right).abs() > error).then(|| left.total_cmp(&right))
}

/// How two segments meet, or `None` if plain arithmetic cannot tell.
fn verdict(one: [Xy; 2], other: [Xy; 2]) -> Option<Option<Contact>> {
    let (mine, theirs) =
        (one.map(|end| sure_side(other, end)), other.map(|end| sure_side(one, end)));
    if [mine, theirs].iter().any(|[a, b]| a.is_some() && a == b) {
        Some(None)
    } else if !mine.contains(&None) && !theirs.contains(&None) {
        Some(Some(Contact::Cross))
    } else {
        let share_an_end = one.iter().any(|end| other.contains(end));
        (share_an_end && theirs != [None; 2]).then_some(Some(Contact::Touch))
    }
}

#[test]
fn verdicts_equal_their_twin_and_are_sure_only_of_the_truth() {
    let (mut rng, mut seen) = (StdRng::seed_from_u64(0), [0; 3]);
    for unit in [1.0, 0.1, 1e59, 1e-160, 5e-324].into_iter().cycle().take(3_000) {
        let ends: [Ends; 20] =
            array::from_fn(|_| array::from_fn(|_| f64::from(rng.random_range(-2..3)) * unit));
        let [ones, others] = [(); 2].map(|()| [(); LANES].map(|()| rng.random_range(0..20)));

        let mut expected = Verdicts::default();
        for lane in 0..LANES {
            let pair = [ones[lane], others[lane]].map(|at| points(ends[at as usize]));
            let [one, other] = pair.map(|[start, end]| Segment::new(start, end));
            let claim = verdict(pair[0], pair[1]);
            assert!(claim.is_none_or(|claim| claim == one.contact(&other)), "{pair:?}");
            expected.cross |= u64::from(claim == Some(Some(Contact::Cross))) << lane;
            expected.touch |= u64::from(claim == Some(Some(Contact::Touch))) << lane;
            expected.unsure |= u64::from(claim.is_none()) << lane;
        }
        for level in VectorLevel::available() {
            let found = dispatch!(simd_level(level), simd => {
                EdgeLanes::gather(simd, &ends, &ones).verdicts(&EdgeLanes::gather(simd, &ends, &others))
            });
            assert_eq!(found, expected, "{level}");
        }
        let masks = [expected.cross, expected.touch, expected.unsure];
        seen = array::from_fn(|kind| seen[kind] + masks[kind].count_ones());
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}

#[test]
fn the_boxes_found_are_those_that_meet() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..3_000 {
        let mut cell = || rng.random_range(0..6);
        let (own, floor): (CellBox, i32) = ([0, cell(), cell(), cell()], cell() - 3);
        let [left, low, high] = [(); 3].map(|()| [(); LANES].map(|()| cell()));
        let meets = |&lane: &usize| {
            left[lane] <= own[2] && (floor..=own[3]).contains(&low[lane]) && high[lane] >= own[1]
        };
        for level in VectorLevel::available() {
            let (mask, found) = dispatch!(simd_level(level), simd => {
                let mask = boxes_meeting(simd, own, floor, [&left, &low, &high]);
                (mask, positions(simd, mask, 40))
            });
            let found = found[..mask.count_ones() as usize].iter().map(|&at| at as usize - 40);
            assert!(found.eq((0..LANES).filter(meets)), "{level}");
        }
    }
}
