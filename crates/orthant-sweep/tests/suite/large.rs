//! Inputs large enough for many strips and threads, and those on which one method would never end.

use orthant_geom::{Contact, Item, Point, Scalar, Segment};
use orthant_sweep::internal::{check_sweep, count_points};
use orthant_sweep::{
    Pair, Sweep, any_intersecting_pair, intersecting_pairs, intersecting_pairs_between,
    intersection_points_between,
};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::generate::segment;
use crate::verify::{intersectors, partitioned, sorted};

pub type Layer = Vec<Segment<f64, 2>>;

fn layer(len: u32, row: impl Fn(f64) -> [f64; 4]) -> Layer {
    (0..len).map(f64::from).map(row).map(segment).collect()
}

pub fn brute_force<T: Scalar>(first: &[Segment<T, 2>], second: &[Segment<T, 2>]) -> Vec<Pair> {
    let pairs_of = |(first, one): (u32, &Segment<T, 2>)| {
        let pair = |(second, other)| Some(Pair { first, second, contact: one.contact(other)? });
        (0..).zip(second).filter_map(pair).collect::<Vec<_>>()
    };
    (0..).zip(first).flat_map(pairs_of).collect()
}

fn assert_as_brute_force(all: &Layer) {
    let mut within = brute_force(all, all);
    within.retain(|pair| pair.first < pair.second);
    let (first, second) = (all[..all.len() / 3].to_vec(), all[all.len() / 3..].to_vec());
    let between = brute_force(&first, &second);
    assert!(!between.is_empty() && partitioned(&first, &second) == between);
    let points = intersection_points_between(&first, &second).unwrap();
    for search in intersectors() {
        assert!(sorted(search.pairs(all).unwrap()) == within, "{search:?}");
        assert!(sorted(search.pairs_between(&first, &second).unwrap()) == between, "{search:?}");
        assert!(search.points_between(&first, &second).unwrap() == points, "{search:?}");
    }
}

/// Short segments between the points of a lattice, so that many ends lie on the strips' borders.
fn stubble(len: usize, unit: f64) -> Layer {
    let mut rng = StdRng::seed_from_u64(2);
    let stub = |_| {
        let [x, y, dx, dy] = [0..60, 0..200, -2..3, -2..3].map(|range| rng.random_range(range));
        segment([x, y, x + dx, y + dy].map(|whole| f64::from(whole) * unit))
    };
    (0..len).map(stub).collect()
}

#[test]
fn a_pair_is_found_in_one_strip_only() {
    assert_as_brute_force(&stubble(5_000, 1.0));
    assert_as_brute_force(&stubble(3_000, 0.1));
}

#[test]
fn outliers_and_tall_segments_change_no_answer() {
    let mut all = stubble(3_000, 1.0);
    all[0] = segment([1e23, 1e23, 30.0, 100.0]);
    all[1_500] = segment([-1e40, 7.0, 1e40, 7.0]);
    all.extend(layer(20, |x| [3.0 * x, -5.0, 60.0 - x, 300.0]));
    assert_as_brute_force(&all);
}

#[test]
fn a_sample_that_misses_every_tall_segment_changes_no_answer() {
    // Every 13th is sampled.
    let height = |x: f64| if x % 13.0 == 0.0 { [x, x] } else { [0.0, 3_300.0] };
    let mut all = layer(3_300, |x| [x, height(x)[0], x, height(x)[1]]);
    all[1] = segment([0.0, 0.0, 3_300.0, 3_300.0]);
    assert_as_brute_force(&all);
}

#[test]
fn long_segments_that_mostly_miss_change_no_answer() {
    let mut all = layer(2_500, |x| [x, 0.0, x + 1e4, 1e4]);
    all.extend(layer(3, |x| [0.0, x, 1e4, 5e3]));
    assert_as_brute_force(&all);
}

#[test]
fn segments_at_every_magnitude_change_no_answer() {
    let nested = |step: f64| [0.0, (-step).exp2(), (-step).exp2(), 0.0];
    let mut all = layer(1_000, nested);
    all.push(segment([0.0, 0.0, 1.0, 3.0]));
    assert_as_brute_force(&all);
}

#[test]
fn many_strips_and_threads_agree_with_the_sweep() {
    let mut rng = StdRng::seed_from_u64(3);
    let dash = |_| {
        let [x, y, dx, dy]: [f64; 4] = rng.random();
        segment([x, y, x + 0.01 * dx - 0.005, y + 0.01 * dy - 0.005])
    };
    let all: Layer = (0..60_000).map(dash).collect();
    let answers: Vec<_> =
        intersectors().iter().map(|one| sorted(one.pairs(&all).unwrap())).collect();
    assert!(answers[0].len() > 10_000 && answers.iter().all(|pairs| *pairs == answers[0]));
    assert!(intersecting_pairs(&all) == intersecting_pairs(&all));
}

/// Columns of crossings whose x differ only by rounding, which neither signposts nor the first tier
/// can put in order.
#[test]
fn a_turned_grid_keeps_the_queue_in_order() {
    let (sin, cos) = std::f64::consts::FRAC_PI_4.sin_cos();
    let turn = |point: Point<f64, 2>| {
        let [x, y] = point.coords().map(|whole| whole / 60.0);
        [x * cos - y * sin, x * sin + y * cos]
    };
    let all: Layer =
        grid(60).iter().map(|one| Segment::new(turn(one.start()), turn(one.end()))).collect();
    let (mut sweep, mut points) = (Sweep::new(&all).unwrap(), 0);
    while let Some(point) = sweep.step() {
        points += usize::from(point.segments().len() > 1);
        if points % 16 == 0 {
            assert_eq!(check_sweep(&sweep), Ok(()));
        }
    }
    assert_eq!(points, 60 * 60);
    assert_eq!([count_points::<true>(&all), count_points::<false>(&all)], [Ok(points), Ok(points)]);
}

