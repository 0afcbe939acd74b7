//! Finds what a description says about parameters when it has no section for them.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::choices::unquoted;
use crate::card::sentences;
use crate::card::{Block, Card, Entry, Inline, ends_with_colon, plain_text};

/// A sentence is about a parameter when the name is among this many of its first words.
const OPENING_WORDS: usize = 5;
/// The words that may stand before it.
const LEAD_INS: [&str; 12] = [
    "if",
    "when",
    "unless",
    "the",
    "a",
    "an",
    "optional",
    "keyword",
    "keyword-only",
    "argument",
    "arg",
    "parameter",
];
/// How many sentences that only mention a parameter are lifted.
const MAX_MENTIONS: usize = 3;
/// A sentence with more commas is a list of names, which explains none of them.
const MAX_COMMAS: usize = 6;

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

/// What the description says about the parameter `name`: its entry in a list, the sentences that
/// start with it, or else those that mention it.
pub fn prose_about(card: &Card, name: &str) -> Option<Vec<Block>> {
    let sections = card.docs.sections.iter().flat_map(|section| &section.body);
    let blocks: Vec<_> = card.docs.body.iter().chain(sections).collect();
    let listed = blocks.iter().find_map(|block| listed_in(block, name));
    // After an article, the name may be an ordinary word: "The mode is chosen by size."
    let is_surely_a_name =
        |sentence: &[Inline]| !opens_with_article(sentence) || marks(sentence, name);
    listed
        .or_else(|| passage(card, &blocks, name, &is_surely_a_name))
        .or_else(|| passage(card, &blocks, name, &|_| true))
        .or_else(|| mentions(&blocks, name))
}

fn listed_in(block: &Block, name: &str) -> Option<Vec<Block>> {
    let is_term = |term: &[Inline]| {
        plain_text(term).split(['=', ' ', ':']).next().map(unquoted) == Some(name)
    };
    match block {
        Block::Definitions(items) => Some(items.iter().find(|(term, _)| is_term(term))?.1.clone()),
        Block::List { items, .. } => items
            .iter()
            .find(|item| matches!(item.first(), Some(Block::Paragraph(text)) if subject(text).eq_ignore_ascii_case(name)))
            .map(|item| without_label(item.clone(), name)),
        _ => None,
    }
}

/// A list's item without the `name:` that opens it, since an entry shows its name anyway.
fn without_label(mut item: Vec<Block>, name: &str) -> Vec<Block> {
    if let Some(Block::Paragraph(text)) = item.first_mut()
        && let [label, Inline::Text(rest), ..] = text.as_mut_slice()
        && plain_text(std::slice::from_ref(label)) == name
        && let Some(description) = rest.strip_prefix(": ")
    {
        *rest = description.to_owned();
        text.remove(0);
    }
    item
}

/// From the first sentence that `may_open` it and whose subject is `name`, up to one about another
/// parameter.
fn passage(
    card: &Card,
    blocks: &[&Block],
    name: &str,
    may_open: &dyn Fn(&[Inline]) -> bool,
) -> Option<Vec<Block>> {
    let is_about_other = |sentence: &[Inline]| {
        let subject = subject(sentence);
        let mut declared = card.signatures.iter().flat_map(|own| &own.parameters);
        // "The default is 0" goes on about the same parameter, though another is named `default`.
        !subject.eq_ignore_ascii_case(name)
            && (subject != "default" || marks(sentence, &subject))
            && declared.any(|own| own.name.eq_ignore_ascii_case(&subject))
    };
    let is_about_it = |sentence: &[Inline]| {
        let subject = subject(sentence);
        // Capitals mark a parameter in older docstrings.
        (subject == name || name.len() > 1 && subject == name.to_uppercase())
            && !is_list_of_names(sentence)
            && may_open(sentence)
    };
    blocks.iter().enumerate().find_map(|(index, block)| {
        let rest = sentences_in(block, index, name).skip_while(|own| !is_about_it(own));
        let text = sentences::join(rest.take_while(|own| !is_about_other(own)));
        let announced = blocks.get(index + 1).filter(|_| ends_with_colon(&text));
        let announced = announced.map(|block| (*block).clone());
        (!text.is_empty()).then(|| [Block::Paragraph(text)].into_iter().chain(announced).collect())
    })
}

