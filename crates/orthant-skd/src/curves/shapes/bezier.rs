//! Bézier curves and patches, by de Casteljau's rule.
//!
//! A derivative of one is another, and each lies in the hull of its control points. So the longest
//! control vector of the second derivative, cut down to a range, bounds it there.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use orthant_geom::{Aabb, Cause, Error, Item, Point, Vector};
use smallvec::SmallVec;

use super::{Curve, ParametricSurface};
use crate::checksum::checksum_as;

/// The most control points along one parameter. Time and rounding both grow with them.
const MAX_ORDER: usize = 32;

type Controls<const D: usize> = SmallVec<[Vector<f64, D>; 6]>;

/// A Bézier curve of any degree up to 31, with its parameter from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier<const D: usize> {
    /// The control points of the curve, and of its first and second derivatives.
    controls: [Vec<Vector<f64, D>>; 3],
}

impl<const D: usize> Bezier<D> {
    /// The curve with these control points.
    ///
    /// # Errors
    ///
    /// No points or more than 32; or the first that is NaN, infinite or too large.
    pub fn new<P: Into<[f64; D]> + Copy>(points: impl AsRef<[P]>) -> Result<Self, Error> {
        let points = checked(points.as_ref(), 0)?;
        let first = differentiate(&points);
        let second = differentiate(&first);
        Ok(Self { controls: [points, first, second] })
    }

    /// The control points.
    pub fn control_points(&self) -> impl ExactSizeIterator<Item = Point<f64, D>> + Clone {
        as_points(&self.controls[0])
    }
}

impl<const D: usize> Curve<D> for Bezier<D> {
    fn point(&self, t: f64) -> Point<f64, D> {
        evaluate(&self.controls[0], t).coords().into()
    }

    fn derivative(&self, t: f64) -> Vector<f64, D> {
        evaluate(&self.controls[1], t)
    }

    fn second_derivative_bound(&self, range: RangeInclusive<f64>) -> f64 {
        longest(&restrict(Controls::from_slice(&self.controls[2]), *range.start(), *range.end()))
    }

    fn rounding_error(&self) -> f64 {
        rounding_error(&self.controls[0])
    }

    checksum_as!(Bezier, |curve| curve.controls[0]);
}

/// A tensor-product Bézier patch of any degrees up to 31, over the unit square.
#[derive(Clone, Debug, PartialEq)]
pub struct BezierPatch {
    points: Net,
    /// By u and by v.
    first: [Net; 2],
    /// By uu, uv and vv.
    second: [Net; 3],
}

impl BezierPatch {
    /// The patch with these rows of control points. u runs along a row, and v from row to row.
    ///
    /// # Errors
    ///
    /// Rows of different lengths; no rows or columns, or more than 32; or the first point that is
    /// NaN, infinite or too large, counted row after row.
    pub fn new<P: Into<[f64; 3]> + Copy>(
        rows: impl IntoIterator<Item = impl AsRef<[P]>>,
    ) -> Result<Self, Error> {
        let mut points = Net(Vec::new());
        for row in rows {
            let (row, count) = (row.as_ref(), points.0.len());
            check_order(count + 1)?;
            let (expected, found) = (points.0.first().map_or(row.len(), Vec::len), row.len());
            if found != expected {
                let row = Item::Setting("a row of control points");
                return Err(Error::new(row, Cause::WrongLength { expected, found }));
            }
            points.0.push(checked(row, count * expected)?);
        }
        check_order(points.0.len())?;
        let first = [points.by_u(), points.by_v()];
        let second = [first[0].by_u(), first[0].by_v(), first[1].by_v()];
        Ok(Self { points, first, second })
    }

    /// The rows of control points.
    pub fn control_rows(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Point<f64, 3>> + Clone> + Clone
    {
        self.points.0.iter().map(|row| as_points(row))
    }
}

impl ParametricSurface for BezierPatch {
    fn point(&self, at: [f64; 2]) -> Point<f64, 3> {
        self.points.evaluate(at).coords().into()
    }

    fn derivatives(&self, at: [f64; 2]) -> [Vector<f64, 3>; 2] {
        self.first.each_ref().map(|net| net.evaluate(at))
    }

    fn second_derivative_bounds(&self, window: Aabb<f64, 2>) -> [f64; 3] {
        self.second.each_ref().map(|net| net.bound(window))
    }

    fn rounding_error(&self) -> f64 {
        let rows = &self.points.0;
        let along_u = rows.iter().map(|row| rounding_error(row)).fold(0.0, f64::max);
        along_u * (1.0 + rows.len() as f64 / rows[0].len() as f64)
    }

