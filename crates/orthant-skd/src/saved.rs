//! Saving: the settings, and the elements in the order of their ids.

use alloc::vec::Vec;
use core::borrow::Borrow;

use orthant_geom::internal::saved::{
    Checksum, index_name, load, load_with_units, save, save_with_units,
};
use orthant_geom::{Scalar, Triangle};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::builder::Settings;
use crate::{Element, LazySkdTree, Parts, SkdTree, SkdTreeBuilder, SplitRule, Surface};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Parts", deny_unknown_fields)]
struct TreeParts<Held> {
    /// The one in force, so that candidates stay the same whatever the default becomes.
    epsilon: f64,
    /// Whether a refit works it out again.
    is_default_epsilon: bool,
    leaf_size: usize,
    split_rule: SplitRule,
    elements: Vec<Held>,
}

impl<Held> TreeParts<Held> {
    fn new(settings: Settings, epsilon: impl Scalar, elements: Vec<Held>) -> Self {
        let Settings { leaf_size, split_rule, .. } = settings;
        let is_default_epsilon = settings.epsilon.is_none();
        Self { epsilon: epsilon.into(), is_default_epsilon, leaf_size, split_rule, elements }
    }

    fn checksum<E: Element<T, D>, T: Scalar, const D: usize>(&self) -> Checksum
    where
        Held: Borrow<E>,
    {
        Checksum::of(&(
            self.epsilon,
            self.is_default_epsilon,
            self.leaf_size,
            self.split_rule as u8,
        ))
        .with_list(&self.elements, |held, sum| E::add_to_checksum(held.borrow(), sum))
    }

    fn builder<Tree>(&self, mixed_units: bool) -> SkdTreeBuilder<Tree> {
        let builder = SkdTreeBuilder::default().leaf_size(self.leaf_size).mixed_units(mixed_units);
        builder.split_rule(self.split_rule).epsilon(self.epsilon)
    }

    fn asked_epsilon(&self) -> Option<f64> {
        (!self.is_default_epsilon).then_some(self.epsilon)
    }
}

impl<E: Element<T, D>, T: Scalar, const D: usize> SkdTree<E, T, D> {
    fn save_as<S: Serializer>(&self, kind: &str, saver: S) -> Result<S::Ok, S::Error>
    where
        E: Serialize,
    {
        let elements = (0..).map_while(|id| self.get(id)).collect();
        let parts = TreeParts::new(self.settings, self.epsilon(), elements);
        let (name, checksum) = (index_name::<T>(kind, D), parts.checksum::<E, T, D>());
        save_with_units(&name, &parts, self.settings.mixed_units, checksum, saver)
    }

    fn load_as<'de, L: Deserializer<'de>>(kind: &str, loader: L) -> Result<Self, L::Error>
    where
        E: Deserialize<'de> + Clone + Send + Sync,
    {
        let (name, checksum) = (index_name::<T>(kind, D), TreeParts::<E>::checksum::<E, T, D>);
        let (parts, mixed_units) = load_with_units(&name, checksum, loader)?;
        let mut tree =
            parts.builder::<Self>(mixed_units).build(&parts.elements).map_err(de::Error::custom)?;
        tree.settings.epsilon = parts.asked_epsilon();
        Ok(tree)
    }
}

impl<E: Element<T, D> + Serialize, T: Scalar, const D: usize> Serialize for SkdTree<E, T, D> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        self.save_as("SkdTree", saver)
    }
}

impl<'de, E, T: Scalar, const D: usize> Deserialize<'de> for SkdTree<E, T, D>
where
    E: Element<T, D> + Deserialize<'de> + Clone + Send + Sync,
{
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        Self::load_as("SkdTree", loader)
    }
}

/// It is saved as an [`SkdTree`] is, and either loads what the other saved.
impl<E: Element<T, D> + Serialize, T: Scalar, const D: usize> Serialize for LazySkdTree<E, T, D> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let elements = self.iter().map(|(_, element)| element).collect();
        let parts = TreeParts::new(self.settings, self.epsilon(), elements);
        let (name, checksum) = (index_name::<T>("SkdTree", D), parts.checksum::<E, T, D>());
        save_with_units(&name, &parts, self.settings.mixed_units, checksum, saver)
    }
}

impl<'de, E, T: Scalar, const D: usize> Deserialize<'de> for LazySkdTree<E, T, D>
where
    E: Element<T, D> + Deserialize<'de> + Sync,
{
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        let (name, checksum) = (index_name::<T>("SkdTree", D), TreeParts::<E>::checksum::<E, T, D>);
        let (parts, mixed_units) = load_with_units(&name, checksum, loader)?;
        let (builder, asked) = (parts.builder::<Self>(mixed_units), parts.asked_epsilon());
        let mut tree = builder.build_from_vec(parts.elements).map_err(de::Error::custom)?;
        tree.settings.epsilon = asked;
        Ok(tree)
    }
}

impl<T: Scalar + Serialize> Serialize for Surface<T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        self.tree().save_as("Surface", saver)
    }
}

impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for Surface<T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        SkdTree::<Triangle<T, 3>, T, 3>::load_as("Surface", loader).map(Self::from)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Parts", deny_unknown_fields)]
struct Solids<List> {
    surfaces: List,
}

impl<T: Scalar + Serialize> Serialize for Parts<T> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let surfaces = self.surfaces();
        save(&index_name::<T>("Parts", 3), &Solids { surfaces }, sum_triangles(surfaces), saver)
    }
}

impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for Parts<T> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        let checksum = |solids: &Solids<Vec<Surface<T>>>| sum_triangles(&solids.surfaces);
        let Solids { surfaces } = load(&index_name::<T>("Parts", 3), checksum, loader)?;
        Self::new(surfaces).map_err(de::Error::custom)
    }
}

/// Each surface has a checksum of its own, but only this one shows that they have changed places.
fn sum_triangles<T: Scalar>(surfaces: &[Surface<T>]) -> Checksum {
    Checksum::default().with_list(surfaces, |surface, sum| {
        let triangles = (0..).map_while(|id| surface.tree().get(id));
        triangles.for_each(|triangle| triangle.add_to_checksum(sum));
    })
}
