//! A mesh whose longitude wraps, laid out on the map from −180° to 180°.
//!
//! A piece across 180° is there twice: once reaching past 180°, and as a *copy* reaching past −180°.
//! So the plane's searches find it from either side. Such pieces have corners of their own, each of
//! which stands for a node.
//!
//! Longitudes are first rounded to multiples of 2⁻⁴². Adding a turn is then exact, and no crack
//! opens at the seam.

use super::PlaneMesh;
use super::meshes::Piece;
use crate::seam::{self, HALF_TURN, POLE, TURN};
use crate::{Error, MeshElement, Xy};

/// Added to anything within a turn of zero, this gives a float from 2¹⁰ to 2¹¹: a multiple of 2⁻⁴².
const ROUNDER: f64 = 1536.0;

/// A node's id, and a place at which it stands.
type Corner = (u32, Xy);

/// The corners of a wrapping mesh's pieces.
#[derive(Clone)]
pub(super) struct Wrap {
    /// The nodes in order, [`on_map`], and then the further corners.
    pub points: Vec<Xy>,
    /// The node that each stands for.
    pub nodes: Vec<u32>,
}

/// The same place, with a longitude from −180° up to but not including 180°.
pub(super) fn on_map(point: Xy) -> Xy {
    let x = point.x() % TURN + ROUNDER - ROUNDER;
    Xy::new([turned_from(-HALF_TURN, x), point.y()])
}

/// The same longitude, in the turn that starts at `west`.
pub(super) fn turned_from(west: f64, x: f64) -> f64 {
    x - TURN * ((x - west) / TURN).floor()
}

/// Whether a piece is the second of two that are a turn apart.
pub(super) fn is_copy(corners: [Xy; 3]) -> bool {
    corners.iter().any(|corner| corner.x() < -HALF_TURN)
}

impl PlaneMesh {
    /// The same mesh, with x as a longitude in degrees that wraps, and y as a latitude.
    ///
    /// Each side of an element goes the shorter way round the globe, and longitudes that are 360°
    /// apart are the same, in this mesh and in whatever it is used with. An element that holds a pole
    /// covers the map from its sides up to the pole. Sides are still straight on the map, and areas in
    /// square degrees. Longitudes count to 2⁻⁴² of a degree, which is 25 nm.
    ///
    /// ```
    /// use orthant_mesh::remap::{Outside, PlaneMesh};
    ///
    /// let fiji = [[178.0, -18.0], [-178.0, -18.0], [-178.0, -16.0], [178.0, -16.0]];
    /// let mesh = PlaneMesh::new(fiji, [[0, 1, 2, 3]])?.wrapping_longitude()?;
    /// assert_eq!(mesh.areas(), [8.0]);
    /// let weights = mesh.node_weights([[-179.0, -18.0], [181.0, -18.0]], Outside::Refuse)?;
    /// assert_eq!(weights.apply(&[0.0, 4.0, 4.0, 0.0])?, [3.0, 3.0]);
    /// # Ok::<(), orthant_mesh::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first node whose y is beyond ±90 or whose x is beyond ±720; or wrapping leaves no element
    /// with an area, as when one rectangle reaches from −180° to 180°.
    pub fn wrapping_longitude(self) -> Result<Self, Error> {
        if let Some(id) = self.points.iter().position(|&point| !seam::is_in_degrees(point)) {
            let at = self.points[id].coords();
            return Err(Error::invalid(format_args!(
                "node {id}: {at:?} is not a longitude and a latitude in degrees"
            )));
        }
        let mut layout = Layout::new(&self.points);
        self.elements.iter().zip(0..).for_each(|(shape, element)| layout.add(shape, element));
        let Layout { wrap, pieces, .. } = layout;
        if u32::try_from(wrap.points.len()).is_err() {
            return Err(Error::too_many("over 2³² corners at the seam"));
        }
        if pieces.is_empty() && !self.pieces.is_empty() {
            let cause = "wrapped, no element has an area: no side may span over 180° of longitude";
            return Err(Error::invalid(cause));
        }
        Ok(self.laid_out(wrap, pieces))
    }

    /// The plane mesh of the elements that are clear of the seam and the poles. The nodes of the
    /// others are listed, and so held by r-adaptation.
    pub(super) fn clear_of_seam(&self) -> Self {
        let is_at_pole = |&node: &u32| self.points[node as usize].y().abs() >= POLE;
        let (held, clear): (Vec<MeshElement>, _) = self.elements.iter().partition(|element| {
            seam::is_across(element, &self.points) || element.nodes().iter().any(is_at_pole)
        });
        let listed = held.iter().flat_map(MeshElement::nodes).chain(&self.listed_nodes);
        Self::from_checked(self.points.clone(), clear, listed.copied().collect())
    }
}

