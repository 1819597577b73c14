//! The same elements in every kind of tree, and each query against a test of every element.

use std::fmt::Debug;

use orthant_geom::{
    Aabb, Ball, Distance, Limit, Point, Ray, Scalar, Segment, Triangle, VectorLevel,
};
use orthant_skd::{
    Element, Hit, HitBy, LazySkdTree, Meets, Nearest, NearestOptions, Proximity, Query, Relation,
    SkdTree, SkdTreeBuilder, SplitRule, Trace,
};

use crate::shape::{Relates, Shape};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub epsilon: Option<f64>,
    pub leaf_size: usize,
    pub mixed_units: bool,
    pub rule: SplitRule,
}

impl Settings {
    pub const DEFAULT: Self =
        Self { epsilon: None, leaf_size: 8, mixed_units: false, rule: SplitRule::Median };

    pub fn builder<Tree>(self) -> SkdTreeBuilder<Tree> {
        let builder = SkdTreeBuilder::default().leaf_size(self.leaf_size).split_rule(self.rule);
        self.epsilon
            .into_iter()
            .fold(builder.mixed_units(self.mixed_units), SkdTreeBuilder::epsilon)
    }
}

pub struct Forest<E, T, const D: usize> {
    pub elements: Vec<E>,
    /// One for each vector level.
    pub built: Vec<SkdTree<E, T, D>>,
    pub lazy: LazySkdTree<E, T, D>,
}

/// A larger lazy tree would take too long to check after each query.
pub const MOST_CHECKED_AS_IT_GROWS: usize = 2000;

macro_rules! for_each_tree {
    ($forest:expr, |$tree:ident| $body:block) => {{
        for $tree in &$forest.built $body
        let $tree = &mut $forest.lazy;
        let built = $tree.built_nodes();
        $body
        if $tree.built_nodes() > built && $tree.len() <= $crate::oracle::MOST_CHECKED_AS_IT_GROWS {
            $tree.assert_sound();
        }
    }};
}
pub(crate) use for_each_tree;

pub fn sorted<A: Ord>(items: impl IntoIterator<Item = A>) -> Vec<A> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

fn includes(all: &[u32], some: &[u32]) -> bool {
    some.iter().all(|id| all.binary_search(id).is_ok())
}

/// Every two positions whose items pass a test.
pub fn all_pairs<A>(ours: &[A], theirs: &[A], test: &dyn Fn(&A, &A) -> bool) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    for (i, a) in (0..).zip(ours) {
        pairs.extend((0..).zip(theirs).filter(|(_, b)| test(a, b)).map(|(j, _)| (i, j)));
    }
    pairs
}

impl<E: Element<T, D> + Clone + Send + Sync + Debug, T: Scalar, const D: usize> Forest<E, T, D> {
    pub fn new(elements: Vec<E>, settings: Settings) -> Self {
        Self::at_levels(elements, settings, &VectorLevel::available())
    }

    pub fn at_levels(elements: Vec<E>, settings: Settings, levels: &[VectorLevel]) -> Self {
        let build =
            |&level| settings.builder::<SkdTree<E, T, D>>().vector_level(level).build(&elements);
        let built: Vec<_> = levels.iter().map(build).map(Result::unwrap).collect();
        built[0].assert_sound();
        let lazy = settings.builder::<LazySkdTree<E, T, D>>().build(elements.clone()).unwrap();
        assert_eq!((lazy.len(), lazy.bounds()), (elements.len(), built[0].bounds()));
        Self { elements, built, lazy }
    }

    pub fn refit(&mut self, moved: Vec<E>, settings: Settings) {
        for tree in &mut self.built {
            tree.refit(&moved).unwrap();
            tree.assert_sound();
        }
        self.lazy = settings.builder::<LazySkdTree<E, T, D>>().build(moved.clone()).unwrap();
        self.elements = moved;
    }

    fn ids_where(&self, test: &dyn Fn(&E) -> bool) -> Vec<u32> {
        (0..).zip(&self.elements).filter(|(_, it)| test(it)).map(|(id, _)| id).collect()
    }

    fn safety_boxes(&self) -> Vec<Aabb<T, D>> {
        self.elements.iter().map(|it| it.bounds().grown(self.lazy.epsilon())).collect()
    }

    /// The ids of the safety boxes that pass a test.
    fn boxes_where(&self, test: &dyn Fn(&Aabb<T, D>) -> bool) -> Vec<u32> {
        self.ids_where(&|it| test(&it.bounds().grown(self.lazy.epsilon())))
    }

