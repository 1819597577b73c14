//! `LinkedAvl` against a `Vec`.

use std::cmp::Ordering;
use std::rc::Rc;

use orthant_sweep::internal::{check_tree, next_through_tree};
use orthant_sweep::{Handle, LinkedAvl};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::generate::seeded;

/// An index picks among all handles ever given out, so that many are stale.
#[derive(Clone, Debug)]
enum Change {
    PushFirst(u8),
    PushLast(u8),
    InsertBefore(Index, u8),
    InsertAfter(Index, u8),
    Remove(Index),
    PopFirst,
    PopLast,
    Replace(Index, u8),
    Swap(Index, Index),
    Clear,
}

fn change() -> impl Strategy<Value = Change> {
    prop_oneof![
        10 => any::<u8>().prop_map(Change::PushFirst),
        10 => any::<u8>().prop_map(Change::PushLast),
        40 => any::<(Index, u8)>().prop_map(|(at, item)| Change::InsertBefore(at, item)),
        40 => any::<(Index, u8)>().prop_map(|(at, item)| Change::InsertAfter(at, item)),
        50 => any::<Index>().prop_map(Change::Remove),
        5 => Just(Change::PopFirst),
        5 => Just(Change::PopLast),
        10 => any::<(Index, u8)>().prop_map(|(at, item)| Change::Replace(at, item)),
        10 => any::<(Index, Index)>().prop_map(|(one, other)| Change::Swap(one, other)),
        1 => Just(Change::Clear),
    ]
}

#[derive(Default)]
struct Twins {
    tree: LinkedAvl<u8>,
    model: Vec<(Handle, u8)>,
    issued: Vec<Handle>,
}

impl Twins {
    fn add(&mut self, position: usize, handle: Handle, item: u8) {
        assert!(!self.issued.contains(&handle));
        self.issued.push(handle);
        self.model.insert(position, (handle, item));
    }

    /// A handle, and its position if it is live.
    fn pick(&self, index: Index) -> (Handle, Option<usize>) {
        let handle = *index.get(&self.issued);
        (handle, self.model.iter().position(|entry| entry.0 == handle))
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::PushFirst(item) => {
                let new = self.tree.push_first(item);
                self.add(0, new, item);
            }
            Change::PushLast(item) => {
                let new = self.tree.push_last(item);
                self.add(self.model.len(), new, item);
            }
            Change::InsertBefore(at, item) | Change::InsertAfter(at, item) => {
                let is_after = matches!(change, Change::InsertAfter(..));
                let insert =
                    if is_after { LinkedAvl::insert_after } else { LinkedAvl::insert_before };
                let (handle, position) = self.pick(at);
                let new = insert(&mut self.tree, handle, item).ok();
                assert_eq!(new.is_some(), position.is_some());
                if let Some((position, new)) = position.zip(new) {
                    self.add(position + usize::from(is_after), new, item);
                }
            }
            Change::Remove(at) => {
                let (handle, position) = self.pick(at);
                assert_eq!(self.tree.remove(handle), position.map(|at| self.model.remove(at).1));
            }
            Change::PopFirst => {
                let first = (!self.model.is_empty()).then(|| self.model.remove(0).1);
                assert_eq!(self.tree.pop_first(), first);
            }
            Change::PopLast => {
                assert_eq!(self.tree.pop_last(), self.model.pop().map(|last| last.1))
            }
            Change::Replace(at, item) => {
                let (handle, position) = self.pick(at);
                let old = position.map(|at| std::mem::replace(&mut self.model[at].1, item));
                assert_eq!(self.tree.replace(handle, item).ok(), old);
            }
            Change::Swap(one, other) => {
                let ((one, here), (other, there)) = (self.pick(one), self.pick(other));
                assert_eq!(self.tree.swap(one, other).is_ok(), here.and(there).is_some());
                if let Some((here, there)) = here.zip(there) {
                    (self.model[here].1, self.model[there].1) =
                        (self.model[there].1, self.model[here].1);
                }
            }
            Change::Clear => {
                self.tree.clear();
                self.model.clear();
            }
        }
    }

    fn assert_alike(&self) {
        let Self { tree, model, issued } = self;
        assert_eq!(check_tree(tree), Ok(()));
        assert_eq!((tree.len(), tree.is_empty()), (model.len(), model.is_empty()));
        let entries = || tree.iter().map(|(handle, &item)| (handle, item));
        assert!(entries().eq(model.iter().copied()));
        assert!(entries().rev().eq(model.iter().rev().copied()));
        let handle_at = |position: usize| model.get(position).map(|entry| entry.0);
        assert_eq!((tree.first(), tree.last()), (handle_at(0), model.last().map(|last| last.0)));
        for &handle in issued {
            let position = model.iter().position(|entry| entry.0 == handle);
            assert_eq!(tree.get(handle), position.map(|at| &model[at].1));
            assert_eq!(tree.next(handle), position.and_then(|at| handle_at(at + 1)));
            assert_eq!(
                tree.previous(handle),
                position.and_then(|at| handle_at(at.checked_sub(1)?))
            );
            assert_eq!(next_through_tree(tree, handle), tree.next(handle));
        }
    }
}

