//! Paragraphs, lists, code and the other blocks of running text.

use super::lines::{self, Line, Lines, peek, split_run, take, take_deeper, take_while};
use super::{Reader, directives, fields, plain, sections, targets};
use crate::card::{Block, Inline};

impl Reader<'_> {
    /// Reads all of `lines`, one level deeper.
    pub fn blocks(self, mut lines: Lines) -> Vec<Block> {
        let Some(reader) = self.deeper() else {
            return vec![code(Some("text"), lines)];
        };
        let mut blocks = Vec::new();
        while peek(&mut lines).is_some() {
            reader.block(&mut lines, &mut blocks);
        }
        blocks
    }

    /// Reads the text after a marker together with the lines that hang under it.
    pub fn hanging(self, text: &str, rest: Lines) -> Vec<Block> {
        if text.is_empty() {
            return self.blocks(rest);
        }
        self.blocks(&lines::hanging(text, rest))
    }

    /// Reads the block that starts at the first line, which is not blank. Always takes a line.
    pub fn block(self, lines: &mut Lines, out: &mut Vec<Block>) {
        if let Some(directive) = directives::take_directive(lines) {
            return self.directive(&directive, out);
        }
        if let Some(field) = fields::take_field(lines) {
            return out.push(self.titled_field(&field));
        }
        if let Some(title) = take_title(lines) {
            return out.push(Block::Heading(self.inlines(title)));
        }
        let is_decoration = |line: &Line| {
            line.is_rule() || line.text == "--" || targets::link_definition(line.text).is_some()
        };
        let claimed = take_fenced(lines)
            .or_else(|| take_doctest(lines))
            .or_else(|| self.table(lines))
            .or_else(|| self.list(lines))
            .or_else(|| self.quote(lines));
        if let Some(block) = claimed {
            out.push(block);
        } else if lines.first().is_some_and(is_decoration) {
            take(lines, 1);
        } else {
            match self.unmarked_block(lines) {
                Some(block) => out.push(block),
                None => self.paragraph(lines, out),
            }
        }
    }

    /// Reads lines that were set off by indentation alone: code, a layout, or more prose.
    pub fn inset(self, lines: Lines) -> Vec<Block> {
        if plain::is_code(lines) {
            return vec![code(None, lines)];
        }
        self.blocks(lines)
    }

    fn unmarked_block(self, lines: &mut Lines) -> Option<Block> {
        self.glossary(lines)
            .or_else(|| plain::take_aligned(lines))
            .or_else(|| plain::take_statements(lines))
    }

    fn paragraph(self, lines: &mut Lines, out: &mut Vec<Block>) {
        let own = take(lines, paragraph_length(lines));
        let indent = own.last().map_or(0, |line| line.indent);
        let indent = indent.min(own.first().map_or(0, |line| line.indent));
        let mut text = lines::joined(own);
        let is_literal = text.ends_with("::");
        if is_literal {
            let stem = text.trim_end_matches(':');
            let keeps_colon = !stem.is_empty() && !stem.ends_with(' ');
            text.truncate(stem.trim_end().len() + usize::from(keeps_colon));
        }
        if !text.is_empty() {
            out.push(Block::Paragraph(self.inlines(&text)));
        }
        let mut after = *lines;
        let inset = take_deeper(&mut after, indent);
        if is_literal && !inset.is_empty() || plain::is_code(inset) {
            out.push(code(None, inset));
            *lines = after;
        }
    }

    fn list(self, lines: &mut Lines) -> Option<Block> {
        let first = *lines.first()?;
        let (ordered, _) = list_item(first.text)?;
        let mut items = Vec::new();
        while let Some(line) = peek(lines).filter(|line| line.indent == first.indent) {
            let Some((_, text)) = list_item(line.text).filter(|item| item.0 == ordered) else {
                break;
            };
            take(lines, 1);
            let rest = take_continuation(lines, line.indent, |next| {
                list_item(next.text).is_none() && next.text.starts_with(char::is_lowercase)
            });
            let mut item = lines::hanging(text, rest);
            if let Some(head) = item.first_mut() {
                head.indent = head.indent.min(line.indent + line.text.len() - text.len());
            }
            items.push(without_lone_term(self.blocks(&item)));
        }
        Some(Block::List { ordered, items })
    }

    /// Markdown's `> quote`, and reStructuredText's `| line` with each line a paragraph.
    fn quote(self, lines: &mut Lines) -> Option<Block> {
        let is_marked = |line: &Line, mark| {
            let rest = line.text.strip_prefix(mark);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        let first = lines.first()?;
        let mark = ['>', '|'].into_iter().find(|&mark| is_marked(first, mark))?;
        let mut inner = Vec::new();
        for line in take_while(lines, |line| is_marked(line, mark)) {
            let (spaces, text) = split_run(line.text.get(1..)?, |c| c == ' ');
            let indent = spaces.len();
            inner.push(Line { indent, text });
            inner.extend((mark == '|').then_some(Line { indent, text: "" }));
        }
        Some(Block::Quote(self.blocks(&inner)))
    }

    /// Terms with their definitions, either indented below them or after a dash.
    fn glossary(self, lines: &mut Lines) -> Option<Block> {
        let indent = lines.first()?.indent;
        let mut items = Vec::new();
        while let Some(line) = peek(lines).filter(|line| line.indent == indent) {
            let Some((term, text)) = plain::term(lines, !items.is_empty()) else {
                break;
            };
            take(lines, 1);
            let continues = |next: &Line| {
                !text.is_empty()
                    && !text.ends_with('.')
                    && next.text.starts_with(char::is_lowercase)
                    && plain::dashed(next.text).is_none()
            };
            let definition = self.hanging(text, take_continuation(lines, line.indent, continues));
            let term = match plain::is_name_or_call(term) {
                true => vec![Inline::Code(term.to_owned())],
                false => self.inlines(term),
            };
            items.push((term, definition));
        }
        (!items.is_empty()).then_some(Block::Definitions(items))
    }
}

