//! Joining zones into visits of the curve to a target, and telling stretches from points.

use alloc::vec::Vec;

use orthant_geom::{Error, Point};

use super::{Contact, Pair, Precision, Zone};
use crate::curves::cell::GOLDEN_SECTION;
use crate::curves::map::{Map, Place, ends};
use crate::curves::{Intersection, Meeting};

/// The curve has left the target once the gap is this many ε.
pub(super) const PARTED: f64 = 3.0;
/// A visit ends abruptly if the gap is this many ε within an eighth of its length. About a tangency
/// the gap grows as a power, and even the 15th stays below this.
const ABRUPT: f64 = 64.0;
/// A stretch is longer than this many ε.
const LEAST_STRETCH: f64 = 16.0;

/// The query curve and one shape, which for a mesh is many targets.
pub(in crate::curves) struct Visits<'a, 't, const D: usize> {
    pub curve: &'a dyn Map<D>,
    pub target_of: &'a dyn Fn(u32) -> &'t dyn Map<D>,
    pub precision: Precision,
}

/// Zones between which the curve does not leave the shape.
pub(super) struct Visit<'a> {
    pub zones: &'a [Zone],
    pub start: f64,
    pub end: f64,
}

impl<const D: usize> Visits<'_, '_, D> {
    /// The intersections that all the zones on the shape make, in order.
    pub fn among(&self, zones: &mut [Zone]) -> Result<Vec<Intersection<Place, D>>, Error> {
        zones.sort_by(|a, b| a.start.total_cmp(&b.start).then(a.id.cmp(&b.id)));
        let (visits, [first, last]) = (self.join(zones)?, ends(self.curve.domain()));
        let mut found = Vec::with_capacity(visits.len());
        for (index, visit) in visits.iter().enumerate() {
            let before =
                index.checked_sub(1).map(|before| 0.5 * (visits[before].end + visit.start));
            let after = visits.get(index + 1).map(|after| 0.5 * (visit.end + after.start));
            found.push(if self.is_stretch(visit)? {
                let end = |t: f64| self.meeting(self.tightened(visit, self.nearest(visit, t)?)?);
                Intersection::Stretch(end(visit.start)?, end(visit.end)?)
            } else {
                self.pinpoint(visit, [before.unwrap_or(first), after.unwrap_or(last)])?
            });
        }
        self.mend_seam(&visits, &mut found)?;
        Ok(found)
    }

