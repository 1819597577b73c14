//! The one point that stands for a visit that is not a stretch.
//!
//! About a tangency the gap is lost in rounding over half the digits of the parameter, so its least
//! value does not show the place. The slope does, since it passes through zero there.

use orthant_geom::{Error, Point, Vector};

use super::Contact;
use super::linear::{across, share};
use super::visits::{FIRST_STEP, PARTED, Visit, Visits};
use crate::curves::Intersection;
use crate::curves::map::{Jet, Place, ends};

/// Below this angle, in radians, a curve runs along its target.
const TANGENT: f64 = 1e-7;
/// Where its slope vanishes, a curve runs along its target if the sines of their angles are below
/// these: at both ends of the visit, or, for a bend nearly as tight as ε, at the place itself.
const SHALLOW_ENDS: f64 = 0.5;
const LEVEL_TURN: f64 = 0.01;
/// A slope or a gap has vanished if it is this share of that at the visit's end.
const VANISHED: f64 = 0.1;
/// At a pole, the target's directions are taken this share of the way to the middle of its domain.
const BESIDE: f64 = 1e-9;
/// A gap that takes more than this many ε to close did not open at a rim.
const MAX_SLIDE: f64 = 4096.0;
/// These narrow the end of a visit to well within what rounding leaves of it.
const BISECTIONS: usize = 24;
/// A curve that has not parted after so many ever longer steps is taken to part there.
const DOUBLINGS: usize = 8;

/// How the curve moves across the target.
struct Slope<const D: usize> {
    across: Vector<f64, D>,
    /// The sine of the angle between them, or NaN if the curve stands still.
    angle: f64,
    tangents: [Vector<f64, D>; 2],
}

impl<const D: usize> Visits<'_, '_, D> {
    /// `room` is the range of parameters that is nearer to this visit than to any other.
    pub(super) fn pinpoint(
        &self,
        visit: &Visit<'_>,
        room: [f64; 2],
    ) -> Result<Intersection<Place, D>, Error> {
        let (contact, is_turn) = match self.best_root(visit) {
            Some(root) => (root, false),
            None => self.locate(visit, room)?,
        };
        Ok(match is_turn || self.slope(contact)?.angle <= TANGENT {
            true => Intersection::Tangency(self.meeting(contact)?),
            false => Intersection::Point(self.meeting(contact)?),
        })
    }

    /// If Newton's method found all the zones, the nearest root, or of several the lowest id.
    fn best_root(&self, visit: &Visit<'_>) -> Option<Contact> {
        let rank =
            |root: &Contact| (root.distance.max(self.precision.blur), root.id, root.distance);
        let mut roots = visit.zones.iter().map(|zone| zone.root);
        let first = roots.next()??;
        roots.try_fold(first, |best, root| {
            root.map(|root| if rank(&root) < rank(&best) { root } else { best })
        })
    }

    /// The place, and whether the curve turns away from the target there.
    fn locate(&self, visit: &Visit<'_>, room: [f64; 2]) -> Result<(Contact, bool), Error> {
        let low = self.parting(visit, visit.start, room[0])?;
        let high = self.parting(visit, visit.end, room[1])?;
        let at = |along: f64| self.nearest(visit, (low + (high - low) * along).min(high));
        let contacts = [at(0.0)?, at(0.5)?, self.nearest(visit, high)?];
        let [first, middle, last] = contacts.map(|contact| self.slope(contact));
        let slopes = [first?, middle?, last?];
        let (guess, noise) = (self.guess(visit, contacts)?, self.precision.noise());

        // Otherwise the gap opens sideways, past the rim, and the slopes are noise.
        let explains_gap = steepest(&slopes) * (high - low) >= 0.5 * self.precision.gap;
        if let Some(level) = level_place(&slopes).filter(|_| explains_gap) {
            let turn = self.tightened(visit, at(level)?)?;
            if turn.distance <= guess.distance * (1.0 + VANISHED) + noise {
                // At a cusp the slope vanishes with the speed, whatever the angle.
                let is_shallow = slopes[0].angle.max(slopes[2].angle) < SHALLOW_ENDS;
                return Ok((turn, is_shallow || self.slope(turn)?.angle < LEVEL_TURN));
            }
        }

        // Where the slope is gone, Newton's method would only wander in the noise.
        let is_sloping =
            explains_gap && self.slope(guess)?.across.length() > 0.5 * steepest(&slopes);
        let is_at_end = ends(self.curve.domain()).contains(&guess.t);
        if guess.distance <= noise && (is_at_end || !is_sloping) {
            return Ok((guess, false));
        }
        let pair = self.pair(guess.id);
        let root = pair.converge((guess.t, [low, high]), (guess.at, pair.target.domain()))?.contact;
        let root = self.nearest(visit, root.t)?;
        Ok((
            self.tightened(visit, if root.distance < guess.distance { root } else { guess })?,
            false,
        ))
    }

