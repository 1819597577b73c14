//! How steep the data is under each triangle, going by the means of the elements round it.

use orthant_geom::Vector;
use orthant_geom::internal::parallel;

use super::stars::Stars;
use crate::remap::meshes::Piece;
use crate::remap::{LEAST_PER_TASK, PlaneMesh, Samples};
use crate::{Error, Xy};

/// Below this share of its diagonal, a determinant is mostly rounding.
const LEAST_DETERMINANT: f64 = 1e-12;

/// How much a triangle's own corners count as evidence that the data is level. More would flatten
/// every slope, and less would let a few means along one line make a cliff across it.
const CAUTION: f64 = 0.1;
/// Of the triangles at one node, only so many are asked, or a fan would cost the square of its size.
const MOST_WEDGES: usize = 32;

/// The samples of one field, over a mesh whose nodes move.
pub(super) struct Survey<'a> {
    samples: &'a Samples,
    mesh: &'a PlaneMesh,
    stars: &'a Stars,
    /// Each sample's x, its y, and its value over the largest, so that no slope overflows.
    fields: [Vec<f64>; 3],
}

/// The mean of an element's samples, and the mean of their places. Taking it to be at the element's
/// centre instead would read a plane as rough ground.
#[derive(Clone, Copy)]
struct Reading {
    place: Xy,
    value: f64,
}

impl<'a> Survey<'a> {
    pub fn new(
        samples: &'a Samples,
        values: &[f64],
        mesh: &'a PlaneMesh,
        stars: &'a Stars,
    ) -> Self {
        let largest = values.iter().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
        let along = |axis: usize| samples.points.iter().map(|point| point[axis]).collect();
        let fields = [along(0), along(1), values.iter().map(|value| value / largest).collect()];
        Self { samples, mesh, stars, fields }
    }

    /// The slope under each piece over the steepest, with the nodes at `points`.
    pub fn steepness(&self, points: &[Xy]) -> Result<Vec<f64>, Error> {
        let weights = self.samples.weights_with_nodes_at(self.mesh, points);
        let [x, y, value] = self.fields.each_ref().map(|field| weights.apply(field));
        let (x, y, value, pieces) = (x?, y?, value?, &self.mesh.pieces);
        let readings = parallel::tabulate(pieces.len(), LEAST_PER_TASK, |piece| {
            let id = pieces[piece].element as usize;
            (!value[id].is_nan())
                .then(|| Reading { place: Xy::new([x[id], y[id]]), value: value[id] })
        });
        if readings.iter().all(Option::is_none) {
            return Err(Error::invalid("no sample is in an element of the mesh"));
        }

        let slopes = parallel::tabulate(pieces.len(), LEAST_PER_TASK, |piece| {
            let nearby = self.neighbors(&pieces[piece]).filter_map(|other| readings[other]);
            fitted_slope(pieces[piece].corners(points), nearby)
        });
        let mut smoothed = parallel::tabulate(pieces.len(), LEAST_PER_TASK, |piece| {
            let add = |(sum, count): (f64, f64), other: usize| (sum + slopes[other], count + 1.0);
            let (sum, count) = self.neighbors(&pieces[piece]).fold((0.0, 0.0), add);
            sum / count
        });
        let steepest = smoothed.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        smoothed.iter_mut().for_each(|slope| *slope /= steepest);
        Ok(smoothed)
    }

    /// The pieces at each node of one, so that each comes as many times as it shares nodes.
    fn neighbors(&self, piece: &Piece) -> impl Iterator<Item = usize> {
        let stars = piece.nodes.iter().map(|&node| self.stars.of(node as usize));
        stars.flat_map(|star| star.iter().take(MOST_WEDGES)).map(|wedge| wedge.piece as usize)
    }
}

/// The slope of the plane that fits the readings near a triangle by least squares, or 0 if they are
/// too few to tell.
fn fitted_slope([a, b, c]: [Xy; 3], mut readings: impl Iterator<Item = Reading>) -> f64 {
    let Some(first) = readings.next() else { return 0.0 };
    let mut fit = Moments { count: 1.0, ..Moments::default() };
    readings.for_each(|reading| fit.add(reading.place - first.place, reading.value - first.value));
    let mut own = Moments { count: 1.0, ..Moments::default() };
    own.add(b - a, 0.0);
    own.add(c - a, 0.0);

    let (spread, own) = (fit.spread(), own.spread());
    let size = spread[0] + spread[2] + own[0] + own[2];
    let [xx, xy, yy] = [0, 1, 2].map(|entry| (spread[entry] + CAUTION * own[entry]) / size);
    let rise = (fit.place_by_value - fit.place * (fit.value / fit.count)) * size.recip();
    let gradient = [yy * rise[0] - xy * rise[1], xx * rise[1] - xy * rise[0]];
    let determinant = xx * yy - xy * xy;
    let is_sound = determinant > LEAST_DETERMINANT * xx * yy;
    if is_sound { Vector::new(gradient).length() / determinant } else { 0.0 }
}

/// Sums over readings, each taken from the first.
#[derive(Default)]
struct Moments {
    count: f64,
    place: Vector<f64, 2>,
    value: f64,
    place_by_value: Vector<f64, 2>,
    /// Of x², xy and y².
    squares: [f64; 3],
}

impl Moments {
    #[inline]
    fn add(&mut self, place: Vector<f64, 2>, value: f64) {
        let ([x, y], [xx, xy, yy]) = (place.coords(), self.squares);
        self.count += 1.0;
        self.place += place;
        self.value += value;
        self.place_by_value += place * value;
        self.squares = [xx + x * x, xy + x * y, yy + y * y];
    }

    /// The squares, taken from the mean place.
    fn spread(&self) -> [f64; 3] {
        let ([x, y], [xx, xy, yy]) = (self.place.coords(), self.squares);
        [xx - x * x / self.count, xy - x * y / self.count, yy - y * y / self.count]
    }
}
