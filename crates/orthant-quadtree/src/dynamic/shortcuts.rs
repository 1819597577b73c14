//! A grid of nodes from which to start looking for a point's leaf, instead of the root.
//!
//! It is redrawn only now and then, so a node in it may have moved or gone. That is safe: a search
//! from any node ends at some leaf, and the leaf is checked before it is used.

use alloc::vec::Vec;

use orthant_geom::internal::{power_of_two_above, widened};
use orthant_geom::{Aabb, Point, Scalar};

use super::region::{Keys, quadrant};
use crate::packed::grid_levels;
use crate::tree::{Quantiser, TOP, Tree, vec_bytes};

/// A cell's corners are drawn in by this share, since its sides lie on split lines.
const INSET: f64 = 0.01;

#[derive(Clone)]
pub(super) struct Shortcuts {
    grid: Quantiser,
    /// Row by row.
    nodes: Vec<u32>,
    uses_left: usize,
}

impl Shortcuts {
    pub fn new() -> Self {
        Self { grid: Quantiser::about([0.0; 2]), nodes: Vec::new(), uses_left: 0 }
    }

    /// Gets ready for so many uses. Redrawing takes time in proportion to the number of points, and
    /// so comes only after as many uses.
    pub fn prepare<T: Scalar>(&mut self, tree: &Tree<T>, uses: usize) {
        if self.uses_left < uses {
            self.uses_left = tree.len + uses;
            self.redraw(tree);
        }
        self.uses_left -= uses;
    }

    #[inline]
    pub fn start<T: Scalar>(&self, point: Point<T, 2>) -> u32 {
        let [column, row] = self.grid.cell(point);
        self.nodes.get((row << self.grid.levels() | column) as usize).copied().unwrap_or(TOP)
    }

    fn redraw<T: Scalar>(&mut self, tree: &Tree<T>) {
        let Some(bounds) = tree.bounds() else { return };
        // Cells that are squares of the tree's own hierarchy straddle none of its deeper lines.
        let levels = grid_levels(tree.len, tree.settings.bucket_size);
        let (aspect, low) = (tree.settings.aspect, widened(bounds.min()));
        let [width, height] =
            [0, 1].map(|axis| bounds.size()[axis].into() * aspect.stretch()[axis]);
        let step = power_of_two_above(width.max(height)) / f64::from(1u32 << levels);
        let steps = aspect.stretch().map(|stretch| (step / stretch).max(f64::MIN_POSITIVE));
        let origin = [0, 1].map(|axis| low[axis] - low[axis] % steps[axis]);
        let at = |cell: [u32; 2], within: f64| {
            Point::new(
                [0, 1].map(|axis| origin[axis] + (f64::from(cell[axis]) + within) * steps[axis]),
            )
        };

        self.grid =
            Quantiser::fitted(&Aabb::new(origin, at([1 << levels; 2], 0.0)), levels, aspect);
        let lines = 0..1 << levels;
        let cells = lines.clone().flat_map(|row| lines.clone().map(move |column| [column, row]));
        let deepest =
            |cell| deepest_over(tree, Keys::of(at(cell, INSET)), Keys::of(at(cell, 1.0 - INSET)));
        self.nodes.clear();
        self.nodes.extend(cells.map(deepest));
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.nodes)
    }
}

/// The last node on the way to both points.
fn deepest_over<T: Scalar>(tree: &Tree<T>, a: Keys, b: Keys) -> u32 {
    let mut index = TOP;
    loop {
        let node = tree.node(index);
        let way = quadrant(node.middle, a);
        match node.branch(way) {
            Some(branch) if way == quadrant(node.middle, b) => index = branch,
            _ => return index,
        }
    }
}
