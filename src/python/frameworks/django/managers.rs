//! Managers and query sets, which learn their model from the class that they are put in.
//!
//! A manager's first type argument is its model. `as_manager` and `from_queryset` add a second:
//! the query set whose methods it has.

use super::apps::classes_in;
use super::{classes_of, model_of};
use crate::python::frameworks::Call;
use crate::python::infer::{Class, Inference, Instance, Member, Site, Type};

/// A manager as the attribute of a model.
pub fn attached_to<'a>(
    resolver: &Inference<'a>,
    manager: Type<'a>,
    model: Site<'a>,
) -> Option<Type<'a>> {
    let manager = as_manager(resolver, manager)?;
    let query_set = manager.arguments.get(1).copied();
    Some(generic(
        resolver,
        manager.class,
        [Class::Source(model).instance()].into_iter().chain(query_set),
    ))
}

/// A method that a manager takes from its query set. A related manager is also a subclass of its
/// model's default manager.
pub fn query_set_method<'a>(
    resolver: &Inference<'a>,
    receiver: Type<'a>,
    name: &'a str,
) -> Option<Member<'a>> {
    let holder = match (as_manager(resolver, receiver), receiver) {
        _ if name.starts_with('_') => return None,
        (Some(manager), _) => {
            default_manager(resolver, manager).unwrap_or_else(|| query_set(resolver, manager))
        }
        // A view's query set is known only by its model.
        (None, Type::Instance(plain)) if plain.class.is("django.db.models.query", "QuerySet") => {
            let objects =
                resolver.attribute_type(resolver.class_of(*plain.arguments.first()?), "objects");
            Some(query_set(resolver, as_manager(resolver, objects)?))
                .filter(|own| *own != receiver)?
        }
        _ => return None,
    };
    resolver.members(holder, name).into_iter().next()
}

/// `self` in a manager or a query set that exactly one model of the same file uses.
pub fn self_type<'a>(resolver: &Inference<'a>, class: Site<'a>) -> Option<Type<'a>> {
    let this = Type::This(class);
    if !is_query_set(resolver, this) && !is_manager(resolver, this) {
        return None;
    }
    let uses_it = |model: &Site<'a>| {
        let body = model.tree().children(Some(model.id)).map(|id| model.file.site(id));
        let mut words =
            body.flat_map(|site| site.code().split(|c: char| !c.is_alphanumeric() && c != '_'));
        words.any(|word| word == class.name()) && model_of(resolver, Type::This(*model)).is_some()
    };
    match classes_in(class.file).filter(uses_it).collect::<Vec<_>>()[..] {
        [model] => Some(generic(resolver, Class::Source(class), [Class::Source(model).instance()])),
        _ => None,
    }
}

pub fn call_result<'a>(
    resolver: &Inference<'a>,
    callee: Type<'a>,
    call: Call<'a>,
) -> Option<Type<'a>> {
    let in_model = |manager| {
        attached_to(resolver, manager, model_of(resolver, Type::This(call.site()?.owner()?))?)
    };
    let bound = match callee {
        Type::ClassOf(manager) => return in_model(*manager),
        Type::Function(bound) => bound,
        _ => return None,
    };
    match (bound.site.name(), bound.receiver?) {
        ("as_manager", Type::ClassOf(own)) if is_query_set(resolver, *own) => {
            let class = Class::Source(resolver.class_named("django.db.models.manager", "Manager")?);
            let manager = generic(resolver, class, [Type::Unknown, *own]);
            in_model(manager).or(Some(manager))
        }
        ("from_queryset", Type::ClassOf(own)) => {
            let class = as_manager(resolver, *own)?.class;
            let query_set =
                resolver.instances(resolver.infer(call.file, call.first("queryset_class")?));
            Some(resolver.class_of(generic(resolver, class, [Type::Unknown, query_set])))
        }
        ("get_queryset", receiver) if bound.site.is_hint() => {
            Some(declared_query_set(resolver, as_manager(resolver, receiver)?))
        }
        ("all", receiver) if bound.site.is_hint() => {
            Some(query_set(resolver, as_manager(resolver, receiver)?))
        }
        _ => None,
    }
}

