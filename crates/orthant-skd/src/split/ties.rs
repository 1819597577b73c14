//! A cut that falls among keys which are equal on its axis.

use alloc::vec::Vec;
use core::ops::Range;

use super::keys::{Centers, Key, scattered};

/// How many of the keys are asked whether they differ at full precision.
const SAMPLE: usize = 9;
/// Fewer duplicates than this cost a search little, wherever they are.
const MANY_DUPLICATES: usize = 256;

pub(super) struct Tie {
    pub axis: usize,
    /// Lower keys come before these, and higher ones after.
    pub keys: Range<usize>,
}

/// Settles at full precision which `count` are lowest, of keys that tie on an axis.
#[cold]
pub(super) fn break_tie<const D: usize>(
    keys: &mut [Key<D>],
    axis: usize,
    count: usize,
    centers: Centers<D>,
) {
    let precise = |key: &Key<D>| centers(key.id)[axis];
    let first = precise(&keys[0]);
    if (0..SAMPLE).any(|turn| precise(&keys[scattered(turn, keys.len())]) != first) {
        let mut placed: Vec<(f64, Key<D>)> = keys.iter().map(|key| (precise(key), *key)).collect();
        placed.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        keys.iter_mut().zip(placed).for_each(|(key, (_, chosen))| *key = chosen);
    }
}

/// If many keys tie and most of those have one centre, moves all that have it to the end, and
/// counts the others.
#[cold]
pub(super) fn move_duplicates_last<const D: usize>(
    keys: &mut [Key<D>],
    tie: &Tie,
    centers: Centers<D>,
) -> Option<usize> {
    let tied = Some(&keys[tie.keys.clone()]).filter(|tied| tied.len() >= MANY_DUPLICATES)?;
    let sampled = |turn: usize| centers(tied[scattered(turn, tied.len())].id);
    let is_common =
        |center: &_| (0..SAMPLE).filter(|&turn| sampled(turn) == *center).count() > SAMPLE / 2;
    let common = (0..=SAMPLE / 2).map(sampled).find(is_common)?;
    let mut others = keys.len();
    for place in tie.keys.clone().rev() {
        if centers(keys[place].id) == common {
            others -= 1;
            keys.swap(place, others);
        }
    }
    // An element that changes its box may leave none.
    (others < keys.len()).then_some(others)
}
