//! The tree that is built whole.

mod arrange;
mod duplicates;
mod fit;
mod invariants;
mod iter;
mod leaves;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Index;
use core::sync::atomic::{AtomicU32, Ordering};

use orthant_geom::internal::{parallel, prefetch};
use orthant_geom::{Cause, Error, Item, Scalar};

use crate::admit::check_all;
use crate::builder::Settings;
use crate::frame::Frame;
use crate::geometry::Extent;
use crate::node::{LANES, Link, Node};
use crate::plate::Plates;
use crate::source::{Source, Summary};
use crate::split::{self, LEAST_PER_TASK, Splitter};
use crate::{Element, SkdTreeBuilder};
pub use iter::SkdTreeIter;
use leaves::LeafMaker;

/// Elements are copied into leaf order from all over the input, and asked for this many ahead.
const LOOKAHEAD: usize = 32;

/// A balanced hierarchy of safety boxes over a fixed number of elements, with scalar `T` in `D`
/// dimensions. An element's id is its position in the input.
///
/// ```
/// use orthant_geom::{Ball, Segment};
/// use orthant_skd::SkdTree;
///
/// let roads = vec![Segment::new([0.0, 0.0], [2.0, 2.0]), Segment::new([5.0, 0.0], [5.0, 9.0])];
/// let tree: SkdTree<Segment<f64, 2>, f64, 2> = SkdTree::new(&roads)?;
/// for id in tree.intersecting(&Ball::new([4.0, 4.0], 1.0)) {
///     assert_eq!(roads[id as usize].length(), 9.0);
/// }
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct SkdTree<E, T, const D: usize> {
    /// In the order of the leaves.
    elements: Vec<E>,
    /// Each id's place in `elements`.
    slots: Vec<u32>,
    leaves: Vec<Node<D>>,
    /// Each after its children.
    branches: Vec<Node<D>>,
    /// One for each branch, or none at all.
    plates: Vec<Plates<D>>,
    frames: Vec<Frame<D>>,
    summary: Summary<T, D>,
    pub(crate) settings: Settings,
}

impl<E: Element<T, D> + Clone + Send + Sync, T: Scalar, const D: usize> SkdTree<E, T, D> {
    /// Indexes a copy of the elements, in O(n log n) time at worst. With the `rayon` feature, a
    /// large build uses the current thread pool.
    ///
    /// # Errors
    ///
    /// The first element whose box has a NaN, an infinity or a coordinate beyond
    /// [`Scalar::MAX_COORDINATE`], or that fails its own [`check`](Element::check); or more than 2³⁰
    /// elements.
    pub fn new(elements: impl AsRef<[E]>) -> Result<Self, Error> {
        Self::builder().build(elements)
    }

    /// Starts a tree with settings other than the defaults.
    pub fn builder() -> SkdTreeBuilder<Self> {
        SkdTreeBuilder::default()
    }

    /// Replaces each element by the one at its id in `moved`, and fits the boxes to them in O(n)
    /// time. Answers are those of a new tree. The elements stay grouped as they were, so queries
    /// slow down as neighbours drift apart.
    ///
    /// ```
    /// let mut tree = orthant_skd::SkdTree::new([[0.0, 0.0], [5.0, 0.0]])?;
    /// tree.refit([[9.0, 0.0], [1.0, 0.0]])?;
    /// assert_eq!(tree.nearest([0.0, 0.0]).map(|found| found.id), Some(1));
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new), and a different number of elements. The tree is then unchanged.
    pub fn refit(&mut self, moved: impl AsRef<[E]>) -> Result<(), Error> {
        let (moved, expected) = (moved.as_ref(), self.len());
        if moved.len() != expected {
            return Err(Error::new(
                Item::Input,
                Cause::WrongLength { expected, found: moved.len() },
            ));
        }
        let whole = check_all(moved)?;
        let ids: Vec<u32> = self.ids().collect();
        let branches = self.branches.iter().map(|branch| branch.used_entries().into()).collect();
        *self = Self::assemble(moved, &ids, &whole, branches, self.settings);
        Ok(())
    }

    /// The tree with the elements in the order of `ids`, under branches with these links.
    fn assemble(
        elements: &[E],
        ids: &[u32],
        whole: &Extent<D>,
        links: Vec<arrange::Links>,
        settings: Settings,
    ) -> Self {
        let epsilon = settings.epsilon_for(elements);
        let slots = blank_slots(ids.len());
        let elements = parallel::tabulate(ids.len(), LEAST_PER_TASK, |slot| {
            if let Some(&coming) = ids.get(slot + LOOKAHEAD) {
                prefetch(&elements[coming as usize]);
            }
            slots[ids[slot] as usize].store(slot as u32, Ordering::Relaxed);
            elements[ids[slot] as usize].copy_for_tree()
        });
        let slots = slots.into_iter().map(AtomicU32::into_inner).collect();
        let (mut root, mut fitted) = (None, fit::Fitted::default());
        if !elements.is_empty() {
            let maker = LeafMaker { elements: &elements, ids, settings: &settings };
            root = Some(links.len().checked_sub(1).map_or(Link::leaf(0), Link::branch));
            fitted = fit::fit(
                ids.len().div_ceil(settings.leaf_size),
                &|leaf, frames, frame| maker.make(leaf, frames, frame),
                &links,
                maker.roots_frame(whole),
                maker.triangles(0).is_some(),
            );
        }
        let fit::Fitted { leaves, branches, plates, frames } = fitted;
        let summary = Summary::new(root, whole, epsilon, settings.vector_level);
        let mut tree =
            Self { elements, slots, leaves, branches, plates, frames, summary, settings };
        tree.mark_duplicates();
        tree
    }
}

