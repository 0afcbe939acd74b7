//! Lays out parameters, results, exceptions and attributes.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::page::{Layout, code, separated, text};
use super::shorten;
use crate::card::{Block, Card, Entry, Inline, Kind, Parameter};

/// How many characters describe one entry in the short form.
pub const BRIEF: usize = 180;
/// Up to this many parameters get twice the room.
const FEW: usize = 3;
/// How many results or exceptions the short form describes.
const MAX_OUTCOMES: usize = 4;

/// The first entry for each name.
pub fn by_name(entries: &[Entry]) -> FxHashMap<&str, &Entry> {
    let named = entries.iter().rev();
    named.flat_map(|entry| entry.names().map(move |name| (name, entry))).collect()
}

/// The parameters of all overloads, as the first declares them. Where overloads disagree about a
/// type, it is left out: one overload's `Literal[False]` does not describe the parameter.
pub fn declared(card: &Card) -> FxHashMap<&str, Cow<'_, Parameter>> {
    let mut declared = FxHashMap::default();
    for own in card.signatures.iter().flat_map(|own| &own.parameters) {
        let known = declared.entry(own.name.as_str()).or_insert(Cow::Borrowed(own));
        if known.annotation.is_some() && known.annotation != own.annotation {
            known.to_mut().annotation = None;
        }
        if known.default.is_none() && own.default.is_some() {
            known.to_mut().default.clone_from(&own.default);
        }
    }
    declared
}

/// The entries in the order of the signature, if it has them all.
fn in_declared_order(card: &Card) -> Vec<&Entry> {
    let parameters = card.signatures.iter().take(1).flat_map(|own| &own.parameters);
    let places: FxHashMap<_, _> = parameters.map(|own| own.name.as_str()).zip(0..).collect();
    let place = |entry: &Entry| places.get(entry.names().next()?);
    let mut entries: Vec<_> = card.docs.parameters.iter().collect();
    if entries.iter().all(|entry| place(entry).is_some()) {
        entries.sort_by_key(|entry| place(entry));
    }
    entries
}

/// What the docstring and the signature together say of one parameter.
pub struct Row {
    pub name: String,
    type_text: Option<String>,
    pub default: Option<String>,
    pub description: Vec<Block>,
}

impl Row {
    /// `` `name` (`type`, default `1`) ``
    pub fn term(&self) -> Vec<Inline> {
        let mut facts = Vec::new();
        if let Some(type_text) = &self.type_text {
            let (main, is_optional) = without_optional(type_text);
            facts.extend((!main.is_empty()).then(|| code(main)));
            facts.extend((is_optional && self.default.is_none()).then(|| text("optional")));
        }
        facts.extend(self.default.as_ref().map(|_| text("default ")));
        let mut facts = separated(facts, ", ");
        facts.extend(self.default.as_deref().map(code));
        match (self.name.is_empty(), facts.is_empty()) {
            (true, _) => facts,
            (false, true) => vec![code(&self.name)],
            (false, false) => [vec![code(&self.name), text(" (")], facts, vec![text(")")]].concat(),
        }
    }

    /// The term and the description as running text.
    pub fn into_blocks(self, term: Vec<Inline>) -> Vec<Block> {
        let mut blocks = self.description;
        match blocks.first_mut() {
            _ if term.is_empty() => {}
            Some(Block::Paragraph(first)) => {
                drop(first.splice(..0, term.into_iter().chain([text(": ")])))
            }
            _ => blocks.insert(0, Block::Paragraph(term)),
        }
        blocks
    }

    /// The cells of the parameter table, if the description is one paragraph at most.
    fn cells(&self) -> Option<Vec<Vec<Inline>>> {
        let description = match self.description.as_slice() {
            [] => Vec::new(),
            [Block::Paragraph(inlines)] => inlines.clone(),
            _ => return None,
        };
        let type_text = self.type_text.as_deref().map(|text| without_optional(text).0);
        let cell = |text: Option<&str>| text.map(code).into_iter().collect();
        Some(vec![
            cell(Some(&self.name)),
            cell(type_text),
            cell(self.default.as_deref()),
            description,
        ])
    }
}

