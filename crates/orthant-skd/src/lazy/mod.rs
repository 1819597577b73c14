//! The tree that is built by its queries: the paper's algorithm 3.2.

mod invariants;

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

use orthant_geom::{Error, Scalar};
use smallvec::SmallVec;

use crate::builder::Settings;
use crate::form::{are_duplicates, sound_bounds};
use crate::frame::{Frame, choose_frame};
use crate::geometry::{Coords, Extent};
use crate::node::{LANES, Link, Node};
use crate::source::{Source, Summary};
use crate::split::{self, Key, Splitter};
use crate::{Element, SkdTreeBuilder};

/// An skD-tree that splits a node only when a query reaches it.
///
/// It gives its first answers sooner than an [`SkdTree`](crate::SkdTree), and never pays for parts
/// that no query visits. The answers are the same, but queries take `&mut self`, and there are no
/// batches, joins or refitting.
///
/// ```
/// let row: Vec<[f64; 2]> = (0..10_000).map(|x| [f64::from(x), 0.0]).collect();
/// let mut tree = orthant_skd::LazySkdTree::from_vec(row)?;
/// assert_eq!(tree.nearest([41.8, 1.0]).map(|found| found.id), Some(42));
/// assert!(tree.built_nodes() < 10);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct LazySkdTree<E, T, const D: usize> {
    /// In the order of their ids.
    elements: Vec<E>,
    keys: Vec<Key<D>>,
    weights: Coords<D>,
    /// Every node that has a parent so far. A link's index is a place here.
    plans: Vec<Plan>,
    /// The first is empty, and stands for all that are not built.
    nodes: Vec<Node<D>>,
    frames: Vec<Frame<D>>,
    summary: Summary<T, D>,
    pub(crate) settings: Settings,
}

/// What it takes to build a node.
#[derive(Clone)]
struct Plan {
    keys: Range<usize>,
    depth: usize,
    parents_frame: Option<u32>,
    /// Its place in `nodes`, or 0.
    node: usize,
}

impl<E: Element<T, D> + Sync, T: Scalar, const D: usize> LazySkdTree<E, T, D> {
    /// Checks a copy of the elements in O(n) time, and splits nothing.
    ///
    /// # Errors
    ///
    /// Those of [`SkdTree::new`](crate::SkdTree::new).
    pub fn new(elements: impl AsRef<[E]>) -> Result<Self, Error>
    where
        E: Clone,
    {
        Self::builder().build(elements)
    }

    /// As [`new`](Self::new), but it keeps the `Vec` and copies nothing.
    ///
    /// # Errors
    ///
    /// Those of [`SkdTree::new`](crate::SkdTree::new).
    pub fn from_vec(elements: Vec<E>) -> Result<Self, Error> {
        Self::builder().build_from_vec(elements)
    }

    /// Starts a tree with settings other than the defaults.
    pub fn builder() -> SkdTreeBuilder<Self> {
        SkdTreeBuilder::default()
    }
}

impl<E: Element<T, D> + Sync, T: Scalar, const D: usize> SkdTreeBuilder<LazySkdTree<E, T, D>> {
    /// Checks a copy of the elements, and splits nothing.
    ///
    /// # Errors
    ///
    /// Those of [`SkdTree::new`](crate::SkdTree::new), and a setting that is out of range.
    pub fn build(self, elements: impl AsRef<[E]>) -> Result<LazySkdTree<E, T, D>, Error>
    where
        E: Clone,
    {
        let elements = elements.as_ref();
        self.checked::<T>(elements.len())?;
        self.build_from_vec(elements.to_vec())
    }

    /// As `build`, but it keeps the `Vec` and copies nothing.
    ///
    /// # Errors
    ///
    /// Those of `build`.
    pub fn build_from_vec(self, elements: Vec<E>) -> Result<LazySkdTree<E, T, D>, Error> {
        let settings = self.checked::<T>(elements.len())?;
        let weights = settings.weights_for(&elements);
        let (keys, whole) = split::keys(&elements, &weights)?;
        let epsilon = settings.epsilon_for(&elements);
        let mut tree = LazySkdTree {
            elements,
            keys,
            weights,
            plans: Vec::new(),
            nodes: [Node::EMPTY].into(),
            frames: Vec::new(),
            summary: Summary::new(None, &whole, epsilon, settings.vector_level),
            settings,
        };
        if !tree.is_empty() {
            let root = tree.plan(0..tree.len(), 0, None);
            tree.summary = Summary::new(Some(root), &whole, epsilon, settings.vector_level);
        }
        Ok(tree)
    }
}

