//! One thread's walk down from some cut boxes, in which each hands its parts the elements that cut
//! them. It goes depth first, and so meets the cells of each level in their final order.

use std::mem;
use std::ops::Range;

use orthant_geom::Aabb;
use orthant_skd::{Element, Meets};

use super::cell::{Cell, Children};
use super::cut::Cutter;
use super::grid::Block;
use super::tree::Subtree;
use crate::Error;

/// A thread reports its branches in batches of this many. Larger ones overshoot the limit by more.
const BRANCHES_PER_REPORT: usize = 4096;

pub(super) struct Descent<'a, E, const D: usize> {
    cutter: &'a Cutter<'a, E, D>,
    /// The elements of each box on the way down, end to end, with the parts of it that they cut.
    stack: Vec<(&'a E, Children)>,
    found: Subtree,
    unreported: usize,
}

impl<'a, E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync, const D: usize> Descent<'a, E, D> {
    /// One that goes `depth` levels down, unless another has passed the limit already.
    pub fn new(cutter: &'a Cutter<'a, E, D>, depth: usize) -> Result<Self, Error> {
        cutter.plan.allowance.spend(0)?;
        let found = Subtree { roots: Vec::new(), levels: vec![Vec::new(); depth] };
        Ok(Self { cutter, stack: Vec::new(), found, unreported: 0 })
    }

    pub fn start_at_block(&mut self, block: &Block<D>) -> Result<(), Error> {
        self.search(&self.cutter.plan.grid.block(block));
        self.halve(block, 0)
    }

    pub fn start_at_cell(&mut self, cell: &Cell<D>) -> Result<(), Error> {
        self.search(cell);
        self.split(cell, 0, 0)
    }

    pub fn finish(self) -> Result<Subtree, Error> {
        self.cutter.plan.allowance.spend(self.unreported).map(|()| self.found)
    }

    fn search(&mut self, cell: &Cell<D>) {
        self.stack.clear();
        let bounds = cell.bounds();
        self.stack.extend(self.cutter.elements_cutting(&bounds).map(|it| (it, Children::NONE)));
    }

    /// Goes down from a block whose elements are those on the stack from `start` on.
    fn halve(&mut self, block: &Block<D>, start: usize) -> Result<(), Error> {
        let (cutter, grid) = (self.cutter, self.cutter.plan.grid);
        let whole = grid.block(block);
        let Some((axis, halves)) = block.halves() else {
            self.found.roots.push(grid.number(block.start));
            return if self.found.levels.is_empty() {
                Ok(())
            } else {
                self.split(&whole, start, 0)
            };
        };
        let boxes = halves.each_ref().map(|half| grid.block(half));
        let cut = self.deal(&whole, start, |element, _| cutter.halves_cut(element, axis, &boxes));
        let end = self.stack.len();
        for half in cut.iter() {
            self.push_elements_of(half, start..end);
            self.halve(&halves[half], end)?;
            self.stack.truncate(end);
        }
        Ok(())
    }

    /// Goes down from a cell whose elements are those on the stack from `start` on.
    fn split(&mut self, cell: &Cell<D>, start: usize, level: usize) -> Result<(), Error> {
        self.unreported += 1;
        if self.unreported == BRANCHES_PER_REPORT {
            self.cutter.plan.allowance.spend(mem::take(&mut self.unreported))?;
        }
        let (cutter, is_last) = (self.cutter, level + 1 == self.found.levels.len());
        let cut = self.deal(cell, start, |element, cut_so_far| {
            // A leaf needs only one element that cuts it.
            cutter.children_cut(element, cell, if is_last { cut_so_far } else { Children::NONE })
        });
        self.found.levels[level].push(cut);
        if is_last {
            return Ok(());
        }
        let end = self.stack.len();
        for child in cut.iter() {
            self.push_elements_of(child, start..end);
            self.split(&cell.child(child), end, level + 1)?;
            self.stack.truncate(end);
        }
        Ok(())
    }

    /// Notes the parts of `whole` that each of its elements cuts, and returns all that are cut. An
    /// element that fills it takes the place of the others.
    #[inline(always)]
    fn deal(
        &mut self,
        whole: &Cell<D>,
        start: usize,
        parts_cut: impl Fn(&E, Children) -> Children,
    ) -> Children {
        let mut cut = Children::NONE;
        for entry in &mut self.stack[start..] {
            entry.1 = parts_cut(entry.0, cut);
            cut |= entry.1;
            if !entry.1.is_single() && self.cutter.fills(entry.0, whole) {
                self.stack[start] = *entry;
                self.stack.truncate(start + 1);
                break;
            }
        }
        cut
    }

    /// Copies them all and then closes the gaps, because a branch here could not be predicted.
    #[inline]
    fn push_elements_of(&mut self, part: usize, whole: Range<usize>) {
        let mut end = whole.end;
        self.stack.extend_from_within(whole.clone());
        for at in whole {
            let entry = self.stack[at];
            self.stack[end] = entry;
            end += usize::from(entry.1.contains(part));
        }
        self.stack.truncate(end);
    }
}
