//! Tree against tree, and a tree against itself: the paper's algorithm 5.4, descending both at once.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{Simd, dispatch};
use orthant_geom::Scalar;
use orthant_geom::internal::{parallel, prefetch, simd_level};

use crate::kernels::{Lanes, Transform};
use crate::node::{Boxes, LANES, Link, Source, safety_box};
use crate::{Element, Meets, SkdTree};

/// The top of a join is split into about this many pairs of nodes for threads to share. It is a
/// constant, so that the order of the results does not depend on the threads.
const TASKS: usize = 256;
/// In a matrix of overlaps, the first lane of each row.
const FIRST_COLUMN: u64 = 0x0101_0101_0101_0101;
/// In a matrix of a node against itself, each two lanes once, and each lane with itself.
const ABOVE_DIAGONAL: u64 = 0x0080_c0e0_f0f8_fcfe;
const DIAGONAL: u64 = 0x8040_2010_0804_0201;

/// # Pairs
///
/// The order of the pairs is unspecified, but the same on every run. With the `rayon` feature they
/// are found on the current thread pool.
impl<E: Element<T, D> + Sync, T: Scalar, const D: usize> SkdTree<E, T, D> {
    /// The ids, here and in `other`, of every two elements whose safety boxes meet.
    pub fn candidate_pairs<F: Element<T, D> + Sync>(
        &self,
        other: &SkdTree<F, T, D>,
    ) -> Vec<(u32, u32)> {
        Join { first: self, second: other, is_self: false, test: boxes_meet(self, other) }.run()
    }

    /// The ids, here and in `other`, of every two elements that have a point in common.
    ///
    /// ```
    /// use orthant_geom::{Circle, Segment};
    /// use orthant_skd::SkdTree;
    ///
    /// let roads = SkdTree::new([Segment::new([0.0, 0.0], [9.0, 9.0])])?;
    /// let ponds = SkdTree::new([Circle::new([8.0, 1.0], 1.0), Circle::new([5.0, 4.0], 1.0)])?;
    /// assert_eq!(roads.candidate_pairs(&ponds).len(), 2);
    /// assert_eq!(roads.intersecting_pairs(&ponds), [(0, 1)]);
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    pub fn intersecting_pairs<F: Element<T, D> + Sync>(
        &self,
        other: &SkdTree<F, T, D>,
    ) -> Vec<(u32, u32)>
    where
        E: Meets<F>,
    {
        let test = |ours: &E, theirs: &F, _| ours.meets(theirs);
        Join { first: self, second: other, is_self: false, test }.run()
    }

    /// The ids, lower first, of every two of this tree's elements whose safety boxes meet.
    pub fn self_candidate_pairs(&self) -> Vec<(u32, u32)> {
        Join { first: self, second: self, is_self: true, test: boxes_meet(self, self) }.run()
    }

    /// The ids, lower first, of every two of this tree's elements that have a point in common.
    pub fn self_intersecting_pairs(&self) -> Vec<(u32, u32)>
    where
        E: Meets<E>,
    {
        self.self_pairs_where(E::meets)
    }

    /// The pairs of this tree's elements that pass a test which only those that meet can pass.
    pub(crate) fn self_pairs_where(&self, test: impl Fn(&E, &E) -> bool + Sync) -> Vec<(u32, u32)> {
        Join { first: self, second: self, is_self: true, test: |a: &E, b: &E, _| test(a, b) }.run()
    }
}

fn boxes_meet<E: Element<T, D>, F: Element<T, D>, T: Scalar, const D: usize>(
    first: &SkdTree<E, T, D>,
    second: &SkdTree<F, T, D>,
) -> impl Fn(&E, &F, bool) -> bool + Sync {
    let (ours, theirs) = (first.epsilon(), second.epsilon());
    move |a, b, is_certain| is_certain || safety_box(a, ours).intersects(&safety_box(b, theirs))
}

struct Join<'a, E, F, T, Test, const D: usize> {
    first: &'a SkdTree<E, T, D>,
    second: &'a SkdTree<F, T, D>,
    is_self: bool,
    /// Takes two elements whose safety boxes may meet, and whether they certainly do.
    test: Test,
}

/// The map between the frames of the last two nodes.
struct Bridge<const D: usize> {
    frames: (u32, u32),
    /// Whether it takes the first tree's boxes to the second's frame, rather than the reverse.
    moves_first: bool,
    transform: Transform<D>,
}

