//! The open databases of one search, seen as one index.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::corpus::{About, Source};
use super::entry::{Entry, Signals, first_part, last_part, split_name};
use super::extract::Imports;
use super::rank;
use super::store::{Field, Id, Store};
use super::words;

/// How many classes are searched for an inherited member.
const MAX_ANCESTORS: usize = 64;
/// How many symbols of one last name are read to find a full name.
const MAX_NAMESAKES: usize = 100;

#[derive(Default)]
pub struct Index {
    stores: Vec<Store>,
    /// By store and unit.
    units: FxHashMap<(usize, i64), Weighed>,
    /// What the project and the document import.
    pub imports: Imports,
}

struct Weighed {
    about: About,
    /// What each of its symbols gets.
    points: f32,
    is_imported: bool,
}

/// A symbol in one of the stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    store: usize,
    pub id: Id,
}

impl Index {
    pub fn add(&mut self, store: Store) -> Result<()> {
        for (id, mut about) in store.units()? {
            let Imports { modules, aliases } = std::mem::take(&mut about.imports);
            self.imports.modules.extend(modules);
            self.imports.aliases.extend(aliases);
            self.units.insert(
                (self.stores.len(), id),
                Weighed { about, points: 0.0, is_imported: false },
            );
        }
        self.stores.push(store);
        Ok(())
    }

    /// Call this once all stores are added. `known` are the import names of well-known libraries.
    pub fn weigh_units(&mut self, document: Imports, known: &BTreeSet<String>) {
        self.imports.modules.extend(document.modules);
        self.imports.aliases.extend(document.aliases);
        for Weighed { about, points, is_imported } in self.units.values_mut() {
            let is_in =
                |names: &BTreeSet<_>| about.import_names.iter().any(|it| names.contains(it));
            *points = rank::library_points(about, is_in(known));
            *is_imported = about.source == Source::Workspace || is_in(&self.imports.modules);
        }
    }

    pub fn units(&self) -> impl Iterator<Item = &About> {
        self.units.values().map(|unit| &unit.about)
    }

    pub fn about(&self, key: Key) -> Option<&About> {
        self.unit(key).map(|unit| &unit.about)
    }

    /// The import names among some words, of packages that are well known, asked for or imported.
    /// A mere dependency called `text` or `path` is not what the word means.
    pub fn packages_named<'a>(&self, words: impl Iterator<Item = &'a str>) -> Vec<String> {
        let words: Vec<_> = words.collect();
        let is_meant = |unit: &&Weighed| {
            unit.about.source == Source::Installed && (unit.points > 0.0 || unit.is_imported)
        };
        let names = self.units.values().filter(is_meant).flat_map(|unit| &unit.about.import_names);
        let is_named = |name: &&String| {
            let name = name.to_lowercase();
            [&name, name.trim_end_matches(char::is_numeric)].iter().any(|it| words.contains(it))
        };
        names.filter(is_named).cloned().collect()
    }

    /// How likely a symbol is to be wanted, as far as its id tells.
    pub fn prior(&self, key: Key) -> f32 {
        self.unit(key).map_or(0.0, |unit| unit.points) + rank::symbol_points(key.id.signals())
    }

    /// Whether the symbol is the project's own, or of a package that it imports.
    pub fn is_imported(&self, key: Key) -> bool {
        self.unit(key).is_some_and(|unit| unit.is_imported)
    }

    /// The standard library is one unit, so whether a module of it is imported takes the name.
    /// Builtins, which alone have the highest fame there, are at hand in any project.
    pub fn is_imported_standard(&self, key: Key, name: &str) -> bool {
        let modules = &self.imports.modules;
        let is_builtin = key.id.signals().holder_fame == Signals::MAX_FAME;
        self.about(key).is_some_and(|about| about.source == Source::StandardLibrary)
            && (modules.contains(first_part(name)) || !modules.is_empty() && is_builtin)
    }

    pub fn entry(&self, key: Key) -> Result<Entry> {
        self.stores[key.store].entry(key.id)
    }

    pub fn with_word(&self, field: Field, stem: &str, mut visit: impl FnMut(Key)) -> Result<()> {
        self.each(|store, own| own.with_word(field, stem, |id| visit(Key { store, id })))
    }

    pub fn with_key(&self, key: &str) -> Result<Vec<Key>> {
        let mut keys = Vec::new();
        self.each(|store, own| own.with_key(key, |id| keys.push(Key { store, id })))?;
        keys.sort_by(|one, other| self.prior(*other).total_cmp(&self.prior(*one)));
        Ok(keys)
    }

    pub fn with_key_starting(&self, start: &str, mut visit: impl FnMut(&str, Key)) -> Result<()> {
        self.each(|store, own| {
            own.with_key_starting(start, |key, id| visit(key, Key { store, id }))
        })
    }

    pub fn stems_starting(&self, start: &str) -> Result<BTreeMap<String, i64>> {
        let mut counts = BTreeMap::new();
        for store in &self.stores {
            for (stem, count) in store.stems_starting(start)? {
                *counts.entry(stem).or_default() += count;
            }
        }
        Ok(counts)
    }

    /// The symbol that has this full name.
    pub fn named(&self, name: &str) -> Result<Option<(Key, Entry)>> {
        for key in self.with_key(&words::fold(last_part(name)))?.into_iter().take(MAX_NAMESAKES) {
            let entry = self.entry(key)?;
            if entry.names().any(|own| own == name) {
                return Ok(Some((key, entry)));
            }
        }
        Ok(None)
    }

    /// A symbol's full names, with those that it has through the other names of its class.
    pub fn names_of(&self, name: &str) -> Result<Vec<String>> {
        let (holder, last) = split_name(name);
        let mut names = vec![name.to_owned()];
        names.extend(self.named(name)?.into_iter().flat_map(|(_, entry)| entry.aliases));
        let holders = self.named(holder)?.into_iter().flat_map(|(_, entry)| entry.aliases);
        names.extend(holders.map(|holder| format!("{holder}.{last}")));
        Ok(names)
    }

    /// A class's members by their folded names, inherited ones included.
    pub fn members(&self, key: Key, class: &Entry) -> Result<Vec<(String, Key)>> {
        let (mut members, mut overridden) = (Vec::new(), FxHashSet::default());
        let (mut waiting, mut seen) = (vec![(key, class.clone())], FxHashSet::default());
        while let Some((key, class)) = waiting.pop().filter(|_| seen.len() < MAX_ANCESTORS) {
            let own = self.stores[key.store].members(key.id, class.members)?.into_iter();
            let own: Vec<_> = own.filter(|(name, _)| !overridden.contains(name)).collect();
            overridden.extend(own.iter().map(|(name, _)| name.clone()));
            members.extend(own.into_iter().map(|(name, id)| (name, Key { id, ..key })));
            for base in class.bases.into_iter().rev().filter(|base| seen.insert(base.clone())) {
                waiting.extend(self.named(&base)?);
            }
        }
        Ok(members)
    }

    fn unit(&self, key: Key) -> Option<&Weighed> {
        self.units.get(&(key.store, key.id.unit()))
    }

    fn each(&self, mut visit: impl FnMut(usize, &Store) -> Result<()>) -> Result<()> {
        self.stores.iter().enumerate().try_for_each(|(number, store)| visit(number, store))
    }
}
