//! Any bytes as GeoJSON.

#![no_main]
#![allow(dead_code, reason = "the examples use more of their readers")]

#[path = "../../crates/orthant/examples/support/geojson.rs"]
mod geojson;
#[path = "../../crates/orthant/examples/support/text.rs"]
mod text;

use libfuzzer_sys::fuzz_target;
use orthant::Point;
use orthant_fuzz::read_however_saved;

type Xy = [f64; 2];

fuzz_target!(|bytes: &[u8]| {
    let geometry = |feature: geojson::Feature| (feature.points, feature.lines, feature.regions);
    let parse = |bytes: &[u8]| {
        geojson::parse(bytes).map(|all| Vec::from_iter(all.into_iter().map(geometry)))
    };
    for (points, lines, regions) in read_however_saved(bytes, parse).unwrap_or_default() {
        let paths = lines.into_iter().chain(regions.into_iter().flatten());
        assert!(paths.flatten().chain(points).all(|point| Point::new(point).validate().is_ok()));
    }
});