    /// The candidates must include the boxes that pass `must`, and only those that pass `may`.
    fn check_meeting<Q: Query<T, D> + Debug + Sync + Copy>(
        &mut self,
        query: &Q,
        must: &dyn Fn(&Aabb<T, D>) -> bool,
        may: &dyn Fn(&Aabb<T, D>) -> bool,
    ) where
        E: Meets<Q>,
    {
        let right = self.ids_where(&|it| it.meets(query));
        let candidates: Vec<u32> = self.built[0].candidates(query).collect();
        let in_order = sorted(candidates.clone());
        assert!(in_order.is_sorted_by(|a, b| a < b), "{query:?}");
        assert!(includes(&in_order, &right), "{query:?}");
        assert!(includes(&in_order, &self.boxes_where(must)), "{query:?}");
        assert!(includes(&self.boxes_where(may), &in_order), "{query:?}");
        assert!(self.built.iter().all(|tree| tree.candidates(query).eq(candidates.clone())));
        for_each_tree!(self, |tree| {
            let (mut found, mut near) = (vec![7], vec![7]);
            tree.intersecting_into(query, &mut found);
            tree.candidates_into(query, &mut near);
            assert_eq!((found.remove(0), sorted(found)), (7, right.clone()), "{query:?}");
            assert_eq!((near.remove(0), sorted(near)), (7, in_order.clone()), "{query:?}");
        });
    }

    pub fn check_relations<Q: Query<T, D> + Debug>(&mut self, query: &Q)
    where
        E: Relates<Q>,
    {
        let right = [
            (Relation::ExactMatch, self.ids_where(&|it| it.matches(query))),
            (Relation::Intersection, self.ids_where(&|it| it.meets(query))),
            (Relation::Enclosure, self.ids_where(&|it| it.encloses(query))),
            (Relation::Containment, self.ids_where(&|it| it.is_contained_in(query))),
            (Relation::Adjacency, self.ids_where(&|it| it.is_adjacent_to(query))),
        ];
        for_each_tree!(self, |tree| {
            let found = [
                sorted(tree.matching(query)),
                sorted(tree.intersecting(query)),
                sorted(tree.enclosing(query)),
                sorted(tree.contained_in(query)),
                sorted(tree.adjacent_to(query)),
            ];
            for (found, (relation, right)) in found.iter().zip(&right) {
                assert_eq!(found, right, "{relation:?} {query:?}");
                let candidates = sorted(tree.candidates_for(*relation, query));
                assert!(includes(&candidates, right), "{relation:?} {query:?}");
            }
        });
    }

    pub fn check_shape(&mut self, query: &Shape<T, D>)
    where
        E: Relates<Point<T, D>> + Relates<Aabb<T, D>> + Relates<Ball<T, D>>,
        E: Relates<Segment<T, D>> + Relates<Triangle<T, D>> + HitBy<T, Segment<T, D>>,
    {
        let bounds = query.bounds();
        let by_box = &|aabb: &Aabb<T, D>| aabb.intersects(&bounds);
        match query {
            Shape::Point(point) => self.check_meeting(point, by_box, by_box),
            Shape::Box(aabb) => self.check_meeting(aabb, by_box, by_box),
            Shape::Triangle(triangle) => self.check_meeting(triangle, by_box, by_box),
            Shape::Ball(ball) => {
                let larger = Ball::new(ball.center(), a_little_over(ball.radius()));
                self.check_meeting(ball, &|aabb| aabb.meets(ball), &|aabb| aabb.meets(&larger));
            }
            Shape::Segment(segment) => {
                let meets = &|aabb: &Aabb<T, D>| aabb.meets(segment);
                self.check_meeting(segment, meets, meets);
                self.check_hits(segment);
            }
        }
        crate::shape::as_itself!(query, |it| self.check_relations(it));
    }

    pub fn check_ray(&mut self, ray: &Ray<T, D>)
    where
        E: Meets<Ray<T, D>> + HitBy<T, Ray<T, D>>,
    {
        self.check_meeting(ray, &|aabb| aabb.meets(ray), &|aabb| aabb.meets(ray));
        self.check_hits(ray);
    }

    pub fn check_hits<P: Trace<T, D> + Debug>(&mut self, trace: &P)
    where
        E: HitBy<T, P>,
    {
        let all = (0..).zip(&self.elements).filter_map(|(id, it)| Some((it.hit_by(trace)?, id)));
        let (right, plain) = (by_score(all.collect()), |hit: Hit<T>| (hit.t, hit.id));
        for_each_tree!(self, |tree| {
            assert_eq!(by_score(tree.hits(trace).map(plain).collect()), right, "{trace:?}");
            assert_eq!(tree.first_hit(trace).map(plain), right.first().copied(), "{trace:?}");
            let any = tree.any_hit(trace).map(plain);
            assert!(any.map_or(right.is_empty(), |hit| right.contains(&hit)), "{trace:?}");
        });
    }

