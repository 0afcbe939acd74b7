//! Sphinx's `:param x:` fields and Epytext's `@param x:`.

use rustc_hash::FxHashMap;

use super::Reader;
use super::blocks::take_continuation;
use super::entries::{Group, set_type};
use super::lines::{Lines, capitalized, is_word, split_run, take};
use crate::card::{Block, Docs, Entry};

pub struct Field<'a> {
    pub name: &'a str,
    /// What stands between the name and the colon: `int count`.
    pub argument: &'a str,
    pub text: &'a str,
    pub body: Lines<'a>,
}

/// Where each name's entry is, since its type and its description come in separate fields.
#[derive(Default)]
pub struct Described(FxHashMap<(Group, String), usize>);

pub fn opens_field(text: &str) -> bool {
    head(text).is_some()
}

pub fn take_field<'a>(lines: &mut Lines<'a>) -> Option<Field<'a>> {
    let line = *lines.first()?;
    let (name, argument, text) = head(line.text)?;
    take(lines, 1);
    Some(Field {
        name,
        argument,
        text: text.trim(),
        body: take_continuation(lines, line.indent, |_| true),
    })
}

fn head(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = split_run(text.strip_prefix([':', '@'])?, |c| is_word(c) || c == '-');
    let is_known = meaning(name).is_some();
    let is_tag = is_known || matches!(name, "deprecated" | "note" | "see" | "warning" | "brief");
    if name.is_empty() || !(rest.starts_with([' ', ':']) || rest.is_empty()) {
        return None;
    }
    // The colon that ends the field's head is not one of a role's.
    let mut colons = rest.match_indices(':').map(|(index, _)| rest.split_at_checked(index));
    let end = colons.find_map(|parts| {
        parts.filter(|(_, after)| matches!(after.as_bytes(), [_] | [_, b' ', ..]))
    });
    match end {
        Some((argument, after)) if is_head(name, argument, text.starts_with('@')) => {
            Some((name, argument.trim(), after.get(1..)?))
        }
        _ if !is_tag || rest.starts_with(":`") => None,
        // The colon, or the space after it, was forgotten.
        _ if rest.starts_with(':') => Some((name, "", rest.get(1..)?)),
        _ if matches!(meaning(name), Some((Group::Returns | Group::Yields, _)) | None) => {
            Some((name, "", rest))
        }
        _ => {
            let (argument, text) = split_run(rest.trim_start(), |c| c != ' ' && c != ':');
            Some((name, argument, text.trim_start_matches(':')))
        }
    }
}

fn is_head(name: &str, argument: &str, is_epytext: bool) -> bool {
    let words = argument.split_whitespace().count();
    match meaning(name).is_some() {
        _ if argument.starts_with(':') => false,
        true if is_epytext => words <= 1 || argument.contains(','),
        true => !super::plain::has_words_in_a_row(argument),
        // A capital marks a title in words, such as `:Alias on this platform (Linux):`.
        false if !is_epytext && name.starts_with(char::is_uppercase) => !argument.contains('`'),
        false => words <= 2 && !argument.contains(['`', '(']),
    }
}

/// The entries that a field belongs to, and whether it gives a type rather than a description.
fn meaning(name: &str) -> Option<(Group, bool)> {
    Some(match name {
        "param" | "parameter" | "arg" | "argument" | "key" | "keyword" | "kwarg" | "kwparam" => {
            (Group::Parameters, false)
        }
        "type" | "kwtype" | "paramtype" => (Group::Parameters, true),
        "return" | "returns" | "Return" | "Returns" => (Group::Returns, false),
        "rtype" | "returntype" => (Group::Returns, true),
        "yield" | "yields" => (Group::Yields, false),
        "ytype" | "yieldtype" => (Group::Yields, true),
        "raise" | "raises" | "except" | "exception" | "throws" => (Group::Raises, false),
        "warns" => (Group::Warns, false),
        "var" | "ivar" | "cvar" => (Group::Attributes, false),
        "vartype" => (Group::Attributes, true),
        _ => return None,
    })
}

impl Reader<'_> {
    /// Files a field under its parameter, return value or exception, if it is about one.
    pub fn entry_field(self, field: &Field, docs: &mut Docs, known: &mut Described) -> Option<()> {
        if matches!(field.name, "args" | "kwargs")
            && field.argument.is_empty()
            && !field.text.is_empty()
        {
            let rest = Field { name: "param", argument: field.name, ..*field };
            return self.entry_field(&rest, docs, known);
        }
        let (mut group, is_type) = meaning(field.name)?;
        let argument = self.plain(field.argument);
        let (type_text, name) = match group {
            Group::Parameters | Group::Attributes if argument.is_empty() => return None,
            Group::Parameters | Group::Attributes => match argument.rsplit_once(' ') {
                Some((type_text, name)) if !type_text.ends_with(',') => (type_text, name),
                _ => ("", argument.as_str()),
            },
            _ => (argument.as_str(), ""),
        };
        let (name, default) =
            name.split_once('=').map_or((name, None), |(name, default)| (name, Some(default)));
        let key = |group| (group, name.trim_start_matches('*').to_owned());
        // Epytext gives the types of attributes with `@type` too.
        if is_type && known.0.contains_key(&key(Group::Attributes)) && !name.is_empty() {
            group = Group::Attributes;
        }
        let entries = group.of(docs);
        let index = match group {
            Group::Raises | Group::Warns => entries.len(),
            _ => *known.0.entry(key(group)).or_insert(entries.len()),
        };
        if index == entries.len() {
            entries.push(Entry { name: name.to_owned(), ..Entry::default() });
        }
        let entry = entries.get_mut(index)?;
        if is_type {
            let text = format!("{} {}", field.text, super::lines::joined(field.body));
            set_type(entry, &self.plain(text.trim()));
            return Some(());
        }
        set_type(entry, type_text);
        entry.default = entry.default.take().or(default.map(str::to_owned));
        let mut text = field.text;
        if matches!(group, Group::Raises | Group::Warns) && type_text.is_empty() {
            text = self.take_exception(entry, text);
        }
        entry.description.extend(self.hanging(text, field.body));
        Some(())
    }

    /// Any other field, such as `:author:`, is a titled remark.
    pub fn titled_field(self, field: &Field) -> Block {
        let title = format!("{} {}", capitalized(field.name), self.plain(field.argument));
        Block::Admonition {
            title: title.trim_end().to_owned(),
            body: self.hanging(field.text, field.body),
        }
    }
}
