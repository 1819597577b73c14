//! Every leaf in a region, depth first: the paper's algorithms 5.2 and 5.3.

use alloc::vec::Vec;
use core::iter;

use fearless_simd::{Simd, dispatch};
use orthant_geom::Scalar;
use orthant_geom::internal::{prefetch, simd_level};

use super::region::{Probe, Region};
use crate::Element;
use crate::kernels::LaneSet;
use crate::margin::{Margin, safety_box};
use crate::node::{LANES, Link, MAX_HEIGHT};
use crate::source::{Source, Summary};

/// A search that can stop after any leaf.
struct Walk<T, const D: usize> {
    region: Region<T, D>,
    margin: Margin,
    /// The region in the frame of the last node.
    probe: Probe<D>,
    frame: Option<u32>,
    pending: [Link; MAX_HEIGHT * LANES],
    pending_len: usize,
}

/// The elements of a leaf that a region may admit.
#[derive(Clone, Copy, Default)]
struct Catch {
    leaf: Link,
    possible: LaneSet,
    certain: LaneSet,
}

impl<T: Scalar, const D: usize> Walk<T, D> {
    #[inline(always)]
    fn new(root: Option<Link>, region: Region<T, D>, margin: Margin) -> Self {
        let mut pending = [Link::default(); MAX_HEIGHT * LANES];
        pending[0] = root.unwrap_or_default();
        let pending_len = root.iter().len();
        Self { region, margin, probe: Probe::Nothing, frame: None, pending, pending_len }
    }

    #[inline(always)]
    fn next_leaf<S: Simd>(&mut self, simd: S, tree: &mut impl Source<T, D>) -> Option<Catch> {
        loop {
            self.pending_len = self.pending_len.checked_sub(1)?;
            let link = self.pending[self.pending_len];
            tree.open(link);
            let node = tree.node(link);
            if self.frame != Some(node.frame) {
                self.probe = self.region.in_frame(tree.frame(node.frame), self.margin);
                self.frame = Some(node.frame);
            }
            let possible = self.probe.possible(simd, &node.boxes);
            if link.is_leaf() {
                return Some(Catch {
                    leaf: link,
                    possible,
                    certain: self.probe.certain(simd, &node.boxes),
                });
            }
            for lane in possible {
                prefetch(tree.node(node.child(lane)));
                self.pending[self.pending_len] = node.child(lane);
                self.pending_len += 1;
            }
        }
    }

    /// The next leaf with any element to offer.
    fn next_catch(&mut self, tree: &mut impl Source<T, D>) -> Option<Catch> {
        dispatch!(simd_level(tree.summary().vector_level), simd => loop {
            let catch = self.next_leaf(simd, tree)?;
            if catch.possible.0 != 0 {
                break Some(catch);
            }
        })
    }
}

/// What `answer` makes of each element whose box, grown by the margin, the region may admit, given
/// its id and whether it is certain to be admitted.
#[inline]
pub(crate) fn answers<T: Scalar, const D: usize, Tree: Source<T, D>, R>(
    tree: Tree,
    region: Region<T, D>,
    margin: Margin,
    answer: impl FnMut(u32, &Tree::Element, bool) -> Option<R>,
) -> impl Iterator<Item = R> {
    answers_under(tree.summary().root.map(|(root, _)| root), tree, region, margin, answer)
}

/// The [`answers`] in a subtree.
#[inline]
pub(crate) fn answers_under<T: Scalar, const D: usize, Tree: Source<T, D>, R>(
    root: Option<Link>,
    mut tree: Tree,
    region: Region<T, D>,
    margin: Margin,
    mut answer: impl FnMut(u32, &Tree::Element, bool) -> Option<R>,
) -> impl Iterator<Item = R> {
    let (mut walk, mut catch) = (Walk::new(root, region, margin), Catch::default());
    iter::from_fn(move || {
        loop {
            let Some(lane) = catch.possible.next() else {
                catch = walk.next_catch(&mut tree)?;
                continue;
            };
            let element = &tree.elements()[tree.slot(catch.leaf, lane)];
            let found =
                answer(tree.node(catch.leaf).entries[lane], element, catch.certain.has(lane));
            if found.is_some() {
                return found;
            }
        }
    })
}

/// The ids of the elements that the region may admit and that pass a test of their own.
#[inline]
pub(crate) fn passing<T: Scalar, const D: usize, Tree: Source<T, D>>(
    tree: Tree,
    region: Region<T, D>,
    margin: Margin,
    test: impl Fn(&Tree::Element) -> bool,
) -> impl Iterator<Item = u32> {
    answers(tree, region, margin, move |id, element, _| test(element).then_some(id))
}

/// The ids of the elements whose safety boxes the region admits.
#[inline]
pub(crate) fn admitted<T: Scalar, const D: usize>(
    tree: impl Source<T, D, Element: Element<T, D>>,
    region: Region<T, D>,
) -> impl Iterator<Item = u32> {
    let Summary { epsilon, margin, .. } = *tree.summary();
    answers(tree, region, margin, move |id, element, is_certain| {
        (is_certain || region.admits(&safety_box(element, epsilon))).then_some(id)
    })
}

/// Appends what [`admitted`] yields, without leaving the vector code between leaves.
pub(crate) fn admitted_into<T: Scalar, const D: usize>(
    mut tree: impl Source<T, D, Element: Element<T, D>>,
    region: Region<T, D>,
    ids: &mut Vec<u32>,
) {
    let Summary { root, epsilon, margin, .. } = *tree.summary();
    let mut walk = Walk::new(root.map(|(root, _)| root), region, margin);
    dispatch!(simd_level(tree.summary().vector_level), simd => {
        while let Some(Catch { leaf, mut possible, certain }) = walk.next_leaf(simd, &mut tree) {
            for lane in LaneSet(possible.0 & !certain.0) {
                if !region.admits(&safety_box(&tree.elements()[tree.slot(leaf, lane)], epsilon)) {
                    possible.0 ^= 1 << lane;
                }
            }
            let len = ids.len() + possible.0.count_ones() as usize;
            ids.extend_from_slice(&possible.gather(simd, &tree.node(leaf).entries));
            ids.truncate(len);
        }
    });
}