fn mentions(blocks: &[&Block], name: &str) -> Option<Vec<Block>> {
    let all = blocks.iter().enumerate().flat_map(|(index, block)| sentences_in(block, index, name));
    let text = sentences::join(all.filter(|own| marks(own, name)).take(MAX_MENTIONS));
    (!text.is_empty()).then(|| vec![Block::Paragraph(text)])
}

/// The sentences of a paragraph that holds `name`. The very first is the summary, shown anyway.
fn sentences_in(block: &Block, index: usize, name: &str) -> impl Iterator<Item = Vec<Inline>> {
    let holds_name =
        |text: &[Inline]| plain_text(text).to_lowercase().contains(&name.to_lowercase());
    let sentences = match block {
        Block::Paragraph(text) if holds_name(text) => sentences::split(text),
        _ => Vec::new(),
    };
    sentences.into_iter().skip(usize::from(index == 0))
}

/// The `name` of `name is …`, `If name is …` and `The optional name argument …`.
fn subject(sentence: &[Inline]) -> String {
    let text = plain_text(sentence.get(..OPENING_WORDS).unwrap_or(sentence));
    let mut words = text.split_whitespace().take(OPENING_WORDS).map(bare);
    let is_lead_in = |word: &str| LEAD_INS.iter().any(|known| word.eq_ignore_ascii_case(known));
    words.find(|word| !is_lead_in(word)).unwrap_or_default().to_owned()
}

/// `command, compound, default, height`, which explains none of them.
fn is_list_of_names(sentence: &[Inline]) -> bool {
    let text = plain_text(sentence);
    text.split_whitespace().take_while(|word| word.ends_with(',')).count() > 2
        && text.split(',').all(|item| item.split_whitespace().count() <= 2)
}

fn opens_with_article(sentence: &[Inline]) -> bool {
    let Some(Inline::Text(text)) = sentence.first() else { return false };
    ["The ", "A ", "An "].iter().any(|article| text.starts_with(article))
}

/// A word without the punctuation around it, or the value or the arguments after it.
fn bare(word: &str) -> &str {
    let is_punctuation = |c: char| !c.is_alphanumeric() && c != '_';
    let word = word.trim_start_matches(is_punctuation);
    // `name()` is a function of its own, and `name(value)` a parameter that is called.
    let end = word.find('=').or_else(|| word.find('(').filter(|_| !word.contains("()")));
    word[..end.unwrap_or(word.len())].trim_end_matches(is_punctuation)
}

/// Whether a sentence uses `name` as a parameter's name, and not as an ordinary word.
fn marks(sentence: &[Inline], name: &str) -> bool {
    let is_marked_up = sentence.iter().any(|inline| {
        !matches!(inline, Inline::Text(_))
            && bare(&plain_text(std::slice::from_ref(inline))) == name
    });
    let text = plain_text(sentence);
    let words: Vec<_> = [""].into_iter().chain(text.split_whitespace()).chain([""]).collect();
    let is_name = |window: &[&str]| {
        let [before, word, after] = window else { return false };
        let is_set_off = name.contains('_')
            || word.contains(['=', '\'', '"'])
            || ["if", "when", "unless", "optional", "argument"].contains(&&*before.to_lowercase())
            || ["argument", "arg", "parameter", "keyword", "flag"].contains(&bare(after));
        bare(word) == name && is_set_off || name.len() > 1 && bare(word) == name.to_uppercase()
    };
    (is_marked_up || words.windows(3).any(is_name)) && text.matches(',').count() <= MAX_COMMAS
}
