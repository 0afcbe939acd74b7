//! Takes running text apart at its sentences, and puts it together again.

use super::{Block, Inline, plain_text};

/// The sentences of a paragraph. Links, code and emphasis are never split.
pub fn split(paragraph: &[Inline]) -> Vec<Vec<Inline>> {
    let (mut sentences, mut open) = (Vec::new(), Vec::new());
    for inline in paragraph {
        let Inline::Text(text) = inline else {
            open.push(inline.clone());
            continue;
        };
        let mut start = 0;
        for (space, _) in text.match_indices(' ') {
            if space >= start && text.split_at_checked(space).is_some_and(ends_sentence) {
                open.push(Inline::Text(text[start..space].to_owned()));
                sentences.push(std::mem::take(&mut open));
                start = text.len() - text[space..].trim_start_matches(' ').len();
            }
        }
        open.extend((start < text.len()).then(|| Inline::Text(text[start..].to_owned())));
    }
    sentences.extend((!open.is_empty()).then_some(open));
    sentences
}

/// The pieces as one paragraph, with a space between them.
pub fn join(pieces: impl IntoIterator<Item = Vec<Inline>>) -> Vec<Inline> {
    let mut joined = Vec::new();
    for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
        let space = (!joined.is_empty()).then(|| Inline::Text(" ".to_owned()));
        for inline in space.into_iter().chain(piece) {
            // A sentence's end is only seen within one run of text.
            match (joined.last_mut(), inline) {
                (Some(Inline::Text(last)), Inline::Text(text)) => last.push_str(&text),
                (_, inline) => joined.push(inline),
            }
        }
    }
    joined
}

/// A paragraph that a list followed, made to stand without it: "Type of solver. Should be one of"
/// loses its last sentence, and "The shared axes:" gets a full stop.
pub fn without_lead_up(paragraph: &[Inline]) -> Vec<Inline> {
    let is_open = |sentence: &[Inline]| !plain_text(sentence).ends_with(['.', '!', '?', ')']);
    let mut all = split(paragraph);
    if all.len() > 1 {
        all.pop_if(|last| is_open(last));
    }
    let mut text = join(all);
    if let Some(Inline::Text(end)) = text.last_mut()
        && let Some(open) = end.strip_suffix(':')
    {
        *end = format!("{open}.");
    }
    text
}

/// The prose of some blocks as one paragraph. Code, formulas and tables are left out.
pub fn run_together(blocks: &[Block]) -> Vec<Inline> {
    let listed = |items: Vec<Vec<Inline>>| {
        let last = items.len().saturating_sub(1);
        join(items.into_iter().enumerate().map(|(index, mut item)| {
            let is_closed =
                matches!(item.last(), Some(Inline::Text(end)) if end.ends_with(['.', ',', ';']));
            item.extend((index < last && !is_closed).then(|| Inline::Text(";".to_owned())));
            item
        }))
    };
    join(blocks.iter().map(|block| match block {
        Block::Paragraph(text) => text.clone(),
        Block::Quote(body) => run_together(body),
        Block::List { items, .. } => listed(items.iter().map(|item| run_together(item)).collect()),
        Block::Definitions(items) => {
            let item = |(term, meaning): &(Vec<Inline>, Vec<Block>)| {
                let colon = (!meaning.is_empty()).then(|| Inline::Text(":".to_owned()));
                join([term.iter().cloned().chain(colon).collect(), run_together(meaning)])
            };
            listed(items.iter().map(item).collect())
        }
        _ => Vec::new(),
    }))
}

/// Whether a sentence ends between these two halves of a text.
pub fn ends_sentence((before, after): (&str, &str)) -> bool {
    let Some(before) = before.strip_suffix(['.', '!', '?']) else {
        return false;
    };
    let word = before.rsplit([' ', '(']).next().unwrap_or(before);
    let is_abbreviation = ["e.g", "i.e", "vs", "cf", "eg", "ie", "al", "resp", "approx", "a.k.a"]
        .iter()
        .any(|short| word.eq_ignore_ascii_case(short));
    let is_initial = word.len() == 1 && word.starts_with(char::is_uppercase) && before.len() == 1;
    let goes_on = after.trim_start().starts_with(char::is_lowercase) && !after.starts_with("  ");
    let is_in_parentheses = || {
        let bracket = before.bytes().rev().take(200).find(|byte| b"()".contains(byte));
        bracket == Some(b'(')
    };
    !(is_abbreviation || is_initial || goes_on || word.ends_with('.') || is_in_parentheses())
}
