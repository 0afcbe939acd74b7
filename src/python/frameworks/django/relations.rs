//! Foreign keys, one-to-one and many-to-many fields, read from either end.

use super::apps::{app_of, classes_in, last_part, model_named};
use super::managers::generic;
use super::{PACKAGE, classes_of, model_of, settings};
use crate::python::frameworks::Call;
use crate::python::infer::{Class, Definition, File, Generated, Inference, Site, Type};
use crate::python::syntax::{Parts, StatementKind};

const FIELDS: &str = "django.db.models.fields.related";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    ForeignKey,
    OneToOne,
    ManyToMany,
}

#[derive(Clone, Copy)]
pub struct Relation<'a> {
    pub kind: Kind,
    site: Site<'a>,
    call: Call<'a>,
}

impl<'a> Relation<'a> {
    /// The relation that a statement of a model's body declares.
    pub fn at(resolver: &Inference<'a>, site: Site<'a>) -> Option<Self> {
        let call = Call::assigned_by(site)?;
        let field = resolver.instances(resolver.infer(call.file, call.callee));
        let kinds = [
            ("OneToOneField", Kind::OneToOne),
            ("ForeignKey", Kind::ForeignKey),
            ("ManyToManyField", Kind::ManyToMany),
        ];
        let (_, kind) =
            kinds.into_iter().find(|(class, _)| resolver.is_instance_of(field, FIELDS, class))?;
        Some(Self { kind, site, call })
    }

    /// The model at the other end, for the `model` that has or inherits the field.
    pub fn target(self, resolver: &Inference<'a>, model: Site<'a>) -> Option<Site<'a>> {
        resolver.infer(self.call.file, self.call.first("to")?).members().find_map(|to| match to {
            Type::Literal(_, "self") => Some(model),
            Type::Literal(_, label) => model_named(resolver, self.call.file, label),
            class => model_of(resolver, class),
        })
    }

    /// What the field gives on an instance.
    pub fn value(self, resolver: &Inference<'a>, model: Site<'a>) -> Option<Type<'a>> {
        let target =
            self.target(resolver, model).map_or(Type::Unknown, |own| Class::Source(own).instance());
        match self.kind {
            Kind::ManyToMany => manager(resolver, "ManyRelatedManager", target),
            _ if self.call.is_true("null") && target.is_known() => {
                Some(resolver.union([target, Type::None]))
            }
            _ => Some(target),
        }
    }

    fn name(self) -> &'a str {
        self.site
            .tree()
            .targets_text(self.site.id)
            .split([':', '=', ' '])
            .next()
            .unwrap_or_default()
    }

    /// The attribute that the relation adds to its target.
    fn accessor(self, resolver: &Inference<'a>, model: Site<'a>) -> String {
        let class = model.name().to_lowercase();
        let of_model = || {
            resolver.constant_text(
                model.file,
                meta_option(resolver, model, "default_related_name")?.assigned_value()?,
            )
        };
        match self.call.text(resolver, "related_name").or_else(of_model) {
            Some(name) => {
                let app = last_part(app_of(model.file.module));
                name.replace("%(class)s", &class)
                    .replace("%(model_name)s", &class)
                    .replace("%(app_label)s", app)
            }
            None if self.kind == Kind::OneToOne => class,
            None => format!("{class}_set"),
        }
    }
}

/// The attribute that another model's relation adds to `model`, such as `orders` or `order_set`.
pub fn reverse_accessor<'a>(
    resolver: &Inference<'a>,
    model: Site<'a>,
    holder: Type<'a>,
    name: &'a str,
) -> Option<Generated<'a>> {
    if name.starts_with('_') {
        return None;
    }
    let (source, relation) =
        candidate_files(resolver, model, name).flat_map(classes_in).find_map(|source| {
            let may_declare_it = name.contains(&source.name().to_lowercase())
                || source.file.slice(source.tree().extent(source.id)).contains(name);
            model_of(
                resolver,
                Type::This(
                    Some(source).filter(|own| may_declare_it && !is_abstract(resolver, *own))?,
                ),
            )?;
            let leads_here = |relation: &Relation<'a>| {
                relation.accessor(resolver, source) == name
                    && relation.target(resolver, source).is_some_and(|target| {
                        classes_of(resolver, model).any(|own| is_same(own, target))
                    })
            };
            Some((source, relations_of(resolver, source).into_iter().find(leads_here)?))
        })?;
    let (class, field, this) = (source.name(), relation.name(), model.name());
    let instance = Class::Source(source).instance();
    let (value, text, page) = match relation.kind {
        Kind::ForeignKey => (
            manager(resolver, "RelatedManager", instance)?,
            format!(
                "The `{class}` objects whose `{field}` is this `{this}`. It is a manager: go on with `all`, `filter` or `create`."
            ),
            "topics/db/queries/#backwards-related-objects",
        ),
        Kind::ManyToMany => (
            manager(resolver, "ManyRelatedManager", instance)?,
            format!(
                "The `{class}` objects that have this `{this}` in their `{field}`. It is a manager: go on with `all`, `filter` or `add`."
            ),
            "topics/db/queries/#m2m-reverse-relationships",
        ),
        Kind::OneToOne => (
            instance,
            format!(
                "The `{class}` whose `{field}` is this `{this}`. Reading it raises `{class}.DoesNotExist` if there is none."
            ),
            "topics/db/queries/#one-to-one-relationships",
        ),
    };
    Some(Generated {
        text: resolver.alloc_str(&text),
        origin: Some(relation.site),
        page: Some((PACKAGE, page)),
        ..Generated::new(holder, name, value)
    })
}