impl Layout<'_> {
    /// `unnamed` are the parameters for which the heading had no room.
    pub fn parameters(&mut self, unnamed: Vec<String>, as_table: bool) {
        let card = self.card;
        if !self.display.parameters {
            return;
        }

        let by_name = declared(card);
        let focus = card.focus.as_deref().map(|focus| focus.trim_start_matches('*'));
        let mut others = in_declared_order(card);
        others.retain(|entry| entry.names().ne(focus));
        let budget = if others.len() <= FEW { 2 * BRIEF } else { BRIEF };
        let (mut rows, mut more) = (Vec::new(), Vec::new());
        for (entry, is_shown) in others.iter().zip(self.worth_describing(&others)) {
            let own = entry.names().next().and_then(|name| by_name.get(name));
            match is_shown {
                true => rows.push(self.listed_row(entry, own.map(Cow::as_ref), budget)),
                false => more.push(entry.name.clone()),
            }
        }

        let documented: FxHashSet<_> = card.docs.parameters.iter().flat_map(Entry::names).collect();
        let has_only_names = rows.is_empty() && self.display.max_parameters > 0;
        let title = if has_only_names { "More parameters" } else { "Parameters" };
        let is_new = |name: &String| !documented.contains(name.trim_start_matches('*'));
        more.extend(unnamed.into_iter().filter(is_new));
        self.list("parameters", title, rows, more, as_table);
    }

    /// Which entries get a row: those that the call fills, then the first that say something.
    fn worth_describing(&self, entries: &[&Entry]) -> Vec<bool> {
        let mut chosen = vec![self.display.full; entries.len()];
        let card = self.card;
        let filled = card.signatures.first().map(|own| own.filled_by(&card.arguments));
        let filled = filled.unwrap_or_default();
        let is_passed = |name: &str| {
            filled.contains(&name) || card.arguments.keywords.iter().any(|own| own == name)
        };
        let says_something = |entry: &Entry| {
            !entry.description.is_empty() || entry.type_text.is_some() || entry.default.is_some()
        };
        let mut candidates: Vec<_> =
            entries.iter().zip(&mut chosen).filter(|(entry, _)| says_something(entry)).collect();
        candidates.sort_by_key(|(entry, _)| !entry.names().any(is_passed));
        for (_, is_chosen) in candidates.into_iter().take(self.display.max_parameters) {
            *is_chosen = true;
        }
        chosen
    }

    pub fn outcomes(&mut self) {
        let docs = &self.card.docs;
        let annotation = self.card.signatures.first().and_then(|own| own.returns.as_deref());
        let groups = [
            ("returns", "Returns", &docs.returns),
            ("yields", "Yields", &docs.yields),
            ("raises", "Raises", &docs.raises),
            ("warns", "Warns", &docs.warns),
        ];
        for (class, title, entries) in groups {
            let limit = self.limit(MAX_OUTCOMES);
            let mut rows: Vec<_> = match entries.as_slice() {
                [only] => vec![self.row(only, None, 2 * BRIEF)],
                _ => entries
                    .iter()
                    .take(limit)
                    .map(|entry| self.listed_row(entry, None, BRIEF))
                    .collect(),
            };
            if let ([row], "returns") = (rows.as_mut_slice(), class) {
                let annotation = annotation.map(shorten::annotation);
                if !self.display.full && row.description.first() == docs.body.first() {
                    row.description.clear();
                }
                let is_bare = row.description.is_empty() && row.name.is_empty();
                let is_in_heading = row.type_text.is_none()
                    || row.type_text == annotation
                    || self.card.kind == Kind::Class;
                if is_bare && self.display.signatures && is_in_heading {
                    continue;
                }
                row.type_text = row.type_text.take().or(annotation);
            }
            if entries.len() == 1
                && let Some(row) = rows.pop()
            {
                let term = row.term();
                self.add(class, Some(title), row.into_blocks(term));
            } else {
                self.list(class, title, rows, names(entries.iter().skip(limit)), false);
            }
        }
        self.attributes();
    }

    /// Beside parameters, which say much the same, attributes are only named.
    fn attributes(&mut self) {
        let docs = &self.card.docs;
        let is_described = self.display.parameters && docs.parameters.is_empty();
        let limit = self.limit(if is_described { self.display.max_parameters } else { 0 });
        let is_full = self.display.full;
        let public = docs.attributes.iter().filter(|entry| is_full || !entry.name.starts_with('_'));
        let shown = public.clone().take(limit);
        let rows = shown.map(|entry| self.listed_row(entry, None, BRIEF)).collect();
        let more = names(public.skip(limit));
        self.list("attributes", "Attributes", rows, more, false);
    }

    fn limit(&self, short: usize) -> usize {
        if self.display.full { usize::MAX } else { short }
    }

    fn listed_row(&mut self, entry: &Entry, declared: Option<&Parameter>, budget: usize) -> Row {
        let mut row = self.row(entry, declared, budget);
        if !self.display.full {
            row.description = one_line(row.description, &entry.description, &mut self.is_cut);
        }
        row
    }

    pub fn row(&mut self, entry: &Entry, declared: Option<&Parameter>, budget: usize) -> Row {
        let annotation = declared.and_then(|own| own.annotation.as_deref());
        let written = entry.type_text.as_deref();
        let has_type = |text: &&str| annotation.is_none() || !without_optional(text).0.is_empty();
        let default = declared.filter(|_| !entry.name.contains(','));
        let default = default.and_then(|own| own.default.as_deref()).map(shorten::default);
        let description = self.excerpt(&entry.description, budget);
        Row {
            name: match declared {
                Some(own) if own.name == entry.name => own.starred_name(),
                _ => entry.name.clone(),
            },
            type_text: match written.filter(has_type) {
                Some(written) => Some(written.to_owned()),
                None => annotation.map(shorten::annotation),
            },
            default: entry.default.clone().or(default.filter(|value| value != "...")),
            description,
        }
    }

    fn list(
        &mut self,
        class: &'static str,
        title: &str,
        rows: Vec<Row>,
        more: Vec<String>,
        as_table: bool,
    ) {
        self.is_cut |= !more.is_empty();
        let mut blocks = Vec::new();
        let cells = as_table.then(|| rows.iter().map(Row::cells).collect::<Option<Vec<_>>>());
        let mut more = separated(more.iter().map(|name| code(name)), ", ");
        if !rows.is_empty() && !more.is_empty() {
            more.insert(0, text("Also "));
        }
        match cells.flatten() {
            _ if rows.is_empty() => {}
            Some(rows) => {
                let header =
                    ["Name", "Type", "Default", "Description"].map(|title| vec![text(title)]);
                blocks.push(Block::Table { header: header.to_vec(), rows });
            }
            None => {
                let mut items: Vec<_> =
                    rows.into_iter().map(|row| (row.term(), row.description)).collect();
                items.extend((!more.is_empty()).then(|| (std::mem::take(&mut more), Vec::new())));
                blocks.push(Block::Definitions(items));
            }
        }
        blocks.extend((!more.is_empty()).then_some(Block::Paragraph(more)));
        self.add(class, Some(title), blocks);
    }
}

