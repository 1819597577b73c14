//! Candidates by box, and pairs of them. A peer may add or miss only boxes that are within
//! tolerance of just touching.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::ops::ControlFlow;

use orthant::Aabb;
use orthant::skd::SkdTree;

use super::indexes::{BVH2_LEAF_SIZES, Indexes, envelope, for_each_parry, obvhs_vector};
use super::{WRONG, hand_in, meshes, numbered};
use crate::race::{Race, SAMPLE, digest};
use crate::workloads::size_holding;

const WINDOWS: usize = 200_000;
/// The mean number of triangles' boxes that a window meets.
const CANDIDATES: usize = 12;

/// A list as one id, for the race to compare.
fn code<A: Hash>(items: impl IntoIterator<Item = A>) -> usize {
    digest(items) as usize
}

/// The code of `ours`, if `theirs` differs from it only in close calls.
fn verdict<A: Hash + Ord>(
    ours: Vec<A>,
    theirs: impl Iterator<Item = A>,
    is_close_call: impl Fn(&A) -> bool,
) -> usize {
    let (ours, theirs) = (BTreeSet::from_iter(ours), BTreeSet::from_iter(theirs));
    if ours.symmetric_difference(&theirs).all(is_close_call) { code(ours) } else { WRONG }
}

fn just_touch(a: &Aabb<f64, 3>, b: &Aabb<f64, 3>, tolerance: f64) -> bool {
    let gaps =
        (0..3).map(|axis| (a.min()[axis] - b.max()[axis]).max(b.min()[axis] - a.max()[axis]));
    gaps.fold(f64::NEG_INFINITY, f64::max).abs() <= tolerance
}

pub fn windows(on: &'static Indexes) -> Race {
    let centers = meshes::points_on(&on.triangles, WINDOWS);
    let of_reach = |reach: f64| centers.iter().map(move |&center| Aabb::from(center).grown(reach));
    let reach = size_holding(CANDIDATES * 1000, |reach| {
        of_reach(reach).take(1000).map(|window| on.ours.candidates(&window).count()).sum()
    });
    let windows = numbered(of_reach(reach));
    let mut race = Race::new(WINDOWS, SAMPLE, |query| {
        let meets = |&id: &u32| {
            on.triangles[id as usize]
                .bounds()
                .grown(on.ours.epsilon())
                .intersects(&windows[query].1)
        };
        vec![code((0..on.triangles.len() as u32).filter(meets))]
    });
    let mut ids = Vec::new();
    race.enter_each("orthant", windows, move |(_, window), lap| {
        ids.clear();
        on.ours.candidates_into(window, &mut ids);
        hand_in(lap, &ids, |ids| code(ids.iter()));
    });

    // A peer gives positions in its own order, and is not charged for turning them into ids.
    let judge = move |query: usize, found: &[u32], id_at: &dyn Fn(u32) -> u32| {
        let window = &windows[query].1;
        verdict(
            on.ours.candidates(window).collect(),
            found.iter().map(|&leaf| id_at(leaf)),
            |&id| just_touch(&on.triangles[id as usize].bounds(), window, on.tolerance),
        )
    };
    for_each_parry!(on, |parry, index| {
        let convert = |aabb: &Aabb<f64, 3>| {
            parry::Aabb::new(parry::vector(aabb.min()), parry::vector(aabb.max()))
        };
        let (windows, mut found) =
            (numbered(windows.iter().map(|(_, aabb)| convert(aabb))), Vec::new());
        race.enter_each(parry::NAME, windows, move |(query, window), lap| {
            found.clear();
            found.extend(index.bvh.intersect_aabb(window));
            hand_in(lap, &found, |found| judge(*query, found, &|leaf| index.ids[leaf as usize]));
        });
    });
    let convert = |aabb: &Aabb<f64, 3>| {
        obvhs::aabb::Aabb::new(obvhs_vector(aabb.min()), obvhs_vector(aabb.max()))
    };
    let narrow = numbered(windows.iter().map(|(_, aabb)| convert(aabb)));
    for (leaf_size, (bvh, boxes)) in BVH2_LEAF_SIZES.into_iter().zip(&on.bvh2) {
        let mut found = Vec::new();
        race.enter_each(format!("obvhs/bvh2/{leaf_size}"), narrow, move |(query, window), lap| {
            found.clear();
            bvh.aabb_traverse(*window, |bvh, node| {
                let node = &bvh.nodes[node as usize];
                if node.prim_count == 1 {
                    found.push(node.first_index);
                } else {
                    let leaves = node.first_index..node.first_index + node.prim_count;
                    found
                        .extend(leaves.filter(|&leaf| boxes[leaf as usize].intersect_aabb(window)));
                }
                true
            });
            hand_in(lap, &found, |found| {
                judge(*query, found, &|leaf| bvh.primitive_indices[leaf as usize])
            });
        });
    }
    let mut found = Vec::new();
    race.enter_each("rstar", windows, move |(query, window), lap| {
        found.clear();
        _ = on.rstar.locate_in_envelope_intersecting_int(envelope(window), |it| {
            found.push(it.data);
            ControlFlow::<()>::Continue(())
        });
        hand_in(lap, &found, |found| judge(*query, found, &|id| id));
    });
    race
}

