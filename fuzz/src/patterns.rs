//! Many points, or many simplices, from a few bytes.

use std::array;
use std::f64::consts::TAU;
use std::iter::successors;

use crate::{Dice, Float, Lattice};

/// Up to `most` points that an index accepts, in a few patterns. Some may be on another lattice.
pub fn points<T: Float, const D: usize>(
    dice: &mut Dice,
    lattice: &Lattice<T, D>,
    most: usize,
) -> Vec<[T; D]> {
    let mut points = Vec::new();
    for _ in 0..=dice.below(4) {
        let lattice = if dice.chance(40) { Lattice::new(dice) } else { *lattice };
        let count = dice.count(most - points.len());
        points.extend(pattern(dice, &lattice, count));
    }
    points
}

fn pattern<T: Float, const D: usize>(
    dice: &mut Dice,
    lattice: &Lattice<T, D>,
    count: usize,
) -> Vec<[T; D]> {
    /// So many points may each have bytes of their own, for the fuzzer to move them one by one.
    const MOST_SPELLED: usize = 32;

    let kind = dice.below(12);
    if kind < 3 {
        return (0..count.min(MOST_SPELLED)).map(|_| lattice.point(dice)).collect();
    }
    let (start, seeded) = (lattice.point(dice), &mut dice.seeded());
    let [along, across] = [0; 2].map(|_| [0; D].map(|_| dice.within(2)));
    let in_plane = |u: f64, v: f64| {
        let steps = array::from_fn(|axis| u * f64::from(along[axis]) + v * f64::from(across[axis]));
        lattice.moved(start, steps)
    };
    let each = |place: &mut dyn FnMut(usize) -> [T; D]| (0..count).map(place).collect();
    match kind {
        3..6 => each(&mut |_| lattice.point(seeded)),
        6 => vec![start; count],
        7 => each(&mut |_| start.map(|value| value.nudged(seeded.within(4)).supported())),
        // Rows of a grid, or a single line.
        8 | 9 => {
            let width = 1 + dice.count(count);
            each(&mut |at| in_plane((at % width) as f64, (at / width) as f64))
        }
        10 => each(&mut |at| {
            let (sin, cos) = (TAU * at as f64 / count as f64).sin_cos();
            in_plane(5.0 * cos, 5.0 * sin)
        }),
        // Ever nearer to zero, which makes a tree as deep as it can be.
        _ => {
            let ratio = T::from_f64(dice.pick(&[0.5, -0.5, 0.9, 1e-3]));
            successors(Some(start), |at| Some(at.map(|value| value * ratio))).take(count).collect()
        }
    }
}

/// The vertices of up to `most` segments, triangles or the like.
pub fn simplices<T: Float, const D: usize, const N: usize>(
    dice: &mut Dice,
    lattice: &Lattice<T, D>,
    most: usize,
) -> Vec<[[T; D]; N]> {
    let kind = dice.below(8);
    let points = points(dice, lattice, if kind < 2 { most * N } else { most });
    let (hub, reach) = (lattice.point(dice), dice.pick(&[1, 2, 6]));
    let seeded = &mut dice.seeded();
    let mut from_each = |other: &mut dyn FnMut(&mut Dice, [T; D]) -> [T; D]| {
        let simplex =
            |&first| array::from_fn(|i| if i == 0 { first } else { other(seeded, first) });
        points.iter().map(simplex).collect()
    };
    match kind {
        0 | 1 => points.as_chunks().0.to_vec(),
        2 => points.windows(N).map(|strip| array::from_fn(|i| strip[i])).collect(),
        3 => from_each(&mut |dice, _| dice.pick(&points)),
        // All through one point, or within rounding of it.
        4 => from_each(&mut |dice, first| {
            let beyond = T::from_f64(dice.pick(&[0.0, 1.0, 2.0, 0.3]));
            array::from_fn(|axis| (hub[axis] + (hub[axis] - first[axis]) * beyond).supported())
        }),
        _ => from_each(&mut |dice, first| lattice.near(dice, first, reach)),
    }
}
