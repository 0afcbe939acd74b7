//! Markdown in which text stays text, without one backslash escape or entity.
//!
//! Neovim and Helix show escapes raw, so a word that Markdown would read as markup goes into a
//! code span instead, where nothing is markup.

use rustc_hash::FxHashSet;

use super::flow::Notation;
use super::links::{self, Links};
use super::page::separated;
use super::{latex, printable};
use crate::card::{Inline, Reference, plain_text};

pub struct Markdown<'a> {
    links: Links<'a>,
    is_rich: bool,
    is_whole_page: bool,
    /// Editors that hide a link's address still wrap around it, so each target is linked once.
    mentioned: FxHashSet<String>,
}

/// What an inline is nested in.
#[derive(Clone, Copy, Default)]
struct Within {
    link: bool,
    emphasis: bool,
    footer: bool,
}

impl<'a> Markdown<'a> {
    pub fn new(links: Links<'a>, is_rich: bool) -> Self {
        let mentioned = FxHashSet::default();
        Self { links, is_rich, is_whole_page: false, mentioned }
    }

    pub fn for_whole_page(links: Links<'a>) -> Self {
        Self { is_whole_page: true, ..Self::new(links, false) }
    }

    fn line(&mut self, runs: &[&[Inline]], within: Within) -> String {
        let mut line = Line::default();
        for run in runs {
            self.inlines(run, within, &mut line);
        }
        line.mark("");
        line.out.truncate(line.out.trim_end().len());
        line.out
    }

    fn inlines(&mut self, inlines: &[Inline], within: Within, line: &mut Line) {
        for inline in inlines {
            match inline {
                Inline::Text(text) => line.prose(text),
                Inline::Code(text) => line.code(text),
                Inline::Math(source) => line.text(&latex::to_unicode(source)),
                Inline::Strong(inner) => self.emphasis("**", inner, within, line),
                Inline::Emphasis(inner) => match inner.as_slice() {
                    [Inline::Text(name)] if self.links.is_parameter(name) => line.code(name),
                    _ if self.is_rich => self.emphasis("*", inner, within, line),
                    _ => self.inlines(inner, within, line),
                },
                Inline::Link { text, url } => self.link(text, url, within, line),
                Inline::Reference(reference) => self.reference(reference, within, line),
            }
        }
    }

    fn emphasis(&mut self, mark: &str, inner: &[Inline], within: Within, line: &mut Line) {
        // Beside a space the mark would be no emphasis, and might start a list.
        let text = plain_text(inner);
        if within.emphasis || text.is_empty() || text.trim() != text {
            return self.inlines(inner, within, line);
        }
        line.mark(mark);
        self.inlines(inner, Within { emphasis: true, ..within }, line);
        line.mark(mark);
    }

    fn link(&mut self, text: &[Inline], url: &str, within: Within, line: &mut Line) {
        let address = match within {
            Within { link: true, .. } => None,
            Within { footer: true, .. } => links::own_address(url),
            _ => links::web_address(url),
        };
        match address {
            None => self.inlines(text, within, line),
            Some(address) if matches!(text, [Inline::Text(title)] if title == url) => {
                line.address(&address)
            }
            Some(address) => self.titled_link(text, &address, within, line),
        }
    }

    fn reference(&mut self, reference: &Reference, within: Within, line: &mut Line) {
        let title = [reference.label()];
        let is_linked = !within.link
            && (self.is_rich
                || self.is_whole_page
                || self.mentioned.insert(reference.target.clone()));
        match is_linked.then(|| self.links.target(reference)).flatten() {
            Some(target) => {
                let page = target.name.filter(|_| self.is_whole_page);
                let address = page.map_or(target.url, |name| links::page_address(&name));
                self.titled_link(&title, &address, within, line);
            }
            None => self.inlines(&title, within, line),
        }
    }

    fn titled_link(&mut self, title: &[Inline], address: &str, within: Within, line: &mut Line) {
        line.mark("[");
        self.inlines(title, Within { link: true, ..within }, line);
        line.mark("](");
        line.out.extend([address, ")"]);
    }
}

