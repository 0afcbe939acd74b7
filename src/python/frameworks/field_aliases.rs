//! Generated constructors that take a field under another name, as pydantic's and attrs' do.

use super::Framework;
use super::source::Call;
use crate::card::Card;
use crate::python::describe::Describer;
use crate::python::infer::{Class, Definition, Inference, Site};
use crate::python::semantics::Symbol;
use crate::python::syntax::Node;

pub struct FieldAliases;

impl Framework for FieldAliases {
    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let resolver = describer.semantics.inference();
        let Definition::Class(class) = symbol.definition else {
            return;
        };
        let Some(fields) = resolver.fields(Class::Source(class)) else {
            return;
        };
        let call = symbol.call.and_then(|(file, span)| Call::of(file, resolver.parse(file, span)));
        let generator = setting(resolver, class, "alias_generator");
        let takes_names = ["populate_by_name", "validate_by_name"]
            .iter()
            .any(|name| setting(resolver, class, name) == Some("True"));
        for field in fields {
            let name = field.name();
            let is_given_by_name =
                takes_names && call.is_some_and(|call| call.keyword(name).is_some());
            let Some(alias) = alias(resolver, field, generator).filter(|_| !is_given_by_name)
            else {
                continue;
            };
            let parameters = card.signatures.iter_mut().flat_map(|own| &mut own.parameters);
            let entries = card.docs.parameters.iter_mut().map(|entry| &mut entry.name);
            for own in parameters.map(|own| &mut own.name).chain(entries).filter(|own| *own == name)
            {
                own.clone_from(&alias);
            }
        }
    }
}

fn alias<'a>(
    resolver: &Inference<'a>,
    field: Definition<'a>,
    generator: Option<&str>,
) -> Option<String> {
    let (site, name) = (field.site()?, field.name());
    let attached = match site.annotation().map(|annotation| &annotation.node) {
        Some(Node::Subscript { index, .. }) => index.as_items(),
        _ => &[],
    };
    let calls = site
        .assigned_value()
        .into_iter()
        .chain(attached)
        .filter_map(|own| Call::of(site.file, own));
    let mut calls = calls.filter(|call| resolver.is_listed("field_functions", call.name()));
    let declared = calls.find_map(|call| {
        call.text(resolver, "validation_alias").or_else(|| call.text(resolver, "alias"))
    });
    let generated = || match generator?.rsplit('.').next()? {
        "to_pascal" => Some(pascal_case(name)),
        "to_camel" => {
            let (first, rest) = name.split_once('_')?;
            Some(format!("{first}{}", pascal_case(rest)))
        }
        _ => None,
    };
    let without_underscore = || {
        let public = name
            .strip_prefix('_')
            .filter(|_| site.owner().is_some_and(|own| is_attrs(resolver, own)))?;
        Some(public.to_owned())
    };
    declared.map(str::to_owned).or_else(generated).or_else(without_underscore)
}

fn is_attrs<'a>(resolver: &Inference<'a>, class: Site<'a>) -> bool {
    let decorators =
        class.decorators().filter_map(|own| resolver.named(class.file, own.callee())?.site());
    decorators
        .map(|own| own.file.module.top_level_name())
        .any(|package| matches!(package, "attr" | "attrs"))
}

/// The code that the nearest `model_config = ConfigDict(…)` gives a setting.
fn setting<'a>(resolver: &Inference<'a>, class: Site<'a>, name: &str) -> Option<&'a str> {
    let classes =
        resolver.mro(Class::Source(class)).ancestors.iter().filter_map(|own| own.class.site());
    let mut configs = classes.flat_map(|class| resolver.own_member(class, "model_config"));
    configs.find_map(|config| Call::assigned_by(config.site()?)?.code(name))
}

fn pascal_case(name: &str) -> String {
    let capitalized = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalized).collect()
}
