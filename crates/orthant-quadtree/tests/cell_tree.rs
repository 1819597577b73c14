//! The cell tree against plain lists of boxes.

use orthant_geom::{Aabb, Cause, Item, Scalar};
use orthant_quadtree::{CellTree, Direction, Leaf};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const HEXAGON: [[f64; 2]; 6] =
    [[6.25, 11.5], [4.75, 9.25], [4.75, 6.75], [6.25, 4.5], [10.0, 7.5], [10.0, 8.5]];

fn square(side: f64) -> Aabb<f64, 2> {
    Aabb::new([0.0; 2], [side; 2])
}

/// A leaf's box and level.
type Tile<T> = (Aabb<T, 2>, u8);

fn tiles<T: Scalar>(tree: &CellTree<T>) -> Vec<Tile<T>> {
    tree.leaves().map(|leaf| (leaf.bounds(), leaf.level())).collect()
}

/// Splits in place the tiles that `is_coarse` picks, again and again until it picks none.
fn split_while<T: Scalar>(
    mut tiles: Vec<Tile<T>>,
    is_coarse: impl Fn(Tile<T>, &[Tile<T>]) -> bool,
) -> Vec<Tile<T>> {
    loop {
        let parts = |&(cell, level): &Tile<T>| match is_coarse((cell, level), &tiles) {
            true => [3, 2, 0, 1]
                .map(|i| (Aabb::new(cell.center(), cell.corners()[i]), level + 1))
                .into(),
            false => vec![(cell, level)],
        };
        let next: Vec<Tile<T>> = tiles.iter().flat_map(parts).collect();
        if next.len() == tiles.len() {
            return next;
        }
        tiles = next;
    }
}

fn lies_across<T: Scalar>(from: Aabb<T, 2>, to: Aabb<T, 2>, direction: Direction) -> bool {
    let name = format!("{direction:?}");
    [["West", "East"], ["South", "North"]].into_iter().enumerate().all(|(axis, [down, up])| {
        let [low, high, start, end] = [from.min(), from.max(), to.min(), to.max()].map(|p| p[axis]);
        match (name.contains(down), name.contains(up)) {
            (true, _) => start < low && low <= end,
            (_, true) => start <= high && high < end,
            _ => start < high && low < end,
        }
    })
}

fn share_a_side<T: Scalar>(a: Aabb<T, 2>, b: Aabb<T, 2>) -> bool {
    a.intersects(&b) && Direction::SIDES.into_iter().any(|side| lies_across(a, b, side))
}

fn sorted_ids<'a, T: Scalar>(leaves: impl Iterator<Item = Leaf<'a, T>>) -> Vec<u32> {
    let mut ids: Vec<u32> = leaves.map(|leaf| leaf.id()).collect();
    ids.sort_unstable();
    ids
}

fn holds<T: Scalar>(cell: Aabb<T, 2>, domain: Aabb<T, 2>, point: [T; 2]) -> bool {
    let is_below_top = |i: usize| point[i] < cell.max()[i] || point[i] == domain.max()[i];
    cell.contains_point(point) && is_below_top(0) && is_below_top(1)
}

fn check_leaves<T: Scalar>(tree: &CellTree<T>, points: &[[T; 2]]) {
    let leaves: Vec<Leaf<T>> = tree.leaves().collect();
    assert!(sorted_ids(tree.leaves()).into_iter().eq(0..tree.leaf_count() as u32));
    for leaf in &leaves {
        let cell = leaf.bounds();
        let ids =
            (0..points.len() as u32).filter(|&id| holds(cell, tree.domain(), points[id as usize]));
        assert_eq!(leaf.point_ids(), ids.collect::<Vec<_>>());
        for point in
            leaf.point_ids().iter().map(|&id| points[id as usize]).chain([cell.min().coords()])
        {
            assert_eq!(tree.leaf_at(point).map(|found| found.id()), Some(leaf.id()));
        }

        let touches = |other: &Leaf<T>| other.id() != leaf.id() && other.bounds().intersects(&cell);
        let touching: Vec<Leaf<T>> = leaves.iter().copied().filter(touches).collect();
        assert_eq!(sorted_ids(leaf.neighbors()), sorted_ids(touching.iter().copied()));
        for direction in Direction::SIDES.into_iter().chain(Direction::CORNERS) {
            let across =
                touching.iter().filter(|other| lies_across(cell, other.bounds(), direction));
            assert_eq!(sorted_ids(leaf.neighbors_to(direction)), sorted_ids(across.copied()));
        }
    }
}

