//! Any bytes as an OBJ file. What is read is a sound mesh.

#![no_main]
#![allow(dead_code, reason = "the examples use more of their readers")]

#[path = "../../crates/orthant/examples/support/ears.rs"]
mod ears;
#[path = "../../crates/orthant/examples/support/obj.rs"]
mod obj;
#[path = "../../crates/orthant/examples/support/solids.rs"]
mod solids;
#[path = "../../crates/orthant/examples/support/text.rs"]
mod text;

use libfuzzer_sys::fuzz_target;
use orthant::Point;
use orthant_fuzz::read_however_saved;

type Xy = [f64; 2];

fuzz_target!(|bytes: &[u8]| {
    let parse = |bytes: &[u8]| obj::parse(bytes).map(|mesh| (mesh.vertices, mesh.faces));
    if let Some((vertices, faces)) = read_however_saved(bytes, parse) {
        assert!(faces.as_flattened().iter().all(|&vertex| (vertex as usize) < vertices.len()));
        assert!(vertices.into_iter().all(|vertex| Point::new(vertex).validate().is_ok()));
    }
});
