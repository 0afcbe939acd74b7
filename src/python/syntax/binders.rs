//! The names that a statement binds inside its expressions: comprehensions, lambdas and `:=`.
//!
//! They are read from tokens, so that they are known in half-typed code too.

use super::tokens::{extent, tokenize};
use super::{Parameter, Part, Quoted, Span, Token, TokenKind};
use crate::limits::Limit;

const MAX_BINDERS: Limit = Limit::new(4_096, "lambdas, comprehensions and `:=` in one statement");

#[derive(Debug)]
pub struct Binder {
    /// Where the names can be used. A `:=` reaches on into the rest of its function.
    pub reach: Span,
    pub kind: BinderKind,
}

#[derive(Debug)]
pub enum BinderKind {
    Loop { target: Part, iterable: Part, is_async: bool },
    Lambda(Vec<Parameter>),
    Walrus { name: Span, value: Part },
}

/// In source order, with those of f-string fields.
pub(super) fn binders(text: &str, span: Span) -> Vec<Binder> {
    let mut binders = Vec::new();
    let mut regions = vec![span];
    while let Some(region) = regions.pop() {
        let tokens = tokenize(text, region);
        for (index, token) in tokens.iter().enumerate() {
            match token.text {
                _ if MAX_BINDERS.is_exceeded_by(binders.len()) => break,
                "for" if token.depth > 0 => binders.extend(comprehension(&tokens, index)),
                "lambda" => binders.extend(lambda(&tokens, index)),
                ":=" => binders.extend(walrus(&tokens, index)),
                _ if token.kind == TokenKind::String => {
                    regions.extend(Quoted::of(text, token.span).fields(text))
                }
                _ => {}
            }
        }
    }
    binders
}

/// The tokens after `index`, up to one of `stops` at its depth or the end of its bracket.
fn until<'t, 'a>(tokens: &'t [Token<'a>], index: usize, stops: &[&str]) -> &'t [Token<'a>] {
    let Some([first, rest @ ..]) = tokens.get(index..) else {
        return &[];
    };
    let stops = |token: &Token<'_>| {
        token.depth < first.depth || token.depth == first.depth && stops.contains(&token.text)
    };
    &rest[..rest.iter().position(stops).unwrap_or(rest.len())]
}

fn comprehension(tokens: &[Token<'_>], index: usize) -> Option<Binder> {
    let opener = tokens[..index].iter().rfind(|token| token.depth < tokens[index].depth)?;
    let target = until(tokens, index, &["in"]);
    let iterable = until(tokens, index + target.len() + 1, &["for", "if", "async"]);
    let is_async = tokens[..index].last()?.text == "async";
    Some(Binder {
        reach: opener.span.to(extent(until(tokens, index, &[]))?),
        kind: BinderKind::Loop {
            target: Part::of(target)?,
            iterable: Part::of(iterable)?,
            is_async,
        },
    })
}

fn lambda(tokens: &[Token<'_>], index: usize) -> Option<Binder> {
    let parameters = until(tokens, index, &[":"]);
    let body = until(tokens, index + parameters.len() + 1, &[",", "for"]);
    let reach = tokens[index].span.to(extent(body)?);
    Some(Binder { reach, kind: BinderKind::Lambda(Parameter::read_list(parameters)) })
}

fn walrus(tokens: &[Token<'_>], index: usize) -> Option<Binder> {
    let name = tokens[..index].last()?.span;
    let value = Part::of(until(tokens, index, &[",", "for", ":"]))?;
    Some(Binder { reach: extent(tokens)?, kind: BinderKind::Walrus { name, value } })
}
