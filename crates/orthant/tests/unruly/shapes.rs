//! Shapes, points that are converted, and comparisons.

use std::cmp::Ordering;

use orthant::quadtree::CellTree;
use orthant::*;
use orthant_mesh::{Mesh, MeshIndex, SelectionRule};

use crate::whim::{Mood, Whim, assert_ids_below, sorted, whims};

struct Unruly<'a> {
    circle: Circle,
    whim: &'a Whim,
    /// Whether it leaves cells to the library's own reasoning about its other answers.
    is_plain: bool,
}

/// It has only the three required methods, and so the provided `classify`.
struct Plain<'a>(&'a Unruly<'a>);

macro_rules! required_methods {
    (|$shape:ident| $unruly:expr) => {
        fn contains_point(&self, point: Point<f64, 2>) -> bool {
            let $shape = self;
            $unruly.whim.flag($unruly.circle.contains_point(point))
        }

        fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
            let $shape = self;
            $unruly.whim.flag($unruly.circle.intersects_segment(segment))
        }

        fn edge_point(&self) -> Point<f64, 2> {
            let $shape = self;
            $unruly.whim.point($unruly.circle.edge_point())
        }
    };
}

impl Shape for Plain<'_> {
    required_methods!(|plain| plain.0);
}

impl Shape for Unruly<'_> {
    required_methods!(|unruly| unruly);

    fn search_box(&self) -> Aabb<f64, 2> {
        self.whim.aabb(self.circle.bounds())
    }

    fn classify(&self, cell: Aabb<f64, 2>) -> Coverage {
        let any = [Coverage::Inside, Coverage::Outside, Coverage::Partial];
        match self.is_plain {
            true => Plain(self).classify(cell),
            false => self.whim.choice(self.circle.classify(cell), &any),
        }
    }
}

fn unruly(whim: &Whim, seed: usize) -> Unruly<'_> {
    Unruly { circle: Circle::new([4.1, 4.3], 3.0), whim, is_plain: seed.is_multiple_of(2) }
}

#[test]
fn both_quadtrees_outlive_a_shape() {
    for (seed, whim) in whims(30) {
        let (points, shape) = (whim.places(700), unruly(&whim, seed));
        let packed = PackedQuadtree::builder().bucket_size(1 + seed).build(&points).unwrap();
        let mut live = Quadtree::builder().bucket_size(1 + seed).build().unwrap();
        points.iter().for_each(|&point| _ = live.insert(point, ()).unwrap());
        let right = sorted((0..700).filter(|&id| shape.circle.contains_point(points[id as usize])));

        for mood in whim.moods(500) {
            let mut lazy = packed.range(&shape);
            whim.during(mood, || assert_ids_below(700, &mut lazy));
            assert_ids_below(700, lazy);
            whim.during(mood, || assert_ids_below(700, live.range(&shape)));
            whim.during(mood, || assert!(packed.count(&shape).max(live.count(&shape)) <= 700));
            whim.during(mood, || {
                assert_ids_below(700, packed.join([&shape; 3]).pairs().map(|it| *it.1))
            });
            assert_eq!([sorted(packed.range(&shape)), sorted(live.range(&shape))], [&right[..]; 2]);
        }
    }
}

#[test]
fn a_cell_tree_and_a_mesh_index_outlive_a_shape() {
    let nodes = Vec::from_iter((0..900).map(|i| [i % 30, i / 30].map(|it| 0.3 * f64::from(it))));
    let squares =
        Vec::from_iter((0..870).filter(|i| i % 30 < 29).map(|i| [i, i + 1, i + 31, i + 30]));
    let mesh = Mesh::new(nodes, vec![0.0; 900], &squares).unwrap();
    let (index, domain) = (MeshIndex::new(&mesh), Aabb::new([0.0; 2], [9.0; 2]));
    for (seed, whim) in whims(20) {
        let shape = unruly(&whim, seed);
        let touching = || index.elements_in(&shape, SelectionRule::Touching);
        let right = touching();
        for mood in whim.moods(300) {
            whim.during(mood, || assert_ids_below(squares.len(), touching().iter()));
            assert_eq!(touching(), right);

            let mut cells = CellTree::new(domain, [[1.0, 1.0], [2.0, 2.0]]).unwrap();
            whim.during(mood, || cells.refine(&shape, 40, 2000));
            cells.balance(usize::MAX).unwrap();
            assert!(
                sorted(cells.leaves().map(|leaf| leaf.id()))
                    .into_iter()
                    .eq(0..cells.leaf_count() as u32)
            );
        }
    }
}

#[test]
fn a_shape_that_lies_fails_its_check() {
    for (seed, whim) in whims(2) {
        let check = || check_shape(&unruly(&whim, seed), Aabb::new([0.0; 2], [9.0; 2]));
        assert!(whim.during(Mood::Lying(0.01), check).unwrap().is_err());
    }
}

#[derive(Clone, Copy)]
struct Restless<'a>([f64; 2], &'a Whim);

impl From<Restless<'_>> for [f64; 2] {
    fn from(Restless(point, whim): Restless<'_>) -> Self {
        whim.numbers(point)
    }
}

#[test]
fn points_that_change_while_they_are_read_give_an_error_or_a_tree_of_them_all() {
    let mut built = 0;
    for (seed, whim) in whims(150) {
        let len = [1, 9, 300][seed % 3];
        let points = Vec::from_iter(whim.places(len).into_iter().map(|at| Restless(at, &whim)));
        for mood in whim.moods(3 * len) {
            let build = || PackedQuadtree::builder().bucket_size(1 + seed % 7).build(&points);
            let Some(Ok(tree)) = whim.during(mood, build) else { continue };
            assert!(sorted(tree.iter().map(|(id, _)| id)).into_iter().eq(0..len as u32));
            assert_ids_below(len, tree.range(Circle::new([2.0; 2], 1.0)));
            for count in [1, 5] {
                let found =
                    whim.during(mood, || tree.k_nearest_batch(&points, count)).unwrap_or_default();
                assert_ids_below(len, found.pairs().map(|(_, found)| found.id));
            }
            built += usize::from(!matches!(mood, Mood::Panicking(_)));
        }
    }
    assert!(built > 100);
}

#[test]
fn a_linked_avl_outlives_a_comparison() {
    let any = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    for (_, whim) in whims(10) {
        let (mut tree, mut len) = (LinkedAvl::new(), 0);
        for (item, mood) in (0..500).zip(whim.moods(20).into_iter().cycle()) {
            let compare = |a: &u32, b: &u32| whim.choice(a.cmp(b), &any);
            len += whim.during(mood, || tree.insert_by(item * 7 % 100, compare)).iter().count();
            whim.during(mood, || assert!(tree.range_by(|held| compare(held, &50)).count() <= len));
        }
        assert_eq!((tree.iter().count(), sweep::internal::check_tree(&tree)), (len, Ok(())));
    }
}
