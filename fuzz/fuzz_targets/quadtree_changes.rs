//! Changes a [`Quadtree`] step by step, and holds its cells and its answers to brute force.

#![no_main]

#[expect(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../crates/orthant-quadtree/tests/quadtree/oracle.rs"]
mod oracle;

use std::collections::BTreeMap;

use libfuzzer_sys::fuzz_target;
use oracle::{Forest, Model};
use orthant_fuzz::{Dice, Float, Lattice, Queries, Region, assert_cells_hold, first_fault, points};
use orthant_geom::{Cause, Error, Item, Point};
use orthant_quadtree::Quadtree;

const MOST_STEPS: usize = 100;
/// No step begins once the steps so far have had this many points to check, to keep a run short.
const MOST_WORK: usize = 100_000;
/// From this size on, new points wait in an inbox.
const LARGE: usize = 8192;

struct Subject<T> {
    /// The model, and one tree for the queries.
    forest: Forest<T>,
    /// The same changes, in a tree whose values are the complements of its ids.
    valued: Quadtree<u32, T>,
    /// Every id so far, dead ones too.
    issued: Vec<u32>,
    lattice: Lattice<T, 2>,
}

impl<T: Float> Subject<T> {
    fn new(dice: &mut Dice) -> Self {
        let (size, level) = (dice.bucket_size(), dice.vector_level());
        let builder = Quadtree::builder().bucket_size(size).mixed_units(dice.chance(64));
        let tree = builder.vector_level(level).build().unwrap();
        Self {
            forest: Forest { model: Model(BTreeMap::new()), packed: vec![], dynamic: vec![tree] },
            valued: Quadtree::builder().bucket_size(size).build().unwrap(),
            issued: Vec::new(),
            lattice: Lattice::new(dice),
        }
    }

    fn id(&self, dice: &mut Dice) -> u32 {
        match dice.below(8) {
            0..4 => dice.pick_any(&self.issued).unwrap_or(0),
            4..7 => self.issued.iter().rev().nth(dice.below(40)).copied().unwrap_or(0),
            _ => u32::from_le_bytes(dice.bytes()),
        }
    }

    fn insert(&mut self, point: [T; 2]) {
        let result = self.forest.dynamic[0].insert(point, ());
        assert_eq!(self.valued.insert(point, 0), result);
        let fault = first_fault(&[point]).map(|(_, cause)| Error::new(Item::NewPoint, cause));
        assert_eq!(result.err(), fault);
        if let Ok(id) = result {
            assert!(self.issued.last().is_none_or(|&last| last < id), "ids count upwards");
            self.issued.push(id);
            self.forest.model.0.insert(id, point);
            *self.valued.get_mut(id).unwrap() = !id;
        }
    }

    fn relocate(&mut self, id: u32, to: [T; 2]) {
        let right = match (self.forest.model.0.get_mut(&id), first_fault(&[to])) {
            (None, _) => Err(Cause::UnknownId),
            (_, Some((_, cause))) => Err(cause),
            (Some(point), None) => {
                *point = to;
                Ok(())
            }
        };
        let right = right.map_err(|cause| Error::new(Item::Id(id), cause));
        assert_eq!(self.forest.dynamic[0].relocate(id, to), right);
        assert_eq!(self.valued.relocate(id, to), right);
    }

    fn remove(&mut self, id: u32) {
        let was_at = self.forest.model.0.remove(&id);
        assert_eq!(self.valued.position(id).map(Point::coords), was_at);
        assert_eq!(self.valued.get(id).copied(), was_at.map(|_| !id));
        assert_eq!(self.forest.dynamic[0].remove(id), was_at.map(drop));
        assert_eq!(self.valued.remove(id), was_at.map(|_| !id));
        assert!(!self.valued.contains(id));
    }

    /// Some of the live points: a random share, or those in a shape, which empties whole cells.
    fn crowd(&self, dice: &mut Dice, queries: Queries<T, 2>) -> Vec<u32> {
        let mut ids = match dice.chance(128) {
            true => self.forest.model.range(&Region::new(dice, queries).boxed()),
            false => {
                let (odds, seeded) = (dice.byte(), &mut dice.seeded());
                self.forest.model.0.keys().copied().filter(|_| seeded.chance(odds)).collect()
            }
        };
        if dice.chance(128) {
            ids.reverse();
        }
        ids
    }

    fn step(&mut self, dice: &mut Dice) {
        let (lattice, stored) =
            (self.lattice, Vec::from_iter(self.forest.model.0.values().copied()));
        let queries = Queries { lattice: &lattice, stored: &stored };
        match dice.below(16) {
            0..3 => self.insert(queries.point(dice)),
            3 | 4 => self.relocate(self.id(dice), queries.point(dice)),
            5 | 6 => self.remove(self.id(dice)),
            7 | 8 => points(dice, &lattice, 600).into_iter().for_each(|point| self.insert(point)),
            9 => self.crowd(dice, queries).into_iter().for_each(|id| self.remove(id)),
            10 => {
                let (reach, seeded) = (dice.below(3), &mut dice.seeded());
                for id in self.crowd(dice, queries) {
                    self.relocate(id, lattice.near(seeded, self.forest.model.0[&id], reach));
                }
            }
            11 | 12 => {
                return drop(self.forest.check_ranges(&[Region::new(dice, queries).boxed()]));
            }
            13 | 14 => {
                let point = queries.point(dice);
                return self.forest.check_nearest(&[point], &[queries.limit(dice, point)]);
            }
            _ => self.rare_step(dice),
        }
        let (tree, model) = (&self.forest.dynamic[0], &self.forest.model.0);
        assert_eq!((tree.len(), tree.bounds().is_none()), (model.len(), model.is_empty()));
        tree.assert_sound();
        assert_cells_hold(tree.cells(), tree.bucket_size(), model);
    }

    fn rare_step(&mut self, dice: &mut Dice) {
        match dice.below(32) {
            0..8 => {
                self.forest.dynamic[0].clear();
                self.valued.clear();
                self.forest.model.0.clear();
            }
            8..12 => self.forest.dynamic[0] = self.forest.dynamic[0].clone(),
            12..16 => self.forest.dynamic[0].shrink_to_fit(),
            16..31 => self.lattice = Lattice::new(dice),
            _ => {
                let seeded = &mut dice.seeded();
                (self.valued.len()..LARGE).for_each(|_| self.insert(self.lattice.point(seeded)));
            }
        }
    }
}

fn run<T: Float>(dice: &mut Dice) {
    let (mut subject, mut work) = (Subject::<T>::new(dice), 0);
    for _ in 0..MOST_STEPS {
        if !dice.is_spent() && work < MOST_WORK {
            subject.step(dice);
            work += subject.valued.len();
        }
    }
    let held = subject.valued.iter().map(|(id, point, &value)| (id, point.coords(), value));
    let mut held = Vec::from_iter(held);
    held.sort_unstable_by_key(|&(id, ..)| id);
    assert!(held.into_iter().eq(subject.forest.model.0.iter().map(|(&id, &at)| (id, at, !id))));
}

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    if dice.chance(100) { run::<f32>(dice) } else { run::<f64>(dice) }
});
