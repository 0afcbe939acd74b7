//! What a library's manual adds to a card: the text that its docstrings lack.

use super::forwarding::described_parameter;
use super::{Describer, add_docs};
use crate::card::{Block, Card, Docs, Entry, Provenance, Remark};
use crate::python::semantics::{Class, Definition, Symbol};
use crate::sites::{Library, OfficialLink, OwnText};

impl<'a> Describer<'_, 'a> {
    /// Adds what the linked page says. That replaces a text that is only a base class's.
    pub(super) fn add_prose(&self, library: &Library, link: &OfficialLink, card: &mut Card) {
        let is_borrowed = |remark: &Remark| matches!(remark, Remark::TextOfBase(_));
        let has_borrowed = card.remarks.iter().any(is_borrowed);
        let own_text = own_text(if has_borrowed { &[] } else { &card.docs.body });
        let Some(prose) = self.prose(library, link, own_text) else {
            return;
        };
        if has_borrowed && !prose.body.is_empty() {
            card.remarks.retain(|remark| !is_borrowed(remark));
            card.docs.body.clear();
        }
        add_docs(card, prose, Provenance::OfficialPage);
    }

    /// Gives the argument in focus the manual's text: that of the attribute of the same name, as
    /// `Field.blank` is for `blank=True`, or else what the callee's own page says of the parameter.
    /// Failing both, the same is tried for the callables that the hints name.
    pub(super) fn add_manual_argument(&self, callee: &Symbol<'a>, name: &str, card: &mut Card) {
        let entry = card.docs.parameters.iter().find(|entry| entry.describes(name));
        let own_text = own_text(entry.map_or(&[], |entry| &entry.description));
        let option = self.listed_option(callee, name);
        let of_option = |(library, link): &(Library, OfficialLink)| {
            let description = self.prose(library, link, own_text)?.body;
            Some(Entry { name: name.to_owned(), description, ..Entry::default() })
        };
        let page_of = |callable: &Symbol<'a>| {
            let (library, link) = self.official_link(callable, card.kind)?;
            self.prose(&library, &link?, own_text)
        };
        let of_hinted = |other: Symbol<'a>| match self.listed_option(&other, name) {
            Some(option) => of_option(&option),
            None => {
                let docs = page_of(&other)?;
                described_parameter(&Card { docs, ..self.written_card(&other) }, name)
            }
        };
        let found = match (&option, own_text) {
            (Some(option), _) => of_option(option),
            (None, OwnText::Missing) => {
                let listed = page_of(callee).unwrap_or_default().parameters;
                let own = listed.into_iter().find(|entry| entry.describes(name));
                own.or_else(|| self.keyword_sources(card).find_map(of_hinted))
            }
            (None, OwnText::Present) => None,
        };
        if found.is_some() || option.is_some() && entry.is_some() {
            card.focus = Some(name.to_owned());
        }
        let docs = Docs { parameters: Vec::from_iter(found), ..Docs::default() };
        add_docs(card, docs, Provenance::OfficialPage);
        // A parameter with a text of its own is described on its callee's page too.
        if let Some((_, link)) = option.filter(|_| own_text == OwnText::Missing) {
            card.url = Some(link.url);
        }
    }

    /// What a package's manual says of a name with a role of its own, such as Django's `setting`,
    /// or with no role of an attribute. The card is linked to it. Empty while the page is not here.
    pub fn manual_entry(
        &self,
        package: &str,
        role: Option<&str>,
        name: &str,
        card: &mut Card,
    ) -> Option<Docs> {
        let settings = self.semantics.settings();
        let library = self.library(package, Some(self.semantics.module(package)?.origin))?;
        let link = match role {
            Some(role) => self.sites.entry(&library, role, name, settings)?,
            None => self.sites.attribute(&library, &[name.to_owned()], settings)?,
        };
        let docs = self.prose(&library, &link, OwnText::Missing).unwrap_or_default();
        if !docs.is_empty() && !card.provenance.contains(&Provenance::OfficialPage) {
            card.provenance.push(Provenance::OfficialPage);
        }
        card.package = super::package_of(&library);
        card.url = Some(link.url);
        Some(docs)
    }

    /// The inventory's attribute `name` of a class that is called, or of the nearest of its bases.
    fn listed_option(&self, callee: &Symbol<'a>, name: &str) -> Option<(Library, OfficialLink)> {
        let Definition::Class(class) = callee.definition else { return None };
        let settings = self.semantics.settings();
        let classes = self.semantics.mro(Class::Source(class)).ancestors.iter();
        let mut classes = classes.filter_map(|ancestor| ancestor.class.site());
        classes.find_map(|class| {
            let library = self.library_of(Definition::Class(class))?;
            let link = self.sites.attribute(&library, &self.member_names(class, name), settings)?;
            Some((library, link))
        })
    }

    fn prose(&self, library: &Library, link: &OfficialLink, own_text: OwnText) -> Option<Docs> {
        self.sites.prose(library, link, own_text, self.semantics.settings())
    }
}

fn own_text(text: &[Block]) -> OwnText {
    if text.is_empty() { OwnText::Missing } else { OwnText::Present }
}
