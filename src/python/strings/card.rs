//! The card for a place in a string: the piece there, then the whole.

use super::reading::{Fault, Piece, Reading};
use super::words::{Phrase, shortened};
use crate::card::{Block, Card, Docs, Inline, Kind, Provenance};

/// How many pieces are listed. Those of a longer string are the ones around the cursor.
const MAX_LISTED: usize = 18;
const MAX_LABEL: usize = 48;

/// None where the cursor is in the ordinary text of a message.
pub fn card(reading: &Reading, value: &str, offset: usize) -> Option<Card> {
    let current = reading.piece_at(offset);
    if current.is_none() && (reading.is_prose || reading.pieces.is_empty()) {
        return None;
    }
    let piece = current.map(|index| &reading.pieces[index]);
    let mut body = Vec::from_iter(piece.map(|piece| headline(piece, value)));
    let is_told = |fault: &&Fault| {
        piece.is_some_and(|piece| piece.range == fault.range && piece.meaning == fault.reason)
    };
    body.extend(reading.fault.iter().filter(|it| !is_told(it)).map(|it| breakage(it, value)));

    let example = reading.examples.iter().rfind(|example| example.scope.contains(&offset));
    let example = example.map(|example| example.sentence.clone().sentence());
    body.push(Block::Paragraph(
        reading.title.clone().sentence().then(" ", example.unwrap_or_default()).0,
    ));
    body.extend(listing(reading, value, current));
    let title = reading.title.clone().sentence().plain();
    Some(Card {
        name: title.split([':', ',']).next().unwrap_or_default().trim_end_matches('.').to_owned(),
        kind: Kind::Literal,
        language: "python",
        docs: Docs { body, ..Docs::default() },
        provenance: vec![Provenance::StaticMap],
        ..Card::default()
    })
}

fn label(piece: &Piece, value: &str) -> Phrase {
    let whole = || value.get(piece.range.clone()).unwrap_or_default();
    Phrase::code(&shortened(piece.label.as_deref().unwrap_or_else(whole), MAX_LABEL))
}

fn headline(piece: &Piece, value: &str) -> Block {
    let name = Phrase(vec![Inline::Strong(label(piece, value).0)]);
    let text = piece.meaning.clone().sentence().then(" ", piece.note.clone());
    Block::Paragraph(name.then(": ", text).0)
}

fn breakage(fault: &Fault, value: &str) -> Block {
    let position = value.get(..fault.range.start).unwrap_or_default().chars().count() + 1;
    let lead = Inline::Strong(Phrase::text(format!("Breaks at character {position}")).0);
    let text = value.get(fault.range.clone()).filter(|text| !text.is_empty());
    let text = text.map(|text| Phrase::code(&shortened(text, MAX_LABEL)));
    let place = Phrase(vec![lead]).then(", ", text.unwrap_or_default());
    Block::Paragraph(place.then(": ", fault.reason.clone().sentence()).0)
}

/// The pieces as a nested list, unless that would only repeat the one at the cursor.
fn listing(reading: &Reading, value: &str, current: Option<usize>) -> Option<Block> {
    let listed: Vec<_> = reading.pieces.iter().enumerate().filter(|it| !it.1.is_minor).collect();
    if listed.iter().all(|(index, _)| Some(*index) == current) {
        return None;
    }
    let middle = listed.partition_point(|(index, _)| Some(*index) < current);
    let start = middle.saturating_sub(MAX_LISTED / 2).min(listed.len().saturating_sub(MAX_LISTED));
    let shown: Vec<_> = listed.iter().skip(start).take(MAX_LISTED).map(|it| it.1).collect();
    let more = |count: usize, side: &str| {
        (count > 0).then(|| (Phrase::text(format!("… {count} more {side}")).0, Vec::new()))
    };
    let mut items = Vec::from_iter(more(start, "before"));
    items.extend(nested(&shown, value));
    items.extend(more(listed.len() - start - shown.len(), "after"));
    Some(Block::Definitions(items))
}

fn nested(mut pieces: &[&Piece], value: &str) -> Vec<(Vec<Inline>, Vec<Block>)> {
    let mut items = Vec::new();
    while let Some((piece, rest)) = pieces.split_first() {
        let count = rest.iter().take_while(|inner| inner.depth > piece.depth).count();
        let (inside, after) = rest.split_at(count);
        let mut blocks = vec![Block::Paragraph(piece.meaning.clone().sentence().0)];
        blocks.extend((count > 0).then(|| Block::Definitions(nested(inside, value))));
        items.push((label(piece, value).0, blocks));
        pieces = after;
    }
    items
}
