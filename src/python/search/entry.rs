//! One symbol as the index holds it.

use serde::{Deserialize, Serialize};

use crate::card::Kind;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The name that users import, such as `pandas.DataFrame.merge`.
    pub name: String,
    /// Its other full names, which all have the same last part.
    pub aliases: Vec<String>,
    pub signals: Signals,
    pub summary: String,
    /// What follows the summary. It is searched, and never shown.
    pub description: String,
    /// The classes whose members it has too: a class's bases, or a variable's class.
    pub bases: Vec<String>,
    /// How many of the entries right after this one are its members.
    pub members: u32,
    /// The symbol of another distribution that this name offers, as `fastapi` does `Request`.
    pub origin: Option<String>,
}

/// What tells how likely a symbol is to be wanted, whatever the query.
///
/// They are packed into the low bits of the row's id. So a list of ids, which is all that a
/// lookup of a word gives, can be ranked without reading any row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "i64", into = "i64")]
pub struct Signals {
    pub kind: Kind,
    pub exposure: Exposure,
    /// How many modules deep its name is, less one. At most 3.
    pub depth: u8,
    /// How often its library's documentation mentions it, on a scale from 0 to 7.
    pub fame: u8,
    /// The same of its class or module.
    pub holder_fame: u8,
    /// The length of its docstring, on a scale from 0 to 3.
    pub text: u8,
    /// Whether it is among the names that programs use most.
    pub is_everyday: bool,
}

/// How much a library offers a symbol to its users.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exposure {
    /// A part of its name starts with an underscore.
    Private,
    /// Left out of `__all__`, or deprecated.
    Unlisted,
    #[default]
    Public,
    /// In `__all__`, imported by a package, or near the top of its package.
    Exported,
}

const EXPOSURES: [Exposure; 4] =
    [Exposure::Private, Exposure::Unlisted, Exposure::Public, Exposure::Exported];

const KINDS: [Kind; 11] = [
    Kind::Variable,
    Kind::Module,
    Kind::Class,
    Kind::Function,
    Kind::Method,
    Kind::Property,
    Kind::Attribute,
    Kind::Constant,
    Kind::Keyword,
    Kind::Operator,
    Kind::Literal,
];

impl Signals {
    pub const BITS: u32 = 17;
    pub const MAX_FAME: u8 = 7;
}

impl From<Signals> for i64 {
    fn from(signals: Signals) -> Self {
        let kind = KINDS.iter().position(|kind| *kind == signals.kind).unwrap_or_default();
        kind as i64
            | (signals.exposure as i64) << 4
            | i64::from(signals.depth.min(3)) << 6
            | i64::from(signals.fame.min(Signals::MAX_FAME)) << 8
            | i64::from(signals.holder_fame.min(Signals::MAX_FAME)) << 11
            | i64::from(signals.text.min(3)) << 14
            | i64::from(signals.is_everyday) << 16
    }
}

impl From<i64> for Signals {
    fn from(bits: i64) -> Self {
        let field = |start: u32, length: u32| (bits >> start & ((1 << length) - 1)) as u8;
        Self {
            kind: KINDS.get(usize::from(field(0, 4))).copied().unwrap_or_default(),
            exposure: EXPOSURES.get(usize::from(field(4, 2))).copied().unwrap_or_default(),
            depth: field(6, 2),
            fame: field(8, 3),
            holder_fame: field(11, 3),
            text: field(14, 2),
            is_everyday: field(16, 1) == 1,
        }
    }
}

impl Entry {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.aliases).map(String::as_str)
    }
}

/// `("a.b", "c")` for `a.b.c`. An operator such as `...` is all last part.
pub fn split_name(name: &str) -> (&str, &str) {
    let parts =
        name.rsplit_once('.').filter(|(holder, last)| !holder.is_empty() && !last.is_empty());
    parts.unwrap_or(("", name))
}

pub fn last_part(name: &str) -> &str {
    split_name(name).1
}

pub fn first_part(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}
