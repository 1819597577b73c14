//! The base grid.

use std::{array, fmt};

use orthant_geom::{Aabb, Scalar};

use super::cell::Cell;
use crate::Error;

/// Far more than a base grid needs, and few enough that a mistyped count allocates little.
const MAX_CELLS_PER_AXIS: usize = 1 << 20;
/// With the number of a base cell, the way down to a cell then fits in 128 bits.
const MAX_LEVEL: u8 = 32;
/// The narrowest cell, in roundings of its base cell's coordinates. Halving errs by under one in
/// all, so every cell is within a quarter of the width that it should have.
const LEAST_ROUNDINGS: f64 = 4.0;

/// A cell's column, row and layer.
pub(super) type Place<const D: usize> = [usize; D];

/// The base cells from `start` up to `end`.
#[derive(Clone, Copy)]
pub(super) struct Block<const D: usize> {
    pub start: Place<D>,
    pub end: Place<D>,
}

impl<const D: usize> Block<D> {
    /// The last axis along which it has several cells, and its halves along that. Halving a grid
    /// again and again thus gives its cells in the order of their numbers.
    pub fn halves(&self) -> Option<(usize, [Self; 2])> {
        let axis = (0..D).rfind(|&axis| self.end[axis] - self.start[axis] > 1)?;
        let (middle, mut halves) = (self.start[axis].midpoint(self.end[axis]), [*self; 2]);
        (halves[0].end[axis], halves[1].start[axis]) = (middle, middle);
        Some((axis, halves))
    }
}

/// A rectilinear grid in two or three dimensions: the cells between given lines along each axis,
/// which need not be evenly spaced.
///
/// ```
/// use orthant_mesh::refine::Grid;
///
/// let grid = Grid::new([vec![0.0, 1.0, 2.0, 3.0], vec![0.0, 0.1, 1.0]])?;
/// assert_eq!(grid.cells_per_axis(), [3, 2]);
/// # Ok::<(), orthant_mesh::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Grid<const D: usize> {
    lines: [Vec<f64>; D],
}

impl<const D: usize> Grid<D> {
    /// The grid with lines at these coordinates, those along x first.
    ///
    /// # Errors
    ///
    /// An axis with no cell or over 2²⁰; a line that is NaN, infinite or beyond
    /// [`Scalar::MAX_COORDINATE`]; or one that is not above the line before it.
    pub fn new(lines: [impl AsRef<[f64]>; D]) -> Result<Self, Error> {
        const { assert!(D == 2 || D == 3, "a grid has two or three dimensions") };
        let lines = lines.each_ref().map(AsRef::as_ref);
        for (axis, lines) in lines.into_iter().enumerate() {
            check_lines(axis, lines)?;
        }
        // Adding zero turns -0.0 into 0.0, so that equal corners have equal bits.
        Ok(Self { lines: lines.map(|it| it.iter().map(|line| line + 0.0).collect()) })
    }

    /// The grid that fills a box with so many equal cells along each axis.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new): so also a box that is flat, or too thin to hold so many lines.
    pub fn uniform(bounds: Aabb<f64, D>, cells_per_axis: [usize; D]) -> Result<Self, Error> {
        for corner in [bounds.min(), bounds.max()] {
            let refuse = |cause| Error::invalid(format_args!("the grid's box: {cause}"));
            corner.validate().map_err(refuse)?;
        }
        (0..D).try_for_each(|axis| check_count(axis, cells_per_axis[axis]))?;
        Self::new(array::from_fn(|axis| {
            let (min, max, cells) = (bounds.min()[axis], bounds.max()[axis], cells_per_axis[axis]);
            let line = |index: usize| min + (max - min) * index as f64 / cells as f64;
            (0..cells).map(line).chain([max]).collect::<Vec<f64>>()
        }))
    }

    /// The coordinates of the lines along each axis, ascending.
    pub fn lines(&self) -> [&[f64]; D] {
        self.lines.each_ref().map(Vec::as_slice)
    }

    /// The number of cells along each axis.
    pub fn cells_per_axis(&self) -> [usize; D] {
        array::from_fn(|axis| self.lines[axis].len() - 1)
    }

    /// The box that the cells fill.
    pub fn bounds(&self) -> Aabb<f64, D> {
        self.block(&self.whole()).bounds()
    }

