//! How much work and memory the trees take, counted rather than timed.

use orthant_geom::{Aabb, Band, Circle, Polygon, VectorLevel};
use orthant_quadtree::PackedQuadtree;

use crate::inputs::uniform;
use crate::oracle::{Forest, for_each_tree};

/// Dyer, section 3.4: a search that ends in n cells follows at most b + n edges, where b counts the
/// branches below the root, and at least as many as the least tree with n leaves has.
#[test]
fn a_search_stays_within_dyers_bounds() {
    let forest = Forest::at_levels(&uniform(8000), 8, &[VectorLevel::best()]);
    for_each_tree!(forest, |tree| {
        let branches = tree.cells().filter(|cell| !cell.is_leaf() && cell.depth() > 0).count();
        for (center, [radius, _]) in
            uniform(5000).into_iter().zip(uniform(5001).into_iter().skip(1))
        {
            let stats = tree.search_stats(&Circle::new(center, radius * radius));
            let (edges, ends) =
                (stats.cells_visited.saturating_sub(1), stats.cells_covered + stats.leaves_scanned);
            assert!(edges <= branches + ends);
            assert!(stats.cells_visited >= ends + ends.saturating_sub(1).div_ceil(3));
            // The paper also observes that searches keep near the lower bound.
            assert!(edges <= 2 * ends + 16, "{stats:?}");
        }
    });
}

#[test]
fn work_grows_with_the_boundary_and_not_the_area() {
    let diamond = Polygon::new([[0.5, 0.1], [0.9, 0.5], [0.5, 0.9], [0.1, 0.5]]).unwrap();
    let [few, many] = [10_000, 160_000].map(|count| {
        PackedQuadtree::builder()
            .bucket_size(16)
            .build(uniform(count))
            .unwrap()
            .search_stats(&diamond)
    });
    assert!(many.points_found > 15 * few.points_found);
    assert!(
        many.points_tested < 5 * few.points_tested && many.cells_visited < 5 * few.cells_visited
    );
}

#[test]
fn one_far_vertex_does_not_stop_a_band_from_covering_cells() {
    let forest = Forest::at_levels(&uniform(20_000), 16, &[VectorLevel::best()]);
    let band = Band::new([[0.1, 0.5], [0.9, 0.5], [1e23, 0.0]], 0.2).unwrap();
    assert!(forest.packed[0].search_stats(&band).points_tested < 15_000);
    forest.range(band);
}

#[test]
fn cells_come_before_their_children_and_hold_each_point_once() {
    let forest = Forest::at_levels(&uniform(9010), 16, &[VectorLevel::best()]);
    for_each_tree!(forest, |tree| {
        let (mut above, mut seen): (Vec<Aabb<f64, 2>>, Vec<_>) =
            (vec![tree.bounds().unwrap()], Vec::new());
        for cell in tree.cells() {
            assert!(above[cell.depth()].contains(&cell.bounds()));
            above.truncate(cell.depth() + 1);
            above.extend((!cell.is_leaf()).then_some(cell.bounds()));
            assert!(
                cell.points().len() <= 16
                    && cell.points().all(|(_, at)| cell.bounds().contains_point(at))
            );
            seen.extend(cell.points().map(|(id, at)| (id, at.coords())));
        }
        seen.sort_by_key(|&(id, _)| id);
        assert_eq!(seen, Vec::from_iter(forest.model.0.clone()));
    });
    assert!(forest.packed[0].cells().flat_map(|cell| cell.points()).eq(forest.packed[0].iter()));
}

#[test]
fn a_packed_tree_takes_at_most_24_bytes_a_point() {
    for count in [1000, 2300, 8500, 35_000, 140_000, 1_000_000] {
        let even = uniform(count);
        // A hundred clusters, of sizes over four powers of ten.
        let cluster = |(index, point): (usize, &[f64; 2])| {
            let (center, size) =
                (even[index % 100], 0.1f64.powf(1.0 + (index % 100) as f64 / 25.0));
            [0, 1].map(|axis| center[axis] + size * (point[axis] - 0.5).powi(3))
        };
        let clustered: Vec<_> = even.iter().enumerate().map(cluster).collect();
        let line: Vec<_> = even.iter().map(|&[x, _]| [x, 0.7 * x]).collect();
        for points in [&even, &clustered, &line] {
            let bytes = PackedQuadtree::new(points).unwrap().heap_bytes();
            assert!((20 * count..=24 * count).contains(&bytes), "{bytes} bytes for {count} points");
        }
    }
}

#[test]
fn the_order_of_results_does_not_depend_on_the_vector_level() {
    let (forest, circle) = (Forest::new(&uniform(3000), 16), Circle::new([0.4, 0.4], 0.3));
    assert!(forest.packed.iter().all(|tree| tree.range(circle).eq(forest.packed[0].range(circle))));
    assert!(
        forest.dynamic.iter().all(|tree| tree.range(circle).eq(forest.dynamic[0].range(circle)))
    );
}

#[cfg(feature = "rayon")]
#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let points: Vec<_> =
        uniform(100_000).into_iter().map(|point| point.map(|value| value.powi(5))).collect();
    let circles: Vec<Circle> = points[..500].iter().map(|&at| Circle::new(at, 0.001)).collect();
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let tree = PackedQuadtree::new(&points).unwrap();
            (
                tree.iter().collect::<Vec<_>>(),
                tree.join(&circles),
                tree.k_nearest_batch(&points[..5000], 4),
            )
        })
    });
    assert!(one == three);
}