/// Enough crossings for the horizon to move many times, both ways, with ties among them.
#[test]
fn a_tangle_keeps_every_crossing_on_its_side_of_the_horizon() {
    let mut rng = StdRng::seed_from_u64(4);
    for (len, cells, every) in [(250, 1 << 30, 40), (250, 12, 10), (2_600, 1 << 30, 10_000)] {
        let chord = |index: u32| {
            let [x1, y1, x2, y2] = [(); 4].map(|()| f64::from(rng.random_range(0..cells)) * 0.1);
            // Most of the largest set keep apart, so that the status is long and the test is short.
            let lift = if index.is_multiple_of(len / 250) {
                0.0
            } else {
                f64::from(index) * f64::from(cells)
            };
            segment([x1 - lift, y1 + lift, x2 + lift, y2 + lift])
        };
        let all: Layer = (0..len).map(chord).collect();
        let (mut sweep, mut steps, mut met) = (Sweep::new(&all).unwrap(), 0, Vec::new());
        while let Some(point) = sweep.step() {
            steps += 1;
            assert!(steps % every != 0 || check_sweep(&sweep).is_ok(), "{:?}", check_sweep(&sweep));
            if let &[one, other] = point.passing()
                && all[one as usize].contact(&all[other as usize])
                    == Some(orthant_geom::Contact::Cross)
            {
                met.push(([one, other], point.position()));
            }
        }
        // A sweep of two segments alone rounds their crossing by itself, and not in a batch.
        for &(ids, position) in met.iter().step_by(7) {
            let alone = Sweep::new(ids.map(|id| all[id as usize])).unwrap();
            let positions: Vec<_> = alone.map(|point| point.position()).collect();
            assert_eq!(positions, [position], "{ids:?}");
        }
        assert!(met.len() > 1_000);
        assert_as_brute_force(&all);
    }
}

/// Random walks on a lattice, with a long step now and then.
fn walks(seed: u64, len: usize, leap_odds: f64) -> Layer {
    let (mut rng, mut here) = (StdRng::seed_from_u64(seed), [0, 0]);
    let step = |index: usize| {
        if index.is_multiple_of(40) {
            here = [(); 2].map(|()| rng.random_range(0..700));
        }
        let (from, most) = (here, if rng.random_bool(leap_odds) { 60 } else { 4 });
        here = here.map(|at: i32| at + rng.random_range(-most..=most));
        segment([from[0], from[1], here[0], here[1]].map(f64::from))
    };
    (0..len).map(step).collect()
}

#[test]
fn layers_that_are_mostly_apart_lose_no_pair() {
    for (seed, leap_odds) in [(0, 0.0), (2, 0.01), (4, 0.05)] {
        let (mut rivers, borders) =
            (walks(seed, 5_000, leap_odds), walks(seed + 1, 900, leap_odds));
        rivers[7] = segment([-1e30, 300.0, 1e30, 400.0]);
        for (first, second) in [(&rivers, &borders), (&borders, &rivers)] {
            let expected = brute_force(first, second);
            assert!(expected.len() > 50);
            for search in intersectors() {
                assert!(sorted(search.pairs_between(first, second).unwrap()) == expected);
            }
        }
    }
}

#[test]
fn a_bad_segment_is_named_though_it_is_far_from_the_other_layer() {
    for (layer, index) in [(0, 4_321), (1, 899), (1, 0)] {
        let mut layers = [walks(0, 5_000, 0.0), walks(1, 900, 0.0)];
        layers[layer][index] = segment([-5e3, -5e3, -5e3, f64::NAN]);
        let error = intersecting_pairs_between(&layers[0], &layers[1]).unwrap_err();
        assert_eq!(error.item(), Item::LayerSegment { layer, index });
    }
}

// Each input below would take 10¹⁰ steps or more by the wrong method.

#[test]
fn boxes_that_all_meet_hand_over_to_the_sweep() {
    let diagonals = layer(400_000, |x| [x, 0.0, x + 1e7, 1e7]);
    assert_eq!(intersecting_pairs(&diagonals), Ok(vec![]));
    let (first, second) = diagonals.split_at(200_000);
    assert_eq!(intersecting_pairs_between(first, second), Ok(vec![]));
}

fn grid(side: u32) -> Layer {
    let end = f64::from(side);
    [layer(side, |y| [-1.0, y, end, y]), layer(side, |x| [x, -1.0, x, end])].concat()
}

#[test]
fn a_layer_does_not_pay_for_its_own_crossings() {
    let (grid, few) = (grid(100_000), [segment([0.5, 0.25, 10.5, 10.25])]);
    assert_eq!(intersecting_pairs_between(&grid, few).unwrap().len(), 20);
    assert_eq!(intersection_points_between(few, &grid).unwrap().len(), 20);
}

#[test]
fn the_search_for_any_pair_stops_at_the_first() {
    let pair = any_intersecting_pair(grid(100_000)).unwrap();
    assert_eq!(pair, Some(Pair { first: 0, second: 100_000, contact: Contact::Cross }));
}

#[test]
fn points_do_not_pay_for_pairs() {
    let star = layer(200_000, |x| [-x - 1.0, -1.0, x + 1.0, 1.0]);
    let (first, second) = star.split_at(100_000);
    let points = intersection_points_between(first, second).unwrap();
    assert_eq!((points.len(), points[0].second().passing().len()), (1, 100_000));

    let copies = layer(200_000, |x| [x % 2.0, 0.0, x % 2.0, 1.0]);
    let sizes: Vec<_> = Sweep::new(copies).unwrap().map(|point| point.segments().len()).collect();
    assert_eq!(sizes, [100_000; 4]);
}
