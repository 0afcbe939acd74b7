//! HTML to a card's blocks. Only text and HTTP or local links survive.

mod inline;

use scraper::{CaseSensitivity, ElementRef, Html, Node};
use url::Url;

use crate::card::{Block, Inline};
use crate::limits::Limit;

const MAX_DEPTH: Limit =
    Limit::new(40, "elements inside one another in the text of an official page");
/// The parser's time is quadratic in the number of open elements.
const MAX_OPEN_ELEMENTS: usize = 1000;
/// In HTML, and among the shapes of inline SVG.
const NEEDS_NO_END_TAG: &str = "area br circle col dd dt hr img input li line link meta option p \
                                path polygon rect source td th tr use wbr";

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the page nests deeper than the limit of {MAX_OPEN_ELEMENTS} elements")]
pub struct TooDeep;

/// A child of an element.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Text(&'a str),
    Element(ElementRef<'a>),
}

#[derive(Clone, Copy)]
pub struct Converter<'a> {
    /// The page's address, for its relative links.
    page: &'a Url,
    depth: usize,
}

pub fn parse(html: &str) -> Result<Html, TooDeep> {
    let uncounted: Vec<_> = NEEDS_NO_END_TAG.split(' ').collect();
    let mut open = 0_usize;
    for tag in html.split('<').skip(1) {
        let rest = tag.strip_prefix('/').unwrap_or(tag);
        let name = rest.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
        if name.is_empty() || uncounted.iter().any(|own| own.eq_ignore_ascii_case(name)) {
            continue;
        }
        open = if tag.starts_with('/') { open.saturating_sub(1) } else { open + 1 };
        if open > MAX_OPEN_ELEMENTS {
            return Err(TooDeep);
        }
    }
    Ok(Html::parse_document(html))
}

/// An element's children, without those that are no part of the text.
pub fn pieces(parent: ElementRef<'_>) -> impl Iterator<Item = Piece<'_>> {
    parent.children().filter_map(|child| match child.value() {
        Node::Text(text) => Some(Piece::Text(text)),
        _ => ElementRef::wrap(child).filter(|child| !is_hidden(*child)).map(Piece::Element),
    })
}

pub fn has_class(element: ElementRef<'_>, class: &str) -> bool {
    element.value().has_class(class, CaseSensitivity::CaseSensitive)
}

pub fn tag(element: ElementRef<'_>) -> &str {
    element.value().name()
}

pub fn is_heading(element: ElementRef<'_>) -> bool {
    matches!(tag(element), "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
}

impl<'a> Converter<'a> {
    pub fn new(page: &'a Url) -> Self {
        Self { page, depth: 0 }
    }

    pub fn content(self, parent: ElementRef<'_>) -> Vec<Block> {
        self.blocks(pieces(parent))
    }

    pub fn blocks<'b>(self, pieces: impl IntoIterator<Item = Piece<'b>>) -> Vec<Block> {
        let Some(inner) = self.deeper() else {
            return Vec::new();
        };
        let mut blocks = Vec::new();
        let mut run = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Element(element) if is_block(element) => {
                    blocks.extend(paragraph(inner.inlines(run.drain(..))));
                    blocks.extend(inner.block(element));
                }
                _ => run.push(piece),
            }
        }
        blocks.extend(paragraph(inner.inlines(run)));
        blocks
    }

    fn block(self, element: ElementRef<'_>) -> Vec<Block> {
        let block = match tag(element) {
            "pre" => code(element),
            "ul" | "ol" => Block::List {
                ordered: tag(element) == "ol",
                items: element.child_elements().map(|item| self.content(item)).collect(),
            },
            "dl" => self.definitions(element),
            "table" if !has_class(element, "highlighttable") => self.table(element),
            "blockquote" => Block::Quote(self.content(element)),
            _ if is_heading(element) => Block::Heading(self.inlines(pieces(element))),
            _ if is_math(element) => Block::Math(latex(element)),
            _ if has_class(element, "admonition") || tag(element) == "details" => {
                Block::Admonition { title: title(element), body: self.content(element) }
            }
            _ => return self.content(element),
        };
        vec![block]
    }

    fn definitions(self, list: ElementRef<'_>) -> Block {
        let mut items: Vec<(Vec<Inline>, Vec<Block>)> = Vec::new();
        for child in list.child_elements() {
            match (tag(child), items.last_mut()) {
                ("dt", _) => items.push((self.inlines(pieces(child)), Vec::new())),
                ("dd", Some((_, description))) => description.extend(self.content(child)),
                _ => {}
            }
        }
        Block::Definitions(items)
    }

    fn table(self, table: ElementRef<'_>) -> Block {
        let rows = table.child_elements().flat_map(|group| group.child_elements());
        let mut rows = rows.filter(|row| tag(*row) == "tr").peekable();
        let cells = |row: ElementRef<'_>| -> Vec<_> {
            row.child_elements().map(|cell| self.inlines(pieces(cell))).collect()
        };
        let header = rows.next_if(|row| row.child_elements().all(|cell| tag(cell) == "th"));
        Block::Table {
            header: header.map(cells).unwrap_or_default(),
            rows: rows.map(cells).collect(),
        }
    }

    fn deeper(self) -> Option<Self> {
        (!MAX_DEPTH.is_exceeded_by(self.depth + 1))
            .then_some(Self { depth: self.depth + 1, ..self })
    }
}

