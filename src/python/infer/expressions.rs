//! The types of expressions.

use super::{Arg, File, Inference, Instance, Question, Type};
use crate::limits::Limit;
use crate::python::syntax::{Comparison, Display, Expr, Literal, Node, Quoted};

const MAX_ITEMS: Limit =
    Limit::new(100, "items of a list, set, tuple or dictionary that is written out");

impl<'a> Inference<'a> {
    pub fn infer(&self, file: File<'a>, expression: &'a Expr) -> Type<'a> {
        self.memoized(&self.memos().types, Question::Value(expression), || {
            self.by_key(file, expression, self.infer_anew(file, expression)).bounded()
        })
    }

    fn infer_anew(&self, file: File<'a>, expression: &'a Expr) -> Type<'a> {
        let infer = |inner: &'a Expr| self.infer(file, inner);
        match &expression.node {
            Node::Name => {
                let lookup = self.lookup(file, expression.span);
                let bound = self.union(
                    lookup.definitions.iter().map(|definition| self.definition_type(*definition)),
                );
                let narrowed = self.narrow(file, expression, bound, lookup.latest);
                narrowed.or_else(|| self.guessed_type(file, expression))
            }
            Node::Attribute { value, name } => {
                let (assigned, latest) = self.assigned_attribute(file, expression);
                let found =
                    assigned.or_else(|| self.attribute_type(infer(value), file.slice(*name)));
                let found = found.or_else(|| {
                    let member = self.assigned_from_outside(file, infer(value), file.slice(*name));
                    member.map_or(Type::Unknown, |member| self.member_type(member))
                });
                self.narrow(file, expression, found, latest)
                    .or_else(|| self.guessed_type(file, expression))
            }
            Node::Literal(literal) => self.literal_type(file, expression, *literal),
            Node::Call { callee, arguments } => self.call_expression(file, callee, arguments),
            Node::Subscript { value, index } => match infer(value) {
                class @ Type::ClassOf(_) if self.inherits_enum(class) => self.instances(class),
                Type::ClassOf(_) => self.class_of(self.annotation(file, expression)),
                holder => self.narrow(
                    file,
                    expression,
                    self.subscript(holder, Arg::written(file, index)),
                    None,
                ),
            },
            Node::Slice(_) => self.builtin_instance("slice"),
            Node::Display { kind: Display::Tuple, items }
                if items.len() <= MAX_ITEMS.most && !items.iter().any(is_starred) =>
            {
                Type::Tuple(self.alloc_slice(items.iter().map(infer)))
            }
            Node::Display { kind, items } => {
                // An item of a tuple is taken by its place, so the others tell nothing of it.
                let is_table = *kind == Display::Tuple && items.len() > MAX_ITEMS.most;
                let items = MAX_ITEMS.take(items).map(|item| match (&item.node, kind) {
                    (Node::Starred(inner), Display::Dict) => {
                        self.iterate(self.call_method(infer(inner), "items", &[]), false)
                    }
                    (Node::Starred(inner), _) => self.iterate(infer(inner), false),
                    _ => infer(item),
                });
                match self.widen(self.union(items)) {
                    Type::Union(_) if is_table => self.collection(*kind, Type::Unknown),
                    item => self.collection(*kind, item),
                }
            }
            Node::Comprehension { kind, item, .. } => self.collection(*kind, infer(item)),
            Node::Lambda(body) => Type::Callable(self.alloc(infer(body))),
            Node::Binary { left, method, right } => {
                self.binary(infer(left), method, Arg::written(file, right))
            }
            Node::Unary { method, operand } => match infer(operand) {
                Type::Literal(class, _) if class.name() == "int" => {
                    Type::Literal(class, file.slice(expression.span))
                }
                other => self.call_method(other, self.special_name("", method), &[]),
            },
            Node::Compare { left, comparison: Comparison::Rich(method), right } => self
                .call_method(
                    infer(left),
                    self.special_name("", method),
                    &[Arg::written(file, right)],
                ),
            Node::Not(_) | Node::Compare { .. } => self.builtin_instance("bool"),
            Node::Boolean { is_and: true, values } => self.union(values.last().map(infer)),
            Node::Boolean { values, .. } => {
                let last = values.len().saturating_sub(1);
                self.union(values.iter().enumerate().map(|(index, value)| {
                    if index < last { self.without_none(infer(value)) } else { infer(value) }
                }))
            }
            Node::Conditional { then, otherwise, .. } => {
                self.union([infer(then), infer(otherwise)])
            }
            Node::Named { value, .. } => infer(value),
            Node::Await(value) => self.awaited(infer(value)),
            Node::Yield(_) | Node::YieldFrom(_) | Node::Starred(_) | Node::Invalid => Type::Unknown,
        }
    }

    pub(super) fn without_none(&self, optional: Type<'a>) -> Type<'a> {
        self.union(optional.members().filter(|member| *member != Type::None))
    }

    /// A list, set, tuple, generator or dictionary of items. A dictionary's are pairs.
    pub(super) fn collection(&self, kind: Display, item: Type<'a>) -> Type<'a> {
        let item = self.widen(item);
        match kind {
            Display::Tuple => self.instance_of("builtins", "tuple", &[item]),
            Display::List => self.instance_of("builtins", "list", &[item]),
            Display::Set => self.instance_of("builtins", "set", &[item]),
            Display::Generator => {
                self.instance_of("typing", "Generator", &[item, Type::None, Type::None])
            }
            Display::Dict => {
                self.instance_of("builtins", "dict", &[0, 1].map(|index| self.item_at(item, index)))
            }
        }
    }

    pub(super) fn literal_type(
        &self,
        file: File<'a>,
        expression: &Expr,
        literal: Literal,
    ) -> Type<'a> {
        let exact = |class, value| {
            self.class_named("builtins", class)
                .map_or(Type::Unknown, |class| Type::Literal(class, value))
        };
        match literal {
            Literal::None => Type::None,
            Literal::Ellipsis => self.instance_of("types", "EllipsisType", &[]),
            Literal::Bool => exact("bool", file.slice(expression.span)),
            Literal::Int => exact("int", file.slice(expression.span)),
            Literal::Str => {
                exact("str", file.slice(Quoted::of(file.tree.text(), expression.span).content))
            }
            Literal::Float => self.builtin_instance("float"),
            Literal::Complex => self.builtin_instance("complex"),
            Literal::Bytes => self.builtin_instance("bytes"),
            Literal::Formatted => self.builtin_instance("str"),
            Literal::Template => self.instance_of("string.templatelib", "Template", &[]),
        }
    }

    fn inherits_enum(&self, class: Type<'a>) -> bool {
        matches!(self.instances(class), Type::Instance(Instance { class, .. }) if self.inherits(class, "enum", "Enum"))
    }
}

fn is_starred(item: &Expr) -> bool {
    matches!(item.node, Node::Starred(_))
}
