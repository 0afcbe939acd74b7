//! Any docstring markup to the parts of a card. No I/O happens here.
//!
//! No style is guessed. At each line every reader may claim what it knows, and what none claims
//! stays as prose. Indentation counts only relative to the line that opens a construct, since
//! docstrings that were put together from templates have no common margin.

mod blocks;
mod directives;
mod doxygen;
mod entries;
mod fields;
mod inline;
mod lines;
mod plain;
mod roles;
mod sections;
mod signatures;
mod tables;
mod targets;

pub use lines::capitalized;
pub use signatures::parse_signature;

use crate::card::{Block, Docs, Signature, plain_text};
use targets::Targets;

use crate::limits::Limit;

const MAX_DEPTH: Limit = Limit::new(12, "levels of a docstring's markup");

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
pub fn parse(text: &str, hints: Hints<'_>) -> Docstring {
    let text = doxygen::translated(text);
    let text = lines::with_quoted_newlines(&text);
    let lines = lines::split(&text);
    let reader = Reader {
        markup: Markup::named(hints.docformat),
        targets: &Targets::collect(&lines),
        depth: 0,
    };
    let mut rest = lines.as_slice();
    let mut heading = signatures::Heading::take(&mut rest, hints.name);
    let rest = &*heading.take_overloads(rest);
    let mut docs = match reader.markup {
        Markup::Plain => Docs { body: plain::unmarked(rest), ..Docs::default() },
        _ => sections::read(reader, rest),
    };
    drop_echoed_name(&mut docs, hints.name);
    let signatures = heading.finish(reader, &mut docs);
    Docstring { signatures, docs }
}

/// Generated docstrings may open with only the object's name, such as `Page.goto`.
fn drop_echoed_name(docs: &mut Docs, name: &str) {
    let Some(Block::Paragraph(first)) = docs.body.first().filter(|_| !name.is_empty()) else {
        return;
    };
    let first = plain_text(first);
    let is_whole_name = |holder: &str| {
        holder.is_empty() || holder.strip_suffix('.').is_some_and(lines::is_dotted_name)
    };
    if first.strip_suffix(name).is_some_and(is_whole_name) {
        docs.body.remove(0);
    }
}

/// What `__docformat__` rules in or out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Markup {
    Undeclared,
    Epytext,
    /// reStructuredText, Markdown and the styles on top of them, where `C{x}` is no markup.
    Other,
    Plain,
}

impl Markup {
    fn named(docformat: Option<&str>) -> Self {
        let name = docformat.and_then(|format| format.split_whitespace().next());
        match name.map(str::to_ascii_lowercase).as_deref() {
            None => Self::Undeclared,
            Some("epytext") => Self::Epytext,
            Some("plaintext" | "plain" | "text") => Self::Plain,
            Some(_) => Self::Other,
        }
    }
}

/// What all the readers of one docstring share.
#[derive(Clone, Copy)]
struct Reader<'a> {
    markup: Markup,
    targets: &'a Targets<'a>,
    depth: usize,
}

impl Reader<'_> {
    fn deeper(self) -> Option<Self> {
        let depth = self.depth + 1;
        (!MAX_DEPTH.is_exceeded_by(depth)).then_some(Self { depth, ..self })
    }
}

#[cfg(test)]
mod tests;
