//! The parts of a card that come from a docstring or a page.

use serde::{Deserialize, Serialize};

use super::{Block, Inline};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Docs {
    pub deprecation: Option<Deprecation>,
    /// The summary, then the rest of the description.
    pub body: Vec<Block>,
    pub parameters: Vec<Entry>,
    pub returns: Vec<Entry>,
    pub yields: Vec<Entry>,
    pub raises: Vec<Entry>,
    pub warns: Vec<Entry>,
    pub attributes: Vec<Entry>,
    pub versions: Vec<VersionNote>,
    /// A keyword's grammar in BNF.
    pub grammar: Option<String>,
    pub examples: Vec<Block>,
    pub see_also: Vec<Block>,
    /// Notes, References and any other titled part.
    pub sections: Vec<Section>,
}

/// One parameter, return value, exception or attribute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// As written, so possibly several (`x, y`), starred, or empty for a return value.
    pub name: String,
    /// The type as the author wrote it, in plain text.
    pub type_text: Option<String>,
    pub default: Option<String>,
    pub description: Vec<Block>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Deprecation {
    pub since: Option<String>,
    pub advice: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VersionNote {
    /// Whether the symbol was added in this version, rather than changed.
    pub added: bool,
    pub version: String,
    pub text: Vec<Inline>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section {
    pub title: String,
    pub body: Vec<Block>,
}

impl Entry {
    /// The names that this entry describes, without their stars.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.name.split(',').map(|name| name.trim().trim_start_matches('*'))
    }

    /// Whether this entry describes `name`, stars aside.
    pub fn describes(&self, name: &str) -> bool {
        self.names().any(|own| own == name)
    }
}

impl Docs {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
