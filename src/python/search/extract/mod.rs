//! From the files of one distribution to its entries. Only the scanner is used: nothing is
//! imported, and no type is inferred.
//!
//! `outline` notes what each file defines and imports, `lookup` follows names between the files,
//! `naming` picks the name that users know, and `entries` writes the result down.

mod conditions;
mod entries;
mod everyday;
mod lookup;
mod naming;
mod outline;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::card::Kind;

pub use entries::Audience;

/// The modules of one distribution. A module's source and its stub are merged.
pub struct Package {
    version: (u8, u8),
    modules: BTreeMap<String, Module>,
    definitions: Vec<Definition>,
    /// Docstrings that calls attach to compiled objects, by the object's dotted name.
    attached_texts: Vec<(String, Text)>,
    /// How often each name appears as code in a docstring.
    mentions: FxHashMap<String, u32>,
}

/// What some code imports.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Imports {
    pub modules: std::collections::BTreeSet<String>,
    /// `np` for `numpy`.
    pub aliases: BTreeMap<String, String>,
}

/// A place in `Package::definitions`.
type Id = usize;

#[derive(Default)]
struct Module {
    is_package: bool,
    text: Option<Text>,
    names: BTreeMap<String, Binding>,
    /// The modules of `from … import *`.
    stars: Vec<String>,
    /// The names that are written in `__all__`.
    listed: std::collections::BTreeSet<String>,
    /// Whether `__all__` also gets names that are not written out.
    lists_more: bool,
    /// Whether `__all__` is made from `dir()`, so that it has what the module imports too.
    lists_everything: bool,
}

/// A name may have both: a stub defines what the source imports from a compiled module.
#[derive(Clone, Default)]
struct Binding {
    definition: Option<Id>,
    /// Absolute dotted names.
    imports: Vec<String>,
    /// Whether the import is written as a re-export: `import a as a`, or a star in a stub.
    is_reexport: bool,
}

#[derive(Default)]
struct Definition {
    module: String,
    name: String,
    kind: Kind,
    text: Option<Text>,
    is_deprecated: bool,
    /// As they are written.
    bases: Vec<String>,
    members: BTreeMap<String, Id>,
    link: Option<(Link, String)>,
}

/// How a definition relates to a dotted name that is written in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    /// `shuffle = _inst.shuffle`
    Alias,
    /// `environ: _Environ`, or `_inst = Random()`
    Instance,
    /// `str = Accessor("str", StringMethods)`
    Accessor,
    /// `@copy_docstring(Figure.savefig)`
    TextFrom,
}

/// The start of a docstring.
#[derive(Clone)]
struct Text {
    opening: String,
    whole_length: usize,
}

impl Package {
    pub fn new(version: (u8, u8)) -> Self {
        Self {
            version,
            modules: BTreeMap::new(),
            definitions: Vec::new(),
            attached_texts: Vec::new(),
            mentions: FxHashMap::default(),
        }
    }
}
