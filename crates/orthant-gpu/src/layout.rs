//! What the shader reads and writes. `shaders/layout.wgsl` is this file's twin.

use bytemuck::{Pod, Zeroable};

use crate::grid::{GridBox, GridPoint};

/// The invocations in a workgroup, and so the most points in a leaf.
pub(crate) const LANES: u32 = 64;
pub(crate) const FRONTIER_CAPACITY: u32 = 512;
pub(crate) const STORAGE_BUFFERS: u32 = 5;
pub(crate) const LEAST_RECORDS: u32 = 1_024;

// A workgroup writes at most two records for each leaf of a part, so one alone never overflows.
const _: () = assert!(size_of::<Cell>() >= 2 * size_of::<Record>());

/// A cell of the tree. Cells come each before its children.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Cell {
    pub bounds: GridBox,
    pub first_point: u32,
    pub points: u32,
    /// Itself and all below it: 1 for a leaf.
    pub cells: u32,
    pub padding: u32,
}

/// An edge of a polygon, or a chain of edges, which comes before its parts.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Link {
    pub bounds: GridBox,
    /// The y of its two ends; for an edge, that of the western one first. Closed rings have no ends,
    /// and give any y twice.
    pub heights: [i32; 2],
    /// Itself and all its parts: 1 for an edge.
    pub links: u32,
    pub padding: u32,
}

pub(crate) const BOX: u32 = 0;
pub(crate) const CIRCLE: u32 = 1;
pub(crate) const POLYGON: u32 = 2;

/// A shape and a cell to search for it: the work of one workgroup.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Task {
    /// It holds the shape, and for a [`BOX`] is the shape.
    pub bounds: GridBox,
    /// The point of the grid nearest to a circle's centre, and how far the centre is beyond that.
    pub anchor: GridPoint,
    pub beyond: [f32; 2],
    /// The squared distances below which a point is surely in a circle, and above which surely not.
    pub inner: f32,
    pub outer: f32,
    /// Where a polygon's links start and end.
    pub links: [u32; 2],
    /// For the host alone: the shape's position in the join.
    pub shape: u64,
    pub kind: u32,
    /// 1 if it must say which points are inside, and 0 if only how many.
    pub lists_points: u32,
    pub cell: u32,
    pub padding: u32,
}

/// One finding of a workgroup. The first record of a buffer is its header, whose `source` counts the
/// records that were wanted, whether or not they fitted.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Record {
    /// The task's position in the dispatch, then three bits for the kind of finding.
    pub source: u32,
    values: [u32; 3],
}

/// What a [`Record`] means. Points are named by their position in the tree's order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finding {
    /// These points are all inside.
    Covered { first: u32, points: u32 },
    /// Bit `i` says that point `first + i` is inside.
    Inside { first: u32, bits: u64 },
    /// Bit `i` says that point `first + i` needs the exact test.
    Doubtful { first: u32, bits: u64 },
    /// This cell is still to be searched.
    Left { cell: u32 },
    /// The workgroup has ended. `unlisted` points are inside besides those that it listed.
    /// It tested some points singly, and decided the others by their cells.
    Done { unlisted: u32, points_tested: u32, points_untested: u32 },
}

impl Record {
    pub fn task(&self) -> usize {
        self.source as usize >> 3
    }

    pub fn finding(&self) -> Finding {
        let [first, low, high] = self.values;
        let bits = u64::from(low) | u64::from(high) << 32;
        match self.source & 7 {
            0 => Finding::Covered { first, points: low },
            1 => Finding::Inside { first, bits },
            2 => Finding::Doubtful { first, bits },
            3 => Finding::Left { cell: first },
            _ => Finding::Done { unlisted: first, points_tested: low, points_untested: high },
        }
    }
}

/// What is the same for a whole dispatch.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Settings {
    /// Where the bound part of the tree starts among all cells, and among all points.
    pub first_cell: u32,
    pub first_point: u32,
    pub frontier: u32,
    pub steps: u32,
    /// The length of the result buffer, its header included.
    pub records: u32,
    pub padding: [u32; 3],
}
