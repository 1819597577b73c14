//! The boundaries of a subdomain: the cut, and what is left of those that the full mesh lists.
//!
//! A *link* is the step from one row of a listed boundary to the next. Most are edges of the mesh,
//! but real coasts also step across the ends of levees.

use std::collections::HashSet;

use crate::index::Edge;
use crate::mesh::Boundaries;
use crate::{
    BoundaryLoop, BoundaryRow, Elements, Label, LandBoundary, Mesh, MeshIndex, OpenBoundary,
    Selection,
};

/// `nodes` are those of the selection, ascending.
pub(super) fn boundaries(
    index: &MeshIndex<'_>,
    selection: &Selection<Elements>,
    nodes: &[u32],
) -> Boundaries {
    let (mesh, loops) = (index.mesh(), index.boundary_loops(selection));
    let rim: HashSet<Edge> =
        loops.iter().flat_map(BoundaryLoop::edges).map(Edge::between).collect();
    let mut beside =
        index.elements_around(&index.node_selection(rim.iter().flat_map(|edge| edge.ends())));
    beside -= selection;
    let outside: HashSet<Edge> =
        beside.iter().flat_map(|id| mesh.element(id).sides()).map(Edge::between).collect();
    let forced = rim.intersection(&outside).copied().collect();

    let mut clip = Clip { mesh, nodes, rim, outside, forced };
    let mut land: Vec<LandBoundary> =
        mesh.land_boundaries().iter().flat_map(|boundary| clip.land(boundary)).collect();
    // ADCIRC looks for the coasts that a levee meets only at the head of the list, and a cut island
    // has just become one. The sort is stable, so rivers keep the order of their flows in fort.15.
    land.sort_by_key(|boundary| !boundary.is_external());
    Boundaries { open: clip.open(&loops), land, ..Boundaries::default() }
}

struct Clip<'a> {
    mesh: &'a Mesh,
    nodes: &'a [u32],
    /// The edges of the selection's boundary.
    rim: HashSet<Edge>,
    /// The edges of the unselected elements that touch the rim.
    outside: HashSet<Edge>,
    /// The edges across which water comes from beyond the subdomain. At first, the cut.
    forced: HashSet<Edge>,
}

impl Clip<'_> {
    fn new_label_of_id(&self, node: u32) -> Option<Label> {
        self.nodes.binary_search(&node).ok().map(|new_id| new_id as Label + 1)
    }

    fn new_label(&self, label: Label) -> Option<Label> {
        self.new_label_of_id(self.mesh.node_id(label)?)
    }

    fn edge(&self, [from, to]: [Label; 2]) -> Option<Edge> {
        Some(Edge::between([self.mesh.node_id(from)?, self.mesh.node_id(to)?]))
    }

    fn is_inside(&self, link: [Label; 2]) -> bool {
        link.iter().all(|&label| self.new_label(label).is_some())
            && self.edge(link).is_some_and(|edge| !self.outside.contains(&edge))
    }

    fn is_on_rim(&self, link: [Label; 2]) -> bool {
        self.edge(link).is_some_and(|edge| self.rim.contains(&edge))
    }

    fn new_row(&self, row: &BoundaryRow) -> Option<BoundaryRow> {
        let paired_node = match row.paired_node() {
            Some(label) => Some(self.new_label(label)?),
            None => None,
        };
        Some(BoundaryRow::new(self.new_label(row.node())?, paired_node, row.values().to_vec()))
    }

    fn land(&mut self, boundary: &LandBoundary) -> Vec<LandBoundary> {
        let mut rows: Vec<&BoundaryRow> = boundary.rows().iter().collect();
        if boundary.kind_once_opened().is_some() && rows.first() != rows.last() {
            rows.push(rows[0]);
        }
        // A list that names nodes the mesh lacks may be of another mesh, and match only by chance.
        let is_trusted = boundary.labels().all(|label| self.mesh.node_id(label).is_some());
        let mut is_kept = Vec::new();
        for pair in rows.windows(2) {
            let links = || pair[0].labels().zip(pair[1].labels()).map(<[Label; 2]>::from);
            let keep =
                links().all(|link| self.is_inside(link) && (is_trusted || self.is_on_rim(link)));
            if !keep && is_trusted && pair[0].paired_node().is_some() {
                let edges: Vec<Edge> = links().filter_map(|link| self.edge(link)).collect();
                self.forced.extend(edges);
            }
            is_kept.push(keep);
        }

        let renumbered = |kind: u32, rows: &mut dyn Iterator<Item = &BoundaryRow>| {
            let rows: Vec<BoundaryRow> =
                rows.map(|row| self.new_row(row)).collect::<Option<_>>()?;
            (!rows.is_empty()).then_some(LandBoundary { kind, rows })
        };
        if !is_kept.contains(&false) {
            return Vec::from_iter(renumbered(boundary.kind(), &mut boundary.rows().iter()));
        }
        let kind = boundary.kind_once_opened().unwrap_or(boundary.kind());
        let parts = stretches(&rows, &is_kept).into_iter();
        parts.filter_map(|part| renumbered(kind, &mut part.into_iter())).collect()
    }

    /// A listed open boundary that is wholly inside and clear of the cut stays as it is. What is
    /// inside of the others joins the cut, so that no node is listed twice where they meet.
    fn open(mut self, loops: &[BoundaryLoop]) -> Vec<OpenBoundary> {
        let on_cut: HashSet<u32> =
            self.forced.intersection(&self.rim).flat_map(|edge| edge.ends()).collect();
        let mut open = Vec::new();
        for boundary in self.mesh.open_boundaries() {
            let links = || boundary.nodes().windows(2).map(|pair| [pair[0], pair[1]]);
            let clear_of_cut = |&label: &Label| {
                self.new_label_of_id(self.mesh.node_id(label).filter(|id| !on_cut.contains(id))?)
            };
            match boundary.nodes().iter().map(clear_of_cut).collect::<Option<Vec<Label>>>() {
                Some(nodes) if !nodes.is_empty() && links().all(|link| self.is_inside(link)) => {
                    open.push(OpenBoundary::new(boundary.kind(), nodes));
                }
                _ => {
                    let edges: Vec<Edge> = links().filter_map(|link| self.edge(link)).collect();
                    self.forced.extend(edges);
                }
            }
        }
        for ring in loops {
            let closed: Vec<u32> =
                ring.nodes().iter().chain(ring.nodes().first()).copied().collect();
            let is_forced: Vec<bool> =
                ring.edges().map(|ends| self.forced.contains(&Edge::between(ends))).collect();
            for stretch in stretches(&closed, &is_forced) {
                let labels = stretch.into_iter().filter_map(|node| self.new_label_of_id(node));
                open.push(OpenBoundary::new(None, labels.collect()));
            }
        }
        open
    }
}

/// The longest parts of a line whose links are all kept. If the line ends where it began, a part
/// may run on through that point.
fn stretches<T: Copy + PartialEq>(line: &[T], is_kept: &[bool]) -> Vec<Vec<T>> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for links in is_kept.chunk_by(bool::eq) {
        if links[0] {
            parts.push(line[start..=start + links.len()].to_vec());
        }
        start += links.len();
    }
    if parts.len() > 1 && line.first() == line.last() && matches!(is_kept, [true, .., true]) {
        let first = parts.remove(0);
        parts.last_mut().into_iter().for_each(|last| last.extend(&first[1..]));
    }
    parts
}