    checksum_as!(BezierPatch, |patch| patch.points.0);
}

/// Rows of control vectors, of one length. An empty net is zero everywhere.
#[derive(Clone, Debug, PartialEq)]
struct Net(Vec<Vec<Vector<f64, 3>>>);

impl Net {
    fn by_u(&self) -> Self {
        Self(self.0.iter().map(|row| differentiate(row)).collect())
    }

    fn by_v(&self) -> Self {
        let degree = self.0.len() as f64 - 1.0;
        let rows = self.0.windows(2).map(|rows| rows[0].iter().zip(&rows[1]));
        Self(rows.map(|row| row.map(|(&from, &to)| (to - from) * degree).collect()).collect())
    }

    fn evaluate(&self, [u, v]: [f64; 2]) -> Vector<f64, 3> {
        evaluate(&self.0.iter().map(|row| evaluate(row, u)).collect::<Controls<3>>(), v)
    }

    fn bound(&self, window: Aabb<f64, 2>) -> f64 {
        let (min, max) = (window.min(), window.max());
        let rows = self.0.iter().map(|row| restrict(Controls::from_slice(row), min.x(), max.x()));
        let rows: SmallVec<[Controls<3>; 4]> = rows.collect();
        let column = |column: usize| rows.iter().map(|row| row[column]).collect();
        let columns = (0..rows.first().map_or(0, SmallVec::len)).map(column);
        columns.map(|column| longest(&restrict(column, min.y(), max.y()))).fold(0.0, f64::max)
    }
}

fn as_points<const D: usize>(
    controls: &[Vector<f64, D>],
) -> impl ExactSizeIterator<Item = Point<f64, D>> + Clone {
    controls.iter().map(|control| control.coords().into())
}

fn check_order(order: usize) -> Result<(), Error> {
    let expected = "from 1 to 32 along each parameter";
    let item = Item::Setting("the number of control points");
    match order {
        1..=MAX_ORDER => Ok(()),
        _ => Err(Error::new(item, Cause::OutOfRange { expected })),
    }
}

/// Control points that come after so many others in the input.
fn checked<P: Into<[f64; D]> + Copy, const D: usize>(
    points: &[P],
    before: usize,
) -> Result<Vec<Vector<f64, D>>, Error> {
    check_order(points.len())?;
    let check = |(index, &point): (usize, &P)| match Point::new(point).validate() {
        Ok(point) => Ok(Vector::new(point)),
        Err(cause) => Err(Error::new(Item::Point(index), cause)),
    };
    (before..).zip(points).map(check).collect()
}

fn differentiate<const D: usize>(controls: &[Vector<f64, D>]) -> Vec<Vector<f64, D>> {
    let degree = controls.len() as f64 - 1.0;
    controls.windows(2).map(|pair| (pair[1] - pair[0]) * degree).collect()
}

#[inline]
fn blend<const D: usize>(from: Vector<f64, D>, to: Vector<f64, D>, t: f64) -> Vector<f64, D> {
    from * (1.0 - t) + to * t
}

#[inline]
fn evaluate<const D: usize>(controls: &[Vector<f64, D>], t: f64) -> Vector<f64, D> {
    let line = |from, to| blend(from, to, t);
    let parabola = |a, b, c| line(line(a, b), line(b, c));
    match *controls {
        [] => Vector::default(),
        [a] => a,
        [a, b] => line(a, b),
        [a, b, c] => parabola(a, b, c),
        [a, b, c, d] => parabola(line(a, b), line(b, c), line(c, d)),
        _ => restrict(Controls::from_slice(controls), t, 1.0)[0],
    }
}

/// The control points of the part from `start` to `end`.
fn restrict<const D: usize>(mut controls: Controls<D>, start: f64, end: f64) -> Controls<D> {
    let (len, share) = (controls.len(), if end > 0.0 { start / end } else { 0.0 });
    let points = controls.as_mut_slice();
    if end < 1.0 {
        for i in (1..len).flat_map(|round| (round..len).rev()) {
            points[i] = blend(points[i - 1], points[i], end);
        }
    }
    for i in (1..len).flat_map(|round| 0..len - round) {
        points[i] = blend(points[i], points[i + 1], share);
    }
    controls
}

fn longest<const D: usize>(controls: &[Vector<f64, D>]) -> f64 {
    controls.iter().map(|control| control.length()).fold(0.0, f64::max)
}

fn rounding_error<const D: usize>(controls: &[Vector<f64, D>]) -> f64 {
    0.5 * f64::EPSILON * controls.len() as f64 * longest(controls)
}
