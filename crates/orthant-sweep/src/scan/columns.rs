//! One strip's boxes, rounded to cells, sorted by their left sides and laid out for vectors.

use alloc::vec::Vec;

use orthant_geom::internal::prefetch_line;
use orthant_geom::{Scalar, Segment};

use super::grid::{Grid, widened};
use super::kernels::{CellBox, Ends, LANES};
use super::strips::Strips;
use crate::radix::{Keyed, Sorter, digit_bits};

/// With two digits, a strip of n segments has up to n² cells along x.
const DIGITS: usize = 2;
/// How many of the following rows are compared with eight rows at once.
pub(super) const NEAR: usize = 16;
/// How many segments ahead memory is asked for, which is further than the processor looks.
const PREFETCH_AHEAD: usize = 96;
/// Lets a vector be read from anywhere near a row.
const PADDING: usize = NEAR + LANES;

/// One layer's segments in a strip, sorted. Padding follows them, with boxes that meet nothing.
#[derive(Default)]
pub(super) struct Columns {
    pub len: usize,
    pub sides: [Vec<i32>; 4],
    pub ends: Vec<Ends>,
    pub ids: Vec<u32>,
}

/// A strip that is ready to scan.
pub(super) struct Strip<'a> {
    pub layers: &'a [Columns],
    /// Its lowest cell of y. Only a box that is not native reaches lower.
    pub floor: i32,
}

/// The buffers in which one strip after another is laid out.
#[derive(Default)]
pub(super) struct Loader {
    /// The strip that is in `layers`.
    loaded: Option<usize>,
    layers: [Columns; 2],
    unsorted: Unsorted,
    sorter: Sorter,
}

#[derive(Default)]
struct Unsorted {
    ids: Vec<u32>,
    ends: Vec<Ends>,
    boxes: Vec<CellBox>,
    order: Vec<Keyed>,
}

impl Loader {
    pub fn load<T: Scalar>(&mut self, strips: &Strips<'_, T>, strip: usize) -> Strip<'_> {
        if self.loaded.replace(strip) != Some(strip) {
            self.lay_out(strips, strip);
        }
        let layers = &self.layers[..strips.input.layers().len()];
        Strip { layers, floor: strips.heights.floor_of(strip) as i32 }
    }

    fn lay_out<T: Scalar>(&mut self, strips: &Strips<'_, T>, strip: usize) {
        let bits = digit_bits(strips.len(strip));
        let cells =
            [strips.along_x.extent.cells(1 << (DIGITS as u32 * bits)), strips.heights.cells];
        for (layer, segments) in strips.input.layers().iter().enumerate() {
            self.unsorted.ids.clear();
            strips.ids(layer, strip).for_each(|ids| self.unsorted.ids.extend_from_slice(ids));
            self.unsorted.gather(segments);
            self.unsorted.round_boxes(Grid { cells, level: strips.level });
            self.sorter.sort::<DIGITS>(&mut self.unsorted.order, bits);
            self.layers[layer].fill(&self.unsorted);
        }
    }
}

impl Unsorted {
    /// A loop that only copies has many cache misses under way at once.
    fn gather<T: Scalar>(&mut self, segments: &[Segment<T, 2>]) {
        self.ends.clear();
        let ids = self.ids.as_slice();
        self.ends.extend(ids.iter().enumerate().map(|(index, &id)| {
            let ahead = ids.get(index + PREFETCH_AHEAD).unwrap_or(&id);
            prefetch_line(segments.as_ptr().wrapping_add(*ahead as usize).cast());
            widened(&segments[id as usize])
        }));
    }

    fn round_boxes(&mut self, grid: Grid) {
        self.boxes.resize(self.ends.len(), [0; 4]);
        grid.round(&self.ends, f64::INFINITY, &mut self.boxes);
        let keyed =
            |(at, sides): (usize, &CellBox)| Keyed { key: sides[0] as u32, value: at as u32 };
        self.order.clear();
        self.order.extend(self.boxes.iter().enumerate().map(keyed));
    }
}

impl Columns {
    fn fill(&mut self, Unsorted { ids, ends, boxes, order }: &Unsorted) {
        let len = order.len();
        self.len = len;
        let [left, low, right, high] =
            self.sides.each_mut().map(|side| padded(side, len, i32::MAX));
        let (sorted_ends, sorted_ids) =
            (padded(&mut self.ends, len, [0.0; 4]), padded(&mut self.ids, len, 0));
        let (left, low, right, high) =
            (&mut left[..len], &mut low[..len], &mut right[..len], &mut high[..len]);
        let boxes = boxes.as_slice();
        for index in 0..len {
            [left[index], low[index], right[index], high[index]] =
                boxes[order[index].value as usize];
        }
        let (ids, ends) = (&ids[..len], &ends[..len]);
        for ((item, to_ends), to_id) in order.iter().zip(sorted_ends).zip(sorted_ids) {
            (*to_ends, *to_id) = (ends[item.value as usize], ids[item.value as usize]);
        }
    }
}

/// Pads a column after `len` rows, and returns those.
#[inline]
fn padded<E: Copy>(column: &mut Vec<E>, len: usize, padding: E) -> &mut [E] {
    if column.len() < len + PADDING {
        column.resize(len + PADDING, padding);
    }
    column[len..len + PADDING].fill(padding);
    &mut column[..len]
}
