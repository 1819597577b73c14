//! The result: a tree under each base cell, in which only the cells that are split take room.

use std::fmt;

use super::cell::Children;
use super::leaves::Leaves;
use super::{Class, Geometry, Grid, Leaf, RefinementBuilder};
use crate::Error;

/// Some cells, among them the parent of each.
#[derive(Default)]
pub(super) struct Subtree {
    /// The numbers of the base cells, ascending.
    pub roots: Vec<u32>,
    /// For each level, the selected children of each selected cell, in the order of their parents.
    pub levels: Vec<Vec<Children>>,
}

/// A cell that is split.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Branch {
    /// The position of the first of its children that is split. The others follow.
    pub first_child: u32,
    pub split: Children,
    pub cut: Children,
    pub inside: Children,
}

impl Branch {
    /// The position of a child among the branches, if it is split.
    #[inline]
    pub fn child(&self, child: usize) -> Option<u32> {
        self.split.contains(child).then(|| self.first_child + self.split.count_before(child))
    }

    #[inline]
    pub fn class_of(&self, child: usize) -> Class {
        match (self.cut.contains(child), self.inside.contains(child)) {
            (true, _) => Class::Cut,
            (false, true) => Class::Inside,
            (false, false) => Class::Outside,
        }
    }
}

/// A [`Grid`] whose cells have been split where a [`Geometry`] cuts them. Its leaves fill the grid,
/// and those that share a corner agree on it to the last bit.
///
/// ```
/// use orthant_geom::Polygon;
/// use orthant_mesh::refine::{Class, Grid, Refinement};
///
/// let wedge = Polygon::new([[0.5, 0.5], [7.5, 0.5], [0.5, 7.0]])?;
/// let cells = Refinement::new(&Grid::new([[0.0, 8.0], [0.0, 8.0]])?, &wedge, 3)?;
/// let leaf = cells.leaf_at([1.5, 1.5]).unwrap();
/// assert_eq!((leaf.class(), leaf.level(), leaf.volume()), (Class::Inside, 3, 1.0));
/// assert!(cells.leaves().all(|leaf| leaf.class() != Class::Cut || leaf.level() == 3));
/// # Ok::<(), orthant_mesh::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Refinement<const D: usize> {
    pub(super) grid: Grid<D>,
    /// Of every base cell, split or not.
    pub(super) base_classes: Vec<Class>,
    /// The numbers of the base cells that are split, ascending. They are the first branches.
    pub(super) roots: Vec<u32>,
    /// Level by level.
    pub(super) branches: Vec<Branch>,
}

impl<const D: usize> Refinement<D> {
    /// Refines down to `level` by the exact rule, with no balance.
    ///
    /// # Errors
    ///
    /// As for [`RefinementBuilder::build`].
    pub fn new(grid: &Grid<D>, geometry: &impl Geometry<D>, level: u8) -> Result<Self, Error> {
        Self::builder().build(grid, geometry, level)
    }

    /// Starts a refinement with another rule, with balance, or with another limit.
    pub fn builder() -> RefinementBuilder<D> {
        RefinementBuilder::default()
    }

    /// The base grid.
    pub fn grid(&self) -> &Grid<D> {
        &self.grid
    }

    /// The number of leaves.
    pub fn leaf_count(&self) -> usize {
        self.base_classes.len() + self.branches.len() * ((1 << D) - 1)
    }

    /// The leaves, depth first. Base cells, and the children of a cell, run along x, then y, then z.
    pub fn leaves(&self) -> impl ExactSizeIterator<Item = Leaf<D>> + Clone {
        Leaves::new(self)
    }

    /// The leaf that holds a point, and of several the first. `None` off the grid or for a NaN.
    pub fn leaf_at(&self, point: impl Into<[f64; D]>) -> Option<Leaf<D>> {
        let point = point.into();
        let place = self.grid.locate(point)?;
        let number = self.grid.number(place);
        let class = self.base_classes[number as usize];
        let mut leaf = Leaf { cell: self.grid.cell(place), level: 0, class };
        let mut next = self.roots.binary_search(&number).ok();
        while let Some(branch) = next.map(|position| &self.branches[position]) {
            let center = leaf.cell.center();
            let child = (0..D).map(|axis| usize::from(point[axis] > center[axis]) << axis).sum();
            leaf = leaf.child(child, branch);
            next = branch.child(child).map(|position| position as usize);
        }
        Some(leaf)
    }

    /// The volume of all the leaves of a class, which in the plane is their area. It visits every
    /// leaf.
    pub fn volume(&self, class: Class) -> f64 {
        let chosen = self.leaves().filter(|leaf| leaf.class() == class);
        // Kahan's sum, because a plain one loses the small leaves beside the large.
        let add = |(sum, excess): (f64, f64), leaf: Leaf<D>| {
            let term = leaf.volume() - excess;
            (sum + term, (sum + term - sum) - term)
        };
        chosen.fold((0.0, 0.0), add).0
    }

    /// The tree in which `split` is split, and every cell but the `cut` ones is outside.
    pub(super) fn link(grid: &Grid<D>, cut: &Subtree, split: Subtree) -> Self {
        let mut base_classes = vec![Class::Outside; grid.cell_count() as usize];
        cut.roots.iter().for_each(|&number| base_classes[number as usize] = Class::Cut);

        // Both selections list their cells in one order, and every cut cell with children is split.
        let mut cut_children = cut.levels.iter().flatten().copied();
        let mut branch = |is_cut: bool| Branch {
            first_child: 0,
            split: Children::NONE,
            cut: is_cut.then(|| cut_children.next()).flatten().unwrap_or_default(),
            inside: Children::NONE,
        };
        let below = split.levels.iter().flatten();
        let count = below.clone().map(|it| it.0.count_ones() as usize).sum::<usize>();
        let mut branches = Vec::with_capacity(split.roots.len() + count);
        let is_cut = |&number: &u32| base_classes[number as usize] == Class::Cut;
        branches.extend(split.roots.iter().map(is_cut).map(&mut branch));
        for (position, &children) in below.enumerate() {
            let (first_child, parent) = (branches.len() as u32, branches[position]);
            branches[position] = Branch { first_child, split: children, ..parent };
            branches.extend(children.iter().map(|child| branch(parent.cut.contains(child))));
        }
        Self { grid: grid.clone(), base_classes, roots: split.roots, branches }
    }
}

impl<const D: usize> fmt::Debug for Refinement<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Refinement")
            .field("grid", &self.grid)
            .field("leaf_count", &self.leaf_count())
            .finish_non_exhaustive()
    }
}
