//! Holds every query of both trees to brute force, at every vector level.

use std::collections::BTreeMap;

use orthant_geom::{Limit, Neighbor, Point, Scalar, VectorLevel};
use orthant_quadtree::{PackedQuadtree, Quadtree, Shape};

pub type AnyShape<T> = Box<dyn Shape<T> + Sync>;

/// Points by id, which is all that brute force needs.
pub struct Model<T>(pub BTreeMap<u32, [T; 2]>);

impl<T: Scalar> Model<T> {
    pub fn range(&self, shape: &dyn Shape<T>) -> Vec<u32> {
        self.0
            .iter()
            .filter(|&(_, &at)| shape.contains_point(Point::new(at)))
            .map(|(&id, _)| id)
            .collect()
    }

    pub fn by_distance(&self, query: [T; 2]) -> Vec<Neighbor<T>> {
        let all = self
            .0
            .iter()
            .map(|(&id, &at)| Neighbor { id, distance: Point::new(query).distance(at) });
        let mut all: Vec<_> = all.filter(|found| !found.distance.is_nan()).collect();
        all.sort_by(|a, b| a.distance.partial_cmp(&b.distance).unwrap());
        all
    }
}

pub fn sorted(ids: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut ids: Vec<u32> = ids.into_iter().collect();
    ids.sort_unstable();
    ids
}

/// Trees that should all agree with one model.
pub struct Forest<T> {
    pub model: Model<T>,
    pub packed: Vec<PackedQuadtree<T>>,
    pub dynamic: Vec<Quadtree<(), T>>,
}

macro_rules! for_each_tree {
    ($forest:expr, |$tree:ident| $body:block) => {
        for $tree in &$forest.packed $body
        for $tree in &$forest.dynamic $body
    };
}
pub(crate) use for_each_tree;

impl<T: Scalar> Forest<T> {
    pub fn new(points: &[[T; 2]], bucket_size: usize) -> Self {
        Self::at_levels(points, bucket_size, &VectorLevel::available())
    }

    pub fn at_levels(points: &[[T; 2]], bucket_size: usize, levels: &[VectorLevel]) -> Self {
        let packed = |&level| {
            PackedQuadtree::builder()
                .bucket_size(bucket_size)
                .vector_level(level)
                .build(points)
                .unwrap()
        };
        let dynamic = |&level| {
            let mut tree =
                Quadtree::builder().bucket_size(bucket_size).vector_level(level).build().unwrap();
            points
                .iter()
                .zip(0..)
                .for_each(|(&point, id)| assert_eq!(tree.insert(point, ()), Ok(id)));
            tree
        };
        let model = Model((0..).zip(points.iter().copied()).collect());
        Self {
            model,
            packed: levels.iter().map(packed).collect(),
            dynamic: levels.iter().map(dynamic).collect(),
        }
    }

    /// Checks every form of range query, and returns the ids in each shape.
    pub fn check_ranges(&self, shapes: &[AnyShape<T>]) -> Vec<Vec<u32>> {
        let expected: Vec<Vec<u32>> = shapes.iter().map(|shape| self.model.range(shape)).collect();
        for_each_tree!(self, |tree| {
            let joined = tree.join(shapes);
            assert_eq!(joined.len(), shapes.len());
            for (index, (shape, expected)) in shapes.iter().zip(&expected).enumerate() {
                let mut appended = vec![u32::MAX];
                tree.range_into(shape, &mut appended);
                assert_eq!(
                    (appended[0], &appended[1..]),
                    (u32::MAX, &joined[index]),
                    "shape {index}"
                );
                assert_eq!(&sorted(joined[index].to_vec()), expected, "shape {index}");
                assert_eq!(tree.count(shape), expected.len(), "shape {index}");
                assert_eq!(tree.search_stats(shape).points_found, expected.len(), "shape {index}");

                // Half by `next`, and the rest by `fold`.
                let mut lazy = tree.range(shape);
                let mut ids: Vec<u32> = lazy.by_ref().take(expected.len() / 2).collect();
                assert!(lazy.size_hint().0 <= expected.len() - ids.len());
                lazy.for_each(|id| ids.push(id));
                assert_eq!(&sorted(ids), expected, "shape {index}");
            }
        });
        let orders: Vec<_> = self.packed.iter().map(|tree| tree.join(shapes)).collect();
        assert!(orders.windows(2).all(|pair| pair[0] == pair[1]), "levels differ in their order");
        expected
    }

    pub fn range(&self, shape: impl Shape<T> + Sync + 'static) -> Vec<u32> {
        self.check_ranges(&[Box::new(shape)]).remove(0)
    }

    /// Checks every form of nearest query.
    pub fn check_nearest(&self, queries: &[[T; 2]], limits: &[Limit<T>]) {
        let expected: Vec<_> = queries.iter().map(|&query| self.model.by_distance(query)).collect();
        for_each_tree!(self, |tree| {
            let nearest = tree.nearest_batch(queries);
            for ((&query, all), &nearest) in queries.iter().zip(&expected).zip(&nearest) {
                assert_eq!([tree.nearest(query), nearest], [all.first().copied(); 2], "{query:?}");
                assert_eq!(tree.nearest_iter(query).len(), all.len());
                assert!(
                    tree.nearest_iter(query).take(2000).eq(all.iter().copied().take(2000)),
                    "{query:?}"
                );
            }
            for &limit in limits {
                let batch = tree.k_nearest_batch(queries, limit);
                assert_eq!(batch.len(), queries.len());
                for ((&query, all), batched) in queries.iter().zip(&expected).zip(&batch) {
                    let near = all
                        .iter()
                        .take(limit.count())
                        .take_while(|found| found.distance <= limit.max_distance());
                    let near: Vec<_> = near.copied().collect();
                    assert_eq!(tree.k_nearest(query, limit), near, "{query:?} {limit:?}");
                    assert_eq!(batched, near, "{query:?} {limit:?}");
                }
            }
        });
    }
}
