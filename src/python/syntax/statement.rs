//! What the scan knows of a statement without parsing it.

use super::Span;
use super::tokens::{is_word_byte, word_end};

/// A statement's place in its file. Ids grow in source order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub(super) u32);

/// A simple statement, or a block's header with its colon. No comment follows inside the span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
    pub parent: Option<StatementId>,
    /// The first id after this statement's block.
    pub(super) block_end: u32,
    /// The offset of the last `=` or `:` outside brackets, before which any targets stand.
    pub(super) targets_end: u32,
    pub(super) has_walrus: bool,
}

/// `async def`, `async for`, `async with` and `lazy import` have the kind of their second word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Def,
    Class,
    If,
    Elif,
    Else,
    For,
    While,
    Try,
    Except,
    Finally,
    With,
    Match,
    Case,
    Decorator,
    Import,
    From,
    TypeAlias,
    Return,
    Raise,
    Assert,
    Del,
    /// `global` or `nonlocal`.
    Global,
    /// `break` or `continue`.
    Jump,
    /// An IPython magic or shell line.
    Magic,
    /// An assignment, an expression, `pass`, or nonsense.
    Simple,
}

impl StatementKind {
    pub fn opens_block(self) -> bool {
        (self as u8) <= (Self::Case as u8)
    }

    pub fn opens_scope(self) -> bool {
        matches!(self, Self::Def | Self::Class)
    }

    /// The kind that a statement's first words give. `match` and `case` need more context.
    pub(super) fn at(bytes: &[u8], start: usize) -> Self {
        // Every keyword is short and in lower case.
        let letters =
            bytes[start..].iter().take(9).take_while(|byte| byte.is_ascii_lowercase()).count();
        let end = start + letters;
        if bytes.get(end).is_some_and(|byte| is_word_byte(*byte)) {
            return Self::Simple;
        }
        let second_word = || {
            let next = skip_spaces(bytes, end);
            &bytes[next..word_end(bytes, next)]
        };
        match &bytes[start..end] {
            b"def" => Self::Def,
            b"class" => Self::Class,
            b"if" => Self::If,
            b"elif" => Self::Elif,
            b"else" => Self::Else,
            b"for" => Self::For,
            b"while" => Self::While,
            b"try" => Self::Try,
            b"except" => Self::Except,
            b"finally" => Self::Finally,
            b"with" => Self::With,
            b"import" => Self::Import,
            b"from" => Self::From,
            b"return" => Self::Return,
            b"raise" => Self::Raise,
            b"assert" => Self::Assert,
            b"del" => Self::Del,
            b"global" | b"nonlocal" => Self::Global,
            b"break" | b"continue" => Self::Jump,
            b"async" | b"lazy" => match second_word() {
                b"def" => Self::Def,
                b"for" => Self::For,
                b"with" => Self::With,
                b"import" => Self::Import,
                b"from" => Self::From,
                _ => Self::Simple,
            },
            b"type" => match second_word() {
                b"" | b"is" | b"in" | b"if" | b"not" | b"and" | b"or" => Self::Simple,
                _ => Self::TypeAlias,
            },
            b"" => match bytes.get(start) {
                Some(b'@') => Self::Decorator,
                Some(b'%' | b'!') => Self::Magic,
                _ => Self::Simple,
            },
            _ => Self::Simple,
        }
    }
}

pub(super) fn skip_spaces(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\t' | b'\x0c')) {
        at += 1;
    }
    at
}

/// The offset of the next line break, or the text's end.
pub(super) fn line_end(bytes: &[u8], at: usize) -> usize {
    let rest = bytes.get(at..).unwrap_or_default();
    memchr::memchr2(b'\n', b'\r', rest).map_or(bytes.len(), |found| at + found)
}

pub(super) fn line_start(bytes: &[u8], at: usize) -> usize {
    let before = bytes.get(..at).unwrap_or(bytes);
    memchr::memrchr2(b'\n', b'\r', before).map_or(0, |found| found + 1)
}

/// The offset after a backslash and what it escapes, where CRLF counts as one.
pub(super) fn after_escape(bytes: &[u8], backslash: usize) -> usize {
    let is_crlf = bytes.get(backslash + 1..backslash + 3) == Some(b"\r\n");
    (backslash + 2 + usize::from(is_crlf)).min(bytes.len())
}
