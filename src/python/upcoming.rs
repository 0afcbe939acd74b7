//! The names that are worth preparing after a hover: the attributes that a reader comes to next.
//!
//! An attribute needs its receiver's type, so its hover takes longest.

use std::ops::Range;

use super::syntax::{StatementId, StatementKind, TokenKind, Tree};

/// About a screenful.
const STATEMENTS: usize = 30;
const NAMES: usize = 48;

/// A longer statement is data, and is not worth splitting again at every hover.
const MAX_STATEMENT_BYTES: usize = 4 << 10;

/// In source order.
pub fn attributes_after(tree: &Tree, offset: usize) -> Vec<Range<usize>> {
    let statements = tree.statements_from(offset).take(STATEMENTS);
    let names = statements.flat_map(|id| attributes_in(tree, id));
    names.filter(|name| name.start > offset).take(NAMES).collect()
}

fn attributes_in(tree: &Tree, id: StatementId) -> Vec<Range<usize>> {
    use StatementKind::{Class, Def, From, Import, Magic};
    let statement = tree.statement(id);
    let is_code = !matches!(statement.kind, Class | Def | From | Import | Magic);
    if !is_code || statement.span.len() > MAX_STATEMENT_BYTES {
        return Vec::new();
    }
    let tokens = tree.tokens(statement.span);
    tokens
        .array_windows()
        .filter(|[dot, name]| dot.text == "." && name.kind == TokenKind::Name)
        .map(|[_, name]| name.span.range())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str, offset: usize) -> Vec<&str> {
        let names = attributes_after(&Tree::new(text.to_owned()), offset);
        names.into_iter().map(|name| &text[name]).collect()
    }

    #[test]
    fn only_attributes_in_code_count() {
        let text = "import a.b\ndef f(x):\n    x.y = g(x, 'h.i').z  # j.k\n";
        assert_eq!(names(text, 0), ["y", "z"]);
    }

    #[test]
    fn only_what_comes_soon_counts() {
        let lines: String = (100..300).map(|number| format!("a.f{number}\n")).collect();
        let near = names(&lines, lines.find("f200").unwrap());
        assert_eq!((near[0], near[near.len() - 1]), ("f201", "f229"));
        assert_eq!(names(&format!("a{}", ".b".repeat(400)), 400).len(), NAMES);
        assert!(names(&format!("[{}]", "a.b, ".repeat(1000)), 0).is_empty());
    }
}
