//! One page of cppreference, as it reads in one standard.

mod card;
mod html;
mod parameters;
mod rows;
mod summary;
mod synopsis;

use std::ops::{Range, RangeInclusive};

use scraper::{ElementRef, Html};

pub use card::{ATTRIBUTION, Extent, package};

use super::docset::{Docset, Topic};
use super::standard::Standard;
use crate::sites::html::{self as dom, has_class, tag};
use synopsis::Declaration;

const CLUTTER: &str = "ambox editsection noprint t-example-live-link t-navbar toc";

pub struct Article<'a> {
    docset: &'a Docset,
    topic: &'a Topic,
    standard: Standard,
    html: Html,
    /// Those at the top of the page, of every standard.
    declarations: Vec<Declaration>,
}

impl<'a> Article<'a> {
    pub fn read(docset: &'a Docset, topic: &'a Topic, standard: Standard) -> Option<Self> {
        Self::parse(docset, topic, standard, &content(&docset.read(topic)?)?)
    }

    /// Reads no more than the declarations at the top, which is much faster.
    pub fn read_synopsis(docset: &'a Docset, topic: &'a Topic, standard: Standard) -> Option<Self> {
        let page = docset.read(topic)?;
        let find = |text: &str| memchr::memmem::find(page.as_bytes(), text.as_bytes());
        let heading = find("class=\"mw-headline").unwrap_or(page.len());
        let lead = find("<table class=\"t-dcl-begin").and_then(|start| page.get(start..heading));
        let table = lead.and_then(|lead| lead.split("</table>").next());
        Self::parse(docset, topic, standard, table.unwrap_or_default())
    }

    /// Why the page's subject is not in the standard at all: `added in C++17`.
    pub fn absence(&self) -> Option<&str> {
        common_exclusion(self.declarations.iter())
    }

    /// The same for one of the names on the page.
    fn absence_of(&self, word: &str) -> Option<String> {
        let own = common_exclusion(self.declarations.iter().filter(|it| it.mentions(word)));
        let of_keyword = || {
            let mut uses = self.body().descendent_elements().filter(|it| tag(*it) == "li");
            let is_unused =
                self.topic.path.contains("/keyword/") && !uses.any(|it| self.is_shown(it));
            let mut badges = is_unused.then(|| self.body().descendent_elements())?;
            badges.find_map(|badge| exclusion_by(badge, self.standard))
        };
        own.or(self.absence()).map(str::to_owned).or_else(of_keyword)
    }

    /// Whether a function of this name is declared here that takes so many arguments.
    pub fn accepts(&self, name: &str, arguments: usize) -> bool {
        self.declarations.iter().any(|it| it.accepts(name, arguments))
    }

    fn parse(docset: &'a Docset, topic: &'a Topic, standard: Standard, text: &str) -> Option<Self> {
        let html = dom::parse(&format!("<!DOCTYPE html>{text}"))
            .inspect_err(|error| tracing::warn!("cannot show {}: {error}", topic.path))
            .ok()?;
        let mut article = Self { docset, topic, standard, html, declarations: Vec::new() };
        let tables = article.lead().filter(|it| has_class(*it, "t-dcl-begin"));
        let declarations = tables.flat_map(|table| synopsis::read(table, standard));
        article.declarations = declarations.collect();
        Some(article)
    }

