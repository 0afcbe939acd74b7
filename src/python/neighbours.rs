//! The names that are likely to be hovered after one in the same place.

use std::ops::Range;

use super::syntax::{StatementId, StatementKind, TokenKind, Tree};

/// Together, about a screenful.
const STATEMENTS_ABOVE: usize = 10;
const STATEMENTS_BELOW: usize = 30;
const NAMES_BEFORE: usize = 16;
const NAMES_AFTER: usize = 48;

/// A longer statement is data, and is not worth splitting again at every hover.
const MAX_STATEMENT_BYTES: usize = 4 << 10;

/// The attributes and the called names around an offset, in source order.
pub fn names_around(tree: &Tree, offset: usize) -> Vec<Range<usize>> {
    let statements = tree.statements_around(offset, STATEMENTS_ABOVE, STATEMENTS_BELOW);
    let mut names: Vec<_> = statements.flat_map(|id| names_in(tree, id)).collect();
    let before = names.partition_point(|name| name.end <= offset);
    names.truncate(before + NAMES_AFTER);
    names.split_off(before.saturating_sub(NAMES_BEFORE))
}

fn names_in(tree: &Tree, id: StatementId) -> Vec<Range<usize>> {
    use StatementKind::{Class, Def, From, Import, Magic};
    let statement = tree.statement(id);
    let is_code = !matches!(statement.kind, Class | Def | From | Import | Magic);
    if !is_code || statement.span.len() > MAX_STATEMENT_BYTES {
        return Vec::new();
    }
    let tokens = tree.tokens(statement.span);
    let is = |index: usize, text: &str| tokens.get(index).is_some_and(|token| token.text == text);
    let names = tokens.iter().enumerate().filter(|(index, token)| {
        token.kind == TokenKind::Name && (is(index.wrapping_sub(1), ".") || is(index + 1, "("))
    });
    names.map(|(_, token)| token.span.range()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str, offset: usize) -> Vec<&str> {
        let names = names_around(&Tree::new(text.to_owned()), offset);
        names.into_iter().map(|name| &text[name]).collect()
    }

    #[test]
    fn attributes_and_callees_count_and_definitions_do_not() {
        let text = "import a.b\ndef f(x):\n    x.y = g(x, 'h()').z  # i.j\n";
        assert_eq!(names(text, 0), ["y", "g", "z"]);
    }

    #[test]
    fn only_what_is_near_counts() {
        let lines: String = (100..300).map(|number| format!("f{number}()\n")).collect();
        let near = names(&lines, lines.find("f200").unwrap());
        assert_eq!((near[0], near[near.len() - 1]), ("f190", "f230"));
        let chain = format!("a{}", ".b".repeat(400));
        assert_eq!(names(&chain, 400).len(), NAMES_BEFORE + NAMES_AFTER);
        assert!(names(&format!("[{}]", "a.b, ".repeat(1000)), 0).is_empty());
    }
}
