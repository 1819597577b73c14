//! Finding the cells that the geometry cuts.
//!
//! The paper searches the tree for every cell. We do so only for the coarse ones, where a search
//! stops at the first of many elements. Below those, each cell hands its children the elements that
//! they meet, and no search starts from the root again.

use std::ops::Range;

use orthant_geom::Aabb;
use orthant_geom::internal::parallel;
use orthant_skd::{Element, Meets};

use super::CutRule;
use super::builder::Plan;
use super::cell::{Cell, Children};
use super::geometry::Pieces;
use super::grid::Place;
use super::tree::Selection;
use crate::Error;

/// Searching ends once the cut cells have about this many elements each. Fewer would take more
/// searches, and more would hand each element down through more levels.
const ELEMENTS_PER_CELL: usize = 64;
/// But not before there are cells enough to share among threads, nor after searching has cost much.
const SEARCHED_CELLS: Range<usize> = 256..4096;
/// The fewest cells, or rows of base cells, that are worth waking a thread for.
const LEAST_PER_TASK: usize = 16;
/// A thread reports its branches in batches of this many. Larger ones overshoot the limit by more.
const BRANCHES_PER_REPORT: usize = 4096;

/// The cut cells of every level down to the plan's.
pub(super) fn find<E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync, const D: usize>(
    plan: &Plan<'_, D>,
    pieces: &Pieces<'_, E, D>,
) -> Result<Selection, Error> {
    let (search, depth) = (Search { plan, pieces }, usize::from(plan.level));
    let mut cut = Selection { roots: search.base_cells(), levels: Vec::new() };
    if depth == 0 {
        return Ok(cut);
    }
    plan.allowance.check(cut.roots.len())?;

    let enough = pieces.tree.len() / ELEMENTS_PER_CELL;
    let enough = enough.clamp(SEARCHED_CELLS.start, SEARCHED_CELLS.end);
    let base_cell = |number: u32| plan.grid.cell(plan.grid.place(number));
    if cut.roots.len() >= enough {
        cut.levels = search.hand_down(cut.roots.len(), |at| base_cell(cut.roots[at]), depth)?;
        return Ok(cut);
    }
    let mut cells: Vec<Cell<D>> = cut.roots.iter().copied().map(base_cell).collect();
    while cut.levels.len() < depth && cells.len() < enough {
        plan.allowance.spend(cells.len())?;
        let level = parallel::tabulate(cells.len(), LEAST_PER_TASK, |at| {
            Children::all::<D>().filter(|child| search.is_cut(&cells[at].child(child)))
        });
        let parents = cells.iter().zip(&level);
        cells = parents.flat_map(|(cell, cut)| cut.iter().map(|child| cell.child(child))).collect();
        cut.levels.push(level);
    }
    if cut.levels.len() < depth {
        cut.levels.extend(search.hand_down(
            cells.len(),
            |at| cells[at],
            depth - cut.levels.len(),
        )?);
    }
    Ok(cut)
}

struct Search<'a, E, const D: usize> {
    plan: &'a Plan<'a, D>,
    pieces: &'a Pieces<'a, E, D>,
}

impl<'a, E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync, const D: usize> Search<'a, E, D> {
    fn is_cut(&self, cell: &Cell<D>) -> bool {
        let (tree, bounds) = (self.pieces.tree, cell.bounds());
        match self.plan.rule {
            CutRule::Exact => tree.intersecting(&bounds).next().is_some(),
            CutRule::Quick => tree.candidates(&bounds).next().is_some(),
        }
    }

    /// The numbers of the cut base cells, ascending.
    fn base_cells(&self) -> Vec<u32> {
        let grid = self.plan.grid;
        let row_len = grid.cells_per_axis()[0];
        let tasks = in_tasks(grid.cell_count() as usize / row_len, |rows| {
            let mut found = Vec::new();
            for row in rows {
                self.along_row(grid.place((row * row_len) as u32), row_len, &mut found);
            }
            found
        });
        tasks.concat()
    }

    /// Halves a run of base cells, so that a long stretch of empty ones takes one search.
    fn along_row(&self, start: Place<D>, len: usize, found: &mut Vec<u32>) {
        let (grid, mut middle, mut end) = (self.plan.grid, start, start.map(|index| index + 1));
        (middle[0], end[0]) = (start[0] + len / 2, start[0] + len);
        if !self.is_cut(&grid.block(start, end)) {
            return;
        }
        if len == 1 {
            return found.push(grid.number(start));
        }
        self.along_row(start, len / 2, found);
        self.along_row(middle, len - len / 2, found);
    }

