//! Saving: the points, and the id of each leaf that was split. Leaves are numbered as they are made,
//! so the same splits in the same order give the same ids.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::internal::saved::{Checksum, index_name, load, save};
use orthant_geom::{Aabb, Cause, Error, Item, Point, Scalar};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{CellTree, MAX_LEAVES, ROOT, Role};

const KIND: &str = "CellTree";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "T: Scalar + Deserialize<'de>"))]
struct Parts<T: Scalar> {
    domain: Aabb<T, 2>,
    points: Vec<Point<T, 2>>,
    splits: Vec<u32>,
}

impl<T: Scalar> Parts<T> {
    fn checksum(&self) -> Checksum {
        Checksum::of(&(self.domain, &self.points, &self.splits))
    }

    fn build(self) -> Result<CellTree<T>, Error> {
        let refuse = |expected| Error::new(Item::Setting("splits"), Cause::OutOfRange { expected });
        let mut tree = CellTree::unsplit(self.domain, &self.points)?;
        let mut leaves = vec![ROOT];
        for id in self.splits {
            let leaf = leaves.get_mut(id as usize).ok_or(refuse("of leaves that exist by then"))?;
            if tree.cell(*leaf).level >= tree.max_level {
                return Err(refuse("of leaves above the deepest level"));
            }
            let [heir, others @ ..] = tree.split(*leaf, MAX_LEAVES)?;
            *leaf = heir;
            leaves.extend(others);
        }
        match leaves.into_iter().any(|leaf| tree.can_part(leaf)) {
            true => Err(refuse("enough to part the points")),
            false => Ok(tree),
        }
    }
}

impl<T: Scalar> CellTree<T> {
    /// The id that a cell has or had as a leaf. Its first child inherits it.
    fn id_as_leaf(&self, mut cell: u32) -> u32 {
        loop {
            match self.cell(cell).role {
                Role::Leaf { id } => return id,
                Role::Branch { first_child } => cell = first_child,
            }
        }
    }
}

impl<T: Scalar + Serialize> Serialize for CellTree<T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let first_children = (ROOT + 1..self.cells.len() as u32).step_by(4);
        let splits = first_children.map(|child| self.id_as_leaf(child)).collect();
        let parts = Parts { domain: self.domain(), points: self.points.clone(), splits };
        save(&index_name::<T>(KIND, 2), &parts, parts.checksum(), saver)
    }
}

impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for CellTree<T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        let parts = load(&index_name::<T>(KIND, 2), Parts::<T>::checksum, loader)?;
        parts.build().map_err(de::Error::custom)
    }
}
