//! The first half of a build: putting the points in the order of the tree.
//!
//! One counting sort by the Z-order of a grid's cells settles as many levels as the grid has. A cell
//! left with more than a bucket is sorted again by a grid fitted to its own points, so an outlier
//! costs one pass rather than all the resolution. Only ids move until the order is final.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use fearless_simd::dispatch;
use orthant_geom::internal::{parallel, simd_level};
use orthant_geom::{Aabb, Cause, Error, Item, Point, Scalar};

use crate::builder::Settings;
use crate::tree::{LANES, Place, Points, Quantiser, Span};

/// A grid's cells average at most a bucket over this. Finer cells spare small queries from testing
/// points, and cost eight bytes each.
const CELLS_PER_BUCKET: usize = 4;
/// More levels in a pass would push its counters out of the cache.
const MAX_GRID_LEVELS: u32 = 10;
/// A pass stalls if it leaves over half its points in one cell. Once stalls outnumber other passes
/// by this many, the next pass splits at the median. Points at ever smaller scales would otherwise
/// take a pass for each scale.
const MAX_STALLS: u8 = 2;
/// Fewer points than this are not worth handing to another thread.
const LEAST_POINTS_PER_TASK: usize = 1 << 14;

pub(super) struct Sorted<T> {
    pub points: Points<T>,
    pub len: usize,
    /// Each pass comes before those of its crowded cells. Empty if all the points fit one leaf.
    pub passes: Vec<Pass>,
}

/// How one span was sorted. A pass with no levels stands for a pile of equal points.
pub(super) struct Pass {
    pub quantiser: Quantiser,
    /// Where each cell starts in the store, in Z-order, and where the last one ends.
    pub starts: Vec<u32>,
    /// The pass of its first crowded cell. Those of the others follow.
    pub first_nested: usize,
    stalls: u8,
}

impl Pass {
    /// The points of `count` cells from `first`.
    pub fn span(&self, first: usize, count: usize) -> Span {
        Span { start: self.starts[first], len: self.starts[first + count] - self.starts[first] }
    }

    fn crowds(&self, bucket_size: usize) -> impl Iterator<Item = Crowd> {
        let whole = self.span(0, self.quantiser.cell_count());
        let cells = (0..self.quantiser.cell_count()).map(|cell| self.span(cell, 1));
        let is_crowd = move |span: &Span| span.len as usize > bucket_size;
        cells.filter(is_crowd).filter(|_| self.quantiser.levels() > 0).map(move |span| Crowd {
            span,
            stalls: if span.len > whole.len / 2 {
                self.stalls + 1
            } else {
                self.stalls.saturating_sub(1)
            },
        })
    }
}

/// A span that has yet to be sorted.
#[derive(Clone, Copy)]
struct Crowd {
    span: Span,
    stalls: u8,
}

pub(super) fn sort<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    input: &[P],
    settings: Settings,
) -> Result<Sorted<T>, Error> {
    // There are fewer branches than points, so this keeps every node within a `Place`.
    if input.len() > Place::MAX_NODES {
        return Err(Error::new(Item::Input, Cause::TooMany { limit: Place::MAX_NODES }));
    }
    let bounds = checked_bounds(input)?;
    let mut ids = vec![0; input.len().next_multiple_of(LANES)];
    let (order, padding) = ids.split_at_mut(input.len());

    let mut passes = Vec::new();
    match bounds.filter(|_| input.len() > settings.bucket_size) {
        None => order.iter_mut().zip(0..).for_each(|(slot, id)| *slot = id),
        Some(bounds) => {
            let all = Crowd { span: Span { start: 0, len: input.len() as u32 }, stalls: 0 };
            passes.push(sort_crowd(input, &bounds, all, settings, 0.., order));
            sort_nested(input, settings, &mut passes, order);
        }
    }
    // Repeating a real point lets a nearest query read whole blocks without a mask.
    padding.fill(order.last().copied().unwrap_or_default());
    Ok(Sorted { points: gather(input, ids), len: input.len(), passes })
}

/// Sorts the crowded cells of the last pass, then theirs, until there are none.
fn sort_nested<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    input: &[P],
    settings: Settings,
    passes: &mut Vec<Pass>,
    order: &mut [u32],
) {
    let mut done = 0;
    while done < passes.len() {
        let (mut crowds, next) = (Vec::new(), passes.len());
        for pass in &mut passes[done..] {
            pass.first_nested = next + crowds.len();
            crowds.extend(pass.crowds(settings.bucket_size));
        }
        done = next;

        let (mut rest, mut rest_start) = (&mut *order, 0);
        let tasks = crowds.into_iter().map(|crowd| {
            let positions = crowd.span.positions();
            let from_crowd = &mut mem::take(&mut rest)[positions.start - rest_start..];
            let ids;
            (ids, rest) = from_crowd.split_at_mut(positions.len());
            rest_start = positions.end;
            (crowd, ids)
        });
        let sort_one = |(crowd, ids): (Crowd, &mut [u32])| {
            let points: Vec<[T; 2]> = ids.iter().map(|&id| input[id as usize].into()).collect();
            sort_crowd(&points, &survey(&points).0, crowd, settings, ids.to_vec(), ids)
        };
        match input.len() > LEAST_POINTS_PER_TASK {
            true => passes.extend(parallel::map(tasks, sort_one)),
            false => passes.extend(tasks.map(sort_one)),
        }
    }
}

