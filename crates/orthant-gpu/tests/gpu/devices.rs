//! The devices that the tests run on.

use std::sync::LazyLock;

use orthant_gpu::{Gpu, Limits, wgpu};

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

/// A new device, which wgpu holds to these limits.
pub fn own_device(required_limits: wgpu::Limits) -> (wgpu::Device, wgpu::Queue) {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let wishes = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    pollster::block_on(adapter.request_device(&wishes)).unwrap()
}
