//! Proof that the core crates need no `std`: if any of them linked it, this would be a second panic
//! handler, and would not compile.

#![no_std]
#![cfg(feature = "bare")]

use orthant::{Error, PackedQuadtree};

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

pub fn nearest(points: &[[f32; 2]]) -> Result<Option<u32>, Error> {
    Ok(PackedQuadtree::new(points)?.nearest([0.0; 2]).map(|found| found.id))
}
