//! Refinement by brute force: every cell against every element, and against every other cell.

use std::array;

use orthant_geom::Aabb;
use orthant_mesh::refine::{Balance, Class, Grid, Refinement};

/// A leaf's box and level.
type Cell<const D: usize> = (Aabb<f64, D>, u8);

pub struct Oracle<'a, const D: usize> {
    pub is_cut: &'a dyn Fn(&Aabb<f64, D>) -> bool,
    pub holds: &'a dyn Fn([f64; D]) -> bool,
}

impl<const D: usize> Oracle<'_, D> {
    /// Checks every leaf's place in the order, box, level and class.
    pub fn check(&self, found: &Refinement<D>, level: u8, balance: Balance) {
        let mut cells = base_cells(found.grid());
        for depth in 0..level {
            cells = split(&cells, |(bounds, level)| *level == depth && (self.is_cut)(bounds));
        }
        let cells = balanced(cells, balance);
        assert_eq!((found.leaf_count(), found.leaves().len()), (cells.len(), cells.len()));
        for (leaf, (bounds, level)) in found.leaves().zip(cells) {
            let class = match (self.is_cut)(&bounds) {
                true => Class::Cut,
                false if (self.holds)(bounds.center().coords()) => Class::Inside,
                false => Class::Outside,
            };
            assert_eq!((leaf.bounds(), leaf.level(), leaf.class()), (bounds, level, class));
        }
    }
}

fn base_cells<const D: usize>(grid: &Grid<D>) -> Vec<Cell<D>> {
    let (lines, counts) = (grid.lines(), grid.cells_per_axis());
    let cell = |number: usize| {
        let index = |axis: usize| number / counts[..axis].iter().product::<usize>() % counts[axis];
        let corner = |up: usize| array::from_fn(|axis| lines[axis][index(axis) + up]);
        (Aabb::new(corner(0), corner(1)), 0)
    };
    (0..counts.iter().product()).map(cell).collect()
}

fn split<const D: usize>(cells: &[Cell<D>], is_chosen: impl Fn(&Cell<D>) -> bool) -> Vec<Cell<D>> {
    let children = |&(bounds, level): &Cell<D>| {
        let ends = [bounds.min(), bounds.max()];
        let corner = |child: usize| array::from_fn(|axis| ends[child >> axis & 1][axis]);
        (0..1 << D).map(|child| (Aabb::new(corner(child), bounds.center()), level + 1)).collect()
    };
    cells
        .iter()
        .flat_map(|cell| if is_chosen(cell) { children(cell) } else { vec![*cell] })
        .collect()
}

/// Splits whatever is too coarse for a neighbour, until nothing is.
fn balanced<const D: usize>(mut cells: Vec<Cell<D>>, balance: Balance) -> Vec<Cell<D>> {
    let least_shared_axes = match balance {
        Balance::Faces => D - 1,
        Balance::Edges => 1,
        Balance::Corners => 0,
        _ => return cells,
    };
    let are_neighbors = |a: &Aabb<f64, D>, b: &Aabb<f64, D>| {
        let is_shared =
            |&axis: &usize| a.min()[axis] < b.max()[axis] && b.min()[axis] < a.max()[axis];
        a.intersects(b) && (0..D).filter(is_shared).count() >= least_shared_axes
    };
    loop {
        let deepest = cells.iter().map(|cell| cell.1).max().unwrap();
        let next = split(&cells, |(bounds, level)| {
            level + 1 < deepest
                && cells.iter().any(|other| other.1 > level + 1 && are_neighbors(bounds, &other.0))
        });
        if next.len() == cells.len() {
            return cells;
        }
        cells = next;
    }
}
