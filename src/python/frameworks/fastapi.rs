//! What FastAPI passes to a function: its dependencies, and a middleware's or handler's arguments.

use super::Framework;
use super::source::Call;
use crate::card::Card;
use crate::python::describe::Describer;
use crate::python::infer::{Definition, Inference, Site, Type};
use crate::python::semantics::Symbol;
use crate::python::syntax::Node;

pub struct FastApi;

impl Framework for FastApi {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        let Some(dependency) = dependency(resolver, function, index) else {
            return handler_parameter(resolver, function, index);
        };
        // With a class, or with no result, the default's own type would be wrong too.
        Some(resolver.map_union(dependency, |provider| match provider {
            Type::ClassOf(made) => *made,
            _ => provider_function(resolver, provider).map_or_else(
                || resolver.call(provider, &[]),
                |function| resolver.provided_value(function),
            ),
        }))
    }

    /// A parameter with no text of its own has the summary of its dependency.
    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let resolver = describer.semantics.inference();
        if let Definition::Parameter(function, index) = symbol.definition
            && card.docs.body.is_empty()
            && let Some(provider) = dependency(resolver, function, index)
            && let Some(provider) = provider_function(resolver, provider)
        {
            let own = describer.written_card(&Symbol::of(resolver, Definition::Function(provider)));
            card.docs.body.extend(own.docs.body.into_iter().take(1));
            describer.add_paragraphs(&format!("Given by the dependency ``{}``.", own.name), card);
        }
    }
}

/// The callable in a parameter's `Depends(…)`: its default, or inside `Annotated` or an alias of it.
fn dependency<'a>(resolver: &Inference<'a>, function: Site<'a>, index: usize) -> Option<Type<'a>> {
    let (file, parameter) = (function.file, &function.parameters()[index]);
    let in_annotation = || {
        let written = file.expression(parameter.annotation.as_ref()?);
        let (file, annotated) = match written.node {
            Node::Subscript { .. } => (file, written),
            _ => {
                let alias = resolver.without_helper().named(file, written)?.site()?;
                (alias.file, alias.assigned_value()?)
            }
        };
        let Node::Subscript { index, .. } = &annotated.node else {
            return None;
        };
        index.as_items().iter().rev().find_map(|item| Call::of(file, item).filter(is_depends))
    };
    let as_default =
        parameter.default.as_ref().and_then(|own| Call::of(file, file.expression(own)));
    let call = as_default.filter(is_depends).or_else(in_annotation)?;
    let provider = call.first("dependency")?;
    // A cache around the function gives what the function gives.
    Some(match resolver.named(call.file, provider) {
        Some(Definition::Function(site)) => resolver.undecorated(site),
        _ => resolver.infer(call.file, provider),
    })
}

fn is_depends(call: &Call<'_>) -> bool {
    matches!(call.name(), "Depends" | "Security")
}

fn provider_function<'a>(resolver: &Inference<'a>, provider: Type<'a>) -> Option<Site<'a>> {
    match provider {
        Type::Function(bound) => Some(bound.site),
        Type::Instance(_) => {
            resolver.members(provider, "__call__").first()?.definitions.first()?.site()
        }
        _ => None,
    }
}

/// A parameter of a function with `@app.middleware(…)` or `@app.exception_handler(…)`.
fn handler_parameter<'a>(
    resolver: &Inference<'a>,
    function: Site<'a>,
    index: usize,
) -> Option<Type<'a>> {
    let mut calls =
        function.decorators().filter_map(|decorator| Call::of(function.file, decorator));
    let call = calls.find(|call| matches!(call.name(), "middleware" | "exception_handler"))?;
    let app = resolver.infer(call.file, call.callee.children().first()?);
    resolver.is_instance_of(app, "starlette.applications", "Starlette").then_some(())?;
    match (index, call.name()) {
        (0, _) => Some(resolver.instance_of("starlette.requests", "Request", &[])),
        (1, "middleware") => {
            let response = resolver.instance_of("starlette.responses", "Response", &[]);
            Some(resolver.returning(resolver.instance_of("typing", "Awaitable", &[response])))
        }
        (1, _) => Some(resolver.instances(resolver.infer(call.file, call.positional().next()?))),
        _ => None,
    }
}
