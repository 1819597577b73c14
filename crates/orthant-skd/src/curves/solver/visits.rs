//! Joining zones into visits of the curve to a target, and telling stretches from points.

use alloc::vec::Vec;

use orthant_geom::{Error, Point};

use super::{Contact, Pair, Precision, Zone};
use crate::curves::cell::GOLDEN_SECTION;
use crate::curves::map::{Map, Place, ends};
use crate::curves::{Intersection, Meeting};

/// The curve has left the target once the gap is this many ε.
pub(super) const PARTED: f64 = 3.0;
/// The first look past the end of a visit is this share of its length away.
pub(super) const FIRST_STEP: f64 = 1.0 / 8.0;
/// So many looks, each four times nearer, come within 1e-12 of that length.
const QUARTERINGS: usize = 20;
/// A visit ends abruptly if the gap is this many ε within that first step. About a tangency
/// the gap grows as a power, and even the 15th stays below this.
const ABRUPT: f64 = 64.0;
/// So does one too short for that, if the gap opens by this share of the way gone, as past an end.
const STEEP: f64 = 0.25;
/// A stretch is longer than this many ε. Past a shorter one, even a steep gap is too small to tell.
const LEAST_STRETCH: f64 = 32.0;

/// The query curve and one shape, which for a mesh is many targets.
pub(in crate::curves) struct Visits<'a, 't, const D: usize> {
    pub curve: &'a dyn Map<D>,
    pub target_of: &'a dyn Fn(u32) -> &'t dyn Map<D>,
    /// Whether the curve's point at a parameter is within a distance of a mesh. A zone knows only
    /// its own triangle, and to leave that is not to leave the mesh.
    pub is_by_mesh: Option<&'a dyn Fn(f64, f64) -> Result<bool, Error>>,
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
                let (start, end) =
                    (self.end_at(visit, visit.start)?, self.end_at(visit, visit.end)?);
                Intersection::Stretch(start, end)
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

    /// Whether the curve keeps by the shape near these zones, from one parameter to another.
    fn stays(&self, zones: &[Zone], from: f64, to: f64) -> Result<bool, Error> {
        let is_by = |share: f64| {
            self.is_within(zones, from + (to - from) * share, PARTED * self.precision.gap)
        };
        Ok(is_by(0.5)? && is_by(GOLDEN_SECTION)?)
    }

    /// Whether the curve at `t`, which is near these zones, is within a distance of the shape.
    pub(super) fn is_within(&self, zones: &[Zone], t: f64, distance: f64) -> Result<bool, Error> {
        if let Some(is_by_mesh) = self.is_by_mesh {
            return is_by_mesh(t, distance);
        }
        for zone in zones {
            if self.pair(zone.id).nearest(t, zone.window)?.distance <= distance {
                return Ok(true);
            }
        }
        Ok(false)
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
            && self.ends_abruptly(visit, visit.start, -length * FIRST_STEP)?
            && self.ends_abruptly(visit, visit.end, length * FIRST_STEP)?)
    }

    fn ends_abruptly(&self, visit: &Visit<'_>, end: f64, mut step: f64) -> Result<bool, Error> {
        let ([first, last], gap) = (ends(self.curve.domain()), self.precision.gap);
        let (zones, from) = ([*visit.zone_at(end)], self.point(end)?);
        // Ever nearer, since another visit may follow after a short break.
        for _ in 0..QUARTERINGS {
            let t = end + step;
            if t < first || t > last {
                return Ok(true);
            }
            let steep = (PARTED + 1.0) * gap + STEEP * from.distance(self.point(t)?);
            if !self.is_within(&zones, t, steep.min(ABRUPT * gap))? {
                return Ok(true);
            }
            step /= 4.0;
        }
        Ok(false)
    }

    /// An end of a stretch, which is at about `t`.
    fn end_at(&self, visit: &Visit<'_>, t: f64) -> Result<Meeting<Place, D>, Error> {
        let loose = self.nearest(visit, t)?;
        let tight = self.tightened(visit, loose)?;
        // Shapes that cross within ε all along close their gap in the stretch, and not at its end.
        let is_at_end = (tight.t - t).abs() <= (visit.end - visit.start) / 4.0;
        self.meeting(if is_at_end { tight } else { loose })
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
    pub fn zone_at(&self, t: f64) -> &Zone {
        let remoteness = |zone: &Zone| (zone.start - t).max(t - zone.end);
        let nearest = self.zones.iter().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
        nearest.expect("a visit has a zone")
    }
}

fn snapped(value: f64, ends: [f64; 2]) -> f64 {
    let reach = 4.0 * f64::EPSILON * ends[0].abs().max(ends[1].abs());
    ends.into_iter().find(|end| (value - end).abs() <= reach).unwrap_or(value)
}
