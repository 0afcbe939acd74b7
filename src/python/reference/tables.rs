//! The map's files, and how an entry is found in them without reading the others.

use memchr::memmem;

use super::Entry;
use crate::card::Kind;

/// What stands before each entry's key.
const MARK: &str = "\n== ";

macro_rules! table {
    ($kind:ident: $($file:literal),+) => {
        Table {
            kind: Kind::$kind,
            files: &[$(crate::embedded!("python/reference/", $file, ".txt")),+],
        }
    };
}

/// All that can be named on its own. Keywords come first, as they are asked for most.
pub static SYNTAX: [&Table; 4] = [&KEYWORDS, &CONSTANTS, &SYMBOLS, &LITERALS];
pub static SPECIAL_MEMBERS: [&Table; 2] = [&METHODS, &ATTRIBUTES];

pub static CONSTANTS: Table = table!(Constant: "constants");
pub static BUILTINS: Table = table!(Function: "builtins/functions", "builtins/types");
static KEYWORDS: Table =
    table!(Keyword: "keywords/control_flow", "keywords/definitions", "keywords/expressions");
static SYMBOLS: Table = table!(Operator:
    "symbols/operators", "symbols/delimiters", "symbols/stars", "symbols/augmented_assignments");
static LITERALS: Table = table!(Literal: "literals");
static METHODS: Table = table!(Method:
    "special/objects", "special/protocols", "special/numbers",
    "special/arithmetic", "special/bitwise", "special/library");
static ATTRIBUTES: Table = table!(Attribute: "special/attributes");

/// The entries of one kind.
pub struct Table {
    kind: Kind,
    files: &'static [&'static str],
}

impl Table {
    pub fn find(&self, key: &str) -> Option<Entry> {
        let heading = format!("{MARK}{key}\n");
        let finder = memmem::Finder::new(&heading);
        let found = self.files.iter().find_map(|file| {
            let rest = file.get(finder.find(file.as_bytes())? + MARK.len()..)?;
            Entry::new(self.kind, rest.split(MARK).next()?)
        });
        found.filter(|entry| entry.key == key)
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.files
            .iter()
            .flat_map(|file| file.split(MARK).skip(1))
            .filter_map(|text| Entry::new(self.kind, text))
    }
}
