//! What stands at and around a cursor, read from tokens so that half-typed code works.

use super::tokens::{extent, split};
use super::{Quoted, Span, StatementId, StatementKind, Token, TokenKind, Tree};

/// The code around a cursor: a whole statement, or the innermost replacement field.
pub struct Cursor<'a> {
    pub statement: StatementId,
    pub tokens: Vec<Token<'a>>,
    /// How many tokens start at or before the cursor.
    passed: usize,
    offset: usize,
}

/// A call whose parentheses hold the cursor.
#[derive(Debug, PartialEq, Eq)]
pub struct CallSite {
    pub callee: Span,
    /// The callee with its arguments.
    pub whole: Span,
    pub slot: Slot,
    /// The value of the argument at the cursor, if it has one yet.
    pub value: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Position(usize),
    Keyword(Span),
    /// Unpacked, or after an unpacked argument.
    Unknown,
}

impl Tree {
    /// The code of the statement that holds `offset` or last began before it.
    pub fn cursor(&self, offset: usize) -> Option<Cursor<'_>> {
        let statement =
            self.statement_before(offset).filter(|&id| self.kind(id) != StatementKind::Magic)?;
        let mut cursor = self.cursor_in(statement, self.statement(statement).span, offset);
        while let Some(string) = cursor.token().filter(|token| token.kind == TokenKind::String) {
            let fields = Quoted::of(self.text(), string.span).fields(self.text());
            let Some(field) = fields.into_iter().find(|field| field.contains(offset)) else {
                break;
            };
            cursor = self.cursor_in(statement, field, offset);
        }
        Some(cursor)
    }

    /// A cursor in one stretch of a statement, such as the text of a quoted annotation.
    pub fn cursor_in(&self, statement: StatementId, code: Span, offset: usize) -> Cursor<'_> {
        let tokens = self.tokens(code);
        let passed = tokens.partition_point(|token| token.span.start() <= offset);
        Cursor { statement, tokens, passed, offset }
    }
}

impl<'a> Cursor<'a> {
    /// The index of the token under the cursor.
    pub fn index(&self) -> Option<usize> {
        self.passed.checked_sub(1).filter(|&index| self.tokens[index].span.contains(self.offset))
    }

    /// The same code with the cursor elsewhere.
    pub fn moved_to(self, offset: usize) -> Self {
        Self {
            passed: self.tokens.partition_point(|token| token.span.start() <= offset),
            offset,
            ..self
        }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn token(&self) -> Option<Token<'a>> {
        Some(self.tokens[self.index()?])
    }

    /// The text of the token that lies `distance` tokens from the one under the cursor.
    pub fn neighbour(&self, distance: isize) -> Option<&'a str> {
        Some(self.tokens.get(self.index()?.checked_add_signed(distance)?)?.text)
    }

    /// The name under the cursor with all that it is an attribute of: `a.b(1)[2].name`.
    pub fn chain(&self) -> Option<Span> {
        self.chain_ending_at(self.index()?)
    }

    /// The chain under the cursor with the arguments that follow it, if it is called.
    pub fn chain_call(&self) -> Option<Span> {
        let open = self.index()? + 1;
        let is_called = self.tokens.get(open)?.text == "(";
        Some(self.chain().filter(|_| is_called)?.to(self.tokens[self.bracket_end(open)].span))
    }

    /// The innermost call around the cursor. With `directly`, no other bracket may lie between.
    pub fn call(&self, directly: bool) -> Option<CallSite> {
        let before = self.tokens.partition_point(|token| token.span.start() < self.offset);
        let last = self.tokens[..before].last()?;
        let mut depth = last.depth + u32::from(last.kind == TokenKind::Open);
        for open in (0..before).rev() {
            if self.tokens[open].depth < depth {
                depth -= 1;
                let site = self.call_opened_at(open);
                if site.is_some() || directly {
                    return site;
                }
            }
        }
        None
    }

    fn call_opened_at(&self, open: usize) -> Option<CallSite> {
        let last = open.checked_sub(1).filter(|_| self.tokens[open].text == "(")?;
        let callee = self.chain_ending_at(last)?;
        if last > 0 && matches!(self.tokens[last - 1].text, "def" | "class") {
            return None;
        }
        let end = self.bracket_end(open);
        let is_closed = end > open && self.tokens[end].depth == self.tokens[open].depth;
        let inside = &self.tokens[open + 1..=end - usize::from(is_closed)];
        let (mut slot, mut next_position, mut value) = (Slot::Unknown, Some(0), None);
        let mut separator = open;
        for argument in split(inside, ",") {
            if self.tokens[separator].span.start() >= self.offset {
                break;
            }
            separator += argument.len() + 1;
            (slot, value) = match argument {
                [name, equals, rest @ ..] if equals.text == "=" => {
                    (Slot::Keyword(name.span), extent(rest))
                }
                [star, ..] if matches!(star.text, "*" | "**") => (Slot::Unknown, None),
                _ => (next_position.map_or(Slot::Unknown, Slot::Position), extent(argument)),
            };
            next_position = if let Slot::Position(own) = slot { Some(own + 1) } else { None };
        }
        Some(CallSite { callee, whole: callee.to(self.tokens[end].span), slot, value })
    }

    /// The index of the closing bracket, or of the last token when there is none.
    fn bracket_end(&self, open: usize) -> usize {
        let depth = self.tokens[open].depth;
        let closer = (open + 1..self.tokens.len()).find(|&index| self.tokens[index].depth <= depth);
        closer.unwrap_or(self.tokens.len() - 1)
    }

    fn chain_ending_at(&self, last: usize) -> Option<Span> {
        let ends_operand = |token: &Token<'_>| {
            let is_constant = matches!(token.text, "None" | "True" | "False" | "...");
            is_constant
                || matches!(
                    token.kind,
                    TokenKind::Name | TokenKind::Close | TokenKind::String | TokenKind::Number
                )
        };
        let mut first = last;
        loop {
            let token = Some(self.tokens[first]).filter(ends_operand)?;
            if token.kind == TokenKind::Close {
                first =
                    self.tokens[..first].iter().rposition(|other| other.depth <= token.depth)?;
            }
            let before = &self.tokens[..first];
            first -= match (token.kind, before) {
                (TokenKind::Name, [.., _, dot]) if dot.text == "." => 2,
                (TokenKind::String, [.., string]) if string.kind == TokenKind::String => 1,
                // At a statement's start these two are keywords before a parenthesis.
                (TokenKind::Close, [only])
                    if matches!(only.text, "match" | "case") && self.is_header() =>
                {
                    break;
                }
                (TokenKind::Close, [.., operand]) if ends_operand(operand) && token.text != "}" => {
                    1
                }
                _ => break,
            };
        }
        extent(&self.tokens[first..=last])
    }

    fn is_header(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.text == ":")
    }
}
