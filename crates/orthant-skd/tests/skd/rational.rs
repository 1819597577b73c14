//! Geometry in exact fractions, by methods that the crate does not use: a convex set is a list of
//! inequalities, and unknowns are eliminated one by one, after Fourier and Motzkin.

use std::iter;

use num_rational::BigRational as Ratio;
use num_traits::{Signed, Zero};
use orthant_geom::{Aabb, Point, Ray, Scalar};

pub type Coords = Vec<Ratio>;

pub fn exact<T: Scalar>(value: T) -> Ratio {
    Ratio::from_float::<f64>(value.into()).expect("the value is finite")
}

pub fn coords<T: Scalar, const D: usize>(point: impl Into<[T; D]>) -> Coords {
    point.into().map(exact).into()
}

pub fn minus(a: &[Ratio], b: &[Ratio]) -> Coords {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub fn dot(a: &[Ratio], b: &[Ratio]) -> Ratio {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The points `start + Σ weight * step`, with no weight negative.
#[derive(Clone)]
pub struct Convex {
    start: Coords,
    steps: Vec<Coords>,
    cap: Cap,
}

/// What may not exceed 1.
#[derive(Clone, Copy)]
enum Cap {
    Sum,
    Each,
    Nothing,
}

impl Convex {
    pub fn hull<T: Scalar, const D: usize>(vertices: &[Point<T, D>]) -> Self {
        let start = coords(vertices[0]);
        let steps = vertices[1..].iter().map(|&vertex| minus(&coords(vertex), &start)).collect();
        Self { start, steps, cap: Cap::Sum }
    }

    pub fn aabb<T: Scalar, const D: usize>(aabb: &Aabb<T, D>) -> Self {
        let (start, end) = (coords(aabb.min()), coords(aabb.max()));
        let side = |axis: usize| {
            let mut step = vec![Ratio::zero(); D];
            step[axis] = &end[axis] - &start[axis];
            step
        };
        let steps = (0..D).filter(|&axis| start[axis] != end[axis]).map(side).collect();
        Self { start, steps, cap: Cap::Each }
    }

    pub fn ray<T: Scalar, const D: usize>(ray: &Ray<T, D>) -> Self {
        Self {
            start: coords(ray.origin()),
            steps: vec![coords(ray.direction())],
            cap: Cap::Nothing,
        }
    }

    fn corners(&self) -> Vec<Coords> {
        let moved =
            |from: &Coords, step: &Coords| from.iter().zip(step).map(|(a, b)| a + b).collect();
        self.steps.iter().fold(vec![self.start.clone()], |mut corners, step| {
            let bases = if matches!(self.cap, Cap::Each) { corners.len() } else { 1 };
            corners.extend(Vec::from_iter(corners[..bases].iter().map(|base| moved(base, step))));
            corners
        })
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.least_weight(other, false).is_some()
    }

    pub fn interior_meets(&self, other: &Self) -> bool {
        self.least_weight(other, true).is_some()
    }

    pub fn encloses(&self, inner: &Self) -> bool {
        let point = |start| Self { start, steps: Vec::new(), cap: Cap::Nothing };
        inner.corners().into_iter().all(|corner| self.meets(&point(corner)))
    }

    /// The least weight of the first step at a common point: a ray's or a segment's first hit.
    pub fn least_weight(&self, other: &Self, is_strict: bool) -> Option<Ratio> {
        let unknowns = self.steps.len() + other.steps.len();
        let mut rows = self.weight_limits(0, unknowns);
        rows.extend(other.weight_limits(self.steps.len(), unknowns));
        let equations = (0..self.start.len()).map(|axis| {
            let ours = self.steps.iter().map(|step| step[axis].clone());
            let theirs = other.steps.iter().map(|step| -&step[axis]);
            iter::once(&self.start[axis] - &other.start[axis]).chain(ours).chain(theirs).collect()
        });
        least_first_unknown(equations.collect(), rows, unknowns, is_strict)
    }

    fn weight_limits(&self, before: usize, unknowns: usize) -> Vec<Row> {
        let row = |constant: f64, factor: f64, columns: &[usize]| {
            let mut row = vec![Ratio::zero(); unknowns + 1];
            columns.iter().for_each(|&column| row[column] = exact(factor));
            row[0] = exact(constant);
            row
        };
        let own: Vec<usize> = (before + 1..=before + self.steps.len()).collect();
        let mut rows: Vec<Row> = own.iter().map(|&column| row(0.0, 1.0, &[column])).collect();
        match self.cap {
            Cap::Sum => rows.push(row(1.0, -1.0, &own)),
            Cap::Each => rows.extend(own.iter().map(|&column| row(1.0, -1.0, &[column]))),
            Cap::Nothing => {}
        }
        rows
    }
}

/// A constant, then a factor for each unknown.
type Row = Vec<Ratio>;

/// The row, less the multiple of `pivot` that clears a column.
fn cleared(row: &Row, pivot: &Row, column: usize) -> Row {
    let times = &row[column] / &pivot[column];
    let entry = |(own, other): (&Ratio, &Ratio)| match times.is_zero() || other.is_zero() {
        true => own.clone(),
        false => own - other * &times,
    };
    row.iter().zip(pivot).map(entry).collect()
}

/// Where `equations` are 0 and `rows` are at least 0, or above it. `None` if that is nowhere.
fn least_first_unknown(
    mut equations: Vec<Row>,
    mut rows: Vec<Row>,
    unknowns: usize,
    is_strict: bool,
) -> Option<Ratio> {
    let mut least = Ratio::zero();
    for column in (1..=unknowns).rev() {
        let root = |row: &Row| -&row[0] / &row[column];
        if let Some(pivot) = equations.iter().find(|row| !row[column].is_zero()).cloned() {
            equations
                .iter_mut()
                .chain(&mut rows)
                .for_each(|row| *row = cleared(row, &pivot, column));
            least = root(&pivot);
            continue;
        }
        let (floors, others): (Vec<Row>, _) =
            rows.into_iter().partition(|row| row[column].is_positive());
        let (ceilings, rest): (Vec<Row>, _) =
            others.into_iter().partition(|row| row[column].is_negative());
        least = floors.iter().map(root).max().unwrap_or_default();
        rows = rest;
        for floor in &floors {
            rows.extend(ceilings.iter().map(|ceiling| cleared(floor, ceiling, column)));
        }
        rows.sort();
        rows.dedup();
    }
    let holds = |row: &Row| row[0].is_positive() || (row[0].is_zero() && !is_strict);
    (equations.iter().all(|row| row[0].is_zero()) && rows.iter().all(holds)).then_some(least)
}

/// The squared distance from a point to the hull of some vertices: to the foot of the perpendicular
/// if that is in the hull, and else to the nearest hull of one vertex fewer.
pub fn squared_distance(vertices: &[Coords], point: &Coords) -> Ratio {
    let steps: Vec<Coords> = vertices[1..].iter().map(|it| minus(it, &vertices[0])).collect();
    let offset = minus(point, &vertices[0]);
    let normal_equation =
        |step: &Coords| steps.iter().chain([&offset]).map(|other| dot(step, other)).collect();
    if let Some(weights) = solve(steps.iter().map(normal_equation).collect())
        && !weights.iter().any(Signed::is_negative)
        && weights.iter().sum::<Ratio>() <= exact(1.0)
    {
        let along: Ratio = weights.iter().zip(&steps).map(|(w, step)| w * dot(step, &offset)).sum();
        return dot(&offset, &offset) - along;
    }
    let without = |gone: usize| [&vertices[..gone], &vertices[gone + 1..]].concat();
    (0..vertices.len()).map(|gone| squared_distance(&without(gone), point)).min().unwrap()
}

/// Each row ends in its right-hand side. A Gram matrix has a zero pivot only if it is singular.
fn solve(mut rows: Vec<Row>) -> Option<Vec<Ratio>> {
    let count = rows.len();
    for column in 0..count {
        let pivot = Some(rows[column].clone()).filter(|pivot| !pivot[column].is_zero())?;
        rows.iter_mut().for_each(|row| *row = cleared(row, &pivot, column));
        rows[column] = pivot;
    }
    Some((0..count).map(|row| &rows[row][count] / &rows[row][row]).collect())
}
