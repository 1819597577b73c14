//! A device of the caller's.

use orthant_geom::Polygon;
use orthant_gpu::{Gpu, GpuError, wgpu};
use orthant_quadtree::PackedQuadtree;

use crate::devices::LEAST_BUFFER_BYTES;
use crate::inputs::{flower, flowers, uniform, uniform_tree};
use crate::oracle::check;

/// A new device, which wgpu holds to these limits.
fn own_device(required_limits: wgpu::Limits) -> (wgpu::Device, wgpu::Queue) {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let wishes = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    pollster::block_on(adapter.request_device(&wishes)).unwrap()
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
fn a_limit_of_the_devices_that_is_too_low_is_named() {
    let (device, queue) =
        own_device(wgpu::Limits { max_storage_buffer_binding_size: 4096, ..Default::default() });
    assert_eq!(
        Gpu::from_device(device, queue).unwrap_err().to_string(),
        "the GPU limit max_storage_buffer_binding_size is 4096, and must be at least 16384"
    );
}

#[test]
fn a_tree_and_polygons_past_the_devices_own_limits_go_in_parts() {
    // wgpu refuses any buffer or dispatch beyond these.
    let (device, queue) = own_device(wgpu::Limits {
        max_buffer_size: 2 * LEAST_BUFFER_BYTES,
        max_storage_buffer_binding_size: LEAST_BUFFER_BYTES,
        max_compute_workgroups_per_dimension: 50,
        ..Default::default()
    });
    let gpu = Gpu::from_device(device, queue).unwrap();
    assert_eq!((gpu.limits().buffer_bytes, gpu.limits().workgroups), (LEAST_BUFFER_BYTES, 50));

    let coast = flower([0.5, 0.5], 0.4, 9, 1500);
    let islands = uniform(100).into_iter().map(|at| flower(at, 0.02, 3, 9));
    let mut polygons = flowers(20, 0.2);
    polygons.push(Polygon::from_rings(islands.chain([coast.clone()])).unwrap());
    // Some lie on the edges, and some on the chords along which the long ring is cut.
    let on_chords = coast.iter().map(|at| [0, 1].map(|axis| at[axis].midpoint(coast[0][axis])));
    let points =
        [uniform(8000), on_chords.collect(), coast.clone(), vec![[0.5, 0.5]; 3000]].concat();
    let (counts, _) = check(&gpu, &PackedQuadtree::new(points).unwrap(), &polygons);
    assert!(counts[20] > 5000);
}
