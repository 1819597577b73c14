//! Seeded sets of segments in and around the unit square.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use orthant::Segment;
use rand::RngExt;

use crate::workloads::{Xy, rng};

/// A set of segments.
pub type Layer = Vec<Segment<f64, 2>>;

fn step(from: Xy, length: f64, angle: f64) -> Xy {
    [from[0] + length * angle.cos(), from[1] + length * angle.sin()]
}

/// Segments anywhere, in any direction, up to 0.004 long.
pub fn short(count: usize) -> Layer {
    let mut rng = rng(1);
    let segment = |_| {
        let start: Xy = rng.random();
        Segment::new(start, step(start, rng.random_range(0.0..0.004), rng.random_range(0.0..TAU)))
    };
    (0..count).map(segment).collect()
}

/// Random walks of 1,000 steps, each 0.0005 long and turning by up to half a radian.
pub fn map(walks: usize) -> Layer {
    let (mut rng, mut segments) = (rng(2), Vec::new());
    for _ in 0..walks {
        let (mut here, mut heading): (Xy, f64) = (rng.random(), rng.random_range(0.0..TAU));
        for _ in 0..1_000 {
            heading += rng.random_range(-0.5..0.5);
            let next = step(here, 0.0005, heading);
            segments.push(Segment::new(std::mem::replace(&mut here, next), next));
        }
    }
    segments
}

/// Segments with both ends anywhere.
pub fn long(count: usize) -> Layer {
    let mut rng = rng(3);
    (0..count).map(|_| Segment::new(rng.random::<Xy>(), rng.random::<Xy>())).collect()
}

/// `side` segments along each axis, each crossing all of the others.
pub fn grid(side: usize) -> Layer {
    let offsets = (0..side).map(|index| (index as f64 + 0.5) / side as f64);
    let both = |at: f64| [Segment::new([0.0, at], [1.0, at]), Segment::new([at, 0.0], [at, 1.0])];
    offsets.flat_map(both).collect()
}

/// The grid turned by 45°, so that columns of crossings have the same x but for rounding.
pub fn grid45(side: usize) -> Layer {
    let (sin, cos) = FRAC_PI_4.sin_cos();
    let turned = |[x, y]: Xy| [x * cos - y * sin, x * sin + y * cos];
    let turn = |one: Segment<f64, 2>| {
        Segment::new(turned(one.start().coords()), turned(one.end().coords()))
    };
    grid(side).into_iter().map(turn).collect()
}

/// Segments exactly through the square's centre: each arm is cut to 40 bits, so no end is rounded.
pub fn star(count: usize) -> Layer {
    let (mut rng, bits) = (rng(4), 40f64.exp2());
    let segment = |_| {
        let arm = step([0.0; 2], rng.random_range(0.25..0.5), rng.random_range(0.0..PI));
        let arm = arm.map(|length| (length * bits).round() / bits);
        Segment::new(arm.map(|length| 0.5 - length), arm.map(|length| 0.5 + length))
    };
    (0..count).map(segment).collect()
}

/// Segments through the square's centre but for the rounding of their ends.
pub fn near_star(count: usize) -> Layer {
    let mut rng = rng(5);
    let segment = |_| {
        let angle = rng.random_range(0.0..PI);
        let mut end = |sign: f64| step([0.5; 2], sign * rng.random_range(0.25..0.5), angle);
        Segment::new(end(-1.0), end(1.0))
    };
    (0..count).map(segment).collect()
}

/// Diagonals that never meet, though all their boxes do.
pub fn parallel(count: usize) -> Layer {
    let offsets = (0..count).map(|index| 0.5 * index as f64 / count as f64);
    offsets.map(|at| Segment::new([at, 0.0], [at + 1.0, 1.0])).collect()
}
