//! A text that is being edited, and positions in it.

use std::ops::Range;
use std::sync::Arc;

use crate::document::Document;
use crate::files::next_revision;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// Counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

pub struct Edit {
    /// None replaces the whole text.
    pub range: Option<Range<Position>>,
    pub text: String,
}

#[derive(Clone)]
pub struct Buffer {
    pub document: Arc<Document>,
    /// Where each line but the first starts. A line ends at LF, CRLF or CR.
    line_starts: Vec<usize>,
}

impl Encoding {
    pub fn length(self, text: &str) -> usize {
        text.chars().map(|c| self.width(c)).sum()
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

impl Buffer {
    /// Gives the document its revision.
    pub fn new(mut document: Document) -> Self {
        document.revision = next_revision();
        Self {
            line_starts: line_starts(&document.text, 0..document.text.len()).collect(),
            document: Arc::new(document),
        }
    }

    pub fn apply(&mut self, edit: Edit, encoding: Encoding) {
        let length = self.document.text.len();
        let offset = |position| self.offset(position, encoding).unwrap_or(length);
        let (from, to) = (edit.range).map_or((0, length), |it| (offset(it.start), offset(it.end)));
        let (start, end) = (from.min(to), from.max(to));
        let new_end = start + edit.text.len();

        let document = Arc::make_mut(&mut self.document);
        document.revision = next_revision();
        let text = Arc::make_mut(&mut document.text);
        text.replace_range(start..end, &edit.text);

        let first = self.line_starts.partition_point(|&at| at < start);
        let after = self.line_starts.partition_point(|&at| at <= end);
        for line_start in self.line_starts.iter_mut().skip(after) {
            *line_start = *line_start - end + new_end;
        }
        // One byte back, since the edit may join a CR before it to an LF.
        let changed = line_starts(text, start.saturating_sub(1)..new_end);
        self.line_starts.splice(first..after, changed);
    }

    /// None below the last line. A column past the line's end means that end, and one inside a
    /// character means that character.
    pub fn offset(&self, position: Position, encoding: Encoding) -> Option<usize> {
        let start = self.line_start(position.line)?;
        let mut column = 0;
        let mut characters = self.document.text.get(start..)?.char_indices();
        let found = characters.find(|&(_, character)| {
            column += encoding.width(character);
            column > position.column || matches!(character, '\n' | '\r')
        });
        Some(found.map_or(self.document.text.len(), |(index, _)| start + index))
    }

    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let text = &self.document.text;
        let offset = text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&at| at <= offset);
        let before = self.line_start(line).and_then(|it| text.get(it..offset));
        let column = encoding.length(before.unwrap_or_default());
        Position { line, column }
    }

    fn line_start(&self, line: usize) -> Option<usize> {
        match line.checked_sub(1) {
            Some(index) => self.line_starts.get(index).copied(),
            None => Some(0),
        }
    }
}

/// The starts of the lines that follow the line ends in `within`.
fn line_starts(text: &str, within: Range<usize>) -> impl Iterator<Item = usize> {
    let (bytes, base) = (text.as_bytes(), within.start);
    memchr::memchr2_iter(b'\n', b'\r', bytes.get(within).unwrap_or_default())
        .map(move |index| base + index)
        .filter(move |&at| bytes.get(at..at + 2) != Some(b"\r\n"))
        .map(|at| at + 1)
}
