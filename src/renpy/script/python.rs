//! The Python statements of a script: the names that they add to a store, and those they quote.

use super::reader::Reader;
use super::{Form, Role, Space, is_word};
use crate::python::syntax::{Parts, Quoted, Span, StatementId, StatementKind, TokenKind};

const PERSISTENT: &str = "persistent.";

impl Reader<'_> {
    pub fn python_statement(&mut self, id: StatementId) {
        let tree = self.tree;
        let (span, kind) = (tree.statement(id).span, tree.kind(id));
        if self.view.is_some() {
            self.tokens = tree.tokens(span);
            self.at = self.tokens.len();
            self.copy_since(0);
        }
        self.declare_store_field(id);
        if !self.context.is_local {
            self.declare_bound_names(id, kind);
        }
        self.context.is_local |= kind.opens_scope();
    }

    /// Fields of `persistent` need no declaration, so each mention counts as one.
    pub fn declare_persistent_fields(&mut self) {
        let (tree, text) = (self.tree, self.tree.text());
        for start in memchr::memmem::find_iter(text.as_bytes(), PERSISTENT) {
            let rest = &text[start + PERSISTENT.len()..];
            let after = rest.trim_start_matches(is_word);
            let name = &text[start..text.len() - after.len()];
            let is_field = after.len() < rest.len()
                && !rest.starts_with('_')
                && !text[..start].ends_with(is_word);
            let after = after.trim_start_matches(' ');
            let is_set = after.starts_with('=') && !after.starts_with("==");
            self.statement = tree.statement_at(start).filter(|_| is_field);
            let form = if is_set { Form::Field } else { Form::Use };
            self.declare(name.to_owned(), form, start + PERSISTENT.len());
        }
    }

    /// Marks the labels, screens and variables that calls such as `Jump("pier")` name.
    pub fn mark_quoted_names(&mut self, start: usize) {
        for at in
            (start + 2..self.at).filter(|at| self.tokens[at - 1].text == "(").collect::<Vec<_>>()
        {
            let space = match self.tokens[at - 2].text {
                "Jump"
                | "Call"
                | "Start"
                | "Replay"
                | "jump"
                | "call"
                | "call_in_new_context"
                | "has_label"
                | "seen_label" => Space::Label,
                "Show" | "Hide" | "ShowMenu" | "ShowTransient" | "ToggleScreen" | "call_screen"
                | "show_screen" | "hide_screen" | "get_screen" | "has_screen" => Space::Screen,
                "show" | "hide" | "showing" => Space::Image,
                "SetVariable" | "ToggleVariable" | "IncrementVariable" | "CycleVariable"
                | "VariableValue" | "VariableInputValue" => Space::Store,
                _ => continue,
            };
            self.mark_quoted(at, space);
        }
    }

    /// Marks what a token says as a name, if it is a string of plain words.
    pub fn mark_quoted(&mut self, token: usize, space: Space) {
        let Some(string) = self.tokens.get(token).filter(|token| token.kind == TokenKind::String)
        else {
            return;
        };
        let content = Quoted::of(self.tree.text(), string.span).content;
        let name = self.tree.slice(content);
        if name.chars().all(|letter| is_word(letter) || " .-".contains(letter)) {
            self.mark(content, Role::Reference(space), &self.with_global_label(name));
        }
    }

    fn declare_bound_names(&mut self, id: StatementId, kind: StatementKind) {
        let tree = self.tree;
        let targets = match kind {
            StatementKind::Def => return self.declare_in_store(tree.name_span(id), Form::Function),
            StatementKind::Class => return self.declare_in_store(tree.name_span(id), Form::Class),
            StatementKind::Import | StatementKind::From => return self.declare_imports(id),
            StatementKind::Simple if tree.targets_text(id).is_empty() => return,
            StatementKind::Simple | StatementKind::For | StatementKind::With => {
                match tree.parts(id) {
                    Parts::Assignment { targets, .. } => targets.iter().collect(),
                    Parts::For { target, .. } => vec![target],
                    Parts::With { items, .. } => {
                        items.iter().filter_map(|(_, target)| target.as_ref()).collect()
                    }
                    _ => return,
                }
            }
            _ => return,
        };
        for target in targets {
            // An attribute or an item binds no name.
            if tree.slice(target.span).trim_start_matches('[').contains(['.', '[']) {
                continue;
            }
            for name in
                tree.tokens(target.span).iter().filter(|token| token.kind == TokenKind::Name)
            {
                self.declare_in_store(name.span, Form::Assignment);
            }
        }
    }

    fn declare_imports(&mut self, id: StatementId) {
        let tree = self.tree;
        let Parts::Imports { module, names } = tree.parts(id) else {
            return;
        };
        for import in names {
            let bound = import.bound(tree.text());
            let source = module.map_or(bound, |module| tree.slice(module));
            // These are seen from every store anyway.
            let is_in_sight =
                matches!(source, "store" | "renpy" | "renpy.store") && import.alias.is_none();
            if !is_in_sight && bound != "*" {
                let start = import.alias.unwrap_or(import.name).start();
                self.declare_in_store(Span::new(start, start + bound.len()), Form::Import);
            }
        }
    }

    fn declare_store_field(&mut self, id: StatementId) {
        let Some(name) = self.tree.targets_text(id).trim_end().strip_prefix("store.") else {
            return;
        };
        if name.chars().all(is_word) {
            let offset = self.tree.statement(id).span.start() + "store.".len();
            self.declare(name.to_owned(), Form::Field, offset);
        }
    }

    fn declare_in_store(&mut self, name: Span, form: Form) {
        let full = match (self.context.store, self.tree.slice(name)) {
            (_, "") => return,
            ("", own) => own.to_owned(),
            (store, own) => format!("{store}.{own}"),
        };
        self.declare(full, form, name.start());
    }
}