fn locate(low: u8, high: u8) -> impl Fn(&u8) -> Ordering + Copy {
    move |&item| if item < low { Ordering::Less } else { item.cmp(&high).max(Ordering::Equal) }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_change_by_handle_equals_the_model(changes in prop::collection::vec(change(), 0..300)) {
        let mut twins = Twins::default();
        for change in [Change::PushLast(0)].into_iter().chain(changes) {
            twins.apply(change);
            twins.assert_alike();
        }
    }

    #[test]
    fn every_search_equals_the_model(steps in prop::collection::vec([0..40u8, 0..40, 0..40], 0..150)) {
        let mut twins = Twins::default();
        for [item, low, high] in steps {
            let sought = locate(low, high);
            let in_range = twins.model.iter().filter(|entry| sought(&entry.1).is_eq());
            let expected: Vec<Handle> = in_range.map(|entry| entry.0).collect();
            let found = || twins.tree.range_by(sought).map(|(handle, _)| handle);
            prop_assert!(found().eq(expected.iter().copied()));
            prop_assert!(found().rev().eq(expected.iter().rev().copied()));
            prop_assert_eq!(twins.tree.find_by(sought), expected.first().copied());

            let new = twins.tree.insert_by(item, u8::cmp);
            twins.add(twins.model.partition_point(|entry| entry.1 <= item), new, item);
            twins.assert_alike();
        }
    }

    #[test]
    fn a_comparison_that_lies_harms_nothing(lies in prop::collection::vec(-1..2, 1..50)) {
        let mut lies = lies.iter().cycle().map(|lie: &i32| lie.cmp(&0));
        let mut tree = LinkedAvl::new();
        for item in 0..100 {
            tree.insert_by(item, |_, _| lies.next().unwrap());
            prop_assert!(tree.range_by(|_| lies.next().unwrap()).count() <= tree.len());
            prop_assert_eq!(check_tree(&tree), Ok(()));
        }
    }
}

#[test]
fn the_two_ends_of_an_iterator_meet_once() {
    let tree: LinkedAvl<u8> = (1..=3).collect();
    let mut items = tree.iter().map(|(_, &item)| item);
    let taken = [items.next(), items.next_back(), items.next_back(), items.next()];
    assert_eq!(taken, [Some(1), Some(3), Some(2), None]);
}

#[test]
fn sorted_input_takes_logarithmically_many_comparisons() {
    let (mut tree, mut comparisons) = (LinkedAvl::new(), 0);
    for item in 0..1 << 16 {
        tree.insert_by(item, |new: &u32, stored| {
            comparisons += 1;
            new.cmp(stored)
        });
    }
    assert!(comparisons <= 18 << 16);
    assert_eq!(check_tree(&tree), Ok(()));
}

#[test]
fn a_removed_item_is_not_kept() {
    let shared = Rc::new(());
    let mut tree: LinkedAvl<_> = [shared.clone(), shared.clone()].into_iter().collect();
    tree.pop_first();
    assert_eq!(Rc::strong_count(&shared), 2);
}
