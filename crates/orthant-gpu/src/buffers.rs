//! Moving data to a device and back, with every failure turned into an error.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;

use bytemuck::Pod;
use wgpu::{Buffer, BufferUsages, Device, ErrorFilter, MapMode};

use crate::{Gpu, GpuError};

const READABLE: BufferUsages = BufferUsages::MAP_READ.union(BufferUsages::COPY_DST);
const WRITABLE: BufferUsages = BufferUsages::MAP_WRITE.union(BufferUsages::COPY_SRC);

pub(crate) fn empty_buffer(device: &Device, bytes: usize, usage: BufferUsages) -> Buffer {
    let (label, size) = (Some("orthant"), bytes as u64);
    device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
}

impl Gpu {
    /// A buffer of these values, once they have arrived. A binding cannot be empty, so it has room
    /// for one at least.
    pub(crate) fn send<V: Pod>(
        &self,
        values: &[V],
        usage: BufferUsages,
    ) -> Result<Buffer, GpuError> {
        let (device, bytes) = (&self.device, values.len().max(1) * size_of::<V>());
        guarded(device, || {
            let buffer = empty_buffer(device, bytes, usage | BufferUsages::COPY_DST);
            // `Queue::write_buffer` would lose the device if its own staging found no memory.
            let staging = empty_buffer(device, bytes, WRITABLE);
            map(device, &staging, MapMode::Write)?;
            let mut view = staging.get_mapped_range_mut(..).map_err(lost)?;
            view.slice(..size_of_val(values)).copy_from_slice(bytemuck::cast_slice(values));
            drop(view);
            staging.unmap();
            self.copy(&staging, &buffer);
            wait(device).map(|()| buffer)
        })
    }

    fn copy(&self, from: &Buffer, to: &Buffer) {
        let mut commands = self.device.create_command_encoder(&Default::default());
        commands.copy_buffer_to_buffer(from, 0, to, 0, to.size());
        self.queue.submit([commands.finish()]);
    }

    /// The first `count` values of a buffer, once all the work submitted so far is done.
    pub(crate) fn read<V: Pod>(&self, source: &Buffer, count: usize) -> Result<Vec<V>, GpuError> {
        let copy = empty_buffer(&self.device, count * size_of::<V>(), READABLE);
        self.copy(source, &copy);
        map(&self.device, &copy, MapMode::Read)?;
        Ok(bytemuck::pod_collect_to_vec(&copy.get_mapped_range(..).map_err(lost)?))
    }
}

/// Waits until the host can use a buffer. If the buffer is sound, only a lost device prevents that.
fn map(device: &Device, buffer: &Buffer, mode: MapMode) -> Result<(), GpuError> {
    let (sender, receiver) = mpsc::channel();
    buffer.map_async(mode, .., move |outcome| _ = sender.send(outcome));
    wait(device)?;
    // Another thread's poll may be the one that runs the callback.
    receiver.recv().map_err(lost)?.map_err(|_| lost("it was destroyed, or its driver failed"))
}

fn wait(device: &Device) -> Result<(), GpuError> {
    // wgpu panics if the driver reports a loss during the wait.
    let poll = AssertUnwindSafe(|| device.poll(wgpu::PollType::wait_indefinitely()));
    let polled = panic::catch_unwind(poll).map_err(|payload| {
        lost(payload.downcast_ref::<String>().map_or("the driver failed", String::as_str))
    })?;
    polled.map(drop).map_err(lost)
}

fn lost(detail: impl ToString) -> GpuError {
    GpuError::DeviceLost(detail.to_string())
}

/// Runs `work`, and returns the device's errors, for which wgpu would otherwise panic.
pub(crate) fn guarded<R>(
    device: &Device,
    work: impl FnOnce() -> Result<R, GpuError>,
) -> Result<R, GpuError> {
    match in_error_scopes(device, work) {
        (outcome, None) => outcome,
        (_, Some(wgpu::Error::OutOfMemory { source })) => {
            Err(GpuError::OutOfMemory(source.to_string()))
        }
        // No scope sees the loss of a device, only the invalid objects that follow from it. Its
        // callback would, but that may be the caller's.
        (_, Some(error)) => {
            in_error_scopes(device, || {
                map(device, &empty_buffer(device, 4, READABLE), MapMode::Read)
            })
            .0?;
            Err(GpuError::Refused(error.to_string()))
        }
    }
}

/// One failure makes later calls invalid, so a lack of memory is given before any other error.
fn in_error_scopes<R>(device: &Device, work: impl FnOnce() -> R) -> (R, Option<wgpu::Error>) {
    let scopes = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
        .map(|filter| device.push_error_scope(filter));
    let outcome = work();
    let errors = scopes.into_iter().rev().map(|scope| pollster::block_on(scope.pop()));
    (outcome, errors.fold(None, Option::or))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Makes a buffer and reads it, as a dispatch does.
    fn use_buffer(gpu: &Gpu, bytes: usize) -> Result<Vec<u32>, GpuError> {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        guarded(&gpu.device, || gpu.read(&empty_buffer(&gpu.device, bytes, usage), 1))
    }

    #[test]
    fn a_refusal_is_not_taken_for_a_loss() {
        let gpu = Gpu::new().unwrap();
        assert!(matches!(use_buffer(&gpu, 1 << 50), Err(GpuError::Refused(_))));
        assert_eq!(use_buffer(&gpu, 4), Ok(vec![0]));
    }

    /// A software device's memory is the process's, so a child caps its own address space.
    #[cfg(target_os = "linux")]
    #[test]
    fn lack_of_memory_is_named_and_leaves_the_device_usable() {
        use std::process::{self, Command};
        use std::{env, fs};

        const IS_CHILD: &str = "ORTHANT_TEST_CAPS_MEMORY";
        if env::var_os(IS_CHILD).is_none() {
            let mut child = Command::new(env::current_exe().unwrap());
            let output = child.arg("lack_of_memory_is_named").env(IS_CHILD, "1").output().unwrap();
            let printed = String::from_utf8_lossy(&output.stdout);
            return assert!(printed.contains("ok. 1 passed"), "{printed}");
        }

        let gpu = Gpu::new().unwrap();
        assert_eq!(use_buffer(&gpu, 4), Ok(vec![0]));
        if gpu.is_software() {
            // Under the cap there is room for these once, and not for their staging as well.
            let values = vec![0u64; 16 << 20];
            let status = fs::read_to_string("/proc/self/status").unwrap();
            let size = status.lines().find_map(|line| line.strip_prefix("VmSize:")).unwrap();
            let kibibytes: u64 = size.trim().trim_end_matches(" kB").parse().unwrap();
            let cap = format!("--as={}", (kibibytes << 10) + (200 << 20));
            let own = format!("--pid={}", process::id());
            assert!(Command::new("prlimit").args([own, cap]).status().unwrap().success());

            let sent = gpu.send(&values, BufferUsages::STORAGE);
            for error in [sent.unwrap_err(), use_buffer(&gpu, 1 << 30).unwrap_err()] {
                assert!(error.to_string().starts_with("the GPU is out of memory: "), "{error}");
            }
            assert_eq!(use_buffer(&gpu, 4), Ok(vec![0]));
        }
    }
}
