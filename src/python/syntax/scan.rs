//! One linear pass that splits a text into statements and indented blocks.
//!
//! It knows strings, brackets and comments, and where a half-typed one most likely ends.

use super::statement::{after_escape, line_end, line_start, skip_spaces};
use super::stops::{leading_spaces, next_stop};
use super::tokens::{tokenize, word_end};
use super::{Dialect, MAX_BLOCK_DEPTH, Quoted, Span, Statement, StatementId, StatementKind};

/// No statement and no block runs on past one of `cell_ends`, which are in order.
pub(super) fn scan(text: &str, dialect: Dialect, cell_ends: &[usize]) -> Vec<Statement> {
    let mut statements = Vec::with_capacity(text.len() / 64);
    let mut start = if text.starts_with('\u{feff}') { 3 } else { 0 };
    for end in cell_ends.iter().copied().chain([text.len()]) {
        let Some(text) = text.get(..end) else { continue };
        let known = statements.len();
        let mut scanner = Scanner::new(text, dialect, statements, false).run(start);
        // One missing `"""` turns all later code into strings and all docstrings into code.
        if scanner.met_open_docstring {
            scanner.statements.truncate(known);
            scanner = Scanner::new(text, dialect, scanner.statements, true).run(start);
        }
        (statements, start) = (scanner.statements, start.max(end));
    }
    statements.shrink_to_fit();
    statements
}

struct Scanner<'a> {
    text: &'a str,
    bytes: &'a [u8],
    dialect: Dialect,
    statements: Vec<Statement>,
    /// The headers around the current line, with their indentation.
    blocks: Vec<(usize, StatementId)>,
    brackets: Vec<usize>,
    /// The brackets before `explored` that are known never to be closed.
    unclosed: Vec<usize>,
    explored: usize,
    met_open_docstring: bool,
    doubts_docstrings: bool,
}

impl<'a> Scanner<'a> {
    fn new(
        text: &'a str,
        dialect: Dialect,
        statements: Vec<Statement>,
        doubts_docstrings: bool,
    ) -> Self {
        Self {
            text,
            bytes: text.as_bytes(),
            dialect,
            statements,
            blocks: Vec::new(),
            brackets: Vec::new(),
            unclosed: Vec::new(),
            explored: 0,
            met_open_docstring: false,
            doubts_docstrings,
        }
    }

    fn run(mut self, mut at: usize) -> Self {
        while let Some((indent, start)) = self.next_line(at) {
            self.close_blocks(Some(indent));
            at = self.skip_prefix(start);
            while !matches!(self.bytes.get(at), None | Some(b'\n' | b'\r' | b'#')) {
                at = skip_spaces(self.bytes, self.statement(at, indent));
            }
        }
        self.close_blocks(None);
        self
    }

    /// The indentation and offset of the next code, past blank lines and comments.
    fn next_line(&self, mut at: usize) -> Option<(usize, usize)> {
        let mut indent = 0;
        loop {
            match self.bytes.get(at)? {
                b' ' => {
                    let spaces = leading_spaces(&self.bytes[at..]);
                    (indent, at) = (indent + spaces, at + spaces - 1);
                }
                b'\t' => indent += 8 - indent % 8,
                b'\n' | b'\r' | b'\x0c' => indent = 0,
                b'#' => at = line_end(self.bytes, at) - 1,
                _ => return Some((indent, at)),
            }
            at += 1;
        }
    }

    fn close_blocks(&mut self, indent: Option<usize>) {
        while let Some((_, id)) = self.blocks.pop_if(|(own, _)| Some(*own) >= indent) {
            self.statements[id.0 as usize].block_end = self.statements.len() as u32;
        }
    }

    /// Passes a script's `$`, and IPython's `?` and the magics that are followed by Python.
    fn skip_prefix(&self, start: usize) -> usize {
        match self.bytes[start..] {
            [b'$', ..] if self.dialect == Dialect::Script => skip_spaces(self.bytes, start + 1),
            [b'?', b'?', ..] => start + 2,
            [b'?', ..] => start + 1,
            [b'%', ..] => {
                let end = word_end(self.bytes, start + 1);
                let runs_code =
                    matches!(&self.bytes[start + 1..end], b"time" | b"timeit" | b"prun");
                if runs_code { skip_spaces(self.bytes, end) } else { start }
            }
            _ => start,
        }
    }

    /// Records the statement at `start`, and returns the offset after it.
    fn statement(&mut self, start: usize, indent: usize) -> usize {
        let parent = self.blocks.last().map(|(_, id)| *id);
        let id = StatementId(self.statements.len() as u32);
        let is_soft_keyword =
            matches!(self.bytes[start..], [b'm', b'a', b't', ..] | [b'c', b'a', b's', ..]);
        let word =
            &self.bytes[start..if is_soft_keyword { word_end(self.bytes, start) } else { start }];
        let in_match =
            || parent.is_some_and(|id| self.statements[id.0 as usize].kind == StatementKind::Match);
        let mut statement = Statement {
            span: Span::new(start, start),
            kind: match word {
                b"case" if in_match() => StatementKind::Case,
                _ => StatementKind::at(self.bytes, start),
            },
            parent,
            block_end: id.0 + 1,
            targets_end: 0,
            has_walrus: false,
        };
        let end = match statement.kind {
            StatementKind::Magic => line_end(self.bytes, start),
            _ => self.statement_end(&mut statement, indent),
        };
        let code = self.bytes[start..end].trim_ascii_end();
        statement.span = Span::new(start, start + code.len());
        if code.ends_with(b":") && code.len() > word.len() + 1 {
            match word {
                b"match" => statement.kind = StatementKind::Match,
                b"case" => statement.kind = StatementKind::Case,
                _ => {}
            }
        }
        if !code.is_empty() {
            self.statements.push(statement);
        }
        let is_header = self.dialect == Dialect::Script && code.ends_with(b":");
        if (is_header || statement.kind.opens_block())
            && !MAX_BLOCK_DEPTH.is_exceeded_by(self.blocks.len() + 1)
        {
            self.blocks.push((indent, id));
        }
        end + usize::from(self.bytes.get(end) == Some(&b';'))
    }

