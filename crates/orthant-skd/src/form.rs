//! Which built-in shape an element is, so that a tree can use its own code for it.

use core::array;

use orthant_geom::{Aabb, Ball, Polygon, Scalar, Segment, Tetrahedron, Triangle};

use crate::geometry::{greater, lesser};
use crate::{Element, Query};

/// What [`Element::built_in_form`] gives. All the elements of one type have the same variant. No other crate
/// can name it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form<'a, T: Scalar, const D: usize> {
    /// A user's type, of which only the box is known.
    Custom,
    /// The least corner of its box.
    Point,
    /// Its own box.
    Box,
    Ball(&'a Ball<T, D>),
    Segment(&'a Segment<T, D>),
    Triangle(&'a Triangle<T, D>),
    Tetrahedron(&'a Tetrahedron<T>),
    Polygon(&'a Polygon<T>),
}

impl<T: Scalar, const D: usize> Form<'_, T, D> {
    #[inline(always)]
    pub(crate) fn is_built_in(&self) -> bool {
        !matches!(self, Self::Custom)
    }
}

/// Whether `E` is a trait object. That may be any shape, and may have tests of its own, so it never
/// counts as built in.
pub(crate) const fn is_dyn<E: ?Sized>() -> bool {
    size_of::<&E>() > size_of::<usize>()
}

#[inline(always)]
pub(crate) fn is_built_in<T: Scalar, const D: usize, Q: Query<T, D> + ?Sized>(query: &Q) -> bool {
    !is_dyn::<Q>() && query.is_built_in_query()
}

/// Whether these elements are built in. Like the next test, it is settled when it is compiled.
#[inline(always)]
pub(crate) fn are_built_in<T: Scalar, const D: usize>(elements: &[impl Element<T, D>]) -> bool {
    elements.first().is_none_or(|element| element.built_in_form().is_built_in())
}

#[inline(always)]
pub(crate) fn are_triangles<T: Scalar, const D: usize>(elements: &[impl Element<T, D>]) -> bool {
    elements.first().is_some_and(|element| matches!(element.built_in_form(), Form::Triangle(_)))
}

/// The triangle of an element whose type is known to have that form.
#[inline(always)]
pub(crate) fn as_triangle<T: Scalar, const D: usize>(
    element: &impl Element<T, D>,
) -> &Triangle<T, D> {
    let Form::Triangle(triangle) = element.built_in_form() else {
        unreachable!("a type has one form")
    };
    triangle
}

/// Whether a tree cannot tell any of the elements apart: they are one built-in shape, or a user's
/// elements with one box.
pub(crate) fn are_duplicates<'a, T: Scalar, const D: usize>(
    mut elements: impl Iterator<Item = &'a (impl Element<T, D> + 'a)>,
) -> bool {
    let Some(first) = elements.next() else { return true };
    let (form, bounds) = (first.built_in_form(), first.bounds());
    elements.all(|element| element.bounds() == bounds && element.built_in_form() == form)
}

/// [`Element::bounds`] of an element that has no NaN, which is quicker to find for a triangle.
#[inline(always)]
pub(crate) fn sound_bounds<T: Scalar, const D: usize>(element: &impl Element<T, D>) -> Aabb<T, D> {
    let Form::Triangle(triangle) = element.built_in_form() else { return element.bounds() };
    let [a, b, c] = triangle.vertices();
    let min: [T; D] = array::from_fn(|axis| lesser(lesser(a[axis], b[axis]), c[axis]));
    let max: [T; D] = array::from_fn(|axis| greater(greater(a[axis], b[axis]), c[axis]));
    Aabb::new(min, max)
}
