//! The relations among boxes, balls and simplices. A point is a box of no size.
//!
//! A relation with a ball compares a rounded distance with its radius. All others are exact.

use core::array;

use orthant_geom::{Aabb, Ball, Distance, Point, Scalar, Segment};

use super::ball_bounds;
use super::measures::to_tetrahedron;
use crate::Proximity;
use crate::geometry::offset::Offset;
use crate::geometry::path::Path;
use crate::geometry::{Coords, Extent, narrow, pairs, simplex, widen};

#[derive(Clone, Copy)]
pub(super) enum Figure<T, const D: usize> {
    Box(Aabb<T, D>),
    Ball(Ball<T, D>),
    Simplex(Simplex<D>),
}

/// Two to four finite vertices.
#[derive(Clone, Copy)]
pub(super) struct Simplex<const D: usize> {
    slots: [Coords<D>; 4],
    len: usize,
}

impl<const D: usize> Simplex<D> {
    #[inline(always)]
    pub fn figure<T: Scalar, const N: usize>(vertices: [Point<T, D>; N]) -> Option<Figure<T, D>> {
        let slots = array::from_fn(|slot| widen(vertices[slot % N]));
        let is_finite = vertices.iter().fold(true, |all, vertex| all & vertex.is_finite());
        is_finite.then_some(Figure::Simplex(Self { slots, len: N }))
    }

    #[inline(always)]
    fn vertices(&self) -> &[Coords<D>] {
        &self.slots[..self.len]
    }

    fn points<T: Scalar>(&self) -> impl Iterator<Item = Point<T, D>> {
        self.vertices().iter().map(|&vertex| narrow(vertex))
    }

    /// Only a simplex that fills space has room for a ball with a radius.
    fn encloses_ball<T: Scalar>(&self, ball: &Ball<T, D>) -> bool {
        let (vertices, center) = (self.vertices(), ball.center());
        let is_clear = |side: &[Coords<D>]| distance(side, center) >= ball.radius();
        let has_room = || match D {
            1 => {
                let Extent { min, max } = Extent::around(vertices);
                is_clear(&[min, min]) && is_clear(&[max, max])
            }
            2 => pairs(self.len).all(|ends| is_clear(&ends.map(|end| vertices[end]))),
            _ => self.len > D && simplex::faces(vertices).all(|face| is_clear(&face)),
        };
        // The rounding of a distance grows with the simplex, and must not let the ball out of its box.
        Figure::Box(Extent::around(vertices).to_aabb()).encloses(&Figure::Ball(*ball))
            && simplex::contains(vertices, &widen(center))
            && (ball.radius().is_zero() || has_room())
    }
}

/// The same as [`Proximity::distance_to`] of the shape with these vertices.
fn distance<T: Scalar, const D: usize>(vertices: &[Coords<D>], point: Point<T, D>) -> T {
    match *vertices {
        [a, b] => Segment::new(narrow::<T, D>(a), narrow::<T, D>(b)).distance_to(point),
        [a, b, c] => Offset::to_triangle(&[a, b, c], &widen(point)).length(),
        _ => to_tetrahedron(vertices, &widen(point)).length(),
    }
}

