//! The options, and the steps from a grid to its leaves: cut, balance and link.

use orthant_geom::Aabb;
use orthant_skd::{Element, Meets};

use super::geometry::Pieces;
use super::limit::{self, Allowance};
use super::{Geometry, Grid, Refinement, balance, cut};
use crate::Error;

/// Nearly 2 GB as VTK, and few enough to count in under a second when a level is mistyped.
const DEFAULT_MAX_LEAVES: usize = 20_000_000;

/// Which cells count as cut, and so are refined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CutRule {
    /// Those that have a point in common with an element, if only on their boundary.
    #[default]
    Exact,
    /// Those that meet an element's safety box, as the paper proposes. They include the exact
    /// rule's, and far more where an element is large and slanted.
    Quick,
}

/// Which neighbours may differ by no more than one level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Balance {
    /// None: only cut cells are split.
    #[default]
    None,
    /// Those that share part of a face, which in the plane is a side.
    Faces,
    /// Those that share part of a face or of an edge. In the plane it is the same as `Faces`.
    Edges,
    /// Those that share any point.
    Corners,
}

/// The options of a [`Refinement`].
///
/// ```
/// use orthant_geom::Polygon;
/// use orthant_mesh::refine::{Balance, Grid, Refinement};
///
/// let grid = Grid::new([[0.0, 1.0, 5.0], [0.0, 1.0, 5.0]])?;
/// let speck = Polygon::new([[0.9, 0.9], [0.95, 0.9], [0.9, 0.95]])?;
/// let cells = Refinement::builder().balance(Balance::Faces).build(&grid, &speck, 2)?;
/// assert_eq!(cells.leaf_count(), 16);
/// # Ok::<(), orthant_mesh::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct RefinementBuilder<const D: usize> {
    rule: CutRule,
    balance: Balance,
    max_leaves: usize,
}

impl<const D: usize> RefinementBuilder<D> {
    /// Which cells count as cut. The default is [`CutRule::Exact`].
    pub fn cut_rule(mut self, rule: CutRule) -> Self {
        self.rule = rule;
        self
    }

    /// Also splits the fewest further cells that give this 2:1 balance. The default is
    /// [`Balance::None`].
    pub fn balance(mut self, balance: Balance) -> Self {
        self.balance = balance;
        self
    }

    /// The most leaves that the result may have. The default is twenty million, and a number above
    /// `u32::MAX` counts as that.
    pub fn max_leaves(mut self, leaves: usize) -> Self {
        self.max_leaves = leaves.min(u32::MAX as usize);
        self
    }

    /// Splits the cells that the geometry cuts, until those have been halved `level` times. With
    /// the `rayon` feature it uses the current thread pool, and gives the same result.
    ///
    /// # Errors
    ///
    /// A level beyond [`Grid::max_level`], or more than [`max_leaves`](Self::max_leaves), which is
    /// found before the leaves are stored.
    pub fn build(
        self,
        grid: &Grid<D>,
        geometry: &impl Geometry<D>,
        level: u8,
    ) -> Result<Refinement<D>, Error> {
        let deepest = grid.max_level();
        if level > deepest {
            let cause = format_args!("level {level} is beyond this grid's deepest, {deepest}");
            return Err(Error::invalid(cause));
        }
        let allowance = Allowance::new(grid, level, self.max_leaves)?;
        geometry.refine(&Plan { grid, level, rule: self.rule, balance: self.balance, allowance })
    }
}

impl<const D: usize> Default for RefinementBuilder<D> {
    fn default() -> Self {
        Self { rule: CutRule::Exact, balance: Balance::None, max_leaves: DEFAULT_MAX_LEAVES }
    }
}

/// A request whose options have been checked. No other crate can name it.
#[derive(Debug)]
pub struct Plan<'a, const D: usize> {
    pub(super) grid: &'a Grid<D>,
    pub(super) level: u8,
    pub(super) rule: CutRule,
    pub(super) balance: Balance,
    pub(super) allowance: Allowance,
}

impl<const D: usize> Plan<'_, D> {
    /// The leaves, of which all that are not cut are as yet outside.
    pub(super) fn split_round<E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync>(
        &self,
        pieces: &Pieces<'_, E, D>,
    ) -> Result<Refinement<D>, Error> {
        limit::refuse_if_hopeless(self, pieces)?;
        let cut = cut::find(self, pieces)?;
        let split = balance::splits(self, &cut)?;
        Ok(Refinement::link(self.grid, &cut, split))
    }
}
