//! The first half of a build: putting the points in the order of the tree.
//!
//! One counting sort by the Z-order of a grid's cells settles as many levels as the grid has. It moves
//! only ids, and the points then follow in one gather. What it leaves is for [`sort_crowds`].

use alloc::vec::Vec;

use fearless_simd::{Level, dispatch};
use orthant_geom::internal::{parallel, simd_level};
use orthant_geom::{Aabb, Cause, Error, Item, Point, Scalar};

use super::LEAST_POINTS_PER_TASK;
use super::counting::{cells_of, grid_levels, sorted_positions};
use super::crowds::sort_crowds;
use crate::builder::Settings;
use crate::kernels::{prefetch, survey};
use crate::tree::{LANES, Place, Points, Quantiser, Span};

/// How many blocks ahead the gather asks for its points.
const GATHER_LEAD: usize = 8;

pub(super) struct Sorted<T> {
    pub points: Points<T>,
    pub len: usize,
    /// Each pass comes before those of its crowded cells, and they before the next cell's. Empty if
    /// all the points fit one leaf.
    pub passes: Vec<Pass<T>>,
}

/// How one span was sorted. A pass with no levels stands for a pile of equal points.
pub(super) struct Pass<T> {
    pub bounds: Aabb<T, 2>,
    pub quantiser: Quantiser,
    /// Where each cell starts in the store, in Z-order, and where the last one ends.
    pub starts: Vec<u32>,
}

impl<T> Pass<T> {
    /// The points of `count` cells from `first`.
    #[inline]
    pub fn span(&self, first: usize, count: usize) -> Span {
        Span::between(self.starts[first], self.starts[first + count])
    }

    /// The cells that need a pass of their own.
    pub fn crowds(&self, bucket_size: usize) -> impl DoubleEndedIterator<Item = Span> {
        let starts = if self.quantiser.levels() > 0 { &self.starts[..] } else { &[] };
        let cells = starts.windows(2).map(|ends| Span::between(ends[0], ends[1]));
        cells.filter(move |span| span.len as usize > bucket_size)
    }
}

/// The grid for so many points in this box.
pub(super) fn fitted_grid<T: Scalar>(
    bounds: &Aabb<T, 2>,
    len: usize,
    settings: Settings,
) -> Quantiser {
    let is_pile = bounds.min() == bounds.max();
    let levels = if is_pile { 0 } else { grid_levels(len, settings.bucket_size) };
    Quantiser::fitted(bounds, levels, settings.aspect)
}

pub(super) fn sort<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    input: &[P],
    settings: Settings,
) -> Result<Sorted<T>, Error> {
    let (len, level) = (input.len(), simd_level(settings.vector_level));
    // There are fewer branches than points, so this keeps every node within a `Place`.
    if len > Place::MAX_NODES {
        return Err(Error::new(Item::Input, Cause::TooMany { limit: Place::MAX_NODES }));
    }
    let bounds = checked_bounds(input, level)?;
    let mut passes = Vec::new();
    let mut ids = match bounds.filter(|_| len > settings.bucket_size) {
        None => (0..len as u32).collect(),
        Some(bounds) => {
            let quantiser = fitted_grid(&bounds, len, settings);
            let (ids, starts) = sorted_positions(&cells_of(input, &quantiser, level), &quantiser);
            passes.push(Pass { bounds, quantiser, starts });
            ids
        }
    };
    // Repeating a real point lets a nearest query read whole blocks without a mask.
    ids.reserve_exact(len.next_multiple_of(LANES) - len);
    ids.resize(len.next_multiple_of(LANES), ids.last().copied().unwrap_or_default());
    let mut points = gather(input, ids)?;
    if let Some(first) = passes.first() {
        passes.extend(sort_crowds(&mut points, first, settings));
    }
    Ok(Sorted { points, len, passes })
}

/// The box round the points, if there are any and all are supported.
fn checked_bounds<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    points: &[P],
    level: Level,
) -> Result<Option<Aabb<T, 2>>, Error> {
    let tasks = points.chunks(parallel::task_len(points.len(), LEAST_POINTS_PER_TASK));
    let surveys = parallel::map(tasks, |points| dispatch!(level, simd => survey(simd, points)));
    if surveys.contains(&None) {
        for (index, &point) in points.iter().enumerate() {
            Point::new(point).validate().map_err(|cause| Error::new(Item::Point(index), cause))?;
        }
    }
    Ok(surveys.into_iter().flatten().reduce(|all, next| all.union(&next)))
}

/// The points are checked again as they are stored, since a conversion need not give the same twice,
/// and a NaN would be sorted for ever.
fn gather<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    input: &[P],
    ids: Vec<u32>,
) -> Result<Points<T>, Error> {
    let mut store = Points::with_ids(ids);
    let (blocks, ids) = store.blocks_and_ids_mut();
    let task_len = parallel::task_len(blocks.len(), LEAST_POINTS_PER_TASK / LANES);
    let tasks = blocks.chunks_mut(task_len).zip(ids.as_chunks::<LANES>().0.chunks(task_len));
    let verdicts = parallel::map(tasks, |(blocks, ids)| {
        let mut are_supported = [true; LANES];
        for (index, [x, y]) in blocks.iter_mut().enumerate() {
            for &id in ids.get(index + GATHER_LEAD).into_iter().flatten() {
                prefetch(input.as_ptr().wrapping_add(id as usize).cast::<u8>());
            }
            for (lane, &id) in ids[index].iter().enumerate() {
                [x[lane], y[lane]] = input[id as usize].into();
            }
            for (lane, is_supported) in are_supported.iter_mut().enumerate() {
                *is_supported &=
                    (x[lane].abs() <= T::MAX_COORDINATE) & (y[lane].abs() <= T::MAX_COORDINATE);
            }
        }
        are_supported == [true; LANES]
    });
    if verdicts.contains(&false) {
        for (id, point) in (0..store.ids.len()).map(|position| store.get(position)) {
            point.validate().map_err(|cause| Error::new(Item::Point(id as usize), cause))?;
        }
    }
    Ok(store)
}