/// The files that may have a relation to a model, likeliest first. They are read one by one.
fn candidate_files<'a, 'r>(
    resolver: &'r Inference<'a>,
    model: Site<'a>,
    name: &'a str,
) -> impl Iterator<Item = File<'a>> + 'r {
    let installed = std::iter::once(()).flat_map(|()| settings::installed_apps(resolver));
    let installed = installed
        .filter_map(|app| resolver.source(resolver.users_module(&format!("{app}.models"))?));
    let installed = installed.flat_map(|models| with_parts(resolver, models));
    let words = [name, model.name(), "AUTH_USER_MODEL", "get_user_model"];
    let is_user = resolver.inherits(
        Class::Source(model),
        "django.contrib.auth.base_user",
        "AbstractBaseUser",
    );
    let words = words.into_iter().take(if is_user { 4 } else { 2 });
    let mentioning = words.flat_map(move |word| resolver.files_mentioning(word, model.file));
    let mut seen = Vec::new();
    [model.file, resolver.document()].into_iter().chain(installed).chain(mentioning).filter(
        move |file| {
            let is_new = !seen.contains(file);
            seen.push(*file);
            is_new
        },
    )
}

/// An app's `models`, and if that is a package, the modules that it imports from.
fn with_parts<'a>(resolver: &Inference<'a>, models: File<'a>) -> Vec<File<'a>> {
    let statements = models
        .tree
        .in_scope(None)
        .filter(|&id| models.module.is_package && models.tree.kind(id) == StatementKind::From);
    let parts = statements.filter_map(|id| match models.site(id).parts() {
        Parts::Imports { module: Some(from), .. } => {
            resolver.imported_module(models, models.slice(*from))
        }
        _ => None,
    });
    let parts = parts.filter(|part| part.name().starts_with(models.module.name()));
    [models].into_iter().chain(parts.filter_map(|part| resolver.source(part))).collect()
}

/// A model's own relations, and those that it copies from abstract bases.
fn relations_of<'a>(resolver: &Inference<'a>, model: Site<'a>) -> Vec<Relation<'a>> {
    let classes = classes_of(resolver, model)
        .filter(|class| *class == model || is_abstract(resolver, *class));
    let statements = classes
        .flat_map(|class| class.tree().children(Some(class.id)).map(move |id| class.file.site(id)));
    statements.filter_map(|site| Relation::at(resolver, site)).collect()
}

/// A stub's class and its source are the same model.
fn is_same<'a>(one: Site<'a>, other: Site<'a>) -> bool {
    one == other || one.is(other.file.module.name(), other.name())
}

fn is_abstract<'a>(resolver: &Inference<'a>, model: Site<'a>) -> bool {
    meta_option(resolver, model, "abstract").is_some_and(|option| option.code().ends_with("True"))
}

fn meta_option<'a>(resolver: &Inference<'a>, model: Site<'a>, name: &'a str) -> Option<Site<'a>> {
    match resolver.own_member(model, "Meta").pop()? {
        Definition::Class(meta) => resolver.own_member(meta, name).pop()?.site(),
        _ => None,
    }
}

/// Django makes these classes in a function, so the hints have them.
fn manager<'a>(resolver: &Inference<'a>, class: &'a str, model: Type<'a>) -> Option<Type<'a>> {
    Some(generic(resolver, resolver.class_in_hints(PACKAGE, class)?, [model]))
}
