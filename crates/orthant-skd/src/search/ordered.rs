//! Branch and bound: depth first, the nearest child first, skipping what is beyond the best so far.
//!
//! In a large tree a leaf takes longer to fetch than to test. So a leaf that is reached waits in a
//! short queue while it arrives, and the search goes on to find the next.

use fearless_simd::{Simd, dispatch};
use orthant_geom::internal::{prefetch, prefetch_line, simd_level};

use super::Reached;
use super::quest::{Quest, Row};
use crate::kernels::{Cutoff, Rank, Ranking};
use crate::node::{Link, MAX_HEIGHT, Node};
use crate::source::Source;

/// The room in the queue of leaves.
const MOST_QUEUED: usize = 4;

/// Offers the quest every element that it could want.
#[inline]
pub(super) fn search<T, const D: usize, Tree: Source<T, D>>(
    tree: &mut Tree,
    quest: &mut impl Quest<Tree::Element, D>,
) {
    if let Some((root, _)) = tree.summary().root {
        dispatch!(simd_level(tree.summary().vector_level), simd => descend(simd, tree, root, quest));
    }
}

/// A node to go to, with its key and the frame which that is in.
#[derive(Clone, Copy, Default)]
struct Step {
    link: Link,
    rank: Rank,
    frame: u32,
}

/// A branch on the way down, with its nearest child that has not been tried, and the others.
#[derive(Clone, Copy)]
struct Fork<S: Simd> {
    untried: Ranking<S>,
    branch: Link,
    next: Step,
}

/// Leaves that have been asked for and not yet tested, oldest first.
#[derive(Default)]
struct Queue {
    leaves: [Step; MOST_QUEUED],
    head: usize,
    len: usize,
}

/// The query in the frame of the last node.
struct View<Local> {
    frame: u32,
    local: Local,
    cutoff: Cutoff,
}

#[inline(always)]
fn descend<S: Simd, T, const D: usize, Tree: Source<T, D>, Q: Quest<Tree::Element, D>>(
    simd: S,
    tree: &mut Tree,
    root: Link,
    quest: &mut Q,
) {
    tree.open(root);
    let mut view = View::new(tree, quest, tree.node(root).frame);
    let mut step = Step { link: root, rank: Rank::default(), frame: view.frame };
    let unused =
        Fork { untried: Ranking::empty(simd), branch: Link::default(), next: Step::default() };
    let (mut forks, mut depth) = ([unused; MAX_HEIGHT], 0);
    let mut queue = Queue::default();
    const { assert!(0 < Q::LOOKAHEAD && Q::LOOKAHEAD <= MOST_QUEUED) };

    loop {
        // Down, by the nearest child, to a leaf or a dead end.
        if step.link.is_leaf() {
            fetch_leaf::<T, D, Tree, Q>(tree, step.link);
            queue.push(step);
        } else if open_branch(tree, quest, &mut view, step.link) {
            let branch = step.link;
            let node = tree.node(branch);
            view.enter(tree, quest, node.frame);
            let keys = match tree.plates(branch).filter(|_| quest.wants_plates(tree.elements())) {
                Some(plates) => Q::plate_keys(simd, &view.local, &node.boxes, plates),
                None => Q::keys(simd, &view.local, &node.boxes),
            };
            let mut untried = Ranking::new(simd, keys);
            step = Step::nearest(simd, node, &mut untried);
            let next = Step::nearest(simd, node, &mut untried);
            if view.admits(step) {
                forks[depth] = Fork { untried, branch, next };
                depth += usize::from(view.admits(next));
                if !step.link.is_leaf() {
                    fetch_branch(tree, quest, step.link);
                    fetch_branch(tree, quest, view.coming(step, next));
                }
                continue;
            }
        }

        // Back up to the last fork that is still worth taking, testing the leaves that are due.
        step = loop {
            if queue.len >= Q::LOOKAHEAD || (depth == 0 && queue.len > 0) {
                let leaf = queue.pop();
                view.enter(tree, quest, leaf.frame);
                if view.admits(leaf) {
                    test_leaf(simd, tree, quest, &mut view, leaf.link);
                }
                continue;
            }
            let Some(fork) = forks.get_mut(depth.wrapping_sub(1)) else { return };
            let step = fork.next;
            view.enter(tree, quest, step.frame);
            if view.admits(step) {
                fork.next = Step::nearest(simd, tree.node(fork.branch), &mut fork.untried);
                depth -= usize::from(!view.admits(fork.next));
                if !step.link.is_leaf() {
                    fetch_branch(tree, quest, view.coming(step, fork.next));
                }
                break step;
            }
            depth -= 1;
        };
    }
}

