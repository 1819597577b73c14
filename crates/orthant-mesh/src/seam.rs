//! The seam of a mesh in degrees: the meridian at which its longitudes jump by a turn, from 180° to
//! −180° or from 360° to 0°. In the plane, an element across it reaches the long way round the map.

use orthant_geom::{Aabb, Orientation};

use crate::{Mesh, MeshElement, Xy};

pub(crate) const TURN: f64 = 360.0;
pub(crate) const HALF_TURN: f64 = 180.0;
pub(crate) const POLE: f64 = 90.0;
/// How far past its limit an angle may be, as one is that was computed in `f32`.
const SLACK: f64 = 1e-4;

/// Whether a point could be a longitude, by any convention, and a latitude.
pub(crate) fn is_in_degrees(point: Xy) -> bool {
    point.x().abs() <= 2.0 * TURN && point.y().abs() <= POLE + SLACK
}

/// Whether a side of the element would be shorter the other way round the globe.
pub(crate) fn is_across(element: &MeshElement, points: &[Xy]) -> bool {
    element
        .sides()
        .any(|[a, b]| (points[a as usize].x() - points[b as usize].x()).abs() > HALF_TURN)
}

/// The seam's name for messages, if the mesh seems to be in degrees and to have elements across it.
///
/// A file does not name its units, and a flume in metres may have long elements too. But those
/// across a seam are turned over in the plane, and so wound against the rest.
pub(crate) fn find(mesh: &Mesh) -> Option<&'static str> {
    let fits_the_globe = |bounds: &Aabb<f64, 2>| {
        (HALF_TURN..=TURN + SLACK).contains(&bounds.size()[0])
            && [bounds.min(), bounds.max()].into_iter().all(is_in_degrees)
    };
    let (bounds, points) = (mesh.bounds().filter(fits_the_globe)?, mesh.points());
    let windings = |across: bool| {
        let elements = mesh.elements().iter().filter(move |it| is_across(it, points) == across);
        elements.map(|element| element.winding(points))
    };
    windings(true).next()?;
    let count = |winding| windings(false).filter(|&other| other == winding).count();
    let usual = match count(Orientation::Clockwise) > count(Orientation::CounterClockwise) {
        true => Orientation::Clockwise,
        false => Orientation::CounterClockwise,
    };
    let name = match (bounds.min().x() >= -SLACK, bounds.max().x() <= HALF_TURN + SLACK) {
        (true, _) => "the seam at 0° and 360°",
        (_, true) => "the seam at ±180°",
        _ => "the seam",
    };
    windings(true).any(|winding| winding != usual).then_some(name)
}
