//! Saving and loading every index with serde.

mod damaged;
mod forged;
mod formats;
mod round_trips;
mod samples;
mod versions;