/// Opens a branch, and says whether it is worth going into.
#[inline(always)]
fn open_branch<T, const D: usize, Tree: Source<T, D>, Q: Quest<Tree::Element, D>>(
    tree: &mut Tree,
    quest: &mut Q,
    view: &mut View<Q::Local>,
    branch: Link,
) -> bool {
    tree.open(branch);
    let Some(id) = tree.node(branch).least_duplicate else { return true };
    rarely(|| {
        let least = Reached::by_id(tree, id);
        let is_wanted = least.is_none_or(|(least, it)| quest.wants_duplicates(least, it));
        view.cutoff = Cutoff::new(quest.limit(&view.local));
        is_wanted
    })
}

#[inline(always)]
fn test_leaf<S: Simd, T, const D: usize, Tree: Source<T, D>, Q: Quest<Tree::Element, D>>(
    simd: S,
    tree: &mut Tree,
    quest: &mut Q,
    view: &mut View<Q::Local>,
    leaf: Link,
) {
    tree.open(leaf);
    if let Some(row) = Row::of(tree, leaf).filter(Q::scans) {
        quest.scan(simd, row);
        view.cutoff = Cutoff::new(quest.limit(&view.local));
        return;
    }
    let node = tree.node(leaf);
    view.enter(tree, quest, node.frame);
    let mut untried = Ranking::new(simd, Q::keys(simd, &view.local, &node.boxes));
    loop {
        let rank = untried.take_least(simd);
        if !view.cutoff.admits(rank) {
            return;
        }
        let (id, slot) = (node.entries[rank.lane()], tree.slot(leaf, rank.lane()));
        quest.offer(Reached { id, slot: slot as u32 }, &tree.elements()[slot]);
        view.cutoff = Cutoff::new(quest.limit(&view.local));
    }
}

/// Asks for a leaf's elements along with the leaf, so that the two cache misses overlap.
#[inline(always)]
fn fetch_leaf<T, const D: usize, Tree: Source<T, D>, Q: Quest<Tree::Element, D>>(
    tree: &Tree,
    leaf: Link,
) {
    if let Some(row) = Row::of(tree, leaf) {
        prefetch(row.elements);
        if Q::scans(&row) {
            return prefetch_line(row.ids.as_ptr().cast());
        }
    }
    prefetch(tree.node(leaf));
}

/// A branch's plates come with it only if they will be used.
#[inline(always)]
fn fetch_branch<T, const D: usize, Tree: Source<T, D>>(
    tree: &Tree,
    quest: &impl Quest<Tree::Element, D>,
    link: Link,
) {
    prefetch(tree.node(link));
    if let Some(plates) = tree.plates(link).filter(|_| quest.wants_plates(tree.elements())) {
        prefetch(plates);
    }
}

impl Step {
    /// Takes the nearest of a branch's untried children. If there is none, no view admits it.
    #[inline(always)]
    fn nearest<S: Simd, const D: usize>(simd: S, node: &Node<D>, untried: &mut Ranking<S>) -> Self {
        let rank = untried.take_least(simd);
        Self { link: node.child(rank.lane()), rank, frame: node.frame }
    }
}

impl Queue {
    #[inline(always)]
    fn push(&mut self, leaf: Step) {
        self.leaves[(self.head + self.len) % MOST_QUEUED] = leaf;
        self.len += 1;
    }

    #[inline(always)]
    fn pop(&mut self) -> Step {
        let leaf = self.leaves[self.head % MOST_QUEUED];
        (self.head, self.len) = (self.head + 1, self.len - 1);
        leaf
    }
}

impl<Local> View<Local> {
    #[inline(always)]
    fn new<T, const D: usize, Tree: Source<T, D>>(
        tree: &Tree,
        quest: &impl Quest<Tree::Element, D, Local = Local>,
        frame: u32,
    ) -> Self {
        let local = quest.in_frame(tree.frame(frame));
        Self { frame, cutoff: Cutoff::new(quest.limit(&local)), local }
    }

    #[inline(always)]
    fn enter<T, const D: usize, Tree: Source<T, D>>(
        &mut self,
        tree: &Tree,
        quest: &impl Quest<Tree::Element, D, Local = Local>,
        frame: u32,
    ) {
        if frame != self.frame {
            rarely(|| *self = Self::new(tree, quest, frame));
        }
    }

    /// Whether a step in this frame can still lead to an answer.
    #[inline(always)]
    fn admits(&self, step: Step) -> bool {
        self.cutoff.admits(step.rank)
    }

    /// The node that is likely to be wanted after `step`. If `next` is not, it is `step`'s own,
    /// because asking for that twice is cheaper than a branch that cannot be predicted.
    #[inline(always)]
    fn coming(&self, step: Step, next: Step) -> Link {
        if self.admits(next) { next.link } else { step.link }
    }
}

/// Keeps work out of the loop that calls for it. What the work changes then stays in memory, from
/// where a kernel broadcasts a number more cheaply than from a register.
#[cold]
#[inline(never)]
fn rarely<R>(work: impl FnOnce() -> R) -> R {
    work()
}
