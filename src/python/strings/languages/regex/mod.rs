//! Regular expressions, in the dialect of Python's `re`.
//!
//! Reading goes on after a fault, so that a half-typed pattern still has its pieces.

mod escapes;
mod groups;
mod sample;
mod sets;

use std::ops::Range;

use super::scanner::Scanner;
use crate::python::strings::literal::HOLE;
use crate::python::strings::reading::{Piece, Reading};
use crate::python::strings::words::{Phrase, Words, shortened, words};
pub use escapes::character_name;
pub use groups::is_identifier;
use sample::{Anchor, Term};

static WORDS: Words = words!("regex");

/// `re` refuses a count of repeats from this on.
const MAX_REPEAT: u64 = u32::MAX as u64;
const VERBOSE_SPACE: &str = " \t\n\r\x0b\x0c";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RegexOptions {
    pub flags: Flags,
    pub is_bytes: bool,
    /// The interpreter's version.
    pub python: (u8, u8),
}

/// A set of flags, each known by its inline letter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flags(u8);

struct Parser<'a> {
    scan: Scanner<'a>,
    /// The flags are those that hold at the scanner's position.
    options: RegexOptions,
    reading: Reading,
    /// The pieces that match one plain character, by index. They are joined into runs at the end.
    characters: Vec<(usize, char)>,
    /// What each group matches, once it is closed.
    closed_groups: Vec<Option<Term>>,
    /// How many groups there were when the outermost open lookbehind began.
    groups_before_lookbehind: Option<usize>,
    /// The group numbers that conditions name, which may be defined later.
    conditions: Vec<(usize, Range<usize>)>,
    depth: usize,
    is_too_deep: bool,
    first_hole: Option<usize>,
}

/// What a repeat that comes next would apply to.
#[derive(Clone, Copy)]
enum Previous {
    Nothing,
    Repeated,
    Piece(usize),
}

/// None for a pattern that is nested beyond the limit.
pub fn read(text: &str, options: RegexOptions) -> Option<Reading> {
    let mut parser = Parser {
        scan: Scanner::new(text),
        options,
        reading: Reading::new(&WORDS, "title"),
        characters: Vec::new(),
        closed_groups: Vec::new(),
        groups_before_lookbehind: None,
        conditions: Vec::new(),
        depth: 0,
        is_too_deep: false,
        first_hole: text.find(HOLE),
    };
    let whole = Term::either(parser.branches(true));
    while parser.scan.skip(")") {
        let start = parser.scan.at - 1;
        let may_be_open = parser.follows_hole(start);
        parser.reject(start, if may_be_open { "end of hole" } else { "unopened group" }, &[]);
        parser.branches(false);
    }
    (!parser.is_too_deep).then(|| parser.finish(&whole))
}

impl Default for RegexOptions {
    fn default() -> Self {
        Self { flags: Flags::default(), is_bytes: false, python: (3, 13) }
    }
}

impl Flags {
    const LETTERS: &str = "aiLmsux";

    /// The flag that `re` has under a name such as `I` or `VERBOSE`.
    pub fn named(name: &str) -> Option<Self> {
        let is_named = |letter: &char| {
            let long = WORDS.column(&format!("flag {letter}"), 3);
            long == Some(name) || letter.to_ascii_uppercase().to_string() == name
        };
        Self::LETTERS.chars().find(is_named).map(|letter| Self::of(&letter.to_string()))
    }

    pub fn of(letters: &str) -> Self {
        let bits = letters.chars().filter_map(|letter| Self::LETTERS.find(letter));
        Self(bits.fold(0, |all, bit| all | 1 << bit))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    fn has(self, letter: char) -> bool {
        Self::LETTERS.find(letter).is_some_and(|bit| self.0 & 1 << bit != 0)
    }

    fn letters(self) -> impl Iterator<Item = char> {
        Self::LETTERS.chars().filter(move |&letter| self.has(letter))
    }

    fn described(self) -> Phrase {
        let each = self.letters().map(|letter| WORDS.say(&format!("flag {letter}")));
        Phrase::list(each.collect(), " and ")
    }
}

impl Parser<'_> {
    /// Reads alternatives up to a closing parenthesis or the end.
    fn branches(&mut self, opens_pattern: bool) -> Vec<Term> {
        let mut branches = vec![self.sequence(opens_pattern)];
        while self.scan.skip("|") {
            self.add(self.scan.at - 1, if self.depth == 0 { "|" } else { "| in group" }, &[]);
            branches.push(self.sequence(false));
        }
        branches
    }

