//! The envelope that every index is saved in: a version, a name, its parts and their checksum.
//!
//! The parts are what an index was made from, never its nodes, so loading is building. The fields
//! are checked as they come, so that a newer file is refused for its version and not for parts that
//! make no sense. The version and the name come first, even in formats that sort the fields.
//!
//! Version 2 adds one field at the end, the setting `mixed_units`. An index without that setting is
//! written in version 1, which every release can read.

mod checksum;

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use checksum::{Checksum, Summed};

use crate::Scalar;

const FIRST_VERSION: u32 = 1;
const UNITS_VERSION: u32 = 2;
const FIELDS: &[&str] = &["format_version", "index", "parts", "parts_crc32", "mixed_units"];

#[derive(Serialize)]
#[serde(rename = "SavedIndex")]
struct Envelope<'a, P> {
    format_version: u32,
    index: &'a str,
    parts: &'a P,
    parts_crc32: u32,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    mixed_units: bool,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Field {
    FormatVersion,
    Index,
    Parts,
    PartsCrc32,
    MixedUnits,
}

/// What an index is called in a file, as in `SkdTree<f64, 3>`.
pub fn index_name<T: Scalar>(kind: &str, dimension: usize) -> String {
    format!("{kind}<f{}, {dimension}>", 8 * size_of::<T>())
}

/// Writes the parts of the index with this name, in format version 1.
///
/// # Errors
///
/// The format's own.
pub fn save<P: Serialize, S: Serializer>(
    index: &str,
    parts: &P,
    checksum: Checksum,
    saver: S,
) -> Result<S::Ok, S::Error> {
    save_with_units(index, parts, false, checksum, saver)
}

/// As [`save`], for an index that has the setting `mixed_units`. The checksum is of the parts alone.
///
/// # Errors
///
/// The format's own.
pub fn save_with_units<P: Serialize, S: Serializer>(
    index: &str,
    parts: &P,
    mixed_units: bool,
    checksum: Checksum,
    saver: S,
) -> Result<S::Ok, S::Error> {
    let format_version = if mixed_units { UNITS_VERSION } else { FIRST_VERSION };
    let parts_crc32 = finish(checksum, mixed_units.then_some(true));
    Envelope { format_version, index, parts, parts_crc32, mixed_units }.serialize(saver)
}

/// Reads the parts of the index with this name, from format version 1.
///
/// # Errors
///
/// The format's own; another version; another index; or parts that are not those that were saved.
pub fn load<'de, P: Deserialize<'de>, L: Deserializer<'de>>(
    index: &str,
    checksum: impl FnOnce(&P) -> Checksum,
    loader: L,
) -> Result<P, L::Error> {
    match load_with_units(index, checksum, loader)? {
        (parts, false) => Ok(parts),
        (_, true) => Err(de::Error::custom(format_args!("a {index} has no setting mixed_units"))),
    }
}

/// As [`load`], from either version. It also returns the setting `mixed_units`.
///
/// # Errors
///
/// As for [`load`].
pub fn load_with_units<'de, P: Deserialize<'de>, L: Deserializer<'de>>(
    index: &str,
    checksum: impl FnOnce(&P) -> Checksum,
    loader: L,
) -> Result<(P, bool), L::Error> {
    let opener = Opener { index: Name(index), parts: PhantomData };
    let Contents { parts, parts_crc32, mixed_units } =
        loader.deserialize_struct("SavedIndex", FIELDS, opener)?;
    // A fuzzer could never guess a checksum, and would not get to the checks behind it.
    match finish(checksum(&parts), mixed_units) == parts_crc32 || cfg!(fuzzing) {
        true => Ok((parts, mixed_units == Some(true))),
        false => Err(de::Error::custom(format_args!(
            "the saved {index} has been altered, or is of other shapes: its checksum does not match"
        ))),
    }
}

