//! Triangle meshes, as the boundaries of solids.

mod capsule;
mod crossings;
mod doubled;
mod gaps;
mod parts;
mod patches;
mod rim;
mod self_intersection;
mod slivers;
#[cfg(test)]
mod slivers_tests;

use alloc::vec::Vec;
use core::fmt;

use orthant_geom::{Cause, Error, Item, Point, Scalar, Segment, Triangle};

pub use parts::Parts;

use crate::geometry::{narrow, widen};
use crate::{Hit, Nearest, SkdTree, Trace};
use gaps::Gaps;
use rim::Rim;
use slivers::SelfIntersection;

type Facets<T> = SkdTree<Triangle<T, 3>, T, 3>;

/// Where a point is, with respect to a [`Surface`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Side {
    /// Within it.
    Inside,
    /// Exactly on one of its triangles.
    Boundary,
    /// Neither.
    Outside,
}

/// A triangle mesh in space. A triangle's id is the position of its face.
///
/// Triangles are joined wherever their vertices have equal coordinates, so a mesh that repeats its
/// vertices is as closed as one that shares them.
///
/// ```
/// use orthant_skd::{Side, Surface};
///
/// let vertices = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 4.0]];
/// let solid = Surface::new(vertices, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])?;
/// assert_eq!(solid.side([1.0, 1.0, 2.0]), Side::Boundary);
/// assert_eq!(solid.signed_distance([1.0, 1.0, 0.5]), Some(-0.5));
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct Surface<T = f64> {
    tree: Facets<T>,
    rim: Rim,
    gaps: Option<Gaps<T>>,
}

impl<T: Scalar> Surface<T> {
    /// The surface whose faces name these vertices, counted from 0.
    ///
    /// # Errors
    ///
    /// The first vertex that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`], as an
    /// [`Item::Point`]; the first face that names a missing vertex; or more than 2³⁰ faces.
    pub fn new<P: Into<[T; 3]> + Copy>(
        vertices: impl AsRef<[P]>,
        faces: impl AsRef<[[u32; 3]]>,
    ) -> Result<Self, Error> {
        let vertices = vertices.as_ref();
        for (index, &vertex) in vertices.iter().enumerate() {
            Point::new(vertex).validate().map_err(|cause| Error::new(Item::Point(index), cause))?;
        }
        let triangle = |(index, face): (usize, &[u32; 3])| {
            let [a, b, c] = face.map(|vertex| {
                let missing =
                    Cause::MissingVertex { vertex: vertex as usize, vertices: vertices.len() };
                vertices.get(vertex as usize).copied().ok_or(Error::new(Item::Face(index), missing))
            });
            Ok(Triangle::new(a?, b?, c?))
        };
        let triangles = faces.as_ref().iter().enumerate().map(triangle);
        SkdTree::new(triangles.collect::<Result<Vec<_>, Error>>()?).map(Self::from)
    }

    /// The tree of the triangles, for every other query.
    pub fn tree(&self) -> &SkdTree<Triangle<T, 3>, T, 3> {
        &self.tree
    }

    /// Whether an even number of triangles meet at every edge, so that there is no gap.
    pub fn is_closed(&self) -> bool {
        self.rim.is_closed()
    }

    /// The rim of a surface that is not [closed](Self::is_closed): each edge that more triangles run
    /// along from its start to its end than the other way, and how many more. Where the number is
    /// even, triangles that face opposite ways meet. A closed surface has none.
    pub fn open_edges(&self) -> impl ExactSizeIterator<Item = (Segment<T, 3>, u32)> + Clone {
        self.rim.open_edges().iter().map(|edge| {
            let [start, end] = edge.directed_ends().map(narrow::<T, 3>);
            (Segment::new(start, end), edge.surplus.unsigned_abs())
        })
    }

    /// The nearest point of the surface, with its triangle and its distance.
    pub fn nearest(&self, point: impl Into<[T; 3]>) -> Option<Nearest<T, 3>> {
        self.tree.nearest(point)
    }

    /// The first triangle that a ray or a segment meets, from the front or the back. Which it meets is
    /// decided exactly, so it never slips through an edge or a vertex.
    pub fn first_hit(&self, trace: &impl Trace<T, 3>) -> Option<Hit<T>> {
        self.tree.first_hit(trace)
    }

