//! The meshes that fields are carried between.
//!
//! Flat elements are left out at the door, so nothing later divides by a zero area or volume.

use std::fmt;
use std::sync::OnceLock;

use orthant_geom::internal::parallel;
use orthant_geom::{Orientation, Point, Tetrahedron, Triangle, orient2d, orient3d};
use orthant_skd::SkdTree;

use super::LEAST_PER_TASK;
use super::area::doubled_area;
use super::overlap::Sketch;
use super::wrap::{self, Wrap};
use crate::mesh::{checked_elements, checked_points};
use crate::{Error, Mesh, MeshElement, Xy};

/// Triangles and quadrilaterals in the plane, from plain arrays or from a [`Mesh`].
///
/// Elements may be wound either way. A quadrilateral counts as the two triangles of
/// [`Mesh::triangles`], and an element with no area neither gives nor takes a value. A donor builds
/// a tree when it first needs it, and keeps it.
#[derive(Clone)]
pub struct PlaneMesh {
    pub(super) points: Vec<Xy>,
    pub(super) elements: Vec<MeshElement>,
    /// In the order of their elements. Their nodes count in [`corners`](Self::corners).
    pub(super) pieces: Vec<Piece>,
    /// The nodes that a fort.14's boundaries name, which need not be on the rim.
    pub(super) listed_nodes: Vec<u32>,
    /// If its longitude wraps.
    pub(super) wrap: Option<Wrap>,
    tree: OnceLock<SkdTree<Triangle<f64, 2>, f64, 2>>,
    sketch: OnceLock<Option<Sketch>>,
}

/// A triangle that has area, and is an element or half of one.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// Counter-clockwise.
    pub nodes: [u32; 3],
    pub element: u32,
}

impl Piece {
    /// The pieces of the element that has this shape and id.
    #[inline(always)]
    pub fn all_of(shape: &MeshElement, element: u32, points: &[Xy]) -> impl Iterator<Item = Self> {
        let (first, second) = shape.split(points);
        let piece = |nodes: [u32; 3]| Self::new(nodes, element, points);
        piece(first).into_iter().chain(second.and_then(piece))
    }

    #[inline(always)]
    fn new([a, b, c]: [u32; 3], element: u32, points: &[Xy]) -> Option<Self> {
        match turn([a, b, c], points) {
            Orientation::CounterClockwise => Some(Self { nodes: [a, b, c], element }),
            Orientation::Clockwise => Some(Self { nodes: [a, c, b], element }),
            Orientation::Collinear => None,
        }
    }

    #[inline(always)]
    pub fn corners(&self, points: &[Xy]) -> [Xy; 3] {
        let [a, b, c] = self.nodes;
        [points[a as usize], points[b as usize], points[c as usize]]
    }

    #[inline]
    pub fn triangle(&self, points: &[Xy]) -> Triangle<f64, 2> {
        let [a, b, c] = self.corners(points);
        Triangle::new(a, b, c)
    }
}

impl PlaneMesh {
    /// The mesh whose elements name these nodes, counted from 0.
    ///
    /// # Errors
    ///
    /// The first point that an index would refuse, or element that names a node beyond the last; or
    /// more than 2³⁰ nodes or elements.
    pub fn new<P: Into<[f64; 2]> + Copy, E: Into<MeshElement> + Copy>(
        points: impl AsRef<[P]>,
        elements: impl AsRef<[E]>,
    ) -> Result<Self, Error> {
        let points = checked_points(points.as_ref(), "node")?;
        let elements = checked_elements(elements.as_ref(), MeshElement::nodes, points.len())?;
        Ok(Self::from_checked(points, elements, Vec::new()))
    }

    pub(super) fn from_checked(
        points: Vec<Xy>,
        elements: Vec<MeshElement>,
        listed_nodes: Vec<u32>,
    ) -> Self {
        let mut pieces = Vec::with_capacity(elements.len());
        for (shape, element) in elements.iter().zip(0..) {
            Piece::all_of(shape, element, &points).for_each(|piece| pieces.push(piece));
        }
        Self {
            points,
            elements,
            pieces,
            listed_nodes,
            wrap: None,
            tree: OnceLock::new(),
            sketch: OnceLock::new(),
        }
    }

    /// The same mesh with other pieces, and so without its trees.
    pub(super) fn laid_out(self, wrap: Wrap, pieces: Vec<Piece>) -> Self {
        Self { pieces, wrap: Some(wrap), tree: OnceLock::new(), sketch: OnceLock::new(), ..self }
    }

    /// The corners of the pieces: the nodes, unless the mesh wraps.
    #[inline]
    pub(super) fn corners(&self) -> &[Xy] {
        self.wrap.as_ref().map_or(&self.points, |wrap| &wrap.points)
    }

