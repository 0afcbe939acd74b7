//! The card of an argument: its own text, a one-line signature, and the callable's summary.

use std::borrow::Cow;

use super::choices::{self, Chosen};
use super::entries::{self, BRIEF, Row};
use super::page::{Layout, code, from_summary, separated, text};
use super::{heading, mentions, signature};
use crate::card::{Block, Entry, Inline, Parameter, ends_with_colon, sentences};

/// How many characters the callable's summary gets, and the entry of the written value.
const SUMMARY: usize = 240;
const VALUE: usize = 360;

/// What is known of the parameter that an argument fills.
struct Filled<'a> {
    name: String,
    entry: Entry,
    declared: Option<Cow<'a, Parameter>>,
    /// The `**kwargs` that takes a keyword which nothing names.
    through: Option<&'a Parameter>,
}

impl<'a> Layout<'a> {
    pub fn argument(&mut self, focus: &str) {
        let card = self.card;
        let has_text = self.focus(focus);
        let mut others = Vec::new();
        if let Some(first) = card.signatures.first().filter(|_| self.display.signatures) {
            let heading = heading::around(first, focus);
            self.add("signature", None, vec![Block::Code { language: None, text: heading.text }]);
            others = heading.unnamed;
        }
        self.notices();
        if has_text {
            let summary = from_summary(&card.docs.body).first();
            let summary =
                summary.map(|block| Block::Paragraph(unannounced(std::slice::from_ref(block))));
            let summary = self.excerpt(summary.as_slice(), SUMMARY);
            self.add("description", None, summary);
        } else {
            self.description(self.display.max_content_length);
        }
        if self.display.parameters {
            let names = separated(others.iter().map(|name| code(name)), ", ");
            self.line("parameters", Some("Other parameters"), names);
        }
        self.is_cut |= !card.docs.is_empty();
    }

    /// Shows the parameter under the cursor, and returns whether anything describes it.
    pub fn focus(&mut self, focus: &str) -> bool {
        let mut filled = self.filled(focus);
        let has_text = !filled.entry.description.is_empty();
        let value = self.card.focus_value.as_deref().filter(|_| !self.display.full);
        let chosen = value.and_then(|value| choices::take(&mut filled.entry.description, value));
        let budget = match chosen {
            Some(_) => BRIEF,
            // The rest of the popup is for the callable.
            None => (self.display.max_content_length / 3 * 2).max(BRIEF),
        };
        let mut row = self.row(&filled.entry, filled.declared.as_deref(), budget);
        row.name = filled.name;
        let blocks = match value.zip(chosen) {
            Some((value, chosen)) => self.value_first(row, value, chosen),
            None => {
                let mut term = match filled.through {
                    Some(rest) => vec![code(focus), text(", through "), code(&rest.starred_name())],
                    None => row.term(),
                };
                if let Some(name) = term.first_mut() {
                    *name = Inline::Strong(vec![name.clone()]);
                }
                row.into_blocks(term)
            }
        };
        self.add("focus", None, blocks);
        has_text
    }

    fn filled(&self, focus: &str) -> Filled<'a> {
        let card = self.card;
        let name = focus.trim_start_matches('*');
        let listed = |name| card.docs.parameters.iter().find(|entry| entry.describes(name));
        let slot =
            card.signatures.iter().find_map(|own| own.parameters.get(signature::slot(own, name)?));
        let declared = entries::declared(card).remove(name);
        let mut entry = listed(name).cloned().unwrap_or_default();
        if entry.description.is_empty() {
            entry.description = mentions::prose_about(card, name).unwrap_or_default();
        }
        let through = slot.filter(|_| declared.is_none() && entry == Entry::default());
        if let Some(rest) = through.and_then(|rest| listed(&rest.name)) {
            entry = rest.clone();
        }
        let name = declared.as_deref().map_or_else(|| focus.to_owned(), Parameter::starred_name);
        Filled { name, entry, declared, through }
    }

    /// The written value's entry, and then the parameter's text with the other choices named.
    fn value_first(&mut self, row: Row, value: &str, chosen: Chosen) -> Vec<Block> {
        let meaning = [Block::Paragraph(sentences::run_together(&chosen.meaning))];
        let meaning = sentences::run_together(&self.excerpt(&meaning, VALUE));
        let name = Inline::Strong(vec![code(&row.name)]);
        let is_default = |choice: &str| {
            row.default
                .as_deref()
                .is_some_and(|own| choices::unquoted(own) == choices::unquoted(choice))
        };
        let named = |choice: &str| {
            [code(choice)].into_iter().chain(is_default(choice).then(|| text(" (default)")))
        };
        let first =
            [name, text(" ")].into_iter().chain(named(value)).chain([text(": ")]).chain(meaning);

        let general = unannounced(&row.description);
        let mut others = Vec::new();
        for (index, choice) in chosen.others.iter().enumerate() {
            others.push(text(if index == 0 { "Also " } else { ", " }));
            others.extend(named(choice));
        }
        others.extend((!others.is_empty()).then(|| text(".")));
        let second = Some(sentences::join([general, others])).filter(|text| !text.is_empty());
        [first.collect()].into_iter().chain(second).map(Block::Paragraph).collect()
    }
}

/// Some blocks as one paragraph, without a last sentence that leads up to what is not shown.
fn unannounced(blocks: &[Block]) -> Vec<Inline> {
    let text = sentences::run_together(blocks);
    if ends_with_colon(&text) { sentences::without_lead_up(&text) } else { text }
}
