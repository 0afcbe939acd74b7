//! Writes a page anew in the few plain elements that `docs/protocol.md` allows.
//!
//! Nothing is copied but text, so no script, style or resource of the page can get through.

use scraper::ElementRef;

use super::synopsis::{self, code, line};
use super::{ATTRIBUTION, Article, is_mark, rows};
use crate::card::render::escaped;
use crate::limits::Limit;
use crate::sites::html::{Piece, has_class, is_heading, pieces, tag};

const MAX_DEPTH: Limit = Limit::new(60, "elements inside one another on a page of cppreference");
const KEPT_TAGS: &str =
    "b blockquote caption dd div dl dt em i li ol p s small strong sub sup table tbody tr ul";

pub struct Writer<'a> {
    article: &'a Article<'a>,
    pub out: String,
    depth: usize,
    is_in_code: bool,
}

impl Article<'_> {
    /// The whole page. `colors` is the value of the setting `cpp.pageColors`.
    pub fn html(&self, colors: &str) -> String {
        let mut writer = Writer::new(self);
        let attributes =
            [("class", "hoverdoc"), ("data-name", &self.topic.path), ("data-colors", colors)];
        writer.wrap("article", &attributes, |writer| {
            writer.absence();
            writer.children(self.body());
            writer.wrap("footer", &[], |writer| {
                let url = self.topic.url();
                writer.text(&format!("{} · ", self.standard));
                writer.leaf("a", &[("href", url.as_str())], "Documentation");
                writer.leaf("p", &[("class", "attribution")], ATTRIBUTION);
            });
        });
        writer.out
    }
}

impl<'a> Writer<'a> {
    pub fn new(article: &'a Article<'a>) -> Self {
        Self { article, out: String::new(), depth: 0, is_in_code: false }
    }

    pub fn children(&mut self, parent: ElementRef<'_>) {
        pieces(parent).for_each(|piece| self.piece(piece));
    }

    pub fn element(&mut self, element: ElementRef<'_>) {
        if !MAX_DEPTH.is_exceeded_by(self.depth + 1) && !self.article.is_hidden(element) {
            self.depth += 1;
            self.visible(element);
            self.depth -= 1;
        }
    }

    fn visible(&mut self, element: ElementRef<'_>) {
        let is = |class| has_class(element, class);
        let content = |writer: &mut Self| writer.children(element);
        match tag(element) {
            "table" if is("t-dcl-begin") => self.declarations(element),
            "table" if is("t-sdsc-begin") => self.syntax(element),
            "table" if is("t-dsc-begin") || is("t-par-begin") => self.descriptions(element),
            "table" if is("t-rev-begin") => self.revisions(element),
            "pre" => {
                let wrapper = element.parent().and_then(ElementRef::wrap);
                let is_text = wrapper.is_none_or(|it| !has_class(it, "cpp") && !has_class(it, "c"));
                self.code_block(is_text, &code(element));
            }
            "a" => self.link(element.attr("href").filter(|_| !is("new")), content),
            "br" => self.out.push_str("<br>"),
            name @ ("td" | "th") => {
                let spans = ["colspan", "rowspan"].into_iter().filter_map(|span| {
                    let value = element.attr(span)?;
                    value.parse::<u8>().is_ok().then_some((span, value))
                });
                self.wrap(name, &spans.collect::<Vec<_>>(), content);
            }
            "code" | "tt" => self.inline_code(element),
            "span" if is("mw-geshi") || is("t-lc") => self.inline_code(element),
            "span" if is("t-spar") => self.wrap("i", &[], content),
            "span" if is("t-su") => self.scripts(element),
            "span" if is_mark(element) => self.wrap("small", &[], content),
            "p" if element.text().all(|text| text.trim().is_empty()) => {}
            _ if is_heading(element) => self.heading(element),
            name if KEPT_TAGS.split(' ').any(|kept| kept == name) => self.wrap(name, &[], content),
            _ => self.children(element),
        }
    }

    fn absence(&mut self) {
        let Some(reason) = self.article.absence() else {
            return;
        };
        let attributes = [("class", "admonition"), ("data-kind", "warning")];
        self.wrap("aside", &attributes, |writer| {
            let title = format!("Not in {}", writer.article.standard);
            writer.leaf("p", &[("class", "admonition-title")], &title);
            writer.leaf("p", &[], &format!("It was {reason}."));
        });
    }

    /// cppreference's parts are at the third level.
    fn heading(&mut self, heading: ElementRef<'_>) {
        let level = match tag(heading) {
            "h1" | "h2" | "h3" => "h2",
            "h4" | "h5" => "h3",
            _ => "h4",
        };
        let id = heading.child_elements().find_map(|span| span.attr("id"));
        let attributes = id.map(|id| ("id", id));
        self.wrap(level, attributes.as_slice(), |it| it.children(heading));
    }

    fn declarations(&mut self, table: ElementRef<'_>) {
        let all = synopsis::read(table, self.article.standard);
        let text = synopsis::write(all.iter().filter(|it| it.exclusion.is_none()), true);
        if !text.is_empty() {
            let attributes = [("class", "signature")];
            self.wrap("section", &attributes, |it| it.code_block(false, &text));
        }
    }

    fn syntax(&mut self, table: ElementRef<'_>) {
        let rows = rows::of(table).filter(|row| !self.article.is_hidden(*row));
        let rows = rows.map(|row| row.child_elements().map(code).collect::<Vec<_>>().join("  "));
        let mut rows: Vec<_> = rows.map(|row| row.trim().to_owned()).collect();
        rows.retain(|row| !row.is_empty());
        self.code_block(true, &rows.join("\n"));
    }

