//! The elements under a point.

use orthant_geom::Point;

use super::MeshIndex;
use crate::Xy;

impl MeshIndex<'_> {
    /// The element that holds a point, decided exactly; on an edge or a node, the one with the lowest
    /// id.
    pub fn element_at(&self, point: impl Into<[f64; 2]>) -> Option<u32> {
        let mut lowest = None;
        self.visit_elements_at(Point::new(point), |id| lowest = Some(id.min(lowest.unwrap_or(id))));
        lowest
    }

    /// Every element that holds a point, ascending.
    pub fn elements_at(&self, point: impl Into<[f64; 2]>) -> Vec<u32> {
        let mut ids = Vec::new();
        self.visit_elements_at(Point::new(point), |id| ids.push(id));
        ids.sort_unstable();
        ids
    }

    pub(super) fn visit_elements_at(&self, point: Xy, mut visit: impl FnMut(u32)) {
        let holds =
            |id: &u32| self.mesh.triangles(*id).any(|triangle| triangle.contains_point(point));
        self.reach.search(
            |bounds| bounds.contains_point(point),
            |patch| self.patches.owned(patch).iter().copied().filter(holds).for_each(&mut visit),
        );
    }
}
