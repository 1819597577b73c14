//! What a join gives, and what it took.

use std::time::Duration;

/// The result of a join on a GPU.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Joined<R> {
    /// The ids or the count for each shape, in the order of the shapes.
    pub found: R,
    /// The work that it took.
    pub stats: JoinStats,
}

/// The work of a join. Unlike its answers, this may differ from run to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct JoinStats {
    /// The tests of a point against a shape on the GPU. Points of covered cells need none.
    pub points_tested: u64,
    /// Those of the tests that were doubtful, and were made again exactly on the CPU.
    pub points_handed_back: u64,
    /// The workgroups whose results were used.
    pub workgroups: u64,
    /// The cells that a workgroup had no room or time for, and left to another.
    pub cells_carried_on: u64,
    /// The dispatches, retried ones included.
    pub dispatches: u64,
    /// The dispatches whose results overflowed their buffer, and that were made again.
    pub dispatches_retried: u64,
    /// Putting the shapes on the grid, and sending them.
    pub upload_time: Duration,
    /// Clearing the result buffers, and waiting for the shader.
    pub query_time: Duration,
    /// Fetching the results, deciding the doubtful ones, and listing the ids.
    pub read_back_time: Duration,
}

impl JoinStats {
    /// The share of the point tests that were handed back, from 0 to 1.
    pub fn share_handed_back(&self) -> f64 {
        self.points_handed_back as f64 / self.points_tested.max(1) as f64
    }
}
