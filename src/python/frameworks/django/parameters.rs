//! What Django passes to the functions that it calls: views, receivers, admin methods, migrations.

use super::{managers, model_of};
use crate::python::environment::Origin;
use crate::python::frameworks::Call;
use crate::python::infer::{Class, Definition, Inference, Role, Site, Type};
use crate::python::syntax::StatementKind;

pub fn supplied<'a>(
    resolver: &Inference<'a>,
    function: Site<'a>,
    index: usize,
) -> Option<Type<'a>> {
    let name = Definition::Parameter(function, index).name();
    let instance =
        |module, class| Some(resolver.instance_of(module, class, &[])).filter(|own| own.is_known());
    match (name, function.owner()) {
        ("self", Some(class)) if resolver.role(function) == Role::Method => {
            managers::self_type(resolver, class)
        }
        ("request", None) if index == 0 && is_view(function) => {
            instance("django.http", "HttpRequest")
        }
        ("apps", None) if is_migration(function) => instance("django.apps.registry", "Apps"),
        ("schema_editor", None) if is_migration(function) => {
            instance("django.db.backends.base.schema", "BaseDatabaseSchemaEditor")
        }
        ("instance", None) => sender(resolver, function),
        ("obj", Some(class)) => administered(resolver, class),
        (_, Some(class)) if index == 1 && is_column(class, function) => {
            administered(resolver, class)
        }
        ("queryset", Some(class)) => Some(resolver.instance_of(
            "django.db.models.query",
            "QuerySet",
            &[administered(resolver, class)?],
        )),
        _ => None,
    }
}

/// The model in `@receiver(signal, sender=…)`.
fn sender<'a>(resolver: &Inference<'a>, function: Site<'a>) -> Option<Type<'a>> {
    let calls = function.decorators().filter_map(|decorator| Call::of(function.file, decorator));
    let senders =
        calls.filter(|call| call.name() == "receiver").filter_map(|call| call.keyword("sender"));
    let models = senders.filter_map(|sender| match resolver.infer(function.file, sender) {
        Type::Literal(_, label) => super::model_named(resolver, function.file, label),
        class => model_of(resolver, class),
    });
    Some(resolver.union(models.map(|model| Class::Source(model).instance())))
        .filter(|own| own.is_known())
}

/// The model that an admin class is registered for, or that an inline names.
fn administered<'a>(resolver: &Inference<'a>, class: Site<'a>) -> Option<Type<'a>> {
    if !resolver.is_instance_of(Type::This(class), "django.contrib.admin.options", "BaseModelAdmin")
    {
        return None;
    }
    let file = class.file;
    let by_decorator = class.decorator("register").and_then(|call| Call::of(file, call));
    let names_class = |call: &Call<'a>| {
        call.positional().nth(1).is_some_and(|own| file.slice(own.span) == class.name())
    };
    let registration = by_decorator
        .or_else(|| Call::all_named(resolver, file, "register").into_iter().find(names_class));
    let model = match registration {
        Some(call) => resolver.infer(file, call.positional().next()?),
        None => resolver.attribute_type(Type::This(class), "model"),
    };
    Some(Class::Source(model_of(resolver, model)?).instance())
}

fn is_migration(function: Site<'_>) -> bool {
    let names = function.parameters().iter().map(|own| function.file.slice(own.name));
    names.eq(["apps", "schema_editor"])
}

/// A function of a module that is named or looks like one of views. REST framework's views get
/// its own request, from the hints.
fn is_view(function: Site<'_>) -> bool {
    let (file, module) = (function.file, function.file.module);
    let imports = |start: &str| {
        let statements = file.tree.in_scope(None).map(|id| file.site(id));
        statements
            .filter(|site| site.kind() == StatementKind::From)
            .any(|site| site.code().starts_with(start))
    };
    let parts = || module.name().split('.');
    module.origin == Origin::Workspace
        && !parts().any(|part| part.starts_with("test_") || part == "conftest")
        && function.decorator("api_view").is_none()
        && (imports("from django.shortcuts ")
            || parts().any(|part| part.ends_with("views")) && imports("from django."))
}

/// A method that gives a column: it has `@display`, or a list of its class names it.
fn is_column<'a>(class: Site<'a>, method: Site<'a>) -> bool {
    let statements = class.tree().children(Some(class.id)).map(|id| class.file.site(id));
    let mut lists = statements.filter(|site| {
        ["list_display", "readonly_fields"].iter().any(|name| site.code().starts_with(name))
    });
    let names_it =
        |list: Site<'a>| list.code().split(['"', '\'']).any(|part| part == method.name());
    method.parameters().len() == 2 && (method.decorator("display").is_some() || lists.any(names_it))
}
