//! Every contender's index over one set of points, in each set-up that may be its fastest.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use kiddo::leaf_strategies::{VecOfArenas, VecOfArrays};
use kiddo::{Eytzinger, KdTree};
use orthant::{Aabb, PackedQuadtree};
use packed_spatial_index::{Box2D, Index2D, Index2DBuilder, SearchWorkspace, SimdIndex2D};
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::POINTS;
use crate::workloads::{Spread, Xy};

pub type Kiddo<const B: usize> = KdTree<f64, u32, Eytzinger, VecOfArenas<f64, u32, 2, B>, 2, B>;
pub type MutableKiddo<const B: usize> =
    KdTree<f64, u32, Eytzinger, VecOfArrays<f64, u32, 2, B>, 2, B>;
pub type Rstar = RTree<GeomWithData<Xy, u32>>;

pub const NODE_SIZES: [usize; 2] = [16, 32];

pub struct Indexes {
    pub spread: Spread,
    pub points: Vec<Xy>,
    pub ours: PackedQuadtree,
    pub kiddo: (Kiddo<16>, Kiddo<32>, Kiddo<64>),
    /// For each of [`NODE_SIZES`].
    pub packed_simd: [SimdIndex2D; 2],
    pub packed_scalar: [Index2D; 2],
    pub candidates: [Candidates; 2],
    pub static_aabb: StaticAABB2DIndex<f64>,
    pub rstar: Rstar,
}

/// Runs the body once for each bucket size of kiddo's immutable tree, which are different types.
macro_rules! for_each_kiddo {
    ($indexes:expr, |$name:ident, $tree:ident| $body:expr) => {
        for_each_kiddo!($indexes, |$name, $tree| $body, 0 "kiddo/16", 1 "kiddo/32", 2 "kiddo/64")
    };
    ($indexes:expr, |$name:ident, $tree:ident| $body:expr, $($field:tt $label:literal),+) => {$({
        let ($name, $tree) = ($label, &$indexes.kiddo.$field);
        $body;
    })+};
}
pub(super) use for_each_kiddo;

impl Indexes {
    pub fn of(spread: Spread) -> &'static Self {
        static BUILT: [OnceLock<Indexes>; 2] = [OnceLock::new(), OnceLock::new()];
        BUILT[spread as usize].get_or_init(|| Self::over(spread, spread.points(POINTS, 0)))
    }

    pub fn over(spread: Spread, points: Vec<Xy>) -> Self {
        const SOUND: &str = "the generated points are finite";
        Self {
            spread,
            ours: PackedQuadtree::new(&points).expect(SOUND),
            kiddo: (
                Kiddo::new_from_slice(&points).expect(SOUND),
                Kiddo::new_from_slice(&points).expect(SOUND),
                Kiddo::new_from_slice(&points).expect(SOUND),
            ),
            packed_simd: NODE_SIZES
                .map(|size| packed_builder(&points, size).finish_simd().expect(SOUND)),
            packed_scalar: NODE_SIZES
                .map(|size| packed_builder(&points, size).finish().expect(SOUND)),
            candidates: NODE_SIZES.map(|size| Candidates::new(&points, size)),
            static_aabb: build_static_aabb(&points),
            rstar: build_rstar(&points),
            points,
        }
    }
}

pub fn packed_builder(points: &[Xy], node_size: usize) -> Index2DBuilder {
    let mut builder = Index2DBuilder::new(points.len()).node_size(node_size);
    points.iter().for_each(|&[x, y]| builder.add(Box2D::new(x, y, x, y)));
    builder
}

pub fn build_static_aabb(points: &[Xy]) -> StaticAABB2DIndex<f64> {
    let mut builder = StaticAABB2DIndexBuilder::new(points.len());
    points.iter().for_each(|&[x, y]| _ = builder.add(x, y, x, y));
    builder.build().expect("as many points were added as promised")
}

pub fn build_rstar(points: &[Xy]) -> Rstar {
    RTree::bulk_load(
        points.iter().zip(0..).map(|(&point, id)| GeomWithData::new(point, id)).collect(),
    )
}

pub fn box2d(window: &Aabb<f64, 2>) -> Box2D {
    Box2D::new(window.min().x(), window.min().y(), window.max().x(), window.max().y())
}

/// A box query that gives coordinates as well as ids, for a shape's own test to follow.
pub trait BoxQuery {
    fn for_each_in(&mut self, window: &Aabb<f64, 2>, visit: impl FnMut(u32, Xy));
}

impl BoxQuery for &Rstar {
    #[inline]
    fn for_each_in(&mut self, window: &Aabb<f64, 2>, mut visit: impl FnMut(u32, Xy)) {
        let envelope = AABB::from_corners(window.min().coords(), window.max().coords());
        _ = self.locate_in_envelope_int(envelope, |found| {
            visit(found.data, *found.geom());
            ControlFlow::<()>::Continue(())
        });
    }
}

/// `packed_spatial_index` gives only ids. Putting the points in its leaf order beforehand spares it
/// a cache miss for each one that it then looks up.
pub struct Candidates {
    index: SimdIndex2D,
    points: Vec<(u32, Xy)>,
}

impl Candidates {
    fn new(points: &[Xy], node_size: usize) -> Self {
        let by_leaf = packed_builder(points, node_size).finish().expect("the points are finite");
        let in_order: Vec<Xy> = by_leaf.leaf_order().iter().map(|&id| points[id]).collect();
        let index =
            packed_builder(&in_order, node_size).finish_simd().expect("the points are finite");
        Self {
            index,
            points: by_leaf.leaf_order().iter().map(|&id| id as u32).zip(in_order).collect(),
        }
    }
}

impl BoxQuery for (&Candidates, SearchWorkspace) {
    #[inline]
    fn for_each_in(&mut self, window: &Aabb<f64, 2>, mut visit: impl FnMut(u32, Xy)) {
        let (candidates, workspace) = self;
        for &position in candidates.index.search_with(box2d(window), workspace) {
            let (id, point) = candidates.points[position];
            visit(id, point);
        }
    }
}

/// Runs the body once for each [`BoxQuery`].
macro_rules! for_each_box_query {
    ($indexes:expr, |$name:ident, $query:ident| $body:expr) => {{
        for (size, candidates) in
            $crate::quadtree::indexes::NODE_SIZES.iter().zip(&$indexes.candidates)
        {
            let $name = format!("packed_spatial_index/{size}");
            let mut $query = (candidates, packed_spatial_index::SearchWorkspace::new());
            $body;
        }
        let ($name, mut $query) = ("rstar".to_owned(), &$indexes.rstar);
        $body;
    }};
}
pub(super) use for_each_box_query;
