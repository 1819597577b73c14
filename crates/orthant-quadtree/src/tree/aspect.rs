//! The shape of a tree's cells: squares, or with `mixed_units` the shape of the points' own spread.
//!
//! Only split lines depend on it. Coordinates are never scaled, so a misleading sample costs time and
//! changes no answer.

use alloc::vec::Vec;

use orthant_geom::Scalar;

/// A larger sample judges the spread better. This one is right to about a tenth.
const SAMPLE_LEN: usize = 256;
/// 2³² over the golden ratio. Its multiples fall in step with no period of the input, such as the
/// rows of a lattice.
const GOLDEN_STEP: u32 = 0x9e37_79b9;
/// A supported length that is doubled this often is still finite.
const MAX_DOUBLINGS: i32 = 800;
const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// A cell's width over its height, as a power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Aspect(pub i32);

impl Aspect {
    pub const SQUARE: Self = Self(0);

    /// The aspect at which cells divide these points as finely along one axis as along the other.
    pub fn of<T: Scalar, P: Into<[T; 2]> + Copy>(points: &[P]) -> Self {
        let pick = |turn: usize| match points.len() {
            ..=SAMPLE_LEN => turn,
            len => {
                let share = (turn as u32).wrapping_mul(GOLDEN_STEP);
                ((u128::from(share) * len as u128) >> u32::BITS) as usize
            }
        };
        let sample = (0..points.len().min(SAMPLE_LEN)).map(|turn| points[pick(turn)].into());
        let along = |axis: usize| log_spread(sample.clone().map(|at| at[axis].into()).collect());
        let doublings = along(0).zip(along(1)).map_or(0.0, |(x, y)| x - y);
        let rounded = (doublings + 0.5f64.copysign(doublings)) as i32;
        Self(rounded.clamp(-MAX_DOUBLINGS, MAX_DOUBLINGS))
    }

    /// How often to double lengths along each axis, so that a cell becomes a square.
    pub fn doublings(self) -> [u32; 2] {
        [-self.0, self.0].map(|doublings| doublings.max(0) as u32)
    }

    /// The same as factors.
    pub fn stretch(self) -> [f64; 2] {
        self.doublings()
            .map(|count| f64::from_bits(1f64.to_bits() + (u64::from(count) << MANTISSA_BITS)))
    }
}

/// About the binary logarithm of the length that some values fill, plus a constant, unless they are
/// all equal. It is judged by the usual gap between neighbours, because the distance between the
/// extremes would be that of an outlier, or of the space between clusters.
fn log_spread(mut values: Vec<f64>) -> Option<f64> {
    // The bits of a float rise with its logarithm.
    let log = |value: f64| value.to_bits() as f64 / (1u64 << MANTISSA_BITS) as f64;
    values.sort_unstable_by(f64::total_cmp);
    let gaps = values.windows(2).map(|pair| pair[1] - pair[0]);
    let mut logs: Vec<f64> = gaps.filter(|&gap| gap > 0.0).map(log).collect();
    logs.sort_unstable_by(f64::total_cmp);
    let usual = &logs[logs.len() / 4..logs.len() - logs.len() / 4];
    let mean = usual.iter().sum::<f64>() / usual.len() as f64;
    (!usual.is_empty()).then(|| mean + log(logs.len() as f64))
}