    fn statement_end(&mut self, statement: &mut Statement, indent: usize) -> usize {
        let (bytes, start) = (self.bytes, statement.span.start());
        let mut at = start;
        self.brackets.clear();
        loop {
            at = next_stop(bytes, at);
            let outside = self.brackets.is_empty();
            match bytes.get(at) {
                None | Some(b'\n' | b'\r' | b'#' | b';') if outside => return at,
                None | Some(b'\n' | b'\r' | b'#') => {
                    let next = self.next_line(at);
                    let must_end = next.is_none_or(|(_, code)| self.only_starts_statement(code));
                    if must_end && at > self.explored {
                        // Now the unclosed brackets are known: look again for where they end.
                        self.explored = at;
                        self.unclosed = std::mem::take(&mut self.brackets);
                        at = start;
                        continue;
                    }
                    match next {
                        Some(line)
                            if !must_end && !self.breaks_off(statement, indent, at, line) =>
                        {
                            at = line.1
                        }
                        _ => return at,
                    }
                    continue;
                }
                Some(b'"' | b'\'') => at = self.string_end(at) - 1,
                Some(b'\\') => at = self.after_backslash(at) - 1,
                Some(b'(' | b'[' | b'{') => self.brackets.push(at),
                Some(&closer @ (b')' | b']' | b'}')) => self.close_bracket(closer),
                Some(b':') if bytes.get(at + 1) == Some(&b'=') => {
                    statement.has_walrus = true;
                    at += 1;
                }
                Some(b':') if outside && self.ends_header(statement, at) => return at + 1,
                Some(b'=') if bytes.get(at + 1) == Some(&b'=') => at += 1,
                Some(b':' | b'=') if outside => statement.targets_end = at as u32,
                Some(_) => {}
            }
            at += 1;
        }
    }

    fn after_backslash(&self, at: usize) -> usize {
        match self.bytes.get(at + 1) {
            Some(b'\n' | b'\r') => after_escape(self.bytes, at),
            _ => at + 1,
        }
    }

    fn close_bracket(&mut self, closer: u8) {
        let opener = if closer == b')' { b'(' } else { closer - 2 };
        let mut nearest = self.brackets.iter().rev().take(8);
        if let Some(skipped) = nearest.position(|&at| self.bytes[at] == opener) {
            self.brackets.truncate(self.brackets.len() - skipped - 1);
        }
    }

    fn ends_header(&self, statement: &Statement, colon: usize) -> bool {
        if !statement.kind.opens_block() {
            return false;
        }
        let ends_line = matches!(self.bytes.get(colon + 1), None | Some(b'\n' | b'\r'));
        if ends_line || statement.kind.opens_scope() {
            return true;
        }
        // Each `lambda` since the last colon has a claim on this one.
        let since = statement.span.start().max(statement.targets_end as usize);
        let tokens = tokenize(self.text, Span::new(since, colon));
        !tokens.iter().any(|token| token.depth == 0 && token.text == "lambda")
    }

    /// Whether the code at `at` can be no part of an expression.
    fn only_starts_statement(&self, at: usize) -> bool {
        use StatementKind::*;
        match StatementKind::at(self.bytes, at) {
            If | Else | For | Decorator | Magic | Simple | TypeAlias => false,
            From => self.text[at..line_end(self.bytes, at)].contains(" import "),
            _ => true,
        }
    }

    /// Whether a statement with a bracket that is never closed most likely ends at `at`.
    fn breaks_off(
        &self,
        statement: &Statement,
        indent: usize,
        at: usize,
        next: (usize, usize),
    ) -> bool {
        let innermost = self.brackets.last();
        if innermost.is_none_or(|bracket| self.unclosed.binary_search(bracket).is_err()) {
            return false;
        }
        let (next_indent, next_code) = next;
        if next_indent <= indent {
            return !b")]}".contains(&self.bytes[next_code]);
        }
        let last = self.bytes[..at].trim_ascii_end().last();
        let next_word = &self.bytes[next_code..word_end(self.bytes, next_code)];
        let goes_on = last.is_some_and(|last| b",([{=+-*/|&".contains(last))
            || matches!(next_word, b"and" | b"or" | b"for" | b"if" | b"else" | b"in");
        statement.kind.opens_block() && (last == Some(&b':') || !goes_on)
    }

    fn string_end(&mut self, quote: usize) -> usize {
        let string = Quoted::in_dialect(self.bytes, quote, self.dialect);
        if !string.is_triple {
            return string.span.end();
        }
        self.met_open_docstring |= !string.is_closed;
        if string.is_closed && !(self.doubts_docstrings && self.closes_on_an_opening(&string)) {
            return string.span.end();
        }
        line_end(self.bytes, quote)
    }

    /// Whether a string's closing quotes look like the start of the next docstring.
    fn closes_on_an_opening(&self, string: &Quoted) -> bool {
        let is_alone = line_start(self.bytes, string.content.end()) > string.content.start();
        let content = self.bytes[string.content.range()].trim_ascii_end();
        let after = self.bytes.get(string.span.end());
        is_alone && (content.ends_with(b":") || after.is_some_and(u8::is_ascii_alphabetic))
    }
}
