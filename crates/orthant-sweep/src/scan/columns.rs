//! One strip's edges, sorted by where they start and laid out for vectors.
//!
//! They are sorted only by the cell of x in which they start. That is enough to know where a scan
//! may stop, and needs no comparisons.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use super::kernels::LANES;
use super::strips::Strips;
use crate::edge::Edge;
use crate::keys::{Cells, Keyed, Sorter, digit_bits};

/// With two digits, a strip of n edges has up to n² cells.
const DIGITS: usize = 2;

/// One layer's edges in a strip. Each column is followed by a vector's worth that meets nothing.
#[derive(Default)]
pub(super) struct Columns {
    pub len: usize,
    /// The starts' x and y, and the ends' x and y.
    pub coordinates: [Vec<f64>; 4],
    pub ids: Vec<u32>,
    /// The cell of each start.
    pub cells: Vec<u32>,
}

impl Columns {
    #[inline(always)]
    pub fn edge(&self, index: usize) -> Edge {
        let [start_x, start_y, end_x, end_y] = &self.coordinates;
        Edge { start: [start_x[index], start_y[index]], end: [end_x[index], end_y[index]] }
    }

    fn fill(&mut self, order: &[Keyed], edges: &[(Edge, u32)]) {
        let len = order.len();
        self.len = len;
        let [start_x, start_y, end_x, end_y] =
            self.coordinates.each_mut().map(|column| padded(column, len, f64::INFINITY));
        let (ids, cells) = (padded(&mut self.ids, len, 0), padded(&mut self.cells, len, u32::MAX));
        for (index, item) in order.iter().enumerate() {
            let (edge, id) = edges[item.value as usize];
            [start_x[index], start_y[index]] = edge.start;
            [end_x[index], end_y[index]] = edge.end;
            (ids[index], cells[index]) = (id, item.key);
        }
    }
}

/// Sizes a column and writes its padding. Returns the part still to be written.
#[inline]
fn padded<E: Copy>(column: &mut Vec<E>, len: usize, padding: E) -> &mut [E] {
    column.resize(len + LANES, padding);
    column[len..].fill(padding);
    &mut column[..len]
}

/// A strip that is ready to scan.
pub(super) struct Strip<'a> {
    pub layers: &'a [Columns],
    pub cells: Cells,
    /// The lowest y of any native edge. Every other edge reaches lower.
    pub floor: f64,
}

/// The buffers in which one strip after another is laid out.
#[derive(Default)]
pub(super) struct Loader {
    layers: [Columns; 2],
    edges: Vec<(Edge, u32)>,
    order: Vec<Keyed>,
    sorter: Sorter,
}

impl Loader {
    pub fn load<T: Scalar>(&mut self, strips: &Strips<'_, T>, strip: usize) -> Strip<'_> {
        let bits = digit_bits(strips.len(strip));
        let cells = strips.x_extent.cells(1 << (DIGITS as u32 * bits));
        let (layers, mut floor) = (strips.input.layers(), f64::INFINITY);
        for (layer, segments) in layers.iter().enumerate() {
            self.edges.clear();
            for ids in strips.ids(layer, strip) {
                self.edges.extend(ids.iter().map(|&id| (Edge::new(&segments[id as usize]), id)));
            }
            self.order.clear();
            self.order.extend(self.edges.iter().enumerate().map(|(index, (edge, _))| {
                let [low, _] = edge.y_range();
                if low < floor && strips.rows.of(low) as usize == strip {
                    floor = low;
                }
                Keyed { key: cells.of(edge.start[0]), value: index as u32 }
            }));
            self.sorter.sort::<DIGITS>(&mut self.order, bits);
            self.layers[layer].fill(&self.order, &self.edges);
        }
        Strip { layers: &self.layers[..layers.len()], cells, floor }
    }
}
