//! Whether a point is inside a geometry, and how far that answer carries.

use std::f64::consts::PI;

use orthant_geom::internal::{RayCrossing, ray_crossing};
use orthant_geom::{Aabb, Distance, Point, Segment};
use orthant_skd::{SkdTree, Surface};

use super::cell::Cell;

/// With more open edges than this, bounding their effect on a cell costs more than it saves.
const LONG_RIM: usize = 4096;
/// How far a winding number must stay from one half for rounding not to matter.
const WINDING_MARGIN: f64 = 0.01;
/// Lengths are taken to be at least this, below which their squares underflow.
const LEAST_LENGTH: f64 = 1e-150;

pub(super) trait Interior<const D: usize>: Sync {
    /// Whether a point that is on no element is inside.
    fn holds(&self, point: [f64; D]) -> bool;

    /// Whether every way from inside to outside meets an element.
    fn is_sealed(&self) -> bool {
        true
    }

    /// Whether that is surely so of the ways that stay within a cell.
    fn is_sealed_in(&self, _: &Cell<D>) -> bool {
        self.is_sealed()
    }
}

/// The region of a polygon with these edges.
pub(super) struct EvenOdd<'a>(pub &'a SkdTree<Segment<f64, 2>, f64, 2>);

impl Interior<2> for EvenOdd<'_> {
    fn holds(&self, point: [f64; 2]) -> bool {
        let ray = Aabb::new(point, [f64::INFINITY, point[1]]);
        let edges = self.0.candidates(&ray).filter_map(|id| self.0.get(id));
        let crosses = |&edge| ray_crossing(edge, Point::new(point)) == RayCrossing::Crosses;
        edges.fold(false, |is_inside, edge| is_inside ^ crosses(edge))
    }
}

/// The solid of a surface. At a gap it ends in mid-air, where the winding number is one half.
pub(super) struct Winding<'a> {
    surface: &'a Surface,
    /// The box of each open edge, with its length times the triangles that it lacks. `None` if there
    /// are too many.
    rim: Option<Vec<(Aabb<f64, 3>, f64)>>,
}

impl<'a> Winding<'a> {
    pub fn of(surface: &'a Surface) -> Self {
        let weigh = |(edge, surplus): (Segment<f64, 3>, u32)| {
            (edge.bounds(), edge.length().max(LEAST_LENGTH) * f64::from(surplus))
        };
        let edges = Some(surface.open_edges()).filter(|edges| edges.len() <= LONG_RIM);
        Self { surface, rim: edges.map(|edges| edges.map(weigh).collect()) }
    }

    /// The most that the winding number, jumps at triangles aside, differs from that at the cell's
    /// centre. Its gradient is the Biot-Savart field of the rim, which falls as the distance squared.
    fn drift_in(&self, cell: &Cell<3>) -> f64 {
        let (Some(rim), bounds) = (&self.rim, cell.bounds()) else { return f64::INFINITY };
        let radius = bounds.max_distance(&Aabb::from(bounds.center())).max(LEAST_LENGTH);
        let share = |(edge, weight): &(Aabb<f64, 3>, f64)| {
            let distance = bounds.min_distance(edge);
            (weight / distance) * (radius / distance)
        };
        rim.iter().map(share).sum::<f64>() / (4.0 * PI)
    }
}

impl Interior<3> for Winding<'_> {
    fn holds(&self, point: [f64; 3]) -> bool {
        self.surface.contains_point(point)
    }

    fn is_sealed(&self) -> bool {
        self.surface.is_closed()
    }

    fn is_sealed_in(&self, cell: &Cell<3>) -> bool {
        let drift = self.drift_in(cell) + WINDING_MARGIN;
        let is_far_from_half = |winding: f64| (winding.rem_euclid(1.0) - 0.5).abs() > drift;
        drift < 0.5 && self.surface.winding_number(cell.center()).is_some_and(is_far_from_half)
    }
}
