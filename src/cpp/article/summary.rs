//! The few sentences of a page that are about one of the names on it.

use scraper::ElementRef;

use super::html::Writer;
use super::rows::{self, Row};
use super::synopsis::{code, line};
use super::{Article, numbers_of};
use crate::card::{Block, Inline, Kind, ends_with_colon, plain_text};
use crate::sites::html::{has_class, tag};

/// How many of a header's names its hover lists.
const MAX_NAMES: usize = 24;

impl Article<'_> {
    pub(super) fn summary(&self, word: &str, kind: Kind) -> Vec<Block> {
        match kind {
            Kind::Keyword if self.topic.path.contains("/keyword/") => self.uses(word),
            _ if word.starts_with('<') && !self.topic.title.contains(word) => self.contents(word),
            _ => self.opening(word),
        }
    }

    /// What a row says of one of its names.
    pub(super) fn described(&self, word: &str, row: &Row) -> Option<Block> {
        let cell = row.element.child_elements().nth(1)?;
        let Some(Block::Paragraph(text)) = self.blocks([cell], Writer::children).into_iter().next()
        else {
            return None;
        };
        let names = rows::names(row.element);
        let all = code(cell);
        let lines: Vec<_> = all.lines().map(str::trim).filter(|it| !it.starts_with('(')).collect();
        let is_paired = all.contains("respectively");
        let (names, text) = match names.iter().position(|name| name == word) {
            Some(_) if is_paired => (names, text),
            Some(at) if names.len() > 1 && lines.len() == names.len() => {
                (vec![word.to_owned()], vec![Inline::Text(lines.get(at)?.to_string())])
            }
            _ => (vec![word.to_owned()], text),
        };
        Some(Block::Paragraph([listed(&names), vec![Inline::Text(": ".to_owned())], text].concat()))
    }

    /// The first paragraph with the list that it announces, and the numbered paragraph of `word`.
    fn opening(&self, word: &str) -> Vec<Block> {
        let mut blocks = self.texts(self.lead());
        let Some(first) = blocks.next() else {
            return Vec::new();
        };
        let is_open =
            matches!(&first, Block::Paragraph(text) if !plain_text(text).trim_end().ends_with('.'));
        let list = blocks.next().filter(|next| is_open && matches!(next, Block::List { .. }));
        let shares_page = self.declarations.iter().any(|it| !it.mentions(word));
        let own = if shares_page || is_open { self.own_paragraphs(word) } else { Vec::new() };
        let introduction = without_number(first.clone());
        let is_shared = introduction == first || own.is_empty();
        // What such a paragraph announces is too long for a hover.
        let is_whole =
            |block: &Block| !matches!(block, Block::Paragraph(text) if ends_with_colon(text));
        let own = own.into_iter().take_while(|block| !is_shared || is_whole(block));
        is_shared.then_some(introduction).into_iter().chain(list).chain(own).collect()
    }

    /// The paragraph about the first declaration of `word`, and the one that it builds on.
    fn own_paragraphs(&self, word: &str) -> Vec<Block> {
        let about = |number: u16| {
            let mut paragraphs = self.lead().filter(|it| !self.is_hidden(*it));
            paragraphs.find(|it| numbers_of(*it).iter().any(|span| span.contains(&number)))
        };
        let mut own = self.declarations.iter().filter(|it| it.mentions(word));
        let own = own.clone().find(|it| it.exclusion.is_none()).or_else(|| own.next());
        let Some(paragraph) = own.and_then(|it| about(it.number?)) else {
            return Vec::new();
        };
        let mention = paragraph.descendent_elements().find(|it| has_class(*it, "t-v"));
        let basis = mention.and_then(|it| about(line(it).trim_matches(['(', ')']).parse().ok()?));
        let first_block = |element| self.texts([element].into_iter()).next();
        let mut basis = basis.filter(|basis| *basis != paragraph).and_then(first_block);
        if let Some(Block::Paragraph(text)) = &mut basis {
            text.insert(0, Inline::Text("(".to_owned()));
        }
        first_block(paragraph).map(without_number).into_iter().chain(basis).collect()
    }

    /// A keyword's page has only its uses, so the page of the first one says what it does.
    fn uses(&self, keyword: &str) -> Vec<Block> {
        let links = self
            .body()
            .descendent_elements()
            .filter(|it| tag(*it) == "a")
            .filter(|it| self.is_shown(*it));
        let mut topics =
            links.filter_map(|it| self.docset.index.linked(self.topic, it.attr("href")?));
        let main =
            topics.next().filter(|it| it.title.split([' ', '-']).any(|word| word == keyword));
        let main = main.and_then(|topic| Article::read(self.docset, topic, self.standard));
        let meaning = main.map(|article| article.opening(keyword)).unwrap_or_default();
        let uses = self.texts(self.body().child_elements());
        meaning.into_iter().chain(uses.take_while(|it| matches!(it, Block::List { .. }))).collect()
    }

    /// For a header that shares its page, the names that the page lists under it.
    fn contents(&self, header: &str) -> Vec<Block> {
        let own = self.rows().filter(|row| row.header.as_deref() == Some(header));
        let mut names: Vec<_> = own.flat_map(|row| rows::names(row.element)).collect();
        if names.is_empty() {
            let described = self.row(header).and_then(|row| self.described(header, &row));
            return described.map_or_else(|| self.opening(header), |block| vec![block]);
        }
        let end = if names.len() > MAX_NAMES { " and more." } else { "." };
        names.truncate(MAX_NAMES);
        let text = |text: &str| vec![Inline::Text(text.to_owned())];
        vec![Block::Paragraph([text("Declares "), listed(&names), text(end)].concat())]
    }

    fn texts<'b>(
        &'b self,
        elements: impl Iterator<Item = ElementRef<'b>>,
    ) -> impl Iterator<Item = Block> {
        let is_text = |element: &ElementRef| match tag(*element) {
            "table" => has_class(*element, "t-rev-begin"),
            name => matches!(name, "p" | "ul" | "ol") || has_class(*element, "t-li1"),
        };
        elements.filter(is_text).flat_map(|it| self.blocks([it], Writer::element))
    }
}

fn listed(names: &[String]) -> Vec<Inline> {
    let each = |name: &String| [Inline::Text(", ".to_owned()), Inline::Code(name.clone())];
    names.iter().flat_map(each).skip(1).collect()
}

/// A hover does not number its declarations, so the `1)` that opens a paragraph would puzzle.
fn without_number(mut block: Block) -> Block {
    if let Block::Paragraph(inlines) = &mut block
        && let Some(Inline::Text(text)) = inlines.first_mut()
        && let Some((label, rest)) = text.split_once(") ")
        && label.chars().all(|c| c.is_ascii_digit() || ",-".contains(c))
    {
        *text = rest.to_owned();
    }
    block
}
