//! Turns a card into text, once and last.

use std::ops::Range;

use super::{Card, Linker};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Markdown,
    /// For LSP clients without Markdown: no wrapping, no colour.
    Plain,
    Terminal {
        width: usize,
        colour: bool,
    },
    Html,
    Json,
}

/// What to show of a card.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Display {
    /// Everything, with no limit.
    pub full: bool,
    /// A parameter table and named links.
    pub rich: bool,
    pub signatures: bool,
    pub parameters: bool,
    pub examples: bool,
    pub see_also: bool,
    pub max_parameters: usize,
    pub max_content_length: usize,
}

pub fn render(card: &Card, _: Format, _: &Display, _: &dyn Linker) -> String {
    format!("{card:#?}")
}

/// One signature as signature help shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureView {
    pub label: String,
    pub documentation: String,
    /// Each parameter's bytes in the label, and its description.
    pub parameters: Vec<(Range<usize>, String)>,
    /// The parameter that the card's focus names or is passed through.
    pub active: Option<usize>,
}

pub fn signature_views(_: &Card, _: Format, _: &dyn Linker) -> Vec<SignatureView> {
    Vec::new()
}
