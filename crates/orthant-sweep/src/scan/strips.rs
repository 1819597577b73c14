//! Cutting the plane into horizontal strips, and listing the segments that reach into each.
//!
//! A segment is native to the strip of its lowest point. Two boxes that meet do so in the strip to
//! which the higher is native, so a pair belongs to the one strip that holds both and to which at
//! least one is native.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use orthant_geom::internal::parallel;
use orthant_geom::{Error, Scalar, Segment};

use super::Level;
use super::grid::Grid;
use super::kernels::CellBox;
use super::sample::{Sample, Spread};
use crate::input::Input;
use crate::keys::{Cells, Extent};

/// Strips that list segments too often are made so many times fewer. Less would take more tries.
const COARSENING: usize = 4;

/// A strip's height in mean heights of a segment. Lower strips list more segments twice, and higher
/// ones offer each segment more neighbours.
const HEIGHT_IN_SEGMENTS: f64 = 6.0;
/// Sparse input has higher strips, up to this many neighbours for a row. A polyline then stays in
/// a strip for longer, and is read from memory in longer runs.
const NEIGHBORS_PER_ROW: f64 = 0.75;
/// No strip is made higher than this for that reason, as it would spill from the cache.
const ROWS_IN_CACHE: f64 = 4_096.0;
/// With fewer segments than this to a strip, setting it up costs more than scanning it.
const LEAST_PER_STRIP: usize = 256;
/// If the segments are in more strips than this on average, the sample misled.
const MOST_LISTINGS: usize = 3;
/// Fewer segments than this are not worth handing to another thread.
const LEAST_PER_TASK: usize = 16_384;

pub(super) struct Strips<'a, T> {
    pub input: Input<'a, T>,
    pub count: usize,
    pub heights: Heights,
    pub along_x: Spread,
    pub level: Level,
    /// For each layer, the lists of each run of its segments.
    lists: Vec<Vec<Lists>>,
}

/// Fine cells of y, of which each strip has a power of two.
#[derive(Clone, Copy)]
pub(super) struct Heights {
    pub cells: Cells,
    shift: u32,
}

impl Heights {
    /// As many cells as an `i32` can number.
    fn new(extent: Extent, strips: u32) -> Self {
        let shift = strips.leading_zeros() - 1;
        Self { cells: extent.cells(strips << shift), shift }
    }

    pub fn floor_of(&self, strip: usize) -> u32 {
        (strip as u32) << self.shift
    }
}

/// The ids in each strip, end to end.
struct Lists {
    ids: Vec<u32>,
    /// Where each strip's ids start, and then where the last one's stop.
    starts: Vec<usize>,
}

/// Why a run of segments was not listed.
enum Refusal {
    Unsupported,
    TooManyListings,
}

impl<'a, T: Scalar> Strips<'a, T> {
    pub fn new(input: Input<'a, T>, level: Level) -> Result<Self, Error> {
        input.check_len()?;
        let sample = Sample::of(input);
        let [along_x, along_y] = sample.spreads();
        let most = (input.len() / LEAST_PER_STRIP).clamp(1, usize::from(u16::MAX));
        let by_height = (HEIGHT_IN_SEGMENTS * along_y.reach).recip();
        let mut count = (by_height as usize).clamp(1, most);
        if count > 1 {
            let by_crowding = (sample.crowding() / NEIGHBORS_PER_ROW).max(ROWS_IN_CACHE.recip());
            count = count.min((by_crowding * input.len() as f64) as usize + 1);
        }
        loop {
            let heights = Heights::new(along_y.extent, count as u32);
            let listed = input
                .layers()
                .iter()
                .map(|layer| list_layer(layer, heights, count, input.len(), level));
            match listed.collect() {
                Ok(lists) => return Ok(Self { input, count, heights, along_x, level, lists }),
                Err(Refusal::Unsupported) => input.check_coordinates()?,
                Err(Refusal::TooManyListings) => count = count.div_ceil(COARSENING),
            }
        }
    }

