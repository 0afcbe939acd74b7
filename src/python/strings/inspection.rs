//! A small language's reading of a literal, with no code around it: for tests and fuzzing.

use serde_json::{Value, json};

use super::card::card;
use super::languages::{Flags, Language, RegexOptions};
use super::literal::Literal;
use crate::card::NoLinks;
use crate::card::render::{Display, Format, render};
use crate::python::syntax::{Span, Tree};

/// The value of the string literals in `source`, joined.
fn literal(source: &str) -> Literal {
    let tree = Tree::new(source.to_owned());
    Literal::of_strings(&tree, Span::new(0, source.len()))
}

/// What `language` makes of a Python literal. `flags` are a regular expression's inline letters.
pub fn read_string(language: &str, source: &str, flags: &str, python: (u8, u8)) -> Option<Value> {
    let literal = literal(source);
    let language = match Language::named(language)? {
        Language::Regex(_) => Language::Regex(RegexOptions {
            flags: Flags::of(flags),
            is_bytes: literal.is_bytes,
            python,
        }),
        other => other,
    };
    let reading = language.read(&literal.value)?;
    let pieces = reading.pieces.iter().map(|piece| {
        let text = &literal.value[piece.range.clone()];
        json!({"text": text, "meaning": piece.meaning.plain(), "note": piece.note.plain()})
    });
    let examples = (reading.examples.iter())
        .map(|own| json!({"format": own.format, "given": own.given, "result": own.result}));
    Some(json!({
        "value": literal.value,
        "title": reading.title.plain(),
        "page": reading.page.path,
        "library": reading.page.library,
        "fault": reading.fault.map(|fault| fault.reason.plain()),
        "groups": reading.groups.iter().map(|group| json!(group.name)).collect::<Value>(),
        "pieces": pieces.collect::<Value>(),
        "examples": examples.collect::<Value>(),
    }))
}

/// The hovers at some offsets of `source`, in every language. Panics where a range is out of place.
pub fn hover_string(source: &str, offsets: &[usize], display: &Display) -> Vec<String> {
    let literal = literal(source);
    let value = &literal.value;
    let mut cards = Vec::new();
    for (name, language) in Language::all() {
        let Some(reading) = language.read(value) else { continue };
        let ranges = reading.pieces.iter().map(|piece| &piece.range);
        assert!(ranges.clone().is_sorted_by_key(|range| range.start), "{name}: out of order");
        for range in ranges.chain(reading.fault.iter().map(|fault| &fault.range)) {
            assert!(value.get(range.clone()).is_some(), "{name}: {range:?} is not in the value");
        }
        for &cursor in offsets {
            let Some(offset) = literal.offset_at(cursor) else { continue };
            let range = literal.source_around(reading.stretch_at(offset, value.len()), cursor);
            assert!(range.contains(&cursor), "{name}: {range:?} misses the cursor at {cursor}");
            assert!(source.get(range).is_some(), "{name}: the range is not in the source");
            let card = card(&reading, value, offset);
            cards.extend(card.map(|card| render(&card, Format::Markdown, display, &NoLinks)));
        }
    }
    cards
}
