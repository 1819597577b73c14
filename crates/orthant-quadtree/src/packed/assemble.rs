//! The second half of a build: the nodes and the jump table, read off the passes of the sort.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::dispatch;
use orthant_geom::Scalar;

use super::sort::{Pass, Sorted};
use crate::builder::Settings;
use crate::kernels::span_bounds;
use crate::tree::{Child, Grid, GridCell, JumpTable, Node, Span, TOP, Tree, deinterleave};

pub(super) fn assemble<T: Scalar>(sorted: Sorted<T>, settings: Settings) -> Tree<T> {
    let Sorted { points, len, passes } = sorted;
    let mut tree = Tree { points, len, is_packed: true, ..Tree::empty(settings) };

    // Backwards, so that a crowded cell's subtree is ready when its parent needs it.
    let mut subtrees = vec![Child::default(); passes.len()];
    for (index, pass) in passes.iter().enumerate().rev() {
        subtrees[index] = match pass.quantiser.cell_count() {
            1 => tree.leaf(pass.span(0, 1)),
            cells => tree.subtree(pass, 0, cells, &mut subtrees[pass.first_nested..].iter()),
        };
    }
    let root = subtrees.first().copied();
    let root = root.unwrap_or_else(|| tree.leaf(Span { start: 0, len: len as u32 }));
    tree.nodes[TOP as usize].set_child(0, root);

    // A pile is a leaf, so a search that jumps to it needs a node to start from.
    let start_nodes =
        subtrees.iter().map(|&subtree| subtree.branch.unwrap_or_else(|| tree.add_node(&[subtree])));
    tree.jump_table = jump_table(&passes, start_nodes, settings.bucket_size);
    tree.nodes.shrink_to_fit();
    tree
}

impl<T: Scalar> Tree<T> {
    /// The cell made of `count` grid cells from `first`. It recurses once for each level of the
    /// grid, and takes the subtrees of crowded grid cells from `nested`.
    fn subtree<'a>(
        &mut self,
        pass: &Pass,
        first: usize,
        count: usize,
        nested: &mut impl Iterator<Item = &'a Child<T>>,
    ) -> Child<T> {
        let span = pass.span(first, count);
        if span.len as usize <= self.settings.bucket_size {
            return self.leaf(span);
        }
        if count == 1 {
            return *nested.next().expect("the sort made a pass for every crowded cell");
        }
        let quarter = count / 4;
        let children =
            [0, 1, 2, 3].map(|i| self.subtree(pass, first + i * quarter, quarter, nested));
        // A cell with one child would only lengthen the path.
        if let Some(&only) = children.iter().find(|child| child.span.len == span.len) {
            return only;
        }
        let bounds = children.iter().filter_map(|child| child.bounds).reduce(|a, b| a.union(&b));
        Child { bounds, span, branch: Some(self.add_node(&children)) }
    }

    fn leaf(&self, span: Span) -> Child<T> {
        let bounds = dispatch!(self.level(), simd => span_bounds(simd, &self.points, span));
        Child { bounds, span, branch: None }
    }

    fn add_node(&mut self, children: &[Child<T>]) -> u32 {
        let mut node = Node::empty();
        for (quadrant, &child) in children.iter().enumerate() {
            node.set_child(quadrant, child);
        }
        self.nodes.push(node);
        (self.nodes.len() - 1) as u32
    }
}

fn jump_table(
    passes: &[Pass],
    start_nodes: impl Iterator<Item = u32>,
    bucket_size: usize,
) -> JumpTable {
    let mut cells = Vec::with_capacity(passes.iter().map(|pass| pass.quantiser.cell_count()).sum());
    let mut grids = Vec::with_capacity(passes.len());
    for (pass, node) in passes.iter().zip(start_nodes) {
        let grid = Grid { quantiser: pass.quantiser, first_cell: cells.len(), node };
        cells.resize(cells.len() + pass.quantiser.cell_count(), GridCell::default());
        let mut nested = pass.first_nested;
        // A pile's one cell is never read.
        for z_order in (0..pass.quantiser.cell_count()).filter(|_| pass.quantiser.levels() > 0) {
            let span = pass.span(z_order, 1);
            let is_crowded = span.len as usize > bucket_size;
            cells[grid.index(deinterleave(z_order as u32))] =
                if is_crowded { GridCell::of_grid(nested) } else { GridCell::of_points(span) };
            nested += usize::from(is_crowded);
        }
        grids.push(grid);
    }
    JumpTable { grids, cells }
}
