//! Holds both skD-trees and the surface to a test of every element, and that test to fractions.
//!
//! Each element type, scalar and dimension compiles every search again, so only a few are here.

#![no_main]

mod exact;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../../crates/orthant-skd/tests/skd/meshes.rs"]
mod meshes;
#[expect(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../../crates/orthant-skd/tests/skd/oracle.rs"]
mod oracle;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../crates/orthant-skd/tests/skd/rational.rs"]
mod rational;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../../crates/orthant-skd/tests/skd/shape.rs"]
mod shape;
mod surface;
mod trees;

use libfuzzer_sys::fuzz_target;
use orthant_fuzz::Dice;

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    match dice.below(12) {
        0..3 => trees::of_shapes::<f64, 3>(dice),
        3 | 4 => trees::of_shapes::<f32, 2>(dice),
        5 => trees::of_points::<f32, 3>(dice),
        6 | 7 => trees::of_triangles(dice),
        8 | 9 => surface::run(dice),
        10 => exact::run::<2>(dice),
        _ => exact::run::<3>(dice),
    }
});