    /// The deepest level to which it can be refined: 32, or less if a cell anywhere would then be
    /// narrower than four roundings of its coordinates.
    pub fn max_level(&self) -> u8 {
        let room = |ends: &[f64]| {
            let rounding = (ends[0].abs().max(ends[1].abs()) * f64::EPSILON).max(f64::MIN_POSITIVE);
            (ends[1] - ends[0]) / (LEAST_ROUNDINGS * rounding)
        };
        let cells = self.lines.iter().flat_map(|lines| lines.windows(2));
        let least = cells.map(room).fold(f64::INFINITY, f64::min);
        (least as u64).checked_ilog2().map_or(0, |level| MAX_LEVEL.min(level as u8))
    }

    /// Along each axis, a width that no cell of a level up to the deepest exceeds.
    pub(super) fn widest_at(&self, level: u8) -> [f64; D] {
        let share = (1.0 + 1.0 / LEAST_ROUNDINGS) / (1_u64 << level) as f64;
        let widest = |lines: &[f64]| lines.windows(2).map(|it| it[1] - it[0]).fold(0.0, f64::max);
        self.lines().map(|lines| widest(lines) * share)
    }

    pub(super) fn cell_count(&self) -> u64 {
        self.cells_per_axis().iter().map(|&cells| cells as u64).product()
    }

    /// How a cell's number changes with a step along each axis. Numbers run along x first.
    pub(super) fn strides(&self) -> [usize; D] {
        let cells = self.cells_per_axis();
        array::from_fn(|axis| cells[..axis].iter().product())
    }

    pub(super) fn number(&self, place: Place<D>) -> u32 {
        let cells = self.cells_per_axis();
        (0..D).rev().fold(0, |number, axis| number * cells[axis] + place[axis]) as u32
    }

    pub(super) fn place(&self, mut number: u32) -> Place<D> {
        self.cells_per_axis().map(|cells| {
            let index = number % cells as u32;
            number /= cells as u32;
            index as usize
        })
    }

    /// The place `steps` away, unless that is off the grid.
    pub(super) fn step(&self, mut place: Place<D>, steps: [isize; D]) -> Option<Place<D>> {
        for (axis, cells) in self.cells_per_axis().into_iter().enumerate() {
            place[axis] = place[axis].checked_add_signed(steps[axis]).filter(|&it| it < cells)?;
        }
        Some(place)
    }

    /// The first cell that holds a point.
    pub(super) fn locate(&self, point: [f64; D]) -> Option<Place<D>> {
        let index = |axis: usize| self.lines[axis][1..].partition_point(|&it| it < point[axis]);
        self.bounds().contains_point(point).then(|| array::from_fn(index))
    }

    pub(super) fn cell(&self, place: Place<D>) -> Cell<D> {
        self.block(&Block { start: place, end: place.map(|index| index + 1) })
    }

    pub(super) fn whole(&self) -> Block<D> {
        Block { start: [0; D], end: self.cells_per_axis() }
    }

    /// A block's cells, as one.
    pub(super) fn block(&self, &Block { start, end }: &Block<D>) -> Cell<D> {
        let corner = |place: Place<D>| array::from_fn(|axis| self.lines[axis][place[axis]]);
        Cell { min: corner(start), max: corner(end) }
    }
}

fn refusal(axis: usize, cause: fmt::Arguments<'_>) -> Error {
    Error::invalid(format_args!("the grid along {}: {cause}", ["x", "y", "z"][axis]))
}

fn check_count(axis: usize, cells: usize) -> Result<(), Error> {
    match cells {
        1..=MAX_CELLS_PER_AXIS => Ok(()),
        _ => Err(refusal(
            axis,
            format_args!("there must be 1 to {MAX_CELLS_PER_AXIS} cells, not {cells}"),
        )),
    }
}

fn check_lines(axis: usize, lines: &[f64]) -> Result<(), Error> {
    check_count(axis, lines.len().saturating_sub(1))?;
    let (mut before, limit) = (f64::NEG_INFINITY, f64::MAX_COORDINATE);
    for (index, &line) in lines.iter().enumerate() {
        if !(-limit..=limit).contains(&line) {
            let cause = format_args!("line {index} is at {line:?}, which is not within ±{limit:e}");
            return Err(refusal(axis, cause));
        }
        if line <= before {
            let cause =
                format_args!("line {index} is at {line:?}, not above the one before, {before:?}");
            return Err(refusal(axis, cause));
        }
        before = line;
    }
    Ok(())
}

impl<const D: usize> fmt::Debug for Grid<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grid")
            .field("bounds", &self.bounds())
            .field("cells_per_axis", &self.cells_per_axis())
            .finish_non_exhaustive()
    }
}
