//! One strip's boxes, rounded to cells, sorted by their left sides and laid out for vectors.
//!
//! Boxes that meet have cells that meet, and cells sort without comparisons.

use alloc::vec::Vec;

use orthant_geom::{Scalar, Segment};

use super::kernels::{CellBox, Ends, LANES};
use super::strips::Strips;
use crate::keys::{Cells, Keyed, Sorter, digit_bits};

/// With two digits, a strip of n segments has up to n² cells along x.
const DIGITS: usize = 2;

/// One layer's segments in a strip.
#[derive(Default)]
pub(super) struct Columns {
    /// The sides of the boxes, sorted. A vector's worth of boxes that meet nothing follows them.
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
        let bits = digit_bits(strips.len(strip));
        let cells = [strips.x_extent.cells(1 << (DIGITS as u32 * bits)), strips.levels.cells];
        let layers = strips.input.layers();
        for (layer, segments) in layers.iter().enumerate() {
            self.unsorted.ids.clear();
            strips.ids(layer, strip).for_each(|ids| self.unsorted.ids.extend_from_slice(ids));
            self.unsorted.gather(segments);
            self.unsorted.round_boxes(cells);
            self.sorter.sort::<DIGITS>(&mut self.unsorted.order, bits);
            self.layers[layer].fill(&self.unsorted);
        }
        Strip { layers: &self.layers[..layers.len()], floor: strips.levels.floor_of(strip) as i32 }
    }
}

impl Unsorted {
    /// A loop that only copies has many cache misses under way at once.
    fn gather<T: Scalar>(&mut self, segments: &[Segment<T, 2>]) {
        self.ends.clear();
        self.ends.extend(self.ids.iter().map(|&id| {
            let (start, end) = (segments[id as usize].start(), segments[id as usize].end());
            [start.x().into(), start.y().into(), end.x().into(), end.y().into()]
        }));
    }

    fn round_boxes(&mut self, [x, y]: [Cells; 2]) {
        let ordered = |a: f64, b: f64| (if a < b { a } else { b }, if a > b { a } else { b });
        self.boxes.clear();
        self.boxes.extend(self.ends.iter().map(move |&[x1, y1, x2, y2]| {
            let ((left, right), (low, high)) = (ordered(x1, x2), ordered(y1, y2));
            [x.of(left) as i32, y.of(low) as i32, x.of(right) as i32, y.of(high) as i32]
        }));
        let keyed =
            |(at, sides): (usize, &CellBox)| Keyed { key: sides[0] as u32, value: at as u32 };
        self.order.clear();
        self.order.extend(self.boxes.iter().enumerate().map(keyed));
    }
}

impl Columns {
    fn fill(&mut self, Unsorted { ids, ends, boxes, order }: &Unsorted) {
        let len = order.len();
        let [left, low, right, high] = self.sides.each_mut().map(|column| {
            column.resize(len + LANES, 0);
            column[len..].fill(i32::MAX);
            &mut column[..len]
        });
        for (index, item) in order.iter().enumerate() {
            [left[index], low[index], right[index], high[index]] = boxes[item.value as usize];
        }
        self.ends.clear();
        self.ends.extend(order.iter().map(|item| ends[item.value as usize]));
        self.ids.clear();
        self.ids.extend(order.iter().map(|item| ids[item.value as usize]));
    }
}
