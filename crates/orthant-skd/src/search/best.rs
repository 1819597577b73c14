//! The nearest elements that a search has found so far.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use super::Scored;

/// The room that a pool starts with, which spares a small one from growing.
const FIRST_ROOM: usize = 128;

/// Keeps a fixed number of the best that it is given.
pub(super) trait Best<T> {
    /// What a newcomer must beat.
    fn worst(&self) -> Scored<T>;

    /// Whether it keeps only one.
    fn is_single(&self) -> bool;

    fn insert(&mut self, new: Scored<T>);
}

impl<T: Scalar> Best<T> for Scored<T> {
    #[inline(always)]
    fn worst(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn is_single(&self) -> bool {
        true
    }

    #[inline(always)]
    fn insert(&mut self, new: Self) {
        if new.beats(self) {
            *self = new;
        }
    }
}

/// One type for any number, so that the search is compiled once.
pub(super) enum Several<'a, T> {
    /// Not empty. Places that no element has taken hold a sentinel at the greatest distance.
    Sorted(&'a mut [Scored<T>]),
    Unsorted(&'a mut Pool<T>),
}

impl<T: Scalar> Best<T> for Several<'_, T> {
    #[inline(always)]
    fn worst(&self) -> Scored<T> {
        match self {
            Self::Sorted(list) => list[list.len() - 1],
            Self::Unsorted(pool) => pool.worst,
        }
    }

    #[inline(always)]
    fn is_single(&self) -> bool {
        matches!(self, Self::Sorted([_]))
    }

    #[inline(always)]
    fn insert(&mut self, new: Scored<T>) {
        if !new.beats(&self.worst()) {
            return;
        }
        match self {
            Self::Sorted(list) => {
                let mut place = list.len() - 1;
                while place > 0 && new.beats(&list[place - 1]) {
                    list[place] = list[place - 1];
                    place -= 1;
                }
                list[place] = new;
            }
            Self::Unsorted(pool) => pool.push(new),
        }
    }
}

/// Elements in no order, which are cut back to the best `count` now and then. It grows with what is
/// found, since `count` may be far more.
pub(super) struct Pool<T> {
    kept: Vec<Scored<T>>,
    count: usize,
    worst: Scored<T>,
}

impl<T: Scalar> Pool<T> {
    pub fn new(count: usize, max_distance: T) -> Self {
        Self { kept: Vec::with_capacity(FIRST_ROOM), count, worst: Scored::bar(max_distance) }
    }

    pub fn into_sorted(mut self) -> Vec<Scored<T>> {
        if self.kept.len() > self.count {
            self.cut_back();
        }
        self.kept.sort_unstable_by_key(order);
        self.kept
    }

    #[inline]
    fn push(&mut self, new: Scored<T>) {
        self.kept.push(new);
        // The first cut gives the search a bound. Later ones wait until they pay for themselves.
        let spare = if self.worst.is_element() { self.count / 2 } else { 0 };
        if self.kept.len() >= self.count + spare {
            self.cut_back();
        }
    }

    #[inline(never)]
    fn cut_back(&mut self) {
        self.worst = *self.kept.select_nth_unstable_by_key(self.count - 1, order).1;
        self.kept.truncate(self.count);
    }
}

/// By distance and then id, as one number, which compares with no branch.
#[inline(always)]
fn order<T: Scalar>(found: &Scored<T>) -> u128 {
    u128::from(found.score.abs().into().to_bits()) << u32::BITS | u128::from(found.element.id)
}
