//! Saving: the items in order with their handles, and the handles still to be issued. Every slot is
//! listed once, so that old handles stay stale and a file cannot ask for more slots than it names.

use alloc::vec::Vec;
use core::{iter, mem};

use orthant_geom::internal::saved::{Checksum, Summed, load, save};
use orthant_geom::{Cause, Error, Item};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::slot::{MAX_SLOTS, NONE, Side};
use super::{Handle, LinkedAvl};

const INDEX: &str = "LinkedAvl";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Parts<T> {
    /// In the order in which they will be issued.
    next_handles: Vec<Handle>,
    retired_slots: Vec<u32>,
    entries: Vec<Entry<T>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry<T> {
    handle: Handle,
    item: T,
}

fn add_handle(handle: &Handle, sum: &mut Checksum) {
    [handle.slot, handle.generation.get()].add_to(sum);
}

impl<T> Parts<T> {
    fn checksum(&self) -> Checksum {
        Checksum::default()
            .with_list(&self.next_handles, add_handle)
            .with_list(&self.retired_slots, u32::add_to)
            .with_list(&self.entries, |entry, sum| add_handle(&entry.handle, sum))
    }

    /// The number of slots, if each is listed once.
    fn slot_count(&self) -> Result<usize, Error> {
        let handles = self.entries.iter().map(|entry| &entry.handle).chain(&self.next_handles);
        let mut slots: Vec<u32> = handles.map(|handle| handle.slot).collect();
        slots.extend(&self.retired_slots);
        if slots.len() > MAX_SLOTS {
            return Err(Error::new(Item::Input, Cause::TooMany { limit: MAX_SLOTS }));
        }
        slots.sort_unstable();
        let expected = "numbered from 0, with no gap and none twice";
        match slots.iter().copied().eq(0..slots.len() as u32) {
            true => Ok(slots.len()),
            false => Err(Error::new(Item::Setting("the slots"), Cause::OutOfRange { expected })),
        }
    }

    fn build(self) -> Result<LinkedAvl<T>, Error> {
        let mut tree = LinkedAvl::new();
        (0..self.slot_count()?).for_each(|_| tree.add_slot());
        tree.vacant = NONE;
        for Entry { handle, item } in self.entries {
            tree.issue_next(handle);
            tree.push_last(item);
        }
        self.next_handles.into_iter().rev().for_each(|handle| tree.issue_next(handle));
        Ok(tree)
    }
}

impl<T> LinkedAvl<T> {
    /// Makes this the handle of the next insertion. Its slot is not in use.
    fn issue_next(&mut self, handle: Handle) {
        let later = mem::replace(&mut self.vacant, handle.slot);
        let slot = self.at_mut(handle.slot);
        (slot.generation, slot.links[Side::Right]) = (handle.generation, later);
    }

    fn parts(&self) -> Parts<&T> {
        let later = |handle: &Handle| self.handle(self.at(handle.slot).links[Side::Right]);
        let next_handles: Vec<Handle> = iter::successors(self.handle(self.vacant), later).collect();
        let mut is_retired: Vec<bool> = self.slots.iter().map(|slot| slot.item.is_none()).collect();
        next_handles.iter().for_each(|handle| is_retired[handle.slot()] = false);
        Parts {
            next_handles,
            retired_slots: (0..)
                .zip(is_retired)
                .filter_map(|(slot, is)| is.then_some(slot))
                .collect(),
            entries: self.iter().map(|(handle, item)| Entry { handle, item }).collect(),
        }
    }
}

impl<T: Serialize> Serialize for LinkedAvl<T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let parts = self.parts();
        save(INDEX, &parts, parts.checksum(), saver)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for LinkedAvl<T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        load(INDEX, Parts::<T>::checksum, loader)?.build().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use core::num::NonZeroU32;

    use super::*;

    #[test]
    fn a_retired_slot_stays_retired() {
        let mut tree = LinkedAvl::new();
        let oldest = tree.push_last('a');
        tree.at_mut(0).generation = NonZeroU32::MAX;
        tree.pop_last();
        let mut loaded = tree.parts().build().unwrap();
        assert_eq!(loaded.push_last(&'b').slot, 1);
        assert_eq!(loaded.get(oldest), None);
    }
}
