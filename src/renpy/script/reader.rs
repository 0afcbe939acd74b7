//! Walks a script's statements, and reads the parts that all kinds of them are made of.

use super::view::View;
use super::{Block, Declaration, Expected, Form, Mark, Role, Space, is_word};
use crate::python::syntax::{Span, StatementId, Token, TokenKind, Tree};

const OPERATORS: [&str; 26] = [
    "+", "-", "*", "/", "//", "%", "**", "<", "<=", ">", ">=", "==", "!=", "<<", ">>", "&", "|",
    "^", ",", "and", "or", "in", "is", "not", "if", "else",
];

pub struct Reader<'a> {
    pub tree: &'a Tree,
    pub declarations: Vec<Declaration>,
    pub marks: Vec<Mark>,
    /// None when only declarations are wanted. Then nothing is marked either.
    pub view: Option<View<'a>>,
    /// What a local label belongs to.
    pub global_label: String,
    pub statement: Option<StatementId>,
    /// The statement's tokens, without a header's colon, and how many of them have been read.
    pub tokens: Vec<Token<'a>>,
    pub at: usize,
    /// That of the statement, which then changes it to that of its block.
    pub context: Context<'a>,
    /// For completion: an offset, and the words that the token there was compared with.
    pub caret: usize,
    pub tried_words: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    pub block: Block,
    /// Whether names that are bound here belong to a function, class, screen or transform.
    pub is_local: bool,
    /// Empty for the default store.
    pub store: &'a str,
}

impl<'a> Reader<'a> {
    pub fn new(tree: &'a Tree, reads_everything: bool) -> Self {
        Self {
            tree,
            declarations: Vec::new(),
            marks: Vec::new(),
            view: reads_everything.then(|| View::new(tree.text())),
            global_label: String::new(),
            statement: None,
            tokens: Vec::new(),
            at: 0,
            context: Context::default(),
            caret: usize::MAX,
            tried_words: Vec::new(),
        }
    }

    pub fn read_all(&mut self, python_sections: &[Span]) {
        let tree = self.tree;
        let mut headers: Vec<(StatementId, Context<'a>)> = Vec::new();
        let mut sections = python_sections.iter().peekable();
        let mut last_python = Context { block: Block::Python, ..Context::default() };
        let mut follows_dollar = false;
        for id in tree.descendants(None) {
            let (span, parent) = (tree.statement(id).span, tree.statement(id).parent);
            while headers.pop_if(|(header, _)| Some(*header) != parent).is_some() {}
            while sections.next_if(|section| section.end() <= span.start()).is_some() {}
            let section = sections.peek().filter(|section| section.contains(span.start()));
            self.context = match (headers.last(), section) {
                (Some((_, context)), _)
                    if (context.block == Block::Python) == section.is_some() =>
                {
                    *context
                }
                (Some((_, context)), None) if python_sections.is_empty() => *context,
                (_, Some(_)) => last_python,
                _ => Context::default(),
            };
            self.statement = Some(id);
            let before = tree.slice(Span::new(0, span.start()));
            let before = before.trim_end_matches([' ', '\t']);
            follows_dollar =
                before.ends_with('$') || follows_dollar && before.ends_with([';', ':']);
            if self.context.block != Block::Python {
                let stays_indented = self.context.is_local;
                self.write(|view| view.begin_line(span.start(), stays_indented));
            }
            if follows_dollar || self.context.block == Block::Python {
                if section.is_some() {
                    self.mark_store(span);
                }
                if before.ends_with('$') {
                    self.mark(
                        Span::new(before.len() - 1, before.len()),
                        Role::Keyword(Block::Story),
                        "$",
                    );
                }
                self.python_statement(id);
            } else {
                self.script_statement(span);
                if self.context.block == Block::Python {
                    last_python = self.context;
                    self.mark_store(tree.extent(id));
                }
            }
            headers.push((id, self.context));
        }
        self.declare_persistent_fields();
    }

    pub fn peek(&self) -> &'a str {
        self.tokens.get(self.at).map_or("", |token| token.text)
    }

    pub fn is_at(&self, kind: TokenKind) -> bool {
        self.tokens.get(self.at).is_some_and(|token| token.kind == kind)
    }

    pub fn is_at_word(&self) -> bool {
        self.is_at(TokenKind::Name) || self.is_at(TokenKind::Keyword)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.tokens.len()
    }

