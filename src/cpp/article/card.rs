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

/// A hover shows further declarations while its synopsis is no longer than this.
const SYNOPSIS_LINES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Brief,
    Whole,
}

pub fn package(location: &Location) -> Package {
    Package { name: NAME.to_owned(), version: location.release.clone() }
}

impl Article<'_> {
    /// The card for one of the names on the page.
    pub fn card(&self, name: &str, extent: Extent) -> Card {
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
        card.declaration = self.synopsis(word, is_declared, extent).or(keyword);
        card
    }

    /// An alias such as `std::string` has a row, but the whole page is about it too.
    fn is_alias(&self, name: &str) -> bool {
        let entries = self.docset.index.entries(self.topic.dialect(), name);
        !self.declarations.is_empty() && entries.iter().any(|it| it.sort.kind() == Kind::Class)
    }

    fn synopsis(&self, word: &str, is_declared: bool, extent: Extent) -> Option<String> {
        let is_whole = extent == Extent::Whole;
        let is_wanted = |it: &&Declaration| is_whole || !is_declared || it.mentions(word);
        let all = self.declarations.iter().filter(|it| it.exclusion.is_none());
        let all: Vec<_> = all.filter(is_wanted).collect();
        let mut lines = 0;
        let has_room = |it: &&&Declaration| {
            let is_first = lines == 0;
            lines += it.code.lines().count();
            is_whole || is_first || lines <= SYNOPSIS_LINES
        };
        let shown = all.iter().take_while(has_room).count();
        let mut text = synopsis::write(all.iter().copied().take(shown), is_whole);
        match all.len() - shown {
            0 => {}
            1 => text.push_str("\n// 1 more declaration"),
            more => text.push_str(&format!("\n// {more} more declarations")),
        }
        if all.first()?.header.is_none()
            && let Some(header) = self.header_of_class()
        {
            text.insert_str(0, &format!("#include {header}\n\n"));
        }
        Some(text)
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
