//! A text's statements, and the ways from one to another.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::binders::binders;
use super::index::Index;
use super::statement::{line_end, line_start, skip_spaces};
use super::tokens::{is_word_byte, tokenize_dialect, word_end};
use super::{
    Binder, Expr, Part, Parts, Quoted, Span, Statement, StatementId, StatementKind, Token,
    TokenKind,
};
use super::{Dialect, MAX_EXPRESSION_DEPTH, MAX_STATEMENT_LENGTH, Shared};

/// A scope is named by its `def` or `class` statement, and the module's by `None`.
pub struct Tree {
    text: Shared,
    dialect: Dialect,
    statements: Vec<Statement>,
    details: Vec<OnceLock<Box<Details>>>,
    module_index: OnceLock<Index>,
}

/// What has been worked out about one statement so far.
#[derive(Default)]
struct Details {
    parts: OnceLock<Parts>,
    binders: OnceLock<Vec<Binder>>,
    index: OnceLock<Index>,
    attributes: OnceLock<Index>,
}

impl Tree {
    pub fn new(text: impl Into<Shared>) -> Self {
        Self::in_dialect(text, Dialect::Python)
    }

    pub fn in_dialect(text: impl Into<Shared>, dialect: Dialect) -> Self {
        Self::scanned(text.into(), dialect, &[])
    }

    /// A notebook's text, in which what is half typed in one cell does not reach the next.
    pub fn of_cells(text: Shared, cell_ends: &[usize]) -> Self {
        Self::scanned(text, Dialect::Python, cell_ends)
    }

    fn scanned(text: Shared, dialect: Dialect, cell_ends: &[usize]) -> Self {
        let statements = super::scan::scan(&text, dialect, cell_ends);
        let details = statements.iter().map(|_| OnceLock::new()).collect();
        Self { text, dialect, statements, details, module_index: OnceLock::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that it takes before any of its statements is parsed.
    pub fn size(&self) -> usize {
        let statement = size_of::<Statement>() + size_of::<OnceLock<Box<Details>>>();
        size_of::<Self>() + self.text.len() + self.statements.len() * statement
    }

    pub fn slice(&self, span: Span) -> &str {
        span.of(&self.text)
    }

    pub fn statement(&self, id: StatementId) -> &Statement {
        &self.statements[id.0 as usize]
    }

    pub fn kind(&self, id: StatementId) -> StatementKind {
        self.statement(id).kind
    }

    /// The last statement that starts at or before `offset`.
    pub fn statement_before(&self, offset: usize) -> Option<StatementId> {
        let after = self.statements.partition_point(|statement| statement.span.start() <= offset);
        Some(StatementId(after.checked_sub(1)? as u32))
    }

    pub fn statement_at(&self, offset: usize) -> Option<StatementId> {
        self.statement_before(offset).filter(|&id| self.statement(id).span.contains(offset))
    }

    /// The headers around a statement, innermost first.
    pub fn ancestors(&self, id: StatementId) -> impl Iterator<Item = StatementId> + '_ {
        std::iter::successors(self.statement(id).parent, |&id| self.statement(id).parent)
    }

    pub fn scope_of(&self, id: StatementId) -> Option<StatementId> {
        self.ancestors(id).find(|&id| self.kind(id).opens_scope())
    }

    /// Whether `inner` is `header` or lies in its block.
    pub fn encloses(&self, header: StatementId, inner: StatementId) -> bool {
        (header.0..self.statement(header).block_end).contains(&inner.0)
    }

    /// The statements directly in a block.
    pub fn children(&self, block: Option<StatementId>) -> impl Iterator<Item = StatementId> + '_ {
        self.walk(block, |_| true)
    }

