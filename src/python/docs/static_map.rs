//! hoverdoc's own notes on builtins and special methods, from `data/`.

use super::TextSource;
use crate::card::{Card, Provenance};
use crate::python::describe::{Describer, add_docs};
use crate::python::reference;
use crate::python::semantics::{Definition, Symbol};

pub struct StaticMap;

impl TextSource for StaticMap {
    fn add_to<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let Some(site) = symbol.definition.site() else {
            return;
        };
        let name = symbol.definition.name();
        if site.scope().is_none() && site.file.module.name == "builtins" {
            return add_docs(
                card,
                reference::builtin_notes(name).unwrap_or_default(),
                Provenance::StaticMap,
            );
        }
        let is_member =
            site.owner().is_some() && !matches!(symbol.definition, Definition::Parameter(..));
        let Some(topic) = is_member.then(|| reference::special_member(name)).flatten() else {
            return;
        };
        let special = describer.topic_card(topic);
        let has_own_page =
            card.url.as_ref().is_some_and(|url| url.ends_with(name) && !url.contains("#q="));
        if card.docs.is_empty() || site.file.is_stub && site.file.path.is_none() {
            add_docs(card, special.docs, Provenance::StaticMap);
        }
        if !has_own_page {
            card.url = special.url;
        }
    }
}
