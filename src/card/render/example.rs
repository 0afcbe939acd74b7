//! Picks one short example that stands alone.

use rustc_hash::FxHashSet;

use crate::card::Block;

/// An example grows while it is shorter than `WANTED` lines, and is given up beyond `MAX_LINES`.
const WANTED: usize = 8;
const MAX_LINES: usize = 16;
/// How many statements of a docstring are considered.
const MAX_STATEMENTS: usize = 40;

pub fn is_session(block: &Block) -> bool {
    matches!(block, Block::Code { text, .. } if text.starts_with(">>>"))
}

/// The first use of `name` that fits, with the statements that it depends on.
pub fn choose<'a>(blocks: impl IntoIterator<Item = &'a Block>, name: &str) -> Option<Block> {
    let name = name.rsplit(['.', ':']).next().unwrap_or(name);
    let mut statements = Vec::new();
    let mut scripts = Vec::new();
    for (index, block) in blocks.into_iter().enumerate() {
        match block {
            _ if statements.len() >= MAX_STATEMENTS => break,
            Block::Code { text, .. } if is_session(block) => split(text, index, &mut statements),
            Block::Code { text, .. } if text.lines().count() <= MAX_LINES => {
                scripts.push((block, text))
            }
            _ => {}
        }
    }
    statements.truncate(MAX_STATEMENTS);
    let uses = |index: &usize| statements.get(*index).is_some_and(|own| own.uses(name));
    let session = |index| {
        let text = around(&statements, index)?;
        Some(Block::Code { language: Some("python".to_owned()), text })
    };
    let script = |wanted: &dyn Fn(&str) -> bool| {
        scripts.iter().find(|(_, text)| wanted(text)).map(|&(block, _)| block.clone())
    };
    let first_use = (0..statements.len()).filter(uses).take(3).find_map(session);
    first_use
        .or_else(|| script(&|text| words(text).any(|word| word == name)))
        .or_else(|| session(statements.iter().position(|own| !own.is_import())?))
        .or_else(|| script(&|_| true))
}

/// One prompt of a session with its continuation lines, and what it printed.
struct Statement<'a> {
    block: usize,
    source: Vec<&'a str>,
    output: Vec<&'a str>,
}

impl<'a> Statement<'a> {
    fn code(&self) -> &'a str {
        self.source.first().map_or("", |line| line.trim_start_matches(['>', ' ']))
    }

    fn is_import(&self) -> bool {
        self.code().starts_with("import ") || self.code().starts_with("from ")
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        self.source.iter().flat_map(|line| words(line.split(" #").next().unwrap_or(line)))
    }

    fn uses(&self, name: &str) -> bool {
        !self.is_import() && self.names().any(|word| word == name)
    }

    /// Whether this gives a value to one of `names`, or changes it.
    fn prepares(&self, names: &FxHashSet<&str>) -> bool {
        let code = self.code();
        let mut own = words(code);
        match (own.next(), code.split_once(" = ")) {
            _ if code.starts_with("from __future__ ") || code.ends_with(" import *") => true,
            _ if self.is_import() => self
                .names()
                .last()
                .into_iter()
                .chain(words(code.rsplit(" import ").next().unwrap_or(code)))
                .any(|word| names.contains(word)),
            (Some("def" | "class"), _) => own.next().is_some_and(|word| names.contains(word)),
            (Some("for" | "with" | "async"), _) => self.output.is_empty() && self.source.len() > 1,
            _ if code.starts_with('@') => true,
            (_, Some((targets, _))) if !targets.contains('(') || targets.starts_with('(') => {
                words(targets).any(|word| names.contains(word))
            }
            (first, _) => self.output.is_empty() && first.is_some_and(|word| names.contains(word)),
        }
    }
}

fn split<'a>(text: &'a str, block: usize, statements: &mut Vec<Statement<'a>>) {
    for line in text.lines() {
        match statements.last_mut() {
            Some(last) if !line.starts_with(">>>") => {
                let is_source = line.starts_with("...") && last.output.is_empty();
                if is_source { &mut last.source } else { &mut last.output }.push(line);
            }
            _ => statements.push(Statement { block, source: vec![line], output: Vec::new() }),
        }
    }
}

/// The statement at `start`, what follows it up to a result, and what they need from before.
fn around(statements: &[Statement], start: usize) -> Option<String> {
    let block = statements.get(start)?.block;
    let own = statements.iter().skip(start).take_while(|next| next.block == block);
    let mut best = None;
    for (offset, last) in own.clone().enumerate() {
        let is_end = offset + 1 == own.clone().count();
        if last.output.is_empty() && !is_end {
            continue;
        }
        let (earlier, shown) = statements.get(..=start + offset)?.split_at_checked(start)?;
        let mut lines = with_preparation(earlier, shown);
        // The code is worth showing even where its last result is too long.
        if best.is_none() && lines.len() > MAX_LINES {
            lines.truncate(lines.len() - last.output.len());
        }
        if lines.len() > if best.is_some() { WANTED } else { MAX_LINES } {
            break;
        }
        best = Some(lines);
    }
    best.map(|lines| lines.join("\n").trim_end().to_owned())
}

fn with_preparation<'a>(earlier: &[Statement<'a>], shown: &[Statement<'a>]) -> Vec<&'a str> {
    let mut needed: FxHashSet<&str> = shown.iter().flat_map(Statement::names).collect();
    let mut chosen: Vec<_> = shown.iter().rev().collect();
    for statement in earlier.iter().rev().filter(|own| !own.code().starts_with('#')) {
        if statement.prepares(&needed) {
            // What a plain assignment overwrites is not needed, unless it reads it too.
            let target = statement.code().split_once(" = ").map(|(target, _)| target);
            let is_plain = target.is_some_and(|target| needed.remove(target));
            needed.extend(statement.names().skip(usize::from(is_plain)));
            chosen.push(statement);
        }
    }
    let lines = chosen.into_iter().rev().flat_map(|own| own.source.iter().chain(&own.output));
    lines.copied().collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}
