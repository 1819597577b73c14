//! Tracing a selection's boundary.
//!
//! At a pinch node there is a choice of ways on. Each piece of the selection is traced by itself, a
//! piece being elements joined by edges. Two loops of one piece touch at most once, since twice
//! would cut it in two. So a walk may take any way on, and close a loop whenever it meets itself.

use std::collections::{BTreeMap, HashMap};

use orthant_geom::{Orientation, orient2d};

use super::MeshIndex;
use super::rim::{Edge, Sides};
use crate::{Elements, Mesh, Selection, Xy};

/// One closed line of a selection's boundary, with the selection on its left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BoundaryLoop {
    nodes: Vec<u32>,
    is_hole: bool,
}

impl BoundaryLoop {
    /// The ids of its nodes in order, from the lowest. None comes twice, not even the first.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// Whether it runs clockwise round a hole, not counter-clockwise round a piece.
    pub fn is_hole(&self) -> bool {
        self.is_hole
    }

    /// From each node to the next, and from the last to the first.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> {
        edges_round(&self.nodes)
    }
}

fn edges_round(nodes: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    nodes.iter().zip(nodes.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

impl MeshIndex<'_> {
    /// The edges that belong to just one selected element, as loops: for each piece of the selection
    /// its outline, and then its holes. Pieces that share only a node have loops of their own, and so
    /// has a hole that touches an outline.
    pub fn boundary_loops(&self, selection: &Selection<Elements>) -> Vec<BoundaryLoop> {
        let elements: Vec<u32> = selection.below(self.mesh.elements().len()).collect();
        let sides = Sides::new(self.mesh, &elements);
        let mut pieces = Pieces::new(elements.len());
        for pair in sides.by_edge().flat_map(|sides| sides.windows(2)) {
            pieces.join(pair[0].position, pair[1].position);
        }
        let mut rims: BTreeMap<u32, Rim> = BTreeMap::new();
        for side in sides.rim() {
            let rim = rims.entry(pieces.first_of(side.position)).or_default();
            rim.insert(side.edge, elements[side.position as usize]);
        }
        rims.values().flat_map(|rim| loops_of(self.mesh, rim)).collect()
    }
}

/// The boundary edges of one piece, each with its element.
type Rim = BTreeMap<Edge, u32>;

fn loops_of(mesh: &Mesh, rim: &Rim) -> Vec<BoundaryLoop> {
    let finish = |mut nodes: Vec<u32>| {
        // Flat elements have no left or right, so the edges vote.
        let vote = |ends| leftness(mesh, rim[&Edge::between(ends)], ends);
        if edges_round(&nodes).map(vote).sum::<i64>() < 0 {
            nodes.reverse();
        }
        let lowest = (0..nodes.len()).min_by_key(|&i| nodes[i]).unwrap_or(0);
        nodes.rotate_left(lowest);
        BoundaryLoop { is_hole: is_clockwise(mesh, &nodes), nodes }
    };
    let mut loops: Vec<BoundaryLoop> = cycles(rim).into_iter().map(finish).collect();
    loops.sort_by_key(|found| (found.is_hole, found.nodes[0]));
    loops
}

/// Parts edges, of which an even number meet at each node, into cycles that repeat no node.
fn cycles(rim: &Rim) -> Vec<Vec<u32>> {
    let mut ways: HashMap<u32, Vec<(u32, usize)>> = HashMap::new();
    for (index, [a, b]) in rim.keys().map(|edge| edge.ends()).enumerate() {
        ways.entry(a).or_default().push((b, index));
        ways.entry(b).or_default().push((a, index));
    }
    let mut is_walked = vec![false; rim.len()];
    let mut leave = |node: u32| {
        let ways = ways.get_mut(&node)?;
        let (to, index) =
            std::iter::from_fn(|| ways.pop()).find(|&(_, index)| !is_walked[index])?;
        is_walked[index] = true;
        Some(to)
    };

    let mut cycles = Vec::new();
    for start in rim.keys().map(|edge| edge.ends()[0]) {
        let Some(second) = leave(start) else { continue };
        let (mut path, mut places) =
            (vec![start, second], HashMap::from([(start, 0), (second, 1)]));
        while let Some(next) = leave(path[path.len() - 1]) {
            let place = *places.entry(next).or_insert(path.len());
            if place < path.len() {
                cycles.push(path.split_off(place));
                cycles[cycles.len() - 1][1..].iter().for_each(|node| _ = places.remove(node));
            }
            path.push(next);
        }
    }
    cycles
}

/// 1 if the element is on the left of its side from one node to another, -1 if on the right.
fn leftness(mesh: &Mesh, element: u32, ends: [u32; 2]) -> i64 {
    let element = mesh.element(element);
    let along = if element.sides().any(|side| side == ends) { 1 } else { -1 };
    match element.winding(mesh.points()) {
        Orientation::CounterClockwise => along,
        Orientation::Collinear => 0,
        Orientation::Clockwise => -along,
    }
}

/// A simple ring turns its own way at its westmost corner, and that turn is exact.
fn is_clockwise(mesh: &Mesh, nodes: &[u32]) -> bool {
    let mut ring: Vec<Xy> = nodes.iter().map(|&node| mesh.point(node)).collect();
    let is_further_west =
        |best: usize, i: usize| if ring[i].coords() < ring[best].coords() { i } else { best };
    let westmost = (0..ring.len()).fold(0, is_further_west);
    ring.rotate_left(westmost);
    let corner = ring[0];
    ring.retain(|&point| point != corner);
    let turn = ring.last().zip(ring.first()).map(|(&from, &to)| orient2d(from, corner, to));
    match turn {
        // A spike of flat elements or a slit has no turn at its tip. The area decides.
        Some(Orientation::Collinear) => {
            let twice_area = |pair: &[Xy]| {
                let (a, b) = (pair[0] - corner, pair[1] - corner);
                a[0] * b[1] - a[1] * b[0]
            };
            ring.windows(2).map(twice_area).sum::<f64>() < 0.0
        }
        turn => turn == Some(Orientation::Clockwise),
    }
}

/// Disjoint sets of positions, each known by its lowest.
struct Pieces {
    parents: Vec<u32>,
}

impl Pieces {
    fn new(len: usize) -> Self {
        Self { parents: (0..len as u32).collect() }
    }

    fn first_of(&mut self, mut position: u32) -> u32 {
        while self.parents[position as usize] != position {
            let grandparent = self.parents[self.parents[position as usize] as usize];
            self.parents[position as usize] = grandparent;
            position = grandparent;
        }
        position
    }

    fn join(&mut self, a: u32, b: u32) {
        let [a, b] = [a, b].map(|position| self.first_of(position));
        self.parents[a.max(b) as usize] = a.min(b);
    }
}
