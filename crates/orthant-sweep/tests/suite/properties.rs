//! Small degenerate inputs against the oracle.

use orthant_geom::Segment;
use orthant_sweep::{PendingEvent, Sweep};
use proptest::prelude::*;

use crate::generate::{lattice_segments, seeded, segment};
use crate::oracle::{ends, rational};
use crate::verify;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn one_layer_of_f64_equals_the_oracle(segments in lattice_segments::<f64>(12)) {
        verify::within(&segments);
    }

    #[test]
    fn one_layer_of_f32_equals_the_oracle(segments in lattice_segments::<f32>(12)) {
        verify::within(&segments);
    }

    #[test]
    fn two_layers_of_f64_equal_the_oracle(all in lattice_segments::<f64>(12), cut in 0..8usize) {
        let (first, second) = all.split_at(cut.min(all.len()));
        verify::between(first, second);
    }

    #[test]
    fn two_layers_of_f32_equal_the_oracle(all in lattice_segments::<f32>(12), cut in 0..8usize) {
        let (first, second) = all.split_at(cut.min(all.len()));
        verify::between(first, second);
    }

    #[test]
    fn a_step_reaches_the_first_pending_event(segments in lattice_segments::<f64>(12)) {
        let position = |event: PendingEvent| match event {
            PendingEvent::Endpoint { position, .. } | PendingEvent::Crossing { position, .. } => position,
            _ => unreachable!("there are two kinds of event"),
        };
        let mut sweep = Sweep::new(&segments).unwrap();
        let dots = segments.iter().filter(|one| one.start() == one.end()).count();
        prop_assert_eq!(sweep.pending().count(), 2 * segments.len() - dots);
        loop {
            let pending: Vec<_> = sweep.pending().map(position).collect();
            prop_assert!(pending.is_sorted_by_key(|point| point.x()));
            prop_assert_eq!(sweep.step().map(|point| point.position()), pending.first().copied());
            if pending.is_empty() {
                break;
            }
        }
        prop_assert_eq!(sweep.status().count(), 0);
    }

    #[test]
    fn the_status_is_in_order_of_height(segments in lattice_segments::<f64>(8)) {
        let mut sweep = Sweep::new(&segments).unwrap();
        while let Some(point) = sweep.step() {
            // Only a vertex's position is exact.
            if point.passing().len() < point.segments().len() {
                let [x, y] = point.position().coords().map(rational);
                let height = |id: u32| match ends(&segments[id as usize]) {
                    [[x1, _], [x2, _]] if x1 == x2 => y.clone(),
                    [[x1, y1], [x2, y2]] => &y1 + (y2 - &y1) * (&x - &x1) / (x2 - &x1),
                };
                prop_assert!(sweep.status().map(height).is_sorted());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn segments_nearly_through_one_point_equal_the_oracle(
        center in [-2.0..2.0, -2.0..2.0],
        arms in prop::collection::vec((0.0..3.2f64, 0.5..2.0f64), 2..14),
    ) {
        let [x, y]: [f64; 2] = center;
        let through = |&(angle, back): &(f64, f64)| {
            let (sin, cos) = angle.sin_cos();
            segment([x + cos, y + sin, x - back * cos, y - back * sin])
        };
        verify::within(&arms.iter().map(through).collect::<Vec<Segment<f64, 2>>>());
    }

    #[test]
    fn nearly_parallel_segments_equal_the_oracle(
        stretches in prop::collection::vec([0.0..1.0f64, 0.0..1.0f64], 2..14),
    ) {
        let on_line = |&[from, to]: &[f64; 2]| segment([from, 0.3 * from, to, 0.3 * to]);
        verify::within(&stretches.iter().map(on_line).collect::<Vec<Segment<f64, 2>>>());
    }
}
