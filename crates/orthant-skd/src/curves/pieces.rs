//! Cutting a shape into pieces, and finding those of a tree that a curve comes near.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::{Aabb, Cause, Error, Scalar};

use super::Tolerance;
use super::cell::Cell;
use super::map::Map;

/// The most pieces of one curve or surface.
const MAX_SHAPE_PIECES: usize = 1 << 20;
/// A piece that is still too bent after so many halvings shows that there would be too many, long
/// before they could be counted.
const MAX_HALVINGS: u32 = 28;
/// Distances below this many errors of a point say nothing: the solver compares several, and its
/// differences of them must stay well below ε.
const BLUR_IN_ERRORS: f64 = 16.0;
/// Below this, the square of a distance underflows.
const LEAST_BLUR: f64 = 1e-150;
/// With this many candidates, a query's piece may be worth halving.
const CROWD: usize = 16;
/// It is if it is this many times as long as most of them. Less would halve pieces for little gain.
const SMALLNESS: f64 = 4.0;

/// The distance that rounding blurs among numbers of this size.
pub(super) fn blur_at(magnitude: f64) -> f64 {
    (BLUR_IN_ERRORS * 2.0 * f64::EPSILON * magnitude).max(LEAST_BLUR)
}

#[derive(Clone)]
pub(super) struct Pieces<const D: usize> {
    pub cells: Vec<Cell<D>>,
    /// The least ε that the shape's rounding allows.
    pub blur: f64,
}

impl<const D: usize> Pieces<D> {
    /// Halves the shape until each piece is within the deviation, and tests its claims on each.
    pub fn of(map: &dyn Map<D>, tolerance: Tolerance) -> Result<Self, Error> {
        let mut cells = Vec::new();
        let least_blur = Self::cut(map, tolerance, |cell| cells.push(cell))?.1;
        let blur = blur_at(cells.iter().map(Cell::magnitude).fold(0.0, f64::max)).max(least_blur);
        for cell in &cells {
            let allowed = cell.slack() + tolerance.gap_above(blur);
            for at in cell.test_places(cell.window) {
                if map.jet(at)?.point.distance(cell.tangent_point(at)) > allowed {
                    return Err(map.error(Cause::WrongDerivative));
                }
            }
        }
        Ok(Self { cells, blur })
    }

    /// How many pieces [`of`](Self::of) would make, found without keeping them.
    pub fn count(map: &dyn Map<D>, tolerance: Tolerance) -> Result<usize, Error> {
        Ok(Self::cut(map, tolerance, |_| {})?.0)
    }

    /// Gives each piece to `keep`. Returns their number, and the blur of the shape's own rounding.
    fn cut(
        map: &dyn Map<D>,
        tolerance: Tolerance,
        mut keep: impl FnMut(Cell<D>),
    ) -> Result<(usize, f64), Error> {
        let (whole, error) = (Cell::new(map, map.checked_domain()?)?, map.rounding_error());
        if !(0.0..=f64::MAX_COORDINATE).contains(&error) {
            let expected = "given a rounding error from 0 to the largest supported coordinate";
            return Err(map.error(Cause::OutOfRange { expected }));
        }

        // Pieces much shorter than ε would each meet a great many others.
        let least_blur = BLUR_IN_ERRORS * error;
        let deviation = tolerance
            .deviation
            .max(tolerance.gap_above(blur_at(whole.remoteness()).max(least_blur)));
        // A deviation that had to be raised is likely hopeless, so the pieces are not counted out.
        let is_raised = deviation > tolerance.deviation;
        let max_halvings = if is_raised { MAX_SHAPE_PIECES.ilog2() } else { MAX_HALVINGS };
        let (mut pending, mut count) = (vec![(whole, 0)], 0);
        while let Some((cell, halvings)) = pending.pop() {
            if cell.slack() <= deviation {
                keep(cell);
                count += 1;
            } else if halvings == max_halvings || count + pending.len() + 2 > MAX_SHAPE_PIECES {
                return Err(map.error(Cause::TooManyPieces { limit: MAX_SHAPE_PIECES }));
            } else {
                pending
                    .extend(cell.halves(map)?.into_iter().rev().map(|half| (half, halvings + 1)));
            }
        }

        Ok((count, least_blur))
    }

    /// Visits each piece of a curve with each of its candidates. `search` appends those of a box, up
    /// to a number.
    ///
    /// A long, slanting piece has a box full of small things that it passes by. It is halved until
    /// it has few candidates, or is no longer than they are.
    pub fn candidates(
        &self,
        curve: &dyn Map<D>,
        gap: f64,
        search: impl Fn(&Aabb<f64, D>, usize, &mut Vec<u32>),
        size_of: impl Fn(u32) -> f64,
        mut visit: impl FnMut(u32, &Cell<D>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut pending, mut ids) = (self.cells.clone(), Vec::new());
        let mut halvings = 0..MAX_SHAPE_PIECES;
        while let Some(span) = pending.pop() {
            let bounds = span.bounds(gap);
            ids.clear();
            search(&bounds, CROWD, &mut ids);
            if ids.len() == CROWD {
                let is_small = |id: &&u32| SMALLNESS * (size_of(**id) + gap) < span.size();
                if 2 * ids.iter().filter(is_small).count() > CROWD {
                    let too_many = Cause::TooManyPieces { limit: MAX_SHAPE_PIECES };
                    halvings.next().ok_or_else(|| curve.error(too_many))?;
                    pending.extend(span.halves(curve)?);
                    continue;
                }
                ids.clear();
                search(&bounds, usize::MAX, &mut ids);
            }
            ids.iter().try_for_each(|&id| visit(id, &span))?;
        }
        Ok(())
    }
}
