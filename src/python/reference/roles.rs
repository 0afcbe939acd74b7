//! Finds the token at an offset, inside f-string fields too, and asks for its role.

use super::place::Place;
use super::{keywords, literals, symbols};
use crate::python::syntax::{Quoted, Span, StatementKind, TokenKind, Tree, is_keyword};

/// The text that a card is about, and the key of its entry.
pub type Role<'a> = (Span, &'a str);

pub fn role_at(tree: &Tree, offset: usize) -> Option<Role<'_>> {
    if is_plain_name(tree.text().as_bytes(), offset) {
        return None;
    }
    let id = tree.statement_before(offset)?;
    let statement = tree.statement(id);
    if statement.kind == StatementKind::Magic {
        return None;
    }
    if !statement.span.contains(offset) {
        let gap = tree.slice(Span::new(statement.span.end(), offset + 1));
        return (gap.trim_start() == ";").then_some((Span::new(offset, offset + 1), ";"));
    }

    let mut code = statement.span;
    loop {
        let tokens = tree.tokens(code);
        let index = tokens.iter().position(|token| token.span.contains(offset))?;
        let place = Place {
            tree,
            id,
            statement: (code == statement.span).then_some(statement.kind),
            tokens: &tokens,
            index,
        };
        let token = place.token();
        let key = match token.kind {
            TokenKind::Keyword | TokenKind::Name => return keywords::role(place),
            TokenKind::Operator => return symbols::role(place),
            TokenKind::Number => Some(literals::number(token.text)),
            TokenKind::Open => literals::display(place),
            TokenKind::Close | TokenKind::Unknown => None,
            TokenKind::String => {
                let string = Quoted::of(tree.text(), token.span);
                let fields = string.fields(tree.text());
                match fields.iter().find(|field| field.contains(offset)) {
                    Some(field) => code = *field,
                    None => return literals::string(place, &string, &fields, offset),
                }
                continue;
            }
        };
        return Some((token.span, key?));
    }
}

/// Most hovers are on names, and are turned away here without a look at the statement.
fn is_plain_name(bytes: &[u8], offset: usize) -> bool {
    let is_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || **byte >= 0x80;
    let Some((before, after)) = bytes.split_at_checked(offset) else {
        return true;
    };
    let start = offset - before.iter().rev().take_while(is_word).count();
    let end = offset + after.iter().take_while(is_word).count();
    let word = str::from_utf8(&bytes[start..end]).unwrap_or_default();
    // Shorter words may be a string's prefix, a conversion or part of a format.
    end > offset
        && word.len() > 2
        && !word.starts_with(|first: char| first.is_ascii_digit())
        && !is_keyword(word)
        && !matches!(word, "match" | "case" | "type" | "lazy")
}