/// The checksum of the parts, and then of the setting if the file has it.
fn finish(mut checksum: Checksum, mixed_units: Option<bool>) -> u32 {
    mixed_units.iter().for_each(|setting| setting.add_to(&mut checksum));
    checksum.finish()
}

struct Contents<P> {
    parts: P,
    parts_crc32: u32,
    /// `None` in version 1.
    mixed_units: Option<bool>,
}

struct Opener<'a, P> {
    index: Name<'a>,
    parts: PhantomData<P>,
}

impl<'de, P: Deserialize<'de>> Visitor<'de> for Opener<'_, P> {
    type Value = Contents<P>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a saved {}", self.index.0)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Contents<P>, A::Error> {
        let version = check_version(required(fields.next_element()?, Field::FormatVersion)?)?;
        required(fields.next_element_seed(self.index)?, Field::Index)?;
        let parts = required(fields.next_element()?, Field::Parts)?;
        let parts_crc32 = required(fields.next_element()?, Field::PartsCrc32)?;
        let units = if version == FIRST_VERSION { None } else { fields.next_element()? };
        Ok(Contents { parts, parts_crc32, mixed_units: check_units(version, units)? })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Contents<P>, A::Error> {
        let (mut version, mut index, mut parts) = (None, None, None);
        let (mut checksum, mut units) = (None, None);
        while let Some(field) = fields.next_key()? {
            let is_repeated = match field {
                Field::FormatVersion => {
                    version.replace(check_version(fields.next_value()?)?).is_some()
                }
                Field::Index => index.replace(fields.next_value_seed(self.index)?).is_some(),
                Field::Parts => parts.replace(fields.next_value()?).is_some(),
                Field::PartsCrc32 => checksum.replace(fields.next_value()?).is_some(),
                Field::MixedUnits => units.replace(fields.next_value()?).is_some(),
            };
            if is_repeated {
                return Err(de::Error::duplicate_field(FIELDS[field as usize]));
            }
        }
        let version = required(version, Field::FormatVersion)?;
        required(index, Field::Index)?;
        Ok(Contents {
            parts: required(parts, Field::Parts)?,
            parts_crc32: required(checksum, Field::PartsCrc32)?,
            mixed_units: check_units(version, units)?,
        })
    }
}

fn required<V, E: de::Error>(value: Option<V>, field: Field) -> Result<V, E> {
    value.ok_or_else(|| E::missing_field(FIELDS[field as usize]))
}

fn check_version<E: de::Error>(version: u32) -> Result<u32, E> {
    match version {
        FIRST_VERSION | UNITS_VERSION => Ok(version),
        0 => Err(E::custom("there is no format version 0: this is not a saved index")),
        _ => Err(E::custom(format_args!(
            "format version {version} is newer than this Orthant, which reads up to version \
             {UNITS_VERSION}"
        ))),
    }
}

/// The setting is in every file of version 2, and in none of version 1.
fn check_units<E: de::Error>(version: u32, setting: Option<bool>) -> Result<Option<bool>, E> {
    match (version, setting) {
        (FIRST_VERSION, None) => Ok(None),
        (FIRST_VERSION, Some(_)) => Err(E::custom("format version 1 has no field `mixed_units`")),
        _ => required(setting, Field::MixedUnits).map(Some),
    }
}

/// Reads a name, which must be this one.
#[derive(Clone, Copy)]
struct Name<'a>(&'a str);

impl<'de> DeserializeSeed<'de> for Name<'_> {
    type Value = ();

    fn deserialize<L: Deserializer<'de>>(self, loader: L) -> Result<(), L::Error> {
        loader.deserialize_str(self)
    }
}

impl Visitor<'_> for Name<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of an index")
    }

    fn visit_str<E: de::Error>(self, found: &str) -> Result<(), E> {
        let other =
            || E::custom(format_args!("the saved index is a {found:.40}, not a {}", self.0));
        (found == self.0).then_some(()).ok_or_else(other)
    }
}
