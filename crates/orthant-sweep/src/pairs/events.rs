//! The pairs that first meet at an event of the sweep.
//!
//! Edges that arrive on one line met earlier, where the later one started. They are skipped as a
//! group, so that an event costs no more than its edges and its new pairs.

use alloc::vec::Vec;

use orthant_geom::Contact;

use super::Pair;
use crate::edge::Edge;
use crate::sweep::Event;

#[derive(Clone, Copy)]
struct Party {
    id: u32,
    passes: bool,
    /// Shared by the edges that arrive on one line, and by no others. It never falls along a list.
    group: u32,
}

/// Collects the pairs of one event after another.
pub(super) struct PairCollector {
    pub pairs: Vec<Pair>,
    /// The id at which a second layer starts. With one, only pairs between the layers count.
    boundary: Option<u32>,
    layers: [Vec<Party>; 2],
}

impl PairCollector {
    pub fn new(boundary: Option<u32>) -> Self {
        Self { pairs: Vec::new(), boundary, layers: Default::default() }
    }

    pub fn add(&mut self, event: &Event, edges: &[Edge]) {
        self.sort_into_layers(event, edges);
        let mut pair_up = |one: &Party, others: &[Party]| {
            self.pairs.extend(others.iter().map(|other| Pair {
                first: one.id.min(other.id),
                second: one.id.max(other.id) - self.boundary.unwrap_or(0),
                contact: contact(one, other, edges),
            }));
        };
        let partners = &self.layers[usize::from(self.boundary.is_some())];
        for one in &self.layers[0] {
            if self.boundary.is_some() {
                pair_up(
                    one,
                    &partners[..partners.partition_point(|other| other.group < one.group)],
                );
            }
            pair_up(one, &partners[partners.partition_point(|other| other.group <= one.group)..]);
        }
    }

    fn sort_into_layers(&mut self, event: &Event, edges: &[Edge]) {
        self.layers.iter_mut().for_each(Vec::clear);
        let mut add = |party: Party| {
            let is_second = self.boundary.is_some_and(|boundary| party.id >= boundary);
            self.layers[usize::from(is_second)].push(party);
        };
        let edge = |id: u32| &edges[id as usize];
        let lines =
            event.arriving.chunk_by(|one, other| edge(one.id).is_in_line_with(edge(other.id)));
        for (line, group) in lines.zip(0..) {
            line.iter()
                .for_each(|member| add(Party { id: member.id, passes: member.passes, group }));
        }
        let newcomers = event.starting.iter().chain(&event.dots);
        for (&id, group) in newcomers.zip(event.arriving.len() as u32..) {
            add(Party { id, passes: false, group });
        }
    }
}

/// How two edges meet, given that the event is their first common point.
#[inline]
fn contact(one: &Party, other: &Party, edges: &[Edge]) -> Contact {
    if one.passes && other.passes {
        return Contact::Cross;
    }
    let (one, other) = (&edges[one.id as usize], &edges[other.id as usize]);
    let [first, last] = one.common_stretch(other);
    if first != last && one.is_in_line_with(other) { Contact::Overlap } else { Contact::Touch }
}
