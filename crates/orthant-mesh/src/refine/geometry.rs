//! What a grid can be refined round.

use orthant_geom::{Aabb, Polygon};
use orthant_skd::{Element, Meets, SkdTree, Surface};

use super::builder::Plan;
use super::cell::{Cell, Children};
use super::interior::{EvenOdd, Winding};
use super::{Refinement, classify, kernels, limit};
use crate::Error;

/// What a grid can be refined round. The trait is sealed.
///
/// | Geometry | Its elements | A leaf that they do not cut is inside if |
/// |---|---|---|
/// | [`Polygon`] | The edges | The polygon holds it |
/// | [`Surface`] | The triangles | [`Surface::side`] says so of its centre. If the surface is closed, that holds for all of the leaf. |
/// | [`SkdTree`] | Any that can be tested against a box, such as the segments of open lines | Never |
pub trait Geometry<const D: usize>: Refine<D> {}

/// Seals [`Geometry`].
pub trait Refine<const D: usize> {
    /// Carries out the plan, with this geometry's elements and interior.
    #[doc(hidden)]
    fn refine(&self, plan: &Plan<'_, D>) -> Result<Refinement<D>, Error>;
}

/// A geometry's elements, and what is known of their kind.
pub(super) struct Pieces<'a, E, const D: usize> {
    pub tree: &'a SkdTree<E, f64, D>,
    /// Those of some children, all of which meet the element's box, that meet the element.
    pub children_met: fn(&E, &Cell<D>, Children) -> Children,
    /// No more than the number of cells, of at most these widths, that it takes to cover it.
    pub least_cells: fn(&E, [f64; D]) -> f64,
}

impl Geometry<2> for Polygon {}

impl Refine<2> for Polygon {
    fn refine(&self, plan: &Plan<'_, 2>) -> Result<Refinement<2>, Error> {
        let tree = &SkdTree::new(self.edges().collect::<Vec<_>>())?;
        let pieces = Pieces {
            tree,
            children_met: kernels::met_by_segment,
            least_cells: limit::cells_of_segment,
        };
        Ok(classify::with_inside(plan.split_round(&pieces)?, &EvenOdd(tree)))
    }
}

impl Geometry<3> for Surface {}

impl Refine<3> for Surface {
    fn refine(&self, plan: &Plan<'_, 3>) -> Result<Refinement<3>, Error> {
        let pieces = Pieces {
            tree: self.tree(),
            children_met: kernels::met_by_triangle,
            least_cells: limit::cells_of_triangle,
        };
        Ok(classify::with_inside(plan.split_round(&pieces)?, &Winding::of(self)))
    }
}

impl<E, const D: usize> Geometry<D> for SkdTree<E, f64, D> where
    E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync
{
}

impl<E, const D: usize> Refine<D> for SkdTree<E, f64, D>
where
    E: Element<f64, D> + Meets<Aabb<f64, D>> + Sync,
{
    fn refine(&self, plan: &Plan<'_, D>) -> Result<Refinement<D>, Error> {
        let pieces = Pieces { tree: self, children_met: kernels::met_by, least_cells: |_, _| 0.0 };
        plan.split_round(&pieces)
    }
}
