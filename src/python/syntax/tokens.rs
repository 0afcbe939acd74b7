//! Splits a stretch of code into tokens, and a row of tokens at its separators.

use super::statement::line_end;
use super::strings::is_prefix;
use super::{Dialect, MAX_STATEMENT_LENGTH, Quoted, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
    /// How many brackets are open around it. A bracket is outside itself.
    pub depth: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Soft keywords too.
    Name,
    Keyword,
    Number,
    /// A whole literal with its prefix and any replacement fields.
    String,
    Open,
    Close,
    /// An operator or a delimiter, `...` among them.
    Operator,
    Unknown,
}

pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "False"
            | "None"
            | "True"
            | "and"
            | "as"
            | "assert"
            | "async"
            | "await"
            | "break"
            | "class"
            | "continue"
            | "def"
            | "del"
            | "elif"
            | "else"
            | "except"
            | "finally"
            | "for"
            | "from"
            | "global"
            | "if"
            | "import"
            | "in"
            | "is"
            | "lambda"
            | "nonlocal"
            | "not"
            | "or"
            | "pass"
            | "raise"
            | "return"
            | "try"
            | "while"
            | "with"
            | "yield"
    )
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    const IS_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0u8);
        while byte < 0x80 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    IS_WORD[usize::from(byte)]
}

pub(super) fn word_end(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && is_word_byte(bytes[at]) {
        at += 1;
    }
    at
}

/// The tokens of `span`, without comments and line breaks.
pub(super) fn tokenize(text: &str, span: Span) -> Vec<Token<'_>> {
    tokenize_dialect(text, span, Dialect::Python)
}

pub(super) fn tokenize_dialect(text: &str, span: Span, dialect: Dialect) -> Vec<Token<'_>> {
    if MAX_STATEMENT_LENGTH.is_exceeded_by(span.len()) {
        return Vec::new();
    }
    let bytes = text.as_bytes().get(..span.end()).unwrap_or_default();
    let mut tokens = Vec::with_capacity((span.len() / 4).min(256));
    let (mut at, mut depth) = (span.start(), 0u32);
    while let Some(&byte) = bytes.get(at) {
        if byte.is_ascii_whitespace() || byte == b'\\' {
            at += 1;
            continue;
        }
        if byte == b'#' {
            at = line_end(bytes, at);
            continue;
        }
        let (mut kind, end) = token_at(bytes, at, dialect);
        let span = Span::new(at, end);
        let text = span.of(text);
        if kind == TokenKind::Name && is_keyword(text) {
            kind = TokenKind::Keyword;
        }
        depth = depth.saturating_sub(u32::from(kind == TokenKind::Close));
        tokens.push(Token { kind, text, span, depth });
        depth += u32::from(kind == TokenKind::Open);
        at = end;
    }
    tokens
}

fn token_at(bytes: &[u8], at: usize, dialect: Dialect) -> (TokenKind, usize) {
    let string = |quote| (TokenKind::String, Quoted::in_dialect(bytes, quote, dialect).span.end());
    let operator = |length| (TokenKind::Operator, at + length);
    match bytes[at..] {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (TokenKind::Number, number_end(bytes, at)),
        [first, ..] if is_word_byte(first) => {
            let end = word_end(bytes, at);
            match bytes.get(end) {
                Some(b'"' | b'\'') if is_prefix(&bytes[at..end]) => string(end),
                _ => (TokenKind::Name, end),
            }
        }
        [b'"' | b'\'', ..] => string(at),
        [b'(' | b'[' | b'{', ..] => (TokenKind::Open, at + 1),
        [b')' | b']' | b'}', ..] => (TokenKind::Close, at + 1),
        [b'.', b'.', b'.', ..] => operator(3),
        [first @ (b'*' | b'/' | b'<' | b'>'), second, b'=', ..] if first == second => operator(3),
        [first @ (b'*' | b'/' | b'<' | b'>'), second, ..] if first == second => operator(2),
        [b'-', b'>', ..] => operator(2),
        [first, b'=', ..] if b"+-*/%@&|^<>=!:".contains(&first) => operator(2),
        [first, ..] if b"+-*/%@&|^~<>=.,:;".contains(&first) => operator(1),
        _ => (TokenKind::Unknown, at + 1),
    }
}

fn number_end(bytes: &[u8], start: usize) -> usize {
    if matches!(bytes[start..], [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', ..]) {
        return word_end(bytes, start);
    }
    let digits = |from: usize| {
        let is_digit = |byte: &&u8| byte.is_ascii_digit() || **byte == b'_';
        from + bytes[from..].iter().take_while(is_digit).count()
    };
    let mut at = digits(start);
    if bytes.get(at) == Some(&b'.') {
        at = digits(at + 1);
    }
    at = match bytes[at..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(at + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(at + 2),
        _ => at,
    };
    at + usize::from(matches!(bytes.get(at), Some(b'j' | b'J')))
}

/// The span from the first token to the last.
pub(super) fn extent(tokens: &[Token<'_>]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

/// The first `separator` that is in no bracket, and is no part of a lambda's parameters.
pub(super) fn find(tokens: &[Token<'_>], separator: &str) -> Option<usize> {
    let depth = tokens.first()?.depth;
    let mut lambdas = 0usize;
    tokens.iter().position(|token| {
        match token.text {
            _ if token.depth != depth => {}
            "lambda" => lambdas += 1,
            ":" if lambdas > 0 => lambdas -= 1,
            text => return lambdas == 0 && text == separator,
        }
        false
    })
}

/// The tokens before the first `separator`, and those after it if there is one.
pub(super) fn split_once<'t, 'a>(
    tokens: &'t [Token<'a>],
    separator: &str,
) -> (&'t [Token<'a>], Option<&'t [Token<'a>]>) {
    match find(tokens, separator) {
        Some(at) => (&tokens[..at], Some(&tokens[at + 1..])),
        None => (tokens, None),
    }
}

pub(super) fn split<'t, 'a>(
    tokens: &'t [Token<'a>],
    separator: &'t str,
) -> impl Iterator<Item = &'t [Token<'a>]> {
    let mut rest = Some(tokens);
    std::iter::from_fn(move || {
        let (item, after) = split_once(rest?, separator);
        rest = after;
        Some(item)
    })
}

/// If the tokens begin with `opener`: those inside that bracket, and those after it.
pub(super) fn bracketed<'t, 'a>(
    tokens: &'t [Token<'a>],
    opener: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let (first, rest) = tokens.split_first().filter(|(first, _)| first.text == opener)?;
    let close = rest.iter().position(|token| token.depth <= first.depth);
    Some(close.map_or((rest, &[]), |close| (&rest[..close], &rest[close + 1..])))
}