impl Wrap {
    /// Turns corners into nodes. At a pole two may stand for one, and the first takes both weights.
    pub fn to_nodes(&self, weights: &mut [(u32, f64)]) {
        for at in 0..weights.len() {
            let node = self.nodes[weights[at].0 as usize];
            weights[at].0 = node;
            if let Some(first) = weights[..at].iter().position(|other| other.0 == node) {
                weights[first].1 += std::mem::take(&mut weights[at].1);
            }
        }
    }
}

struct Layout<'a> {
    given: &'a [Xy],
    /// The latitudes of the poles that the mesh has at just one longitude, which then means nothing.
    /// A grid has a row of nodes there instead, and needs no help.
    point_poles: Vec<f64>,
    wrap: Wrap,
    pieces: Vec<Piece>,
}

impl<'a> Layout<'a> {
    fn new(given: &'a [Xy]) -> Self {
        let points: Vec<Xy> = given.iter().copied().map(on_map).collect();
        let is_a_point = |pole: &f64| {
            let mut there = points.iter().filter(|point| point.y() / pole >= 1.0);
            there.next().is_some_and(|first| there.all(|other| other.x() == first.x()))
        };
        let point_poles = [-POLE, POLE].into_iter().filter(is_a_point).collect();
        let wrap = Wrap { nodes: (0..points.len() as u32).collect(), points };
        Self { given, point_poles, wrap, pieces: Vec::new() }
    }

    fn point(&self, node: u32) -> Xy {
        self.wrap.points[node as usize]
    }

    /// How far east a side goes, by the shorter way. If both are as short, it goes as it is written.
    fn eastward(&self, [from, to]: [u32; 2]) -> f64 {
        match turned_from(-HALF_TURN, self.point(to).x() - self.point(from).x()) {
            step if step > -HALF_TURN => step,
            _ => HALF_TURN.copysign(self.given[to as usize].x() - self.given[from as usize].x()),
        }
    }

    fn add(&mut self, shape: &MeshElement, element: u32) {
        let nodes = shape.nodes();
        let is_pole =
            |&&node: &&u32| self.point_poles.iter().any(|pole| self.point(node).y() / pole >= 1.0);
        let pole_node = nodes.iter().find(is_pole).copied();
        let is_direct = |[from, to]: [u32; 2]| {
            self.point(from).x() + self.eastward([from, to]) == self.point(to).x()
        };
        if pole_node.is_none() && shape.sides().all(is_direct) {
            self.pieces.extend(Piece::all_of(shape, element, &self.wrap.points));
        } else if pole_node.is_some()
            || shape.sides().map(|it| self.eastward(it)).sum::<f64>() != 0.0
        {
            self.add_cap(shape, pole_node, element);
        } else {
            let mut ring = vec![(nodes[0], self.point(nodes[0]))];
            nodes[1..].iter().for_each(|&node| ring.push(self.step(ring[ring.len() - 1], node)));
            self.add_ring(&ring, element);
        }
    }

    /// The corner at the end of the side from a corner to a node.
    fn step(&self, (from, start): Corner, to: u32) -> Corner {
        (to, Xy::new([start.x() + self.eastward([from, to]), self.point(to).y()]))
    }

    /// On the map a pole is a line, and an element that holds it is the strips from its sides up to
    /// that line. With no node at the pole, a value stays the same up each meridian.
    fn add_cap(&mut self, shape: &MeshElement, pole_node: Option<u32>, element: u32) {
        let latitude = |&node: &u32| self.point(node).y();
        let hemisphere =
            pole_node.as_ref().map_or(shape.nodes().iter().map(latitude).sum(), latitude);
        let above = |(node, at): Corner| {
            (pole_node.unwrap_or(node), Xy::new([at.x(), POLE.copysign(hemisphere)]))
        };
        for [from, to] in shape.sides().filter(|ends| !ends.iter().any(|&it| Some(it) == pole_node))
        {
            let start = (from, self.point(from));
            let end = self.step(start, to);
            self.add_ring(&[start, end, above(end), above(start)], element);
        }
    }

    /// Adds the pieces of three or four corners, and copies of those that reach 180°.
    fn add_ring(&mut self, ring: &[Corner], element: u32) {
        let points: Vec<Xy> = ring.iter().map(|corner| corner.1).collect();
        let shape = if ring.len() == 3 { [0, 1, 2].into() } else { [0, 1, 2, 3].into() };
        for piece in Piece::all_of(&shape, element, &points) {
            let bounds = piece.triangle(&points).bounds();
            let shift = turned_from(-HALF_TURN, bounds.min().x()) - bounds.min().x();
            let copy = (bounds.max().x() + shift >= HALF_TURN).then_some(shift - TURN);
            for shift in [shift].into_iter().chain(copy) {
                let nodes = piece.nodes.map(|corner| {
                    let (node, at) = ring[corner as usize];
                    self.wrap.points.push(Xy::new([at.x() + shift, at.y()]));
                    self.wrap.nodes.push(node);
                    (self.wrap.points.len() - 1) as u32
                });
                self.pieces.push(Piece { nodes, element });
            }
        }
    }
}
