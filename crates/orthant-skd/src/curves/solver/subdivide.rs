//! Halving two pieces until they are proved apart, proved to meet at most once, or so nearly
//! parallel that the gap between them can be followed instead.

use alloc::vec::Vec;

use orthant_geom::{Error, Vector};

use super::linear::across;
use super::{MAX_STEPS, Pair, Zone};
use crate::curves::cell::{Cell, GOLDEN_SECTION};
use crate::curves::map::{Map, Window, ends};

/// Pieces whose directions all lie within this many radians are not halved further. Less would
/// prove more crossings single, and cut shared stretches finer.
const SHALLOW: f64 = 1.0 / 32.0;
/// A piece at a cusp or a pole is flat once its slack is this share of its size.
const FLAT: f64 = 1.0 / 8.0;
/// An arm shorter than this many ε has no direction to rely on.
const LEAST_ARM: f64 = 512.0;
/// Pieces that part by less than this many ε over their length may lie on each other.
const LEAST_PARTING: f64 = 8.0;
/// The cosine of the most that a derivative may turn in a window where each point has one nearest.
const STEADY: f64 = 0.9;
/// The further places at which that is tested, if the bounds leave a surface's directions open. It
/// may be at a pole, or be a long strip that is flat for its length but folded across.
const SCATTERED_PLACES: usize = 16;

enum Next {
    HalveSpan,
    HalveCell,
    Track(Window),
}

impl<const D: usize> Pair<'_, D> {
    /// Appends the zones of a `span` of the curve on a `cell` of the target, trimmed or not.
    pub(super) fn subdivide(
        &self,
        span: &Cell<D>,
        cell: &Cell<D>,
        zones: &mut Vec<Zone>,
    ) -> Result<(), Error> {
        let gap = self.precision.gap;
        let mut pending = Vec::new();
        let mut current = (!are_apart(span, cell, gap)).then_some((*span, *cell));
        let mut steps = 0..MAX_STEPS;
        while steps.next().is_some() {
            let Some((span, cell)) = current else { return Ok(()) };
            let next = match meet_at_most_once(&span, &cell, gap) {
                true => self.solve(&span, &cell, zones)?,
                false => Some(self.plan(&span, &cell)?),
            };
            let are_near = |(span, cell): &(Cell<D>, Cell<D>)| !are_apart(span, cell, gap);
            match next {
                Some(Next::HalveSpan) => {
                    let halves = span.halves(self.curve)?.map(|half| (half, cell));
                    pending.extend(halves.into_iter().filter(are_near));
                }
                Some(Next::HalveCell) => {
                    let halves = cell.halves(self.target)?.map(|half| (span, half));
                    pending.extend(halves.into_iter().filter(are_near));
                }
                Some(Next::Track(window)) => self.track(&span, window, &mut steps, zones)?,
                None => {}
            }
            current = pending.pop();
        }
        current.map_or(Ok(()), |(span, _)| Err(self.no_convergence(span.window.center().x())))
    }

    /// Finds the one root that two pieces may have. Failing to is no proof that there is none.
    fn solve(
        &self,
        span: &Cell<D>,
        cell: &Cell<D>,
        zones: &mut Vec<Zone>,
    ) -> Result<Option<Next>, Error> {
        let (t, at) = (span.window.center().x(), cell.window.center().coords());
        let descent = self.converge((t, ends(span.window)), (at, cell.window))?;
        let (root, window) = (descent.contact, cell.window);
        Ok(if descent.has_converged && root.distance <= self.precision.gap {
            zones.push(Zone { id: self.id, start: root.t, end: root.t, window, root: Some(root) });
            None
        } else if span.slack() + cell.slack() <= self.precision.gap {
            Some(Next::Track(window))
        } else {
            Some(halve(span.slack() >= cell.slack()))
        })
    }

    /// What to do with two pieces that may meet more than once.
    fn plan(&self, span: &Cell<D>, cell: &Cell<D>) -> Result<Next, Error> {
        let gap = self.precision.gap;
        if let Some((ours, theirs)) = spread(span, gap).zip(spread(cell, gap)) {
            let angle = across(span.arms[0], cell.arms).length() / span.arms[0].length();
            if angle + ours + theirs > SHALLOW && ours + theirs > 0.0 {
                return Ok(halve(ours >= theirs));
            }
        }
        let is_speck = |piece: &Cell<D>| piece.size() + 2.0 * piece.slack() <= gap;
        let is_flat = |piece: &Cell<D>| piece.slack() <= FLAT * piece.size() || is_speck(piece);
        match (is_flat(span), is_flat(cell)) {
            (true, true) => {}
            (false, false) => return Ok(halve(span.slack() >= cell.slack())),
            (is_span_flat, _) => return Ok(halve(!is_span_flat)),
        }
        if is_speck(cell) {
            return Ok(Next::Track(cell.window));
        }
        // With the neighbours, the nearest point seldom runs into the window's side, where the gap
        // has a kink that takes many steps to find.
        let window = cell.surroundings(self.target.domain());
        let is_long = span.size() > cell.size().max(LEAST_ARM * gap);
        Ok(if is_long || !is_steady(self.curve, span, span.window, gap)? {
            Next::HalveSpan
        } else if !is_steady(self.target, cell, window, gap)? {
            Next::HalveCell
        } else {
            Next::Track(window)
        })
    }
}

