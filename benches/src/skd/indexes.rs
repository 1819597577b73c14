//! Every contender's index over one surface, in each set-up that may be its fastest.
//!
//! A peer's triangles are converted to its own type beforehand, and put in its leaf order.

use std::time::Duration;

use obvhs::BvhBuildParams;
use obvhs::bvh2::Bvh2;
use obvhs::cwbvh::CwBvh;
use obvhs::rt_triangle::RtTriangle;
use orthant::skd::SkdTree;
use orthant::{Aabb, Point};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::meshes::Facet;
use super::{TOLERANCE, meshes};

pub type Rstar = RTree<GeomWithData<Rectangle<[f64; 3]>, u32>>;

pub struct Indexes {
    pub triangles: Vec<Facet>,
    /// [`TOLERANCE`] as a length.
    pub tolerance: f64,
    pub ours: SkdTree<Facet, f64, 3>,
    pub parry32: parry32::Index,
    pub parry64: parry64::Index,
    pub cwbvh: (CwBvh, Vec<RtTriangle>),
    /// For each of [`BVH2_LEAF_SIZES`].
    pub bvh2: [(Bvh2, Vec<obvhs::aabb::Aabb>); 2],
    pub rstar: Rstar,
}

pub const BVH2_LEAF_SIZES: [u32; 2] = [1, 8];

impl Indexes {
    pub fn over(triangles: Vec<Facet>) -> Self {
        let narrow = obvhs_triangles(&triangles);
        Self {
            tolerance: TOLERANCE * meshes::bounds(&triangles).size().length(),
            ours: SkdTree::new(&triangles).expect("the vertices are finite"),
            parry32: parry32::Index::new(&triangles),
            parry64: parry64::Index::new(&triangles),
            cwbvh: build_cwbvh(&narrow, BvhBuildParams::fast_build()),
            bvh2: BVH2_LEAF_SIZES.map(|leaf_size| build_bvh2(&narrow, leaf_size)),
            rstar: build_rstar(&triangles),
            triangles,
        }
    }
}

macro_rules! parry {
    ($module:ident, $library:ident, $name:literal) => {
        pub mod $module {
            pub use $library::bounding_volume::Aabb;
            pub use $library::math::{Real, Vector};
            pub use $library::partitioning::{Bvh, BvhBuildStrategy};
            pub use $library::query::{PointQuery, Ray, RayCast};
            use $library::shape::Triangle;

            pub const NAME: &str = $name;

            /// The tree's leaves are positions in the other two.
            pub struct Index {
                pub bvh: Bvh,
                pub triangles: Vec<Triangle>,
                pub ids: Vec<u32>,
            }

            impl Index {
                pub fn new(facets: &[super::Facet]) -> Self {
                    let given = triangles(facets);
                    let ids: Vec<u32> = build(&given).leaves(|_| true).collect();
                    let triangles: Vec<_> = ids.iter().map(|&id| given[id as usize]).collect();
                    Self { bvh: build(&triangles), triangles, ids }
                }
            }

            pub fn vector(coords: impl Into<[f64; 3]>) -> Vector {
                Vector::from(coords.into().map(|value| value as Real))
            }

            pub fn triangles(facets: &[super::Facet]) -> Vec<Triangle> {
                facets.iter().map(|facet| Triangle::from(facet.vertices().map(vector))).collect()
            }

            pub fn build(triangles: &[Triangle]) -> Bvh {
                let boxes = triangles.iter().map(Triangle::local_aabb);
                Bvh::from_iter(BvhBuildStrategy::Binned, boxes.enumerate())
            }
        }
    };
}
parry!(parry32, parry3d, "parry3d");
parry!(parry64, parry3d_f64, "parry3d-f64");

/// Runs the body once for each of parry's scalars, with `$parry` naming that one's module.
macro_rules! for_each_parry {
    ($indexes:expr, |$parry:ident, $index:ident| $body:block) => {
        for_each_parry!($indexes, |$parry, $index| $body, parry32, parry64)
    };
    ($indexes:expr, |$parry:ident, $index:ident| $body:block, $($module:ident),+) => {$({
        use $crate::skd::indexes::$module as $parry;
        let $index = &$indexes.$module;
        $body
    })+};
}
pub(super) use for_each_parry;

pub fn obvhs_vector(coords: impl Into<[f64; 3]>) -> glam::Vec3A {
    glam::DVec3::from(coords.into()).as_vec3a()
}

pub fn obvhs_triangles(facets: &[Facet]) -> Vec<obvhs::triangle::Triangle> {
    let corners = facets.iter().map(|facet| facet.vertices().map(obvhs_vector));
    corners.map(|[v0, v1, v2]| obvhs::triangle::Triangle { v0, v1, v2 }).collect()
}

pub fn build_cwbvh(
    triangles: &[obvhs::triangle::Triangle],
    params: BvhBuildParams,
) -> (CwBvh, Vec<RtTriangle>) {
    let bvh =
        obvhs::cwbvh::builder::build_cwbvh_from_tris(triangles, params, &mut Duration::default());
    let in_order =
        bvh.primitive_indices.iter().map(|&id| (&triangles[id as usize]).into()).collect();
    (bvh, in_order)
}

pub fn build_bvh2(
    triangles: &[obvhs::triangle::Triangle],
    leaf_size: u32,
) -> (Bvh2, Vec<obvhs::aabb::Aabb>) {
    let params = BvhBuildParams { max_prims_per_leaf: leaf_size, ..BvhBuildParams::fast_build() };
    let bvh =
        obvhs::bvh2::builder::build_bvh2_from_tris(triangles, params, &mut Duration::default());
    // A leaf of one has its triangle's box already.
    let ids = bvh.primitive_indices.iter().filter(|_| leaf_size > 1);
    let in_order = ids.map(|&id| triangles[id as usize].aabb()).collect();
    (bvh, in_order)
}

pub fn envelope(aabb: &Aabb<f64, 3>) -> AABB<[f64; 3]> {
    AABB::from_corners(Point::coords(aabb.min()), Point::coords(aabb.max()))
}

pub fn build_rstar(facets: &[Facet]) -> Rstar {
    let boxes = facets.iter().map(|facet| Rectangle::from_aabb(envelope(&facet.bounds())));
    RTree::bulk_load(boxes.zip(0..).map(|(aabb, id)| GeomWithData::new(aabb, id)).collect())
}
