//! Joins of many polygons, boxes and circles with a [`PackedQuadtree`](orthant_quadtree::PackedQuadtree),
//! on a GPU, with exactly the answers of its own `join`.
//!
//! It runs through wgpu, on Vulkan, Metal and DirectX 12. Upload a tree once and query it many
//! times. What the GPU cannot decide for certain goes back to the exact test on the CPU.
//!
//! ```
//! use orthant_geom::Polygon;
//! use orthant_gpu::Gpu;
//! use orthant_quadtree::PackedQuadtree;
//!
//! let tree = PackedQuadtree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?;
//! let on_gpu = Gpu::new()?.upload(&tree)?;
//!
//! let fields = [Polygon::new([[5.0, 5.0], [12.0, 6.0], [9.0, 12.0]])?];
//! assert_eq!(on_gpu.join(&fields)?.found[0], [2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answers;
mod buffers;
mod cells;
mod device;
mod dispatch;
mod error;
mod grid;
mod layout;
mod limits;
mod outline;
mod piece;
mod schedule;
mod shape;
mod stats;
mod tree;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use device::Gpu;
pub use error::GpuError;
pub use limits::Limits;
pub use shape::GpuShape;
pub use stats::{JoinStats, Joined};
pub use tree::GpuQuadtree;
/// The version whose devices [`Gpu::from_device`] takes.
#[cfg(feature = "wgpu-31")]
pub use wgpu;
