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

use crate::edge::Edge;
use crate::input::{Input, is_supported};
use crate::keys::{Cells, Extent, sample};

/// A strip's height in mean heights of a segment. Lower strips list more segments twice, and higher
/// ones offer each segment more neighbours.
const HEIGHT_IN_SEGMENTS: f64 = 6.0;
/// With fewer segments than this to a strip, setting it up costs more than scanning it.
const LEAST_PER_STRIP: usize = 256;
/// If the segments are in more strips than this on average, the sample misled.
const MOST_LISTINGS: usize = 3;
/// Fewer segments than this are not worth handing to another thread.
const LEAST_PER_TASK: usize = 16_384;

pub(super) struct Strips<'a, T> {
    pub input: Input<'a, T>,
    pub count: usize,
    pub levels: Levels,
    pub x_extent: Extent,
    /// The mean width of a segment, as a share of `x_extent`.
    pub mean_reach: f64,
    /// For each layer, the lists of each run of its segments.
    lists: Vec<Vec<Lists>>,
}

/// Fine cells of y, of which each strip has a power of two.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    pub cells: Cells,
    shift: u32,
}

impl Levels {
    /// As many cells as an `i32` can number.
    fn new(extent: Extent, strips: u32) -> Self {
        let shift = strips.leading_zeros() - 1;
        Self { cells: extent.cells(strips << shift), shift }
    }

    #[inline]
    fn strip_of(&self, y: f64) -> u32 {
        self.cells.of(y) >> self.shift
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
    pub fn new(input: Input<'a, T>) -> Result<Self, Error> {
        input.check_len()?;
        let sampled = input.layers().iter().flat_map(|layer| sample(layer));
        let edges: Vec<Edge> = sampled.filter(|one| is_supported(one)).map(Edge::new).collect();
        let (x_extent, mean_reach) = spread(&edges, 0);
        let (y_extent, mean_height) = spread(&edges, 1);
        let most = (input.len() / LEAST_PER_STRIP).clamp(1, usize::from(u16::MAX));
        let mut count = (((HEIGHT_IN_SEGMENTS * mean_height).recip()) as usize).clamp(1, most);
        loop {
            let levels = Levels::new(y_extent, count as u32);
            let listed =
                input.layers().iter().map(|layer| list_layer(layer, levels, count, input.len()));
            match listed.collect() {
                Ok(lists) => return Ok(Self { input, count, levels, x_extent, mean_reach, lists }),
                Err(Refusal::Unsupported) => input.check_coordinates()?,
                Err(Refusal::TooManyListings) => count = count.div_ceil(4),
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

/// The extent of the edges along an axis, and the mean share of it that one covers.
fn spread(edges: &[Edge], axis: usize) -> (Extent, f64) {
    let extent =
        Extent::of(edges.iter().flat_map(|edge| [edge.start[axis], edge.end[axis]]).collect());
    // Where the extent has no length, `min` drops the NaN.
    let share = |edge: &Edge| ((edge.end[axis] - edge.start[axis]).abs() / extent.length).min(1.0);
    (extent, edges.iter().map(share).sum::<f64>() / edges.len().max(1) as f64)
}

fn list_layer<T: Scalar>(
    layer: &[Segment<T, 2>],
    levels: Levels,
    strips: usize,
    input_len: usize,
) -> Result<Vec<Lists>, Refusal> {
    let run_len = parallel::task_len(layer.len(), LEAST_PER_TASK);
    let spans = parallel::map(layer.chunks(run_len), |run| Spans::of(run, levels, strips));
    let spans: Vec<Spans> = spans.into_iter().collect::<Option<_>>().ok_or(Refusal::Unsupported)?;
    let listings = spans.iter().fold(0, |sum: u64, spans| sum + spans.listings);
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
    listings: u64,
}

impl Spans {
    /// `None` if a segment is unsupported.
    fn of<T: Scalar>(run: &[Segment<T, 2>], levels: Levels, strips: usize) -> Option<Self> {
        let mut all_supported = true;
        let span = |segment: &Segment<T, 2>| {
            all_supported &= is_supported(segment);
            let (one, other) = (
                levels.strip_of(segment.start().y().into()),
                levels.strip_of(segment.end().y().into()),
            );
            [one.min(other) as u16, one.max(other) as u16]
        };
        let spans: Vec<[u16; 2]> = run.iter().map(span).collect();
        let (mut tallies, mut listings) = (vec![[0; 2]; strips], 0);
        for &[first, last] in &spans {
            tallies[usize::from(first)][0] += 1;
            tallies[usize::from(last)][1] += 1;
            listings += u64::from(last - first) + 1;
        }
        all_supported.then_some(Self { spans, tallies, listings })
    }

    fn into_lists(self, first_id: u32) -> Lists {
        // Each strip's start is kept one place on, where filling the strip moves it to the next's.
        let (mut starts, mut present, mut total) = (vec![0], 0, 0);
        starts.extend(self.tallies.iter().map(|&[starting, stopping]| {
            let len = present + starting as usize;
            present = len - stopping as usize;
            let next = total + len;
            mem::replace(&mut total, next)
        }));
        let mut ids = vec![0; total];
        for (id, [first, last]) in (first_id..).zip(self.spans) {
            for cursor in &mut starts[usize::from(first) + 1..usize::from(last) + 2] {
                ids[*cursor] = id;
                *cursor += 1;
            }
        }
        Lists { ids, starts }
    }
}
