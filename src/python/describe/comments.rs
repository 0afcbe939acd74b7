//! A variable's text where nobody wrote one for a tool to find: plain comments, and `__slots__`.

use super::Describer;
use crate::card::Card;
use crate::python::environment::Origin;
use crate::python::semantics::{Class, Definition, Site, Symbol, Text};
use crate::python::syntax::{Display, Node};

impl<'a> Describer<'_, 'a> {
    /// The plain comment beside or above an assignment, unless that is in a stub.
    pub fn comment_text(&self, site: Site<'a>) -> Option<Text<'a>> {
        let comment = site.tree().describing_comment(site.id).filter(|_| !site.file.is_stub)?;
        self.semantics.text_in(site.file, Some(format!("\n{comment}").into()))
    }

    pub(super) fn own_comment(&self, site: Site<'a>) -> Option<Text<'a>> {
        self.comment_text(Some(site).filter(|site| site.file.module.origin == Origin::Workspace)?)
    }

    /// Puts the user's comment before any text that the variable inherits.
    pub(super) fn add_own_comment(&self, symbol: &Symbol<'a>, card: &mut Card) {
        let Some(comment) = assignments(symbol).find_map(|site| self.own_comment(site)) else {
            return;
        };
        let inherited = std::mem::take(&mut card.docs.body);
        self.add_paragraphs(comment.value, card);
        card.docs.body.extend(inherited);
    }

    /// The value under an attribute's name in `__slots__ = {…}`.
    pub(super) fn slot_text(&self, attribute: Definition<'a>) -> Option<Text<'a>> {
        let Definition::Attribute(site, name) = attribute else {
            return None;
        };
        let semantics = self.semantics;
        let bases = semantics.mro(Class::Source(site.enclosing_class()?)).ancestors.iter();
        let mut slots = bases
            .filter_map(|base| semantics.own_member(base.class.site()?, "__slots__").pop()?.site());
        slots.find_map(|slots| {
            let Node::Display { kind: Display::Dict, items } = &slots.assigned_value()?.node else {
                return None;
            };
            let text = |value| semantics.constant_text(slots.file, value);
            let found = items.iter().find_map(|item| match item.as_items() {
                [key, value] if text(key) == Some(name) => text(value),
                _ => None,
            });
            semantics.text_in(slots.file, found.map(Into::into))
        })
    }
}

/// The statements that declare a variable. A comment on a later assignment to an attribute is
/// about that step, unless it is in `__init__`.
pub fn assignments<'a>(symbol: &Symbol<'a>) -> impl Iterator<Item = Site<'a>> + use<'a> {
    let others = symbol.member.into_iter().flat_map(|member| member.definitions.iter().copied());
    let own = symbol.definition;
    std::iter::once(own).chain(others).filter_map(move |definition| match definition {
        Definition::Variable(site, _) if !site.tree().targets_text(site.id).is_empty() => {
            Some(site)
        }
        Definition::Attribute(site, _) => Some(site).filter(|site| {
            definition == own || site.scope().is_some_and(|method| method.name() == "__init__")
        }),
        _ => None,
    })
}
