//! The role of an operator or a delimiter.

use super::keywords;
use super::place::{Bracket, Place};
use super::roles::Role;
use crate::python::syntax::{StatementKind, TokenKind};

/// None for what only separates: commas, dots, and the colons of blocks, lambdas and dictionaries.
pub fn role<'a>(place: Place<'_, 'a>) -> Option<Role<'a>> {
    if let Some(role) = place.previous().and_then(keywords::pair) {
        return Some(role);
    }
    let is_prefix = !place.follows_operand();
    let key = match place.text() {
        "." | "..." if is_relative_import(place) => ". (import)",
        "." | "," => return None,
        ":" => colon(place)?,
        "=" => equals_sign(place),
        "*" if is_prefix => star(place),
        "**" if is_prefix => double_star(place),
        "+" if is_prefix => "+ (unary)",
        "-" if is_prefix => "- (unary)",
        "/" if is_prefix && place.is_in_parameters() => "/ (parameters)",
        "@" if place.starts_statement() => "@ (decorator)",
        "%" if place.previous().is_some_and(|left| left.token().kind == TokenKind::String) => {
            "% (formatting)"
        }
        "|" if place.is_in_pattern() => "| (pattern)",
        "|" if place.is_in_type()
            || [place.previous_text(), place.next_text()].contains(&"None") =>
        {
            "| (union)"
        }
        symbol => symbol,
    };
    Some((place.token().span, key))
}

fn is_relative_import(place: Place<'_, '_>) -> bool {
    let word = place.before().find(|other| !matches!(other.text(), "." | "..."));
    place.is_in(StatementKind::From) && word.is_some_and(|word| word.text() == "from")
}

fn colon(place: Place<'_, '_>) -> Option<&'static str> {
    if place.is_in_lambda_header() {
        return None;
    }
    match place.bracket() {
        Some(Bracket::Subscript) => Some(":"),
        Some(Bracket::Parameters) => Some(": (parameter)"),
        Some(Bracket::TypeParameters) => Some(": (bound)"),
        None if place.is_in(StatementKind::Simple) => Some(": (variable)"),
        _ => None,
    }
}

fn equals_sign(place: Place<'_, '_>) -> &'static str {
    match place.bracket() {
        _ if place.is_in_parameters() => "= (default)",
        _ if place.is_in_pattern() => "= (pattern)",
        Some(Bracket::TypeParameters) => "= (type default)",
        Some(Bracket::Call) => "= (argument)",
        None if place.statement.is_none() => "= (field)",
        None if place.is_in(StatementKind::TypeAlias) => "type statement",
        _ => "=",
    }
}

fn star(place: Place<'_, '_>) -> &'static str {
    let is_named = place.next().is_some_and(|next| next.token().kind == TokenKind::Name);
    match place.bracket() {
        _ if place.is_in(StatementKind::From) => "* (import)",
        _ if place.is_in_pattern() => "* (pattern)",
        // As in `*args: *Ts`.
        _ if matches!(place.previous_text(), ":" | "=") && !place.is_in_target() => "* (display)",
        _ if place.is_in_parameters() && is_named => "* (parameter)",
        _ if place.is_in_parameters() => "* (keyword-only)",
        Some(Bracket::TypeParameters) => "* (type parameter)",
        _ if place.is_in_target() => "* (target)",
        Some(Bracket::Call) => "* (argument)",
        _ => "* (display)",
    }
}

fn double_star(place: Place<'_, '_>) -> &'static str {
    match place.bracket() {
        _ if place.is_in_pattern() => "** (pattern)",
        _ if place.is_in_parameters() => "** (parameter)",
        Some(Bracket::TypeParameters) => "** (type parameter)",
        Some(Bracket::Call) => "** (argument)",
        _ => "** (display)",
    }
}
