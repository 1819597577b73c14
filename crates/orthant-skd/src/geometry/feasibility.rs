//! Whether convex sets meet, as a linear program in big integers.
//!
//! A point of a simplex is a mean of its vertices with weights of 0 or more, and a point of its
//! interior is one with all weights above 0. So one method serves every dimension and every
//! collapsed shape. It takes tens of microseconds, and is asked only when orientations cannot say.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use orthant_geom::internal::Dyadic;

use super::{Coords, Extent};

/// Linear equations in unknown weights, each with 0 on its right-hand side.
pub(super) struct Equations {
    rows: Vec<Vec<Dyadic>>,
    unknowns: usize,
    /// How many of the unknowns, from the first, weigh the points of one set.
    points: usize,
}

impl Equations {
    /// A mean of `points`, plus a multiple of `direction` if there is one, is a mean of `others`.
    pub fn of_hulls<const D: usize>(
        points: &[Coords<D>],
        direction: Option<Coords<D>>,
        others: &[Coords<D>],
    ) -> Self {
        let row = |axis: usize| {
            // The row after the last axis makes the two sets' weights add up alike.
            let entry = |coords: &Coords<D>, last: f64| coords.get(axis).copied().unwrap_or(last);
            let ours = points.iter().map(|point| entry(point, 1.0));
            let along = direction.iter().map(|step| entry(step, 0.0));
            let theirs = others.iter().map(|point| -entry(point, 1.0));
            ours.chain(along).chain(theirs).map(Dyadic::from).collect()
        };
        let rows: Vec<Vec<Dyadic>> = (0..=D).map(row).collect();
        Self { unknowns: rows[0].len(), rows, points: points.len() }
    }

    /// A mean of `points` is in the box. The further unknowns are its gaps to the finite sides.
    pub fn of_hull_and_box<const D: usize>(points: &[Coords<D>], extent: &Extent<D>) -> Self {
        let (mut rows, mut unknowns) = (Vec::new(), points.len());
        for axis in 0..D {
            let (min, max) = (extent.min[axis], extent.max[axis]);
            for (side, gap) in [(min, -1.0), (max, 1.0)] {
                if side.is_infinite() {
                    continue;
                }
                let beyond = |point: &Coords<D>| Dyadic::from(point[axis]) - Dyadic::from(side);
                let mut row: Vec<Dyadic> = points.iter().map(beyond).collect();
                // The interior of a flat box has no gap across it.
                if min < max {
                    row.resize(unknowns, Dyadic::default());
                    row.push(Dyadic::from(gap));
                    unknowns += 1;
                }
                rows.push(row);
            }
        }
        rows.iter_mut().for_each(|row| row.resize(unknowns, Dyadic::default()));
        Self { rows, unknowns, points: points.len() }
    }

    /// Whether the sets have a point in common.
    pub fn sets_meet(self) -> bool {
        let mut rows = self.with_right_sides(|_| BigInt::ZERO);
        let mut total_weight = vec![BigInt::ZERO; self.unknowns + 1];
        total_weight[..self.points].fill(BigInt::from(1));
        total_weight[self.unknowns] = BigInt::from(1);
        rows.push(total_weight);
        has_solution(rows, self.unknowns)
    }

    /// Whether their interiors have. Solutions scale, so weights above 0 may as well be 1 or more:
    /// the unknowns become their excess over 1.
    pub fn interiors_meet(self) -> bool {
        has_solution(self.with_right_sides(|row| -row.iter().sum::<BigInt>()), self.unknowns)
    }

    fn with_right_sides(&self, right_side: impl Fn(&[BigInt]) -> BigInt) -> Vec<Vec<BigInt>> {
        let complete = |row: &Vec<Dyadic>| {
            let mut row = Dyadic::in_proportion(row.clone());
            row.push(right_side(&row));
            row
        };
        self.rows.iter().map(complete).collect()
    }
}

/// Whether the equations, each ending in its right-hand side, have a solution with no negative
/// unknown. This is the simplex method's first phase. Bland's rule keeps it from cycling, and
/// dividing by the pivot before, which is exact, keeps the integers short.
fn has_solution(mut rows: Vec<Vec<BigInt>>, unknowns: usize) -> bool {
    for row in rows.iter_mut().filter(|row| row[unknowns].is_negative()) {
        row.iter_mut().for_each(|entry| *entry = -&*entry);
    }
    let mut shortfall: Vec<BigInt> =
        (0..=unknowns).map(|column| rows.iter().map(|row| &row[column]).sum()).collect();
    let mut basis: Vec<usize> = (unknowns..unknowns + rows.len()).collect();
    let mut last_pivot = BigInt::from(1);

    while !shortfall[unknowns].is_zero() {
        let Some(column) = shortfall[..unknowns].iter().position(Signed::is_positive) else {
            return false;
        };
        let limiting = (0..rows.len()).filter(|&row| rows[row][column].is_positive());
        let Some(tightest) = limiting.min_by(|&a, &b| {
            let (left, right) = (&rows[a], &rows[b]);
            let by_ratio =
                (&left[unknowns] * &right[column]).cmp(&(&right[unknowns] * &left[column]));
            by_ratio.then(basis[a].cmp(&basis[b]))
        }) else {
            return false;
        };
        let pivot_row = core::mem::take(&mut rows[tightest]);
        for row in rows.iter_mut().chain([&mut shortfall]).filter(|row| !row.is_empty()) {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry = (&*entry * &pivot_row[column] - &factor * above) / &last_pivot;
            }
        }
        last_pivot = pivot_row[column].clone();
        (rows[tightest], basis[tightest]) = (pivot_row, column);
    }
    true
}
