//! Dropping the segments of two layers that are nowhere near the other layer.
//!
//! The smaller layer marks its cells on a coarse map, which sifts the larger. What is left of that
//! sifts the smaller in turn. Layers such as rivers and borders lose most of their segments, for a
//! tenth of what it would cost to sort them.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::internal::parallel;
use orthant_geom::{Scalar, Segment};

use super::Level;
use super::grid::Grid;
use super::kernels::CellBox;
use super::sample::{Sample, Spread};
use crate::Pair;
use crate::input::Input;
use crate::keys::sample;

/// With fewer segments, the map costs more than it can save.
const LEAST_SEGMENTS: usize = 2_048;
/// Finer cells drop more segments, and take longer to clear and to widen.
const CELLS_PER_SEGMENT: usize = 8;
/// Keeps the map to 512 kB.
const MAX_SIDE: usize = 2_048;
/// A cell's least side, in mean sizes of a segment. A segment much larger is never dropped.
const CELL_IN_SEGMENTS: f64 = 2.0;
/// How many cells large boxes may mark, for each segment of the input, before the sieve gives up.
const MARKS_PER_SEGMENT: usize = 2;
/// One part in this many of a layer is tried first, so that giving up costs little.
const TRIAL: usize = 8;
/// Unless it keeps at most one sampled segment in this many, the sieve costs more than it saves.
const LEAST_THINNING: usize = 2;
/// Fewer segments than this are not worth handing to another thread.
const LEAST_PER_TASK: usize = 32_768;
const WORD: usize = u64::BITS as usize;

/// Of each layer, the segments that may meet the other.
pub(crate) struct Sifted<T> {
    segments: [Vec<Segment<T, 2>>; 2],
    /// Their positions in the input.
    ids: [Vec<u32>; 2],
}

impl<T: Scalar> Sifted<T> {
    /// `None` if the input is not two valid layers, or if little would be dropped.
    pub fn new(input: Input<'_, T>, level: Level) -> Option<Self> {
        let Input::Between(layers) = input else { return None };
        if input.len() < LEAST_SEGMENTS || input.check_len().is_err() {
            return None;
        }
        let smaller = usize::from(layers[1].len() < layers[0].len());
        let (larger, mut map) =
            (1 - smaller, Map::new(Sample::of(input).spreads(), input.len(), level));
        let sampled: Vec<_> = sample(layers[larger]).copied().collect();
        for drawn in [layers[smaller].len() / TRIAL, layers[smaller].len()] {
            map.draw(&layers[smaller][..drawn])?;
            if LEAST_THINNING * map.sift(&sampled)?.len() > sampled.len() {
                return None;
            }
        }
        let mut sifted = Self { segments: Default::default(), ids: Default::default() };
        sifted.keep(larger, layers[larger], &map)?;
        if map.draw(&sifted.segments[larger]).is_none() {
            map.bits.fill(u64::MAX);
        }
        sifted.keep(smaller, layers[smaller], &map)?;
        Some(sifted)
    }

    fn keep(&mut self, layer: usize, all: &[Segment<T, 2>], map: &Map) -> Option<()> {
        self.ids[layer] = map.sift(all)?;
        self.segments[layer] = self.ids[layer].iter().map(|&id| all[id as usize]).collect();
        Some(())
    }

    pub fn input(&self) -> Input<'_, T> {
        Input::Between([&self.segments[0], &self.segments[1]])
    }

    /// Gives pairs of these segments the ids that they have in the input.
    pub fn restore_ids(&self, pairs: &mut [Pair]) {
        for Pair { first, second, .. } in pairs {
            (*first, *second) = (self.ids[0][*first as usize], self.ids[1][*second as usize]);
        }
    }
}

/// A bit for each cell, row by row, set if a small box that starts there may meet what was drawn.
struct Map {
    grid: Grid,
    /// The words of a row.
    stride: usize,
    bits: Vec<u64>,
    most_marks: usize,
}

/// Whether a box is within two cells each way. Two such boxes that meet start in one cell, or in
/// neighbours.
#[inline(always)]
fn is_small(&[left, low, right, high]: &CellBox) -> bool {
    (right - left) | (high - low) <= 1
}

impl Map {
    fn new(spreads: [Spread; 2], segments: usize, level: Level) -> Self {
        let most = segments.saturating_mul(CELLS_PER_SEGMENT).isqrt().min(MAX_SIDE);
        let side =
            |spread: Spread| ((CELL_IN_SEGMENTS * spread.reach).recip() as usize).clamp(1, most);
        let sides = spreads.map(side);
        let cells = [0, 1].map(|axis| spreads[axis].extent.cells(sides[axis] as u32));
        let stride = sides[0].div_ceil(WORD);
        let (bits, most_marks) = (vec![0; stride * sides[1]], MARKS_PER_SEGMENT * segments);
        Self { grid: Grid { cells, level }, stride, bits, most_marks }
    }

