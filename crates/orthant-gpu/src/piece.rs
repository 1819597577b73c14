//! A shape on the grid, as the shader takes it.

use orthant_geom::{Circle, Scalar};

use crate::GpuShape;
use crate::grid::{Grid, widened};
use crate::layout::{BOX, CIRCLE, Link, POLYGON, Task};
use crate::outline::outlines;
use crate::shape::Form;

/// A centre at most this many steps away keeps the shader's squares finite.
const MOST_BEYOND: f64 = (1u64 << 60) as f64;
/// Twice the roundings of the shader's squared distance and of its bound, each of up to 2⁻²³.
const SQUARE_ROUNDING: f64 = 1.0 / (1 << 19) as f64;

/// A whole shape or, of a polygon that no buffer holds, one of several outlines.
pub(crate) struct Piece {
    /// Its cell and its links' places are yet to be set.
    pub task: Task,
    pub links: Vec<Link>,
}

/// The pieces of a shape that has no NaN, with at most `room` links in each.
pub(crate) fn pieces<T: Scalar>(shape: &impl GpuShape<T>, grid: &Grid, room: usize) -> Vec<Piece> {
    let task = Task { bounds: grid.snap_box(shape.search_box()), kind: BOX, ..Task::default() };
    let alone = |task| vec![Piece { task, links: Vec::new() }];
    match shape.form() {
        Form::Box(_) => alone(task),
        Form::Circle(circle) if circle.radius() < T::zero() => Vec::new(),
        Form::Circle(circle) => alone(with_circle(task, circle, grid)),
        Form::Polygon(polygon) => {
            let paths =
                polygon.rings().map(|ring| grid.snap_ring(ring.iter().map(|&p| widened(p))));
            let piece = |links: Vec<Link>| Piece {
                task: Task { bounds: links[0].bounds, kind: POLYGON, ..task },
                links,
            };
            outlines(paths, room).into_iter().map(piece).collect()
        }
    }
}

fn with_circle<T: Scalar>(task: Task, circle: &Circle<T>, grid: &Grid) -> Task {
    let center = widened(circle.center());
    let anchor = grid.snap(center);
    let beyond = [0, 1].map(|i| (grid.unbounded(i, center[i]) - f64::from(anchor[i])).abs());
    if !beyond.iter().all(|&steps| steps <= MOST_BEYOND) {
        // No distance is below 0 or above the greatest float, so every point is handed back.
        return Task { kind: CIRCLE, inner: 0.0, outer: f32::MAX, ..task };
    }

    // The CPU's own distance is rounded, loses a tiny square to underflow, and may overflow.
    let (radius, rounding): (f64, f64) = (circle.radius().into(), 8.0 * T::epsilon().into());
    let underflow = 2.0 * T::min_positive_value().sqrt().into();
    let overflow = 0.5 * T::max_value().sqrt().into();
    // Snapping changes a distance by less than √2 steps.
    let inner = (radius * (1.0 - rounding) - underflow).min(overflow) / grid.step() - 2.0;
    let outer = (radius * (1.0 + rounding) + underflow) / grid.step() + 2.0;
    let square = |steps: f64| steps.clamp(0.0, 4.0 * MOST_BEYOND).powi(2);
    Task {
        kind: CIRCLE,
        anchor,
        beyond: beyond.map(|steps| steps as f32),
        inner: (square(inner.floor()) * (1.0 - SQUARE_ROUNDING)) as f32,
        outer: (square(outer) * (1.0 + SQUARE_ROUNDING)) as f32,
        ..task
    }
}
