//! The items of a section: parameters, return values, exceptions and related names.

use super::blocks::{interrupts, list_item, take_continuation};
use super::inline::balanced;
use super::lines::{self, Line, Lines, is_dotted_name, is_word, split_run, take, take_deeper};
use super::plain::has_words_in_a_row;
use super::{Reader, roles};
use crate::card::{Block, Docs, Entry, Inline};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Group {
    Parameters,
    Returns,
    Yields,
    Raises,
    Warns,
    Attributes,
}

/// What follows the colon after a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// The type, with the description below.
    NumPy,
    /// The description.
    Google,
}

impl Group {
    pub fn of(self, docs: &mut Docs) -> &mut Vec<Entry> {
        match self {
            Self::Parameters => &mut docs.parameters,
            Self::Returns => &mut docs.returns,
            Self::Yields => &mut docs.yields,
            Self::Raises => &mut docs.raises,
            Self::Warns => &mut docs.warns,
            Self::Attributes => &mut docs.attributes,
        }
    }
}

impl Reader<'_> {
    /// Takes the entry that starts at the first line, if one does.
    pub fn entry(self, lines: &mut Lines, group: Group, layout: Layout) -> Option<Entry> {
        match group {
            Group::Parameters | Group::Attributes => self.named_entry(lines, layout),
            _ if layout == Layout::NumPy => self.typed_entry(lines),
            Group::Raises | Group::Warns => self.exception_entry(lines),
            Group::Returns | Group::Yields => Some(self.result_entry(lines)),
        }
    }

    /// Moves a leading exception name from `text` into the entry, and returns the rest.
    pub fn take_exception<'a>(self, entry: &mut Entry, text: &'a str) -> &'a str {
        let (word, rest) = split_run(text, |c| c != ' ');
        let name = self.plain(word.trim_end_matches([':', ',', '.']));
        let endings = ["Error", "Exception", "Warning"];
        let is_exception =
            word.starts_with([':', '`']) || endings.iter().any(|e| name.ends_with(e));
        if !is_exception || !is_dotted_name(&name) || word.ends_with(',') {
            return text;
        }
        entry.type_text = Some(name);
        rest.trim_start_matches([' ', '-', ':'])
    }

    /// Takes `name, other : why they are related`.
    pub fn related(self, lines: &mut Lines) -> Option<(Vec<Inline>, Vec<Block>)> {
        let line = *lines.first()?;
        let (names, text) = split_colon(line.text).unwrap_or((line.text, ""));
        let mut term = Vec::new();
        for name in names.trim_end_matches([',', '.']).split(',').map(str::trim) {
            term.extend((!term.is_empty()).then(|| Inline::Text(", ".to_owned())));
            if is_dotted_name(name.trim_start_matches(['~', '.'])) {
                let name = name.trim_start_matches(['~', '.']);
                term.push(roles::reference("obj", name, name));
            } else if name.starts_with([':', '`']) && name.ends_with('`') {
                term.extend(self.inlines(name));
            } else {
                return None;
            }
        }
        take(lines, 1);
        Some((term, self.hanging(text, take_deeper(lines, line.indent))))
    }

    fn named_entry(self, lines: &mut Lines, layout: Layout) -> Option<Entry> {
        let line = *lines.first()?;
        let item = list_item(line.text).map(|(_, text)| text);
        let head = Head::read(item.unwrap_or(line.text))?;
        let mut rest = lines.get(1..)?;
        let has_body = rest.first().is_some_and(|next| next.indent > line.indent);
        let is_sentence = || head.text.ends_with('.') || has_words_in_a_row(head.text);
        let gives_type = head.has_colon
            && head.type_text.is_empty()
            && item.is_none()
            && match layout {
                Layout::NumPy => has_body || head.is_spaced || !is_sentence(),
                Layout::Google => has_body && head.is_spaced && !is_sentence(),
            };
        let mut entry = Entry { name: head.names, ..Entry::default() };
        if gives_type {
            let mut body = take_deeper(&mut rest, line.indent);
            let type_text = take_type(head.text, &mut body);
            set_type(&mut entry, &self.plain(&type_text));
            entry.description = self.blocks(body);
        } else {
            let continues = |next: &Line| {
                let is_new_sentence =
                    head.text.ends_with(['.', ')']) && next.text.starts_with(char::is_uppercase);
                !head.text.is_empty()
                    && !is_new_sentence
                    && list_item(next.text).is_none()
                    && Head::read(next.text).is_none()
            };
            let body = take_continuation(&mut rest, line.indent, continues);
            set_type(&mut entry, &self.plain(head.type_text));
            entry.description = self.hanging(head.text, body);
        }
        *lines = rest;
        Some(entry)
    }

    /// NumPy's `type` or `name : type`, with the description below.
    fn typed_entry(self, lines: &mut Lines) -> Option<Entry> {
        let line = *lines.first()?;
        let next = lines.get(1).filter(|next| !next.is_blank());
        let has_body = next.is_some_and(|next| next.indent > line.indent);
        let named = split_colon(line.text).filter(|(name, _)| Head::read(name).is_some());
        let is_prose = line.text.ends_with(['.', ':']) || has_words_in_a_row(line.text);
        if interrupts(lines)
            || list_item(line.text).is_some()
            || is_prose && !has_body && named.is_none()
        {
            return None;
        }
        take(lines, 1);
        let (name, text) = named.unwrap_or(("", line.text));
        let mut body = take_deeper(lines, line.indent);
        let mut entry = Entry { name: self.plain(name), ..Entry::default() };
        if text.ends_with('.') && has_words_in_a_row(text) {
            entry.description = self.hanging(text, body);
        } else {
            entry.type_text =
                Some(self.plain(&take_type(text, &mut body))).filter(|t| !t.is_empty());
            entry.description = self.blocks(body);
        }
        Some(entry)
    }

    /// `ValueError: when`
    fn exception_entry(self, lines: &mut Lines) -> Option<Entry> {
        let line = *lines.first().filter(|_| !interrupts(lines))?;
        let text = list_item(line.text).map_or(line.text, |(_, text)| text);
        let mut entry = Entry::default();
        let text = match split_colon(text).filter(|(name, _)| is_type(name)) {
            Some((name, text)) => {
                entry.type_text = Some(self.plain(name));
                text
            }
            None => self.take_exception(&mut entry, text),
        };
        take(lines, 1);
        let continues =
            |next: &Line| next.text.starts_with(char::is_lowercase) && !next.text.contains(':');
        entry.description = self.hanging(text, take_continuation(lines, line.indent, continues));
        Some(entry)
    }

    /// Google's `type: description`, which is the whole of its section.
    fn result_entry(self, lines: &mut Lines) -> Entry {
        let all = take(lines, lines.len());
        let mut entry = Entry::default();
        let typed = all.split_first().and_then(|(first, rest)| {
            let (type_text, text) = split_colon(first.text).filter(|(head, _)| is_type(head))?;
            Some((type_text, text, rest))
        });
        entry.description = match typed {
            Some((type_text, text, rest)) => {
                entry.type_text = Some(self.plain(type_text));
                self.hanging(text, rest)
            }
            None => self.blocks(all),
        };
        entry
    }
}

