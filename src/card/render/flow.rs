//! Lays blocks out as indented lines, for Markdown and for the terminal alike.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::example::is_session;
use super::latex;
use super::page::{Page, separated, text};
use crate::card::{Block, Card, Inline};

/// A table wider than this becomes a list, which can wrap.
const MAX_TABLE_WIDTH: usize = 80;

/// What differs between the formats that are made of lines.
pub trait Notation {
    /// Writes the runs as one paragraph, which will stand at `indent`.
    fn paragraph(&mut self, runs: &[&[Inline]], indent: usize) -> String;
    fn code(&self, language: &str, text: &str, is_heading: bool) -> String;
    /// Returns nothing where the table is to be drawn with spaces.
    fn table(&mut self, header: &[Vec<Inline>], rows: &[Vec<Vec<Inline>>]) -> Option<String>;
    fn footer(&mut self, inlines: &[Inline]) -> String;
    /// Returns nothing where a title is only set in bold.
    fn heading(&mut self, _level: usize, _title: &[Inline]) -> Option<String> {
        None
    }
    /// Whether code is set off so clearly that it needs no blank lines, which cost a popup room.
    fn frames_code(&self) -> bool {
        false
    }
    /// Without bold, titles need a colon to stand out.
    fn has_bold(&self) -> bool;
    /// What sets the footer off from the parts above it.
    fn rule(&self) -> &'static str;
}

pub struct Flow<N> {
    notation: N,
    language: &'static str,
    out: String,
    indent: usize,
    /// The markers of list items that nothing has been written into yet.
    markers: String,
    /// Whether the next block follows with no blank line.
    is_tight: bool,
}

impl<N: Notation> Flow<N> {
    pub fn new(card: &Card, notation: N) -> Self {
        Self {
            notation,
            language: card.language,
            out: String::new(),
            indent: 0,
            markers: String::new(),
            is_tight: false,
        }
    }

    pub fn page(mut self, page: &Page) -> String {
        let is_code = |block: Option<&Block>| matches!(block, Some(Block::Code { .. }));
        let mut follows_code = false;
        for part in &page.parts {
            let opens_with_code = part.title.is_none() && is_code(part.blocks.first());
            self.is_tight = self.notation.frames_code() && follows_code != opens_with_code;
            follows_code = is_code(part.blocks.last());
            match (&part.title, part.blocks.as_slice()) {
                (None, [Block::Code { text, .. }]) if part.class == "signature" => {
                    self.lines(&self.notation.code(self.language, text, true));
                }
                (None, blocks) => self.blocks(blocks),
                (Some(title), blocks) if self.heading(2, &[text(title)]) => self.blocks(blocks),
                (Some(title), blocks) => {
                    let colon = if self.notation.has_bold() { "" } else { ":" };
                    let title = [Inline::Strong(vec![Inline::Text(format!("{title}{colon}"))])];
                    if blocks.len() > 1 && matches!(part.class, "section" | "examples") {
                        self.paragraph(&[&title]);
                        self.blocks(blocks);
                    } else {
                        self.headed(&title, " ", blocks);
                    }
                }
            }
        }
        let footer = self.notation.footer(&page.footer);
        if !footer.is_empty() && !self.out.is_empty() {
            self.out.push_str(self.notation.rule());
        }
        self.out + &footer
    }

    pub fn fragment(mut self, blocks: &[Block]) -> String {
        self.blocks(blocks);
        self.out
    }

