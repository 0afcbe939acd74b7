//! Running text, free of any markup language.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Reference {
    /// The Sphinx role without its domain: `class`, `func`, `ref`, `term`; `obj` when unknown.
    pub role: String,
    pub target: String,
    pub title: String,
}

impl Reference {
    /// The title: code for a name or a bare label, and text for the words of a page or a term.
    pub fn label(&self) -> Inline {
        let title = self.title.clone();
        let is_code = match self.role.as_str() {
            "ref" | "term" | "doc" | "pep" | "rfc" => {
                title == self.target && title.contains(['_', '/'])
            }
            _ => !title.contains(' ') || title.contains(['(', '[']),
        };
        if is_code { Inline::Code(title) } else { Inline::Text(title) }
    }
}

impl Block {
    /// Calls `visit` with each run of text in this block, in reading order.
    pub fn each_text(&self, visit: &mut dyn FnMut(&str)) {
        let inlines = |inlines: &[Inline], visit: &mut dyn FnMut(&str)| {
            inlines.iter().for_each(|inline| inline.each_text(visit));
        };
        let blocks = |blocks: &[Block], visit: &mut dyn FnMut(&str)| {
            blocks.iter().for_each(|block| block.each_text(visit));
        };
        match self {
            Self::Paragraph(text) | Self::Heading(text) => inlines(text, visit),
            Self::Code { text, .. } | Self::Math(text) => visit(text),
            Self::List { items, .. } => items.iter().for_each(|item| blocks(item, visit)),
            Self::Definitions(items) => {
                for (term, definition) in items {
                    inlines(term, visit);
                    blocks(definition, visit);
                }
            }
            Self::Table { header, rows } => {
                let cells = header.iter().chain(rows.iter().flatten());
                cells.for_each(|cell| inlines(cell, visit));
            }
            Self::Admonition { title, body } => {
                visit(title);
                blocks(body, visit);
            }
            Self::Quote(body) => blocks(body, visit),
        }
    }
}

impl Inline {
    pub fn each_text(&self, visit: &mut dyn FnMut(&str)) {
        match self {
            Self::Text(text) | Self::Code(text) | Self::Math(text) => visit(text),
            Self::Emphasis(inner) | Self::Strong(inner) | Self::Link { text: inner, .. } => {
                inner.iter().for_each(|inline| inline.each_text(visit));
            }
            Self::Reference(reference) => visit(&reference.title),
        }
    }
}

/// The words alone, with no emphasis and no link targets.
pub fn plain_text(inlines: &[Inline]) -> String {
    let mut plain = String::new();
    for inline in inlines {
        inline.each_text(&mut |text| plain.push_str(text));
    }
    plain
}

/// Whether the text announces what comes next.
pub fn ends_with_colon(inlines: &[Inline]) -> bool {
    matches!(inlines.last(), Some(Inline::Text(text)) if text.ends_with(':'))
}