impl Notation for Markdown<'_> {
    fn paragraph(&mut self, runs: &[&[Inline]], _: usize) -> String {
        self.line(runs, Within::default())
    }

    fn code(&self, language: &str, text: &str, _: bool) -> String {
        let language = match language {
            "py" | "python3" | "pycon" | "ipython" | "ipython3" | "pycon+sql" => "python",
            "none" | "" => "text",
            name if name.chars().all(|c| c.is_ascii_alphanumeric() || "+-#_".contains(c)) => name,
            _ => "text",
        };
        let fence = "`".repeat(longest_backticks(text).max(2) + 1);
        format!("{fence}{language}\n{}\n{fence}", printable(text))
    }

    fn table(&mut self, header: &[Vec<Inline>], rows: &[Vec<Vec<Inline>>]) -> Option<String> {
        self.is_rich.then_some(())?;
        let columns = rows.iter().map(Vec::len).chain([header.len()]).max()?;
        let mut row = |cells: &[Vec<Inline>]| {
            let mut line = "|".to_owned();
            for index in 0..columns {
                let cell = cells.get(index).map_or(&[][..], Vec::as_slice);
                let cell = self.line(&[cell], Within::default());
                // Parsers disagree about where a cell with this in it ends.
                (!cell.contains("\\|")).then_some(())?;
                line.extend([" ", &cell.replace('|', "\\|"), " |"]);
            }
            Some(line)
        };
        let mut lines = vec![row(header)?, format!("|{}", "---|".repeat(columns))];
        for cells in rows {
            lines.push(row(cells)?);
        }
        (columns > 0).then(|| lines.join("\n"))
    }

    fn footer(&mut self, inlines: &[Inline]) -> String {
        self.line(
            &[&separated(inlines.to_vec(), " · ")],
            Within { footer: true, ..Within::default() },
        )
    }

    fn heading(&mut self, level: usize, title: &[Inline]) -> Option<String> {
        let marks = self.is_whole_page.then(|| "#".repeat(level))?;
        Some(format!("{marks} {}", self.paragraph(&[title], 0)))
    }

    fn frames_code(&self) -> bool {
        !self.is_whole_page
    }

    fn has_bold(&self) -> bool {
        true
    }

    fn rule(&self) -> &'static str {
        "\n\n---\n"
    }
}

/// One paragraph. Text and code are held back until it is known what follows them.
#[derive(Default)]
struct Line {
    out: String,
    text: String,
    code: String,
    /// Whether the last word holds a bare address, which would swallow the start of a code span.
    ends_in_address: bool,
}

impl Line {
    /// Text in which each short bracketed group, such as `Union[X, Y]`, becomes one code span.
    fn prose(&mut self, mut text: &str) {
        while let Some(group) = bracketed_group(text) {
            self.text(&text[..group.start]);
            self.code(&text[group.clone()]);
            text = &text[group.end..];
        }
        self.text(text);
    }

    fn text(&mut self, text: &str) {
        self.text.push_str(&printable(text));
    }

    fn code(&mut self, text: &str) {
        if !text.trim().is_empty() {
            self.flush_text("`");
            self.code.push_str(&printable(text));
        }
    }

    fn mark(&mut self, mark: &str) {
        self.flush_text(mark);
        self.write(mark);
    }

    fn address(&mut self, url: &str) {
        self.mark("");
        let is_inert = url.starts_with("http") && !has_markup(&url.replacen('~', "-", 1), true);
        let stands_alone = self.out.is_empty() || self.out.ends_with([' ', '(', '\'', '"']);
        match is_inert && stands_alone {
            true => self.out.push_str(url),
            false => self.out.extend(["<", url, ">"]),
        }
        self.ends_in_address = true;
    }

    /// Writes what needs no protection, after any code that is waiting.
    fn write(&mut self, text: &str) {
        if !self.code.is_empty() {
            let ticks = "`".repeat(longest_backticks(&self.code) + 1);
            let pad = if ticks.len() > 1 { " " } else { "" };
            let gap = if self.ends_in_address || self.out.ends_with('`') { " " } else { "" };
            self.out.extend([gap, &ticks, pad, &self.code.replace('\n', " "), pad, &ticks]);
            self.code.clear();
            self.ends_in_address = false;
        } else if self.ends_in_address && text == "[" {
            self.out.push(' ');
            self.ends_in_address = false;
        }
        self.out.push_str(text);
        self.ends_in_address &= text != " ";
    }

