//! Sorting many neighbours in about linear time.
//!
//! Points that lie evenly round a query have evenly spread squared distances. So a counting sort by
//! those leaves each within a few places of its own, with none of the unpredictable branches that
//! are most of a comparison sort.

use alloc::vec::Vec;

use orthant_geom::internal::deal;
use orthant_geom::{Neighbor, Scalar};
use smallvec::SmallVec;

use super::by_distance_then_id;

/// More bins leave fewer neighbours out of order, and take longer to add up.
const BINS_PER_NEIGHBOR: usize = 2;
/// Bins kept on the stack.
const INLINE_BINS: usize = 1024;
/// A fuller bin shows that the distances are not spread, and insertion could be quadratic.
const MOST_PER_BIN: u32 = 24;

/// Sorts the neighbours from `start` on, by distance and then id.
pub(super) fn sort_neighbors<T: Scalar>(found: &mut Vec<Neighbor<T>>, start: usize) {
    let len = found.len() - start;
    let farther = |most: f64, one: &Neighbor<T>| most.max(one.distance.into());
    let (scale, bins) = (found[start..].iter().fold(0.0, farther).recip(), BINS_PER_NEIGHBOR * len);
    // Rounding never reverses an order. A NaN, from distances of zero or infinity, goes to bin 0.
    let bin = |one: &Neighbor<T>| {
        let share = one.distance.into() * scale;
        ((share * share * bins as f64) as u32).min((bins - 1) as u32)
    };
    let keys: SmallVec<[u32; INLINE_BINS / BINS_PER_NEIGHBOR]> =
        found[start..].iter().map(bin).collect();
    let mut counts = SmallVec::<[u32; INLINE_BINS]>::from_elem(0, bins);
    let cursors = counts.as_mut_slice();
    keys.iter().for_each(|&key| cursors[key as usize] += 1);
    let (mut total, mut fullest) = (0, 0);
    for cursor in cursors.iter_mut() {
        (*cursor, total, fullest) = (total, total + *cursor, fullest.max(*cursor));
    }
    if fullest > MOST_PER_BIN {
        return found[start..].sort_unstable_by(by_distance_then_id);
    }

    found.extend_from_within(start..);
    let (sorted, unsorted) = found[start..].split_at_mut(len);
    deal(&keys, cursors, |key| key as usize, |from, to, _| sorted[to] = unsorted[from]);
    for next in 1..len {
        let (one, mut place) = (sorted[next], next);
        while place > 0 && by_distance_then_id(&one, &sorted[place - 1]).is_lt() {
            sorted[place] = sorted[place - 1];
            place -= 1;
        }
        sorted[place] = one;
    }
    found.truncate(start + len);
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn it_equals_a_comparison_sort_whatever_the_distances() {
        let rng = &mut StdRng::seed_from_u64(1);
        for unit in [0.0, 5e-324, 1e-160, 1.0, 1e300, 1e306] {
            for (len, values) in [(1, 9), (2, 9), (20, 3), (60, 1000), (900, 5), (900, 1000)] {
                let any = |id: u32| Neighbor {
                    id: id.wrapping_mul(0x9e37_79b9),
                    distance: f64::from(rng.random_range(0..values)) * unit,
                };
                let mut found: Vec<_> = (0..len).map(any).collect();
                let mut expected = found.clone();
                expected[1..].sort_by(by_distance_then_id);
                sort_neighbors(&mut found, 1);
                assert_eq!(found, expected);
            }
        }
    }
}
