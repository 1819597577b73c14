use alloc::vec::Vec;
use core::array;

use orthant_geom::{Contact, Segment};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::edge::Edge;
use crate::keys::Extent;

fn levels() -> impl Iterator<Item = Level> {
    VectorLevel::available().into_iter().map(Level::Vector).chain([Level::Scalar])
}

fn lattice<const N: usize>(rng: &mut StdRng, unit: f64) -> [Ends; N] {
    array::from_fn(|_| array::from_fn(|_| f64::from(rng.random_range(-2..3)) * unit))
}

const UNITS: [f64; 5] = [1.0, 0.1, 1e59, 1e-160, 5e-324];

#[test]
fn verdicts_equal_their_twin_and_are_sure_only_of_the_truth() {
    let (mut rng, mut seen) = (StdRng::seed_from_u64(0), [0; 3]);
    for unit in UNITS.into_iter().cycle().take(3_000) {
        let ends: [Ends; 20] = lattice(&mut rng, unit);
        let at = [(); 2].map(|()| [(); LANES].map(|()| rng.random_range(0..20)));
        let expected = Scalars.test_pairs([&ends; 2], at.each_ref());
        let masks = [expected.cross, expected.touch, expected.unsure];
        for lane in 0..LANES {
            let pair = at.map(|at| ends[at[lane] as usize]);
            let [one, other] = pair.map(|[x1, y1, x2, y2]| Segment::new([x1, y1], [x2, y2]));
            let truth = [Contact::Cross, Contact::Touch].map(|it| one.contact(&other) == Some(it));
            match masks.map(|mask| mask >> lane & 1 == 1) {
                [false, false, true] => {}
                [false, false, false] => assert_eq!(one.contact(&other), None, "{pair:?}"),
                [cross, touch, _] => assert_eq!([cross, touch], truth, "{pair:?}"),
            }
        }
        seen = array::from_fn(|kind| seen[kind] + masks[kind].count_ones());

        let block = at[1].map(|at| ends[at as usize]);
        let expected = [expected, Scalars.test_pairs([&ends; 2], [&[0; LANES], &at[1]])];
        for level in levels() {
            let found = with_kernels!(level, kernels => {
                let pairs = kernels.test_pairs([&ends; 2], at.each_ref());
                [pairs, kernels.test_block(&ends[0], &block)]
            });
            assert_eq!(found, expected, "{level:?}");
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}

#[test]
fn a_hull_drops_what_its_twin_drops_and_nothing_that_meets_a_segment_in_it() {
    let (mut rng, mut dropped) = (StdRng::seed_from_u64(3), [0; 2]);
    let segment = |[x1, y1, x2, y2]: Ends| Segment::new([x1, y1], [x2, y2]);
    for unit in UNITS.into_iter().cycle().take(3_000) {
        let ends = lattice::<11>(&mut rng, unit).map(|ends| Edge::new(&segment(ends)).ends());
        let (at, within) =
            (array::from_fn(|lane| lane as u32), &[8, 9, 10][rng.random_range(0..3)..]);
        let hull = Hull::around(&ends, within);
        let within: Vec<Ends> = within.iter().map(|&id| ends[id as usize]).collect();
        let test = |level: Level| {
            with_kernels!(level, kernels => {
                let mut masks = [0; 3];
                let union = kernels.may_cut(&hull, &within, &ends, &at, &mut masks);
                assert_eq!(union, masks[0] | masks[1] | masks[2]);
                (kernels.may_meet(&hull, &ends, &at), masks)
            })
        };
        let (kept, masks) = test(Level::Scalar);
        assert!(levels().all(|level| test(level) == (kept, masks)), "{ends:?}");
        for (&own, mask) in within.iter().zip(masks) {
            for lane in (0..LANES).filter(|lane| (kept & mask) >> lane & 1 == 0) {
                assert_eq!(segment(ends[lane]).contact(&segment(own)), None, "{ends:?}");
            }
        }
        dropped = [dropped[0] + kept.count_zeros(), dropped[1] + masks[0].count_zeros()];
    }
    assert!(dropped.iter().all(|&count| count > 3_000), "{dropped:?}");
}

#[test]
fn the_boxes_found_are_those_that_meet() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..3_000 {
        let mut boxes = || -> BoxLanes {
            let [left, low] = [(); 2].map(|()| [(); LANES].map(|()| rng.random_range(0..6)));
            let [right, high] = [left, low].map(|from| from.map(|at| at + rng.random_range(0..4)));
            [left, low, right, high]
        };
        let (own, others, floor) = (boxes(), boxes(), rng.random_range(0..4));
        let reaches = |&lane: &usize| others[0][lane] <= own[2][lane];
        let meets = |&lane: &usize| {
            let holds = |boxes: &BoxLanes, y: i32| (boxes[1][lane]..=boxes[3][lane]).contains(&y);
            let is_native = own[1][lane] >= floor || others[1][lane] >= floor;
            reaches(&lane) && is_native && (0..9).any(|y| holds(&own, y) && holds(&others, y))
        };
        for level in levels() {
            let [reaching, meeting] =
                with_kernels!(level, kernels => kernels.compare(&own, &others, floor));
            let lanes = |mask: u8| {
                let found = with_kernels!(level, kernels => kernels.positions(mask, 40));
                found.into_iter().take(mask.count_ones() as usize).map(|at| at as usize - 40)
            };
            assert!(lanes(reaching).eq((0..LANES).filter(reaches)), "{level:?}");
            assert!(lanes(meeting).eq((0..LANES).filter(meets)), "{level:?}");
        }
    }
}

#[test]
fn rounding_equals_its_twin_and_sees_every_bad_coordinate() {
    let mut rng = StdRng::seed_from_u64(2);
    for unit in UNITS.into_iter().cycle().take(500) {
        let mut ends: [Ends; 11] = lattice(&mut rng, unit);
        let cells = [(3.0, 1_000), (rng.random_range(0..3).into(), i32::MAX as u32)]
            .map(|(length, count)| Extent::new(-unit, length * unit).cells(count));
        let round = |level: Level, ends: &[Ends]| {
            let mut boxes = [[0; 4]; 11];
            with_kernels!(level, kernels => kernels.round(ends, cells, 1e60, &mut boxes))
                .then_some(boxes)
        };
        let expected = round(Level::Scalar, &ends);
        assert!(expected.is_some() && levels().all(|level| round(level, &ends) == expected));
        let bad = [f64::NAN, f64::INFINITY, -2e60][rng.random_range(0..3)];
        ends.as_flattened_mut()[rng.random_range(0..44)] = bad;
        assert!(levels().all(|level| round(level, &ends).is_none()));
    }
}
