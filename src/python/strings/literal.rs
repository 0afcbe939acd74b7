//! A string's value, and the place in the source that each of its characters came from.

use std::ops::Range;

use crate::python::syntax::{Quoted, Span, TokenKind, Tree};

/// Stands for text that is known only when the code runs, such as an f-string's field.
pub const HOLE: char = '\u{fffc}';
/// No Unicode character has a name of more bytes.
const LONGEST_NAME: usize = 88;

/// The value of one literal, or of several that are joined. A byte is the character of its number.
#[derive(Clone, Debug, Default)]
pub struct Literal {
    pub value: String,
    pub is_bytes: bool,
    /// For each character, its offset in the value and the source that wrote it.
    origins: Vec<(usize, Span)>,
}

impl Literal {
    /// The value of the adjacent strings in a span.
    pub fn of_strings(tree: &Tree, span: Span) -> Self {
        let mut literal = Self::default();
        literal.push_strings(tree, span);
        literal
    }

    pub fn push_strings(&mut self, tree: &Tree, span: Span) {
        for token in tree.tokens(span).iter().filter(|token| token.kind == TokenKind::String) {
            let string = Quoted::of(tree.text(), token.span);
            self.is_bytes = string.is_bytes;
            self.push_content(tree.text(), &string, string.content);
        }
    }

    /// Appends a stretch of a string's content, such as the format spec of one field.
    pub fn push_content(&mut self, text: &str, string: &Quoted, content: Span) {
        let fields = string.fields(text);
        let mut at = content.start();
        while let Some(rest) = text.get(at..content.end()).filter(|rest| !rest.is_empty()) {
            let (character, length) = match rest.as_bytes() {
                [b'\r', b'\n', ..] => (Some('\n'), 2),
                [b'\r', ..] => (Some('\n'), 1),
                [b'\\', ..] if !string.is_raw => escape(rest, string.is_bytes),
                [b'{', ..] if code_at(&fields, at + 1).is_some() => {
                    (Some(HOLE), field_end(text, &fields, at, content.end()) - at)
                }
                [b'{', b'{', ..] if string.has_fields => (Some('{'), 2),
                [b'}', b'}', ..] if string.has_fields => (Some('}'), 2),
                _ => rest.chars().next().map_or((None, 1), |own| (Some(own), own.len_utf8())),
            };
            if let Some(character) = character {
                self.push(character, Span::new(at, at + length));
            }
            at += length;
        }
    }

    pub fn push(&mut self, character: char, source: Span) {
        self.origins.push((self.value.len(), source));
        self.value.push(character);
    }

    /// This literal after `%` or `format` has put one character, or a hole, in place of each range.
    pub fn filled(&self, fillings: &[(Range<usize>, char)]) -> Self {
        let mut filled = Self { is_bytes: self.is_bytes, ..Self::default() };
        for (character, &(offset, source)) in self.value.chars().zip(&self.origins) {
            let next = fillings.get(fillings.partition_point(|(range, _)| range.end <= offset));
            match next.filter(|(range, _)| range.contains(&offset)) {
                Some((range, filling)) if range.start == offset => filled.push(*filling, source),
                Some(_) => {}
                None => filled.push(character, source),
            }
        }
        filled
    }

    /// This literal with `inner` in place of the hole that is written at `source`.
    pub fn with_inner(&self, source: usize, inner: &Self) -> Self {
        let mut whole = Self { is_bytes: self.is_bytes || inner.is_bytes, ..Self::default() };
        for (character, span) in self.characters() {
            if character == HOLE && span.contains(source) {
                inner.characters().for_each(|(character, span)| whole.push(character, span));
            } else {
                whole.push(character, span);
            }
        }
        whole
    }

    /// Where each hole is written.
    pub fn holes(&self) -> impl Iterator<Item = Span> {
        self.characters().filter(|(character, _)| *character == HOLE).map(|(_, span)| span)
    }

    fn characters(&self) -> impl Iterator<Item = (char, Span)> {
        self.value.chars().zip(self.origins.iter().map(|(_, span)| *span))
    }

