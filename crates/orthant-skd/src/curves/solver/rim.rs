//! The rim of a surface: the sides of its domain and the edges of its trimming region.
//!
//! Each edge is a curve on the surface, and is searched as one. So a contact with the rim is decided
//! by a distance in space, as any other is, and a stretch is cut at even the smallest hole.

use alloc::vec::Vec;

use orthant_geom::{Aabb, Error, Item, Point, Segment, Vector};

use super::linear::share;
use super::{Contact, Pair, Precision, Zone};
use crate::curves::Curve;
use crate::curves::cell::Cell;
use crate::curves::map::{Jet, Map, Place, Window, clamped, ends, interval};

/// The middle of a part may be this many times as far from the surface as its zone may be, so that
/// rounding drops no part.
const MIDDLE_LEEWAY: f64 = 1.5;

impl<const D: usize> Pair<'_, D> {
    /// Appends the zones of a `span` of the curve on what counts of a `cell` of the target.
    pub fn find_zones(
        &self,
        span: &Cell<D>,
        cell: &Cell<D>,
        zones: &mut Vec<Zone>,
    ) -> Result<(), Error> {
        let before = zones.len();
        self.subdivide(span, cell, zones)?;
        let is_certain = |zone: &Zone| zone.root.is_some_and(|root| self.counts(root.at));
        if (cell.rank() == 1 && self.target.region().is_none())
            || zones[before..].iter().all(is_certain)
        {
            return Ok(());
        }
        for zone in zones.split_off(before) {
            if is_certain(&zone) {
                zones.push(zone);
            } else if zone.root.is_some() {
                zones.extend(self.zones_on(self.trimming_edges(), span, zone.window)?);
            } else {
                self.cut_at_rim(zone, zones)?;
            }
        }
        Ok(())
    }

    /// How far the curve at `t` is from what counts of a flat target.
    pub fn distance(&self, t: f64) -> Result<f64, Error> {
        Ok(self.nearest(t, self.target.domain())?.distance)
    }

    /// The target's point nearest to the curve's at `t`, of those that count near `window`.
    pub(super) fn nearest(&self, t: f64, window: Window) -> Result<Contact, Error> {
        let (point, domain) = (self.curve.jet([t, 0.0])?.point, self.target.domain());
        let within = self.project((t, point), (window.center().coords(), window))?.contact;
        let free = self.project((t, point), (within.at, domain))?.contact;
        let Some(region) = self.target.region().filter(|_| !self.counts(free.at)) else {
            return Ok(free);
        };

        // An edge matters only if it is very near, so the tangent plane can stand for the surface.
        let jet = self.target.jet(free.at)?;
        let lift =
            |step: Vector<f64, 2>| jet.derivatives[0] * step[0] + jet.derivatives[1] * step[1];
        let mut best = Contact { distance: f64::INFINITY, ..free };
        for edge in region.edges().filter_map(|edge| clip(edge, domain)) {
            let offset = point - jet.point - lift(edge.start() - Point::new(free.at));
            let along = share(offset, lift(edge.direction())).clamp(0.0, 1.0);
            let at = clamped(edge.point(along).coords(), domain);
            let distance = point.distance(self.target.jet(at)?.point);
            if distance < best.distance {
                best = Contact { at, distance, ..free };
            }
        }
        Ok(best)
    }

    fn counts(&self, at: Place) -> bool {
        self.target.region().is_none_or(|region| region.contains_point(at))
    }

    /// Appends the parts of a zone that are on the rim, and those between that are inside it.
    fn cut_at_rim(&self, zone: Zone, zones: &mut Vec<Zone>) -> Result<(), Error> {
        // The zone may be 2ε off the surface, and no crossing of the rim may be missed for that.
        let gap = 2.0 * self.precision.gap;
        let wider = Self { precision: Precision { gap, ..self.precision }, ..*self };
        let span = Cell::new(self.curve, interval(zone.start, zone.end))?;
        let on_edges = wider.zones_on(self.trimming_edges(), &span, zone.window)?;
        // A side may have been trimmed away, so unlike an edge it only cuts.
        let on_sides = wider.zones_on(self.target.domain().sides(), &span, zone.window)?;
        let all = on_edges.iter().chain(&on_sides).chain([&zone]);
        let mut cuts: Vec<f64> = all.flat_map(|zone| [zone.start, zone.end]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        if let [only] = cuts[..] {
            cuts.push(only);
        }

        for (&start, &end) in cuts.iter().zip(&cuts[1..]) {
            let (t, from) = (0.5 * (start + end), (zone.window.center().coords(), zone.window));
            let middle = self.project((t, self.curve.jet([t, 0.0])?.point), from)?.contact;
            if middle.distance <= MIDDLE_LEEWAY * gap && self.counts(middle.at) {
                zones.push(Zone { start, end, ..zone });
            }
        }
        zones.extend(on_edges);
        Ok(())
    }

    /// The zones of `span` on the parts of some paths that are in `window`.
    fn zones_on(
        &self,
        paths: impl IntoIterator<Item = Segment<f64, 2>>,
        span: &Cell<D>,
        window: Window,
    ) -> Result<Vec<Zone>, Error> {
        let mut zones = Vec::new();
        for path in paths.into_iter().filter_map(|path| clip(path, window)) {
            let (edge, before) = (Edge::new(self.target, path, self.precision.blur)?, zones.len());
            let cell = Cell::new(&edge, edge.domain())?;
            Pair { target: &edge, ..*self }.subdivide(span, &cell, &mut zones)?;
            for zone in &mut zones[before..] {
                zone.window = window;
                zone.root = zone.root.map(|root| Contact { at: edge.place(root.at[0]), ..root });
            }
        }
        Ok(zones)
    }

    fn trimming_edges(&self) -> impl Iterator<Item = Segment<f64, 2>> {
        self.target.region().into_iter().flat_map(|region| region.edges())
    }
}