    pub fn skip(&mut self, text: &str) -> bool {
        let is_there = self.peek() == text;
        let is_at_caret = self.tokens.get(self.at).is_some_and(|it| it.span.contains(self.caret));
        if is_at_caret && !is_there && text.starts_with(is_word) {
            self.tried_words.push(text.to_owned());
        }
        self.at += usize::from(is_there);
        is_there
    }

    /// Reads one of Python's operators. They are no words of the statement.
    fn skip_operator(&mut self, operators: &[&str]) -> bool {
        let is_there = operators.contains(&self.peek());
        self.at += usize::from(is_there);
        is_there
    }

    /// The stretch of the tokens that were read since `start`.
    pub fn since(&self, start: usize) -> Option<Span> {
        let read = self.tokens.get(start..self.at)?;
        Some(read.first()?.span.to(read.last()?.span))
    }

    /// Reads the next tokens if they are these words, and marks them as one.
    pub fn words(&mut self, words: &str, role: Role) -> bool {
        let start = self.at;
        if !words.split(' ').all(|word| self.skip(word)) {
            self.at = start;
            return false;
        }
        self.mark_since(start, role, words);
        true
    }

    pub fn keyword(&mut self, words: &str) -> bool {
        self.words(words, Role::Keyword(self.context.block))
    }

    pub fn clause(&mut self, words: &str) -> bool {
        self.words(words, Role::Clause)
    }

    pub fn mark_since(&mut self, start: usize, role: Role, name: &str) {
        if let Some(span) = self.since(start) {
            self.mark(span, role, name);
        }
    }

    pub fn mark(&mut self, span: Span, role: Role, name: &str) {
        if self.view.is_some() {
            let name = name.to_owned();
            self.marks.push(Mark { span, role, name });
        }
    }

    pub fn write(&mut self, write: impl FnOnce(&mut View<'a>)) {
        self.view.as_mut().map(write);
    }

    pub fn declare(&mut self, name: String, form: Form, offset: usize) {
        self.declarations.extend(self.statement.map(|statement| Declaration {
            name,
            form,
            statement,
            offset,
        }));
    }

    /// Declares the name that was just read, from the token `start` on.
    pub fn declare_since(&mut self, start: usize, name: String, form: Form) {
        let Some(last) = self.since(start).and(self.tokens.get(self.at - 1)) else {
            return;
        };
        let offset = last.span.start();
        self.mark_since(start, Role::Declaration(self.declarations.len()), "");
        self.declare(name, form, offset);
    }

    /// Reads `a.b.c`, which for a label may begin with a dot. Empty if there is none.
    pub fn dotted_name(&mut self) -> &'a str {
        let start = self.at;
        self.skip(".");
        while self.is_at_word() {
            self.at += 1;
            if !self.skip(".") {
                break;
            }
        }
        self.since(start).map_or("", |span| self.tree.slice(span))
    }

    /// Reads a name, and marks it as one in `space`.
    pub fn reference(&mut self, space: Space) {
        let start = self.at;
        let name = self.dotted_name();
        let name = self.with_global_label(name);
        self.mark_since(start, Role::Reference(space), &name);
    }

    pub fn with_global_label(&self, name: &str) -> String {
        let owner = if name.starts_with('.') { &self.global_label } else { "" };
        format!("{owner}{name}")
    }

    /// Reads the arguments of the name that was just read, as a call of it.
    pub fn arguments(&mut self) {
        if self.peek() == "(" {
            let start = self.at - 1;
            self.skip_brackets();
            self.copy_since(start);
        }
    }

    /// Reads the parameters of the name that was just read, as those of a function.
    pub fn parameters(&mut self) {
        let name = self.at.saturating_sub(1);
        if self.peek() == "(" {
            self.skip_brackets();
        }
        if let (Some(first), Some(span)) =
            (self.tokens.first(), self.since(name).filter(|_| name > 0))
        {
            let start = first.span.start();
            self.write(|view| {
                view.write(start, "def");
                view.copy_more(span);
            });
        }
    }

    /// Reads operands for as long as operators join them. Always reads a token, if there is one.
    pub fn expression(&mut self, expected: Expected) {
        let start = self.at;
        while !self.is_done() {
            while self.skip_operator(&["-", "+", "~", "not"]) {}
            if self.peek() == "lambda" {
                self.at = self.tokens.len();
            }
            self.skip_brackets();
            while self.skip(".") || matches!(self.peek(), "(" | "[") {
                self.skip_brackets();
            }
            if !self.skip_operator(&OPERATORS) {
                break;
            }
            self.skip_operator(&["in"]);
        }
        self.value_since(start, expected);
    }

