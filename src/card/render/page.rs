//! Chooses what a card shows and in which order, for every format but JSON.

use super::excerpt::{self, Excerpt};
use super::{Display, Format, entries, example, heading, line_limit, links, repeats};
use crate::card::sentences::run_together;
use crate::card::{Block, Card, Inline, Kind, Remark, VersionNote, plain_text};

/// How many characters a remark beside the description may take in the short form.
const NOTICE: usize = 240;
/// How many related names and changed versions the short form gives.
const MAX_RELATED: usize = 6;
const MAX_CHANGES: usize = 2;
/// How many times the usual length of a description the pieces of a string may take.
const STRING_SHARE: usize = 4;
/// The heading and the notices share this many lines, so that the summary is the sixth at most.
const ABOVE_SUMMARY: usize = 5;

pub struct Page {
    pub parts: Vec<Part>,
    /// Separate items. Their links are hoverdoc's own, so they may lead to files.
    pub footer: Vec<Inline>,
}

pub struct Part {
    /// What this part is, as a class name in HTML.
    pub class: &'static str,
    pub title: Option<String>,
    pub blocks: Vec<Block>,
}

/// A page in the making.
pub struct Layout<'a> {
    pub card: &'a Card,
    pub display: &'a Display,
    /// Whether the full form would show more.
    pub is_cut: bool,
    parts: Vec<Part>,
}

impl Page {
    pub fn lay_out(card: &Card, display: &Display, format: Format) -> Self {
        let mut layout = Layout { card, display, is_cut: false, parts: Vec::new() };
        match card.focus.as_deref() {
            Some(focus) if !display.full => layout.argument(focus),
            _ => layout.symbol(format),
        }
        if !display.full {
            repeats::remove(&mut layout.parts);
            layout.is_cut |= line_limit::enforce(&mut layout.parts, display);
        }
        Self { footer: layout.footer(format), parts: layout.parts }
    }
}

/// The description from its summary on, without the titles and notices before it.
pub fn from_summary(body: &[Block]) -> &[Block] {
    let is_aside = |block: &Block| matches!(block, Block::Admonition { .. } | Block::Heading(_));
    let start = body.iter().position(|block| !is_aside(block));
    body.get(start.unwrap_or(0)..).unwrap_or(body)
}

pub fn text(text: &str) -> Inline {
    Inline::Text(text.to_owned())
}

pub fn code(text: &str) -> Inline {
    Inline::Code(text.to_owned())
}

/// The items with `separator` between them.
pub fn separated(items: impl IntoIterator<Item = Inline>, separator: &str) -> Vec<Inline> {
    let items = items.into_iter().flat_map(|item| [text(separator), item]);
    items.skip(1).collect()
}

impl<'a> Layout<'a> {
    fn symbol(&mut self, format: Format) {
        self.notices();
        let unnamed = self.heading(ABOVE_SUMMARY.saturating_sub(self.parts.len()));
        if let Some(focus) = &self.card.focus {
            self.focus(focus);
        }
        let share = if self.is_inside_string() { STRING_SHARE } else { 1 };
        let description = self.description(self.display.max_content_length.saturating_mul(share));
        self.facts();
        self.parameters(unnamed, self.display.rich && format == Format::Markdown);
        self.outcomes();
        self.sections(&description);
        self.versions();
        self.examples(&description);
        self.short_grammar();
        self.see_also();
    }

    pub fn add(&mut self, class: &'static str, title: Option<&str>, blocks: Vec<Block>) {
        if !blocks.is_empty() {
            let title = title.map(str::to_owned);
            self.parts.push(Part { class, title, blocks });
        }
    }

    /// As much of `blocks` as `budget` characters allow, or all of it in the full form.
    pub fn excerpt(&mut self, blocks: &[Block], budget: usize) -> Vec<Block> {
        if self.display.full {
            return blocks.to_vec();
        }
        let excerpt = excerpt::of(blocks, budget);
        self.is_cut |= excerpt.whole < blocks.len();
        excerpt.blocks
    }

