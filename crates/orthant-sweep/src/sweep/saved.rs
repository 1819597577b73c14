//! Saving: the segments, and how far the line has come. Loading sweeps that far again.

use alloc::vec::Vec;

use orthant_geom::internal::saved::{Checksum, index_name, load, save};
use orthant_geom::{Cause, Error, Item, Scalar, Segment};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Sweep;
use crate::edge::Edge;

const KIND: &str = "Sweep";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "T: Scalar + Deserialize<'de>"))]
struct Parts<T> {
    segments: Vec<Segment<T, 2>>,
    steps: u64,
}

impl<T: Scalar> Parts<T> {
    fn checksum(&self) -> Checksum {
        Checksum::of(&(&self.segments, self.steps))
    }

    fn build(self) -> Result<Sweep<T>, Error> {
        let mut sweep = Sweep::new(self.segments)?;
        let too_many = Cause::OutOfRange { expected: "at most the number of points to pass" };
        for _ in 0..self.steps {
            sweep.line.next_step().ok_or(Error::new(Item::Setting("steps"), too_many))?;
        }
        Ok(sweep)
    }
}

impl<T: Scalar + Serialize> Serialize for Sweep<T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let narrowed =
            |edge: &Edge| Segment::new(edge.start.map(T::from_f64), edge.end.map(T::from_f64));
        let segments = self.line.edges.iter().map(narrowed).collect();
        let parts = Parts { segments, steps: self.line.passed };
        save(&index_name::<T>(KIND, 2), &parts, parts.checksum(), saver)
    }
}

impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for Sweep<T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        let parts = load(&index_name::<T>(KIND, 2), Parts::<T>::checksum, loader)?;
        parts.build().map_err(de::Error::custom)
    }
}
