//! The pieces of many curves or surfaces in one tree.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{array, fmt};

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Cause, Error, Item, Scalar};

use super::batch::LEAST_PER_TASK;
use super::cell::Cell;
use super::map::{Map, Place};
use super::pieces::Pieces;
use super::solver::{Pair, Precision, Visits, Zone};
use super::{Intersection, Tolerance};
use crate::SkdTree;

/// More pieces than this are counted before they are kept, which cuts the shapes once more but
/// spends no memory on an index that is to be refused.
const MOST_UNCOUNTED: usize = 1 << 19;
/// Fewer boxes than this are not worth handing to another thread.
const LEAST_BOXES_PER_TASK: usize = 4096;

#[derive(Clone)]
pub(super) struct PieceTree<const D: usize> {
    /// The safety boxes.
    tree: SkdTree<Aabb<f64, D>, f64, D>,
    /// For each box, its shape's id and its position among that shape's pieces.
    owners: Vec<(u32, u32)>,
    shapes: Vec<Pieces<D>>,
    pub tolerance: Tolerance,
}

impl<const D: usize> PieceTree<D> {
    /// Cuts `len` shapes into no more than `limit` pieces in all.
    pub fn new<M: Map<D>>(
        len: usize,
        map_of: impl Fn(usize) -> M + Sync,
        tolerance: Tolerance,
        limit: usize,
    ) -> Result<Self, Error> {
        let tolerance = tolerance.checked()?;
        let cut = |id: usize| Pieces::of(&map_of(id), tolerance).map(|it| (it.cells.len(), it));
        let count = |id: usize| Pieces::count(&map_of(id), tolerance).map(|count| (count, ()));
        let shapes = match within(limit.min(MOST_UNCOUNTED), len, &cut) {
            Err(error) if error.item() == Item::Input => {
                within(limit, len, &count).and_then(|_| within(limit, len, &cut))
            }
            outcome => outcome,
        }?;

        let owners = (0..).zip(&shapes).flat_map(|(id, shape): (u32, &Pieces<D>)| {
            (0..shape.cells.len() as u32).map(move |piece| (id, piece))
        });
        let owners: Vec<(u32, u32)> = owners.collect();
        let boxes = parallel::tabulate(owners.len(), LEAST_BOXES_PER_TASK, |index| {
            let (id, piece) = owners[index];
            let shape = &shapes[id as usize];
            supported_part(shape.cells[piece as usize].bounds(shape.blur))
        });
        Ok(Self { tree: SkdTree::new(boxes)?, owners, shapes, tolerance })
    }

    /// The pieces of an indexed shape.
    pub fn of(&self, id: usize) -> &Pieces<D> {
        &self.shapes[id]
    }

    /// The pieces of a query.
    pub fn cut(&self, curve: &dyn Map<D>) -> Result<Pieces<D>, Error> {
        Pieces::of(curve, self.tolerance)
    }

    fn cell(&self, index: u32) -> &Cell<D> {
        let (id, piece) = self.owners[index as usize];
        &self.shapes[id as usize].cells[piece as usize]
    }