    /// As lists of definitions, which suit a narrow panel, between the table's headings.
    fn descriptions(&mut self, table: ElementRef<'_>) {
        let is_item = |row: &ElementRef| has_class(*row, "t-dsc") || has_class(*row, "t-par");
        let rows = rows::of(table).filter(|row| !has_class(*row, "t-dsc-hitem"));
        let rows: Vec<_> = rows.filter(|row| !self.article.is_hidden(*row)).collect();
        for run in rows.chunk_by(|one, next| is_item(one) && is_item(next)) {
            if run.iter().all(is_item) {
                self.wrap("dl", &[], |it| run.iter().for_each(|row| it.description(*row)));
                continue;
            }
            for cell in run.iter().flat_map(|row| row.child_elements()) {
                self.wrap("div", &[], |writer| writer.without_dash(cell));
            }
        }
    }

    /// A requirement opens with a dash that is set apart from its text.
    fn without_dash(&mut self, cell: ElementRef<'_>) {
        let is_dash = |piece: &Piece| matches!(piece, Piece::Text(text) if text.trim() == "-");
        pieces(cell).skip_while(is_dash).for_each(|piece| self.piece(piece));
    }

    fn piece(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Text(text) => self.text(text),
            Piece::Element(element) => self.element(element),
        }
    }

    fn description(&mut self, row: ElementRef<'_>) {
        let mut lines = rows::lines(row);
        lines.retain(|line| !self.article.are_foreign(line.marks.iter().copied()));
        let mut cells = row.child_elements();
        let Some(first) = cells.next().filter(|_| !lines.is_empty()) else {
            return;
        };
        self.wrap("dt", &[], |writer| {
            if !first.descendent_elements().any(|it| has_class(it, "t-lines")) {
                return writer.children(first);
            }
            for (number, line) in lines.iter().enumerate() {
                writer.text(if number == 0 { "" } else { ", " });
                writer.link(rows::link(first), |it| it.leaf("code", &[], &line.name));
                for mark in &line.marks {
                    writer.text(" ");
                    writer.element(*mark);
                }
            }
        });
        for cell in cells.filter(|cell| line(*cell) != "-") {
            self.wrap("dd", &[], |writer| writer.children(cell));
        }
    }

    /// Text that holds for some standards, with the badge that says for which.
    fn revisions(&mut self, table: ElementRef<'_>) {
        let article = self.article;
        for row in rows::of(table).filter(|row| !article.is_hidden(*row)) {
            self.wrap("div", &[("class", "revision")], |writer| {
                row.child_elements().for_each(|cell| writer.children(cell));
            });
        }
    }

    /// A superscript over a subscript, with a line break between them.
    fn scripts(&mut self, stack: ElementRef<'_>) {
        let text = code(stack);
        let is_low = matches!(pieces(stack).next(), Some(Piece::Element(it)) if tag(it) == "br");
        let usual = if is_low { ("", &*text) } else { (&*text, "") };
        let (above, below) = text.split_once('\n').unwrap_or(usual);
        for (name, text) in [("sup", above), ("sub", below)] {
            if !text.is_empty() {
                self.leaf(name, &[], text);
            }
        }
    }

    fn link(&mut self, href: Option<&str>, content: impl FnOnce(&mut Self)) {
        let Article { docset, topic, .. } = self.article;
        let href = href.unwrap_or_default();
        let fragment = href.split_once('#').map(|(_, fragment)| fragment);
        match (docset.index.linked(topic, href), fragment) {
            (Some(target), Some(id)) if target.path == topic.path => {
                self.wrap("a", &[("href", &format!("#{id}"))], content);
            }
            (Some(target), _) => {
                let mut url = target.url();
                url.set_fragment(fragment);
                let attributes = [("href", url.as_str()), ("data-symbol", &target.path)];
                self.wrap("a", &attributes, content);
            }
            _ if ["https://", "http://", "#"].iter().any(|it| href.starts_with(it)) => {
                self.wrap("a", &[("href", href)], content);
            }
            _ => content(self),
        }
    }

    /// A link that is all of the code goes around it, where Markdown can keep it.
    fn inline_code(&mut self, element: ElementRef<'_>) {
        if self.is_in_code {
            return self.children(element);
        }
        let text = line(element);
        let mut inner = element.descendent_elements();
        if let Some(link) = inner.find(|it| tag(*it) == "a" && line(*it) == text) {
            let href = link.attr("href").filter(|_| !has_class(link, "new"));
            return self.link(href, |writer| writer.leaf("code", &[], &text));
        }
        self.is_in_code = true;
        self.wrap("code", &[], |writer| writer.children(element));
        self.is_in_code = false;
    }

    fn code_block(&mut self, is_text: bool, text: &str) {
        let dialect = self.article.topic.dialect();
        let class = format!("language-{}", if is_text { "text" } else { dialect.id() });
        self.wrap("div", &[("class", &class)], |writer| {
            writer.wrap("pre", &[], |it| it.leaf("code", &[("class", &class)], text));
        });
    }

    fn leaf(&mut self, name: &str, attributes: &[(&str, &str)], text: &str) {
        self.wrap(name, attributes, |writer| writer.text(text));
    }

    fn wrap(&mut self, name: &str, attributes: &[(&str, &str)], content: impl FnOnce(&mut Self)) {
        self.out.extend(["<", name]);
        for (attribute, value) in attributes {
            self.out.extend([" ", attribute, "=\"", &escaped(value), "\""]);
        }
        self.out.push('>');
        content(self);
        self.out.extend(["</", name, ">"]);
    }

    fn text(&mut self, text: &str) {
        self.out.push_str(&escaped(&text.replace('\u{200b}', "")));
    }
}
