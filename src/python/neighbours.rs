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

struct Name {
    range: Range<usize>,
    is_attribute: bool,
}

/// The attributes around an offset, which need their receiver's type and so take longest, and then
/// the called names. Both go from the bottom up: a reader goes down, so the two seldom work on the
/// same name.
pub fn names_around(tree: &Tree, offset: usize) -> Vec<Range<usize>> {
    let statements = tree.statements_around(offset, STATEMENTS_ABOVE, STATEMENTS_BELOW);
    let mut names: Vec<_> = statements.flat_map(|id| names_in(tree, id)).collect();
    let before = names.partition_point(|name| name.range.end <= offset);
    names.truncate(before + NAMES_AFTER);
    names.drain(..before.saturating_sub(NAMES_BEFORE));
    names.sort_by_key(|name| name.is_attribute);
    names.into_iter().rev().map(|name| name.range).collect()
}

fn names_in(tree: &Tree, id: StatementId) -> Vec<Name> {
    use StatementKind::{Class, Def, From, Import, Magic};
    let statement = tree.statement(id);
    let is_code = !matches!(statement.kind, Class | Def | From | Import | Magic);
    if !is_code || statement.span.len() > MAX_STATEMENT_BYTES {
        return Vec::new();
    }
    let tokens = tree.tokens(statement.span);
    let is = |index: usize, text: &str| tokens.get(index).is_some_and(|token| token.text == text);
    let names = tokens.iter().enumerate().filter_map(|(index, token)| {
        let is_attribute = is(index.wrapping_sub(1), ".");
        (token.kind == TokenKind::Name && (is_attribute || is(index + 1, "(")))
            .then(|| Name { range: token.span.range(), is_attribute })
    });
    names.collect()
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
        assert_eq!(names(text, 0), ["z", "y", "g"]);
    }

    #[test]
    fn only_what_is_near_counts() {
        let lines: String = (100..300).map(|number| format!("f{number}()\n")).collect();
        let near = names(&lines, lines.find("f200").unwrap());
        assert_eq!((near[0], near[near.len() - 1]), ("f230", "f190"));
        let chain = format!("a{}", ".b".repeat(400));
        assert_eq!(names(&chain, 400).len(), NAMES_BEFORE + NAMES_AFTER);
        assert!(names(&format!("[{}]", "a.b, ".repeat(1000)), 0).is_empty());
    }
}
