//! The text and the page that a hints file gives a member with no text of its own.

use super::TextSource;
use crate::card::{Card, Provenance, Remark};
use crate::docstring::{self, Hints};
use crate::python::describe::{Describer, add_docs};
use crate::python::semantics::{Site, Symbol};

pub struct HintFiles;

impl TextSource for HintFiles {
    fn add_to<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let semantics = describer.semantics;
        let hint = match symbol.definition {
            own if semantics.is_hint(own) => own.site(),
            own => symbol.member.and_then(|member| {
                semantics.hinted_member(member.receiver, own.name())?.definitions.first()?.site()
            }),
        };
        let Some(hint) = hint else {
            return;
        };
        adjust_heading(describer, symbol, hint, card);
        if symbol.definition.site() != Some(hint) && !card.docs.body.is_empty() {
            return;
        }
        let tree = hint.tree();
        let written = match hint.kind().opens_scope() {
            true => tree.docstring(Some(hint.id)),
            false => tree.next_sibling(hint.id).and_then(|next| tree.string_statement(next)),
        };
        let Some(text) = written else {
            return;
        };
        if card.docs.body.is_empty() {
            add_docs(card, docstring::parse(&text, Hints::default()).docs, Provenance::Stub);
            card.remarks.retain(|remark| !matches!(remark, Remark::Incomplete(_)));
        }
        let page = hint
            .owner()
            .and_then(|class| semantics.own_member(class, "__page__").pop()?.site())
            .and_then(Site::assigned_value);
        if let Some(page) = page.and_then(|page| semantics.constant_text(hint.file, page)) {
            describer.link_to_page(
                semantics.package_of_hint(hint),
                &page.replace("{name}", symbol.definition.name()),
                card,
            );
        }
    }
}

fn adjust_heading<'a>(
    describer: &Describer<'_, 'a>,
    symbol: &Symbol<'a>,
    hint: Site<'a>,
    card: &mut Card,
) {
    let is_real = |class: &Site<'a>| describer.semantics.class_behind_hint(*class).is_some();
    match (symbol.definition.site() == Some(hint), hint.owner().filter(|own| !is_real(own))) {
        // A class that only the hints have is in no module.
        (true, Some(class)) => {
            let (old, new) = (
                describer.heading_name(&card.name),
                format!("{}.{}", class.name(), symbol.definition.name()),
            );
            card.signatures.iter_mut().for_each(|signature| signature.name.clone_from(&new));
            card.declaration = card.declaration.take().map(|text| text.replacen(&old, &new, 1));
            card.name = new;
        }
        // What the library assigns to an attribute with a hint is only a placeholder.
        (false, _) if hint.annotation().is_some() => {
            if let Some(text) = &mut card.declaration {
                text.truncate(text.find(" = ").unwrap_or(text.len()));
            }
        }
        _ => {}
    }
}
