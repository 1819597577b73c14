//! Nodes, elements and boundaries.

mod admit;
mod boundary;
mod element;
mod labels;
#[cfg(feature = "serde")]
mod saved;

use std::fmt;
use std::path::PathBuf;

use orthant_geom::{Aabb, Point, Triangle};

pub(crate) use admit::{MAX_ITEMS, checked_elements, checked_points};
pub(crate) use boundary::{Boundaries, Columns, Remainder};
pub use boundary::{BoundaryRow, LandBoundary, OpenBoundary};
pub use element::MeshElement;
pub use labels::Label;
pub(crate) use labels::{LabelLookup, Labels};

use crate::{Error, Xy};

/// Triangles and quadrilaterals in the plane, with a depth at each node, and boundaries.
///
/// Nodes and elements go by *id*: their position, from 0. Each also has a [`Label`], its number in
/// files. Every coordinate and depth is finite, and every element's nodes exist. Elements may be
/// wound either way or be flat, and nodes may be unused.
///
/// Two meshes are equal if all that they hold is, whatever files they came from.
#[derive(Clone)]
pub struct Mesh {
    pub(crate) title: Vec<u8>,
    pub(crate) points: Vec<Xy>,
    pub(crate) depths: Vec<f64>,
    pub(crate) node_labels: Labels,
    pub(crate) node_lookup: LabelLookup,
    pub(crate) elements: Vec<MeshElement>,
    pub(crate) element_labels: Labels,
    pub(crate) boundaries: Boundaries,
    /// The canonical path of the file that it came from, which no writer may replace.
    pub(crate) source: Option<PathBuf>,
}

impl Mesh {
    /// A mesh with no title and no boundaries, labelled from 1.
    ///
    /// # Errors
    ///
    /// The first point that an index would refuse, depth that is not finite, or element that names
    /// a node beyond the last; not one depth for each point; or more than 2³⁰ nodes or elements.
    pub fn new<P: Into<[f64; 2]> + Copy, E: Into<MeshElement> + Copy>(
        points: impl AsRef<[P]>,
        depths: Vec<f64>,
        elements: impl AsRef<[E]>,
    ) -> Result<Self, Error> {
        let points = checked_points(points.as_ref(), "node")?;
        let elements = checked_elements(elements.as_ref(), MeshElement::nodes, points.len())?;
        let mut mesh = Self {
            title: Vec::new(),
            depths: Vec::new(),
            node_labels: Labels::FromOne { len: points.len() },
            node_lookup: LabelLookup::FromOne { len: points.len() },
            element_labels: Labels::FromOne { len: elements.len() },
            points,
            elements,
            boundaries: Boundaries::default(),
            source: None,
        };
        mesh.set_depths(depths)?;
        Ok(mesh)
    }

    /// The first line of its file, which need not be UTF-8.
    pub fn title(&self) -> &[u8] {
        &self.title
    }

    /// Replaces the title. Line breaks and other control characters become blanks.
    pub fn set_title(&mut self, title: impl AsRef<[u8]>) {
        let printable = |&byte: &u8| if byte.is_ascii_control() { b' ' } else { byte };
        self.title = title.as_ref().iter().map(printable).collect();
    }

    /// The position of each node.
    pub fn points(&self) -> &[Point<f64, 2>] {
        &self.points
    }

    /// Moves the nodes. Their depths stay as they are.
    ///
    /// # Errors
    ///
    /// Not one point for each node, or the first point that an index would refuse.
    pub fn set_points<P: Into<[f64; 2]> + Copy>(
        &mut self,
        points: impl AsRef<[P]>,
    ) -> Result<(), Error> {
        let points = points.as_ref();
        let (given, nodes) = (points.len(), self.points.len());
        if given != nodes {
            return Err(Error::invalid(format_args!("{given} points for {nodes} nodes")));
        }
        self.points = checked_points(points, "node")?;
        Ok(())
    }

    /// The value at each node: for ADCIRC the depth, positive downwards.
    pub fn depths(&self) -> &[f64] {
        &self.depths
    }

