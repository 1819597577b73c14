//! The integer grid on which the shader works: a local origin and scale, fitted to the points.
//!
//! Its step is a power of two and its lines are multiples of that, so every line is an exact `f64`
//! and a coordinate's grid value is its exact floor. That keeps order, and is off by under one step.

use std::array;

use bytemuck::{Pod, Zeroable};
use orthant_geom::internal::power_of_two_above;
pub(crate) use orthant_geom::internal::widened;
use orthant_geom::{Aabb, Orientation, Scalar, orient2d};

pub(crate) type GridPoint = [i32; 2];

/// A closed box of grid values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GridBox {
    pub low: GridPoint,
    pub high: GridPoint,
}

impl GridBox {
    pub fn at(point: GridPoint) -> Self {
        Self { low: point, high: point }
    }

    /// The least box that holds all of `boxes`, or the origin if there are none.
    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        let union = |a: Self, b: Self| Self {
            low: array::from_fn(|axis| a.low[axis].min(b.low[axis])),
            high: array::from_fn(|axis| a.high[axis].max(b.high[axis])),
        };
        boxes.into_iter().reduce(union).unwrap_or_default()
    }

    /// The number of grid points in it.
    pub fn area(&self) -> f64 {
        (0..2).map(|axis| f64::from(self.high[axis] - self.low[axis] + 1)).product()
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }
}

/// The points span at most this many steps, so that a difference of grid values fits an `i32`.
const MOST_STEPS: f64 = (1 << 30) as f64;
/// The steps between the points and the border. Shapes are flattened onto it, and must not come near
/// a point there.
const BORDER: i32 = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    step: f64,
    /// In steps from zero: a whole number below 2⁵³.
    origin: [f64; 2],
    /// The greatest grid value. The least is 0.
    last: GridPoint,
}

impl Grid {
    pub fn around<T: Scalar>(points: Aabb<T, 2>) -> Self {
        let [low, high] = [points.min(), points.max()].map(widened);
        let extent = (high[0] - low[0]).max(high[1] - low[1]);
        let magnitude = low.iter().chain(&high).fold(0.0, |most, value| value.abs().max(most));
        let step = power_of_two_above((extent / MOST_STEPS).max(magnitude * f64::EPSILON));
        let origin = low.map(|value| exact_floor(value, step) - f64::from(BORDER));
        let last = |axis: usize| (exact_floor(high[axis], step) - origin[axis]) as i32 + BORDER;
        Self { step, origin, last: array::from_fn(last) }
    }

    pub fn step(&self) -> f64 {
        self.step
    }

    /// The grid value of a coordinate, however far beyond the border.
    pub fn unbounded(&self, axis: usize, value: f64) -> f64 {
        exact_floor(value, self.step) - self.origin[axis]
    }

    /// The grid point of a point that has no NaN, moved onto the border if it is beyond.
    pub fn snap(&self, point: [f64; 2]) -> GridPoint {
        array::from_fn(|axis| (self.unbounded(axis, point[axis]) as i32).clamp(0, self.last[axis]))
    }

    pub fn snap_box<T: Scalar>(&self, bounds: Aabb<T, 2>) -> GridBox {
        let [low, high] = [bounds.min(), bounds.max()].map(|corner| self.snap(widened(corner)));
        GridBox { low, high }
    }

    /// The ring with whatever is beyond the border flattened onto it, which changes nothing within.
    /// The ring repeats its first point at the end, and so does the result.
    pub fn snap_ring(&self, ring: impl IntoIterator<Item = [f64; 2]>) -> Vec<GridPoint> {
        let (mut path, mut previous) = (Vec::new(), None);
        for vertex in ring {
            if let Some(start) = previous.replace(vertex) {
                self.add_bends(start, vertex, &mut path);
            }
            path.push(self.snap(vertex));
        }
        path.dedup();
        if let [only] = path[..] {
            path.push(only);
        }
        path
    }

    /// Adds, in order, the points where a flattened edge bends: where it crosses a border's line.
    fn add_bends(&self, start: [f64; 2], end: [f64; 2], path: &mut Vec<GridPoint>) {
        let first = path.len();
        for (axis, border) in [(0, 0), (0, self.last[0]), (1, 0), (1, self.last[1])] {
            let line = self.line(axis, border);
            match (start[axis] < line, end[axis] < line) {
                (true, false) => path.push(self.crossing(start, end, axis, border)),
                (false, true) => path.push(self.crossing(end, start, axis, border)),
                _ => {}
            }
        }
        // Snapping keeps the order along each axis.
        let onwards = |point: &GridPoint| {
            [0, 1].map(|axis| if start[axis] <= end[axis] { point[axis] } else { -point[axis] })
        };
        path[first..].sort_unstable_by_key(onwards);
    }

    /// Snaps the point where an edge that ascends along `axis` crosses the line at `border`. It is
    /// found by bisection with the exact predicate, since the ends may be any distance away.
    fn crossing(&self, from: [f64; 2], to: [f64; 2], axis: usize, border: i32) -> GridPoint {
        let other = 1 - axis;
        let [from, to] = [from, to].map(|end| [end[axis], end[other]]);
        let (mut low, mut high) = (0, self.last[other]);
        while low < high {
            let middle = high - (high - low) / 2;
            match orient2d(from, to, [self.line(axis, border), self.line(other, middle)]) {
                Orientation::CounterClockwise => high = middle - 1,
                _ => low = middle,
            }
        }
        if axis == 0 { [border, low] } else { [low, border] }
    }

    fn line(&self, axis: usize, value: i32) -> f64 {
        (self.origin[axis] + f64::from(value)) * self.step
    }
}

/// The floor of `value / step`, also where the quotient of a tiny negative value underflows to zero.
fn exact_floor(value: f64, step: f64) -> f64 {
    let floor = (value / step).floor();
    if floor == 0.0 && value < 0.0 { -1.0 } else { floor }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_value_is_the_exact_floor() {
        let spans = [(-1e60, 1e60), (1e7, 1e7 + 1e-3), (-5e-324, 5e-324), (3.0, 3.0), (0.0, 0.0)];
        for (low, high) in spans {
            let grid = Grid::around(Aabb::new([low; 2], [high; 2]));
            for value in [low, high, low / 3.0 + high / 1.5, (-1e-300f64).clamp(low, high)] {
                let [x, _] = grid.snap([value; 2]);
                assert!(grid.line(0, x) <= value && value < grid.line(0, x + 1), "{value}");
                assert!(0 < x && x < grid.last[0] && grid.last[0] <= (1 << 30) + 2 * BORDER + 1);
            }
        }
    }

    #[test]
    fn an_edge_from_far_away_enters_exactly_where_it_should() {
        let grid = Grid::around(Aabb::new([-1.0, -1.0], [1.0, 1.0]));
        let path = grid.snap_ring([[-1e60, -0.5e60], [1e60, 0.5e60], [-1e60, -0.5e60]]);
        let on_the_edge = |x: i32| grid.snap([grid.line(0, x), grid.line(0, x) / 2.0]);
        assert_eq!(path[..4], [[0, 0], on_the_edge(0), on_the_edge(grid.last[0]), grid.last]);
    }
}