    pub fn line(&mut self, class: &'static str, title: Option<&str>, inlines: Vec<Inline>) {
        if !inlines.is_empty() {
            self.add(class, title, vec![Block::Paragraph(inlines)]);
        }
    }

    /// Such a card has no full form to ask for by name, so its list of pieces gets more room.
    pub fn is_inside_string(&self) -> bool {
        self.card.kind == Kind::Literal && self.card.declaration.is_none()
    }

    fn is_syntax(&self) -> bool {
        matches!(self.card.kind, Kind::Keyword | Kind::Operator | Kind::Literal)
    }

    /// Puts the heading on top, and returns the parameters that it had no room for.
    fn heading(&mut self, room: usize) -> Vec<String> {
        let card = self.card;
        let has_code = !card.signatures.is_empty() || card.declaration.is_some();
        let is_needless = !has_code && (self.is_syntax() || card.name.is_empty());
        if is_needless || !self.display.signatures && !card.docs.is_empty() {
            return Vec::new();
        }
        let heading =
            if self.display.full { heading::whole(card) } else { heading::short(card, room) };
        self.is_cut |= heading.is_cut;
        let blocks = vec![Block::Code { language: None, text: heading.text }];
        self.parts.insert(0, Part { class: "signature", title: None, blocks });
        heading.unnamed
    }

    /// What a reader must know before the summary, a line each.
    pub fn notices(&mut self) {
        self.deprecation();
        self.remarks();
    }

    fn deprecation(&mut self) {
        let Some(deprecation) = &self.card.docs.deprecation else {
            return;
        };
        let title = match &deprecation.since {
            Some(version) => format!("Deprecated since {version}"),
            None => "Deprecated".to_owned(),
        };
        let body = match deprecation.advice.as_slice() {
            advice @ [_, _, ..] if !self.display.full => {
                self.is_cut = true;
                self.excerpt(&[Block::Paragraph(run_together(advice))], NOTICE)
            }
            advice => self.excerpt(advice, NOTICE),
        };
        self.add("deprecated", None, vec![Block::Admonition { title, body }]);
    }

    fn remarks(&mut self) {
        for remark in &self.card.remarks {
            let inlines = match remark {
                Remark::Guess => vec![
                    Inline::Strong(vec![text("A guess")]),
                    text(" from the name: the object's type is unknown."),
                ],
                Remark::Alternatives(names) if !names.is_empty() => {
                    let names = separated(names.iter().map(|name| code(name)), " or ");
                    [vec![text("May also be ")], names, vec![text(".")]].concat()
                }
                Remark::InferredFrom(expression) if self.display.full => {
                    vec![text("Inferred from "), code(expression), text(".")]
                }
                Remark::NotInstalled => vec![text("Not installed in this Python environment.")],
                Remark::TextOfBase(name) => {
                    vec![text("Its base class "), code(name), text(" says:")]
                }
                Remark::TextOf(name) => vec![text("From "), code(name), text(":")],
                Remark::Incomplete(lack) => {
                    let pieces = lack.split('`').zip([text, code].into_iter().cycle());
                    let pieces = pieces.map(|(piece, inline)| inline(piece));
                    [Inline::Strong(vec![text("Incomplete:")]), text(" ")]
                        .into_iter()
                        .chain(pieces)
                        .collect()
                }
                _ => continue,
            };
            self.line("remark", None, inlines);
        }
    }

