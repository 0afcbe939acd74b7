//! The cards of members that no statement defines.

use super::variables::description_of;
use super::{Describer, add_docs};
use crate::card::{Card, Docs, Kind, Package, Provenance, Signature};
use crate::docstring::{self, Hints};
use crate::python::semantics::{Definition, Site, Type};
use crate::sites::Library;

impl<'a> Describer<'_, 'a> {
    pub(super) fn describe_generated(&self, definition: Definition<'a>, card: &mut Card) {
        let Some(generated) = self.semantics.generated(definition) else {
            return;
        };
        let holder = match generated.holder {
            Type::Module(module) => Some(module.name.clone()),
            other => self.class_of(other).map(|class| self.class_name(class)),
        };
        let holder = holder.map(|name| name + ".").unwrap_or_default();
        card.name = format!("{holder}{}", generated.name);
        card.source = generated
            .origin
            .and_then(|site| self.location(Definition::Attribute(site, generated.name)));
        let name = self.heading_name(&card.name);
        match generated.value {
            Type::Callable(returns) => {
                let returns = returns.is_known().then(|| returns.to_string());
                card.kind = Kind::Method;
                card.signatures = vec![Signature { name, returns, ..Signature::default() }];
            }
            value => {
                card.kind = Kind::Attribute;
                card.declaration =
                    Some(if value.is_known() { format!("{name}: {value}") } else { name });
            }
        }
        self.add_paragraphs(generated.text, card);
        if let Some(class) = generated.listed_by {
            self.add_entry_in_class_card(class, generated.name, card);
        }
        if let Some((package, page)) = generated.page {
            self.link_to_page(package, page, card);
        }
    }

    /// The attribute has no page or place of its own, so it takes those of its class.
    fn add_entry_in_class_card(&self, class: Site<'a>, name: &str, card: &mut Card) {
        let Some(class) = self.card(&self.semantics.symbol(Definition::Class(class))) else {
            return;
        };
        let body = description_of(class.docs.attributes.into_iter(), name).unwrap_or_default();
        add_docs(card, Docs { body, ..Docs::default() }, Provenance::Source);
        (card.url, card.package, card.source) = (class.url, class.package, class.source);
    }

    /// Appends text in any docstring markup to a card's description.
    pub fn add_paragraphs(&self, text: &str, card: &mut Card) {
        let body = docstring::parse(text, Hints::default()).docs.body;
        let before = std::mem::take(&mut card.docs.body);
        add_docs(card, Docs { body, ..Docs::default() }, Provenance::Source);
        card.docs.body.splice(..0, before);
    }

    /// Links a card to a page, by its address or by its path on a package's site.
    pub fn link_to_page(&self, package: &str, page: &str, card: &mut Card) {
        let origin = self.semantics.module(package).map(|module| module.origin);
        let library = self.library(package, origin);
        let url = match page.starts_with("https://") {
            true => Some(page.to_owned()),
            false => library
                .as_ref()
                .and_then(|own| self.sites.page(own, page, self.semantics.settings())),
        };
        card.url = url.or(card.url.take());
        if let Some(Library::Package { distribution: Some(own), .. }) = library {
            card.package =
                Some(Package { name: own.name.clone(), version: Some(own.version.clone()) });
        }
    }
}
