//! The wording of explanations, read from the tables in `data/python/strings`.

use std::fmt::Write;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::literal::HOLE;
use crate::card::{Inline, plain_text};

/// One language's table. A row is a key, a meaning, a note, and any columns of the language's own.
pub struct Words {
    table: &'static str,
    rows: OnceLock<FxHashMap<&'static str, Vec<&'static str>>>,
}

/// Running text in which the user's own characters are never read as markup.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(pub Vec<Inline>);

/// The table `data/python/strings/NAME.tsv`.
macro_rules! words {
    ($name:literal) => {
        $crate::python::strings::words::Words::new(crate::embedded!(concat!(
            "python/strings/",
            $name,
            ".tsv"
        )))
    };
}
pub(super) use words;

/// The columns of each line that is neither blank nor a comment.
pub fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split('\t').collect())
}

impl Words {
    pub const fn new(table: &'static str) -> Self {
        Self { table, rows: OnceLock::new() }
    }

    pub fn has(&self, key: &str) -> bool {
        self.column(key, 0).is_some()
    }

    /// One cell, unless it is empty. The key is column 0.
    pub fn column(&self, key: &str, index: usize) -> Option<&'static str> {
        let all = self.rows.get_or_init(|| rows(self.table).map(|row| (row[0], row)).collect());
        all.get(key)?.get(index).copied().filter(|cell| !cell.is_empty())
    }

    pub fn say(&self, key: &str) -> Phrase {
        self.fill(key, &[])
    }

    /// A row's meaning, with `$1`, `$2` and so on replaced.
    pub fn fill(&self, key: &str, arguments: &[Phrase]) -> Phrase {
        debug_assert!(self.has(key), "no words for {key:?}");
        Phrase::from_template(self.column(key, 1).unwrap_or(key), arguments)
    }

    pub fn note(&self, key: &str) -> Phrase {
        Phrase::from_template(self.column(key, 2).unwrap_or_default(), &[])
    }
}

impl Phrase {
    pub fn text(text: impl ToString) -> Self {
        Self(vec![Inline::Text(visible(&text.to_string()))])
    }

    /// Quoted where a space at either end would go unseen.
    pub fn code(text: &str) -> Self {
        let shown = visible(text);
        let is_padded = shown.is_empty() || shown.trim() != shown;
        Self(vec![Inline::Code(if is_padded { format!("\"{shown}\"") } else { shown })])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Both phrases, with `separator` between them if neither is empty.
    pub fn then(mut self, separator: &str, other: Self) -> Self {
        if !self.is_empty() && !other.is_empty() {
            self.push(Inline::Text(separator.to_owned()));
        }
        other.0.into_iter().for_each(|inline| self.push(inline));
        self
    }

    /// "a, b or c", where `conjunction` is " or ".
    pub fn list(mut items: Vec<Self>, conjunction: &str) -> Self {
        let last = items.pop().unwrap_or_default();
        let others = items.into_iter().fold(Self::default(), |all, item| all.then(", ", item));
        others.then(conjunction, last)
    }

    /// With a capital letter and a full stop.
    pub fn sentence(mut self) -> Self {
        if let Some(Inline::Text(text)) = self.0.first_mut()
            && let Some(first) = text.get_mut(..1)
        {
            first.make_ascii_uppercase();
        }
        if !self.is_empty() {
            self.push(Inline::Text(".".to_owned()));
        }
        self
    }

    pub fn plain(&self) -> String {
        plain_text(&self.0)
    }

    fn push(&mut self, inline: Inline) {
        match (self.0.last_mut(), inline) {
            (_, Inline::Text(more)) if more.is_empty() => {}
            (Some(Inline::Text(text)), Inline::Text(more)) => text.push_str(&more),
            (_, inline) => self.0.push(inline),
        }
    }

    /// Backticks mark code, and `(s)` is the plural of a count other than 1.
    fn from_template(template: &str, arguments: &[Self]) -> Self {
        let mut phrase = Self::default();
        for (index, mut rest) in template.split('`').enumerate() {
            if index % 2 == 1 {
                phrase.push(Inline::Code(rest.to_owned()));
                continue;
            }
            while let Some((before, after)) = rest.split_once('$') {
                phrase.push(Inline::Text(before.to_owned()));
                let number = after.get(..1).and_then(|digit| digit.parse::<usize>().ok());
                let argument = number.and_then(|number| arguments.get(number.checked_sub(1)?));
                debug_assert!(argument.is_some(), "{template:?} lacks an argument");
                let argument = argument.cloned().unwrap_or_default();
                rest = after.get(1..).unwrap_or_default();
                let ending = if argument.plain() == "1" { "" } else { "s" };
                phrase = phrase.then("", argument);
                if let Some((noun, more)) = rest.split_once("(s)").filter(|it| !it.0.contains('$'))
                {
                    phrase.push(Inline::Text(format!("{noun}{ending}")));
                    rest = more;
                }
            }
            phrase.push(Inline::Text(rest.to_owned()));
        }
        phrase
    }
}

/// The text with each character that cannot be seen written as an escape.
fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let code = u32::from(character);
        let is_unseen = character.is_control()
            || character.is_whitespace() && character != ' '
            || matches!(code, 0x200b..=0x200f | 0x202a..=0x202e | 0x2060..=0x2069 | 0xfeff);
        let _ = match character {
            HOLE => shown.write_str("{…}"),
            '\n' | '\r' | '\t' => write!(shown, "{}", character.escape_default()),
            _ if is_unseen && code < 0x100 => write!(shown, "\\x{code:02x}"),
            _ if is_unseen => write!(shown, "\\u{code:04x}"),
            _ => shown.write_char(character),
        };
    }
    shown
}

/// The text cut to `limit` characters, the last of them an ellipsis.
pub fn shortened(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit.saturating_sub(1)).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
