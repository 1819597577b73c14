//! Any bytes as an airfoil.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orthant::mesh::airfoil;
use orthant_fuzz::read_however_saved;

fuzz_target!(|bytes: &[u8]| {
    if let Some(outline) = read_however_saved(bytes, |bytes| airfoil::parse(bytes)) {
        assert_eq!(outline.rings().len(), 1);
        assert!(outline.edges().count() <= bytes.len() / 2);
    }
});
