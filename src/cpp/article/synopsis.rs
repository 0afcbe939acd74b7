//! The tables of declarations, and other code, as plain text.

use std::ops::RangeInclusive;

use scraper::{ElementRef, Node};

use super::{exclusion_by, rows};
use crate::card::{split_top_level, top_level};
use crate::cpp::standard::Standard;
use crate::sites::html::{has_class, tag};

/// The room that a hover's heading has.
const SHORT_LINES: usize = 4;
const SHORT_WIDTH: usize = 80;

pub struct Declaration {
    /// Such as `<algorithm>`.
    pub header: Option<String>,
    /// What the description calls it.
    pub number: Option<u16>,
    pub code: String,
    /// Such as `(since C++11)`.
    pub notes: String,
    /// Why it is not in the standard.
    pub exclusion: Option<String>,
}

pub fn read(table: ElementRef<'_>, standard: Standard) -> Vec<Declaration> {
    let (mut declarations, mut header) = (Vec::new(), None);
    let mut follows_header = false;
    for group in table.child_elements() {
        // One row may hold the number and the notes for all revisions of a declaration.
        let mut shared = (None, String::new());
        for row in group.child_elements() {
            let cells: Vec<_> = row.child_elements().collect();
            let cell = |at: usize| cells.get(at).copied().map(line).unwrap_or_default();
            let number = cell(1).trim_matches(['(', ')']).parse().ok();
            if has_class(row, "t-dcl-rev-aux") {
                shared = (number, cell(2));
            } else if has_class(row, "t-dsc-header") && !follows_header {
                header = rows::header(row);
            } else if let Some(first) = cells.first().filter(|_| has_class(row, "t-dcl")) {
                let mut classes = group.value().classes().chain(row.value().classes());
                let notes = Some(cell(2)).filter(|own| !own.is_empty());
                // Some rows say it only in their notes.
                let badges = cells.get(2).into_iter().flat_map(ElementRef::descendent_elements);
                let by_badge = || badges.into_iter().find_map(|it| exclusion_by(it, standard));
                declarations.push(Declaration {
                    header: header.clone(),
                    number: number.or(shared.0),
                    code: code(*first),
                    notes: notes.unwrap_or_else(|| shared.1.clone()),
                    exclusion: classes.find_map(|class| standard.excludes(class)).or_else(by_badge),
                });
            }
            follows_header = has_class(row, "t-dsc-header");
        }
    }
    declarations
}

/// The declarations under their `#include` lines, each with its notes in a comment.
pub fn write<'a>(
    declarations: impl IntoIterator<Item = &'a Declaration>,
    numbered: bool,
) -> String {
    let (mut text, mut header) = (String::new(), &None);
    let mut was_long = false;
    for declaration in declarations {
        let is_long = declaration.code.contains('\n');
        let new_header = declaration.header.as_ref().filter(|_| declaration.header != *header);
        if !text.is_empty() {
            let needs_gap = is_long || was_long || new_header.is_some();
            text.push_str(if needs_gap { "\n\n" } else { "\n" });
        }
        text.extend(new_header.map(|header| format!("#include {header}\n\n")));
        text.push_str(&declaration.code);
        let comment = match declaration.number.filter(|_| numbered) {
            Some(number) => format!("({number}) {}", declaration.notes),
            None => declaration.notes.clone(),
        };
        if !comment.is_empty() {
            text.push_str(&format!("  // {}", comment.trim_end()));
        }
        (header, was_long) = (&declaration.header, is_long);
    }
    text
}

