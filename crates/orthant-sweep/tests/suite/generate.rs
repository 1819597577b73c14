//! Input that is degenerate on purpose.

use orthant_geom::{Scalar, Segment};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub trait Float: Scalar {
    /// Powers of two that take a small lattice to the ends of the supported range, and to where
    /// each tier's products begin to underflow.
    const SCALES: &[i32];

    /// The float `ulps` steps up.
    fn nudged(self, ulps: i32) -> Self;
}

macro_rules! float {
    ($scalar:ty, $scales:expr) => {
        impl Float for $scalar {
            const SCALES: &[i32] = &$scales;

            fn nudged(self, ulps: i32) -> Self {
                let step = if ulps < 0 { Self::next_down } else { Self::next_up };
                (0..ulps.abs()).fold(self, |value, _| step(value))
            }
        }
    };
}
float!(f32, [0, 55, -70, -120, -147]);
float!(f64, [0, 195, -150, -490, -530, -1000, -1072]);

/// The same cases on every run. `ORTHANT_TEST_SCALE` multiplies their number.
pub fn seeded(cases: u32) -> ProptestConfig {
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (cases, rng_seed) = (cases * scale, RngSeed::Fixed(4));
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub fn scaled(value: f64, exponent: i32) -> f64 {
    value * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

pub fn segment<T: Scalar>([x1, y1, x2, y2]: [T; 4]) -> Segment<T, 2> {
    Segment::new([x1, y1], [x2, y2])
}

/// The edges of a closed ring.
pub fn ring(vertices: &[[f64; 2]]) -> Vec<[f64; 4]> {
    let edge = |(&[x1, y1], &[x2, y2]): (&[f64; 2], &[f64; 2])| [x1, y1, x2, y2];
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(edge).collect()
}

/// Points of a small lattice: as it is or in tenths, which are no floats; some nudged by a few
/// ulps; and scaled.
pub fn lattice_points<T: Float>(most: usize) -> impl Strategy<Value = Vec<[T; 2]>> {
    let unit = prop::sample::select(&[1.0, 1.0, 0.1][..]);
    let scale = prop_oneof![Just(0), prop::sample::select(T::SCALES)];
    let nudge_odds = prop::sample::select(&[0, 0, 2, 12][..]);
    (2..8, -4..3, unit, scale, nudge_odds).prop_flat_map(move |(side, from, unit, scale, odds)| {
        let coordinate = (from..from + side, 0..12, -3..4).prop_map(move |(whole, dice, ulps)| {
            let value = T::from_f64(scaled(f64::from(whole) * unit, scale));
            // Nudging zero also gives -0.0 and subnormals beside ordinary numbers.
            if dice < odds { value.nudged(ulps) } else { value }
        });
        prop::collection::vec([coordinate.clone(), coordinate], 0..=most)
    })
}

/// Segments between lattice points, either all apart or as one polyline.
pub fn lattice_segments<T: Float>(most: usize) -> impl Strategy<Value = Vec<Segment<T, 2>>> {
    (lattice_points(2 * most), prop::bool::weighted(0.3)).prop_map(move |(points, is_chain)| {
        let ends = points.windows(2).step_by(if is_chain { 1 } else { 2 });
        ends.take(most).map(|ends| Segment::new(ends[0], ends[1])).collect()
    })
}
