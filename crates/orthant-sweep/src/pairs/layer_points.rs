//! The points at which two layers meet, from their pairs or from the events of a sweep.

use alloc::vec::Vec;
use core::fmt;

use orthant_geom::{Contact, Point, Scalar, Segment, VectorLevel};

use super::Pair;
use crate::SweepPoint;
use crate::edge::Edge;
use crate::exact::{Interval, Site};
use crate::sweep::Event;

/// A point at which two layers meet, with the segments of each that meet the other there.
///
/// A pair that overlaps meets, in this sense, at the two ends of its common piece.
#[derive(Clone, PartialEq, Eq)]
pub struct LayerPoint<T = f64> {
    layers: [SweepPoint<T>; 2],
}

impl<T: Scalar> LayerPoint<T> {
    /// The point, rounded as by [`SweepPoint::position`].
    pub fn position(&self) -> Point<T, 2> {
        self.layers[0].position()
    }

    /// The segments of the first layer, by their positions in it.
    pub fn first(&self) -> &SweepPoint<T> {
        &self.layers[0]
    }

    /// The segments of the second layer, by their positions in it.
    pub fn second(&self) -> &SweepPoint<T> {
        &self.layers[1]
    }

    /// Takes each layer's ids in any order, and with repeats.
    fn new(site: Site, ids: &mut [Vec<u32>; 2], layers: [&[Segment<T, 2>]; 2]) -> Self {
        let in_layer = |layer: usize| {
            ids[layer].sort_unstable();
            ids[layer].dedup();
            let member = |&id: &u32| (id, ends_at(&Edge::new(&layers[layer][id as usize]), &site));
            SweepPoint::new(site, ids[layer].iter().map(member))
        };
        Self { layers: [0, 1].map(in_layer) }
    }
}

impl<T: Scalar> fmt::Debug for LayerPoint<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LayerPoint")
            .field("first", self.first())
            .field("second", self.second())
            .finish()
    }
}

/// Whether an edge starts at a point, and whether it ends there.
fn ends_at(edge: &Edge, site: &Site) -> [bool; 2] {
    [edge.start, edge.end].map(|end| matches!(site, Site::Vertex(vertex) if *vertex == end))
}

/// The point of an event, if both layers are there. Its ids run through both layers.
pub(super) fn of_event<T: Scalar>(
    event: &Event,
    edges: &[Edge],
    layers: [&[Segment<T, 2>]; 2],
) -> Option<LayerPoint<T>> {
    let boundary = layers[0].len() as u32;
    let all =
        event.arriving.iter().map(|member| &member.id).chain(&event.starting).chain(&event.dots);
    if all.clone().all(|&id| id < boundary) || all.clone().all(|&id| id >= boundary) {
        return None;
    }
    let ids: [Vec<u32>; 2] = all.partition::<Vec<u32>, _>(|&&id| id < boundary).into();

    // An edge has no pair that gives this point if all of the other layer runs through along it.
    let edge = |id: u32| &edges[id as usize];
    let runs_along = |id: u32, line: &Edge| {
        ends_at(edge(id), &event.site) == [false; 2] && line.is_in_line_with(edge(id))
    };
    let mut giving = [0, 1].map(|layer| {
        let (own, others) = (&ids[layer], &ids[1 - layer]);
        let line = edge(others[0]);
        let is_one_line = others.iter().all(|&id| runs_along(id, line));
        let giving = own.iter().filter(|&&id| !(is_one_line && runs_along(id, line)));
        giving.map(|id| id - [0, boundary][layer]).collect()
    });
    Some(LayerPoint::new(event.site, &mut giving, layers))
}

/// A point that one pair gives.
struct Meeting {
    site: Site,
    x: Interval,
    ids: [u32; 2],
}

/// The points that the pairs give, in the sweep's order.
pub(super) fn of_pairs<T: Scalar>(
    pairs: &[Pair],
    layers: [&[Segment<T, 2>]; 2],
    level: VectorLevel,
) -> Vec<LayerPoint<T>> {
    let mut meetings = Vec::with_capacity(pairs.len());
    for &Pair { first, second, contact } in pairs {
        let one = Edge::new(&layers[0][first as usize]);
        let other = Edge::new(&layers[1][second as usize]);
        let mut add = |site: Site| {
            meetings.push(Meeting { site, x: Interval::of(&site), ids: [first, second] });
        };
        match contact {
            Contact::Cross => add(Site::Crossing([one, other])),
            Contact::Touch => add(Site::Vertex(touching_end(&one, &other))),
            Contact::Overlap => {
                one.common_stretch(&other).into_iter().map(Site::Vertex).for_each(add)
            }
        }
    }
    let order = |one: &Meeting, other: &Meeting| {
        one.x.order(other.x).unwrap_or_else(|| one.site.order(&other.site, level))
    };
    meetings.sort_unstable_by(order);

    let mut ids: [Vec<u32>; 2] = Default::default();
    let merge = |same: &[Meeting]| {
        for (layer, ids) in ids.iter_mut().enumerate() {
            ids.clear();
            ids.extend(same.iter().map(|meeting| meeting.ids[layer]));
        }
        // Where any edge has an end, some pair gives the point as a vertex.
        let vertex = same.iter().find(|meeting| matches!(meeting.site, Site::Vertex(_)));
        LayerPoint::new(vertex.unwrap_or(&same[0]).site, &mut ids, layers)
    };
    meetings.chunk_by(|one, other| order(one, other).is_eq()).map(merge).collect()
}

/// The common point of two edges that touch: the later start if it is on both, or else the earlier
/// end.
fn touching_end(one: &Edge, other: &Edge) -> [f64; 2] {
    let [start, end] = one.common_stretch(other);
    if one.side_of(start).is_eq() && other.side_of(start).is_eq() { start } else { end }
}