/// Each triangle of the surface counts as a query, whose answer is its partners in the moved copy.
pub fn pairs(on: &'static Indexes) -> Race {
    let copy = &*meshes::moved(&on.triangles).leak();
    let other: &SkdTree<_, f64, 3> =
        Box::leak(Box::new(SkdTree::new(copy).expect("the vertices are finite")));
    let by_triangle = move |pairs: &mut dyn Iterator<Item = (u32, u32)>| {
        let mut partners = vec![Vec::new(); copy.len()];
        pairs.for_each(|(ours, theirs)| partners[ours as usize].push(theirs));
        partners
    };
    // Few triangles have a partner, so the sample must be large to hold some.
    let copys_boxes: Vec<_> = copy.iter().map(|it| it.bounds().grown(other.epsilon())).collect();
    let mut race = Race::new(copy.len(), 400, |id| {
        let own = on.triangles[id].bounds().grown(on.ours.epsilon());
        vec![code(
            (0..)
                .zip(&copys_boxes)
                .filter(|(_, aabb)| aabb.intersects(&own))
                .map(|(id, _): (u32, _)| id),
        )]
    });
    // Every contender fills a buffer that it keeps from lap to lap.
    let mut pairs = Vec::new();
    race.enter("orthant", move |lap| {
        pairs.clear();
        lap.time(|_| on.ours.candidate_pairs_into(other, &mut pairs));
        for partners in by_triangle(&mut pairs.iter().copied()) {
            hand_in(lap, partners, |partners| code(partners));
        }
    });

    let ours = &*by_triangle(&mut on.ours.candidate_pairs(other).into_iter()).leak();
    let judge = move |lap: &mut crate::race::Lap, pairs: &mut dyn Iterator<Item = (u32, u32)>| {
        for (id, partners) in by_triangle(pairs).into_iter().enumerate() {
            hand_in(lap, partners, |partners| {
                verdict(ours[id].clone(), partners.iter().copied(), |&partner| {
                    just_touch(
                        &on.triangles[id].bounds(),
                        &copy[partner as usize].bounds(),
                        on.tolerance,
                    )
                })
            });
        }
    };
    for_each_parry!(on, |parry, index| {
        let (other, mut pairs) = (parry::Index::new(copy), Vec::new());
        race.enter(parry::NAME, move |lap| {
            pairs.clear();
            lap.time(|_| pairs.extend(index.bvh.leaf_pairs(&other.bvh, |a, b| a.intersects(b))));
            judge(
                lap,
                &mut pairs.iter().map(|&(a, b)| (index.ids[a as usize], other.ids[b as usize])),
            );
        });
    });
    let (other, mut pairs) = (super::indexes::build_rstar(copy), Vec::new());
    race.enter("rstar", move |lap| {
        pairs.clear();
        let found = on.rstar.intersection_candidates_with_other_tree(&other);
        lap.time(|_| pairs.extend(found.map(|(a, b)| (a.data, b.data))));
        judge(lap, &mut pairs.iter().copied());
    });
    race
}
