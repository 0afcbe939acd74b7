//! What a small language makes of one string.

use std::ops::Range;

use super::words::{Phrase, Words};

/// Ranges are bytes of the string's value.
pub struct Reading {
    words: &'static Words,
    /// What the whole string is, such as "regular expression with 2 groups".
    pub title: Phrase,
    pub page: Page,
    /// In the order in which they start. A piece that holds others comes before them.
    pub pieces: Vec<Piece>,
    /// The first place where the real implementation would refuse the string.
    pub fault: Option<Fault>,
    pub examples: Vec<Example>,
    /// A regular expression's capturing groups, in the order of their numbers.
    pub groups: Vec<Group>,
    /// Whether what lies between the pieces is ordinary text, which needs no hover.
    pub is_prose: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Piece {
    pub range: Range<usize>,
    /// How many pieces it lies in.
    pub depth: usize,
    /// What to show in place of its whole text.
    pub label: Option<String>,
    pub meaning: Phrase,
    /// Further sentences, for when the cursor is on this piece.
    pub note: Phrase,
    /// Too obvious to list, unless the cursor is on it.
    pub is_minor: bool,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub range: Range<usize>,
    pub reason: Phrase,
}

/// A worked example. Tests hand `format` and `given` to the real implementation.
#[derive(Clone, Debug)]
pub struct Example {
    /// Where the cursor must be for this example to be shown.
    pub scope: Range<usize>,
    pub format: String,
    pub given: String,
    pub result: String,
    pub sentence: Phrase,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: Option<String>,
    /// The group as it is written.
    pub text: String,
}

/// The official description of a language.
#[derive(Clone, Copy, Debug, Default)]
pub struct Page {
    /// The library's import name, or none for Python itself.
    pub library: Option<&'static str>,
    /// The page and anchor under the root of the documentation.
    pub path: &'static str,
}

impl Reading {
    /// An empty reading. The row `title` holds the title, the page and any library.
    pub fn new(words: &'static Words, title: &str) -> Self {
        let path = words.column(title, 2).unwrap_or_default();
        Self {
            words,
            title: words.say(title),
            page: Page { library: words.column(title, 3), path },
            pieces: Vec::new(),
            fault: None,
            examples: Vec::new(),
            groups: Vec::new(),
            is_prose: false,
        }
    }

    /// Adds a piece with the meaning and the note of one row.
    pub fn add(&mut self, range: Range<usize>, key: &str, arguments: &[Phrase]) -> &mut Piece {
        let (meaning, note) = (self.words.fill(key, arguments), self.words.note(key));
        self.pieces.push_mut(Piece { range, meaning, note, ..Piece::default() })
    }

    /// Records a fault, unless an earlier one is known.
    pub fn fail(&mut self, range: Range<usize>, key: &str, arguments: &[Phrase]) {
        let reason = || self.words.fill(key, arguments);
        self.fault.get_or_insert_with(|| Fault { range, reason: reason() });
    }

    /// Adds a piece that is itself a fault.
    pub fn reject(&mut self, range: Range<usize>, key: &str, arguments: &[Phrase]) -> &mut Piece {
        self.fail(range.clone(), key, arguments);
        self.add(range, key, arguments)
    }

    /// Adds an example for the whole string. Its row may use the format, `given` and `result`.
    pub fn add_example(
        &mut self,
        key: &str,
        format: &str,
        given: &str,
        result: &str,
    ) -> &mut Example {
        let shown = [Phrase::code(format), Phrase::code(given), Phrase::code(result)];
        self.examples.push_mut(Example {
            scope: 0..format.len(),
            format: format.to_owned(),
            given: given.to_owned(),
            result: result.to_owned(),
            sentence: self.words.fill(key, &shown),
        })
    }

    /// Takes in the reading of a part that starts at `start` and lies in `depth` pieces.
    pub fn embed(&mut self, inner: Self, start: usize, depth: usize) {
        let moved = |range: Range<usize>| range.start + start..range.end + start;
        self.pieces.extend(inner.pieces.into_iter().map(|piece| Piece {
            range: moved(piece.range.clone()),
            depth: piece.depth + depth,
            ..piece
        }));
        let fault = inner.fault.map(|fault| Fault { range: moved(fault.range), ..fault });
        self.fault = self.fault.take().or(fault);
        let examples = inner.examples.into_iter();
        self.examples.extend(examples.map(|own| Example { scope: moved(own.scope), ..own }));
    }

    /// The index of the innermost piece at an offset.
    pub fn piece_at(&self, offset: usize) -> Option<usize> {
        self.pieces.iter().rposition(|piece| piece.range.contains(&offset))
    }

    /// The stretch around an offset in which the same piece is the innermost.
    pub fn stretch_at(&self, offset: usize, length: usize) -> Range<usize> {
        let bounds = self.pieces.iter().flat_map(|piece| [piece.range.start, piece.range.end]);
        let start = bounds.clone().filter(|&bound| bound <= offset).max();
        start.unwrap_or(0)..bounds.filter(|&bound| bound > offset).min().unwrap_or(length)
    }
}
