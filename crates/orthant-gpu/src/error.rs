//! Why work on a GPU failed.

use std::fmt;

/// A failure of the device or of its settings. Any text is wgpu's account of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GpuError {
    /// The machine has no adapter for Vulkan, Metal or DirectX 12.
    NoAdapter(String),
    /// A limit of the device, or one of [`Limits`](crate::Limits), leaves too little to work with.
    #[non_exhaustive]
    LimitTooLow {
        /// The limit's name.
        name: &'static str,
        /// Its value.
        value: u64,
        /// The least that would do.
        least: u64,
    },
    /// The device was lost or destroyed. Make a new [`Gpu`](crate::Gpu), and upload again. A driver's
    /// timeout shows this way too: then lower the [`Limits`](crate::Limits) on workgroups or steps.
    DeviceLost(String),
    /// The device has no memory left for a buffer.
    OutOfMemory(String),
    /// The driver stopped a shader before it had finished. Lower [`Limits::steps`](crate::Limits).
    CutShort,
    /// wgpu or the driver refused the work for another reason.
    Refused(String),
}

impl std::error::Error for GpuError {}

impl fmt::Display for GpuError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoAdapter(detail) => write!(f, "no GPU adapter was found: {detail}"),
            Self::LimitTooLow { name, value, least } => {
                write!(f, "the GPU limit {name} is {value}, and must be at least {least}")
            }
            Self::DeviceLost(detail) => write!(f, "the GPU device was lost: {detail}"),
            Self::OutOfMemory(detail) => write!(f, "the GPU is out of memory: {detail}"),
            Self::CutShort => f.write_str("the GPU driver stopped a shader before it had finished"),
            Self::Refused(detail) => write!(f, "the GPU refused the work: {detail}"),
        }
    }
}
