//! A tree's cells in the shader's form, and their division into parts that fit a buffer.

use std::iter::{self, Peekable};
use std::ops::Range;

use orthant_geom::Scalar;
use orthant_quadtree::{Cells, PackedQuadtree};

use crate::Limits;
use crate::grid::{GridBox, GridPoint};
use crate::layout::{Cell, LANES};

/// The tree's cells, with every leaf divided until a workgroup tests it in one round. `points` are
/// the tree's, in its own order.
pub(crate) fn flatten<T: Scalar>(tree: &PackedQuadtree<T>, points: &[GridPoint]) -> Vec<Cell> {
    let mut flat = Flattener { points, cells: Vec::new(), next_point: 0 };
    flat.add_cells(&mut tree.cells().peekable(), 0);
    flat.cells
}

struct Flattener<'a> {
    points: &'a [GridPoint],
    cells: Vec<Cell>,
    next_point: usize,
}

impl Flattener<'_> {
    /// Adds the next cells at `depth`, with all below them. A packed tree's depth is O(log n).
    fn add_cells<T: Scalar>(&mut self, source: &mut Peekable<Cells<'_, T>>, depth: usize) {
        while let Some(cell) = source.next_if(|cell| cell.depth() == depth) {
            match cell.is_leaf() {
                true => self.add_points(cell.points().len()),
                false => self.add_cell(|flat| flat.add_cells(source, depth + 1)),
            }
        }
    }

    fn add_points(&mut self, count: usize) {
        self.add_cell(|flat| match count.div_ceil(LANES as usize).min(4) {
            1 => flat.next_point += count,
            parts => (0..parts).for_each(|part| flat.add_points((count + part) / parts)),
        });
    }

    fn add_cell(&mut self, add_contents: impl FnOnce(&mut Self)) {
        let (index, first_point) = (self.cells.len(), self.next_point);
        self.cells.push(bytemuck::Zeroable::zeroed());
        add_contents(self);

        let (cells, points) =
            (self.cells.len() - index, &self.points[first_point..self.next_point]);
        self.cells[index].cells = cells as u32;
        let bounds = match cells {
            1 => GridBox::around(points.iter().copied().map(GridBox::at)),
            _ => GridBox::around(children(&self.cells, index).map(|at| self.cells[at].bounds)),
        };
        let (first_point, points) = (first_point as u32, points.len() as u32);
        self.cells[index] = Cell { bounds, first_point, points, ..self.cells[index] };
    }
}

pub(crate) fn children(cells: &[Cell], parent: usize) -> impl Iterator<Item = usize> {
    let end = parent + cells[parent].cells as usize;
    let within = move |index: usize| Some(index).filter(|&index| index < end);
    iter::successors(within(parent + 1), move |&child| within(child + cells[child].cells as usize))
}

/// The largest cells that fit the buffers with all that is below them.
pub(crate) fn part_roots(cells: &[Cell], limits: &Limits) -> Vec<usize> {
    let (mut roots, mut index) = (Vec::new(), 0);
    while let Some(cell) = cells.get(index) {
        let fits = cell.cells as usize <= limits.room_for::<Cell>()
            && cell.points as usize <= limits.room_for::<GridPoint>();
        roots.extend(fits.then_some(index));
        index += if fits { cell.cells as usize } else { 1 };
    }
    roots
}

pub(crate) fn positions(first: u32, count: u32) -> Range<usize> {
    first as usize..first as usize + count as usize
}
