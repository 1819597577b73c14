//! The traits and types of other crates, each behind the feature of its name.

#[cfg(feature = "approx")]
mod approx;
#[cfg(feature = "geo-types")]
mod geo_types;
#[cfg(feature = "serde")]
mod serde;
