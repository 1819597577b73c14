//! The first hit of a ray or a segment.

use fearless_simd::{Simd, f32x8};
use orthant_geom::Scalar;

use super::ordered::search;
use super::quest::Quest;
use super::{Reached, Scored};
use crate::built_in::corners;
use crate::form::Form;
use crate::frame::Frame;
use crate::geometry::path::Path;
use crate::kernels::Slabs;
use crate::margin::Margin;
use crate::node::Boxes;
use crate::source::Source;
use crate::{Element, Hit, HitBy, Trace};

/// A bound on where a path truly enters the box of an element whose computed parameter is `t`.
#[inline(always)]
pub(super) fn parameter_reach<T: Scalar>(t: T) -> f64 {
    (t + T::min_positive_value()).into() * (1.0 + 8.0 * T::epsilon().into())
}

#[inline]
pub(crate) fn first_hit<T: Scalar, const D: usize, P: Trace<T, D>>(
    mut tree: impl Source<T, D, Element: Element<T, D> + HitBy<T, P>>,
    trace: &P,
) -> Option<Hit<T>> {
    let (path, margin) = (trace.path()?, Margin::for_answers(&tree, true).most);
    let mut quest = FirstHit { trace, path, margin, best: Scored::bar(T::from_f64(path.end())) };
    search(&mut tree, &mut quest);
    quest.best.is_element().then_some(Hit { id: quest.best.element.id, t: quest.best.score })
}

struct FirstHit<'a, T, P, const D: usize> {
    trace: &'a P,
    path: Path<D>,
    margin: f64,
    best: Scored<T>,
}

impl<T: Scalar, P, E: Element<T, D> + HitBy<T, P>, const D: usize> Quest<E, D>
    for FirstHit<'_, T, P, D>
{
    type Local = Slabs<D>;

    const LOOKAHEAD: usize = 3;

    #[inline(always)]
    fn in_frame(&self, frame: &Frame<D>) -> Slabs<D> {
        Slabs::new(frame, &self.path, self.margin)
    }

    #[inline(always)]
    fn keys<S: Simd>(simd: S, slabs: &Slabs<D>, boxes: &Boxes<D>) -> f32x8<S> {
        slabs.entries(simd, boxes)
    }

    #[inline(always)]
    fn limit(&self, slabs: &Slabs<D>) -> f32 {
        slabs.limit(parameter_reach(self.best.score))
    }

    #[inline(always)]
    fn offer(&mut self, reached: Reached, element: &E) {
        let t = match element.built_in_form() {
            // The same as `hit_by`, without checking again that both are finite.
            Form::Triangle(triangle) => self.path.hit_simplex(&corners(triangle)).map(T::from_f64),
            _ => element.hit_by(self.trace),
        };
        let hit = t.map(|score| Scored { score, element: reached });
        self.best = hit.filter(|hit| hit.beats(&self.best)).unwrap_or(self.best);
    }

    /// Duplicates of a built-in shape are all hit at once, so only the least can win.
    fn wants_duplicates(&mut self, least: Reached, element: &E) -> bool {
        self.offer(least, element);
        !element.built_in_form().is_built_in()
    }
}
