//! Turns a card into text, once and last.
//!
//! `page` decides what is shown, as blocks with no markup. Each format only writes them down.

mod argument;
mod choices;
mod entries;
mod example;
mod excerpt;
mod flow;
mod footer;
mod heading;
mod html;
mod json;
mod latex;
mod line_limit;
mod links;
mod markdown;
mod mentions;
mod page;
mod repeats;
mod shorten;
mod signature;
mod terminal;
mod whole;

use std::borrow::Cow;
use std::ops::Range;

use super::{Block, Card, Linker, Parameter};
use flow::Flow;
pub use html::escaped;
use links::Links;
use markdown::Markdown;
pub use mentions::prose_about;
use page::Page;
use terminal::Terminal;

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

pub fn render(card: &Card, format: Format, display: &Display, linker: &dyn Linker) -> String {
    with_members(card, &[], format, display, linker)
}

/// A card, and after its text the members of its class or module. JSON has none.
pub fn with_members(
    card: &Card,
    members: &[super::Group],
    format: Format,
    display: &Display,
    linker: &dyn Linker,
) -> String {
    let card = &*mentions::with_glossary_as_parameters(card);
    let links = Links::new(card, linker);
    let page = || whole::with_members(Page::lay_out(card, display, format), members, format);
    match format {
        Format::Markdown => Flow::new(card, Markdown::new(links, display.rich)).page(&page()),
        Format::Plain => Flow::new(card, Terminal::plain()).page(&page()),
        Format::Terminal { width, colour } => {
            Flow::new(card, Terminal { width, colour }).page(&page())
        }
        Format::Html => html::write(card, &page(), links),
        Format::Json => json::write(card, linker),
    }
}

/// The long form: HTML for that format, and else Markdown with headings. Both link to other pages.
pub fn whole_page(
    card: &Card,
    additions: &super::Page,
    format: Format,
    linker: &dyn Linker,
) -> String {
    let card = &*mentions::with_glossary_as_parameters(card);
    let links = Links::new(card, linker);
    let page = || whole::lay_out(card, additions, format);
    match (format, &additions.html) {
        (Format::Html, Some(own)) => own.clone(),
        (Format::Html, None) => html::write(card, &page(), links),
        _ => Flow::new(card, Markdown::for_whole_page(links)).page(&page()),
    }
}

/// Blocks that belong to no card, as portable Markdown.
pub fn blocks(blocks: &[Block]) -> String {
    fragment(&Card::default(), blocks, &super::NoLinks)
}

/// A page's attribution, as a paragraph of HTML.
pub fn attribution(text: &str) -> String {
    format!("<p class=\"attribution\">{}</p>", html::escaped(text))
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

/// One view for each overload. Its texts are in Markdown for that format, and else plain.
pub fn signature_views(card: &Card, format: Format, linker: &dyn Linker) -> Vec<SignatureView> {
    let card = &*mentions::with_glossary_as_parameters(card);
    let write = |blocks: &[Block]| match format {
        Format::Markdown => fragment(card, blocks, linker),
        _ => Flow::new(card, Terminal::plain()).fragment(blocks),
    };
    let brief = |blocks: &[Block]| write(&excerpt::of(blocks, excerpt::SIGNATURE_HELP).blocks);
    let documentation = brief(page::from_summary(&card.docs.body));
    let documented = entries::by_name(&card.docs.parameters);
    let view = |signature| {
        let (label, ranges) = signature::label(signature);
        let describe = |(range, parameter): (_, &Parameter)| {
            let description = match documented.get(parameter.name.as_str()) {
                Some(entry) => &entry.description,
                None => &prose_about(card, &parameter.name).unwrap_or_default(),
            };
            (range, brief(description))
        };
        SignatureView {
            label,
            documentation: documentation.clone(),
            parameters: ranges.into_iter().zip(&signature.parameters).map(describe).collect(),
            active: card.focus.as_deref().and_then(|focus| signature::slot(signature, focus)),
        }
    };
    card.signatures.iter().map(view).collect()
}

/// Some of a card's blocks as portable Markdown.
fn fragment(card: &Card, blocks: &[Block], linker: &dyn Linker) -> String {
    Flow::new(card, Markdown::new(Links::new(card, linker), false)).fragment(blocks)
}

/// Replaces the characters that would drive a terminal or reorder the text around them.
fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        c.is_control() && c != '\n' && c != '\t'
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let is_plain = |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\n');
    if text.bytes().fold(true, is_plain) || !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.replace("\r\n", "\n").replace(is_unsafe, "\u{fffd}"))
}

#[cfg(test)]
pub mod tests;
