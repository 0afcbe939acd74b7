//! The statements of the script language proper: dialogue, flow, images and declarations.

use super::reader::Reader;
use super::{Block, Expected, Form, Role, Space, is_word};
use crate::python::syntax::{Span, TokenKind};

const DECLARING: [&str; 12] = [
    "define",
    "default",
    "image",
    "layeredimage",
    "style",
    "label",
    "menu",
    "call",
    "screen",
    "transform",
    "init",
    "translate",
];
/// The words that end an image's name.
pub const IMAGE_CLAUSES: [&str; 6] = ["at", "with", "as", "behind", "onlayer", "zorder"];
const AUDIO_CLAUSES: [&str; 6] = ["fadein", "fadeout", "volume", "loop", "noloop", "if_changed"];

/// Whether a statement can declare a name, or open a block that needs its language known.
pub fn may_declare(code: &str) -> bool {
    let first = code.split(|letter| !is_word(letter)).next();
    code.ends_with(':') || first.is_some_and(|first| DECLARING.contains(&first))
}

impl Reader<'_> {
    pub fn story_statement(&mut self) {
        if self.keyword("init offset") {
            return;
        }
        if self.keyword("init") {
            self.skip_priority();
        }
        if self.keyword("translate") {
            return self.translation();
        }
        if !self.declaration() && !self.flow() && !self.staging() {
            self.say();
        }
    }

    /// Reads what follows `python`.
    pub fn python_header(&mut self) {
        self.context.block = Block::Python;
        self.clause("early");
        if self.clause("hide") {
            self.context.is_local = true;
            let start = self.tokens.first().map_or(0, |first| first.span.start());
            self.write(|view| view.write(start, "def _():"));
        }
        if self.clause("in") {
            let start = self.at;
            let store = self.dotted_name();
            self.context.store = store.strip_prefix("store.").unwrap_or(store);
            self.declare_since(start, self.context.store.to_owned(), Form::Store);
        }
    }

    /// A translation only amends what the game declares.
    fn translation(&mut self) {
        self.dotted_name();
        if self.keyword("python") {
            self.python_header();
        } else if self.keyword("style") {
            self.reference(Space::Style);
            self.context.block = Block::Style;
            self.style_clauses();
        } else {
            self.clause("strings");
        }
    }

    fn declaration(&mut self) -> bool {
        if self.keyword("python") {
            self.python_header();
        } else if self.keyword("define") {
            self.variable(Form::Define);
        } else if self.keyword("default") {
            self.variable(Form::Default);
        } else if self.keyword("label") || self.keyword("menu") {
            self.label();
        } else if self.keyword("screen") {
            self.callable(Form::Screen, Block::Screen);
            self.screen_properties();
        } else if self.keyword("transform") {
            self.callable(Form::Transform, Block::Atl);
        } else if self.keyword("image") {
            self.image(Block::Atl);
        } else if self.keyword("layeredimage") {
            self.image(Block::Layers);
        } else if self.keyword("style") {
            let start = self.at;
            let name = self.dotted_name().to_owned();
            self.declare_since(start, name, Form::Style);
            self.context.block = Block::Style;
            self.style_clauses();
        } else {
            return false;
        }
        true
    }

    fn variable(&mut self, mut form: Form) {
        self.skip_priority();
        let start = self.at;
        let name = self.dotted_name();
        if name.is_empty() {
            return;
        }
        let value = self.tokens.iter().skip(self.at + 1);
        let mut callees = value.take_while(|token| token.text != "(");
        if self.peek() != "=" {
            form = Form::Change;
        } else if callees
            .any(|token| token.kind == TokenKind::Name && token.text.ends_with("Character"))
        {
            form = Form::Character;
        }
        self.declare_since(start, name.strip_prefix("store.").unwrap_or(name).to_owned(), form);
        // Python gets the last part alone, which it takes for a plain variable.
        let last = self.at - 1;
        self.at = self.tokens.len();
        self.copy_since(last);
    }

    fn label(&mut self) {
        let (start, is_menu) =
            (self.at, self.tokens.get(self.at - 1).is_some_and(|last| last.text == "menu"));
        let written = self.dotted_name();
        let name = self.with_global_label(written);
        if let Some(global) = name.split('.').next().filter(|global| !global.is_empty()) {
            self.global_label = global.to_owned();
        }
        self.declare_since(start, name, Form::Label);
        if is_menu {
            self.last_expression(Expected::Anything);
        } else if !written.is_empty() {
            self.parameters();
            self.clause("hide");
        }
    }

    fn callable(&mut self, form: Form, block: Block) {
        self.skip_priority();
        let start = self.at;
        let name = self.dotted_name().to_owned();
        self.declare_since(start, name, form);
        self.parameters();
        (self.context.block, self.context.is_local) = (block, true);
    }

    fn image(&mut self, block: Block) {
        let start = self.at;
        let name = self.image_name(&[]);
        self.declare_since(start, name, Form::Image);
        self.skip("=");
        self.last_expression(Expected::Anything);
        self.context.block = block;
    }

    fn flow(&mut self) -> bool {
        if self.keyword("call screen") || self.keyword("show screen") || self.keyword("hide screen")
        {
            self.target(Space::Screen);
        } else if self.keyword("jump") || self.keyword("call") {
            self.target(Space::Label);
        } else if ["if", "elif", "else", "while", "return", "pass", "pause", "set", "old", "new"]
            .iter()
            .any(|word| self.keyword(word))
        {
            self.last_expression(Expected::Anything);
        } else {
            return false;
        }
        true
    }

    /// Reads the label or screen that a statement goes to, and the rest of the statement.
    pub fn target(&mut self, space: Space) {
        if self.clause("expression") {
            self.expression(Expected::Anything);
        } else {
            self.reference(space);
            self.arguments();
        }
        let is_call = self.tokens.first().is_some_and(|first| first.text == "call");
        while !self.is_done() {
            if is_call && self.clause("from") {
                let start = self.at;
                let name = self.dotted_name();
                self.declare_since(start, self.with_global_label(name), Form::Label);
            } else if !["pass", "nopredict", "id"].iter().any(|word| self.clause(word))
                && !self.image_clause()
            {
                self.expression(Expected::Anything);
            }
        }
    }

    fn staging(&mut self) -> bool {
        if self.keyword("show layer") || self.keyword("camera") {
            self.image_name(&IMAGE_CLAUSES);
            self.image_clauses();
        } else if self.keyword("show") || self.keyword("scene") || self.keyword("hide") {
            let start = self.at;
            if !self.clause("expression") {
                let name = self.image_name(&IMAGE_CLAUSES);
                self.mark_since(start, Role::Reference(Space::Image), &name);
            }
            self.image_clauses();
        } else if self.keyword("with") {
            self.last_expression(Expected::Transition);
        } else if ["window", "nvl clear", "nvl show", "nvl hide"]
            .iter()
            .any(|words| self.keyword(words))
        {
            let start = self.at;
            while ["auto", "show", "hide"].iter().any(|word| self.skip(word)) {}
            self.mark_since(start, Role::Keyword(Block::Story), "window");
            self.last_expression(Expected::Transition);
        } else if self.keyword("play") || self.keyword("queue") || self.keyword("stop") {
            self.clause(self.peek());
            self.audio_clauses();
        } else if self.keyword("voice") {
            self.skip("sustain");
            self.audio_clauses();
        } else {
            return false;
        }
        true
    }

    fn image_clauses(&mut self) {
        while !self.is_done() {
            if !self.image_clause() {
                self.expression(Expected::Anything);
            }
        }
        self.context.block = Block::Atl;
    }

    fn image_clause(&mut self) -> bool {
        if self.clause("at") {
            self.expression(Expected::Transform);
        } else if self.clause("with") {
            self.expression(Expected::Transition);
        } else if self.clause("zorder") {
            self.expression(Expected::Anything);
        } else if self.clause("as") || self.clause("onlayer") {
            self.dotted_name();
        } else if self.clause("behind") {
            self.reference(Space::Image);
            while self.skip(",") {
                self.reference(Space::Image);
            }
        } else {
            return false;
        }
        true
    }

    fn audio_clauses(&mut self) {
        let mut expected = Expected::Audio;
        while !self.is_done() {
            if !AUDIO_CLAUSES.iter().any(|word| self.clause(word)) {
                self.expression(expected);
            }
            expected = Expected::Anything;
        }
    }

    /// Reads dialogue or a menu's choice. A statement that the game invents is passed over.
    fn say(&mut self) {
        let is_spoken =
            (self.tokens.iter()).any(|token| token.kind == TokenKind::String && token.depth == 0);
        if !is_spoken {
            return;
        }
        if self.is_at(TokenKind::Name) {
            let start = self.at;
            let speaker = self.dotted_name();
            self.mark_since(start, Role::Speaker, speaker);
            self.copy_since(start);
            let start = self.at;
            let attributes = self.image_name(&[]);
            self.mark_since(start, Role::Attributes, &format!("{speaker} {attributes}"));
        }
        while !self.is_done() {
            if self.is_at(TokenKind::String) {
                self.text_alone();
            } else if self.clause("if") {
                self.last_expression(Expected::Anything);
            } else if self.clause("id") {
                self.image_name(&[]);
            } else if !self.clause("nointeract") && !self.image_clause() {
                let start = self.at;
                self.skip_brackets();
                self.copy_since(start);
            }
        }
    }

    /// Reads the words of an image's name, but none of `ends`. One that is taken away is left out.
    fn image_name(&mut self, ends: &[&str]) -> String {
        let mut words = Vec::new();
        let is_part = |reader: &Self| {
            reader.is_at_word() || reader.is_at(TokenKind::Number) || reader.peek() == "-"
        };
        while self.skip("@") || is_part(self) && !ends.contains(&self.peek()) {
            let start = self.at;
            let touches = |reader: &Self, span: Span| {
                (reader.tokens.get(reader.at)).is_some_and(|next| next.span.start() == span.end())
            };
            while is_part(self) && self.since(start).is_none_or(|span| touches(self, span)) {
                self.at += 1;
            }
            let word = self.since(start).map(|span| self.tree.slice(span));
            words.extend(word.filter(|word| !word.starts_with('-')));
        }
        words.join(" ")
    }

    fn skip_priority(&mut self) {
        self.skip("-");
        self.at += usize::from(self.is_at(TokenKind::Number));
    }
}
