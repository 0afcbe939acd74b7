//! A semantic HTML fragment with class names and no styling of its own.

use rustc_hash::FxHashMap;

use super::links::{self, Links};
use super::page::{Page, separated};
use super::printable;
use crate::card::{Block, Card, Inline, Reference, plain_text};

pub fn write(card: &Card, page: &Page, links: Links) -> String {
    let mut html = Html {
        out: String::new(),
        language: card.language,
        links,
        ids: FxHashMap::default(),
        is_in_link: false,
        is_in_footer: false,
    };
    html.open("article", &[("class", "hoverdoc"), ("data-name", &card.name)]);
    html.out.push('\n');
    for part in &page.parts {
        html.open("section", &[("class", part.class)]);
        html.out.push('\n');
        if let Some(title) = &part.title {
            html.heading("h2", &[Inline::Text(title.clone())]);
        }
        html.blocks(&part.blocks);
        html.close_line("section");
    }
    if !page.footer.is_empty() {
        html.is_in_footer = true;
        html.line("footer", &separated(page.footer.clone(), " · "));
    }
    html.close("article");
    html.out
}

struct Html<'a> {
    out: String,
    language: &'static str,
    links: Links<'a>,
    /// How often each heading's id has been used.
    ids: FxHashMap<String, usize>,
    is_in_link: bool,
    is_in_footer: bool,
}

impl Html<'_> {
    fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            self.block(block);
        }
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Paragraph(inlines) => self.line("p", inlines),
            Block::Heading(inlines) => self.heading("h3", inlines),
            Block::Code { language, text } => {
                let language = slug(language.as_deref().unwrap_or(self.language));
                self.open("pre", &[]);
                self.leaf("code", &[("class", &format!("language-{language}"))], text);
                self.close_line("pre");
            }
            Block::Math(source) => {
                self.leaf("div", &[("class", "math")], source);
                self.out.push('\n');
            }
            Block::List { ordered, items } => {
                let tag = if *ordered { "ol" } else { "ul" };
                self.open(tag, &[]);
                items.iter().for_each(|item| self.container("li", item));
                self.close_line(tag);
            }
            Block::Definitions(items) => {
                self.open("dl", &[]);
                for (term, definition) in items {
                    self.line("dt", term);
                    self.container("dd", definition);
                }
                self.close_line("dl");
            }
            Block::Table { header, rows } => {
                self.open("table", &[]);
                self.row("th", header);
                rows.iter().for_each(|row| self.row("td", row));
                self.close_line("table");
            }
            Block::Admonition { title, body } => {
                let kind = slug(title.split(' ').next().unwrap_or(title));
                self.open("aside", &[("class", "admonition"), ("data-kind", &kind)]);
                self.leaf("p", &[("class", "admonition-title")], title);
                self.blocks(body);
                self.close_line("aside");
            }
            Block::Quote(body) => self.container("blockquote", body),
        }
    }

    fn heading(&mut self, tag: &str, inlines: &[Inline]) {
        let id = slug(&plain_text(inlines));
        let uses = self.ids.entry(id.clone()).or_default();
        *uses += 1;
        // A slug holds no underscore, so a numbered id is never another heading's own.
        let id = if *uses == 1 && !id.is_empty() { id } else { format!("{id}_{uses}") };
        self.open(tag, &[("id", &id)]);
        self.inlines(inlines);
        self.close_line(tag);
    }

    fn row(&mut self, tag: &str, cells: &[Vec<Inline>]) {
        if !cells.is_empty() {
            self.open("tr", &[]);
            cells.iter().for_each(|cell| self.element(tag, cell));
            self.close_line("tr");
        }
    }

    fn container(&mut self, tag: &str, blocks: &[Block]) {
        self.open(tag, &[]);
        match blocks {
            [Block::Paragraph(inlines)] => self.inlines(inlines),
            _ => self.blocks(blocks),
        }
        self.close_line(tag);
    }

    fn inlines(&mut self, inlines: &[Inline]) {
        for inline in inlines {
            match inline {
                Inline::Text(text) => self.text(text),
                Inline::Code(text) => self.leaf("code", &[], text),
                Inline::Math(source) => self.leaf("span", &[("class", "math")], source),
                Inline::Emphasis(inner) => self.element("em", inner),
                Inline::Strong(inner) => self.element("strong", inner),
                Inline::Reference(reference) => self.reference(reference),
                Inline::Link { text, url } => {
                    let address = match self.is_in_footer {
                        true => links::own_address(url),
                        false => links::web_address(url),
                    };
                    self.link(text, address.as_deref(), None);
                }
            }
        }
    }

    fn reference(&mut self, reference: &Reference) {
        let target = self.links.target(reference);
        let symbol = target.as_ref().and_then(|target| target.name.as_deref());
        let address = target.as_ref().map(|target| target.url.as_str());
        self.link(&[reference.label()], address, symbol);
    }

    fn link(&mut self, text: &[Inline], address: Option<&str>, symbol: Option<&str>) {
        let Some(address) = address.filter(|_| !self.is_in_link) else {
            return self.inlines(text);
        };
        match symbol {
            Some(symbol) => self.open("a", &[("href", address), ("data-symbol", symbol)]),
            None => self.open("a", &[("href", address)]),
        }
        self.is_in_link = true;
        self.inlines(text);
        self.is_in_link = false;
        self.close("a");
    }

    fn line(&mut self, tag: &str, inlines: &[Inline]) {
        self.element(tag, inlines);
        self.out.push('\n');
    }

    fn element(&mut self, tag: &str, inlines: &[Inline]) {
        self.open(tag, &[]);
        self.inlines(inlines);
        self.close(tag);
    }

    fn leaf(&mut self, tag: &str, attributes: &[(&str, &str)], text: &str) {
        self.open(tag, attributes);
        self.text(text);
        self.close(tag);
    }

    fn open(&mut self, tag: &str, attributes: &[(&str, &str)]) {
        self.out.extend(["<", tag]);
        for (name, value) in attributes {
            self.out.extend([" ", name, "=\""]);
            self.text(value);
            self.out.push('"');
        }
        self.out.push('>');
    }

    fn close(&mut self, tag: &str) {
        self.out.extend(["</", tag, ">"]);
    }

    fn close_line(&mut self, tag: &str) {
        self.close(tag);
        self.out.push('\n');
    }

    fn text(&mut self, text: &str) {
        self.out.push_str(&escaped(text));
    }
}

pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push(c),
        }
    }
    out
}

fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}
