//! Which of a cell's children an element meets.
//!
//! A simplex misses a box only if their projections onto one of a few lines lie apart. The children
//! are equal but for rounding, so one projection of the simplex serves them all. That is done in
//! plain arithmetic with a bound on its error, and the exact test settles what is left in doubt.

use std::array;

use orthant_geom::{Aabb, Point, Segment, Triangle};
use orthant_skd::Meets;

use super::cell::{Cell, Children};

/// The error of a gap over the magnitudes that enter it. A count of the roundings gives under 12
/// epsilons, and more costs only a wider band of doubt.
const GAP_ERROR: f64 = 32.0 * f64::EPSILON;
/// More than a product that underflowed can have lost, even when times the largest coordinate.
const UNDERFLOW_ERROR: f64 = 1e-250;

/// The exact test, child by child: the plain twin of the others.
pub(super) fn met_by<E: Meets<Aabb<f64, D>>, const D: usize>(
    element: &E,
    cell: &Cell<D>,
    among: Children,
) -> Children {
    among.filter(|child| element.meets(&cell.child(child).bounds()))
}

/// As [`met_by`], for children that meet the segment's box.
pub(super) fn met_by_segment(edge: &Segment<f64, 2>, cell: &Cell<2>, among: Children) -> Children {
    let view = View::new(cell, [edge.start(), edge.end()]);
    let verdict = view.across_edge((edge.end() - edge.start()).coords(), [0, 1], [0, 1]);
    verdict.settle(edge, cell, among)
}

/// As [`met_by`], for children that meet the triangle's box.
pub(super) fn met_by_triangle(
    triangle: &Triangle<f64, 3>,
    cell: &Cell<3>,
    among: Children,
) -> Children {
    let [a, b, c] = triangle.vertices();
    // For a small triangle this is mostly all of them.
    let held = among & (cell.child_holding(a) | cell.child_holding(b) | cell.child_holding(c));
    let rest = among - held;
    if rest.is_empty() {
        return held;
    }
    let view = View::new(cell, [a, b, c]);
    let edges = [(b - a).coords(), (c - b).coords(), (a - c).coords()];
    let plane = view.across_plane(edges[0], edges[1]);
    if (rest - plane.apart).is_empty() {
        return held;
    }
    let shadows = view
        .in_shadow(&edges, [0, 1])
        .and(view.in_shadow(&edges, [0, 2]))
        .and(view.in_shadow(&edges, [1, 2]));
    held | plane.and(shadows).settle(triangle, cell, rest)
}

/// What some projections show of each child.
#[derive(Clone, Copy, Default)]
struct Verdict {
    /// It lies apart from the simplex in one of them.
    apart: Children,
    /// It does, or rounding may hide that it does.
    maybe_apart: Children,
}

impl Verdict {
    /// From how far each child's centre is from the simplex's, and how far it may be.
    #[inline(always)]
    fn new<const N: usize>(distances: [f64; N], reach: f64, error: f64) -> Self {
        let beyond = |limit: f64| {
            Children(
                (0..N).fold(0, |bits, child| bits | u8::from(distances[child] > limit) << child),
            )
        };
        let error = error + UNDERFLOW_ERROR;
        Self { apart: beyond(reach + error), maybe_apart: beyond(reach - error) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self { apart: self.apart | other.apart, maybe_apart: self.maybe_apart | other.maybe_apart }
    }

    /// Turns a verdict on four squares along two axes into one on the eight children behind them.
    #[inline(always)]
    fn of_columns(self, axes: [usize; 2]) -> Self {
        let behind = |Children(bits): Children| {
            Children(match axes {
                [0, 1] => bits * 0b1_0001,
                [0, 2] => (bits & 0b11 | (bits & 0b1100) << 2) * 0b101,
                _ => (bits & 1 | (bits & 2) << 1 | (bits & 4) << 2 | (bits & 8) << 3) * 0b11,
            })
        };
        Self { apart: behind(self.apart), maybe_apart: behind(self.maybe_apart) }
    }

    #[inline(always)]
    fn settle<E: Meets<Aabb<f64, D>>, const D: usize>(
        self,
        element: &E,
        cell: &Cell<D>,
        among: Children,
    ) -> Children {
        let in_doubt = among & (self.maybe_apart - self.apart);
        (among - self.maybe_apart) | met_by(element, cell, in_doubt)
    }
}

/// A cell and `N` vertices, seen from the cell's centre.
struct View<const D: usize, const N: usize> {
    vertices: [[f64; D]; N],
    /// Half a child's width, which is also how far its centre is.
    quarter: [f64; D],
    /// What each component of a direction adds to the error of a gap, for each unit of its size.
    slack: [f64; D],
}

impl<const D: usize, const N: usize> View<D, N> {
    #[inline(always)]
    fn new(cell: &Cell<D>, vertices: [Point<f64, D>; N]) -> Self {
        let center = cell.center();
        let vertices: [[f64; D]; N] =
            array::from_fn(|vertex| array::from_fn(|axis| vertices[vertex][axis] - center[axis]));
        let quarter = array::from_fn(|axis| (cell.max[axis] - cell.min[axis]) * 0.25);
        let slack = array::from_fn(|axis| {
            let (below, above) = (center[axis] - cell.min[axis], cell.max[axis] - center[axis]);
            let size = vertices.iter().fold(below + above, |sum, vertex| sum + vertex[axis].abs());
            (above - below).abs() + GAP_ERROR * size
        });
        Self { vertices, quarter, slack }
    }

