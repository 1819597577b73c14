//! From two meshes to the weights of their overlaps: the skD-tree against rstar, which feeds the same
//! arithmetic with the same compact tiles of the target. Builds are included.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use orthant::mesh::Mesh;
use orthant::mesh::remap::internal::{Pairs, overlap_weights, triangles};
use orthant::mesh::remap::{PlaneMesh, Weights};
use orthant::{Aabb, Triangle};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, DefaultParams, RStarInsertionStrategy, RTree, RTreeNum, RTreeParams};

/// Room for a tile's pairs, so that rstar's list never grows.
const PAIRS_PER_TRIANGLE: usize = 12;
const TURNS: usize = 5;
/// A form of rstar that takes this many times as long as its best has no further turn.
const OUT_OF_REACH: f64 = 1.25;

type Method = fn(&PlaneMesh, &PlaneMesh) -> Weights;

/// Orthant, and then rstar in each form, named by its method, its scalar and its node size.
const CONTENDERS: [(&str, Method); 7] = [
    ("orthant", |donor, target| donor.element_weights(target).expect("the tree has room")),
    ("rstar pairs f32 6", tree_against_tree::<f32, 6>),
    ("rstar queries f64 12", query_for_each::<f64, 12>),
    ("rstar queries f32 6", query_for_each::<f32, 6>),
    ("rstar queries f32 9", query_for_each::<f32, 9>),
    ("rstar queries f32 12", query_for_each::<f32, 12>),
    ("rstar queries f32 16", query_for_each::<f32, 16>),
];

/// Prints the best time of each contender, and the fastest rstar's over Orthant's. They take turns,
/// and all must find the same weights to the last bit.
pub fn run(name: &str, (donor, target): &(Mesh, Mesh)) {
    let (mut best, mut expected) = ([Duration::MAX; CONTENDERS.len()], None);
    let fastest_peer = |best: &[Duration]| *best[1..].iter().min().expect("there are peers");
    for turn in 0..TURNS {
        for (index, (name, method)) in CONTENDERS.into_iter().enumerate() {
            if turn > 0 && index > 0 && best[index] > fastest_peer(&best).mul_f64(OUT_OF_REACH) {
                continue;
            }
            // Afresh, as a mesh keeps its tree.
            let (donor, target) = (PlaneMesh::from(donor), PlaneMesh::from(target));
            let start = Instant::now();
            let weights = method(&donor, &target);
            drop((donor, target));
            best[index] = best[index].min(start.elapsed());
            assert!(*expected.get_or_insert_with(|| weights.clone()) == weights, "{name} differs");
        }
    }
    for ((contender, _), time) in CONTENDERS.iter().zip(best) {
        println!("{name}: {contender}: {} ms", time.as_millis());
    }
    println!("{name}: ratio {:.2}", fastest_peer(&best).div_duration_f64(best[0]));
}

struct NodeSize<const MOST: usize>;

impl<const MOST: usize> RTreeParams for NodeSize<MOST> {
    const MIN_SIZE: usize = MOST / 2;
    const MAX_SIZE: usize = MOST;
    const REINSERTION_COUNT: usize = MOST / 3;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

trait Coordinate: RTreeNum + Sync {
    /// A box that holds `aabb`.
    fn envelope(aabb: Aabb<f64, 2>) -> AABB<[Self; 2]>;
}

impl Coordinate for f64 {
    fn envelope(aabb: Aabb<f64, 2>) -> AABB<[f64; 2]> {
        AABB::from_corners(aabb.min().coords(), aabb.max().coords())
    }
}

/// Rounding keeps the order of coordinates, so boxes that met still do.
impl Coordinate for f32 {
    fn envelope(aabb: Aabb<f64, 2>) -> AABB<[f32; 2]> {
        let [min, max] = [aabb.min(), aabb.max()].map(|at| [at.x() as f32, at.y() as f32]);
        AABB::from_corners(min, max)
    }
}

fn tree<T: Coordinate, Params: RTreeParams>(
    triangles: impl Iterator<Item = Triangle<f64, 2>>,
) -> RTree<GeomWithData<Rectangle<[T; 2]>, u32>, Params> {
    let boxes = triangles.map(|triangle| Rectangle::from_aabb(T::envelope(triangle.bounds())));
    RTree::bulk_load_with_params(
        boxes.zip(0..).map(|(aabb, id)| GeomWithData::new(aabb, id)).collect(),
    )
}

/// The weights of the pairs that `search` appends for each tile.
fn weights_of(
    donor: &PlaneMesh,
    target: &PlaneMesh,
    search: &(dyn Fn(&[Triangle<f64, 2>], &mut Pairs) + Sync),
) -> Weights {
    let weights = overlap_weights(donor, target, |tile| {
        let mut pairs = Pairs::with_capacity(PAIRS_PER_TRIANGLE * tile.len());
        search(tile, &mut pairs);
        Ok(pairs)
    });
    weights.expect("the search cannot fail")
}

/// rstar takes a second tree only with its default node size.
fn tree_against_tree<T: Coordinate, const MOST: usize>(
    donor: &PlaneMesh,
    target: &PlaneMesh,
) -> Weights {
    let ours = tree::<T, NodeSize<MOST>>(triangles(donor));
    weights_of(donor, target, &|tile, pairs| {
        let theirs = tree::<T, DefaultParams>(tile.iter().copied());
        let found = ours.intersection_candidates_with_other_tree(&theirs);
        pairs.extend(found.map(|(a, b)| (a.data, b.data)));
    })
}

/// This needs only the donor's tree.
fn query_for_each<T: Coordinate, const MOST: usize>(
    donor: &PlaneMesh,
    target: &PlaneMesh,
) -> Weights {
    let tree = tree::<T, NodeSize<MOST>>(triangles(donor));
    weights_of(donor, target, &|tile, pairs| {
        for (triangle, id) in tile.iter().zip(0..) {
            _ = tree.locate_in_envelope_intersecting_int(T::envelope(triangle.bounds()), |found| {
                pairs.push((found.data, id));
                ControlFlow::<()>::Continue(())
            });
        }
    })
}