    /// Reads all that is left as one expression.
    pub fn last_expression(&mut self, expected: Expected) {
        let start = std::mem::replace(&mut self.at, self.tokens.len());
        self.value_since(start, expected);
    }

    /// Reads a string as text, whatever follows it.
    pub fn text_alone(&mut self) {
        self.at += 1;
        if let Some(span) = self.since(self.at - 1) {
            self.text(span);
        }
    }

    /// Reads one token, or if that is a bracket all up to its partner.
    pub fn skip_brackets(&mut self) {
        let Some(first) = self.tokens.get(self.at) else {
            return;
        };
        let inside = self.tokens[self.at + 1..].iter();
        let length = match first.kind {
            TokenKind::Open => inside.take_while(|token| token.depth > first.depth).count() + 2,
            _ => 1,
        };
        self.at = self.tokens.len().min(self.at + length);
    }

    /// Copies the tokens since `start` to the Python view.
    pub fn copy_since(&mut self, start: usize) {
        if let Some(span) = self.since(start).filter(|_| self.view.is_some()) {
            self.write(|view| view.copy(span));
            self.mark_quoted_names(start);
        }
    }

    fn value_since(&mut self, start: usize, expected: Expected) {
        self.mark_since(start, Role::Value(expected), "");
        let is_text = |token: &Token<'_>| {
            token.kind == TokenKind::String && token.text.starts_with(['"', '\''])
        };
        match self.tokens.get(start..self.at).unwrap_or_default() {
            [number] if number.kind == TokenKind::Number => {}
            [text] if is_text(text) => self.text(text.span),
            &[function, _, text, _]
                if matches!(function.text, "_" | "__" | "_p") && is_text(&text) =>
            {
                self.write(|view| view.copy(function.span));
                self.text(text.span);
            }
            _ => self.copy_since(start),
        }
    }

    /// Reads a string that is shown to the player: its `{tags}` and `[interpolations]`.
    fn text(&mut self, string: Span) {
        let text = self.tree.slice(string);
        let mut at = 0;
        while let Some(found) = text.get(at..).and_then(|rest| rest.find(['\\', '{', '['])) {
            let rest = &text[at + found..];
            let start = string.start() + at + found + 1;
            at += found
                + match rest.as_bytes() {
                    [b'\\', next, ..] if next.is_ascii() => 2,
                    [b'{', b'{', ..] | [b'[', b'[', ..] => 2,
                    [b'{', ..] => {
                        let name = rest[1..].strip_prefix('/').unwrap_or(&rest[1..]);
                        let length = name.find(|letter| !is_word(letter)).unwrap_or(name.len());
                        let length = length.max(usize::from(name.starts_with('#')));
                        let end = start + rest.len() - 1 - name.len() + length;
                        self.mark(Span::new(start, end), Role::TextTag, &name[..length]);
                        1
                    }
                    [b'[', ..] => {
                        let length = interpolation_length(&rest[1..]);
                        self.write(|view| view.copy(Span::new(start, start + length)));
                        1 + length
                    }
                    _ => 1,
                };
        }
    }

    fn mark_store(&mut self, span: Span) {
        if !self.context.store.is_empty() {
            self.mark(span, Role::InStore, self.context.store);
        }
    }

    fn script_statement(&mut self, span: Span) {
        let code = self.tree.slice(span);
        let is_story = self.context.block == Block::Story;
        // Most lines are dialogue, or lie in screens and transforms, and declare nothing.
        let may_declare = is_story && super::story::may_declare(code)
            || code.starts_with("python")
            || code.starts_with('\\');
        if self.view.is_none() && !may_declare {
            return;
        }
        (self.tokens, self.at) = (self.tree.tokens(span), 0);
        self.tokens.pop_if(|last| last.text == ":");
        if let Some(first) = self.tokens.first().filter(|_| self.is_at_word()) {
            self.mark(first.span, Role::Start(self.context.block), "");
        }
        match self.context.block {
            Block::Story | Block::Python => self.story_statement(),
            Block::Atl => self.atl_statement(),
            Block::Screen => self.screen_statement(),
            Block::Style => self.style_clauses(),
            Block::Layers => self.layers_statement(),
        }
    }
}

/// How much of what follows a `[` is code: up to its `]`, conversion or format.
fn interpolation_length(text: &str) -> usize {
    let mut depth = 0usize;
    let ends = |&(at, letter): &(usize, char)| {
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            '!' => return !text[at..].starts_with("!="),
            ']' | ':' | '"' | '\'' => return depth == 0,
            '\n' | '\r' | '#' | '\\' => return true,
            _ => {}
        }
        false
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}
