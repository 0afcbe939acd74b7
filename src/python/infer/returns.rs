//! What a function returns: declared, or else documented, inherited or read from its body.

use super::{Definition, Inference, Instance, Question, Site, Type};
use crate::limits::Limit;
use crate::python::syntax::{Expr, Node, StatementKind};

const MAX_EXITS: Limit = Limit::new(200, "`return` or `yield` statements of one function");

impl<'a> Inference<'a> {
    /// The type of a call's result, with the function's type variables left open.
    pub fn return_type(&self, site: Site<'a>) -> Type<'a> {
        self.memoized(&self.memos().types, Question::Returns(site), || {
            let Some(function) = site.function() else {
                return Type::Unknown;
            };
            let declared = function.returns.as_ref().map_or(Type::Unknown, |returns| {
                self.annotation(site.file, site.file.expression(returns))
            });
            let needs_body = !site.file.is_stub && (function.is_async || !declared.is_known());
            let yields = if needs_body { yields(site) } else { Vec::new() };
            let returned = match declared {
                Type::Unknown if site.file.is_stub => Type::Unknown,
                Type::Unknown if !yields.is_empty() => {
                    self.generator_type(site, &yields, function.is_async)
                }
                Type::Unknown => self.undeclared_return_type(site),
                declared => declared,
            };
            let is_async_generator = || {
                self.as_instance(returned)
                    .is_some_and(|own| self.inherits(own.class, "typing", "AsyncIterator"))
            };
            match function.is_async
                && yields.is_empty()
                && !(site.file.is_stub && is_async_generator())
            {
                true => self.instance_of(
                    "typing",
                    "Coroutine",
                    &[Type::Unknown, Type::Unknown, returned],
                ),
                false => returned,
            }
        })
    }

    /// What a framework gets from a function that provides a value, as a fixture does: the result,
    /// awaited if need be, or what is yielded.
    pub fn provided_value(&self, function: Site<'a>) -> Type<'a> {
        let result = self.return_type(function);
        let is_async = function.function().is_some_and(|own| own.is_async);
        let is_iterator = ["Iterable", "AsyncIterable"]
            .iter()
            .any(|class| self.is_instance_of(result, "typing", class));
        let value = match (yields(function).is_empty(), result) {
            (false, _) if is_iterator => self.iterate(result, is_async),
            (true, Type::Instance(Instance { arguments: [.., awaited], .. })) if is_async => {
                *awaited
            }
            _ => result,
        };
        // One that returns a parameter hands on what the framework gave it.
        self.map_union(value, |member| match member {
            Type::Variable(passed) if passed.site == function => {
                let mut names =
                    function.parameters().iter().map(|own| function.file.slice(own.name));
                let index = names.position(|name| name == passed.name);
                self.union(
                    index.map(|index| self.definition_type(Definition::Parameter(function, index))),
                )
            }
            other => other,
        })
    }

    fn undeclared_return_type(&self, site: Site<'a>) -> Type<'a> {
        let tree = site.tree();
        let exits =
            tree.in_scope(Some(site.id)).filter(|&id| tree.kind(id) == StatementKind::Return);
        let values: Vec<_> = MAX_EXITS
            .take(exits.filter_map(|id| tree.parts(id).values().pop()))
            .map(|value| tree.expression(value))
            .collect();
        let from_body = || {
            self.with_hop_limit(|| {
                self.widen(self.union(values.iter().map(|value| self.returned(site, value))))
            })
        };
        let inherited =
            || self.overridden(site).map_or(Type::Unknown, |base| self.return_type(base));
        // `return self` is more exact than any docstring, and costs nothing to see.
        if !values.is_empty() && values.iter().all(|value| site.file.slice(value.span) == "self") {
            return from_body();
        }
        let in_stub =
            self.declaration_in_stub(site).map_or(Type::Unknown, |stub| self.return_type(stub));
        let own = in_stub.or_else(|| self.documented_return_type(site)).or_else(from_body);
        own.or_else(inherited).or_else(|| match values.is_empty() {
            true => self.returned_by_overrides(site),
            false => Type::Unknown,
        })
    }

    fn returned(&self, function: Site<'a>, value: &'a Expr) -> Type<'a> {
        let file = function.file;
        let definitions = if value.node == Node::Name {
            self.lookup(file, value.span).definitions
        } else {
            Vec::new()
        };
        match definitions[..] {
            [Definition::Parameter(owner, index)]
                if owner == function
                    && (index > 0 || function.owner().is_none())
                    && function.parameters()[index].annotation.is_none() =>
            {
                self.passed_through(function, &function.parameters()[index])
            }
            _ => self.infer(file, value),
        }
    }

    fn generator_type(&self, site: Site<'a>, yields: &[&'a Expr], is_async: bool) -> Type<'a> {
        let item = |exit: &&'a Expr| match &exit.node {
            Node::Yield(Some(value)) => self.infer(site.file, value),
            Node::YieldFrom(iterable) => self.iterate(self.infer(site.file, iterable), false),
            _ => Type::None,
        };
        let item = self.with_hop_limit(|| self.widen(self.union(yields.iter().map(item))));
        self.instance_of("typing", if is_async { "AsyncGenerator" } else { "Generator" }, &[item])
    }
}

fn yields(function: Site<'_>) -> Vec<&Expr> {
    let file = function.file;
    let statements = function.tree().in_scope(Some(function.id)).map(|id| file.site(id));
    let candidates = statements
        .filter(|site| site.kind() == StatementKind::Simple && site.code().contains("yield"));
    let values =
        candidates.flat_map(|site| site.parts().values()).map(|part| file.expression(part));
    let yields = values.filter(|value| matches!(value.node, Node::Yield(_) | Node::YieldFrom(_)));
    MAX_EXITS.take(yields).collect()
}
