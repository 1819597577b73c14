//! Predicates against rationals, distances against their definitions, and the plain values.

mod distances;
mod inputs;
mod interop;
mod predicates;
mod rational;
mod values;