    /// Replaces what is on the map. `None` if a segment is unsupported, or too many are large.
    fn draw<T: Scalar>(&mut self, segments: &[Segment<T, 2>]) -> Option<()> {
        self.bits.fill(0);
        let (grid, mut marks) = (self.grid, 0);
        grid.visit_boxes(segments, |boxes| self.mark(boxes, &mut marks)).ok()?;
        (marks <= self.most_marks).then(|| self.widen())
    }

    /// Marks the first cell of each small box, and every cell of the others while `marks` allows.
    fn mark(&mut self, boxes: &[CellBox], marks: &mut usize) {
        let (bits, stride) = (self.bits.as_mut_slice(), self.stride);
        let mut mark = |x: usize, y: usize| bits[y * stride + x / WORD] |= 1 << (x % WORD);
        for sides in boxes {
            let [left, low, right, high] = sides.map(|cell| cell as usize);
            if is_small(sides) {
                mark(left, low);
                continue;
            }
            *marks = marks.saturating_add((right - left + 1) * (high - low + 1));
            if *marks <= self.most_marks {
                (low..=high).for_each(|y| (left..=right).for_each(|x| mark(x, y)));
            }
        }
    }

    /// Marks the eight neighbours of every mark. One row runs on into the next, which does no harm.
    fn widen(&mut self) {
        let (len, stride) = (self.bits.len(), self.stride);
        let mut wide: Vec<u64> =
            self.bits.iter().map(|word| word | word << 1 | word >> 1).collect();
        let or = |into: &mut [u64], from: &[u64], moved: fn(u64) -> u64| {
            into.iter_mut().zip(from).for_each(|(into, &from)| *into |= moved(from));
        };
        or(&mut wide[1..], &self.bits, |word| word >> (WORD - 1));
        or(&mut wide[..len - 1], &self.bits[1..], |word| word << (WORD - 1));
        self.bits.copy_from_slice(&wide);
        or(&mut self.bits[stride..], &wide, |word| word);
        or(&mut self.bits, &wide[stride..], |word| word);
    }

    /// The positions of the segments that may meet what was drawn. `None` if one is unsupported.
    fn sift<T: Scalar>(&self, segments: &[Segment<T, 2>]) -> Option<Vec<u32>> {
        let run_len = parallel::task_len(segments.len(), LEAST_PER_TASK);
        let runs = parallel::map(segments.chunks(run_len).enumerate(), |(index, run)| {
            let (mut kept, mut next) = (Vec::new(), (index * run_len) as u32);
            self.grid
                .visit_boxes(run, |boxes| self.sift_block(boxes, &mut next, &mut kept))
                .ok()?;
            Some(kept)
        });
        Some(runs.into_iter().collect::<Option<Vec<_>>>()?.concat())
    }

    fn sift_block(&self, boxes: &[CellBox], next: &mut u32, kept: &mut Vec<u32>) {
        let (mut len, first) = (kept.len(), *next);
        kept.resize(len + boxes.len(), 0);
        let ids = kept.as_mut_slice();
        for (id, sides) in (first..).zip(boxes) {
            let (x, y) = (sides[0] as usize, sides[1] as usize);
            let is_marked = self.bits[y * self.stride + x / WORD] >> (x % WORD) & 1 == 1;
            ids[len] = id;
            len += usize::from(is_marked | !is_small(sides));
        }
        kept.truncate(len);
        *next += boxes.len() as u32;
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn most_segments_are_dropped_but_none_whose_box_meets_the_other_layer() {
        let mut rng = StdRng::seed_from_u64(1);
        for _ in 0..4 {
            let [many, few] = [6_000, 400].map(|len| {
                let dash = |_| {
                    let start = [(); 2].map(|()| rng.random_range(0.0..100.0));
                    let most = if rng.random_bool(0.02) { 3.0 } else { 0.4 };
                    Segment::new(start, start.map(|at| at + rng.random_range(-most..most)))
                };
                (0..len).map(dash).collect::<Vec<Segment<f64, 2>>>()
            });
            let sifted = Sifted::new(Input::Between([&many, &few]), Level::Scalar).unwrap();
            assert!(sifted.ids[0].len() < many.len() / 4);
            for (first, one) in (0..).zip(&many) {
                let meets =
                    |(_, other): &(u32, &Segment<f64, 2>)| one.bounds().intersects(&other.bounds());
                for (second, _) in (0..).zip(&few).filter(meets) {
                    assert!(sifted.ids[0].contains(&first) && sifted.ids[1].contains(&second));
                }
            }
        }
    }
}
