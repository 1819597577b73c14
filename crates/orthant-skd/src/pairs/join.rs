//! The paper's algorithm 5.4, descending both trees at once.
//!
//! Most of the work is in pairs of leaves. They are taken in batches: first all their boxes are
//! compared, with no branch that depends on the outcome, and then those that overlap are reported.
//!
//! The boxes of long elements stay large however far down they are. So a node whose boxes are far
//! smaller than the other's waits for it, and each long element of a leaf then searches by itself.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{Simd, dispatch};
use orthant_geom::Scalar;
use orthant_geom::internal::{parallel, prefetch, simd_level};

use super::PairTest;
use super::corridor::{may_be_thin, search_branch};
use crate::form::are_built_in;
use crate::kernels::{Cells, FIRST_COLUMN, LaneSet, Overlaps, Transform, size_range};
use crate::margin::Margin;
use crate::node::{LANES, Link};
use crate::source::Source;
use crate::{Element, SkdTree};

/// The top of a join is split into about this many pairs of nodes for threads to share. It is a
/// constant, so that the order of the results does not depend on the threads.
const TASKS: usize = 256;
/// A batch has about so many pairs of leaves. More would push each other out of the cache.
const LEAF_BATCH: usize = 256;
/// Boxes are far smaller than others by this factor, which is more than one level takes off them.
const FAR_SMALLER: f32 = 3.0;
/// In a matrix of a node against itself, each two lanes once, and each lane with itself.
const ABOVE_DIAGONAL: Cells = 0x0080_c0e0_f0f8_fcfe;
const DIAGONAL: Cells = 0x8040_2010_0804_0201;

/// A node of each tree.
type Links = (Link, Link);

pub(super) struct Join<'a, E, F, T, Test, const D: usize> {
    pub first: &'a SkdTree<E, T, D>,
    pub second: &'a SkdTree<F, T, D>,
    pub is_self: bool,
    pub test: Test,
}

/// The map between the frames of the last two nodes.
struct Bridge<const D: usize> {
    frames: (u32, u32),
    /// Whether it takes the first tree's boxes to the second's frame, rather than the reverse.
    moves_first: bool,
    transform: Transform<D>,
}

