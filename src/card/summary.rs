//! A symbol's text in one line, for lists.

use super::{Block, plain_text, sentences};

/// In characters.
const MAX_LENGTH: usize = 160;
/// A first sentence of fewer bytes, such as `Deprecated.`, says too little by itself.
const SHORTEST_SENTENCE: usize = 12;

/// The first sentence of the first paragraph.
pub fn summary_of(body: &[Block]) -> Option<String> {
    body.iter().find_map(|block| match block {
        Block::Paragraph(text) => one_line(&plain_text(text)),
        _ => None,
    })
}

/// The first sentence of a text, without the characters that would drive a terminal.
pub fn one_line(text: &str) -> Option<String> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut words = text
        .split(|c: char| c.is_whitespace() || is_unsafe(c))
        .filter(|it| !it.is_empty())
        .peekable();
    let (mut line, mut length) = (String::new(), 0);
    while let Some(word) = words.next() {
        length += word.chars().count() + 1;
        if length > MAX_LENGTH {
            return Some(format!("{line}…")).filter(|_| !line.is_empty());
        }
        line.extend([if line.is_empty() { "" } else { " " }, word]);
        let next = words.peek().copied().unwrap_or_default();
        if line.len() > SHORTEST_SENTENCE && sentences::ends_sentence((&line, next)) {
            break;
        }
    }
    Some(line).filter(|line| !line.is_empty())
}
