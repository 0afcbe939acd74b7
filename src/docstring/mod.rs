//! Any docstring markup to the parts of a card. No I/O happens here.

use crate::card::{Block, Docs, Inline, Signature};

/// What is known about a docstring besides its text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// The module's `__docformat__`.
    pub docformat: Option<&'a str>,
    /// The object's own short name, to tell leading signature lines from prose.
    pub name: &'a str,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Docstring {
    /// Read from the first lines, as compiled functions write them.
    pub signatures: Vec<Signature>,
    pub docs: Docs,
}

/// Reads the value of a docstring: escapes resolved, indentation still in place.
pub fn parse(text: &str, _: Hints<'_>) -> Docstring {
    let body = vec![Block::Paragraph(vec![Inline::Text(text.to_owned())])];
    Docstring {
        signatures: Vec::new(),
        docs: Docs {
            body,
            ..Docs::default()
        },
    }
}
