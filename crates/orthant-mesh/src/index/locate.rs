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
        // Nearly every candidate lies wholly to one side of the point, which is quick to see.
        let straddles = |id: u32| {
            let sides = self
                .mesh
                .element(id)
                .nodes()
                .iter()
                .map(|&node| sides_reached(self.mesh.point(node), point));
            sides.fold(0, |all, sides| all | sides) == ALL_SIDES
        };
        let holds = |&id: &u32| {
            straddles(id) && self.mesh.triangles(id).any(|triangle| triangle.contains_point(point))
        };
        self.reach.search(
            |bounds| bounds.contains_point(point),
            |patch| self.patches.owned(patch).iter().copied().filter(holds).for_each(&mut visit),
        );
    }
}

const ALL_SIDES: u8 = 0b1111;

/// A bit for each of the four closed half-planes through `point` that holds `corner`.
#[inline]
fn sides_reached(corner: Xy, point: Xy) -> u8 {
    let along = |axis: usize| {
        u8::from(corner[axis] <= point[axis]) | u8::from(corner[axis] >= point[axis]) << 1
    };
    along(0) | along(1) << 2
}