    fn blocks(&mut self, blocks: &[Block]) {
        for run in blocks.chunk_by(|one, next| is_session(one) && is_session(next)) {
            if let [block] = run {
                self.block(block);
                continue;
            }
            // Sessions that only a blank line parted read better in one frame.
            let mut sessions = Vec::new();
            run.iter()
                .for_each(|block| block.each_text(&mut |text| sessions.push(text.to_owned())));
            self.code("python", &sessions.join("\n\n"));
        }
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Paragraph(inlines) => self.paragraph(&[inlines]),
            Block::Heading(inlines) if self.heading(3, inlines) => {}
            Block::Heading(inlines) => self.paragraph(&[&[Inline::Strong(inlines.clone())]]),
            Block::Code { language, text } => {
                self.code(language.as_deref().unwrap_or(self.language), text);
            }
            Block::Math(source) => self.code("text", &latex::to_unicode(source)),
            Block::List { ordered, items } => {
                for (index, item) in items.iter().enumerate() {
                    self.item(index, *ordered, |flow| flow.blocks(item));
                }
            }
            Block::Definitions(items) => {
                for (index, (term, definition)) in items.iter().enumerate() {
                    self.item(index, false, |flow| flow.headed(term, ": ", definition));
                }
            }
            Block::Table { header, rows } => self.table(header, rows),
            Block::Admonition { title, body } => {
                let end = if body.is_empty() { '.' } else { ':' };
                let title = format!("{}{end}", title.trim_end_matches(['.', ':']));
                self.headed(&[Inline::Strong(vec![Inline::Text(title)])], " ", body);
            }
            Block::Quote(body) => self.blocks(body),
        }
    }

    /// Returns whether the notation has headings, and so wrote one.
    fn heading(&mut self, level: usize, title: &[Inline]) -> bool {
        let heading = self.notation.heading(level, title);
        heading.inspect(|heading| self.lines(heading)).is_some()
    }

    /// Runs `head` into the first paragraph, or else puts it directly above the first block.
    fn headed(&mut self, head: &[Inline], separator: &str, blocks: &[Block]) {
        match blocks {
            _ if head.is_empty() => self.blocks(blocks),
            [Block::Paragraph(first), rest @ ..] => {
                self.paragraph(&[head, &[text(separator)], first]);
                self.is_tight = self.indent > 0 && rest.first().is_some_and(is_list);
                self.blocks(rest);
            }
            _ => {
                self.paragraph(&[head]);
                let is_code = |block: &Block| matches!(block, Block::Code { .. });
                self.is_tight =
                    blocks.first().is_some_and(|block| is_list(block) || is_code(block));
                self.blocks(blocks);
            }
        }
        self.is_tight = false;
    }

    fn item(&mut self, index: usize, is_numbered: bool, write: impl FnOnce(&mut Self)) {
        let (waiting, indent) = (self.markers.len(), self.indent);
        match is_numbered {
            true => drop(write!(self.markers, "{}. ", index + 1)),
            false => self.markers.push_str("- "),
        }
        self.indent += self.markers.len() - waiting;
        self.is_tight |= index > 0;
        write(self);
        self.markers.truncate(waiting);
        self.indent = indent;
        self.is_tight = false;
    }

    fn paragraph(&mut self, runs: &[&[Inline]]) {
        let written = self.notation.paragraph(runs, self.indent);
        self.lines(&written);
    }

    fn code(&mut self, language: &str, text: &str) {
        if text.trim().is_empty() {
            return;
        }
        // Tools that look for fences expect them to open their line.
        if !self.markers.is_empty() {
            self.is_tight = false;
            self.lines(" ");
            self.out.truncate(self.out.trim_end().len());
            self.is_tight = true;
        }
        self.lines(&self.notation.code(language, text, false));
    }

    fn table(&mut self, header: &[Vec<Inline>], rows: &[Vec<Vec<Inline>>]) {
        if self.markers.is_empty()
            && let Some(table) = self.notation.table(header, rows)
        {
            self.is_tight = false;
            return self.lines(&table);
        }
        if let Some(drawn) = drawn(header, rows) {
            return self.code("text", &drawn);
        }
        let filled = |cell: &&Vec<Inline>| !cell.is_empty();
        let titles = header.iter().filter(filled).cloned().map(Inline::Strong);
        self.paragraph(&[&separated(titles, " · ")]);
        for (index, row) in rows.iter().enumerate() {
            let (colon, dot) = ([text(": ")], [text(" · ")]);
            let separators = [&[][..], &colon].into_iter().chain(std::iter::repeat(&dot[..]));
            let cells = separators.zip(row.iter().filter(filled));
            let runs: Vec<&[Inline]> = cells.flat_map(|(before, cell)| [before, cell]).collect();
            self.item(index, false, |flow| flow.paragraph(&runs));
        }
    }

    fn lines(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        if !self.out.is_empty() {
            self.out.push_str(if self.is_tight { "\n" } else { "\n\n" });
        }
        for (index, line) in text.split('\n').enumerate() {
            self.out.extend((index > 0).then_some('\n'));
            if !line.is_empty() {
                self.out.extend(std::iter::repeat_n(' ', self.indent - self.markers.len()));
                self.out.extend([&self.markers, line]);
                self.markers.clear();
            }
        }
        self.is_tight = false;
    }
}

fn is_list(block: &Block) -> bool {
    matches!(block, Block::List { .. } | Block::Definitions(_))
}

/// The table in aligned columns, if they are narrow enough.
fn drawn(header: &[Vec<Inline>], rows: &[Vec<Vec<Inline>>]) -> Option<String> {
    let all =
        [header].into_iter().filter(|row| !row.is_empty()).chain(rows.iter().map(Vec::as_slice));
    let mut cells: Vec<Vec<String>> =
        all.map(|row| row.iter().map(|cell| flat(cell)).collect()).collect();
    let mut widths = Vec::new();
    for row in &cells {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().max(*width);
        }
    }
    (widths.iter().map(|width| width + 2).sum::<usize>() <= MAX_TABLE_WIDTH + 2).then_some(())?;
    if !header.is_empty() {
        cells.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect());
    }
    let line = |row: &Vec<String>| {
        let padded =
            |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width + 2 - cell.width());
        row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    Some(cells.iter().map(line).collect::<Vec<_>>().join("\n"))
}

fn flat(inlines: &[Inline]) -> String {
    let one = |inline: &Inline| match inline {
        Inline::Math(source) => latex::to_unicode(source),
        other => crate::card::plain_text(std::slice::from_ref(other)),
    };
    inlines.iter().map(one).collect::<String>().replace('\n', " ")
}
