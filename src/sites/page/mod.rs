//! Reads a Sphinx or mkdocstrings page once, into a table of what it says at each anchor.

mod description;
mod fields;
mod parameter_sections;

use regex_lite::Regex;
use scraper::ElementRef;
use url::Url;

use self::parameter_sections::Sections;
use super::html::{self, Converter, Piece, has_class, is_heading, tag};
use super::table::Table;
use crate::card::{Block, Docs, plain_text};

/// Goes up when more is read from a page, so that a saved table is not kept for its tag's sake.
pub const READER: u32 = 1;

const MAX_ANCHORS_PER_DESCRIPTION: usize = 32;
const MAX_TABLE_MEGABYTES: usize = 32;
const MAX_STUB_BYTES: usize = 16 << 10;
/// How much of a section stands for it: its introduction.
const MAX_SECTION_BLOCKS: usize = 8;
/// How many names in a row may share the text that follows them.
const MAX_SHARING: usize = 8;

pub enum Page {
    /// A row is an anchor and its [`Docs`] as JSON.
    Described(Table),
    /// The page is a stub that sends browsers on.
    Moved(Url),
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Error {
    #[error("the page documents nothing (perhaps a captcha or a login page)")]
    NoDocumentation,
    #[error("the page is cut short")]
    Cut,
    #[error("the page's descriptions are larger than the limit of {MAX_TABLE_MEGABYTES} MB")]
    TooLarge,
    #[error(transparent)]
    TooDeep(#[from] html::TooDeep),
}

pub fn read(text: &str, url: &Url) -> Result<Page, Error> {
    if let Some(target) = stub_target(text, url) {
        return Ok(Page::Moved(target));
    }
    if text.contains("<html") && !text.contains("</html>") && !text.contains("</body>") {
        return Err(Error::Cut);
    }
    let document = html::parse(text)?;
    let converter = Converter::new(url);
    let elements = document.root_element().descendent_elements();
    let sections = Sections::of(document.root_element());
    let mut rows = Vec::new();
    let mut bytes = 0;
    let mut address = url.clone();
    for (anchors, docs) in elements.flat_map(|element| described(element, &sections, converter)) {
        let Ok(json) = serde_json::to_string(&docs) else {
            continue;
        };
        for anchor in anchors.into_iter().take(MAX_ANCHORS_PER_DESCRIPTION) {
            bytes += json.len();
            if bytes > MAX_TABLE_MEGABYTES << 20 {
                return Err(Error::TooLarge);
            }
            // Escaped as it is in a link.
            address.set_fragment(Some(anchor));
            rows.push(format!("{}\t{json}", address.fragment().unwrap_or_default()));
        }
    }
    if rows.is_empty() {
        return Err(Error::NoDocumentation);
    }
    Ok(Page::Described(Table::from_rows(rows)))
}

/// What a page that [`read`] has read says at an anchor.
pub fn docs_at(page: &Table, anchor: &str) -> Option<Docs> {
    let rows = page.named(anchor);
    let json = rows.lines().find_map(|row| row.strip_prefix(anchor)?.strip_prefix('\t'))?;
    serde_json::from_str(json).ok().filter(|docs: &Docs| !docs.is_empty())
}

/// The things that this very element describes, each with its anchors.
fn described<'a>(
    element: ElementRef<'a>,
    sections: &Sections<'a>,
    converter: Converter,
) -> Vec<(Vec<&'a str>, Docs)> {
    if tag(element) == "dl" {
        definitions(element, sections, converter)
    } else if has_class(element, "doc-object") {
        let contents = element.child_elements().find(|child| has_class(*child, "doc-contents"));
        let docs = contents.map(|contents| description::read(html::pieces(contents), converter));
        vec![(child_ids(element).collect(), docs.unwrap_or_default())]
    } else if is_section(element) {
        Vec::from_iter(
            section(element, converter).map(|it| (section_anchors(element).collect(), it)),
        )
    } else {
        Vec::new()
    }
}

fn definitions<'a>(
    list: ElementRef<'a>,
    sections: &Sections<'a>,
    converter: Converter,
) -> Vec<(Vec<&'a str>, Docs)> {
    let mut found = Vec::new();
    let mut anchors = Vec::new();
    let mut signature = String::new();
    for child in list.child_elements() {
        if tag(child) == "dt" {
            anchors.extend(child.attr("id").into_iter().chain(child_ids(child)));
            signature.extend(child.text());
        } else if !anchors.is_empty() {
            let mut docs = match has_no_description(list) {
                true => text_after(list, converter),
                false => description::read(html::pieces(child), converter),
            };
            sections.take_parameters(&mut docs, &std::mem::take(&mut signature), converter);
            found.push((std::mem::take(&mut anchors), docs));
        }
    }
    found
}

