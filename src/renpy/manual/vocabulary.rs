//! The project's own texts for the words of Ren'Py's languages.

use std::sync::LazyLock;

use crate::card::Kind;
use crate::renpy::script::Block;

/// An entry opens with `=== place: word, word @ page#anchor`. Its forms follow, then a blank
/// line and its text.
pub const FILES: [&str; 3] = [
    crate::embedded!("renpy/story.txt"),
    crate::embedded!("renpy/screens.txt"),
    crate::embedded!("renpy/images.txt"),
];

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let pieces = FILES.iter().flat_map(|file| file.split("=== "));
    pieces.filter_map(Entry::read).collect()
});

/// Where a word stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement(Block),
    Clause,
    ScreenProperty,
    Namespace,
    /// A name of the engine that has no entry of its own in the manual.
    Name,
}

pub const PLACES: [(Place, &str); 9] = [
    (Place::Statement(Block::Story), "statement"),
    (Place::Statement(Block::Screen), "screen-statement"),
    (Place::Statement(Block::Atl), "atl"),
    (Place::Statement(Block::Style), "style-clause"),
    (Place::Statement(Block::Layers), "layer"),
    (Place::Clause, "clause"),
    (Place::ScreenProperty, "screen-property"),
    (Place::Namespace, "namespace"),
    (Place::Name, "name"),
];

pub struct Entry {
    pub place: Place,
    pub words: Vec<&'static str>,
    pub location: &'static str,
    pub forms: &'static str,
    pub text: &'static str,
}

impl Place {
    /// The name that finds a word's card again.
    pub fn full_name(self, word: &str) -> String {
        let prefix = PLACES.iter().find(|(place, _)| *place == self);
        format!("{} {word}", prefix.map_or("", |(_, prefix)| prefix))
    }

    pub fn nature(self) -> (Kind, &'static str) {
        match self {
            Self::ScreenProperty => (Kind::Property, "screen property"),
            Self::Namespace => (Kind::Module, "namespace"),
            Self::Name => (Kind::Variable, "variable"),
            _ => (Kind::Keyword, "keyword"),
        }
    }
}

impl Entry {
    fn read(piece: &'static str) -> Option<Self> {
        let (head, body) = piece.split_once('\n')?;
        let (place, rest) = head.split_once(": ")?;
        let (words, location) = rest.split_once(" @ ")?;
        let (forms, text) = body.split_once("\n\n")?;
        Some(Self {
            place: PLACES.iter().find(|(_, name)| *name == place)?.0,
            words: words.split(", ").collect(),
            location,
            forms,
            text,
        })
    }
}

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter()
}

pub fn find(place: Place, word: &str) -> Option<&'static Entry> {
    entries().find(|entry| entry.place == place && entry.words.contains(&word))
}
