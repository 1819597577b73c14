//! How much is asked of a device at once.

use crate::GpuError;
use crate::layout::{FRONTIER_CAPACITY, LANES, LEAST_RECORDS, Record, STORAGE_BUFFERS};

/// Mesa's software device silently ends a shader's loops after 65,535 iterations in all. A workgroup
/// may overrun its steps by one round, which is little over a quarter as many again.
const MOST_STEPS: u32 = 32_768;
/// Keeps the count of a dispatch's records, wanted or written, within `u32`.
const MOST_WORKGROUPS: u32 = 4_096;
/// Keeps every index into a buffer within `u32`, and every byte offset within `i32`.
const MOST_BUFFER_BYTES: u64 = 1 << 30;
/// The frontier, the waiting leaves, and a few counters.
const WORKGROUP_BYTES: u64 = 4 * (FRONTIER_CAPACITY + 2 * LANES + 32) as u64;

/// How much is asked of a device at once. Work beyond a limit goes in parts, so none of them changes
/// an answer. One above what the device or the shader allows is lowered to that.
///
/// ```
/// use orthant_gpu::{Gpu, Limits};
///
/// let mut limits = Limits::default();
/// limits.buffer_bytes = 16 << 20;
/// assert_eq!(Gpu::new()?.with_limits(limits)?.limits().buffer_bytes, 16 << 20);
/// # Ok::<(), orthant_gpu::GpuError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// The size of any one buffer: from 16 KiB to 1 GiB, by default 128 MiB.
    pub buffer_bytes: u64,
    /// The workgroups in one dispatch: from 1 to the default of 4,096. Lower it if the driver times
    /// out.
    pub workgroups: u32,
    /// The cells that a workgroup keeps waiting: from 1 to the default of 512. Further ones get
    /// workgroups of their own.
    pub frontier: u32,
    /// The loop iterations after which a workgroup leaves the rest to others: from 4 to 32,768, by
    /// default 16,384. A point whose own test needs over a quarter of them is handed back.
    pub steps: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            buffer_bytes: 128 << 20,
            workgroups: MOST_WORKGROUPS,
            frontier: FRONTIER_CAPACITY,
            steps: 16_384,
        }
    }
}

impl Limits {
    pub(crate) fn fitted_to(self, device: &wgpu::Limits) -> Result<Self, GpuError> {
        macro_rules! require {
            ($($owner:ident.$name:ident >= $least:expr;)+) => {$(
                let (name, value, least) = (stringify!($name), $owner.$name.into(), $least.into());
                if value < least {
                    return Err(GpuError::LimitTooLow { name, value, least });
                }
            )+};
        }
        let least_bytes = u64::from(LEAST_RECORDS) * size_of::<Record>() as u64;
        require! {
            self.buffer_bytes >= least_bytes;
            self.workgroups >= 1u32;
            self.frontier >= 1u32;
            self.steps >= 4u32;
            device.max_buffer_size >= least_bytes;
            device.max_storage_buffer_binding_size >= least_bytes;
            device.max_storage_buffers_per_shader_stage >= STORAGE_BUFFERS;
            device.max_compute_workgroups_per_dimension >= 1u32;
            device.max_compute_invocations_per_workgroup >= LANES;
            device.max_compute_workgroup_size_x >= LANES;
            device.max_compute_workgroup_storage_size >= WORKGROUP_BYTES;
        }
        let device_bytes = device.max_buffer_size.min(device.max_storage_buffer_binding_size);
        let device_workgroups = device.max_compute_workgroups_per_dimension;
        Ok(Self {
            buffer_bytes: self.buffer_bytes.min(device_bytes).min(MOST_BUFFER_BYTES),
            workgroups: self.workgroups.min(device_workgroups).min(MOST_WORKGROUPS),
            frontier: self.frontier.min(FRONTIER_CAPACITY),
            steps: self.steps.min(MOST_STEPS),
        })
    }

    /// How many values one buffer holds.
    pub(crate) fn room_for<V>(&self) -> usize {
        self.buffer_bytes as usize / size_of::<V>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_that_is_too_high_is_lowered() {
        let most = Limits {
            buffer_bytes: u64::MAX,
            workgroups: u32::MAX,
            frontier: u32::MAX,
            steps: u32::MAX,
        };
        let (max_buffer_size, max_storage_buffer_binding_size) = (1 << 40, 1 << 40);
        let device =
            wgpu::Limits { max_buffer_size, max_storage_buffer_binding_size, ..Default::default() };
        let fitted =
            Limits { buffer_bytes: 1 << 30, workgroups: 4_096, frontier: 512, steps: 32_768 };
        assert_eq!(most.fitted_to(&device), Ok(fitted));
    }

    #[test]
    fn a_limit_that_is_too_low_is_named() {
        macro_rules! assert_named {
            ($($name:ident),+; $($device_name:ident),+) => {
                let device = wgpu::Limits::default();
                $(assert_refused(stringify!($name), Limits { $name: 0, ..Limits::default() }, &device);)+
                $(assert_refused(stringify!($device_name), Limits::default(), &wgpu::Limits { $device_name: 0, ..device });)+
            };
        }
        fn assert_refused(name: &str, limits: Limits, device: &wgpu::Limits) {
            let message = limits.fitted_to(device).unwrap_err().to_string();
            assert!(message.starts_with(&format!("the GPU limit {name} is 0,")), "{message}");
        }
        assert_named!(
            buffer_bytes, workgroups, frontier, steps;
            max_buffer_size, max_storage_buffer_binding_size, max_storage_buffers_per_shader_stage,
            max_compute_workgroups_per_dimension, max_compute_invocations_per_workgroup,
            max_compute_workgroup_size_x, max_compute_workgroup_storage_size
        );
    }
}