    pub fn check_nearest(&mut self, point: Point<T, D>, limits: &[Limit<T>])
    where
        E: Proximity<T, D>,
    {
        let all = (0..).zip(&self.elements).map(|(id, it)| (it.distance_to(point), id));
        let right = by_score(all.filter(|(distance, _)| !distance.is_nan()).collect());
        let plain = |found: Nearest<T, D>| {
            let own = self.elements[found.id as usize].nearest_point(point);
            assert!(found.point == own || !found.distance.is_finite());
            (found.distance, found.id)
        };
        for_each_tree!(self, |tree| {
            assert_eq!(tree.nearest(point).map(plain), right.first().copied(), "{point:?}");
            let in_order: Vec<_> = tree.nearest_iter(point).take(1000).map(plain).collect();
            assert_eq!(in_order, right[..right.len().min(1000)], "{point:?}");
            for limit in limits {
                let reach = limit.max_distance();
                let within = &right[..right.partition_point(|found| found.0 <= reach)];
                let found: Vec<_> = tree.k_nearest(point, *limit).into_iter().map(plain).collect();
                assert_eq!(found, within[..within.len().min(limit.count())], "{point:?} {limit:?}");
                let options = NearestOptions::new().hint(limit.count() as u32).within(reach);
                assert_eq!(tree.nearest_with(point, options).map(plain).as_ref(), within.first());
            }
        });
        let ties = right.iter().take_while(|found| found.0 == right[0].0);
        self.check_nearest_candidates(point, &sorted(ties.map(|found| found.1)));
    }

    fn check_nearest_candidates(&mut self, point: Point<T, D>, nearest: &[u32]) {
        let pessimistic = self.safety_boxes().into_iter().map(|aabb| point.max_distance(&aabb));
        let reach = pessimistic.fold(T::infinity(), T::min) + self.lazy.epsilon();
        let must = self.boxes_where(&|aabb| point.min_distance(aabb) <= reach);
        let may = self.boxes_where(&|aabb| point.min_distance(aabb) <= a_little_over(reach));
        for_each_tree!(self, |tree| {
            let found = sorted(tree.nearest_candidates(point));
            assert!(includes(&found, nearest), "{point:?}");
            assert!(includes(&found, &must) && includes(&may, &found), "{point:?}");
        });
    }

    pub fn check_pairs(&self, other: &Self)
    where
        E: Meets<E>,
    {
        let ascending = |mut pairs: Vec<(u32, u32)>| {
            pairs.retain(|(i, j)| i < j);
            pairs
        };
        let (ours, theirs) = (self.safety_boxes(), other.safety_boxes());
        let between = all_pairs(&self.elements, &other.elements, &E::meets);
        let within = ascending(all_pairs(&self.elements, &self.elements, &E::meets));
        let boxes_between = all_pairs(&ours, &theirs, &Aabb::intersects);
        let boxes_within = ascending(all_pairs(&ours, &ours, &Aabb::intersects));
        assert!(between.iter().all(|pair| boxes_between.binary_search(pair).is_ok()));
        assert_eq!(sorted(self.built[0].intersecting_pairs(&other.built[0])), between);
        assert_eq!(sorted(self.built[0].self_intersecting_pairs()), within);
        for tree in &self.built {
            let mut found = vec![(7, 7)];
            tree.candidate_pairs_into(&other.built[0], &mut found);
            assert_eq!(found.remove(0), (7, 7));
            assert_eq!(found, self.built[0].candidate_pairs(&other.built[0]));
            assert_eq!(sorted(found), boxes_between);
            assert_eq!(sorted(tree.self_candidate_pairs()), boxes_within);
        }
    }
}

/// More than a distance's rounding, underflow included.
fn a_little_over<T: Scalar>(distance: T) -> T {
    let slack = distance * T::epsilon() * T::from_f64(64.0);
    distance + slack + T::min_positive_value().sqrt() * T::from_f64(2.0)
}

fn by_score<T: Scalar>(mut scored: Vec<(T, u32)>) -> Vec<(T, u32)> {
    scored.sort_by(|a, b| a.partial_cmp(b).expect("no score is NaN"));
    scored
}
