//! Django: what models generate, their managers, and the project's settings.

mod apps;
mod fields;
mod managers;
mod manual;
mod parameters;
mod queries;
mod relations;
mod settings;

pub use {apps::model_named, fields::field_path};

use super::{Call, Framework};
use crate::card::Card;
use crate::python::describe::Describer;
use crate::python::infer::{Class, Definition, Inference, Instance, Member, Site, Type};
use crate::python::semantics::Symbol;

const PACKAGE: &str = "django";

pub struct Django;

impl Framework for Django {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        parameters::supplied(resolver, function, index)
    }

    fn member<'a>(
        &self,
        resolver: &Inference<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        if let Some(model) = model_of(resolver, receiver) {
            return fields::generated(resolver, model, receiver, name)
                .or_else(|| relations::reverse_accessor(resolver, model, receiver, name))
                .map(|generated| resolver.generated_member(generated));
        }
        if resolver.is_instance_of(receiver, "django.conf", "LazySettings") {
            return settings::setting(resolver, name);
        }
        managers::query_set_method(resolver, receiver, name)
    }

    fn member_type<'a>(
        &self,
        resolver: &Inference<'a>,
        member: Member<'a>,
        found: Type<'a>,
    ) -> Option<Type<'a>> {
        let definition = *member.definitions.last()?;
        if resolver.is_hint(definition) {
            return apps::with_own_user_model(resolver, found);
        }
        let Definition::Variable(site, _) = definition else {
            return None;
        };
        let model = model_of(resolver, member.receiver)?;
        let on_instance = !matches!(member.receiver, Type::ClassOf(_));
        managers::attached_to(resolver, found, model).or_else(|| {
            relations::Relation::at(resolver, site).filter(|_| on_instance)?.value(resolver, model)
        })
    }

    fn call_result<'a>(
        &self,
        resolver: &Inference<'a>,
        callee: Type<'a>,
        call: Call<'a>,
    ) -> Option<Type<'a>> {
        match callee {
            Type::Function(bound) if bound.site.is_hint() && bound.owner.is_none() => {
                apps::with_own_user_model(resolver, resolver.return_type(bound.site))
            }
            Type::Function(bound) if bound.site.is("django.apps.registry", "get_model") => {
                apps::requested_model(resolver, call)
            }
            _ => managers::call_result(resolver, callee, call),
        }
    }

    fn keyword_field<'a>(
        &self,
        resolver: &Inference<'a>,
        callee: &Symbol<'a>,
        keyword: &'a str,
    ) -> Option<Member<'a>> {
        let (file, call) = callee.call?;
        let model = queries::queried_model(resolver, Call::of(file, resolver.parse(file, call))?)?;
        field_path(resolver, model, keyword).pop()
    }

    fn amend_argument<'a>(
        &self,
        describer: &Describer<'_, 'a>,
        callee: &Symbol<'a>,
        name: &'a str,
        card: &mut Card,
    ) {
        manual::add_lookup(describer, callee, name, card);
    }

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let Definition::Variable(site, name) = symbol.definition else {
            return;
        };
        match site.scope() {
            None => settings::amend_card(describer, site, name, card),
            Some(_) => {
                manual::add_meta_option(describer, site, name, card);
                fields::amend_card(describer, site, card);
            }
        }
    }
}

/// The model that a value is, or is an instance of.
pub fn model_of<'a>(resolver: &Inference<'a>, value: Type<'a>) -> Option<Site<'a>> {
    let class = match value {
        Type::ClassOf(inner) => return model_of(resolver, *inner),
        Type::Instance(Instance { class, .. }) => class.site()?,
        Type::This(class) | Type::Super(class) => class,
        _ => return None,
    };
    resolver.inherits(Class::Source(class), "django.db.models.base", "Model").then_some(class)
}

/// A class and its bases, in resolution order.
fn classes_of<'a>(
    resolver: &Inference<'a>,
    class: Site<'a>,
) -> impl Iterator<Item = Site<'a>> + use<'a> {
    resolver.mro(Class::Source(class)).ancestors.iter().filter_map(|own| own.class.site())
}
