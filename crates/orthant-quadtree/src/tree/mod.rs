//! The layout that both trees share, so that every query is written once.
//!
//! A cell is a child of a [`Node`]. It has a box that holds its points, and is a leaf, whose points
//! are one [`Span`] of the store, or a branch, which is another node. Queries trust the boxes
//! alone: where a tree puts its split lines affects speed, never answers.

mod aspect;
mod invariants;
mod jump_table;
mod node;
mod points;
mod quantiser;
mod sketch;

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::Level;
use orthant_geom::internal::simd_level;
use orthant_geom::{Aabb, Scalar};

pub(crate) use aspect::Aspect;
pub(crate) use jump_table::{Home, JumpTable, Seeds};
pub(crate) use node::{Boxes, Child, Node, Place, TOP};
pub(crate) use points::{Block, LANES, Points, RUN_LEN, Run, Span};
pub(crate) use quantiser::Quantiser;
pub(crate) use sketch::{Ruler, Sketch, Strip};

use crate::builder::Settings;

#[derive(Clone)]
pub(crate) struct Tree<T> {
    /// `nodes[TOP]` holds the root cell and the inbox, so that neither needs a special case.
    pub nodes: Vec<Node<T>>,
    pub points: Points<T>,
    /// One for each point, or none at all.
    pub sketches: Vec<Sketch>,
    /// Empty unless the tree is packed and has a branch.
    pub jump_table: JumpTable<T>,
    pub len: usize,
    /// Whether a branch's points are one span too.
    pub is_packed: bool,
    pub settings: Settings,
}

impl<T: Scalar> Tree<T> {
    pub fn empty(settings: Settings) -> Self {
        Self {
            nodes: vec![Node::empty()],
            points: Points::default(),
            sketches: Vec::new(),
            jump_table: JumpTable::default(),
            len: 0,
            is_packed: false,
            settings,
        }
    }

    #[inline]
    pub fn level(&self) -> Level {
        simd_level(self.settings.vector_level)
    }

    #[inline]
    pub fn node(&self, index: u32) -> &Node<T> {
        &self.nodes[index as usize]
    }

    #[inline]
    pub fn child(&self, place: Place) -> Child<T> {
        self.node(place.node()).child(place.quadrant())
    }

    /// An overfull leaf is a pile of equal points, and a binary heap by id.
    #[inline]
    pub fn is_pile(&self, leaf: Span) -> bool {
        leaf.len as usize > self.settings.bucket_size
    }

    pub fn bounds(&self) -> Option<Aabb<T, 2>> {
        let cells = [Place::ROOT, Place::INBOX].into_iter();
        cells.filter_map(|cell| self.child(cell).bounds).reduce(|a, b| a.union(&b))
    }

    pub fn heap_bytes(&self) -> usize {
        let points = self.points.heap_bytes() + vec_bytes(&self.sketches);
        points + vec_bytes(&self.nodes) + self.jump_table.heap_bytes()
    }
}

pub(crate) fn vec_bytes<E>(vec: &Vec<E>) -> usize {
    vec.capacity() * size_of::<E>()
}
