//! The value under one key of a plain dictionary: `options["session"]`, `kwargs.pop("user")`.

use super::{Definition, File, Inference, Site, Type, last_name};
use crate::card::ParameterKind;
use crate::limits::Limit;
use crate::python::syntax::{Display, Expr, Literal, Node, Parts, StatementKind};

const MAX_ORIGINS: Limit = Limit::new(8, "places that one key of a dictionary is set in");

/// An expression, with the file that it stands in.
type Written<'a> = (File<'a>, &'a Expr);

impl<'a> Inference<'a> {
    /// `found`, or a closer type where the expression reads a key that the code is seen to set.
    pub(super) fn by_key(&self, file: File<'a>, read: &'a Expr, found: Type<'a>) -> Type<'a> {
        let Some((holder, key, default)) = key_read(file, read).filter(|_| !file.is_stub) else {
            return found;
        };
        let is_vague = |value: Type<'a>| match value {
            Type::Instance(own) if own.class.is("builtins", "dict") => {
                !matches!(own.arguments.get(1), Some(Type::Instance(_)))
            }
            other => !other.is_informative(),
        };
        let values = match self.infer(file, holder) {
            held if held.members().all(is_vague) => self.values_under(file, holder, key),
            Type::Instance(own) if own.class.is("builtins", "dict") => {
                Vec::from_iter(stored_before(file, holder, key).map(|value| (file, value)))
            }
            _ => return found,
        };
        let types = |values: Vec<Written<'a>>| {
            self.union(values.into_iter().map(|(file, value)| self.infer(file, value)))
        };
        match self.widen(types(values)) {
            keyed if keyed.is_informative() => self.union([
                keyed,
                self.widen(types(default.map(|own| (file, own)).into_iter().collect())),
            ]),
            _ => found,
        }
    }

    /// The expressions that the code puts under a key of the dictionary `holder`.
    fn values_under(&self, file: File<'a>, holder: &'a Expr, key: &'a str) -> Vec<Written<'a>> {
        self.step(|| match &holder.node {
            Node::Display { kind: Display::Dict, items } => {
                let value = items.iter().rev().find_map(|item| match item.as_items() {
                    [own, value] if string_of(file, own) == Some(key) => Some((file, value)),
                    _ => None,
                });
                value.into_iter().collect()
            }
            Node::Call { callee, arguments } if file.slice(callee.span) == "dict" => {
                let own =
                    arguments.iter().filter(|own| own.name.is_some_and(|it| file.slice(it) == key));
                own.map(|own| (file, &own.value)).collect()
            }
            _ => {
                let stored = stored_before(file, holder, key).map(|value| vec![(file, value)]);
                stored.unwrap_or_else(|| {
                    self.with_hop_limit(|| self.values_at_origin(file, holder, key))
                })
            }
        })
        .unwrap_or_default()
    }

    /// The same, in the places that the dictionary itself comes from.
    fn values_at_origin(&self, file: File<'a>, holder: &'a Expr, key: &'a str) -> Vec<Written<'a>> {
        let within = |origins: Vec<Written<'a>>| -> Vec<_> {
            let origins = MAX_ORIGINS.take(origins);
            origins.flat_map(|(file, origin)| self.values_under(file, origin, key)).collect()
        };
        if let Some((outer, outer_key, _)) = key_read(file, holder) {
            return within(self.values_under(file, outer, outer_key));
        }
        let definitions = match &holder.node {
            Node::Name => self.lookup(file, holder.span).definitions,
            Node::Attribute { value, name } => {
                let members = self.written_members(self.infer(file, value), file.slice(*name));
                members.iter().flat_map(|member| member.definitions).copied().collect()
            }
            Node::Call { callee, .. } => {
                return match (&callee.node, self.infer(file, callee)) {
                    (Node::Attribute { value, .. }, _) if last_name(file, callee) == "copy" => {
                        within(vec![(file, value)])
                    }
                    (_, Type::Function(bound)) => within(returned_values(bound.site)),
                    _ => Vec::new(),
                };
            }
            _ => Vec::new(),
        };
        let values = definitions.into_iter().flat_map(|definition| match definition {
            Definition::Variable(site, _) | Definition::Attribute(site, _) => {
                within(site.assigned_value().map(|value| (site.file, value)).into_iter().collect())
            }
            Definition::Parameter(function, index) => {
                let parameter = &function.parameters()[index];
                let keyword = (parameter.kind == ParameterKind::Keywords).then_some(key);
                let arguments =
                    MAX_ORIGINS.take(self.passed_arguments(function, parameter, keyword));
                let written = arguments.filter_map(|argument| argument.expression()).collect();
                if keyword.is_some() { written } else { within(written) }
            }
            _ => Vec::new(),
        });
        MAX_ORIGINS.take(values).collect()
    }
}

/// The dictionary, the key and the default of `holder["key"]`, `holder.get("key", default)` or `pop`.
fn key_read<'a>(file: File<'a>, read: &'a Expr) -> Option<(&'a Expr, &'a str, Option<&'a Expr>)> {
    match &read.node {
        Node::Subscript { value, index } => Some((value, string_of(file, index)?, None)),
        Node::Call { callee, arguments } => match &callee.node {
            Node::Attribute { value, name } if matches!(file.slice(*name), "get" | "pop") => {
                let key = string_of(file, &arguments.first()?.value)?;
                Some((value, key, arguments.get(1).map(|default| &default.value)))
            }
            _ => None,
        },
        _ => None,
    }
}

fn string_of<'a>(file: File<'a>, expression: &Expr) -> Option<&'a str> {
    let is_string = expression.node == Node::Literal(Literal::Str);
    is_string.then(|| file.slice(expression.span).trim_matches(['"', '\'']))
}

/// What the same function last assigned to `holder["key"]`.
fn stored_before<'a>(file: File<'a>, holder: &Expr, key: &str) -> Option<&'a Expr> {
    let (tree, written) = (file.0.tree, file.slice(holder.span));
    let own = tree.statement_before(holder.span.start())?;
    let earlier = tree.in_scope(tree.scope_of(own)).take_while(|id| *id < own);
    let stores =
        earlier.filter(|id| tree.targets_text(*id).starts_with(written)).filter_map(|id| {
            let Parts::Assignment { targets, value: Some(value), .. } = tree.parts(id) else {
                return None;
            };
            let (target, own_key, _) = key_read(file, file.expression(targets.first()?))?;
            (file.slice(target.span) == written && own_key == key).then(|| file.expression(value))
        });
    stores.last()
}

fn returned_values(function: Site<'_>) -> Vec<Written<'_>> {
    let (file, tree) = (function.file, function.tree());
    let exits =
        tree.in_scope(Some(function.id)).filter(|id| tree.kind(*id) == StatementKind::Return);
    exits.filter_map(|id| Some((file, file.expression(tree.parts(id).values().pop()?)))).collect()
}