impl<E, F, T: Scalar, Test: PairTest<E, F, D>, const D: usize> Join<'_, E, F, T, Test, D>
where
    E: Element<T, D> + Sync,
    F: Element<T, D> + Sync,
{
    pub fn run(&self) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        self.run_into(&mut pairs);
        pairs
    }

    pub fn run_into(&self, pairs: &mut Vec<(u32, u32)>) {
        let Some(((first, _), (second, _))) =
            self.first.summary().root.zip(self.second.summary().root)
        else {
            return;
        };
        let mut tasks = vec![(first, second)];
        while (1..TASKS).contains(&tasks.len()) {
            tasks = self.work(&tasks, false, pairs);
        }
        let task_len = parallel::task_len(tasks.len(), 1);
        if task_len >= tasks.len() {
            self.work(&tasks, true, pairs);
            return;
        }
        let found = parallel::map(tasks.chunks(task_len), |tasks| {
            let mut pairs = Vec::new();
            self.work(tasks, true, &mut pairs);
            pairs
        });
        pairs.reserve(found.iter().map(Vec::len).sum());
        found.iter().for_each(|found| pairs.extend_from_slice(found));
    }

    /// Visits pairs of nodes, and returns the pairs below them unless it is to finish those too.
    fn work(&self, tasks: &[Links], finishes: bool, pairs: &mut Vec<(u32, u32)>) -> Vec<Links> {
        let (mut below, mut leaves, mut met) = (Vec::new(), Vec::new(), Vec::new());
        let (mut tasks, mut bridge) = (tasks.iter().copied(), self.bridge((0, 0)));
        dispatch!(simd_level(self.first.summary().vector_level), simd => loop {
            while leaves.len() < LEAF_BATCH
                && let Some(links) = below.pop_if(|_| finishes).or_else(|| tasks.next())
            {
                if links.0.is_leaf() && links.1.is_leaf() {
                    leaves.push(links);
                    continue;
                }
                let possible = self.overlaps(simd, links, &mut bridge).possible;
                match self.waiting(simd, links, &bridge) {
                    // It joins the batch, so that its pairs come in its turn.
                    (true, true) => leaves.push(links),
                    waits => {
                        let leaves = finishes.then_some(&mut leaves);
                        self.descend(links, waits, possible, &mut below, leaves);
                    }
                }
            }
            if leaves.is_empty() {
                break;
            }
            for &(links, overlaps) in self.sift(simd, &leaves, &mut bridge, &mut met) {
                if Test::SEARCHES_ALONG && links.0.is_leaf() != links.1.is_leaf() {
                    self.search_along(links, overlaps, pairs);
                } else {
                    self.report(links, overlaps, pairs);
                }
            }
            leaves.clear();
        });
        below
    }

    #[inline(always)]
    fn fetch(&self, links: Links) {
        prefetch(self.first.node(links.0));
        prefetch(self.second.node(links.1));
    }

    /// Between the two trees' boxes.
    fn margin(&self) -> Margin {
        let is_exact = are_built_in(self.first.elements()) && are_built_in(self.second.elements());
        match is_exact && !Test::BOXES_SUFFICE {
            true => Margin::NONE,
            false => self.first.summary().margin.plus(self.second.summary().margin),
        }
    }

    fn bridge(&self, frames: (u32, u32)) -> Bridge<D> {
        let (first, second) = (self.first.frame(frames.0), self.second.frame(frames.1));
        let moves_first = first.scale > second.scale;
        let (from, to) = if moves_first { (first, second) } else { (second, first) };
        Bridge { frames, moves_first, transform: Transform::new(from, to, self.margin()) }
    }

    /// A row for each lane of the first node, and a column for each of the second.
    #[inline(always)]
    fn overlaps<S: Simd>(&self, simd: S, links: Links, bridge: &mut Bridge<D>) -> Overlaps {
        let (first, second) = (self.first.node(links.0), self.second.node(links.1));
        if bridge.frames != (first.frame, second.frame) {
            *bridge = self.bridge((first.frame, second.frame));
        }
        let (fixed, moved) = if bridge.moves_first { (second, first) } else { (first, second) };
        let mut overlaps = bridge.transform.overlaps(simd, &fixed.boxes, &moved.boxes);
        if bridge.moves_first {
            overlaps = overlaps.transposed();
        }
        if self.is_self && links.0 == links.1 {
            overlaps.possible &= ABOVE_DIAGONAL | if links.0.is_leaf() { 0 } else { DIAGONAL };
        }
        overlaps
    }

    /// Which of two nodes that are not both leaves stays whole while the other descends. Both do, if
    /// one is a leaf whose elements are to search the other.
    #[inline(always)]
    fn waiting<S: Simd>(&self, simd: S, links: Links, bridge: &Bridge<D>) -> (bool, bool) {
        let mut first = size_range(simd, &self.first.node(links.0).boxes);
        let mut second = size_range(simd, &self.second.node(links.1).boxes);
        let moved = if bridge.moves_first { &mut first } else { &mut second };
        *moved = [moved[0] * bridge.transform.ratio, moved[1] * bridge.transform.ratio];
        let searches = (
            Test::SEARCHES_ALONG && may_be_thin(self.first.elements()),
            Test::SEARCHES_ALONG && may_be_thin(self.second.elements()),
        );
        let compare = |a: f32, b: f32| (a * FAR_SMALLER < b, b * FAR_SMALLER < a);
        let is_smaller = match compare(first[1], second[1]) {
            // A few long elements among small ones enlarge some of a node's boxes, but not all.
            // A leaf goes by its largest, as each of its elements would search by itself.
            (false, false) if searches.0 || searches.1 => compare(
                first[usize::from(links.0.is_leaf())],
                second[usize::from(links.1.is_leaf())],
            ),
            by_largest => by_largest,
        };
        (
            links.0.is_leaf() || (is_smaller.0 && (!links.1.is_leaf() || searches.1)),
            links.1.is_leaf() || (is_smaller.1 && (!links.0.is_leaf() || searches.0)),
        )
    }

    /// Adds the pairs below two nodes, of which one may wait. Those of two leaves may go apart.
    #[inline(always)]
    fn descend(
        &self,
        links: Links,
        waits: (bool, bool),
        mut possible: Cells,
        below: &mut Vec<Links>,
        mut leaves: Option<&mut Vec<Links>>,
    ) {
        if waits.0 {
            possible = any_row(possible);
        } else if waits.1 {
            possible = any_column(possible);
        }
        let (first, second) = (self.first.node(links.0), self.second.node(links.1));
        for cell in LaneSet(possible) {
            let ours = if waits.0 { links.0 } else { first.child(cell / LANES) };
            let theirs = if waits.1 { links.1 } else { second.child(cell % LANES) };
            if !self.test.may_pass(ours, theirs) {
                continue;
            }
            self.fetch((ours, theirs));
            match &mut leaves {
                Some(leaves) if ours.is_leaf() && theirs.is_leaf() => leaves.push((ours, theirs)),
                _ => below.push((ours, theirs)),
            }
        }
    }

    /// The pairs of leaves in which any boxes may meet, kept in `room`.
    #[inline(always)]
    fn sift<'a, S: Simd>(
        &self,
        simd: S,
        leaves: &[Links],
        bridge: &mut Bridge<D>,
        room: &'a mut Vec<(Links, Overlaps)>,
    ) -> &'a [(Links, Overlaps)] {
        room.resize(leaves.len(), Default::default());
        let mut len = 0;
        for &links in leaves {
            let overlaps = self.overlaps(simd, links, bridge);
            room[len] = (links, overlaps);
            len += usize::from(overlaps.possible != 0);
        }
        &room[..len]
    }

    /// Adds the pairs of two leaves' elements that pass the test.
    #[inline(always)]
    fn report(&self, links: Links, overlaps: Overlaps, pairs: &mut Vec<(u32, u32)>) {
        let mut found = overlaps.possible;
        let settled = if Test::BOXES_SUFFICE { overlaps.certain } else { 0 };
        for cell in LaneSet(found & !settled) {
            let ours = &self.first.elements()[self.first.slot(links.0, cell / LANES)];
            let theirs = &self.second.elements()[self.second.slot(links.1, cell % LANES)];
            found ^= u64::from(!self.test.passes(ours, theirs)) << cell;
        }
        let (first, second) = (self.first.node(links.0), self.second.node(links.1));
        let mut cells = LaneSet(found);
        pairs.extend((0..found.count_ones()).map(|_| {
            let cell = cells.next().unwrap_or(0);
            self.pair(first.entries[cell / LANES], second.entries[cell % LANES])
        }));
    }

    /// Adds the pairs between a leaf and a branch, either way round, that pass the test.
    #[inline(never)]
    fn search_along(&self, links: Links, overlaps: Overlaps, pairs: &mut Vec<(u32, u32)>) {
        let (first, second, margin) = (self.first, self.second, self.margin());
        let mut test = |(a, ours): (u32, &E), (b, theirs): (u32, &F)| {
            pairs.extend(self.test.passes(ours, theirs).then(|| self.pair(a, b)));
        };
        if links.0.is_leaf() {
            let lanes = LaneSet(any_row(overlaps.transposed().possible));
            search_branch((first, links.0), lanes, (second, links.1), margin, test);
        } else {
            let lanes = LaneSet(any_row(overlaps.possible));
            search_branch((second, links.1), lanes, (first, links.0), margin, |b, a| test(a, b));
        }
    }

    #[inline(always)]
    fn pair(&self, a: u32, b: u32) -> (u32, u32) {
        if self.is_self { (a.min(b), a.max(b)) } else { (a, b) }
    }
}

/// The first row, with a cell for each column that has any.
#[inline(always)]
fn any_row(cells: Cells) -> Cells {
    [32, 16, 8].iter().fold(cells, |rows, shift| rows | rows >> shift) & 0xff
}

/// The first column, with a cell for each row that has any.
#[inline(always)]
fn any_column(cells: Cells) -> Cells {
    [4, 2, 1].iter().fold(cells, |columns, shift| columns | columns >> shift) & FIRST_COLUMN
}
