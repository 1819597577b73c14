//! Ids, values and cells of the changing tree.

use std::collections::BTreeSet;

use orthant_geom::{Aabb, Point};
use orthant_quadtree::{PackedQuadtree, Quadtree};

use crate::inputs::uniform;
use crate::oracle::sorted;

#[test]
fn a_removed_id_never_reaches_another_value() {
    let (mut tree, mut dead) = (Quadtree::new(), BTreeSet::new());
    let resident = tree.insert([0.0, 0.0], usize::MAX).unwrap();
    for round in 0..5000 {
        let id = tree.insert([1.0, 1.0], round).unwrap();
        assert!(id != resident && !dead.contains(&id));
        assert!(
            dead.iter()
                .rev()
                .take(40)
                .all(|&old| tree.get(old).is_none() && tree.remove(old).is_none())
        );
        assert_eq!(tree.remove(id), Some(round));
        assert!(
            !tree.contains(id)
                && tree.position(id).is_none()
                && tree.relocate(id, [0.0, 0.0]).is_err()
        );
        dead.insert(id);
    }
    tree.clear();
    assert!(
        tree.insert([0.0, 0.0], 0).unwrap() > *dead.last().unwrap() && tree.get(resident).is_none()
    );
}

#[test]
fn a_value_follows_its_point() {
    let mut tree = Quadtree::new();
    let ids = uniform(500)
        .into_iter()
        .map(|point| tree.insert(point, point[0]).unwrap())
        .collect::<Vec<_>>();
    let before = tree.clone();
    tree.iter_mut().for_each(|(_, _, value)| *value += 10.0);
    for &id in &ids {
        let x = *tree.get_mut(id).unwrap();
        tree.relocate(id, [x, -x]).unwrap();
    }
    assert!(
        tree.iter()
            .all(|(id, at, &x)| at == Point::new([x, -x]) && before.get(id).unwrap() + 10.0 == x)
    );
    assert_eq!(before.count(&Aabb::new([0.0, 0.0], [1.0, 1.0])), 500);
}

#[test]
fn cells_merge_as_points_leave_and_memory_is_used_again() {
    let (mut tree, points, mut sizes) = (Quadtree::new(), uniform(20_000), Vec::new());
    for _ in 0..6 {
        let ids: Vec<u32> = points.iter().map(|&point| tree.insert(point, ()).unwrap()).collect();
        assert_eq!(sorted(tree.range(Aabb::everything())), sorted(ids.clone()));
        assert!(tree.cells().count() > points.len() / tree.bucket_size());
        sizes.push(tree.heap_bytes());

        ids[10..].iter().for_each(|&id| tree.remove(id).unwrap());
        assert_eq!(tree.cells().count(), 1);
        ids[..10].iter().for_each(|&id| tree.remove(id).unwrap());
        assert!(tree.is_empty() && tree.bounds().is_none() && tree.cells().next().is_none());
    }
    assert!(sizes[5] < sizes[0] * 11 / 10, "{sizes:?}");
}

#[test]
fn trees_can_be_shared_between_threads() {
    let (packed, mut live) = (PackedQuadtree::new(uniform(100)).unwrap(), Quadtree::new());
    live.insert([0.5, 0.5], String::new()).unwrap();
    let counts = std::thread::scope(|scope| {
        let borrowed =
            scope.spawn(|| (packed.count(&Aabb::everything()), live.count(&Aabb::everything())));
        borrowed.join().unwrap()
    });
    assert_eq!(std::thread::spawn(move || (packed.len(), live.len())).join().unwrap(), counts);
}

#[test]
fn a_drained_pile_gives_back_its_room_and_keeps_its_order() {
    let (mut tree, mut sizes) = (Quadtree::new(), Vec::new());
    for place in (0..12).map(|place| [f64::from(place), 0.0]) {
        let ids: Vec<u32> = (0..20_000).map(|_| tree.insert(place, ()).unwrap()).collect();
        let scattered = (0..ids.len()).map(|turn| ids[turn * 7919 % ids.len()]);
        let (kept, leaving): (Vec<u32>, Vec<u32>) = scattered.partition(|id| id % 67 == 0);
        leaving.into_iter().for_each(|id| tree.remove(id).unwrap());
        let found = tree.k_nearest(place, 50).into_iter().map(|found| found.id);
        assert_eq!(Vec::from_iter(found), sorted(kept)[..50]);
        sizes.push(tree.heap_bytes());
    }
    assert!(sizes[11] < 2 * sizes[0], "{sizes:?}");
}

#[test]
fn a_drained_tree_lists_what_is_left_and_shrinks_with_the_same_ids() {
    let (mut tree, points) = (Quadtree::new(), uniform(100_000));
    points.iter().zip(0..).for_each(|(&point, id)| assert_eq!(tree.insert(point, id), Ok(id)));
    tree.retain(|id, _, _| id % 10_007 == 5);
    let mut shrunk = tree.clone();
    shrunk.shrink_to_fit();
    assert!(shrunk.heap_bytes() < 2_000 && tree.heap_bytes() > 2_000_000);

    let left = (5..100_000).step_by(10_007).map(|id| (id, Point::new(points[id as usize]), id + 1));
    for tree in [&mut tree, &mut shrunk] {
        tree.assert_sound();
        tree.iter_mut().for_each(|(_, _, value)| *value += 1);
        assert!(tree.iter().map(|(id, at, &value)| (id, at, value)).eq(left.clone()));
    }
    // The counter laps the table, and must skip the same slots in both.
    for (turn, &point) in points.iter().cycle().take(300_000).enumerate() {
        let id = tree.insert(point, 0).unwrap();
        assert_eq!(shrunk.insert(point, 0), Ok(id));
        if turn % 9_000 != 0 {
            assert_eq!([tree.remove(id), shrunk.remove(id)], [Some(0); 2]);
        } else if turn % 27_000 == 0 {
            shrunk.shrink_to_fit();
        }
    }
    let ids = sorted(tree.range(Aabb::everything()));
    assert_eq!(sorted(shrunk.iter_mut().map(|(id, ..)| id)), ids);
    assert!(ids.iter().all(|&id| shrunk.remove(id) == tree.remove(id)) && shrunk.is_empty());
}

/// It would not compile if dropping an iterator needed the tree.
#[test]
fn an_unfinished_iterator_does_not_keep_the_tree_borrowed() {
    let mut tree = Quadtree::new();
    let id = tree.insert([0.0, 0.0], String::new()).unwrap();
    let mut reading = tree.iter();
    let first = reading.next().map(|(id, ..)| id);
    let mut writing = tree.iter_mut();
    writing.next().unwrap().2.push('a');
    assert_eq!((first, tree.remove(id).as_deref()), (Some(id), Some("a")));
}
