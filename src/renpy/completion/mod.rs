//! What may be typed at a place.
//!
//! The script is read with a letter put in at the cursor, so the grammar that serves hovers also
//! tells what that word would be.

mod python;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cards;
use super::game::Game;
use super::manual::{self, Class, Place, Row, Topic};
use super::project::Entry;
use super::script::{Block, Expected, Form, IMAGE_CLAUSES, Role, Script, Space, is_word};
use crate::card::Kind;
use crate::language::{Completion, Completions};
use crate::python::syntax::TokenKind;

const PLACEHOLDER: &str = "X";
/// The only clauses that may be any word.
const CHANNELS: [&str; 4] = ["music", "sound", "audio", "voice"];

pub fn at(game: &Game, offset: usize) -> Option<Completions> {
    let (before, after) = game.request.document.text.split_at_checked(offset)?;
    let text = Arc::new([before, PLACEHOLDER, after].concat());
    let (script, words) = Script::read_with_words_at(&game.path, text, offset);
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
    let line = before[..start].rsplit(['\n', '\r']).next()?.trim_start();
    let is_reference = mark.is_some_and(|mark| matches!(mark.role, Role::Reference(_)));
    if first_word.is_none() && !is_reference {
        offers.further_words(&words, line);
    }
    match (first_word, mark.map(|mark| (mark.role, mark))) {
        (Some(block), _) => offers.statements(block),
        (_, None) if !is_python => offers.speaker_attributes(line),
        (_, Some((Role::Attributes, _))) => offers.speaker_attributes(line),
        (_, Some((Role::Reference(space), mark))) => {
            let written = before.get(mark.span.start()..start)?;
            match space {
                Space::Image => offers.images(written),
                _ => offers.references(space, written, &mark.name),
            }
            if written.is_empty() && matches!(space, Space::Style | Space::Image) {
                offers.built_in(space);
            }
            if space == Space::Image && !written.is_empty() {
                offers.keywords(Place::Clause, |word| IMAGE_CLAUSES.contains(&word));
            }
            offers.further_words(&words, line);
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
                _ => {}
            }
        }
        (_, Some((Role::Value(expected), _))) if is_python => {
            offers.values(expected);
            offers.python(&script, offset);
        }
        _ if is_python => {
            let store = marks.iter().find(|mark| mark.role == Role::InStore);
            if let Some(store) = store.filter(|_| offers.qualifier.is_empty()) {
                offers.stored(&format!("{}.", store.name), |_| true);
            }
            offers.values(Expected::Anything);
            offers.python(&script, offset);
        }
        _ => {}
    }
    let Offers { mut items, typed, .. } = offers;
    // An editor may accept the first offer on Enter, which must leave a finished word as it is.
    items.sort_by_key(|item| item.label != typed);
    (!items.is_empty()).then_some(Completions { range: start..offset, items, is_due: is_reference })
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

    /// Offers the engine's own styles or images, such as `vbox` and `black`.
    fn built_in(&mut self, space: Space) {
        for entry in self.game.built_in_names(space) {
            let (kind, detail) = cards::nature(entry.form);
            self.add(&entry.name, kind, detail, cards::full_name(space, &entry.name));
        }
    }

    /// Offers each word that may come next, and then the whole names. Attributes may be given in
    /// any order, and those that the image has already may be left out.
    fn images(&mut self, written: &str) {
        let given: Vec<_> = written.split_whitespace().collect();
        let tag = given.first().map(|tag| format!("{tag} ")).unwrap_or_default();
        for entry in self.game.names(Space::Image, &tag) {
            let words = entry.name[tag.len()..].split(' ');
            let words = words.take(if tag.is_empty() { 1 } else { usize::MAX });
            for word in words.filter(|word| !given.contains(word)) {
                let name = cards::full_name(Space::Image, &format!("{tag}{word}"));
                let detail = if tag.is_empty() { "image" } else { "attribute" };
                self.add(word, Kind::Constant, detail, name);
            }
        }
        self.layers(written);
        self.references(Space::Image, written, "");
    }

    fn layers(&mut self, written: &str) {
        let name = cards::full_name(Space::Image, written.split(' ').next().unwrap_or_default());
        for attribute in self.game.layer_attributes(written.trim_end()) {
            self.add(&attribute, Kind::Constant, "attribute", name.clone());
        }
    }

    /// After a speaker, the further words of that character's images.
    fn speaker_attributes(&mut self, line: &str) {
        if let Some((speaker, given)) = line.split_once(' ')
            && !line.contains(['"', '\'', '#'])
            && let Some(tag) = self.game.image_tag(speaker)
        {
            self.images(&format!("{tag} {given}"));
        }
    }

    /// Offers the words with which the grammar would go on with the statement.
    fn further_words(&mut self, words: &[String], line: &str) {
        let first = line.split_whitespace().next().unwrap_or_default();
        let story = Place::Statement(Block::Story);
        let has = |place, name: &str| manual::keywords(place).any(|own| own == name);
        for word in words {
            let whole = format!("{first} {word}");
            let own = match first {
                "init" => word,
                "window" => first,
                _ => &whole,
            };
            let entries = [(story, own), (Place::Clause, word), (story, first)];
            let entry = entries.into_iter().find(|(place, name)| has(*place, name));
            let name = entry.map(|(place, name)| place.full_name(name)).unwrap_or_default();
            self.add(word, Kind::Keyword, "keyword", name);
        }
    }

    /// Offers what Python itself knows, and the local names.
    fn python(&mut self, script: &Script, offset: usize) {
        if !self.qualifier.is_empty() {
            return;
        }
        for &(word, kind, detail) in python::WORDS.iter() {
            self.add(word, kind, detail, format!("{}{word}", cards::PYTHON_WORD));
        }
        for name in python::names_around(script, offset) {
            self.add(name, Kind::Variable, "local name", String::new());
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
