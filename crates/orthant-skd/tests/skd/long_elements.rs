//! Pairs between long elements, whose boxes are huge, and small ones.

use std::sync::atomic::{AtomicUsize, Ordering};

use orthant_geom::{Aabb, Point, Segment, Triangle};
use orthant_skd::{Element, Meets, SkdTree};
use proptest::prelude::*;
use rand::RngExt;

use crate::inputs::{Inputs, config, uniform};
use crate::oracle::{all_pairs, sorted};

/// Checks the pairs between long and small elements, and among them all.
fn check_pairs<E, const D: usize>(long: &[E], small: &[E], inputs: &mut Inputs<f64, D>)
where
    E: Element<f64, D> + Meets<E> + Clone + Send + Sync,
{
    let all = [long, small].concat();
    let [first, second, both] = [long, small, &all]
        .map(|it| inputs.settings().builder::<SkdTree<E, f64, D>>().build(it).unwrap());
    assert_eq!(sorted(first.intersecting_pairs(&second)), all_pairs(long, small, &E::meets));
    assert_eq!(sorted(second.intersecting_pairs(&first)), all_pairs(small, long, &E::meets));
    let mut within = all_pairs(&all, &all, &E::meets);
    within.retain(|(i, j)| i < j);
    assert_eq!(sorted(both.self_intersecting_pairs()), within);

    let boxes =
        |tree: &SkdTree<E, f64, D>| Vec::from_iter((0..).map_while(|id| tree.safety_box(id)));
    let right = all_pairs(&boxes(&first), &boxes(&second), &Aabb::intersects);
    assert_eq!(sorted(first.candidate_pairs(&second)), right);
}

/// The vertices of slivers across the lattice, and of small triangles that start on some of them.
fn long_and_small<const D: usize>(inputs: &mut Inputs<f64, D>) -> [Vec<[Point<f64, D>; 3]>; 2] {
    let shrink = 0.5f64.powi(inputs.rng.random_range(0..12));
    let near = |at, inputs: &mut Inputs<f64, D>| {
        let [from, to] = inputs.vertices();
        at + (to - from) * shrink
    };
    let sliver = |_| {
        let (start, end) = (inputs.point(), inputs.point());
        [start, end, near(start, inputs)]
    };
    let long: Vec<_> = (0..25).map(sliver).collect();
    let small = |at: usize| {
        let (vertices, along) = (long[at % 25], f64::from(inputs.rng.random_range(0..=8)) / 8.0);
        let start = vertices[at % 3] + (vertices[(at + 1) % 3] - vertices[at % 3]) * along;
        [start, near(start, inputs), near(start, inputs)]
    };
    let small = (0..150).map(small).collect();
    [long, small]
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn pairs_of_long_and_small_elements_equal_brute_force(seed: u64) {
        let inputs = &mut Inputs::<f64, 2>::new(seed);
        let [long, small] = long_and_small(inputs)
            .map(|all| Vec::from_iter(all.iter().map(|&[a, b, _]| Segment::new(a, b))));
        check_pairs(&long, &small, inputs);

        let inputs = &mut Inputs::<f64, 3>::new(seed);
        let [long, small] = long_and_small(inputs)
            .map(|all| Vec::from_iter(all.iter().map(|&[a, b, c]| Triangle::new(a, b, c))));
        check_pairs(&long, &small, inputs);
    }
}

/// A tiny segment that counts its tests, on whatever thread.
#[derive(Clone)]
struct Counted<'a>(Segment<f64, 2>, &'a AtomicUsize);

impl Element<f64, 2> for Counted<'_> {
    fn bounds(&self) -> Aabb<f64, 2> {
        self.0.bounds()
    }
}

impl Meets<Segment<f64, 2>> for Counted<'_> {
    fn meets(&self, other: &Segment<f64, 2>) -> bool {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.intersects(other)
    }
}

#[test]
fn tree_against_tree_tests_no_more_pairs_than_a_join() {
    let (draws, tests) = (uniform::<6>(4000), AtomicUsize::new(0));
    let long = Vec::from_iter(draws.iter().map(|it| Segment::new([it[0], it[1]], [it[2], it[3]])));
    let tree = SkdTree::new(&long).unwrap();
    // One in so many of the tiny ones is long too.
    for period in [usize::MAX, 400] {
        let tiny = |(at, &[x, y, _, _, u, v]): (usize, &[f64; 6])| {
            let end = if at % period == period - 1 { [x, y] } else { [u + 1e-4, v + 1e-4] };
            Counted(Segment::new([u, v], end), &tests)
        };
        let tiny = SkdTree::new(Vec::from_iter(draws.iter().enumerate().map(tiny))).unwrap();
        let found: usize = tiny.join(&long).iter().map(<[u32]>::len).sum();
        let by_join = tests.swap(0, Ordering::Relaxed);
        assert_eq!(tiny.intersecting_pairs(&tree).len(), found);
        let by_pairs = tests.swap(0, Ordering::Relaxed);
        assert!(by_pairs < 2 * by_join, "{by_pairs} against {by_join}");
    }
}