    fn sequence(&mut self, opens_pattern: bool) -> Term {
        let (mut terms, mut previous) = (Vec::new(), Previous::Nothing);
        while let Some(next) = self.scan.peek().filter(|next| !matches!(next, '|' | ')')) {
            let (start, index) = (self.scan.at, self.reading.pieces.len());
            if self.skip_layout() {
                continue;
            }
            if let Some(repeat) = self.repeat() {
                self.apply(&repeat, start, previous, terms.last_mut());
                previous = Previous::Repeated;
                continue;
            }
            self.scan.take();
            let term = match next {
                '(' => match self.group(start, opens_pattern && terms.is_empty()) {
                    Some(term) => term,
                    None => continue,
                },
                '[' => self.set(start),
                '\\' => self.escape(start),
                other => self.single(start, other),
            };
            let is_anchor = next != '(' && term.is_anchor();
            previous = if is_anchor { Previous::Nothing } else { Previous::Piece(index) };
            terms.push(term);
        }
        Term::sequence(terms)
    }

    /// Steps over white space or a comment, which verbose mode ignores.
    fn skip_layout(&mut self) -> bool {
        let start = self.scan.at;
        if !self.options.flags.has('x') {
            return false;
        } else if self.scan.skip("#") {
            self.skip_until('\n');
            self.add(start, "comment", &[]).is_minor = true;
        } else if !self.scan.take_while(|next| VERBOSE_SPACE.contains(next)).is_empty() {
            let piece = self.add(start, "layout", &[]);
            (piece.is_minor, piece.label) = (true, Some(" ".to_owned()));
        }
        self.scan.at > start
    }

    /// Stops before `end`, unless a backslash hides it.
    fn skip_until(&mut self, end: char) {
        while let Some(passed) = self.scan.take_if(|next| next != end) {
            if passed == '\\' && self.scan.take().is_none() {
                self.fail(self.scan.at - 1, "last backslash", &[]);
            }
        }
    }

    /// Any character that opens nothing longer.
    fn single(&mut self, start: usize, character: char) -> Term {
        let flags = self.options.flags;
        let (key, term) = match character {
            '.' => (if flags.has('s') { ". dotall" } else { "." }, Term::one_of(|_| true, None)),
            '^' => (if flags.has('m') { "^ multiline" } else { "^" }, Term::anchor(Anchor::Start)),
            '$' => (if flags.has('m') { "$ multiline" } else { "$" }, Term::anchor(Anchor::End)),
            HOLE => ("hole", Term::unknown(1, 1)),
            // What a string without the `r` prefix makes of `\b`, and of `\1` to `\6`.
            '\x08' => ("written backspace", Term::character(character)),
            '\x01'..='\x06' => ("written octal", Term::character(character)),
            _ => return self.character(start, character),
        };
        self.add(start, key, &[]);
        term
    }

    /// Adds a piece that matches one character, however that was written.
    fn character(&mut self, start: usize, character: char) -> Term {
        let is_escaped = self.scan.text_from(start).starts_with('\\');
        if !character.is_control() {
            self.characters.push((self.reading.pieces.len(), character));
        }
        let key = if is_escaped && character.is_ascii_punctuation() { "escaped" } else { "plain" };
        self.add(start, key, &[character_name(character.into(), true)]);
        Term::character(character)
    }

    /// Reads a repeat, if one comes next. Any other `{` is a plain character.
    fn repeat(&mut self) -> Option<Repeat> {
        let mut scan = self.scan;
        let (least, most) = match scan.take()? {
            '?' => (None, Some("1")),
            '*' => (None, None),
            '+' => (Some("1"), None),
            '{' if scan.peek() != Some('}') => {
                let least = scan.number();
                let most = if scan.skip(",") { scan.number() } else { least };
                scan.skip("}").then_some((least, most))?
            }
            _ => return None,
        };
        let manner = scan.take_one_of(if self.options.python >= (3, 11) { "?+" } else { "?" });
        self.scan = scan;
        let count = |digits: &str| match digits.parse() {
            Err(_) if digits.contains(HOLE) => 1,
            parsed => parsed.unwrap_or(u64::MAX),
        };
        let key = match (least, most) {
            (None | Some("0"), None) => "*",
            (None | Some("0"), Some("1")) => "?",
            (Some("1"), None) => "+",
            (Some(_), None) => "{m,}",
            (None, Some(_)) => "{,n}",
            _ if least == most => "{m}",
            _ => "{m,n}",
        };
        let counts = [least, most].map(|digits| Phrase::text(digits.unwrap_or_default()));
        let meaning = WORDS.fill(key, &counts);
        let (meaning, note) = match manner {
            Some('?') => (meaning.then(", ", WORDS.say("lazy")), WORDS.note("lazy")),
            Some(_) => (meaning.then(", ", WORDS.say("possessive")), WORDS.note("possessive")),
            None => (meaning, WORDS.note(key)),
        };
        let is_possessive = manner == Some('+');
        let (least, most) = (least.map_or(0, count), most.map(count));
        Some(Repeat { least, most, is_possessive, meaning, note })
    }

