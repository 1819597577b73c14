//! 2:1 balance, in one pass from the finest level to the coarsest.
//!
//! Where a split child touches a neighbour of its parent, that neighbour must be split too. This
//! adds to the parent's level and to coarser ones only, so no level needs a second visit.

use std::array;

use orthant_geom::internal::parallel;

use super::builder::Plan;
use super::cell::{Children, Direction};
use super::tree::Subtree;
use super::{Balance, Grid};
use crate::Error;

/// Parents whose neighbours are sorted together. More leave fewer repeats, and fit the cache worse.
const PARENTS_PER_TASK: usize = 1024;

/// A cell of a known level: its base cell's number, then D bits for each child on the way down.
/// Keys sort in the order in which a level is stored.
type Key = u128;

/// A cell that is split, and those of its children that are.
type Parent = (Key, Children);

/// The cells to split: the cut ones above the plan's level, and those that balance calls for.
pub(super) fn splits<const D: usize>(plan: &Plan<'_, D>, cut: &Subtree) -> Result<Subtree, Error> {
    let Some((finest, coarser)) = cut.levels.split_last() else { return Ok(Subtree::default()) };
    let directions = Direction::<D>::along_at_most(match plan.balance {
        Balance::None => 0,
        Balance::Faces => 1,
        Balance::Edges => D - 1,
        Balance::Corners => D,
    });
    let Some((last, above)) = coarser.split_last().filter(|_| !directions.is_empty()) else {
        return Ok(Subtree { roots: cut.roots.clone(), levels: coarser.to_vec() });
    };

    let mut cut_keys: Vec<Vec<Key>> = vec![cut.roots.iter().copied().map(Key::from).collect()];
    for (level, chosen) in above.iter().enumerate() {
        cut_keys.push(children::<D>(&cut_keys[level], chosen));
    }
    let last_keys = cut_keys[above.len()].iter().copied();
    let mut parents: Vec<Parent> = last_keys.zip(last.iter().copied()).collect();
    let (mut split, mut branches) = (Subtree::default(), finest.len());
    for (level, keys) in cut_keys.into_iter().enumerate().rev() {
        let mut others = touched_neighbors(&parents, &Level::new(plan.grid, level), &directions);
        // A cut cell is no parent if a user's test, erring on the safe side, clears all its children.
        others.push(keys);
        let cells = merged(&parents, others);
        branches += cells.len();
        plan.allowance.check(branches)?;
        split.levels.push(cells.iter().map(|&(_, children)| children).collect());
        match level {
            0 => split.roots = cells.iter().map(|&(key, _)| key as u32).collect(),
            _ => parents = parents_of::<D>(&cells),
        }
    }
    split.levels.reverse();
    Ok(split)
}

fn children<const D: usize>(keys: &[Key], chosen: &[Children]) -> Vec<Key> {
    let families = keys.iter().zip(chosen);
    families.flat_map(|(key, chosen)| chosen.iter().map(move |it| key << D | it as Key)).collect()
}

fn parents_of<const D: usize>(cells: &[Parent]) -> Vec<Parent> {
    let add = |all, &(key, _): &Parent| all | Children::only(key as usize % (1 << D));
    let families = cells.chunk_by(|a, b| a.0 >> D == b.0 >> D);
    families.map(|family| (family[0].0 >> D, family.iter().fold(Children::NONE, add))).collect()
}

/// The parents' neighbours that their split children touch, in sorted runs.
fn touched_neighbors<const D: usize>(
    parents: &[Parent],
    level: &Level<'_, D>,
    directions: &[Direction<D>],
) -> Vec<Vec<Key>> {
    parallel::map(parents.chunks(PARENTS_PER_TASK), |parents| {
        let mut keys = Vec::new();
        for &(key, split) in parents {
            let touched = directions.iter().filter(|it| !(it.touching & split).is_empty());
            let moves = level.moves(key);
            keys.extend(touched.filter_map(|direction| neighbor(key, &moves, direction)));
        }
        keys.sort_unstable();
        keys.dedup();
        keys.shrink_to_fit();
        keys
    })
}

/// The parents and the other cells, in order and each once.
fn merged(parents: &[Parent], others: Vec<Vec<Key>>) -> Vec<Parent> {
    let others = others.into_iter().flatten().map(|key| (key, Children::NONE));
    let mut cells: Vec<Parent> = parents.iter().copied().chain(others).collect();
    // The stable sort merges the runs, and leaves each parent ahead of its repeats.
    cells.sort_by_key(|&(key, _)| key);
    cells.dedup_by_key(|&mut (key, _)| key);
    cells
}

/// What a step of -1, 0 or 1 along each axis adds to a key, modulo 2¹²⁸, if it stays on the grid.
type Moves<const D: usize> = [[Option<Key>; 3]; D];

fn neighbor<const D: usize>(key: Key, moves: &Moves<D>, direction: &Direction<D>) -> Option<Key> {
    let change = |axis: usize| moves[axis][(direction.steps[axis] + 1) as usize];
    (0..D).try_fold(key, |key, axis| Some(key.wrapping_add(change(axis)?)))
}

/// Arithmetic on the keys of one level.
struct Level<'a, const D: usize> {
    grid: &'a Grid<D>,
    /// The number of bits below the base cell's number.
    path_bits: usize,
    /// Which of those belong to x. Each further axis has the next ones up.
    x_bits: Key,
}

impl<'a, const D: usize> Level<'a, D> {
    fn new(grid: &'a Grid<D>, level: usize) -> Self {
        Self { grid, path_bits: D * level, x_bits: (0..level).map(|it| 1 << (D * it)).sum() }
    }

    fn moves(&self, key: Key) -> Moves<D> {
        array::from_fn(|axis| {
            let bits = self.x_bits << axis;
            let index = key & bits;
            let to_base_cell = |step: isize| {
                let place = self.grid.place((key >> self.path_bits) as u32);
                self.grid.step(place, array::from_fn(|it| if it == axis { step } else { 0 }))?;
                Some(((step * self.grid.strides()[axis] as isize) as Key) << self.path_bits)
            };
            // A borrow or a carry runs through the other axes' bits, and wraps at a base cell's end.
            let (before, after) = (index.wrapping_sub(1), (index | !bits).wrapping_add(1));
            let change =
                |moved: Key, base: Key| base.wrapping_add(moved & bits).wrapping_sub(index);
            let back = if index == 0 { to_base_cell(-1) } else { Some(0) };
            let forth = if index == bits { to_base_cell(1) } else { Some(0) };
            [back.map(|base| change(before, base)), Some(0), forth.map(|base| change(after, base))]
        })
    }
}
