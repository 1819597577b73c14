//! Selecting by a shape.

use orthant_geom::Segment;
use orthant_quadtree::{Coverage, Shape};

use super::MeshIndex;
use crate::{Elements, Nodes, Selection};

/// Which elements a shape selects. A node on the shape's boundary is inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SelectionRule {
    /// Those with at least one node inside.
    AnyNode,
    /// Those with all their nodes inside.
    AllNodes,
    /// Those that have any point in common with the shape. This is as exact as
    /// [`Shape::intersects_segment`], and a needless `true` from that selects a needless element.
    Touching,
}

impl MeshIndex<'_> {
    /// The nodes inside a shape or on its boundary.
    pub fn nodes_in(&self, shape: &(impl Shape + ?Sized)) -> Selection<Nodes> {
        let mut ids = Vec::new();
        self.tree.range_into(shape, &mut ids);
        self.node_selection(ids)
    }

    /// The elements that a shape selects.
    pub fn elements_in(
        &self,
        shape: &(impl Shape + ?Sized),
        rule: SelectionRule,
    ) -> Selection<Elements> {
        let nodes = self.nodes_in(shape);
        match rule {
            SelectionRule::AnyNode => self.elements_around(&nodes),
            SelectionRule::AllNodes => self.elements_among(&nodes),
            SelectionRule::Touching => {
                let mut selection = self.elements_around(&nodes);
                self.add_elements_on_boundary(shape, &mut selection);
                selection
            }
        }
    }

    /// The elements that have at least one of these nodes.
    pub fn elements_around(&self, nodes: &Selection<Nodes>) -> Selection<Elements> {
        let has_any = |id: &u32| self.mesh.element(*id).nodes().iter().any(|&n| nodes.contains(n));
        let mut selection = Selection::with_room_for(self.mesh.elements().len());
        for (patch, is_whole) in self.patches.holding(nodes.below(self.tree.len())) {
            for list in [self.patches.owned(patch), self.patches.guests(patch)] {
                match is_whole {
                    true => selection.extend(list.iter().copied()),
                    false => selection.extend(list.iter().copied().filter(has_any)),
                }
            }
        }
        selection
    }

    /// The elements that have none but these nodes.
    pub fn elements_among(&self, nodes: &Selection<Nodes>) -> Selection<Elements> {
        let has_all = |id: &u32| self.mesh.element(*id).nodes().iter().all(|&n| nodes.contains(n));
        let mut selection = Selection::with_room_for(self.mesh.elements().len());
        for (patch, _) in self.patches.holding(nodes.below(self.tree.len())) {
            selection.extend(self.patches.owned(patch).iter().copied().filter(has_all));
        }
        selection
    }

    /// The nodes of these elements.
    pub fn nodes_of(&self, elements: &Selection<Elements>) -> Selection<Nodes> {
        let ids = elements.below(self.mesh.elements().len());
        self.node_selection(ids.flat_map(|id| self.mesh.element(id).nodes()).copied())
    }

    pub(crate) fn node_selection(&self, ids: impl IntoIterator<Item = u32>) -> Selection<Nodes> {
        let mut selection = Selection::with_room_for(self.tree.len());
        selection.extend(ids);
        selection
    }

    /// An element with no node in a shape touches it only if the boundary meets one of its edges,
    /// or a whole piece of the boundary lies within it.
    fn add_elements_on_boundary(
        &self,
        shape: &(impl Shape + ?Sized),
        selection: &mut Selection<Elements>,
    ) {
        let bounds = shape.search_box();
        // A user's formula might divide by an edge's length.
        let meets =
            |edge: Segment<f64, 2>| edge.start() != edge.end() && shape.intersects_segment(edge);
        let is_crossed = |id: u32| {
            let mut near =
                self.mesh.triangles(id).filter(|triangle| triangle.bounds().intersects(&bounds));
            near.any(|triangle| triangle.edges().into_iter().any(meets))
        };
        self.reach.search(
            |reach| shape.classify(reach) == Coverage::Partial,
            |patch| {
                for &id in self.patches.owned(patch) {
                    if !selection.contains(id) && is_crossed(id) {
                        selection.insert(id);
                    }
                }
            },
        );
        shape.for_each_edge_point(&mut |point| {
            self.visit_elements_at(point, |id| _ = selection.insert(id))
        });
    }
}