/// Sets the type, with a closing `default 3` taken as the default.
pub fn set_type(entry: &mut Entry, text: &str) {
    let mut type_text = text;
    if let Some((before, after)) = text.rsplit_once("default")
        && (before.is_empty() || before.trim_end().ends_with([',', '(', ';']))
    {
        let value = after.strip_prefix("s to").or(after.strip_prefix(" is")).unwrap_or(after);
        let mut default = value.trim_start_matches([' ', ':', '=']);
        if before.trim_end().ends_with('(') {
            default = default.strip_suffix(')').unwrap_or_default();
        }
        if value.starts_with([' ', ':', '=']) && !default.is_empty() {
            entry.default = Some(default.to_owned());
            type_text = before.trim_end_matches([' ', ',', '(', ';']);
        }
    }
    if !type_text.is_empty() {
        entry.type_text = Some(type_text.to_owned());
    }
}

/// The first line of a named entry: `x, y (int): text`.
struct Head<'a> {
    names: String,
    type_text: &'a str,
    has_colon: bool,
    /// Whether a space stands before the colon, as NumPy's style asks.
    is_spaced: bool,
    text: &'a str,
}

impl<'a> Head<'a> {
    fn read(line: &'a str) -> Option<Self> {
        let mut names = String::new();
        let mut rest = line;
        loop {
            let (written, after) = split_run(rest, |c| is_word(c) || "*\\`'\".-[]".contains(c));
            let name = bare_name(written);
            let is_name = name.contains(is_word) && !name.ends_with('.') || name == "...";
            is_name.then_some(())?;
            names.extend(name.chars().filter(|&c| c != '\\'));
            rest = after;
            match rest.strip_prefix(',').or(rest.strip_prefix(" and ")) {
                Some(next) => rest = next.trim_start(),
                None => break,
            }
            names.push_str(", ");
        }
        let (type_text, rest) = balanced(rest.trim_start(), b'(', b')').unwrap_or(("", rest));
        let (separator, text) = split_run(rest.trim_start(), |c| ":-–—".contains(c));
        let is_split = separator == ":"
            || matches!(separator, "-" | "--" | "–" | "—") && text.starts_with(' ');
        (is_split || rest.is_empty()).then_some(Self {
            names,
            type_text,
            has_colon: separator == ":",
            is_spaced: rest.starts_with(' '),
            text: text.trim_start(),
        })
    }
}

