//! The role of a keyword, and whether a soft keyword is one at all.

use super::place::Place;
use super::roles::Role;
use crate::python::syntax::{StatementKind, TokenKind};

pub fn role<'a>(place: Place<'_, 'a>) -> Option<Role<'a>> {
    if let Some(role) = pair(place).or_else(|| pair(place.previous()?)) {
        return Some(role);
    }
    let key = match place.token().kind {
        TokenKind::Keyword => keyword(place),
        _ => soft_keyword(place)?,
    };
    Some((place.token().span, key))
}

/// Two tokens with one meaning, of which `first` is the first.
pub fn pair<'a>(first: Place<'_, 'a>) -> Option<Role<'a>> {
    first.with_next(match (first.text(), first.next_text()) {
        ("not", "in") => "not in",
        ("is", "not") => "is not",
        ("yield", "from") => "yield from",
        ("except", "*") => "except*",
        ("async", "def") => "async def",
        ("async", "with") => "async with",
        ("async", "for") if first.starts_statement() => "async for",
        ("async", "for") => "async for (comprehension)",
        _ => return None,
    })
}

fn keyword<'a>(place: Place<'_, 'a>) -> &'a str {
    let starts_statement = place.starts_statement();
    match (place.text(), place.statement) {
        ("if", _) if !starts_statement => inner_if(place),
        ("else", _) if starts_statement => else_clause(place),
        ("else", _) => "else (expression)",
        ("for", _) if !starts_statement => "for (comprehension)",
        ("in", _) => match place.nearest(&["for", "in"]).filter(|word| word.text() == "for") {
            Some(word) if word.starts_statement() => "in (loop)",
            Some(_) => "in (comprehension)",
            None => "in",
        },
        ("yield", _) if !starts_statement => "yield (expression)",
        ("as", Some(StatementKind::With)) => "as (with)",
        ("as", Some(StatementKind::Except)) => "as (except)",
        ("as", Some(StatementKind::Case)) => "as (pattern)",
        ("from", Some(StatementKind::Raise)) => "from (raise)",
        ("from" | "import", Some(StatementKind::From)) => match place.tokens.get(1) {
            Some(module) if module.text == "__future__" => "from (future)",
            _ => "from",
        },
        (word, _) => word,
    }
}

fn inner_if(place: Place<'_, '_>) -> &'static str {
    if place.is_in_pattern() {
        return "if (guard)";
    }
    // After a comprehension's `for`, a conditional expression would need parentheses.
    match place.nearest(&["for"]) {
        Some(word) if !word.starts_statement() => "if (comprehension)",
        _ => "if (expression)",
    }
}

fn else_clause(place: Place<'_, '_>) -> &'static str {
    let above = place.tree.previous_sibling(place.id);
    match above.map(|id| place.tree.kind(id)) {
        Some(StatementKind::For) => "else (for)",
        Some(StatementKind::While) => "else (while)",
        Some(StatementKind::Try | StatementKind::Except) => "else (try)",
        _ => "else",
    }
}

fn soft_keyword(place: Place<'_, '_>) -> Option<&'static str> {
    if place.text() == "_" {
        let is_name = place.previous_text() == "." || matches!(place.next_text(), "." | "(" | "=");
        return (place.is_in_pattern() && !is_name).then_some("_");
    }
    if place.index > 0 {
        return None;
    }
    // No name is followed by a value, so this tells a `match` that still lacks its colon.
    let precedes_value = place.next().is_some_and(|next| {
        matches!(next.token().kind, TokenKind::Name | TokenKind::Number | TokenKind::String)
    });
    match (place.text(), place.statement?) {
        ("match", kind) if kind == StatementKind::Match || precedes_value => Some("match"),
        ("case", StatementKind::Case) => Some("case"),
        ("type", StatementKind::TypeAlias) => Some("type statement"),
        ("lazy", StatementKind::Import | StatementKind::From) => Some("lazy"),
        _ => None,
    }
}