/// # Contents
impl<E: Element<T, D>, T: Scalar, const D: usize> LazySkdTree<E, T, D> {
    crate::queries::contents!();

    /// The element with this id.
    #[inline]
    pub fn get(&self, id: u32) -> Option<&E> {
        self.elements.get(id as usize)
    }

    /// Every element with its id, in the order of the ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, &E)> + Clone {
        (0..self.len() as u32).zip(&self.elements)
    }

    /// How many nodes the queries so far have built. What makes a node may change between releases.
    pub fn built_nodes(&self) -> usize {
        self.nodes.len() - 1
    }

    fn plan(&mut self, keys: Range<usize>, depth: usize, parents_frame: Option<u32>) -> Link {
        let link = if keys.len() <= self.settings.leaf_size { Link::leaf } else { Link::branch };
        self.plans.push(Plan { keys, depth, parents_frame, node: 0 });
        link(self.plans.len() - 1)
    }

    #[inline(never)]
    fn build_node(&mut self, link: Link) {
        let Plan { keys: range, depth, parents_frame, .. } = self.plans[link.index()].clone();
        let keys = &mut self.keys[range.clone()];
        let mut least_duplicate = None;
        let shares = if link.is_leaf() {
            SmallVec::from_elem(1, keys.len())
        } else if are_duplicates(keys.iter().map(|key| &self.elements[key.id as usize])) {
            keys.sort_unstable_by_key(|key| key.id);
            least_duplicate = Some(keys[0].id);
            split::even_shares(keys.len(), self.settings.leaf_size)
        } else {
            let (elements, settings, weights) = (&self.elements[..], &self.settings, &self.weights);
            let splitter = Splitter { elements, settings, weights };
            splitter.divide(keys, depth, |part| splitter.bisect(part))
        };
        let mut end = range.start;
        let ranges = shares.iter().map(|share| {
            end += share;
            end - share..end
        });
        let ranges: SmallVec<[Range<usize>; LANES]> = ranges.collect();
        let extents: Vec<Extent<D>> =
            ranges.iter().map(|range| self.extent_of(&self.keys[range.clone()])).collect();

        let frame = choose_frame(&mut self.frames, parents_frame, &extents);
        let entry = |range: Range<usize>| match link.is_leaf() {
            true => self.keys[range.start].id,
            false => self.plan(range, depth + 1, Some(frame)).0,
        };
        let entries: SmallVec<[u32; LANES]> = ranges.into_iter().map(entry).collect();
        let make = if link.is_leaf() { Node::new } else { Node::branch };
        let lanes = entries.iter().copied().zip(&extents);
        let mut node = make(&self.frames, frame, lanes);
        node.least_duplicate = least_duplicate;
        self.nodes.push(node);
        self.plans[link.index()].node = self.nodes.len() - 1;
    }

    fn extent_of(&self, keys: &[Key<D>]) -> Extent<D> {
        let elements = keys.iter().map(|key| &self.elements[key.id as usize]);
        Extent::union(elements.map(|element| Extent::of(&sound_bounds(element))))
    }
}

impl<E: Element<T, D>, T: Scalar, const D: usize> Source<T, D> for &mut LazySkdTree<E, T, D> {
    type Element = E;

    #[inline(always)]
    fn summary(&self) -> &Summary<T, D> {
        &self.summary
    }

    #[inline(always)]
    fn open(&mut self, link: Link) {
        if self.plans[link.index()].node == 0 {
            self.build_node(link);
        }
    }

    #[inline(always)]
    fn node(&self, link: Link) -> &Node<D> {
        &self.nodes[self.plans[link.index()].node]
    }

    #[inline(always)]
    fn frame(&self, index: u32) -> &Frame<D> {
        &self.frames[index as usize]
    }

    #[inline(always)]
    fn slot(&self, leaf: Link, lane: usize) -> usize {
        self.node(leaf).entries[lane] as usize
    }

    #[inline(always)]
    fn first_slot(&self, _: Link) -> Option<usize> {
        None
    }

    #[inline]
    fn slot_of_id(&self, id: u32) -> Option<usize> {
        Some(id as usize).filter(|&slot| slot < self.elements.len())
    }

    #[inline(always)]
    fn elements(&self) -> &[E] {
        &self.elements
    }
}

/// # Panics
///
/// If no element has the id.
impl<E, T, const D: usize> Index<u32> for LazySkdTree<E, T, D> {
    type Output = E;

    #[inline]
    fn index(&self, id: u32) -> &E {
        &self.elements[id as usize]
    }
}

impl<E: Element<T, D>, T: Scalar, const D: usize> fmt::Debug for LazySkdTree<E, T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f.debug_struct("LazySkdTree"))
    }
}