/// Writes `ids`, which belong to `points`, into `order` by the cells of a grid that suits them.
fn sort_crowd<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    points: &[P],
    bounds: &Aabb<T, 2>,
    crowd: Crowd,
    settings: Settings,
    ids: impl IntoIterator<Item = u32>,
    order: &mut [u32],
) -> Pass {
    let quantiser = if bounds.min() == bounds.max() {
        Quantiser::fitted(bounds, 0)
    } else if crowd.stalls >= MAX_STALLS {
        Quantiser::about([0, 1].map(|axis| median_pivot(points, axis, bounds.max()[axis].into())))
    } else {
        Quantiser::fitted(bounds, grid_levels(points.len(), settings.bucket_size))
    };
    let mut starts = counting_sort(points, &quantiser, settings, ids, order);
    starts.iter_mut().for_each(|start| *start += crowd.span.start);
    Pass { quantiser, starts, first_nested: 0, stalls: crowd.stalls.min(MAX_STALLS) }
}

pub(crate) fn grid_levels(points: usize, bucket_size: usize) -> u32 {
    let cells = points.div_ceil(bucket_size.div_ceil(CELLS_PER_BUCKET));
    cells.next_power_of_two().ilog2().div_ceil(2).clamp(1, MAX_GRID_LEVELS)
}

/// The median along an axis, lowered if nothing would lie above it.
fn median_pivot<T: Scalar, P: Into<[T; 2]> + Copy>(points: &[P], axis: usize, max: f64) -> f64 {
    let mut values: Vec<f64> = points.iter().map(|&point| point.into()[axis].into()).collect();
    let middle = (values.len() - 1) / 2;
    values.select_nth_unstable_by(middle, f64::total_cmp).1.min(max.next_down())
}

/// A stable sort of `items`, one for each point, by the points' cells in Z-order. Returns where each
/// cell starts in `sorted`, and where the last one ends.
pub(crate) fn counting_sort<T: Scalar, P: Into<[T; 2]> + Copy + Sync, I>(
    points: &[P],
    quantiser: &Quantiser,
    settings: Settings,
    items: impl IntoIterator<Item = I>,
    sorted: &mut [I],
) -> Vec<u32> {
    let mut keys = vec![0; points.len()];
    let task_len = parallel::task_len(points.len(), LEAST_POINTS_PER_TASK);
    parallel::map(points.chunks(task_len).zip(keys.chunks_mut(task_len)), |(points, keys)| {
        dispatch!(simd_level(settings.vector_level), _ => write_keys(points, *quantiser, keys));
    });

    // Cell `c` is counted two places up and filled through the place above it, which leaves the
    // starts where they belong.
    let mut starts = vec![0u32; quantiser.cell_count() + 2];
    for &key in &keys {
        starts[key as usize + 2] += 1;
    }
    for cell in 2..starts.len() {
        starts[cell] += starts[cell - 1];
    }
    for (&key, item) in keys.iter().zip(items) {
        let next = &mut starts[key as usize + 1];
        sorted[*next as usize] = item;
        *next += 1;
    }
    starts.pop();
    starts
}

/// A plain loop, which the compiler turns into vectors of the caller's level.
#[inline(always)]
fn write_keys<T: Scalar, P: Into<[T; 2]> + Copy>(points: &[P], grid: Quantiser, keys: &mut [u32]) {
    for (key, &point) in keys.iter_mut().zip(points) {
        *key = grid.z_order(Point::new(point));
    }
}

/// The box round the points, if there are any and all are supported.
fn checked_bounds<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    points: &[P],
) -> Result<Option<Aabb<T, 2>>, Error> {
    let task_len = parallel::task_len(points.len(), LEAST_POINTS_PER_TASK);
    let surveys = parallel::map(points.chunks(task_len), survey);
    if surveys.iter().any(|&(_, all_supported)| !all_supported) {
        for (index, &point) in points.iter().enumerate() {
            Point::new(point).validate().map_err(|cause| Error::new(Item::Point(index), cause))?;
        }
    }
    Ok(surveys.into_iter().map(|(bounds, _)| bounds).reduce(|all, next| all.union(&next)))
}

/// The box round one point or more, and whether every coordinate is supported.
fn survey<T: Scalar, P: Into<[T; 2]> + Copy>(points: &[P]) -> (Aabb<T, 2>, bool) {
    let (mut min, mut max) = ([T::infinity(); 2], [T::neg_infinity(); 2]);
    let mut all_supported = true;
    for &point in points {
        for (axis, value) in point.into().into_iter().enumerate() {
            min[axis] = if min[axis] < value { min[axis] } else { value };
            max[axis] = if max[axis] > value { max[axis] } else { value };
            all_supported &= value.abs() <= T::MAX_COORDINATE;
        }
    }
    (Aabb::new(min, max), all_supported)
}

fn gather<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(input: &[P], ids: Vec<u32>) -> Points<T> {
    let mut store = Points::with_ids(ids);
    let (blocks, ids) = store.blocks_and_ids_mut();
    let task_len = parallel::task_len(blocks.len(), LEAST_POINTS_PER_TASK / LANES);
    let tasks = blocks.chunks_mut(task_len).zip(ids.as_chunks::<LANES>().0.chunks(task_len));
    parallel::map(tasks, |(blocks, ids)| {
        for ([x, y], ids) in blocks.iter_mut().zip(ids) {
            for (lane, &id) in ids.iter().enumerate() {
                [x[lane], y[lane]] = input[id as usize].into();
            }
        }
    });
    store
}
