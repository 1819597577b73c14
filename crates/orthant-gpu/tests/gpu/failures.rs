//! Each way that a device can fail gives an error that names it.

use std::env;
use std::process::Command;

use orthant_gpu::{Gpu, GpuError, Limits};

use crate::devices::gpu;

#[test]
fn a_machine_without_an_adapter_says_so() {
    // No platform has both Metal and DirectX. The variable can be set safely only for a child.
    let absent = if cfg!(target_vendor = "apple") { "dx12" } else { "metal" };
    if env::var("WGPU_BACKEND").is_ok_and(|backend| backend == absent) {
        return println!("{}", Gpu::new().unwrap_err());
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["a_machine_without_an_adapter", "--nocapture"]).env("WGPU_BACKEND", absent);
    let printed = String::from_utf8(child.output().unwrap().stdout).unwrap();
    assert!(printed.contains("no GPU adapter was found: "), "{printed}");
}

#[test]
fn a_limit_that_is_too_low_is_named() {
    let mut limits = Limits::default();
    limits.frontier = 0;
    let error = gpu().with_limits(limits).unwrap_err();
    assert!(matches!(error, GpuError::LimitTooLow { name: "frontier", value: 0, least: 1, .. }));
}

#[test]
fn the_adapter_can_be_seen() {
    let (name, is_software) = (gpu().adapter_name(), gpu().is_software());
    assert!(!name.is_empty() && (is_software || !name.contains("llvmpipe")), "{name}");
}
