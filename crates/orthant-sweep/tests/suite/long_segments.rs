//! Two layers whose boxes meet far more often than their segments do, and that cross themselves.

use orthant_geom::{Segment, VectorLevel};
use orthant_sweep::internal::partition_within;
use orthant_sweep::{Intersector, Method, intersecting_pairs_between, intersection_points_between};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::generate::segment;
use crate::large::{Layer, brute_force};
use crate::verify::{partitioned, sorted};

/// Layers of `len` segments each. Short ones shrink as they multiply, so that pairs stay few.
pub fn cases(len: usize) -> Vec<(&'static str, [Layer; 2])> {
    let mut rng = StdRng::seed_from_u64(1);
    let mut draw = |ends: &dyn Fn([f64; 4]) -> [f64; 4]| -> Layer {
        (0..len).map(|_| segment(ends(rng.random()))).collect()
    };
    let size = 1.0 / len as f64;
    let dash =
        |[x, y]: [f64; 2], [a, b]: [f64; 2]| [x, y, x + size * (a - 0.5), y + size * (b - 0.5)];
    let moved = |layer: &[Segment<f64, 2>], to: fn([f64; 2]) -> [f64; 2]| -> Layer {
        layer
            .iter()
            .map(|one| Segment::new(to(one.start().coords()), to(one.end().coords())))
            .collect()
    };

    let (long, tiny) = (draw(&|ends| ends), draw(&|[x, y, a, b]| dash([x, y], [a, b])));
    let medium = draw(&|[x, y, a, b]| dash([x, y], [20.0 * a, 20.0 * b]));
    let clusters =
        draw(&|[x, y, a, b]| dash([x, y].map(|at| (at * 4.0).floor() / 4.0 + at / 50.0), [a, b]));
    let copies = draw(&|[x, ..]| dash([(x * 3.0).floor() / 3.0, 0.5], [0.0, 0.0]));
    let mut with_outliers = tiny.clone();
    with_outliers[0] = segment([-1e30, 0.3, 1e30, 0.4]);
    with_outliers[1] = segment([1e23, 0.0, 1e23, 1.0]);
    let [beside_long, beside_tiny] =
        [&long, &tiny].map(|layer| moved(&layer[len / 2..], |[x, y]| [x + 1.0, y]));
    let both_kinds =
        [[&long[..len / 2], &beside_tiny].concat(), [&tiny[..len / 2], &beside_long].concat()];
    let tangles =
        [0.0, 0.0999].map(|x| draw(&|[a, b, ..]| [x + a / 10.0, 0.0, x + 1.0 + b / 10.0, 1.0]));
    let stems = draw(&|[a, b, ..]| [0.0, a, 1.0, b]);
    let bars = draw(&|[a, b, ..]| [1.01 + a / 10.0, -1.0, 1.01 + b / 10.0, 2.0]);
    let all = |layers: [&Layer; 2], to| layers.map(|layer| moved(layer, to));
    vec![
        ("mixed units", all([&long, &tiny], |[x, y]| [3e7 * x, y])),
        ("far away", all([&long, &tiny], |[x, y]| [x + 5e5, y - 5e6])),
        ("stems that stop short of bars", all([&stems, &bars], |[x, y]| [x - y, x + y])),
        ("medium", [long.clone(), medium]),
        ("clusters", [long.clone(), clusters]),
        ("copies", [long.clone(), copies]),
        ("outliers", [long.clone(), with_outliers]),
        ("tiny", [long, tiny]),
        ("both kinds in each", both_kinds),
        ("tangles side by side", tangles),
    ]
}

#[test]
fn they_give_what_brute_force_gives() {
    let scan = Intersector::new().method(Method::StripScan);
    for (name, [one, other]) in cases(1_200) {
        for (first, second) in [(&one, &other), (&other, &one)] {
            let expected = brute_force(first, second);
            assert!(partitioned(first, second) == expected, "{name}");
            assert!(
                sorted(intersecting_pairs_between(first, second).unwrap()) == expected,
                "{name}"
            );
            let points = intersection_points_between(first, second);
            assert!(points == scan.points_between(first, second), "{name}");
        }
    }
}

/// In `f32` at this distance coordinates fall on a coarse lattice, so that many segments touch.
#[test]
fn they_do_in_f32_far_from_the_origin() {
    let narrow = |at: [f64; 2]| at.map(|value| (value + 1e4) as f32);
    for (name, layers) in cases(600).into_iter().filter(|(name, _)| *name != "outliers") {
        let [first, second] = layers.map(|layer| {
            let ends =
                layer.iter().map(|one| [one.start(), one.end()].map(|end| narrow(end.coords())));
            Vec::from_iter(ends.map(|[start, end]| Segment::new(start, end)))
        });
        assert!(partitioned(&first, &second) == brute_force(&first, &second), "{name}");
    }
}

/// Testing every pair would take a quarter of n² units: 50 n√n at the larger size.
#[test]
fn the_work_grows_as_n_root_n() {
    for len in [4_000, 40_000] {
        for (name, [one, other]) in cases(len) {
            let work = (if name.starts_with("stems") { 20 } else { 6 } * len * len.isqrt()) as u32;
            for layers in [[&one[..], &other], [&other, &one]] {
                let pairs = partition_within(layers, VectorLevel::best(), work).unwrap();
                assert!(pairs.is_some(), "{name}, {len}");
            }
        }
    }
}
