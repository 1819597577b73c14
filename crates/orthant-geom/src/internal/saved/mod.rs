//! The envelope that every index is saved in: a version, a name, its parts and their checksum.
//!
//! The parts are what an index was made from, never its nodes, so loading is building. The fields
//! are checked as they come, so that a newer file is refused for its version and not for parts that
//! make no sense. Their names are in alphabetical order, for formats that sort them.

mod checksum;

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use checksum::{Checksum, Summed};

use crate::Scalar;

const FORMAT_VERSION: u32 = 1;
const FIELDS: &[&str] = &["format_version", "index", "parts", "parts_crc32"];

#[derive(Serialize)]
#[serde(rename = "SavedIndex")]
struct Envelope<'a, P> {
    format_version: u32,
    index: &'a str,
    parts: &'a P,
    parts_crc32: u32,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Field {
    FormatVersion,
    Index,
    Parts,
    PartsCrc32,
}

/// What an index is called in a file, as in `SkdTree<f64, 3>`.
pub fn index_name<T: Scalar>(kind: &str, dimension: usize) -> String {
    format!("{kind}<f{}, {dimension}>", 8 * size_of::<T>())
}

/// Writes the parts of the index with this name.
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
    Envelope { format_version: FORMAT_VERSION, index, parts, parts_crc32: checksum.finish() }
        .serialize(saver)
}

/// Reads the parts of the index with this name.
///
/// # Errors
///
/// The format's own; another version; another index; or parts that are not those that were saved.
pub fn load<'de, P: Deserialize<'de>, L: Deserializer<'de>>(
    index: &str,
    checksum: impl FnOnce(&P) -> Checksum,
    loader: L,
) -> Result<P, L::Error> {
    let opener = Opener { index: Name(index), parts: PhantomData };
    let (parts, saved_checksum) = loader.deserialize_struct("SavedIndex", FIELDS, opener)?;
    // A fuzzer could never guess a checksum, and would not get to the checks behind it.
    match checksum(&parts).finish() == saved_checksum || cfg!(fuzzing) {
        true => Ok(parts),
        false => Err(de::Error::custom(format_args!(
            "the saved {index} has been altered, or is of other shapes: its checksum does not match"
        ))),
    }
}

struct Opener<'a, P> {
    index: Name<'a>,
    parts: PhantomData<P>,
}

impl<'de, P: Deserialize<'de>> Visitor<'de> for Opener<'_, P> {
    type Value = (P, u32);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a saved {}", self.index.0)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<(P, u32), A::Error> {
        check_version(required(fields.next_element()?, Field::FormatVersion)?)?;
        required(fields.next_element_seed(self.index)?, Field::Index)?;
        let parts = required(fields.next_element()?, Field::Parts)?;
        Ok((parts, required(fields.next_element()?, Field::PartsCrc32)?))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(P, u32), A::Error> {
        let (mut version, mut index, mut parts, mut checksum) = (None, None, None, None);
        while let Some(field) = fields.next_key()? {
            let is_repeated = match field {
                Field::FormatVersion => {
                    version.replace(check_version(fields.next_value()?)?).is_some()
                }
                Field::Index => index.replace(fields.next_value_seed(self.index)?).is_some(),
                Field::Parts => parts.replace(fields.next_value()?).is_some(),
                Field::PartsCrc32 => checksum.replace(fields.next_value()?).is_some(),
            };
            if is_repeated {
                return Err(de::Error::duplicate_field(FIELDS[field as usize]));
            }
        }
        required(version, Field::FormatVersion)?;
        required(index, Field::Index)?;
        Ok((required(parts, Field::Parts)?, required(checksum, Field::PartsCrc32)?))
    }
}

fn required<V, E: de::Error>(value: Option<V>, field: Field) -> Result<V, E> {
    value.ok_or_else(|| E::missing_field(FIELDS[field as usize]))
}

fn check_version<E: de::Error>(version: u32) -> Result<u32, E> {
    match version {
        FORMAT_VERSION => Ok(version),
        0 => Err(E::custom("there is no format version 0: this is not a saved index")),
        _ => Err(E::custom(format_args!(
            "format version {version} is newer than this Orthant, which reads up to version \
             {FORMAT_VERSION}"
        ))),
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