/// Points on a lattice of split lines, some equal and some very close, in an awkward domain.
fn check_seed<T: Scalar>(seed: u64) {
    let mut rng = StdRng::seed_from_u64(seed);
    let corners = [[0.0, 16.0], [-1.0, 1.0], [0.1, 0.7], [-3e15, 1e15], [0.0, 1e-20], [9.0, 10.0]];
    let ranges: [[f64; 2]; 2] = [0; 2].map(|_| *corners.choose(&mut rng).unwrap());
    let at = |shares: [f64; 2]| {
        [0, 1].map(|i| T::from_f64(ranges[i][0] * (1.0 - shares[i]) + ranges[i][1] * shares[i]))
    };
    let domain = Aabb::new(at([0.0; 2]), at([1.0; 2]));
    let mut points = Vec::new();
    for _ in 0..rng.random_range(0..8) {
        let shares = [0; 2].map(|_| f64::from(rng.random_range(0..=8)) / 8.0);
        let gap = 0.5f64.powi(rng.random_range(3..12));
        let twins = [shares, shares.map(|share| (share - gap).abs()), shares];
        points.extend(twins.into_iter().take(rng.random_range(1..=3)).map(at));
    }

    let mut tree = CellTree::new(domain, &points).unwrap();
    let parted = split_while(vec![(domain, 0)], |(cell, _), _| {
        let mut inside = points.iter().filter(|&&point| holds(cell, domain, point));
        inside.next().is_some_and(|first| inside.any(|other| other != first))
    });
    assert_eq!(tiles(&tree), parted);
    check_leaves(&tree, &points);

    let [corner, opposite] =
        [0; 2].map(|_| at([0; 2].map(|_| f64::from(rng.random_range(0..=4)) / 4.0)));
    let (region, depth) = (Aabb::new(corner, opposite), rng.random_range(0..5));
    tree.refine(&region, depth, usize::MAX).unwrap();
    let refined = tiles(&tree);
    assert!(refined.iter().all(|&(cell, level)| level >= depth || !cell.intersects(&region)));
    // A box that misses the region only by rounding may be split too.
    if ranges
        .iter()
        .all(|range| range[0].fract() == 0.0 && range[1].fract() == 0.0 && range[1] < 99.0)
    {
        let is_coarse = |(cell, level): Tile<T>, _: &[_]| level < depth && cell.intersects(&region);
        assert_eq!(refined, split_while(parted, is_coarse));
    }

    tree.balance(usize::MAX).unwrap();
    let balanced = split_while(refined, |(cell, level), all| {
        all.iter().any(|&(other, finer)| finer > level + 1 && share_a_side(cell, other))
    });
    assert_eq!(tiles(&tree), balanced);
    check_leaves(&tree, &points);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(5),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn splits_balance_and_neighbours_equal_brute_force(seed: u64) {
        check_seed::<f64>(seed);
        check_seed::<f32>(seed);
    }
}

fn balanced(mut tree: CellTree) -> CellTree {
    tree.balance(usize::MAX).unwrap();
    tree
}

#[test]
fn a_refused_change_leaves_the_tree_as_it_was() {
    let mut tree = CellTree::new(square(16.0), HEXAGON).unwrap();
    let leaves = |tree: &CellTree| {
        Vec::from_iter(
            tree.leaves().map(|leaf| (leaf.id(), leaf.bounds(), leaf.point_ids().to_vec())),
        )
    };
    let before = leaves(&tree);
    assert!(tree.refine(&square(16.0), 9, 1000).is_err() && tree.balance(21).is_err());
    assert_eq!(leaves(&tree), before);
    assert_eq!((tree.balance(22), tree.leaf_count()), (Ok(()), 22));
}

#[test]
fn the_hexagon_gives_16_leaves_and_22_once_balanced() {
    let tree = CellTree::new(square(16.0), HEXAGON).unwrap();
    assert_eq!(tree.leaf_count(), 16);
    assert_eq!(balanced(tree).leaf_count(), 22);
}

#[test]
fn splits_ripple_out_from_a_close_pair() {
    let points = [[7.999, 7.999], [7.9999, 7.9999]];
    let tree = balanced(CellTree::new(square(16.0), points).unwrap());
    let [fine, beside] = [points[1], [8.0, 7.9999]].map(|at| tree.leaf_at(at).unwrap().level());
    assert_eq!((fine, beside), (14, 13));
}

#[test]
fn a_point_on_a_split_line_is_in_one_cell() {
    let tree = CellTree::new(square(16.0), [[8.0, 8.0], [1.0, 1.0]]).unwrap();
    let ids: Vec<&[u32]> = tree.leaves().map(|leaf| leaf.point_ids()).collect();
    assert_eq!(ids, [&[][..], &[0], &[1], &[]]);
}

#[test]
fn points_too_close_to_part_share_a_leaf() {
    let mut piles = [[[0.25, 0.25], [0.75, 0.75]]; 50_000].concat();
    piles.push([0.25f64.next_up(), 0.25]);
    assert_eq!(CellTree::new(square(1.0), piles).unwrap().leaf_count(), 4);

    let halvings: Vec<[f64; 2]> = (0..1000).map(|power| [0.5f64.powi(power); 2]).collect();
    let tree = balanced(CellTree::new(square(1.0), &halvings).unwrap());
    assert_eq!(tree.leaves().map(|leaf| leaf.level()).max(), Some(tree.max_level()));
    check_leaves(&tree, &halvings);
}

#[test]
fn bad_input_is_named() {
    let message =
        |domain, point| CellTree::new(domain, [[0.0, 0.0], point]).unwrap_err().to_string();
    assert_eq!(message(square(1.0), [2.0, 0.0]), "point 1: must be inside the domain");
    assert_eq!(message(square(1.0), [0.0, f64::NAN]), "point 1: y is NaN");
    assert_eq!(message(square(f64::INFINITY), [0.0; 2]), "domain: x is infinite");
    assert_eq!(message(square(0.0), [0.0; 2]), "domain: must be a box with a width and a height");

    let tree = CellTree::new(square(16.0), HEXAGON).unwrap();
    assert!(tree.leaf_at([f64::NAN, 1.0]).is_none() && tree.leaf_at([17.0, 1.0]).is_none());
    let refusal = |level| tree.clone().refine(&square(16.0), level, 1000).unwrap_err();
    assert_eq!(refusal(40).cause(), Cause::TooMany { limit: 1000 });
    assert_eq!(refusal(60).item(), Item::Setting("level"));
}
