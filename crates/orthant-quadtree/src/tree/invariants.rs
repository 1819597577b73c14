//! What queries rely on, checked in full. Tests call it after every change.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::{Aabb, Point, Scalar};

use super::{Place, Ruler, Seeds, TOP, Tree};

impl<T: Scalar> Tree<T> {
    /// Panics if anything is wrong. Returns every cell that is reachable, empty ones too.
    pub fn assert_sound(&self) -> Vec<Place> {
        let mut cells: Vec<Place> = (0..4).map(|quadrant| Place::new(TOP, quadrant)).collect();
        let mut is_taken = vec![false; self.points.ids.len()];
        let mut next = 0;
        while let Some(&place) = cells.get(next) {
            next += 1;
            let cell = self.child(place);
            let Some(node) = cell.branch else {
                self.assert_leaf_is_sound(place);
                assert!(
                    cell.span.positions().all(|at| !core::mem::replace(&mut is_taken[at], true))
                );
                continue;
            };
            let children = (0..4).map(|quadrant| Place::new(node, quadrant));
            let boxes: Vec<_> = children.clone().filter_map(|at| self.child(at).bounds).collect();
            let union =
                boxes.iter().copied().reduce(|a, b| a.union(&b)).expect("a branch has points");
            assert!(cell.bounds.is_some_and(|bounds| bounds.contains(&union)));
            if self.is_packed {
                assert!(boxes.len() > 1 && cell.span.len as usize > self.settings.bucket_size);
                assert_eq!(cell.bounds, Some(union));
                let positions = children.clone().flat_map(|at| self.child(at).span.positions());
                assert!(positions.eq(cell.span.positions()));
            }
            cells.extend(children);
        }
        assert_eq!(is_taken.iter().filter(|&&is_taken| is_taken).count(), self.len);
        assert_eq!(
            self.points.blocks().as_ptr().addr() % orthant_geom::internal::CACHE_LINE * self.len,
            0
        );
        self.assert_jump_table_is_sound();
        cells
    }

    fn assert_leaf_is_sound(&self, place: Place) {
        let leaf = self.child(place);
        let (ids, points): (Vec<u32>, Vec<Point<T, 2>>) =
            leaf.span.positions().map(|position| self.points.get(position)).unzip();
        let tight = Aabb::around(points.iter().copied());
        assert_eq!(tight.is_some(), leaf.bounds.is_some());
        assert!(tight.zip(leaf.bounds).is_none_or(|(tight, bounds)| bounds.contains(&tight)));
        assert!(!self.is_packed || tight == leaf.bounds);
        if let Some(bounds) = tight.filter(|_| self.has_sketches()) {
            let ruler = Ruler::over([bounds.min(), bounds.max()]);
            for (&point, &sketch) in points.iter().zip(&self.sketches[leaf.span.positions()]) {
                let mut axes = ruler.place(point).into_iter().zip(sketch.to_le_bytes());
                assert!(
                    axes.all(|(place, step)| place.is_nan()
                        || (place - f32::from(step)).abs() < Ruler::BLUR)
                );
            }
        }
        if points.len() > self.settings.bucket_size {
            assert!(points.iter().all(|&point| point == points[0]), "only a pile overfills a leaf");
            assert!((1..ids.len()).all(|at| ids[(at - 1) / 2] < ids[at]), "a pile is a heap");
            assert!(!self.is_packed || ids.is_sorted());
        }
    }

    fn assert_jump_table_is_sound(&self) {
        for position in (0..self.len).filter(|_| self.is_packed) {
            let mut seeds = Seeds::default();
            self.jump_table.seed(&Aabb::from(self.points.get(position).1), &mut seeds);
            let spans =
                seeds.nodes.iter().flat_map(|&node| self.node(node).spans).chain(seeds.spans);
            assert_eq!(spans.filter(|span| span.positions().contains(&position)).count(), 1);
        }
    }
}
