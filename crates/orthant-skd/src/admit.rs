//! The checks that an element passes before a tree holds it.

use orthant_geom::{Aabb, Cause, Error, Item, Point, Scalar};

use crate::Element;
use crate::form::{Form, sound_bounds};
use crate::geometry::Extent;

/// Searches keep boxes on the stack, and a tree prunes nothing long before this.
const MAX_DIMENSION: usize = 256;

/// The box of an element that a tree can hold.
#[inline(always)]
pub(crate) fn checked_bounds<T: Scalar, const D: usize>(
    element: &impl Element<T, D>,
) -> Result<Aabb<T, D>, Cause> {
    const { assert!(0 < D && D <= MAX_DIMENSION, "a tree has from 1 to 256 dimensions") };
    // One test with no branch passes a sound triangle. Any other goes on, to have its fault named.
    if let Form::Triangle(triangle) = element.built_in_form() {
        let coords = triangle.vertices().map(Point::coords);
        if coords.as_flattened().iter().fold(true, |all, it| all & (it.abs() <= T::MAX_COORDINATE))
        {
            return Ok(sound_bounds(element));
        }
    }
    element.check()?;
    let bounds = element.bounds();
    bounds.min().validate()?;
    bounds.max().validate()?;
    Ok(bounds)
}

/// The box of all the elements, or what is wrong with the first that a tree cannot hold.
pub(crate) fn check_all<T: Scalar, const D: usize>(
    elements: &[impl Element<T, D>],
) -> Result<Extent<D>, Error> {
    elements.iter().enumerate().try_fold(Extent::EMPTY, |all, (index, element)| {
        let bounds = checked_bounds(element).map_err(|it| Error::new(Item::Element(index), it))?;
        Ok(all.with(&Extent::of(&bounds)))
    })
}