    fn join<'z>(&self, zones: &'z [Zone]) -> Result<Vec<Visit<'z>>, Error> {
        let mut visits = Vec::new();
        let mut rest = zones;
        while let Some(first) = rest.first() {
            let (mut len, mut latest) = (1, *first);
            while let Some(&next) = rest.get(len) {
                if next.start > latest.end
                    && !self.stays(&[latest, next], latest.end, next.start)?
                {
                    break;
                }
                (len, latest) = (len + 1, if next.end > latest.end { next } else { latest });
            }
            visits.push(Visit { zones: &rest[..len], start: first.start, end: latest.end });
            rest = &rest[len..];
        }
        Ok(visits)
    }

    /// Whether the curve keeps by the targets of these zones, from one parameter to another.
    fn stays(&self, zones: &[Zone], from: f64, to: f64) -> Result<bool, Error> {
        'places: for share in [0.5, GOLDEN_SECTION] {
            for zone in zones {
                let contact =
                    self.pair(zone.id).nearest(from + (to - from) * share, zone.window)?;
                if contact.distance <= PARTED * self.precision.gap {
                    continue 'places;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// A tangency too is within ε for a while, but fades out. A stretch has a length, and ends
    /// abruptly on both sides, or with the curve.
    fn is_stretch(&self, visit: &Visit<'_>) -> Result<bool, Error> {
        let (length, gap) = (visit.end - visit.start, self.precision.gap);
        if visit.zones.iter().all(|zone| zone.root.is_some()) {
            return Ok(false);
        }
        let (start, inner) = (self.point(visit.start)?, visit.start + length * GOLDEN_SECTION);
        let reach = start.distance(self.point(inner)?).max(start.distance(self.point(visit.end)?));
        Ok(reach > LEAST_STRETCH * gap
            && self.ends_abruptly(visit, visit.start, -length / 8.0)?
            && self.ends_abruptly(visit, visit.end, length / 8.0)?)
    }

    fn ends_abruptly(&self, visit: &Visit<'_>, end: f64, mut step: f64) -> Result<bool, Error> {
        let [first, last] = ends(self.curve.domain());
        // Ever nearer, since another visit may follow after a short break.
        for _ in 0..20 {
            let t = end + step;
            if t < first
                || t > last
                || self.nearest(visit, t)?.distance > ABRUPT * self.precision.gap
            {
                return Ok(true);
            }
            step /= 4.0;
        }
        Ok(false)
    }

    /// A closed curve's visit at its seam is found from both ends. One of the two is dropped, unless
    /// both are stretches.
    fn mend_seam(
        &self,
        visits: &[Visit<'_>],
        found: &mut Vec<Intersection<Place, D>>,
    ) -> Result<(), Error> {
        let ([opening, .., closing], &[first, .., last]) = (visits, &found[..]) else {
            return Ok(());
        };
        let ([start, end], reach) = (ends(self.curve.domain()), PARTED * self.precision.gap);
        let seam = self.point(start)?;
        if seam.distance(self.point(end)?) > self.precision.gap
            || !self.stays(&[*opening.zone_at(start)], start, opening.start)?
            || !self.stays(&[*closing.zone_at(end)], closing.end, end)?
        {
            return Ok(());
        }
        let is_beside_seam = seam.distance(last.start().point) > reach;
        match (first, last) {
            (Intersection::Stretch(..), Intersection::Stretch(..)) => {}
            (Intersection::Stretch(..), _) => _ = found.pop(),
            (_, Intersection::Stretch(..)) => _ = found.remove(0),
            _ if is_beside_seam && first.start().t == start => _ = found.remove(0),
            _ => _ = found.pop(),
        }
        Ok(())
    }

    pub(super) fn pair(&self, id: u32) -> Pair<'_, D> {
        Pair { curve: self.curve, target: (self.target_of)(id), id, precision: self.precision }
    }

    /// The shape's nearest point to the curve's at `t`, which is in or near the visit.
    pub(super) fn nearest(&self, visit: &Visit<'_>, t: f64) -> Result<Contact, Error> {
        let zone = visit.zone_at(t);
        self.pair(zone.id).nearest(t, zone.window)
    }

    /// The contact as the caller sees it, with a parameter that is within rounding of an end at it.
    pub(super) fn meeting(&self, contact: Contact) -> Result<Meeting<Place, D>, Error> {
        let t = snapped(contact.t, ends(self.curve.domain()));
        let domain = (self.target_of)(contact.id).domain();
        let parameter =
            [0, 1].map(|axis| snapped(contact.at[axis], [domain.min()[axis], domain.max()[axis]]));
        Ok(Meeting { id: contact.id, t, parameter, point: self.point(t)? })
    }

    fn point(&self, t: f64) -> Result<Point<f64, D>, Error> {
        Ok(self.curve.jet([t, 0.0])?.point)
    }
}

impl Visit<'_> {
    /// The zone that `t` is deepest in, or else nearest to.
    fn zone_at(&self, t: f64) -> &Zone {
        let remoteness = |zone: &Zone| (zone.start - t).max(t - zone.end);
        let nearest = self.zones.iter().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
        nearest.expect("a visit has a zone")
    }
}

fn snapped(value: f64, ends: [f64; 2]) -> f64 {
    let reach = 4.0 * f64::EPSILON * ends[0].abs().max(ends[1].abs());
    ends.into_iter().find(|end| (value - end).abs() <= reach).unwrap_or(value)
}