    /// The verdict on four squares, from the line across an edge in the plane of two axes. The
    /// simplex's projection runs between those of the `outermost` vertices.
    #[inline(always)]
    fn across_edge(&self, edge: [f64; D], [i, j]: [usize; 2], outermost: [usize; 2]) -> Verdict {
        let normal = [-edge[j], edge[i]];
        if normal[0] == 0.0 || normal[1] == 0.0 {
            // The line is along an axis, for which the simplex's box has answered.
            return Verdict::default();
        }
        let project = |point: &[f64; D]| normal[0] * point[i] + normal[1] * point[j];
        let (from, to) =
            (project(&self.vertices[outermost[0]]), project(&self.vertices[outermost[1]]));
        let (x, y) = (normal[0] * self.quarter[i], normal[1] * self.quarter[j]);
        let middle = (from + to) * 0.5;
        // Written out, because the compiler leaves `map` as a call here.
        let off = |center: f64| (center - middle).abs();
        let distances = [off(-x - y), off(x - y), off(y - x), off(x + y)];
        let reach = x.abs() + y.abs() + (to - from).abs() * 0.5;
        let error = normal[0].abs() * self.slack[i] + normal[1].abs() * self.slack[j];
        Verdict::new(distances, reach, error)
    }
}

impl View<3, 3> {
    /// The verdict of the triangle's shadow on the plane of two axes.
    #[inline(always)]
    fn in_shadow(&self, edges: &[[f64; 3]; 3], axes: [usize; 2]) -> Verdict {
        self.across_edge(edges[0], axes, [0, 2])
            .and(self.across_edge(edges[1], axes, [1, 0]))
            .and(self.across_edge(edges[2], axes, [2, 1]))
            .of_columns(axes)
    }

    /// The verdict of the line across the triangle with these two edges.
    #[inline(always)]
    fn across_plane(&self, first: [f64; 3], second: [f64; 3]) -> Verdict {
        if (0..3).any(|axis| first[axis] == 0.0 && second[axis] == 0.0) {
            // As for an edge. This also spares the exact test for faces that lie on the grid.
            return Verdict::default();
        }
        let (mut steps, mut height, mut error) = ([0.0; 3], 0.0, 0.0);
        for (axis, step) in steps.iter_mut().enumerate() {
            let (i, j) = ((axis + 1) % 3, (axis + 2) % 3);
            let (left, right) = (first[i] * second[j], first[j] * second[i]);
            *step = (left - right) * self.quarter[axis];
            height += (left - right) * self.vertices[0][axis];
            error += (left.abs() + right.abs()) * self.slack[axis];
        }
        let [x, y, z] = steps;
        let layer = [-x - y, x - y, y - x, x + y];
        let distances: [f64; 8] = array::from_fn(|child| {
            (layer[child % 4] + if child < 4 { -z } else { z } - height).abs()
        });
        Verdict::new(distances, x.abs() + y.abs() + z.abs(), error)
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// A cell, and vertices on or within a few roundings of a lattice through its children's corners.
    fn close_call<const D: usize>(rng: &mut StdRng) -> (Cell<D>, [[f64; D]; 3]) {
        let scale = *[1.0, 0.1, 0.7, 1e50, 1e-80, 1e-105, 1e-160].choose(rng).unwrap();
        let steps: [f64; D] =
            array::from_fn(|_| scale * [1.0, 1.0, 0.3, 1e-6].choose(rng).unwrap());
        let shift = *[0.0, 0.0, 1.0, 1e7, 1e14].choose(rng).unwrap();
        let at = |axis: usize, index: i32| (shift + f64::from(index)) * steps[axis];
        let corner = |index: i32| array::from_fn(|axis| at(axis, index));
        let stride = *[1, 2, 2, 1000].choose(rng).unwrap();
        let mut coordinate = |axis: usize| {
            let exact = at(axis, stride * rng.random_range(-3..=3));
            exact * (1.0 + f64::EPSILON * [0.0, 0.0, 0.0, 1.0, -1.0, 3.0].choose(rng).unwrap())
        };
        let vertices = array::from_fn(|_| array::from_fn(&mut coordinate));
        (Cell { min: corner(-2), max: corner(2) }, vertices)
    }

    fn near<const D: usize>(cell: &Cell<D>, bounds: Aabb<f64, D>) -> Children {
        met_by(&bounds, cell, Children::all::<D>())
    }

    #[test]
    fn the_kernels_agree_with_the_exact_test() {
        let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
        let mut rng = StdRng::seed_from_u64(65);
        for _ in 0..10_000_u64 * scale {
            let (cell, [a, b, _]) = close_call(&mut rng);
            let edge = Segment::new(a, b);
            let among = near(&cell, edge.bounds());
            assert_eq!(
                met_by_segment(&edge, &cell, among),
                met_by(&edge, &cell, among),
                "{edge:?}"
            );

            let (cell, [a, b, c]) = close_call(&mut rng);
            let face = Triangle::new(a, b, c);
            let among = near(&cell, face.bounds());
            assert_eq!(
                met_by_triangle(&face, &cell, among),
                met_by(&face, &cell, among),
                "{face:?}"
            );
        }
    }
}
