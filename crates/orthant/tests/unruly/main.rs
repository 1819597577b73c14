//! Users' types that lie or panic. They may get wrong answers, but never a hang, an id that does not
//! exist or a panic of the library's own, and the index stays usable.

mod curves;
mod elements;
mod shapes;
mod whim;
