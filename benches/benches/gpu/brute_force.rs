//! The shader to beat: every point against every polygon.

use orthant::gpu::wgpu::util::{BufferInitDescriptor, DeviceExt};
use orthant::gpu::wgpu::{self, Buffer, BufferUsages};
use orthant::{PackedQuadtree, Point, Polygon};

/// The edges of every polygon.
pub const EDGES: usize = 30;
/// Times the edges, this stays within the software device's limit on loops.
const POINTS_PER_LANE: usize = 512;
const LANES: usize = 64;

pub struct BruteForce {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::ComputePipeline,
    points: Buffer,
    slices: usize,
}

fn narrowed(point: Point<f64, 2>) -> [f32; 2] {
    point.coords().map(|value| value as f32)
}

fn storage(device: &wgpu::Device, values: &[impl bytemuck::Pod]) -> Buffer {
    let (contents, usage) =
        (bytemuck::cast_slice(values), BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
}

impl BruteForce {
    /// It gets the points in the tree's order, in which neighbouring lanes branch alike.
    pub fn new(device: wgpu::Device, queue: wgpu::Queue, tree: &PackedQuadtree) -> Self {
        let constants = &[("EDGES", EDGES as f64), ("POINTS_PER_LANE", POINTS_PER_LANE as f64)];
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &device.create_shader_module(wgpu::include_wgsl!("brute_force.wgsl")),
            entry_point: None,
            compilation_options: wgpu::PipelineCompilationOptions {
                constants,
                ..Default::default()
            },
            cache: None,
        });
        let points = storage(&device, &Vec::from_iter(tree.iter().map(|(_, at)| narrowed(at))));
        Self {
            device,
            queue,
            pipeline,
            points,
            slices: tree.len().div_ceil(LANES * POINTS_PER_LANE),
        }
    }

    pub fn count_each(&self, polygons: &[Polygon]) -> Vec<u32> {
        let mut vertices = Vec::new();
        for polygon in polygons {
            let bounds = polygon.bounds().expect("it has a ring");
            let ring = polygon.rings().flatten().copied();
            vertices.extend([bounds.min(), bounds.max()].into_iter().chain(ring).map(narrowed));
        }
        let vertices = storage(&self.device, &vertices);
        let counts = storage(&self.device, &vec![0u32; polygons.len()]);
        let entry = |(buffer, binding)| wgpu::BindGroupEntry {
            binding,
            resource: Buffer::as_entire_binding(buffer),
        };
        let bindings = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[(&self.points, 0), (&vertices, 1), (&counts, 2)].map(entry),
        });

        let mut commands = self.device.create_command_encoder(&Default::default());
        let mut pass = commands.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(polygons.len() as u32, self.slices as u32, 1);
        drop(pass);
        self.queue.submit([commands.finish()]);
        self.read(&counts)
    }

    fn read(&self, buffer: &Buffer) -> Vec<u32> {
        let (sender, receiver) = std::sync::mpsc::channel();
        wgpu::util::DownloadBuffer::read_buffer(
            &self.device,
            &self.queue,
            &buffer.slice(..),
            move |it| {
                _ = sender.send(bytemuck::pod_collect_to_vec(&it.expect("the buffer is mapped")));
            },
        );
        self.device.poll(wgpu::PollType::wait_indefinitely()).expect("the device answers");
        receiver.recv().expect("the poll ran the callback")
    }
}
