//! What decorators make of a function, and which definitions are its overloads.

use super::types::Bound;
use super::{Arg, Class, Definition, File, Inference, Site, Type, last_name};
use crate::python::names::TRANSPARENT_DECORATORS;
use crate::python::syntax::{Expr, Node, StatementKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Function,
    Method,
    ClassMethod,
    StaticMethod,
    Property,
}

impl<'a> Inference<'a> {
    pub fn role(&self, function: Site<'a>) -> Role {
        if function.owner().is_none() {
            return Role::Function;
        }
        let by_decorator =
            function.decorators().find_map(|decorator| match last_name(function.file, decorator) {
                "staticmethod" => Some(Role::StaticMethod),
                "classmethod" => Some(Role::ClassMethod),
                "setter" | "deleter" | "getter" => Some(Role::Property),
                name if name.to_ascii_lowercase().ends_with("property") => Some(Role::Property),
                name if TRANSPARENT_DECORATORS.contains(&name) => None,
                _ => (function.parameters().len() == 1
                    && self.is_getter_class(function.file, decorator))
                .then_some(Role::Property),
            });
        match function.name() {
            "__new__" | "__class_getitem__" | "__init_subclass__" => Role::ClassMethod,
            _ => by_decorator.unwrap_or(Role::Method),
        }
    }

    /// The definitions that a call chooses between: the overloads, a property's getter, or else
    /// the function alone.
    pub fn overloads(&self, function: Site<'a>) -> Vec<Site<'a>> {
        self.memoized_list(&self.memos().overloads, function, || self.find_overloads(function))
    }

    fn find_overloads(&self, function: Site<'a>) -> Vec<Site<'a>> {
        let is_accessor = |site: Site<'a>| {
            site.decorator("setter").or_else(|| site.decorator("deleter")).is_some()
        };
        let earlier = function.namesakes().rev().skip_while(|site| site.id >= function.id);
        let mut earlier = earlier.filter(|site| !self.is_dead(*site, Some(function.id)));
        if is_accessor(function) {
            return vec![earlier.find(|site| !is_accessor(*site)).unwrap_or(function)];
        }
        let is_overload = |site: &Site<'a>| site.decorator("overload").is_some();
        let mut overloads: Vec<_> = earlier.take_while(is_overload).collect();
        overloads.reverse();
        if is_overload(&function) {
            let later = function.namesakes().skip_while(|site| site.id < function.id);
            overloads.extend(
                later
                    .filter(|site| !self.is_dead(*site, Some(function.id)))
                    .take_while(is_overload),
            );
        }
        if !overloads.iter().all(|site| is_for_type_checkers(*site)) {
            overloads.retain(|site| !is_for_type_checkers(*site));
        }
        if overloads.is_empty() { vec![function] } else { overloads }
    }

    /// A function's type before its decorators.
    pub fn undecorated(&self, site: Site<'a>) -> Type<'a> {
        Type::Function(self.alloc(Bound { site, receiver: None, owner: None }))
    }

    /// A function's type after its decorators. One that declares nothing useful is taken to wrap.
    pub(super) fn decorated(&self, site: Site<'a>, function: Type<'a>) -> Type<'a> {
        let files = self.without_helper();
        site.opaque_decorators().fold(function, |inner, decorator| {
            match files.call_declared(files.declared_decorator(site.file, decorator), inner) {
                callable @ Type::Callable(returns)
                    if returns.is_informative() && *returns != files.call(inner, &[]) =>
                {
                    callable
                }
                instance @ Type::Instance(own)
                    if files.written_members(instance, "__get__").is_empty() =>
                {
                    // One that does not say what calling it gives most likely calls the function.
                    // That holds too where a factory, as in `@lru_cache()`, has left the result open.
                    let is_open = !own.arguments.iter().all(|argument| argument.is_known())
                        && !files.call(instance, &[]).is_known();
                    if files.is_declared(instance) && !is_open {
                        instance
                    } else {
                        files.union([inner, instance])
                    }
                }
                _ => inner,
            }
        })
    }

    /// The function or class that a call such as `property(getter)` is given.
    pub fn wrapped_by_call(&self, file: File<'a>, call: &'a Expr) -> Option<Type<'a>> {
        let Node::Call { arguments, .. } = &call.node else {
            return None;
        };
        let values = arguments.iter().filter(|argument| {
            matches!(argument.value.node, Node::Name | Node::Attribute { .. } | Node::Lambda(_))
        });
        let mut types = values.map(|argument| self.infer(file, &argument.value));
        types
            .find(|given| matches!(given, Type::Function(_) | Type::Callable(_) | Type::ClassOf(_)))
    }

    /// The same, where the call may be of a function that makes the descriptor.
    pub(super) fn wrapped_by_factory(&self, file: File<'a>, call: &'a Expr) -> Option<Type<'a>> {
        let Node::Call { callee, .. } = &call.node else {
            return None;
        };
        self.wrapped_by_call(file, call).or_else(|| {
            let Type::Function(Bound { site, .. }) = self.infer(file, callee) else {
                return None;
            };
            let last = site.file.site(site.tree().children(Some(site.id)).last()?);
            let made =
                last.parts().values().pop().filter(|_| last.kind() == StatementKind::Return)?;
            self.wrapped_by_call(site.file, site.file.expression(made))
        })
    }

    fn declared_decorator(&self, file: File<'a>, decorator: &'a Expr) -> Type<'a> {
        match &decorator.node {
            Node::Call { callee, .. } if !self.is_declared(self.infer(file, callee)) => {
                Type::Unknown
            }
            _ => self.infer(file, decorator),
        }
    }

    fn call_declared(&self, decorator: Type<'a>, function: Type<'a>) -> Type<'a> {
        if self.is_declared(decorator) {
            self.call(decorator, &[Arg::typed(function)])
        } else {
            Type::Unknown
        }
    }

    /// Whether a decorator is a class of descriptors that cannot be called.
    fn is_getter_class(&self, file: File<'a>, decorator: &'a Expr) -> bool {
        let named = self.without_helper().named(file, decorator);
        let class = match named {
            Some(Definition::Class(site)) => Class::Source(site).instance(),
            Some(alias @ Definition::Variable(site, _)) if site.kind() == StatementKind::Simple => {
                self.unapplied(alias)
            }
            _ => return false,
        };
        !self.written_members(class, "__get__").is_empty()
            && self.written_members(class, "__call__").is_empty()
    }

    /// Whether a callable says what it returns.
    fn is_declared(&self, callable: Type<'a>) -> bool {
        let annotates =
            |site: Site<'a>| site.function().is_some_and(|function| function.returns.is_some());
        match callable {
            Type::Function(bound) => annotates(bound.site),
            Type::Instance(_) => self
                .written_members(callable, "__call__")
                .iter()
                .all(|call| call.definitions.iter().filter_map(|own| own.site()).any(annotates)),
            other => other.is_known(),
        }
    }
}

/// Whether an overload only repeats the one for `str`, or catches arguments of unknown type.
fn is_for_type_checkers(overload: Site<'_>) -> bool {
    let header = overload.code();
    overload.file.is_stub && header.contains("LiteralString")
        || header.rsplit_once("->").is_some_and(|(parameters, _)| parameters.contains("[Never]"))
}
