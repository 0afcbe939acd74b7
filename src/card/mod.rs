//! Typed documentation, and its renderers. No I/O happens here.

mod docs;
mod merge;
mod narrow;
mod page;
mod prose;
pub mod render;
pub mod sentences;
mod signature;
mod summary;

use std::path::PathBuf;

pub use docs::{Deprecation, Docs, Entry, Section, VersionNote};
pub use page::{Group, Listing, Member, Mention, Page};
pub use prose::{Block, Inline, Reference, ends_with_colon, plain_text};
pub use signature::{
    Arguments, Parameter, ParameterKind, Signature, is_sentinel, is_sentinel_type, split_top_level,
    top_level,
};
pub use summary::{one_line, summary_of};

/// Everything known about one symbol. Hovers, the command line and the panel are views of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Card {
    /// The name that users import, such as `pottery.Kiln.fire`.
    pub name: String,
    pub kind: Kind,
    /// The language of signatures and of code blocks that name none.
    pub language: &'static str,
    /// The overload that fits the call comes first.
    pub signatures: Vec<Signature>,
    /// The heading of what has no signature: `STEPS: int = 12`, `import json`.
    pub declaration: Option<String>,
    /// What the short form shows in place of a long `declaration`.
    pub short_declaration: Option<String>,
    pub docs: Docs,
    /// What the call at the cursor passes. The short form keeps those parameters in sight.
    pub arguments: Arguments,
    /// The parameter that the cursor fills. It is shown first, whatever the limits are.
    pub focus: Option<String>,
    /// The literal that is passed as the focus, as it is written: `"cross"`.
    pub focus_value: Option<String>,
    pub remarks: Vec<Remark>,
    /// A variable's type, to be linked and not explained.
    pub value_type: Option<Reference>,
    /// A few of a module's main names, or an enumeration's members.
    pub main_names: Vec<String>,
    pub package: Option<Package>,
    /// The official page, or a search for it.
    pub url: Option<String>,
    /// Further pages, such as PEPs.
    pub related: Vec<Link>,
    pub source: Option<Location>,
    /// Whether the link to the source reads `file:line`, where the name does not tell the file.
    pub names_source: bool,
    pub provenance: Vec<Provenance>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Kind {
    Module,
    Class,
    Function,
    Method,
    Property,
    Attribute,
    #[default]
    Variable,
    Parameter,
    Constant,
    Keyword,
    Operator,
    Literal,
}

impl Kind {
    /// What JSON and the protocol call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::Class => "class",
            Self::Function => "function",
            Self::Method => "method",
            Self::Property => "property",
            Self::Attribute => "attribute",
            Self::Variable => "variable",
            Self::Parameter => "parameter",
            Self::Constant => "constant",
            Self::Keyword => "keyword",
            Self::Operator => "operator",
            Self::Literal => "literal",
        }
    }
}

/// How sure the answer is, and how it was reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The receiver's type is unknown, and the card was chosen by the member's name.
    Guess,
    /// The receiver is a union: these are the same member of its other types.
    Alternatives(Vec<String>),
    /// The expression whose type was inferred, such as `a.argmax`. Hovers leave it out.
    InferredFrom(String),
    /// A class has no text of its own, and shows that of this base class.
    TextOfBase(String),
    /// An alias or a pointer has no text of its own, and shows that of this symbol.
    TextOf(String),
    /// The environment has no such module.
    NotInstalled,
    /// What the card lacks, and the remedy if there is one. Code stands in backticks.
    Incomplete(String),
}

/// The distribution that holds a symbol; `Python` for the standard library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Package {
    pub name: String,
    pub version: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub title: String,
    pub url: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: PathBuf,
    /// Counted from 1.
    pub line: u32,
}

/// Where a card's text came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    StaticMap,
    Source,
    Stub,
    Runtime,
    OfficialPage,
}

/// Finds what cross-references point at. Renderers ask only about those that they show.
pub trait Linker {
    fn target(&self, reference: &Reference) -> Option<Target>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    /// The official page, or else `file://…#Lline`.
    pub url: String,
    /// The full name, where the target is a symbol with a card of its own.
    pub name: Option<String>,
}

/// Leaves every cross-reference as plain code.
pub struct NoLinks;

impl Linker for NoLinks {
    fn target(&self, _: &Reference) -> Option<Target> {
        None
    }
}