    /// The offset in the value of the character that is written at `source`. None in a hole.
    pub fn offset_at(&self, source: usize) -> Option<usize> {
        let (offset, _) = self.origins.iter().find(|(_, span)| span.contains(source))?;
        (!self.value[*offset..].starts_with(HOLE)).then_some(*offset)
    }

    /// The source of a range of the value: as much as is written in one piece around `source`.
    pub fn source_around(&self, range: Range<usize>, source: usize) -> Range<usize> {
        let inside = self.origins.iter().filter(|(offset, _)| range.contains(offset));
        let mut run = source..source;
        for (offset, span) in inside {
            let is_hole = self.value[*offset..].starts_with(HOLE);
            if span.start() == run.end && !run.is_empty() && !is_hole {
                run.end = span.end();
            } else if run.contains(&source) {
                break;
            } else {
                run = if is_hole { span.end()..span.end() } else { span.range() };
            }
        }
        run
    }
}

/// The offset after the replacement field that opens at `open`. `fields` holds each field's code.
pub fn field_end(text: &str, fields: &[Span], open: usize, limit: usize) -> usize {
    let (mut at, mut depth) = (open, 0usize);
    while let Some(&byte) = text.as_bytes().get(at).filter(|_| at < limit) {
        at += 1;
        if byte == b'{' {
            depth += 1;
            at = code_at(fields, at).map_or(at, Span::end);
        } else if byte == b'}' {
            depth = depth.saturating_sub(1);
            if depth == 0 {
                break;
            }
        }
    }
    at.min(limit)
}

fn code_at(fields: &[Span], start: usize) -> Option<Span> {
    fields.binary_search_by_key(&start, |code| code.start()).ok().map(|index| fields[index])
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str, is_bytes: bool) -> (Option<char>, usize) {
    // A lone surrogate is no character in Rust.
    let coded = |code: u32, length| Some((Some(char::from_u32(code).unwrap_or(HOLE)), length));
    let hexadecimal = |count: usize| {
        let digits = text.get(2..2 + count).filter(|digits| !digits.starts_with('+'))?;
        coded(u32::from_str_radix(digits, 16).ok()?, 2 + count)
    };
    let known = match text.as_bytes() {
        [_, b'\r', b'\n', ..] => Some((None, 3)),
        [_, b'\n' | b'\r', ..] => Some((None, 2)),
        [_, quoted @ (b'\\' | b'\'' | b'"'), ..] => Some((Some(char::from(*quoted)), 2)),
        [_, b'0'..=b'7', ..] => {
            let count = text.bytes().skip(1).take(3).take_while(|it| matches!(it, b'0'..=b'7'));
            let digits = &text[1..=count.count()];
            let code = u32::from_str_radix(digits, 8).unwrap_or_default();
            coded(if is_bytes { code & 0xff } else { code }, 1 + digits.len())
        }
        [_, b'x', ..] => hexadecimal(2),
        [_, b'u', ..] if !is_bytes => hexadecimal(4),
        [_, b'U', ..] if !is_bytes => hexadecimal(8),
        [_, b'N', b'{', ..] if !is_bytes => text[3..text.floor_char_boundary(LONGEST_NAME + 4)]
            .split_once('}')
            .map(|(name, _)| (Some(named_character(name).unwrap_or(HOLE)), name.len() + 4)),
        [_, letter, ..] => control_character(char::from(*letter)).map(|own| (Some(own), 2)),
        _ => None,
    };
    known.unwrap_or((Some('\\'), 1))
}

/// What `\n` and its kin stand for.
pub fn control_character(letter: char) -> Option<char> {
    "\x07\x08\x0c\n\r\t\x0b".chars().nth("abfnrtv".find(letter)?)
}

/// The character of a Unicode name, as in `\N{EM DASH}`.
pub fn named_character(name: &str) -> Option<char> {
    let is_plausible = name.len() <= LONGEST_NAME
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" -".contains(&byte));
    unicode_names2::character(is_plausible.then_some(name)?)
}
