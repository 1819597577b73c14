//! The settings of both trees.

use core::fmt;
use core::marker::PhantomData;

use orthant_geom::{Cause, Error, Item, Scalar, VectorLevel};
use smallvec::SmallVec;

use crate::geometry::{Coords, Extent};
use crate::node::{LANES, MAX_ELEMENTS};
use crate::{Element, split};

/// The default ε, in roundings of a typical coordinate. More would forgive longer computations, and
/// blur small models far from zero.
const DEFAULT_ROUNDINGS: f64 = 8.0;
/// How many elements are asked what a typical coordinate is.
const SAMPLE: usize = 31;

/// How a node's elements are divided. It changes the speed of queries, and no answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SplitRule {
    /// At the median of the elements' centres, along the axis on which those spread most. All
    /// leaves are at the same depth.
    #[default]
    Median,
    /// Where the halves' boxes have the least surface area for the elements that they hold. It
    /// builds more slowly, and pays with rays among elements of very different sizes.
    SurfaceArea,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub epsilon: Option<f64>,
    pub leaf_size: usize,
    pub mixed_units: bool,
    pub split_rule: SplitRule,
    pub vector_level: VectorLevel,
}

impl Settings {
    /// The ε that was asked for, or else the default for these elements.
    pub fn epsilon_for<T: Scalar, const D: usize>(&self, elements: &[impl Element<T, D>]) -> T {
        T::from_f64(self.epsilon.or(self.mixed_units.then_some(0.0)).unwrap_or_else(|| {
            let sample = elements.iter().step_by(elements.len().div_ceil(SAMPLE).max(1));
            let mut magnitudes: SmallVec<[f64; SAMPLE]> =
                sample.map(|element| Extent::of(&element.bounds()).magnitude()).collect();
            magnitudes.sort_unstable_by(f64::total_cmp);
            let typical = magnitudes.get(magnitudes.len() / 2).copied().unwrap_or(0.0);
            // `min` also stops a NaN, from an element whose box has changed since it was checked.
            typical.min(T::MAX_COORDINATE.into()) * T::epsilon().into() * DEFAULT_ROUNDINGS
        }))
    }

    /// What a length along each axis counts for, when these elements are divided.
    pub fn weights_for<T: Scalar, const D: usize>(
        &self,
        elements: &[impl Element<T, D>],
    ) -> Coords<D> {
        if self.mixed_units { split::weights(elements) } else { [1.0; D] }
    }
}

/// Makes a tree with settings other than the defaults. None of them changes a final answer, and
/// only ε changes the candidates.
///
/// ```
/// use orthant_skd::{SkdTree, SplitRule};
///
/// let builder = SkdTree::builder().epsilon(0.5).split_rule(SplitRule::SurfaceArea);
/// let tree = builder.build([[0.0, 0.0], [3.0, 3.0]])?;
/// assert_eq!(tree.candidates(&[0.5, 0.5]).collect::<Vec<_>>(), [0]);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[must_use]
pub struct SkdTreeBuilder<Tree> {
    settings: Settings,
    tree: PhantomData<fn() -> Tree>,
}

impl<Tree> SkdTreeBuilder<Tree> {
    /// How far a safety box reaches beyond its element's box on every side. Set it to the tolerance
    /// of your geometry, to have candidates that allow for it.
    ///
    /// The default is 8 machine epsilons of a typical element's largest coordinate. Final answers
    /// among built-in shapes need none, and do not pay for it. With an element or a query of your
    /// own, everything within ε is tested, so that your tests may round. If they do not, 0 is faster
    /// where coordinates have few digits to spare.
    ///
    /// `build` refuses NaN, a negative value and one above [`Scalar::MAX_COORDINATE`].
    pub fn epsilon(mut self, epsilon: impl Into<f64>) -> Self {
        self.settings.epsilon = Some(epsilon.into());
        self
    }

    /// The most elements in a leaf, from 1 to 8. The default, 8, is the fastest and the smallest.
    pub fn leaf_size(mut self, elements: usize) -> Self {
        self.settings.leaf_size = elements;
        self
    }

    /// Whether the axes are in different units, such as seconds and degrees. Nodes are then divided
    /// as if the elements spread equally far along each, which suits windows that are narrow on any
    /// axis. Distances stay Euclidean, and take longer to search by. No one length suits every axis,
    /// so the default ε becomes 0.
    pub fn mixed_units(mut self, are_mixed: bool) -> Self {
        self.settings.mixed_units = are_mixed;
        self
    }

    /// How nodes are divided. The default is [`SplitRule::Median`].
    pub fn split_rule(mut self, rule: SplitRule) -> Self {
        self.settings.split_rule = rule;
        self
    }

    /// The vector instructions to use. The default is the best that the processor has.
    pub fn vector_level(mut self, level: VectorLevel) -> Self {
        self.settings.vector_level = level;
        self
    }

    /// The settings, if they suit a tree of `len` elements.
    pub(crate) fn checked<T: Scalar>(self, len: usize) -> Result<Settings, Error> {
        let refuse =
            |name, expected| Err(Error::new(Item::Setting(name), Cause::OutOfRange { expected }));
        let Settings { epsilon, leaf_size, .. } = self.settings;
        if !(0.0..=T::MAX_COORDINATE.into()).contains(&epsilon.unwrap_or(0.0)) {
            return refuse("epsilon", "from 0 to the largest supported coordinate");
        }
        if !(1..=LANES).contains(&leaf_size) {
            return refuse("leaf_size", "from 1 to 8");
        }
        if len > MAX_ELEMENTS {
            return Err(Error::new(Item::Input, Cause::TooMany { limit: MAX_ELEMENTS }));
        }
        Ok(self.settings)
    }
}

impl Default for Settings {
    fn default() -> Self {
        let (split_rule, vector_level) = (SplitRule::default(), VectorLevel::best());
        Self { epsilon: None, leaf_size: LANES, mixed_units: false, split_rule, vector_level }
    }
}

impl<Tree> Default for SkdTreeBuilder<Tree> {
    fn default() -> Self {
        Self { settings: Settings::default(), tree: PhantomData }
    }
}

impl<Tree> Clone for SkdTreeBuilder<Tree> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Tree> Copy for SkdTreeBuilder<Tree> {}

impl<Tree> fmt::Debug for SkdTreeBuilder<Tree> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SkdTreeBuilder").field(&self.settings).finish()
    }
}
