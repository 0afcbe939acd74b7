//! Answers one question: by what the grammar says a word is, or else through Python.

use std::ops::Range;
use std::sync::Arc;

use super::cards::{self, PREFIXES};
use super::game::{Declared, Game};
use super::manual::{self, Topic};
use super::script::{Block, Mark, Role, Space, is_word};
use crate::card::{self, Card, Inline, Kind, Page};
use crate::language::{Answer, Language, PageQuery, Subject};
use crate::python::Python;
use crate::python::host::Host;

/// What a character's properties apply to, by their prefix.
const CHARACTER_PARTS: [(&str, &str); 4] = [
    ("what_", "what the character says"),
    ("window_", "the character's window"),
    ("who_", "the character's name"),
    ("", "the character's name"),
];

pub struct Asker<'g> {
    game: &'g Game,
    python: Python,
}

impl<'g> Asker<'g> {
    pub fn new(python: &Python, game: &'g Arc<Game>) -> Self {
        let python = python.inside(game.clone());
        Self { game, python }
    }

    pub fn hover(&self, offset: usize) -> Option<Answer> {
        // A caret often stands just behind its word.
        let (before, after) = self.game.script.tree.text().split_at_checked(offset)?;
        let is_behind_word = before.ends_with(is_word) && !after.starts_with(is_word);
        let behind = || self.at(before.char_indices().next_back().filter(|_| is_behind_word)?.0);
        self.at(offset).or_else(behind)
    }

    pub fn signature_help(&self, offset: usize) -> Option<Answer> {
        let script = &self.game.script;
        let before = script.tree.text().get(..offset)?.trim_end();
        let last = before.len().checked_sub(1).filter(|last| script.is_python(*last));
        last.and_then(|_| self.python.signature_help(&self.game.request, offset))
    }

    pub fn lookup(&self, name: &str) -> Option<Answer> {
        let (game, name) = (self.game, name.strip_prefix("transform ").unwrap_or(name));
        if let Some(card) = game.manual.keyword(manual::Place::Statement(Block::Story), name) {
            return self.answer(0..0, card);
        }
        if let Some(word) = name.strip_prefix(cards::PYTHON_WORD) {
            return self.python.lookup(&game.request, word);
        }
        let in_space =
            |(space, prefix): &(Space, &str)| self.referenced(*space, name.strip_prefix(prefix)?);
        let unprefixed = |(space, _): &(Space, &str)| game.declaration(*space, name);
        let is_stored =
            game.provide(name.split('.').next()?).is_some() || game.provide(name).is_some();
        let through_python = || {
            let name = cards::full_name(Space::Store, name.strip_prefix("store.").unwrap_or(name));
            self.python.lookup(&game.request, &name)
        };
        let written = || {
            let declared =
                PREFIXES.iter().find_map(in_space).or_else(|| PREFIXES.iter().find_map(unprefixed));
            let card = declared.map(|declared| cards::of(game, &declared));
            self.answer(0..0, card.or_else(|| game.manual.named(name))?)
        };
        (is_stored || name.starts_with("store.")).then(through_python).flatten().or_else(written)
    }

    /// Python has the pages of its libraries, and lists the members of the game's classes.
    pub fn page(&self, query: &PageQuery) -> Option<(Answer, Page)> {
        let answer = match &query.subject {
            Subject::At(offset) => self.hover(*offset)?,
            Subject::Named(name) => self.lookup(name)?,
        };
        let card = &answer.card;
        let is_pythons = match &card.package {
            Some(package) => *package != manual::package(),
            None => card.kind == Kind::Class,
        };
        if is_pythons && let Some((answer, page)) = self.python.page(&self.game.request, query) {
            // What is in the store needs no import.
            let import_line = page.import_line.filter(|_| card.package.is_some());
            return Some((answer, Page { import_line, ..page }));
        }
        let leads_back =
            |name: &String| self.lookup(name).is_some_and(|other| other.card.source == card.source);
        let page = Page {
            name: Some(card.name.clone()).filter(leads_back),
            ..super::pages::additions(self.game, card, query)
        };
        Some((answer, page))
    }

