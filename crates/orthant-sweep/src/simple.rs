//! Whether a polyline or a ring meets itself.

use alloc::vec::Vec;

use orthant_geom::{Error, Item, Point, Scalar, Segment, VectorLevel};

use crate::input::{Input, check_count};
use crate::sweep::{Line, Step};

/// Whether a polyline passes no point twice, decided exactly in O(n log n) time.
///
/// A vertex repeated in a row counts once. A polyline that ends where it starts is judged as a
/// [ring](is_simple_ring).
///
/// ```
/// use orthant_sweep::is_simple_polyline;
///
/// assert!(is_simple_polyline([[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]])?);
/// assert!(!is_simple_polyline([[0.0, 0.0], [2.0, 0.0], [1.0, 0.0]])?);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Errors
///
/// The first vertex that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`]; or more than 2³⁰
/// edges.
pub fn is_simple_polyline<T: Scalar, P: Into<[T; 2]> + Copy>(
    vertices: impl AsRef<[P]>,
) -> Result<bool, Error> {
    is_simple_path(&checked_path(vertices.as_ref(), Item::Point)?)
}

/// Whether a ring passes no point twice, decided exactly in O(n log n) time.
///
/// The first vertex may be repeated at the end, and a vertex repeated in a row counts once. A ring
/// left with fewer than three vertices encloses nothing, and is not simple.
///
/// ```
/// use orthant_sweep::is_simple_ring;
///
/// assert!(is_simple_ring([[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]])?);
/// assert!(!is_simple_ring([[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [2.0, 2.0]])?);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Errors
///
/// As for [`is_simple_polyline`].
pub fn is_simple_ring<T: Scalar, P: Into<[T; 2]> + Copy>(
    vertices: impl AsRef<[P]>,
) -> Result<bool, Error> {
    let mut path = checked_path(vertices.as_ref(), |index| Item::Vertex { ring: 0, index })?;
    if path.first() != path.last() {
        path.push(path[0]);
    }
    Ok(path.len() > 3 && is_simple_path(&path)?)
}

/// The vertices, with none repeated in a row.
fn checked_path<T: Scalar, P: Into<[T; 2]> + Copy>(
    vertices: &[P],
    item: fn(usize) -> Item,
) -> Result<Vec<Point<T, 2>>, Error> {
    check_count(vertices.len())?;
    let check = |(index, &vertex): (usize, &P)| {
        Point::new(vertex).validate().map_err(|cause| Error::new(item(index), cause))
    };
    let mut path = vertices.iter().enumerate().map(check).collect::<Result<Vec<_>, _>>()?;
    path.dedup();
    Ok(path)
}

/// A vertex has its own two edges, so a third one there, or one that passes, is a second visit.
fn is_simple_path<T: Scalar>(path: &[Point<T, 2>]) -> Result<bool, Error> {
    // There and back is the one way to overlap with only two edges at each point.
    if matches!(path, [start, _, end] if start == end) {
        return Ok(false);
    }
    let segments: Vec<_> = path.windows(2).map(|ends| Segment::new(ends[0], ends[1])).collect();
    let mut line: Line = Line::new(Input::Within(&segments).edges()?, VectorLevel::best());
    while let Some(step) = line.next_meeting() {
        if matches!(step, Step::Joint(_)) {
            continue;
        }
        line.list(step);
        if line.event.len() > 2 || line.event.arriving.iter().any(|member| member.passes) {
            return Ok(false);
        }
    }
    Ok(true)
}
