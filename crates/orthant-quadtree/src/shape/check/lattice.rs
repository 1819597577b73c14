//! A shape's point test, sampled over a window.

use alloc::vec::Vec;
use core::ops::Range;

use orthant_geom::internal::power_of_two_above;
use orthant_geom::{Aabb, Point, Scalar};

use crate::Shape;

/// Samples along each side. More see finer features, at quadratic cost.
pub(super) const SIDE: usize = 512;

/// A column and a row.
pub(super) type Site = [usize; 2];

pub(super) struct Lattice<T> {
    /// The coordinate of each column, and of each row.
    lines: [Vec<T>; 2],
    inside: Vec<bool>,
}

impl<T: Scalar> Lattice<T> {
    /// The samples overhang the window by a few steps, so that it may be the shape's own bounds.
    /// The overhangs are odd amounts, so that no sample sits on a boundary made of round numbers.
    pub fn sample(shape: &(impl Shape<T> + ?Sized), window: Aabb<T, 2>) -> Self {
        let overhangs = [[3.381_966, 3.707_107], [3.141_13, 3.577_216]];
        let ends = [window.min(), window.max()].map(|end| end.coords().map(Into::<f64>::into));
        let magnitude = ends.as_flattened().iter().fold(0.0, |most, end| end.abs().max(most));
        // On multiples of this, every sample is exact, so that diagonals are straight.
        let unit = power_of_two_above(2.0 * magnitude * T::epsilon().into());
        let lines = [0, 1].map(|axis| {
            let ([before, after], low, high) = (overhangs[axis], ends[0][axis], ends[1][axis]);
            let fitting = (high - low) / ((SIDE - 1) as f64 - before - after);
            let step = fitting - fitting % unit + unit;
            let start = low - before * step;
            (0..SIDE).map(|line| T::from_f64(start - start % unit + line as f64 * step)).collect()
        });
        let mut lattice = Self { lines, inside: Vec::new() };
        lattice.inside =
            sites(0..SIDE).map(|site| shape.contains_point(lattice.point(site))).collect();
        lattice
    }

    pub fn point(&self, [column, row]: Site) -> Point<T, 2> {
        Point::new([self.lines[0][column], self.lines[1][row]])
    }

    pub fn is_inside(&self, site: Site) -> bool {
        self.inside[index(site)]
    }

    /// The square whose lower corner is the last site at or before `point`, if on the lattice.
    pub fn square_under(&self, point: Point<T, 2>) -> Option<Site> {
        let line = |axis: usize| self.lines[axis].partition_point(|&line| line <= point[axis]);
        let [column, row] = [line(0), line(1)];
        ((1..SIDE).contains(&column) && (1..SIDE).contains(&row)).then(|| [column - 1, row - 1])
    }
}

pub(super) fn index([column, row]: Site) -> usize {
    row * SIDE + column
}

/// The sites whose column and row are both in `lines`, row by row.
pub(super) fn sites(lines: Range<usize>) -> impl Iterator<Item = Site> + Clone {
    lines.clone().flat_map(move |row| lines.clone().map(move |column| [column, row]))
}

/// The site so many columns and rows away, if it is among the first `lines` of each.
pub(super) fn offset(site: Site, by: [isize; 2], lines: usize) -> Option<Site> {
    let along = |axis: usize| site[axis].checked_add_signed(by[axis]).filter(|&line| line < lines);
    Some([along(0)?, along(1)?])
}
