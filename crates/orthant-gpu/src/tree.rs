//! A tree on a GPU.

use std::fmt;
use std::time::Instant;

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Groups, Point, Scalar};
use orthant_quadtree::PackedQuadtree;
use wgpu::{Buffer, BufferUsages};

use crate::answers::{Findings, Originals};
use crate::cells::{flatten, part_roots, positions};
use crate::grid::{Grid, GridPoint, widened};
use crate::layout::{Cell, Link, Task};
use crate::piece::{Piece, pieces};
use crate::schedule::Schedule;
use crate::{Gpu, GpuError, GpuShape, Joined};

/// A copy of a [`PackedQuadtree`] on a GPU, from [`Gpu::upload`]. It does not borrow the tree, as it
/// keeps the ids and the exact coordinates in main memory too.
#[derive(Clone)]
pub struct GpuQuadtree<T = f64> {
    gpu: Gpu,
    bounds: Option<Aabb<T, 2>>,
    grid: Grid,
    cells: Vec<Cell>,
    parts: Vec<Part>,
    originals: Originals<T>,
}

/// One cell and all that is below it, in buffers of its own.
#[derive(Clone)]
pub(crate) struct Part {
    pub root: usize,
    pub first_point: u32,
    pub cells: Buffer,
    pub points: Buffer,
}

impl Gpu {
    /// Copies a tree to the device, in as many buffers as it needs, and waits until it is there.
    ///
    /// # Errors
    ///
    /// The device is out of memory, or lost.
    pub fn upload<T: Scalar>(&self, tree: &PackedQuadtree<T>) -> Result<GpuQuadtree<T>, GpuError> {
        let (ids, points): (Vec<u32>, Vec<Point<T, 2>>) = tree.iter().unzip();
        let grid = Grid::around(tree.bounds().unwrap_or(Point::default().into()));
        let snapped: Vec<GridPoint> = points.iter().map(|&at| grid.snap(widened(at))).collect();
        let cells = flatten(tree, &snapped);

        let send = |root: usize| {
            let Cell { first_point, points, cells: below, .. } = cells[root];
            let (usage, points) = (BufferUsages::STORAGE, positions(first_point, points));
            let cells = self.send(&cells[positions(root as u32, below)], usage)?;
            Ok(Part { root, first_point, cells, points: self.send(&snapped[points], usage)? })
        };
        let roots = part_roots(&cells, &self.limits());
        let parts = roots.into_iter().map(send).collect::<Result<_, _>>()?;
        let (gpu, originals) = (self.clone(), Originals { ids, points });
        Ok(GpuQuadtree { gpu, bounds: tree.bounds(), grid, cells, parts, originals })
    }
}

impl<T: Scalar> GpuQuadtree<T> {
    /// The number of points.
    pub fn len(&self) -> usize {
        self.originals.ids.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.originals.ids.is_empty()
    }

    /// The device that holds it.
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// The ids of the points in each shape: exactly those of [`PackedQuadtree::join`]. Their order
    /// is unspecified, but the same on every run.
    ///
    /// # Errors
    ///
    /// The device is out of memory or lost, or its driver stops the shader.
    pub fn join<S: GpuShape<T>>(
        &self,
        shapes: impl AsRef<[S]>,
    ) -> Result<Joined<Groups<u32>>, GpuError> {
        let shapes = shapes.as_ref();
        self.search(shapes, Wanted::Ids, |findings| {
            parallel::answer_all(&Vec::from_iter(0..shapes.len()), 1, 0, |shape, ids| {
                findings[shape].list(&shapes[shape], &self.originals, ids);
            })
        })
    }

    /// The number of points in each shape. Far less comes back from the device than for
    /// [`join`](Self::join).
    ///
    /// # Errors
    ///
    /// As for [`join`](Self::join).
    ///
    /// ```
    /// use orthant_geom::{Aabb, Circle};
    /// use orthant_gpu::{Gpu, GpuShape};
    /// use orthant_quadtree::PackedQuadtree;
    ///
    /// let tree = Gpu::new()?.upload(&PackedQuadtree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?)?;
    /// let shapes: [&dyn GpuShape; 2] = [&Circle::new([0.0, 0.0], 5.0), &Aabb::everything()];
    /// assert_eq!(tree.count_each(shapes)?.found, [2, 3]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn count_each<S: GpuShape<T>>(
        &self,
        shapes: impl AsRef<[S]>,
    ) -> Result<Joined<Vec<usize>>, GpuError> {
        let shapes = shapes.as_ref();
        self.search(shapes, Wanted::Counts, |findings| {
            let count = |shape: usize| findings[shape].count(&shapes[shape], &self.originals);
            parallel::tabulate(shapes.len(), 1, count)
        })
    }

    fn search<R>(
        &self,
        shapes: &[impl GpuShape<T>],
        wanted: Wanted,
        answer: impl FnOnce(&[Findings]) -> R,
    ) -> Result<Joined<R>, GpuError> {
        let mut is_in_pieces = vec![false; shapes.len()];
        let prepare = |(index, shape)| {
            let mut pieces = self.pieces_of(shape);
            is_in_pieces[index] = pieces.len() > 1;
            // The counts of several outlines say nothing of the polygon's.
            let lists_points = u32::from(wanted == Wanted::Ids || pieces.len() > 1);
            for Piece { task, .. } in &mut pieces {
                *task = Task { shape: index as u64, lists_points, ..*task };
            }
            pieces
        };
        let mut schedule = Schedule::new(&self.gpu, &self.cells, &self.parts, shapes.len());
        schedule.search(shapes.iter().enumerate().flat_map(prepare))?;

        let (start, Schedule { mut findings, mut stats, .. }) = (Instant::now(), schedule);
        findings.iter_mut().zip(is_in_pieces).for_each(|(one, in_pieces)| one.settle(in_pieces));
        let found = answer(&findings);
        stats.read_back_time += start.elapsed();
        Ok(Joined { found, stats })
    }

    fn pieces_of(&self, shape: &impl GpuShape<T>) -> Vec<Piece> {
        // A box with a NaN meets nothing.
        match self.bounds.is_some_and(|bounds| bounds.intersects(&shape.search_box())) {
            true => pieces(shape, &self.grid, self.gpu.limits().room_for::<Link>()),
            false => Vec::new(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Ids,
    Counts,
}

impl<T: Scalar> fmt::Debug for GpuQuadtree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuQuadtree")
            .field("len", &self.len())
            .field("adapter", &self.gpu.adapter_name())
            .finish_non_exhaustive()
    }
}