    /// Whether a point is inside, outside or on the surface. One with a NaN is outside.
    ///
    /// The boundary is always decided exactly. So is the inside of a [closed](Self::is_closed)
    /// surface: where its winding number is not 0, or, if its triangles do not all face one way,
    /// where a ray crosses it an odd number of times. The inside of an open surface is where its
    /// [winding number](Self::winding_number) is above one half. That is usually settled without
    /// working the number out, and takes at most about twice as long.
    pub fn side(&self, point: impl Into<[T; 3]>) -> Side {
        let Some(point) = Some(Point::new(point)).filter(|point| point.is_finite()) else {
            return Side::Outside;
        };
        let Some(crossings) = crossings::count(&self.tree, point) else { return Side::Boundary };
        let is_inside = match &self.rim {
            Rim::None => crossings != 0,
            Rim::Seams(_) => crossings % 2 != 0,
            Rim::Gaps(_) => {
                let quick =
                    self.gaps.as_ref().and_then(|it| it.is_inside(&self.tree, point, crossings));
                quick.unwrap_or_else(|| {
                    crossings as f64 + self.rim.winding_share(&widen(point)) > 0.5
                })
            }
        };
        if is_inside { Side::Inside } else { Side::Outside }
    }

    /// Whether the point is inside or on the surface.
    pub fn contains_point(&self, point: impl Into<[T; 3]>) -> bool {
        self.side(point) != Side::Outside
    }

    /// The distance to the surface, negative [inside](Self::side). `None` if there are no triangles
    /// or the point has a NaN.
    pub fn signed_distance(&self, point: impl Into<[T; 3]>) -> Option<T> {
        let point = Point::new(point);
        let distance = self.nearest(point)?.distance;
        Some(if self.side(point) == Side::Inside { -distance } else { distance })
    }

    /// The generalised winding number: the solid angle that the surface covers, in whole spheres.
    /// It is 1 within a closed surface whose triangles are counter-clockwise from outside, and 0
    /// beyond it. `None` on the surface, where it jumps, and for a point that is not finite.
    ///
    /// It is right to rounding. It costs one ray through the tree, and one angle for each edge of a
    /// gap.
    pub fn winding_number(&self, point: impl Into<[T; 3]>) -> Option<T> {
        let point = Some(Point::new(point)).filter(|point| point.is_finite())?;
        let crossings = crossings::count(&self.tree, point)?;
        Some(T::from_f64(crossings as f64 + self.rim.winding_share(&widen(point))))
    }

    /// The ids, lower first, of every two triangles that have more in common than a vertex or an
    /// edge of both. It is decided exactly. A triangle with no area counts only against those with
    /// which it shares no vertex.
    pub fn self_intersections(&self) -> Vec<(u32, u32)> {
        self.tree.self_pairs_passing(SelfIntersection::in_tree(&self.tree))
    }

    /// Each face that has the vertices of an earlier one, in any order: the id of the first, and its
    /// own, ascending in that. Two that face opposite ways cancel, so a solid whose every face is
    /// given from both sides has no [inside](Self::side).
    pub fn doubled_faces(&self) -> Vec<(u32, u32)> {
        doubled::faces(&self.tree)
    }
}

/// For loose triangles, or a tree with settings of its own.
impl<T: Scalar> From<SkdTree<Triangle<T, 3>, T, 3>> for Surface<T> {
    fn from(tree: SkdTree<Triangle<T, 3>, T, 3>) -> Self {
        let rim = Rim::of(tree.iter().map(|(_, triangle)| triangle));
        Self { gaps: Gaps::of(&tree, rim.open_edges()), rim, tree }
    }
}

/// Gives the tree back, to refit it for instance.
impl<T: Scalar> From<Surface<T>> for SkdTree<Triangle<T, 3>, T, 3> {
    fn from(surface: Surface<T>) -> Self {
        surface.tree
    }
}

impl<T: Scalar> fmt::Debug for Surface<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Surface")
            .field("tree", &self.tree)
            .field("is_closed", &self.is_closed())
            .finish()
    }
}
