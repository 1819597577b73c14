//! Tests a user's shape against the contract of [`Shape`], taking its point test as the truth.

mod fault;
mod lattice;

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use orthant_geom::{Aabb, Scalar, Segment};

pub use fault::ShapeFault;
use lattice::{Lattice, SIDE, Site, index, offset, sites};

use super::{Coverage, Shape};

/// Along rows, columns and both diagonals.
const DIRECTIONS: [[isize; 2]; 4] = [[1, 0], [0, 1], [1, 1], [1, -1]];

type Outcome<T> = Result<(), ShapeFault<T>>;

/// Tests that a shape's methods agree with its [`contains_point`](Shape::contains_point) within
/// `window`, which should fit the shape closely. Call it from a unit test.
///
/// It samples a lattice of 512 × 512 points. A feature or a gap narrower than about three steps can
/// escape it, so check fine detail again with a smaller window. A step is never less than a few
/// floats, so the lattice round a tiny window far from zero reaches well beyond it.
///
/// # Errors
///
/// The first fault found.
///
/// ```
/// use orthant_geom::{Aabb, Circle, Point, Segment};
/// use orthant_quadtree::{Shape, ShapeFault, check_shape};
///
/// struct Ring {
///     outer: Circle,
///     hole: Circle,
/// }
///
/// impl Shape for Ring {
///     fn contains_point(&self, point: Point<f64, 2>) -> bool {
///         (self.hole.radius()..=self.outer.radius()).contains(&point.distance(self.hole.center()))
///     }
///
///     fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
///         self.outer.intersects_segment(segment) || self.hole.intersects_segment(segment)
///     }
///
///     // Not enough: the hole needs an edge point too.
///     fn edge_point(&self) -> Point<f64, 2> {
///         self.outer.edge_point()
///     }
/// }
///
/// let ring = Ring { outer: Circle::new([0.0, 0.0], 2.0), hole: Circle::new([0.0, 0.0], 1.0) };
/// let outcome = check_shape(&ring, Aabb::new([-2.0, -2.0], [2.0, 2.0]));
/// assert!(matches!(outcome, Err(ShapeFault::PieceWithoutEdgePoint(_))));
/// ```
pub fn check_shape<T: Scalar>(
    shape: &(impl Shape<T> + ?Sized),
    window: Aabb<T, 2>,
) -> Result<(), ShapeFault<T>> {
    if !(window.min().is_finite() && window.max().is_finite()) {
        return Err(ShapeFault::NoBoundaryInWindow);
    }
    let checker = Checker { shape, lattice: Lattice::sample(shape, window) };
    if sites(0..SIDE)
        .all(|site| checker.lattice.is_inside(site) == checker.lattice.is_inside([0, 0]))
    {
        return Err(ShapeFault::NoBoundaryInWindow);
    }
    checker.point_tests_agree()?;
    checker.bounds_hold_the_shape()?;
    checker.crossings_are_reported()?;
    checker.convexity_is_true()?;
    checker.pieces_have_edge_points()?;
    checker.cells_are_classified_rightly()
}

struct Checker<'a, T, S: ?Sized> {
    shape: &'a S,
    lattice: Lattice<T>,
}

