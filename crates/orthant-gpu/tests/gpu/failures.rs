//! Each way that a device can fail gives an error that names it.

use std::env;
use std::process::Command;

use orthant_gpu::{Gpu, GpuError, Limits, wgpu};

use crate::devices::{gpu, own_device};
use crate::inputs::{flowers, uniform_tree};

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
fn a_lost_device_is_an_error_for_every_later_call() {
    let (device, queue) = own_device(Default::default());
    let (gpu, tree) = (Gpu::from_device(device.clone(), queue).unwrap(), uniform_tree(500));
    let (uploaded, polygons) = (gpu.upload(&tree).unwrap(), flowers(3, 0.2));
    assert!(uploaded.join(&polygons).is_ok());

    device.destroy();
    for _ in 0..2 {
        let errors = [
            uploaded.join(&polygons).unwrap_err(),
            uploaded.count_each(&polygons).unwrap_err(),
            gpu.upload(&tree).unwrap_err(),
        ];
        assert!(errors.iter().all(|error| matches!(error, GpuError::DeviceLost(_))), "{errors:?}");
    }
}

#[test]
fn a_limit_that_is_too_low_is_named() {
    let (device, queue) =
        own_device(wgpu::Limits { max_storage_buffer_binding_size: 4096, ..Default::default() });
    assert_eq!(
        Gpu::from_device(device, queue).unwrap_err().to_string(),
        "the GPU limit max_storage_buffer_binding_size is 4096, and must be at least 16384"
    );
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