    /// The statements that run in a scope, without the bodies of inner functions and classes.
    pub fn in_scope(&self, scope: Option<StatementId>) -> impl Iterator<Item = StatementId> + '_ {
        self.walk(scope, StatementKind::opens_scope)
    }

    pub fn descendants(
        &self,
        block: Option<StatementId>,
    ) -> impl Iterator<Item = StatementId> + '_ {
        self.walk(block, |_| false)
    }

    pub fn previous_sibling(&self, id: StatementId) -> Option<StatementId> {
        let parent = self.statement(id).parent;
        let before = StatementId(id.0.checked_sub(1)?);
        let mut outward = std::iter::once(before).chain(self.ancestors(before));
        outward.find(|&other| self.statement(other).parent == parent)
    }

    pub fn next_sibling(&self, id: StatementId) -> Option<StatementId> {
        let own = self.statement(id);
        let next = self.statements.get(own.block_end as usize)?;
        (next.parent == own.parent).then_some(StatementId(own.block_end))
    }

    /// From a header's start to the end of its block.
    pub fn extent(&self, id: StatementId) -> Span {
        let last = StatementId(self.statement(id).block_end - 1);
        self.statement(id).span.to(self.statement(last).span)
    }

    pub fn tokens(&self, span: Span) -> Vec<Token<'_>> {
        tokenize_dialect(&self.text, span, self.dialect)
    }

    pub fn parts(&self, id: StatementId) -> &Parts {
        self.details(id).parts.get_or_init(|| {
            let statement = self.statement(id);
            Parts::read(statement.kind, &self.tokens(statement.span)).unwrap_or(Parts::Nothing)
        })
    }

    pub fn expression<'a>(&self, part: &'a Part) -> &'a Expr {
        part.parsed.get_or_init(|| Box::new(self.parse(part.span)))
    }

    /// Parses any stretch of the text, closing the brackets that it leaves open.
    pub fn parse(&self, span: Span) -> Expr {
        super::parse::parse(&self.text, span)
    }

    /// Which limit a statement is beyond, if any.
    pub fn refusal(&self, id: StatementId) -> Option<String> {
        let span = self.statement(id).span;
        if span.len() > MAX_STATEMENT_LENGTH.most {
            return Some(format!(
                "the statement is longer than the limit of {} bytes",
                MAX_STATEMENT_LENGTH.most
            ));
        }
        let is_too_deep = super::parse::nesting(&self.tokens(span)) > MAX_EXPRESSION_DEPTH.most;
        is_too_deep.then(|| {
            format!(
                "the expression is nested deeper than the limit of {}",
                MAX_EXPRESSION_DEPTH.most
            )
        })
    }

    pub fn binders(&self, id: StatementId) -> &[Binder] {
        self.details(id).binders.get_or_init(|| {
            let statement = self.statement(id);
            let code = self.slice(statement.span);
            match statement.has_walrus || code.contains("for") || code.contains("lambda") {
                true => binders(&self.text, statement.span),
                false => Vec::new(),
            }
        })
    }

    /// The statements of a scope that may bind `name`, in source order; `*` finds star imports.
    /// An attribute target counts for each of its names.
    pub fn mentions(
        &self,
        scope: Option<StatementId>,
        name: &str,
    ) -> impl DoubleEndedIterator<Item = StatementId> + use<'_> {
        let index = scope.map_or(&self.module_index, |scope| &self.details(scope).index);
        index.get_or_init(|| Index::new(self, scope)).get(name)
    }

    /// The statements anywhere inside a class that may assign to an attribute `name`.
    pub fn attribute_mentions(
        &self,
        class: StatementId,
        name: &str,
    ) -> impl Iterator<Item = StatementId> + use<'_> {
        self.details(class).attributes.get_or_init(|| Index::of_attributes(self, class)).get(name)
    }

    /// Where `word` stands as a whole word, in code or not, within a stretch of the text.
    pub fn word_offsets<'a>(
        &'a self,
        word: &'a str,
        within: Range<usize>,
    ) -> impl Iterator<Item = usize> + 'a {
        let text = self.text.as_bytes();
        let is_word =
            |at: Option<usize>| at.and_then(|at| text.get(at).copied()).is_some_and(is_word_byte);
        memchr::memmem::find_iter(text.get(within.clone()).unwrap_or_default(), word)
            .map(move |offset| within.start + offset)
            .filter(move |at| !is_word(at.checked_sub(1)) && !is_word(Some(at + word.len())))
    }

    /// The statement around each place where `text` stands, in order.
    pub fn statements_with<'a>(&'a self, text: &'a str) -> impl Iterator<Item = StatementId> + 'a {
        memchr::memmem::find_iter(self.text.as_bytes(), text).filter_map(|at| self.statement_at(at))
    }

    /// Whether `word` stands as a whole word in a statement other than a docstring.
    pub fn has_word(&self, word: &str) -> bool {
        let is_code = |id| {
            let code = self.slice(self.statement(id).span);
            !["\"\"\"", "'''"]
                .iter()
                .any(|quotes| code.starts_with(quotes) && code.ends_with(quotes))
        };
        self.word_offsets(word, 0..self.text.len())
            .any(|at| self.statement_at(at).is_some_and(is_code))
    }

    /// The text in which a simple statement's targets stand. Empty when it has none.
    pub fn targets_text(&self, id: StatementId) -> &str {
        match self.statement(id) {
            simple @ Statement { kind: StatementKind::Simple, .. } => {
                self.slice(Span::new(simple.span.start(), simple.targets_end as usize))
            }
            _ => "",
        }
    }

    pub fn has_walrus(&self, id: StatementId) -> bool {
        self.statement(id).has_walrus
    }

    /// Where the name of a `def` or `class` stands.
    pub fn name_span(&self, id: StatementId) -> Span {
        let bytes = self.text.as_bytes();
        let start = self.statement(id).span.start();
        let next_word = |word: usize| {
            let gap = word_end(bytes, word);
            gap + bytes[gap..].iter().take_while(|byte| b" \t\x0c".contains(byte)).count()
        };
        let keyword = if bytes[start] == b'a' { next_word(start) } else { start };
        let name = next_word(keyword);
        Span::new(name, word_end(bytes, name))
    }

    pub fn defined_name(&self, id: StatementId) -> &str {
        self.slice(self.name_span(id))
    }

    /// A definition's decorators, innermost first.
    pub fn decorators(&self, id: StatementId) -> impl Iterator<Item = &Part> {
        let parent = self.statement(id).parent;
        let before = (0..id.0).rev().map(StatementId);
        before
            .take_while(move |&id| {
                self.kind(id) == StatementKind::Decorator && self.statement(id).parent == parent
            })
            .filter_map(|id| self.parts(id).values().pop())
    }

    /// The value of a statement that is nothing but a string.
    pub fn string_statement(&self, id: StatementId) -> Option<Cow<'_, str>> {
        let span = self.statement(id).span;
        let begins_with_quote = self.slice(span).bytes().take(3).any(|byte| b"\"'".contains(&byte));
        self.string_value(begins_with_quote.then_some(span)?)
    }

    /// The value of adjacent string literals, parenthesised or not.
    pub fn string_value(&self, span: Span) -> Option<Cow<'_, str>> {
        let mut value: Option<Cow<'_, str>> = None;
        for token in self.tokens(span).into_iter().filter(|token| !matches!(token.text, "(" | ")"))
        {
            let string =
                (token.kind == TokenKind::String).then(|| Quoted::of(&self.text, token.span));
            let piece = string.filter(|string| !string.has_fields)?.value(&self.text);
            match &mut value {
                Some(value) => value.to_mut().push_str(&piece),
                None => value = Some(piece),
            }
        }
        value
    }

    pub fn docstring(&self, scope: Option<StatementId>) -> Option<Cow<'_, str>> {
        self.string_statement(self.children(scope).next()?)
    }

    /// The comment after a statement on its last line, with its `#`.
    pub fn trailing_comment(&self, id: StatementId) -> Option<&str> {
        let bytes = self.text.as_bytes();
        let start = skip_spaces(bytes, self.statement(id).span.end());
        (bytes.get(start) == Some(&b'#'))
            .then(|| self.slice(Span::new(start, line_end(bytes, start))))
    }

    /// The comment lines directly above a statement, nearest first, each with its `#`.
    pub fn comments_above(&self, id: StatementId) -> impl Iterator<Item = &str> {
        let bytes = self.text.as_bytes();
        let floor =
            id.0.checked_sub(1).map_or(0, |before| self.statement(StatementId(before)).span.end());
        let mut start = line_start(bytes, self.statement(id).span.start());
        std::iter::from_fn(move || {
            let end = start.checked_sub(if bytes[..start].ends_with(b"\r\n") { 2 } else { 1 })?;
            start = line_start(bytes, end);
            Some(self.slice(Span::new(start, end)).trim())
                .filter(|line| start >= floor && line.starts_with('#'))
        })
    }

    /// The line of an offset, counted from 1.
    pub fn line_of(&self, offset: usize) -> u32 {
        let before = self.text.as_bytes().get(..offset).unwrap_or_default();
        let breaks = |byte| memchr::memchr_iter(byte, before).count();
        1 + Some(breaks(b'\n')).filter(|&count| count > 0).unwrap_or_else(|| breaks(b'\r')) as u32
    }

    fn details(&self, id: StatementId) -> &Details {
        self.details[id.0 as usize].get_or_init(Box::default)
    }

    fn walk(
        &self,
        block: Option<StatementId>,
        skips_block: fn(StatementKind) -> bool,
    ) -> impl Iterator<Item = StatementId> + '_ {
        let (mut next, end) = match block {
            Some(id) => (id.0 + 1, self.statement(id).block_end),
            None => (0, self.statements.len() as u32),
        };
        std::iter::from_fn(move || {
            let id = (next < end).then_some(StatementId(next))?;
            let statement = self.statement(id);
            next = if skips_block(statement.kind) { statement.block_end } else { next + 1 };
            Some(id)
        })
    }
}
