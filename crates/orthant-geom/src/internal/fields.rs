//! What the indexes read of the shapes' private fields.

use super::Chain;
use crate::{Band, Ellipse, Point, Polygon, Scalar, Vector};

/// A point's coordinates in `f64`, to which `f32` widens exactly.
#[inline(always)]
pub fn widened<T: Scalar>(point: Point<T, 2>) -> [f64; 2] {
    [point.x().into(), point.y().into()]
}

/// A band's polyline, in which a single point is given twice.
#[inline]
pub fn band_path<T>(band: &Band<T>) -> &[Point<T, 2>] {
    &band.polyline
}

/// All the closed rings of a polygon end to end, and where each ends.
#[inline]
pub fn polygon_path<T>(polygon: &Polygon<T>) -> (&[Point<T, 2>], &[u32]) {
    (&polygon.path, &polygon.ring_ends)
}

/// A polygon's chains, which hold every edge. One with few edges has none.
#[inline]
pub fn polygon_chains<T>(polygon: &Polygon<T>) -> &[Chain<T>] {
    &polygon.chains
}

/// The axes and the scales of the map that makes an ellipse the unit circle.
#[inline]
pub fn ellipse_map<T: Copy>(ellipse: &Ellipse<T>) -> ([Vector<T, 2>; 2], [T; 2]) {
    (ellipse.axes, ellipse.scales)
}
