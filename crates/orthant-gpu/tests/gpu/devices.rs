//! The devices that the tests run on.

use std::sync::LazyLock;

use orthant_gpu::{Gpu, Limits};

static SHARED: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().expect("these tests need a GPU"));

pub const LEAST_BUFFER_BYTES: u64 = 16 << 10;

pub fn gpu() -> Gpu {
    SHARED.clone()
}

pub fn limited(change: impl FnOnce(&mut Limits)) -> Gpu {
    let mut limits = Limits::default();
    change(&mut limits);
    gpu().with_limits(limits).unwrap()
}
