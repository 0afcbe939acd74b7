//! String literals: where they end, their replacement fields, and their values.

use std::borrow::Cow;

use super::statement::{after_escape, line_end};
use super::tokens::is_word_byte;
use super::{Dialect, Span};
use crate::limits::Limit;

/// Bounds the search for the end of a field that may never be closed.
const MAX_FIELD_LENGTH: usize = 4096;
/// Bounds the search for the end of a script's string that runs over its line.
const MAX_WRAPPED_LENGTH: usize = 8192;
const MAX_NESTING: Limit = Limit::new(16, "f-strings and fields inside one another");

/// One string literal, from its prefix to its closing quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quoted {
    pub span: Span,
    /// What stands between the quotes.
    pub content: Span,
    pub is_closed: bool,
    pub is_triple: bool,
    pub is_raw: bool,
    pub is_bytes: bool,
    /// An f-string or a t-string.
    pub has_fields: bool,
    pub is_template: bool,
}

impl Quoted {
    /// Reads the literal whose first quote is at `quote`. One that is never closed ends with its
    /// line, or if triple-quoted with `bytes`.
    pub(super) fn at(bytes: &[u8], quote: usize) -> Self {
        let opened = Self::opened(bytes, quote);
        let with_fields = || opened.end_with_fields(bytes, 0, &mut |_| {});
        let closing = opened.has_fields.then(with_fields).flatten();
        opened.ended(closing.ok_or(()).or_else(|()| opened.plain_end(bytes)))
    }

    /// As [`Quoted::at`], but in a script a plain string goes on over lines. It is taken for
    /// half-typed if the quote that would close it more likely opens the next.
    pub(super) fn in_dialect(bytes: &[u8], quote: usize, dialect: Dialect) -> Self {
        let string = Self::at(bytes, quote);
        if string.is_closed || string.is_triple || dialect == Dialect::Python {
            return string;
        }
        let bytes = &bytes[..bytes.len().min(string.span.end() + MAX_WRAPPED_LENGTH)];
        let mut quotes = (string.span.end()..bytes.len())
            .filter(|&at| bytes[at] == bytes[quote] && bytes[at - 1] != b'\\');
        let Some(closing) = quotes.next() else {
            return string;
        };
        let end = line_end(bytes, closing);
        match quotes.take_while(|&at| at < end).count() % 2 {
            0 => string.ended(Ok(closing)),
            _ => string,
        }
    }

    /// Reads the literal that a string token covers.
    pub fn of(text: &str, token: Span) -> Self {
        let bytes = text.as_bytes().get(..token.end()).unwrap_or_default();
        let is_quote = |at: &usize| matches!(bytes.get(*at), Some(b'"' | b'\''));
        Self::at(bytes, token.range().find(is_quote).unwrap_or(token.start()))
    }

    /// The code of each replacement field, without conversion and format specification.
    pub fn fields(&self, text: &str) -> Vec<Span> {
        let mut fields = Vec::new();
        if self.has_fields {
            let bytes = text.as_bytes().get(..self.content.end()).unwrap_or_default();
            self.end_with_fields(bytes, 0, &mut |field| fields.push(field));
        }
        fields
    }

