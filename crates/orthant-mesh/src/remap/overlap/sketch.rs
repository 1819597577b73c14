//! The donor's boxes in `f32`, which make a tree in a third of the memory of its triangles.
//!
//! Every step from a coordinate to its `f32` keeps their order, so boxes that met still do.

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Error, Triangle};
use orthant_skd::SkdTree;

use super::Pairs;
use crate::Xy;
use crate::remap::{LEAST_PER_TASK, PlaneMesh};

/// The least side of a box, where the mesh is 1 across. Smaller ones would round into each other, and
/// bring many needless pairs.
const LEAST_SIDE: f32 = 2.0 * f32::EPSILON;

type SmallBox = Aabb<f32, 2>;

#[derive(Clone)]
pub(in crate::remap) struct Sketch {
    view: View,
    tree: SkdTree<SmallBox, f32, 2>,
}

/// The map that puts the donor round zero, 1 across.
#[derive(Clone, Copy)]
struct View {
    center: Xy,
    scale: f64,
}

impl Sketch {
    /// `None` if the mesh is too fine for `f32` anywhere.
    pub fn new(mesh: &PlaneMesh) -> Result<Option<Self>, Error> {
        let Some(view) = View::of(mesh.corners()) else { return Ok(None) };
        let boxes = parallel::tabulate(mesh.pieces.len(), LEAST_PER_TASK, |piece| {
            view.box_of(&mesh.pieces[piece].triangle(mesh.corners()))
        });
        if boxes.iter().any(|aabb| aabb.size()[0].min(aabb.size()[1]) < LEAST_SIDE) {
            return Ok(None);
        }
        Ok(Some(Self { view, tree: tree_of(boxes)? }))
    }

    /// Every piece and triangle whose boxes meet, and a few whose boxes nearly do.
    pub fn candidate_pairs(&self, tile: &[Triangle<f64, 2>]) -> Result<Pairs, Error> {
        let boxes = tile.iter().map(|triangle| self.view.box_of(triangle)).collect();
        Ok(self.tree.candidate_pairs(&tree_of(boxes)?))
    }
}

fn tree_of(boxes: Vec<SmallBox>) -> Result<SkdTree<SmallBox, f32, 2>, Error> {
    SkdTree::builder().epsilon(0.0).build(boxes)
}

impl View {
    fn of(points: &[Xy]) -> Option<Self> {
        let bounds = Aabb::around(points.iter().copied())?;
        let scale = bounds.size()[0].max(bounds.size()[1]).recip();
        scale.is_finite().then_some(Self { center: bounds.center(), scale })
    }

    #[inline(always)]
    fn box_of(&self, triangle: &Triangle<f64, 2>) -> SmallBox {
        // A target may be so far off that it would overflow.
        let place = |corner: Xy| {
            let offset = (corner - self.center) * self.scale;
            [offset[0].clamp(-1.0, 1.0) as f32, offset[1].clamp(-1.0, 1.0) as f32]
        };
        let bounds = triangle.bounds();
        Aabb::new(place(bounds.min()), place(bounds.max()))
    }
}