    /// Replaces the value at each node.
    ///
    /// # Errors
    ///
    /// Not one depth for each node, or the first that is not finite.
    pub fn set_depths(&mut self, depths: Vec<f64>) -> Result<(), Error> {
        if depths.len() != self.points.len() {
            let (given, nodes) = (depths.len(), self.points.len());
            return Err(Error::invalid(format_args!("{given} depths for {nodes} nodes")));
        }
        if let Some(id) = depths.iter().position(|depth| !depth.is_finite()) {
            return Err(Error::invalid(format_args!("node {id}: the depth is {}", depths[id])));
        }
        self.depths = depths;
        Ok(())
    }

    /// The elements.
    pub fn elements(&self) -> &[MeshElement] {
        &self.elements
    }

    /// The least box that holds the nodes, if there are any. This reads them all.
    pub fn bounds(&self) -> Option<Aabb<f64, 2>> {
        Aabb::around(self.points.iter().copied())
    }

    /// The ground that an element covers: one triangle, or two for a quadrilateral, parted by a
    /// diagonal that lies inside it. There are none if there is no such element.
    pub fn triangles(&self, element: u32) -> impl Iterator<Item = Triangle<f64, 2>> {
        let element = self.elements.get(element as usize);
        let corners = element.into_iter().flat_map(|element| element.triangles(&self.points));
        corners.map(|[a, b, c]| Triangle::new(a, b, c))
    }

    /// The label of the node with this id.
    pub fn node_label(&self, node: u32) -> Option<Label> {
        self.node_labels.get(node)
    }

    /// The label of the element with this id.
    pub fn element_label(&self, element: u32) -> Option<Label> {
        self.element_labels.get(element)
    }

    /// The id of the node with this label, in constant time.
    pub fn node_id(&self, label: Label) -> Option<u32> {
        self.node_lookup.id(label)
    }

    /// The boundaries on which a solver is given the water level.
    pub fn open_boundaries(&self) -> &[OpenBoundary] {
        &self.boundaries.open
    }

    /// The coasts, islands, rivers and levees.
    pub fn land_boundaries(&self) -> &[LandBoundary] {
        &self.boundaries.land
    }

    /// Replaces the boundaries, and any text of them that a reader could not follow.
    ///
    /// # Errors
    ///
    /// The first label that is of no node.
    pub fn set_boundaries(
        &mut self,
        open: Vec<OpenBoundary>,
        land: Vec<LandBoundary>,
    ) -> Result<(), Error> {
        if let Some(label) =
            listed_labels(&open, &land).find(|&label| self.node_id(label).is_none())
        {
            return Err(Error::invalid(format_args!("no node has the boundary's label {label}")));
        }
        (self.boundaries.open, self.boundaries.land) = (open, land);
        if let Remainder::WholeSection(_) = self.boundaries.remainder {
            self.boundaries.remainder = Remainder::default();
        }
        Ok(())
    }

    /// The nodes that its open and land boundaries name.
    pub(crate) fn listed_nodes(&self) -> impl Iterator<Item = u32> {
        listed_labels(self.open_boundaries(), self.land_boundaries())
            .filter_map(|label| self.node_id(label))
    }

    pub(crate) fn point(&self, node: u32) -> Xy {
        self.points[node as usize]
    }

    pub(crate) fn element(&self, element: u32) -> &MeshElement {
        &self.elements[element as usize]
    }
}

fn listed_labels(open: &[OpenBoundary], land: &[LandBoundary]) -> impl Iterator<Item = Label> {
    let open_labels = open.iter().flat_map(|boundary| boundary.nodes().iter().copied());
    open_labels.chain(land.iter().flat_map(LandBoundary::labels))
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.title == other.title
            && self.points == other.points
            && self.depths == other.depths
            && self.node_labels == other.node_labels
            && self.elements == other.elements
            && self.element_labels == other.element_labels
            && self.boundaries == other.boundaries
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mesh")
            .field("title", &String::from_utf8_lossy(&self.title))
            .field("nodes", &self.points.len())
            .field("elements", &self.elements.len())
            .field("open_boundaries", &self.boundaries.open.len())
            .field("land_boundaries", &self.boundaries.land.len())
            .finish_non_exhaustive()
    }
}
