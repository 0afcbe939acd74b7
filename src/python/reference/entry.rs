//! Reads one entry of the map: a key, `field: value` lines, then paragraphs.

use super::Topic;
use crate::card::{self, Block, Card, Docs, Inline, Kind, Link, Provenance, VersionNote};

const PROMPT: &str = ">>> ";

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// A name, and after it any role in parentheses: `else (try)`.
    pub key: &'static str,
    kind: Kind,
    header: &'static str,
    body: &'static str,
}

impl Entry {
    pub(super) fn new(kind: Kind, text: &'static str) -> Option<Self> {
        let (header, body) = text.split_once("\n\n")?;
        Some(Self { key: header.lines().next()?, kind, header, body: body.trim_end() })
    }

    pub fn name(&self) -> &'static str {
        self.key.split_once(" (").map_or(self.key, |(name, _)| name)
    }

    /// Builtins have none: the link table knows theirs.
    pub fn page(&self) -> Option<&'static str> {
        self.field("page")
    }

    /// The first version of Python that has the feature.
    pub fn since(&self) -> (u8, u8) {
        self.version("since")
    }

    /// The first version whose documentation is known to have the anchor.
    pub fn oldest_docs(&self) -> (u8, u8) {
        self.since().max(self.version("anchored"))
    }

    pub fn example(&self) -> Option<&'static str> {
        self.paragraphs().find(|text| text.starts_with(PROMPT))
    }

    pub(super) fn topic(&self) -> Option<Topic> {
        let peps = self.field("peps").unwrap_or_default().split_whitespace();
        let card = Card {
            name: self.name().to_owned(),
            kind: self.kind,
            language: "python",
            declaration: Some(self.field("title").unwrap_or(self.key).to_owned()),
            docs: self.docs(),
            related: peps.map(pep).collect(),
            provenance: vec![Provenance::StaticMap],
            ..Card::default()
        };
        Some(Topic { card, page: self.page()?.to_owned(), oldest_docs: self.oldest_docs() })
    }

    pub(super) fn docs(&self) -> Docs {
        let mut docs = Docs::default();
        for text in self.paragraphs() {
            if text.starts_with(PROMPT) {
                docs.examples.push(Block::Code {
                    language: Some("python".to_owned()),
                    text: text.to_owned(),
                });
            } else if let Some(list) = text.strip_prefix("- ") {
                docs.parameters.extend(list.split("\n- ").filter_map(parameter));
            } else if text.contains(" ::= ") {
                docs.grammar = Some(text.to_owned());
            } else {
                docs.body.push(prose(text));
            }
        }
        docs.versions.extend(self.field("since").map(|version| VersionNote {
            added: true,
            version: version.to_owned(),
            text: Vec::new(),
        }));
        docs
    }

    fn paragraphs(&self) -> impl Iterator<Item = &'static str> {
        self.body.split("\n\n")
    }

    fn field(&self, name: &str) -> Option<&'static str> {
        let mut lines = self.header.lines().skip(1);
        lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    /// Where none is given, any Python 3 will do.
    fn version(&self, field: &str) -> (u8, u8) {
        let minor = self.field(field).and_then(|text| text.strip_prefix("3.")?.parse().ok());
        (3, minor.unwrap_or(0))
    }
}

fn pep(number: &str) -> Link {
    Link {
        title: format!("PEP {number}"),
        url: format!("https://peps.python.org/pep-{number:0>4}/"),
    }
}

fn parameter(item: &str) -> Option<card::Entry> {
    let (name, description) = item.split_once(": ")?;
    Some(card::Entry {
        name: name.to_owned(),
        description: vec![prose(description)],
        ..card::Entry::default()
    })
}

/// Joins the lines. Backticks around code are the only markup.
fn prose(text: &str) -> Block {
    let text = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    let pieces = text.split('`').zip([Inline::Text, Inline::Code].into_iter().cycle());
    let pieces = pieces.filter(|(piece, _)| !piece.is_empty());
    Block::Paragraph(pieces.map(|(piece, inline)| inline(piece.to_owned())).collect())
}