    /// Of a visit's start, middle and end, the one that the curve's end or the target's cuts short,
    /// or else the middle.
    fn guess(
        &self,
        visit: &Visit<'_>,
        [start, middle, end]: [Contact; 3],
    ) -> Result<Contact, Error> {
        let (start, end) = (self.tightened(visit, start)?, self.tightened(visit, end)?);
        let nearer = if end.distance < start.distance { end } else { start };
        Ok(if nearer.distance <= middle.distance + self.precision.noise() {
            nearer
        } else {
            middle
        })
    }

    /// Where the curve parts from the target, going from an end of the visit towards `limit`.
    fn parting(&self, visit: &Visit<'_>, end: f64, limit: f64) -> Result<f64, Error> {
        let (zones, reach) = ([*visit.zone_at(end)], PARTED * self.precision.gap);
        let has_parted = |t: f64| self.is_within(&zones, t, reach).map(|is_within| !is_within);
        let (mut near, mut step) = (end, (visit.end - visit.start) * FIRST_STEP);
        for _ in 0..DOUBLINGS {
            let mut far = limit.clamp(end - step, end + step);
            if has_parted(far)? {
                for _ in 0..BISECTIONS {
                    let middle = 0.5 * (near + far);
                    *(if has_parted(middle)? { &mut far } else { &mut near }) = middle;
                }
                break;
            }
            (near, step) = (far, 2.0 * step);
        }
        Ok(near)
    }

    /// Slides a contact that has run a few ε past the target's end or rim back to where the gap
    /// closes.
    pub(super) fn tightened(&self, visit: &Visit<'_>, contact: Contact) -> Result<Contact, Error> {
        let [start, end] = ends(self.curve.domain());
        if contact.distance <= self.precision.noise() || [start, end].contains(&contact.t) {
            return Ok(contact);
        }
        let Jet { point, derivatives: [derivative, _] } = self.curve.jet([contact.t, 0.0])?;
        let gap = (self.target_of)(contact.id).jet(contact.at)?.point - point;
        let step = gap.length_squared() / gap.dot(derivative);
        if !step.is_finite() || step.abs() * derivative.length() > MAX_SLIDE * self.precision.gap {
            return Ok(contact);
        }
        let slid = self.nearest(visit, (contact.t + step).clamp(start, end))?;
        // A gap that opens as a square keeps more of its length than this.
        Ok(if slid.distance < VANISHED * contact.distance { slid } else { contact })
    }

    fn slope(&self, contact: Contact) -> Result<Slope<D>, Error> {
        let derivative = self.curve.jet([contact.t, 0.0])?.derivatives[0];
        let target = (self.target_of)(contact.id);
        let (mut tangents, domain) = (target.jet(contact.at)?.derivatives, target.domain());
        if (0..2).any(|axis| domain.size()[axis] > 0.0 && tangents[axis].length() == 0.0) {
            let place = Point::new(contact.at);
            tangents =
                target.jet((place + (domain.center() - place) * BESIDE).coords())?.derivatives;
        }
        let across = across(derivative, tangents);
        Ok(Slope { across, angle: across.length() / derivative.length(), tangents })
    }
}

fn steepest<const D: usize>([first, _, last]: &[Slope<D>; 3]) -> f64 {
    first.across.length().max(last.across.length())
}

/// How far along the slope vanishes, from those at the start, the middle and the end.
fn level_place<const D: usize>(slopes: &[Slope<D>; 3]) -> Option<f64> {
    // All are taken across the middle, since under a wide ε the target turns within a visit.
    let [first, middle, last] = slopes.each_ref().map(|it| across(it.across, slopes[1].tangents));
    let nil = VANISHED * first.length().max(last.length());
    let is_nil = |slope: Vector<f64, D>| slope.length() <= nil;
    let level = share(-first, last - first).clamp(0.0, 1.0);
    // Across an edge of a mesh the slope jumps, and says nothing of where.
    let is_even = is_nil((first + last) * 0.5 - middle);
    (is_even && is_nil(first + (last - first) * level)).then_some(level)
}
