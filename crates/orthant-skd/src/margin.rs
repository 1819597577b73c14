//! Safety boxes, which are not stored: nodes hold the elements' own boxes, and a search that needs
//! ε widens its query instead.
//!
//! Candidates need it, and so does any test that a user wrote, which may round or have a tolerance.
//! Final answers among built-in shapes do not, so they cost the same whatever ε is.

use orthant_geom::{Aabb, Scalar};

use crate::Element;
use crate::form::{are_built_in, sound_bounds};
use crate::geometry::{Extent, lesser};
use crate::source::Source;

#[inline(always)]
pub(crate) fn safety_box<T: Scalar, const D: usize>(
    element: &impl Element<T, D>,
    epsilon: T,
) -> Aabb<T, D> {
    sound_bounds(element).grown(epsilon)
}

/// How far the boxes that a search is about reach beyond those in the nodes, on every side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margin {
    /// A box that passes a test when grown by this is sure to pass.
    pub least: f64,
    /// One that fails when grown by this is sure to fail.
    pub most: f64,
}

impl Margin {
    pub const NONE: Self = Self { least: 0.0, most: 0.0 };

    /// The margin of safety boxes within `bounds`. Their sides are rounded to `T`. That moves a side by
    /// no more than a rounding of the largest, and by no more than ε, since the side that it grew
    /// from is a `T` too.
    pub fn of_safety_boxes<T: Scalar, const D: usize>(epsilon: T, bounds: &Aabb<T, D>) -> Self {
        let epsilon: f64 = epsilon.into();
        let rounding = 2.0 * T::epsilon().into() * Extent::of(bounds).magnitude();
        Self { least: epsilon, most: epsilon + lesser(epsilon, rounding) }
    }

    /// What a tree's final answers need, given whether the other party to each test is built in.
    #[inline(always)]
    pub fn for_answers<T: Scalar, const D: usize>(
        tree: &impl Source<T, D, Element: Element<T, D>>,
        is_other_built_in: bool,
    ) -> Self {
        let is_exact = is_other_built_in && are_built_in(tree.elements());
        if is_exact { Self::NONE } else { tree.summary().margin }
    }

    /// The margin between two boxes that each have one.
    pub fn plus(self, other: Self) -> Self {
        Self { least: self.least + other.least, most: self.most + other.most }
    }
}
