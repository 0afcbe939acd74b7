//! Running text, free of any markup language.

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Paragraph(Vec<Inline>),
    Heading(Vec<Inline>),
    /// With no language, the card's own is meant. `text` is for what is not code.
    Code {
        language: Option<String>,
        text: String,
    },
    List {
        ordered: bool,
        items: Vec<Vec<Block>>,
    },
    Definitions(Vec<(Vec<Inline>, Vec<Block>)>),
    Table {
        header: Vec<Vec<Inline>>,
        rows: Vec<Vec<Vec<Inline>>>,
    },
    /// A note, a warning and the like.
    Admonition {
        title: String,
        body: Vec<Block>,
    },
    Quote(Vec<Block>),
    /// LaTeX.
    Math(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Inline {
    Text(String),
    Code(String),
    Emphasis(Vec<Inline>),
    Strong(Vec<Inline>),
    Link {
        text: Vec<Inline>,
        url: String,
    },
    Reference(Reference),
    /// LaTeX.
    Math(String),
}

/// A mention of another symbol or page, resolved only when it is shown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    /// The Sphinx role without its domain: `class`, `func`, `ref`, `term`; `obj` when unknown.
    pub role: String,
    pub target: String,
    pub title: String,
}
