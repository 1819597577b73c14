//! These tests need a device, and fail without one. Mesa's software Vulkan driver will do.

mod devices;
mod failures;
mod hazards;
mod inputs;
mod limits;
mod oracle;
#[cfg(feature = "wgpu-31")]
mod own_device;
mod properties;
