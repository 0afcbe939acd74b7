//! Facts about installed code, which are worked out once and shared by all requests.
//!
//! Each is worked out apart from the request that needs it, so it is the same whoever asks first.
//! This module only holds them: `names`, `infer` and `describe` work them out.

mod symbol_id;

use std::sync::Arc;

pub use symbol_id::{Place, SymbolId};

use crate::card::{Card, Reference, Target};
use crate::files::Memo;

pub struct LibraryFacts {
    /// What a module's attribute is, by the names of the module and the attribute.
    pub exports: Memo<(Box<str>, Box<str>), Arc<Export>>,
    /// The names that a module offers, as `from module import *` would give them.
    pub contents: Memo<Box<str>, Arc<[Box<str>]>>,
    /// The full names by which a top-level symbol can be imported, best first.
    pub public_names: Memo<SymbolId, Arc<[String]>>,
    /// None where a base cannot be named outside a request.
    pub mros: Memo<SymbolId, Option<Arc<OwnedMro>>>,
    /// A function's or a class's overloads and text, without what the official docs add.
    pub cards: Memo<CardKey, Arc<Card>>,
    /// Where the cross-references in docstrings lead.
    pub links: Memo<LinkKey, Option<Target>>,
}

pub struct Export {
    /// None where one of them cannot be named outside a request.
    pub symbols: Option<Vec<SymbolId>>,
    /// Whether the helper might know more than the files.
    pub has_gap: bool,
}

/// A class's method resolution order, in terms of its own type parameters.
pub struct OwnedMro {
    pub ancestors: Vec<OwnedType>,
    pub parameters: Vec<OwnedType>,
    pub is_protocol: bool,
    pub has_unknown_base: bool,
}

/// The kinds of type that stand in a class's list of bases.
pub enum OwnedType {
    Unknown,
    None,
    Instance(SymbolId, Vec<OwnedType>),
    /// A `TypeVar`, by the variable that holds it.
    Variable(SymbolId),
    Tuple(Vec<OwnedType>),
    Union(Vec<OwnedType>),
}

/// All that a card depends on in the code that mentions its symbol.
#[derive(PartialEq, Eq, Hash)]
pub struct CardKey {
    pub symbol: SymbolId,
    pub title: String,
    /// The class through which a method was reached.
    pub receiver: Option<String>,
    pub is_read_from_class: bool,
    /// What the receiver fills its class's type variables with.
    pub type_arguments: Vec<String>,
    /// For a callee: where the overload that fits starts, and whether its first parameter is bound.
    pub call: Option<(Option<usize>, bool)>,
}

/// A cross-reference, and where it was written.
#[derive(PartialEq, Eq, Hash)]
pub struct LinkKey {
    pub module: String,
    pub class: Option<String>,
    pub holders: Vec<String>,
    pub reference: Reference,
}

impl Default for LibraryFacts {
    fn default() -> Self {
        Self {
            exports: Memo::new(8192),
            contents: Memo::new(64),
            public_names: Memo::new(2048),
            mros: Memo::new(2048),
            cards: Memo::new(512),
            links: Memo::new(2048),
        }
    }
}
