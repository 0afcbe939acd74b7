//! The keys of a `TypedDict`, where one is looked up or written out.

use super::calls::Call;
use super::literal::Literal;
use super::names::member_symbol;
use super::surroundings::Surroundings;
use super::{Finding, Meaning, Question};
use crate::python::infer::{Class, Definition, Inference, Instance, Site, Type, last_name};
use crate::python::syntax::{Display, Expr, Node, Parts, StatementKind};

/// The key in `parcel["grams"]` and `"grams" in parcel`.
pub fn looked_up<'a>(
    question: Question<'_, 'a>,
    holder: &'a Expr,
    key: &Literal,
) -> Option<Finding<'a>> {
    let resolver = question.describer.semantics.inference().without_helper();
    item(question, resolver.infer(question.file, holder), key)
}

/// The key in `parcel.get("grams")`.
pub fn passed<'a>(
    question: Question<'_, 'a>,
    call: &Call<'_, 'a>,
    index: usize,
    key: &Literal,
) -> Option<Finding<'a>> {
    let Node::Attribute { value, name } = &call.callee.node else { return None };
    let takes_key = matches!(question.file.slice(*name), "get" | "pop" | "setdefault");
    (takes_key && index == 0).then(|| looked_up(question, value, key))?
}

/// A key of the dictionary that the path ends in.
pub fn written<'a>(
    question: Question<'_, 'a>,
    place: &Surroundings<'a>,
    key: &Literal,
) -> Option<Finding<'a>> {
    item(question, expected(question, place, &place.path)?, key)
}

fn item<'a>(question: Question<'_, 'a>, holder: Type<'a>, key: &Literal) -> Option<Finding<'a>> {
    let resolver = question.describer.semantics.inference().without_helper();
    let name = resolver.alloc_str(&key.value);
    let holders = holder.members().filter(|own| is_typed_dict(resolver, *own));
    let mut members = holders.flat_map(|holder| resolver.members(holder, name));
    // The methods of a dictionary are members too.
    let member = members.find(|own| {
        matches!(own.definitions, [Definition::Variable(..) | Definition::Generated(..), ..])
    })?;
    let symbol = member_symbol(resolver, member, name)?;
    let range = key.source_around(0..key.value.len(), question.offset);
    Some((range, Meaning::Symbol(Box::new(symbol))))
}

fn is_typed_dict<'a>(resolver: &Inference<'a>, value: Type<'a>) -> bool {
    let class = resolver.as_instance(value).map(|instance| instance.class);
    class.is_some_and(|class| resolver.inherits(class, "typing", "_TypedDict"))
}

/// The type that is declared for the expression at the end of `path`.
fn expected<'a>(
    question: Question<'_, 'a>,
    place: &Surroundings<'a>,
    path: &[&'a Expr],
) -> Option<Type<'a>> {
    let (file, resolver) =
        (question.file, question.describer.semantics.inference().without_helper());
    let [ref before @ .., outer, inner] = path[..] else {
        return declared_by_statement(resolver, place);
    };
    let around = &path[..path.len() - 1];
    let argument = |of: Type<'a>, index: usize| match of {
        Type::Tuple(items) => resolver.union(items.iter().copied()),
        Type::Instance(Instance { arguments, .. }) => {
            arguments.get(index).copied().unwrap_or_default()
        }
        _ => Type::Unknown,
    };
    match (&outer.node, before.last().map(|own| &own.node)) {
        (Node::Display { items, .. }, Some(Node::Display { kind: Display::Dict, .. })) => {
            let key = file.slice(items.first()?.span).trim_matches(['"', '\'']);
            Some(resolver.map_union(
                expected(question, place, before)?,
                |holder| match is_typed_dict(resolver, holder) {
                    true => resolver.attribute_type(holder, key),
                    false => argument(holder, 1),
                },
            ))
        }
        (Node::Display { .. } | Node::Comprehension { .. }, _) => {
            Some(resolver.map_union(expected(question, place, around)?, |own| argument(own, 0)))
        }
        (Node::Conditional { .. } | Node::Boolean { .. }, _) => expected(question, place, around),
        (Node::Call { callee, arguments }, _) => {
            let index = arguments.iter().position(|own| std::ptr::eq(&own.value, inner))?;
            match (&callee.node, last_name(file, callee)) {
                (_, "cast") => Some(resolver.annotation(file, &arguments[0].value)),
                (Node::Attribute { value, .. }, "append" | "insert") => {
                    Some(argument(resolver.infer(file, value), 0))
                }
                _ => parameter_type(resolver, &Call::new(question.describer, file, outer)?, index),
            }
        }
        _ => None,
    }
}

fn declared_by_statement<'a>(
    resolver: &Inference<'a>,
    place: &Surroundings<'a>,
) -> Option<Type<'a>> {
    let (site, file) = (place.site, place.site.file);
    if let Some(index) = place.defaulted() {
        return Some(resolver.definition_type(Definition::Parameter(site, index)));
    }
    place.is_statements_value().then_some(())?;
    let annotation = match site.parts() {
        Parts::Assignment { annotation: Some(annotation), .. } => annotation,
        Parts::Assignment { targets, .. } => {
            return Some(resolver.infer(file, file.expression(targets.first()?)));
        }
        _ if site.kind() == StatementKind::Return => site.scope()?.function()?.returns.as_ref()?,
        _ => return None,
    };
    Some(resolver.annotation(file, file.expression(annotation)))
}

fn parameter_type<'a>(
    resolver: &Inference<'a>,
    call: &Call<'_, 'a>,
    index: usize,
) -> Option<Type<'a>> {
    let symbol = call.symbol.as_ref().filter(|_| !call.is_uncertain())?;
    let name = || Some(resolver.alloc_str(call.parameter_name(index)?));
    let of_function = |function: Site<'a>| {
        let name = name()?;
        let overloads = resolver.overloads(function).into_iter().chain([function]);
        Some(resolver.union(overloads.filter_map(|site| {
            let parameter =
                site.parameters().iter().find(|own| site.file.slice(own.name) == name)?;
            Some(
                resolver
                    .annotation(site.file, site.file.expression(parameter.annotation.as_ref()?)),
            )
        })))
    };
    match symbol.definition {
        Definition::Function(function) => of_function(function),
        Definition::Class(site) => {
            let (class, instance) = (Class::Source(site), Class::Source(site).instance());
            if is_typed_dict(resolver, instance) && call.arguments[index].name.is_none() {
                Some(instance)
            } else if resolver.fields(class).is_some() {
                Some(resolver.attribute_type(instance, name()?))
            } else {
                of_function(resolver.constructor(resolver.as_instance(instance)?)?.site)
            }
        }
        _ => None,
    }
}
