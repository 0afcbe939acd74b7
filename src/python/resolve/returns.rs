//! What a function returns: declared, or else documented, inherited or read from its body.

use super::{Definition, Question, Resolver, Site, Type};
use crate::python::syntax::{Expr, Node, StatementKind};

/// How many `return` or `yield` statements are read.
const MAX_EXITS: usize = 8;

impl<'a> Resolver<'a> {
    /// The type of a call's result, with the function's type variables left open.
    pub fn return_type(&self, site: Site<'a>) -> Type<'a> {
        self.once(&self.types, Question::Returns(site), || {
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

    fn undeclared_return_type(&self, site: Site<'a>) -> Type<'a> {
        let tree = site.tree();
        let exits =
            tree.in_scope(Some(site.id)).filter(|&id| tree.kind(id) == StatementKind::Return);
        let values: Vec<_> = exits
            .filter_map(|id| tree.parts(id).values().pop())
            .take(MAX_EXITS)
            .map(|value| tree.expression(value))
            .collect();
        let from_body = || {
            self.detour(|| {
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
        in_stub.or_else(|| self.documented_return_type(site)).or_else(from_body).or_else(inherited)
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
        let item = self.detour(|| self.widen(self.union(yields.iter().map(item))));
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
    values
        .filter(|value| matches!(value.node, Node::Yield(_) | Node::YieldFrom(_)))
        .take(MAX_EXITS)
        .collect()
}
