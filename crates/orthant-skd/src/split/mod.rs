//! Dividing a node's elements among its children.
//!
//! Every cut falls on a multiple of the leaf size, so all leaves but the last are full, and a leaf's
//! number says where its elements are.
//!
//! The paper cuts along the longest side of the node's box. We take the axis on which the centres
//! spread most: among long parallel elements the two differ, and only the second parts anything.

mod area;
mod cut;
mod kernels;
mod keys;
mod partition;
mod ties;
mod units;

use orthant_geom::Scalar;
use orthant_geom::internal::prefetch;
use smallvec::SmallVec;

use crate::builder::Settings;
use crate::geometry::Coords;
use crate::node::LANES;
use crate::{Element, SplitRule};
use cut::Cutter;
pub(crate) use keys::{Key, into_ids, keys};
pub(crate) use units::weights;

/// Fewer elements than this are not worth handing to another thread.
pub(crate) const LEAST_PER_TASK: usize = 8192;
/// Below this depth the surface-area rule gives way to medians, which bounds the height.
const SURFACE_AREA_DEPTH: usize = 9;

/// With more axes than this, keys are too large to keep dozens of them on the stack.
const MOST_AXES_ON_STACK: usize = 16;

/// How many elements each child takes, in order.
pub(crate) type Shares = SmallVec<[usize; LANES]>;

/// Keys that are still to be divided among the children with these shares.
pub(crate) type Part<'a, const D: usize> = (&'a mut [Key<D>], &'a [usize]);

/// Asks for what a pass over `items` will come to soon. By itself, the processor does not look past
/// the end of a page.
#[inline(always)]
pub(crate) fn prefetch_ahead<V>(items: &[V], index: usize) {
    const BYTES_AHEAD: usize = 2048;
    if let Some(coming) = items.get(index + BYTES_AHEAD / size_of::<V>().max(1)) {
        prefetch(coming);
    }
}

/// Divides the keys of some elements.
pub(crate) struct Splitter<'a, E, const D: usize> {
    pub elements: &'a [E],
    pub settings: &'a Settings,
    /// What a length along each axis is multiplied by, before it is compared with others.
    pub weights: &'a Coords<D>,
}

impl<E, const D: usize> Splitter<'_, E, D> {
    /// Reorders more than a leaf's worth of keys into those of two to eight children. For cuts at
    /// medians it calls `bisect`, which is [`bisect`](Self::bisect) or does the same on several
    /// threads.
    pub fn divide<T: Scalar>(
        &self,
        keys: &mut [Key<D>],
        depth: usize,
        bisect: impl FnOnce(Part<D>),
    ) -> Shares
    where
        E: Element<T, D>,
    {
        let Settings { leaf_size, split_rule, .. } = *self.settings;
        let is_small = keys.len() <= LANES * leaf_size;
        if split_rule == SplitRule::SurfaceArea && depth < SURFACE_AREA_DEPTH && !is_small {
            return area::divide_by_area(self, keys);
        }
        let shares = even_shares(keys.len(), leaf_size);
        bisect((keys, &shares));
        shares
    }

    /// Halves a part until each child has its own keys.
    pub fn bisect<T: Scalar>(&self, part: Part<D>)
    where
        E: Element<T, D>,
    {
        if part.1.len() > 1 {
            self.halve(part).into_iter().for_each(|half| self.bisect(half));
        }
    }

    /// Cuts a part of two or more shares in two.
    #[inline]
    pub fn halve<'a, T: Scalar>(&self, (keys, shares): Part<'a, D>) -> [Part<'a, D>; 2]
    where
        E: Element<T, D>,
    {
        let (first, second) = shares.split_at(shares.len() / 2);
        let (count, vector_level) = (first.iter().sum(), self.settings.vector_level);
        Cutter { centers: &|id| self.center(id), vector_level }.cut(keys, None, count);
        let (low, high) = keys.split_at_mut(count);
        [(low, first), (high, second)]
    }

    fn center<T: Scalar>(&self, id: u32) -> Coords<D>
    where
        E: Element<T, D>,
    {
        keys::center(&self.elements[id as usize].bounds(), self.weights)
    }
}

/// As few children as can hold the elements, with shares as even as leaves the nodes below them
/// full. So a cut is the median, rounded.
pub(crate) fn even_shares(len: usize, leaf_size: usize) -> Shares {
    let (mut unit, mut capacity) = (leaf_size, leaf_size);
    while capacity < len.div_ceil(LANES) {
        (unit, capacity) = (capacity, capacity * LANES);
    }
    if len == capacity * LANES {
        return Shares::from_buf([capacity; LANES]);
    }
    let (children, units) = (len.div_ceil(capacity), len.div_ceil(unit));
    let start = |child: usize| ((child * units).div_ceil(children) * unit).min(len);
    (0..children).map(|child| start(child + 1) - start(child)).collect()
}
