//! Any bytes as a fort.14. What is read can be written, and reads back the same.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orthant::mesh::{MeshIndex, fort14};
use orthant_fuzz::read_however_saved;

fuzz_target!(|bytes: &[u8]| {
    read_however_saved(bytes, fort14_numbers);
    let (mesh, warnings) = match fort14::parse(bytes) {
        Ok(read) => read,
        Err(error) => return assert!(error.line().is_some(), "{error}"),
    };
    assert!(warnings.is_sorted_by_key(fort14::Warning::line));

    let mut copy = Vec::new();
    fort14::write_to(&mesh, &mut copy).unwrap();
    assert_eq!(fort14::parse(copy).unwrap().0, mesh);
    assert_eq!(MeshIndex::new(&mesh).nearest_node([0.0; 2]).is_none(), mesh.points().is_empty());
});

/// Text that was not understood is kept byte for byte, and so differs with the line endings.
fn fort14_numbers(bytes: &[u8]) -> Result<String, orthant::mesh::Error> {
    let (mesh, _) = fort14::parse(bytes)?;
    let boundaries = (mesh.open_boundaries(), mesh.land_boundaries());
    Ok(format!("{:?}", (mesh.title(), mesh.points(), mesh.depths(), mesh.elements(), boundaries)))
}
