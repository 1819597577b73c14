//! Which side of an open surface a point is on, without an angle for each open edge.
//!
//! Span each gap with triangles, its cap. The surface less the caps is closed, so its winding number
//! is a count of crossings. What is left is the winding number of the caps, and there are few of
//! those: most are small or far away, and are taken as [`Patches`].

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;

use orthant_geom::{Point, Scalar, Triangle};

use super::patches::Patches;
use super::rim::Edge;
use super::{Facets, crossings};
use crate::geometry::{Coords, narrow, widen};

/// The share of the time that all the open edges take, which an estimate may spend before it gives
/// way to them.
const PATIENCE: f64 = 0.5;

#[derive(Clone)]
pub(super) struct Gaps<T> {
    /// `None` if they would be no simpler than the surface, which then stands for them.
    caps: Option<Facets<T>>,
    patches: Patches,
    /// What an estimate may cost, in angles.
    budget: f64,
}

impl<T: Scalar> Gaps<T> {
    /// `None` if there are no open edges.
    pub fn of(tree: &Facets<T>, open_edges: &[Edge]) -> Option<Self> {
        let sides = |edge: &Edge| edge.surplus.unsigned_abs() as usize;
        let count = Some(open_edges.iter().map(sides).sum::<usize>()).filter(|&count| count > 0)?;
        let steps = open_edges.iter().flat_map(|it| iter::repeat_n(it.directed_ends(), sides(it)));
        let caps = (count < tree.len()).then(|| Facets::new(caps(steps.collect())).ok()).flatten();
        let patches = Patches::of(caps.as_ref().unwrap_or(tree));
        Some(Self { caps, patches, budget: PATIENCE * open_edges.len() as f64 })
    }

    /// Whether the winding number is above one half, at a point off the surface from which a ray
    /// has these crossings. `None` if that is too close to call in the time allowed.
    pub fn is_inside(&self, tree: &Facets<T>, point: Point<T, 3>, crossings: i64) -> Option<bool> {
        let (caps, of_closed) = match &self.caps {
            Some(caps) => (caps, crossings - crossings::count(caps, point)?),
            None => (tree, 0),
        };
        self.patches.winds_above(caps, &widen(point), 0.5 - of_closed as f64, self.budget)
    }
}

/// Triangles whose open edges are these, each a start and an end. As many leave a vertex as reach it.
fn caps<T: Scalar>(mut edges: Vec<[Coords<3>; 2]>) -> Vec<Triangle<T, 3>> {
    edges.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    // At the first edge that leaves each vertex, how many of those have been followed.
    let mut followed = vec![0; edges.len()];
    let mut leave = |vertex: Coords<3>| {
        let first = edges.partition_point(|[start, _]| *start < vertex);
        let [_, end] =
            edges.get(first + followed.get(first)?).filter(|[start, _]| *start == vertex)?;
        followed[first] += 1;
        Some(*end)
    };
    let (mut triangles, mut ring) = (Vec::new(), Vec::new());
    for &[start, _] in &edges {
        let mut vertex = start;
        while let Some(next) = leave(vertex) {
            ring.push(narrow(vertex));
            vertex = next;
            if vertex == start {
                break;
            }
        }
        span(&ring, &mut triangles);
        ring.clear();
    }
    triangles
}

/// Spans a ring by halving it. Where the ring is smooth, all but the first few triangles are tiny.
fn span<T: Scalar>(ring: &[Point<T, 3>], triangles: &mut Vec<Triangle<T, 3>>) {
    if let [first, _, .., last] = *ring {
        let middle = ring.len() / 2;
        triangles.push(Triangle::new(first, ring[middle], last));
        span(&ring[..=middle], triangles);
        span(&ring[middle..], triangles);
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Float;

    use super::*;
    use crate::Surface;

    /// Hills on the unit square, facing down so that the inside is above.
    fn terrain(cells: u32) -> Surface {
        let vertex = |at: u32| {
            let [x, y] =
                [at % (cells + 1), at / (cells + 1)].map(|it| f64::from(it) / f64::from(cells));
            [x, y, 0.05 * Float::sin(9.0 * x) * Float::cos(13.0 * y)]
        };
        let halves = |cell: u32| {
            let at = cell + cell / cells;
            [[at, at + cells + 2, at + 1], [at, at + cells + 1, at + cells + 2]]
        };
        let faces: Vec<_> = (0..cells * cells).flat_map(halves).collect();
        Surface::new(Vec::from_iter((0..(cells + 1).pow(2)).map(vertex)), faces).unwrap()
    }

    #[test]
    fn the_side_of_a_terrain_takes_no_more_angles_as_its_rim_grows() {
        for cells in [60, 129, 400] {
            let Surface { tree, gaps, .. } = &terrain(cells);
            let gaps = Gaps { budget: 200.0, ..gaps.clone().unwrap() };
            let places = (0..1000).map(|at| [at % 10, at / 10 % 10, at / 100].map(f64::from));
            let places = places
                .map(|[x, y, z]| Point::new([0.1 * x + 0.03, 0.1 * y + 0.04, 0.1 * z - 0.45]));
            let is_settled = |&point: &Point<f64, 3>| {
                gaps.is_inside(tree, point, crossings::count(tree, point).unwrap()).is_some()
            };
            let settled = places.filter(is_settled).count();
            assert!(settled > 850, "{settled} of 1000 with {cells} cells");
        }
    }

    #[test]
    fn an_estimate_gives_up_when_its_budget_is_spent() {
        let Surface { tree, gaps, .. } = &terrain(60);
        let (gaps, point) = (gaps.clone().unwrap(), Point::new([0.4, 0.3, 0.3]));
        assert_eq!(gaps.budget, 120.0);
        assert_eq!(gaps.is_inside(tree, point, 0), Some(false));
        assert_eq!(Gaps { budget: 3.0, ..gaps }.is_inside(tree, point, 0), None);
    }
}