impl<T: Scalar, S: Shape<T> + ?Sized> Checker<'_, T, S> {
    fn point_tests_agree(&self) -> Outcome<T> {
        // Lengths vary, since an override is likely to go wrong in its remainder.
        let mut rest = sites(0..SIDE).peekable();
        for len in (1..=64).cycle() {
            let batch: Vec<Site> = rest.by_ref().take(len).collect();
            let [xs, ys]: [Vec<T>; 2] = [0, 1]
                .map(|axis| batch.iter().map(|&site| self.lattice.point(site)[axis]).collect());
            let mut inside = vec![false; batch.len()];
            self.shape.contains_points(&xs, &ys, &mut inside);
            let wrong = batch
                .iter()
                .zip(inside)
                .find(|&(&site, is_in)| is_in != self.lattice.is_inside(site));
            if let Some((&site, _)) = wrong {
                return Err(ShapeFault::PointTestsDisagree(self.lattice.point(site)));
            }
            if rest.peek().is_none() {
                break;
            }
        }
        Ok(())
    }

    fn bounds_hold_the_shape(&self) -> Outcome<T> {
        let bounds = self.shape.search_box();
        let inside = sites(0..SIDE).filter(|&site| self.lattice.is_inside(site));
        let stray =
            inside.map(|site| self.lattice.point(site)).find(|&p| !bounds.contains_point(p));
        stray.map_or(Ok(()), |point| Err(ShapeFault::OutOfBounds(point)))
    }

    /// Tries segments over each change between neighbours: a short one, one that ends just past the
    /// next change and so has both ends on one side, and one right across. All run on past the
    /// change, so that rounding at an end is not taken for a fault.
    fn crossings_are_reported(&self) -> Outcome<T> {
        for (site, [dx, dy]) in sites(0..SIDE).flat_map(|site| DIRECTIONS.map(|by| (site, by))) {
            let along = |steps: isize| offset(site, [dx * steps, dy * steps], SIDE);
            let [Some(before), Some(next), Some(after)] = [-1, 1, 2].map(along) else { continue };
            let states = [before, site, next, after].map(|site| self.lattice.is_inside(site));
            if states != [true, true, false, false] && states != [false, false, true, true] {
                continue;
            }
            let last =
                |sign: isize| (1..).map_while(|steps| along(sign * steps)).last().unwrap_or(site);
            let is_back = |site: &Site| self.lattice.is_inside(*site) == states[0];
            let back = (3..).map_while(along).find(is_back).unwrap_or(after);
            for [from, to] in
                [[before, after], [after, before], [before, back], [last(-1), last(1)]]
            {
                let segment = Segment::new(self.lattice.point(from), self.lattice.point(to));
                if !self.shape.intersects_segment(segment) {
                    return Err(ShapeFault::MissedCrossing(segment));
                }
            }
        }
        Ok(())
    }

    fn convexity_is_true(&self) -> Outcome<T> {
        if !self.shape.is_convex() {
            return Ok(());
        }
        for (site, by) in sites(0..SIDE).flat_map(|site| DIRECTIONS.map(|by| (site, by))) {
            let is_outside = |site: &Site| !self.lattice.is_inside(*site);
            let mut onwards = iter::successors(Some(site), |&at| offset(at, by, SIDE));
            // A gap of one sample could be rounding, on a line that grazes the boundary.
            if let (Some(false), Some(true), Some(gap)) = (
                onwards.next().as_ref().map(is_outside),
                onwards.next().as_ref().map(is_outside),
                onwards.next(),
            ) && is_outside(&gap)
                && onwards.any(|site| !is_outside(&site))
            {
                return Err(ShapeFault::NotConvex(self.lattice.point(gap)));
            }
        }
        Ok(())
    }

    /// Joins the squares that the boundary passes through into pieces. The segment test marks them
    /// as well as the samples, so that a part too thin to sample does not break a piece in two.
    fn pieces_have_edge_points(&self) -> Outcome<T> {
        let squares = || sites(0..SIDE - 1);
        let mut unexplained = vec![false; SIDE * SIDE];
        for square in squares() {
            let sides =
                Aabb::new(self.lattice.point(square), self.lattice.point(square.map(|i| i + 1)))
                    .sides();
            unexplained[index(square)] = self.is_mixed(square)
                || sides.into_iter().any(|side| self.shape.intersects_segment(side));
        }

        // A piece that leaves the window may have its edge point out there.
        let mut explained: Vec<Site> = squares()
            .filter(|square| square.contains(&0) || square.contains(&(SIDE - 2)))
            .collect();
        explained.retain(|&square| unexplained[index(square)]);
        self.shape
            .for_each_edge_point(&mut |point| explained.extend(self.lattice.square_under(point)));
        while let Some(square) = explained.pop() {
            let around =
                sites(0..3).filter_map(|by| offset(square, by.map(|i| i as isize - 1), SIDE - 1));
            explained.extend(around.filter(|&next| core::mem::take(&mut unexplained[index(next)])));
        }

        let orphan = squares().find(|&square| unexplained[index(square)] && self.is_mixed(square));
        orphan
            .map_or(Ok(()), |site| Err(ShapeFault::PieceWithoutEdgePoint(self.lattice.point(site))))
    }

    /// Whether the corners of a square are not all on one side of the boundary.
    fn is_mixed(&self, [column, row]: Site) -> bool {
        let state = |[i, j]: Site| self.lattice.is_inside([column + i, row + j]);
        sites(0..2).any(|corner| state(corner) != state([0, 0]))
    }

    /// Tries overlapping cells of many sizes. Samples on a cell's sides are left out, for rounding.
    fn cells_are_classified_rightly(&self) -> Outcome<T> {
        for size in iter::successors(Some(SIDE - 1), |size| Some(size / 2).filter(|&half| half > 2))
        {
            let stride = size.div_ceil(2);
            for low in sites(0..(SIDE - 1 - size) / stride + 1).map(|site| site.map(|i| i * stride))
            {
                let cell =
                    Aabb::new(self.lattice.point(low), self.lattice.point(low.map(|i| i + size)));
                let coverage = self.shape.classify(cell);
                let mut states =
                    sites(1..size).map(|[i, j]| self.lattice.is_inside([low[0] + i, low[1] + j]));
                if coverage != Coverage::Partial
                    && states.any(|is_in| is_in != (coverage == Coverage::Inside))
                {
                    return Err(ShapeFault::WrongCoverage(cell, coverage));
                }
            }
        }
        Ok(())
    }
}
