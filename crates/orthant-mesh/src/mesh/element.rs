//! A triangle or a quadrilateral.

use std::iter;

use orthant_geom::{Orientation, orient2d};

use crate::Xy;

/// The ids of an element's nodes, in order round it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeshElement {
    /// Three nodes.
    Triangle([u32; 3]),
    /// Four nodes. It may be concave.
    Quadrilateral([u32; 4]),
}

impl MeshElement {
    /// Its three or four nodes.
    #[inline]
    pub fn nodes(&self) -> &[u32] {
        match self {
            Self::Triangle(nodes) => nodes,
            Self::Quadrilateral(nodes) => nodes,
        }
    }

    pub(crate) fn renumbered(&self, new_id: impl FnMut(u32) -> u32) -> Self {
        match self {
            Self::Triangle(nodes) => Self::Triangle(nodes.map(new_id)),
            Self::Quadrilateral(nodes) => Self::Quadrilateral(nodes.map(new_id)),
        }
    }

    /// From each node to the next, unless they are the same node.
    pub(crate) fn sides(&self) -> impl Iterator<Item = [u32; 2]> {
        let nodes = self.nodes();
        let sides = (0..nodes.len()).map(move |i| [nodes[i], nodes[(i + 1) % nodes.len()]]);
        sides.filter(|[from, to]| from != to)
    }

    #[inline]
    pub(crate) fn triangles(&self, points: &[Xy]) -> impl Iterator<Item = [Xy; 3]> + use<> {
        let (first, second) = self.halves(points);
        iter::once(first).chain(second)
    }

    /// The way that it is wound, or `Collinear` if it has no area.
    #[inline]
    pub(crate) fn winding(&self, points: &[Xy]) -> Orientation {
        let turn = |[a, b, c]: [Xy; 3]| orient2d(a, b, c);
        let (first, second) = self.halves(points);
        match (turn(first), second) {
            (Orientation::Collinear, Some(second)) => turn(second),
            (first, _) => first,
        }
    }

    /// The nodes of each of its [`triangles`](Self::triangles).
    #[inline(always)]
    pub(crate) fn split(&self, points: &[Xy]) -> ([u32; 3], Option<[u32; 3]>) {
        match *self {
            Self::Triangle(nodes) => (nodes, None),
            Self::Quadrilateral(nodes) => {
                let [first, second] = split_inside(nodes, points);
                (first, Some(second))
            }
        }
    }

    #[inline(always)]
    fn halves(&self, points: &[Xy]) -> ([Xy; 3], Option<[Xy; 3]>) {
        let place = |nodes: [u32; 3]| nodes.map(|node| points[node as usize]);
        let (first, second) = self.split(points);
        (place(first), second.map(place))
    }
}

/// A diagonal is outside if the other two corners are on one side of it, and runs partly along a
/// side if one of them is on it.
fn split_inside([a, b, c, d]: [u32; 4], points: &[Xy]) -> [[u32; 3]; 2] {
    let point = |node: u32| points[node as usize];
    let turn = orient2d(point(a), point(b), point(c));
    match turn != Orientation::Collinear && turn == orient2d(point(a), point(c), point(d)) {
        true => [[a, b, c], [a, c, d]],
        false => [[a, b, d], [b, c, d]],
    }
}

impl From<[u32; 3]> for MeshElement {
    fn from(nodes: [u32; 3]) -> Self {
        Self::Triangle(nodes)
    }
}

impl From<[u32; 4]> for MeshElement {
    fn from(nodes: [u32; 4]) -> Self {
        Self::Quadrilateral(nodes)
    }
}