impl<const D: usize> Bridge<D> {
    /// A row for each of the first boxes. With `outwards` at 1 it has all that may meet, and at -1
    /// only those that must.
    #[inline(always)]
    fn overlaps<S: Simd>(
        &self,
        simd: S,
        first: &Boxes<D>,
        second: &Boxes<D>,
        outwards: f32,
    ) -> u64 {
        match self.moves_first {
            true => self.transform.apply(simd, first, outwards).overlaps(simd, second),
            false => first.overlaps(simd, &self.transform.apply(simd, second, outwards)),
        }
    }
}

impl<E: Sync, F: Sync, T: Scalar, Test: Fn(&E, &F, bool) -> bool + Sync, const D: usize>
    Join<'_, E, F, T, Test, D>
{
    fn run(&self) -> Vec<(u32, u32)> {
        let Some(((first, _), (second, _))) =
            self.first.summary().root.zip(self.second.summary().root)
        else {
            return Vec::new();
        };
        let (mut tasks, mut pairs) = (vec![(first, second)], Vec::new());
        while (1..TASKS).contains(&tasks.len()) {
            tasks = self.work(&tasks, false, &mut pairs);
        }
        let mut found = parallel::map(tasks.chunks(parallel::task_len(tasks.len(), 1)), |tasks| {
            let mut pairs = Vec::new();
            self.work(tasks, true, &mut pairs);
            pairs
        });
        found.push(pairs);
        let total: usize = found.iter().map(Vec::len).sum();
        let mut all = core::mem::take(&mut found[0]);
        all.reserve_exact(total - all.len());
        found.iter().for_each(|pairs| all.extend_from_slice(pairs));
        all
    }

    /// Visits pairs of nodes, and returns the pairs below them unless it is to finish those too.
    fn work(
        &self,
        tasks: &[(Link, Link)],
        finishes: bool,
        pairs: &mut Vec<(u32, u32)>,
    ) -> Vec<(Link, Link)> {
        let (mut below, mut bridge) = (Vec::new(), self.bridge((0, 0)));
        dispatch!(simd_level(self.first.summary().vector_level), simd => {
            for &task in tasks {
                let mut next = Some(task);
                while let Some(links) = next {
                    self.visit(simd, links, &mut bridge, &mut below, pairs);
                    next = if finishes { below.pop() } else { None };
                }
            }
        });
        below
    }

    fn bridge(&self, frames: (u32, u32)) -> Bridge<D> {
        let (first, second) = (self.first.frame(frames.0), self.second.frame(frames.1));
        let moves_first = first.scale >= second.scale;
        let (from, to) = if moves_first { (first, second) } else { (second, first) };
        Bridge { frames, moves_first, transform: Transform::new(from, to) }
    }

    #[inline(always)]
    fn visit<S: Simd>(
        &self,
        simd: S,
        links: (Link, Link),
        bridge: &mut Bridge<D>,
        below: &mut Vec<(Link, Link)>,
        pairs: &mut Vec<(u32, u32)>,
    ) {
        let (first, second) = (self.first.node(links.0), self.second.node(links.1));
        if bridge.frames != (first.frame, second.frame) {
            *bridge = self.bridge((first.frame, second.frame));
        }
        let mut possible = bridge.overlaps(simd, &first.boxes, &second.boxes, 1.0);
        if self.is_self && links.0 == links.1 {
            possible &= if links.0.is_leaf() { ABOVE_DIAGONAL } else { ABOVE_DIAGONAL | DIAGONAL };
        }

        if links.0.is_leaf() && links.1.is_leaf() {
            if possible == 0 {
                return;
            }
            let certain = Lanes(bridge.overlaps(simd, &first.boxes, &second.boxes, -1.0));
            for cell in Lanes(possible) {
                let (row, column) = (cell / LANES, cell % LANES);
                let ours = &self.first.elements()[self.first.slot(links.0, row)];
                let theirs = &self.second.elements()[self.second.slot(links.1, column)];
                if (self.test)(ours, theirs, certain.has(cell)) {
                    let (a, b) = (first.entries[row], second.entries[column]);
                    pairs.push(if self.is_self { (a.min(b), a.max(b)) } else { (a, b) });
                }
            }
            return;
        }

        // A leaf stays whole while the other side descends, so its lanes count as one.
        if links.0.is_leaf() {
            possible = [32, 16, 8].iter().fold(possible, |rows, shift| rows | rows >> shift) & 0xff;
        } else if links.1.is_leaf() {
            possible = [4, 2, 1].iter().fold(possible, |lanes, shift| lanes | lanes >> shift)
                & FIRST_COLUMN;
        }
        for cell in Lanes(possible) {
            let ours = if links.0.is_leaf() { links.0 } else { first.child(cell / LANES) };
            let theirs = if links.1.is_leaf() { links.1 } else { second.child(cell % LANES) };
            prefetch(self.first.node(ours));
            prefetch(self.second.node(theirs));
            below.push((ours, theirs));
        }
    }
}
