//! Many query curves at once, neighbours together, so that each finds in the cache what the one
//! before it loaded.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Error, Groups, Item, Point};

use super::Curve;
use super::map::{CurveMap, Map};
use crate::SkdTree;

/// Fewer shapes or queries than this are not worth handing to another thread.
pub(super) const LEAST_PER_TASK: usize = 4;

/// Answers each curve, given with its position. The error is that of the first that has one.
pub(super) fn batch<Q: Curve<D> + Sync, R: Copy + Send + Sync, const D: usize>(
    curves: &[Q],
    name: fn(usize) -> Item,
    answer: impl Fn(&dyn Map<D>, usize) -> Result<Vec<R>, Error> + Sync,
) -> Result<Groups<R>, Error> {
    let map_of = |index: usize| CurveMap(&curves[index], name(index));
    let answer = |index: usize| answer(&map_of(index), index);
    let in_order: Vec<usize> = (0..curves.len()).collect();
    let schedule = by_place(in_order.iter().map(|&index| middle(&map_of(index))).collect())?;

    // An error can take long to find and may be every curve's, so the rest are put off after one.
    let has_failed = AtomicBool::new(false);
    let mut answers = parallel::tabulate(curves.len(), LEAST_PER_TASK, |turn| {
        let index = schedule[turn];
        let attempt = || answer(index).inspect_err(|_| has_failed.store(true, Ordering::Relaxed));
        (index, (!has_failed.load(Ordering::Relaxed)).then(attempt))
    });
    answers.sort_unstable_by_key(|&(index, _)| index);
    let answers = answers.into_iter().map(|(index, found)| found.unwrap_or_else(|| answer(index)));
    let answers = answers.collect::<Result<Vec<_>, Error>>()?;

    let copy = |index: usize, all: &mut Vec<R>| all.extend_from_slice(&answers[index]);
    Ok(parallel::answer_all(&in_order, curves.len().max(1), 0, copy))
}

/// A curve's middle point. A faulty one is put at the origin, and its search will say why.
fn middle<const D: usize>(curve: &dyn Map<D>) -> Aabb<f64, D> {
    let jet = curve.checked_domain().and_then(|domain| curve.jet(domain.center().coords()));
    let point = jet.map_or(Point::new([0.0; D]), |jet| jet.point);
    Aabb::new(point, point)
}

/// The positions of the places, in the order of a tree's leaves.
fn by_place<const D: usize>(places: Vec<Aabb<f64, D>>) -> Result<Vec<usize>, Error> {
    Ok(SkdTree::new(places)?.iter().map(|(index, _)| index as usize).collect())
}
