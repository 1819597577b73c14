//! A small lattice, so that points coincide, line up and tie.

use std::array;

use crate::{Dice, Float};

/// A lattice at some scale and place. Every coordinate that it gives is one that an index accepts.
#[derive(Clone, Copy, Debug)]
pub struct Lattice<T, const D: usize> {
    step: T,
    /// In steps.
    origin: [T; D],
    /// The most steps from the origin.
    reach: usize,
    /// The odds that a coordinate is off by a few ulps, between the lines, or anywhere at all.
    nudged: u8,
    free: u8,
    stray: u8,
}

impl<T: Float, const D: usize> Lattice<T, D> {
    /// Any lattice.
    pub fn new(dice: &mut Dice) -> Self {
        let (least, most) = (T::min_positive_value(), T::MAX_COORDINATE);
        // At each of these, products of some degree underflow, or the range ends.
        let extremes = [least * T::epsilon(), least, least.sqrt(), least.cbrt(), most.sqrt()];
        let step = match dice.below(8) {
            0..3 => T::one(),
            3 | 4 => T::from_f64(0.1),
            5 => dice.pick(&extremes),
            6 => most / T::from_f64(dice.pick(&[1.0, 4.0, 1e3, 1e9])),
            _ => T::raw(dice).abs().supported(),
        };
        let shifts = [T::zero(), T::from_f64(100.0), T::from_f64(-1e6), T::epsilon().recip()];
        let is_shifted = dice.chance(64);
        Self {
            step,
            origin: array::from_fn(|_| if is_shifted { dice.pick(&shifts) } else { T::zero() }),
            reach: dice.pick(&[2, 1, 4, 8, 30, 127]),
            nudged: dice.pick(&[0, 0, 20, 200]),
            free: dice.pick(&[0, 0, 0, 20, 255]),
            stray: dice.pick(&[0, 0, 0, 1, 30]),
        }
    }

    /// The length of so many steps.
    pub fn length(&self, steps: f64) -> T {
        self.step * T::from_f64(steps)
    }

    /// The point so many steps from another.
    pub fn moved(&self, from: [T; D], steps: [f64; D]) -> [T; D] {
        array::from_fn(|axis| (from[axis] + self.length(steps[axis])).supported())
    }

    /// Any of its points.
    pub fn point(&self, dice: &mut Dice) -> [T; D] {
        self.origin.map(|origin| {
            let steps = origin + self.steps(dice, self.reach);
            self.disturbed(dice, steps * self.step)
        })
    }

    /// A point at most `reach` steps from another along each axis.
    pub fn near(&self, dice: &mut Dice, point: [T; D], reach: usize) -> [T; D] {
        point.map(|from| {
            let steps = self.steps(dice, reach);
            self.disturbed(dice, from + steps * self.step)
        })
    }

    fn steps(&self, dice: &mut Dice, reach: usize) -> T {
        let part = if dice.chance(self.free) { dice.below(65_521) as f64 / 65_521.0 } else { 0.0 };
        T::from_f64(f64::from(dice.within(reach)) + part)
    }

    fn disturbed(&self, dice: &mut Dice, value: T) -> T {
        let value = if dice.chance(self.stray) { T::wild(dice) } else { value };
        let value = match dice.chance(self.nudged) {
            true if value.is_zero() && dice.chance(128) => -value,
            true => value.nudged(dice.within(3)),
            false => value,
        };
        value.supported()
    }
}
