//! The static map: keywords, operators, literals, constants, special methods and builtins.

use std::ops::Range;

use super::syntax::Tree;
use crate::card::{Card, Docs};

/// A card from the map, still without an address for its page.
pub struct Topic {
    pub card: Card,
    /// The page and anchor under the root of Python's documentation.
    pub page: String,
}

/// The keyword, operator, delimiter or literal at `offset`, in the role that it has there.
/// None for any name, for a soft keyword used as one, and inside a comment or a string's text.
pub fn topic_at(_: &Tree, _offset: usize) -> Option<(Range<usize>, Topic)> {
    None
}

/// A keyword or operator in its main role, or a constant: `for`, `not in`, `//`, `None`.
pub fn topic_named(_: &str) -> Option<Topic> {
    None
}

/// A name that the interpreter provides: `Ellipsis`, `__debug__`, `__name__` and its kin.
pub fn constant(_name: &str) -> Option<Topic> {
    None
}

/// A special method or attribute of objects: `__enter__`, `__slots__`.
pub fn special_member(_name: &str) -> Option<Topic> {
    None
}

/// The parameters and example that a builtin's own docstring lacks.
pub fn builtin_notes(_name: &str) -> Option<Docs> {
    None
}

/// Every name that `topic_named`, `constant` or `special_member` knows.
pub fn names() -> impl Iterator<Item = &'static str> {
    std::iter::empty()
}
