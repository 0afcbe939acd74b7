//! Finds what a description says about parameters when it has no section for them.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::page::from_summary;
use crate::card::{Block, Card, Entry, Inline, ends_with_colon, plain_text};

/// A paragraph is about a parameter when the name is among this many of its first words.
const OPENING_WORDS: usize = 5;

/// The card with a glossary of its parameters, such as `mode -- how to open`, moved to them.
pub fn with_glossary_as_parameters(card: &Card) -> Cow<'_, Card> {
    let body = &card.docs.body;
    let has_glossary = || body.iter().any(|block| matches!(block, Block::Definitions(_)));
    if !card.docs.parameters.is_empty() || !has_glossary() {
        return Cow::Borrowed(card);
    }
    let declared = card.signatures.iter().flat_map(|own| &own.parameters);
    let declared: FxHashSet<_> = declared.map(|own| own.name.as_str()).collect();
    let is_declared = |term: &[Inline]| declared.contains(plain_text(term).trim_start_matches('*'));
    let mut card = card.clone();
    let docs = &mut card.docs;
    for block in std::mem::take(&mut docs.body) {
        let is_announced =
            matches!(docs.body.last(), Some(Block::Paragraph(text)) if ends_with_colon(text));
        match block {
            Block::Definitions(items)
                if !is_announced && items.iter().all(|(term, _)| is_declared(term)) =>
            {
                let entry = |(term, description): (Vec<Inline>, _)| Entry {
                    name: plain_text(&term),
                    description,
                    ..Entry::default()
                };
                docs.parameters.extend(items.into_iter().map(entry));
            }
            other => docs.body.push(other),
        }
    }
    Cow::Owned(card)
}

/// The definition, paragraph or end of a paragraph after the summary that is about `name`.
pub fn about(body: &[Block], name: &str) -> Option<Vec<Block>> {
    let blocks = from_summary(body).get(1..)?;
    let defined = blocks.iter().find_map(|block| match block {
        Block::Definitions(items) => items.iter().find(|(term, _)| plain_text(term) == name),
        _ => None,
    });
    let paragraphs = || {
        blocks.iter().filter_map(|block| match block {
            Block::Paragraph(text) => Some(text),
            _ => None,
        })
    };
    let paragraph = || {
        let text = paragraphs().find_map(|text| match opens_with(text, name) {
            true => Some(text.clone()),
            false => from_sentence_on(text, name),
        });
        text.or_else(|| paragraphs().find(|text| marks(text, name)).cloned())
    };
    let defined = defined.map(|(_, definition)| definition.clone());
    defined.or_else(|| Some(vec![Block::Paragraph(paragraph()?)]))
}

/// A paragraph from the first later sentence that opens with `name`.
fn from_sentence_on(paragraph: &[Inline], name: &str) -> Option<Vec<Inline>> {
    paragraph.iter().enumerate().find_map(|(index, inline)| {
        let Inline::Text(text) = inline else { return None };
        let (_, opening) = text.rsplit_once(". ")?;
        let rest = paragraph.get(index + 1..)?.iter().cloned();
        let sentence = std::iter::once(Inline::Text(opening.to_owned())).chain(rest);
        let start: Vec<_> = sentence.clone().take(OPENING_WORDS).collect();
        opens_with(&start, name).then(|| sentence.collect())
    })
}

/// `name is …`, `If name is …`, `The optional name argument …`
fn opens_with(text: &[Inline], name: &str) -> bool {
    const LEAD_INS: [&str; 9] =
        ["if", "when", "the", "an", "optional", "keyword", "argument", "arg", "parameter"];
    let text = plain_text(text.get(..OPENING_WORDS).unwrap_or(text));
    let words = text.split_whitespace().take(OPENING_WORDS);
    let mut words = words.map(|word| word.trim_matches(|c: char| !c.is_alphanumeric() && c != '_'));
    let is_lead_in = |word: &str| LEAD_INS.iter().any(|known| word.eq_ignore_ascii_case(known));
    words.find(|word| *word == name || !is_lead_in(word)) == Some(name)
}

fn marks(text: &[Inline], name: &str) -> bool {
    text.iter().any(|inline| match inline {
        Inline::Code(code) => code == name,
        Inline::Emphasis(inner) => plain_text(inner) == name,
        _ => false,
    })
}
