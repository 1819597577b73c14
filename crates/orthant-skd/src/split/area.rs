//! The surface-area rule: cuts where the halves' boxes are cheapest to search.
//!
//! It looks only at the three axes on which the centres spread most. Pricing a cut on every axis by
//! a box with every side would take the square of the dimension.

use core::array;

use orthant_geom::Scalar;
use smallvec::smallvec;

use super::cut::Cutter;
use super::keys::Key;
use super::{Shares, Splitter};
use crate::Element;
use crate::builder::Settings;
use crate::geometry::{Extent, minus};
use crate::node::LANES;

/// Places at which a cut is tried. More are slower and hardly better.
const BINS: usize = 16;
const MOST_AXES: usize = 3;

/// Cuts the most populous part in two, until there are eight or each fits one node of leaves.
#[inline(never)]
pub(super) fn divide_by_area<T: Scalar, const D: usize>(
    splitter: &Splitter<impl Element<T, D>, D>,
    keys: &mut [Key<D>],
) -> Shares {
    let Settings { leaf_size, vector_level, .. } = *splitter.settings;
    let cutter = Cutter { centers: &|id| splitter.center(id), vector_level };
    let mut shares: Shares = smallvec![keys.len()];
    while shares.len() < LANES {
        let largest = (0..shares.len()).max_by_key(|&part| shares[part]).unwrap_or(0);
        let (start, len) = (shares[..largest].iter().sum::<usize>(), shares[largest]);
        if len <= LANES * leaf_size {
            break;
        }
        let part = &mut keys[start..start + len];
        let centers = cutter.spread(part);
        let (axis, count) = cheapest_cut(splitter, part, &centers);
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
    splitter: &Splitter<impl Element<T, D>, D>,
    keys: &[Key<D>],
    centers: &Extent<D>,
) -> (usize, usize) {
    let sides = minus(&centers.max, &centers.min);
    let mut by_spread: [usize; D] = array::from_fn(|axis| axis);
    by_spread.sort_unstable_by(|&a, &b| sides[b].total_cmp(&sides[a]).then(a.cmp(&b)));
    let axes = &by_spread[..D.min(MOST_AXES)];

    let scales = sides.map(|side| BINS as f64 / side);
    let mut bins = [[Bin::EMPTY; BINS]; MOST_AXES];
    for key in keys {
        let bounds = splitter.elements[key.id as usize].bounds();
        let (min, max, mut own) = (bounds.min(), bounds.max(), Bin { count: 1, ..Bin::EMPTY });
        for (slot, &axis) in axes.iter().enumerate() {
            own.extent.min[slot] = min[axis].into() * splitter.weights[axis];
            own.extent.max[slot] = max[axis].into() * splitter.weights[axis];
        }
        for (bins, &axis) in bins.iter_mut().zip(axes) {
            let place = (f64::from(key.center[axis]) - centers.min[axis]) * scales[axis];
            bins[(place as usize).min(BINS - 1)].absorb(&own);
        }
    }

    let (mut least_cost, mut best) = (f64::INFINITY, (axes[0], keys.len() / 2));
    for (bins, &axis) in bins.iter().zip(axes) {
        let (mut below, mut above) = (Bin::EMPTY, Bin::EMPTY);
        let costs_from_top: [f64; BINS] =
            array::from_fn(|bin| above.absorb(&bins[BINS - 1 - bin]).cost(axes.len()));
        for bin in 0..BINS - 1 {
            let cost = below.absorb(&bins[bin]).cost(axes.len()) + costs_from_top[BINS - 2 - bin];
            if 0.0 < cost && cost < least_cost && (1..keys.len()).contains(&below.count) {
                (least_cost, best) = (cost, (axis, below.count));
            }
        }
    }
    best
}

/// Some elements, and their box on the axes that are looked at.
#[derive(Clone, Copy)]
struct Bin {
    count: usize,
    extent: Extent<MOST_AXES>,
}

impl Bin {
    const EMPTY: Self = Self { count: 0, extent: Extent::EMPTY };

    #[inline]
    fn absorb(&mut self, other: &Self) -> &Self {
        *self = Self { count: self.count + other.count, extent: self.extent.with(&other.extent) };
        self
    }

    /// The count times half the area of the box's surface, on so many axes.
    fn cost(&self, axes: usize) -> f64 {
        let sides = minus(&self.extent.max, &self.extent.min);
        let extruded =
            |(area, volume): (f64, f64), side: f64| (area * side + volume, volume * side);
        sides.into_iter().take(axes).fold((0.0, 1.0), extruded).0 * self.count as f64
    }
}
