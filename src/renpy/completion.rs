//! What may be typed at a place.
//!
//! The script is read with a letter put in at the cursor, so the grammar that serves hovers also
//! tells what that word would be.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cards;
use super::game::Game;
use super::manual::{self, Class, Place, Row, Topic};
use super::project::Entry;
use super::script::{Block, Expected, Form, Role, Script, Space, is_word};
use crate::card::Kind;
use crate::language::{Completion, Completions};
use crate::python::syntax::TokenKind;

const PLACEHOLDER: &str = "X";
/// The only clauses that may be any word.
const CHANNELS: [&str; 4] = ["music", "sound", "audio", "voice"];

pub fn at(game: &Game, offset: usize) -> Option<Completions> {
    let (before, after) = game.request.document.text.split_at_checked(offset)?;
    let script = Script::read(&game.path, Arc::new([before, PLACEHOLDER, after].concat()));
    let start = before.trim_end_matches(is_word).len();
    let dotted = before.trim_end_matches(|letter| is_word(letter) || letter == '.').len();
    let mut offers = Offers {
        game,
        qualifier: &before[dotted..start],
        typed: &before[start..],
        items: Vec::new(),
        seen: FxHashSet::default(),
    };
    let marks = script.marks_at(offset);
    let is_python = script.is_python(offset)
        && (script.python.cursor(offset)).and_then(|cursor| Some(cursor.token()?.kind))
            == Some(TokenKind::Name);
    let first_word = marks.iter().find_map(|mark| match mark.role {
        Role::Start(block) if offers.qualifier.is_empty() => Some(block),
        _ => None,
    });
    let mark = marks
        .iter()
        .find(|mark| !matches!(mark.role, Role::Start(_) | Role::InStore | Role::Speaker));
    match (first_word, mark.map(|mark| (mark.role, mark))) {
        (Some(block), _) => offers.statements(block),
        (_, None) if !is_python => offers.speaker_attributes(before.get(..start)?)?,
        (_, Some((Role::Attributes, _))) => offers.speaker_attributes(before.get(..start)?)?,
        (_, Some((Role::Reference(space), mark))) => {
            let written = before.get(mark.span.start()..start)?;
            offers.references(space, written, &mark.name);
            if space == Space::Image {
                offers.layers(written);
            }
            offers.alternatives(space, written, before.get(..mark.span.start())?);
        }
        (_, Some((Role::Property(block), _))) => offers.properties(block),
        (_, Some((Role::Clause, _))) => {
            offers.keywords(Place::Clause, |word| CHANNELS.contains(&word))
        }
        (_, Some((Role::TextTag, _))) => offers.rows(Topic::TextTag, |_| true),
        (_, Some((Role::Declaration(index), _))) => {
            match script.declarations.get(index)?.form.space() {
                Space::Store if !offers.qualifier.is_empty() => offers.values(Expected::Anything),
                Space::Style => offers.references(Space::Style, "", ""),
                _ => return None,
            }
        }
        (_, Some((Role::Value(expected), _))) if is_python => offers.values(expected),
        _ if is_python => {
            let store = marks.iter().find(|mark| mark.role == Role::InStore);
            if let Some(store) = store.filter(|_| offers.qualifier.is_empty()) {
                offers.stored(&format!("{}.", store.name), |_| true);
            }
            offers.values(Expected::Anything);
        }
        _ => return None,
    }
    Some(Completions { range: start..offset, items: offers.items })
}

struct Offers<'g> {
    game: &'g Game,
    /// The dotted name before the word, with its last dot.
    qualifier: &'g str,
    typed: &'g str,
    items: Vec<Completion>,
    seen: FxHashSet<String>,
}

