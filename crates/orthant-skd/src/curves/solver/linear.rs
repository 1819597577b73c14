//! Least squares on up to three columns, by Gram and Schmidt, which unlike the normal equations
//! keeps its digits at shallow angles.

use orthant_geom::Vector;

/// A column whose squared height over those before it is below this share of its squared length is
/// taken to depend on them.
const DEPENDENT: f64 = 1e-28;

/// The curve's column, and the target's two. One that is zero is left out.
pub(super) type Columns<const D: usize> = [Vector<f64, D>; 3];

/// How many times `column` best fits `vector`.
#[inline]
pub(super) fn share<const D: usize>(vector: Vector<f64, D>, column: Vector<f64, D>) -> f64 {
    let square = column.length_squared();
    if square > 0.0 { vector.dot(column) / square } else { 0.0 }
}

/// The weights of the columns that best fit `goal`, and what is left of it.
fn fit<const D: usize>(
    mut columns: Columns<D>,
    mut goal: Vector<f64, D>,
) -> ([f64; 3], Vector<f64, D>) {
    let squares = columns.map(Vector::length_squared);
    let (mut weights, mut shares) = ([0.0; 3], [[0.0; 3]; 3]);
    for i in 0..3 {
        let (column, square) = (columns[i], columns[i].length_squared());
        if square > DEPENDENT * squares[i] {
            weights[i] = goal.dot(column) / square;
            goal -= column * weights[i];
            for j in (i + 1..3).filter(|&j| squares[j] > 0.0) {
                shares[i][j] = columns[j].dot(column) / square;
                columns[j] -= column * shares[i][j];
            }
        }
    }
    weights[1] -= shares[1][2] * weights[2];
    weights[0] -= shares[0][1] * weights[1] + shares[0][2] * weights[2];
    (weights, goal)
}

/// The part of `vector` that is at right angles to both columns.
pub(super) fn across<const D: usize>(
    vector: Vector<f64, D>,
    [first, second]: [Vector<f64, D>; 2],
) -> Vector<f64, D> {
    fit([Vector::default(), first, second], vector).1
}

/// As [`fit`], with each weight between its limits.
pub(super) fn fit_within<const D: usize>(
    columns: Columns<D>,
    goal: Vector<f64, D>,
    limits: [[f64; 2]; 3],
) -> ([f64; 3], Vector<f64, D>) {
    let free = fit(columns, goal);
    // The problem is convex, so its solution is at one of the limits that the free one breaks.
    let mut best: Option<([f64; 3], Vector<f64, D>)> = None;
    for (i, [low, high]) in limits.into_iter().enumerate() {
        if columns[i] != Vector::default() && (free.0[i] < low || free.0[i] > high) {
            let (limit, mut others) = (if free.0[i] < low { low } else { high }, columns);
            others[i] = Vector::default();
            let (mut weights, left) = fit_within(others, goal - columns[i] * limit, limits);
            weights[i] = limit;
            if best.is_none_or(|(_, best)| left.length_squared() < best.length_squared()) {
                best = Some((weights, left));
            }
        }
    }
    best.unwrap_or(free)
}
