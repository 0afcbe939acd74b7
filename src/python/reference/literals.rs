//! The kind of a number, a string or a display, and the parts of a replacement field.

use super::place::{Bracket, Place};
use super::roles::Role;
use crate::python::syntax::{Quoted, Span, StatementKind};

pub fn number(text: &str) -> &'static str {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => "hexadecimal literal",
        [b'0', b'o' | b'O', ..] => "octal literal",
        [b'0', b'b' | b'B', ..] => "binary literal",
        [.., b'j' | b'J'] => "imaginary literal",
        _ if text.contains(['.', 'e', 'E']) => "float literal",
        _ => "integer literal",
    }
}

/// The role of a string's prefix and quotes, or of what follows the code in one of its fields.
pub fn string(
    place: Place<'_, '_>,
    string: &Quoted,
    fields: &[Span],
    offset: usize,
) -> Option<Role<'static>> {
    let opening = Span::new(string.span.start(), string.content.start());
    let closing = Span::new(string.content.end(), string.span.end());
    if let Some(quotes) = [opening, closing].into_iter().find(|quotes| quotes.contains(offset)) {
        return Some((quotes, string_kind(place, string)));
    }
    let field = fields.iter().rfind(|field| field.end() <= offset)?;
    let rest = Span::new(field.end(), string.content.end());
    field_options(place.tree.text(), rest).find(|(span, _)| span.contains(offset))
}

/// The role of an opening bracket, where it is certain.
pub fn display(place: Place<'_, '_>) -> Option<&'static str> {
    match place.opens() {
        Bracket::TypeParameters => return Some("[ (type parameters)"),
        Bracket::Display if builds_value(place) => {}
        _ => return None,
    }
    let first_of =
        |texts: &[&str]| place.inside().map(Place::text).find(|text| texts.contains(text));
    let is_empty = matches!(place.next_text(), ")" | "]" | "}");
    let is_comprehension = first_of(&["for"]).is_some();
    let has_keys = place.next_text() == "**" || first_of(&[":", "lambda"]) == Some(":");
    Some(match place.text() {
        "[" if is_comprehension => "list comprehension",
        "[" => "list display",
        "{" if is_comprehension && has_keys => "dictionary comprehension",
        "{" if is_comprehension => "set comprehension",
        "{" if has_keys || is_empty => "dictionary display",
        "{" if place.next().is_some() => "set display",
        "(" if is_comprehension => "generator expression",
        "(" if is_empty || first_of(&[",", "lambda", "yield"]) == Some(",") => "tuple display",
        _ => return None,
    })
}

fn builds_value(place: Place<'_, '_>) -> bool {
    let only_groups = place.is_in(StatementKind::From) || place.previous_text() == "with";
    !(only_groups || place.is_in_pattern() || place.is_in_target() || place.is_in_type())
}

fn string_kind(place: Place<'_, '_>, string: &Quoted) -> &'static str {
    match string {
        Quoted { is_template: true, .. } => "t-string",
        Quoted { has_fields: true, is_raw: true, .. } => "raw f-string",
        Quoted { has_fields: true, .. } => "f-string",
        Quoted { is_bytes: true, is_raw: true, .. } => "raw bytes literal",
        Quoted { is_bytes: true, .. } => "bytes literal",
        _ if is_docstring(place) => "docstring literal",
        Quoted { is_raw: true, .. } => "raw string",
        _ if place.text().starts_with(['u', 'U']) => "u-string",
        _ => "string literal",
    }
}

fn is_docstring(place: Place<'_, '_>) -> bool {
    let Place { tree, id, .. } = place;
    let parent = tree.statement(id).parent;
    place.starts_statement()
        && place.tokens.len() == 1
        && parent.is_none_or(|parent| tree.kind(parent).opens_scope())
        && tree.previous_sibling(id).is_none()
}

/// The conversion and the format specification with which `rest` begins, each possibly empty.
fn field_options(text: &str, rest: Span) -> impl Iterator<Item = Role<'static>> {
    let option = |start: usize, sign: char, ends: &[char]| {
        let text = Span::new(start, rest.end()).of(text);
        let length = text.starts_with(sign).then(|| text.find(ends).unwrap_or(text.len()));
        Span::new(start, start + length.unwrap_or(0))
    };
    let conversion = option(rest.start(), '!', &[':', '}']);
    let format = option(conversion.end(), ':', &['{', '}']);
    [(conversion, "!"), (format, ": (format)")].into_iter()
}
