//! Changes a [`LinkedAvl`] step by step, and holds it to a `Vec` and to its invariants.

#![no_main]

use std::cmp::Ordering;
use std::collections::HashSet;
use std::mem;

use libfuzzer_sys::fuzz_target;
use orthant_fuzz::Dice;
use orthant_sweep::internal::{check_tree, next_through_tree};
use orthant_sweep::{Handle, LinkedAvl};

const MOST_STEPS: usize = 200;
/// The most changes in one step. A run of them makes a tall tree from a few bytes.
const LONGEST_RUN: usize = 100;

/// A key that repeats, and a number that does not.
type Item = (u8, usize);

#[derive(Default)]
struct Subject {
    tree: LinkedAvl<Item>,
    model: Vec<(Handle, Item)>,
    /// Every handle so far, so most of them are stale.
    issued: Vec<Handle>,
    items_made: usize,
}

impl Subject {
    fn item(&mut self, dice: &mut Dice) -> Item {
        self.items_made += 1;
        (dice.byte() / 4, self.items_made)
    }

    /// A handle, with its position unless it is stale.
    fn handle(&self, dice: &mut Dice) -> Option<(Handle, Option<usize>)> {
        let handle = match dice.chance(60) {
            true => dice.pick_any(&self.issued)?,
            false => dice.pick_any(&self.model)?.0,
        };
        Some((handle, self.model.iter().position(|&(live, _)| live == handle)))
    }

    fn handle_at(&self, position: usize) -> Option<Handle> {
        self.model.get(position).map(|&(handle, _)| handle)
    }

    fn record(&mut self, position: usize, handle: Handle, item: Item) {
        self.issued.push(handle);
        self.model.insert(position, (handle, item));
    }

    fn change(&mut self, kind: usize, dice: &mut Dice) {
        let (item, len) = (self.item(dice), self.model.len());
        match kind {
            0 => {
                let handle = self.tree.push_first(item);
                self.record(0, handle, item);
            }
            1 => {
                let handle = self.tree.push_last(item);
                self.record(len, handle, item);
            }
            2 => {
                let is_sorted = self.model.is_sorted_by_key(|(_, stored)| stored.0);
                let handle = self.tree.insert_by(item, |new, stored| new.0.cmp(&stored.0));
                // A comparison that disagrees with the order may find any place.
                let position = match is_sorted {
                    true => self.model.partition_point(|(_, stored)| stored.0 <= item.0),
                    false => self.tree.iter().take_while(|&(other, _)| other != handle).count(),
                };
                self.record(position, handle, item);
            }
            3 => assert_eq!(self.tree.pop_first(), (len > 0).then(|| self.model.remove(0).1)),
            4 => assert_eq!(self.tree.pop_last(), self.model.pop().map(|(_, last)| last)),
            _ => self.change_by_handle(kind, item, dice),
        }
    }

    fn change_by_handle(&mut self, kind: usize, item: Item, dice: &mut Dice) {
        let Some((handle, position)) = self.handle(dice) else { return };
        match kind {
            5 | 6 => {
                let insert = [LinkedAvl::insert_before, LinkedAvl::insert_after][kind - 5];
                let new = insert(&mut self.tree, handle, item).ok();
                assert_eq!(new.is_some(), position.is_some());
                if let Some((new, position)) = new.zip(position) {
                    self.record(position + kind - 5, new, item);
                }
            }
            7 => {
                let old = position.map(|at| mem::replace(&mut self.model[at].1, item));
                assert_eq!(self.tree.replace(handle, item).ok(), old);
            }
            8 => {
                let Some((other, elsewhere)) = self.handle(dice) else { return };
                let both = position.zip(elsewhere);
                assert_eq!(self.tree.swap(handle, other).is_ok(), both.is_some());
                if let Some((i, j)) = both {
                    (self.model[i].1, self.model[j].1) = (self.model[j].1, self.model[i].1);
                }
            }
            _ => assert_eq!(self.tree.remove(handle), position.map(|at| self.model.remove(at).1)),
        }
    }

    fn check_handle(&self, handle: Handle, position: Option<usize>) {
        assert_eq!(self.tree.get(handle), position.map(|at| &self.model[at].1));
        assert_eq!(self.tree.contains(handle), position.is_some());
        let next = position.and_then(|at| self.handle_at(at + 1));
        let previous = position.and_then(|at| self.handle_at(at.checked_sub(1)?));
        assert_eq!([self.tree.previous(handle), self.tree.next(handle)], [previous, next]);
        assert!(position.is_none() || next_through_tree(&self.tree, handle) == next);
    }

    /// Searches by position, with which any order agrees, and then by key, with which it may not.
    fn check_searches(&self, dice: &mut Dice) {
        let len = self.model.len();
        let start = dice.below(len + 1);
        let end = (start + dice.count(len)).min(len);
        let locate = |item: &Item| {
            let at = self.model.iter().position(|(_, stored)| stored == item).unwrap();
            if (start..end).contains(&at) {
                Ordering::Equal
            } else {
                at.cmp(&start).then(Ordering::Greater)
            }
        };
        assert_eq!(self.tree.partition_point(|item| locate(item).is_lt()), self.handle_at(start));
        assert_eq!(self.tree.find_by(locate), self.handle_at(start).filter(|_| start < end));

        let (mut found, turns) = (self.tree.range_by(locate), &mut dice.seeded());
        let mut right = self.model[start..end].iter().map(|(handle, item)| (*handle, item));
        for _ in start..end + 2 {
            match turns.chance(128) {
                true => assert_eq!(found.next(), right.next()),
                false => assert_eq!(found.next_back(), right.next_back()),
            }
        }

        let key = dice.byte() / 4;
        assert!(self.tree.range_by(|item| item.0.cmp(&key)).take(len + 1).count() <= len);
    }

    fn check_whole(&self) {
        assert_eq!(check_tree(&self.tree), Ok(()));
        assert_eq!(self.tree.len(), self.model.len());
        assert!(self.tree.iter().eq(self.model.iter().map(|(handle, item)| (*handle, item))));
        let ends = [self.model.first(), self.model.last()].map(|end| end.map(|end| end.0));
        assert_eq!([self.tree.first(), self.tree.last()], ends);
    }

    fn step(&mut self, dice: &mut Dice) {
        match dice.below(16) {
            kind @ 0..11 => self.change(kind, dice),
            11 | 12 => {
                let (kinds, seeded) = ([dice.below(11), dice.below(11)], &mut dice.seeded());
                (0..dice.count(LONGEST_RUN)).for_each(|_| self.change(seeded.pick(&kinds), seeded));
            }
            13 => self.check_searches(dice),
            14 => self.handle(dice).into_iter().for_each(|(it, at)| self.check_handle(it, at)),
            _ if dice.chance(64) => {
                self.tree.clear();
                self.model.clear();
            }
            _ => self.tree = self.tree.clone(),
        }
        self.check_whole();
    }
}

fuzz_target!(|bytes: &[u8]| {
    let (dice, mut subject) = (&mut Dice::new(bytes), Subject::default());
    for _ in 0..MOST_STEPS {
        if !dice.is_spent() {
            subject.step(dice);
        }
    }
    let Subject { tree, model, issued, .. } = subject;
    assert_eq!(HashSet::<&Handle>::from_iter(&issued).len(), issued.len(), "a handle came back");
    assert_eq!(issued.iter().filter(|&&handle| tree.contains(handle)).count(), model.len());
});