    fn flush_text(&mut self, next: &str) {
        let mut text = std::mem::take(&mut self.text);
        let mut words = text.split([' ', '\n', '\t']).peekable();
        while let Some(word) = words.next() {
            let is_last = words.peek().is_none();
            self.word(word, if is_last { next } else { " " });
            let follows_space =
                self.code.is_empty() && (self.out.is_empty() || self.out.ends_with(' '));
            if !is_last && !follows_space {
                self.write(" ");
            }
        }
        text.clear();
        self.text = text;
    }

    fn word(&mut self, word: &str, next: &str) {
        if word.is_empty() {
            return;
        }
        let is_first = self.out.is_empty() && self.code.is_empty();
        if word.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return self.write(word);
        }
        let is_spaced = next == " " && self.code.is_empty() && self.out.ends_with(' ');
        let is_made_of = |marks: &[u8]| word.bytes().all(|byte| marks.contains(&byte));
        let is_operator =
            is_spaced && (is_made_of(b"<=>-") || is_made_of(b"*") || is_made_of(b"_"));
        let is_markup = has_markup(word, next == " ") && !is_operator
            || is_first && opens_block(word)
            || word.ends_with('!') && next == "[";
        if !is_markup {
            self.write(word);
            self.ends_in_address |= word.contains("://") || word.contains("www.");
            return;
        }
        // Sentence punctuation reads better outside the code span.
        let inner = word.trim_start_matches(['(', '"']);
        let keeps_bracket = inner.contains('(');
        let is_trailing = |c| ".,;:\"".contains(c) || c == ')' && !keeps_bracket;
        let core = inner.trim_end_matches(is_trailing);
        let (before, after) = (word.strip_suffix(inner), inner.strip_prefix(core));
        match (before.unwrap_or_default(), after.unwrap_or_default()) {
            _ if core.is_empty() => self.code.push_str(word),
            (before, after) => {
                if !before.is_empty() {
                    self.write(before);
                }
                self.code.push_str(core);
                if !after.is_empty() {
                    self.write(after);
                }
            }
        }
    }
}

/// The first bracket of a text, from the name before it to its partner, if that is near.
fn bracketed_group(text: &str) -> Option<std::ops::Range<usize>> {
    const MAX_LENGTH: usize = 80;
    let open = text.find('[')?;
    let mut depth = 0;
    let length = text[open..].bytes().take(MAX_LENGTH).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    })?;
    let name = text[..open]
        .trim_end_matches(|letter: char| letter.is_ascii_alphanumeric() || "_.".contains(letter));
    let starts_word = name.is_empty() || name.ends_with(' ') || name.ends_with(" (");
    starts_word.then_some(name.len()..open + length + 1)
}

/// Whether Markdown could read anything in the word as markup.
fn has_markup(word: &str, is_followed_by_space: bool) -> bool {
    let bytes = word.as_bytes();
    let is_wordy = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    bytes.iter().enumerate().any(|(index, byte)| {
        let before = index.checked_sub(1).and_then(|index| bytes.get(index));
        let after = bytes.get(index + 1);
        match byte {
            b'`' | b'*' => true,
            b'<' => after.is_some() || !is_followed_by_space,
            b'\\' => !is_wordy(after),
            b'_' => !is_wordy(before) || !is_wordy(after),
            b'~' => before.is_some(),
            b'&' => word.contains(';') && (is_wordy(after) || after == Some(&b'#')),
            // Neovim hides any pair of brackets, as if it were a link.
            b'[' | b']' => true,
            _ => false,
        }
    })
}

/// Whether a paragraph that starts with this word would be some other block.
fn opens_block(word: &str) -> bool {
    let number = word.strip_suffix(['.', ')']);
    let is_number = number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
    is_number
        || word.starts_with(['>', '|', '~'])
        || word.bytes().all(|byte| b"#-+=:".contains(&byte))
}

fn longest_backticks(text: &str) -> usize {
    if !text.contains('`') {
        return 0;
    }
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