    /// The intersections of a curve, cut into `spans`, with the shapes whose ids are `from` or more.
    pub fn meet<M: Map<D>>(
        &self,
        curve: &dyn Map<D>,
        spans: &Pieces<D>,
        from: usize,
        map_of: impl Fn(usize) -> M,
    ) -> Result<Vec<Intersection<Place, D>>, Error> {
        let owner = |index: u32| self.owners[index as usize].0;
        let precision =
            |id: u32| Precision::new(self.tolerance, spans.blur.max(self.shapes[id as usize].blur));
        let search = |bounds: &Aabb<f64, D>, limit: usize, indices: &mut Vec<u32>| {
            let candidates = self.tree.candidates(bounds);
            indices.extend(candidates.filter(|&index| owner(index) as usize >= from).take(limit));
        };

        let mut zones: Vec<Zone> = Vec::new();
        let (gap, size_of) =
            (self.tolerance.gap_above(spans.blur), |index| self.cell(index).size());
        spans.candidates(curve, gap, search, size_of, |index, span| {
            let (id, cell) = (owner(index), self.cell(index));
            let pair = Pair { curve, target: &map_of(id as usize), id, precision: precision(id) };
            pair.find_zones(span, cell, &mut zones)
        })?;

        zones.sort_by_key(|zone| zone.id);
        let mut found = Vec::new();
        for zones in zones.chunk_by_mut(|a, b| a.id == b.id) {
            let (target, precision) = (map_of(zones[0].id as usize), precision(zones[0].id));
            let visits = Visits { curve, target_of: &|_| &target, is_by_mesh: None, precision };
            found.extend(visits.among(zones)?);
        }
        found.sort_by(|a, b| a.start().t.total_cmp(&b.start().t));
        Ok(found)
    }

    pub fn describe(&self, mut out: fmt::DebugStruct<'_, '_>) -> fmt::Result {
        out.field("len", &self.shapes.len()).field("pieces", &self.owners.len());
        out.field("tolerance", &self.tolerance).finish_non_exhaustive()
    }
}

/// What `cut` makes of each of `len` shapes, unless it finds more than `limit` pieces in all.
fn within<R: Send>(
    limit: usize,
    len: usize,
    cut: &(impl Fn(usize) -> Result<(usize, R), Error> + Sync),
) -> Result<Vec<R>, Error> {
    let total = AtomicUsize::new(0);
    let check_room = || match total.load(Ordering::Relaxed) <= limit {
        true => Ok(()),
        false => Err(Error::new(Item::Input, Cause::TooManyPieces { limit })),
    };
    // A task stops at its first error, so that a bad tolerance is refused at once.
    let task_len = parallel::task_len(len, LEAST_PER_TASK);
    let tasks = parallel::map((0..len).step_by(task_len), |first| {
        let cut = |id: usize| {
            check_room()?;
            let (pieces, made) = cut(id)?;
            total.fetch_add(pieces, Ordering::Relaxed);
            Ok(made)
        };
        (first..len.min(first + task_len)).map(cut).collect::<Result<Vec<_>, Error>>()
    });
    check_room()?;
    let mut shapes = Vec::with_capacity(len);
    tasks.into_iter().try_for_each(|task| task.map(|made| shapes.extend(made)))?;
    Ok(shapes)
}

/// A safety box may reach past the largest coordinate though its shape does not.
fn supported_part<const D: usize>(bounds: Aabb<f64, D>) -> Aabb<f64, D> {
    let [min, max]: [[f64; D]; 2] = [bounds.min(), bounds.max()].map(|corner| {
        array::from_fn(|axis| corner[axis].clamp(-f64::MAX_COORDINATE, f64::MAX_COORDINATE))
    });
    Aabb::new(min, max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::CircularArc;
    use crate::curves::map::CurveMap;

    #[test]
    fn an_index_takes_as_many_pieces_as_its_limit_and_stops_cutting_soon_after() {
        let (circle, cut) = (CircularArc::circle([0.0; 2], 1.0), AtomicUsize::new(0));
        let build = |len: usize, limit: usize| {
            let map_of = |id: usize| {
                cut.fetch_add(1, Ordering::Relaxed);
                CurveMap(&circle, Item::Curve(id))
            };
            PieceTree::new(len, map_of, 0.01.into(), limit).map(|tree| tree.owners.len())
        };
        let too_many = |limit| Err(Error::new(Item::Input, Cause::TooManyPieces { limit }));
        let each = build(1, usize::MAX).unwrap();
        assert_eq!(build(10, 10 * each), Ok(10 * each));
        assert_eq!(build(10, 10 * each - 1), too_many(10 * each - 1));
        assert_eq!(build(100_000, 10 * each), too_many(10 * each));
        assert!(cut.into_inner() < 1_000);
    }
}
