//! Searching along long, thin elements, which fill little of their boxes.

use orthant_geom::Scalar;

use crate::built_in::corners;
use crate::form::Form;
use crate::geometry::path::Path;
use crate::geometry::{Coords, dot, greater, lesser, magnitude, minus, plus, widen};
use crate::kernels::LaneSet;
use crate::margin::Margin;
use crate::node::Link;
use crate::search::region::Region;
use crate::search::walk;
use crate::source::Source;
use crate::{Element, SkdTree};

/// A triangle that is this many times as long as it is wide is a sliver. A wider one fills about as
/// much of its box as of a corridor, and a box is the quicker test.
const SLIVER: f64 = 8.0;

/// Whether elements of this type can be long and thin.
#[inline(always)]
pub(super) fn may_be_thin<T: Scalar, const D: usize>(elements: &[impl Element<T, D>]) -> bool {
    elements
        .first()
        .is_some_and(|it| matches!(it.built_in_form(), Form::Segment(_) | Form::Triangle(_)))
}

/// Visits the elements in some lanes of a leaf, each with all that it may meet under a branch. Each
/// element comes with its id.
pub(super) fn search_branch<E: Element<T, D>, F, T: Scalar, const D: usize>(
    (ours, leaf): (&SkdTree<E, T, D>, Link),
    lanes: LaneSet,
    (theirs, branch): (&SkdTree<F, T, D>, Link),
    margin: Margin,
    mut visit: impl FnMut((u32, &E), (u32, &F)),
) {
    for lane in lanes {
        let own = (ours.node(leaf).entries[lane], &ours.elements()[ours.slot(leaf, lane)]);
        let (region, width) = corridor(own.1);
        let margin = margin.plus(Margin { least: 0.0, most: width });
        for id in walk::answers_under(Some(branch), theirs, region, margin, |id, _, _| Some(id)) {
            visit(own, (id, &theirs[id]));
        }
    }
}

/// A region, and how far beyond it along any axis the element may reach.
fn corridor<T: Scalar, const D: usize>(element: &impl Element<T, D>) -> (Region<T, D>, f64) {
    let spine = match element.built_in_form() {
        Form::Segment(segment) => Some(([segment.start(), segment.end()].map(widen), 0.0)),
        Form::Triangle(triangle) => sliver_spine(corners(triangle)),
        _ => None,
    };
    match spine {
        Some(([start, end], width)) => (Region::Path(Path::segment(start, end)), width),
        None => (Region::meeting(&element.bounds()), 0.0),
    }
}

/// A sliver's longest edge, and a bound on the step from there to the third vertex.
fn sliver_spine<const D: usize>([a, b, c]: [Coords<D>; 3]) -> Option<([Coords<D>; 2], f64)> {
    let length = |[start, end, _]: &[&Coords<D>; 3]| magnitude(&minus(end, start));
    let turns = [[&a, &b, &c], [&b, &c, &a], [&c, &a, &b]].into_iter();
    let [start, end, third] = turns.max_by(|one, other| length(one).total_cmp(&length(other)))?;
    let (edge, to_third) = (minus(end, start), minus(third, start));
    // Any point of the edge gives a bound. An edge of no length gives NaN, which becomes 0.
    let along = lesser(1.0, greater(0.0, dot(&to_third, &edge) / dot(&edge, &edge)));
    let step = plus(&to_third, -along, &edge);
    let width = magnitude(&step) + 8.0 * f64::EPSILON * magnitude(&edge) + f64::MIN_POSITIVE;
    (width * SLIVER < magnitude(&edge)).then_some(([*start, *end], width))
}
