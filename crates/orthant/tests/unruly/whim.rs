//! What decides, call by call, whether a user's type tells the truth.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use orthant::{Aabb, Point};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// No search of these small inputs needs nearly so many calls, unless it is going round in circles.
const MOST_CALLS: usize = 50_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mood {
    Honest,
    /// With this chance, on each call.
    Lying(f64),
    /// On every call after so many.
    LyingAfter(usize),
    Panicking(f64),
}

pub struct Whim(Mutex<State>);

struct State {
    rng: StdRng,
    mood: Mood,
    calls: usize,
    /// The one number that all lies are, or `None` for any.
    refrain: Option<f64>,
}

/// What a user's type panics with.
struct Staged;

const LIES: [f64; 10] =
    [f64::NAN, f64::INFINITY, -f64::INFINITY, f64::MAX, -1e200, 1e59, 1e-320, 0.0, -1.0, 0.5];

impl Whim {
    pub fn new(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let refrain = LIES.get(rng.random_range(0..2 * LIES.len())).copied();
        Self(Mutex::new(State { rng, mood: Mood::Honest, calls: 0, refrain }))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What `work` returns while the mood lasts, unless the user's type panicked.
    pub fn during<R>(&self, mood: Mood, work: impl FnOnce() -> R) -> Option<R> {
        let set = |mood| {
            let mut state = self.state();
            (state.mood, state.calls) = (mood, 0);
        };
        set(mood);
        let outcome = catch_unwind(AssertUnwindSafe(work));
        set(Mood::Honest);
        outcome
            .map_err(|panic| assert!(panic.is::<Staged>(), "the library panicked: {mood:?}"))
            .ok()
    }

    /// The moods to try on something that makes about so many calls.
    pub fn moods(&self, calls: usize) -> [Mood; 5] {
        let (after, rare) = (self.state().rng.random_range(0..calls), 1.0 / calls as f64);
        [
            Mood::Lying(1.0),
            Mood::Lying(0.2),
            Mood::Lying(rare),
            Mood::LyingAfter(after),
            Mood::Panicking(rare),
        ]
    }

    fn lies(&self) -> bool {
        let mut state = self.state();
        state.calls += 1;
        let mood = state.mood;
        match mood {
            Mood::Honest => false,
            _ if state.calls > MOST_CALLS => panic!("the search does not end"),
            Mood::Lying(chance) => state.rng.random_bool(chance),
            Mood::LyingAfter(calls) => state.calls > calls,
            Mood::Panicking(chance) => match state.rng.random_bool(chance) {
                true => resume_unwind(Box::new(Staged)),
                false => false,
            },
        }
    }

    /// The truth, or one of the choices.
    pub fn choice<V: Copy>(&self, truth: V, choices: &[V]) -> V {
        if self.lies() { *choices.choose(&mut self.state().rng).unwrap() } else { truth }
    }

    pub fn flag(&self, truth: bool) -> bool {
        self.choice(truth, &[false, true])
    }

    pub fn numbers<const N: usize>(&self, truth: [f64; N]) -> [f64; N] {
        if !self.lies() {
            return truth;
        }
        let State { rng, refrain, .. } = &mut *self.state();
        truth.map(|number| match rng.random() {
            true => refrain.unwrap_or(*LIES.choose(rng).unwrap()),
            false => refrain.unwrap_or(number + rng.random_range(-9.0..9.0)),
        })
    }

    pub fn number(&self, truth: f64) -> f64 {
        self.numbers([truth])[0]
    }

    pub fn point<const D: usize>(&self, truth: Point<f64, D>) -> Point<f64, D> {
        self.numbers(truth.coords()).into()
    }

    pub fn aabb(&self, truth: Aabb<f64, 2>) -> Aabb<f64, 2> {
        let [a, b, c, d] =
            self.numbers([truth.min().x(), truth.min().y(), truth.max().x(), truth.max().y()]);
        Aabb::new([a, b], [c, d])
    }

    /// Places in the square from 0 to 9, with repeats and a tight cluster.
    pub fn places(&self, count: usize) -> Vec<[f64; 2]> {
        let rng = &mut self.state().rng;
        let place = |_| match rng.random_range(0..3) {
            0 => [0; 2].map(|_| f64::from(rng.random_range(0..3))),
            1 => [0; 2].map(|_| 5.0 + rng.random_range(0.0..1e-9)),
            _ => [0; 2].map(|_| rng.random_range(0.0..9.0)),
        };
        (0..count).map(place).collect()
    }
}

/// `ORTHANT_TEST_SCALE` multiplies the number of seeds.
pub fn whims(count: u64) -> impl Iterator<Item = (usize, Whim)> {
    let scale = std::env::var("ORTHANT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(|seed| (seed as usize, Whim::new(seed)))
}

#[track_caller]
pub fn assert_ids_below(len: usize, ids: impl IntoIterator<Item = u32>) {
    assert_eq!(ids.into_iter().find(|&id| id as usize >= len), None);
}

pub fn sorted(ids: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut ids = Vec::from_iter(ids);
    ids.sort_unstable();
    ids
}
