//! What stands for an element while it is put in order: its centre in `f32`, and its id.
//!
//! The keys of one node are in one frame, which suits most of them. Once cuts have parted off a
//! cluster that this frame blurs, its keys are made afresh.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array;

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Error, Item, Scalar};
use smallvec::SmallVec;

use super::{LEAST_PER_TASK, MOST_AXES_ON_STACK, prefetch_ahead};
use crate::Element;
use crate::admit::checked_bounds;
use crate::frame::Frame;
use crate::geometry::{Coords, Extent, greater, lesser, magnitude, minus, widen};

/// Keys are made so many at a time, with one box for them all.
const LARGE_BATCH: usize = 64;
/// The same, where keys are large.
const SMALL_BATCH: usize = 1;
/// How many centres are asked where most are, and whether they differ at all.
const SAMPLE: usize = 9;
/// Keys are drawn in to this distance, so that their differences are finite.
const FARTHEST: f64 = 1e37;
/// Closer centres are scaled as if they were this far apart, so that the scale is finite.
const LEAST_DISTANCE: f64 = 1e-300;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(crate) struct Key<const D: usize> {
    pub(super) center: [f32; D],
    pub id: u32,
}

/// Gives the centre of the element with an id, at full precision.
pub(super) type Centers<'a, const D: usize> = &'a dyn Fn(u32) -> Coords<D>;

impl<const D: usize> Key<D> {
    #[inline(always)]
    fn new(frame: &Frame<D>, center: &Coords<D>, id: u32) -> Self {
        let local = |axis| lesser(FARTHEST, greater(-FARTHEST, frame.precise(axis, center[axis])));
        Self { center: array::from_fn(|axis| local(axis) as f32), id }
    }
}

#[inline(always)]
pub(super) fn center<T: Scalar, const D: usize>(
    bounds: &Aabb<T, D>,
    weights: &Coords<D>,
) -> Coords<D> {
    let center = widen(bounds.center());
    array::from_fn(|axis| center[axis] * weights[axis])
}

/// The key of each element and the box of all, or what is wrong with the first that has no key.
pub(crate) fn keys<T: Scalar, const D: usize>(
    elements: &[impl Element<T, D> + Sync],
    weights: &Coords<D>,
) -> Result<(Vec<Key<D>>, Extent<D>), Error> {
    let checked_center =
        |index: usize| checked_bounds(&elements[index]).map_or([0.0; D], |it| center(&it, weights));
    let frame = frame_for(elements.len(), &checked_center);
    let frame = &frame.unwrap_or(Frame { origin: [0.0; D], scale: 1.0 });
    if const { D <= MOST_AXES_ON_STACK } {
        keys_in_batches::<T, D, LARGE_BATCH>(elements, weights, frame)
    } else {
        keys_in_batches::<T, D, SMALL_BATCH>(elements, weights, frame)
    }
}

fn keys_in_batches<T: Scalar, const D: usize, const BATCH: usize>(
    elements: &[impl Element<T, D> + Sync],
    weights: &Coords<D>,
    frame: &Frame<D>,
) -> Result<(Vec<Key<D>>, Extent<D>), Error> {
    let batch_count = elements.len().div_ceil(BATCH);
    let (batches, extents) =
        parallel::tabulate_both(batch_count, LEAST_PER_TASK / BATCH, &|batch| {
            let (mut keys, mut all) = ([Key { center: [0.0; D], id: 0 }; BATCH], Extent::EMPTY);
            for (key, index) in keys.iter_mut().zip(batch * BATCH..elements.len()) {
                prefetch_ahead(elements, index);
                let bounds = match checked_bounds(&elements[index]) {
                    Ok(bounds) => bounds,
                    Err(cause) => {
                        return (keys, Err(Box::new(Error::new(Item::Element(index), cause))));
                    }
                };
                *key = Key::new(frame, &center(&bounds, weights), index as u32);
                all = all.with(&Extent::of(&bounds));
            }
            (keys, Ok(all))
        });
    let mut whole = Extent::EMPTY;
    for extent in &extents {
        whole = whole.with(extent.as_ref().map_err(|error| **error)?);
    }
    let mut keys = batches.into_flattened();
    keys.truncate(elements.len());
    Ok((keys, whole))
}

pub(crate) fn into_ids<const D: usize>(keys: Vec<Key<D>>) -> Vec<u32> {
    parallel::tabulate(keys.len(), LEAST_PER_TASK, |slot| keys[slot].id)
}

/// Moves the keys to a frame that suits them, unless they seem to be copies of one centre.
#[cold]
pub(super) fn refresh<const D: usize>(keys: &mut [Key<D>], centers: Centers<D>) {
    if let Some(frame) = frame_for(keys.len(), &|index| centers(keys[index].id)) {
        keys.iter_mut().for_each(|key| *key = Key::new(&frame, &centers(key.id), key.id));
    }
}

/// Positions below `len` that spread evenly, and fall in step with no period of the input.
#[inline(always)]
pub(super) fn scattered(turn: usize, len: usize) -> usize {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    ((u64::from((turn as u32 + 1).wrapping_mul(GOLDEN_RATIO)) * len as u64) >> 32) as usize
}

/// The origin and the unit are medians of a sample, so that an outlier cannot draw them away.
/// `None` if the sample is all in one place.
fn frame_for<const D: usize>(len: usize, center: &dyn Fn(usize) -> Coords<D>) -> Option<Frame<D>> {
    let sample: Vec<Coords<D>> =
        (0..SAMPLE.min(len)).map(|turn| center(scattered(turn, len))).collect();
    let origin: Coords<D> =
        array::from_fn(|axis| median(sample.iter().map(|center| center[axis])).unwrap_or(0.0));
    let distances = sample.iter().map(|center| magnitude(&minus(center, &origin)));
    let unit = median(distances.filter(|&distance| distance > 0.0))?;
    // An origin that is near zero gains no digits, and loses those of centres that crowd towards zero.
    let origin = origin.map(|part| if part.abs() <= 2.0 * unit { 0.0 } else { part });
    Some(Frame { origin, scale: 1.0 / greater(LEAST_DISTANCE, unit) })
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: SmallVec<[f64; SAMPLE]> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
