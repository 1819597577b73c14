//! The surface-area rule: cuts where the halves' boxes are cheapest to search.

use core::array;

use orthant_geom::Scalar;
use smallvec::{SmallVec, smallvec};

use super::Shares;
use super::cut::{Cutter, longest_axis};
use super::keys::{Key, center};
use crate::Element;
use crate::builder::Settings;
use crate::geometry::{Extent, minus};
use crate::node::LANES;

/// Places at which a cut is tried. More are slower and hardly better.
const BINS: usize = 16;

/// Cuts the most populous part in two, until there are eight or each fits one node of leaves.
pub(super) fn divide_by_area<T: Scalar, const D: usize>(
    keys: &mut [Key<D>],
    elements: &[impl Element<T, D>],
    &Settings { leaf_size, vector_level, .. }: &Settings,
) -> Shares {
    let cutter = Cutter { centers: &|id| center(&elements[id as usize]), vector_level };
    let mut shares: Shares = smallvec![keys.len()];
    while shares.len() < LANES {
        let largest = (0..shares.len()).max_by_key(|&part| shares[part]).unwrap_or(0);
        let (start, len) = (shares[..largest].iter().sum::<usize>(), shares[largest]);
        if len <= LANES * leaf_size {
            break;
        }
        let part = &mut keys[start..start + len];
        let centers = cutter.spread(part);
        let (axis, count) = cheapest_cut(part, &centers, elements);
        let count =
            ((count + leaf_size / 2) / leaf_size).clamp(1, (len - 1) / leaf_size) * leaf_size;
        cutter.cut(part, Some(axis), count);
        shares[largest] = count;
        shares.insert(largest + 1, len - count);
    }
    shares
}

/// The axis, and how many keys lie below the cut. It is the median if no cut parts the centres.
fn cheapest_cut<T: Scalar, const D: usize>(
    keys: &[Key<D>],
    centers: &Extent<D>,
    elements: &[impl Element<T, D>],
) -> (usize, usize) {
    let scales = minus(&centers.max, &centers.min).map(|side| BINS as f64 / side);
    // In many dimensions these would fill the stack.
    let mut bins: SmallVec<[[Bin<D>; BINS]; 3]> = smallvec![[Bin::EMPTY; BINS]; D];
    for key in keys {
        let own = Bin { count: 1, extent: Extent::of(&elements[key.id as usize].bounds()) };
        for axis in 0..D {
            let place = (f64::from(key.center[axis]) - centers.min[axis]) * scales[axis];
            bins[axis][(place as usize).min(BINS - 1)].absorb(&own);
        }
    }

    let (mut least_cost, mut best) = (f64::INFINITY, (longest_axis(centers), keys.len() / 2));
    for (axis, bins) in bins.iter().enumerate() {
        let (mut below, mut above) = (Bin::EMPTY, Bin::EMPTY);
        let costs_from_top: [f64; BINS] =
            array::from_fn(|bin| above.absorb(&bins[BINS - 1 - bin]).cost());
        for bin in 0..BINS - 1 {
            let cost = below.absorb(&bins[bin]).cost() + costs_from_top[BINS - 2 - bin];
            if 0.0 < cost && cost < least_cost && (1..keys.len()).contains(&below.count) {
                (least_cost, best) = (cost, (axis, below.count));
            }
        }
    }
    best
}

#[derive(Clone, Copy)]
struct Bin<const D: usize> {
    count: usize,
    extent: Extent<D>,
}

impl<const D: usize> Bin<D> {
    const EMPTY: Self = Self { count: 0, extent: Extent::EMPTY };

    #[inline]
    fn absorb(&mut self, other: &Self) -> &Self {
        *self = Self { count: self.count + other.count, extent: self.extent.with(&other.extent) };
        self
    }

    /// The count times half the area of the box's surface.
    fn cost(&self) -> f64 {
        let sides = minus(&self.extent.max, &self.extent.min);
        let extruded =
            |(area, volume): (f64, f64), side: f64| (area * side + volume, volume * side);
        sides.into_iter().fold((0.0, 1.0), extruded).0 * self.count as f64
    }
}