    /// The value, with escapes resolved and line ends as `\n`.
    pub fn value<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let content = self.content.of(text);
        let content = match memchr::memchr(b'\r', content.as_bytes()) {
            Some(_) => Cow::Owned(content.replace("\r\n", "\n").replace('\r', "\n")),
            None => Cow::Borrowed(content),
        };
        if self.is_raw || !content.contains('\\') {
            return content;
        }
        Cow::Owned(unescape(&content))
    }

    fn opened(bytes: &[u8], quote: usize) -> Self {
        let before = bytes.get(..quote).unwrap_or_default();
        let word = before.iter().rev().take(3).take_while(|byte| is_word_byte(**byte)).count();
        let prefix = &before[before.len() - word..];
        let prefix = if is_prefix(prefix) { prefix } else { &[] };
        let has = |letter: u8| prefix.iter().any(|byte| byte.to_ascii_lowercase() == letter);
        let is_triple = matches!(bytes.get(quote..quote + 3), Some(b"\"\"\"" | b"'''"));
        let content = quote + if is_triple { 3 } else { 1 };
        Self {
            span: Span::new(quote - prefix.len(), content),
            content: Span::new(content, content),
            is_closed: false,
            is_triple,
            is_raw: has(b'r'),
            is_bytes: has(b'b'),
            has_fields: has(b'f') || has(b't'),
            is_template: has(b't'),
        }
    }

    /// Completes the literal with the offset of its closing quotes, or of where it breaks off.
    fn ended(self, closing: Result<usize, usize>) -> Self {
        let (Ok(content_end) | Err(content_end)) = closing;
        let quotes = if closing.is_ok() { self.quote_length() } else { 0 };
        Self {
            span: Span::new(self.span.start(), content_end + quotes),
            content: Span::new(self.content.start(), content_end),
            is_closed: closing.is_ok(),
            ..self
        }
    }

    fn quote_length(&self) -> usize {
        if self.is_triple { 3 } else { 1 }
    }

    fn quotes<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        let end = self.content.start();
        bytes.get(end - self.quote_length()..end).unwrap_or(b"\"")
    }

    fn plain_end(&self, bytes: &[u8]) -> Result<usize, usize> {
        let quotes = self.quotes(bytes);
        let mut at = self.content.start();
        loop {
            let rest = bytes.get(at..).unwrap_or_default();
            let found = if self.is_triple {
                memchr::memchr2(quotes[0], b'\\', rest)
            } else {
                rest.iter().position(|&byte| byte == quotes[0] || b"\\\n\r".contains(&byte))
            };
            at += found.ok_or(bytes.len())?;
            match bytes[at] {
                b'\\' => at = after_escape(bytes, at),
                b'\n' | b'\r' => return Err(at),
                _ if bytes[at..].starts_with(quotes) => return Ok(at),
                _ => at += 1,
            }
        }
    }

    /// The offset of the closing quotes, where fields may hold any quotes, as since Python 3.12.
    fn end_with_fields(
        &self,
        bytes: &[u8],
        depth: usize,
        found: &mut dyn FnMut(Span),
    ) -> Option<usize> {
        let quotes = self.quotes(bytes);
        let mut at = self.content.start();
        loop {
            let rest = bytes.get(at..)?;
            at = match rest {
                [] => return None,
                [b'\n' | b'\r', ..] if !self.is_triple => return None,
                [b'\\', b'N', b'{', ..] if !self.is_raw => at + 3,
                [b'\\', b'{' | b'}', ..] => at + 1,
                [b'\\', ..] => after_escape(bytes, at),
                [b'{', b'{', ..] => at + 2,
                [b'{', ..] => {
                    let bounded = &bytes[..bytes.len().min(at + MAX_FIELD_LENGTH)];
                    field_end(bounded, at + 1, depth, found)?
                }
                _ if rest.starts_with(quotes) => return Some(at),
                _ => at + 1,
            };
        }
    }
}

pub(super) fn is_prefix(word: &[u8]) -> bool {
    match word {
        [only] => b"rbfut".contains(&only.to_ascii_lowercase()),
        [b'r' | b'R', other] | [other, b'r' | b'R'] => b"bft".contains(&other.to_ascii_lowercase()),
        _ => false,
    }
}

/// The offset after the field whose code begins at `start`. A half-typed one is still reported.
fn field_end(
    bytes: &[u8],
    start: usize,
    depth: usize,
    found: &mut dyn FnMut(Span),
) -> Option<usize> {
    let code_end = field_code_end(bytes, start, depth);
    found(Span::new(start, code_end.unwrap_or(bytes.len())));
    let mut at = code_end?;
    loop {
        at = match bytes.get(at)? {
            b'}' => return Some(at + 1),
            b'{' => field_end(bytes, at + 1, depth + 1, found)?,
            _ => at + 1,
        };
    }
}

fn field_code_end(bytes: &[u8], mut at: usize, depth: usize) -> Option<usize> {
    if MAX_NESTING.is_exceeded_by(depth) {
        return None;
    }
    let mut open = 0usize;
    loop {
        match bytes.get(at)? {
            b'}' | b':' if open == 0 => return Some(at),
            b'!' if open == 0 && bytes.get(at + 1) != Some(&b'=') => return Some(at),
            b'(' | b'[' | b'{' => open += 1,
            b')' | b']' | b'}' => open = open.checked_sub(1)?,
            b'#' => at = line_end(bytes, at),
            b'"' | b'\'' => {
                let inner = Quoted::opened(bytes, at);
                let closing = match inner.has_fields {
                    true => inner.end_with_fields(bytes, depth + 1, &mut |_| {})?,
                    false => inner.plain_end(bytes).ok()?,
                };
                at = closing + inner.quote_length() - 1;
            }
            _ => {}
        }
        at += 1;
    }
}

fn unescape(mut rest: &str) -> String {
    let mut value = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        value.push_str(before);
        let coded = |digits: usize| {
            let code = u32::from_str_radix(after.get(1..=digits)?, 16).ok()?;
            Some((Some(char::from_u32(code)?), digits + 1))
        };
        // Control escapes such as `\b` and `\f` stay as written: in prose they are LaTeX or a
        // regular expression whose author forgot the `r` prefix.
        let escape = match after.as_bytes().first() {
            Some(b'\n') => Some((None, 1)),
            Some(b'n') => Some((Some('\n'), 1)),
            Some(b't') => Some((Some('\t'), 1)),
            Some(&quoted @ (b'\\' | b'\'' | b'"')) => Some((Some(char::from(quoted)), 1)),
            Some(b'x') => coded(2),
            Some(b'u') => coded(4),
            Some(b'U') => coded(8),
            _ => None,
        };
        let (character, length) = escape.unwrap_or((Some('\\'), 0));
        value.extend(character);
        rest = &after[length..];
    }
    value + rest
}