    /// Makes a repeat part of the piece before it.
    fn apply(&mut self, repeat: &Repeat, start: usize, to: Previous, term: Option<&mut Term>) {
        if repeat.least.max(repeat.most.unwrap_or(0)) >= MAX_REPEAT {
            self.fail(start, "huge count", &[]);
        } else if repeat.most.is_some_and(|most| most < repeat.least) {
            self.fail(start, "backward count", &[]);
        }
        let (Previous::Piece(index), Some(term)) = (to, term) else {
            let is_second = matches!(to, Previous::Repeated);
            return self.reject(start, if is_second { "second repeat" } else { "no target" }, &[]);
        };
        *term = term.repeated(repeat.least, repeat.most, repeat.is_possessive);
        self.characters.pop_if(|(last, _)| *last == index);
        let piece = &mut self.reading.pieces[index];
        if piece.range.end < start {
            piece.label.get_or_insert_with(|| self.scan.text[piece.range.clone()].to_owned());
        }
        if let Some(label) = &mut piece.label {
            label.push_str(self.scan.text_from(start));
        }
        piece.range.end = self.scan.at;
        let separator = if piece.meaning.plain().contains(", ") { "; " } else { ", " };
        piece.meaning = std::mem::take(&mut piece.meaning).then(separator, repeat.meaning.clone());
        piece.note = std::mem::take(&mut piece.note).then(" ", repeat.note.clone());
    }

    /// Whether text that is filled in before an offset may have opened groups of its own.
    fn follows_hole(&self, offset: usize) -> bool {
        self.first_hole.is_some_and(|hole| hole < offset)
    }

    /// Adds the piece that runs from `start` to the scanner's position.
    fn add(&mut self, start: usize, key: &str, arguments: &[Phrase]) -> &mut Piece {
        let piece = self.reading.add(self.scan.range_from(start), key, arguments);
        piece.depth = self.depth;
        piece
    }

    fn fail(&mut self, start: usize, key: &str, arguments: &[Phrase]) {
        self.reading.fail(self.scan.range_from(start), key, arguments);
    }

    fn reject(&mut self, start: usize, key: &str, arguments: &[Phrase]) {
        self.fail(start, key, arguments);
        self.add(start, key, arguments);
    }

    fn finish(mut self, whole: &Term) -> Reading {
        let count = self.reading.groups.len();
        if let Some((number, range)) = self.conditions.iter().find(|(number, _)| *number > count) {
            self.reading.fail(range.clone(), "unknown group", &[Phrase::text(number)]);
        }
        let is_plain = self.characters.len() == self.reading.pieces.len();
        self.join_characters();
        let mut reading = self.reading;
        // A card would only repeat a pattern that is nothing but its own text.
        if is_plain && !self.scan.text.contains('\\') {
            reading.pieces.clear();
        }
        let groups = (count > 0 && self.first_hole.is_none())
            .then(|| WORDS.fill("group count", &[Phrase::text(count)]));
        reading.title = (reading.title.then(" ", groups.unwrap_or_default()))
            .then(", ", self.options.flags.without(Flags::of("u")).described());
        if let Some(sample) = whole.sample().filter(|_| !is_plain) {
            reading.add_example("example", self.scan.text, "", &sample);
        }
        reading
    }

    /// Turns each run of plain characters into one piece.
    fn join_characters(&mut self) {
        const MAX_SHOWN: usize = 48;
        let pieces = &mut self.reading.pieces;
        let mut is_joined = vec![false; pieces.len()];
        let runs = self.characters.chunk_by(|(one, _), (next, _)| {
            one + 1 == *next && pieces[*one].range.end == pieces[*next].range.start
        });
        for run in runs.filter(|run| run.len() > 1).collect::<Vec<_>>() {
            let text: String = run.iter().map(|(_, character)| character).collect();
            let (first, last) = (run[0].0, run[run.len() - 1].0);
            let note = (first..=last).map(|index| &pieces[index].note).find(|it| !it.is_empty());
            pieces[first].note = note.cloned().unwrap_or_default();
            pieces[first].range.end = pieces[last].range.end;
            pieces[first].meaning =
                WORDS.fill("text", &[Phrase::code(&shortened(&text, MAX_SHOWN))]);
            is_joined[first + 1..=last].fill(true);
        }
        let mut is_joined = is_joined.into_iter();
        pieces.retain(|_| is_joined.next() != Some(true));
    }
}

struct Repeat {
    least: u64,
    most: Option<u64>,
    is_possessive: bool,
    meaning: Phrase,
    note: Phrase,
}
