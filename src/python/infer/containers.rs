//! The items of a container that starts empty, from what the code later puts into it.

use super::{File, Inference, Instance, Site, Type};
use crate::limits::Limit;
use crate::python::syntax::{Expr, Node, Parts};

const MAX_SEARCHED: Limit =
    Limit::new(20_000, "statements searched for what fills an empty list or dictionary");

impl<'a> Inference<'a> {
    /// `empty`, which `site` assigns to `name`, with the type of what its scope puts into it.
    pub(super) fn filled_later(&self, site: Site<'a>, name: &str, empty: Type<'a>) -> Type<'a> {
        let Type::Instance(instance) = empty else {
            return empty;
        };
        let is_standard = instance.class.site().is_some_and(|class| {
            matches!(
                class.file.module.name(),
                "builtins" | "collections" | "queue" | "asyncio.queues" | "weakref"
            )
        });
        let is_empty = match site
            .tree()
            .parts(site.id)
            .values()
            .pop()
            .map(|own| &site.file.expression(own).node)
        {
            Some(Node::Display { items, .. }) => items.is_empty(),
            Some(Node::Call { arguments, .. }) => {
                arguments.is_empty() || instance.class.name() == "defaultdict"
            }
            _ => false,
        };
        if !is_standard || !is_empty {
            return empty;
        }
        let file = site.file;
        let is_attribute = name.contains('.');
        let block = if is_attribute { site.enclosing_class() } else { site.scope() };
        let others = site.tree().descendants(block.map(|block| block.id));
        let others = MAX_SEARCHED.take(others.filter(|&id| is_attribute || id > site.id));
        let uses = others.map(|id| file.site(id)).filter(|other| {
            let mut mentions = other.code().split(name).skip(1);
            mentions.any(|rest| rest.starts_with(['.', '[']))
        });
        let count = self.mro(instance.class).parameters.len();
        let mut added = uses.filter_map(|other| self.added_by(other, name, instance));
        let is_telling = |items: &Vec<Type<'a>>| {
            items.len() == count && items.last().is_some_and(|item| item.is_informative())
        };
        self.with_hop_limit(|| added.find(is_telling)).map_or(empty, |items| {
            let arguments = self.alloc_slice(items.into_iter().map(|item| self.widen(item)));
            Type::Instance(Instance { arguments, ..instance })
        })
    }

    /// The item, or the key and the value, that a statement puts into the container `name`.
    fn added_by(
        &self,
        site: Site<'a>,
        name: &str,
        container: Instance<'a>,
    ) -> Option<Vec<Type<'a>>> {
        let file = site.file;
        let infer = |value: &'a Expr| self.infer(file, value);
        let (callee, arguments) = match site.parts() {
            Parts::Assignment { targets, value: Some(value), .. } => {
                let key =
                    targets.iter().find_map(|own| key_in(file, file.expression(own), name))?;
                return Some(vec![infer(key), infer(file.expression(value))]);
            }
            Parts::Value(value) => match &file.expression(value).node {
                Node::Call { callee, arguments } => (callee, arguments),
                Node::Await(value) => match &value.node {
                    Node::Call { callee, arguments } => (callee, arguments),
                    _ => return None,
                },
                _ => return None,
            },
            _ => return None,
        };
        let Node::Attribute { value: holder, name: method } = &callee.node else {
            return None;
        };
        let item = || match (file.slice(*method), &arguments[..]) {
            ("append" | "appendleft" | "add" | "put" | "put_nowait", [item])
            | ("insert", [_, item]) => Some(infer(&item.value)),
            ("extend" | "update", [items]) => Some(self.iterate(infer(&items.value), false)),
            _ => None,
        };
        if file.slice(holder.span) == name {
            return match (file.slice(*method), &arguments[..]) {
                ("setdefault", [key, value]) => Some(vec![infer(&key.value), infer(&value.value)]),
                _ => Some(vec![item()?]),
            };
        }
        // `groups.setdefault(key, []).append(item)`, or `groups[key].append(item)` on a `defaultdict`.
        let (key, inner) = match defaulted_key_in(file, holder, name) {
            Some((key, default)) => (key, infer(default)),
            None => (key_in(file, holder, name)?, *container.arguments.get(1)?),
        };
        let inner = self.as_instance(inner)?;
        let item = item().filter(|item| item.is_informative())?;
        let arguments = self.alloc_slice([self.widen(item)]);
        Some(vec![infer(key), Type::Instance(Instance { arguments, ..inner })])
    }
}

/// The `key` of `name[key]`.
fn key_in<'a>(file: File<'a>, expression: &'a Expr, name: &str) -> Option<&'a Expr> {
    match &expression.node {
        Node::Subscript { value, index } if file.slice(value.span) == name => Some(index),
        _ => None,
    }
}

/// The `key` and the `default` of `name.setdefault(key, default)`.
fn defaulted_key_in<'a>(
    file: File<'a>,
    expression: &'a Expr,
    name: &str,
) -> Option<(&'a Expr, &'a Expr)> {
    let Node::Call { callee, arguments } = &expression.node else { return None };
    let [key, default] = &arguments[..] else { return None };
    (file.slice(callee.span).strip_suffix(".setdefault") == Some(name))
        .then_some((&key.value, &default.value))
}