fn blank_slots(len: usize) -> Vec<AtomicU32> {
    parallel::tabulate(len, LEAST_PER_TASK, |_| AtomicU32::new(0))
}

impl<E: Element<T, D> + Clone + Send + Sync, T: Scalar, const D: usize>
    SkdTreeBuilder<SkdTree<E, T, D>>
{
    /// Indexes a copy of the elements.
    ///
    /// # Errors
    ///
    /// Those of [`SkdTree::new`], and a setting that is out of range.
    pub fn build(self, elements: impl AsRef<[E]>) -> Result<SkdTree<E, T, D>, Error> {
        let elements = elements.as_ref();
        let settings = self.checked::<T>(elements.len())?;
        let weights = &settings.weights_for(elements);
        let (mut keys, whole) = split::keys(elements, weights)?;
        let links =
            arrange::arrange(&mut keys, Splitter { elements, settings: &settings, weights });
        let ids = split::into_ids(keys);
        Ok(SkdTree::assemble(elements, &ids, &whole, links, settings))
    }
}

impl<E, T: Scalar, const D: usize> SkdTree<E, T, D> {
    /// The heap memory that the tree holds, elements included, but not what those point to.
    pub fn heap_bytes(&self) -> usize {
        self.elements.capacity() * size_of::<E>()
            + self.slots.capacity() * size_of::<u32>()
            + (self.leaves.capacity() + self.branches.capacity()) * size_of::<Node<D>>()
            + self.plates.capacity() * size_of::<Plates<D>>()
            + self.frames.capacity() * size_of::<Frame<D>>()
    }

    /// Each after its children.
    pub(crate) fn branches(&self) -> &[Node<D>] {
        &self.branches
    }

    fn ids(&self) -> impl Iterator<Item = u32> + Clone {
        self.leaves.iter().flat_map(Node::used_entries).copied()
    }
}

impl<E, T, const D: usize> Source<T, D> for &SkdTree<E, T, D> {
    type Element = E;

    #[inline(always)]
    fn summary(&self) -> &Summary<T, D> {
        &self.summary
    }

    #[inline(always)]
    fn open(&mut self, _: Link) {}

    #[inline(always)]
    fn node(&self, link: Link) -> &Node<D> {
        &(if link.is_leaf() { &self.leaves } else { &self.branches })[link.index()]
    }

    #[inline(always)]
    fn plates(&self, branch: Link) -> Option<&Plates<D>> {
        self.plates.get(branch.0 as usize)
    }

    #[inline(always)]
    fn frame(&self, index: u32) -> &Frame<D> {
        &self.frames[index as usize]
    }

    #[inline(always)]
    fn slot(&self, leaf: Link, lane: usize) -> usize {
        leaf.index() * self.settings.leaf_size + lane
    }

    #[inline(always)]
    fn first_slot(&self, leaf: Link) -> Option<usize> {
        (self.settings.leaf_size == LANES).then(|| leaf.index() * LANES)
    }

    #[inline]
    fn slot_of_id(&self, id: u32) -> Option<usize> {
        self.slots.get(id as usize).map(|&slot| slot as usize)
    }

    #[inline(always)]
    fn elements(&self) -> &[E] {
        &self.elements
    }
}

/// # Contents
impl<E: Element<T, D>, T: Scalar, const D: usize> SkdTree<E, T, D> {
    crate::queries::contents!();

    /// The element with this id.
    #[inline]
    pub fn get(&self, id: u32) -> Option<&E> {
        self.slot_of_id(id).map(|slot| &self.elements[slot])
    }
}

impl<E: Element<T, D> + Clone + Send + Sync, T: Scalar, const D: usize> Default
    for SkdTree<E, T, D>
{
    fn default() -> Self {
        Self::assemble(&[], &[], &Extent::EMPTY, Vec::new(), Settings::default())
    }
}

/// # Panics
///
/// If no element has the id.
impl<E, T, const D: usize> Index<u32> for SkdTree<E, T, D> {
    type Output = E;

    #[inline]
    fn index(&self, id: u32) -> &E {
        &self.elements[self.slots[id as usize] as usize]
    }
}

impl<E: Element<T, D>, T: Scalar, const D: usize> fmt::Debug for SkdTree<E, T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f.debug_struct("SkdTree"))
    }
}
