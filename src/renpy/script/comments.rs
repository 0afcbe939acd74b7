//! The text that documents a statement: a triple-quoted string, or comments.

use super::Script;
use crate::python::syntax::{Span, StatementId, StatementKind, Tree};

const QUOTES: &str = "\"\"\"";

impl Script {
    /// In the form of a docstring's value.
    pub fn documentation(&self, id: StatementId) -> Option<String> {
        let tree = &self.tree;
        let first_inside = tree.children(Some(id)).next();
        let quoted_comment = || {
            let lines = comment_above(tree, first_inside?);
            lines.first()?.starts_with(QUOTES).then(|| join(&lines))?
        };
        join(&comment_above(tree, first_decorator(tree, id)))
            .or_else(quoted_comment)
            .or_else(|| self.triple_quoted(first_inside?))
            .or_else(|| self.string_beside(id))
    }

    /// The string on the next line, or else on the line above if no other statement has it.
    fn string_beside(&self, id: StatementId) -> Option<String> {
        let tree = &self.tree;
        let span = |id| tree.statement(id).span;
        let touch = |upper, lower| {
            let gap = tree.slice(Span::new(span(upper).end(), span(lower).start()));
            gap.trim().is_empty() && gap.matches('\n').count() <= 1
        };
        let is_free = |string: &StatementId| match tree.previous_sibling(*string) {
            Some(before) => !touch(before, *string),
            None => tree.scope_of(*string).is_none(),
        };
        let below = tree.next_sibling(id).filter(|below| touch(id, *below));
        let above = tree.previous_sibling(id).filter(|above| touch(*above, id));
        // In a label it is narration.
        let is_silent =
            |string: &StatementId| self.labels_around(span(*string).start()).next().is_none();
        let mut strings = below.into_iter().chain(above.filter(is_free)).filter(is_silent);
        strings.find_map(|string| self.triple_quoted(string))
    }

    fn triple_quoted(&self, id: StatementId) -> Option<String> {
        let code = self.code(id).trim_start_matches(['r', 'u']);
        let is_triple = code.starts_with(QUOTES) || code.starts_with("'''");
        Some(self.tree.string_statement(id).filter(|_| is_triple)?.into_owned())
    }
}

fn first_decorator(tree: &Tree, id: StatementId) -> StatementId {
    let earlier = std::iter::successors(tree.previous_sibling(id), |id| tree.previous_sibling(*id));
    let decorators = earlier.take_while(|id| tree.kind(*id) == StatementKind::Decorator);
    decorators.last().unwrap_or(id)
}

/// The lines of the comment above a statement, without their marks. The files that Ren'Py
/// generates leave a blank line after a `##` comment, so that does not part it.
fn comment_above(tree: &Tree, id: StatementId) -> Vec<&str> {
    let start = tree.statement(id).span.start();
    let previous = start.checked_sub(1).and_then(|before| tree.statement_before(before));
    let floor = previous.map_or(0, |previous| tree.statement(previous).span.end());
    let gap = tree.slice(Span::new(floor, start));
    // What stands on the line of either statement is left out.
    let mut lines: Vec<_> = gap.split('\n').skip(usize::from(previous.is_some())).collect();
    let margin = lines.pop().map_or(0, str::len);
    let is_parted = lines.pop_if(|line| line.trim().is_empty()).is_some();
    let mark = if is_parted { "##" } else { "#" };
    // What stands deeper belongs to the block above.
    let lines = lines
        .iter()
        .rev()
        .take_while(|line| line.trim_start_matches([' ', '\t']).len() + margin >= line.len());
    let lines = lines.map(|line| line.trim_start_matches('\u{feff}').trim());
    let is_ruler =
        |line: &&str| line.ends_with("####") || line.ends_with("----") && line.len() > 40;
    let mut comment: Vec<_> = lines
        .take_while(|line| line.starts_with(mark) && !is_ruler(line))
        .map(|line| line.strip_prefix("#: ").unwrap_or(line.trim_start_matches('#')))
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .collect();
    comment.reverse();
    if comment.iter().all(|line| is_script_line(line)) {
        comment.clear();
    }
    comment
}

/// Whether a comment's line is a statement that was switched off.
fn is_script_line(line: &str) -> bool {
    const VERBS: [&str; 9] =
        ["jump", "call", "show", "scene", "hide", "with", "play", "stop", "pause"];
    let (head, string) = line.split_once('"').unwrap_or((line, ""));
    let words: Vec<_> = head.split_whitespace().collect();
    let is_speech = string.ends_with('"')
        && !string.starts_with('"')
        && words.len() <= 2
        && !head.starts_with(char::is_uppercase);
    let is_command = words.first().is_some_and(|first| VERBS.contains(first))
        && words.len() <= 3
        && !words.contains(&"the");
    line.starts_with("$ ") || is_speech || is_command
}

/// Where the comment holds quotes, only what is between them counts.
fn join(lines: &[&str]) -> Option<String> {
    let text = lines.join("\n");
    let opening = lines.iter().position(|line| line.starts_with(QUOTES));
    let quoted = opening.and_then(|_| text.split(QUOTES).nth(1));
    let text = quoted.unwrap_or(&text);
    (!text.trim().is_empty()).then(|| format!("\n{text}"))
}
