//! What must hold of the line between two events.

use alloc::vec::Vec;
use core::cmp::Ordering;

use orthant_geom::Contact;

use super::line::{Gap, Line};
use crate::exact::Site;
use crate::internal::{Fault, require};

impl Line {
    pub(crate) fn check(&self) -> Result<(), Fault> {
        self.status.check()?;
        self.crossings.queue.check()?;
        let is_ahead = |site: Site| self.passed == 0 || site.order(&self.event.site).is_gt();
        let cut = self
            .edges
            .iter()
            .filter(|edge| !is_ahead(Site::Vertex(edge.start)) && is_ahead(Site::Vertex(edge.end)));
        require(
            cut.count() == self.status.len(),
            "the status is not the edges that the line cuts",
        )?;

        let mut closing = 0;
        for (place, lower) in self.status.iter() {
            require(self.places[lower.id as usize] == Some(place), "an edge has lost its place")?;
            let upper = self.status.next(place).map(|next| &self.status[next]);
            let contact = upper.and_then(|upper| Some((upper, lower.edge.contact(&upper.edge)?)));
            let is_right = match (contact, lower.above) {
                (Some((upper, Contact::Cross)), Gap::Closing(handle)) => {
                    closing += 1;
                    let queued = self.crossings.queue.get(handle);
                    queued.is_some_and(|it| (it.ids, it.place) == ([lower.id, upper.id], place))
                }
                (Some((upper, Contact::Cross)), Gap::Open) => {
                    !is_ahead(Site::Crossing([lower.edge, upper.edge]))
                }
                (Some((_, Contact::Overlap)), gap) => gap == Gap::Closed,
                (_, gap) => gap == Gap::Open,
            };
            require(is_right, "a gap does not say what becomes of its edges")?;
        }

        let queue = self.crossings.queue.iter();
        let sites: Vec<Site> = queue.map(|(_, crossing)| crossing.site(&self.edges)).collect();
        require(sites.len() == closing, "a queued crossing is not between neighbours")?;
        require(sites.iter().copied().all(is_ahead), "a queued crossing is behind the line")?;
        let is_sorted = sites.is_sorted_by(|one, other| one.order(other) != Ordering::Greater);
        require(is_sorted, "the queue is out of order")
    }
}
