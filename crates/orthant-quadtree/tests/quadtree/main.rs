//! Both trees, through the public API. One program, so that the kernels are compiled once.

mod bad_input;
mod changes;
mod hazards;
mod inputs;
mod mixed_units;
mod oracle;
mod properties;
mod user_shapes;
mod work;
