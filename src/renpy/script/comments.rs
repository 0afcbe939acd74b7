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
        // In a label, a string after a statement is narration.
        let after = || {
            tree.next_sibling(id).filter(|_| {
                self.labels_around(tree.statement(id).span.start())
                    .next()
                    .is_none()
            })
        };
        let string = || {
            let string = first_inside.or_else(after)?;
            let code = self.code(string).trim_start_matches(['r', 'u']);
            let is_triple = code.starts_with(QUOTES) || code.starts_with("'''");
            Some(
                tree.string_statement(string)
                    .filter(|_| is_triple)?
                    .into_owned(),
            )
        };
        join(&comment_above(tree, first_decorator(tree, id)))
            .or_else(quoted_comment)
            .or_else(string)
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
    let previous = start
        .checked_sub(1)
        .and_then(|before| tree.statement_before(before));
    let floor = previous.map_or(0, |previous| tree.statement(previous).span.end());
    let gap = tree.slice(Span::new(floor, start));
    // What stands on the line of either statement is left out.
    let mut lines: Vec<_> = gap
        .split('\n')
        .skip(usize::from(previous.is_some()))
        .collect();
    lines.pop();
    let is_parted = lines.pop_if(|line| line.trim().is_empty()).is_some();
    let mark = if is_parted { "##" } else { "#" };
    let lines = lines
        .iter()
        .rev()
        .map(|line| line.trim_start_matches('\u{feff}').trim());
    let is_ruler =
        |line: &&str| line.ends_with("####") || line.ends_with("----") && line.len() > 40;
    let mut comment: Vec<_> = lines
        .take_while(|line| line.starts_with(mark) && !is_ruler(line))
        .map(|line| {
            line.strip_prefix("#: ")
                .unwrap_or(line.trim_start_matches('#'))
        })
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .collect();
    comment.reverse();
    comment
}

/// Where the comment holds quotes, only what is between them counts.
fn join(lines: &[&str]) -> Option<String> {
    let text = lines.join("\n");
    let opening = lines.iter().position(|line| line.starts_with(QUOTES));
    let quoted = opening.and_then(|_| text.split(QUOTES).nth(1));
    let text = quoted.unwrap_or(&text);
    (!text.trim().is_empty()).then(|| format!("\n{text}"))
}
