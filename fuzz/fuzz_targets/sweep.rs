//! Holds the sweep and every method of finding pairs to rational arithmetic, or, where there are too
//! many segments for that, to the test of each two.

#![no_main]

#[path = "../../crates/orthant-sweep/tests/suite/oracle.rs"]
mod oracle;
#[path = "../../crates/orthant-sweep/tests/suite/verify.rs"]
mod verify;
/// Where `verify` looks for its scalars.
mod generate {
    pub use orthant_fuzz::Float;
}

use libfuzzer_sys::fuzz_target;
use orthant_fuzz::{Dice, Float, Lattice, first_fault, simplices, spoil};
use orthant_geom::{Error, Item, Segment};
use orthant_sweep::internal::check_sweep;
use orthant_sweep::{Pair, Sweep, any_intersecting_pair};
use verify::{intersectors, sorted};

/// Rationals are slow, and the points may number half the square of this.
const MOST_FOR_RATIONALS: usize = 12;
/// Enough for the scan to use many strips, and its sieve.
const MOST_SEGMENTS: usize = 5000;
/// An input with more boxes that meet is dropped, to keep a run short.
const MOST_CANDIDATES: usize = 10_000;

/// Every two segments that meet, ascending, unless there are too many to test.
fn all_pairs<T: Float>(segments: &[Segment<T, 2>]) -> Option<Vec<Pair>> {
    let mut boxes = Vec::from_iter(segments.iter().map(Segment::bounds).zip(0u32..));
    boxes.sort_by(|a, b| a.0.min().x().partial_cmp(&b.0.min().x()).unwrap());
    let candidates = boxes.iter().enumerate().flat_map(|(at, (own, i))| {
        let later = boxes[at + 1..].iter().take_while(|it| it.0.min().x() <= own.max().x());
        later.filter(|it| it.0.intersects(own)).map(move |(_, j)| (*i.min(j), *i.max(j)))
    });
    let candidates = Vec::from_iter(candidates.take(MOST_CANDIDATES));
    let pair = |&(first, second): &(u32, u32)| {
        let contact = segments[first as usize].contact(&segments[second as usize])?;
        Some(Pair { first, second, contact })
    };
    (candidates.len() < MOST_CANDIDATES)
        .then(|| sorted(Vec::from_iter(candidates.iter().filter_map(pair))))
}

/// The points of a sweep, taken together, must name just the pairs.
fn check_points<T: Float>(segments: &[Segment<T, 2>], pairs: &[Pair]) {
    let (mut sweep, mut named, mut steps) = (Sweep::new(segments).unwrap(), Vec::new(), 0);
    while let Some(point) = sweep.step() {
        let ids = sorted(point.segments());
        for (at, &first) in ids.iter().enumerate() {
            named.extend(ids[at + 1..].iter().map(|&second| (first, second)));
        }
        // Segments that overlap are named at every point along the way.
        if named.len() > 10 * MOST_CANDIDATES {
            return;
        }
        steps += 1;
        if steps % (segments.len() / 4 + 1) == 0 {
            assert_eq!(check_sweep(&sweep), Ok(()));
        }
    }
    let mut named = sorted(named);
    named.dedup();
    assert!(named.into_iter().eq(pairs.iter().map(|pair| (pair.first, pair.second))));
}

fn check_many<T: Float>(segments: &[Segment<T, 2>], cut: Option<usize>) {
    let Some(pairs) = all_pairs(segments) else { return };
    let Some(cut) = cut else {
        for search in intersectors() {
            assert!(sorted(search.pairs(segments).unwrap()) == pairs, "{search:?}");
        }
        let any = any_intersecting_pair(segments).unwrap();
        assert!(any.map_or(pairs.is_empty(), |pair| pairs.contains(&pair)));
        return check_points(segments, &pairs);
    };
    let ((first, second), cut) = (segments.split_at(cut), cut as u32);
    let across = pairs.into_iter().filter(|pair| pair.first < cut && cut <= pair.second);
    let across = Vec::from_iter(across.map(|pair| Pair { second: pair.second - cut, ..pair }));
    let mut points = Vec::new();
    for search in intersectors() {
        assert!(sorted(search.pairs_between(first, second).unwrap()) == across, "{search:?}");
        points.push(search.points_between(first, second).unwrap());
    }
    assert!(points.iter().all(|found| *found == points[0]), "the methods differ in their points");
}

fn check_refusal<T: Float>(segments: &[Segment<T, 2>], cut: usize, error: Error, index: usize) {
    let (first, second) = segments.split_at(cut);
    let (layer, index) = index.checked_sub(cut).map_or((0, index), |index| (1, index));
    let in_layer = Some(Error::new(Item::LayerSegment { layer, index }, error.cause()));
    let error = Some(error);
    assert_eq!(Sweep::new(segments).err(), error);
    assert_eq!(any_intersecting_pair(segments).err(), error);
    for search in intersectors() {
        assert_eq!(search.pairs(segments).err(), error);
        assert_eq!(search.pairs_between(first, second).err(), in_layer);
        assert_eq!(search.points_between(first, second).err(), in_layer);
    }
}

fn run<T: Float>(dice: &mut Dice) {
    let lattice = &Lattice::<T, 2>::new(dice);
    let most = if dice.chance(40) { MOST_SEGMENTS } else { dice.pick(&[MOST_FOR_RATIONALS, 100]) };
    let mut ends: Vec<[[T; 2]; 2]> = simplices(dice, lattice, most);
    if dice.chance(64) {
        ends.extend(simplices(dice, lattice, MOST_FOR_RATIONALS));
    }
    spoil(dice, ends.as_flattened_mut());
    let segments = Vec::from_iter(ends.iter().map(|&[start, end]| Segment::new(start, end)));
    let cut = dice.chance(100).then(|| dice.below(segments.len() + 1));

    match (first_fault(ends.as_flattened()), cut) {
        (Some((end, cause)), _) => {
            let error = Error::new(Item::Segment(end / 2), cause);
            check_refusal(&segments, cut.unwrap_or(0), error, end / 2);
        }
        _ if segments.len() > MOST_FOR_RATIONALS => check_many(&segments, cut),
        (_, Some(cut)) => verify::between(&segments[..cut], &segments[cut..]),
        (_, None) => _ = verify::within(&segments),
    }
}

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    if dice.chance(80) { run::<f32>(dice) } else { run::<f64>(dice) }
});
