//! The elements of an skD-tree.

use orthant::geom::Cause;
use orthant::skd::{HitBy, Meets, Proximity, SkdTreeBuilder, SplitRule};
use orthant::*;
use orthant_mesh::refine::{Grid, Refinement};

use crate::whim::{Mood, Whim, assert_ids_below, sorted, whims};

type Box2 = Aabb<f64, 2>;

#[derive(Clone)]
struct Unruly<'a>(Box2, &'a Whim);

impl Element<f64, 2> for Unruly<'_> {
    fn bounds(&self) -> Box2 {
        self.1.aabb(self.0)
    }

    fn check(&self) -> Result<(), Cause> {
        self.1.choice(Ok(()), &[Ok(()), Ok(()), Ok(()), Err(Cause::UnknownId)])
    }
}

impl Meets<Box2> for Unruly<'_> {
    fn meets(&self, query: &Box2) -> bool {
        self.1.flag(self.0.intersects(query))
    }
}

impl Proximity<f64, 2> for Unruly<'_> {
    fn nearest_point(&self, point: Point<f64, 2>) -> Point<f64, 2> {
        self.1.point(self.0.nearest_point(point))
    }

    fn distance_to(&self, point: Point<f64, 2>) -> f64 {
        self.1.number(self.0.distance_to(point))
    }

    fn is_beyond(&self, _: Point<f64, 2>, _: f64) -> bool {
        self.1.flag(false)
    }
}

impl HitBy<f64, Ray<f64, 2>> for Unruly<'_> {
    fn hit_by(&self, ray: &Ray<f64, 2>) -> Option<f64> {
        let truth = self.1.choice(self.0.hit_by(ray), &[None, Some(1.0)]);
        truth.map(|t| self.1.number(t))
    }
}

/// 56 elements leave one lane of the root unused.
fn elements(whim: &Whim, seed: usize) -> Vec<Unruly<'_>> {
    let element = |at| Unruly(Aabb::new(at, at).grown([0.0, 0.3][seed % 2]), whim);
    whim.places([1, 7, 56, 130, 600][seed % 5]).into_iter().map(element).collect()
}

fn builder<Tree>(seed: usize) -> SkdTreeBuilder<Tree> {
    let rule = [SplitRule::Median, SplitRule::Median, SplitRule::SurfaceArea][seed % 3];
    SkdTreeBuilder::default().split_rule(rule).leaf_size([8, 8, 1, 3, 8, 8, 8][seed % 7])
}

const WINDOW: [[f64; 2]; 2] = [[1.0, 1.0], [5.0, 6.0]];

/// The ids of every kind of query, each asked in this mood.
macro_rules! ask_all {
    ($tree:ident, $whim:ident, $mood:expr) => {{
        let (len, window) = ($tree.len(), Aabb::new(WINDOW[0], WINDOW[1]));
        let mut ids = Vec::new();
        for at in [[4.0, 4.0], [1e59, -3.0], [f64::INFINITY, 0.0]] {
            $whim.during($mood, || ids.extend($tree.nearest(at).map(|it| it.id)));
            $whim.during($mood, || ids.extend($tree.k_nearest(at, 9).iter().map(|it| it.id)));
            $whim.during($mood, || ids.extend($tree.nearest_iter(at).map(|it| it.id)));
            $whim.during($mood, || ids.extend($tree.nearest_candidates(at)));
            $whim.during($mood, || {
                ids.extend($tree.first_hit(&Ray::new(at, [-1.0, 0.0])).map(|it| it.id))
            });
            $whim.during($mood, || {
                ids.extend($tree.hits(&Ray::new(at, [1.0, 1.0])).map(|it| it.id))
            });
            for radius in [2.0, f64::INFINITY] {
                $whim.during($mood, || $tree.candidates_into(&Circle::new(at, radius), &mut ids));
            }
        }
        for window in [window, Aabb::everything()] {
            $whim.during($mood, || ids.extend($tree.intersecting(&window)));
        }
        assert_ids_below(len, ids);
    }};
}

fn in_window(elements: &[Unruly<'_>]) -> (Box2, Vec<u32>) {
    let window = Aabb::new(WINDOW[0], WINDOW[1]);
    (
        window,
        sorted((0..).zip(elements).filter(|(_, it)| it.0.intersects(&window)).map(|(id, _)| id)),
    )
}

#[test]
fn a_tree_outlives_elements_that_misbehave_in_queries() {
    for (seed, whim) in whims(20) {
        let elements = elements(&whim, seed);
        let (tree, (window, right)) =
            (builder::<SkdTree<_, _, 2>>(seed).build(&elements).unwrap(), in_window(&elements));
        for mood in whim.moods(50) {
            ask_all!(tree, whim, mood);
            let grid = Grid::uniform(window, [2, 2]).unwrap();
            whim.during(mood, || Refinement::builder().max_leaves(5000).build(&grid, &tree, 7));
            assert_eq!(sorted(tree.intersecting(&window)), right);
        }
    }
}

#[test]
fn elements_that_misbehave_in_a_build_give_an_error_or_a_tree_that_a_refit_mends() {
    let mut built = 0;
    for (seed, whim) in whims(200) {
        let elements = elements(&whim, seed);
        let (len, (window, right)) = (elements.len(), in_window(&elements));
        // A build checks each element with two calls, and a few of them twice.
        let once_checked = Mood::LyingAfter(2 * (len + len.min(9)));
        for mood in whim.moods(4 * len).into_iter().chain([once_checked]) {
            let build = || builder::<SkdTree<_, _, 2>>(seed).build(&elements);
            let Some(Ok(mut tree)) = whim.during(mood, build) else { continue };
            ask_all!(tree, whim, Mood::Honest);
            assert_ids_below(
                len,
                tree.self_candidate_pairs().into_iter().flat_map(<[u32; 2]>::from),
            );
            whim.during(mood, || tree.refit(&elements));
            tree.refit(&elements).unwrap();
            assert_eq!(sorted(tree.intersecting(&window)), right);
            built += usize::from(mood == once_checked);
        }
    }
    assert!(built >= 200);
}

#[test]
fn a_lazy_tree_outlives_elements_that_misbehave_while_it_splits() {
    for (seed, whim) in whims(70) {
        let elements = elements(&whim, seed);
        for mood in whim.moods(elements.len() + 1) {
            let mut tree = builder::<LazySkdTree<_, _, 2>>(seed).build(&elements).unwrap();
            ask_all!(tree, whim, mood);
            ask_all!(tree, whim, Mood::Honest);
            // A box that was a lie stays in its node.
            if let (Mood::Panicking(_), (window, right)) = (mood, in_window(&elements)) {
                assert_eq!(sorted(tree.intersecting(&window)), right);
            }
        }
    }
}
