//! Putting axes that are in different units on one scale.

use alloc::vec::Vec;
use core::array;

use orthant_geom::Scalar;
use orthant_geom::internal::power_of_two_above;

use super::keys::scattered;
use crate::Element;
use crate::geometry::{Coords, widen};

/// How many elements are asked how far they spread.
const SAMPLE: usize = 255;
/// A narrower spread counts as this, so that no weighted coordinate overflows.
const LEAST_SPREAD: f64 = 1e-200;

/// For each axis, the power of two that brings the spread of the elements' centres near 1. Being a
/// power of two, it rounds none of them.
pub(crate) fn weights<T: Scalar, const D: usize>(elements: &[impl Element<T, D>]) -> Coords<D> {
    let sample =
        (0..SAMPLE.min(elements.len())).map(|turn| &elements[scattered(turn, elements.len())]);
    let centers: Vec<Coords<D>> = sample.map(|it| widen(it.bounds().center())).collect();
    array::from_fn(|axis| {
        let spread = spread(centers.iter().map(|center| center[axis]).collect());
        spread.map_or(1.0, |spread| power_of_two_above(spread.max(LEAST_SPREAD)).recip())
    })
}

/// The range of the middle half, which outliers cannot widen, or else of all. `None` if it is 0.
fn spread(mut values: Vec<f64>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    let spreads = [last / 4, 0].map(|left_out| values[last - left_out] - values[left_out]);
    spreads.into_iter().find(|&spread| spread > 0.0 && spread.is_finite())
}