impl<T: Scalar, const D: usize> Figure<T, D> {
    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Box(a), Self::Box(b)) => a.intersects(b),
            (Self::Simplex(a), Self::Simplex(b)) => simplex::meet(a.vertices(), b.vertices()),
            (Self::Simplex(shape), Self::Box(aabb)) | (Self::Box(aabb), Self::Simplex(shape)) => {
                simplex::meets_box(shape.vertices(), &Extent::of(aabb))
            }
            (Self::Ball(a), Self::Ball(b)) => {
                a.center().distance(b.center()) <= a.radius() + b.radius()
            }
            (Self::Ball(ball), Self::Box(aabb)) | (Self::Box(aabb), Self::Ball(ball)) => {
                ball.center().min_distance(aabb) <= ball.radius()
            }
            // The rounding of the distance grows with the simplex, and must not carry a long one
            // into a ball whose box it misses.
            (Self::Ball(ball), Self::Simplex(shape)) | (Self::Simplex(shape), Self::Ball(ball)) => {
                distance(shape.vertices(), ball.center()) <= ball.radius()
                    && simplex::meets_box(shape.vertices(), &Extent::of(&ball_bounds(ball)))
            }
        }
    }

    /// Whether the interiors meet, given that the figures do.
    pub fn interior_meets(&self, other: &Self) -> bool {
        match (&self.without_empty_radius(), &other.without_empty_radius()) {
            (Self::Box(a), Self::Box(b)) => (0..D).all(|axis| {
                let (a, b) = ((a.min()[axis], a.max()[axis]), (b.min()[axis], b.max()[axis]));
                a == b || (a.0 < b.1 && b.0 < a.1)
            }),
            (Self::Simplex(a), Self::Simplex(b)) => {
                simplex::interiors_meet(a.vertices(), b.vertices())
            }
            (Self::Simplex(shape), Self::Box(aabb)) | (Self::Box(aabb), Self::Simplex(shape)) => {
                simplex::interior_meets_box(shape.vertices(), &Extent::of(aabb))
            }
            (Self::Ball(a), Self::Ball(b)) => {
                a.center().distance(b.center()) < a.radius() + b.radius()
            }
            (Self::Ball(ball), Self::Box(aabb)) | (Self::Box(aabb), Self::Ball(ball)) => {
                ball.center().min_distance(aabb) < ball.radius()
            }
            (Self::Ball(ball), Self::Simplex(shape)) | (Self::Simplex(shape), Self::Ball(ball)) => {
                distance(shape.vertices(), ball.center()) < ball.radius()
            }
        }
    }

    #[inline]
    pub fn encloses(&self, inner: &Self) -> bool {
        match (self, inner) {
            (Self::Box(outer), Self::Box(inner)) => outer.contains(inner),
            (Self::Box(outer), Self::Ball(ball)) => (0..D).all(|axis| {
                let center = ball.center()[axis];
                center - outer.min()[axis] >= ball.radius()
                    && outer.max()[axis] - center >= ball.radius()
            }),
            (Self::Box(outer), Self::Simplex(inner)) => {
                inner.points().all(|vertex| outer.contains_point(vertex))
            }
            (Self::Ball(ball), Self::Box(inner)) => {
                ball.center().max_distance(inner) <= ball.radius()
            }
            (Self::Ball(ball), Self::Ball(inner)) => {
                ball.center().max_distance(inner) <= ball.radius()
            }
            (Self::Ball(ball), Self::Simplex(inner)) => {
                inner.points().all(|vertex| ball.contains_point(vertex))
            }
            (Self::Simplex(outer), Self::Box(inner)) => {
                simplex::contains_box(outer.vertices(), &Extent::of(inner))
            }
            (Self::Simplex(outer), Self::Ball(ball)) => outer.encloses_ball(ball),
            (Self::Simplex(outer), Self::Simplex(inner)) => {
                inner.vertices().iter().all(|vertex| simplex::contains(outer.vertices(), vertex))
            }
        }
    }

    #[inline(always)]
    pub fn hit_by(&self, path: &Path<D>) -> Option<f64> {
        match &self.without_empty_radius() {
            Self::Box(aabb) => path.hit_box(&Extent::of(aabb)),
            Self::Simplex(shape) => path.hit_simplex(shape.vertices()),
            Self::Ball(ball) if ball.contains_point(narrow::<T, D>(path.origin)) => Some(0.0),
            Self::Ball(ball) => {
                let extent = Extent::of(&ball_bounds(ball));
                path.hit_ball(widen(ball.center()), ball.radius().into(), &extent)
            }
        }
    }

    /// A ball of radius 0 as the point that it is.
    #[inline(always)]
    fn without_empty_radius(&self) -> Self {
        match self {
            Self::Ball(ball) if ball.radius().is_zero() => Self::Box(ball.center().into()),
            _ => *self,
        }
    }
}