/// One declaration in a few lines, under its header and the count of the `others`.
pub fn write_short(declaration: &Declaration, header: Option<&str>, others: usize) -> String {
    let count = match others {
        0 => None,
        1 => Some("// +1 overload".to_owned()),
        _ => Some(format!("// +{others} overloads")),
    };
    let top = header.map(|header| format!("#include {header}")).into_iter().chain(count);
    let top = top.collect::<Vec<_>>().join("  ");
    let room = SHORT_LINES - usize::from(!top.is_empty());
    let code = declaration.code.as_str();
    let as_written = || code.lines().map(str::to_owned).collect();
    // What a template's parameters are matters less than the function's.
    let without_template = || {
        let head = code.strip_prefix("template")?.trim_start();
        let end = angle_end(head)?;
        Some(refilled(&format!("template<…>{}", head.get(end..)?)))
    };
    let mut lines: Vec<String> = [as_written(), refilled(code)]
        .into_iter()
        .find(|lines: &Vec<String>| lines.len() <= room)
        .or_else(without_template)
        .unwrap_or_else(|| refilled(code));
    if let Some(last) = lines.last_mut().filter(|_| !declaration.notes.is_empty()) {
        last.push_str(&format!("  // {}", declaration.notes));
    }
    lines.splice(..0, (!top.is_empty()).then_some(top));
    lines.join("\n")
}

/// The offset after the `>` that closes the `<` at the start.
fn angle_end(text: &str) -> Option<usize> {
    let mut depth = 0;
    let last = text.bytes().position(|byte| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    });
    last.map(|last| last + 1)
}

/// Code with as much on each line as fits, broken after commas.
fn refilled(code: &str) -> Vec<String> {
    let uncommented = code.lines().filter_map(|line| line.split("//").next());
    let flat = uncommented.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    let mut lines: Vec<String> = Vec::new();
    for piece in flat.split_inclusive(", ").flat_map(|piece| piece.split_inclusive(" > ")) {
        match lines.last_mut() {
            Some(last) if last.chars().count() + piece.len() <= SHORT_WIDTH => last.push_str(piece),
            Some(_) => lines.push(format!("    {piece}")),
            None => lines.push(piece.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

impl Declaration {
    pub fn mentions(&self, name: &str) -> bool {
        let mut words = self.code.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| word == name)
    }

    pub fn accepts(&self, name: &str, arguments: usize) -> bool {
        self.arities(name).iter().any(|arity| arity.contains(&arguments))
    }

    /// How many arguments each function of this name takes.
    fn arities(&self, name: &str) -> Vec<RangeInclusive<usize>> {
        let arity = |(at, _): (usize, _)| {
            let rest = self.code.get(at + name.len()..)?.trim_start();
            let list = rest.strip_prefix('(')?;
            let (end, _) = top_level(list).find(|&(_, c)| c == ')')?;
            let mut parameters = split_top_level(list.get(..end)?, ',');
            parameters.retain(|parameter| !matches!(*parameter, "" | "void"));
            let is_open = parameters.iter().any(|it| it.contains("..."));
            let is_needed = |it: &&&str| !it.contains('=') && !it.contains("...");
            let most = if is_open { usize::MAX } else { parameters.len() };
            Some(parameters.iter().filter(is_needed).count()..=most)
        };
        self.code.match_indices(name).filter_map(arity).collect()
    }
}

/// An element's text with its lines. Outside `<pre>`, only `<br>` ends one.
pub fn code(element: ElementRef<'_>) -> String {
    let is_preformatted = tag(element) == "pre";
    let mut text = String::new();
    for node in element.descendants() {
        match node.value() {
            Node::Text(part) if is_preformatted => text.push_str(part),
            Node::Text(part) => text.extend(part.split('\n')),
            Node::Element(inner) if inner.name() == "br" => text.push('\n'),
            _ => {}
        }
    }
    let text = text.replace('\u{a0}', " ").replace('\u{200b}', "");
    let text = if is_preformatted { &text } else { text.trim_start() };
    let lines: Vec<_> = text.trim_matches('\n').lines().map(str::trim_end).collect();
    lines.join("\n").trim_end().to_owned()
}

/// An element's text on one line.
pub fn line(element: ElementRef<'_>) -> String {
    let text = code(element);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
