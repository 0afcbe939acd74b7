//! Finds a model by its label, as Django's app registry does.

use super::{model_of, settings};
use crate::python::frameworks::source::{Call, inferred_text};
use crate::python::infer::{Class, Definition, File, Inference, Module, Site, Type};
use crate::python::syntax::StatementKind;

/// The model that `"app.Model"` means, or `"Model"` in the app that `near` belongs to.
pub fn model_named<'a>(
    resolver: &Inference<'a>,
    near: File<'a>,
    label: &'a str,
) -> Option<Site<'a>> {
    let (app, name) = label.rsplit_once('.').map_or((None, label), |(app, name)| (Some(app), name));
    let in_file = |file: File<'a>| model_in(resolver, file, name);
    let in_app =
        |app: &str| in_file(resolver.source(resolver.users_module(&format!("{app}.models"))?)?);
    let own_app = app_of(near.module);
    let app = match app.filter(|app| *app != last_part(own_app)) {
        Some(other) => other,
        None => {
            return in_file(near)
                .or_else(|| in_app(own_app))
                .or_else(|| anywhere(resolver, near, app, name));
        }
    };
    let installed = || {
        let mut apps = settings::installed_apps(resolver).into_iter();
        in_app(apps.find(|installed| last_part(installed) == app)?)
    };
    in_app(app)
        .or_else(installed)
        .or_else(|| in_app(&format!("django.contrib.{app}")))
        .or_else(|| anywhere(resolver, near, Some(app), name))
}

/// The result of `apps.get_model("app.Model")` or `apps.get_model("app", "Model")`.
pub fn requested_model<'a>(resolver: &Inference<'a>, call: Call<'a>) -> Option<Type<'a>> {
    let parts: Option<Vec<_>> =
        call.positional().take(2).map(|part| inferred_text(resolver, call.file, part)).collect();
    let model = model_named(resolver, call.file, resolver.alloc_str(&parts?.join(".")))?;
    Some(resolver.definition_type(Definition::Class(model)))
}

/// Django's own `User`, or its class, replaced with the model that `AUTH_USER_MODEL` names.
pub fn with_own_user_model<'a>(resolver: &Inference<'a>, value: Type<'a>) -> Option<Type<'a>> {
    match value {
        Type::ClassOf(instance) => {
            Some(resolver.class_of(with_own_user_model(resolver, *instance)?))
        }
        Type::Instance(instance) if instance.class.is("django.contrib.auth.models", "User") => {
            let label = settings::text(resolver, "AUTH_USER_MODEL")?;
            Some(Class::Source(model_named(resolver, resolver.document(), label)?).instance())
        }
        _ => None,
    }
}

/// The package above `models`, or else the one that a module is in.
pub fn app_of(module: Module<'_>) -> &str {
    let name = module.name();
    let above_models =
        name.strip_suffix(".models").or_else(|| Some(name.split_once(".models.")?.0));
    above_models.or_else(|| Some(name.rsplit_once('.')?.0)).unwrap_or(name)
}

pub fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

pub fn classes_in(file: File<'_>) -> impl Iterator<Item = Site<'_>> {
    let statements = file.0.tree.in_scope(None).map(move |id| file.site(id));
    statements.filter(|site| site.kind() == StatementKind::Class)
}

/// In a label, the case of the model's name does not count.
fn model_in<'a>(resolver: &Inference<'a>, file: File<'a>, name: &'a str) -> Option<Site<'a>> {
    let bound = resolver.top_level(file, name).iter().filter_map(|own| own.site());
    let classes =
        bound.chain(classes_in(file).filter(|class| class.name().eq_ignore_ascii_case(name)));
    classes
        .filter(|site| site.kind() == StatementKind::Class)
        .find_map(|class| model_of(resolver, Type::This(class)))
}

/// An app may be in any package, and may give itself any label.
fn anywhere<'a>(
    resolver: &Inference<'a>,
    near: File<'a>,
    app: Option<&str>,
    name: &'a str,
) -> Option<Site<'a>> {
    let defining = resolver
        .files_mentioning(name, near)
        .filter(|file| classes_in(*file).any(|own| own.name() == name));
    let models: Vec<_> = defining.filter_map(|file| model_in(resolver, file, name)).collect();
    let in_app = models.iter().find(|model| Some(last_part(app_of(model.file.module))) == app);
    in_app.or(models.first().filter(|_| models.len() == 1)).copied()
}
