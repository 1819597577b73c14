//! The formats that the tests save in.

use serde::Serialize;
use serde::de::DeserializeOwned;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Json,
    /// Binary, with no names or types in the file. It drops the text of errors.
    Postcard,
    /// Binary, with types.
    MessagePack,
}

pub const FORMATS: [Format; 3] = [Format::Json, Format::Postcard, Format::MessagePack];

impl Format {
    pub fn save(self, value: &impl Serialize) -> Vec<u8> {
        match self {
            Self::Json => serde_json::to_vec(value).unwrap(),
            Self::Postcard => postcard::to_allocvec(value).unwrap(),
            Self::MessagePack => rmp_serde::to_vec(value).unwrap(),
        }
    }

    pub fn load<V: DeserializeOwned>(self, bytes: &[u8]) -> Result<V, String> {
        match self {
            Self::Json => serde_json::from_slice(bytes).map_err(|error| error.to_string()),
            Self::Postcard => postcard::from_bytes(bytes).map_err(|error| error.to_string()),
            Self::MessagePack => rmp_serde::from_slice(bytes).map_err(|error| error.to_string()),
        }
    }
}
