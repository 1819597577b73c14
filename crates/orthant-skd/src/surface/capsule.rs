//! Bounds that stay tight round long, thin triangles, whichever way those lie.

use core::array;

use crate::geometry::{Coords, Extent, dot, greater, length, lesser, magnitude, minus, plus};

/// More than the rounding of any step here, as a share of the numbers that it works on.
const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// No capsule is thinner, so that no product of two lengths that matters underflows.
const LEAST_RADIUS: f64 = 1e-140;
/// A capsule that is this many radii long can part what boxes do not.
const SLENDER: f64 = 4.0;

/// The points within `radius` of the segment from `start` to `start + axis`.
#[derive(Clone, Copy)]
pub(super) struct Capsule {
    start: Coords<3>,
    pub axis: Coords<3>,
    pub radius: f64,
}

impl Capsule {
    /// A capsule along `direction` that holds all within `reach` of the points. There is at least one.
    pub fn around(points: &[Coords<3>], reach: f64, direction: &Coords<3>) -> Self {
        let (base, unit) = (points[0], unit(direction).unwrap_or([0.0; 3]));
        let (mut across, mut along) = (Extent::EMPTY, Extent::EMPTY);
        for step in points.iter().map(|point| minus(point, &base)) {
            let height = dot(&step, &unit);
            along = along.with(&Extent::around(&[[height]]));
            across = across.with(&Extent::around(&[plus(&step, -height, &unit)]));
        }
        let sides = minus(&across.max, &across.min);
        let offset = plus(&plus(&across.min, 0.5, &sides), along.min[0], &unit);
        let rounding = ROUNDING * (magnitude(&base) + along.size() + across.size() + reach);
        Self {
            start: plus(&base, 1.0, &offset),
            axis: unit.map(|part| part * along.size()),
            radius: length(&sides) / 2.0 + reach + rounding + LEAST_RADIUS,
        }
    }

    pub fn ends(&self) -> [Coords<3>; 2] {
        [self.start, plus(&self.start, 1.0, &self.axis)]
    }

    #[inline]
    pub fn is_slender(&self) -> bool {
        magnitude(&self.axis) > SLENDER * self.radius
    }

    /// Whether a plane lies between the two. It is tried across the shortest way between the axes.
    /// That way need not be found exactly: a poor one only fails to part them.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        let (u, v, between) = (&self.axis, &other.axis, minus(&other.start, &self.start));
        // An axis of no length, or two that are parallel, give NaN, which becomes 0.
        let share = |part: f64, whole: f64| lesser(1.0, greater(0.0, part / whole));
        let (uu, uv, vv) = (dot(u, u), dot(u, v), dot(v, v));
        let (on_u, on_v) = (dot(&between, u), dot(&between, v));
        let ours = share(on_u * vv - on_v * uv, uu * vv - uv * uv);
        let theirs = share(ours * uv - on_v, vv);
        let ours = share(theirs * uv + on_u, uu);
        let Some(way) = unit(&plus(&plus(&between, theirs, v), -ours, u)) else { return false };

        let gap = dot(&between, &way) + lesser(0.0, dot(v, &way)) - greater(0.0, dot(u, &way));
        gap > self.radius + other.radius + ROUNDING * magnitude(&between)
    }
}

/// The rays from `apex` whose unit directions are within `chord` of `axis`.
#[derive(Clone, Copy)]
pub(super) struct Cone {
    pub apex: Coords<3>,
    axis: Coords<3>,
    chord: f64,
}

impl Cone {
    /// A cone that holds the hull of the points, unless it would be too wide to be convex.
    pub fn through(apex: Coords<3>, points: &[Coords<3>]) -> Option<Self> {
        let rays = points.iter().filter_map(|point| unit(&minus(point, &apex)));
        Some(Self::around(apex, rays.map(|axis| Self { apex, axis, chord: 0.0 })))
            .filter(|cone| cone.chord < 1.0)
    }

    /// A cone that holds others with this apex. If there are none, it holds no ray.
    pub fn around(apex: Coords<3>, cones: impl Iterator<Item = Self> + Clone) -> Self {
        let sum = cones.clone().fold([0.0; 3], |sum, cone| plus(&sum, 1.0, &cone.axis));
        let axis = unit(&sum).unwrap_or([1.0, 0.0, 0.0]);
        let reaches = cones.map(|cone| length(&minus(&cone.axis, &axis)) + cone.chord);
        Self { apex, axis, chord: reaches.fold(f64::NEG_INFINITY, greater) + ROUNDING }
    }

    /// Whether the two have one apex, and nothing else in common.
    pub fn shares_only_apex_with(&self, other: &Self) -> bool {
        self.apex == other.apex
            && length(&minus(&self.axis, &other.axis)) > self.chord + other.chord
    }
}

/// The direction of a step of any size but 0.
fn unit(step: &Coords<3>) -> Option<Coords<3>> {
    let longest = Some(magnitude(step)).filter(|&longest| longest > 0.0)?;
    let scaled = step.map(|part| part / longest);
    let scale = length(&scaled).recip();
    Some(array::from_fn(|axis| scaled[axis] * scale))
}
