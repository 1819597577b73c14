//! Each limit forced low, with proof that its overflow path ran.

use orthant_geom::Circle;
use orthant_gpu::{Gpu, JoinStats};
use orthant_quadtree::PackedQuadtree;

use crate::devices::{LEAST_BUFFER_BYTES, gpu, limited};
use crate::inputs::{flowers, uniform, uniform_tree};
use crate::oracle::check;

/// Enough shapes that each starts at the root, in a tree of many small cells.
fn busy_join(gpu: &Gpu) -> JoinStats {
    let tree = PackedQuadtree::builder().bucket_size(16).build(uniform(1500)).unwrap();
    check(gpu, &tree, &flowers(300, 0.1)).1
}

#[test]
fn within_the_limits_a_join_is_one_dispatch() {
    let stats = busy_join(&gpu());
    assert_eq!((stats.dispatches, stats.workgroups, stats.cells_carried_on), (1, 300, 0));
}

#[test]
fn a_full_frontier_is_carried_on() {
    let stats = busy_join(&limited(|limits| limits.frontier = 3));
    assert!(stats.cells_carried_on > 1000 && stats.workgroups == 300 + stats.cells_carried_on);
}

#[test]
fn a_workgroup_that_is_out_of_steps_is_carried_on() {
    for steps in [4, 160] {
        assert!(busy_join(&limited(|limits| limits.steps = steps)).cells_carried_on > 300);
    }
}

#[test]
fn tasks_past_the_limit_of_a_dispatch_go_in_another() {
    assert_eq!(busy_join(&limited(|limits| limits.workgroups = 7)).dispatches, 300u64.div_ceil(7));
}

#[test]
fn results_past_the_first_guess_are_retried_with_more_room() {
    let tree = PackedQuadtree::builder().bucket_size(8).build(uniform(6000)).unwrap();
    let stats = check(&gpu(), &tree, &[Circle::new([0.5, 0.5], 0.3); 260]).1;
    assert_eq!((stats.dispatches, stats.dispatches_retried), (2, 1));
}

#[test]
fn results_past_the_largest_buffer_are_retried_with_fewer_tasks() {
    let gpu = limited(|limits| limits.buffer_bytes = LEAST_BUFFER_BYTES);
    let stats = check(&gpu, &uniform_tree(2000), &[Circle::new([0.5, 0.5], 0.3); 200]).1;
    assert!(stats.dispatches_retried > 0 && stats.workgroups == 200, "{stats:?}");
}

#[test]
fn the_order_of_ids_is_the_same_on_every_run() {
    let tree = limited(|limits| limits.frontier = 5).upload(&uniform_tree(20_000)).unwrap();
    let polygons = flowers(260, 0.1);
    let first = tree.join(&polygons).unwrap().found;
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert!(tree.join(&polygons).unwrap().found == first));
        }
    });
}
