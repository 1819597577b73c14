//! Input that an index must refuse, and what it must say.

use orthant_geom::Cause;

use crate::{Dice, Float};

/// Now and then overwrites a few coordinates with numbers that may be unsupported.
pub fn spoil<T: Float, const D: usize>(dice: &mut Dice, points: &mut [[T; D]]) {
    if dice.chance(12) && !points.is_empty() {
        for _ in 0..=dice.below(3) {
            points[dice.below(points.len())][dice.below(D)] = T::wild(dice);
        }
    }
}

/// The position of the first point that must be refused, and why.
pub fn first_fault<T: Float, const D: usize>(points: &[[T; D]]) -> Option<(usize, Cause)> {
    let limit: f64 = T::MAX_COORDINATE.into();
    let values = points.as_flattened().iter().map(|&value| value.into());
    values.enumerate().find_map(|(at, value): (usize, f64)| {
        let axis = at % D;
        let cause = match value {
            _ if value.is_nan() => Cause::NotANumber { axis },
            _ if value.is_infinite() => Cause::Infinite { axis },
            _ if value.abs() > limit => Cause::TooLarge { axis, value, limit },
            _ => return None,
        };
        Some((at / D, cause))
    })
}