    /// Shows the summary and what else fits. Returns what was left out and the room that remains.
    pub fn description(&mut self, budget: usize) -> Rest<'a> {
        let body = self.card.docs.body.as_slice();
        let main = from_summary(body);
        let asides = body.get(..body.len() - main.len()).unwrap_or_default();
        let titles = asides.iter().take_while(|block| matches!(block, Block::Heading(_)));
        let (titles, asides) = asides.split_at(titles.count());
        if self.display.full {
            let (summary, more) = main.split_at(main.len().min(1));
            self.add("description", None, [titles, summary, asides, more].concat());
            return Rest::default();
        }
        let Excerpt { mut blocks, whole, room } = excerpt::of(main, budget);
        let left_out = main.get(blocks.len()..).unwrap_or_default();
        self.is_cut |= whole < main.len();
        let mut room = if whole < main.len() { 0 } else { room };
        let mut has_warning = blocks.iter().any(is_warning);
        for aside in asides.iter().chain(left_out).filter(|block| says_something(block)) {
            let size = excerpt::size(aside);
            if size <= room {
                room -= size;
                blocks.push(aside.clone());
            } else if is_warning(aside) && !has_warning {
                has_warning = true;
                blocks.extend(self.excerpt(std::slice::from_ref(aside), NOTICE));
            } else {
                self.is_cut = true;
            }
        }
        if !self.display.examples {
            blocks.retain(|block| !example::is_session(block));
        }
        let is_name = |title: &&Block| matches!(title, Block::Heading(text) if plain_text(text).eq_ignore_ascii_case(&self.card.name));
        blocks.splice(..0, titles.first().filter(|title| !is_name(title)).cloned());
        let has_example = blocks.iter().any(example::is_session);
        self.add("description", None, blocks);
        Rest { left_out, room, has_example }
    }

    fn facts(&mut self) {
        let card = self.card;
        let grammar = card.docs.grammar.iter().filter(|_| self.display.full).map(|grammar| {
            Block::Code { language: Some("text".to_owned()), text: grammar.trim_end().to_owned() }
        });
        self.add("grammar", None, grammar.collect());
        let value_type = card.value_type.iter().cloned().map(Inline::Reference);
        self.line("type", Some("Type"), value_type.collect());
        let names = card.main_names.iter().map(|name| code(name));
        let title = if card.kind == Kind::Class { "Members" } else { "Main names" };
        self.line("names", Some(title), separated(names, ", "));
    }

    /// The grammar on one line, below the example, which tells most readers more.
    fn short_grammar(&mut self) {
        let grammar = self.card.docs.grammar.as_deref().filter(|_| !self.display.full);
        let mut rules: Vec<String> = Vec::new();
        for line in grammar.into_iter().flat_map(str::lines) {
            let words = line.split_whitespace().collect::<Vec<_>>().join(" ");
            match rules.last_mut().filter(|_| !line.contains("::=")) {
                Some(rule) => rule.extend([" ", &words]),
                None => rules.push(words),
            }
        }
        self.line("grammar", Some("Grammar"), separated(rules.iter().map(|rule| code(rule)), ", "));
    }

    /// The short form shows a titled section only whole, on a card that is complete so far.
    fn sections(&mut self, rest: &Rest) {
        let mut room = rest.room / 2;
        for section in &self.card.docs.sections {
            let size = section.body.iter().map(excerpt::size).sum();
            let fits = size <= room && !self.is_cut && section.title != "References";
            room = room.saturating_sub(size);
            if !fits && !self.display.full {
                self.is_cut = true;
            } else if section.body.is_empty() && self.display.full {
                self.add("section", None, vec![Block::Heading(vec![text(&section.title)])]);
            } else {
                self.add("section", Some(&section.title), section.body.clone());
            }
        }
    }

    fn versions(&mut self) {
        let notes = &self.card.docs.versions;
        let number = |note: &VersionNote| -> Vec<u32> {
            let parts = note.version.split(|c: char| !c.is_ascii_digit());
            parts.filter_map(|part| part.parse().ok()).collect()
        };
        let mut shown: Vec<_> = notes.iter().collect();
        if !self.display.full {
            shown.sort_by_cached_key(|note| std::cmp::Reverse(number(note)));
            let first_release = shown.iter().rposition(|note| note.added && note.text.is_empty());
            let first_release = first_release.map(|index| shown.remove(index));
            shown.truncate(MAX_CHANGES);
            shown.splice(..0, first_release);
            self.is_cut |= shown.len() < notes.len();
        }
        let mut blocks = Vec::new();
        for note in shown {
            let verb = if note.added { "Added" } else { "Changed" };
            let body = (!note.text.is_empty()).then(|| Block::Paragraph(note.text.clone()));
            blocks.push(Block::Admonition {
                title: format!("{verb} in {}", note.version),
                body: self.excerpt(body.as_slice(), entries::BRIEF),
            });
        }
        self.add("versions", None, blocks);
    }

    fn examples(&mut self, rest: &Rest) {
        let (card, examples) = (self.card, &self.card.docs.examples);
        if !self.display.examples {
            return;
        } else if self.display.full {
            return self.add("examples", Some("Examples"), examples.clone());
        }
        let elsewhere = || {
            let sections = card.docs.sections.iter().flat_map(|section| &section.body);
            let sections =
                sections.filter(|_| self.parts.iter().all(|part| part.class != "section"));
            let blocks = rest.left_out.iter().chain(sections);
            let sessions = blocks.filter(|block| example::is_session(block) && !rest.has_example);
            example::choose(sessions.filter(|_| card.kind != Kind::Module), &card.name)
        };
        let blocks = match example::choose(examples, &card.name).or_else(elsewhere) {
            Some(chosen) => vec![chosen],
            None => excerpt::within(examples, NOTICE).blocks,
        };
        self.is_cut |= !examples.is_empty() && blocks != *examples;
        self.add("examples", (!self.is_syntax()).then_some("Example"), blocks);
    }

    fn see_also(&mut self) {
        let blocks = &self.card.docs.see_also;
        if !self.display.see_also {
            return;
        } else if self.display.full {
            return self.add("see-also", Some("See also"), blocks.clone());
        }
        let mut names = Vec::new();
        related_names(blocks, &mut names);
        let is_itself = |name: &&Inline| {
            let name = plain_text(std::slice::from_ref(name));
            name.contains('.') && self.card.name.ends_with(&name)
        };
        if names.len() > 1 {
            names.retain(|name| !is_itself(name));
        }
        if names.is_empty() {
            let blocks = self.excerpt(blocks, NOTICE);
            return self.add("see-also", Some("See also"), blocks);
        }
        self.is_cut |= names.len() > MAX_RELATED;
        let names = names.into_iter().take(MAX_RELATED).cloned();
        self.line("see-also", Some("See also"), separated(names, ", "));
    }
}