fn halve(is_span: bool) -> Next {
    if is_span { Next::HalveSpan } else { Next::HalveCell }
}

/// Whether the safety cylinders are more than `gap` apart along some direction. Any direction gives
/// a sound answer, however it was rounded.
fn are_apart<const D: usize>(span: &Cell<D>, cell: &Cell<D>, gap: f64) -> bool {
    let (offset, reach) = (span.center - cell.center, span.slack() + cell.slack() + gap);
    let ([a, none], [b, c]) = (span.arms, cell.arms);
    let separates = |arms: &[Vector<f64, D>; 2]| {
        let normal = across(offset, *arms);
        let shadows: f64 = [a, b, c].iter().map(|arm| arm.dot(normal).abs()).sum();
        offset.dot(normal).abs() - shadows > reach * normal.length()
    };
    let for_curves = [[b, c], [a, none], [none, none]];
    for_curves.iter().any(separates)
        || (D > 2 && separates(&[a, b]))
        || (cell.rank() == 2 && [[a, c], [b, none], [c, none]].iter().any(separates))
}

/// Whether the arms stay independent however they sway. Two roots would be joined by a step that
/// some mean of the derivatives takes to zero, so there is then at most one.
fn meet_at_most_once<const D: usize>(span: &Cell<D>, cell: &Cell<D>, gap: f64) -> bool {
    let (arms, sway) =
        ([span.arms[0], cell.arms[0], cell.arms[1]], [span.sway[0], cell.sway[0], cell.sway[1]]);
    let mut strain = 0.0;
    (0..=cell.rank()).all(|i| {
        let height = across(arms[i], [arms[(i + 1) % 3], arms[(i + 2) % 3]]).length();
        strain += sway[i] / height;
        height > LEAST_PARTING * gap && strain < 0.5
    })
}

/// How far, in radians, a piece's direction may be from that at its centre. `None` if a derivative
/// may vanish in it, as halving would then never narrow that.
fn spread<const D: usize>(piece: &Cell<D>, gap: f64) -> Option<f64> {
    let of_arm = |axis: usize| {
        let height = across(piece.arms[axis], [piece.arms[1 - axis], Vector::default()]).length();
        (height > LEAST_ARM * gap && piece.sway[axis] < 0.5 * height)
            .then(|| piece.sway[axis] / height)
    };
    (0..piece.rank()).map(of_arm).sum()
}

/// Whether the derivatives in a window about a piece keep their directions, where they have any.
fn is_steady<const D: usize>(
    map: &dyn Map<D>,
    piece: &Cell<D>,
    window: Window,
    gap: f64,
) -> Result<bool, Error> {
    let is_open = piece.rank() == 2 && spread(piece, gap).is_none();
    let scattered = (2..).take(if is_open { SCATTERED_PLACES } else { 0 }).map(|step: u32| {
        (window.min() + window.size() * (f64::from(step * step) * GOLDEN_SECTION % 1.0)).coords()
    });
    for at in piece.test_places(window).chain(scattered) {
        let derivatives = map.jet(at)?.derivatives;
        let has_turned = |axis: usize| {
            let (arm, there) =
                (piece.arms[axis], derivatives[axis] * (0.5 * piece.window.size()[axis]));
            there.length() > gap && arm.dot(there) <= STEADY * arm.length() * there.length()
        };
        if has_turned(0) || has_turned(1) {
            return Ok(false);
        }
    }
    Ok(true)
}
