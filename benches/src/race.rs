//! A row of the scoreboard: contenders that do the same work, checked before they are timed.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};

/// One workload. Nothing is generated or built until its contenders are asked for.
pub struct Row {
    name: String,
    prepare: Box<dyn Fn() -> Result<Race> + Send + Sync>,
}

impl Row {
    pub(crate) fn new(
        name: String,
        prepare: impl Fn() -> Result<Race> + Send + Sync + 'static,
    ) -> Self {
        Self { name, prepare: Box::new(prepare) }
    }

    /// Such as `quadtree/rect-10/uniform`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Orthant first, then the peers, each already run once.
    ///
    /// # Errors
    ///
    /// Our answers differ from brute force on the sample, a peer's differ from ours on any query,
    /// or a data file cannot be read.
    pub fn contenders(&self) -> Result<Vec<Contender>> {
        (self.prepare)()?.check()
    }
}

impl std::fmt::Debug for Row {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Row").field(&self.name).finish()
    }
}

/// One library, set up in one way.
pub struct Contender {
    name: String,
    work: Box<dyn FnMut(&mut Lap)>,
}

impl Contender {
    /// The crate, then how it is set up.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Does the row's work once, and returns the time of the part that counts.
    pub fn time(&mut self) -> Duration {
        self.run(None).time
    }

    fn run(&mut self, digests: Option<Vec<u64>>) -> Lap {
        let mut lap = Lap { time: Duration::ZERO, digests };
        (self.work)(&mut lap);
        lap
    }
}

impl std::fmt::Debug for Contender {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Contender").field(&self.name).finish()
    }
}

/// One run of a contender: either timed, or checked.
pub(crate) struct Lap {
    time: Duration,
    /// One for each query, in a checked run.
    digests: Option<Vec<u64>>,
}

impl Lap {
    /// Times `work`. What it returns is dropped off the clock.
    pub fn time<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let start = Instant::now();
        let result = black_box(work(self));
        self.time += start.elapsed();
        result
    }

    /// Takes one query's answer. A timed run only keeps it from being optimised away.
    #[inline]
    pub fn answer<A>(&mut self, results: &[A], id: impl Fn(&A) -> usize) {
        match &mut self.digests {
            Some(digests) => digests.push(digest(results.iter().map(id))),
            None => _ = black_box(results),
        }
    }
}

/// How many of a row's queries are usually held to brute force. More would take longer than the race.
pub(crate) const SAMPLE: usize = 40;

/// Stands for a list, whatever its order.
pub(crate) fn digest<A: Hash>(items: impl IntoIterator<Item = A>) -> u64 {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    items.into_iter().fold(0, |sum, item| sum.wrapping_add(hasher.hash_one(item)))
}

/// The contenders of a row, and the right answers to a sample of its queries.
pub(crate) struct Race {
    queries: usize,
    truth: Vec<(usize, u64)>,
    contenders: Vec<Contender>,
}

impl Race {
    /// `brute_force` answers the query at a position, and is asked about `sample` of them.
    pub fn new(queries: usize, sample: usize, brute_force: impl Fn(usize) -> Vec<usize>) -> Self {
        let sampled = (0..queries).step_by(queries.div_ceil(sample));
        let truth = sampled.map(|query| (query, digest(brute_force(query)))).collect();
        Self { queries, truth, contenders: Vec::new() }
    }

    /// Adds a contender that says itself what is timed. Orthant goes first.
    pub fn enter(&mut self, name: impl Into<String>, work: impl FnMut(&mut Lap) + 'static) {
        self.contenders.push(Contender { name: name.into(), work: Box::new(work) });
    }

    /// Adds a contender that is timed as it answers each query in turn.
    pub fn enter_each<Q>(
        &mut self,
        name: impl Into<String>,
        queries: &'static [Q],
        mut answer: impl FnMut(&Q, &mut Lap) + 'static,
    ) {
        self.enter(name, move |lap| {
            lap.time(|lap| queries.iter().for_each(|query| answer(query, lap)))
        });
    }

    fn check(mut self) -> Result<Vec<Contender>> {
        let (mut expected, mut source) = (self.truth, "brute force");
        for (position, contender) in self.contenders.iter_mut().enumerate() {
            let digests = contender.run(Some(Vec::new())).digests.unwrap_or_default();
            let name = &contender.name;
            ensure!(
                digests.len() == self.queries,
                "{name} gave {} answers, not {}",
                digests.len(),
                self.queries
            );
            if let Some((query, _)) =
                expected.iter().find(|&&(query, right)| digests[query] != right)
            {
                bail!("{name} differs from {source} on query {query}");
            }
            if position == 0 {
                (expected, source) = (digests.into_iter().enumerate().collect(), "orthant");
            }
        }
        Ok(self.contenders)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Four queries, of which brute force sees the first and the third.
    fn outcome(ours: [usize; 4], peer: [usize; 4]) -> Result<(), String> {
        let mut race = Race::new(4, 2, |query| vec![query]);
        for (name, ids) in [("ours", ours), ("peer", peer)] {
            race.enter(name, move |lap| ids.iter().for_each(|&id| lap.answer(&[id], |&id| id)));
        }
        race.check().map(drop).map_err(|error| error.to_string())
    }

    #[test]
    fn a_wrong_answer_stops_a_race() {
        assert_eq!(outcome([0, 1, 2, 3], [0, 1, 2, 3]), Ok(()));
        assert_eq!(
            outcome([0, 1, 9, 3], [0, 1, 9, 3]).unwrap_err(),
            "ours differs from brute force on query 2"
        );
        assert_eq!(
            outcome([0, 1, 2, 3], [0, 1, 2, 9]).unwrap_err(),
            "peer differs from orthant on query 3"
        );
    }
}
