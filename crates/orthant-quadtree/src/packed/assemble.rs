//! The second half of a build: the nodes and the jump table, read off the passes of the sort.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use super::sort::{Pass, Sorted};
use crate::builder::Settings;
use crate::tree::{JumpTable, Node, Span, TOP, Tree};

/// A cell without its box.
#[derive(Clone, Copy, Default)]
struct Subtree {
    span: Span,
    /// [`TOP`] for a leaf.
    node: u32,
}

/// The occupied cells of a square, which have no node yet. Squares whose cells fit in one node share
/// it, so points along a line take about as few nodes as points that fill the plane.
#[derive(Clone, Copy, Default)]
struct Siblings {
    cells: [Subtree; 4],
    len: usize,
}

impl Siblings {
    fn only(cell: Subtree) -> Self {
        Self { cells: [cell; 4], len: usize::from(cell.span.len > 0) }
    }

    fn cells(&self) -> &[Subtree] {
        &self.cells[..self.len]
    }
}

struct Assembler<T> {
    nodes: Vec<Node<T>>,
    jump_table: JumpTable<T>,
    bucket_size: usize,
    /// Finished crowds with their grids, the first in the store on top.
    crowds: Vec<(Subtree, usize)>,
}

pub(super) fn assemble<T: Scalar>(sorted: Sorted<T>, settings: Settings) -> Tree<T> {
    let Sorted { points, len, passes } = sorted;
    let mut tree = Tree { points, len, is_packed: true, ..Tree::empty(settings) };
    let mut jump_table =
        JumpTable::with_room(passes.len(), passes.iter().map(|pass| pass.starts.len()).sum());
    passes.iter().for_each(|pass| jump_table.push(pass.quantiser, pass.bounds, &pass.starts));

    // Backwards, so that a crowded cell's subtree is ready when its parent needs it.
    let mut assembler = Assembler {
        nodes: tree.nodes,
        jump_table,
        bucket_size: settings.bucket_size,
        crowds: Vec::new(),
    };
    passes.iter().enumerate().rev().for_each(|(grid, pass)| assembler.add_pass(pass, grid));

    let whole = Subtree { span: Span::between(0, len as u32), node: TOP };
    let root = assembler.crowds.pop().map_or(whole, |(root, _)| root);
    (tree.nodes, tree.jump_table) = (assembler.nodes, assembler.jump_table);
    let top = &mut tree.nodes[TOP as usize];
    (top.spans[0], top.branches[0]) = (root.span, root.node);
    tree.nodes.shrink_to_fit();
    tree.measure();
    tree
}

impl<T: Scalar> Assembler<T> {
    fn add_pass(&mut self, pass: &Pass<T>, grid: usize) {
        let subtree = match pass.quantiser.cell_count() {
            1 => Subtree { span: pass.span(0, 1), node: TOP },
            cells => {
                let siblings = self.square(pass, grid, 0, cells);
                self.unite(&siblings)
            }
        };
        // A pile is a leaf, so a search that jumps to it needs a node to start from.
        let node = if subtree.node == TOP { self.add_node(&[subtree]) } else { subtree.node };
        self.jump_table.set_node(grid, node);
        self.crowds.push((subtree, grid));
    }

    /// The square of `count` grid cells from `first`. It recurses once for each level of the grid.
    #[inline(always)]
    fn square(&mut self, pass: &Pass<T>, grid: usize, first: usize, count: usize) -> Siblings {
        let span = pass.span(first, count);
        if span.len as usize <= self.bucket_size {
            return Siblings::only(Subtree { span, node: TOP });
        }
        if count > 1 {
            return self.divide(pass, grid, first, count / 4);
        }
        let (subtree, nested) = self.crowds.pop().expect("every crowded cell had a pass");
        self.jump_table.nest(grid, first, nested);
        Siblings::only(subtree)
    }

    fn divide(&mut self, pass: &Pass<T>, grid: usize, first: usize, quarter: usize) -> Siblings {
        let mut parts = [0, 1, 2, 3].map(|i| self.square(pass, grid, first + i * quarter, quarter));
        while parts.iter().map(|part| part.len).sum::<usize>() > 4 {
            let fullest = parts.iter_mut().max_by_key(|part| part.len).expect("there are four");
            *fullest = Siblings::only(self.unite(fullest));
        }
        let mut all = Siblings::default();
        for &cell in parts.iter().flat_map(Siblings::cells) {
            all.cells[all.len] = cell;
            all.len += 1;
        }
        all
    }

    /// The one cell that holds some siblings.
    fn unite(&mut self, siblings: &Siblings) -> Subtree {
        match siblings.cells() {
            &[only] => only,
            cells => {
                let len = cells.iter().map(|cell| cell.span.len).sum();
                Subtree { span: Span { len, ..cells[0].span }, node: self.add_node(cells) }
            }
        }
    }

    fn add_node(&mut self, cells: &[Subtree]) -> u32 {
        let mut node = Node::empty();
        for (quadrant, cell) in cells.iter().enumerate() {
            (node.spans[quadrant], node.branches[quadrant]) = (cell.span, cell.node);
        }
        self.nodes.push(node);
        (self.nodes.len() - 1) as u32
    }
}