/// The curve on a surface that a straight path of parameters gives.
struct Edge<'a, const D: usize> {
    surface: &'a dyn Map<D>,
    path: Segment<f64, 2>,
}

impl<'a, const D: usize> Edge<'a, D> {
    /// A path along a pole is cut down to one place, which the surface's bounds would not show.
    fn new(surface: &'a dyn Map<D>, path: Segment<f64, 2>, blur: f64) -> Result<Self, Error> {
        let edge = Self { surface, path };
        for along in [0.5, 0.0, 1.0] {
            if edge.jet([along, 0.0])?.derivatives[0].length() > blur {
                return Ok(edge);
            }
        }
        Ok(Self { surface, path: Segment::new(path.start(), path.start()) })
    }

    fn place(&self, along: f64) -> Place {
        clamped(self.path.point(along).coords(), self.path.bounds())
    }

    fn lowered(&self, Jet { point, derivatives: [by_u, by_v] }: Jet<D>) -> Jet<D> {
        let step = self.path.direction();
        Jet { point, derivatives: [by_u * step[0] + by_v * step[1], Vector::default()] }
    }
}

impl<const D: usize> Map<D> for Edge<'_, D> {
    fn item(&self) -> Item {
        self.surface.item()
    }

    fn unchecked_domain(&self) -> Window {
        interval(0.0, 1.0)
    }

    fn unchecked_jet(&self, [along, _]: Place) -> Jet<D> {
        self.lowered(self.surface.unchecked_jet(self.place(along)))
    }

    fn jet(&self, [along, _]: Place) -> Result<Jet<D>, Error> {
        Ok(self.lowered(self.surface.jet(self.place(along))?))
    }

    fn unchecked_bounds(&self, window: Window) -> [f64; 3] {
        let [from, to] = ends(window).map(|along| self.place(along));
        let [uu, uv, vv] = self.surface.unchecked_bounds(Aabb::new(from, to));
        let [u, v] = self.path.direction().coords().map(f64::abs);
        [uu * u * u + 2.0 * uv * u * v + vv * v * v, 0.0, 0.0]
    }
}

/// The part of a path that is in a window.
fn clip(path: Segment<f64, 2>, window: Window) -> Option<Segment<f64, 2>> {
    if !path.bounds().intersects(&window) {
        return None;
    }
    let (mut from, mut to) = (0.0_f64, 1.0_f64);
    for axis in (0..2).filter(|&axis| path.direction()[axis] != 0.0) {
        let [low, high] = [window.min(), window.max()]
            .map(|side| (side[axis] - path.start()[axis]) / path.direction()[axis]);
        (from, to) = (from.max(low.min(high)), to.min(low.max(high)));
    }
    let place = |along: f64| clamped(path.point(along).coords(), window);
    (from <= to).then(|| Segment::new(place(from), place(to)))
}
