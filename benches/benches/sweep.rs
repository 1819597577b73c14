//! Further benches.

fn main() {}