/// A name without the emphasis or quotes around it. The stars of `**kwargs` stay.
fn bare_name(written: &str) -> &str {
    let unwrapped = |mark| written.strip_prefix(mark)?.strip_suffix(mark);
    let marks = ["**", "*", "``", "`", "'", "\""];
    marks.into_iter().find_map(unwrapped).unwrap_or(written)
}

/// A type goes on in the next line after a comma, a backslash or an open bracket.
fn take_type(first: &str, body: &mut Lines) -> String {
    let mut text = first.to_owned();
    for _ in 0..4 {
        let is_open = text.matches(['{', '[', '(']).count() > text.matches(['}', ']', ')']).count();
        let Some(next) = body.first().filter(|next| !next.is_blank()) else {
            break;
        };
        let awaits_more = text.ends_with([',', '\\', '|']) || text.ends_with(" or");
        if !is_open && !awaits_more || next.text.ends_with('.') && has_words_in_a_row(next.text) {
            break;
        }
        text = format!("{} {}", text.trim_end_matches('\\'), lines::joined(take(body, 1)));
    }
    match text.contains("  ") {
        true => text.split_whitespace().collect::<Vec<_>>().join(" "),
        false => text,
    }
}

/// Splits at the first colon that is outside brackets and backticks and ends a word.
fn split_colon(text: &str) -> Option<(&str, &str)> {
    let (mut depth, mut is_quoted) = (0_usize, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'`' => is_quoted = !is_quoted,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b':' if depth == 0 && !is_quoted => {
                let (before, after) = (text.get(..index)?, text.get(index + 1..)?);
                if (after.is_empty() || after.starts_with(' ')) && !before.ends_with(':') {
                    return Some((before.trim_end(), after.trim_start()));
                }
            }
            _ => {}
        }
    }
    None
}

/// Whether no two words stand side by side outside brackets, but around `or` and `of`.
pub fn is_type(text: &str) -> bool {
    let (mut depth, mut follows_name) = (0_usize, false);
    for word in text.split_whitespace() {
        let is_joint = matches!(word, "or" | "of" | "|" | "->") || word.starts_with('(');
        if depth == 0 && follows_name && !is_joint {
            return false;
        }
        depth += word.matches(['(', '[', '{']).count();
        depth = depth.saturating_sub(word.matches([')', ']', '}']).count());
        follows_name = !is_joint && !word.ends_with(',') || word.ends_with(')');
    }
    !text.is_empty()
}
