//! The long form of a card, and the lists that lead to it.

use super::{Inline, Kind};

/// What a whole page adds to a card. A name here is one that the language's `page` takes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    /// What finds this page again. None where only a position does, as for a local variable.
    pub name: Option<String>,
    /// What holds the symbol, outermost first.
    pub breadcrumb: Vec<Mention>,
    /// The code that makes the symbol available: `from json import dumps`.
    pub import_line: Option<String>,
    /// A class's bases, in the order in which they are searched.
    pub bases: Vec<Mention>,
    pub groups: Vec<Group>,
    /// The text of the definition, where it was asked for.
    pub source_text: Option<String>,
    /// Takes the place of everything else in HTML. The language has sanitised it, and marked it
    /// as `docs/protocol.md` says. Other formats show the card.
    pub html: Option<String>,
    /// The credit that the text's licence asks for, as plain text.
    pub attribution: Option<String>,
}

/// A word that may lead to another page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mention {
    pub label: String,
    pub name: Option<String>,
}

/// One table of members.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    /// Such as `Functions`, or `Inherited from NDFrame`.
    pub title: String,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Member {
    pub mention: Mention,
    /// A variable's type and value, as code: `int = 12`.
    pub detail: Option<String>,
    pub summary: Vec<Inline>,
}

/// A result of a search, or a node of the tree of all documentation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listing {
    pub mention: Mention,
    /// None for a docset, a package or a category.
    pub kind: Option<Kind>,
    /// A few words to show beside the label, such as a version.
    pub detail: Option<String>,
    /// The first sentence of its documentation, as plain text.
    pub summary: Option<String>,
    /// What `Language::children` takes to list what is under this node. None for a leaf.
    pub branch: Option<String>,
}

impl Mention {
    pub fn new(label: &str, name: &str) -> Self {
        Self { label: label.to_owned(), name: Some(name.to_owned()) }
    }
}