/// An item such as `name - meaning` is a sentence, and no glossary inside the list.
fn without_lone_term(mut item: Vec<Block>) -> Vec<Block> {
    if let [Block::Definitions(terms)] = &mut item[..]
        && let [(term, meaning)] = &mut terms[..]
        && let Some(Block::Paragraph(text)) = meaning.first_mut()
    {
        text.splice(..0, term.drain(..).chain([Inline::Text(": ".to_owned())]));
        return std::mem::take(meaning);
    }
    item
}

pub fn code(language: Option<&str>, lines: &[Line]) -> Block {
    Block::Code { language: language.map(str::to_owned), text: lines::verbatim(lines) }
}

/// Takes what hangs under a line at `indent`, and before that the lines that carry on at the
/// same depth, as long as `continues` accepts them.
pub fn take_continuation<'a>(
    lines: &mut Lines<'a>,
    indent: usize,
    mut continues: impl FnMut(&Line) -> bool,
) -> Lines<'a> {
    let mut rest = *lines;
    while let Some(line) = rest.first() {
        let is_level = line.indent == indent && continues(line) && !interrupts(rest);
        if line.is_blank() || !is_level {
            break;
        }
        take(&mut rest, 1);
    }
    take_deeper(&mut rest, indent);
    take(lines, lines.len() - rest.len())
}

/// Takes an underlined title, or one after Markdown's `#`.
pub fn take_title<'a>(lines: &mut Lines<'a>) -> Option<&'a str> {
    let underlines = |rule: &Line, title: &Line| {
        let fits = rule.text.len() * 2 >= title.text.len() || title.text.len() < 20;
        rule.is_rule() && fits && !title.is_blank() && !title.is_rule()
    };
    let (title, count) = match *lines {
        [over, title, under, ..] if over.text == under.text && underlines(under, title) => {
            (title.text, 3)
        }
        [title, under, ..] if underlines(under, title) && !title.text.starts_with(">>>") => {
            fence(title.text).is_none().then_some((title.text, 2))?
        }
        [line, rest @ ..] => {
            let (hashes, title) = split_run(line.text, |c| c == '#');
            // One `#` above more text is likelier a comment.
            let stands_alone = hashes.len() > 1 || rest.first().is_none_or(Line::is_blank);
            (!hashes.is_empty() && stands_alone).then_some(())?;
            (title.strip_prefix(' ')?.trim_end_matches(['#', ' ']), 1)
        }
        [] => return None,
    };
    take(lines, count);
    Some(title)
}

