//! Where a polynomial curve is in a set given by the signs of polynomials, in exact arithmetic, by
//! Sturm's theorem. It shares neither code nor method with the library.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Sub};

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};

/// Roots are placed on a grid of 2 to this power steps from 0 to 1.
const BITS: usize = 44;

/// Coefficients from the constant up, the last not zero.
#[derive(Clone, Debug)]
pub struct Poly(Vec<BigInt>);

impl Poly {
    fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn constant(value: i32) -> Self {
        Self::new(vec![value.into()])
    }

    pub fn t() -> Self {
        Self::new(vec![0.into(), 1.into()])
    }

    /// The Bézier function of `t` with these control values.
    pub fn bezier(controls: &[Self], t: &Self) -> Self {
        let step = |pair: &[Self]| &pair[0] + &(&(&pair[1] - &pair[0]) * t);
        match controls {
            [only] => only.clone(),
            _ => Self::bezier(&controls.windows(2).map(step).collect::<Vec<_>>(), t),
        }
    }

    /// At so many half steps of the grid.
    fn sign(&self, half_steps: i64) -> i32 {
        let terms = self.0.iter().rev().enumerate();
        let sum =
            terms.fold(BigInt::zero(), |sum, (i, c)| sum * half_steps + (c << (i * (BITS + 1))));
        i32::from(sum.sign() == Sign::Plus) - i32::from(sum.sign() == Sign::Minus)
    }

    /// Positive multiples of the quotient and the remainder.
    fn divide(&self, divisor: &Self) -> [Self; 2] {
        let lead = divisor.0.last().expect("the divisor is not zero");
        let (mut quotient, mut rest, scale) =
            (Self(Vec::new()), self.clone(), Self(vec![lead.abs()]));
        while let Some(shift) = rest.0.len().checked_sub(divisor.0.len()) {
            let mut term = Self(vec![BigInt::zero(); shift]);
            term.0.push(rest.0.last().unwrap() * lead.signum());
            (quotient, rest) =
                (&(&quotient * &scale) + &term, &(&rest * &scale) - &(&term * divisor));
        }
        [quotient, rest].map(|poly| {
            let content = poly.0.iter().fold(BigInt::zero(), |content, c| gcd(content, c.abs()));
            Self(poly.0.iter().map(|c| c / &content).collect())
        })
    }

    /// The first step of the grid at or after each root from 0 to 1, and the highest multiplicity.
    fn roots(&self) -> (Vec<i64>, usize) {
        if self.0.len() < 2 {
            return (Vec::new(), 0);
        }
        let derivative = Self::new(self.0.iter().enumerate().skip(1).map(|(i, c)| c * i).collect());
        let mut chain = vec![self.clone(), derivative];
        while let [.., a, b] = &chain[..]
            && let [_, rest] = a.divide(b)
            && !rest.0.is_empty()
        {
            chain.push(&Self::constant(0) - &rest);
        }
        let common = chain.last().unwrap();
        let chain: Vec<Self> = chain.iter().map(|link| link.divide(common)[0].clone()).collect();
        let changes = |step: i64| {
            let signs: Vec<i32> =
                chain.iter().map(|p| p.sign(2 * step)).filter(|&s| s != 0).collect();
            (step, signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
        };
        let (mut roots, mut pending) = (Vec::new(), vec![(changes(-1), changes(1 << BITS))]);
        while let Some((low, high)) = pending.pop() {
            if low.1 > high.1 && high.0 - low.0 == 1 {
                roots.push(high.0);
            } else if low.1 > high.1 {
                let middle = changes((low.0 + high.0) / 2);
                pending.extend([(low, middle), (middle, high)]);
            }
        }
        let order = if roots.is_empty() { 0 } else { 1 + common.roots().1 };
        (roots, order)
    }
}

fn gcd(mut a: BigInt, mut b: BigInt) -> BigInt {
    while !b.is_zero() {
        (b, a) = (a % &b, b);
    }
    a
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        let term = |poly: &Poly, i: usize| poly.0.get(i).cloned().unwrap_or_default();
        Poly::new(
            (0..self.0.len().max(other.0.len())).map(|i| term(self, i) + term(other, i)).collect(),
        )
    }
}

impl Sub for &Poly {
    type Output = Poly;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "it adds the negation")]
    fn sub(self, other: Self) -> Poly {
        self + &Poly(other.0.iter().map(|c| -c).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "a convolution is sums")]
    fn mul(self, other: Self) -> Poly {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            other.0.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        Poly::new(product)
    }
}

pub struct Solution {
    pub intervals: Vec<[f64; 2]>,
    /// The highest multiplicity of any root.
    pub order: usize,
}

/// The intervals of `t`, from 0 to 1, in which the signs of the polynomials pass a test.
pub fn solve(polys: &[Poly], holds: impl Fn(&[i32]) -> bool) -> Solution {
    let mut order = 0;
    let mut events = BTreeMap::from([(0, BTreeSet::new()), (1 << BITS, BTreeSet::new())]);
    for (index, poly) in polys.iter().enumerate() {
        let (roots, multiplicity) = poly.roots();
        order = order.max(multiplicity);
        roots.into_iter().for_each(|root| _ = events.entry(root).or_default().insert(index));
    }
    let holds_at = |half_steps: i64, zeros: &BTreeSet<usize>| {
        let sign =
            |(i, poly): (usize, &Poly)| if zeros.contains(&i) { 0 } else { poly.sign(half_steps) };
        holds(&polys.iter().enumerate().map(sign).collect::<Vec<_>>())
    };
    let (mut intervals, mut previous) = (Vec::<[f64; 2]>::new(), None);
    for (&step, zeros) in &events {
        let t = step as f64 / (1_i64 << BITS) as f64;
        if previous.replace(step).is_some_and(|before| holds_at(before + step, &BTreeSet::new())) {
            intervals.last_mut().expect("the set is closed")[1] = t;
        } else if holds_at(2 * step, zeros) {
            intervals.push([t, t]);
        }
    }
    Solution { intervals, order }
}
