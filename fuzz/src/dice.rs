//! Choices, made by the fuzzer's bytes or by a generator that they seed.

use std::array;

use fastrand::Rng;
use orthant_geom::VectorLevel;

/// A source of choices. Once the bytes run out it always makes the first, which is the plainest.
#[derive(Debug)]
pub struct Dice<'a>(Source<'a>);

#[derive(Debug)]
enum Source<'a> {
    Bytes(&'a [u8]),
    Seeded(Rng),
}

impl<'a> Dice<'a> {
    /// Dice that spend these bytes.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Source::Bytes(bytes))
    }

    /// Dice that never run out, for the price of two bytes.
    pub fn seeded(&mut self) -> Dice<'static> {
        Dice(Source::Seeded(Rng::with_seed(u16::from_le_bytes(self.bytes()).into())))
    }

    /// Whether the bytes have run out.
    pub fn is_spent(&self) -> bool {
        matches!(self.0, Source::Bytes([]))
    }

    /// Any byte.
    pub fn byte(&mut self) -> u8 {
        match &mut self.0 {
            Source::Bytes(bytes) => bytes.split_off_first().copied().unwrap_or(0),
            Source::Seeded(rng) => rng.u8(..),
        }
    }

    /// Any bytes.
    pub fn bytes<const N: usize>(&mut self) -> [u8; N] {
        array::from_fn(|_| self.byte())
    }

    /// A number below `end`, which is from 1 to 2¹⁶.
    pub fn below(&mut self, end: usize) -> usize {
        let roll = if end <= 256 { self.byte().into() } else { u16::from_le_bytes(self.bytes()) };
        usize::from(roll) % end
    }

    /// A number from `-reach` to `reach`.
    pub fn within(&mut self, reach: usize) -> i32 {
        let roll = self.below(2 * reach + 1) as i32;
        if roll % 2 == 0 { -roll / 2 } else { roll / 2 + 1 }
    }

    /// A number up to `most`, as likely to be in one octave as in another.
    pub fn count(&mut self, most: usize) -> usize {
        let octave = self.below(most.max(1).ilog2() as usize + 1);
        self.below((2 << octave).min(most) + 1)
    }

    /// True `odds` times in 256.
    pub fn chance(&mut self, odds: u8) -> bool {
        odds > 0 && !self.byte() < odds
    }

    /// One of the options, of which there must be some.
    pub fn pick<A: Copy>(&mut self, options: &[A]) -> A {
        options[self.below(options.len())]
    }

    /// One of the items, if there are any.
    pub fn pick_any<A: Copy>(&mut self, items: &[A]) -> Option<A> {
        (!items.is_empty()).then(|| self.pick(items))
    }

    /// One of this processor's levels.
    pub fn vector_level(&mut self) -> VectorLevel {
        self.pick(&VectorLevel::available())
    }

    /// A quadtree's bucket size: mostly small, so that few points make a deep tree.
    pub fn bucket_size(&mut self) -> usize {
        self.pick(&[1, 2, 3, 4, 7, 8, 9, 16, 17, 33, 64, 65, 192, 256, 1000, usize::MAX])
    }
}