    /// The ids of one layer's segments in a strip, ascending, in several runs.
    #[inline]
    pub fn ids(&self, layer: usize, strip: usize) -> impl Iterator<Item = &[u32]> {
        let runs = self.lists[layer].iter();
        runs.map(move |lists| &lists.ids[lists.starts[strip]..lists.starts[strip + 1]])
    }

    /// The number of segments in a strip, or 0 if a layer has none there and so no pair is.
    pub fn len(&self, strip: usize) -> usize {
        let len_of = |layer: usize| self.ids(layer, strip).map(<[u32]>::len).sum::<usize>();
        let lens = (0..self.lists.len()).map(len_of);
        if lens.clone().any(|len| len == 0) { 0 } else { lens.sum() }
    }
}

fn list_layer<T: Scalar>(
    layer: &[Segment<T, 2>],
    heights: Heights,
    strips: usize,
    input_len: usize,
    level: Level,
) -> Result<Vec<Lists>, Refusal> {
    let run_len = parallel::task_len(layer.len(), LEAST_PER_TASK);
    let spans = parallel::map(layer.chunks(run_len), |run| Spans::of(run, heights, strips, level));
    let spans: Vec<Spans> = spans.into_iter().collect::<Option<_>>().ok_or(Refusal::Unsupported)?;
    let listings: u64 = spans.iter().flat_map(Spans::lens).map(|len| len as u64).sum();
    if listings > MOST_LISTINGS as u64 * input_len as u64 {
        return Err(Refusal::TooManyListings);
    }
    let first_ids = (0..layer.len() as u32).step_by(run_len);
    Ok(parallel::map(spans.into_iter().zip(first_ids), |(spans, first)| spans.into_lists(first)))
}

/// The first and the last strip of each segment of a run.
struct Spans {
    spans: Vec<[u16; 2]>,
    /// For each strip, how many segments start in it and how many stop.
    tallies: Vec<[u32; 2]>,
}

impl Spans {
    /// `None` if a segment is unsupported.
    fn of<T: Scalar>(
        run: &[Segment<T, 2>],
        heights: Heights,
        strips: usize,
        level: Level,
    ) -> Option<Self> {
        let mut spans =
            Self { spans: Vec::with_capacity(run.len()), tallies: vec![[0; 2]; strips] };
        let grid = Grid { cells: [heights.cells; 2], level };
        grid.visit_boxes(run, |boxes| spans.add(boxes, heights.shift)).ok()?;
        Some(spans)
    }

    fn add(&mut self, boxes: &[CellBox], shift: u32) {
        let tallies = self.tallies.as_mut_slice();
        self.spans.extend(boxes.iter().map(move |&[_, low, _, high]| {
            let [first, last] = [low, high].map(|cell| (cell >> shift) as u16);
            tallies[usize::from(first)][0] += 1;
            tallies[usize::from(last)][1] += 1;
            [first, last]
        }));
    }

    /// How many of the segments are in each strip.
    fn lens(&self) -> impl Iterator<Item = usize> {
        self.tallies.iter().scan(0, |present, &[starting, stopping]| {
            let len = *present + starting as usize;
            *present = len - stopping as usize;
            Some(len)
        })
    }

    fn into_lists(self, first_id: u32) -> Lists {
        // Each strip's start is kept one place on, where filling the strip moves it to the next's.
        let (mut starts, mut total) = (vec![0], 0);
        starts.extend(self.lens().map(|len| {
            let next = total + len;
            mem::replace(&mut total, next)
        }));
        let mut ids = vec![0; total];
        let (cursors, listed) = (&mut starts[1..], ids.as_mut_slice());
        for (id, [first, last]) in (first_id..).zip(self.spans) {
            let mut list = |strip: u16| {
                let cursor = &mut cursors[usize::from(strip)];
                listed[mem::replace(cursor, *cursor + 1)] = id;
            };
            list(last);
            (first..last).for_each(list);
        }
        Lists { ids, starts }
    }
}
