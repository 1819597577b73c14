//! The test that a safety box must pass to be a candidate: roughly in `f32`, and exactly.

use core::array;

use fearless_simd::prelude::*;
use orthant_geom::internal::axis_reach;
use orthant_geom::{Aabb, Distance, Point, Scalar};

use super::cast::parameter_reach;
use crate::form::{are_built_in, is_built_in};
use crate::frame::Frame;
use crate::geometry::path::Path;
use crate::geometry::{Coords, Extent, greater, lesser, widen};
use crate::kernels::{LaneSet, Slabs, Spot, Window};
use crate::margin::Margin;
use crate::node::Boxes;
use crate::query::{Outline, Query};
use crate::source::{Source, Summary};
use crate::{Element, Relation};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Region<T, const D: usize> {
    Nothing,
    /// Boxes that start at or before one corner, and end at or after the other.
    Window {
        start_by: Coords<D>,
        end_from: Coords<D>,
    },
    Ball {
        center: Point<T, D>,
        radius: T,
    },
    Path(Path<D>),
}

impl<T: Scalar, const D: usize> Region<T, D> {
    /// The boxes that meet the query.
    #[inline(always)]
    pub fn meeting(query: &(impl Query<T, D> + ?Sized)) -> Self {
        match query.outline() {
            Outline::Box(aabb) if aabb.contains(&aabb) => {
                Self::Window { start_by: widen(aabb.max()), end_from: widen(aabb.min()) }
            }
            Outline::Box(_) | Outline::Nothing => Self::Nothing,
            Outline::Ball(ball) => Self::around(ball.center(), ball.radius()),
            Outline::Path(path) => Self::Path(path),
        }
    }

    /// The boxes within `radius`, allowing for an element's distance to round below its box's.
    pub fn around(center: Point<T, D>, radius: T) -> Self {
        Self::Ball { center, radius: axis_reach(radius) * (T::one() + roundings::<T, D>()) }
    }

    /// The boxes that a relation calls for, and a box that they must also lie in.
    pub fn of(
        relation: Relation,
        query: &(impl Query<T, D> + ?Sized),
        tree: &Summary<T, D>,
    ) -> (Self, Aabb<T, D>) {
        let (meeting, anywhere) = (Self::meeting(query), Aabb::everything());
        let (Some((_, bounds)), false) = (tree.root, matches!(meeting, Self::Nothing)) else {
            return (Self::Nothing, anywhere);
        };
        // A ball's box is a little larger than the ball, whether it is the query or the element.
        let own = query.search_box();
        let shared = Extent::of(&own).common(&Extent::of(&bounds));
        let size = T::from_f64(shared.map_or(0.0, |shared| shared.magnitude()));
        let margin = (size * roundings::<T, D>() + axis_reach(T::zero())) * T::from_f64(2.0);
        let enclosing = Self::Window {
            start_by: array::from_fn(|axis| (own.min()[axis] + margin).into()),
            end_from: array::from_fn(|axis| (own.max()[axis] - margin).into()),
        };
        let room = own.grown(margin).grown(tree.epsilon);
        match relation {
            Relation::Intersection | Relation::Adjacency => (meeting, anywhere),
            Relation::Enclosure => (enclosing, anywhere),
            Relation::Containment => (meeting, room),
            Relation::ExactMatch => (enclosing, room),
        }
    }

    /// The boxes that a relation's final answers can have. Far from zero, the roundings that
    /// [`of`](Self::of) forgives may be wider than the query. So among built-in shapes, an element's
    /// box must also meet the query's.
    pub fn of_answers(
        relation: Relation,
        query: &(impl Query<T, D> + ?Sized),
        tree: &impl Source<T, D, Element: Element<T, D>>,
    ) -> Self {
        let (mut region, _) = Self::of(relation, query, tree.summary());
        if let Self::Window { start_by, end_from } = &mut region
            && is_built_in(query)
            && are_built_in(tree.elements())
        {
            let own = Extent::of(&query.search_box());
            *start_by = array::from_fn(|axis| lesser(start_by[axis], own.max[axis]));
            *end_from = array::from_fn(|axis| greater(end_from[axis], own.min[axis]));
        }
        region
    }

    /// The exact test.
    pub fn admits(&self, aabb: &Aabb<T, D>) -> bool {
        let extent = Extent::of(aabb);
        match self {
            Self::Nothing => false,
            Self::Window { start_by, end_from } => (0..D).all(|axis| {
                extent.min[axis] <= start_by[axis] && extent.max[axis] >= end_from[axis]
            }),
            Self::Ball { center, radius } => center.min_distance(aabb) <= *radius,
            Self::Path(path) => path.meets_box(&extent),
        }
    }

    #[inline(always)]
    pub(super) fn in_frame(&self, frame: &Frame<D>, margin: Margin) -> Probe<D> {
        match self {
            Self::Nothing => Probe::Nothing,
            Self::Window { start_by, end_from } => Probe::Window {
                possible: Window::new(frame, start_by, end_from, margin.most),
                certain: Window::new(frame, start_by, end_from, margin.least),
            },
            Self::Ball { center, radius } => {
                let spot = Spot::new(frame, &widen(*center), margin.most);
                Probe::Ball(spot, spot.limit(axis_reach(*radius).into()))
            }
            Self::Path(path) => {
                let slabs = Slabs::new(frame, path, margin.most);
                Probe::Path(slabs, slabs.limit(parameter_reach(path.end())))
            }
        }
    }
}

/// A bound on the relative error of a distance, and of a ball's box.
fn roundings<T: Scalar, const D: usize>() -> T {
    T::epsilon() * T::from_f64(16.0 + 2.0 * D as f64)
}

/// A region in a frame.
#[derive(Clone, Copy, Debug)]
pub(super) enum Probe<const D: usize> {
    Nothing,
    Window { possible: Window<D>, certain: Window<D> },
    Ball(Spot<D>, f32),
    Path(Slabs<D>, f32),
}

impl<const D: usize> Probe<D> {
    /// The boxes that the region may admit.
    #[inline(always)]
    pub fn possible<S: Simd>(&self, simd: S, boxes: &Boxes<D>) -> LaneSet {
        match self {
            Self::Nothing => LaneSet(0),
            Self::Window { possible, .. } => possible.possible(simd, boxes),
            Self::Ball(spot, limit) => {
                LaneSet(spot.squares(simd, boxes).simd_le(*limit).to_bitmask())
            }
            Self::Path(slabs, limit) => {
                LaneSet(slabs.entries(simd, boxes).simd_le(*limit).to_bitmask())
            }
        }
    }

    /// Boxes that it surely admits.
    #[inline(always)]
    pub fn certain<S: Simd>(&self, simd: S, boxes: &Boxes<D>) -> LaneSet {
        match self {
            Self::Window { certain, .. } => certain.certain(simd, boxes),
            _ => LaneSet(0),
        }
    }
}
