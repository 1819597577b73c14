//! Any bytes as a list of Bézier curves.

#![no_main]
#![allow(dead_code, reason = "the examples use more of their readers")]

#[path = "../../crates/orthant/examples/support/curves.rs"]
mod curves;
#[path = "../../crates/orthant/examples/support/text.rs"]
mod text;

use libfuzzer_sys::fuzz_target;

use orthant_fuzz::read_however_saved;

fuzz_target!(|bytes: &[u8]| {
    if let Some(curves) = read_however_saved(bytes, curves::parse) {
        let line = |curve: &orthant::skd::curves::Bezier<2>| {
            curve
                .control_points()
                .map(|it| format!("{:?} {:?} ", it.x(), it.y()))
                .collect::<String>()
                + "\n"
        };
        assert_eq!(
            curves::parse(curves.iter().map(line).collect::<String>().as_bytes()).unwrap(),
            curves
        );
    }
});