    fn at(&self, offset: usize) -> Option<Answer> {
        let (game, script) = (self.game, &self.game.script);
        let marks = script.marks_at(offset);
        let step = game.request.trace.step(
            "Ren'Py statement",
            || marks.iter().find_map(|mark| Some((mark.span, self.card(mark)?))),
            |found| found.as_ref().map_or("nothing".to_owned(), |(_, card)| card.name.clone()),
        );
        if let Some((span, card)) = step {
            return self.answer(span.range(), card);
        }
        let is_name =
            marks.iter().any(|mark| matches!(mark.role, Role::Reference(_) | Role::Keyword(_)));
        let is_python = script.is_python(offset) && !is_name;
        let answer = is_python.then(|| self.python.hover(&game.request, offset))??;
        self.property_argument(&answer).or(Some(answer))
    }

    /// The engine passes the keywords that it does not name, such as `color=`, on as properties.
    fn property_argument(&self, answer: &Answer) -> Option<Answer> {
        let (callee, text) = (&answer.card, self.game.script.tree.text());
        let (word, focus) = (text.get(answer.range.clone())?, callee.focus.as_deref()?);
        let is_keyword = text.get(answer.range.end..)?.trim_start().starts_with('=');
        (is_keyword && focus != word && callee.package == Some(manual::package())).then_some(())?;
        let parts = if callee.name.ends_with("Character") { &CHARACTER_PARTS[..] } else { &[] };
        let part = parts.iter().find_map(|(prefix, part)| Some((word.strip_prefix(prefix)?, part)));
        let name = part.map_or(word, |(name, _)| name);
        let mut card =
            self.property(Block::Style, name).or_else(|| self.property(Block::Atl, name))?;
        let lead = part.map(|(_, part)| Inline::Text(format!("Here it styles {part}.")));
        card.docs.body.splice(..0, lead.map(|lead| card::Block::Paragraph(vec![lead])));
        self.answer(answer.range.clone(), card)
    }

    fn card(&self, mark: &Mark) -> Option<Card> {
        let (game, manual) = (self.game, &self.game.manual);
        let shows_keywords = game.request.settings.keywords;
        let declared = match mark.role {
            Role::Keyword(block) if shows_keywords => {
                return manual.keyword(manual::Place::Statement(block), &mark.name);
            }
            Role::Clause if shows_keywords => {
                return manual.keyword(manual::Place::Clause, &mark.name);
            }
            Role::Property(block) => return self.property(block, &mark.name),
            Role::TextTag => return manual.card(Topic::TextTag, &mark.name),
            Role::Declaration(index) => {
                game.declared(&game.path, &game.script, game.script.declarations.get(index)?)
            }
            Role::Reference(space) => self.referenced(space, &mark.name)?,
            Role::Attributes => self.speaker_image(&mark.name)?,
            _ => return None,
        };
        Some(cards::of(game, &declared))
    }

    fn referenced(&self, space: Space, name: &str) -> Option<Declared> {
        let in_game = || match space {
            Space::Image => self.game.image(name),
            _ => self.game.declaration(space, name),
        };
        // Games replace some of the engine's screens and styles, so theirs must be known first.
        in_game()
            .or_else(|| self.game.await_missing_names().then(in_game)?)
            .or_else(|| self.game.built_in(space, name))
    }

    fn property(&self, block: Block, written: &str) -> Option<Card> {
        let manual = &self.game.manual;
        manual::without_prefixes(written).find_map(|name| {
            let of_style = || manual.card(Topic::StyleProperty, name);
            let of_transform = || manual.card(Topic::TransformProperty, name);
            match block {
                Block::Style => of_style(),
                Block::Screen => (manual.keyword(manual::Place::ScreenProperty, name))
                    .or_else(of_style)
                    .or_else(|| manual.card(Topic::ScreenProperty, name))
                    .or_else(of_transform),
                _ => of_transform(),
            }
        })
    }

    /// The image that `speaker attribute…` shows.
    fn speaker_image(&self, words: &str) -> Option<Declared> {
        let (speaker, attributes) = words.split_once(' ')?;
        let name = format!("{} {attributes}", self.game.image_tag(speaker)?);
        self.game.image(&name).or_else(|| self.game.image(&format!("side {name}")))
    }

    fn answer(&self, range: Range<usize>, card: Card) -> Option<Answer> {
        self.python.answer_with(&self.game.request, range, card)
    }
}
