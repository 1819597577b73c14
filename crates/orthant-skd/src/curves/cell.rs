//! A piece of a curve or a surface: its tangent segment or parallelogram at the middle, and how far
//! it can stray from that. Grown by so much, the segment is the paper's safety cylinder.

use core::array;

use orthant_geom::{Aabb, Error, Point, Vector};

use super::map::{Map, Place, Window, clamped};

#[derive(Clone, Copy)]
pub(super) struct Cell<const D: usize> {
    pub window: Window,
    pub center: Point<f64, D>,
    /// Each derivative at the centre, times half the window's side.
    pub arms: [Vector<f64, D>; 2],
    /// The most that each arm would differ if it were taken elsewhere in the window.
    pub sway: [f64; 2],
    /// Whether halving v does more good than halving u.
    halves_v: bool,
}

impl<const D: usize> Cell<D> {
    pub fn new(map: &dyn Map<D>, window: Window) -> Result<Self, Error> {
        let jet = map.jet(window.center().coords())?;
        let [u, v] = (window.size() * 0.5).coords();
        let [uu, uv, vv] = map.bounds(window)?;
        let (bend, twist) = ([uu * u * u, vv * v * v], uv * u * v);
        let arms = [jet.derivatives[0] * u, jet.derivatives[1] * v];

        // Either halving eases a twist as much, so it counts against the longer arm.
        let halves_v = v > 0.0 && {
            let lengths = arms.map(Vector::length);
            let longer = usize::from(lengths[1] > lengths[0]);
            let strain = |axis: usize| bend[axis] + if axis == longer { twist } else { 0.0 };
            (strain(1), lengths[1]) > (strain(0), lengths[0])
        };
        Ok(Self { window, center: jet.point, arms, sway: bend.map(|bend| bend + twist), halves_v })
    }

    pub fn halves(&self, map: &dyn Map<D>) -> Result<[Self; 2], Error> {
        let axis = usize::from(self.halves_v);
        let (min, max) = (self.window.min().coords(), self.window.max().coords());
        let (mut first_max, mut second_min) = (max, min);
        first_max[axis] = self.window.center()[axis];
        second_min[axis] = first_max[axis];
        Ok([
            Self::new(map, Aabb::new(min, first_max))?,
            Self::new(map, Aabb::new(second_min, max))?,
        ])
    }

    /// The arms that count: one for a curve, and two for a surface.
    pub fn rank(&self) -> usize {
        1 + usize::from(self.window.size()[1] > 0.0)
    }

    /// The most that the piece is from its tangent segment or parallelogram, by Taylor's theorem.
    pub fn slack(&self) -> f64 {
        0.5 * (self.sway[0] + self.sway[1])
    }

    /// About half the piece's diameter.
    pub fn size(&self) -> f64 {
        self.arms[0].length() + self.arms[1].length()
    }

    /// The safety box, with `margin` to spare.
    pub fn bounds(&self, margin: f64) -> Aabb<f64, D> {
        let ([first, second], spare) = (self.arms, self.slack() + margin);
        let reach = Vector::from(array::from_fn(|i| first[i].abs() + second[i].abs() + spare));
        Aabb::new(self.center - reach, self.center + reach)
    }

    /// The size of the numbers whose rounding moves the piece's points: its coordinates, and its
    /// parameters times its speed.
    pub fn magnitude(&self) -> f64 {
        let (middle, sides) = (self.window.center(), self.window.size());
        let travel = |axis: usize| match sides[axis] > 0.0 {
            true => {
                (self.arms[axis].length() + self.sway[axis])
                    * (2.0 * middle[axis] / sides[axis]).abs()
            }
            false => 0.0,
        };
        (self.remoteness() + self.size() + self.slack()).max(travel(0)).max(travel(1))
    }

    /// The centre's greatest coordinate, in size.
    pub fn remoteness(&self) -> f64 {
        magnitude(&self.center.coords())
    }

    /// The window with its neighbours of the same size, as far as the domain goes.
    pub fn surroundings(&self, domain: Window) -> Window {
        let (min, max) = (self.window.min(), self.window.max());
        let [min, max] = [min - self.window.size(), max + self.window.size()];
        Aabb::new(clamped(min.coords(), domain), clamped(max.coords(), domain))
    }

    /// Places in a window at which to test what is assumed of it. One is at no simple fraction, so
    /// that a periodic shape cannot look the same at them all.
    pub fn test_places(&self, window: Window) -> impl Iterator<Item = Place> + use<D> {
        let inner = window.min() + window.size() * GOLDEN_SECTION;
        window.corners().into_iter().take(2 * self.rank()).chain([inner]).map(Point::coords)
    }

    /// The point that the tangent segment or parallelogram gives for a place.
    pub fn tangent_point(&self, at: Place) -> Point<f64, D> {
        let (offset, sides) = (Point::new(at) - self.window.center(), self.window.size());
        let share =
            |axis: usize| if sides[axis] > 0.0 { 2.0 * offset[axis] / sides[axis] } else { 0.0 };
        self.center + (self.arms[0] * share(0) + self.arms[1] * share(1))
    }
}
use crate::geometry::magnitude;

/// The fraction that is farthest from every simple one.
pub(super) const GOLDEN_SECTION: f64 = 0.381_966_011_250_105;
