//! From an id to its value and the place of its point.
//!
//! Ids count upwards, and an id's slot is its low bits. One whose slot is taken is skipped. So a
//! look-up is one load, and a removed id does not come back until the counter wraps.

use alloc::vec::Vec;

use crate::tree::{Place, vec_bytes};

/// Where a point is: its leaf, and its position there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Location {
    pub leaf: Place,
    pub offset: u32,
}

#[derive(Clone)]
struct Slot<V> {
    id: u32,
    location: Location,
    value: Option<V>,
}

impl<V> Slot<V> {
    fn vacant() -> Self {
        Self { id: 0, location: Location::default(), value: None }
    }
}

#[derive(Clone)]
pub(super) struct IdTable<V> {
    /// Up to `mask + 1` of them. Those that have never been used are not stored.
    slots: Vec<Slot<V>>,
    mask: u32,
    next_id: u32,
    has_lapped: bool,
    len: usize,
}

impl<V> IdTable<V> {
    pub fn new() -> Self {
        Self { slots: Vec::new(), mask: 7, next_id: 0, has_lapped: false, len: 0 }
    }

    /// Stores a value under a new id. The caller then sets its location.
    #[inline]
    pub fn add(&mut self, value: V) -> u32 {
        // With a quarter of the slots free, at least a quarter of the ids in each lap are used.
        if self.len >= (self.mask as usize + 1) / 4 * 3 {
            self.double();
        }
        loop {
            let id = self.next_id;
            self.next_id = id.wrapping_add(1);
            self.has_lapped |= id > self.mask;
            let slot = self.slot_or_vacant(id);
            if slot.value.is_none() {
                *slot = Slot { id, location: Location::default(), value: Some(value) };
                self.len += 1;
                return id;
            }
        }
    }

    /// Ids in different slots stay so when one more bit is told apart.
    #[cold]
    fn double(&mut self) {
        let new_bit = self.mask + 1;
        self.mask |= new_bit;
        // Until the counter has lapped the slots, every id is its own index.
        let to_check = if self.has_lapped { self.slots.len() } else { 0 };
        for index in 0..to_check {
            let id = self.slots[index].id;
            if id & new_bit != 0 && self.slots[index].value.is_some() {
                *self.slot_or_vacant(id) =
                    core::mem::replace(&mut self.slots[index], Slot::vacant());
            }
        }
    }

    #[inline]
    fn slot_or_vacant(&mut self, id: u32) -> &mut Slot<V> {
        let index = self.index(id);
        while index >= self.slots.len() {
            self.slots.push(Slot::vacant());
        }
        &mut self.slots[index]
    }

    #[inline]
    fn index(&self, id: u32) -> usize {
        (id & self.mask) as usize
    }

    #[inline]
    pub fn get(&self, id: u32) -> Option<(Location, &V)> {
        let slot = self.slots.get(self.index(id)).filter(|slot| slot.id == id)?;
        Some((slot.location, slot.value.as_ref()?))
    }

    #[inline]
    pub fn get_mut(&mut self, id: u32) -> Option<&mut V> {
        let index = self.index(id);
        self.slots.get_mut(index).filter(|slot| slot.id == id)?.value.as_mut()
    }

    #[inline]
    pub fn remove(&mut self, id: u32) -> Option<(Location, V)> {
        let index = self.index(id);
        let slot = self.slots.get_mut(index).filter(|slot| slot.id == id)?;
        let value = slot.value.take()?;
        self.len -= 1;
        Some((slot.location, value))
    }

    /// Records where the point of a live id now is.
    #[inline]
    pub fn set_location(&mut self, id: u32, location: Location) {
        let index = self.index(id);
        self.slots[index].location = location;
    }

    /// An empty table whose counter runs on from this one's, so that these ids stay dead.
    pub fn successor(&self) -> Self {
        Self { next_id: self.next_id, ..Self::new() }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, Location, &V)> + Clone {
        self.slots.iter().filter_map(|slot| Some((slot.id, slot.location, slot.value.as_ref()?)))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (u32, Location, &mut V)> {
        self.slots
            .iter_mut()
            .filter_map(|slot| Some((slot.id, slot.location, slot.value.as_mut()?)))
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.slots)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapping_counter_skips_live_ids() {
        let mut table = IdTable::new();
        let first = table.add("first");
        table.next_id = u32::MAX;
        assert_eq!([first, table.add("last"), table.add("wrapped")], [0, u32::MAX, 1]);
        (0..100).for_each(|_| _ = table.add("filler"));
        let values = [0, u32::MAX, 1].map(|id| table.get(id).map(|(_, &value)| value));
        assert_eq!(values, [Some("first"), Some("last"), Some("wrapped")]);
    }
}
