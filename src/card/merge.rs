//! Joins the documentation of one symbol from several sources, repeating nothing.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::{Block, Docs, Entry};

/// The share of a block's word pairs, in percent, that makes it a repetition if already said.
const REPEATED: usize = 70;

impl Docs {
    /// Adds what `other` says and this does not yet, repeating nothing.
    pub fn merge(&mut self, other: Docs) {
        if self.is_empty() {
            *self = other;
            return;
        }
        match (&mut self.deprecation, other.deprecation) {
            (Some(own), Some(other)) => {
                own.since = own.since.take().or(other.since);
                add_blocks(&mut own.advice, other.advice);
            }
            (own @ None, other) => *own = other,
            (Some(_), None) => {}
        }
        self.grammar = self.grammar.take().or(other.grammar);

        let mut said = Said::default();
        if !other.body.is_empty() || !other.examples.is_empty() || !other.sections.is_empty() {
            let sections = self.sections.iter().flat_map(|section| &section.body);
            said.note(self.body.iter().chain(&self.examples).chain(sections));
        }
        self.body.extend(said.only_new(other.body));
        self.examples.extend(said.only_new(other.examples));
        for mut section in other.sections {
            section.body = said.only_new(section.body);
            match self.sections.iter_mut().find(|own| own.title == section.title) {
                Some(own) => own.body.extend(section.body),
                None if section.body.is_empty() => {}
                None => self.sections.push(section),
            }
        }
        add_blocks(&mut self.see_also, other.see_also);

        add_entries(&mut self.parameters, other.parameters, names);
        add_entries(&mut self.attributes, other.attributes, names);
        add_entries(&mut self.raises, other.raises, exception);
        add_entries(&mut self.warns, other.warns, exception);
        add_result(&mut self.returns, other.returns);
        add_result(&mut self.yields, other.yields);

        let known: FxHashSet<_> =
            self.versions.iter().map(|v| (v.added, v.version.clone())).collect();
        let new = other.versions.into_iter();
        self.versions
            .extend(new.filter(|note| !known.contains(&(note.added, note.version.clone()))));
    }
}

/// The words and pairs of neighbouring words seen so far, whatever their markup and case.
#[derive(Default)]
struct Said(FxHashSet<(u64, u64)>);

impl Said {
    fn note<'a>(&mut self, blocks: impl IntoIterator<Item = &'a Block>) {
        self.0.extend(blocks.into_iter().flat_map(word_pairs));
    }

    fn only_new(&self, mut blocks: Vec<Block>) -> Vec<Block> {
        blocks.retain(|block| {
            let pairs = word_pairs(block);
            let repeated = pairs.iter().filter(|pair| self.0.contains(pair)).count();
            repeated * 100 < pairs.len() * REPEATED
        });
        blocks
    }
}

fn word_pairs(block: &Block) -> Vec<(u64, u64)> {
    let mut pairs = Vec::new();
    let mut previous = 0;
    block.each_text(&mut |text| {
        for word in text.split(|c: char| !c.is_alphanumeric()) {
            // Rewordings differ most in articles and in `Return` against `Returns`.
            let is_article = ["", "a", "an", "the"].iter().any(|a| word.eq_ignore_ascii_case(a));
            if is_article {
                continue;
            }
            let mut hasher = FxHasher::default();
            let stem = word.strip_suffix('s').unwrap_or(word);
            stem.bytes().for_each(|byte| byte.to_ascii_lowercase().hash(&mut hasher));
            pairs.push((previous, hasher.finish()));
            previous = hasher.finish();
        }
    });
    pairs
}

fn add_blocks(own: &mut Vec<Block>, other: Vec<Block>) {
    let mut said = Said::default();
    said.note(own.iter().filter(|_| !other.is_empty()));
    own.extend(said.only_new(other));
}

fn names(entry: &Entry) -> Vec<String> {
    entry.names().map(str::to_owned).collect()
}

fn exception(entry: &Entry) -> Vec<String> {
    let name = entry.type_text.as_ref().unwrap_or(&entry.name);
    name.rsplit('.').take(1).map(str::to_owned).collect()
}

fn add_entries(own: &mut Vec<Entry>, other: Vec<Entry>, keys: fn(&Entry) -> Vec<String>) {
    if other.is_empty() {
        return;
    }
    let mut places = FxHashMap::default();
    for (index, entry) in own.iter().enumerate() {
        places.extend(keys(entry).into_iter().map(|key| (key, index)));
    }
    for entry in other {
        let place = keys(&entry).iter().find_map(|key| places.get(key).copied());
        match place.and_then(|index| own.get_mut(index)) {
            Some(known) => complete(known, entry),
            None => own.push(entry),
        }
    }
}

fn add_result(own: &mut Vec<Entry>, other: Vec<Entry>) {
    if own.is_empty() {
        *own = other;
    } else if own.len() == other.len() {
        own.iter_mut().zip(other).for_each(|(own, other)| complete(own, other));
    }
}

/// Two descriptions of one parameter say the same in other words, so the first stands.
fn complete(own: &mut Entry, other: Entry) {
    own.type_text = own.type_text.take().or(other.type_text);
    own.default = own.default.take().or(other.default);
    if own.description.is_empty() {
        own.description = other.description;
    }
}

#[cfg(test)]
mod tests;
