//! The headers of functions and classes.

use super::tokens::{bracketed, split, split_once};
use super::{Part, Span, Token, TokenKind};
use crate::card::ParameterKind;

#[derive(Debug, Default)]
pub struct Function {
    pub is_async: bool,
    pub type_parameters: Vec<TypeParameter>,
    pub parameters: Vec<Parameter>,
    pub returns: Option<Part>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Span,
    pub kind: ParameterKind,
    pub annotation: Option<Part>,
    pub default: Option<Part>,
}

#[derive(Debug)]
pub struct TypeParameter {
    pub name: Span,
    pub bound: Option<Part>,
    pub default: Option<Part>,
    pub is_variadic: bool,
}

#[derive(Debug, Default)]
pub struct ClassHeader {
    pub type_parameters: Vec<TypeParameter>,
    pub bases: Vec<Part>,
    pub keywords: Vec<(Span, Part)>,
}

impl Function {
    /// Reads the tokens after the function's name.
    pub(super) fn read(tokens: &[Token<'_>], is_async: bool) -> Self {
        let (type_parameters, tokens) = TypeParameter::read_list(tokens);
        let (inside, after) = bracketed(tokens, "(").unwrap_or_default();
        let returns = split_once(after, "->").1.and_then(Part::of);
        Self { is_async, type_parameters, parameters: Parameter::read_list(inside), returns }
    }
}

impl Parameter {
    pub(super) fn read_list(tokens: &[Token<'_>]) -> Vec<Self> {
        let mut parameters: Vec<Self> = Vec::new();
        let mut plain = ParameterKind::Ordinary;
        for item in split(tokens, ",") {
            let (kind, item) = match item.first().map(|first| first.text) {
                Some("/") => {
                    parameters
                        .iter_mut()
                        .for_each(|earlier| earlier.kind = ParameterKind::PositionalOnly);
                    continue;
                }
                Some("*") => {
                    plain = ParameterKind::KeywordOnly;
                    (ParameterKind::Variadic, &item[1..])
                }
                Some("**") => (ParameterKind::Keywords, &item[1..]),
                _ => (plain, item),
            };
            if let Some((name, annotation, default)) = name_annotation_default(item) {
                parameters.push(Self { name, kind, annotation, default });
            }
        }
        parameters
    }
}

impl TypeParameter {
    /// Reads a leading `[…]`, and returns the tokens after it.
    pub(super) fn read_list<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<Self>, &'t [Token<'a>]) {
        let (inside, after) = bracketed(tokens, "[").unwrap_or((&[], tokens));
        let list = split(inside, ",").filter_map(|item| {
            let stars = usize::from(item.first()?.kind == TokenKind::Operator);
            let (name, bound, default) = name_annotation_default(&item[stars..])?;
            Some(Self { name, bound, default, is_variadic: item.first()?.text == "*" })
        });
        (list.collect(), after)
    }
}

impl ClassHeader {
    /// Reads the tokens after the class's name.
    pub(super) fn read(tokens: &[Token<'_>]) -> Self {
        let (type_parameters, tokens) = TypeParameter::read_list(tokens);
        let mut header = Self { type_parameters, ..Self::default() };
        for item in split(bracketed(tokens, "(").unwrap_or_default().0, ",") {
            match split_once(item, "=") {
                ([name], Some(value)) => {
                    header.keywords.extend(Part::of(value).map(|value| (name.span, value)))
                }
                _ => header.bases.extend(Part::of(item)),
            }
        }
        header
    }
}

fn name_annotation_default(item: &[Token<'_>]) -> Option<(Span, Option<Part>, Option<Part>)> {
    let name = item.first().filter(|name| name.kind == TokenKind::Name)?;
    let (head, default) = split_once(item, "=");
    Some((name.span, split_once(head, ":").1.and_then(Part::of), default.and_then(Part::of)))
}