    /// The cut children of `count` cut cells, and theirs, for `depth` levels.
    fn hand_down(
        &self,
        count: usize,
        cell: impl Fn(usize) -> Cell<D> + Sync,
        depth: usize,
    ) -> Result<Vec<Vec<Children>>, Error> {
        let tasks = in_tasks(count, |cells| {
            // Another task may have passed the limit already.
            self.plan.allowance.spend(0)?;
            let levels = vec![Vec::new(); depth];
            let mut descent = Descent { search: self, stack: Vec::new(), levels, unreported: 0 };
            cells.map(&cell).try_for_each(|cell| descent.start_at(&cell))?;
            self.plan.allowance.spend(descent.unreported).map(|()| descent.levels)
        });
        let tasks = tasks.into_iter().collect::<Result<Vec<_>, Error>>()?;
        let joined = |level: usize| tasks.iter().flat_map(|task| &task[level]).copied().collect();
        Ok((0..depth).map(joined).collect())
    }

    /// The children that an element cuts, given that it cuts the cell. Those in `known` may be left
    /// out.
    #[inline]
    fn children_cut(&self, element: &E, cell: &Cell<D>, known: Children) -> Children {
        if self.plan.rule == CutRule::Quick {
            return cell.children_meeting(&element.bounds().grown(self.pieces.tree.epsilon()));
        }
        let near = cell.children_meeting(&element.bounds());
        if near.is_single() || (near - known).is_empty() {
            return near;
        }
        (self.pieces.children_met)(element, cell, near - known)
    }
}

/// One thread's walk, depth first. It meets the cells of each level in their final order.
struct Descent<'a, E, const D: usize> {
    search: &'a Search<'a, E, D>,
    /// The elements of each cell on the way down, end to end, with the children that they cut.
    stack: Vec<(&'a E, Children)>,
    levels: Vec<Vec<Children>>,
    unreported: usize,
}

impl<E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync, const D: usize> Descent<'_, E, D> {
    fn start_at(&mut self, cell: &Cell<D>) -> Result<(), Error> {
        let (tree, bounds) = (self.search.pieces.tree, cell.bounds());
        let is_quick = self.search.plan.rule == CutRule::Quick;
        let candidates = tree.candidates(&bounds).filter_map(|id| tree.get(id));
        let cutting = candidates.filter(|element| is_quick || element.meets(&bounds));
        self.stack.clear();
        self.stack.extend(cutting.map(|element| (element, Children::NONE)));
        self.split(cell, 0, 0)
    }

    /// Splits a cell whose elements are those on the stack from `start` on.
    fn split(&mut self, cell: &Cell<D>, start: usize, level: usize) -> Result<(), Error> {
        self.unreported += 1;
        if self.unreported == BRANCHES_PER_REPORT {
            self.search.plan.allowance.spend(std::mem::take(&mut self.unreported))?;
        }
        let (is_last, end) = (level + 1 == self.levels.len(), self.stack.len());
        let mut cut = Children::NONE;
        for (element, children) in &mut self.stack[start..] {
            // A leaf needs only one element that cuts it.
            let known = if is_last { cut } else { Children::NONE };
            *children = self.search.children_cut(element, cell, known);
            cut |= *children;
        }
        self.levels[level].push(cut);
        if is_last {
            return Ok(());
        }
        for child in cut.iter() {
            self.push_elements_of(child, start..end);
            self.split(&cell.child(child), end, level + 1)?;
            self.stack.truncate(end);
        }
        Ok(())
    }

    /// Copies them all and then closes the gaps, because a branch here could not be predicted.
    #[inline]
    fn push_elements_of(&mut self, child: usize, parent: Range<usize>) {
        let mut end = parent.end;
        self.stack.extend_from_within(parent.clone());
        for at in parent {
            let entry = self.stack[at];
            self.stack[end] = entry;
            end += usize::from(entry.1.contains(child));
        }
        self.stack.truncate(end);
    }
}

/// The results of `work` on consecutive parts of `0..len`.
fn in_tasks<R: Send>(len: usize, work: impl Fn(Range<usize>) -> R + Send + Sync) -> Vec<R> {
    let task_len = parallel::task_len(len, LEAST_PER_TASK);
    parallel::map((0..len).step_by(task_len).map(|start| start..len.min(start + task_len)), work)
}