/// Keeps a list of entries scannable: the paragraphs of each run together, and a deprecation is
/// marked even where its text was cut.
fn one_line(excerpt: Vec<Block>, whole: &[Block], is_cut: &mut bool) -> Vec<Block> {
    let deprecation = whole.iter().find_map(|block| match block {
        Block::Admonition { title, .. } if title.starts_with("Deprecated") => Some(title),
        _ => None,
    });
    let mut line = Vec::new();
    let mut blocks = excerpt.into_iter().peekable();
    while let Some(Block::Paragraph(inlines)) =
        blocks.next_if(|block| matches!(block, Block::Paragraph(_)))
    {
        line.extend((!line.is_empty()).then(|| text(" ")));
        line.extend(inlines);
    }
    if line.is_empty() || crate::card::ends_with_colon(&line) {
        let line = (!line.is_empty()).then_some(Block::Paragraph(line));
        return line.into_iter().chain(blocks).collect();
    }
    *is_cut |= blocks.next().is_some();
    if let Some(title) = deprecation {
        line.extend([text(" "), Inline::Strong(vec![Inline::Text(format!("{title}."))])]);
    }
    vec![Block::Paragraph(line)]
}

fn names<'a>(entries: impl Iterator<Item = &'a Entry>) -> Vec<String> {
    let name = |entry: &Entry| match entry.name.as_str() {
        "" => entry.type_text.clone(),
        name => Some(name.to_owned()),
    };
    entries.filter_map(name).collect()
}

/// The type before a closing `, optional`, and whether that was there.
fn without_optional(type_text: &str) -> (&str, bool) {
    match type_text.strip_suffix("optional") {
        Some(main) if main.is_empty() || main.ends_with(", ") => {
            (main.trim_end_matches([',', ' ']), true)
        }
        _ => (type_text, false),
    }
}
