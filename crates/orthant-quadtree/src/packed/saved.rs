//! Saving: the points, in the order of their ids.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::internal::saved::{Checksum, index_name, load_with_units, save_with_units};
use orthant_geom::{Point, Scalar};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::PackedQuadtree;

const KIND: &str = "PackedQuadtree";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "T: Scalar + Deserialize<'de>"))]
struct Parts<T> {
    bucket_size: usize,
    points: Vec<Point<T, 2>>,
}

impl<T: Scalar> Parts<T> {
    fn checksum(&self) -> Checksum {
        Checksum::of(&(self.bucket_size, &self.points))
    }
}

impl<T: Scalar + Serialize> Serialize for PackedQuadtree<T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let mut points = vec![Point::<T, 2>::default(); self.len()];
        self.iter().for_each(|(id, point)| points[id as usize] = point);
        let parts = Parts { bucket_size: self.bucket_size(), points };
        let mixed_units = self.tree.settings.mixed_units;
        save_with_units(&index_name::<T>(KIND, 2), &parts, mixed_units, parts.checksum(), saver)
    }
}

impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for PackedQuadtree<T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        let (parts, mixed_units) =
            load_with_units(&index_name::<T>(KIND, 2), Parts::<T>::checksum, loader)?;
        let builder = Self::builder().bucket_size(parts.bucket_size).mixed_units(mixed_units);
        builder.build(parts.points).map_err(de::Error::custom)
    }
}