#[rustfmt::skip]
fn is_hidden(element: ElementRef<'_>) -> bool {
    let is_hidden_class = |class| matches!(
        class,
        "admonition-title" | "class-members" | "doc-children" | "footnote" | "footnote-reference"
            | "headerlink" | "linenos" | "mkdocstrings-source" | "quote" | "toctree-wrapper"
    );
    element.value().classes().any(is_hidden_class) || matches!(
        tag(element),
        "button" | "form" | "iframe" | "nav" | "noscript" | "script" | "style" | "summary" | "svg"
    )
}

#[rustfmt::skip]
fn is_block(element: ElementRef<'_>) -> bool {
    is_heading(element) || matches!(
        tag(element),
        "article" | "aside" | "blockquote" | "details" | "div" | "dl" | "figure" | "hr" | "ol"
            | "p" | "pre" | "section" | "table" | "tbody" | "td" | "tr" | "ul"
    )
}

fn is_math(element: ElementRef<'_>) -> bool {
    has_class(element, "math") || has_class(element, "arithmatex")
}

fn latex(element: ElementRef<'_>) -> String {
    let text: String = element.text().collect();
    let (open, close) = if is_block(element) { ("\\[", "\\]") } else { ("\\(", "\\)") };
    let delimited = text.split_once(open).and_then(|(_, rest)| Some(rest.rsplit_once(close)?.0));
    let picture = element.descendent_elements().find_map(|inner| inner.attr("alt"));
    picture.or(delimited).unwrap_or(&text).trim().to_owned()
}

fn paragraph(inlines: Vec<Inline>) -> Option<Block> {
    (!inlines.is_empty()).then_some(Block::Paragraph(inlines))
}

fn title(admonition: ElementRef<'_>) -> String {
    let is_title =
        |child: &ElementRef| has_class(*child, "admonition-title") || tag(*child) == "summary";
    let title = admonition.child_elements().find(is_title);
    title.map_or("Note".to_owned(), |title| title.text().collect::<String>().trim().to_owned())
}

fn code(pre: ElementRef<'_>) -> Block {
    let wrappers = pre.ancestors().take(2).filter_map(ElementRef::wrap);
    let mut classes = wrappers.flat_map(|wrapper| wrapper.value().classes());
    let named = classes
        .find_map(|class| class.strip_prefix("highlight-").or(class.strip_prefix("language-")));
    let language = match named {
        None | Some("default" | "python" | "python3" | "py" | "pycon" | "ipython") => None,
        Some(name) if name != "none" && name.chars().all(char::is_alphanumeric) => Some(name),
        Some(_) => Some("text"),
    };
    let text: String = pre.text().collect();
    Block::Code { language: language.map(str::to_owned), text: text.trim_matches('\n').to_owned() }
}