    fn body(&self) -> ElementRef<'_> {
        let root = self.html.root_element();
        root.child_elements().last().unwrap_or(root)
    }

    /// What stands before the first heading.
    fn lead(&self) -> impl Iterator<Item = ElementRef<'_>> {
        (self.body().child_elements()).take_while(|element| !dom::is_heading(*element))
    }

    fn is_shown(&self, element: ElementRef<'_>) -> bool {
        let around = element.ancestors().filter_map(ElementRef::wrap);
        !around.chain([element]).any(|it| self.is_hidden(it))
    }

    fn is_hidden(&self, element: ElementRef<'_>) -> bool {
        let style = element.attr("style").unwrap_or_default();
        let mut classes = element.value().classes();
        let is_clutter = |class| CLUTTER.split(' ').any(|clutter| clutter == class);
        let is_foreign = |class| self.standard.excludes(class).is_some() && !is_mark(element);
        if style.contains("display:none") || classes.any(|it| is_clutter(it) || is_foreign(it)) {
            return true;
        }
        match tag(element) {
            "li" => self.are_foreign(element.child_elements().last()),
            "tr" if has_class(element, "t-sdsc") => {
                let last_cell = element.child_elements().last();
                self.are_foreign(last_cell.into_iter().flat_map(|it| it.child_elements()))
            }
            "div" if has_class(element, "t-li1") => self.describes_hidden_overloads(element),
            _ => self.describes_hidden_parameter(element),
        }
    }

    /// Whether one of these is a badge that puts its subject outside the standard.
    fn are_foreign<'b>(&self, elements: impl IntoIterator<Item = ElementRef<'b>>) -> bool {
        elements.into_iter().any(|element| exclusion_by(element, self.standard).is_some())
    }

    fn describes_hidden_overloads(&self, paragraph: ElementRef<'_>) -> bool {
        let is_hidden = |numbers: &RangeInclusive<u16>| {
            let all = self.declarations.iter();
            let mut meant =
                all.filter(|it| it.number.is_some_and(|own| numbers.contains(&own))).peekable();
            meant.peek().is_some() && meant.all(|it| it.exclusion.is_some())
        };
        let spans = numbers_of(paragraph);
        !spans.is_empty()
            && spans.iter().all(is_hidden)
            && self.absence().is_none()
            && self.is_in_lead(paragraph)
    }

    fn is_in_lead(&self, element: ElementRef<'_>) -> bool {
        self.lead().any(|part| part == element || element.ancestors().any(|it| it == *part))
    }
}

/// A paragraph such as `2,4-6) …` is about the declarations with those numbers.
fn numbers_of(paragraph: ElementRef<'_>) -> Vec<RangeInclusive<u16>> {
    let label = paragraph.child_elements().next().filter(|label| has_class(*label, "t-li"));
    let label: String = label.iter().flat_map(ElementRef::text).collect();
    let read = |span: &str| {
        let (first, last) = span.split_once('-').unwrap_or((span, span));
        Some(first.trim().parse().ok()?..=last.trim().parse().ok()?)
    };
    let spans = label.trim().trim_end_matches(')').split(',');
    spans.map(read).collect::<Option<_>>().unwrap_or_default()
}

/// Why a badge such as `(since C++17)` puts its subject outside the standard.
fn exclusion_by(badge: ElementRef<'_>, standard: Standard) -> Option<String> {
    let text: String = is_mark(badge).then(|| badge.text().collect())?;
    ["(C", "(since", "(until", "(removed"].iter().find(|start| text.starts_with(**start))?;
    badge.value().classes().find_map(|class| standard.excludes(class))
}

/// The one reason to give, if each of some declarations is excluded.
fn common_exclusion<'a>(declarations: impl Iterator<Item = &'a Declaration>) -> Option<&'a str> {
    let reasons: Vec<_> = declarations.map(|it| it.exclusion.as_deref()).collect::<Option<_>>()?;
    let (removals, additions): (Vec<_>, Vec<_>) =
        (reasons.into_iter()).partition(|reason| reason.starts_with("removed"));
    removals.into_iter().max().or(additions.into_iter().min())
}

fn is_mark(element: ElementRef<'_>) -> bool {
    has_class(element, "t-mark-rev") || has_class(element, "t-mark")
}

/// The page's own text. The menus around it are most of the file, and are not worth parsing.
fn content(page: &str) -> Option<String> {
    let (_, rest) = page.split_once("<div id=\"mw-content-text\"")?;
    let (_, rest) = rest.split_once('>')?;
    let text = rest.split("<div class=\"printfooter").next()?;
    let menu = menu(text).unwrap_or_default();
    Some([text.get(..menu.start)?, text.get(menu.end..)?].concat())
}

fn menu(text: &str) -> Option<Range<usize>> {
    let start = text.find("<div class=\"t-navbar\"")?;
    let bytes = text.as_bytes().get(start..)?;
    let mut depth = 0_usize;
    for at in memchr::memchr_iter(b'<', bytes) {
        match bytes.get(at + 1..)? {
            [b'd', b'i', b'v', ..] => depth += 1,
            [b'/', b'd', b'i', b'v', b'>', ..] if depth <= 1 => {
                return Some(start..start + at + "</div>".len());
            }
            [b'/', b'd', b'i', b'v', ..] => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}
