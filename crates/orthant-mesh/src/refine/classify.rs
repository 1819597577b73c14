//! Telling the inside leaves from the outside ones, with few questions to the geometry.
//!
//! Cells are closed, so two that are not cut and share even a corner are on one side. All such
//! children of a cell share its centre. The sides of known corners are passed down the tree and back
//! up, and the geometry is asked only where none of them reaches.
//!
//! That fails near a gap in a surface, and there it is asked about the centre of each leaf.

use std::sync::atomic::{AtomicU8, Ordering};

use orthant_geom::internal::parallel;

use super::cell::{Cell, Children, Direction};
use super::interior::Interior;
use super::tree::Branch;
use super::{Class, Refinement};

/// Subtrees enough to share among threads. Each starts without what the others have learned.
const SUBTREES: usize = 256;
/// The fewest subtrees, or questions about base cells, that are worth waking a thread for.
const LEAST_PER_TASK: usize = 16;

/// Moves the cells that are inside out of the class of those outside.
pub(super) fn with_inside<const D: usize>(
    mut tree: Refinement<D>,
    interior: &dyn Interior<D>,
) -> Refinement<D> {
    match interior.is_sealed() {
        true => flood_base_cells(&mut tree, interior),
        false => ask_about_base_cells(&mut tree, interior),
    }
    let inside = tree.branches.iter().map(|_| AtomicU8::new(0)).collect();
    let walk = Walk { branches: &tree.branches, interior, inside };
    let directions = Direction::along_at_most(D);
    let root = |position: usize| root_visit(&tree, position, interior.is_sealed(), &directions);

    let mut subtrees = parallel::tabulate(tree.roots.len(), SUBTREES, root);
    while (1..SUBTREES).contains(&subtrees.len()) {
        let opened = parallel::map(subtrees, |mut visit| (walk.class_children(&mut visit), visit));
        let mut below = Vec::new();
        for (lattice, visit) in opened {
            let split = tree.branches[visit.position].split.iter();
            below.extend((0..).zip(split).map(|it| walk.step_down(&visit, it, lattice)));
        }
        subtrees = below;
    }
    parallel::tabulate(subtrees.len(), LEAST_PER_TASK, |at| _ = walk.descend(subtrees[at]));

    let inside = walk.inside;
    for (branch, inside) in tree.branches.iter_mut().zip(inside) {
        branch.inside = Children(inside.into_inner());
    }
    tree
}

fn class(is_inside: bool) -> Class {
    if is_inside { Class::Inside } else { Class::Outside }
}

/// Each base cell takes the side of one before it, if it can.
fn flood_base_cells<const D: usize>(tree: &mut Refinement<D>, interior: &dyn Interior<D>) {
    let (grid, classes) = (&tree.grid, &mut tree.base_classes);
    let (strides, row_len) = (grid.strides(), grid.cells_per_axis()[0]);
    for row_start in (0..classes.len()).step_by(row_len) {
        let mut place = grid.place(row_start as u32);
        for (column, number) in (row_start..row_start + row_len).enumerate() {
            if classes[number] != Class::Cut {
                place[0] = column;
                let axes = (0..D).filter(|&axis| place[axis] > 0);
                let mut before = axes.map(|axis| classes[number - strides[axis]]);
                let known = before.find(|&class| class != Class::Cut);
                classes[number] =
                    known.unwrap_or_else(|| class(interior.holds(grid.cell(place).center())));
            }
        }
    }
}

fn ask_about_base_cells<const D: usize>(tree: &mut Refinement<D>, interior: &dyn Interior<D>) {
    let (grid, classes) = (&tree.grid, &tree.base_classes);
    let ask = |number: usize| match classes[number] {
        Class::Cut => Class::Cut,
        _ => class(interior.holds(grid.cell(grid.place(number as u32)).center())),
    };
    tree.base_classes = parallel::tabulate(classes.len(), LEAST_PER_TASK, ask);
}

/// A split base cell, with the corners that it shares with classed ones.
fn root_visit<const D: usize>(
    tree: &Refinement<D>,
    position: usize,
    is_sealed: bool,
    directions: &[Direction<D>],
) -> Visit<D> {
    let (place, mut corners) = (tree.grid.place(tree.roots[position]), Sides::default());
    for direction in directions.iter().filter(|_| is_sealed) {
        let neighbor = tree.grid.step(place, direction.steps).map(|it| tree.grid.number(it));
        match neighbor.map(|number| tree.base_classes[number as usize]) {
            None | Some(Class::Cut) => {}
            Some(side) => corners.mark(lowest_corners(direction.touching), side == Class::Inside),
        }
    }
    Visit { position, cell: tree.grid.cell(place), corners, is_sealed }
}

