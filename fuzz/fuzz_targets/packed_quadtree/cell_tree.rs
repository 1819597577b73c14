//! A [`CellTree`] against the plain list of its leaves.

use orthant_fuzz::{Dice, Float, Lattice, Queries, Region, points};
use orthant_geom::Aabb;
use orthant_quadtree::{CellTree, Direction, Leaf};

use crate::oracle::sorted;

pub fn run<T: Float>(dice: &mut Dice, lattice: &Lattice<T, 2>) {
    let stored = points(dice, lattice, 12);
    let corners = [lattice.point(dice), lattice.point(dice)];
    let domain = Aabb::around(stored.iter().copied().chain(corners)).unwrap();
    let built = CellTree::new(domain, &stored);
    assert_eq!(built.is_ok(), (0..2).all(|axis| domain.min()[axis] < domain.max()[axis]));
    let Ok(mut tree) = built else { return };

    let queries = Queries { lattice, stored: &stored };
    if dice.chance(128) {
        let level = tree.max_level().min(dice.below(5) as u8);
        tree.refine(&Region::new(dice, queries).boxed(), level, usize::MAX).unwrap();
    }
    let is_balanced = dice.chance(128);
    if is_balanced {
        tree.balance(usize::MAX).unwrap();
    }

    let leaves = Vec::from_iter(tree.leaves());
    assert!(sorted(leaves.iter().map(Leaf::id)).into_iter().eq(0..tree.leaf_count() as u32));
    // A point on a split line belongs to the cell above it or to its right.
    let holds = |leaf: &Leaf<T>, point: [T; 2]| {
        let is_below_top = |i| point[i] < leaf.bounds().max()[i] || point[i] == domain.max()[i];
        leaf.bounds().contains_point(point) && (0..2).all(is_below_top)
    };
    let ids_where = |test: &dyn Fn(&Leaf<T>) -> bool| {
        sorted(leaves.iter().filter(|leaf| test(leaf)).map(Leaf::id))
    };
    for _ in 0..4 {
        let point = queries.point(dice);
        let found = tree.leaf_at(point);
        assert_eq!(Vec::from_iter(found.map(|it| it.id())), ids_where(&|it| holds(it, point)));

        let leaf = found.unwrap_or_else(|| dice.pick(&leaves));
        let inside = (0..).zip(&stored).filter(|&(_, &point)| holds(&leaf, point));
        assert_eq!(leaf.point_ids(), Vec::from_iter(inside.map(|(id, _)| id)));
        let touching =
            ids_where(&|it| it.id() != leaf.id() && it.bounds().intersects(&leaf.bounds()));
        assert_eq!(sorted(leaf.neighbors().map(|it| it.id())), touching);
        let mut beside = Direction::SIDES.into_iter().flat_map(|side| leaf.neighbors_to(side));
        assert!(!is_balanced || beside.all(|it| it.level().abs_diff(leaf.level()) <= 1));
    }
}
