//! Dividing a node's elements among its children.
//!
//! Every cut falls on a multiple of the leaf size, so all leaves but the last are full, and a leaf's
//! number says where its elements are.
//!
//! The paper cuts along the longest side of the node's box. We take the axis on which the centres
//! spread most: among long parallel elements the two differ, and only the second parts anything.

use alloc::vec::Vec;
use core::array;
use core::cmp::Ordering;

use orthant_geom::internal::parallel;
use orthant_geom::{Error, Scalar};
use smallvec::{SmallVec, smallvec};

use crate::builder::{Settings, check_all, checked_bounds};
use crate::geometry::{Extent, minus, widen};
use crate::node::LANES;
use crate::{Element, SplitRule};

/// Fewer elements than this are not worth handing to another thread.
pub(crate) const LEAST_PER_TASK: usize = 8192;
/// Below this depth the surface-area rule gives way to medians, which bounds the height.
const SURFACE_AREA_DEPTH: usize = 9;
/// Places at which the surface-area rule tries a cut. More are slower and hardly better.
const BINS: usize = 16;

/// An element while it is being put in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key<T, const D: usize> {
    center: [T; D],
    pub id: u32,
}

/// How many elements each child takes, in order.
pub(crate) type Shares = SmallVec<[usize; LANES]>;

/// The key of each element, or what is wrong with the first that has none.
pub(crate) fn keys<T: Scalar, const D: usize>(
    elements: &[impl Element<T, D> + Sync],
) -> Result<Vec<Key<T, D>>, Error> {
    const REFUSED: u32 = u32::MAX;
    let keys = parallel::tabulate(elements.len(), LEAST_PER_TASK, |index| {
        match checked_bounds(&elements[index]) {
            Ok(bounds) => Key { center: bounds.center().coords(), id: index as u32 },
            Err(_) => Key { center: [T::zero(); D], id: REFUSED },
        }
    });
    if keys.iter().any(|key| key.id == REFUSED) {
        check_all(elements)?;
    }
    Ok(keys)
}

/// Reorders more than a leaf's worth of keys into those of two to eight children.
pub(crate) fn divide<T: Scalar, const D: usize>(
    keys: &mut [Key<T, D>],
    elements: &[impl Element<T, D>],
    settings: &Settings,
    depth: usize,
) -> Shares {
    let is_small = keys.len() <= LANES * settings.leaf_size;
    if settings.split_rule == SplitRule::SurfaceArea && depth < SURFACE_AREA_DEPTH && !is_small {
        return divide_by_area(keys, elements, settings.leaf_size);
    }
    let shares = even_shares(keys.len(), settings.leaf_size);
    bisect(keys, &shares);
    shares
}

/// As few children as can hold the elements, with shares as even as leaves the nodes below them
/// full. So a cut is the median, rounded.
fn even_shares(len: usize, leaf_size: usize) -> Shares {
    let (mut unit, mut capacity) = (leaf_size, leaf_size);
    while capacity < len.div_ceil(LANES) {
        (unit, capacity) = (capacity, capacity * LANES);
    }
    let (children, units) = (len.div_ceil(capacity), len.div_ceil(unit));
    let start = |child: usize| ((child * units).div_ceil(children) * unit).min(len);
    (0..children).map(|child| start(child + 1) - start(child)).collect()
}

fn bisect<T: Scalar, const D: usize>(keys: &mut [Key<T, D>], shares: &[usize]) {
    if shares.len() > 1 {
        let (first, second) = shares.split_at(shares.len() / 2);
        let (low, high) = cut(keys, longest_axis(&spread(keys)), first.iter().sum());
        bisect(low, first);
        bisect(high, second);
    }
}

/// The `count` keys that are lowest on an axis, and the others.
fn cut<T: Scalar, const D: usize>(
    keys: &mut [Key<T, D>],
    axis: usize,
    count: usize,
) -> (&mut [Key<T, D>], &mut [Key<T, D>]) {
    let axis = axis.min(D - 1);
    keys.select_nth_unstable_by(count, |a, b| {
        a.center[axis].partial_cmp(&b.center[axis]).unwrap_or(Ordering::Equal)
    });
    keys.split_at_mut(count)
}

/// The box of the centres.
fn spread<T: Scalar, const D: usize>(keys: &[Key<T, D>]) -> Extent<D> {
    Extent::union(keys.iter().map(|key| Extent::around(&[widen(key.center)])))
}

fn longest_axis<const D: usize>(extent: &Extent<D>) -> usize {
    let sides = minus(&extent.max, &extent.min);
    (1..D).fold(0, |longest, axis| if sides[axis] > sides[longest] { axis } else { longest })
}

/// Cuts the most populous part in two, until there are eight or each fits one node of leaves.
fn divide_by_area<T: Scalar, const D: usize>(
    keys: &mut [Key<T, D>],
    elements: &[impl Element<T, D>],
    leaf_size: usize,
) -> Shares {
    let mut shares: Shares = smallvec![keys.len()];
    while shares.len() < LANES {
        let largest = (0..shares.len()).max_by_key(|&part| shares[part]).unwrap_or(0);
        let (start, len) = (shares[..largest].iter().sum::<usize>(), shares[largest]);
        if len <= LANES * leaf_size {
            break;
        }
        let part = &mut keys[start..start + len];
        let (axis, count) = cheapest_cut(part, elements);
        let count =
            ((count + leaf_size / 2) / leaf_size).clamp(1, (len - 1) / leaf_size) * leaf_size;
        cut(part, axis, count);
        shares[largest] = count;
        shares.insert(largest + 1, len - count);
    }
    shares
}

/// The axis, and how many keys lie below the cut. It is the median if no cut parts the centres.
fn cheapest_cut<T: Scalar, const D: usize>(
    keys: &[Key<T, D>],
    elements: &[impl Element<T, D>],
) -> (usize, usize) {
    let centers = spread(keys);
    let scales = minus(&centers.max, &centers.min).map(|side| BINS as f64 / side);
    let mut bins = [[Bin::EMPTY; BINS]; D];
    for key in keys {
        let own = Bin { count: 1, extent: Extent::of(&elements[key.id as usize].bounds()) };
        for axis in 0..D {
            let place = (key.center[axis].into() - centers.min[axis]) * scales[axis];
            bins[axis][(place as usize).min(BINS - 1)].absorb(&own);
        }
    }

    let (mut least_cost, mut best) = (f64::INFINITY, (longest_axis(&centers), keys.len() / 2));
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
        let face = |across: usize| {
            (0..D).filter(|&axis| axis != across).map(|axis| sides[axis]).product::<f64>()
        };
        (0..D).map(face).sum::<f64>() * self.count as f64
    }
}