/// A branch to be classed.
#[derive(Clone, Copy)]
struct Visit<const D: usize> {
    position: usize,
    cell: Cell<D>,
    /// Held as those of a first child. None is known unless the cell is sealed.
    corners: Sides,
    is_sealed: bool,
}

struct Walk<'a, const D: usize> {
    branches: &'a [Branch],
    interior: &'a dyn Interior<D>,
    /// Each branch's inside children. One thread writes each.
    inside: Vec<AtomicU8>,
}

impl<const D: usize> Walk<'_, D> {
    /// Classes everything below a branch, and returns what is then known of its corners.
    fn descend(&self, mut visit: Visit<D>) -> Sides {
        let mut lattice = self.class_children(&mut visit);
        for (rank, child) in self.branches[visit.position].split.iter().enumerate() {
            let learned = self.descend(self.step_down(&visit, (rank, child), lattice));
            if visit.is_sealed {
                lattice.0 |= learned.0 << OFFSETS[child];
            }
        }
        lattice.outer_corners::<D>()
    }

    /// Classes a branch's children, and returns what is known of their corners.
    #[inline]
    fn class_children(&self, visit: &mut Visit<D>) -> Sides {
        let (branch, cell) = (self.branches[visit.position], visit.cell);
        visit.is_sealed =
            visit.is_sealed || (!branch.split.is_empty() && self.interior.is_sealed_in(&cell));
        let (clear, mut lattice) = (Children::all::<D>() - branch.cut, visit.corners.spread::<D>());
        let inside = if !visit.is_sealed {
            (clear - branch.split).filter(|child| self.interior.holds(cell.child(child).center()))
        } else if clear.is_empty() {
            Children::NONE
        } else {
            let points = corners_of::<D>(clear);
            let is_inside =
                lattice.of(points).unwrap_or_else(|| self.interior.holds(cell.center()));
            lattice.mark(points, is_inside);
            if is_inside { clear } else { Children::NONE }
        };
        // Only leaves are marked, so that the result does not depend on how they were found.
        self.inside[visit.position].store((inside - branch.split).0, Ordering::Relaxed);
        lattice
    }

    /// The visit to a child, which has this rank among the split ones.
    #[inline]
    fn step_down(
        &self,
        from: &Visit<D>,
        (rank, child): (usize, usize),
        lattice: Sides,
    ) -> Visit<D> {
        Visit {
            position: self.branches[from.position].first_child as usize + rank,
            cell: from.cell.child(child),
            corners: lattice.of_child::<D>(child),
            is_sealed: from.is_sealed,
        }
    }
}

/// Some of the 3 × 3 × 3 corners of a cell's children: bit x + 3y + 9z for each.
type Points = u32;

/// The bit of each child's lowest corner. They are also the bits of the first child's corners.
const OFFSETS: [u32; 8] = [0, 1, 3, 4, 9, 10, 12, 13];

#[inline]
fn lowest_corners(children: Children) -> Points {
    (0..8).map(|child| Points::from(children.contains(child)) << OFFSETS[child]).sum()
}

#[inline]
fn corners_of<const D: usize>(children: Children) -> Points {
    (0..D).fold(lowest_corners(children), |points, axis| points | points << OFFSETS[1 << axis])
}

/// The [`Points`] known to be outside, and in the upper half those known to be inside.
#[derive(Clone, Copy, Default)]
struct Sides(u64);

impl Sides {
    /// The first point's bit in both halves.
    const BOTH: u64 = 1 << Points::BITS | 1;

    #[inline]
    fn mark(&mut self, points: Points, is_inside: bool) {
        self.0 |= u64::from(points) << (Points::BITS * u32::from(is_inside));
    }

    /// Whether some points, which are all on one side, are inside, if any of them is known.
    #[inline]
    fn of(self, points: Points) -> Option<bool> {
        let known = self.0 & (u64::from(points) * Self::BOTH);
        (known != 0).then_some(known >> Points::BITS != 0)
    }

    /// A child's corners, as those of the first.
    #[inline]
    fn of_child<const D: usize>(self, child: usize) -> Self {
        let first_child = u64::from(corners_of::<D>(Children::only(0)));
        Self((self.0 >> OFFSETS[child]) & (first_child * Self::BOTH))
    }

    /// Moves the first child's corners out to the cell's.
    #[inline]
    fn spread<const D: usize>(self) -> Self {
        Self(OFFSETS[..1 << D].iter().map(|at| (self.0 >> at & Self::BOTH) << (2 * at)).sum())
    }

    /// The reverse of [`spread`](Self::spread).
    #[inline]
    fn outer_corners<const D: usize>(self) -> Self {
        Self(OFFSETS[..1 << D].iter().map(|at| (self.0 >> (2 * at) & Self::BOTH) << at).sum())
    }
}
