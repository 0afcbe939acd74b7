//! Plain text, wrapped and coloured for a terminal where one is asked for.

use unicode_width::UnicodeWidthStr;

use super::flow::Notation;
use super::{latex, links, printable};
use crate::card::{Inline, plain_text};

/// However deep a list is, its text keeps this many columns.
const MIN_WIDTH: usize = 20;

/// Parameters of the escape sequence that sets a style.
const NORMAL: &str = "";
const BOLD: &str = "1";
const FAINT: &str = "2";
const ITALIC: &str = "3";
const UNDERLINED: &str = "4";
const CODE: &str = "36";
const HEADING: &str = "1;36";

pub struct Terminal {
    pub width: usize,
    pub colour: bool,
}

type Span = (String, &'static str);

impl Terminal {
    pub fn plain() -> Self {
        Self { width: usize::MAX, colour: false }
    }

    fn styled(&self, text: &str, style: &str) -> String {
        match self.colour && !style.is_empty() && !text.is_empty() {
            true => format!("\x1b[{style}m{text}\x1b[0m"),
            false => text.to_owned(),
        }
    }

    fn wrap(&self, spans: &[Span], indent: usize) -> String {
        // A word may be made of several spans, such as code and the comma after it.
        let mut words = vec![(String::new(), 0)];
        for (text, style) in spans {
            for (index, piece) in printable(text).split([' ', '\n', '\t']).enumerate() {
                words.extend((index > 0).then(|| (String::new(), 0)));
                if let Some((word, width)) = words.last_mut() {
                    word.push_str(&self.styled(piece, style));
                    *width += piece.width();
                }
            }
        }
        let room = self.width.saturating_sub(indent).max(MIN_WIDTH);
        let (mut out, mut column) = (String::new(), 0);
        for (word, width) in words.iter().filter(|(word, _)| !word.is_empty()) {
            if !out.is_empty() {
                let fits = column + 1 + width <= room;
                out.push(if fits { ' ' } else { '\n' });
                column = if fits { column + 1 } else { 0 };
            }
            out.push_str(word);
            column += width;
        }
        out
    }
}

impl Notation for Terminal {
    fn paragraph(&mut self, runs: &[&[Inline]], indent: usize) -> String {
        let mut spans = Vec::new();
        for run in runs {
            collect(run, NORMAL, &mut spans);
        }
        self.wrap(&spans, indent)
    }

    fn code(&self, _: &str, text: &str, is_heading: bool) -> String {
        let (margin, style) = if is_heading { ("", HEADING) } else { ("    ", CODE) };
        let line = |line: &str| match line.is_empty() {
            true => String::new(),
            false => format!("{margin}{}", self.styled(line, style)),
        };
        printable(text).lines().map(line).collect::<Vec<_>>().join("\n")
    }

    fn table(&mut self, _: &[Vec<Inline>], _: &[Vec<Vec<Inline>>]) -> Option<String> {
        None
    }

    /// An item a line, so that addresses and paths can be clicked or copied whole.
    fn footer(&mut self, inlines: &[Inline]) -> String {
        let line = |inline: &Inline| {
            let (text, style) = match inline {
                Inline::Link { text, url } if plain_text(text) == *url => (url.clone(), UNDERLINED),
                Inline::Link { text, url } => (format!("{}: {url}", plain_text(text)), FAINT),
                Inline::Code(command) => (format!("More: {command}"), FAINT),
                other => (plain_text(std::slice::from_ref(other)), FAINT),
            };
            self.styled(&printable(&text), style)
        };
        inlines.iter().map(line).collect::<Vec<_>>().join("\n")
    }

    fn has_bold(&self) -> bool {
        self.colour
    }

    fn rule(&self) -> &'static str {
        "\n\n"
    }
}

fn collect(inlines: &[Inline], style: &'static str, spans: &mut Vec<Span>) {
    let code = if style == BOLD { HEADING } else { CODE };
    for inline in inlines {
        match inline {
            Inline::Text(text) => spans.push((text.clone(), style)),
            Inline::Code(text) => spans.push((text.clone(), code)),
            Inline::Math(source) => spans.push((latex::to_unicode(source), style)),
            Inline::Strong(inner) => collect(inner, BOLD, spans),
            Inline::Emphasis(inner) => collect(inner, ITALIC, spans),
            Inline::Reference(reference) => collect(&[reference.label()], style, spans),
            Inline::Link { text, url } if plain_text(text) == *url => {
                spans.push((url.clone(), UNDERLINED))
            }
            Inline::Link { text, url } => {
                collect(text, style, spans);
                spans.extend(links::web_address(url).map(|url| (format!(" ({url})"), FAINT)));
            }
        }
    }
}
