//! The numbers in a query. They aim at what is stored, and may be anything, even NaN.

use std::array;

use orthant_geom::{Limit, Point, Ray};

use crate::{Dice, Float, Lattice};

/// What queries aim at.
#[derive(Clone, Copy, Debug)]
pub struct Queries<'a, T, const D: usize> {
    /// The lattice of most stored points.
    pub lattice: &'a Lattice<T, D>,
    /// The stored points or vertices.
    pub stored: &'a [[T; D]],
}

impl<T: Float, const D: usize> Queries<'_, T, D> {
    fn target(&self, dice: &mut Dice) -> [T; D] {
        dice.pick_any(self.stored).unwrap_or_else(|| self.lattice.point(dice))
    }

    /// A point on, near, between or far from the stored ones.
    pub fn point(&self, dice: &mut Dice) -> [T; D] {
        match dice.below(16) {
            0..4 => self.lattice.point(dice),
            4..7 => self.target(dice),
            7 | 8 => self.target(dice).map(|value| value.nudged(dice.within(2))),
            9 | 10 => {
                let target = self.target(dice);
                self.lattice.near(dice, target, 2)
            }
            11..14 => {
                let (from, to) = (self.target(dice), self.target(dice));
                let share = T::from_f64(dice.pick(&[0.5, 0.25, 0.3, 2.0, -1e3, 1e9]));
                array::from_fn(|axis| from[axis] + (to[axis] - from[axis]) * share)
            }
            14 => Lattice::new(dice).point(dice),
            _ => self.target(dice).map(|at| if dice.chance(128) { T::wild(dice) } else { at }),
        }
    }

    /// A radius about `center`, often one that just reaches a stored point or just fails to.
    pub fn radius(&self, dice: &mut Dice, center: [T; D]) -> T {
        match dice.below(8) {
            0..3 => self.lattice.length(dice.count(64) as f64 / 2.0),
            3..7 => Point::new(center).distance(self.target(dice)).nudged(dice.within(1)),
            _ => T::wild(dice),
        }
    }

    /// A limit on the neighbours of `center`.
    pub fn limit(&self, dice: &mut Dice, center: [T; D]) -> Limit<T> {
        let limit = Limit::new(if dice.chance(16) { usize::MAX } else { dice.count(128) });
        if dice.chance(100) { limit.within(self.radius(dice, center)) } else { limit }
    }

    /// A ray towards a point, along the lattice, or of any length.
    pub fn ray(&self, dice: &mut Dice) -> Ray<T, D> {
        let origin = Point::new(self.point(dice));
        let direction = match dice.chance(100) {
            true => [0; D].map(|_| T::from_f64(dice.within(2).into())),
            false => (Point::new(self.point(dice)) - origin).coords(),
        };
        let speed = if dice.chance(30) { T::wild(dice) } else { T::one() };
        Ray::new(origin, direction.map(|part| part * speed))
    }
}
