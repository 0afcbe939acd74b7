//! HTML's running text to a card's.

use scraper::ElementRef;

use super::{Converter, Piece, has_class, is_block, is_math, latex, pieces, tag};
use crate::card::{Inline, Reference, plain_text};

impl Converter<'_> {
    /// With white space as a browser shows it. Blocks are run together.
    pub fn inlines<'b>(self, pieces: impl IntoIterator<Item = Piece<'b>>) -> Vec<Inline> {
        let mut inlines = Vec::new();
        self.append(pieces, &mut inlines);
        if let Some(Inline::Text(first)) = inlines.first_mut() {
            *first = first.trim_start().to_owned();
        }
        if let Some(Inline::Text(last)) = inlines.last_mut() {
            last.truncate(last.trim_end().len());
        }
        inlines.retain(|inline| !matches!(inline, Inline::Text(text) if text.is_empty()));
        inlines
    }

    fn append<'b>(self, pieces: impl IntoIterator<Item = Piece<'b>>, out: &mut Vec<Inline>) {
        let Some(inner) = self.deeper() else { return };
        for piece in pieces {
            match piece {
                Piece::Text(text) => push_text(out, text),
                Piece::Element(element) => inner.append_element(element, out),
            }
        }
    }

    fn append_element(self, element: ElementRef<'_>, out: &mut Vec<Inline>) {
        let content = || Some(self.inlines(pieces(element))).filter(|inner| !inner.is_empty());
        match tag(element) {
            _ if is_math(element) => out.push(Inline::Math(latex(element))),
            "code" | "tt" | "kbd" | "samp" | "cite" | "pre" => {
                out.extend(content().map(|inner| Inline::Code(plain_text(&inner))));
            }
            "em" | "i" | "var" => out.extend(content().map(Inline::Emphasis)),
            "strong" | "b" => out.extend(content().map(Inline::Strong)),
            "a" => match self.link_target(element) {
                Some(url) => out.extend(content().map(|text| link(element, text, url))),
                None => self.append(pieces(element), out),
            },
            name => {
                let before = match name {
                    "sup" => "^",
                    "br" | "li" | "dt" | "dd" => " ",
                    _ if has_class(element, "classifier") => " : ",
                    _ if is_block(element) => " ",
                    _ => "",
                };
                push_text(out, before);
                self.append(pieces(element), out);
            }
        }
    }

    fn link_target(self, anchor: ElementRef<'_>) -> Option<String> {
        let url = self.page.join(anchor.attr("href")?).ok()?;
        let is_safe =
            matches!(url.scheme(), "http" | "https") || url.scheme() == self.page.scheme();
        is_safe.then(|| url.into())
    }
}

/// A link to one of the site's own symbols becomes a reference, so that it can open a card.
fn link(anchor: ElementRef<'_>, text: Vec<Inline>, url: String) -> Inline {
    if let Some(target) = anchor.attr("data-symbol") {
        let is_code = matches!(text[..], [Inline::Code(_)]);
        return Inline::Reference(Reference {
            role: if is_code { "obj" } else { "doc" }.to_owned(),
            target: target.to_owned(),
            title: plain_text(&text),
        });
    }
    let mut classes = anchor.child_elements().flat_map(|code| code.value().classes());
    let role = classes.find_map(|class| class.strip_prefix("py-"));
    let target = anchor.attr("title").and_then(|title| title.split(':').next());
    match role.zip(target).filter(|_| has_class(anchor, "internal")) {
        Some((role, target)) => Inline::Reference(Reference {
            role: role.to_owned(),
            target: target.to_owned(),
            title: plain_text(&text),
        }),
        None => Inline::Link { text, url },
    }
}

fn push_text(out: &mut Vec<Inline>, text: &str) {
    if text.is_empty() {
        return;
    }
    if !matches!(out.last(), Some(Inline::Text(_))) {
        out.push(Inline::Text(String::new()));
    }
    let Some(Inline::Text(last)) = out.last_mut() else {
        return;
    };
    for character in text.chars() {
        if !character.is_whitespace() {
            last.push(character);
        } else if !last.ends_with(' ') {
            last.push(' ');
        }
    }
}
