//! Pairs a call's arguments with a function's parameters.

use super::{File, Inference, Type};
use crate::card::ParameterKind;
use crate::python::syntax::{Argument, Expr, Node, Parameter};

/// An argument, whose type is worked out only if it is needed.
#[derive(Clone, Copy)]
pub struct Arg<'a> {
    pub name: Option<&'a str>,
    value: Value<'a>,
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Written(File<'a>, &'a Expr),
    Typed(Type<'a>),
}

/// Which argument fills which parameter.
pub(super) struct Pairing<'a> {
    pub pairs: Vec<(&'a Parameter, Arg<'a>)>,
    /// Whether every argument has a parameter.
    pub takes_all: bool,
    /// How many parameters without a default have no argument.
    pub unfilled: usize,
}

impl<'a> Arg<'a> {
    pub fn typed(value: Type<'a>) -> Self {
        Self { name: None, value: Value::Typed(value) }
    }

    pub fn written(file: File<'a>, value: &'a Expr) -> Self {
        Self { name: None, value: Value::Written(file, value) }
    }

    pub fn list(file: File<'a>, arguments: &'a [Argument]) -> Vec<Self> {
        let each = |argument: &'a Argument| Self {
            name: argument.name.map(|name| file.slice(name)),
            ..Self::written(file, &argument.value)
        };
        arguments.iter().map(each).collect()
    }

    pub(super) fn named(self, name: Option<&'a str>) -> Self {
        Self { name, ..self }
    }

    /// The same argument, with a value of this type.
    pub(super) fn with_type(self, value: Type<'a>) -> Self {
        Self { value: Value::Typed(value), ..self }
    }

    pub(super) fn expression(self) -> Option<(File<'a>, &'a Expr)> {
        match self.value {
            Value::Written(file, value) => Some((file, value)),
            Value::Typed(_) => None,
        }
    }

    pub(super) fn is_unpacked(self) -> bool {
        matches!(self.value, Value::Written(_, Expr { node: Node::Starred(_), .. }))
    }
}

impl<'a> Inference<'a> {
    pub(super) fn argument_type(&self, argument: Arg<'a>) -> Type<'a> {
        match argument.value {
            Value::Written(file, Expr { node: Node::Starred(items), .. }) => {
                self.iterate(self.infer(file, items), false)
            }
            Value::Written(file, value) => self.infer(file, value),
            Value::Typed(known) => known,
        }
    }
}

pub(super) fn pair<'a>(
    file: File<'a>,
    parameters: &'a [Parameter],
    arguments: &[Arg<'a>],
) -> Pairing<'a> {
    use ParameterKind::*;
    let of_kind = |kind| parameters.iter().find(|parameter| parameter.kind == kind);
    let mut positions = parameters
        .iter()
        .take_while(|parameter| matches!(parameter.kind, PositionalOnly | Ordinary));
    let (mut pairs, mut takes_all, mut has_unpacked) = (Vec::new(), true, false);
    for &argument in arguments {
        has_unpacked |= argument.is_unpacked();
        let parameter = match argument.name {
            None if has_unpacked => {
                pairs.extend(
                    of_kind(Variadic)
                        .filter(|_| argument.is_unpacked())
                        .map(|rest| (rest, argument)),
                );
                continue;
            }
            None => positions.next().or_else(|| of_kind(Variadic)),
            Some(name) => {
                let mut named = parameters
                    .iter()
                    .filter(|parameter| matches!(parameter.kind, Ordinary | KeywordOnly));
                named
                    .find(|parameter| file.slice(parameter.name) == name)
                    .or_else(|| of_kind(Keywords))
            }
        };
        takes_all &= parameter.is_some();
        pairs.extend(parameter.map(|parameter| (parameter, argument)));
    }
    let is_filled = |parameter: &Parameter| {
        let is_optional =
            parameter.default.is_some() || matches!(parameter.kind, Variadic | Keywords);
        is_optional || pairs.iter().any(|(filled, _)| filled.name == parameter.name)
    };
    let unfilled = parameters.iter().filter(|own| !has_unpacked && !is_filled(own)).count();
    Pairing { unfilled, pairs, takes_all }
}
