//! The edges at which a surface is open, and their share of its winding number.
//!
//! Hang a strip from each such edge, reaching to infinity towards -x. Surface and strips together
//! are closed, so their winding number is the count of crossings towards +x, and that ray runs
//! along the strips and crosses none. Taking the strips' solid angles away again leaves the winding
//! number of the surface alone, with no approximation and no visit to the other triangles.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use num_traits::Float;
use orthant_geom::{Scalar, Triangle};

use super::crossings::side_of_edge;
use crate::built_in::corners;
use crate::geometry::{Coords, dot, magnitude, minus};

#[derive(Clone)]
pub(super) enum Rim {
    /// Every edge is run along as often one way as the other.
    None,
    /// There is no gap, but triangles that face opposite ways meet at these edges.
    Seams(Vec<Edge>),
    /// At some of these edges an odd number of triangles meet.
    Gaps(Vec<Edge>),
}

#[derive(Clone)]
pub(super) struct Edge {
    ends: [Coords<3>; 2],
    /// How many more triangles run along it forwards than backwards.
    pub surplus: i32,
}

impl Rim {
    pub fn of<'a, T: Scalar>(triangles: impl Iterator<Item = &'a Triangle<T, 3>>) -> Self {
        // Neighbours come together, so most edges cancel while the list is still short.
        const LEAST_TO_SORT: usize = 4096;
        let (mut settled, mut recent) = (Vec::new(), Vec::new());
        for [a, b, c] in triangles.map(corners) {
            for ends in [[a, b], [b, c], [c, a]].into_iter().filter(|[from, to]| from != to) {
                let is_forward = ends[0] < ends[1];
                let [from, to] = ends;
                recent.push(match is_forward {
                    true => Edge { ends, surplus: 1 },
                    false => Edge { ends: [to, from], surplus: -1 },
                });
            }
            if recent.len() >= LEAST_TO_SORT {
                cancel(&mut recent);
                settled.append(&mut recent);
            }
        }
        settled.append(&mut recent);
        cancel(&mut settled);
        settled.shrink_to_fit();
        if settled.is_empty() {
            Self::None
        } else if settled.iter().all(|edge| edge.surplus % 2 == 0) {
            Self::Seams(settled)
        } else {
            Self::Gaps(settled)
        }
    }

    pub fn is_closed(&self) -> bool {
        !matches!(self, Self::Gaps(_))
    }

    /// The edges that have a gap or a seam, if any has a gap.
    pub fn open_edges(&self) -> &[Edge] {
        if let Self::Gaps(edges) = self { edges } else { &[] }
    }

    /// What to add to the count of crossings to get the winding number, off the surface.
    pub fn winding_share(&self, point: &Coords<3>) -> f64 {
        let (Self::Seams(edges) | Self::Gaps(edges)) = self else { return 0.0 };
        edges.iter().map(|edge| edge.half_angle(point) * f64::from(edge.surplus)).sum::<f64>() / TAU
    }
}

/// Merges equal edges, and drops those that are left with no surplus.
fn cancel(edges: &mut Vec<Edge>) {
    edges
        .sort_unstable_by(|a, b| a.ends.partial_cmp(&b.ends).unwrap_or(core::cmp::Ordering::Equal));
    edges.dedup_by(|next, kept| {
        let is_same = next.ends == kept.ends;
        kept.surplus += if is_same { next.surplus } else { 0 };
        is_same
    });
    edges.retain(|edge| edge.surplus != 0);
}

impl Edge {
    /// In the direction in which most of its triangles run.
    pub fn directed_ends(&self) -> [Coords<3>; 2] {
        let [from, to] = self.ends;
        if self.surplus > 0 { [from, to] } else { [to, from] }
    }

    /// Half the solid angle between the two ends and -x. It jumps as the point passes through the
    /// strip, so its sign comes from the same exact test as the crossings, which jump back.
    fn half_angle(&self, point: &Coords<3>) -> f64 {
        let [from, to] = &self.ends;
        let (a, b) = (Bearing::new(minus(from, point)), Bearing::new(minus(to, point)));
        let sine = (a.around[0] * b.around[1] - a.around[1] * b.around[0]).abs();
        let both = a.half_sine * b.half_sine;
        let angle = Float::atan2(
            both * sine,
            a.half_cosine * b.half_cosine + both * dot(&a.around, &b.around),
        );
        -f64::from(side_of_edge(from, to, point) as i8) * angle
    }
}

/// A direction, by its angles from -x and around it.
struct Bearing {
    /// The sine and cosine of half the angle from -x, times any one positive number.
    half_sine: f64,
    half_cosine: f64,
    /// A unit vector in y and z.
    around: Coords<2>,
}

impl Bearing {
    fn new(step: Coords<3>) -> Self {
        let (longest, widest) = (magnitude(&step), magnitude(&[step[1], step[2]]));
        // On the axis itself, the point's move by δ along y decides.
        let across = if widest > 0.0 { [step[1] / widest, step[2] / widest] } else { [-1.0, 0.0] };
        let norm = Float::sqrt(dot(&across, &across));
        let (along, aside) = (step[0] / longest, widest / longest * norm);
        let far = Float::sqrt(along * along + aside * aside) + along.abs();
        let (half_sine, half_cosine) = if along > 0.0 { (far, aside) } else { (aside, far) };
        Self { half_sine, half_cosine, around: across.map(|value| value / norm) }
    }
}
