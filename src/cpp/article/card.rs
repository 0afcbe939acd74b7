//! A page as a card: the synopsis, the header to include, the first paragraph and the link.

use scraper::ElementRef;

use super::Article;
use super::html::Writer;
use super::synopsis::{self, Declaration};
use crate::card::{Block, Card, Inline, Kind, Package, Provenance};
use crate::cpp::docset::{Location, NAME};
use crate::cpp::library::unqualified;
use crate::sites::html::{self as dom, Converter, has_class};

pub const ATTRIBUTION: &str = "From cppreference.com, by its contributors, under CC BY-SA 3.0 \
                               (https://creativecommons.org/licenses/by-sa/3.0/). Reformatted, \
                               and filtered by standard.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Brief,
    Whole,
}

pub fn package(location: &Location) -> Package {
    Package { name: NAME.to_owned(), version: location.release.clone() }
}

impl Article<'_> {
    /// The card for one of the names on the page. `arguments` counts those of the call, if any.
    pub fn card(&self, name: &str, arguments: Option<usize>, extent: Extent) -> Card {
        let word = unqualified(name);
        let is_declared = self.declarations.iter().any(|it| it.mentions(word));
        let row = (name != self.topic.title).then(|| self.row(word)).flatten();
        let row = row.filter(|row| !is_declared || self.is_in_lead(row.element));
        let kind = self.docset.index.kind(self.topic, name);
        let mut card = Card {
            name: name.to_owned(),
            kind: kind.unwrap_or(Kind::Module),
            language: self.topic.dialect().id(),
            package: Some(package(&self.docset.location)),
            url: Some(self.topic.url().into()),
            provenance: vec![Provenance::OfficialPage],
            ..Card::default()
        };
        let body = &mut card.docs.body;
        body.extend(self.absence_of(word).map(|reason| {
            let title = Inline::Text(format!("Not in {}:", self.standard));
            let reason = Inline::Text(format!(" it was {reason}."));
            Block::Paragraph(vec![Inline::Strong(vec![title]), reason])
        }));
        body.extend(row.as_ref().and_then(|row| self.described(word, row)));
        match (row, extent) {
            (Some(row), _) if !self.is_alias(name) => {
                let header = row.header.or_else(|| self.declarations.first()?.header.clone());
                let include = header.map(|header| format!("#include {header}\n\n"));
                card.declaration = Some(format!("{}{name}", include.unwrap_or_default()));
                card.kind =
                    if kind == Some(Kind::Constant) { Kind::Constant } else { Kind::Attribute };
                return card;
            }
            (_, Extent::Brief) => body.extend(self.summary(word, card.kind)),
            (_, Extent::Whole) => body.extend(self.everything()),
        }
        let keyword = (card.kind == Kind::Keyword).then(|| name.to_owned());
        let valid = || self.declarations.iter().filter(|it| it.exclusion.is_none());
        let own: Vec<_> = valid().filter(|it| !is_declared || it.mentions(word)).collect();
        let shown = if extent == Extent::Whole { valid().collect() } else { own.clone() };
        let of_class = shown.first().filter(|it| it.header.is_none());
        let of_class = of_class.and_then(|_| self.header_of_class());
        card.declaration = shown.first().map(|_| {
            let include = of_class.as_ref().map(|header| format!("#include {header}\n\n"));
            include.unwrap_or_default() + &synopsis::write(shown.clone(), extent == Extent::Whole)
        });
        card.declaration = card.declaration.or(keyword);
        card.short_declaration = fitting(&own, word, arguments).map(|fitting| {
            let header = fitting.header.as_ref().or(of_class.as_ref());
            synopsis::write_short(fitting, header.map(String::as_str), own.len() - 1)
        });
        card
    }

    /// An alias such as `std::string` has a row, but the whole page is about it too.
    fn is_alias(&self, name: &str) -> bool {
        let entries = self.docset.index.entries(self.topic.dialect(), name);
        !self.declarations.is_empty() && entries.iter().any(|it| it.sort.kind() == Kind::Class)
    }

    /// A member's page leaves the header to its class's.
    fn header_of_class(&self) -> Option<String> {
        let class = self.docset.index.parent(self.topic)?;
        let class = Article::read_synopsis(self.docset, class, self.standard)?;
        class.declarations.into_iter().next()?.header
    }

    fn everything(&self) -> Vec<Block> {
        let is_synopsis = |element: &ElementRef| {
            has_class(*element, "t-dcl-begin") && self.lead().any(|own| own == *element)
        };
        let elements = self.body().child_elements().filter(|it| !is_synopsis(it));
        self.blocks(elements, Writer::element)
    }

    /// By way of the panel's HTML, so that both hide and link the same.
    pub(super) fn blocks<'b>(
        &'b self,
        elements: impl IntoIterator<Item = ElementRef<'b>>,
        write: fn(&mut Writer<'b>, ElementRef<'_>),
    ) -> Vec<Block> {
        let mut writer = Writer::new(self);
        elements.into_iter().for_each(|it| write(&mut writer, it));
        let (html, url) = (dom::parse(&writer.out).ok(), self.topic.url());
        let body = html.as_ref().and_then(|it| it.root_element().child_elements().last());
        body.map_or_else(Vec::new, |body| Converter::new(&url).content(body))
    }
}

/// The first declaration that takes so many arguments, or else the first of all.
fn fitting<'a>(
    declarations: &[&'a Declaration],
    name: &str,
    arguments: Option<usize>,
) -> Option<&'a Declaration> {
    let takes = |count| {
        let fitting = declarations.iter().filter(move |it| it.accepts(name, count));
        // An overload for an execution policy shifts the arguments, and is seldom what is called.
        fitting.min_by_key(|it| it.mentions("ExecutionPolicy"))
    };
    arguments.and_then(takes).or(declarations.first()).copied()
}
