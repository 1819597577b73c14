//! A region bounded by rings.

use alloc::vec::Vec;
use core::fmt;

use crate::internal::Chain;
use crate::predicates::even_odd_contains;
use crate::{Aabb, Cause, Error, Item, Point, Scalar, Segment};

/// This leaves a bit of a vertex's `u32` position free for a search to use.
const MAX_VERTICES: usize = i32::MAX as usize;

/// A region of the plane bounded by any number of rings: concave, with holes, in several pieces.
///
/// It is filled by the even-odd rule and holds its boundary. So rings may be wound either way, come
/// in any order, and touch or cross; a ring inside another is a hole, and where two pieces overlap
/// they cancel. A ring may repeat its first point at the end. A ring of one or two points is all
/// boundary, and an empty one is ignored.
///
/// ```
/// use orthant_geom::Polygon;
///
/// let square = |r: f64| [[-r, -r], [r, -r], [r, r], [-r, r]];
/// let frame = Polygon::from_rings([square(2.0), square(1.0)])?;
/// assert!(frame.contains_point([1.0, 0.0]));
/// assert!(!frame.contains_point([0.0, 0.0]));
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Polygon<T = f64> {
    /// Every ring with its first point repeated, so that an edge is two neighbours.
    pub(crate) path: Vec<Point<T, 2>>,
    /// Where each ring ends in `path`.
    pub(crate) ring_ends: Vec<u32>,
    /// Every edge, in order. Empty if there are few.
    pub(crate) chains: Vec<Chain<T>>,
    bounds: Option<Aabb<T, 2>>,
}

impl<T: Scalar> Polygon<T> {
    /// The polygon with one ring.
    ///
    /// # Errors
    ///
    /// As for [`from_rings`](Self::from_rings).
    pub fn new<P: Into<[T; 2]> + Copy>(ring: impl AsRef<[P]>) -> Result<Self, Error> {
        Self::from_rings([ring])
    }

    /// The polygon bounded by all these rings, outlines and holes alike.
    ///
    /// # Errors
    ///
    /// The first vertex that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`]; or more than
    /// `i32::MAX` vertices, counting one more for each ring.
    pub fn from_rings<P: Into<[T; 2]> + Copy>(
        rings: impl IntoIterator<Item = impl AsRef<[P]>>,
    ) -> Result<Self, Error> {
        let (mut path, mut ring_ends) = (Vec::new(), Vec::new());
        for (ring, vertices) in rings.into_iter().enumerate() {
            let (vertices, start) = (vertices.as_ref(), path.len());
            if vertices.is_empty() {
                continue;
            }
            if vertices.len() >= MAX_VERTICES - start {
                return Err(Error::new(Item::Input, Cause::TooMany { limit: MAX_VERTICES }));
            }
            path.reserve(vertices.len() + 1);
            for (index, &vertex) in vertices.iter().enumerate() {
                let refuse = |cause| Error::new(Item::Vertex { ring, index }, cause);
                path.push(Point::new(vertex).validate().map_err(refuse)?);
            }
            if vertices.len() == 1 || path.last() != Some(&path[start]) {
                path.push(path[start]);
            }
            ring_ends.push(path.len() as u32);
        }
        let chains = Chain::along(&path, &ring_ends);
        let bounds = match chains.is_empty() {
            true => Aabb::around(path.iter().copied()),
            false => chains.iter().map(|chain| chain.bounds).reduce(|all, next| all.union(&next)),
        };
        Ok(Self { path, ring_ends, chains, bounds })
    }

    /// The edges of all the rings.
    pub fn edges(&self) -> impl Iterator<Item = Segment<T, 2>> + Clone {
        self.rings().flat_map(|ring| ring.windows(2).map(|ends| Segment::new(ends[0], ends[1])))
    }

    /// The least box that holds the polygon, or `None` if it has no ring.
    pub fn bounds(&self) -> Option<Aabb<T, 2>> {
        self.bounds
    }

    /// Whether the point is inside or on the boundary, decided exactly. This reads every edge: to
    /// test many points, index them and search by the polygon.
    pub fn contains_point(&self, point: impl Into<[T; 2]>) -> bool {
        let point = Point::new(point);
        self.bounds.is_some_and(|bounds| bounds.contains_point(point))
            && even_odd_contains(self.edges(), point)
    }
}

impl<T> Polygon<T> {
    /// The rings, each with its first point repeated at the end.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = &[Point<T, 2>]> + Clone {
        self.ring_ends.iter().enumerate().map(|(ring, &end)| {
            let start = ring.checked_sub(1).map_or(0, |before| self.ring_ends[before]);
            &self.path[start as usize..end as usize]
        })
    }
}

impl<T: fmt::Debug> fmt::Debug for Polygon<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Polygon").field(&self.rings().collect::<Vec<_>>()).finish()
    }
}
