//! What the number of threads may change: the order of the strip scan's pairs, and nothing else.

use orthant_geom::VectorLevel;
use orthant_sweep::{Intersector, Method};

use crate::long_segments::cases;
use crate::verify::sorted;

/// The results on one thread, on three, and on three again.
fn on_threads<R: Send>(work: impl Fn() -> R + Sync) -> [R; 3] {
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    [1, 3, 3].map(|threads| pool(threads).install(&work))
}

#[test]
fn pairs_come_in_one_order_for_each_number_of_threads() {
    for (name, [first, second]) in cases(1_000) {
        for method in [Method::Automatic, Method::StripScan, Method::Sweep] {
            let (search, few) = (Intersector::new().method(method), &first[..300]);
            let lowest = search.vector_level(VectorLevel::available().pop().unwrap());
            for [one, three, three_again] in [
                on_threads(|| search.pairs(few).unwrap()),
                on_threads(|| search.pairs_between(few, &second).unwrap()),
            ] {
                assert!(
                    three == three_again && (method != Method::Sweep || one == three),
                    "{name}"
                );
                assert!(sorted(one) == sorted(three), "{name}");
            }
            assert!(lowest.pairs(few) == search.pairs(few), "{name}");
            let [one, three, _] = on_threads(|| search.points_between(few, &second));
            assert!(one == three, "{name}");
        }
    }
}
