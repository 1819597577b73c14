//! Any bytes as a table of queries, and as a list of segments.

#![no_main]
#![allow(dead_code, reason = "the examples use more of their readers")]

#[path = "../../crates/orthant/examples/support/geojson.rs"]
mod geojson;
#[path = "../../crates/orthant/examples/support/segments.rs"]
mod segments;
#[path = "../../crates/orthant/examples/support/table.rs"]
mod table;
#[path = "../../crates/orthant/examples/support/text.rs"]
mod text;

use libfuzzer_sys::fuzz_target;
use orthant::Point;
use orthant_fuzz::read_however_saved;

type Xy = [f64; 2];

fuzz_target!(|bytes: &[u8]| {
    let rows = read_however_saved(bytes, |bytes| table::parse(bytes, ["x", "y", "z"]));
    assert!(rows.into_iter().flatten().all(|row| Point::new(row).validate().is_ok()));

    if let Some(layer) = read_however_saved(bytes, segments::parse) {
        let ends = layer.iter().map(|segment| [segment.start().coords(), segment.end().coords()]);
        let plain: String =
            ends.map(|[[a, b], [c, d]]| format!("{a:?} {b:?} {c:?} {d:?}\n")).collect();
        assert_eq!(segments::parse(plain.as_bytes()).unwrap_or_default(), layer);
    }
});
