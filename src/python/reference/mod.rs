//! The static map: keywords, operators, literals, constants, special methods and builtins.
//!
//! The text is in `data/python/reference`. This module finds an entry, and tells which one a
//! token needs: a role is read from tokens alone, so that it is known in half-typed code too.

mod entry;
mod keywords;
mod literals;
mod place;
mod roles;
mod symbols;
mod tables;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use entry::Entry;
use tables::{BUILTINS, CONSTANTS, SPECIAL_MEMBERS, SYNTAX};

use super::syntax::Tree;
use crate::card::{Card, Docs};

/// A card from the map, still without an address for its page.
pub struct Topic {
    pub card: Card,
    /// The page and anchor under the root of Python's documentation.
    pub page: String,
    /// The documentation of older versions than this lacks the anchor.
    pub oldest_docs: (u8, u8),
}

/// The keyword, operator, delimiter or literal at `offset`, in the role that it has there.
/// None for any name, for a soft keyword used as one, and inside a comment or a string's text.
pub fn topic_at(tree: &Tree, offset: usize) -> Option<(Range<usize>, Topic)> {
    let (span, key) = roles::role_at(tree, offset)?;
    Some((span.range(), topic_named(key)?))
}

/// A keyword or operator in its main role, or a constant: `for`, `not in`, `//`, `None`.
/// Any other role follows in parentheses: `else (try)`.
pub fn topic_named(name: &str) -> Option<Topic> {
    SYNTAX.iter().find_map(|table| table.find(name))?.topic()
}

/// A name that the interpreter provides: `Ellipsis`, `__debug__`, `__name__` and its kin.
pub fn constant(name: &str) -> Option<Topic> {
    CONSTANTS.find(name)?.topic()
}

/// A special method or attribute of objects: `__enter__`, `__slots__`.
pub fn special_member(name: &str) -> Option<Topic> {
    if !name.starts_with("__") {
        return None;
    }
    SPECIAL_MEMBERS.iter().find_map(|table| table.find(name))?.topic()
}

/// Whichever of the three above knows the name.
pub fn any_named(name: &str) -> Option<Topic> {
    topic_named(name).or_else(|| constant(name)).or_else(|| special_member(name))
}

/// The parameters and example that a builtin's own docstring lacks.
pub fn builtin_notes(name: &str) -> Option<Docs> {
    BUILTINS.find(name).map(|entry| entry.docs())
}

/// Every name that `topic_named`, `constant` or `special_member` knows, each once.
pub fn names() -> impl Iterator<Item = &'static str> {
    let members = SPECIAL_MEMBERS.iter().flat_map(|table| table.entries());
    let members = members.filter(|entry| CONSTANTS.find(entry.key).is_none());
    SYNTAX
        .iter()
        .flat_map(|table| table.entries())
        .chain(members)
        .filter(|entry| entry.name() == entry.key)
        .map(|entry| entry.key)
}

/// All of the map, for checking it against Python and its documentation.
pub fn entries() -> impl Iterator<Item = Entry> {
    SYNTAX.into_iter().chain(SPECIAL_MEMBERS).chain([&BUILTINS]).flat_map(|table| table.entries())
}