fn has_no_description(list: ElementRef<'_>) -> bool {
    let mut descriptions = list.child_elements().filter(|child| tag(*child) == "dd");
    descriptions.all(|it| it.text().all(|text| text.trim().is_empty()))
}

/// Authors often write a description after its directive, and not inside it. Django's do.
fn text_after(list: ElementRef<'_>, converter: Converter) -> Docs {
    let is_alike = |other: &ElementRef| {
        tag(*other) == "dl"
            && other.attr("class") == list.attr("class")
            && has_no_description(*other)
    };
    let following = list.next_siblings().filter_map(ElementRef::wrap);
    let sharing = following.clone().take(MAX_SHARING).take_while(is_alike).count();
    let own = following.skip(sharing).take_while(|it| !is_heading(*it) && !starts_another(*it));
    description::read(own.take(MAX_SECTION_BLOCKS).map(Piece::Element), converter)
}

/// A module or a labelled topic.
fn section(section: ElementRef<'_>, converter: Converter) -> Option<Docs> {
    let heading = section.child_elements().find(|child| is_heading(*child))?;
    heading.child_elements().find(|link| has_class(*link, "headerlink"))?;
    let introduction = html::pieces(section)
        .filter(|piece| !matches!(piece, Piece::Element(element) if is_heading(*element)))
        .take_while(|piece| !matches!(piece, Piece::Element(element) if starts_another(*element)));
    let mut docs = description::read(introduction, converter);
    docs.body.truncate(MAX_SECTION_BLOCKS);
    // A card starts with what a setting is for, and a reference often with its default.
    if let [Block::Paragraph(first), Block::Paragraph(_), ..] = docs.body.as_slice()
        && plain_text(first).starts_with("Default:")
    {
        docs.body.swap(0, 1);
    }
    Some(docs)
}

fn section_anchors(section: ElementRef<'_>) -> impl Iterator<Item = &str> {
    let labels = section.child_elements().filter(|child| tag(*child) == "span");
    section.attr("id").into_iter().chain(labels.filter_map(|label| label.attr("id")))
}

fn starts_another(element: ElementRef<'_>) -> bool {
    is_section(element) || description::is_definition(element)
}

fn is_section(element: ElementRef<'_>) -> bool {
    tag(element) == "section" || has_class(element, "section")
}

fn child_ids(element: ElementRef<'_>) -> impl Iterator<Item = &str> {
    element.child_elements().filter_map(|child| child.attr("id"))
}

/// Reads the raw text, since stubs keep their `meta` inside `noscript`, or have only a script.
fn stub_target(text: &str, url: &Url) -> Option<Url> {
    let has_content = ["<dt", "doc-object", "headerlink"].iter().any(|sign| text.contains(sign));
    if text.len() > MAX_STUB_BYTES || has_content {
        return None;
    }
    let patterns = [
        r#"(?i)<meta[^>]+content\s*=\s*["']\s*\d+\s*;\s*url\s*=\s*'?([^"'>\s]+)"#,
        r#"location(?:\.href\s*=|\.replace\(|\s*=)\s*["']([^"']+)["']"#,
    ];
    let target =
        patterns.iter().find_map(|pattern| Regex::new(pattern).ok()?.captures(text)?.get(1))?;
    let mut target = url.join(target.as_str()).ok()?;
    target.set_fragment(None);
    Some(target)
}

#[cfg(test)]
mod tests;
