//! The languages of blocks: ATL, screens, styles and layered images.

use super::reader::Reader;
use super::{Block, Expected, Role, Space};
use crate::python::syntax::{Span, TokenKind};
use crate::renpy::manual::{self, Topic};

/// The screen properties that take an action.
const ACTIONS: [&str; 6] = ["action", "alternate", "hovered", "unhovered", "clicked", "released"];

impl Reader<'_> {
    pub fn atl_statement(&mut self) {
        if self.keyword("on") || self.keyword("event") {
            return;
        }
        let first = self.at;
        while !self.is_done() {
            let word = self.peek();
            if self.clause("with") {
                self.expression(Expected::Transition);
            } else if manual::is_keyword(Block::Atl, word) {
                self.keyword(word);
            } else if word.starts_with("u_") || manual::is_listed(Topic::TransformProperty, word) {
                self.property();
            } else {
                let start = self.at;
                self.expression(Expected::Anything);
                self.mark_if_quoted(start, Space::Image);
                let is_free =
                    start > first && !manual::is_keyword(Block::Atl, self.tokens[start - 1].text);
                if is_free && self.at == start + 1 && self.tokens[start].kind == TokenKind::Name {
                    self.mark_since(start, Role::Start(Block::Atl), "");
                }
            }
        }
    }

    pub fn screen_statement(&mut self) {
        let word = self.peek();
        if self.keyword("python") {
            return self.python_header();
        }
        if self.keyword("default") {
            let start = std::mem::replace(&mut self.at, self.tokens.len());
            return self.copy_since(start);
        }
        if ["if", "elif", "else", "showif"].iter().any(|word| self.keyword(word)) {
            return self.last_expression(Expected::Anything);
        }
        if self.keyword("for") {
            return self.screen_loop();
        }
        if self.keyword("use") {
            return self.target(Space::Screen);
        }
        if self.keyword("has") {
            return self.displayable(self.peek());
        }
        self.displayable(word);
    }

    pub fn screen_properties(&mut self) {
        while !self.is_done() {
            if self.words("at transform", Role::Property(Block::Screen)) {
                self.context.block = Block::Atl;
            } else {
                self.property();
            }
        }
    }

    pub fn style_clauses(&mut self) {
        while !self.is_done() {
            if self.keyword("is") || self.keyword("take") {
                self.reference(Space::Style);
            } else if self.keyword("variant") || self.keyword("properties") {
                self.expression(Expected::Anything);
            } else if self.keyword("del") {
                self.words(self.peek(), Role::Property(Block::Style));
            } else if !self.keyword("clear") {
                self.property();
            }
        }
    }

    pub fn layers_statement(&mut self) {
        if ["if", "elif", "else"].iter().any(|word| self.keyword(word)) {
            return self.last_expression(Expected::Anything);
        }
        if self.keyword("attribute") || self.keyword("group") {
            self.dotted_name();
        }
        while !self.is_done() {
            let word = self.peek();
            if self.clause("at") {
                self.expression(Expected::Transform);
            } else if manual::is_keyword(Block::Layers, word) {
                self.keyword(word);
            } else if manual::is_listed(Topic::TransformProperty, word) {
                self.property();
            } else {
                let start = self.at;
                self.expression(Expected::Anything);
                self.mark_if_quoted(start, Space::Image);
            }
        }
    }

    fn displayable(&mut self, word: &str) {
        if manual::is_keyword(Block::Screen, word) && self.keyword(word) {
            let positional = match word {
                "grid" => 2,
                "add" | "text" | "textbutton" | "label" | "key" | "timer" | "side" | "on"
                | "hotspot" | "hotbar" => 1,
                _ => 0,
            };
            for _ in 0..positional {
                let start = self.at;
                self.expression(Expected::Anything);
                if word == "add" {
                    self.mark_if_quoted(start, Space::Image);
                }
            }
        }
        self.screen_properties();
    }

    /// `for item index key in items` is Python's loop without its `index` clause.
    fn screen_loop(&mut self) {
        let position = |word| self.tokens.iter().position(|token| token.text == word);
        let within = position("in").unwrap_or(self.tokens.len());
        let index = position("index").filter(|&index| index > 1 && index + 1 < within);
        let Some(whole) = self.statement.map(|id| self.tree.statement(id).span) else {
            return;
        };
        let start_of =
            |token: usize| self.tokens.get(token).map_or(whole.end(), |token| token.span.start());
        let (gap, rest) = (start_of(index.unwrap_or(within)), start_of(within));
        self.write(|view| {
            view.copy_more(Span::new(whole.start(), gap));
            view.copy_more(Span::new(rest, whole.end()));
        });
    }

    /// Reads a name and its value. Always reads a token.
    fn property(&mut self) {
        let name = self.peek();
        if !self.is_at_word() {
            return self.expression(Expected::Anything);
        }
        self.words(name, Role::Property(self.context.block));
        let start = self.at;
        match name {
            "tag" | "as" => drop(self.dotted_name()),
            "at" => self.expression(Expected::Transform),
            _ if ACTIONS.contains(&name) => self.expression(Expected::Action),
            _ => self.expression(Expected::Anything),
        }
        if name == "style" || name.ends_with("_style") {
            self.mark_if_quoted(start, Space::Style);
        }
    }

    fn mark_if_quoted(&mut self, start: usize, space: Space) {
        if self.at == start + 1 {
            self.mark_quoted(start, space);
        }
    }
}
