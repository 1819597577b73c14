//! The numbers that nodes and elements have in files. Nearly every mesh counts from 1, and then
//! they take no memory and no look-up.

use std::collections::HashMap;
use std::mem;

/// The number of a node or an element in a file: any whole number, 0 included.
pub type Label = u64;

/// A table is used while it needs at most this many slots for each label. It is several times as
/// fast as hashing, and at this size no larger.
const MOST_SLOTS_PER_LABEL: u64 = 8;
const VACANT: u32 = u32::MAX;

/// From id to label. Labels that count from 1 are never `Listed`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Labels {
    FromOne { len: usize },
    Listed(Vec<Label>),
}

impl Labels {
    pub const EMPTY: Self = Self::FromOne { len: 0 };

    #[inline]
    pub fn push(&mut self, label: Label) {
        match self {
            Self::FromOne { len } if label == *len as Label + 1 => *len += 1,
            Self::FromOne { len } => {
                *self = Self::Listed((1..=*len as Label).chain([label]).collect())
            }
            Self::Listed(labels) => labels.push(label),
        }
    }

    pub fn get(&self, id: u32) -> Option<Label> {
        match self {
            Self::FromOne { len } => ((id as usize) < *len).then(|| Label::from(id) + 1),
            Self::Listed(labels) => labels.get(id as usize).copied(),
        }
    }

    /// The label of an id that is known to exist.
    pub fn of(&self, id: u32) -> Label {
        self.get(id).expect("a mesh has a label for each of its nodes and elements")
    }
}

/// From label to id.
#[derive(Clone, Debug)]
pub(crate) enum LabelLookup {
    FromOne { len: usize },
    Table { least: Label, ids: Vec<u32> },
    Hashed(HashMap<Label, u32>),
}

/// Two ids with one label.
pub(crate) struct Repeat {
    pub first: u32,
    pub second: u32,
}

impl LabelLookup {
    pub fn new(labels: &Labels) -> Result<Self, Repeat> {
        let labels = match labels {
            Labels::FromOne { len } => return Ok(Self::FromOne { len: *len }),
            Labels::Listed(labels) => labels,
        };
        let least = labels.iter().copied().min().unwrap_or_default();
        let span = labels.iter().copied().max().unwrap_or_default() - least;
        if span / MOST_SLOTS_PER_LABEL < labels.len() as u64 {
            let mut ids = vec![VACANT; span as usize + 1];
            insert_all(labels, |label, id| {
                Some(mem::replace(&mut ids[(label - least) as usize], id))
                    .filter(|&old| old != VACANT)
            })?;
            Ok(Self::Table { least, ids })
        } else {
            let mut ids = HashMap::with_capacity(labels.len());
            insert_all(labels, |label, id| ids.insert(label, id))?;
            Ok(Self::Hashed(ids))
        }
    }

    #[inline]
    pub fn id(&self, label: Label) -> Option<u32> {
        match self {
            Self::FromOne { len } => {
                (1..=*len as Label).contains(&label).then(|| (label - 1) as u32)
            }
            Self::Table { least, ids } => {
                let slot = usize::try_from(label.checked_sub(*least)?).ok()?;
                ids.get(slot).copied().filter(|&id| id != VACANT)
            }
            Self::Hashed(ids) => ids.get(&label).copied(),
        }
    }
}

/// `insert` returns the id that had the label before.
fn insert_all(
    labels: &[Label],
    mut insert: impl FnMut(Label, u32) -> Option<u32>,
) -> Result<(), Repeat> {
    let mut entries = labels.iter().zip(0..);
    let repeat =
        entries.find_map(|(&label, second)| Some(Repeat { first: insert(label, second)?, second }));
    repeat.map_or(Ok(()), Err)
}
