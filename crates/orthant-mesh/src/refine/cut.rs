//! Finding the cells that the geometry cuts.
//!
//! The paper searches the tree for every cell, and so tests a long, slanted element against every
//! cell in its box. We search only until the geometry is shared among a few dozen boxes. From there
//! a [`Descent`] follows each element into just the cells that it cuts.

use orthant_geom::Aabb;
use orthant_geom::internal::parallel;
use orthant_skd::{Element, Meets};

use super::CutRule;
use super::builder::Plan;
use super::cell::{Cell, Children};
use super::descent::Descent;
use super::geometry::Pieces;
use super::grid::Block;
use super::tree::Subtree;
use crate::Error;

/// Searching ends at this many cut boxes. More share better among threads and leave less to hand
/// down, but each search may meet every element.
const SEARCHED_BOXES: usize = 64;
/// The fewest searches that are worth waking a thread for.
const LEAST_PER_TASK: usize = 16;

/// The cut cells of every level down to the plan's.
pub(super) fn find<E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync, const D: usize>(
    plan: &Plan<'_, D>,
    pieces: &Pieces<'_, E, D>,
) -> Result<Subtree, Error> {
    let (cutter, grid, depth) = (Cutter { plan, pieces }, plan.grid, usize::from(plan.level));
    let blocks = cutter.search_blocks();
    if blocks.len() >= SEARCHED_BOXES {
        return cutter.hand_down(&blocks, depth, Descent::start_at_block);
    }

    let roots = blocks.iter().map(|block| grid.number(block.start)).collect();
    let mut cut = Subtree { roots, levels: Vec::new() };
    let mut cells: Vec<Cell<D>> = blocks.iter().map(|block| grid.block(block)).collect();
    while cut.levels.len() < depth {
        if cells.len() >= SEARCHED_BOXES {
            let rest =
                cutter.hand_down(&cells, depth - cut.levels.len(), Descent::start_at_cell)?;
            cut.levels.extend(rest.levels);
            break;
        }
        plan.allowance.spend(cells.len())?;
        let level = parallel::tabulate(cells.len(), LEAST_PER_TASK >> D, |at| {
            Children::all::<D>().filter(|child| cutter.is_cut(&cells[at].child(child)))
        });
        let parents = cells.iter().zip(&level);
        cells = parents.flat_map(|(cell, cut)| cut.iter().map(|child| cell.child(child))).collect();
        cut.levels.push(level);
    }
    Ok(cut)
}

/// A plan's rule, applied to a geometry.
pub(super) struct Cutter<'a, E, const D: usize> {
    pub plan: &'a Plan<'a, D>,
    pieces: &'a Pieces<'a, E, D>,
}

impl<'a, E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync, const D: usize> Cutter<'a, E, D> {
    /// The cut blocks, in order: enough of them, or else each a single cell.
    fn search_blocks(&self) -> Vec<Block<D>> {
        let (grid, mut blocks) = (self.plan.grid, vec![self.plan.grid.whole()]);
        loop {
            let is_cut = |at: usize| self.is_cut(&grid.block(&blocks[at]));
            let verdicts = parallel::tabulate(blocks.len(), LEAST_PER_TASK, is_cut);
            let cut =
                blocks.iter().zip(verdicts).filter_map(|(&block, is_cut)| is_cut.then_some(block));
            let cut: Vec<Block<D>> = cut.collect();
            blocks.clear();
            for block in &cut {
                match block.halves() {
                    Some((_, halves)) => blocks.extend(halves),
                    None => blocks.push(*block),
                }
            }
            if cut.len() >= SEARCHED_BOXES || cut.len() == blocks.len() {
                return cut;
            }
        }
    }

    /// All that descents of `depth` levels find from some cut boxes.
    fn hand_down<B: Sync>(
        &'a self,
        boxes: &[B],
        depth: usize,
        start: fn(&mut Descent<'a, E, D>, &B) -> Result<(), Error>,
    ) -> Result<Subtree, Error> {
        let tasks = parallel::map(boxes.chunks(parallel::task_len(boxes.len(), 1)), |boxes| {
            let mut descent = Descent::new(self, depth)?;
            boxes.iter().try_for_each(|it| start(&mut descent, it))?;
            descent.finish()
        });
        let mut all = Subtree { roots: Vec::new(), levels: vec![Vec::new(); depth] };
        for found in tasks {
            let Subtree { roots, levels } = found?;
            all.roots.extend(roots);
            all.levels.iter_mut().zip(levels).for_each(|(level, more)| level.extend(more));
        }
        Ok(all)
    }

    fn is_cut(&self, cell: &Cell<D>) -> bool {
        self.elements_cutting(&cell.bounds()).next().is_some()
    }

    /// By a search of the tree.
    pub fn elements_cutting(&self, bounds: &Aabb<f64, D>) -> impl Iterator<Item = &'a E> {
        let tree = self.pieces.tree;
        let candidates = tree.candidates(bounds).filter_map(|id| tree.get(id));
        candidates.filter(|element| self.is_quick() || element.meets(bounds))
    }

    /// The children that an element cuts, given that it cuts the cell. Those in `known` may be left
    /// out.
    #[inline]
    pub fn children_cut(&self, element: &E, cell: &Cell<D>, known: Children) -> Children {
        let near = cell.children_meeting(&self.reach(element));
        if self.is_quick() || near.is_single() || (near - known).is_empty() {
            return near;
        }
        (self.pieces.children_met)(element, cell, near - known)
    }

    /// The halves along an axis that an element cuts, given that it cuts the whole.
    #[inline]
    pub fn halves_cut(&self, element: &E, axis: usize, halves: &[Cell<D>; 2]) -> Children {
        let (reach, middle) = (self.reach(element), halves[1].min[axis]);
        let near = Children::of_two(reach.min()[axis] <= middle, reach.max()[axis] >= middle);
        if self.is_quick() || near.is_single() {
            return near;
        }
        near.filter(|half| element.meets(&halves[half].bounds()))
    }

    /// Whether an element is sure to cut every cell within this one.
    #[inline]
    pub fn fills(&self, element: &E, cell: &Cell<D>) -> bool {
        self.is_quick() && self.reach(element).contains(&cell.bounds())
    }

    /// The box beyond which an element cuts nothing.
    #[inline]
    fn reach(&self, element: &E) -> Aabb<f64, D> {
        let bounds = element.bounds();
        if self.is_quick() { bounds.grown(self.pieces.tree.epsilon()) } else { bounds }
    }

    #[inline]
    fn is_quick(&self) -> bool {
        self.plan.rule == CutRule::Quick
    }
}
