//! A device with the search shader compiled for it.

use std::fmt;

use crate::buffers::guarded;
use crate::{GpuError, Limits};

const SHADER: &str = concat!(
    include_str!("shaders/layout.wgsl"),
    include_str!("shaders/classify.wgsl"),
    include_str!("shaders/scan.wgsl"),
    include_str!("shaders/search.wgsl"),
);

/// A GPU that trees can be [uploaded](Self::upload) to. Clones share the device.
///
/// Its calls block until the device has answered, so it does not run in a browser.
#[derive(Clone)]
pub struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) pipeline: wgpu::ComputePipeline,
    limits: Limits,
}

impl Gpu {
    /// Opens the machine's most powerful adapter, which may be a [software](Self::is_software) one.
    /// The environment variable `WGPU_BACKEND` (`vulkan`, `metal` or `dx12`) narrows the choice.
    ///
    /// # Errors
    ///
    /// There is no adapter, or it gives no device that can run the shader.
    pub fn new() -> Result<Self, GpuError> {
        // With no backend for the platform, making an instance would panic.
        if wgpu::Instance::enabled_backend_features().is_empty() {
            return Err(GpuError::NoAdapter("wgpu has no backend for this platform".into()));
        }
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|error| GpuError::NoAdapter(error.to_string()))?;
        let wishes =
            wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&wishes))
            .map_err(|error| GpuError::Refused(error.to_string()))?;
        Self::on(device, queue)
    }

    /// Uses a device of the caller's, with its own queue. Its callbacks are left as they are. It needs
    /// the feature `wgpu-31`.
    ///
    /// # Errors
    ///
    /// One of the device's limits is too low, or it cannot compile the shader.
    #[cfg(feature = "wgpu-31")]
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Result<Self, GpuError> {
        Self::on(device, queue)
    }

    fn on(device: wgpu::Device, queue: wgpu::Queue) -> Result<Self, GpuError> {
        let limits = Limits::default().fitted_to(&device.limits())?;
        let pipeline = guarded(&device, || {
            let (label, source) = (Some("orthant"), wgpu::ShaderSource::Wgsl(SHADER.into()));
            Ok(device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &device
                    .create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            }))
        })?;
        Ok(Self { device, queue, pipeline, limits })
    }

    /// The same device with other limits, for trees that are uploaded from now on.
    ///
    /// # Errors
    ///
    /// A limit is below its least value.
    pub fn with_limits(self, limits: Limits) -> Result<Self, GpuError> {
        Ok(Self { limits: limits.fitted_to(&self.device.limits())?, ..self })
    }

    /// The limits in force.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The adapter's name.
    pub fn adapter_name(&self) -> String {
        self.device.adapter_info().name
    }

    /// Whether the adapter runs shaders on the CPU, where the tree's own `join` is the faster.
    pub fn is_software(&self) -> bool {
        self.device.adapter_info().device_type == wgpu::DeviceType::Cpu
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gpu")
            .field("adapter", &self.adapter_name())
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use orthant_geom::{Aabb, Polygon};
    use orthant_quadtree::PackedQuadtree;

    use super::*;
    use crate::{GpuShape, JoinStats};

    /// Every point is in the box of each of a comb's edges, and one workgroup starts with them all.
    fn search_comb(gpu: &Gpu) -> Result<JoinStats, GpuError> {
        let tooth = |i: u32| [0.0, 1.0].map(|x| [x, x + f64::from(i) * 1e-4]);
        let comb = Polygon::new(Vec::from_iter((0..180).flat_map(tooth))).unwrap();
        let spot = |i: u32| [0.1 + f64::from(i) * 1e-5, 0.1 + f64::from(i) * 1e-5 + 0.012_345];
        let tree = PackedQuadtree::new(Vec::from_iter((0..20_000).map(spot))).unwrap();
        let everything = Aabb::everything();
        let mut shapes: Vec<&dyn GpuShape> = vec![&everything; 256];
        shapes.push(&comb);

        let counted = gpu.upload(&tree)?.count_each(shapes)?;
        assert_eq!(counted.found[256], tree.count(&comb));
        Ok(counted.stats)
    }

    #[test]
    fn the_bound_on_steps_keeps_a_workgroup_within_the_drivers_and_passing_that_is_noticed() {
        let most = Limits { steps: u32::MAX, ..Limits::default() };
        let gpu = Gpu::new().unwrap().with_limits(most).unwrap();
        assert!(search_comb(&gpu).unwrap().cells_carried_on > 0);

        let gpu_name = gpu.adapter_name();
        let unbounded =
            search_comb(&Gpu { limits: Limits { steps: 1 << 30, ..gpu.limits }, ..gpu });
        // Other drivers have no such bound, and then `search_comb` has checked the count.
        match gpu_name.starts_with("llvmpipe") {
            true => assert_eq!(unbounded.err(), Some(GpuError::CutShort)),
            false => assert!(matches!(unbounded, Ok(_) | Err(GpuError::CutShort))),
        }
    }
}
