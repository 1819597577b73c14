//! Saving: each id with its point and value, and what decides the ids still to come.

use alloc::vec::Vec;

use orthant_geom::internal::saved::{
    Checksum, Summed, index_name, load_with_units, save_with_units,
};
use orthant_geom::{Cause, Error, Item, Point, Scalar};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Quadtree;
use super::ids::IdTable;

const KIND: &str = "Quadtree";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[serde(bound(deserialize = "V: Deserialize<'de>, T: Scalar + Deserialize<'de>"))]
struct Parts<V, T> {
    bucket_size: usize,
    next_id: u32,
    id_period: u64,
    entries: Vec<Entry<V, T>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[serde(bound(deserialize = "V: Deserialize<'de>, T: Scalar + Deserialize<'de>"))]
struct Entry<V, T> {
    id: u32,
    point: Point<T, 2>,
    value: V,
}

impl<V, T: Scalar> Parts<V, T> {
    fn checksum(&self) -> Checksum {
        Checksum::of(&(self.bucket_size, self.next_id, self.id_period))
            .with_list(&self.entries, |entry, sum| (entry.id, entry.point).add_to(sum))
    }

    fn build(self, mixed_units: bool) -> Result<Quadtree<V, T>, Error> {
        let refuse = |item, expected| Error::new(item, Cause::OutOfRange { expected });
        let mut tree =
            Quadtree::builder().bucket_size(self.bucket_size).mixed_units(mixed_units).build()?;
        tree.ids =
            IdTable::resume(self.next_id, self.id_period, self.entries.len()).ok_or(refuse(
                Item::Setting("id_period"),
                "a power of two from 8 to 2³¹, and at least 4/3 of the number of entries",
            ))?;
        let is_sparse = tree.ids.is_sparse_with(self.entries.len());
        for Entry { id, point, value } in self.entries {
            let point = tree.admit(point, Item::Id(id))?;
            if !tree.ids.restore(id, value, is_sparse) {
                return Err(refuse(Item::Id(id), "unlike every other id, modulo id_period"));
            }
            tree.attach(id, point);
        }
        Ok(tree)
    }
}

impl<V: Serialize, T: Scalar + Serialize> Serialize for Quadtree<V, T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let mut entries: Vec<Entry<&V, T>> =
            self.iter().map(|(id, point, value)| Entry { id, point, value }).collect();
        entries.sort_unstable_by_key(|entry| entry.id);
        let (next_id, id_period) = self.ids.counter();
        let parts = Parts { bucket_size: self.bucket_size(), next_id, id_period, entries };
        let mixed_units = self.tree.settings.mixed_units;
        save_with_units(&index_name::<T>(KIND, 2), &parts, mixed_units, parts.checksum(), saver)
    }
}

impl<'de, V: Deserialize<'de>, T: Scalar + Deserialize<'de>> Deserialize<'de> for Quadtree<V, T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        let (parts, mixed_units) =
            load_with_units(&index_name::<T>(KIND, 2), Parts::<V, T>::checksum, loader)?;
        parts.build(mixed_units).map_err(de::Error::custom)
    }
}
