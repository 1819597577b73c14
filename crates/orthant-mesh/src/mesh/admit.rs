//! The checks that nodes and elements pass before a mesh holds them.

use orthant_geom::Point;

use crate::Error;

/// The most nodes or elements: what a quadtree holds, and what keeps lists of corners within `u32`.
pub(crate) const MAX_ITEMS: usize = 1 << 30;

/// The points, if an index would take them all. An error calls each a `noun`.
pub(crate) fn checked_points<P: Into<[f64; D]> + Copy, const D: usize>(
    points: &[P],
    noun: &str,
) -> Result<Vec<Point<f64, D>>, Error> {
    if points.len() > MAX_ITEMS {
        return Err(Error::too_many(format_args!("over {MAX_ITEMS} {noun}s")));
    }
    let check = |(id, &point): (usize, &P)| {
        let refuse = |cause| Error::invalid(format_args!("{noun} {id}: {cause}"));
        Point::new(point).validate().map_err(refuse)
    };
    points.iter().enumerate().map(check).collect()
}

/// The elements, if there are not too many and none names a node beyond the last.
pub(crate) fn checked_elements<Given: Into<E> + Copy, E>(
    given: &[Given],
    nodes_of: impl Fn(&E) -> &[u32],
    nodes: usize,
) -> Result<Vec<E>, Error> {
    if given.len() > MAX_ITEMS {
        return Err(Error::too_many(format_args!("over {MAX_ITEMS} elements")));
    }
    let elements: Vec<E> = given.iter().map(|&element| element.into()).collect();
    for (id, element) in elements.iter().enumerate() {
        if let Some(node) = nodes_of(element).iter().find(|&&node| node as usize >= nodes) {
            return Err(Error::invalid(format_args!("element {id}: there is no node {node}")));
        }
    }
    Ok(elements)
}
