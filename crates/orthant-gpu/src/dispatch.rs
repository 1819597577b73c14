//! One run of the shader.

use std::time::Instant;

use wgpu::{Buffer, BufferUsages};

use crate::buffers::{empty_buffer, guarded};
use crate::layout::{Record, Settings, Task};
use crate::tree::Part;
use crate::{Gpu, GpuError, JoinStats};

pub(crate) enum Outcome {
    Complete(Vec<Record>),
    /// The results needed a buffer of this many records.
    Overflowed(usize),
}

/// Some tasks within one part of the tree, and room for their results.
pub(crate) struct Dispatch<'a> {
    pub part: &'a Part,
    pub links: &'a Buffer,
    pub tasks: &'a [Task],
    pub records: usize,
}

impl Dispatch<'_> {
    pub fn run(&self, gpu: &Gpu, stats: &mut JoinStats) -> Result<Outcome, GpuError> {
        stats.dispatches += 1;
        let start = Instant::now();
        let (results, commands) = guarded(&gpu.device, || self.encode(gpu))?;
        stats.upload_time += start.elapsed();

        let start = Instant::now();
        let wanted = guarded(&gpu.device, || {
            gpu.queue.submit([commands]);
            Ok(gpu.read::<Record>(&results, 1)?[0].source as usize + 1)
        })?;
        stats.query_time += start.elapsed();
        if wanted > self.records {
            stats.dispatches_retried += 1;
            return Ok(Outcome::Overflowed(wanted));
        }

        let start = Instant::now();
        let mut records: Vec<Record> = guarded(&gpu.device, || gpu.read(&results, wanted))?;
        records.swap_remove(0);
        stats.read_back_time += start.elapsed();
        Ok(Outcome::Complete(records))
    }

    fn encode(&self, gpu: &Gpu) -> Result<(Buffer, wgpu::CommandBuffer), GpuError> {
        let limits = gpu.limits();
        let settings = Settings {
            first_cell: self.part.root as u32,
            first_point: self.part.first_point,
            frontier: limits.frontier,
            steps: limits.steps,
            records: self.records as u32,
            padding: [0; 3],
        };
        let settings = gpu.send(&[settings], BufferUsages::UNIFORM)?;
        let tasks = gpu.send(self.tasks, BufferUsages::STORAGE)?;
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        let results = empty_buffer(&gpu.device, self.records * size_of::<Record>(), usage);

        let buffers =
            [&settings, &self.part.cells, &self.part.points, self.links, &tasks, &results];
        let entries = std::array::from_fn::<_, 6, _>(|binding| wgpu::BindGroupEntry {
            binding: binding as u32,
            resource: buffers[binding].as_entire_binding(),
        });
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &gpu.pipeline.get_bind_group_layout(0),
            entries: &entries,
        });

        let mut commands = gpu.device.create_command_encoder(&Default::default());
        let mut pass = commands.begin_compute_pass(&Default::default());
        pass.set_pipeline(&gpu.pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(self.tasks.len() as u32, 1, 1);
        drop(pass);
        Ok((results, commands.finish()))
    }
}