impl Offers<'_> {
    fn statements(&mut self, block: Block) {
        self.keywords(Place::Statement(block), |_| true);
        match block {
            Block::Story => {
                for store in ["character.", ""] {
                    self.stored(store, |entry| entry.form == Form::Character);
                }
            }
            Block::Atl => {
                self.properties(block);
                self.stored("", |entry| entry.form == Form::Transform);
            }
            _ => self.properties(block),
        }
    }

    fn properties(&mut self, block: Block) {
        match block {
            Block::Screen => {
                self.keywords(Place::ScreenProperty, |_| true);
                self.rows(Topic::StyleProperty, |_| true);
                self.rows(Topic::ScreenProperty, |_| true);
            }
            Block::Style => self.rows(Topic::StyleProperty, |_| true),
            _ => self.rows(Topic::TransformProperty, |_| true),
        }
    }

    /// Offers the rest of each name that begins as `written` does.
    fn references(&mut self, space: Space, written: &str, full: &str) {
        let prefix = match written {
            "." => full.split_inclusive('.').next().unwrap_or_default(),
            _ => written,
        };
        for entry in self.game.names(space, prefix) {
            let (kind, detail) = cards::nature(entry.form);
            self.add(
                &entry.name[prefix.len()..],
                kind,
                detail,
                cards::full_name(space, &entry.name),
            );
        }
    }

    fn layers(&mut self, written: &str) {
        let name = cards::full_name(Space::Image, written.split(' ').next().unwrap_or_default());
        for attribute in self.game.layer_attributes(written.trim_end()) {
            self.add(&attribute, Kind::Constant, "attribute", name.clone());
        }
    }

    /// After a speaker, the further words of that character's images.
    fn speaker_attributes(&mut self, before: &str) -> Option<()> {
        let line = before.rsplit('\n').next()?.trim_start();
        let (speaker, given) = line.split_once(' ').filter(|_| !line.contains(['"', '\'', '#']))?;
        let written = format!("{} {given}", self.game.image_tag(speaker)?);
        self.references(Space::Image, &written, "");
        self.layers(&written);
        Some(())
    }

    /// Offers the keywords that may stand in a name's place.
    fn alternatives(&mut self, space: Space, written: &str, before: &str) {
        let words: &[&str] =
            match (space, before.trim_end().rsplit(|letter| !is_word(letter)).next()) {
                (Space::Image, _) if !written.is_empty() => {
                    &["at", "with", "as", "behind", "onlayer", "zorder"]
                }
                (_, Some("jump" | "scene" | "call" | "show" | "hide")) if written.is_empty() => {
                    &["expression"]
                }
                _ => return,
            };
        self.keywords(Place::Clause, |word| words.contains(&word));
        let statements = ["call", "show", "hide"].into_iter();
        for statement in
            statements.filter(|word| written.is_empty() && before.trim_end().ends_with(word))
        {
            self.add("screen", Kind::Keyword, "keyword", format!("statement {statement} screen"));
        }
    }

    fn values(&mut self, expected: Expected) {
        let qualifier = self.qualifier.strip_prefix("store.").unwrap_or(self.qualifier);
        match expected {
            _ if !self.qualifier.is_empty() => {}
            Expected::Transform => {
                self.stored("", |entry| entry.form == Form::Transform);
                self.rows(Topic::Python, |row| {
                    row.class == Class::Transform && !row.name.contains('.')
                });
            }
            Expected::Transition => self.rows(Topic::Python, |row| row.class == Class::Transition),
            Expected::Action => self.rows(Topic::Python, |row| row.class == Class::Action),
            Expected::Audio => self.stored("audio.", |_| true),
            Expected::Anything => {}
        }
        // The half-typed field is itself a use, and is no offer.
        let own = format!("{qualifier}{}", self.typed);
        self.stored(qualifier, |entry| entry.form != Form::Use || *entry.name != own);
        for row in manual::rows(Topic::Python) {
            if let Some(rest) = row.name.strip_prefix(qualifier) {
                let (kind, detail) = row.nature();
                self.add_member(qualifier, rest, kind, detail, row.full_name());
            }
        }
    }

    fn stored(&mut self, store: &str, is_wanted: impl Fn(&Entry) -> bool) {
        for entry in self.game.names(Space::Store, store).into_iter().filter(is_wanted) {
            let (kind, detail) = cards::nature(entry.form);
            let name = cards::full_name(Space::Store, &entry.name);
            self.add_member(store, &entry.name[store.len()..], kind, detail, name);
        }
    }

    fn rows(&mut self, topic: Topic, is_wanted: impl Fn(&Row) -> bool) {
        for row in manual::rows(topic).filter(|row| is_wanted(row)) {
            let (kind, detail) = row.nature();
            self.add(row.name, kind, detail, row.full_name());
        }
    }

    fn keywords(&mut self, place: Place, is_wanted: impl Fn(&str) -> bool) {
        for word in manual::keywords(place).filter(|word| is_wanted(word)) {
            let (kind, detail) = place.nature();
            self.add(word, kind, detail, place.full_name(word));
        }
    }

    /// Of a name that has further dots, only the next part is offered.
    fn add_member(
        &mut self,
        holder: &str,
        rest: &str,
        kind: Kind,
        detail: &'static str,
        name: String,
    ) {
        match rest.split_once('.') {
            Some((next, _)) => self.add(next, Kind::Module, "namespace", format!("{holder}{next}")),
            None => self.add(rest, kind, detail, name),
        }
    }

    fn add(&mut self, label: &str, kind: Kind, detail: &'static str, name: String) {
        let is_hidden = label.starts_with('_') && !self.typed.starts_with('_');
        if !label.is_empty() && !is_hidden && self.seen.insert(label.to_owned()) {
            let label = label.to_owned();
            self.items.push(Completion { label, kind, detail, name });
        }
    }
}