/// What the short description left for the parts after it.
#[derive(Default)]
pub struct Rest<'a> {
    left_out: &'a [Block],
    room: usize,
    has_example: bool,
}

pub fn is_warning(block: &Block) -> bool {
    let titles = ["Warning", "Danger", "Caution", "Deprecated"];
    matches!(block, Block::Admonition { title, .. } if titles.iter().any(|t| title.starts_with(t)))
}

/// Whether this is a notice that holds more than a link into its own site, which we cannot follow.
fn says_something(block: &Block) -> bool {
    let Block::Admonition { body, .. } = block else {
        return false;
    };
    let is_dead_link = |inline: &Inline| match inline {
        Inline::Link { url, .. } => links::web_address(url).is_none(),
        other => !plain_text(std::slice::from_ref(other)).contains(char::is_alphanumeric),
    };
    !matches!(body.as_slice(), [Block::Paragraph(text)] if text.iter().all(is_dead_link))
}

/// The names and links that head each item of See Also.
fn related_names<'a>(blocks: &'a [Block], names: &mut Vec<&'a Inline>) {
    let heads = |inlines: &'a [Inline]| {
        let is_joint = |text: &str| matches!(text.trim(), "" | "," | "and" | ", and" | "or");
        let in_head =
            move |inline: &&Inline| !matches!(inline, Inline::Text(text) if !is_joint(text));
        inlines.iter().take_while(in_head).filter(|inline| !matches!(inline, Inline::Text(_)))
    };
    for block in blocks {
        match block {
            Block::Paragraph(inlines) => names.extend(heads(inlines)),
            Block::Definitions(items) => names.extend(items.iter().flat_map(|item| heads(&item.0))),
            Block::List { items, .. } => items.iter().for_each(|item| related_names(item, names)),
            _ => {}
        }
    }
}
