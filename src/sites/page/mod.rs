//! Reads a Sphinx or mkdocstrings page once, into a table of what it says at each anchor.

mod description;
mod fields;

use regex_lite::Regex;
use scraper::ElementRef;
use url::Url;

use super::html::{self, Converter, Piece, has_class, is_heading, tag};
use super::table::Table;
use crate::card::Docs;

const MAX_ANCHORS_PER_DESCRIPTION: usize = 32;
const MAX_TABLE_MEGABYTES: usize = 32;
const MAX_STUB_BYTES: usize = 16 << 10;
/// How much of a section stands for it: its introduction.
const MAX_SECTION_BLOCKS: usize = 8;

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
    let mut rows = Vec::new();
    let mut bytes = 0;
    let mut address = url.clone();
    for (anchors, docs) in elements.flat_map(|element| described(element, converter)) {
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
fn described<'a>(element: ElementRef<'a>, converter: Converter) -> Vec<(Vec<&'a str>, Docs)> {
    if tag(element) == "dl" {
        definitions(element, converter)
    } else if has_class(element, "doc-object") {
        let contents = element.child_elements().find(|child| has_class(*child, "doc-contents"));
        let docs = contents.map(|contents| description::read(html::pieces(contents), converter));
        vec![(child_ids(element).collect(), docs.unwrap_or_default())]
    } else if is_section(element) {
        Vec::from_iter(section(element, converter))
    } else {
        Vec::new()
    }
}

fn definitions<'a>(list: ElementRef<'a>, converter: Converter) -> Vec<(Vec<&'a str>, Docs)> {
    let mut found = Vec::new();
    let mut anchors = Vec::new();
    for child in list.child_elements() {
        if tag(child) == "dt" {
            anchors.extend(child.attr("id").into_iter().chain(child_ids(child)));
        } else if !anchors.is_empty() {
            let docs = description::read(html::pieces(child), converter);
            found.push((std::mem::take(&mut anchors), docs));
        }
    }
    found
}

/// A module or a labelled topic.
fn section<'a>(section: ElementRef<'a>, converter: Converter) -> Option<(Vec<&'a str>, Docs)> {
    let heading = section.child_elements().find(|child| is_heading(*child))?;
    heading.child_elements().find(|link| has_class(*link, "headerlink"))?;
    let labels = section.child_elements().filter(|child| tag(*child) == "span");
    let anchors = section.attr("id").into_iter().chain(labels.filter_map(|label| label.attr("id")));
    let introduction = html::pieces(section)
        .filter(|piece| !matches!(piece, Piece::Element(element) if is_heading(*element)))
        .take_while(|piece| match piece {
            Piece::Element(element) => {
                !is_section(*element) && !description::is_definition(*element)
            }
            Piece::Text(_) => true,
        });
    let mut docs = description::read(introduction, converter);
    docs.body.truncate(MAX_SECTION_BLOCKS);
    Some((anchors.collect(), docs))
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
