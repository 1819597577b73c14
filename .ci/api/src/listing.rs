//! The lines of an API, as a set: neither their order nor their file means anything.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::path::Path;

use anyhow::{Context, Result};
use rustdoc_types::{Crate, ItemEnum};

use crate::defaults;
use crate::paths::{Paths, crate_name};

/// Auto traits that a stable compiler lets no program name.
const UNSTABLE_TRAITS: [&str; 2] = ["core::marker::Freeze", "core::marker::UnsafeUnpin"];
const INDENT: &str = "  ";
/// What starts a line that gives a public path, and what comes before its canonical path.
const PATH: [&str; 2] = ["path ", " = "];

/// Each line, with its members if it is an `impl`. They stay together, as its bounds are theirs.
#[derive(Default)]
pub struct Listing(BTreeMap<String, BTreeSet<String>>);

impl Listing {
    /// That of the crate whose JSON is in `file`.
    pub fn of(file: &Path, documented: &Crate, paths: &Paths) -> Result<Self> {
        let api = public_api::Builder::from_rustdoc_json(file).omit_blanket_impls(true).build();
        let api = api.context("does `public-api` suit this rustdoc?")?;
        let (mut listing, mut impls) = (Self::default(), HashMap::new());
        for item in api.items() {
            let line = paths.canonical(&item.to_string());
            match documented.index.get(&item.id()).map(|item| &item.inner) {
                // The paths say all that there is to say of these.
                Some(ItemEnum::Use(_) | ItemEnum::Module(_)) => continue,
                Some(ItemEnum::Impl(_)) => _ = impls.insert(item.id(), line.clone()),
                _ => {}
            }
            match item.parent_id().and_then(|parent| impls.get(&parent)) {
                Some(header) => _ = listing.line(header.clone()).insert(line),
                None => _ = listing.line(line),
            }
        }
        listing.0.retain(|line, _| !UNSTABLE_TRAITS.iter().any(|name| line.contains(name)));
        let public = paths.starting_in(crate_name(documented));
        let public = public.map(|(path, canonical)| [PATH[0], path, PATH[1], canonical].concat());
        public.chain(defaults::lines(documented, paths)).for_each(|line| _ = listing.line(line));
        Ok(listing)
    }

    pub fn parse(text: &str) -> Self {
        let (mut listing, mut header) = (Self::default(), "");
        for line in text.lines() {
            match line.strip_prefix(INDENT) {
                Some(member) => _ = listing.line(header.to_owned()).insert(member.to_owned()),
                None => (header, _) = (line, listing.line(line.to_owned())),
            }
        }
        listing
    }

    pub fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(line, members)| self.line(line).extend(members));
    }

    /// What `other` lacks. A member comes with its `impl`.
    pub fn without(&self, other: &Self) -> Self {
        let lacking = self.0.iter().filter_map(|(line, members)| match other.0.get(line) {
            Some(theirs) if members.is_subset(theirs) => None,
            Some(theirs) => Some((line.clone(), members - theirs)),
            None => Some((line.clone(), members.clone())),
        });
        Self(lacking.collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn canonical_paths(&self) -> BTreeSet<&str> {
        let paths =
            self.0.keys().filter_map(|line| line.strip_prefix(PATH[0])?.split_once(PATH[1]));
        paths.map(|(_, canonical)| canonical).collect()
    }

    /// Adds a line if it is new, and gives its members.
    fn line(&mut self, line: String) -> &mut BTreeSet<String> {
        self.0.entry(line).or_default()
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (line, members) in &self.0 {
            writeln!(f, "{line}")?;
            members.iter().try_for_each(|member| writeln!(f, "{INDENT}{member}"))?;
        }
        Ok(())
    }
}