    /// Whether a piece only repeats another, on the far side of the seam.
    #[inline]
    pub(super) fn is_copy(&self, piece: &Piece) -> bool {
        self.wrap.as_ref().is_some_and(|wrap| wrap::is_copy(piece.corners(&wrap.points)))
    }

    pub(super) fn pieces_of(&self, element: u32) -> impl Iterator<Item = &Piece> {
        let first = self.pieces.partition_point(|piece| piece.element < element);
        self.pieces[first..].iter().take_while(move |piece| piece.element == element)
    }

    /// The position of each node.
    pub fn points(&self) -> &[Point<f64, 2>] {
        &self.points
    }

    /// The elements.
    pub fn elements(&self) -> &[MeshElement] {
        &self.elements
    }

    /// The area of each element, to 14 digits. This computes them all.
    pub fn areas(&self) -> Vec<f64> {
        let mut areas = vec![0.0; self.elements.len()];
        for piece in self.pieces.iter().filter(|piece| !self.is_copy(piece)) {
            areas[piece.element as usize] += doubled_area(piece.corners(self.corners())) / 2.0;
        }
        areas
    }

    /// The lighter tree of the pieces' boxes, if one serves.
    pub(super) fn sketch(&self) -> Result<Option<&Sketch>, Error> {
        Ok(kept(&self.sketch, || Sketch::new(self))?.as_ref())
    }

    /// The tree of the pieces.
    pub(super) fn tree(&self) -> Result<&SkdTree<Triangle<f64, 2>, f64, 2>, Error> {
        kept(&self.tree, || {
            SkdTree::new(parallel::tabulate(self.pieces.len(), LEAST_PER_TASK, |piece| {
                self.pieces[piece].triangle(self.corners())
            }))
        })
    }
}

/// The exact turn of three nodes.
#[inline(always)]
pub(super) fn turn([a, b, c]: [u32; 3], points: &[Xy]) -> Orientation {
    orient2d(points[a as usize], points[b as usize], points[c as usize])
}

impl From<&Mesh> for PlaneMesh {
    fn from(mesh: &Mesh) -> Self {
        Self::from_checked(
            mesh.points.clone(),
            mesh.elements.clone(),
            mesh.listed_nodes().collect(),
        )
    }
}

/// Tetrahedra in space. Their nodes may be in any order, and one with no volume gives no value. The
/// mesh builds its tree when that is first needed, and keeps it.
#[derive(Clone)]
pub struct SolidMesh {
    pub(super) points: Vec<Point<f64, 3>>,
    /// The elements that have volume.
    pub(super) pieces: Vec<[u32; 4]>,
    tree: OnceLock<SkdTree<Tetrahedron, f64, 3>>,
}

impl SolidMesh {
    /// The mesh whose tetrahedra name these nodes, counted from 0.
    ///
    /// # Errors
    ///
    /// Those of [`PlaneMesh::new`].
    pub fn new<P: Into<[f64; 3]> + Copy, E: Into<[u32; 4]> + Copy>(
        points: impl AsRef<[P]>,
        elements: impl AsRef<[E]>,
    ) -> Result<Self, Error> {
        let points = checked_points(points.as_ref(), "node")?;
        let mut pieces = checked_elements(elements.as_ref(), <[u32; 4]>::as_slice, points.len())?;
        pieces.retain(|nodes| {
            let [a, b, c, d] = nodes.map(|node| points[node as usize]);
            orient3d(a, b, c, d).is_ne()
        });
        Ok(Self { points, pieces, tree: OnceLock::new() })
    }

    /// The position of each node.
    pub fn points(&self) -> &[Point<f64, 3>] {
        &self.points
    }

    /// The tree of the pieces.
    pub(super) fn tree(&self) -> Result<&SkdTree<Tetrahedron, f64, 3>, Error> {
        kept(&self.tree, || {
            SkdTree::new(parallel::tabulate(self.pieces.len(), LEAST_PER_TASK, |piece| {
                let [a, b, c, d] = self.pieces[piece].map(|node| self.points[node as usize]);
                Tetrahedron::new(a, b, c, d)
            }))
        })
    }
}

/// The tree in `place`, which is built first if it is not there.
fn kept<Tree>(
    place: &OnceLock<Tree>,
    build: impl FnOnce() -> Result<Tree, orthant_geom::Error>,
) -> Result<&Tree, Error> {
    if let Some(tree) = place.get() {
        return Ok(tree);
    }
    // Not under the lock: while it waits for its tasks, a build's thread may take up another call
    // on this mesh, which would then wait for itself.
    let tree = build()?;
    Ok(place.get_or_init(|| tree))
}

impl fmt::Debug for PlaneMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PlaneMesh")
            .field("nodes", &self.points.len())
            .field("elements", &self.elements.len())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for SolidMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SolidMesh").field("nodes", &self.points.len()).finish_non_exhaustive()
    }
}