/// Whether the list is numbered, and the text after the marker.
pub fn list_item(text: &str) -> Option<(bool, &str)> {
    if let Some(rest) = text.strip_prefix(['-', '*', '+', '•']) {
        return Some((false, rest.strip_prefix(' ')?.trim_start()));
    }
    let inner = text.strip_prefix('(').unwrap_or(text);
    let (number, rest) = split_run(inner, |c| c.is_ascii_digit() || c == '#');
    let rest = rest.strip_prefix(['.', ')'])?.strip_prefix(' ')?;
    matches!(number.len(), 1 | 2).then_some((true, rest.trim_start()))
}

/// Whether the first line starts something that needs no blank line before it.
pub fn interrupts(mut lines: Lines) -> bool {
    let Some(&Line { text, .. }) = lines.first() else {
        return true;
    };
    text.starts_with(">>>")
        || fence(text).is_some()
        || directives::opens_directive(text)
        || fields::opens_field(text)
        || sections::is_label(text)
        || text.starts_with("===")
        || text.starts_with("+--")
        || text.starts_with('|') && text.ends_with('|') && text.contains(" | ")
        || lines.get(1).is_some_and(Line::is_rule) && take_title(&mut lines).is_some()
}

fn paragraph_length(lines: Lines) -> usize {
    let mut rest = lines;
    while let [line, next, ..] = rest {
        take(&mut rest, 1);
        let announces = line.text.ends_with(':');
        let is_set_off = announces || line.text.ends_with('.') || next.indent > line.indent;
        let starts_list = list_item(next.text).is_some()
            && (is_set_off || next.text.starts_with("1. ") || has_sibling_item(rest));
        let starts_inset = announces
            && (next.indent > line.indent
                || plain::term(rest, false).is_some()
                || plain::is_aligned(rest)
                || plain::is_bare_statement(next.text));
        if next.is_blank() || starts_list || starts_inset || interrupts(rest) {
            return lines.len() - rest.len();
        }
    }
    lines.len()
}

fn has_sibling_item(lines: Lines) -> bool {
    let near = lines.iter().skip(1).take(4);
    near.take_while(|line| !line.is_blank()).any(|line| list_item(line.text).is_some())
}

/// The marks that open a fenced block, and its language.
fn fence(text: &str) -> Option<(&str, &str)> {
    let mark = text.chars().next().filter(|c| "`~$".contains(*c))?;
    let (marks, info) = split_run(text, |c| c == mark);
    let opens = match mark {
        '$' => text == "$$",
        '~' => marks.len() >= 3 && (marks.len() == 3 || !info.is_empty()) && !info.contains(mark),
        _ => marks.len() >= 3 && !info.contains(mark),
    };
    let info = info.trim_start_matches([' ', '{', '.']);
    let language = split_run(info, |c| c.is_alphanumeric() || "+-#".contains(c)).0;
    opens.then_some((marks, language))
}

fn take_fenced(lines: &mut Lines) -> Option<Block> {
    let (marks, language) = fence(lines.first()?.text)?;
    take(lines, 1);
    let closes =
        |line: &Line| line.text.starts_with(marks) && line.text.chars().all(|c| marks.contains(c));
    let content = take_while(lines, |line| !closes(line));
    take(lines, 1);
    if marks == "$$" || language == "math" {
        return Some(Block::Math(lines::verbatim(content)));
    }
    let language = language.to_lowercase();
    Some(code(Some(&*language).filter(|name| !name.is_empty()), content))
}

fn take_doctest(lines: &mut Lines) -> Option<Block> {
    lines.first().filter(|line| line.text.starts_with(">>>"))?;
    let session = take_while(lines, |line| !line.is_blank());
    let mut shown = session.to_vec();
    for line in &mut shown {
        if line.text == "<BLANKLINE>" {
            line.text = "";
        } else if let Some((source, comment)) = line.text.rsplit_once('#')
            && comment.trim_start().starts_with("doctest:")
        {
            line.text = source.trim_end();
        }
    }
    Some(code(Some("python"), &shown))
}
