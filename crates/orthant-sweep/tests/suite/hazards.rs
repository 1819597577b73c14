//! Inputs on which other sweeps have panicked or missed a crossing.

use std::f64::consts::TAU;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::generate::{Float, ring, scaled, segment};
use crate::verify;

/// The counts hold as given, with x and y swapped, and scaled to both ends of the supported range.
/// Nudged by a few ulps, or as `f32`, the counts may differ, and the oracle says how.
fn assert_counts(rows: &[[f64; 4]], pairs: usize, points: usize) {
    let sizes =
        || rows.as_flattened().iter().filter(|&&value| value != 0.0).map(|value| value.abs());
    let highest = (1e60 / sizes().fold(0.0, f64::max)).log2().floor() as i32;
    let lowest = -1021 - sizes().fold(f64::MAX, f64::min).log2().floor() as i32;
    let mut rng = StdRng::seed_from_u64(1);
    for order in [[0, 1, 2, 3], [1, 0, 3, 2]] {
        for exponent in [0, highest, lowest, -565] {
            let varied = rows.iter().map(|row| order.map(|index| scaled(row[index], exponent)));
            let exact: Vec<_> = varied.clone().map(segment).collect();
            assert_eq!(verify::within(&exact), (pairs, points), "{order:?}, 2^{exponent}");
            for _ in 0..3 {
                let nudge = |row: [f64; 4]| row.map(|value| value.nudged(rng.random_range(-3..=3)));
                verify::within(&varied.clone().map(nudge).map(segment).collect::<Vec<_>>());
            }
        }
        for exponent in [0, highest - 140, lowest + 896] {
            let narrow = |row: &[f64; 4]| order.map(|index| scaled(row[index], exponent) as f32);
            verify::within(&rows.iter().map(narrow).map(segment).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_crossing_far_from_the_origin_is_found() {
    let level = [444881047.0, 332473624.5, 444882817.0, 332473624.5];
    assert_counts(&[level, [444882817.0, 332473591.0, 444882200.0, 332474331.0]], 1, 1);
}

#[test]
fn a_vertical_segment_meets_one_that_starts_with_it() {
    let slanted = [-9.0940291, -20.8188387, -10.0, -19.8005205];
    assert_counts(&[slanted, [-10.0, -19.8005205, -10.0, -19.0]], 1, 1);
}

#[test]
fn three_segments_through_a_point_that_is_no_float_give_it_once() {
    assert_counts(&[[0.0, 0.0, 1.0, 1.0], [0.0, 1.0, 1.0, -1.0], [1.0, 0.0, -1.0, 1.0]], 3, 1);
}

#[test]
fn a_reversed_duplicate_gives_both_ends() {
    assert_counts(&[[1.0, 1.0, 0.0, 1.0], [0.0, 1.0, 1.0, 1.0]], 1, 2);
}

#[test]
fn negative_zero_is_zero() {
    assert_counts(&ring(&[[-5.0, 0.0], [-0.0, 5.0], [0.0, 10.0], [5.0, 0.0]]), 4, 4);
}

#[test]
fn a_ring_that_crosses_itself_at_a_vertex_is_counted() {
    assert_counts(&ring(&[[0.0, 1.0], [2.0, 1.0], [2.0, 3.0], [1.0, 2.0], [3.0, 0.0]]), 7, 5);
}

#[test]
fn a_ring_that_runs_back_along_an_edge_is_counted() {
    let vertices = [[-2, -1], [-1, 0], [1, 0], [2, -1], [2, 1], [1, 0], [-1, 0], [-2, 1]];
    assert_counts(&ring(&vertices.map(|vertex| vertex.map(f64::from))), 15, 6);
}

#[test]
fn nearly_vertical_segments_cross_in_order() {
    let rows = [
        [-9708, 1440, 10288, 1083],
        [-9700, 2429, 10286, 3158],
        [-8530, 2364, 11446, 3303],
        [1965, -8764, 1754, 11234],
        [288, -8534, 285, 12338],
        [1726, -7542, 1959, 12456],
    ];
    assert_counts(&rows.map(|row| row.map(f64::from)), 11, 11);
}

#[test]
fn the_chords_of_a_pentagon_meet_in_ten_points() {
    let corner = |index: i32| (TAU * f64::from(index) / 5.0).sin_cos();
    let chord = |(from, to)| [corner(from).0, corner(from).1, corner(to).0, corner(to).1];
    let chords = (0..5).flat_map(|from| (0..from).map(move |to| (from, to))).map(chord);
    assert_counts(&chords.collect::<Vec<_>>(), 35, 10);
}
