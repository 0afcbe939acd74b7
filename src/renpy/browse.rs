//! The game's and the engine's names as a tree, and a search through them.

use nucleo_matcher::pattern::{CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use super::cards::{self, PREFIXES};
use super::game::Game;
use super::manual::{self, Place, Topic};
use super::script::{Block, Form, Space};
use crate::card::{Kind, Listing, Mention};

const GAME: &str = "This game";
const ENGINE: &str = "Ren'Py";

#[derive(Clone, Copy)]
enum Shelf {
    Game(Space),
    Keywords(Place),
    Engine(Topic),
}

const SHELVES: [(&str, &str, Shelf); 13] = [
    (GAME, "Labels", Shelf::Game(Space::Label)),
    (GAME, "Screens", Shelf::Game(Space::Screen)),
    (GAME, "Images", Shelf::Game(Space::Image)),
    (GAME, "Styles", Shelf::Game(Space::Style)),
    (GAME, "Store", Shelf::Game(Space::Store)),
    (ENGINE, "Statements", Shelf::Keywords(Place::Statement(Block::Story))),
    (ENGINE, "Functions and variables", Shelf::Engine(Topic::Python)),
    (ENGINE, "Screen language", Shelf::Keywords(Place::Statement(Block::Screen))),
    (ENGINE, "Screen properties", Shelf::Keywords(Place::ScreenProperty)),
    (ENGINE, "Style properties", Shelf::Engine(Topic::StyleProperty)),
    (ENGINE, "ATL", Shelf::Keywords(Place::Statement(Block::Atl))),
    (ENGINE, "Transform properties", Shelf::Engine(Topic::TransformProperty)),
    (ENGINE, "Text tags", Shelf::Engine(Topic::TextTag)),
];

pub fn top() -> Vec<Listing> {
    vec![node(GAME), node(ENGINE)]
}

pub fn children(game: &Game, branch: &str) -> Vec<Listing> {
    match SHELVES.iter().find(|(_, title, _)| *title == branch) {
        Some((.., shelf)) => contents(game, *shelf),
        None => (SHELVES.iter().filter(|(top, ..)| *top == branch))
            .map(|(_, title, _)| node(title))
            .collect(),
    }
}

pub fn search(game: &Game, text: &str, limit: usize) -> Vec<Listing> {
    let text = PREFIXES.iter().find_map(|(_, prefix)| text.strip_prefix(prefix)).unwrap_or(text);
    let pattern = Pattern::parse(text, CaseMatching::Ignore, Normalization::Smart);
    let (mut matcher, mut buffer) = (Matcher::new(Config::DEFAULT), Vec::new());
    let listings = SHELVES.iter().flat_map(|(.., shelf)| contents(game, *shelf));
    let mut scored: Vec<_> = listings
        .filter_map(|listing| {
            let label = Utf32Str::new(&listing.mention.label, &mut buffer);
            Some((pattern.score(label, &mut matcher)?, listing))
        })
        .collect();
    scored.sort_by_key(|(score, listing)| (std::cmp::Reverse(*score), listing.mention.label.len()));
    scored.into_iter().take(limit).map(|(_, listing)| listing).collect()
}

fn node(title: &str) -> Listing {
    Listing {
        mention: Mention { label: title.to_owned(), name: None },
        branch: Some(title.to_owned()),
        ..Listing::default()
    }
}

fn contents(game: &Game, shelf: Shelf) -> Vec<Listing> {
    let leaf = |label: &str, name: String, (kind, detail): (Kind, &str)| Listing {
        mention: Mention::new(label, &name),
        kind: Some(kind),
        detail: Some(detail.to_owned()),
        ..Listing::default()
    };
    match shelf {
        Shelf::Game(space) => {
            game.project.await_walk();
            let entries =
                game.names(space, "").into_iter().filter(|entry| entry.form != Form::Import);
            entries
                .map(|entry| {
                    leaf(
                        &entry.name,
                        cards::full_name(space, &entry.name),
                        cards::nature(entry.form),
                    )
                })
                .collect()
        }
        Shelf::Keywords(place) => manual::keywords(place)
            .map(|word| leaf(word, place.full_name(word), place.nature()))
            .collect(),
        Shelf::Engine(topic) => {
            manual::rows(topic).map(|row| leaf(row.name, row.full_name(), row.nature())).collect()
        }
    }
}
