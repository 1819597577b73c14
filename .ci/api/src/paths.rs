//! Every public path to each item, through the re-exports of all the crates.
//!
//! Rustdoc spells an item of another crate by where it is defined, which changes when it moves. So
//! each item gets one *canonical* path, which it keeps for as long as that path leads to it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rustdoc_types::{Crate, Id, ItemEnum, ItemKind};

/// Where an item is defined. A function and a module may have one path.
type Definition = (String, ItemKind);

pub struct Paths {
    /// The canonical path for each public path.
    public: BTreeMap<String, String>,
    /// The same for the paths at which items are defined, which may be private.
    defined: HashMap<String, String>,
}

pub fn crate_name(documented: &Crate) -> &str {
    documented.index[&documented.root].name.as_deref().unwrap_or_default()
}

impl Paths {
    /// `earlier` are the paths that have been canonical so far.
    pub fn new(crates: &[Crate], earlier: &BTreeSet<&str>) -> Self {
        let mut walk = Walk { crates, reached: HashMap::new(), open: Vec::new() };
        for documented in crates {
            walk.item(documented, documented.root, crate_name(documented));
        }
        let mut paths = Self { public: BTreeMap::new(), defined: HashMap::new() };
        for ((definition, _), public) in walk.reached {
            let rank = |&path: &&String| {
                let is_elsewhere = first_segment(path) != first_segment(&definition);
                (!earlier.contains(path.as_str()), is_elsewhere, path.len())
            };
            let Some(canonical) = public.iter().min_by_key(rank).cloned() else { continue };
            paths.public.extend(public.into_iter().map(|path| (path, canonical.clone())));
            paths.defined.insert(definition, canonical);
        }
        paths
    }

    /// Each public path that starts in a crate, with its canonical path.
    pub fn starting_in(&self, name: &str) -> impl Iterator<Item = (&String, &String)> {
        self.public.iter().filter(move |(path, _)| first_segment(path) == name)
    }

    /// The line with every path in it made canonical.
    pub fn canonical(&self, line: &str) -> String {
        let is_in_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
        let words = line.split_inclusive(|letter| !is_in_path(letter));
        words
            .map(|word| self.canonical_start(word, word.trim_end_matches(|it| !is_in_path(it))))
            .collect()
    }

    /// A word with the longest start of `path` that names an item replaced. The rest is a member.
    fn canonical_start(&self, word: &str, path: &str) -> String {
        match (self.public.get(path).or(self.defined.get(path)), path.rsplit_once(':')) {
            (Some(canonical), _) => format!("{canonical}{}", &word[path.len()..]),
            (None, Some((start, _))) => self.canonical_start(word, start),
            (None, None) => word.to_owned(),
        }
    }
}

fn first_segment(path: &str) -> &str {
    path.split(':').next().unwrap_or(path)
}

struct Walk<'a> {
    crates: &'a [Crate],
    reached: HashMap<Definition, BTreeSet<String>>,
    /// The modules that the walk is in, since one may re-export its parent.
    open: Vec<Definition>,
}

impl<'a> Walk<'a> {
    /// Notes that `path` leads to an item, and goes on into it if it is a module.
    fn item(&mut self, within: &'a Crate, id: Id, path: &str) {
        if let Some(definition) = definition(within, id) {
            self.reached.entry(definition.clone()).or_default().insert(path.to_owned());
            self.members(definition, path);
        }
    }

    /// Goes to the items of a module that `path` leads to.
    fn members(&mut self, module: Definition, path: &str) {
        let Some((home, ids)) = self.items_of(&module).filter(|_| !self.open.contains(&module))
        else {
            return;
        };
        self.open.push(module);
        for member in ids.iter().filter_map(|id| home.index.get(id)) {
            match (&member.inner, &member.name) {
                (ItemEnum::Use(import), _) if import.is_glob => {
                    let source = import.id.and_then(|id| definition(home, id));
                    source.into_iter().for_each(|source| self.members(source, path));
                }
                (ItemEnum::Use(import), _) => {
                    let path = format!("{path}::{}", import.name);
                    import.id.into_iter().for_each(|id| self.item(home, id, &path));
                }
                (_, Some(name)) => self.item(home, member.id, &format!("{path}::{name}")),
                (_, None) => {}
            }
        }
        self.open.pop();
    }

    /// `None` unless it is a module of one of the crates.
    fn items_of(&self, module: &Definition) -> Option<(&'a Crate, &'a [Id])> {
        let home = self.crates.iter().find(|it| crate_name(it) == first_segment(&module.0))?;
        home.index.values().find_map(|item| match &item.inner {
            ItemEnum::Module(it) if definition(home, item.id).as_ref() == Some(module) => {
                Some((home, &it.items[..]))
            }
            _ => None,
        })
    }
}

fn definition(within: &Crate, id: Id) -> Option<Definition> {
    within.paths.get(&id).map(|summary| (summary.path.join("::"), summary.kind))
}