fn as_manager<'a>(resolver: &Inference<'a>, value: Type<'a>) -> Option<Instance<'a>> {
    resolver.as_instance(match Some(value).filter(|value| is_manager(resolver, *value))? {
        Type::Super(class) => self_type(resolver, class).unwrap_or(Type::This(class)),
        instance => instance,
    })
}

fn is_manager<'a>(resolver: &Inference<'a>, value: Type<'a>) -> bool {
    resolver.is_instance_of(value, "django.db.models.manager", "BaseManager")
}

/// The model of a manager or a query set.
pub fn model_in<'a>(resolver: &Inference<'a>, value: Type<'a>) -> Option<Type<'a>> {
    value.members().find_map(|value| {
        let query_set = || resolver.as_instance(value).filter(|_| is_query_set(resolver, value));
        model_argument(resolver, as_manager(resolver, value).or_else(query_set)?)
    })
}

fn is_query_set<'a>(resolver: &Inference<'a>, value: Type<'a>) -> bool {
    resolver.is_instance_of(value, "django.db.models.query", "QuerySet")
}

/// For a related manager, the `objects` of its model.
fn default_manager<'a>(resolver: &Inference<'a>, manager: Instance<'a>) -> Option<Type<'a>> {
    let model =
        manager.arguments.first().filter(|_| manager.class.site().is_some_and(Site::is_hint))?;
    let objects = resolver.attribute_type(resolver.class_of(*model), "objects");
    as_manager(resolver, objects)
        .filter(|own| !own.class.site().is_some_and(Site::is_hint))
        .map(Type::Instance)
}

/// What the manager's `get_queryset` returns.
fn query_set<'a>(resolver: &Inference<'a>, manager: Instance<'a>) -> Type<'a> {
    let manager = default_manager(resolver, manager)
        .and_then(|own| as_manager(resolver, own))
        .unwrap_or(manager);
    match resolver.call_method(Type::Instance(manager), "get_queryset", &[]) {
        own @ Type::Instance(Instance { class, .. })
            if is_query_set(resolver, own) && !class.is("django.db.models.query", "QuerySet") =>
        {
            generic(resolver, class, model_argument(resolver, manager))
        }
        _ => declared_query_set(resolver, manager),
    }
}

/// The query set that the manager, or one of its base classes, was made from.
fn declared_query_set<'a>(resolver: &Inference<'a>, manager: Instance<'a>) -> Type<'a> {
    let of_base = |class: Site<'a>| {
        class.class_header()?.bases.iter().find_map(|base| {
            let base = resolver.instances(resolver.infer(class.file, class.file.expression(base)));
            as_manager(resolver, base)?.arguments.get(1).copied()
        })
    };
    let declared = manager
        .arguments
        .get(1)
        .copied()
        .or_else(|| classes_of(resolver, manager.class.site()?).find_map(of_base));
    match declared
        .unwrap_or_default()
        .or_else(|| resolver.instance_of("django.db.models.query", "QuerySet", &[]))
    {
        Type::Instance(own) => generic(resolver, own.class, model_argument(resolver, manager)),
        other => other,
    }
}

/// Asked through the base, since a subclass may have written its model there: `Manager["Book"]`.
fn model_argument<'a>(resolver: &Inference<'a>, manager: Instance<'a>) -> Option<Type<'a>> {
    let mut ancestors = resolver.ancestors(manager);
    ancestors
        .find(|own| {
            own.class.is("django.db.models.manager", "BaseManager")
                || own.class.is("django.db.models.query", "QuerySet")
        })?
        .arguments
        .first()
        .copied()
}

pub fn generic<'a>(
    resolver: &Inference<'a>,
    class: Class<'a>,
    arguments: impl IntoIterator<Item = Type<'a>>,
) -> Type<'a> {
    Type::Instance(Instance { class, arguments: resolver.alloc_slice(arguments) })
}
