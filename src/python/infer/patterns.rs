//! Takes a value apart: the targets of unpacking, and the captures of `case` patterns.

use super::{Arg, File, Inference, Type};
use crate::python::names::{captures, has_target};
use crate::python::syntax::{Display, Expr, Node};

impl<'a> Inference<'a> {
    pub(super) fn unpack(
        &self,
        file: File<'a>,
        target: &Expr,
        value: Type<'a>,
        name: &str,
    ) -> Type<'a> {
        self.destructure(target, value, &|item| has_target(file, item, name), &|item, value| {
            self.unpack(file, item, value, name)
        })
    }

    /// Passes the item of a sequence target or pattern that `is_wanted` on to `then`.
    fn destructure<'e>(
        &self,
        target: &'e Expr,
        value: Type<'a>,
        is_wanted: &dyn Fn(&Expr) -> bool,
        then: &dyn Fn(&'e Expr, Type<'a>) -> Type<'a>,
    ) -> Type<'a> {
        let Node::Display { items, .. } = &target.node else {
            return value;
        };
        let Some(index) = items.iter().position(is_wanted) else {
            return Type::Unknown;
        };
        let star = items.iter().position(|item| matches!(item.node, Node::Starred(_)));
        match star {
            Some(star) if star == index => {
                self.collection(Display::List, self.iterate(value, false))
            }
            Some(star) if star < index => {
                then(&items[index], self.item_at(value, index as isize - items.len() as isize))
            }
            _ => then(&items[index], self.item_at(value, index as isize)),
        }
    }

    pub(super) fn captured(
        &self,
        file: File<'a>,
        pattern: &'a Expr,
        subject: Type<'a>,
        name: &str,
    ) -> Type<'a> {
        let is_wanted = |inner: &Expr| captures(file, inner, name);
        match &pattern.node {
            // `pattern as name`
            Node::Boolean { values, .. } => match values.iter().position(is_wanted) {
                Some(0) => self.captured(file, &values[0], subject, name),
                _ => self
                    .union(values.first().map(|inner| self.matched(file, inner)))
                    .or_else(|| subject),
            },
            Node::Binary { left, right, .. } => {
                self.union([left, right].map(|side| self.captured(file, side, subject, name)))
            }
            Node::Call { arguments, .. } => {
                let instance = self.matched(file, pattern);
                let Some(index) = arguments.iter().position(|argument| is_wanted(&argument.value))
                else {
                    return Type::Unknown;
                };
                let by_position =
                    || Some(self.fields(self.as_instance(instance)?.class)?.get(index)?.name());
                let field = arguments[index].name.map(|name| file.slice(name)).or_else(by_position);
                self.captured(
                    file,
                    &arguments[index].value,
                    field.map_or(instance, |field| self.attribute_type(instance, field)),
                    name,
                )
            }
            Node::Display { kind: Display::Dict, items } => {
                match items.iter().find(|item| is_wanted(item)).map(Expr::as_items) {
                    Some([key, inner]) => self.captured(
                        file,
                        inner,
                        self.subscript(subject, Arg::written(file, key)),
                        name,
                    ),
                    _ => self.builtin_instance("dict"),
                }
            }
            _ => self.destructure(pattern, subject, &is_wanted, &|inner, value| {
                self.captured(file, inner, value, name)
            }),
        }
    }

    /// The type of what a pattern matches, where the pattern alone tells.
    pub(super) fn matched(&self, file: File<'a>, pattern: &'a Expr) -> Type<'a> {
        match &pattern.node {
            Node::Call { callee, .. } => self.instances(self.infer(file, callee)),
            Node::Literal(_) | Node::Attribute { .. } => self.infer(file, pattern),
            Node::Binary { left, right, .. } => {
                self.union([left, right].map(|side| self.matched(file, side)))
            }
            Node::Boolean { values, .. } => {
                self.union(values.first().map(|inner| self.matched(file, inner)))
            }
            _ => Type::Unknown,
        }
    }
}
