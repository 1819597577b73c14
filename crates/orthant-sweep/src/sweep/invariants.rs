//! What must hold of the line between two events.

use orthant_geom::{Contact, Segment};

use super::line::Line;
use super::status::Gap;
use crate::edge::{Edge, Xy};
use crate::exact::{Interval, Site};
use crate::fault::{Fault, require};

impl Line {
    pub(crate) fn check(&self) -> Result<(), Fault> {
        self.status.check()?;
        let cut = self.edges.iter().filter(|edge| {
            !self.is_ahead(Site::Vertex(edge.start)) && self.is_ahead(Site::Vertex(edge.end))
        });
        require(
            cut.count() == self.status.len(),
            "the status is not the edges that the line cuts",
        )?;

        for (place, lower) in self.status.iter() {
            require(self.places[lower.id as usize] == place, "an edge has lost its place")?;
            let upper = &self.status[self.status.above(place)];
            let gap = if lower.gap == Gap::Queued { Gap::Closing } else { lower.gap };
            let is_right = gap == self.true_gap(&lower.edge, &upper.edge);
            require(is_right, "a gap does not say what becomes of its edges")?;
            let is_bounded = lower.crossing == Interval::of_crossing(&lower.edge, &upper.edge);
            require(is_bounded || !gap.is_crossing(), "a gap has the bounds of another crossing")?;
        }
        self.crossings.check(&self.status)
    }

    fn is_ahead(&self, site: Site) -> bool {
        self.last.is_none_or(|last| site.order(&self.site(last), self.level()).is_gt())
    }

    fn true_gap(&self, lower: &Edge, upper: &Edge) -> Gap {
        let ends_on = |end: Xy, edge: &Edge| {
            Segment::new(end, end).intersects(&Segment::new(edge.start, edge.end))
        };
        match lower.contact(upper) {
            Some(Contact::Cross) if self.is_ahead(Site::Crossing([*lower, *upper])) => Gap::Closing,
            Some(Contact::Overlap) => Gap::Closed,
            _ if ends_on(lower.end, upper) || ends_on(upper.end, lower) => Gap::Touching,
            _ => Gap::Open,
        }
    }
}
