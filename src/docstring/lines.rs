//! A docstring as indented lines, and the ways to take some off the front.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub indent: usize,
    /// Trimmed at both ends.
    pub text: &'a str,
}

/// The lines that are still to be read.
pub type Lines<'a> = &'a [Line<'a>];

impl Line<'_> {
    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether this is only a template's `%(name)s`.
    fn is_hole(&self) -> bool {
        let name = self.text.strip_prefix("%(").and_then(|rest| rest.strip_suffix(")s"));
        name.is_some_and(is_identifier)
    }

    /// Whether this is one punctuation mark repeated, as under a title.
    pub fn is_rule(&self) -> bool {
        let mut bytes = self.text.bytes();
        let mark = bytes.next().filter(|mark| b"-=~^*#+_\"'".contains(mark));
        self.text.len() >= 3 && mark.is_some_and(|mark| bytes.all(|byte| byte == mark))
    }
}

/// Puts back the `\n` that an author wrote in quotes and Python turned into a line break.
pub fn with_quoted_newlines(text: &str) -> Cow<'_, str> {
    let mut mended = String::new();
    let mut done = 0;
    for at in memchr::memchr_iter(b'\n', text.as_bytes()) {
        if let Some([b' ' | b'(' | b'=' | b'`', open, _, close]) =
            text.as_bytes().get(at.saturating_sub(2)..at + 2)
            && open == close
            && matches!(open, b'"' | b'\'')
        {
            mended.extend([text.get(done..at).unwrap_or_default(), "\\n"]);
            done = at + 1;
        }
    }
    match done {
        0 => Cow::Borrowed(text),
        _ => Cow::Owned(mended + split_at(text, done).1),
    }
}

pub fn split(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::with_capacity(text.len() / 32 + 1);
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let mut start = 0;
    let cut = |end: usize| {
        measure(text.get(std::mem::replace(&mut start, end + 1)..end).unwrap_or_default())
    };
    // Click marks paragraphs that must not be rewrapped with a line holding a backspace.
    lines.extend(ends.map(cut).filter(|line| line.text != "\u{8}"));
    // The first line follows the quotes, so it belongs at the margin of the others.
    if let [first, rest @ ..] = lines.as_mut_slice() {
        first.indent = margin(rest).unwrap_or(0);
    }
    // A hole that was never filled says nothing. In a block of code it may be meant.
    if lines.iter().any(Line::is_hole) && !text.contains("```") {
        let margin = margin(&lines);
        lines.retain(|line| !line.is_hole() || Some(line.indent) != margin);
    }
    lines
}

fn measure(line: &str) -> Line<'_> {
    let blanks = line.bytes().take_while(|&byte| byte == b' ' || byte == b'\t').count();
    let advance = |column: usize, byte| {
        if byte == b'\t' { column + 8 - column % 8 } else { column + 1 }
    };
    let indent = line.bytes().take(blanks).fold(0, advance);
    let text = split_at(line, blanks).1.trim_ascii();
    Line { indent, text }
}

pub fn margin(lines: &[Line]) -> Option<usize> {
    let filled = lines.iter().filter(|line| !line.is_blank());
    filled.map(|line| line.indent).min()
}

pub fn take<'a>(lines: &mut Lines<'a>, count: usize) -> Lines<'a> {
    let (taken, rest) = lines.split_at_checked(count).unwrap_or((lines, &[]));
    *lines = rest;
    taken
}

pub fn take_while<'a>(lines: &mut Lines<'a>, wanted: impl Fn(&Line) -> bool) -> Lines<'a> {
    take(lines, lines.iter().take_while(|line| wanted(line)).count())
}

/// Skips blank lines and returns the next line, without taking it.
pub fn peek<'a>(lines: &mut Lines<'a>) -> Option<Line<'a>> {
    take_while(lines, |line| line.is_blank());
    lines.first().copied()
}

/// Takes the lines that are deeper than `indent`, with the blank lines between them.
pub fn take_deeper<'a>(lines: &mut Lines<'a>, indent: usize) -> Lines<'a> {
    let inside = |line: &&Line| line.is_blank() || line.indent > indent;
    let numbered = lines.iter().take_while(inside).enumerate();
    let last = numbered.filter(|(_, line)| !line.is_blank()).last();
    take(lines, last.map_or(0, |(index, _)| index + 1))
}

/// The text after a marker together with the lines that hang under it, as lines of their own.
pub fn hanging<'a>(text: &'a str, rest: Lines<'a>) -> Vec<Line<'a>> {
    let next = rest.iter().find(|line| !line.is_blank());
    let margin = margin(rest).unwrap_or(0);
    let opens_literal = text.ends_with("::") && next.is_some_and(|line| line.indent == margin);
    let indent = margin.saturating_sub(usize::from(opens_literal));
    [&[Line { indent, text }], rest].concat()
}

/// The lines as one run of text.
pub fn joined(lines: &[Line]) -> String {
    let mut text = String::with_capacity(lines.iter().map(|line| line.text.len() + 1).sum());
    for line in lines.iter().filter(|line| !line.is_blank()) {
        if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(line.text);
    }
    text
}

/// The lines as they were written, less their margin and the blank lines around them.
pub fn verbatim(lines: &[Line]) -> String {
    let margin = margin(lines).unwrap_or(0);
    let mut text = String::with_capacity(lines.iter().map(|line| line.text.len() + 4).sum());
    for line in lines.iter().skip_while(|line| line.is_blank()) {
        if !line.is_blank() {
            text.extend(std::iter::repeat_n(' ', line.indent - margin));
            text.push_str(line.text);
        }
        text.push('\n');
    }
    text.truncate(text.trim_end().len());
    text
}

/// Splits after the longest run of characters that are `wanted`.
pub fn split_run(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    split_at(text, text.find(|c| !wanted(c)).unwrap_or(text.len()))
}

/// Splits before the longest closing run of characters that are `wanted`.
pub fn split_last_run(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    split_at(text, text.trim_end_matches(wanted).len())
}

pub fn split_at(text: &str, index: usize) -> (&str, &str) {
    text.split_at_checked(index).unwrap_or((text, ""))
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_word)
}

pub fn is_dotted_name(text: &str) -> bool {
    text.split('.').all(is_identifier)
}

pub fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    let first = chars.next().into_iter().flat_map(char::to_uppercase);
    first.chain(chars).collect()
}
