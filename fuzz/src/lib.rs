//! What the fuzz targets share: input that is degenerate on purpose, and a few checks.
//!
//! Raw bits alone would seldom give two equal coordinates, or three points on a line, and one byte
//! for each coordinate would seldom fill a leaf. So the fuzzer's bytes are [`Dice`], which choose a
//! [`Lattice`] and whole patterns of [`points`] on it.

mod cells;
mod dice;
mod lattice;
mod number;
mod patterns;
mod queries;
mod refusal;
mod region;
mod resaved;

pub use cells::assert_cells_hold;
pub use dice::Dice;
pub use lattice::Lattice;
pub use number::Float;
pub use patterns::{points, simplices};
pub use queries::Queries;
pub use refusal::{first_fault, spoil};
pub use region::Region;
pub use resaved::read_however_saved;
